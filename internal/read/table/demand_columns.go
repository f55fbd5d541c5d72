package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

func (d *demandReader) weighColumns() []*headed.Profile {
	const mostWeighed = 400
	spare := d.Spare()
	spare = slices.DeleteFunc(spare, func(column int) bool {
		return d.IsFixed(column) && !slices.Contains(d.Roles["product"].Columns, column)
	})
	return d.Glance(spare[:min(len(spare), mostWeighed)]...)
}

// findColumns tells the columns of units from those that only hold numbers, such as a priority.
func (d *demandReader) findColumns(all []*headed.Profile) {
	if !d.Has("product") {
		if i := slices.IndexFunc(all, d.namesProducts); i >= 0 {
			d.Roles["product"] = headed.Match{Columns: []int{all[i].Column}}
		}
	}
	d.product = d.ProductsDown()
	all = slices.DeleteFunc(all, func(p *headed.Profile) bool { return d.Taken[p.Column] })
	counts := slices.DeleteFunc(slices.Clone(all), func(p *headed.Profile) bool { return !d.countsUnits(p, all) })
	numbers := slices.DeleteFunc(slices.Clone(all), isText)
	for _, p := range all {
		d.judge(p, counts, len(numbers) > 1 || len(d.Renamed) > 0)
	}
	d.units = d.NumberColumns("demand")
}

func isText(p *headed.Profile) bool {
	return len(p.Values) > 0 && !p.Most(headed.LooksNumeric) || p.All(isPackedDate)
}

// isPackedDate is true of 20260302, which is too large to be units.
func isPackedDate(c grid.Cell) bool { return len(c.Text) == len("20260302") && dates.Is(c.Text) }

func (d *demandReader) namesProducts(p *headed.Profile) bool {
	side := sense.SideOf(p.Terms)
	return !d.Taken[p.Column] && isText(p) && (p.Some(func(c grid.Cell) bool { return d.Src.Products[c.Text] }) || side != sense.NoSide && !sense.IsFact(p.Terms))
}

func holdsPeriods(p *headed.Profile) bool {
	return p.Most(headed.IsDate) || p.All(isPackedDate) || sense.IsPeriod(p.Terms) && len(p.Values) > 0
}

// findPeriods finds the dates, weeks or shifts. Numbers under Week are a period only beside other
// numbers that are plainly the units.
func (d *demandReader) findPeriods(all []*headed.Profile) {
	if d.IsNamed(dateRole) {
		d.periods = []int{d.Column(dateRole)}
	}
	hasCount := len(d.Renamed) > 0 || slices.ContainsFunc(all, func(p *headed.Profile) bool { return !isText(p) && sense.IsDemand(p.Terms) })
	for _, p := range all {
		switch named := sense.IsPeriod(p.Terms); {
		case !holdsPeriods(p) || !isText(p) && !hasCount:
		case d.Study(p.Column)[0].IsConstant() && (!isText(p) || len(d.periods) > 0 || !named), sense.IsStamp(p.Terms), len(d.periods) > 0 && p.Most(headed.IsDate) && d.hasDates():
			d.pass(p)
		case named || d.repeatsNames(all):
			d.Claim(p.Column, dateRole)
			d.periods = append(d.periods, p.Column)
		default:
			d.Offer(d.At(d.HeaderRow, p.Column), fmt.Sprintf("The column %s has dates, which can be read in two ways.", fault.Quote(d.Heading(p.Column))),
				headed.Choice{Line: headed.ObjectLine("columns", headed.With(d.Src.Columns, dateRole, d.Label(p.Column))), Meaning: "for a demand on each date"},
				headed.Choice{Line: d.IgnoreSetting(p.Column), Meaning: "for one demand"})
			d.pass(p)
		}
	}
	for _, p := range all {
		if len(d.periods) > 0 && !d.Taken[p.Column] && p.Terms.Only("year jahr annee") && !d.hasDates() && !d.Study(p.Column)[0].IsConstant() {
			d.Claim(p.Column, dateRole)
			d.periods = slices.Insert(d.periods, 0, p.Column)
		}
	}
	if len(d.periods) > 0 {
		d.Note("there is a demand for each %s", fault.QuoteAll(lists.Map(d.periods, d.Heading)))
	}
}

func (d *demandReader) hasDates() bool {
	return slices.ContainsFunc(d.Glance(d.periods...), func(p *headed.Profile) bool { return p.Most(headed.IsDate) })
}

// repeatsNames reports whether every column of names has one twice, so that a product must.
func (d *demandReader) repeatsNames(all []*headed.Profile) bool {
	if d.Has("product") {
		return !d.Study(d.Roles["product"].Columns[0])[0].IsUnique()
	}
	return !slices.ContainsFunc(all, func(p *headed.Profile) bool { return isText(p) && !holdsPeriods(p) && p.IsUnique() })
}

