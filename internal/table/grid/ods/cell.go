package ods

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid/numfmt"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// cell is a table-cell element as it is written.
type cell struct {
	// depth is 0 between cells.
	depth           int
	repeats, height int
	// covered marks what a merged cell hides.
	covered    bool
	tag        xmlwalk.Element
	shown      []byte
	paragraphs int
	// inParagraph and asideDepth tell the cell's text from notes and drawings.
	inParagraph bool
	asideDepth  int
}

func (c *cell) open(e *xmlwalk.Element) {
	*c = cell{
		depth: e.Depth, covered: e.Name != "table-cell", tag: xmlwalk.Element{Attributes: e.Attributes}, shown: c.shown[:0],
		repeats: max(1, sheet.Count(e.Attribute("number-columns-repeated"), 1)),
		height:  sheet.Count(e.Attribute("number-rows-spanned"), 1),
	}
}

// take reads an element inside the cell.
func (c *cell) take(e *xmlwalk.Element, budget *sheet.Budget) error {
	if c.asideDepth > 0 {
		if e.Depth == c.asideDepth {
			c.asideDepth = 0
		}
		return nil
	}
	if c.inParagraph {
		c.shown = append(c.shown, e.Text...)
	}
	switch isChild := e.Depth == c.depth+1; {
	case isChild && (e.Name == "p" || e.Name == "h"):
		if c.inParagraph = !e.End; c.inParagraph {
			if c.paragraphs++; c.paragraphs > 1 {
				c.shown = append(c.shown, '\n')
			}
		}
	case e.End:
	case isChild, e.Name == "annotation", e.Name == "note", e.Name == "frame", e.Name == "ruby-text":
		c.asideDepth = e.Depth
	case e.Name == "s":
		count := sheet.Count(e.Attribute("c"), 1)
		if err := budget.SpendSpan(int64(count)); err != nil {
			return err
		}
		c.shown = append(c.shown, strings.Repeat(" ", count)...)
	case e.Name == "tab":
		c.shown = append(c.shown, '\t')
	case e.Name == "line-break":
		c.shown = append(c.shown, '\n')
	}
	return nil
}

// value reports false for a number that is none.
func (c *cell) value() (sheet.Value, bool) {
	if c.covered {
		return sheet.Value{}, true
	}
	shown, kind, formula := string(c.shown), c.tag.Attribute("value-type"), c.tag.Attribute("formula")
	switch {
	case slices.ContainsFunc(c.tag.Attributes, marksError), formula != "" && sheet.IsError(shown):
		return sheet.Value{Kind: sheet.Error, Text: cmp.Or(shown, "#N/A")}, true
	case formula != "" && c.paragraphs == 0 && kind != "string" && c.stored() == "":
		_, source, _ := strings.Cut(formula, "=")
		return sheet.Value{Kind: sheet.Uncalculated, Text: "=" + source}, true
	case formula == "of:=TRUE()", formula == "of:=FALSE()": // typed as a number unless it has a format
		return sheet.Value{Kind: sheet.Bool, Text: strconv.FormatBool(formula == "of:=TRUE()")}, true
	case c.stored() == "":
		return sheet.Value{Text: shown}, true
	}
	switch kind {
	case "boolean":
		return sheet.Value{Kind: sheet.Bool, Text: strconv.FormatBool(xmlwalk.IsTrue(strings.ToLower(c.stored())))}, true
	case "date":
		return numfmt.Format{}.ISO(c.stored(), false), true
	case "time":
		return numfmt.ShownTime(c.stored(), shown), true
	case "string":
		return sheet.Value{Text: c.stored()}, true
	case "percentage":
		return numfmt.Percentage().Number(c.stored(), false)
	}
	return numfmt.ShownNumber(c.stored(), shown)
}

// stored is the value, whose attribute is named after its type.
func (c *cell) stored() string {
	switch kind := c.tag.Attribute("value-type"); kind {
	case "float", "percentage", "currency":
		return c.tag.Attribute("value")
	case "boolean", "date", "time", "string":
		return c.tag.Attribute(kind + "-value")
	}
	return ""
}

// marksError finds LibreOffice's second value-type, since the standard has no errors.
func marksError(a xml.Attr) bool { return a.Name.Local == "value-type" && a.Value == "error" }
