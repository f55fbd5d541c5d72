package plan

import (
	"math"
	"slices"
	"time"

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
	// gaps has the rows that some entries stand for.
	gaps []*Row
	// trial and units are reused, since a long zone is tried in very many ways.
	trial []entry
	units []int32
}

// entry is a unit or an empty slot in the frozen zone.
type entry struct {
	unit int
	// date is the first that may have it. It is zero for one that just follows the entry before.
	date dateNumber
	role role
	// isChanged says that a frozen unit is no longer what it was published as.
	isChanged bool
	// isNeeded says that an empty slot stands for a unit that the buffers lack.
	isNeeded bool
	// gap is, for a gap and what stands in it on a line with shops, 1 more than its index into the zone's, or 0.
	gap int16
}

// dateNumber counts days from the zero time. It keeps an entry small, since each trial copies the whole queue.
type dateNumber int32

func numberOf(date time.Time) dateNumber {
	return dateNumber((date.Unix() - time.Time{}.Unix()) / (24 * 60 * 60))
}

type role int8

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
	if !slices.ContainsFunc(h.Replan.Frozen, func(last time.Time) bool { return !last.Before(h.From) }) && !slices.ContainsFunc(h.Replan.Rows, h.Replan.isFrozen) {
		return nil
	}
	h.fixed[0], h.neededBy = nil, map[int]string{}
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
		z.noteNeeds()
		h.upstream[z.line] = z.keepPlaces(z.queue)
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
	h.bindToLines()
	return nil
}

// bindToLines keeps the frozen units for which their line has no slot from going to another.
func (h *Horizon) bindToLines() {
	isFixed := h.fixedUnits()
	for _, row := range h.Replan.Rows {
		if h.Replan.isFrozen(row) && row.Fate == Waiting && row.Unit != Empty && !isFixed[row.Unit] {
			h.bind(row.Line, row.Unit)
		}
	}
	if len(h.boundTo) > 0 {
		h.goal = h.newGoal()
	}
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
	// A frozen day may have lost all its slots, and so lie before the horizon.
	isOver := last.Before(h.From) && !slices.ContainsFunc(h.Replan.Rows, func(row Row) bool { return row.Line == line && h.Replan.isFrozen(row) })
	if !isOver {
		z.queue = slices.Repeat([]entry{{unit: Empty, role: keptEmpty, isNeeded: true}}, h.upstream[line].waits)
	}
	for i, row := range h.Replan.Rows {
		e := entry{unit: Empty, date: numberOf(row.Date)}
		switch {
		case row.Line != line || row.Date.After(last) || isOver || row.Due && row.Fate != Waiting:
			continue
		case h.upstream[line].travels[&h.Replan.Rows[i]]:
			e.role, e.isNeeded = keptEmpty, true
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
		if e.unit == Empty && row.Shops != nil && len(z.gaps) < math.MaxInt16 {
			z.gaps = append(z.gaps, &h.Replan.Rows[i])
			e.gap = int16(len(z.gaps))
		}
		z.queue = append(z.queue, e)
	}
	return z
}

// flow calls visit for each of so many days with the range of a queue that it takes. What is left has no slot.
func (z *frozenZone) flow(queue []entry, days int, visit func(day, from, to int)) {
	from := 0
	for rank, day := range z.days {
		date, to, end := numberOf(z.Days[day].Date), from, min(len(queue), from+z.Days[day].Slots)
		for rank < days && to < end && queue[to].date <= date {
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
		z.units = slices.Grow(z.units[:0], to-from)
		units := z.units[:to-from]
		for k, e := range queue[from:to] {
			if units[k] = z.inDraft(e.unit); e.role != frozenUnit && !z.Allows(day, e.unit) {
				refused++
			}
		}
		z.draft.Change(z.draft.Days[day], units)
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
			date := numberOf(z.Days[day].Date)
			pushes = to < len(z.queue) && z.queue[to].date <= date || z.queue[k].date < date && date > numberOf(z.Replan.Frozen[z.line])
		}
	})
	return pushes || k >= end
}

// with returns the queue with some entries in the place of so many.
func (z *frozenZone) with(k, remove int, entries ...entry) []entry {
	return slices.Concat(z.queue[:k], entries, z.queue[k+remove:])
}

// strainWith is the strain of what [frozenZone.with] would return.
func (z *frozenZone) strainWith(k, remove int, entries ...entry) int {
	z.trial = append(append(append(z.trial[:0], z.queue[:k]...), entries...), z.queue[k+remove:]...)
	return z.strain(z.trial)
}
