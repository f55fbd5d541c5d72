package shape

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Slot holds each picked unit between two positions, and scores the positions by which it is early or late.
type Slot struct {
	Of Pick
	// Earliest and Latest are each a position from 1, a time as text, the name of an attribute that holds either, or nil.
	Earliest, Latest any
	// LeadTime is the working time from a unit's launch to the time that Latest gives: a float64 of seconds, a duration as text, or nil.
	LeadTime any
	// DateOrder is "dmy", "mdy" or empty, for the dates in attributes.
	DateOrder string
}

// Traits implements [framework.Shape].
func (Slot) Traits() framework.Traits { return framework.Traits{} }

// Marks gives one number, from 1, to the picked units that have the same limits on any day, and 0 to the rest.
func (s Slot) Marks(p *framework.Problem, units []framework.Unit) []int32 {
	earliest, _ := s.Earliest.(string)
	latest, _ := s.Latest.(string)
	numbers := map[[2]string]int32{}
	return lists.Map(units, func(unit framework.Unit) int32 {
		if !s.Of.Has(p, unit) {
			return 0
		}
		var key [2]string
		key[0], _ = p.Attribute(unit, earliest)
		if key[1], _ = p.Attribute(unit, latest); numbers[key] == 0 {
			numbers[key] = int32(len(numbers) + 1)
		}
		return numbers[key]
	})
}

// Limits returns the first and last position, from 0, of some picked units in a day. Only its line, size and products matter.
func (s Slot) Limits(p *framework.Problem, units []framework.Unit) ([][2]int, error) {
	d, err := newDeadlines(p, s)
	limits := make([][2]int, len(units))
	for u := 0; u < len(units) && err == nil; u++ {
		var found slots
		found, err = d.slots(units[u])
		limits[u] = [2]int{found.first, found.last}
	}
	return limits, err
}

// slots is the first and last position, from 0, that cost a unit nothing.
type slots struct{ first, last int }

func (s slots) miss(k int) int { return max(0, s.first-k) + max(0, k-s.last) }

func (s slots) cost(k int) float64 { return float64(s.miss(k)) }

// position is a [Slot] in one day.
type position struct {
	problem   *framework.Problem
	deadlines *deadlines
	// slots is by unit.
	slots []slots
}

// Scorer implements [framework.Shape].
func (s Slot) Scorer(p *framework.Problem, _ framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	limits, err := newDeadlines(p, s)
	if err != nil {
		return nil, err
	}
	r, size, classes := &position{problem: p, deadlines: limits}, p.Size(), map[slots]int{}
	for u, unit := range p.Units() {
		wanted := slots{0, size - 1}
		if lineup.Count(p, u) > 0 && s.Of.Has(p, unit) {
			if wanted, err = limits.slots(unit); err != nil {
				return nil, err
			}
		}
		r.slots, classes[wanted] = append(r.slots, wanted), u
	}
	return &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Hint: r.hint,
		Slots: func(unit int) (int, int) { return r.slots[unit].first, r.slots[unit].last },
		Class: func(unit int) int { return classes[r.slots[unit]] },
		Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
		Begin: func() framework.Prefix { return &slotPrefix{r, 0} },
	}, nil
}

func nameOf(p *framework.Problem, unit framework.Unit) string {
	return cmp.Or(unit.Order, p.Products[unit.Product].Name)
}

func (r *position) score(s framework.Sequence) (total float64) {
	for k, unit := range s.Units() {
		total += r.slots[unit].cost(k)
	}
	return total
}

func (r *position) explain(s framework.Sequence) (violations []framework.Violation) {
	units := r.problem.Units()
	for k, unit := range s.Units() {
		wanted := r.slots[unit]
		if wanted.cost(k) == 0 {
			continue
		}
		message := fmt.Sprintf("%s late: it is due by %s", words.Counted(k-wanted.last, "position"), r.deadlines.text(units[unit], "latest", wanted.last))
		if k < wanted.first {
			message = fmt.Sprintf("%s early: it may not come before %s", words.Counted(wanted.first-k, "position"), r.deadlines.text(units[unit], "earliest", wanted.first))
		}
		violations = append(violations, framework.Violation{First: k, Last: k, Culprits: []int{k}, Amount: wanted.cost(k), Message: message})
	}
	return violations
}

// floor gives each unit its own best position. The evaluator finds units that compete for positions.
func (r *position) floor() (total float64, argument string) {
	size := r.problem.Size()
	for u, unit := range r.problem.Units() {
		wanted := r.slots[u]
		if least := wanted.cost(min(wanted.first, size-1)); least > 0 {
			total += least * float64(lineup.Count(r.problem, u))
			argument = cmp.Or(argument, fmt.Sprintf("%q may come no earlier than %s and no later than %s, in a day of %d units",
				nameOf(r.problem, unit), r.deadlines.text(unit, "earliest", wanted.first), r.deadlines.text(unit, "latest", wanted.last), size))
		}
	}
	return total, argument
}

// hint keeps the rule whenever anything does.
func (r *position) hint() []int {
	units := r.problem.Demanded()
	order, _ := lineup.Schedule(len(units), func(i int) (int, int) { return r.slots[units[i]].first, r.slots[units[i]].last })
	for k, i := range order {
		order[k] = units[i]
	}
	return order
}

type slotPrefix struct {
	*position
	length int
}

func (p *slotPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		costs[i] = p.slots[unit].cost(p.length)
	}
}

func (p *slotPrefix) Extend(int, framework.Prefix) framework.Prefix {
	return &slotPrefix{p.position, p.length + 1}
}
