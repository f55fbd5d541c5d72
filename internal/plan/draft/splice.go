package draft

import "slices"

// journal holds what it takes to undo the splices since the last commit.
type journal struct {
	splices []splice
	removed []int32
	strains []booking
}

// splice is done. What it took out is in journal.removed, from an offset on.
type splice struct {
	day                           *Day
	at, inserted, removed, offset int
	// touched is the range of journal.strains with the rules that it concerned.
	touched [2]int
}

type booking struct {
	rule   *Rule
	change int
	// left is what the follower booked for the span after the change.
	left int
}

// span is the place of a change, as indexes into Line.Units.
type span struct {
	day      *Day
	from, to int
	// shift is how far the rest of the day has to go to where it stands on the other side of the change.
	shift int
}

// Splice replaces some units of a day by others, which must not share the draft's memory. It returns
// the change in strain, by the rules' weights. [Draft.Commit] or [Draft.Undo] must follow.
func (w *Draft) Splice(day *Day, at, remove int, insert []int32) (weighted float64) {
	old, first := day.Units()[at:at+remove], len(w.strains)
	before := span{day, day.Start + at, day.Start + at + remove, len(insert) - remove}
	for _, rule := range day.Line.rules {
		if remove != 1 || len(insert) != 1 || !rule.alike(day.Line, old[0], insert[0]) || day.Line.stage(old[0]) != day.Line.stage(insert[0]) {
			w.strains = append(w.strains, booking{rule: rule, change: rule.book(before, -1)})
		}
	}
	w.splices = append(w.splices, splice{day, at, len(insert), remove, len(w.removed), [2]int{first, len(w.strains)}})
	w.removed = append(w.removed, old...)
	w.replace(day, at, remove, insert)
	after := span{day, before.from, before.from + len(insert), -before.shift}
	for i := first; i < len(w.strains); i++ {
		b := &w.strains[i]
		b.left = b.rule.book(after, 1)
		b.change += b.left
		b.rule.Strain, w.Strain = b.rule.Strain+b.change, w.Strain+b.change
		weighted += float64(b.rule.Weight * float64(b.change))
	}
	w.Work += int64(8 + 2*len(day.Line.rules) + 12*(len(w.strains)-first))
	return weighted / Fault
}

func (w *Draft) replace(day *Day, at, remove int, insert []int32) {
	line, from := day.Line, day.Start+at
	for _, u := range line.Units[from : from+remove] {
		day.Empties -= bit(u == w.Empty)
	}
	for _, u := range insert {
		day.Empties += bit(u == w.Empty)
	}
	grown := len(insert) - remove
	if grown == 0 {
		copy(line.Units[from:], insert)
		return
	}
	line.Units = slices.Replace(line.Units, from, from+remove, insert...)
	day.Len += grown
	for _, later := range line.Days[day.rank+1:] {
		later.Start += grown
	}
	w.Work += int64((len(line.Units) - from) / 64)
}

// Commit keeps the splices.
func (w *Draft) Commit() {
	w.splices, w.removed, w.strains = w.splices[:0], w.removed[:0], w.strains[:0]
}

// Undo takes the splices back.
func (w *Draft) Undo() {
	for _, s := range slices.Backward(w.splices) {
		touched, from := w.strains[s.touched[0]:s.touched[1]], s.day.Start+s.at
		rebook := func(length, sign int) {
			for _, b := range touched {
				if b.rule.remembers {
					b.rule.book(span{s.day, from, from + length, s.inserted + s.removed - 2*length}, sign)
				}
			}
		}
		rebook(s.inserted, -1)
		w.replace(s.day, s.at, s.inserted, w.removed[s.offset:s.offset+s.removed])
		rebook(s.removed, 1)
		for _, b := range touched {
			b.rule.Strain, w.Strain = b.rule.Strain-b.change, w.Strain-b.change
		}
	}
	w.Commit()
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// Objection is a rule that some splices have strained.
type Objection struct {
	Rule *Rule
	// AtLast says that the last of them did.
	AtLast bool
}

// Strained lists the rules that the splices since the last commit have strained, taken together.
func (w *Draft) Strained() (objections []Objection) {
	for i, b := range w.strains {
		if b.change <= 0 || slices.ContainsFunc(objections, func(o Objection) bool { return o.Rule == b.rule }) {
			continue
		}
		change, last := 0, i
		for j, other := range w.strains {
			if other.rule == b.rule {
				if change += other.change; other.change > 0 {
					last = j
				}
			}
		}
		if change > 0 {
			objections = append(objections, Objection{b.rule, last >= w.splices[len(w.splices)-1].touched[0]})
		}
	}
	return objections
}

// Doubts reports whether the splices since the last commit may have made a day worse without adding strain:
// they leave a rule broken where they were made, or the draft only guesses.
func (w *Draft) Doubts() bool {
	return w.Guesses || slices.ContainsFunc(w.strains, func(b booking) bool { return b.rule.Strain > 0 && (b.left > 0 || b.rule.remembers) })
}

// Objections returns the rules that it would strain to put some units in the place of others. It changes nothing.
func (w *Draft) Objections(day *Day, at, remove int, units ...int32) (rules []*Rule) {
	w.Splice(day, at, remove, units)
	defer w.Undo()
	for _, o := range w.Strained() {
		rules = append(rules, o.Rule)
	}
	return rules
}
