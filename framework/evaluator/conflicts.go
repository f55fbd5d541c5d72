package evaluator

import (
	"cmp"
	"container/heap"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func (e *Evaluator) findConflicts() []framework.Conflict {
	if len(e.sections) > 0 {
		return e.conflictsInShops()
	}
	var conflicts []framework.Conflict
	var pinning, building []string
	var builders []*framework.Scorer
	for _, rule := range e.problem.Rules {
		if !rule.Hard {
			continue
		}
		scorer := e.scorers[rule.Name]
		if argument := e.refute(scorer); argument != "" {
			conflicts = append(conflicts, framework.Conflict{Rules: []string{rule.Name}, Message: argument})
			continue
		}
		if scorer.Slots != nil {
			pinning = append(pinning, rule.Name)
		}
		if scorer.Begin != nil {
			building, builders = append(building, rule.Name), append(builders, scorer)
		}
	}
	if len(pinning) > 0 {
		conflicts = append(conflicts, e.crowding(pinning)...)
	}
	if len(conflicts) == 0 && len(builders) > 1 {
		if position := deadEnd(e.problem, builders); position > 0 {
			conflicts = append(conflicts, framework.Conflict{Rules: building, Message: describeDeadEnd(e.problem, position, "one of them")})
		}
	}
	return conflicts
}

// refute returns why one rule cannot be kept, or "".
func (e *Evaluator) refute(scorer *framework.Scorer) string {
	if scorer.Floor != nil {
		if floor, argument := scorer.Floor(); floor > 0 {
			return cmp.Or(argument, fmt.Sprintf("no sequence scores less than %g", floor))
		}
	}
	if scorer.Begin != nil {
		if position := deadEnd(e.problem, []*framework.Scorer{scorer}); position > 0 {
			return describeDeadEnd(e.problem, position, "it")
		}
	}
	return ""
}

// frozenUnits returns the frozen start, as far as it leaves no choice of order.
func (e *Evaluator) frozenUnits() []int {
	p := e.problem
	var units []int
	for k, order := range p.FrozenOrders() {
		switch {
		case len(p.Orders) == 0:
			units = append(units, p.Frozen[k].Product)
		case order >= 0:
			units = append(units, order)
		default:
			return units
		}
	}
	return units
}

// claim is a number of like units that must lie within some positions.
type claim struct {
	name               string
	first, last, count int
	rules              []string
}

func (e *Evaluator) claims(rules []string) []claim {
	p, size := e.problem, e.problem.Size()
	frozen := e.frozenUnits()
	frozenAt := map[int][]int{}
	for k, unit := range frozen {
		frozenAt[unit] = append(frozenAt[unit], k)
	}
	var claims []claim
	for u, unit := range p.Units() {
		c := claim{name: unit.Order, last: size - 1, count: 1}
		if len(p.Orders) == 0 {
			c.name, c.count = p.Products[u].Name, p.Demand[u]
		}
		for _, rule := range rules {
			if first, last := e.scorers[rule].Slots(u); first > 0 || last < size-1 {
				c.first, c.last, c.rules = max(c.first, first), min(c.last, last), append(c.rules, rule)
			}
		}
		for _, k := range frozenAt[u] {
			claims = append(claims, claim{name: c.name, first: k, last: k, count: 1})
		}
		if c.count -= len(frozenAt[u]); c.count > 0 {
			claims = append(claims, c)
		}
	}
	return claims
}

// crowding fills the positions earliest deadline first, which succeeds whenever
// anything does. Where it fails, some stretch is claimed by more units than it holds.
func (e *Evaluator) crowding(rules []string) []framework.Conflict {
	claims := e.claims(rules)
	for _, c := range claims {
		if c.first > c.last {
			return []framework.Conflict{{Rules: c.rules, Message: fmt.Sprintf(
				"%q may come no earlier than position %d and no later than position %d", c.name, c.first+1, c.last+1)}}
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return a.first - b.first })
	var waiting byDeadline
	next := 0
	for k := range e.problem.Size() + 1 {
		for ; next < len(claims) && claims[next].first <= k; next++ {
			heap.Push(&waiting, claims[next])
		}
		if len(waiting) == 0 {
			continue
		}
		if waiting[0].last < k {
			return overfull(claims, waiting[0].last)
		}
		if waiting[0].count--; waiting[0].count == 0 {
			heap.Pop(&waiting)
		}
	}
	return nil
}

// overfull describes the shortest overclaimed stretch that ends at last.
func overfull(sorted []claim, last int) []framework.Conflict {
	const listed = 6
	var names, rules []string
	count := 0
	for i, c := range slices.Backward(sorted) {
		if c.last <= last {
			count += c.count
			names, rules = append(names, fmt.Sprintf("%q", c.name)), append(rules, c.rules...)
		}
		if room := last - c.first + 1; room > 0 && count > room && (i == 0 || sorted[i-1].first < c.first) {
			slices.Reverse(names)
			if names = firstDistinct(names, listed+1); len(names) > listed {
				names = append(names[:listed], "...")
			}
			where := fmt.Sprintf("the %d positions from %d to %d", room, c.first+1, last+1)
			if room == 1 {
				where = fmt.Sprintf("position %d", last+1)
			}
			slices.Sort(rules)
			return []framework.Conflict{{
				Rules:   slices.Compact(rules),
				Message: fmt.Sprintf("%d units (%s) must all be in %s", count, strings.Join(names, ", "), where),
			}}
		}
	}
	return nil
}

// firstDistinct names an order or a product once, however many claims it has.
func firstDistinct(names []string, most int) (distinct []string) {
	for i := 0; i < len(names) && len(distinct) < most; i++ {
		distinct = lists.AppendNew(distinct, names[i])
	}
	return distinct
}

type byDeadline []claim

func (h byDeadline) Len() int           { return len(h) }
func (h byDeadline) Less(i, j int) bool { return h[i].last < h[j].last }
func (h byDeadline) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byDeadline) Push(c any)        { *h = append(*h, c.(claim)) }
func (h *byDeadline) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
