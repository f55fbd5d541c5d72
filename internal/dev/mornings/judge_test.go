package mornings_test

import (
	"fmt"
	"slices"
	"time"
)

func ofLine(units []unit, line string) []unit {
	return slices.DeleteFunc(slices.Clone(units), func(u unit) bool { return u.line != line })
}

// misplaced finds units that are lost or built twice, and slots that are booked twice or do not exist.
func (w *world) misplaced(plan []unit, backlog map[string]int) (faults []string) {
	for _, o := range w.orders {
		if planned := count(plan, o); planned+backlog[o.number] != w.left(o) {
			faults = append(faults, fmt.Sprintf("%s has %d left, %d planned and %d in the backlog", o.number, w.left(o), planned, backlog[o.number]))
		}
	}
	for _, line := range lines {
		var last time.Time
		if launched := ofLine(w.launched, line); len(launched) > 0 {
			last = launched[len(launched)-1].at
		}
		for _, u := range ofLine(plan, line) {
			if !u.at.After(last) || !slices.Contains(w.slots(line, dayOf(u.at)), u.at) || line == "south" && u.order != nil && u.order.electric {
				faults = append(faults, fmt.Sprintf("%s cannot have the slot at %v", line, u.at))
			}
			last = u.at
		}
	}
	return faults
}

// unfrozen finds a frozen unit that has left its line or its order among the others. The plan begins at a moment for each line.
func (w *world) unfrozen(plan []unit, frozenUntil time.Time) (faults []string) {
	for _, line := range lines {
		rest := ofLine(plan, line)
		launched := ofLine(w.launched, line)
		for _, u := range ofLine(w.plan, line) {
			// Of an order that is under way, nothing says which of its units has gone.
			if u.order == nil || w.left(u.order) < count(w.plan, u.order) || dayOf(u.at).After(frozenUntil) || len(launched) > 0 && !u.at.After(launched[len(launched)-1].at) || u.at.Before(w.now) {
				continue
			}
			k := slices.IndexFunc(rest, func(v unit) bool { return v.order == u.order })
			if k < 0 {
				return append(faults, fmt.Sprintf("the frozen %s has lost its turn on %s", u.order.number, line))
			}
			rest = rest[k+1:]
		}
	}
	return faults
}

// broken names the hard rules that a plan breaks. What the launches break by themselves does not count.
func (w *world) broken(plan []unit) (rules []string) {
	for _, line := range lines {
		launched := ofLine(w.launched, line)
		// The published empty slots behind the last launch have passed too, where the plan begins after them.
		own := ofLine(plan, line)
		all := slices.Concat(w.withEmptySlots(launched, own), own)
		for k := len(all) - len(own); k < len(all); k++ {
			o := all[k].order
			if o == nil {
				continue
			}
			has := func(from int, test func(unit) bool) int {
				return len(slices.DeleteFunc(slices.Clone(all[max(0, from):k+1]), func(u unit) bool { return u.order == nil || !test(u) }))
			}
			if o.sunroof && has(k-2, func(u unit) bool { return u.order.sunroof }) > 1 {
				rules = append(rules, "sunroof")
			}
			if o.electric && has(k-3, func(u unit) bool { return u.order.electric }) > 2 {
				rules = append(rules, "lift")
			}
			if o.towbar && has(0, func(u unit) bool { return u.order.towbar && shiftOf(u.at).Equal(shiftOf(all[k].at)) }) > 5 {
				rules = append(rules, "towbars")
			}
			run := 0
			for j := k; j >= 0 && dayOf(all[j].at).Equal(dayOf(all[k].at)) && (all[j].order == nil || all[j].order.colour == o.colour); j-- {
				if all[j].order != nil {
					run++
				}
			}
			if run > 6 {
				rules = append(rules, "paint")
			}
		}
	}
	needed := 0
	for _, u := range ofLine(plan, "north") {
		there := w.batteries
		for _, d := range w.deliveries {
			if !d.at.After(u.at) {
				there += d.pieces
			}
		}
		if u.order != nil && u.order.electric {
			if needed++; needed > there {
				rules = append(rules, "shortage")
			}
		}
	}
	slices.Sort(rules)
	return slices.Compact(rules)
}

// withEmptySlots puts among some launches the planned empty slots that lie before a plan.
func (w *world) withEmptySlots(launched, plan []unit) []unit {
	for _, u := range w.emptied {
		if len(plan) > 0 && u.line == plan[0].line && u.at.Before(plan[0].at) {
			launched = append(launched, u)
		}
	}
	slices.SortStableFunc(launched, func(a, b unit) int { return a.at.Compare(b.at) })
	return launched
}

func shiftOf(t time.Time) time.Time { return t.Add(-6 * time.Hour).Truncate(4 * time.Hour) }
