package table

import (
	"cmp"
	"math"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/xlsx"
)

// secondsPer returns the size of a unit of time, or 0 if it is none.
func secondsPer(unit string) float64 {
	switch strings.TrimPrefix(strings.ToLower(strings.Trim(unit, ". ")), "in ") {
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden":
		return 1
	case "min", "mins", "minute", "minutes", "minuten":
		return 60
	case "h", "hr", "hrs", "hour", "hours", "stunden":
		return 3600
	}
	return 0
}

// unitOfHeader finds the unit in "Time (min)", "time_min" or "Minutes", or returns 0.
func (r *reader) unitOfHeader(column int) float64 {
	header := r.heading(column)
	_, remark := cutRemark(header)
	remark, _, _ = strings.Cut(strings.ToLower(remark), "/") // min/piece
	switch {
	case remark == "":
		return max(secondsPer(strings.TrimPrefix(key(header), "time")), secondsPer(header[strings.LastIndexAny(header, " _/")+1:]))
	case strings.HasSuffix(remark, "h:mm"):
		r.src.Clock = cmp.Or(r.src.Clock, "h:mm")
	case !strings.Contains(remark, ":"):
		return r.statedUnit(r.at(r.headerRow, column), remark)
	}
	return 0
}

// unitOfRow reads a column of units, which may be -1. It returns 0 if the row has none.
func (r *reader) unitOfRow(next *row, column int) float64 {
	if column < 0 || next.textAt(column) == "" {
		return 0
	}
	return r.statedUnit(r.at(next.number, column), next.textAt(column))
}

func (r *reader) statedUnit(at Position, text string) float64 {
	unit := secondsPer(text)
	if unit == 0 && r.src.TimeUnit == "" {
		r.settleOnce(at, "time_unit", "", `%s is not s, min or h. Say what the times are in, as in time_unit = "seconds".`, quote(text))
	}
	return unit
}

// warnOfUnitInTitle spots "Times in minutes" above a table whose numbers count as seconds.
func (r *reader) warnOfUnitInTitle() {
	for _, above := range r.title {
		for word := range strings.FieldsFuncSeq(strings.Join(above.text(), " "), func(r rune) bool { return !unicode.IsLetter(r) }) {
			if len(word) > 1 && secondsPer(word) > 1 {
				r.warn(r.at(above.number, -1), `The title says %s, but plain numbers were read as seconds. Say what they are, as in time_unit = "minutes".`, quote(word))
				return
			}
		}
	}
}

// unit returns the seconds in a plain number: as set, as the table says, or else 1.
func (r *reader) unit(stated float64) float64 {
	if r.src.TimeUnit != "" {
		return secondsPer(r.src.TimeUnit)
	}
	r.tookSeconds = r.tookSeconds || stated == 0
	return max(stated, 1)
}

// seconds reads a time: a number of the given unit, "1.5 min", or a clock's 0:58.
func (r *reader) seconds(next *row, column int, unit float64) float64 {
	if _, ok := parseDigits(next.textAt(column)); ok && unit == 1 {
		return r.number(next, column)
	}
	c, at := next.at(column), r.at(next.number, column)
	switch {
	case c.Kind == xlsx.Clock:
		return r.secondsInClock(at, c)
	case c.Kind != xlsx.Text:
	case strings.Contains(c.Text, ":"):
		value, ok := parseClock(c.Text, r.src.Clock == "h:mm")
		if !ok {
			r.fail(at, "%s is not a time. Write seconds, m:ss or h:mm:ss.", quote(c.Text))
		}
		return value
	default:
		amount := strings.TrimRightFunc(c.Text, unicode.IsLetter)
		if own := secondsPer(c.Text[len(amount):]); own > 0 && amount != "" {
			c.Text, unit = strings.TrimSpace(amount), own
		}
	}
	if unit == 1 {
		return r.numberIn(at, c)
	}
	return xlsx.Round(unit * r.numberIn(at, c))
}

// secondsInClock reads a time that a sheet stores as a fraction of a day. Whoever
// types 0:58 for 58 seconds gets 58 minutes, and cannot see the difference.
func (r *reader) secondsInClock(at Position, c cell) float64 {
	seconds := c.Number
	if seconds < 0 {
		r.fail(at, "The time is negative. It must be 0 or more.")
		return 0
	}
	if seconds == 0 || hasSeconds(c) || c.Shows == xlsx.MinutesSeconds || c.Shows == xlsx.HoursMinutesSeconds && r.anyTimeHasSeconds() {
		return seconds
	}
	switch r.src.Clock {
	case "m:ss":
		return seconds / 60
	case "":
		r.settleOnce(at, "clock", "", `The time %s is stored as %g minutes, which is also what a spreadsheet makes of %[2]g seconds typed as %d:%02d. `+
			`Set clock = "m:ss" if it means %[2]g seconds, or clock = "h:mm" if it means %[2]g minutes.`, c.Text, seconds/60, int(seconds/3600), int(seconds/60)%60)
	}
	return seconds
}

func hasSeconds(c cell) bool { return c.Kind == xlsx.Clock && math.Mod(c.Number, 60) != 0 }

func (r *reader) anyTimeHasSeconds() bool {
	if r.showsSeconds == nil {
		r.showsSeconds = new(false)
		for next := range r.grid.rows {
			for _, c := range next.cells {
				*r.showsSeconds = *r.showsSeconds || next.number > r.headerRow && hasSeconds(c)
			}
		}
	}
	return *r.showsSeconds
}

// parseClock reads h:mm:ss, or two fields as m:ss or h:mm. The last may have decimals.
func parseClock(text string, hoursFirst bool) (float64, bool) {
	fields := strings.Count(text, ":") + 1
	if fields < 2 || fields > 3 {
		return 0, false
	}
	whole, fraction, hasFraction := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	total, first := 0.0, true
	for field := range strings.SplitSeq(whole, ":") {
		value, ok := parseDigits(field)
		if !ok || len(field) > 6 || !first && (len(field) != 2 || value >= 60) {
			return 0, false
		}
		total, first = total*60+value, false
	}
	if hasFraction {
		value, ok := parseDigits(fraction)
		if !ok {
			return 0, false
		}
		total += value / math.Pow10(len(fraction))
	}
	if fields == 2 && hoursFirst {
		total *= 60
	}
	return xlsx.Round(total), true
}
