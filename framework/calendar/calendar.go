// Package calendar turns positions on a line into times, and times into positions. The line
// moves one position for each cycle time that it is open, and stands still otherwise.
package calendar

import (
	"errors"
	"fmt"
	"math"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

const (
	day = 24 * time.Hour
	// horizon keeps every time within what a time.Duration can reach.
	horizon = 100 * 365 * day
)

// Calendar holds a line's working hours from its start on. Its times are in the line's zone.
// It is safe for concurrent use.
type Calendar struct {
	cycle float64
	hours *schedule
	// A time of day alone is the first from dawn on, and belongs on the date of today. Both are the start, but see [For].
	dawn, today time.Time
}

// New returns the calendar of a line. The error says why it has none for that many units.
func New(line framework.Line, units int) (*Calendar, error) {
	switch {
	case line.Start.IsZero():
		return nil, errors.New(`the line has no start: set start in the line block, such as "2026-03-02 06:00"`)
	case line.CycleTime <= 0:
		return nil, errors.New("the line has a start but no cycle_time")
	}
	hours, err := newSchedule(line)
	if err != nil {
		return nil, err
	}
	c := &Calendar{line.CycleTime, hours, hours.start, hours.start}
	if _, opens := hours.find(0); !opens {
		return nil, errors.New("the shifts, breaks, downtime and closed days leave no working time after the start")
	}
	if _, reached := hours.find(c.worked(max(0, units-1), 0)); !reached && c.RunsOut(units) == nil {
		return nil, errors.New("the plan would take over a century")
	}
	return c, nil
}

// RunsOut has an error if the shifts are all dated, and the last ends before so many units are launched.
// That is no fault in an order bank, of which a horizon builds what fits.
func (c *Calendar) RunsOut(units int) error {
	if _, reached := c.hours.find(c.worked(max(0, units-1), 0)); reached {
		return nil
	}
	if end, ends := c.hours.end(); ends {
		return fmt.Errorf("the line's last shift ends at %s, before all %d units are launched", c.Text(end), units)
	}
	return nil
}

// worked is the working time of some cycles and seconds. Whole microseconds keep a cycle
// such as 57.6 s from missing a break by a rounding error.
func (c *Calendar) worked(cycles int, seconds float64) time.Duration {
	seconds += float64(float64(cycles) * c.cycle)
	return time.Duration(math.Round(min(seconds, 2*horizon.Seconds())*1e6)) * time.Microsecond
}

// At returns when the line, having moved on by so many cycles, is next running: for 0 cycles, the launch of position 1.
// It is cut to the second. What the last of all shifts leaves on the line has that shift's end.
func (c *Calendar) At(cycles int) time.Time {
	found, ok := c.hours.find(c.worked(cycles, 0))
	if !ok && cycles >= 0 {
		if end, ends := c.hours.end(); ends {
			return end
		}
	}
	return found.at.Truncate(time.Second)
}

// doneAt returns when some working time has passed since a launch. Unlike a launch,
// that may be the very end of a shift.
func (c *Calendar) doneAt(cycles int, seconds float64) time.Time {
	if c.worked(0, seconds) == 0 {
		return c.At(cycles)
	}
	found, _ := c.hours.find(c.worked(cycles, seconds) - 1)
	return found.at.Add(1).Truncate(time.Second)
}

// DoneBy counts, up to a limit, the positions that have had some seconds of working time by a moment.
// With no seconds, those are the ones launched by then.
func (c *Calendar) DoneBy(moment time.Time, seconds float64, limit int) int {
	late := func(cycles int) bool { return c.doneAt(cycles, seconds).After(moment) }
	// Doubling lays out no more days than the answer needs.
	end := 1
	for end < limit && !late(end) {
		end *= 2
	}
	return sort.Search(min(end, limit), late)
}

// LaunchedBefore counts, up to a limit, the positions that are launched before a moment.
func (c *Calendar) LaunchedBefore(moment time.Time, limit int) int {
	return c.DoneBy(moment.Add(-1), 0, limit)
}

// Shift is one shift of one day. Where shifts overlap, the one that began last counts.
type Shift struct {
	// Date is the day on which it begins, in UTC.
	Date time.Time
	// Index is into Line.Shifts. A line without shifts has one for each whole day.
	Index int
}

// ShiftAt returns the shift of the launch after so many cycles. For -1 it is the shift that would
// have launched one more unit before the start, or the zero value if that is days ago.
func (c *Calendar) ShiftAt(cycles int) Shift {
	found, _ := c.hours.find(c.worked(cycles, 0))
	return found.shift
}
