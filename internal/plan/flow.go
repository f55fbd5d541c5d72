package plan

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// fewestFlows is how many of a unit's moves may always be tried round pins. Each costs as much as a day is long.
const fewestFlows = 5

// MovedRound is [Plan.Moved] where some spots keep what they have, and the other units flow round those.
// It is nil if the move asks for such a spot, or leaves a day too short for one.
func (p Plan) MovedRound(pinned []Spot, unit int, m Move) Plan {
	moved := p.Moved(unit, m)
	if m.Exchange {
		return moved
	}
	kept := map[Spot]bool{}
	for _, pin := range pinned {
		if kept[pin] = true; pin == (Spot{m.Day, m.Position}) || pin.Position >= len(moved[pin.Day]) {
			return nil
		}
	}
	for day, units := range p {
		if day != m.Day && len(moved[day]) == len(units) {
			continue
		}
		next := 0
		for k := range moved[day] {
			switch at := (Spot{day, k}); {
			case kept[at]:
				moved[day][k] = units[k]
			case at == Spot{m.Day, m.Position}:
				moved[day][k] = unit
			default:
				for kept[Spot{day, next}] || units[next] == unit {
					next++
				}
				moved[day][k], next = units[next], next+1
			}
		}
	}
	return moved
}

// shiftsPin reports whether a move would, if the other units did not flow round it.
func (t *trial) shiftsPin(m Move) bool {
	switch from := t.now.Day; {
	case m.Exchange:
		return false
	case from == m.Day:
		return t.isPinned(from, m.Position, t.now.Position)
	default:
		return t.isPinned(m.Day, m.Position, len(t.plan[m.Day])) || from >= 0 && t.isPinned(from, t.now.Position, len(t.plan[from]))
	}
}

// mayFlow reports whether a move can still be tried round pins. One that is blocked with the pins shifted seldom works, and gets only spare effort.
func (t *trial) mayFlow(blocked bool) bool {
	return (!blocked || t.flows > fewestFlows) && (t.flows > 0 || t.caught.Reason == "")
}

// flowsRound reports whether a move that would shift a pin is a gain that nothing blocks, if it is made as the board makes it.
func (t *trial) flowsRound(m Move, blocked bool) bool {
	if !t.shiftsPin(m) || !t.mayFlow(blocked) || m.Day != t.now.Day && t.parts(t.unit, m.Day) {
		return false
	}
	t.flows = max(0, t.flows-1)
	days := slices.DeleteFunc(slices.Compact([]int{t.now.Day, m.Day}), func(day int) bool { return day < 0 })
	var pinned []Spot
	for _, day := range days {
		pinned = append(pinned, lists.Map(t.pins[day], func(k int) Spot { return Spot{day, k} })...)
	}
	after := t.plan.MovedRound(pinned, t.unit, m)
	if after == nil || !t.costOfAll(after, days).isGain() {
		return false
	}
	for _, day := range days {
		t.draft.Splice(t.draft.Days[day], 0, len(t.plan[day]), lists.Map(after[day], t.inDraft))
	}
	doubts, strained := t.draft.Doubts(), t.draft.Strained() != nil
	if t.draft.Undo(); strained || !doubts {
		return !strained
	}
	t.allAudits--
	return t.allAudits >= 0 && t.worsened(after, days...) == ""
}

// costOfAll is that of taking the units of some days to where another plan has them.
func (q *inquiry) costOfAll(after Plan, days []int) (c cost) {
	for _, day := range days {
		for k, u := range after[day] {
			if u != Empty && (q.days[u] != day || q.positions[u] != k) {
				c = c.plus(q.costOf(u, Spot{q.days[u], q.positions[u]}, Spot{day, k}), 1)
			}
		}
	}
	return c
}