func (d *demandReader) pass(p *headed.Profile) {
	d.Pass(p.Column, headed.Descriptive)
	d.passed = append(d.passed, p.Column)
}

// countsUnits reports whether a header says that its numbers are the units. A total does, unless it is the sum of days.
func (d *demandReader) countsUnits(p *headed.Profile, all []*headed.Profile) bool {
	if !headed.IsTotal(d.Heading(p.Column)) || isText(p) {
		return !isText(p) && sense.IsDemand(p.Terms)
	}
	others := slices.DeleteFunc(slices.Clone(all), func(other *headed.Profile) bool { return other == p || isText(other) || isBesideThePoint(other) })
	isSum := !slices.ContainsFunc(d.Sample, func(next *grid.Row) bool {
		sum := 0.0
		for _, other := range others {
			sum += headed.LooseNumber(next.At(other.Column))
		}
		return sum != headed.LooseNumber(next.At(p.Column))
	})
	return len(others) == 0 || d.Src.Totals == "" && !isSum && !slices.ContainsFunc(others, func(other *headed.Profile) bool { return namesPeriod(d.Heading(other.Column)) })
}

// isBesideThePoint is true of numbers that are plainly no units to build.
func isBesideThePoint(p *headed.Profile) bool {
	t := p.Terms
	return sense.IsMoney(t) || sense.CountOf(t) == sense.OtherCount && !sense.IsDemand(t) || sense.IsPeriod(t) ||
		t.Only("priority prio rank ranking days late lateness lead cycle takt time weight kg stock inventory on hand onhand safety opening closing capacity "+
			"year plant site werk werks store mrp area actual variance line no nr number id seq sequence pos position row index share percent mix unit per hours min lot batch size revision version") &&
			!t.Only("line unit")
}

// judge leaves out what is plainly descriptive, and doubts a column of numbers that may be no demand.
func (d *demandReader) judge(p *headed.Profile, counts []*headed.Profile, severalNumbers bool) {
	header := d.Heading(p.Column)
	isPlain := len(counts) > 0 || len(d.periods) > 0
	if p.Terms.Any("cumulative cum cumulated ytd ~kumul ~fortschritt") && !isText(p) && len(counts) == 0 {
		d.Warn(d.At(d.HeaderRow, p.Column), "%s may be a running total, but is read as the units to build. Give each period its own, or confirm that with columns = { %[1]s = %[1]s }.", fault.Quote(header))
	}
	if !isText(p) && len(counts) == 0 && (strings.HasSuffix(strings.TrimRight(header, ")]"), "%") && !severalNumbers || p.Terms.Only("pallet box boxes carton container crate")) {
		d.Warn(d.At(d.HeaderRow, p.Column), "%s is read as the units to build. Work those out, or confirm that with columns = { %[1]s = %[1]s }.", fault.Quote(header))
	}
	switch {
	case slices.Contains(counts, p):
		if headed.IsTotal(header) {
			d.Renamed[p.Column] = header // it is no sum to be left out
		}
		if p.Terms.Any("000 thousand k") {
			d.Warn(d.At(d.HeaderRow, p.Column), "%s may be in thousands, but is read as units. Multiply it out, or confirm that with columns = { %[1]s = %[1]s }.", fault.Quote(header))
		}
	case isText(p):
		whole := d.Study(p.Column)[0]
		if sense.WarnOfPacks(d.Reader, whole); sense.RefusesStatus(d.Reader, whole) || isPlain && !whole.Some(headed.LooksNumeric) && !sense.HasConditions(whole) {
			d.pass(p)
		}
	case !severalNumbers || len(p.Values) == 0 && !isPlain:
	case len(p.Values) == 0 && !namesPeriod(header) && len(d.Study(p.Column)[0].Values) == 0, isBesideThePoint(p) && (len(counts) > 0 || !p.All(sense.IsWhole)):
		d.pass(p)
	case headed.IsBookkeeping(header) || headed.IsTotal(header) || sense.IsPeriod(p.Terms): // the first two are settled with the other columns
	case isBesideThePoint(p) || !namesPeriod(header) && (len(counts) == 1 || p.All(headed.Among("00 000"))): // or a version such as 00
		d.Doubt(d.Ignoring(p.Column, fmt.Sprintf("The column %s is run as a demand. If it is none, set %s. If it is one, set columns = { %[1]s = %[1]s }.",
			fault.Quote(header), d.IgnoreSetting(p.Column))))
	}
}

var periodHeader = regexp.MustCompile(`^((mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(day)?|(day|week|wk|w|kw|cw|shift)\d+|\d{6,8}|today|tomorrow)$`)

// namesPeriod is true of a header such as Mon, "Week 12" or a date.
func namesPeriod(header string) bool {
	key := headed.Key(header)
	return dates.Is(header) || periodHeader.MatchString(key) && (!headed.IsDigit(key[0]) || key != header)
}
