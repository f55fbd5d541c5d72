package headed

import (
	"math"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

// Units reads a number of whole units. It gives 0 for a blank cell, and for a fault.
func (r *Reader) Units(next *grid.Row, column int) int {
	c := next.At(column)
	if i := strings.LastIndexByte(c.Text, ' '); i > 0 && c.Kind == grid.Text && IsPiece(c.Text[i+1:]) { // as in "3 PC"
		c.Text = c.Text[:i]
	}
	units := r.numberIn(r.At(next.Number, column), c)
	if r.pointed.Text == "" && r.assumedPoint() && ReadsBothWays(c.Text) {
		r.pointed = Name{c.Text, r.At(next.Number, column)}
	}
	switch at := r.At(next.Number, column); {
	case units > framework.MaxUnits:
		r.Fail(at, "%s is beyond the limit of %d units.", fault.Quote(c.Text), framework.MaxUnits)
	case c.Merged && units > 0:
		r.Fail(at, "The cell is merged with the one above, so its %s units may be for each row or for all together. Unmerge it, and give each row its own number.", c.Text)
	case units == math.Trunc(units):
		return int(units)
	case r.assumedPoint():
		r.Settle(at, "decimal", `%s is not a whole number of units. If its point parts thousands, set decimal = ",".`, fault.Quote(c.Text))
	case c.Kind == grid.Number:
		r.Fail(at, "%g is not a whole number of units, however the cell shows it. Round it.", units)
	default:
		r.Fail(at, "%s is not a whole number of units.", fault.Quote(c.Text))
	}
	return 0
}

// warnOfPoint doubts a number such as 2.000: who counts whole units seldom writes decimals.
func (r *Reader) warnOfPoint() {
	if number := r.pointed; number.Text != "" && r.assumedPoint() {
		point, _ := ParseNumber(number.Text, '.')
		comma, _ := ParseNumber(number.Text, ',')
		r.Warn(number.At, `%s is read as %.0f. Set decimal = "," if it is %.0f, or decimal = "." if that is right.`, fault.Quote(number.Text), point, comma)
	}
}
