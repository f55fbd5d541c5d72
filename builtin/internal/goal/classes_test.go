package goal

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func TestRefineNumbersEachCombinationAsItIsMet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		keys := make([]int32, random.IntN(30))
		combinations := make([]string, len(keys))
		var numberings []func(int) int
		for range random.IntN(14) {
			spread, step := 1+random.IntN(4), []int{1, -1, 1 << 20, 1 << 29, math.MaxInt / 3}[random.IntN(5)]
			numbers := lists.Map(keys, func(int32) int { return step * random.IntN(spread) })
			for i, number := range numbers {
				combinations[i] += fmt.Sprint(number, " ")
			}
			numberings = append(numberings, func(i int) int { return numbers[i] })
		}
		refine(keys, numberings[:len(numberings)/2]...)
		refine(keys, numberings[len(numberings)/2:]...)
		met := lists.AppendNew(nil, combinations...)
		if want := lists.Map(combinations, func(c string) int32 { return int32(slices.Index(met, c)) }); !slices.Equal(keys, want) {
			t.Fatalf("%q are numbered %v, want %v", combinations, keys, want)
		}
	}
}
