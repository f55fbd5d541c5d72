package sense

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// ListOf returns "bom" for a header such as "BoM Lines/Quantity" or "Qty (Items)", "times" for one
// such as "Operations/Work Center", and else "".
func ListOf(header string) string {
	list, _, found := strings.Cut(header, "/")
	if _, remark := headed.CutRemark(header); !found || headed.IsChildTable(remark) {
		list = remark
	}
	switch t := headed.TermsOf(list); {
	case t.Any("operations operationids") && t.Only("bom operation ids"):
		return "times"
	case t.Any("bomlines bomlineids items components") && t.Only("bom line ids items components"):
		return "bom"
	}
	return ""
}

// HasPartsAndOperations is true of the header of a bill that is exported with both its lists.
func HasPartsAndOperations(header []string) bool {
	has := func(kind string, test func(headed.Terms) bool) bool {
		return slices.ContainsFunc(header, func(text string) bool { return ListOf(text) == kind && test(headed.TermsOf(text)) })
	}
	return has("bom", IsQuantity) && has("times", IsTime)
}

// IsUnitRow is true of a row that has only units of time, such as min or [s], and none in its first cell.
func IsUnitRow(row *grid.Row) bool {
	isUnit := func(c grid.Cell) bool { return headed.ParseUnit(strings.Trim(c.Text, "()[]")).Known() }
	isOther := func(c grid.Cell) bool { return !headed.IsNothing(c.Text) && !isUnit(c) }
	first := row.At(0)
	return (grid.Blank(first) || IsUnit(headed.TermsOf(first.Text))) && len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[1:], isUnit) && !slices.ContainsFunc(row.Cells[1:], isOther)
}
