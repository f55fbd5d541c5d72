package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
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
	if found := headed.Best(all, d.rankProduct); !d.Has("product") && len(found) > 0 {
		d.Roles["product"] = headed.Match{Columns: headed.ColumnsOf(found)}
	}
	d.product = d.ProductsDown()
	if p := d.Study(d.product)[0]; !d.IsNamed("product") && d.rankProduct(p) == 0 && p.IsUnique() && p.Terms.Any("id no nr") && len(d.Header) > 2 {
		names := headed.Only(all, func(other *headed.Profile) bool {
			return !d.Taken[other.Column] && sense.IsText(other) && !sense.IsFact(other.Terms)
		})
		if len(names) > 0 { // the first column may only number the rows
			d.FailMissing("product", headed.ColumnsOf(names), true, d.Naming(d.product, "product", "if each row is a product of its own"))
		}
	}
	open := func(p *headed.Profile) bool { return !d.Taken[p.Column] }
	all = headed.Only(all, open)
	counts := headed.Only(all, func(p *headed.Profile) bool { return d.countsUnits(p, all) })
	d.findCount(all, counts)
	d.checkPieces(all)
	d.siftByStatus(d.Study(headed.ColumnsOf(headed.Only(all, func(p *headed.Profile) bool { return !sense.NamesPeriod(d.Heading(p.Column)) }))...))
	all = headed.Only(all, open)
	numbers := headed.Only(all, func(p *headed.Profile) bool { return !sense.IsText(p) })
	isPlain := len(counts) > 0 || d.read() >= 0 || slices.ContainsFunc(numbers, func(p *headed.Profile) bool { return sense.NamesPeriod(d.Heading(p.Column)) })
	if len(counts) == 0 && d.read() < 0 {
		d.checkPeriodsAcross(numbers)
	}
	for _, p := range headed.Only(all, open) {
		if sense.IsText(p) {
			d.accountForText(d.Study(p.Column)[0], len(counts) > 0 || len(d.periods) > 0 || d.read() >= 0 || isPlain && sense.IsTrait(p.Terms))
		} else {
			d.accountForNumbers(p, counts, isPlain, len(numbers) > 1 || len(d.Renamed) > 0 || d.read() >= 0)
		}
	}
	if column := d.read(); column >= 0 {
		d.Taken[column], d.Renamed[column] = false, cmp.Or(d.Renamed[column], d.Heading(column))
	}
	if d.units = d.NumberColumns("demand"); len(d.units) == 1 && len(d.periods) > 0 {
		d.total = d.units[0].Index
	} else if len(d.units) > 1 && d.read() >= 0 {
		d.Fail(d.At(d.HeaderRow, d.read()), "The table has several demands, so it is unclear which quantity this column belongs to. Leave the other columns out with ignore.")
	}
}

// checkPeriodsAcross stops at numbers beside a row of periods, and at a longer period that is the sum of its neighbours.
func (d *demandReader) checkPeriodsAcross(numbers []*headed.Profile) {
	sizes := lists.Map(numbers, func(p *headed.Profile) int { return sense.PeriodSize(d.Heading(p.Column)) })
	named := slices.DeleteFunc(slices.Clone(sizes), func(size int) bool { return size == 0 })
	if len(named) == 0 {
		return
	}
	totals := make([]float64, len(numbers))
	for _, next := range d.Sample {
		for i, p := range numbers {
			totals[i] += headed.LooseNumber(next.At(p.Column))
		}
	}
	isSum := func(i, step int) bool {
		sum := 0.0
		for j := i + step; j >= 0 && j < len(totals) && sum < totals[i]; j += step {
			if sum += totals[j]; sum == totals[i] && j != i+step {
				return true
			}
		}
		return false
	}
	isPeriod := func(size int) bool { return size > 0 }
	for i, p := range numbers {
		header, leaving := d.Heading(p.Column), d.Ignoring(p.Column, "to leave it out")
		switch isBetween := slices.ContainsFunc(sizes[:i], isPeriod) && slices.ContainsFunc(sizes[i:], isPeriod); {
		case sizes[i] == slices.Min(named) || d.Renamed[p.Column] != "" || p.IsIdle() || isBesideThePoint(p) || d.isOtherThanPieces(p) || headed.IsTotal(header) || headed.IsBookkeeping(header):
			continue
		case (isSum(i, -1) || isSum(i, 1)) && d.Src.Totals != "keep":
			d.AskAbout(p, "is the sum of the columns next to it.", leaving.LikelyIf(sizes[i] > 0 || p.Terms.Any("q fy h quarter year")), d.Keeping(p.Column, "if it is a demand"))
		case sizes[i] == 0 && !isBetween:
			d.AskAbout(p, "stands beside columns for periods, and may not be a demand.", leaving, d.Keeping(p.Column, "if it is one"))
		default:
			continue
		}
		d.pass(p)
	}
}

