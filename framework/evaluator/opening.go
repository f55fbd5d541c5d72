package evaluator

import (
	"encoding/binary"
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

const (
	// openingReach is how many free positions are tried behind the frozen ones.
	openingReach = 12
	// openingWork is how many units may be priced beyond one for each position, in some milliseconds.
	openingWork = 20_000
	// openingNoise is a cost too small to prove anything.
	openingNoise = 1e-9
)

// opening tries every way to begin the day behind the previous and the frozen units, which
// may leave a choice of order and still leave no way to keep some rules.
type opening struct {
	problem *framework.Problem
	// pinned has the order at each frozen position, or -1.
	pinned []int
	// groups are the other units, by what the rules can tell apart.
	groups []group
	// end is the length of a start that counts as a way, and furthest the greatest that was reached.
	end, furthest, work int
}

type group struct{ unit, product, left int }

// deadEnd returns the position, from 1, by which every start of the day has broken one of some rules, or 0.
func deadEnd(p *framework.Problem, scorers []*framework.Scorer) int {
	if len(p.Frozen)+len(p.Previous) == 0 {
		return 0
	}
	o := &opening{problem: p, pinned: p.FrozenOrders(), end: min(p.Size(), len(p.Frozen)+openingReach)}
	o.gather(scorers)
	if o.extends(lists.Map(scorers, func(s *framework.Scorer) framework.Prefix { return s.Begin() }), 0) {
		return 0
	}
	return o.furthest + 1
}

func describeDeadEnd(p *framework.Problem, position int, rules string) string {
	switch {
	case position <= len(p.Frozen):
		return fmt.Sprintf("the frozen units already break %s at position %d", rules, position)
	case len(p.Frozen) > 0:
		return fmt.Sprintf("whatever follows the frozen units breaks %s by position %d", rules, position)
	}
	return fmt.Sprintf("whatever follows the previous units breaks %s by position %d", rules, position)
}

func (o *opening) gather(scorers []*framework.Scorer) {
	taken, numbers := map[int]bool{}, map[string]int{}
	for _, order := range o.pinned {
		taken[order] = true
	}
	for u, unit := range o.problem.Units() {
		if len(o.problem.Orders) == 0 {
			o.groups = append(o.groups, group{u, u, o.problem.Demand[u]})
			continue
		}
		if taken[u] {
			continue
		}
		key := binary.AppendVarint(nil, int64(unit.Product))
		for _, scorer := range scorers {
			class := u
			if scorer.Class != nil {
				class = scorer.Class(u)
			}
			key = binary.AppendVarint(key, int64(class))
		}
		if _, seen := numbers[string(key)]; !seen {
			numbers[string(key)], o.groups = len(o.groups), append(o.groups, group{u, unit.Product, 0})
		}
		o.groups[numbers[string(key)]].left++
	}
}

// extends reports whether a start of k units can go on at no cost, or the search has given up.
func (o *opening) extends(prefixes []framework.Prefix, k int) bool {
	if o.furthest = max(o.furthest, k); k == o.end || o.work > openingWork+k {
		return true
	}
	if k < len(o.pinned) && o.pinned[k] >= 0 {
		return o.takes(prefixes, k, o.pinned[k])
	}
	for i := range o.groups {
		if g := &o.groups[i]; g.left > 0 && (k >= len(o.pinned) || g.product == o.problem.Frozen[k].Product) {
			if g.left--; o.takes(prefixes, k, g.unit) {
				return true
			}
			g.left++
		}
	}
	return false
}

func (o *opening) takes(prefixes []framework.Prefix, k, unit int) bool {
	o.work++
	cost := make([]float64, 1)
	for _, prefix := range prefixes {
		if prefix.Costs([]int{unit}, cost); cost[0] > openingNoise {
			return false
		}
	}
	return o.extends(lists.Map(prefixes, func(p framework.Prefix) framework.Prefix { return p.Extend(unit, nil) }), k+1)
}
