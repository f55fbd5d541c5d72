package decl

import (
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// MaxLevels is the greatest depth of a bill of materials.
const MaxLevels = 100

// line adds to the one line, so that a scenario can give a start to the line that it includes.
func (d *decoder) line(block *hcl.Block) {
	args := d.openWith(block, withNamedBlocks(schemaOf("cycle_time", "window", "start", "time_zone", "closed", "part_levels"), "shift", "break", "downtime"), "")
	for _, argument := range inWrittenOrder(args.Attributes) {
		key := [2]string{"line", argument.Name}
		if first, twice := d.declared[key]; twice {
			d.faults.Errorf(argument.NameRange, "duplicate %s of the line: it is first set at %s", argument.Name, diag.Cite(first))
			continue
		}
		d.declared[key] = argument.NameRange
		switch argument.Name {
		case "cycle_time":
			d.cycleTime = argument
			d.Line.CycleTime, _ = args.positive("cycle_time", expr.Value.Seconds)
		case "window":
			d.Line.Window, d.windowAt = args.positive("window", expr.Value.Seconds)
		case "start":
			d.start = args.get("start")
			d.Line.Start = dateAndTime(d.start)
		case "time_zone":
			d.Line.TimeZone = timeZone(args.get("time_zone"))
		case "closed":
			d.Line.Closed = inOrder(dateRanges(args.get("closed"), nil))
		case "part_levels":
			d.Levels = levels(args.get("part_levels"))
		}
	}
	for _, block := range args.Blocks {
		if block.Type == "downtime" {
			d.downtime(block)
		} else if period := d.period(block); d.declare(block.Type, label(block)) {
			d.periods = append(d.periods, period)
		}
	}
}

func (d *decoder) checkLine() {
	tooShort := func(window float64, at hcl.Range) {
		if window > 0 && window < d.Line.CycleTime {
			d.faults.Errorf(at, "a window of %g s is shorter than the cycle time of %g s: it must be at least as long", window, d.Line.CycleTime)
		}
	}
	tooShort(d.Line.Window, d.windowAt)
	for _, station := range Blocks[*Station](d.Scenario) {
		tooShort(station.Window, station.WindowAt)
		d.checkCrew(station)
	}
	d.placeStart()
	d.placePeriods()
	d.placeDowntime()
	d.checkNightBreaks()
	if _, paced := d.declared[[2]string{"line", "cycle_time"}]; !paced && !d.Line.Start.IsZero() {
		d.faults.Warnf(d.declared[[2]string{"line", "start"}], "the line has a start but no cycle_time, so units get no launch times")
	}
}

func levels(value expr.Value) Levels {
	chosen := Levels{At: &value.At}
	switch {
	case !value.Set:
	case value.IsList():
		for _, item := range value.Items() {
			chosen.Depths = append(chosen.Depths, int(item.Whole(1, MaxLevels)))
		}
		if len(chosen.Depths) == 0 {
			value.Errorf("must list at least one level")
		}
	case value.IsText() && (value.Text() == "all" || value.Text() == "leaves"):
		chosen.All = value.Text() == "all"
	default:
		value.Errorf(`must be "leaves", "all" or a list of levels such as [1, 2]`)
	}
	return chosen
}

func dateAndTime(value expr.Value) time.Time {
	if value.IsText() {
		text := strings.Replace(strings.TrimSpace(value.Text()), "T", " ", 1)
		for _, layout := range []string{"2006-01-02 15:04", "2006-01-02 15:04Z07:00", time.DateTime, time.DateTime + "Z07:00"} {
			// An offset is kept as written, whatever this machine's zone.
			if start, err := time.ParseInLocation(layout, text, time.UTC); err == nil {
				return start
			}
		}
	}
	if value.Set {
		value.Errorf(`must be a date and a time, such as "2026-03-02 06:00"`)
	}
	return time.Time{}
}

func (d *decoder) period(block *hcl.Block) writtenPeriod {
	args := d.open(block, "from!", "to!", "days", "dates")
	period := framework.Period{Name: label(block).Text, From: timeOfDay(args.get("from")), To: timeOfDay(args.get("to"))}
	days := args.get("days")
	for _, item := range days.Items() {
		if day, ok := weekday(item); ok && !slices.Contains(period.Days, day) {
			period.Days = append(period.Days, day)
		}
	}
	listed := args.get("dates")
	ranges := dateRanges(listed, period.Days)
	switch {
	case args.faulty():
	case days.Set && len(period.Days) == 0:
		days.Errorf("must name at least one day. Leave it out for every day")
	case block.Type == "break" && period.From == period.To && !days.Set && !listed.Set:
		d.faults.Errorf(block.DefRange, "this break ends when it begins, so the line would never run")
	}
	return writtenPeriod{period, block.Type == "shift", listed, ranges}
}

func timeOfDay(value expr.Value) time.Duration {
	if value.IsText() {
		text := strings.TrimSpace(value.Text())
		if text == "24:00" {
			return 0 // the next midnight, as the end of a period
		}
		for _, layout := range []string{"15:04", time.TimeOnly} {
			if clock, err := time.Parse(layout, text); err == nil {
				return clock.Sub(clock.Truncate(24 * time.Hour))
			}
		}
	}
	if value.Set {
		value.Errorf(`must be a time of day, such as "06:00" or "22:30"`)
	}
	return 0
}

func weekday(value expr.Value) (time.Weekday, bool) {
	for day := time.Sunday; day <= time.Saturday && value.IsText(); day++ {
		if strings.EqualFold(value.Text(), day.String()) || strings.EqualFold(value.Text(), day.String()[:3]) {
			return day, true
		}
	}
	value.Errorf(`must be "mon", "tue", "wed", "thu", "fri", "sat" or "sun"`)
	return 0, false
}
