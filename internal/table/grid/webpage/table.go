package webpage

import (
	"bytes"
	"cmp"

	"golang.org/x/net/html"

	"github.com/mmsrun/mmsrun/internal/table/grid/numfmt"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// table places the cells of a table element. End tags may be missing, as HTML allows.
type table struct {
	rows                     sheet.Builder
	title                    words
	inCaption, inRow, inCell bool
	holdsTable               bool
	cell                     cell
	nextColumn               int
	// coveredTo is, for each column, the last row that a cell from above reaches.
	coveredTo []int
}

type cell struct {
	attributes
	column int
	text   words
}

type attributes struct {
	width, height int
	hidden        bool
	// number is the exact value that Excel or LibreOffice stores beside the text.
	number string
}

func readAttributes(tokens *html.Tokenizer) attributes {
	a := attributes{width: 1, height: 1}
	for more := true; more; {
		var name, value []byte
		switch name, value, more = tokens.TagAttr(); string(name) {
		case "colspan":
			a.width = max(1, sheet.Count(string(value), 1))
		case "rowspan": // 0 means all that follow
			a.height = cmp.Or(sheet.Count(string(value), 1), sheet.MaxRows)
		case "x:num", "sdval":
			a.number = string(value)
		case "hidden":
			a.hidden = true
		case "style":
			_, display, _ := bytes.Cut(value, []byte("display:"))
			a.hidden = a.hidden || bytes.HasPrefix(bytes.TrimSpace(display), []byte("none"))
		}
	}
	return a
}

func (t *table) startRow(a attributes) error {
	err := t.endRow()
	t.inRow, t.inCaption, t.nextColumn = true, false, 0
	return cmp.Or(err, t.rows.StartRow(t.rows.RowNumber()+1, a.hidden))
}

func (t *table) endRow() error {
	t.inRow = false
	return t.endCell()
}

func (t *table) startCell(a attributes) error {
	err := t.endCell()
	if !t.inRow {
		err = cmp.Or(err, t.startRow(attributes{}))
	}
	row, column := t.rows.RowNumber(), t.nextColumn
	for column < len(t.coveredTo) && t.coveredTo[column] >= row {
		column++
	}
	passed := column - t.nextColumn
	t.nextColumn = min(column+a.width, sheet.MaxColumns)
	if a.height > 1 {
		added := max(0, t.nextColumn-len(t.coveredTo))
		t.coveredTo = append(t.coveredTo, make([]int, added)...)
		for c := column; c < t.nextColumn; c++ {
			t.coveredTo[c] = row + a.height - 1
		}
		passed += max(added, t.nextColumn-column)
	}
	t.cell, t.inCell = cell{a, column, words{text: t.cell.text.text[:0]}}, true
	return cmp.Or(err, t.rows.Budget.SpendSpan(int64(passed)))
}

func (t *table) endCell() error {
	if !t.inCell {
		return nil
	}
	t.inCell = false
	c, row := &t.cell, t.rows.RowNumber()
	return cmp.Or(t.rows.Put(c.column, c.value()), t.rows.Merge(c.column, row, row+c.height-1))
}

func (c *cell) value() sheet.Value {
	shown := c.text.String()
	if sheet.IsError(shown) {
		return sheet.Value{Kind: sheet.Error, Text: shown}
	}
	if c.number != "" {
		if exact, ok := numfmt.ShownUntyped(c.number, shown); ok {
			return exact
		}
	}
	return sheet.Value{Text: shown}
}
