package headed

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// Seconds reads a time: a number in the unit that is stated for it, "1.5 min", or a clock's 0:58.
func (r *Reader) Seconds(next *grid.Row, column int, stated Unit) float64 {
	c, at := next.At(column), r.At(next.Number, column)
	var own Unit
	if c.Unit != "" {
		if own = unitOfCell(c.Unit); !own.Known() && !stated.Known() {
			r.FailUnit(at, c.Unit)
		}
	}
	switch {
	case c.Kind == grid.Clock:
		return r.secondsInClock(at, c)
	case c.Kind != grid.Text || c.Text == "" || IsDigit(c.Text[len(c.Text)-1]) && !strings.Contains(c.Text, ":"):
	case strings.Contains(c.Text, ":"):
		value, ok := parseClock(c.Text, r.Src.Clock == "h:mm")
		if !ok {
			r.Fail(at, "%s is not a time. Write seconds, m:ss or h:mm:ss.", fault.Quote(c.Text))
		}
		return value
	default:
		amount := strings.TrimRightFunc(c.Text, unicode.IsLetter)
		if own = ParseUnit(c.Text[len(amount):]); own.Known() && amount != "" {
			c.Text = strings.TrimSpace(amount)
		}
	}
	value := r.numberIn(at, c)
	if value == 0 {
		return 0
	}
	if !own.Known() || c.Kind == grid.Number && r.Src.TimeUnit != "" {
		own = r.unit(at, c.Text, cmp.Or(own, stated))
	}
	if own.Rate {
		return decimal.Round(own.Seconds / value)
	}
	return decimal.Round(own.Seconds * value)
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
		r.Ask(at, fmt.Sprintf("The time %s is stored as %g minutes, which is also what a spreadsheet makes of %[2]g seconds typed as %d:%02d.", c.Text, seconds/60, int(seconds/3600), int(seconds/60)%60),
			Set("clock", "m:ss", fmt.Sprintf("if it means %g seconds", seconds/60)), Set("clock", "h:mm", fmt.Sprintf("if it means %g minutes", seconds/60)))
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
