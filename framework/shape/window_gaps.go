package shape

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
)

// gaps is a [Window] that counts [Gaps], in one day.
type gaps struct {
	marking
	minGap int
}

func (r gaps) scorer() *framework.Scorer {
	return &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Hint: r.hint, Class: r.class, Smooth: r.asExcess().unbounded().scorer(), Automaton: r.automaton,
		Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
		Begin: func() framework.Prefix {
			return &gapPrefix{gaps: &r, selected: r.census()[1], left: r.size, lead: r.minGap - r.gap(r.before)}
		},
	}
}

// gap counts the units since the last selected one, up to minGap.
func (r gaps) gap(line []int32) int {
	for gap := range min(r.minGap, len(line)) {
		if line[len(line)-1-gap] == 1 {
			return gap
		}
	}
	return r.minGap
}

// eachShort visits the day's units that come too soon, by their index into the line.
func (r gaps) eachShort(line []int32, visit func(i, gap int)) {
	for i := len(r.before); i < len(line); i++ {
		if line[i] == 0 {
			continue
		}
		if gap := r.gap(line[:i]); gap < r.minGap {
			visit(i, gap)
		}
	}
}

func (r gaps) score(s framework.Sequence) (total float64) {
	r.eachShort(r.line(s), func(_, _ int) { total++ })
	return total
}

func (r gaps) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	r.eachShort(line, func(i, gap int) {
		violations = append(violations, r.blame(line, i-gap-1, i, marked, 1, "a gap of %d between two units%s, where at least %d is needed", gap, r.with, r.minGap))
	})
	return violations
}

// unfilled is the least score of some units, whose first needs a lead of others: it fills the cheapest gap first.
func (r gaps) unfilled(selected, others, lead int) int {
	switch {
	case r.minGap == 0:
		return 0
	case others < lead:
		return selected
	}
	return max(0, selected-1-(others-lead)/r.minGap)
}

func (r gaps) floor() (float64, string) {
	selected := r.census()[1]
	if selected == 0 || r.minGap == 0 {
		return 0, ""
	}
	others, lead := r.size-selected, r.minGap-r.gap(r.before)
	needed := fmt.Sprintf("%.0f", float64(lead)+float64(selected-1)*float64(r.minGap))
	if lead > 0 {
		needed += fmt.Sprintf(" (%d of them after the previous units)", lead)
	}
	return float64(r.unfilled(selected, others, lead)), fmt.Sprintf("the day has %s, so for gaps of %d the number of other units must be %s, but it is only %d", r.units(selected), r.minGap, needed, others)
}

// hint spreads the selected units from the first place that is free to the last, which keeps the rule whenever anything does.
func (r gaps) hint() []int {
	others, selected := r.split()
	lead := min(r.minGap-r.gap(r.before), len(others))
	return interleave(others, selected, func(i int) int { return lead + i*(len(others)-lead)/max(1, len(selected)-1) })
}

// asExcess is the same rule as 1 in every window, which charges more the shorter a gap is.
func (r gaps) asExcess() *window {
	// Of the previous units, only the last selected one concerns the day.
	same, gap := &window{marking: r.marking, limit: 1, width: 1 + min(r.minGap, len(r.before)+r.size)}, r.gap(r.before)
	if same.before = nil; gap < r.minGap {
		same.before = r.before[len(r.before)-1-gap:]
	}
	return same
}

// gapPrefix charges a unit as soon as it leaves too little room for those to come.
type gapPrefix struct {
	*gaps
	// selected and left count the units to come, and lead is how many others the next selected one needs.
	selected, left, lead int
	// foreseen is what has been charged for them.
	foreseen int
}

func (p *gapPrefix) after(mark int32) (next gapPrefix, cost int) {
	next = gapPrefix{gaps: p.gaps, selected: p.selected - int(mark), left: p.left - 1, lead: max(0, p.lead-1)}
	if mark == 1 {
		next.lead, cost = p.minGap, min(1, p.lead)
	}
	next.foreseen = p.unfilled(next.selected, next.left-next.selected, next.lead)
	return next, cost + next.foreseen - p.foreseen
}

func (p *gapPrefix) Costs(units []int, costs []float64) {
	_, other := p.after(0)
	_, selected := p.after(1)
	for i, unit := range units {
		costs[i] = float64([2]int{other, selected}[p.of[unit]])
	}
}

func (p *gapPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	next, _ := p.after(p.of[unit])
	return &next
}
