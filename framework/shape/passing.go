package shape

import (
	"errors"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// passingOverEmpty makes a shape about neighbours blind to empty slots. The shape is bound to the
// problem without them, and all that it is asked or says is translated.
func passingOverEmpty(p *framework.Problem, bind func(*framework.Problem) *framework.Scorer) (*framework.Scorer, error) {
	if len(p.Orders) == 0 && p.Size() > 0 && slices.ContainsFunc(p.Products, func(product framework.Product) bool { return product.Empty }) {
		return nil, errors.New("the problem has a product for empty slots, but no order list. List its units in Orders, or remove that product")
	}
	if !p.HasEmpty() {
		return bind(p), nil
	}
	r := newPassing(p)
	if len(r.built.Orders) == 0 {
		return &framework.Scorer{Score: func(framework.Sequence) float64 { return 0 }, Class: func(int) int { return 0 }}, nil
	}
	r.inner = bind(r.built)
	scorer := &framework.Scorer{
		Score:   func(s framework.Sequence) float64 { return r.inner.Score(r.without(s)) },
		Explain: r.explain, Floor: r.inner.Floor, BuildableFloor: r.inner.BuildableFloor, Class: r.class, Track: r.track,
		Begin: func() framework.Prefix { return &passingPrefix{r, r.inner.Begin()} },
	}
	if r.inner.Automaton != nil {
		scorer.Automaton = r.automaton
	}
	if r.inner.Hint != nil {
		scorer.Hint = r.hint
	}
	return scorer, nil
}

type passing struct {
	inner *framework.Scorer
	// built is the problem without empty slots. numbers has each unit's index there, or -1, and units undoes that.
	built          *framework.Problem
	numbers, units []int
	// before has the true position of each of its previous units.
	before []int
}

func newPassing(p *framework.Problem) *passing {
	built := *p
	built.Orders, built.Previous, built.Underway, built.Frozen, built.Demand = nil, nil, nil, nil, slices.Clone(p.Demand)
	r := &passing{built: &built}
	for u, unit := range p.Orders {
		if r.numbers = append(r.numbers, -1); p.IsEmpty(unit) {
			built.Demand[unit.Product]--
			continue
		}
		r.numbers[u], r.units, built.Orders = len(r.units), append(r.units, u), append(built.Orders, unit)
	}
	for i, unit := range p.Previous {
		if !p.IsEmpty(unit) {
			r.before, built.Previous = append(r.before, i-len(p.Previous)), append(built.Previous, unit)
		}
	}
	return r
}

func (r *passing) without(s framework.Sequence) framework.Sequence {
	built := framework.Sequence{Products: make([]int, 0, len(r.units)), Orders: make([]int, 0, len(r.units))}
	for k, u := range s.Orders {
		if r.numbers[u] >= 0 {
			built.Products, built.Orders = append(built.Products, s.Products[k]), append(built.Orders, r.numbers[u])
		}
	}
	return built
}

func (r *passing) class(unit int) int {
	if r.numbers[unit] < 0 {
		return -1
	}
	return r.inner.Class(r.numbers[unit])
}

func (r *passing) explain(s framework.Sequence) []framework.Violation {
	positions := slices.Clone(r.before)
	for k, u := range s.Orders {
		if r.numbers[u] >= 0 {
			positions = append(positions, k)
		}
	}
	placed := func(k int) int { return positions[len(r.before)+k] }
	return lists.Map(r.inner.Explain(r.without(s)), func(v framework.Violation) framework.Violation {
		v.First, v.Last, v.Culprits = placed(v.First), placed(v.Last), lists.Map(v.Culprits, placed)
		return v
	})
}

// hint leaves the empty slots where the problem lists them.
func (r *passing) hint() []int {
	order, units := r.inner.Hint(), make([]int, len(r.numbers))
	for u, number := range r.numbers {
		if units[u] = u; number >= 0 {
			units[u] = r.units[order[number]]
		}
	}
	return units
}

type passingPrefix struct {
	*passing
	framework.Prefix
}

func (p *passingPrefix) Costs(units []int, costs []float64) {
	var number [1]int
	for i, unit := range units {
		if costs[i], number[0] = 0, p.numbers[unit]; number[0] >= 0 {
			p.Prefix.Costs(number[:], costs[i:i+1])
		}
	}
}

// Extend reuses nothing, since prefixes that end in an empty slot share the inner one.
func (p *passingPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	if p.numbers[unit] < 0 {
		return p
	}
	return &passingPrefix{p.passing, p.Prefix.Extend(p.numbers[unit], nil)}
}

type passingTracker struct {
	inner framework.Tracker
	// filled is 1 at each position that has a unit, and ahead counts those before each position.
	filled, ahead []int32
}

func (r *passing) track(s framework.Sequence) framework.Tracker {
	t := &passingTracker{inner: r.inner.Track(r.without(s)), ahead: make([]int32, len(s.Orders)+1)}
	t.filled = lists.Map(s.Orders, func(u int) int32 { return bit(r.numbers[u] >= 0) })
	t.recount(0, len(t.filled))
	return t
}

func (t *passingTracker) recount(from, to int) {
	for k := from; k < to; k++ {
		t.ahead[k+1] = t.ahead[k] + t.filled[k]
	}
}

// among returns the move as the units alone see it, and whether it changes their order.
func (t *passingTracker) among(m framework.Move) (framework.Move, bool) {
	start, end := t.ahead[m.Start], t.ahead[m.End]
	seen := framework.Move{Start: int(start), End: int(end), Reverse: m.Reverse}
	if m.Reverse {
		return seen, end-start > 1
	}
	seen.Head, seen.Tail = t.ahead[m.Start+int(m.Head)]-start, end-t.ahead[m.End-int(m.Tail)]
	return seen, seen.Head+seen.Tail > 0 && max(seen.Head, seen.Tail) < end-start
}

func (t *passingTracker) Delta(m framework.Move) float64 {
	if seen, changes := t.among(m); changes {
		return t.inner.Delta(seen)
	}
	return 0
}

func (t *passingTracker) Apply(m framework.Move) {
	if seen, changes := t.among(m); changes {
		t.inner.Apply(seen)
	}
	if !isSwap(&m) || t.filled[m.Start] != t.filled[m.End-1] {
		framework.Rearrange(m, t.filled)
		t.recount(m.Start, m.End)
	}
}

func (t *passingTracker) Spots(positions []int) []int {
	known := len(positions)
	positions = t.inner.(framework.Spotter).Spots(positions)
	for i, spot := range positions[known:] {
		positions[known+i] = sort.Search(len(t.filled), func(k int) bool { return int(t.ahead[k+1]) > spot })
	}
	return positions
}
