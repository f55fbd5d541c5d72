package calendar

import (
	"slices"
	"sort"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

// schedule lays out the working time day by day, as far as it is asked for. Closed days and
// daylight saving keep the weeks from being alike.
type schedule struct {
	start          time.Time
	shifts, breaks []framework.Period
	closed         map[time.Time]bool
	downtime       []framework.Downtime
	// wallClock says that the downtime is readings of the clock, and not instants.
	wallClock bool
	// zoned says that the clock's offset from UTC is known.
	zoned bool
	// origin is the working time that is laid out before the start.
	origin time.Duration

	mutex sync.Mutex
	open  []opening
	// total is the length of them all, and next the date to lay out next.
	total time.Duration
	next  time.Time
}

// opening is a stretch of working time within one shift.
type opening struct {
	at    time.Time
	shift Shift
	// worked is the working time before this stretch.
	worked time.Duration
}

func newSchedule(line framework.Line) (*schedule, error) {
	location, err := locationOf(line)
	if err != nil {
		return nil, err
	}
	h := &schedule{start: line.Start.In(location), shifts: line.Shifts, breaks: line.Breaks, closed: map[time.Time]bool{}}
	h.downtime, h.wallClock = line.Downtime, line.TimeZone == ""
	h.zoned = line.TimeZone != "" || location != time.UTC
	if len(h.shifts) == 0 {
		h.shifts = []framework.Period{{}}
	}
	for _, date := range line.Closed {
		h.closed[dates.Day(date)] = true
	}
	// The start may lie in a shift of the day before.
	h.next = dates.Day(h.start).Add(-day)
	h.origin = h.workedBy(h.start)
	return h, nil
}

// locationOf keeps the start's offset all year, unless the line has a zone.
func locationOf(line framework.Line) (*time.Location, error) {
	if _, offset := line.Start.Zone(); offset != 0 && line.TimeZone == "" {
		return time.FixedZone("", offset), nil
	}
	return zone.Load(line.TimeZone)
}

// find returns the rest of the opening in which so much has been worked since the start.
// Beyond the horizon it gives the horizon, and false.
func (h *schedule) find(worked time.Duration) (opening, bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for worked += h.origin; h.total <= worked && worked < horizon && h.skipToShift() && h.next.Sub(h.start) < horizon; {
		h.addDay()
	}
	if worked < 0 || worked >= h.total {
		return opening{at: h.start.Add(horizon)}, false
	}
	o := h.open[sort.Search(len(h.open), func(i int) bool { return h.open[i].worked > worked })-1]
	return opening{o.at.Add(worked - o.worked), o.shift, worked}, true
}

// skipToShift passes over the dates that no shift can reach, as where all are dated. It reports whether any is still to come.
func (h *schedule) skipToShift() bool {
	var first time.Time
	for _, shift := range h.shifts {
		if len(shift.Dates) == 0 {
			return true
		}
		if i, _ := slices.BinarySearchFunc(shift.Dates, h.next.Add(-day), dates.CompareDays); i < len(shift.Dates) {
			if date := dates.Day(shift.Dates[i]); first.IsZero() || date.Before(first) {
				first = date
			}
		}
	}
	if first.After(h.next) {
		h.next = first
	}
	return !first.IsZero()
}

// end returns when the line stops for good, if [schedule.find] has come upon that.
func (h *schedule) end() (at time.Time, ends bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if len(h.open) == 0 || h.skipToShift() {
		return at, false
	}
	last := h.open[len(h.open)-1]
	return last.at.Add(h.total - last.worked), true
}

// edge is a moment at which a shift, a break or a downtime begins or ends.
type edge struct {
	at time.Time
	// shift is nil for a break or a downtime.
	shift  *Shift
	begins bool
}

// addDay sweeps one date for the times with a shift and no break in progress.
func (h *schedule) addDay() {
	from, to := h.instant(h.next, 0), h.instant(h.next, day)
	edges := h.appendEdges(h.appendEdges(nil, h.next.Add(-day)), h.next)
	for _, stop := range h.downtimeWithin(from, to) {
		edges = append(edges, edge{h.onClock(stop.From), nil, true}, edge{h.onClock(stop.To), nil, false})
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return a.at.Compare(b.at) })
	var shifts []*Shift
	breaks := 0
	for _, e := range edges {
		if e.at.After(to) {
			e.at = to
		}
		if length := e.at.Sub(from); length > 0 {
			if breaks == 0 && len(shifts) > 0 {
				h.open, h.total = append(h.open, opening{from, *shifts[len(shifts)-1], h.total}), h.total+length
			}
			from = e.at
		}
		switch {
		case e.shift != nil && e.begins:
			shifts = append(shifts, e.shift)
		case e.shift != nil:
			shifts = slices.DeleteFunc(shifts, func(s *Shift) bool { return s == e.shift })
		case e.begins:
			breaks++
		default:
			breaks--
		}
	}
	h.next = h.next.Add(day)
}

// appendEdges adds the shifts and the breaks that begin on a date.
func (h *schedule) appendEdges(edges []edge, date time.Time) []edge {
	add := func(period framework.Period, shift *Shift) {
		if !BeginsOn(period, date) {
			return
		}
		if period.To <= period.From {
			period.To += day
		}
		from, to := h.instant(date, period.From), h.instant(date, period.To)
		// A break goes by its start's second showing if the clock would otherwise be put back to before it began.
		if shift == nil && to.Sub(from) > period.To-period.From && zone.Reading(zone.Again(from.Add(-1))).Equal(zone.Reading(from.Add(-1))) {
			from = zone.Again(from)
		}
		if from.Before(to) {
			edges = append(edges, edge{from, shift, true}, edge{to, shift, false})
		}
	}
	for i, shift := range h.shifts {
		if !h.closed[date] || len(shift.Dates) > 0 {
			add(shift, &Shift{date, i})
		}
	}
	for _, pause := range h.breaks {
		add(pause, nil)
	}
	return edges
}

func (h *schedule) instant(date time.Time, clock time.Duration) time.Time {
	return zone.Instant(date.Add(clock), h.start.Location())
}

// downtimeWithin returns the stops that overlap a stretch of time.
func (h *schedule) downtimeWithin(from, to time.Time) []framework.Downtime {
	rest := h.downtime[sort.Search(len(h.downtime), func(i int) bool { return h.onClock(h.downtime[i].To).After(from) }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return !h.onClock(rest[i].From).Before(to) })]
}

// onClock places an end of a downtime in the line's zone.
func (h *schedule) onClock(t time.Time) time.Time {
	if h.wallClock {
		return h.instant(zone.Reading(t), 0)
	}
	return t.In(h.start.Location())
}

// BeginsOn reports whether a date is one of a shift's or a break's.
func BeginsOn(period framework.Period, date time.Time) bool {
	_, listed := slices.BinarySearchFunc(period.Dates, date, dates.CompareDays)
	return (listed || len(period.Dates) == 0) && (len(period.Days) == 0 || slices.Contains(period.Days, date.Weekday()))
}
