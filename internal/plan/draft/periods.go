package draft

import (
	"sort"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// periods follows a [shape.Period], whose spans depend on how long the day is.
type periods struct {
	marks
	shape.Period
	draft *Draft
	shop  int
	// known is by a day's rank and length.
	known map[[2]int][]shape.Span
}

func newPeriods(w *Draft, s shape.Period, m marks, shop int) *periods {
	s.Strict = false
	return &periods{m, s, w, shop, map[[2]int][]shape.Span{}}
}

// Blank returns a problem that has a day's clock, what it has launched, and so many positions.
func (d *Day) Blank(positions int) *framework.Problem {
	bank := d.Line.Problem
	p := &framework.Problem{Line: bank.Line, Products: bank.Products, Demand: []int{positions}}
	if p.Line.Start = d.Launch; d.rank == 0 {
		p.Previous, p.Underway = bank.Previous, bank.Underway
	}
	return p
}

func (r *periods) of(day *Day) []shape.Span {
	key := [2]int{day.rank, day.Len}
	found, known := r.known[key]
	if !known && day.Len > 0 {
		found, _ = r.Spans(day.blankIn(r.shop, day.Len)) // the loader has checked them
		r.known[key] = found
	}
	return found
}

// faults returns the selected units that a period has too many, or as a negative number too few.
func (r *periods) faults(day *Day, p shape.Span) int {
	selected := r.sum(day.Units()[p.Start:p.End])
	r.draft.Work += int64(10 + (p.End-p.Start)/3)
	if selected < p.Least {
		return -p.Penalty(selected)
	}
	return p.Penalty(selected)
}

func (r *periods) book(s span, sign int) (strain int) {
	all, from, to := r.of(s.day), s.from-s.day.Start, s.to-s.day.Start
	if s.shift != 0 {
		from, to = 0, s.day.Len
	}
	for i := sort.Search(len(all), func(i int) bool { return all[i].End > from }); i < len(all) && all[i].Start < to; i++ {
		faults := r.faults(s.day, all[i])
		strain += max(faults, -faults) * Fault
	}
	return sign * strain
}

func (r *periods) spots(day *Day, visit func(int)) {
	for _, p := range r.of(day) {
		for k, faults := p.Start, r.faults(day, p); k < p.End && faults != 0; k++ {
			if int(r.marks[day.Units()[k]]) == bit(faults > 0) {
				visit(day.Start + k)
			}
		}
	}
}
