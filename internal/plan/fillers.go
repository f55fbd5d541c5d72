package plan

import (
	"iter"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// fillers are the units that may go into a gap in the frozen zone, the most urgent first.
type fillers struct {
	// waiting have no published day or are late on theirs, and planned have one that is not frozen.
	waiting, planned []int
	// kinds and taken are by unit.
	kinds []int32
	taken []bool
	// whole is a draft of all that was published, which shows whether a further unit would take the parts of another.
	whole func() *draft.Draft
}

func (h *Horizon) newFillers(w *draft.Draft) *fillers {
	f := &fillers{kinds: w.Kinds(), taken: make([]bool, len(h.Orders))}
	dayOf := slices.Repeat([]int{-1}, len(h.Orders))
	for _, row := range h.Replan.Rows {
		if row.Fate == Waiting && row.Unit != Empty {
			dayOf[row.Unit], f.taken[row.Unit] = h.DayOf(row.Line, row.Date), row.Due || !row.Date.After(h.Replan.Frozen[row.Line])
		}
	}
	for _, u := range slices.Concat(h.lots()...) {
		f.taken[u] = true
	}
	byUrgency := make([]int, len(h.Orders))
	for u, place := range h.goal.Urgency {
		byUrgency[place] = u
	}
	for _, u := range byUrgency {
		if dayOf[u] < 0 || h.DaysLate(dayOf[u], u) > 0 {
			f.waiting = append(f.waiting, u)
		} else {
			f.planned = append(f.planned, u)
		}
	}
	f.whole = sync.OnceValue(func() *draft.Draft {
		whole, _ := h.newDraft(nil) // as the first was made
		for day, units := range h.published {
			whole.Set(whole.Days[day], lists.Map(units[:min(len(units), h.Days[day].Slots)], h.inDraft))
		}
		return whole
	})
	return f
}

// offers yields, for a gap, the first unit of each kind that a day may have.
func (z *frozenZone) offers(day int, gap entry, units []int) iter.Seq[[]entry] {
	const mostKinds = 300
	return func(yield func([]entry) bool) {
		seen := map[int32]bool{}
		for _, u := range units {
			if day < 0 || len(seen) == mostKinds {
				return
			}
			if !z.taken[u] && !seen[z.kinds[u]] && z.Allows(day, u) {
				if seen[z.kinds[u]] = true; !yield([]entry{{unit: u, date: gap.date, role: fillerUnit, gap: gap.gap}}) {
					return
				}
			}
		}
	}
}

// hasParts reports whether a filler leaves the published units all their parts.
func (z *frozenZone) hasParts(entries []entry) bool {
	if len(z.stocks) == 0 || len(entries) == 0 || entries[0].unit == Empty {
		return true
	}
	whole := z.whole()
	before := whole.PartStrain()
	z.bringForward(entries[0])
	defer whole.Undo()
	return whole.PartStrain() <= before
}

// bringForward tries a filler at the end of its date in the draft of all that was published.
func (z *frozenZone) bringForward(filler entry) {
	whole, u := z.whole(), z.inDraft(filler.unit)
	for _, day := range whole.Days {
		if at := slices.Index(day.Units(), u); at >= 0 {
			whole.Splice(day, at, 1, []int32{whole.Empty})
		}
	}
	rank := slices.IndexFunc(z.days, func(day int) bool { return numberOf(z.Days[day].Date) >= filler.date })
	day := whole.Days[z.days[max(0, rank)]]
	if at := slices.Index(day.Units(), whole.Empty); at >= 0 {
		whole.Splice(day, at, 1, []int32{u})
	} else {
		whole.Splice(day, min(day.Len, day.Slots-1), max(0, day.Len+1-day.Slots), []int32{u})
	}
}

// reserve keeps some fillers from being offered again, or lets them be.
func (z *frozenZone) reserve(entries []entry, taken bool) {
	for _, e := range entries {
		if e.unit != Empty {
			z.taken[e.unit] = taken
		}
	}
}

// book gives some fillers their parts.
func (z *frozenZone) book(entries []entry) {
	for _, e := range entries {
		if e.unit != Empty && len(z.stocks) > 0 {
			z.bringForward(e)
			z.whole().Commit()
		}
	}
}

// noteNeeds finds the rule that each filler is there for, if there is one.
func (z *frozenZone) noteNeeds() {
	strains := func(queue []entry) []int {
		z.lay(queue, len(z.days))
		return lists.Map(z.draft.Rules, func(rule *draft.Rule) int { return rule.Strain })
	}
	now := strains(z.queue)
	for k, e := range z.queue {
		if e.role != fillerUnit {
			continue
		}
		for i, strain := range strains(z.with(k, 1)) {
			if rule := z.draft.Rules[i]; strain > now[i] && rule.Part == "" {
				z.neededBy[e.unit] = rule.Name
				break
			}
		}
	}
}
