package page

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

const (
	maxSlots      = 2400
	maxSlotLabel  = 14
	colours       = 8 // the classes c1 to c8 of the style sheet; c0 is grey
	maxBoxRows    = 20
	maxBoxColumns = 24
)

// kind is a product, or a value of an attribute, and how many units have it.
type kind struct {
	Name   string
	Units  int
	Colour int
}

// sorting sorts the recommended sequence's units into kinds.
type sorting struct {
	// By is "product" or the name of an attribute.
	By string
	// Kinds has the most frequent first.
	Kinds []kind
	of    func(k int) string
}

func newSorting(by string, units int, of func(k int) string) sorting {
	counts := map[string]int{}
	for k := range units {
		counts[of(k)]++
	}
	return sorting{by, ranked(lists.Map(slices.Sorted(maps.Keys(counts)), func(name string) kind { return kind{Name: name, Units: counts[name]} })), of}
}

// ranked sorts kinds and colours the first few. More colours could not be told apart.
func ranked(kinds []kind) []kind {
	slices.SortStableFunc(kinds, func(a, b kind) int { return b.Units - a.Units })
	for i := range min(colours, len(kinds)) {
		kinds[i].Colour = i + 1
	}
	return kinds
}

func (v *demandView) demanded() []kind {
	kinds := lists.Map(v.Products, func(p report.Product) kind { return kind{Name: p.Name, Units: p.Units} })
	return ranked(slices.DeleteFunc(kinds, func(k kind) bool { return k.Units == 0 }))
}

func (v *demandView) byProduct() sorting {
	return sorting{"product", v.demanded(), func(k int) string { return v.Plan.Sequence[k] }}
}

// byAttributes sorts by each attribute that has more than one value, and not so many as to be a serial number.
func (v *demandView) byAttributes() []sorting {
	const mostValues = 40
	sortings := lists.Map(v.AttributeNames(), func(name string) sorting { return newSorting(name, v.Units, v.Attribute(name)) })
	return slices.DeleteFunc(sortings, func(s sorting) bool { return len(s.Kinds) < 2 || len(s.Kinds) > mostValues })
}

// mainSorting is by product, unless there is only one and an attribute says more.
func (v *demandView) mainSorting() sorting {
	sortings := []sorting{v.byProduct()}
	if len(sortings[0].Kinds) == 1 {
		sortings = append(sortings, v.byAttributes()...)
	}
	return slices.MaxFunc(sortings, func(a, b sorting) int { return len(a.Kinds) - len(b.Kinds) })
}

// slotGrid is the start of the sequence as coloured slots.
type slotGrid struct {
	By string
	// Legend has the coloured kinds, and Others counts the grey ones.
	Legend         []kind
	Others         int
	Rows           []slotRow
	Columns, Shown int
	Faults         bool
}

type slotRow struct {
	Position int
	Clock    string
	Slots    []slot
}

type slot struct {
	Label, Note string
	Colour      int
	// Fault marks a unit that takes part in breaking a hard rule.
	Fault bool
}

// Opening is the first row of slots.
func (v *demandView) Opening() slotGrid { return v.slots(1) }

// Slots is as much of the sequence as a page can take.
func (v *demandView) Slots() slotGrid { return v.slots(maxSlots) }

func (v *demandView) slots(rows int) slotGrid {
	return v.ByShop[len(v.ByShop)-1].slotsBy(v.mainSorting(), rows, maxSlots)
}

// slotsBy takes the view of one shop, and a sorting of its order.
func (v *demandView) slotsBy(by sorting, rows, most int) slotGrid {
	colour, longest := map[string]int{}, 0
	for _, k := range by.Kinds {
		colour[k.Name], longest = k.Colour, max(longest, utf8.RuneCountInString(k.Name))
	}
	grid := slotGrid{By: by.By, Legend: by.Kinds[:min(colours, len(by.Kinds))], Others: max(0, len(by.Kinds)-colours), Columns: slotsPerRow(longest)}
	grid.Shown = min(v.Units, most, rows*grid.Columns)
	faults := map[int]bool{}
	for _, violation := range v.Plan.Violations {
		for _, position := range violation.Positions {
			faults[position] = faults[position] || violation.Hard
		}
	}
	for k := range grid.Shown {
		if k%grid.Columns == 0 {
			grid.Rows = append(grid.Rows, slotRow{Position: k + 1, Clock: v.clock(k + 1)})
		}
		row := &grid.Rows[len(grid.Rows)-1]
		row.Slots = append(row.Slots, slot{words.Shortened(by.of(k), maxSlotLabel), v.describe(k), colour[by.of(k)], faults[k+1]})
		grid.Faults = grid.Faults || faults[k+1]
	}
	return grid
}

