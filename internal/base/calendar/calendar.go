// Package calendar turns positions on a line into wall-clock times. The line moves
// one position for each cycle time that it is open, and stands still otherwise.
package calendar

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

const (
	day  = 24 * time.Hour
	week = 7 * day
	// horizon keeps every time within what a time.Duration can reach.
	horizon = 100 * 52 * week
)

// Calendar holds a line's working hours, which repeat every week. Its times are
// on the plant's wall clock, and ignore daylight saving.
type Calendar struct {
	start time.Time
	cycle float64
	// open lists the hours of the week that begins at start.
	open []opening
	// weekly is the length of them all.
	weekly time.Duration
}

// opening is a stretch of working time.
type opening struct {
	// from counts from the calendar's start.
	from time.Duration
	// worked is the working time before this stretch.
	worked time.Duration
}

// New returns the calendar of a line that has a start. The error says why the
// line cannot launch that many units.
func New(line framework.Line, units int) (*Calendar, error) {
	if line.CycleTime <= 0 {
		return nil, errors.New("the line has a start but no cycle_time")
	}
	c := &Calendar{start: line.Start, cycle: line.CycleTime}
	c.layOut(line)
	if c.weekly == 0 {
		return nil, errors.New("the breaks leave no working time")
	}
	if float64(units)*c.cycle/c.weekly.Seconds() > float64(horizon/week) {
		return nil, errors.New("the plan would take over a century")
	}
	return c, nil
}

// At returns when the line, having moved on by so many cycles, is next running:
// for 0 cycles, the launch of position 1. It is cut to the second.
func (c *Calendar) At(cycles int) time.Time {
	// Whole microseconds keep a cycle such as 57.6 s from missing a break by a rounding error.
	worked := time.Duration(math.Round(float64(cycles)*c.cycle*1e6)) * time.Microsecond
	weeks, rest := worked/c.weekly, worked%c.weekly
	current := c.open[sort.Search(len(c.open), func(i int) bool { return c.open[i].worked > rest })-1]
	return c.start.Add(weeks*week + current.from + rest - current.worked).Truncate(time.Second)
}

// edge is a moment at which the number of shifts or breaks in progress changes.
type edge struct {
	at             time.Duration
	shifts, breaks int
}

// layOut sweeps the week for the times with a shift and no break in progress.
func (c *Calendar) layOut(line framework.Line) {
	edges := []edge{{at: 0}, {at: week}}
	for _, shift := range line.Shifts {
		edges = c.appendEdges(edges, shift, 1, 0)
	}
	for _, pause := range line.Breaks {
		edges = c.appendEdges(edges, pause, 0, 1)
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	shifts, breaks := 0, 0
	for i, e := range edges[:len(edges)-1] {
		shifts, breaks = shifts+e.shifts, breaks+e.breaks
		if length := edges[i+1].at - e.at; length > 0 && breaks == 0 && (shifts > 0 || len(line.Shifts) == 0) {
			c.open = append(c.open, opening{from: e.at, worked: c.weekly})
			c.weekly += length
		}
	}
}

// appendEdges adds each occurrence of a period, cut to the week. That of the day
// before the start may reach into it.
func (c *Calendar) appendEdges(edges []edge, period framework.Period, shifts, breaks int) []edge {
	length := period.To - period.From
	if length <= 0 {
		length += day
	}
	for offset := -1; offset <= 7; offset++ {
		midnight := time.Date(c.start.Year(), c.start.Month(), c.start.Day()+offset, 0, 0, 0, 0, c.start.Location())
		if len(period.Days) == 0 || slices.Contains(period.Days, midnight.Weekday()) {
			from := midnight.Sub(c.start) + period.From
			edges = append(edges,
				edge{min(max(from, 0), week), shifts, breaks},
				edge{min(max(from+length, 0), week), -shifts, -breaks})
		}
	}
	return edges
}
