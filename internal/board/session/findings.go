package session

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// few is how many names a note or a label has room for.
const few = 3

const refusedTitle = "These units are in the backlog, since their day is gone or can no longer build them"

// tell replaces what is said of the last change.
func (t *State) tell(findings []bank.Finding, notes ...string) {
	t.Findings, t.Notes = findings, slices.Clone(notes)
	for _, f := range findings {
		if len(f.Items) <= few {
			t.Notes = append(t.Notes, f.Title+": "+words.Listed(f.Items, few)+".")
		} else {
			t.Notes = append(t.Notes, fmt.Sprintf("%s: %s in all, such as %s.", f.Title, words.Number(float64(len(f.Items))), f.Items[0]))
		}
	}
}

func (t *State) tellOfRepairs(repairs []layout.Repair) {
	if len(repairs) == 0 {
		return
	}
	moved := lists.Map(repairs, func(r layout.Repair) string {
		return fmt.Sprintf("%s moved in %s: %s.", words.Counted(len(r.Units), "unit"), r.Shop, words.Listed(tallyUnits(t.Bank, r.Units), few))
	})
	t.Notes = append(t.Notes, "The buffers could not do that as the plan stood, so the sequence of an earlier shop was changed. "+strings.Join(moved, " "))
}

func whereNew(b *bank.Bank) string {
	if b.Units[0].Home == plan.Anywhere {
		return "New, in the backlog"
	}
	return "New, at the end of the day"
}

// explain says what of a plan did not apply to a reading.
func explain(f layout.Fitted, whereNew string) []bank.Finding {
	isLaunched := f.Bank.IsLaunched()
	waiting := func(names []string) []string { return tally(slices.DeleteFunc(slices.Clone(names), isLaunched)) }
	launched := slices.DeleteFunc(slices.Concat(f.Gone, f.Surplus), func(name string) bool { return !isLaunched(name) })
	ordered := map[string]bool{}
	for _, unit := range f.Bank.Units {
		ordered[unit.Order] = true
	}
	gone := func(elsewhere bool) []string {
		return waiting(slices.DeleteFunc(slices.Clone(f.Gone), func(name string) bool { return ordered[name] != elsewhere }))
	}
	repairs := lists.Map(f.Repaired, func(r layout.Repair) bank.Finding {
		return bank.Finding{Title: "Moved in " + r.Shop + ", to suit the buffers", Items: tallyUnits(f.Bank, r.Units)}
	})
	return append(bank.Findings(
		bank.Finding{Title: "These pins are lost", Items: tally(f.Unpinned)},
		bank.Finding{Title: "These pins could not keep their positions", Items: tallyUnits(f.Bank, f.Shifted)},
		bank.Finding{Title: "The scenario lacks these units, so they are left out", Items: gone(false)},
		bank.Finding{Title: "The scenario has these in another demand, so they lose their places", Items: gone(true)},
		bank.Finding{Title: "The plan has these more often than the scenario, so the extra ones are left out", Items: waiting(f.Surplus)},
		bank.Finding{Title: "Launched", Items: tally(launched)},
		bank.Finding{Title: whereNew, Items: tallyUnits(f.Bank, f.New)},
		bank.Finding{Title: refusedTitle, Items: tallyUnits(f.Bank, f.Refused)},
		bank.Finding{Title: "Moved to suit what the scenario freezes", Items: tallyUnits(f.Bank, f.Refrozen)},
		bank.Finding{Title: "The buffers cannot deliver the plan with the units that are now given, frozen or waiting. These units were moved", Items: tallyUnits(f.Bank, f.Reordered)},
	), repairs...)
}

// shiftedPins tells of the pins that a shorter day had no position for, and of those that have theirs again.
func shiftedPins(from, to layout.Layout) []bank.Finding {
	if len(to.Pins) == 0 {
		return nil
	}
	var forward, back []int
	before, after := from.Places(), to.Places()
	for _, unit := range slices.Sorted(maps.Keys(to.Pins)) {
		if shift := after[unit].Position - before[unit].Position; shift < 0 {
			forward = append(forward, unit)
		} else if shift > 0 {
			back = append(back, unit)
		}
	}
	return bank.Findings(
		bank.Finding{Title: "The day is now shorter, so these pinned units moved forward", Items: tallyUnits(to.Bank, forward)},
		bank.Finding{Title: "The day is longer again, so these pinned units moved back", Items: tallyUnits(to.Bank, back)},
	)
}

func tallyUnits(b *bank.Bank, units []int) []string {
	return tally(lists.Map(units, func(unit int) string { return b.Units[unit].Name() }))
}

// tally has each name once, and counts those that repeat.
func tally(names []string) (distinct []string) {
	counts := map[string]int{}
	for _, name := range names {
		if counts[name]++; counts[name] == 1 {
			distinct = append(distinct, name)
		}
	}
	for i, name := range distinct {
		if counts[name] > 1 {
			distinct[i] = fmt.Sprintf("%d × %s", counts[name], name)
		}
	}
	return distinct
}
