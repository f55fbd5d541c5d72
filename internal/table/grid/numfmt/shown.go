package numfmt

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// ShownNumber is for files that store what a number looks like beside its value. It
// gives what [Format.Number] would.
func ShownNumber(stored, shown string) (sheet.Value, bool) {
	v, ok := Format{}.Number(stored, false)
	shown = strings.TrimSpace(shown)
	start, end := strings.IndexAny(shown, allDigits), strings.LastIndexAny(shown, allDigits)+1
	if !ok || shown == v.Text || start < 0 {
		return v, ok
	}
	if strings.Contains(shown, percent) {
		if digits := shown[start:end]; showsAs(100*v.Number, digits) || !showsAs(v.Number, digits) {
			v.Unit = percent
		}
		return v, true
	}
	if v.Number < 0 {
		return v, true
	}
	v.Unit = cmp.Or(strings.TrimSpace(shown[end:]), strings.Trim(shown[:start], " \u00a0.,"))
	digits := shown[start:end]
	isAmount := strings.ContainsFunc(digits, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(".,'’+", r) })
	isPadded := digits[0] == '0' && v.Number > 0
	if isNatural(v.Number) && (!isAmount || isPadded) && strings.Contains(digitsOf(digits), v.Text) {
		v.Text = shown
	}
	return v, true
}

// showsAs reports whether digits, with a decimal mark of either kind, are the number's.
func showsAs(number float64, digits string) bool {
	whole, fraction, _ := strings.Cut(strings.Replace(digits, ",", ".", 1), ".")
	shown, err := strconv.ParseFloat(whole+"."+fraction, 64)
	return err == nil && math.Abs(math.Abs(number)-shown) < 0.51/math.Pow10(len(fraction))
}

// ShownUntyped is for files that do not say whether a stored number is an amount, a
// time or a date. It reports false if the number explains the look in none of these ways.
func ShownUntyped(stored, shown string) (sheet.Value, bool) {
	v, ok := ShownNumber(stored, shown)
	if isTooNarrow := strings.HasPrefix(shown, "##"); !ok || isTooNarrow || rounds(v.Number, shown) {
		return v, ok
	}
	days, _ := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if days < 0 || days > lastDay {
		return v, false
	}
	if strings.Contains(shown, ":") && strings.Trim(shown, allDigits+":.,") == "" {
		return shownClock(days*secondsPerDay, shown), true
	}
	date := serialDate(days, false)
	year, day := date.Text[2:4], strings.TrimPrefix(date.Text[8:10], "0")
	return date, days > firstYear && strings.Contains(shown, year) && strings.Contains(shown, day)
}

// rounds reports whether shown has the digits of a number, to any number of places.
func rounds(number float64, shown string) bool {
	digits, err := strconv.ParseFloat(digitsOf(shown), 64)
	if err != nil || strings.Contains(shown, ":") {
		return false
	}
	for places := range 16 {
		if math.Abs(math.Abs(number)*math.Pow10(places)-digits) <= 0.5+digits*1e-14 {
			return true
		}
	}
	return false
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, text)
}

// ShownTime reads a duration, and tells from its look which of its parts are shown.
func ShownTime(iso, shown string) sheet.Value {
	v := Format{}.ISO(iso, false)
	if v.Kind != sheet.Clock {
		return v
	}
	return shownClock(v.Number, shown)
}

func shownClock(total float64, shown string) sheet.Value {
	if strings.Count(shown, ":") != 1 {
		return clockValue(total, sheet.HoursMinutesSeconds)
	}
	left, right, _ := strings.Cut(strings.Replace(shown, ",", ".", 1), ":")
	minutes, _ := strconv.ParseFloat(strings.TrimSpace(left), 64)
	seconds, err := strconv.ParseFloat(strings.TrimSpace(right), 64)
	if err == nil && math.Abs(minutes*60+seconds-total) < 1 {
		return clockValue(total, sheet.MinutesSeconds)
	}
	return clockValue(total, sheet.HoursMinutes)
}
