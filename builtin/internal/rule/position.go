package rule

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
)

// Position holds selected units between two positions.
func Position() framework.Rule {
	return framework.Rule{
		Name: "position",
		Help: "The positions, from 1, or the times between which a selected unit must come.",
		Options: []framework.Option{
			{
				Name: "earliest", Kind: framework.KindPosition, Min: new(1.0), OrTime: true,
				Help: "the first position or time allowed, or the attribute that holds it",
			},
			{
				Name: "latest", Kind: framework.KindPosition, Min: new(1.0), OrTime: true,
				Help: "the last position or time allowed, or the attribute that holds it",
			},
			{
				Name: "lead_time", Kind: framework.KindNumber, Min: new(0.0), OrTime: true,
				Help: "the working time from a unit's launch to the time that latest gives",
			},
			{
				Name: "date_order", Kind: framework.KindString, Choices: []string{"dmy", "mdy"},
				Help: "whether an attribute such as 03/04/2026 has the day or the month first; by default, as its table says",
			},
		},
		Prepare: preparePosition,
	}
}

// slots is the first and last position, from 0, that cost a unit nothing.
type slots struct{ first, last int }

func (s slots) miss(k int) int { return max(0, s.first-k) + max(0, k-s.last) }

func (s slots) cost(k int) float64 { return float64(s.miss(k)) }

type position struct {
	problem   *framework.Problem
	deadlines *deadlines
	// slots is by unit.
	slots []slots
}

func preparePosition(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	o := criterion.Options
	if err := needEither(o, "latest", "earliest"); err != nil {
		return nil, err
	}
	limits, err := newDeadlines(p, o)
	if err != nil {
		return nil, err
	}
	r, size, classes := &position{problem: p, deadlines: limits}, p.Size(), map[slots]int{}
	for u, unit := range p.Units() {
		s := slots{0, size - 1}
		if plan.Count(p, u) > 0 && criterion.Where.Matches(p, unit) {
			if err := cmp.Or(limits.read(unit, "earliest", &s.first), limits.read(unit, "latest", &s.last)); err != nil {
				return nil, err
			}
		}
		s.first, s.last = max(s.first, 0), min(s.last, size-1)
		r.slots, classes[s] = append(r.slots, s), u
	}
	return &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Hint: r.hint,
		Slots: func(unit int) (int, int) { return r.slots[unit].first, r.slots[unit].last },
		Class: func(unit int) int { return classes[r.slots[unit]] },
		Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
		Begin: func() framework.Prefix { return &positionPrefix{r, 0} },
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
		message := fmt.Sprintf("%d late: it is due by %s", k-wanted.last, r.deadlines.text(units[unit], "latest", wanted.last))
		if k < wanted.first {
			message = fmt.Sprintf("%d early: it may not come before %s", wanted.first-k, r.deadlines.text(units[unit], "earliest", wanted.first))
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
			total += least * float64(plan.Count(r.problem, u))
			argument = cmp.Or(argument, fmt.Sprintf("%q may come no earlier than %s and no later than %s, in a day of %d",
				nameOf(r.problem, unit), r.deadlines.text(unit, "earliest", wanted.first), r.deadlines.text(unit, "latest", wanted.last), size))
		}
	}
	return total, argument
}

// hint keeps the rule whenever anything does.
func (r *position) hint() []int {
	units := plan.Units(r.problem)
	order, _ := plan.Schedule(len(units), func(i int) (int, int) { return r.slots[units[i]].first, r.slots[units[i]].last })
	for k, i := range order {
		order[k] = units[i]
	}
	return order
}

type positionPrefix struct {
	*position
	length int
}

func (p *positionPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		costs[i] = p.slots[unit].cost(p.length)
	}
}

func (p *positionPrefix) Extend(int, framework.Prefix) framework.Prefix {
	return &positionPrefix{p.position, p.length + 1}
}
