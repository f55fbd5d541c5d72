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
	// notes are what was assumed, and facts what the table left no doubt about.
	notes, facts []string

	// Content is empty if there are faults.
	table.Content
	faults fault.Faults
}

func (b *block) at() fault.Position {
	return fault.Position{File: b.source.Path, Sheet: b.source.Sheet}
}

// read adopts each setting that the table itself speaks for, and notes that it did.
func (b *block) read() {
	for again := true; again; {
		var err error
		b.Content, err = table.Read(b.kind, b.source)
		b.faults, _ = errors.AsType[fault.Faults](err)
		again = false
		for _, doubt := range slices.Concat(b.faults, b.Account.Warnings) {
			again = b.adopt(doubt) || again
		}
	}
	for _, note := range b.Account.Notes {
		b.facts = append(b.facts, note+".")
	}
	for _, o := range b.Account.LeftOut {
		if o.Reason != "a total" { // which a setting has told of
			b.facts = append(b.facts, fmt.Sprintf("%s left out, first row %d: %s.", words.Count(o.Count, "row"), o.Rows[0], o.Reason))
		}
	}
}

// adopt reports whether the doubt led to a new setting.
func (b *block) adopt(doubt fault.Fault) bool {
	argument := headed.Argument{Setting: doubt.Setting, Key: doubt.Key, Value: doubt.Likely}
	if doubt.Likely == "" || !b.source.Adopt(argument) {
		return false
	}
	reading := doubt.Reading
	if doubt.Setting == "encoding" {
		reading = "the text is not UTF-8, and is read as Western European"
	}
	b.notes = append(b.notes, fmt.Sprintf("%s, by %s.", reading, argument))
	return true
}

// describe says what was read, in numbers that the user can check.
func (b *block) describe() string {
	count := words.Count
	switch {
	case b.faults != nil:
		return fmt.Sprintf("table %q, which cannot be read yet", b.kind)
	case b.kind == "bom":
		products, nested := len(finishedProducts([]*block{b})), ""
		subassemblies := len(b.Matrix.Products) - products
		if subassemblies > 0 {
			nested = fmt.Sprintf(", %d of them with parts of their own", subassemblies)
		}
		return fmt.Sprintf("a bill of materials, with %s and %s%s", count(products, "product"), count(len(b.Matrix.Items), "part"), nested)
	case b.kind == "times":
		return fmt.Sprintf("times for %s at %s", count(len(b.Matrix.Products), "product"), count(len(b.Matrix.Items), "station"))
	case b.kind == "demand":
		total := 0
		for _, units := range slices.Concat(b.Demands.Units...) {
			total += units
		}
		return fmt.Sprintf("%s for %s, %s in all", count(len(b.Demands.Names), "demand"), count(len(b.Demands.Products), "product"), count(total, "unit"))
	case b.kind == "previous":
		return count(b.units(), "unit") + " already on the line"
	case b.kind == "orders":
		if units := b.units(); units > len(b.List.Entries) {
			return fmt.Sprintf("%s for %s, with %s", count(len(b.List.Entries), "order"), count(units, "unit"), count(len(b.List.Attributes), "attribute"))
		}
		return fmt.Sprintf("%s, with %s", count(len(b.List.Entries), "order"), count(len(b.List.Attributes), "attribute"))
	}
	return fmt.Sprintf("%s, with %s", count(len(b.List.Entries), "product"), count(len(b.List.Attributes), "attribute"))
}

func (b *block) units() (units int) {
	for _, entry := range b.List.Entries {
		units += entry.Units
	}
	return units
}
