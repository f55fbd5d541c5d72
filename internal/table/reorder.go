package table

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// slot is a row of a plan.
type slot struct {
	scenario, demand, product, order, launch, shift string
	values, ofShops                                 []string
	// position is NaN if the row has none.
	position float64
	row      int
}

// readSlot reads the columns that say where in which sequence a row belongs.
func readSlot(next *grid.Row, columns *planColumns) slot {
	text := next.TextAt
	s := slot{scenario: text(columns.scenario), demand: text(columns.demand), launch: text(columns.launch), shift: text(columns.shift), position: math.NaN(), row: next.Number}
	if value, ok := parsePosition(text(columns.position)); ok {
		s.position = value
	}
	return s
}

// parsePosition takes 1,200 and 1.200 for thousands, since positions are whole but for
// the odd 2.5 that puts a row between two others.
func parsePosition(text string) (float64, bool) {
	if whole, ok := headed.ParseDigits(text); ok {
		return whole, true
	}
	point, isPoint := headed.ParseNumber(text, '.')
	comma, isComma := headed.ParseNumber(text, ',')
	return max(point, comma), isPoint || isComma
}

// sequenceOf returns the order of a plan's rows. Where the rows and their positions
// disagree, someone has either moved rows or typed new positions, and the file must show which.
func sequenceOf(r *headed.Reader, slots []slot, positionColumn int) []int {
	order, falls := lists.Indexes(len(slots)), fallsOf(slots)
	if len(falls) == 0 {
		return order
	}
	switch e := editOf(slots, falls); {
	case e.isTyped():
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(slots[a].position, slots[b].position) })
	case !e.isMoved(heading.IsPlan(r.Header)):
		r.Fail(r.At(slots[falls[0][1]].row, positionColumn),
			"The positions do not follow the order of the rows. If the positions are what you meant, sort the rows by them. If the order of the rows is what you meant, clear the positions.")
	}
	return order
}

// fallsOf returns the pairs of rows between which the position falls.
func fallsOf(slots []slot) (falls [][2]int) {
	last := -1
	for i, s := range slots {
		if last >= 0 && s.position < slots[last].position {
			falls = append(falls, [2]int{last, i})
		}
		if !math.IsNaN(s.position) {
			last = i
		}
	}
	return falls
}

// edit is what a plan shows of how its positions came to fall.
type edit struct {
	// distinct says that each row has a position of its own, and counted that those are 1 to the number of rows.
	distinct, counted bool
	// squeezed says that there are fractions, and wholesRise that only they are out of order.
	squeezed, wholesRise bool
	// overtyped says that most rows have their own number, and that none has made way for another, as it must if a row is moved.
	overtyped bool
	// launchFalls shows that a row was moved.
	launchFalls bool
	// A position that falls while the launch rises was typed, or its row came from another line or day.
	risesInDay, risesOvernight bool
}

func editOf(slots []slot, falls [][2]int) (e edit) {
	launches, positions := launchesOf(slots), map[float64]bool{}
	wholes := slices.DeleteFunc(slices.Clone(slots), func(s slot) bool { return s.position > math.Floor(s.position) })
	e.squeezed, e.wholesRise, e.counted = len(wholes) < len(slots), len(fallsOf(wholes)) == 0, true
	for _, s := range slots {
		if !math.IsNaN(s.position) {
			positions[s.position] = true
		}
		e.counted = e.counted && s.position <= float64(len(slots))
	}
	e.overtyped = isOvertyped(slots)
	e.distinct = len(positions) == len(slots)
	e.counted = e.counted && e.distinct
	e.launchFalls = !slices.IsSortedFunc(slices.DeleteFunc(slices.Clone(launches), time.Time.IsZero), time.Time.Compare)
	for _, fall := range falls {
		if before, after := launches[fall[0]], launches[fall[1]]; !before.IsZero() && after.After(before) {
			sameDay := dates.Day(before).Equal(dates.Day(after))
			e.risesInDay, e.risesOvernight = e.risesInDay || sameDay, e.risesOvernight || !sameDay
		}
	}
	return e
}

func isOvertyped(slots []slot) bool {
	isAstray := func(i int) bool { return slots[i].position != float64(i+1) }
	astray := 0
	for i, s := range slots {
		if isAstray(i) {
			if astray++; math.IsNaN(s.position) || s.position >= 1 && s.position <= float64(len(slots)) && isAstray(int(s.position)-1) {
				return false
			}
		}
	}
	return 2*astray <= len(slots)
}

func (e edit) isTyped() bool {
	return e.distinct && !e.launchFalls && (e.squeezed && e.wholesRise || e.risesInDay && e.counted)
}

// isMoved needs no proof for one of our own plans, since moving rows is the way to edit those.
// Without launch times, two numbers that were exchanged leave the very file that exchanging the rows leaves.
func (e edit) isMoved(ours bool) bool {
	switch {
	case e.squeezed:
		return false
	case e.risesInDay:
		return e.launchFalls && !e.counted
	case e.risesOvernight:
		return !e.counted
	}
	return ours && !e.overtyped || e.launchFalls
}

// launchesOf reads the times as a spreadsheet may have respelled them. A row that has none gets the zero time.
func launchesOf(slots []slot) []time.Time {
	order := dates.DayFirst
	if slices.ContainsFunc(slots, func(s slot) bool { return dates.Proves(s.launch) == dates.MonthFirst }) {
		order = dates.MonthFirst
	}
	launches := make([]time.Time, len(slots))
	for i, s := range slots {
		if moment, err := dates.Parse(s.launch, order); err == nil {
			launches[i] = moment.Time
		}
	}
	return launches
}
