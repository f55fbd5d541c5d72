package starter

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table"
)

// block is a table block that is being drafted.
type block struct {
	kind   string
	found  table.Found
	source headed.Source
	// file is the path as the scenario names it.
	file string
	// demand names an order list, if its file should not.
	demand string
	notes  []string

	// One of the first three is set once the table is read. Otherwise there are faults.
	matrix  *table.Matrix
	demands *table.Demands
	list    *table.List
	faults  fault.Faults
}

func (b *block) at() fault.Position {
	return fault.Position{File: b.source.Path, Sheet: b.source.Sheet}
}

// read adopts each setting that the table itself speaks for, and notes that it did.
func (b *block) read() {
	for again := true; again; {
		warnings, err := b.readOnce()
		b.faults, _ = errors.AsType[fault.Faults](err)
		again = false
		for _, doubt := range slices.Concat(b.faults, warnings) {
			again = b.adopt(doubt) || again
		}
	}
}

func (b *block) readOnce() (warnings fault.Faults, err error) {
	switch b.kind {
	case "bom":
		b.matrix, err = table.ReadBOM(b.source)
	case "times":
		b.matrix, err = table.ReadTimes(b.source)
	case "demand":
		b.demands, err = table.ReadDemand(b.source)
	case "products":
		b.list, err = table.ReadProducts(b.source)
	case "orders":
		b.list, err = table.ReadOrders(b.source)
	default:
		b.list, err = table.ReadPrevious(b.source)
	}
	switch {
	case err != nil:
		return nil, err
	case b.matrix != nil:
		return b.matrix.Warnings, nil
	case b.demands != nil:
		return b.demands.Warnings, nil
	}
	return b.list.Warnings, nil
}

// adopt reports whether the doubt led to a new setting.
func (b *block) adopt(doubt fault.Fault) bool {
	if doubt.Likely == "" {
		return false
	}
	if doubt.Setting == "ignore" && !slices.Contains(b.source.Ignore, doubt.Likely) {
		b.source.Ignore = append(b.source.Ignore, doubt.Likely)
		b.notes = append(b.notes, fmt.Sprintf("the column %q is left out, by the setting ignore.", doubt.Likely))
		return true
	}
	for _, setting := range b.source.Settings() {
		if setting.Name == doubt.Setting && *setting.Value == "" {
			*setting.Value = doubt.Likely
			b.notes = append(b.notes, fmt.Sprintf("%s, by %s = %q.", assumption(doubt), setting.Name, doubt.Likely))
			return true
		}
	}
	return false
}

func assumption(doubt fault.Fault) string {
	switch doubt.Setting {
	case "totals":
		if doubt.Header != "" {
			return fmt.Sprintf("the column %q looks like a sum and is left out, like any other", doubt.Header)
		}
		return fmt.Sprintf("what looks like a sum in row %d is left out, like any other", doubt.At.Row)
	case "repeats":
		return fmt.Sprintf("times at one station are added up, first in row %d", doubt.At.Row)
	case "encoding":
		return "the text is not UTF-8, and is read as Western European"
	}
	return "one of several readings is chosen"
}

// describe says what was read, in numbers that the user can check.
func (b *block) describe() string {
	count := words.Count
	switch {
	case b.faults != nil:
		return fmt.Sprintf("table %q, which cannot be read yet", b.kind)
	case b.kind == "bom":
		return fmt.Sprintf("a bill of materials, with %s and %s", count(len(b.matrix.Products), "product"), count(len(b.matrix.Items), "part"))
	case b.kind == "times":
		return fmt.Sprintf("times for %s at %s", count(len(b.matrix.Products), "product"), count(len(b.matrix.Items), "station"))
	case b.kind == "demand":
		total := 0
		for _, units := range slices.Concat(b.demands.Units...) {
			total += units
		}
		return fmt.Sprintf("%s for %s, %s in all", count(len(b.demands.Names), "demand"), count(len(b.demands.Products), "product"), count(total, "unit"))
	case b.kind == "previous":
		return count(len(b.list.Entries), "unit") + " already on the line"
	case b.kind == "orders":
		return fmt.Sprintf("%s, with %s", count(len(b.list.Entries), "order"), count(len(b.list.Attributes), "attribute"))
	}
	return fmt.Sprintf("%s, with %s", count(len(b.list.Entries), "product"), count(len(b.list.Attributes), "attribute"))
}