// findCount is for a table with one quantity, beside which it says how many are built or are left.
func (d *demandReader) findCount(all, counts []*headed.Profile) {
	others := headed.Only(all, func(p *headed.Profile) bool {
		kind := sense.TallyOf(p.Terms)
		return holdsCounts(p) && kind != sense.Done && kind != sense.Remaining && !isBesideThePoint(p)
	})
	if len(counts) != 1 && len(others) > 0 && !d.IsNamed(countRole) && !d.IsNamed(builtRole) && !d.IsNamed(openRole) {
		return
	}
	total := -1
	if len(counts) == 0 && len(others) == 1 {
		counts = others
	}
	if len(counts) == 1 && !d.IsNamed(countRole) {
		total = counts[0].Column
	}
	mayLessen := func(p *headed.Profile) bool {
		return p.Column != total && !isBesideThePoint(p) && (len(counts) > 0 || sense.TallyOf(p.Terms) != sense.Done)
	}
	switch d.tally = findTally(d.Reader, headed.Only(all, mayLessen), total); {
	case total >= 0 && !d.isNet():
		d.total = -1 // it is a demand like any other
	case total >= 0:
		d.checkScale(total)
		d.Claim(total, countRole)
	case d.isNet() && d.read() < 0:
		d.FailMissing(countRole, headed.ColumnsOf(others), false)
	}
}

// rankProduct prefers the column that names what the scenario builds, and a product's number to its other facts.
func (d *demandReader) rankProduct(p *headed.Profile) int {
	switch side := sense.SideOf(p.Terms); {
	case d.Taken[p.Column] && p.Column != d.product || !sense.IsText(p) && side == sense.NoSide:
		return 0
	case sense.IsText(p) && p.Some(func(c grid.Cell) bool { return d.Src.Products[c.Text] }):
		return 3
	case side != sense.NoSide && len(p.Terms) > 1 && p.Terms[len(p.Terms)-1:].Any("id no nr number code cd"):
		return 2
	case side != sense.NoSide && sense.IsText(p) && !sense.IsFact(p.Terms):
		return 1
	}
	return 0
}

func holdsPeriods(p *headed.Profile) bool {
	return p.Most(headed.IsDate) || p.All(sense.IsPackedDate) || sense.IsPeriod(p.Terms) && len(p.Values) > 0
}

