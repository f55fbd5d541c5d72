package plan

import (
	"iter"
	"slices"
)

// mend makes the least change to the frozen zone that keeps the hard rules.
func (z *frozenZone) mend() {
	isDisturbed, published := z.isDisturbed(), map[dateNumber]int{}
	for _, e := range z.queue {
		published[e.date]++
	}
	z.closeOverflow()
	z.placeCarried()
	z.closeOverflow()
	z.fillGaps()
	z.fillUp(published)
	if isDisturbed = z.delay() || isDisturbed; isDisturbed || z.Replan.HasActuals {
		z.space(isDisturbed)
	}
	// A carried unit beyond the frozen ones is left to the search, which can put others before it.
	for last := len(z.queue) - 1; last >= 0 && z.queue[last].role != frozenUnit; last-- {
		if day := z.dayAt(last); day >= 0 && slices.Index(z.days, day) < z.frozen {
			break
		}
		z.queue = z.queue[:last]
	}
}

// isDisturbed reports whether any frozen unit has to leave its slot, or lose a neighbour.
func (z *frozenZone) isDisturbed() (disturbed bool) {
	end := 0
	z.flow(z.queue, len(z.days), func(day, from, to int) {
		end, disturbed = to, disturbed || slices.ContainsFunc(z.queue[from:to], func(e entry) bool {
			return e.role != frozenUnit && e.role != keptEmpty || e.date != numberOf(z.Days[day].Date)
		})
	})
	return disturbed || end < len(z.queue)
}

// closeOverflow closes the gaps that keep a unit from its day, where the rules allow.
func (z *frozenZone) closeOverflow() {
	now := z.strain(z.queue)
	for k := len(z.queue) - 1; k >= 0; k-- {
		if z.queue[k].unit == Empty && !z.queue[k].isNeeded && z.pushes(k) {
			if closed := z.strainWith(k, 1); closed <= now {
				z.queue, now = slices.Delete(z.queue, k, k+1), closed
			}
		}
	}
}

// placeCarried takes each carried unit that breaks a rule at the front to the earliest place where it does not.
func (z *frozenZone) placeCarried() {
	// resume has the place of the last unit of each kind, before which the next need not be tried.
	resume, now := map[int32]int{}, z.strain(z.queue)
	// Any unit may ease a rule by making room. But once so many have not, only those that the rules blame are tried.
	const patience = 50
	var blamed map[int]bool
	vain := 0
	for _, e := range slices.Clone(z.queue) {
		if e.role != carriedUnit || now == 0 {
			continue
		}
		if vain >= patience && blamed == nil {
			blamed = z.blamed()
		}
		if blamed != nil && !blamed[e.unit] {
			continue
		}
		k, kind := slices.Index(z.queue, e), z.kinds[e.unit]
		without := z.with(k, 1)
		if z.strain(without) >= now {
			if without = z.with(k, 1, entry{unit: Empty, role: vacated}); z.strain(without) >= now {
				vain++
				continue
			}
		}
		z.queue, now, blamed = without, z.strain(without), nil
		at := z.earliest(e, max(k, resume[kind]-1), now)
		if z.Allows(z.days[0], e.unit) {
			resume[kind] = at
		}
		if at <= len(z.queue) {
			z.queue = z.with(at, 0, e)
			now = z.strain(z.queue)
		}
	}
}

// blamed marks the units that strain a rule, or have a day which they may not have.
func (z *frozenZone) blamed() map[int]bool {
	blamed := map[int]bool{}
	for _, k := range z.spots() {
		blamed[z.queue[k].unit] = true
	}
	z.flow(z.queue, len(z.days), func(day, from, to int) {
		for _, e := range z.queue[from:to] {
			if e.role == carriedUnit && !z.Allows(day, e.unit) {
				blamed[e.unit] = true
			}
		}
	})
	return blamed
}

// earliest returns the first place from one on at which an entry adds nothing to a strain, or one beyond them all.
// Far into a long zone it takes longer and longer steps, and then looks back over the last.
func (z *frozenZone) earliest(e entry, from, strain int) int {
	const near = 500
	fits := func(at int) bool { return z.strainWith(at, 0, e) <= strain }
	for at, tried := from, from-1; at <= len(z.queue); at, tried = at+1+max(0, at-from-near)/50, at {
		if !fits(at) {
			continue
		}
		for k := tried + 1; k < at; k++ {
			if fits(k) {
				return k
			}
		}
		return at
	}
	return len(z.queue) + 1
}

// fillGaps refills, closes or keeps each gap: the first of those that keeps the rules best.
func (z *frozenZone) fillGaps() {
	for k := len(z.queue) - 1; k >= 0; k-- {
		gap := z.queue[k]
		if gap.role == cancelled || gap.role == vacated {
			if z.pushes(k) {
				gap.role = vacated
			}
			z.choose(k, 1, z.fillings(z.dayAt(k), gap, [][]entry{nil}))
		}
		z.makeUp(k, gap)
	}
}

