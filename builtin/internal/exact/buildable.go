package exact

import (
	"context"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

const (
	// fewWays is the most ways of filling a day, as the choices along one of them suggest, that are worth trying.
	fewWays = 256
	// longestTried keeps that many ways within a second or so.
	longestTried = 20_000
)

// EnumerateBuildable scores every sequence that keeps the hard rules, if those leave hardly any,
// and then marks a best that keeps them as proven. Otherwise it gives up within a few positions.
func EnumerateBuildable(ctx context.Context, g *goal.Goal, best *goal.Best) {
	if !g.Hard || best.Value[0] > 0 || g.Size > longestTried || slices.ContainsFunc(g.Levels[0], func(t *goal.Term) bool { return t.Begin == nil || t.Gram != nil }) {
		return
	}
	w := &ways{ctx: ctx, goal: g, best: best, left: g.Counts()}
	if w.try(lists.Map(g.Levels[0], func(t *goal.Term) framework.Prefix { return t.Begin() }), nil, 1) {
		best.Proven = true
	}
}

type ways struct {
	ctx  context.Context
	goal *goal.Goal
	best *goal.Best
	left []int
}

// try reports whether it has been through all that can follow a start, which is one of so many.
func (w *ways) try(prefixes []framework.Prefix, start []int32, siblings int) bool {
	if len(start) == w.goal.Size {
		w.best.Offer(w.goal.Judge(slices.Clone(start)))
		return true
	}
	choices := w.free(prefixes, len(start))
	if siblings *= len(choices); siblings > fewWays || w.ctx.Err() != nil {
		return false
	}
	for _, c := range choices {
		next := lists.Map(prefixes, func(p framework.Prefix) framework.Prefix { return p.Extend(w.goal.FirstUnits[c], nil) })
		if w.left[c]--; !w.try(next, append(start, c), siblings) {
			return false
		}
		w.left[c]++
	}
	return true
}

// free lists the classes that can take position k at no cost.
func (w *ways) free(prefixes []framework.Prefix, k int) (classes []int32) {
	const noise = 1e-9
	cost := make([]float64, 1)
	for c, class := range w.goal.Classes {
		breaks := func(p framework.Prefix) bool {
			p.Costs(class.Units[:1], cost)
			return cost[0] > noise
		}
		if w.left[c] > 0 && w.goal.Allows(k, int32(c)) && !slices.ContainsFunc(prefixes, breaks) {
			classes = append(classes, int32(c))
		}
	}
	return classes
}
