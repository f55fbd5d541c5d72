package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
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
		return fmt.Sprintf("The best balance found has %s. No balance has fewer than %s. A longer --time-limit may find a better one.", stations, words.Number(b.Bound))
	case b.Optimal:
		return fmt.Sprintf("The line needs a cycle time of %s s. It is proven that no balance has a shorter one.", b.TaktText())
	default:
		return fmt.Sprintf("The best balance found has a cycle time of %s s. No balance has less than %s s. A longer --time-limit may find a better one.",
			b.TaktText(), allDigits(math.Floor(decimal.Round(b.Bound*steps))/steps))
	}
}

func (b *Balance) remark(format string, args ...any) {
	b.Remarks = append(b.Remarks, fmt.Sprintf(format, args...))
}

// lastFixed returns a fixed task that is furthest down the line. Its station is -1 if there is none.
func (b *Balance) lastFixed() Task {
	last := Task{Station: -1}
	for _, task := range b.Tasks {
		if task.Fixed && task.Station > last.Station {
			last = task
		}
	}
	return last
}

// remarkOnFixed names a fixed task that stands further down the line than the work alone would reach.
func (b *Balance) remarkOnFixed() {
	work, filled := 0.0, 0
	for _, task := range b.Tasks {
		work += task.Mean
	}
	for room := 0.0; filled < len(b.Stations) && (filled == 0 || decimal.Round(room) < decimal.Round(work)); filled++ {
		room += float64(max(1, b.Stations[filled].Crew)) * b.CycleTime
	}
	if last := b.lastFixed(); b.Aim == FewestStations && last.Station >= filled {
		b.remark("Task %q is fixed at station %q, which is number %d on the line, so no balance can have fewer than %[3]d stations. The work alone would fill %d. If the task can move, clear its cell in the column fixed.",
			last.Name, b.Stations[last.Station].Name, last.Station+1, filled)
	}
}

func (b *Balance) remarkOnEmpty() {
	var empty []string
	canClose, fixed := b.Aim == ShortestCycle, b.lastFixed().Station
	for l, s := range b.Stations {
		if len(s.Tasks) == 0 {
			empty, canClose = append(empty, strconv.Quote(s.Name)), canClose && l > fixed
		}
		canClose = canClose && s.Crew <= 1
	}
	if len(empty) == 0 {
		return
	}
	text := fmt.Sprintf("Station %s stays empty.", empty[0])
	if len(empty) > 1 {
		text = fmt.Sprintf("The stations %s stay empty.", words.Listed(empty, 6))
	}
	if canClose {
		text += fmt.Sprintf(" The line can reach this cycle time with %s.", words.Counted(len(b.Stations)-len(empty), "station"))
	}
	b.remark("%s", text)
}

// remarkOnLong names the tasks that overload their station by themselves.
func (b *Balance) remarkOnLong(line balance.Line, p *framework.Problem, demanded []int) {
	const most = 3
	long := 0
	for i, task := range line.Tasks {
		s, peak := b.Stations[b.Tasks[i].Station], 0.0
		for _, product := range demanded {
			peak = max(peak, timeOn(p, task, product))
		}
		if decimal.Round(peak) <= decimal.Round(s.Window) || s.Overload == 0 {
			continue
		}
		if long++; long <= most {
			b.remark("Task %q takes up to %s s on a unit, but the window of station %q is %s s. No sequence can avoid that overload. Split the task, or lengthen the window.",
				task.Name, words.Number(peak), s.Name, words.Number(s.Window))
		}
	}
	if long > most {
		b.remark("In all, %d tasks are longer than their station's window.", long)
	}
}

func (b *Balance) addSettings(line balance.Line, balanced []framework.Station) {
	add := func(format string, args ...any) { b.Settings = append(b.Settings, fmt.Sprintf(format, args...)) }
	today := line.At(b.Takt())
	kept := today.Stations[:min(len(today.Stations), len(b.Stations))]
	if b.Aim == ShortestCycle {
		if line.Pace != nil {
			add("To use this balance, set %s to %s.", line.Pace.Name, b.TaktText())
		} else {
			add("To use this balance, set cycle_time = %s in the scenario's line block.", b.TaktText())
		}
		if window := today.Line.Window; window > 0 && window < b.Takt() {
			add("The line's window of %s s is shorter than that. Set window = %s in the line block.", allDigits(window), b.TaktText())
		}
		for _, s := range kept {
			if least := float64(max(1, s.Crew)) * b.Takt(); s.Window > 0 && s.Window < least {
				add("Station %q needs a longer window for that cycle time. Set window = %s in its block.", s.Name, allDigits(least))
			}
		}
	}
	for _, s := range balanced[len(kept):] {
		if today.ShopOf(s.Shop) != today.ShopOf("") {
			add("Station %q is new. Put it into its shop with the block station %[1]q { shop = %q }.", s.Name, s.Shop)
		}
	}
	switch dropped := lists.Map(today.Stations[len(kept):], func(s framework.Station) string { return strconv.Quote(s.Name) }); {
	case len(dropped) == 1:
		add("Station %s is no longer needed. Remove its block if it has one, and any other mention of it in the scenario.", dropped[0])
	case len(dropped) > 1:
		add("The stations %s are no longer needed. Remove their blocks if they have any, and any other mention of them in the scenario.", words.Joined(dropped))
	}
}

// Trouble says which hard rules the sequence breaks, or is empty.
func (b *Balance) Trouble() string {
	switch {
	case b.Buildable:
		return ""
	case b.Reason == framework.ReasonProvenImpossible:
		return fmt.Sprintf("With this balance, no sequence keeps the hard rules: %s. Run the scenario with the new tasks table to see where they break.", b.Message)
	}
	return fmt.Sprintf("No sequence that keeps the hard rules was found for this balance: %s. Such a sequence may still exist, and it may have more overload. Give a longer --time-limit, or run the scenario with the new tasks table.", b.Message)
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

// Heaviest names the unit with the most work at the station. It is empty if all have the same.
func (s BalancedStation) Heaviest() string {
	switch {
	case s.HeaviestTime <= s.Mean:
		return ""
	case s.HeaviestOrder != "" && s.HeaviestOrder != s.HeaviestProduct:
		return fmt.Sprintf("%s (order %s)", s.HeaviestProduct, s.HeaviestOrder)
	}
	return s.HeaviestProduct
}
