package shape

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Precedence has every First unit built before any Second of its day, and scores those that come later.
type Precedence struct{ First, Second Pick }

// Traits implements [framework.Shape].
func (Precedence) Traits() framework.Traits { return framework.Traits{} }

// Marks has the bits [IsFirst] and [IsSecond].
func (s Precedence) Marks(p *framework.Problem, units []framework.Unit) []int32 {
	return lists.Map(units, func(unit framework.Unit) int32 {
		return IsFirst*bit(s.First.Has(p, unit)) | IsSecond*bit(s.Second.Has(p, unit))
	})
}

// Scorer implements [framework.Shape].
func (s Precedence) Scorer(p *framework.Problem, criterion framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	r := &precedence{marking: markDay(p, s.Marks(p, p.Units())).about(criterion)}
	copy(r.counts[:], r.census())
	return &framework.Scorer{
		Score:   func(s framework.Sequence) float64 { return float64(r.track(s).late) },
		Explain: r.explain, Floor: r.floor, Slots: r.slots, Hint: r.hint, Class: r.class, Automaton: r.automaton,
		Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
		Begin: func() framework.Prefix { return &precedencePrefix{r, r.selected()} },
	}, nil
}

// precedence is a [Precedence] in one day.
type precedence struct {
	marking
	// counts is by mark.
	counts [4]int
}

func (r *precedence) selected() int { return r.counts[IsFirst] + r.counts[either] }

func (r *precedence) explain(s framework.Sequence) []framework.Violation {
	t := r.track(s)
	if t.late == 0 {
		return nil
	}
	v := framework.Violation{First: t.first, Amount: float64(t.late), Culprits: t.appendLate(nil)}
	v.Last = v.Culprits[t.late-1]
	v.Message = fmt.Sprintf("%s after %q, which has to wait for them", r.units(t.late), nameOf(r.problem, r.problem.Units()[s.Units()[t.first]]))
	return []framework.Violation{v}
}

func (r *precedence) floor() (float64, string) {
	both := r.counts[either]
	return float64(max(0, both-1)), fmt.Sprintf("%s also match the option before, so they wait for each other: change before so that it leaves them out", r.units(both))
}

// slots leaves room for the selected units before any that waits, and for those that wait after them.
func (r *precedence) slots(unit int) (first, last int) {
	first, last = 0, r.size-1
	if r.of[unit]&IsSecond != 0 {
		first = r.selected() - int(r.of[unit]&IsFirst)
	}
	if r.of[unit]&IsFirst != 0 {
		last -= r.counts[IsSecond]
	}
	return first, last
}

// hint gives each side a part of the day by its size, and spreads the other units over both.
func (r *precedence) hint() []int {
	var seen [4]float64
	border := float64(r.selected()) / float64(max(1, r.selected()+r.counts[IsSecond]))
	return lineup.SortedBy(lineup.SpreadOut(r.problem), func(unit int) float64 {
		mark := r.of[unit]
		seen[mark]++
		share := (seen[mark] - 0.5) / float64(r.counts[mark])
		return [...]float64{0: share, IsFirst: share * border, IsSecond: border + share*(1-border), either: border}[mark]
	})
}

// precedencePrefix charges the first unit that should have waited for all that are still to come.
type precedencePrefix struct {
	*precedence
	// left counts the selected units that are neither built nor charged for.
	left int
}

func (p *precedencePrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		if costs[i] = 0; p.of[unit]&IsSecond != 0 {
			costs[i] = float64(max(0, p.left-int(p.of[unit]&IsFirst)))
		}
	}
}

func (p *precedencePrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	if p.of[unit]&IsSecond != 0 {
		return &precedencePrefix{p.precedence, 0}
	}
	return &precedencePrefix{p.precedence, max(0, p.left-int(p.of[unit]))}
}

// precedenceTracker needs to look only at moves that span the first unit that waits.
type precedenceTracker struct {
	marks []int32
	// first is that unit's position or else the day's size, and late the score.
	first, late int
}

func (r *precedence) track(s framework.Sequence) *precedenceTracker {
	t := &precedenceTracker{marks: r.line(s), first: r.size}
	if first := slices.IndexFunc(t.marks, func(mark int32) bool { return mark&IsSecond != 0 }); first >= 0 {
		t.first = first
	}
	t.late = len(t.appendLate(nil))
	return t
}

func (t *precedenceTracker) appendLate(positions []int) []int {
	for k := t.first + 1; k < len(t.marks); k++ {
		if t.marks[k]&IsFirst != 0 {
			positions = append(positions, k)
		}
	}
	return positions
}

// after returns first and the change in late.
func (t *precedenceTracker) after(m framework.Move) (first, delta int) {
	if t.first < m.Start || t.first >= m.End || isSwap(&m) && t.marks[m.Start] == t.marks[m.End-1] {
		return t.first, 0
	}
	for _, mark := range t.marks[m.Start : t.first+1] {
		delta += int(mark & IsFirst)
	}
	for k := m.Start; ; k++ {
		mark := t.marks[m.Source(k)]
		if delta -= int(mark & IsFirst); mark&IsSecond != 0 {
			return k, delta
		}
	}
}

func (t *precedenceTracker) Delta(m framework.Move) float64 {
	_, delta := t.after(m)
	return float64(delta)
}

func (t *precedenceTracker) Apply(m framework.Move) {
	first, delta := t.after(m)
	t.first, t.late = first, t.late+delta
	framework.Rearrange(m, t.marks)
}

// Spots gives the late units, and those that have not waited for the last of them.
func (t *precedenceTracker) Spots(positions []int) []int {
	if t.late == 0 {
		return positions
	}
	positions = t.appendLate(positions)
	for k, last := t.first, positions[len(positions)-1]; k < last; k++ {
		if t.marks[k]&IsSecond != 0 {
			positions = append(positions, k)
		}
	}
	return positions
}
