// Package quota cuts a day into the periods that a shape.Period counts in.
package quota

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
)

// Period is the positions from Start up to, but not including, End. They count from 0.
type Period struct {
	Start, End int
	// Full says that neither the day nor the rule's range cuts it short.
	Full bool
}

// Periods reads the decoded options from, to and every. The periods follow one another
// without a gap, and there is at least one. An error is a [*framework.OptionError].
func Periods(p *framework.Problem, options framework.Options) ([]Period, error) {
	r := &reading{Options: options, day: *p, size: p.Size()}
	r.whole.End = r.size
	if err := r.readRange(); err != nil {
		return nil, err
	}
	switch every := options.String("every"); {
	case !options.Has("every"):
		return []Period{{r.whole.Start, r.whole.End, true}}, nil
	case options.Int("every") > 0:
		return r.byLength(options.Int("every")), nil
	case every == "shift" || every == "day":
		return r.byShift(every == "day")
	default:
		return r.byClock(every)
	}
}

type reading struct {
	framework.Options
	day   framework.Problem
	size  int
	hours *calendar.Calendar
	// whole is the range, and from and to are its times if that is how it is given.
	whole    Period
	from, to time.Time
	// since is the moment from which a time of day alone counts, if that is not the calendar's own.
	since time.Time
}

func fault(option, format string, args ...any) error {
	return &framework.OptionError{Option: option, Message: fmt.Sprintf(format, args...)}
}

func (r *reading) needClock(option string) (err error) {
	if r.hours == nil {
		if r.hours, err = calendar.For(&r.day); err != nil {
			return fault(option, "%q needs launch times, but %v", r.String(option), err)
		}
	}
	return nil
}

func (r *reading) readEnds() error {
	for _, option := range []string{"from", "to"} {
		read := r.readPosition
		if _, isText := r.Options[option].(string); isText {
			read = r.readTime
		}
		if r.Has(option) {
			if err := read(option); err != nil {
				return err
			}
		}
	}
	return nil
}

// preferUnderWay takes the daily hours that have begun before the start, as they have when a shift is
// planned anew or a shop runs ahead, if they hold more launches than the next ones do.
func (r *reading) preferUnderWay() {
	if !calendar.IsClock(r.String("from")) || !calendar.IsClock(r.String("to")) {
		return
	}
	for _, since := range []time.Time{r.hours.Start(), r.hours.Start().AddDate(0, 0, -1)} {
		earlier := *r
		if earlier.since = since; earlier.readEnds() == nil && earlier.to.After(r.hours.Start()) && earlier.launches() > r.launches() {
			*r = earlier
		}
	}
}

func (r *reading) launches() int { return max(0, r.whole.End-r.whole.Start) }

func (r *reading) readRange() error {
	if err := r.readEnds(); err != nil {
		return err
	}
	r.preferUnderWay()
	switch {
	case r.whole.Start < r.whole.End:
		return nil
	case r.hours == nil:
		return fault("from", "position %d is after to, which is position %d", r.whole.Start+1, r.whole.End)
	}
	blamed := "to"
	if r.whole.Start == r.size {
		blamed = "from"
	}
	return fault(blamed, "no unit is launched within the range. The day's launches go from %s to %s",
		r.hours.Text(r.hours.At(0)), r.hours.Text(r.hours.At(r.size-1)))
}

func (r *reading) readPosition(option string) error {
	position := r.Int(option)
	if position < 0 {
		position += r.size + 1
	}
	if position < 1 || position > r.size {
		return fault(option, "position %d is outside the day: count from 1 to %d, or from the end as -1 to -%[2]d", r.Int(option), r.size)
	}
	if option == "from" {
		r.whole.Start = position - 1
	} else {
		r.whole.End = position
	}
	return nil
}

func (r *reading) readTime(option string) error {
	text := r.String(option)
	if !calendar.IsTime(text) {
		return fault(option, `%q is neither a position nor a time such as "14:00" or "2026-03-02 14:00"`, text)
	}
	if err := r.needClock(option); err != nil {
		return err
	}
	// A range that ends when it begins lasts a day, as a shift does.
	after := cmp.Or(r.since, r.hours.Dawn())
	if option == "to" && !r.from.IsZero() {
		after = r.from.Add(1)
	}
	span, err := r.hours.ReadFrom(text, after)
	switch {
	case err != nil:
		return fault(option, "%q: %v", text, err)
	case option == "from":
		r.from, r.whole.Start = span.First, r.hours.LaunchedBefore(span.First, r.size)
	default:
		r.to, r.whole.End = span.Last, r.hours.DoneBy(span.Last, 0, r.size)
	}
	return nil
}

func (r *reading) byLength(length int) (periods []Period) {
	for start := r.whole.Start; start < r.whole.End; start += length {
		periods = append(periods, Period{start, min(start+length, r.whole.End), start+length <= r.whole.End})
	}
	return periods
}

func (r *reading) byShift(wholeDays bool) ([]Period, error) {
	if err := r.needClock("every"); err != nil {
		return nil, err
	}
	if !wholeDays && len(r.day.Line.Shifts) == 0 {
		return nil, fault("every", "the line has no shifts: add shift blocks to the line block")
	}
	return group(r.whole, func(k int) calendar.Shift {
		shift := r.hours.ShiftAt(k)
		if wholeDays {
			shift.Index = 0
		}
		return shift
	}), nil
}

// byClock lets the time run on through breaks, so that hours stay hours on the clock.
func (r *reading) byClock(every string) ([]Period, error) {
	seconds, ok := calendar.Seconds(every)
	switch {
	case !ok:
		return nil, fault("every", `%q is not a number of positions, "shift", "day" or a duration such as "2h"`, every)
	case seconds < max(1, r.day.Line.CycleTime):
		return nil, fault("every", "%q is shorter than a cycle, or than a second", every)
	case r.day.Line.CycleTime == 0:
		return nil, fault("every", "%q needs a cycle time: set cycle_time in the line block", every)
	case r.day.Line.Start.IsZero() && len(r.day.Line.Shifts)+len(r.day.Line.Breaks)+len(r.day.Line.Downtime) == 0:
		r.day.Line.Start, r.day.Line.Closed = time.Unix(0, 0), nil // where the line never stops, any start will do
	}
	if err := r.needClock("every"); err != nil {
		return nil, err
	}
	origin := r.from
	if origin.IsZero() {
		origin = r.hours.At(r.whole.Start)
	}
	return group(r.whole, func(k int) float64 {
		if k < 0 && r.hours.ShiftAt(k).Date.IsZero() {
			return -1
		}
		return math.Floor(r.hours.At(k).Sub(origin).Seconds() / seconds)
	}), nil
}

// group makes a period of each run of positions that have one key.
func group[Key comparable](whole Period, keyOf func(k int) Key) (periods []Period) {
	last := keyOf(whole.Start - 1)
	for k := whole.Start; k < whole.End; k++ {
		key := keyOf(k)
		if key != last || k == whole.Start {
			periods = append(periods, Period{Start: k, Full: key != last})
		}
		periods[len(periods)-1].End, last = k+1, key
	}
	if keyOf(whole.End) == last {
		periods[len(periods)-1].Full = false
	}
	return periods
}
