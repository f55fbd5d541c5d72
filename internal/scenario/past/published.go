package past

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// day is one line's day in a plan.
type day struct {
	*table.Sequence
	// line is nil if the horizon has none of that name.
	line *Line
	date time.Time
	rows []*row
	// dateOrder is how the plan writes dates.
	dateOrder dates.Order
}

// row is a position in a plan.
type row struct {
	plan.Row
	description
	at time.Time
	// launch is the one that it has become, or nil.
	launch *launch
}

func (r *row) isEmpty() bool { return r.Order == "" }

// readPublished takes the plan from the first file, and the record from the last.
func (p *Past) readPublished(paths []string) {
	var err error
	p.source = paths[0]
	p.Published, err = table.ReadPlan(headed.Source{Path: p.source, Context: headed.Context{MayBeEmpty: true, Describes: true, Shops: p.shopNames()}})
	if !assemble.ReportTable(p.faults, p.horizon.Published.At, err) {
		return
	}
	p.days = p.daysOf(p.Published)
	if p.record, err = table.ReadRecord(paths[len(paths)-1]); !assemble.ReportTable(p.faults, p.horizon.Published.At, err) {
		p.record = nil
	}
}

// daysOf returns a plan's days by date.
func (p *Past) daysOf(file *table.Plan) (days []*day) {
	h, sole := p.horizon, time.Time{}
	if h.From.Equal(h.To) {
		sole = h.From
	}
	const slack = 14
	from := h.From
	if last := p.lastLaunch(); last != nil && dates.Day(last.at).After(from) {
		from = dates.Day(last.at)
	}
	to := cmp.Or(h.To, from.AddDate(0, 0, 2*h.Days))
	order := file.DateOrder([2]time.Time{from, to}, [2]time.Time{from.AddDate(0, 0, -slack), to.AddDate(0, 0, slack)})
	list := &table.List{Attributes: file.Attributes, HasProducts: true}
	for _, s := range file.Sequences {
		date, err := s.Date(order, sole)
		if !assemble.ReportTable(p.faults, nil, err) {
			continue
		}
		d := &day{Sequence: s, date: date, dateOrder: order}
		if i := p.LineOf(s.Scenario); i >= 0 {
			d.line = p.Lines[i]
			d.readRows(list)
		}
		days = append(days, d)
	}
	slices.SortStableFunc(days, func(a, b *day) int { return a.date.Compare(b.date) })
	for i, d := range days {
		for j := i - 1; d.line != nil && j >= 0 && days[j].date.Equal(d.date); j-- {
			if days[j].line == d.line {
				p.faults.Errorf(d.At(0), "the day of line %q on %s is spelled in two ways. Write all its rows alike", d.line.Name, dates.Text(d.date))
			}
		}
	}
	return days
}

// readRows falls back on the line's hours for what the plan does not say of launches and shifts.
func (d *day) readRows(list *table.List) {
	first, slots := d.line.wholeDay(d.date)
	shifts, hours := d.line.Hours.Shifts, d.line.calendarFrom(first) // nil if the line no longer works on that date
	var before time.Time
	launches := lists.Map(d.LaunchesOn(d.date), func(reading time.Time) time.Time {
		before = d.line.following(zone.Instant(reading, d.line.location), before)
		return before
	})
	slices.SortFunc(launches, time.Time.Compare) // a row that is moved by hand takes its time along
	for k, order := range d.Names(true) {
		product, _ := d.StatedProduct(k)
		if d.IsEmptySlot(k) && (order == "" || product != framework.EmptyName || d.Orders == nil) {
			order, product = "", framework.EmptyName
		}
		r := &row{Row: plan.Row{Line: d.line.index, Date: d.date, Position: k, Order: order, Product: product}, at: zone.Instant(d.date, d.line.location)}
		if len(launches) > 0 {
			r.at = launches[k]
		} else if hours != nil {
			r.at = hours.At(min(k, slots-1))
		}
		r.description = description{list, &table.Entry{Order: order, Product: product, Units: 1, At: d.At(k)}}
		if r.Launch = zone.Reading(r.at); d.Values != nil {
			r.Values, r.Shift = d.Values[k], d.Shifts[k]
		}
		if r.Shift == "" && hours != nil && len(shifts) > 0 {
			r.Shift = shifts[hours.ShiftAt(max(0, hours.DoneBy(r.at.Add(time.Second), 0, slots)-1)).Index].Name
		}
		d.rows = append(d.rows, r)
	}
}

// rows returns the published rows of a line, or with nil of all, by date.
func (p *Past) rows(line *Line) (rows []*row) {
	for _, d := range p.days {
		if line == nil || d.line == line {
			rows = append(rows, d.rows...)
		}
	}
	return rows
}

// recall adds the launches that the published plan knew of, where the actuals do not reach. No actuals have empty slots.
func (p *Past) recall() {
	for _, d := range p.daysOf(p.record.Launched) {
		p.recorded = append(p.recorded, d.rows...)
	}
	spans := lists.Map(p.Lines, func(line *Line) [2]time.Time {
		first, last := line.span()
		return [2]time.Time{first.Truncate(time.Second), last}
	})
	for i, line := range p.Lines {
		line.reportedFrom = spans[i][0]
		line.recallOwn(spans[i][0], spans[i][1])
	}
}

// recallOwn is told the first and the last launch of the line's actuals.
func (l *Line) recallOwn(first, last time.Time) {
	type key struct {
		name string
		at   int64
	}
	// spare counts, by order, the launches in the actuals that no recorded one stands for.
	actual, spare, earliest := map[key][]*launch{}, map[string]int{}, map[string]int64{}
	for _, made := range l.launches {
		for _, name := range slices.Compact([]string{made.order, made.stated.Product}) { // a demand's launches are recorded by product
			k := key{name, made.at.Unix()}
			actual[k], spare[name], earliest[name] = append(actual[k], made), spare[name]+1, cmp.Or(earliest[name], k.at)
		}
	}
	// Actuals that only go on from the record overrule none of it, even if a launch that was reported late reaches into it.
	known := slices.DeleteFunc(slices.Clone(l.recorded), func(r *row) bool { return r.Line != l.index })
	overlaps := slices.ContainsFunc(known, func(r *row) bool {
		at, found := earliest[r.Order]
		return found && !r.isEmpty() && at <= r.at.Unix()
	})
	var before *launch
	slots := map[*launch][]*row{}
	for _, r := range known {
		switch k := (key{r.Order, r.at.Unix()}); {
		case r.isEmpty():
			slots[before] = append(slots[before], r)
		case !overlaps || r.at.Before(first):
			before = &launch{at: r.at, dated: isDayEnd(r.Launch), order: r.Order, stated: r.description, described: r.description}
			l.launches = append(l.launches, before)
		default:
			if before = nil; len(actual[k]) > 0 {
				before, actual[k] = actual[k][0], actual[k][1:]
			}
			if spare[r.Order]--; spare[r.Order] < 0 && r.at.After(last) {
				l.faults.Errorf(r.At, "the published plan says that order %q was launched at %s, but the actuals end before that, so they may be an old export. Export them again. If it was not launched, delete this row",
					r.Order, plan.Moment(r.Launch))
				return
			}
		}
	}
	l.sortLaunches()
	l.putBehind(slots)
}

// isDayEnd is true of the time under which a launch is recorded if only its date is known.
func isDayEnd(reading time.Time) bool { return reading.Format(time.TimeOnly) == "23:59:59" }
