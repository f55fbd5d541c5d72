package draft

import "github.com/mmsrun/mmsrun/framework/shape"

// precedence follows a [shape.Precedence].
type precedence struct {
	marks
	draft *Draft
}

// scan counts the selected units behind the first that waits, and visits both.
func (r *precedence) scan(day *Day, visit func(int)) (late int) {
	first := -1
	for k, u := range day.Units() {
		if first >= 0 && r.marks[u]&shape.IsFirst != 0 {
			late++
			visit(day.Start + first)
			visit(day.Start + k)
		} else if first < 0 && r.marks[u]&shape.IsSecond != 0 {
			first = k
		}
	}
	r.draft.Work += int64(day.Len / 2)
	return late
}

func (r *precedence) book(s span, sign int) int { return sign * Fault * r.scan(s.day, func(int) {}) }

func (r *precedence) spots(day *Day, visit func(int)) { r.scan(day, visit) }