// fillUp gives the slots that closed gaps have left at the end of a day to orders that have none. No day gets more units than were published.
func (z *frozenZone) fillUp(published map[dateNumber]int) {
	for _, day := range z.days[:z.frozen] {
		gap := entry{date: numberOf(z.Days[day].Date)}
		for length := -1; length < len(z.queue); {
			length = len(z.queue)
			start, end := 0, 0
			z.flow(z.queue, z.frozen, func(index, from, to int) {
				if index == day {
					start, end = from, to
				}
			})
			if end-start < min(published[gap.date], z.Days[day].Slots) {
				z.choose(end, 0, z.offers(day, gap, z.waiting))
			}
		}
	}
}

// fillings lists what may stand in a gap, from what moves least. To close it is one more choice, unless that is nil.
func (z *frozenZone) fillings(day int, gap entry, closed [][]entry) iter.Seq[[]entry] {
	empty := slices.Values([][]entry{{{unit: Empty, date: gap.date, role: keptEmpty, gap: gap.gap}}})
	choices := []iter.Seq[[]entry]{z.offers(day, gap, z.waiting), slices.Values(closed), z.offers(day, gap, z.planned), empty}
	if gap.role == vacated || z.isBuiltGap(gap) {
		choices[0], choices[1] = choices[1], choices[0]
	}
	if z.EmptySlots > 0 {
		choices[2], choices[3] = choices[3], choices[2]
	}
	if likes := z.likes(gap); likes != nil && gap.role == cancelled && !z.isBuiltGap(gap) {
		choices = slices.Insert(choices, 0, z.offers(day, gap, likes))
	}
	return chain(choices...)
}

// space puts units between frozen ones that break a rule now that they have come together, or only between the first and
// the last launches. What a changed order breaks, or a late part, is for the planner to settle.
func (z *frozenZone) space(anywhere bool) {
	const mostRounds, mostSpots, deepest = 500, 12, 12
	for round := range mostRounds {
		if z.strain(z.queue) == 0 || z.draft.PartStrain() > 0 {
			return
		}
		spots := z.spots()
		if len(spots) == 0 || slices.ContainsFunc(spots, func(k int) bool { return z.queue[k].isChanged }) {
			return
		}
		if !anywhere {
			spots = []int{round}
		}
		// A quota is not eased before a whole unit has been pushed out of its period.
		if !slices.ContainsFunc(spots[:min(len(spots), mostSpots)], func(k int) bool { return z.spaceAt(k, 1) }) && (!anywhere || !z.spaceAt(spots[0], deepest)) {
			return
		}
	}
}

// spots lists the places in the queue at which a rule is strained.
func (z *frozenZone) spots() (spots []int) {
	z.lay(z.queue, len(z.days))
	for _, day := range z.days {
		z.draft.Spots(z.draft.Days[day], func(i int) { spots = append(spots, max(0, i-z.draft.Days[z.days[0]].Start)) })
	}
	return slices.Compact(slices.Sorted(slices.Values(spots)))
}

// spaceAt reports whether up to so many units have eased the rules before an entry. If not, it changes nothing.
func (z *frozenZone) spaceAt(k, most int) bool {
	queue, before := z.queue, z.strain(z.queue)
	var added []entry
	for day := z.dayAt(k); day >= 0 && len(added) < most; {
		gap := entry{unit: Empty, date: queue[k].date, role: keptEmpty}
		choices := z.fillings(day, gap, nil)
		best, eases := z.best(k, 0, before-1, choices)
		if !eases {
			if best, _ = z.best(k, 0, before, choices); best == nil || len(added) == most-1 {
				break
			}
		}
		z.queue, added = z.with(k, 0, best...), append(added, best...)
		if z.reserve(best, true); eases {
			z.book(added)
			return true
		}
	}
	z.queue = queue
	z.reserve(added, false)
	return false
}

// choose puts the best of some choices in the place of so many entries, unless that strains the rules more.
func (z *frozenZone) choose(k, remove int, choices iter.Seq[[]entry]) {
	if best, found := z.best(k, remove, z.strain(z.queue), choices); found {
		z.put(k, remove, best)
	}
}

func (z *frozenZone) put(k, remove int, entries []entry) {
	z.queue = z.with(k, remove, entries...)
	z.reserve(entries, true)
	z.book(entries)
}

// best returns the first of the choices with the least strain, if that is within a limit.
func (z *frozenZone) best(k, remove, limit int, choices iter.Seq[[]entry]) (best []entry, found bool) {
	// What is strained elsewhere never goes, so the search for less than the limit ends early.
	const patience = 32
	// To ask about the earlier shops takes long, so only some fillers get that far.
	const mostAsked = 24
	limit += z.upstreamStrain(z.queue) % blocked
	least, tried, asked := limit+1, 0, 0
	for entries := range choices {
		isFiller := len(entries) > 0 && entries[0].unit != Empty
		if isFiller && asked >= mostAsked {
			continue
		}
		if strain := z.strainWith(k, remove, entries...); strain < least && z.hasParts(entries) {
			if len(z.problems[z.line].Shops) > 1 {
				upstream := z.upstreamStrain(z.with(k, remove, entries...))
				if !isFiller { // no body waits for those
					upstream %= blocked
				}
				strain, asked = strain+upstream, asked+1
			}
			if strain < least {
				best, least = entries, strain
			}
		}
		if tried++; least == 0 || least <= limit && tried >= patience {
			break
		}
	}
	return best, least <= limit
}

func chain[T any](all ...iter.Seq[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, some := range all {
			for item := range some {
				if !yield(item) {
					return
				}
			}
		}
	}
}
