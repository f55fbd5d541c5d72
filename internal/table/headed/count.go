package headed

import (
	"math"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// Count reads a quantity that may well be in thousands. Whatever parts the cells, 2.000 then has two readings.
func (r *Reader) Count(at fault.Position, c grid.Cell) float64 {
	value := r.numberIn(at, c)
	if d := &r.decimals; d.assumed && d.mark == 0 && d.doubtful.Text == "" && ReadsBothWays(c.Text) {
		d.doubtful = Name{c.Text, at}
		return 0
	}
	if c.Merged && value > 0 {
		r.Fail(at, "The cell is merged with the one above, so its %s may be for each row or for all together. Unmerge it, and give each row its own number.", c.Text)
	}
	return value
}

// Units reads a number of whole units. It gives 0 for a blank cell, and for a fault.
func (r *Reader) Units(next *grid.Row, column int) float64 {
	c, at := next.At(column), r.At(next.Number, column)
	if i := strings.LastIndexByte(c.Text, ' '); i > 0 && c.Kind == grid.Text && IsPiece(c.Text[i+1:]) { // as in "3 PC"
		c.Text = c.Text[:i]
	}
	switch units := r.Count(at, c); {
	case units > framework.MaxUnits:
		r.Fail(at, "%s is beyond the limit of %d units.", fault.Quote(c.Text), framework.MaxUnits)
	case units == math.Trunc(units):
		return units
	case r.decimals.doubtful.Text != "":
	case c.Kind == grid.Number:
		r.Fail(at, "%g is not a whole number of units, however the cell shows it. Round it.", units)
	default:
		r.Fail(at, "%s is not a whole number of units.", fault.Quote(c.Text))
	}
	return 0
}

// Percent reads a number, and reports whether the cell shows it in per cent. 20% gives 20.
func (r *Reader) Percent(next *grid.Row, column int) (value float64, shown bool) {
	c := next.At(column)
	if c.Unit == "%" {
		c.Number = decimal.Round(100 * c.Number)
	}
	if c.Text, shown = strings.CutSuffix(c.Text, "%"); IsNull(c.Text) {
		return 0, false
	}
	c.Text = strings.TrimSpace(c.Text)
	return r.numberIn(r.At(next.Number, column), c), shown || c.Unit == "%"
}
