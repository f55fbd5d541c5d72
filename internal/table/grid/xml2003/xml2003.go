// Package xml2003 reads SpreadsheetML, the XML workbook of Excel 2003, which many
// systems export under the name .xls.
package xml2003

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/numfmt"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// The depths of the elements. Their names are used elsewhere too, as Row is in a page break.
const (
	sheetDepth = iota + 2
	tableDepth
	rowDepth
	cellDepth
	dataDepth
)

// Open reads all sheets. Errors are phrases such as "it is damaged".
func Open(text string) ([]sheet.Sheet, error) {
	p := &parser{budget: sheet.DocumentBudget()}
	err := xmlwalk.Text("it", text, p.visit)
	sheet.NameApart(p.sheets, "Sheet")
	return p.sheets, err
}

type parser struct {
	budget   *sheet.Budget
	sheets   []sheet.Sheet
	styles   styles
	date1904 bool
	// worksheet is nil outside a sheet.
	*worksheet
}

type worksheet struct {
	name            string
	hidden, inTable bool
	rows            sheet.Builder
	// A cell has its own style, or else that of its row, its column or its table.
	tableStyle, rowStyle string
	columnStyles         []string
	rowCopies            int
	nextColumn           int
	cell                 cell
}

type cell struct {
	column, across, down int
	style, kind, formula string
	inData               bool
	data                 []byte
}

func (p *parser) visit(e *xmlwalk.Element) error {
	switch isSheet := e.Depth == sheetDepth && e.Name == "Worksheet"; {
	case isSheet && !e.End:
		p.worksheet = &worksheet{name: e.Attribute("Name"), rows: sheet.Builder{Budget: p.budget}}
		return p.budget.SpendSheet()
	case p.worksheet == nil:
		p.date1904 = p.date1904 || e.Opens("Date1904")
		return p.styles.take(e)
	case isSheet:
		rows, err := p.rows.Finish()
		p.sheets, p.worksheet = append(p.sheets, sheet.Held(p.name, p.hidden, rows)), nil
		return err
	case e.Depth == tableDepth:
		p.inTable, p.tableStyle = e.Opens("Table"), e.Attribute("StyleID")
	case p.inTable:
		return cmp.Or(p.visitTable(e), sheet.CheckCellSize(len(p.cell.data)))
	case e.Closes("Visible"):
		p.hidden = strings.Contains(string(e.Text), "Hidden")
	}
	return nil
}

func (p *parser) visitTable(e *xmlwalk.Element) error {
	if p.cell.inData { // rich text has elements of its own
		p.cell.data = append(p.cell.data, e.Text...)
	}
	switch {
	case e.Depth == rowDepth && e.Opens("Column"):
		return p.takeColumn(e)
	case e.Depth == rowDepth && e.Opens("Row"):
		p.nextColumn, p.rowStyle, p.rowCopies = 0, e.Attribute("StyleID"), sheet.Count(e.Attribute("Span"), 0)
		return p.rows.StartRow(sheet.Count(e.Attribute("Index"), p.rows.RowNumber()+1), xmlwalk.IsTrue(e.Attribute("Hidden")))
	case e.Depth == rowDepth && e.Closes("Row"):
		return p.rows.StartRow(p.rows.RowNumber()+p.rowCopies, false)
	case e.Depth == cellDepth && e.Opens("Cell"):
		p.cell = cell{
			column: sheet.Count(e.Attribute("Index"), p.nextColumn+1) - 1,
			across: sheet.Count(e.Attribute("MergeAcross"), 0), down: sheet.Count(e.Attribute("MergeDown"), 0),
			style: e.Attribute("StyleID"), formula: e.Attribute("Formula"), data: p.cell.data[:0],
		}
	case e.Depth == cellDepth && e.Closes("Cell"):
		c, row := &p.cell, p.rows.RowNumber()
		p.nextColumn = min(c.column+c.across+1, sheet.MaxColumns)
		return cmp.Or(p.rows.Put(c.column, p.value()), p.rows.Merge(c.column, row, row+c.down))
	case e.Depth == dataDepth && e.Name == "Data": // a comment's Data is deeper
		if p.cell.inData = !e.End; p.cell.inData {
			p.cell.kind = e.Attribute("Type")
		}
	}
	return nil
}

func (p *parser) takeColumn(e *xmlwalk.Element) error {
	known := len(p.columnStyles)
	first := sheet.Count(e.Attribute("Index"), known+1) - 1
	for last := min(first+sheet.Count(e.Attribute("Span"), 0), sheet.MaxColumns); len(p.columnStyles) <= last; {
		style := ""
		if len(p.columnStyles) >= first {
			style = e.Attribute("StyleID")
		}
		p.columnStyles = append(p.columnStyles, style)
	}
	return p.budget.SpendSpan(int64(len(p.columnStyles) - known))
}

func (p *parser) value() sheet.Value {
	c, text := &p.cell, string(p.cell.data)
	switch {
	case text == "" && c.formula != "" && c.kind != "String":
		return sheet.Value{Kind: sheet.Uncalculated, Text: c.formula}
	case text == "":
	case c.kind == "Boolean":
		return sheet.Value{Kind: sheet.Bool, Text: strconv.FormatBool(xmlwalk.IsTrue(strings.ToLower(strings.TrimSpace(text))))}
	case c.kind == "Error", c.formula != "" && sheet.IsError(text):
		return sheet.Value{Kind: sheet.Error, Text: text}
	case c.kind == "DateTime":
		return p.format().ISO(text, p.date1904)
	case c.kind == "Number":
		// Some exports call 1,5 a Number. As text it meets the rules for decimal marks.
		if number, ok := p.format().Number(text, p.date1904); ok {
			return number
		}
	}
	return sheet.Value{Text: text}
}

func (p *parser) format() numfmt.Format {
	columnStyle := ""
	if column := p.cell.column; column >= 0 && column < len(p.columnStyles) {
		columnStyle = p.columnStyles[column]
	}
	return p.styles.formatOf(cmp.Or(p.cell.style, p.rowStyle, columnStyle, p.tableStyle, "Default"))
}
