package headed

import (
	"errors"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

// DateOrder returns whether the day or the month comes first in some columns: as set, or as
// any one of their dates proves.
func (r *Reader) DateOrder(columns ...int) dates.Order {
	if order, set := map[string]dates.Order{"dmy": dates.DayFirst, "mdy": dates.MonthFirst}[r.Src.DateOrder]; set {
		return order
	}
	for _, p := range r.Study(columns...) {
		for _, c := range p.Values {
			if order := dates.Proves(c.Text); order != dates.Unknown {
				return order
			}
		}
	}
	return dates.Unknown
}

// IsNoDate is true of a blank, and of the zeros or the question mark that systems write in its place.
func IsNoDate(c grid.Cell) bool { return IsNull(c.Text) || strings.Trim(c.Text, "0-./: ?") == "" }

// IsSerialDate is true of the number that a spreadsheet keeps for a day from 1950 on. Only a header can say that it is one.
func IsSerialDate(c grid.Cell) bool {
	days, whole := ParseDigits(c.Text)
	return whole && days >= 18_264 && days <= 2_958_465
}

// Days returns the days that a cell may mean: none for a blank or a fault, and two for one
// such as 03/04/2026 while the order is unknown.
func (r *Reader) Days(next *grid.Row, column int, order dates.Order) []time.Time {
	c, at := next.At(column), r.At(next.Number, column)
	if !r.CheckValue(at, c) || IsNoDate(c) {
		return nil
	}
	if IsSerialDate(c) {
		return []time.Time{time.Date(1899, time.December, 30+int(LooseNumber(c)), 0, 0, 0, 0, time.UTC)}
	}
	moment, err := dates.Parse(c.Text, order)
	if errors.Is(err, dates.ErrAmbiguous) {
		return append(r.Days(next, column, dates.DayFirst), r.Days(next, column, dates.MonthFirst)...)
	} else if err != nil {
		r.Fail(at, "%s is not a date. Write it as in 2026-03-02.", fault.Quote(c.Text))
		return nil
	}
	return []time.Time{dates.Day(moment.Time)}
}

// FailDateOrder stops at a date whose two readings lead to different results.
func (r *Reader) FailDateOrder(next *grid.Row, column int) {
	r.SettleOnce(r.At(next.Number, column), "date_order", `%s can be read in two ways. Set date_order = "dmy" if the day comes first, or date_order = "mdy" if the month does.`,
		fault.Quote(next.TextAt(column)))
}
