package plan

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// frozenZone lays out one line's frozen units. They keep their order, and flow over the slots that there are.
type frozenZone struct {
	*Horizon
	*fillers
	draft *draft.Draft
	line  int
	// days are the line's. The first so many are frozen, and the others may open with what those cannot hold.
	days   []int
	frozen int
	queue  []entry
}

// entry is a unit or an empty slot in the frozen zone.
type entry struct {
	unit int
	// date is the first that may have it. It is zero for one that just follows the entry before.
	date time.Time
	role role
	// isChanged says that a frozen unit is no longer what it was published as.
	isChanged bool
}

type role int

const (
	frozenUnit  role = iota
	carriedUnit      // it should have been launched
	fillerUnit       // it stands where the rules need something
	keptEmpty        // it was published as an empty slot
	cancelled        // a gap: the unit is cancelled
	vacated          // a gap: the unit was launched early, or has to wait
)

// freeze finds the units that each day must begin with, and the days that have nothing else.
func (h *Horizon) freeze() error {
	start := h.fixed[0]
	if !slices.ContainsFunc(h.Replan.Frozen, func(last time.Time) bool { return !last.Before(h.From) }) {
		return nil
	}
	h.fixed[0] = nil
	w, err := h.newDraft(nil)
	if err != nil {
		return err
	}
	var zones []*frozenZone
	spare := h.newFillers(w)
	for line := range h.Lines {
		z := h.newZone(w, spare, line)
		zones = append(zones, z)
		z.lay(z.queue, len(z.days))
	}
	for _, z := range zones {
		z.mend()
		z.lay(z.queue, len(z.days))
	}
	h.fixed = h.planOf(w)
	for _, z := range zones {
		for rank, day := range z.days {
			if h.closed[day] = rank < z.frozen || len(h.fixed[day]) == h.Days[day].Slots; !h.closed[day] {
				break
			}
		}
	}
	if !h.closed[0] && len(h.fixed[0]) == 0 {
		h.fixed[0] = start
	}
	return nil
}

func (h *Horizon) newZone(w *draft.Draft, spare *fillers, line int) *frozenZone {
	z, last := &frozenZone{Horizon: h, fillers: spare, draft: w, line: line}, h.Replan.Frozen[line]
	for day, d := range h.Days {
		if d.Line == line {
			if z.days = append(z.days, day); !d.Date.After(last) {
				z.frozen++
			}
		}
	}
	for _, row := range h.Replan.Rows {
		e := entry{unit: Empty, date: row.Date}
		switch {
		case row.Line != line || row.Date.After(last) || last.Before(h.From) || row.Due && row.Fate != Waiting:
			continue
		case row.Fate == Launched:
			e.role = vacated
		case row.Fate == Cancelled:
			e.role = cancelled
		case row.isCarried():
			e = entry{unit: row.Unit, role: carriedUnit}
		case row.Unit == Empty:
			e.role = keptEmpty
		default:
			e.unit, e.isChanged = row.Unit, row.Changed != ""
		}
		z.queue = append(z.queue, e)
	}
	return z
}

// flow calls visit for each of so many days with the range of a queue that it takes. What is left has no slot.
func (z *frozenZone) flow(queue []entry, days int, visit func(day, from, to int)) {
	from := 0
	for rank, day := range z.days {
		d, to := z.Days[day], from
		for rank < days && to < len(queue) && to-from < d.Slots && !queue[to].date.After(d.Date) {
			to++
		}
		visit(day, from, to)
		from = to
	}
}

// lay puts a queue into so many of the line's days, and counts the units that it gives a day which they may not have.
// A frozen one is no such count, since it stays whatever is wrong with it.
func (z *frozenZone) lay(queue []entry, days int) (refused int) {
	z.flow(queue, days, func(day, from, to int) {
		z.draft.Change(z.draft.Days[day], lists.Map(queue[from:to], func(e entry) int32 {
			if e.role != frozenUnit && !z.Allows(day, e.unit) {
				refused++
			}
			return z.inDraft(e.unit)
		}))
	})
	return refused
}

// strain is how far a queue is from keeping the hard rules. A day that is still open can make up for a minimum.
func (z *frozenZone) strain(queue []entry) int {
	refused := z.lay(queue, len(z.days))
	lasting := z.draft.LastingStrain()
	if z.draft.Strain == lasting {
		return lasting + refused*draft.Fault
	}
	z.lay(queue, z.frozen)
	return lasting + refused*draft.Fault + z.draft.Strain - z.draft.LastingStrain()
}

// dayAt returns the day that takes an entry of the queue, or -1.
func (z *frozenZone) dayAt(k int) int {
	day := -1
	z.flow(z.queue, len(z.days), func(index, from, to int) {
		if from <= k && k < to {
			day = index
		}
	})
	return day
}

// pushes reports whether an entry's day is so full that it, or one behind it, has to wait for a later day than its own.
func (z *frozenZone) pushes(k int) (pushes bool) {
	end := 0
	z.flow(z.queue, len(z.days), func(day, from, to int) {
		if end = to; from <= k && k < to {
			d := z.Days[day]
			pushes = to < len(z.queue) && !z.queue[to].date.After(d.Date) || z.queue[k].date.Before(d.Date) && d.Date.After(z.Replan.Frozen[z.line])
		}
	})
	return pushes || k >= end
}

// with returns the queue with some entries in the place of so many.
func (z *frozenZone) with(k, remove int, entries ...entry) []entry {
	return slices.Concat(z.queue[:k], entries, z.queue[k+remove:])
}
