package calendar

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
)

// Span is what a time stands for on a line's clock: one instant, or for a date alone all of its day.
type Span struct{ First, Last time.Time }

// IsTime reports whether a text is meant as a date or a time, and not as a number or a name.
func IsTime(text string) bool { return IsClock(text) || dates.Is(punctuated(text)) }

// IsClock reports whether a text is a time of day with no date.
func IsClock(text string) bool {
	_, ok := clockIn(text)
	return ok
}

// stamp is a date and a time in bare digits. Elsewhere in a table it could as well be a part number.
var stamp = regexp.MustCompile(`^(2\d{7})[ T]?(\d\d)(\d\d)(\d\d)?$`)

// punctuated writes a stamp as [dates.Parse] reads it, and leaves any other text as it is.
func punctuated(text string) string {
	if m := stamp.FindStringSubmatch(strings.TrimSpace(text)); m != nil {
		return m[1] + " " + m[2] + ":" + m[3] + ":" + cmp.Or(m[4], "00")
	}
	return text
}

// clockIn reads a time of day that has no date.
func clockIn(text string) (sinceMidnight time.Duration, ok bool) {
	moment, err := dates.Parse("2000-01-01 "+strings.TrimSpace(text), dates.Unknown)
	// Without a date, 22.15 is a number and 1h30 a length of time.
	return moment.Sub(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)), err == nil && strings.Contains(text, ":") && !moment.HasOffset
}

// Read places a date, or a date and a time, on the line's clock. A time of day alone is on the date of
// the start. The error completes a sentence about the text.
func (c *Calendar) Read(text string, order dates.Order) (Span, error) {
	start := c.hours.start
	if IsClock(text) {
		span, err := c.ReadFrom(text, c.dawn)
		if err == nil && !dates.Day(span.First.Add(-1)).Equal(dates.Day(c.today)) && !span.First.Equal(c.today) {
			err = errors.New("it may be before the line's start or on the next day: give its date too")
		}
		return span, err
	}
	moment, err := dates.Parse(punctuated(text), order)
	switch {
	case errors.Is(err, dates.ErrAmbiguous):
		return Span{}, fmt.Errorf(`%w: write it as in 2026-03-02, or in a table set date_order = "dmy" or "mdy"`, err)
	case err != nil && dates.Is(text):
		return Span{}, errors.New("it has the day and the month the other way round than date_order or the other dates say: write them all one way")
	case err != nil:
		return Span{}, cmp.Or(lostFormat(text), errors.New("it is not a time such as 2026-03-02 or 2026-03-02 14:30"))
	}
	switch err := c.doubt(text, moment); {
	case err != nil:
		return Span{}, err
	case moment.HasOffset && !c.hours.zoned:
		return Span{}, errors.New("it is given against UTC, and the line's clock is not: set time_zone in the line block")
	case moment.HasOffset:
		return Span{moment.In(start.Location()), moment.In(start.Location())}, nil
	}
	span := Span{First: c.hours.instant(moment.Time, 0)}
	if span.Last = span.First; !moment.HasTime {
		span.Last = c.hours.instant(moment.Time, day).Add(-1)
	}
	return span, nil
}

// ReadFrom is [Calendar.Read] for hours that recur: a time of day alone is the first from some moment on.
func (c *Calendar) ReadFrom(text string, from time.Time) (Span, error) {
	clock, isClock := clockIn(text)
	if !isClock {
		return c.Read(text, dates.Unknown)
	}
	at := c.hours.instant(dates.Day(from), clock)
	if at.Before(from) {
		at = c.hours.instant(dates.Day(from), clock+day)
	}
	return Span{at, at}, nil
}

// Start returns the line's start, which may be before it opens.
func (c *Calendar) Start() time.Time { return c.hours.start }

// Dawn returns the moment from which a time of day alone counts. It is the start, but see [For].
func (c *Calendar) Dawn() time.Time { return c.dawn }

// Text writes a time for people, on the line's clock.
func (c *Calendar) Text(t time.Time) string {
	if t = t.In(c.hours.start.Location()); t.Second() != 0 {
		return t.Format(time.DateTime)
	}
	return t.Format("2006-01-02 15:04")
}

// Seconds reads a length of time: a number of seconds, or text such as "1h30m".
func Seconds(text string) (seconds float64, ok bool) {
	text = strings.ReplaceAll(text, " ", "")
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil {
		var length time.Duration
		length, err = time.ParseDuration(text)
		seconds = length.Seconds()
	}
	return seconds, err == nil && seconds >= 0 && seconds <= framework.MaxNumber
}

// NoPosition completes a sentence about a text that is neither a position nor a time.
func NoPosition(text string) error {
	return cmp.Or(lostFormat(text), errors.New("it is not a position or a time: write a whole number in plain digits, "+
		"a date such as 2026-03-02 or 2026-03-02 14:30, or leave it blank"))
}

// Position reads a whole number. No day is long enough for one such as 20260302 or 202603020615 not to be
// meant as a date, right or wrong, and 00000000 is blank.
func Position(text string) (position int, ok bool) {
	// "1.200" may be a thousands separator, so only zeros that a spreadsheet adds are let pass.
	digits := strings.TrimSuffix(strings.TrimSuffix(text, ".00"), ".0")
	position, err := strconv.Atoi(digits)
	isDate := position >= 1900_00_00 && position <= 2999_12_31 || text == "00000000" || position > 1e11 && stamp.MatchString(digits)
	return position, err == nil && max(position, -position) <= 1e15 && !isDate
}

// OrderNamed reads the setting date_order.
func OrderNamed(name string) dates.Order {
	return map[string]dates.Order{"dmy": dates.DayFirst, "mdy": dates.MonthFirst}[name]
}
