package draft

import (
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// window follows a [shape.Window].
type window struct {
	marks
	shape.Window
	draft *Draft
	// most is the most marked units in a window.
	most int
	// forgives is about what the previous units break by themselves.
	forgives bool
}

func newWindow(w *Draft, s shape.Window, m marks, forgives bool) *window {
	if s.Length > shape.Unlimited { // no line is as long, and products of lengths must not overflow
		s.Length, s.Limit = shape.Unlimited, min(s.Limit, shape.Unlimited)
	}
	// Gaps are never charged to the previous units.
	return &window{m, s, w, s.Most(), forgives || s.Count == shape.Gaps}
}

func (r *window) tail(*Day) int { return r.Length - 1 }

func (r *window) book(s span, sign int) int {
	return sign * r.scan(s.day.Line, s.from, s.to+r.Length-1, nil)
}

// scan adds up the windows that end between two indexes.
func (r *window) scan(line *Line, from, to int, broken func(end int)) (excess int) {
	units := line.Units
	if to = min(to, len(units)); r.AtLeast {
		from = max(from, r.Length-1)
	}
	if from >= to {
		return 0
	}
	held := r.sum(units[max(0, from-r.Length):from])
	for end := from; end < to; end++ {
		if held += int(r.marks[units[end]]); end >= r.Length {
			held -= int(r.marks[units[end-r.Length]])
		}
		if held > r.most {
			over := r.excess(line, end, held)
			if excess += over; over > 0 && broken != nil {
				broken(end)
			}
		}
	}
	r.draft.Work += int64(to - max(0, from-r.Length))
	return excess * Fault
}

func (r *window) excess(line *Line, end, held int) int {
	start := max(0, end-r.Length+1)
	if !r.forgives || start >= line.judged {
		return held - r.most
	}
	inherited := r.sum(line.Units[start:line.judged])
	if r.Count == shape.Windows && inherited > r.most {
		return 0
	}
	return held - max(r.most, inherited)
}

func (r *window) spots(day *Day, visit func(int)) {
	next := 0
	r.scan(day.Line, day.Start, day.End(), func(end int) {
		for next = max(next, end-r.Length+1); next <= end; next++ {
			if r.marks[day.Line.Units[next]] == 1 {
				visit(next)
			}
		}
	})
}

// relaxed holds each day, and each run of days, to its room. A day that takes more than its
// share ends on marked units, and leaves the next a debt. It counts in parts of a unit, length to the whole.
func (r *window) relaxed(line *Line) follower {
	credit, debt := r.most*(r.Length-r.most), 0
	for _, u := range line.Units[:line.judged] {
		debt = min(credit, max(0, debt+int(r.marks[u])*r.Length-r.most))
	}
	return newTally(r.draft, line, r.marks, debt, func(day *Day, counts []int, debt int) (strain, left int) {
		debt += counts[1]*r.Length - day.Len*r.most
		if debt > credit {
			strain = mix.CeilDiv((debt-credit)*Fault, r.Length)
		} else if counts[1] > r.Room(day.Len) {
			strain = Fault / 2
		}
		return strain, min(credit, max(0, debt))
	})
}
