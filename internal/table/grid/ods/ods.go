// Package ods reads OpenDocument spreadsheets, packed (.ods) and flat (.fods). A cell
// stores both its value and its look, so number styles need not be read.
package ods

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
	"github.com/mmsrun/mmsrun/internal/table/grid/zipped"
)

const (
	contentPart  = "content.xml"
	manifestPart = "meta-inf/manifest.xml"
)

// Is reports whether an archive is an OpenDocument file.
func Is(parts zipped.Parts) bool {
	return parts[contentPart] != nil || parts["encrypted-package"] != nil
}

// Open reads a packed file. Errors are phrases such as "it is damaged".
func Open(parts zipped.Parts) ([]sheet.Sheet, error) {
	if isLocked(parts) {
		return nil, errors.New("it is locked with a password; save it without one")
	}
	if parts[contentPart].UncompressedSize64 > sheet.MaxDocumentSize {
		return nil, fmt.Errorf("its sheets unpack to more than the limit of %d MiB; save the table as CSV", sheet.MaxDocumentSize>>20)
	}
	p := newParser()
	return p.finish(parts.Walk(contentPart, p.visit))
}

// OpenFlat reads a file that is one XML document.
func OpenFlat(text string) ([]sheet.Sheet, error) {
	p := newParser()
	return p.finish(xmlwalk.Text("it", text, p.visit))
}

func isLocked(parts zipped.Parts) bool {
	locked := parts[contentPart] == nil
	if manifest := parts[manifestPart]; manifest != nil && manifest.UncompressedSize64 < xmlwalk.MaxToken {
		// The cells can be read without the manifest, so its faults do not matter.
		_ = parts.Walk(manifestPart, func(e *xmlwalk.Element) error {
			locked = locked || e.Opens("encryption-data")
			return nil
		})
	}
	return locked
}

type parser struct {
	budget *sheet.Budget
	sheets []sheet.Sheet
	// style is the one being defined, and hiding lists those that hide a sheet.
	style  string
	hiding map[string]bool
	// bodyDepth is that of the spreadsheet element, once it has been seen.
	bodyDepth int

	// rows is nil outside a sheet.
	rows      *sheet.Builder
	name      string
	hidden    bool
	rowCopies int
	column    int
	cell      cell
}

func newParser() *parser { return &parser{budget: sheet.DocumentBudget(), hiding: map[string]bool{}} }

func (p *parser) finish(err error) ([]sheet.Sheet, error) {
	if err == nil && p.bodyDepth == 0 {
		err = errors.New("it is a document, not a spreadsheet; save the table as ODS, XLSX or CSV")
	}
	sheet.NameApart(p.sheets, "Sheet")
	return p.sheets, err
}

func (p *parser) visit(e *xmlwalk.Element) error {
	// Tables elsewhere are drawings, or copies of linked data.
	isSheet := e.Name == "table" && p.bodyDepth > 0 && e.Depth == p.bodyDepth+1
	switch {
	case p.cell.depth > 0 && e.Depth > p.cell.depth:
		return cmp.Or(p.cell.take(e, p.budget), sheet.CheckCellSize(len(p.cell.shown)))
	case p.cell.depth > 0:
		return p.closeCell()
	case isSheet && !e.End:
		p.rows, p.name, p.hidden = &sheet.Builder{Budget: p.budget}, e.Attribute("name"), p.hiding[e.Attribute("style-name")]
		return p.budget.SpendSheet()
	case p.rows == nil:
		p.visitOutsideSheets(e)
	case isSheet:
		rows, err := p.rows.Finish()
		p.sheets, p.rows = append(p.sheets, sheet.Held(p.name, p.hidden, rows)), nil
		return err
	case e.Opens("shapes"):
		p.cell = cell{depth: e.Depth, covered: true}
	case e.Opens("table-row"):
		p.column, p.rowCopies = 0, sheet.Count(e.Attribute("number-rows-repeated"), 1)-1
		return p.rows.StartRow(p.rows.RowNumber()+1, cmp.Or(e.Attribute("visibility"), "visible") != "visible")
	case e.Closes("table-row"):
		return p.rows.RepeatRow(p.rowCopies)
	case e.Opens("table-cell"), e.Opens("covered-table-cell"):
		p.cell.open(e)
	}
	return nil
}

func (p *parser) visitOutsideSheets(e *xmlwalk.Element) {
	switch {
	case e.Opens("style"):
		p.style = e.Attribute("name")
	case e.Opens("table-properties") && e.Attribute("display") == "false":
		p.hiding[p.style] = true
	case e.Opens("spreadsheet") && e.Depth <= 3: // a deeper one is embedded in a text
		p.bodyDepth = e.Depth
	}
}

func (p *parser) closeCell() error {
	c, first, row := &p.cell, p.column, p.rows.RowNumber()
	c.depth, p.column = 0, min(first+c.repeats, sheet.MaxColumns+1)
	value, ok := c.value()
	if !ok {
		return fmt.Errorf("a number in row %d is damaged; export it again", row)
	}
	for column := first; value.Text != "" && column < first+c.repeats; column++ {
		if err := cmp.Or(p.rows.Put(column, value), p.rows.Merge(column, row, row+c.height-1)); err != nil {
			return err
		}
	}
	return nil
}
