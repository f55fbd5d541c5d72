package layout

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/board/bank"
)

// Waiting blanks the units that have been launched since the plan was made, and names them.
// Of an order that the bank has less of, those are the first on each line that has launched any.
func (n Named) Waiting(b *bank.Bank) (_ Named, launched []string) {
	type onLine struct{ line, name string }
	launches, surplus := map[onLine]int{}, map[string]int{}
	for day, all := range b.Launched {
		for _, launch := range all {
			if launch.Order != "" {
				launches[onLine{b.Days[day].Scenario, launch.Order}]++
			}
		}
	}
	if len(launches) == 0 {
		return n, nil
	}
	for _, unit := range b.Units {
		surplus[unit.Name()]--
	}
	for _, name := range slices.Concat(n.Backlog, n.Held) {
		surplus[name]++
	}
	n.Days = slices.Clone(n.Days)
	var first []Place
	for i, day := range n.Days {
		n.Days[i].Names = slices.Clone(day.Names)
		for k, name := range day.Names {
			if surplus[name]++; launches[onLine{day.Scenario, name}] > 0 {
				first = append(first, Place{i, k})
			}
		}
	}
	slices.SortStableFunc(first, func(p, q Place) int {
		return cmp.Or(cmp.Compare(n.Days[p.Day].Demand, n.Days[q.Day].Demand), p.Position-q.Position)
	})
	for _, at := range first {
		day := n.Days[at.Day]
		if key := (onLine{day.Scenario, day.Names[at.Position]}); surplus[key.name] > 0 && launches[key] > 0 {
			surplus[key.name]--
			launches[key]--
			day.Names[at.Position], launched = "", append(launched, key.name)
		}
	}
	return n, launched
}
