package draft

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// places is the rule position. Units of one mark have the same first and last position, which their scorer gives.
type places struct {
	marks
	draft *Draft
	// allowed is by a day's rank, then by mark. The mark 0 is free.
	allowed [][][2]int
}

func newPlaces(w *Draft, line *Line, c framework.Criterion, judge *evaluator.Evaluator) (shape, error) {
	if !c.Hard {
		return nil, nil
	}
	p := line.Problem
	r, numbers, samples := &places{draft: w, marks: make(marks, len(p.Orders))}, map[[2]string]int32{}, []framework.Unit{p.Orders[w.Empty]}
	for u, unit := range p.Orders {
		if line.selects(c, unit) {
			earliest, _ := p.Attribute(unit, c.Options.String("earliest"))
			latest, _ := p.Attribute(unit, c.Options.String("latest"))
			key := [2]string{earliest, latest}
			if numbers[key] == 0 {
				numbers[key], samples = int32(len(samples)), append(samples, unit)
			}
			r.marks[u] = numbers[key]
		}
	}
	for _, day := range line.Days {
		allowed, err := askSlots(day, c, samples, judge)
		if err != nil {
			return nil, err
		}
		r.allowed = append(r.allowed, allowed)
	}
	return r, nil
}

// askSlots has the rule's scorer place some units, the first of which is the empty slot, in a day that is full.
func askSlots(day *Day, c framework.Criterion, samples []framework.Unit, judge *evaluator.Evaluator) ([][2]int, error) {
	p := day.Blank(0)
	p.Orders = append(slices.Clone(samples), slices.Repeat(samples[:1], day.Slots)...)
	for _, product := range day.Line.Problem.Products {
		p.Products = append(p.Products, framework.Product{Name: product.Name, Attributes: product.Attributes})
	}
	p.Demand = make([]int, len(p.Products))
	for _, unit := range p.Orders {
		p.Demand[unit.Product]++
	}
	p.Rules = []framework.Criterion{c}
	asked, err := judge.For(p)
	if err != nil {
		return nil, err
	}
	scorer, err := asked.Scorer(c.Name)
	if err != nil {
		return nil, err
	}
	allowed := make([][2]int, len(samples))
	for mark := range allowed {
		allowed[mark][0], allowed[mark][1] = scorer.Slots(mark)
	}
	return allowed, nil
}

func (r *places) strain(day *Day, i int) int {
	mark, k := r.marks[day.Line.Units[i]], i-day.Start
	allowed := r.allowed[day.rank][mark]
	if off := max(allowed[0]-k, k-allowed[1]); mark != 0 && off > 0 {
		return Fault + Fault*min(off, day.Slots)/day.Slots
	}
	return 0
}

func (r *places) book(s span, sign int) (strain int) {
	if s.shifts {
		s.to = s.day.End()
	}
	for i := s.from; i < s.to; i++ {
		strain += r.strain(s.day, i)
	}
	r.draft.Work += int64(s.to - s.from)
	return sign * strain
}

func (r *places) spots(day *Day, visit func(int)) {
	for i := day.Start; i < day.End(); i++ {
		if r.strain(day, i) > 0 {
			visit(i)
		}
	}
}
