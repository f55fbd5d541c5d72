package draft

import "github.com/mmsrun/mmsrun/framework"

// The bits of a mark for precedence.
const (
	goesFirst = 1 << iota
	waits
)

type precedence struct {
	marks
	draft *Draft
}

func newPrecedence(w *Draft, line *Line, c framework.Criterion) *precedence {
	return &precedence{draft: w, marks: line.mark(func(unit framework.Unit) int {
		return goesFirst*bit(line.selects(c, unit)) | waits*bit(c.Options.Selector("before").Matches(line.Problem, unit))
	})}
}

// scan counts the selected units behind the first that waits, and visits both.
func (r *precedence) scan(day *Day, visit func(int)) (late int) {
	first := -1
	for k, u := range day.Units() {
		if first >= 0 && r.marks[u]&goesFirst != 0 {
			late++
			visit(day.Start + first)
			visit(day.Start + k)
		} else if first < 0 && r.marks[u]&waits != 0 {
			first = k
		}
	}
	r.draft.Work += int64(day.Len / 2)
	return late
}

func (r *precedence) book(s span, sign int) int { return sign * Fault * r.scan(s.day, func(int) {}) }

func (r *precedence) spots(day *Day, visit func(int)) { r.scan(day, visit) }
