package difference

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// label is a scenario and a demand.
type label [2]string

// Pair returns, for each sequence of one plan, the index of the same demand's in another, or -1.
// A plan that was made again often has another scenario's name, and a list of what was built has none.
func Pair(these, those []Sequence) []int {
	partners, taken := slices.Repeat([]int{-1}, len(these)), make([]bool, len(those))
	thisOrder, thatOrder := dateOrder(these, those), dateOrder(those, these)
	for _, key := range []func(Sequence, dates.Order) label{
		func(s Sequence, _ dates.Order) label { return label{s.Scenario, s.Demand} },
		func(s Sequence, order dates.Order) label { return label{s.Scenario, respelled(s.Demand, order)} },
		func(s Sequence, order dates.Order) label { return label{respelled(s.Demand, order)} },
		func(Sequence, dates.Order) label { return label{} },
	} {
		here, there := soleBy(these, thisOrder, key), soleBy(those, thatOrder, key)
		for name, i := range here {
			if j, found := there[name]; found && i >= 0 && j >= 0 && partners[i] < 0 && !taken[j] {
				partners[i], taken[j] = j, true
			}
		}
	}
	return partners
}

// dateOrder says how to read a plan's dates. Where they do not tell, the other plan's may.
func dateOrder(plan, other []Sequence) dates.Order {
	expected := map[time.Time]bool{}
	for _, s := range other {
		if date, err := dates.Parse(s.Demand, dates.Unknown); err == nil {
			expected[dates.Day(date.Time)] = true
		}
	}
	demands := slices.DeleteFunc(lists.Map(plan, func(s Sequence) string { return s.Demand }), func(demand string) bool { return !dates.Is(demand) })
	return dates.OrderOf(demands, func(day time.Time) bool { return expected[day] })
}

// respelled writes every date alike, as a spreadsheet saves them in its own way.
func respelled(demand string, order dates.Order) string {
	if date, err := dates.Parse(demand, order); err == nil {
		return date.Format(time.DateTime)
	}
	return demand
}

// soleBy gives each key the index of the one sequence that has it, or -1 if several do.
func soleBy(plan []Sequence, order dates.Order, key func(Sequence, dates.Order) label) map[label]int {
	sole := map[label]int{}
	for i, s := range plan {
		name := key(s, order)
		if _, repeated := sole[name]; repeated {
			i = -1
		}
		sole[name] = i
	}
	return sole
}
