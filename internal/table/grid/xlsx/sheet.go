package xlsx

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// readRows returns up to limit rows from the top.
func (w *workbook) readRows(part string, limit int) ([]sheet.Row, error) {
	p := &sheetParser{book: w, rows: sheet.Builder{Budget: sheet.OwnBudget()}}
	// A sheet with too many values is refused before any is built. One that is only looked into is not.
	if limit > sheet.MaxRows {
		if err := sheet.OwnBudget().SpendSpan(int64(w.parts.Count(part, "</c>", sheet.MaxSpan+1))); err != nil {
			return nil, err
		}
	}
	err := w.walk(part, func(e *xmlwalk.Element) error {
		if p.rows.Closed() == limit {
			return xmlwalk.ErrEnough
		}
		if e.End {
			return p.close(e)
		}
		return p.open(e)
	})
	if err != nil {
		return nil, err
	}
	return p.rows.Finish()
}

type sheetParser struct {
	book *workbook
	rows sheet.Builder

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

func (p *sheetParser) open(e *xmlwalk.Element) error {
	switch e.Name {
	case "row":
		number := p.rows.RowNumber() + 1
		if stated := e.Attribute("r"); stated != "" {
			number, _ = strconv.Atoi(stated)
		}
		if number > sheet.MaxRows {
			return fmt.Errorf("the row after row %d is out of range", p.rows.RowNumber())
		}
		p.nextColumn = 0
		return p.rows.StartRow(number, xmlwalk.IsTrue(e.Attribute("hidden")))
	case "c":
		column := p.nextColumn
		if stated := e.Attribute("r"); stated != "" {
			column, _ = parseReference(stated)
		}
		if column < 0 || column >= sheet.MaxColumns {
			return fmt.Errorf("a cell of row %d is out of range", p.rows.RowNumber())
		}
		p.cell, p.nextColumn = rawCell{column: column, style: e.Attribute("s"), kind: e.Attribute("t")}, column+1
	case "mergeCell":
		from, to, _ := strings.Cut(e.Attribute("ref"), ":")
		column, top := parseReference(from)
		_, bottom := parseReference(to)
		return p.rows.Merge(column, top, bottom)
	case "rPh":
		p.inline.take(e)
	}
	return nil
}

func (p *sheetParser) close(e *xmlwalk.Element) error {
	switch e.Name {
	case "v":
		p.cell.value, p.cell.hasValue = string(e.Text), true
	case "f":
		p.cell.formula, p.cell.hasFormula = string(e.Text), true
	case "t", "rPh":
		p.inline.take(e)
	case "is":
		p.cell.value, p.cell.hasValue, p.cell.kind = p.inline.finish(), true, "inlineStr"
	case "c":
		value, err := p.book.valueOf(p.cell)
		if err != nil {
			return fmt.Errorf("a cell of row %d is damaged: %w", p.rows.RowNumber(), err)
		}
		column := p.cell.column
		p.cell = rawCell{}
		return p.rows.Put(column, value)
	}
	return nil
}

// parseReference reads C12, c12 or $C$12 as column 2 and row 12. A column that is not there is -1.
func parseReference(reference string) (column, row int) {
	reference = strings.ToUpper(strings.ReplaceAll(reference, "$", ""))
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range reference[:len(reference)-len(digits)] {
		column = min(column*26+int(letter-'A')+1, sheet.MaxColumns+1)
	}
	row, _ = strconv.Atoi(digits)
	return column - 1, row
}

func (w *workbook) valueOf(c rawCell) (sheet.Value, error) {
	// A formula may yield empty text, but never an empty number. Some libraries store a
	// 0 for each formula, and ask Excel to calculate on opening.
	if c.hasFormula && (!c.hasValue || c.value == "" && c.kind != "str" && c.kind != "inlineStr" || w.stale && c.value == "0") {
		return sheet.Value{Kind: sheet.Uncalculated, Text: "=" + c.formula}, nil
	}
	if c.value == "" {
		return sheet.Value{}, nil
	}
	switch c.kind {
	case "inlineStr":
		return sheet.Value{Text: c.value}, nil
	case "str":
		return sheet.Value{Text: unescape(c.value)}, nil
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(c.value))
		if err != nil || index < 0 || index >= len(w.strings) {
			return sheet.Value{}, errors.New("its text is missing")
		}
		return sheet.Value{Text: w.strings[index]}, nil
	case "b":
		return sheet.Value{Kind: sheet.Bool, Text: strconv.FormatBool(xmlwalk.IsTrue(c.value))}, nil
	case "e":
		return sheet.Value{Kind: sheet.Error, Text: c.value}, nil
	case "d":
		return w.formatOf(c.style).ISO(c.value, w.date1904), nil
	}
	if number, ok := w.formatOf(c.style).Number(c.value, w.date1904); ok {
		return number, nil
	}
	return sheet.Value{}, errors.New("its value is not a number")
}
