package assemble

import (
	"math/bits"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// sum adds up quantities by part, in time proportional to the parts that it meets.
type sum struct {
	quantities []float64
	met        []int
	// present has a bit for each part, and is clear between sorts.
	present []uint64
}

func newSum(parts int) *sum {
	return &sum{quantities: make([]float64, parts), present: make([]uint64, parts/64+1)}
}

func (s *sum) add(part int, quantity float64) {
	if s.quantities[part] == 0 && quantity > 0 {
		s.met = append(s.met, part)
	}
	s.quantities[part] += quantity
}

func (s *sum) appendTo(uses []framework.Use) []framework.Use {
	for _, part := range s.met {
		uses = append(uses, framework.Use{Part: part, Quantity: s.quantities[part]})
	}
	return uses
}

func (s *sum) clear() {
	for _, part := range s.met {
		s.quantities[part] = 0
	}
	s.met = s.met[:0]
}

// sort puts the parts in order, by a sweep over all of them unless it has met few.
func (s *sum) sort() {
	if len(s.met) < len(s.present)/8 {
		slices.Sort(s.met)
		return
	}
	for _, part := range s.met {
		s.present[part/64] |= 1 << (part % 64)
	}
	s.met = s.met[:0]
	for i, word := range s.present {
		for ; word != 0; word &= word - 1 {
			s.met = append(s.met, 64*i+bits.TrailingZeros64(word))
		}
		s.present[i] = 0
	}
}
