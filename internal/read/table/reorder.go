package table

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// slot is a row of a plan.
type slot struct {
	scenario, demand, product, order, launch string
	// position is NaN if the row has none.
	position float64
	row      int
}

// readSlot reads the columns that say where in which sequence a row belongs.
func readSlot(next *grid.Row, columns *planColumns) slot {
	text := func(column int) string {
		if column < 0 {
			return ""
		}
		return next.At(column).Text
	}
	s := slot{scenario: text(columns.scenario), demand: text(columns.demand), launch: text(columns.launch), position: math.NaN(), row: next.Number}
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
// disagree, someone has either moved rows or typed new positions. Rows win unless the
// file shows that the positions were typed, and a warning says which was taken.
func sequenceOf(slots []slot, positions fault.Position) ([]int, fault.Faults) {
	order := make([]int, len(slots))
	fall, highest := -1, math.Inf(-1)
	for i, s := range slots {
		order[i] = i
		if s.position < highest && fall < 0 {
			fall = i
		}
		if s.position > highest {
			highest = s.position
		}
	}
	if fall < 0 {
		return order, nil
	}
	positions.Row = slots[fall].row
	const disagree = "The positions do not follow the order of the rows. "
	why := signOfRenumbering(slots)
	if why == "" {
		return order, fault.Faults{{At: positions, Message: disagree +
			"The rows were taken as they stand, and the positions ignored. If the positions are what you meant, sort the rows by them."}}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(slots[a].position, slots[b].position) })
	return order, fault.Faults{{At: positions, Message: disagree +
		"The positions were followed, since " + why + ". If the order of the rows is what you meant, clear the positions."}}
}

// signOfRenumbering says what shows that positions were typed while the rows stayed, if anything.
func signOfRenumbering(slots []slot) string {
	switch {
	case slices.ContainsFunc(slots, func(s slot) bool { return math.IsNaN(s.position) }):
		return ""
	case slices.ContainsFunc(slots, func(s slot) bool { return s.position != math.Trunc(s.position) }):
		return "some are fractions, which only an edit can have put there"
	case launchesRise(slots):
		return "the launch times show that no row was moved"
	}
	return ""
}

// launchesRise is false if it cannot tell: times that a spreadsheet has cut to the
// minute, or respelled in its own way, prove nothing.
func launchesRise(slots []slot) bool {
	previous := ""
	for _, s := range slots {
		day, _, _ := strings.Cut(strings.Replace(s.launch, "T", " ", 1), " ")
		if _, err := time.Parse(time.DateOnly, day); err != nil || s.launch <= previous {
			return false
		}
		previous = s.launch
	}
	return true
}
