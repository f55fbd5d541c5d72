package numfmt

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

const (
	secondsPerDay = 86400
	firstYear     = 366       // days that stand for no real date
	lastDay       = 2_958_465 // 9999-12-31
)

// ISO reads a date, a time or a duration that is spelled out as in ISO 8601. What
// is none of them is still a Date, so that it is never taken for a number.
func (f Format) ISO(text string, date1904 bool) sheet.Value {
	text = strings.TrimSuffix(strings.TrimSpace(text), "Z")
	shows := cmp.Or(f.clock, sheet.HoursMinutesSeconds)
	if seconds, ok := parseDuration(text); ok {
		return clockValue(seconds, shows)
	}
	if clock, err := time.Parse(time.TimeOnly, strings.TrimPrefix(text, "T")); err == nil {
		return clockValue(clock.Sub(midnight(0, 1, 1)).Seconds(), shows)
	}
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339, "2006-01-02T15:04", time.DateOnly} {
		moment, err := time.Parse(layout, text)
		if err != nil {
			continue
		}
		// A time is written as a moment soon after the day from which dates count.
		if moment.Year() < 1900 && moment.Year() >= 1899 && !f.date || f.clock != 0 && moment.Year() <= 1904 {
			return clockValue(moment.Sub(dayZero(moment, date1904)).Seconds(), shows)
		}
		return dateValue(moment.Round(time.Second))
	}
	return sheet.Value{Kind: sheet.Date, Text: text}
}

func midnight(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func dayZero(moment time.Time, date1904 bool) time.Time {
	switch excels := midnight(1899, 12, 31); {
	case date1904 && moment.Year() == 1904:
		return midnight(1904, 1, 1)
	case !moment.Before(excels) && moment.Before(midnight(1900, 3, 1)):
		return excels
	}
	return midnight(1899, 12, 30)
}

var duration = regexp.MustCompile(`^(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)

func parseDuration(text string) (seconds float64, ok bool) {
	parts := duration.FindStringSubmatch(text)
	if parts == nil || !strings.ContainsAny(text, allDigits) {
		return 0, false
	}
	for i, size := range []float64{secondsPerDay, 3600, 60, 1} {
		count, _ := strconv.ParseFloat(cmp.Or(parts[i+2], "0"), 64)
		seconds += count * size
	}
	if parts[1] == "-" {
		seconds = -seconds
	}
	return seconds, math.Abs(seconds) <= lastDay*secondsPerDay
}

func clockValue(seconds float64, shows sheet.Fields) sheet.Value {
	seconds = math.Round(seconds*1000) / 1000 // a sheet's times are good to the millisecond
	whole := int(math.Abs(seconds))
	text := fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	switch shows {
	case sheet.HoursMinutes:
		text = fmt.Sprintf("%d:%02d", whole/3600, whole/60%60)
	case sheet.MinutesSeconds:
		text = fmt.Sprintf("%d:%02d", whole/60, whole%60)
	}
	return sheet.Value{Kind: sheet.Clock, Number: seconds, Text: text, Shows: shows}
}

func serialDate(days float64, date1904 bool) sheet.Value {
	epoch := midnight(1899, 12, 30)
	if date1904 {
		epoch = midnight(1904, 1, 1)
	} else if days < 61 { // Excel counts a 29 February 1900
		days++
	}
	return dateValue(time.Unix(epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC())
}

func dateValue(moment time.Time) sheet.Value {
	return sheet.Value{Kind: sheet.Date, Text: strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")}
}
