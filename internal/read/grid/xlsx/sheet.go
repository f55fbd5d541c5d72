package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of value.
const (
	Text Kind = iota
	Number
	Bool
	// Date is a day, perhaps with a time.
	Date
	// Clock is a time of day or a duration.
	Clock
	// Error is the result of a formula that failed, such as #N/A.
	Error
	// Uncalculated is a formula whose value was not stored.
	Uncalculated
)

// Value is what a cell holds. The zero Value is a blank cell.
type Value struct {
	// Text is the value as a name: a number has the leading zeros that its format
	// shows, a date is 2026-03-02, and an uncalculated formula is its source.
	Text string
	// Unit is the literal text that a Number's format shows after it, or else before it.
	Unit string
	// Number is set for a Number, and is a Clock's seconds.
	Number float64
	Kind   Kind
	// Shows is set for a Clock.
	Shows Fields
	// Merged marks a copy of the cell above, which is merged downwards.
	Merged bool
}

// Cell is a cell that is not blank.
type Cell struct {
	Value
	// Column counts from 0.
	Column int
}

// Row is a row that is not empty. Its cells are in rising order of column.
type Row struct {
	// Number counts from 1.
	Number int
	Cells  []Cell
	Hidden bool
}

// Read returns up to limit rows of a sheet, from the top. A cell that is merged with
// those below it is repeated in each of their rows.
func (w *Workbook) Read(name string, limit int) ([]Row, error) {
	for _, s := range w.sheets {
		if s.name == name {
			return w.readRows(s, limit)
		}
	}
	return nil, fmt.Errorf("it has no sheet %q", name)
}

func (w *Workbook) readRows(s sheet, limit int) ([]Row, error) {
	p := &sheetParser{book: w}
	err := w.walk(s.part, func(e *element) error {
		if len(p.rows) == limit {
			return errEnough
		}
		if e.end {
			return p.close(e)
		}
		return p.open(e)
	})
	return p.rows, err
}

type sheetParser struct {
	book *Workbook
	rows []Row
	// cells counts towards maxCells.
	cells int

	row  Row
	cell rawCell
	// nextColumn is the place of a cell that does not state its own.
	nextColumn int
	inline     richText
}

// rawCell is a c element as it is written.
type rawCell struct {
	column               int
	style, kind          string
	value, formula       string
	hasValue, hasFormula bool
}

func (p *sheetParser) open(e *element) error {
	switch e.name {
	case "row":
		number := p.row.Number + 1
		if stated := e.attribute("r"); stated != "" {
			number, _ = strconv.Atoi(stated)
		}
		if number <= p.row.Number || number > maxRows {
			return fmt.Errorf("the row after row %d is out of order or out of range", p.row.Number)
		}
		p.row, p.nextColumn = Row{Number: number, Cells: p.row.Cells[:0], Hidden: isTrue(e.attribute("hidden"))}, 0
	case "c":
		column := p.nextColumn
		if stated := e.attribute("r"); stated != "" {
			column, _ = parseReference(stated)
		}
		if column < p.nextColumn || column >= maxColumns {
			return fmt.Errorf("a cell of row %d is out of order or out of range", p.row.Number)
		}
		p.cell, p.nextColumn = rawCell{column: column, style: e.attribute("s"), kind: e.attribute("t")}, column+1
	case "mergeCell":
		return p.fillMerged(e.attribute("ref"))
	case "rPh":
		p.inline.take(e)
	}
	return nil
}

func (p *sheetParser) close(e *element) error {
	switch e.name {
	case "v":
		p.cell.value, p.cell.hasValue = string(e.text), true
	case "f":
		p.cell.formula, p.cell.hasFormula = string(e.text), true
	case "t", "rPh":
		p.inline.take(e)
	case "is":
		p.cell.value, p.cell.hasValue, p.cell.kind = p.inline.finish(), true, "inlineStr"
	case "c":
		value, err := p.book.valueOf(p.cell)
		if err != nil {
			return fmt.Errorf("a cell of row %d is damaged: %w", p.row.Number, err)
		}
		if value != (Value{}) {
			p.row.Cells = append(p.row.Cells, Cell{value, p.cell.column})
		}
		p.cell = rawCell{}
	case "row":
		if count := len(p.row.Cells); count > 0 {
			p.rows = append(p.rows, Row{p.row.Number, slices.Clone(p.row.Cells), p.row.Hidden})
			width := p.row.Cells[count-1].Column + 1
			p.row.Cells = p.row.Cells[:0]
			return p.spend(width)
		}
	}
	return nil
}

func (p *sheetParser) spend(cells int) error {
	if p.cells += cells; p.cells > maxCells {
		return fmt.Errorf("the sheet spans more than the limit of %d cells; save it as CSV", maxCells)
	}
	return nil
}

// fillMerged repeats a merged cell down its column, in the rows that are in use.
func (p *sheetParser) fillMerged(area string) error {
	from, to, _ := strings.Cut(area, ":")
	column, top := parseReference(from)
	_, bottom := parseReference(to)
	byColumn := func(c Cell, column int) int { return cmp.Compare(c.Column, column) }
	first, found := slices.BinarySearchFunc(p.rows, top, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
	if !found {
		return nil
	}
	at, found := slices.BinarySearchFunc(p.rows[first].Cells, column, byColumn)
	for i := first + 1; found && i < len(p.rows) && p.rows[i].Number <= bottom; i++ {
		below := &p.rows[i]
		if err := p.spend(column + 1); err != nil {
			return err
		}
		if place, filled := slices.BinarySearchFunc(below.Cells, column, byColumn); !filled {
			below.Cells = slices.Insert(below.Cells, place, p.rows[first].Cells[at])
			below.Cells[place].Merged = true
		}
	}
	return nil
}

// parseReference reads C12 as column 2 and row 12. A column that is not there is -1.
func parseReference(reference string) (column, row int) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range reference[:len(reference)-len(digits)] {
		column = min(column*26+int(letter-'A')+1, maxColumns+1)
	}
	row, _ = strconv.Atoi(digits)
	return column - 1, row
}

func (w *Workbook) valueOf(c rawCell) (Value, error) {
	// A formula may yield empty text, but never an empty number. Some libraries store a
	// 0 for each formula, and ask Excel to calculate on opening.
	if c.hasFormula && (!c.hasValue || c.value == "" && c.kind != "str" && c.kind != "inlineStr" || w.stale && c.value == "0") {
		return Value{Kind: Uncalculated, Text: "=" + c.formula}, nil
	}
	if c.value == "" {
		return Value{}, nil
	}
	switch c.kind {
	case "inlineStr":
		return Value{Text: c.value}, nil
	case "str":
		return Value{Text: unescape(c.value)}, nil
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || index < 0 || index >= len(w.strings) {
			return Value{}, errors.New("its text is missing")
		}
		return Value{Text: w.strings[index]}, nil
	case "b":
		return Value{Kind: Bool, Text: strconv.FormatBool(isTrue(c.value))}, nil
	case "e":
		return Value{Kind: Error, Text: c.value}, nil
	case "d":
		return w.formatOf(c.style).isoValue(c.value), nil
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(c.value), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return Value{}, errors.New("its value is not a number")
	}
	return w.formatOf(c.style).value(number, c.value, w.date1904), nil
}
