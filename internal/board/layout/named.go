package layout

import (
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Named is a layout by names, which outlast a reading of the tables. Its JSON is stored, and promised.
type Named struct {
	Days []NamedDay `json:"days"`
	// Backlog holds the units of no one day that are in none.
	Backlog []string `json:"backlog,omitempty"`
}

// NamedDay is one day of a [Named].
type NamedDay struct {
	Scenario string   `json:"scenario"`
	Demand   string   `json:"demand"`
	Names    []string `json:"names"`
	// Pins are positions, from 1.
	Pins []int `json:"pins,omitempty"`
	// Held holds the day's own units that it leaves out.
	Held []string `json:"held,omitempty"`
	// ByProduct says that the names are products, although the units may have orders.
	ByProduct bool `json:"-"`
}

// Named returns the layout by names.
func (l Layout) Named() Named {
	var n Named
	units := l.Bank.Units
	for day, d := range l.Bank.Days {
		named := NamedDay{Scenario: d.Scenario, Demand: d.Demand, Names: make([]string, len(l.Days[day]))}
		for k, unit := range l.Days[day] {
			if named.Names[k] = units[unit].Name(); l.Pinned[unit] {
				named.Pins = append(named.Pins, k+1)
			}
		}
		n.Days = append(n.Days, named)
	}
	backlog, _ := l.Backlog()
	for _, unit := range backlog {
		list := &n.Backlog
		if home := units[unit].Home; home != plan.Anywhere {
			list = &n.Days[home].Held
		}
		*list = append(*list, units[unit].Name())
	}
	return n
}

// Sequences returns the days as plans are compared.
func (n Named) Sequences() []difference.Sequence {
	return lists.Map(n.Days, func(d NamedDay) difference.Sequence {
		return difference.Sequence{Scenario: d.Scenario, Demand: d.Demand, Names: d.Names}
	})
}
