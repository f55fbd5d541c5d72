// Package heading holds what the readers and the writers of tables agree on about headers.
package heading

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// Fold returns what is left of a header when letter case and spacing do not count:
// "Paint  Colour" and "paint_colour" fold alike.
func Fold(header string) string {
	header = strings.ReplaceAll(strings.ToLower(textfile.Normalize(header)), "_", " ")
	return strings.Join(strings.Fields(header), "_")
}

// AttributePrefix leads the header of an attribute that is named like one of a plan's own columns.
const AttributePrefix = "attribute:"

// PlanSheet is the first sheet of the workbooks that we write.
const PlanSheet = "Sequence"

// The sheets in which a replan's workbook hands on what has been launched, how well the lines have kept to their plans, and what it was made from.
const (
	LaunchedSheet  = "Launched"
	AdherenceSheet = "Adherence"
	BasisSheet     = "Basis"
)

// The sheets in which it hands on what the shops before the last have built, and which of those units are not yet launched.
const (
	BuiltSheet   = "Built"
	WaitingSheet = "Waiting"
)

// ShiftColumn is the header of a plan's shifts. Order lists often have a column that is called "shift".
const ShiftColumn = "launch_shift"

// The endings that make a plan's headers of a shop's name.
const (
	ShopPosition = "_position"
	ShopLaunch   = "_launch"
	ShopLane     = "_lane"
)

// OfShop splits a header that could be a shop's into the shop and the ending, both folded. For any other, they are empty.
func OfShop(header string) (shop, ending string) {
	folded := Fold(header)
	for _, ending := range []string{ShopPosition, ShopLaunch, ShopLane} {
		if shop, found := strings.CutSuffix(folded, ending); found && !strings.HasPrefix(folded, AttributePrefix) {
			return shop, ending
		}
	}
	return "", ""
}

// IsPlan reports whether a header has the columns that all our plans have.
func IsPlan(header []string) bool {
	for _, name := range []string{"scenario", "demand", "position", "product"} {
		if Index(header, name) < 0 {
			return false
		}
	}
	return true
}

// Index prefers an exact match to one that differs in case or spacing.
func Index(names []string, wanted string) int {
	if i := slices.Index(names, wanted); i >= 0 {
		return i
	}
	wanted = Fold(wanted)
	return slices.IndexFunc(names, func(name string) bool { return Fold(name) == wanted })
}