// findPeriods finds the dates, weeks or shifts. Numbers under Week are a period only beside other
// numbers that are plainly the units.
func (d *demandReader) findPeriods(all []*headed.Profile) {
	if d.IsNamed(dateRole) {
		d.periods = []int{d.Column(dateRole)}
	}
	hasCount := len(d.Renamed) > 0 || slices.ContainsFunc(all, func(p *headed.Profile) bool { return !sense.IsText(p) && sense.IsDemand(p.Terms) })
	for _, p := range all {
		ends, _ := sense.Marks(p.Terms, false)
		switch named := sense.IsPeriod(p.Terms); {
		case !holdsPeriods(p) || ends != sense.Unknown && p.Filled < p.Rows || !sense.IsText(p) && !hasCount:
		case d.Study(p.Column)[0].IsConstant() && (!sense.IsText(p) || len(d.periods) > 0 || !named), sense.IsStamp(p.Terms), len(d.periods) > 0 && p.Most(headed.IsDate) && d.hasDates():
			d.pass(p)
		case named || d.repeatsNames(all):
			d.Claim(p.Column, dateRole)
			d.periods = append(d.periods, p.Column)
		default:
			d.AskAbout(p, "has dates, which can be read in two ways.", d.Naming(p.Column, dateRole, "for a demand on each date").LikelyIf(p.Terms.Any("due delivery required")), d.Ignoring(p.Column, "for one demand"))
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
	return !slices.ContainsFunc(all, func(p *headed.Profile) bool { return sense.IsText(p) && !holdsPeriods(p) && p.IsUnique() })
}

func (d *demandReader) pass(p *headed.Profile) {
	d.Pass(p.Column, headed.Descriptive)
	d.passed = append(d.passed, p.Column)
}

// countsUnits reports whether a header says that its numbers are the units. A total does, unless it is the sum of days.
func (d *demandReader) countsUnits(p *headed.Profile, all []*headed.Profile) bool {
	if !headed.IsTotal(d.Heading(p.Column)) || sense.IsText(p) {
		return !sense.IsText(p) && sense.IsDemand(p.Terms)
	}
	others := slices.DeleteFunc(slices.Clone(all), func(other *headed.Profile) bool { return other == p || sense.IsText(other) || isBesideThePoint(other) })
	isSum := !slices.ContainsFunc(d.Sample, func(next *grid.Row) bool {
		sum := 0.0
		for _, other := range others {
			sum += headed.LooseNumber(next.At(other.Column))
		}
		return sum != headed.LooseNumber(next.At(p.Column))
	})
	return len(others) == 0 || d.Src.Totals == "" && !isSum && !slices.ContainsFunc(others, func(other *headed.Profile) bool { return sense.NamesPeriod(d.Heading(other.Column)) })
}

// isBesideThePoint is true of numbers that are plainly no units to build.
func isBesideThePoint(p *headed.Profile) bool {
	t := p.Terms
	isYear := func(c grid.Cell) bool { return len(c.Text) == len("2026") && strings.HasPrefix(c.Text, "20") }
	return sense.IsMoney(t) || sense.CountOf(t) == sense.OtherCount && !sense.IsDemand(t) && !t.Any("scrap picked reserved") || sense.IsPeriod(t) ||
		t.Any("year yr my jahr baujahr modelljahr annee") && p.All(isYear) || len(t) > 1 && t[len(t)-1:].Any("id no nr code") ||
		t.Only("priority prio rank ranking days late lateness lead cycle takt time weight kg stock inventory on hand onhand available safety opening closing capacity "+
			"year plant site werk werks store mrp area variance line no nr number id seq sequence pos position row index share percent mix unit per hours min lot batch size revision version moq ean gtin upc average avg mean") &&
			!t.Only("line unit") || t.Any("per") && p.All(headed.Among("1"))
}

// accountForText passes words that only describe, where it is plain which columns have the units.
func (d *demandReader) accountForText(p *headed.Profile, isPlain bool) {
	if d.askAboutHiddenStatus(p) || isPlain && !p.Some(headed.LooksNumeric) && !sense.HasConditions(p) || isUnitColumn(p) {
		d.pass(p)
	}
}

// accountForNumbers passes what is plainly no demand, and stops at what may be none, or may change one.
func (d *demandReader) accountForNumbers(p *headed.Profile, counts []*headed.Profile, isPlain, severalNumbers bool) {
	header, kind := d.Heading(p.Column), sense.TallyOf(p.Terms)
	keeping := d.Keeping(p.Column, "if it is a demand")
	switch {
	case slices.Contains(counts, p) || !severalNumbers || sense.NamesPeriod(header):
		if headed.IsTotal(header) && slices.Contains(counts, p) {
			d.Renamed[p.Column] = header // it is no sum to be left out
		}
		d.checkScale(p.Column)
	case d.isOtherThanPieces(p) && isPlain && !p.Terms.Any("complete completed done progress built"), len(p.Values) == 0 && (len(counts) > 0 || len(d.periods) > 0), isBesideThePoint(p) && (isPlain || !p.All(sense.IsWhole)), d.read() >= 0 && d.Study(p.Column)[0].IsIdle():
		d.pass(p)
	case headed.IsBookkeeping(header) || headed.IsTotal(header) || sense.IsPeriod(p.Terms): // the first two are settled with the other columns
	case isBesideThePoint(p) || p.All(headed.Among("00 000")) || len(counts) == 1 && kind == sense.NoTally && sense.IsTrait(p.Terms): // or a version such as 00
		d.AskAbout(p, "may not be a demand.", d.Ignoring(p.Column, "to leave it out").LikelyIf(true), keeping)
	case len(counts) == 1 || d.read() >= 0:
		d.askAbout(p, d.Ignoring(p.Column, "if it changes nothing"))
	case kind >= sense.Remaining && isPlain:
		d.AskAbout(p, "may not be a demand.", d.Ignoring(p.Column, "to leave it out"), keeping)
	default:
		d.checkScale(p.Column)
	}
}
