package difference

import (
	"fmt"
	"strings"
)

// Doubts says where the difference between two plans may only be one of spelling, or of the wrong files.
func (d *Difference) Doubts(before, after []Sequence) (doubts []string) {
	loneOld, loneNew := unpaired(before, after), unpaired(after, before)
	for _, u := range d.Moved {
		if loneOld[label{u.From.Scenario, u.From.Demand}] && loneNew[label{u.To.Scenario, u.To.Demand}] {
			doubts = append(doubts, fmt.Sprintf("%q of the old plan and %q of the new one are taken for different sequences, so the units that they share have moved. "+
				`If they are the same, give both files the same "scenario" and "demand", with dates as in 2026-03-02.`, u.From.Label(), u.To.Label()))
			break
		}
	}
	for _, u := range d.Missing {
		if len(doubts) == 0 && loneOld[label{u.From.Scenario, u.From.Demand}] {
			doubts = append(doubts, fmt.Sprintf("The new plan has no rows for %q, so its units are missing. To compare only some demands, name them with --demand.", u.From.Label()))
		}
	}
	plain := func(name string) string { return strings.TrimLeft(strings.ToLower(name), "0") }
	added := map[string]string{}
	for _, u := range d.Added {
		added[plain(u.Name)] = u.Name
	}
	for _, u := range d.Missing {
		if like, found := added[plain(u.Name)]; found {
			return append(doubts, fmt.Sprintf("%q is missing and %q is added. If they are the same, spell them alike: a spreadsheet drops leading zeros, unless the column is text.", u.Name, like))
		}
	}
	if len(d.Missing) == d.Planned && d.Planned > 0 && len(d.Added) > 0 {
		doubts = append(doubts, fmt.Sprintf("The plans have no name in common: the old one begins with %q, and the new one with %q.", d.Missing[0].Name, d.Added[0].Name))
	}
	return doubts
}

func unpaired(these, those []Sequence) map[label]bool {
	lone := map[label]bool{}
	for i, partner := range Pair(these, those) {
		lone[label{these[i].Scenario, these[i].Demand}] = partner < 0
	}
	return lone
}
