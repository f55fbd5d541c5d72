package decl

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

// writtenStop is a downtime block.
type writtenStop struct {
	name     string
	from, to expr.Value
}

// downtime passes over a block with neither end, so that variables can give one on the day that it happens.
func (d *decoder) downtime(block *hcl.Block) {
	args := d.open(block, "from!", "to!")
	stop := writtenStop{label(block).Text, args.get("from"), args.get("to")}
	isBlank := func(end expr.Value) bool { return end.IsText() && strings.TrimSpace(end.Text()) == "" }
	if d.declare(block.Type, label(block)) && !args.faulty() && (!isBlank(stop.from) || !isBlank(stop.to)) {
		d.stops = append(d.stops, stop)
	}
}

// placeDowntime puts the stops on the line's clock, in order. Time that two of them cover goes to the first.
func (d *decoder) placeDowntime() {
	if len(d.stops) == 0 {
		return
	}
	start := d.Line.Start
	if start.IsZero() {
		start = time.Unix(0, 0).UTC() // any will do to read times by
	}
	clock, _ := calendar.New(framework.Line{CycleTime: 1, Start: start, TimeZone: d.Line.TimeZone}, 1) // the zone has been checked
	var stops []framework.Downtime
	for _, stop := range d.stops {
		from, _ := endsOf(stop.from, clock)
		_, to := endsOf(stop.to, clock)
		switch {
		case from.IsZero() || to.IsZero():
		case !to.After(from):
			stop.to.Errorf("must be after from, which is %q. A downtime that runs past midnight ends on the next date", stop.from.Text())
		case to.After(from.AddDate(0, 0, maxDates)):
			stop.to.Errorf("must be within %d days of from", maxDates)
		default:
			stops = append(stops, framework.Downtime{Name: stop.name, From: from, To: to})
		}
	}
	slices.SortStableFunc(stops, func(a, b framework.Downtime) int { return a.From.Compare(b.From) })
	var covered time.Time
	for _, stop := range stops {
		if stop.From.Before(covered) {
			stop.From = covered
		}
		if stop.To.After(covered) {
			d.Line.Downtime, covered = append(d.Line.Downtime, stop), stop.To
		}
	}
}

// fullYear keeps 26-03-03 from being a day in 2003, which would stop nothing.
var fullYear = regexp.MustCompile(`\d{4}`)

// endsOf returns a moment twice, or the beginning and the end of a date. It gives zero times for a fault.
func endsOf(value expr.Value, clock *calendar.Calendar) (first, end time.Time) {
	if !value.IsText() || !fullYear.MatchString(value.Text()) || calendar.IsBlank(value.Text()) {
		value.Errorf(`must be a date and a time such as "2026-03-03 16:00", or a date alone`)
		return first, end
	}
	span, err := clock.Read(value.Text(), dates.Unknown)
	if err != nil {
		value.Errorf("is %q, and %v", value.Text(), err)
	}
	if span.Last.After(span.First) {
		return span.First, span.Last.Add(1)
	}
	return span.First, span.Last
}
