package exact

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// Sequences returns about how many different sequences a goal has. It is never too few.
func Sequences(g *goal.Goal) float64 {
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value
	}
	counts, size := g.Counts(), g.Size
	for k := range g.Problem.Frozen {
		var allowed []int
		for c := range counts {
			if g.Allows(k, int32(c)) {
				allowed = append(allowed, c)
			}
		}
		if len(allowed) == 1 {
			counts[allowed[0]]--
			size--
		}
	}
	logarithm := logFactorial(size)
	for _, count := range counts {
		logarithm -= logFactorial(count)
	}
	return math.Exp(logarithm)
}

// Enumerate scores every sequence in full, and marks best as proven unless ctx ends first.
func Enumerate(ctx context.Context, g *goal.Goal, best *goal.Best) {
	classes, left := make([]int32, g.Size), g.Counts()
	// At the current position k, classes holds the next class to try.
	for k := 0; k >= 0; {
		switch c := classes[k]; {
		case int(c) == len(left):
			if classes[k], k = 0, k-1; k >= 0 {
				left[classes[k]]++
				classes[k]++
			}
		case left[c] == 0 || !g.Allows(k, c):
			classes[k]++
		case k < g.Size-1:
			left[c]--
			k++
		default:
			if best.Offer(g.Judge(slices.Clone(classes))); ctx.Err() != nil || best.Optimal() {
				return
			}
			classes[k]++
		}
	}
	best.Proven = true
}
