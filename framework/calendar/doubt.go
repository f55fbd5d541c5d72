package calendar

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
)

const (
	// FirstSerial is the number that a spreadsheet keeps for 1 January 2000, and lastSerial that for 2100.
	FirstSerial, lastSerial = 36_526, 73_051
	// lastPlaceholderYear has the day zero of databases and spreadsheets in it or before it.
	lastPlaceholderYear = 1900
)

var (
	noValue     = regexp.MustCompile(`(?i)^([-–—]?|null|\\N|(0{8}|0+[-./]0+[-./]0+)[ T]?[0:.]*)$`)
	shortYear   = regexp.MustCompile(`^\d\d[-/.]\d\d[-/.]\d\d(\D|$)`)
	clockToTime = regexp.MustCompile(` \d\d?:\d\d ?-\d\d:\d\d$`)
)

// IsBlank is true of no text, and of what systems write where there is no date, such as 00.00.0000 and 1900-01-01.
func IsBlank(text string) bool {
	if text = strings.TrimSpace(text); noValue.MatchString(text) {
		return true
	}
	moment, err := dates.Parse(text, dates.DayFirst)
	if err != nil {
		moment, err = dates.Parse(text, dates.MonthFirst)
	}
	return err == nil && moment.Year() <= lastPlaceholderYear && moment.Equal(dates.Day(moment.Time))
}

// lostFormat has an error for the number that a spreadsheet keeps for a date.
func lostFormat(text string) error {
	if days, _ := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64); days >= FirstSerial && days <= lastSerial {
		return errors.New("it looks like a date that has lost its format: format the column as dates, and save it again")
	}
	return nil
}

// doubt has an error for a text that reads as a moment, and more likely means something else.
func (c *Calendar) doubt(text string, moment dates.Moment) error {
	const near, far = 100 * day, 300 * day
	text = strings.TrimSpace(text)
	away := func(t time.Time) time.Duration { return t.Sub(c.hours.start).Abs() }
	if shortYear.MatchString(text) && away(moment.Time) > far {
		if other, err := dates.Parse("20"+text, dates.Unknown); err == nil && away(other.Time) < near {
			return fmt.Errorf("it may be %s or %s: write the year in four digits", moment.Format(time.DateOnly), other.Format(time.DateOnly))
		}
	}
	_, written := moment.Zone()
	if _, own := moment.In(c.hours.start.Location()).Zone(); written != own && clockToTime.MatchString(text) {
		return errors.New("it may be a stretch of time: give one time, or write an offset from UTC as in 2026-03-02T06:00-08:00")
	}
	if moment.Year() <= lastPlaceholderYear && !IsBlank(text) {
		return errors.New("it is a time of day that has lost its date: write it as in 2026-03-02 14:30")
	}
	return nil
}
