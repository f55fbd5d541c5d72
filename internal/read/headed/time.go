package headed

import (
	"cmp"
	"math"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

// SecondsPer returns the size of a unit of time, or 0 if it is none.
func SecondsPer(unit string) float64 {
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

// UnitOfHeader finds the unit in "Time (min)", "time_min" or "Minutes", or returns 0.
func (r *Reader) UnitOfHeader(column int) float64 {
	header := r.Heading(column)
	_, remark := CutRemark(header)
	remark, _, _ = strings.Cut(strings.ToLower(remark), "/") // min/piece
	switch {
	case remark == "":
		return max(SecondsPer(strings.TrimPrefix(Key(header), "time")), SecondsPer(header[strings.LastIndexAny(header, " _/")+1:]))
	case strings.HasSuffix(remark, "h:mm"):
		r.Src.Clock = cmp.Or(r.Src.Clock, "h:mm")
	case !strings.Contains(remark, ":"):
		return r.statedUnit(r.At(r.HeaderRow, column), remark)
	}
	return 0
}

// UnitOfRow reads a column of units, which may be -1. It returns 0 if the row has none.
func (r *Reader) UnitOfRow(next *grid.Row, column int) float64 {
	if column < 0 || next.TextAt(column) == "" {
		return 0
	}
	return r.statedUnit(r.At(next.Number, column), next.TextAt(column))
}

func (r *Reader) statedUnit(at fault.Position, text string) float64 {
	unit := SecondsPer(text)
	if unit == 0 && r.Src.TimeUnit == "" {
		r.SettleOnce(at, "time_unit", "", `%s is not s, min or h. Say what the times are in, as in time_unit = "seconds".`, fault.Quote(text))
	}
	return unit
}

// WarnOfUnitInTitle spots "Times in minutes" above a table whose numbers count as seconds.
func (r *Reader) WarnOfUnitInTitle() {
	for _, above := range r.title {
		for word := range strings.FieldsFuncSeq(strings.Join(above.Text(), " "), func(r rune) bool { return !unicode.IsLetter(r) }) {
			if len(word) > 1 && SecondsPer(word) > 1 {
				r.Warn(r.At(above.Number, -1), `The title says %s, but plain numbers were read as seconds. Say what they are, as in time_unit = "minutes".`, fault.Quote(word))
				return
			}
		}
	}
}

// Unit returns the seconds in a plain number: as set, as the table says, or else 1.
func (r *Reader) Unit(stated float64) float64 {
	if r.Src.TimeUnit != "" {
		return SecondsPer(r.Src.TimeUnit)
	}
	r.TookSeconds = r.TookSeconds || stated == 0
	return max(stated, 1)
}

// Seconds reads a time: a number of the given unit, "1.5 min", or a clock's 0:58.
func (r *Reader) Seconds(next *grid.Row, column int, unit float64) float64 {
	if _, ok := ParseDigits(next.TextAt(column)); ok && unit == 1 {
		return r.Number(next, column)
	}
	c, at := next.At(column), r.At(next.Number, column)
	switch {
	case c.Kind == grid.Clock:
		return r.secondsInClock(at, c)
	case c.Kind != grid.Text:
	case strings.Contains(c.Text, ":"):
		value, ok := parseClock(c.Text, r.Src.Clock == "h:mm")
		if !ok {
			r.Fail(at, "%s is not a time. Write seconds, m:ss or h:mm:ss.", fault.Quote(c.Text))
		}
		return value
	default:
		amount := strings.TrimRightFunc(c.Text, unicode.IsLetter)
		if own := SecondsPer(c.Text[len(amount):]); own > 0 && amount != "" {
			c.Text, unit = strings.TrimSpace(amount), own
		}
	}
	if unit == 1 {
		return r.numberIn(at, c)
	}
	return decimal.Round(unit * r.numberIn(at, c))
}

// secondsInClock reads a time that a sheet stores as a fraction of a day. Whoever
// types 0:58 for 58 seconds gets 58 minutes, and cannot see the difference.
func (r *Reader) secondsInClock(at fault.Position, c grid.Cell) float64 {
	seconds := c.Number
	if seconds < 0 {
		r.Fail(at, "The time is negative. It must be 0 or more.")
		return 0
	}
	if seconds == 0 || hasSeconds(c) || c.Shows == grid.MinutesSeconds || c.Shows == grid.HoursMinutesSeconds && r.anyTimeHasSeconds() {
		return seconds
	}
	switch r.Src.Clock {
	case "m:ss":
		return seconds / 60
	case "":
		r.SettleOnce(at, "clock", "", `The time %s is stored as %g minutes, which is also what a spreadsheet makes of %[2]g seconds typed as %d:%02d. `+
			`Set clock = "m:ss" if it means %[2]g seconds, or clock = "h:mm" if it means %[2]g minutes.`, c.Text, seconds/60, int(seconds/3600), int(seconds/60)%60)
	}
	return seconds
}

func hasSeconds(c grid.Cell) bool { return c.Kind == grid.Clock && math.Mod(c.Number, 60) != 0 }

func (r *Reader) anyTimeHasSeconds() bool {
	if r.showsSeconds == nil {
		r.showsSeconds = new(false)
		for next := range r.Grid.Rows {
			for _, c := range next.Cells {
				*r.showsSeconds = *r.showsSeconds || next.Number > r.HeaderRow && hasSeconds(c)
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
		value, ok := ParseDigits(field)
		if !ok || len(field) > 6 || !first && (len(field) != 2 || value >= 60) {
			return 0, false
		}
		total, first = total*60+value, false
	}
	if hasFraction {
		value, ok := ParseDigits(fraction)
		if !ok {
			return 0, false
		}
		total += value / math.Pow10(len(fraction))
	}
	if fields == 2 && hoursFirst {
		total *= 60
	}
	return decimal.Round(total), true
}