func slotsPerRow(longestLabel int) int {
	switch {
	case longestLabel <= 4:
		return 25
	case longestLabel <= 5:
		return 20
	case longestLabel <= 7:
		return 15
	case longestLabel <= 10:
		return 12
	}
	return 10
}

func (v *demandView) describe(k int) string {
	facts := []string{fmt.Sprintf("%d: %s", k+1, words.Shortened(v.Plan.Sequence[k], 80))}
	if v.Plan.Orders != nil {
		facts = append(facts, "order "+words.Shortened(v.Plan.Orders[k], 80))
	}
	if clock := v.clock(k + 1); clock != "" {
		facts = append(facts, clock)
	}
	return strings.Join(facts, ", ")
}

// box is a heijunka box: a column for each pitch of so many positions, and a row for each kind.
type box struct {
	Pitch   int
	Columns []slotRow
	Groups  [][]boxRow
}

type boxRow struct {
	kind
	Counts []int
}

// Shade grades a count from 1 to 4 against the row's highest.
func (r boxRow) Shade(count int) int { return mix.CeilDiv(4*count, slices.Max(r.Counts)) }

// Box has the products, then as many attributes as fit.
func (v *demandView) Box() box {
	b := box{Pitch: pitch(v.Units)}
	for k := 0; k < v.Units; k += b.Pitch {
		b.Columns = append(b.Columns, slotRow{Position: k + 1, Clock: v.clock(k + 1)})
	}
	products, attributes := v.byProduct(), v.byAttributes()
	if len(products.Kinds) > 1 || len(attributes) == 0 {
		b.Groups = append(b.Groups, b.rows(products, v.Units, maxBoxRows, "", "products"))
	}
	room := 2 * maxBoxRows
	for _, attribute := range attributes {
		rows := b.rows(attribute, v.Units, maxBoxRows/2, attribute.By+": ", "values")
		if len(rows) == 2 {
			rows = rows[tellingValue(attribute.Kinds):][:1]
		} else if blank := slices.IndexFunc(attribute.Kinds, func(k kind) bool { return k.Name == "" }); blank >= 0 && blank < len(rows)-1 {
			rows = slices.Delete(rows, blank, blank+1)
		}
		for i := range rows {
			rows[i].Colour = -1
		}
		if room -= len(rows); room >= 0 {
			b.Groups = append(b.Groups, rows)
		}
	}
	return b
}

// tellingValue picks the one of two values that says it all: having an option, or else the rarer.
func tellingValue(kinds []kind) int {
	if slices.Contains([]string{"", "no", "0", "false", "none"}, strings.ToLower(kinds[1].Name)) {
		return 0
	}
	return 1
}

// pitch returns the least round number of positions that keeps the box narrow enough.
func pitch(units int) int {
	for power := 1; ; power *= 10 {
		for _, round := range []int{1, 2, 3, 4, 5, 6, 8} {
			if mix.CeilDiv(units, round*power) <= maxBoxColumns {
				return round * power
			}
		}
	}
}

// rows gives the most frequent kinds a row each, and the rest one together.
func (b box) rows(by sorting, units, most int, prefix, noun string) []boxRow {
	rows := make([]boxRow, min(len(by.Kinds), most+1))
	index := map[string]int{}
	for i, k := range by.Kinds {
		if index[k.Name] = min(i, most); i <= most {
			rows[i] = boxRow{kind{Name: prefix + cmp.Or(k.Name, "(none)"), Colour: k.Colour}, make([]int, len(b.Columns))}
		}
	}
	if rest := len(by.Kinds) - most; rest > 1 {
		rows[most].Name = fmt.Sprintf("%s%d other %s", prefix, rest, noun)
	}
	for k := range units {
		row := &rows[index[by.of(k)]]
		row.Counts[k/b.Pitch]++
		row.Units++
	}
	return rows
}
