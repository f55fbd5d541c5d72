package layout

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Named is a layout by names, which outlast a reading of the tables. Its JSON is stored, and promised.
type Named struct {
	Days []NamedDay `json:"days"`
	// Backlog holds the units of no one day that are in none, but for those that the planner holds back.
	Backlog []string `json:"backlog,omitempty"`
	Held    []string `json:"held,omitempty"`
}

// NamedDay is one day of a [Named].
type NamedDay struct {
	Scenario string   `json:"scenario"`
	Demand   string   `json:"demand"`
	Names    []string `json:"names"`
	// Pins are positions, from 1.
	Pins []int `json:"pins,omitempty"`
	// Wanted has, for a pin that has come forward, the position that it goes back to.
	Wanted map[int]int `json:"wanted,omitempty"`
	// Held holds the day's own units that it leaves out.
	Held []string `json:"held,omitempty"`
	// Shops is empty if the line has none, or the plan does not say how it passes them.
	Shops []bank.NamedShop `json:"shops,omitempty"`
	// ByProduct says that the names are products, although the units may have orders.
	ByProduct bool `json:"-"`
}

// Named returns the layout by names.
func (l Layout) Named() Named {
	var n Named
	units := l.Bank.Units
	for day, d := range l.Bank.Days {
		named := NamedDay{Scenario: d.Scenario, Demand: d.Demand, Names: make([]string, len(l.Days[day])), Shops: l.namedShops(day)}
		for k, unit := range l.Days[day] {
			if named.Names[k] = units[unit].Name(); l.Pinned(unit) {
				named.Pins = append(named.Pins, k+1)
			}
			if wanted := l.Pins[unit]; wanted > k {
				if named.Wanted == nil {
					named.Wanted = map[int]int{}
				}
				named.Wanted[k+1] = wanted + 1
			}
		}
		n.Days = append(n.Days, named)
	}
	backlog, _ := l.Backlog()
	for _, unit := range backlog {
		list := &n.Backlog
		if home := units[unit].Home; home != plan.Anywhere {
			list = &n.Days[home].Held
		} else if l.Held[unit] {
			list = &n.Held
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

// Equal reports whether two layouts are stored alike.
func (n Named) Equal(other Named) bool {
	return slices.EqualFunc(n.Days, other.Days, NamedDay.Equal) && slices.Equal(n.Backlog, other.Backlog) && slices.Equal(n.Held, other.Held)
}

// Equal reports whether two days are stored alike.
func (d NamedDay) Equal(other NamedDay) bool {
	return d.Scenario == other.Scenario && d.Demand == other.Demand && slices.Equal(d.Names, other.Names) &&
		slices.Equal(d.Pins, other.Pins) && maps.Equal(d.Wanted, other.Wanted) && slices.Equal(d.Held, other.Held) &&
		slices.EqualFunc(d.Shops, other.Shops, bank.NamedShop.Equal)
}

// SameSequences reports whether the line would be told the same by two layouts of one bank, whatever their pins.
func (l Layout) SameSequences(other Layout) bool {
	alike := func(a, b int) bool { return a == b || l.Bank.Units[a].Name() == l.Bank.Units[b].Name() }
	same := func(a, b []int) bool { return slices.EqualFunc(a, b, alike) }
	return slices.EqualFunc(l.Days, other.Days, same) && slices.EqualFunc(l.Routes, other.Routes, func(a, b plan.Route) bool {
		return slices.EqualFunc(a.Orders, b.Orders, same) && slices.EqualFunc(a.Lanes, b.Lanes, slices.Equal)
	})
}

// Labels has a reading's days without their names.
func Labels(b *bank.Bank) []difference.Sequence {
	return lists.Map(b.Days, func(d plan.Day) difference.Sequence {
		return difference.Sequence{Scenario: d.Scenario, Demand: d.Demand}
	})
}
