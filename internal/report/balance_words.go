package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// allDigits is for a number that is to be typed in again.
func allDigits(x float64) string { return strconv.FormatFloat(decimal.Round(x), 'f', -1, 64) }

// TaktText writes [Balance.Takt].
func (b *Balance) TaktText() string { return allDigits(b.Takt()) }

// Question says what was asked.
func (b *Balance) Question() string {
	if b.Aim == ShortestCycle {
		return "the shortest cycle time for " + words.Counted(len(b.Stations), "station")
	}
	return fmt.Sprintf("the fewest stations for a cycle time of %s s", b.TaktText())
}

// Answer gives the first aim's result, and says whether it is proven.
func (b *Balance) Answer() string {
	stations := words.Counted(len(b.Stations), "station")
	switch steps := taktSteps(b.Bound); {
	case b.Aim == FewestStations && b.Optimal:
		return fmt.Sprintf("The line needs %s. It is proven that no balance has fewer.", stations)
	case b.Aim == FewestStations:
		return fmt.Sprintf("The best balance found has %s. No balance has fewer than %s, and a longer --time-limit may come closer.", stations, words.Number(b.Bound))
	case b.Optimal:
		return fmt.Sprintf("The line needs a cycle time of %s s. It is proven that no balance has a shorter one.", b.TaktText())
	default:
		return fmt.Sprintf("The best balance found has a cycle time of %s s. No balance has less than %s s, and a longer --time-limit may come closer.",
			b.TaktText(), allDigits(math.Floor(decimal.Round(b.Bound*steps))/steps))
	}
}

// Setting says what to change in the scenario beside the tasks table, or is empty.
func (b *Balance) Setting() string {
	if b.Aim == FewestStations {
		return ""
	}
	return fmt.Sprintf("To use this balance, set cycle_time = %s in the scenario's line block.", b.TaktText())
}

// Trouble says which hard rules the sequence breaks, or is empty.
func (b *Balance) Trouble() string {
	if len(b.BrokenRules) == 0 {
		return ""
	}
	return fmt.Sprintf("The sequence by which this balance was judged breaks the hard %s %s. A sequence that can be built may overload more. Run the scenario with the new tasks table to see where the rules break.",
		words.Plural(len(b.BrokenRules), "rule"), words.Joined(lists.Map(b.BrokenRules, strconv.Quote)))
}

// Moves says how many tasks change their station. It is empty if none has one today.
func (b *Balance) Moves() string {
	switch {
	case b.Placed == 0:
		return ""
	case len(b.Moved) == 0:
		return "No task moves to another station."
	case len(b.Moved) == 1:
		return "1 task moves to another station."
	}
	return words.Counted(len(b.Moved), "task") + " move to another station."
}

// Heaviest names the unit with the most work at the station. It is empty if there is no work.
func (s BalancedStation) Heaviest() string {
	switch {
	case s.HeaviestTime == 0:
		return ""
	case s.HeaviestOrder != "" && s.HeaviestOrder != s.HeaviestProduct:
		return fmt.Sprintf("%s (order %s)", s.HeaviestProduct, s.HeaviestOrder)
	}
	return s.HeaviestProduct
}
