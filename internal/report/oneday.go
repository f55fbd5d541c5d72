package report

import (
	"cmp"
	"fmt"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// overrun has a note if units are launched after the last shift of the first date.
func (d *Demand) overrun(hours *calendar.Calendar) []string {
	date := hours.ShiftAt(0).Date
	within := sort.Search(d.Units, func(k int) bool { return hours.ShiftAt(k).Date.After(date) })
	if within == d.Units {
		return nil
	}
	return []string{fmt.Sprintf("The day overruns its last shift: the shifts of %s launch %d of its %d units, and the rest run on until %s. "+
		"To choose which orders wait, add %s.", dates.Text(date), within, d.Units, hours.Text(hours.At(d.Units-1)), d.OneDay())}
}

// OneDay writes the horizon block that plans just this day.
func (d *Demand) OneDay() string {
	from, to := d.dates()
	return fmt.Sprintf("a horizon block with from = %q and to = %q", dates.Text(from), dates.Text(to))
}

// dates returns the date of the first shift. A line without shifts works on through midnight, so its day may have several.
func (d *Demand) dates() (from, to time.Time) {
	anyMonday := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)
	written := d.Line
	written.Start, written.CycleTime = cmp.Or(written.Start, anyMonday.Format(startLayout)), cmp.Or(written.CycleTime, 1)
	line, err := written.decode()
	if err != nil {
		return anyMonday, anyMonday
	}
	hours, err := calendar.New(line, d.Units)
	if err != nil {
		return anyMonday, anyMonday
	}
	if from = hours.ShiftAt(0).Date; len(line.Shifts) > 0 {
		return from, from
	}
	return from, zone.Reading(hours.At(d.Units).Add(-time.Second))
}
