// Package zone finds time zones, and the instants that their clocks' readings stand for.
package zone

import "time"

// reach is far enough from a change of the clock to see the offset on that side.
const reach = 24 * time.Hour

// Reading returns what the clock shows at t, as a time in UTC.
func Reading(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// Instant undoes [Reading]. A reading that comes twice is the first. One that the clock
// skips is taken as if it had not yet been put forward.
func Instant(reading time.Time, location *time.Location) time.Time {
	by := func(other time.Time) time.Time {
		_, offset := other.In(location).Zone()
		return reading.Add(-time.Duration(offset) * time.Second).In(location)
	}
	before, after := by(reading.Add(-reach)), by(reading.Add(reach))
	if !Reading(before).Equal(reading) && Reading(after).Equal(reading) {
		return after
	}
	return before
}

// Again returns the second instant with the reading of t, if the clock is about to be put back.
func Again(t time.Time) time.Time {
	_, now := t.Zone()
	_, later := t.Add(reach).Zone()
	return t.Add(time.Duration(now-later) * time.Second)
}

// Following returns the second instant with the reading of t, if only that one does not come before another. Otherwise it returns t.
func Following(t, other time.Time) time.Time {
	if !t.Before(other) {
		return t
	}
	if again := Again(t); !again.Before(other) && Reading(again).Equal(Reading(t)) {
		return again
	}
	return t
}
