package headed

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// DateOrder returns whether the day or the month comes first in some columns: as set, or as
// any one of their dates proves. A column may be -1.
func (r *Reader) DateOrder(columns ...int) dates.Order {
	if order := calendar.OrderNamed(r.Src.DateOrder); order != dates.Unknown {
		return order
	}
	for _, p := range r.Study(slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return column < 0 })...) {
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

// IsEpoch is true of a day that some systems write for no date, and that others mean.
func IsEpoch(c grid.Cell) bool { return strings.HasPrefix(c.Text, "1970-01-01") }

// IsSerialDate is true of the number that a spreadsheet keeps for a day from 1950 to 2199, or for the last
// of 9999. Only a header can say that it is one.
func IsSerialDate(c grid.Cell) bool {
	days, whole := ParseDigits(c.Text)
	return whole && (days >= 18_264 && days < 109_575 || days == 2_958_465)
}

// SerialDay returns the day of such a number.
func SerialDay(c grid.Cell) time.Time {
	return time.Date(1899, time.December, 30+int(LooseNumber(c)), 0, 0, 0, 0, time.UTC)
}

var midnight = regexp.MustCompile(`(?i)[ T](0?0:00(:00([.,]0+)?)?|12:00(:00)? ?AM) ?(Z|UTC|[+-]\d\d(:?\d\d)?)?$`)

// TidyDates rewrites, as plain dates, the columns in which a database has put midnight behind each date.
func (r *Reader) TidyDates(profiles []*Profile) {
	atMidnight := func(c grid.Cell) bool { return midnight.MatchString(c.Text) && dates.Is(c.Text) }
	isDay := func(c grid.Cell) bool { return IsNoDate(c) || atMidnight(c) || !strings.Contains(c.Text, ":") }
	for _, p := range profiles {
		if !p.Some(atMidnight) || !p.All(isDay) || r.SomeRow(func(next *grid.Row) bool { return !isDay(next.At(p.Column)) }) {
			continue
		}
		r.Rewrite(func(cells []grid.Cell) { cells[p.Column].Text = midnight.ReplaceAllString(cells[p.Column].Text, "") })
		r.Note("every time under %s is midnight, so they are read as dates", fault.Quote(r.Heading(p.Column)))
	}
}

// Days returns the days that a cell may mean: none for a blank or a fault, and two for one
// such as 03/04/2026 while the order is unknown.
func (r *Reader) Days(next *grid.Row, column int, order dates.Order) []time.Time {
	c, at := next.At(column), r.At(next.Number, column)
	if !r.CheckValue(at, c) || IsNoDate(c) {
		return nil
	}
	if IsSerialDate(c) {
		return []time.Time{SerialDay(c)}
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
	r.Ask(r.At(next.Number, column), fault.Quote(next.TextAt(column))+" can be read in two ways.",
		Set("date_order", "dmy", "if the day comes first"), Set("date_order", "mdy", "if the month comes first"))
}
