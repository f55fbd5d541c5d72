// Package dates reads dates and times as exports and people spell them, and never
// guesses whether the day or the month comes first.
package dates

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Order says which of the two numbers before the year is the day.
type Order int

// The orders.
const (
	Unknown Order = iota
	DayFirst
	MonthFirst
)

// Moment is a date, perhaps with a time. It is in UTC unless its text has an offset.
type Moment struct {
	time.Time
	HasTime, HasOffset bool
}

// Day returns the date alone, in UTC.
func Day(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC) }

// Text writes a date as in 2026-03-02.
func Text(t time.Time) string { return t.Format(time.DateOnly) }

// CompareDays orders two times by their dates alone.
func CompareDays(a, b time.Time) int { return Day(a).Compare(Day(b)) }

// The ways in which [Parse] fails.
var (
	ErrNoDate    = errors.New("it is not a date such as 2026-03-02")
	ErrAmbiguous = errors.New("it can be read day first or month first")
)

var (
	withClock = regexp.MustCompile(`(?i)^(.+?)(?:[-T_:]|,? (?:at )?)(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?` +
		` ?(?:([ap])\.?m\.?|Uhr)? ?(Z|UTC|GMT)?(?:([+-])(0\d|1[0-4])(?::?([0-5]\d))?)?$`)
	weekday   = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +`)
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$|^([12]\d{3}|9999)(\d\d)(\d\d)$`)
	yearLast  = regexp.MustCompile(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)$`)
	dayName   = regexp.MustCompile(`^(\d\d?)(?:\.|st|nd|rd|th)?[- /]?(\pL{3,9})\.?[- /,]*(\d{4}|\d\d)$`)
	nameDay   = regexp.MustCompile(`^(\pL{3,9})\.? +(\d\d?)(?:st|nd|rd|th)?,? +(\d{4})$`)
)

// Parse reads a date. The order is needed only for one such as 03/04/2026. With points
// between its numbers a date is day first, as it is wherever dates are written so.
func Parse(text string, order Order) (Moment, error) {
	const longest = 48
	if text = strings.TrimSpace(text); len(text) < len("1/1/26") || len(text) > longest {
		return Moment{}, ErrNoDate
	}
	text = weekday.ReplaceAllString(strings.Join(strings.Fields(text), " "), "")
	day, err := parseDay(text, order)
	if !errors.Is(err, ErrNoDate) {
		return Moment{Time: day}, err
	}
	clock := withClock.FindStringSubmatch(text)
	if clock == nil {
		return Moment{}, ErrNoDate
	}
	if day, err = parseDay(clock[1], order); err != nil {
		return Moment{}, err
	}
	return addClock(day, clock[2:])
}

// Proves returns the order that a date can only be in, as 31/12/2026 is day first.
func Proves(text string) Order {
	_, asDay := Parse(text, DayFirst)
	_, asMonth := Parse(text, MonthFirst)
	switch {
	case asDay == nil && asMonth != nil:
		return DayFirst
	case asDay != nil && asMonth == nil:
		return MonthFirst
	}
	return Unknown
}

// Is reports whether a text is a date in either order.
func Is(text string) bool {
	_, err := Parse(text, Unknown)
	return !errors.Is(err, ErrNoDate)
}

func parseDay(text string, order Order) (time.Time, error) {
	if m := yearFirst.FindStringSubmatch(text); m != nil {
		return date(m[1]+m[4], number(m[2]+m[5]), m[3]+m[6])
	}
	if m := dayName.FindStringSubmatch(text); m != nil {
		return date(m[3], monthNamed(m[2]), m[1])
	}
	if m := nameDay.FindStringSubmatch(text); m != nil {
		return date(m[3], monthNamed(m[1]), m[2])
	}
	m := yearLast.FindStringSubmatch(text)
	if m == nil {
		return time.Time{}, ErrNoDate
	}
	asDay, badAsDay := date(m[4], number(m[3]), m[1])
	asMonth, badAsMonth := date(m[4], number(m[1]), m[3])
	switch {
	case order == MonthFirst:
		return asMonth, badAsMonth
	case order == DayFirst || badAsMonth != nil || badAsDay == nil && (m[2] == "." || asDay.Equal(asMonth)):
		return asDay, badAsDay
	case badAsDay != nil:
		return asMonth, nil
	}
	return time.Time{}, ErrAmbiguous
}

func date(year string, month int, day string) (time.Time, error) {
	if len(year) == 2 {
		year = century(number(year), month == 12 && day == "31") + year
	}
	t := time.Date(number(year), time.Month(month), number(day), 0, 0, 0, 0, time.UTC)
	if int(t.Month()) != month || t.Day() != number(day) {
		return time.Time{}, ErrNoDate
	}
	return t, nil
}

// century puts a two-digit year between 1950 and 2049. The exceptions are the ends of years that exports write
// for "never": that of 99, and those from before any plant kept its data on a computer.
func century(year int, endOfYear bool) string {
	if year < 50 || endOfYear && (year < 70 || year == 99) {
		return "20"
	}
	return "19"
}

// monthNamed knows English and German, whole or cut short. It gives 0 for any other word.
func monthNamed(name string) int {
	const months = "january february march april may june july august september october november december " +
		"januar februar märz april mai juni juli august september oktober november dezember"
	for i, month := range strings.Fields(months) {
		if strings.HasPrefix(month, strings.ToLower(name)) {
			return i%12 + 1
		}
	}
	return 0
}

// addClock takes the hour, minute, second, half of the day, name for UTC, and the offset's sign, hours and minutes.
func addClock(day time.Time, clock []string) (Moment, error) {
	hour, minute, second := number(clock[0]), number(clock[1]), number(clock[2])
	if half := strings.ToLower(clock[3]); half != "" {
		if hour < 1 || hour > 12 {
			return Moment{}, ErrNoDate
		}
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	if minute > 59 || second > 59 || hour > 24 || hour == 24 && minute+second > 0 {
		return Moment{}, ErrNoDate
	}
	zone := time.UTC
	if sign := clock[5]; sign != "" {
		zone = time.FixedZone("", number(sign+clock[6])*3600+number(sign+clock[7])*60)
	}
	return Moment{time.Date(day.Year(), day.Month(), day.Day(), hour, minute, second, 0, zone), true, clock[4]+clock[5] != ""}, nil
}

// number gives 0 for no digits.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
