package draft

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// window allows so many marked units in every so many positions: a ratio, or a spacing.
type window struct {
	marks
	draft         *Draft
	limit, length int
	// atLeast says that the marked units are those that are not selected. Only full windows then count.
	atLeast bool
	// forgives is about what the previous units break by themselves, and wholly says that it then covers the window.
	forgives, wholly bool
}

func newWindow(w *Draft, line *Line, c framework.Criterion) *window {
	o := c.Options
	r := &window{
		draft: w, limit: o.Int("at_most"), length: o.Int("of"), atLeast: o.Has("at_least"),
		forgives: c.ForgivePrevious, wholly: o.String("count") == "windows",
	}
	if r.atLeast {
		r.limit = r.length - o.Int("at_least")
	}
	if c.Type == "spacing" { // it never charges the previous units
		r.limit, r.length, r.forgives = 1, o.Int("min_gap")+1, true
	}
	r.length = min(r.length, 4*framework.MaxUnits)
	r.limit = min(r.limit, r.length)
	r.marks = line.mark(func(unit framework.Unit) int { return bit(line.selects(c, unit) != r.atLeast) })
	return r
}

func (r *window) book(s span, sign int) int {
	return sign * r.scan(s.day.Line, s.from, s.to+r.length-1, nil)
}

// scan adds up the windows that end between two indexes.
func (r *window) scan(line *Line, from, to int, broken func(end int)) (excess int) {
	units := line.Units
	if to = min(to, len(units)); r.atLeast {
		from = max(from, r.length-1)
	}
	if from >= to {
		return 0
	}
	held := r.sum(units[max(0, from-r.length):from])
	for end := from; end < to; end++ {
		if held += int(r.marks[units[end]]); end >= r.length {
			held -= int(r.marks[units[end-r.length]])
		}
		if held > r.limit {
			over := r.excess(line, end, held)
			if excess += over; over > 0 && broken != nil {
				broken(end)
			}
		}
	}
	r.draft.Work += int64(to - max(0, from-r.length))
	return excess * Fault
}

func (r *window) excess(line *Line, end, held int) int {
	start := max(0, end-r.length+1)
	if !r.forgives || start >= line.judged {
		return held - r.limit
	}
	inherited := r.sum(line.Units[start:line.judged])
	if r.wholly && inherited > r.limit {
		return 0
	}
	return held - max(r.limit, inherited)
}

func (r *window) spots(day *Day, visit func(int)) {
	next := 0
	r.scan(day.Line, day.Start, day.End(), func(end int) {
		for next = max(next, end-r.length+1); next <= end; next++ {
			if r.marks[day.Line.Units[next]] == 1 {
				visit(next)
			}
		}
	})
}

// room is the most marked units in so many positions.
func (r *window) room(positions int) int {
	return positions/r.length*r.limit + min(r.limit, positions%r.length)
}

// relaxed holds each day, and each run of days, to its room. A day that takes more than its
// share ends on marked units, and leaves the next a debt. It counts in parts of a unit, length to the whole.
func (r *window) relaxed(line *Line) shape {
	credit, debt := r.limit*(r.length-r.limit), 0
	for _, u := range line.Units[:line.judged] {
		debt = min(credit, max(0, debt+int(r.marks[u])*r.length-r.limit))
	}
	return newTally(r.draft, line, r.marks, debt, func(day *Day, counts []int, debt int) (strain, left int) {
		debt += counts[1]*r.length - day.Len*r.limit
		if debt > credit {
			strain = mix.CeilDiv((debt-credit)*Fault, r.length)
		} else if counts[1] > r.room(day.Len) {
			strain = Fault / 2
		}
		return strain, min(credit, max(0, debt))
	})
}
