package draft

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// places follows a [shape.Slot].
type places struct {
	marks
	draft *Draft
	// allowed is by a day's rank, then by mark. The mark 0 is free.
	allowed [][][2]int
}

func newPlaces(w *Draft, s shape.Slot, line *Line, shop int) (*places, error) {
	bank := line.Problem
	r, samples := &places{draft: w, marks: s.Marks(bank, bank.Orders)}, []framework.Unit(nil)
	for u, mark := range r.marks {
		if int(mark) > len(samples) {
			samples = append(samples, bank.Orders[u])
		}
	}
	r.marks = line.toBuild(shop, r.marks)
	for _, day := range line.Days {
		p := day.blankIn(shop, day.Slots+1) // a unit is also tried behind a day that is full
		allowed, err := s.Limits(p, samples)
		if err != nil {
			return nil, err
		}
		r.allowed = append(r.allowed, slices.Insert(allowed, 0, [2]int{}))
	}
	return r, nil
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
	if s.shift != 0 {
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
