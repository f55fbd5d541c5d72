package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// readDemands reads a table with products down. Each column of units is a demand, or one for each
// date if the table has a row for each date and product.
func readDemands(r *headed.Reader) *Demands {
	d := &demandReader{tally: &tally{Reader: r, total: -1, open: -1}, numbers: map[string]int{}, rows: map[[2]int]int{}, days: map[string]string{}}
	all := d.weighColumns()
	if d.findPeriods(all); d.hasProductsAcross(all) {
		d.readAcross()
	} else {
		d.findColumns(all)
		d.readRows()
	}
	return &d.result
}

type demandReader struct {
	*tally
	product int
	// periods are the columns that say which demand a row is for, and units those that it is in.
	periods []int
	units   []headed.FreeColumn
	// passed are the columns that were taken for descriptions.
	passed []int
	order  dates.Order

	result   Demands
	products headed.NameList
	// numbers has the first demand of each period, rows the row of each period and product, and days each date's name.
	numbers map[string]int
	rows    map[[2]int]int
	days    map[string]string
}

func (d *demandReader) readRows() {
	if len(d.periods) > 0 {
		d.order = d.DateOrder(d.periods...)
	}
	if len(d.periods) == 0 && d.HasMoreRows(maxCells/max(1, len(d.units))) {
		d.Fail(d.At(d.HeaderRow, -1), "The table has more than the limit of %d cells.", maxCells)
	}
	for next := range d.Rows() {
		product := d.LookUp(&d.products, next, d.product, "product")
		if product < 0 {
			continue
		}
		first := d.firstDemand(next)
		if len(d.products.Names)*len(d.result.Names) > maxCells {
			d.Fail(d.At(next.Number, -1), "The table has more than the limit of %d cells.", maxCells)
			break
		}
		d.checkRepeat(next, first, product)
		for i, column := range d.units {
			units := &d.result.Units[first+i]
			*units = append(*units, make([]int, len(d.products.Names)-len(*units))...)
			(*units)[product] += d.unitsIn(next, column.Index)
		}
	}
	if d.Failed() {
		return
	}
	for i, units := range d.result.Units {
		d.result.Units[i] = append(units, make([]int, len(d.products.Names)-len(units))...)
	}
	d.result.Products = d.products.Names
	if len(d.periods) > 0 {
		d.tidyPeriods()
	} else if d.Src.Totals == "skip" {
		d.checkSubtotals()
	}
}

// unitsIn takes a blank for 0 only in a table that has a column for each demand.
func (d *demandReader) unitsIn(next *grid.Row, column int) int {
	if d.read() < 0 {
		return int(d.Units(next, column))
	}
	return int(d.net(next, d.Units))
}

// checkSubtotals is for a pivot table, whose groups have a row like any product's. They count each unit again.
func (d *demandReader) checkSubtotals() {
	var totals []*grid.Row
	for next := range d.Grid.Rows {
		if next.Number > d.HeaderRow && headed.IsTotal(next.TextAt(d.product)) {
			totals = append(totals, next.Clone())
		}
		if len(totals) > 1 { // they may each be a group's
			return
		}
	}
	if len(totals) == 0 || len(d.result.Units) == 0 {
		return
	}
	sum, total := 0, int(headed.LooseNumber(totals[0].At(d.units[0].Index)))
	for _, units := range d.result.Units[0] {
		sum += units
	}
	if total > 0 && sum > total && sum%total == 0 {
		d.Fail(d.At(totals[0].Number, d.units[0].Index), "The total is %d, but the rows add up to %d. If some are the sums of groups, delete them or leave them out with when.", total, sum)
	}
}

// firstDemand returns the demand of a row's first column of units.
func (d *demandReader) firstDemand(next *grid.Row) int {
	period := strings.Join(lists.Map(d.periods, func(column int) string { return d.periodName(next, column) }), " ")
	if first, known := d.numbers[period]; known {
		return first
	}
	d.numbers[period] = len(d.result.Names)
	for _, column := range d.units {
		name := column.Name
		if period != "" {
			if name.At, name.Text = d.At(next.Number, d.periods[0]), period+" "+name.Text; len(d.units) == 1 {
				name.Text = period
			}
		}
		d.result.Names, d.result.Units = append(d.result.Names, name), append(d.result.Units, nil)
	}
	return d.numbers[period]
}

// periodName writes a date as 2026-03-02, unless that would take a guess.
func (d *demandReader) periodName(next *grid.Row, column int) string {
	c := next.At(column)
	if name, known := d.days[c.Text]; known {
		return name
	}
	if d.CheckValue(d.At(next.Number, column), c) && c.Text == "" {
		d.Fail(d.At(next.Number, column), "The %s is blank, so the row belongs to no demand. Fill it in.", fault.Quote(d.Heading(column)))
		return ""
	}
	name := strings.Clone(c.Text)
	if moment, err := dates.Parse(name, d.order); err == nil {
		name = moment.Format(time.DateOnly)
	} else if headed.IsSerialDate(c) && headed.TermsOf(d.Heading(column)).Any("date datum fecha") {
		name = headed.SerialDay(c).Format(time.DateOnly)
	}
	d.days[c.Text] = name
	return name
}

func (d *demandReader) checkRepeat(next *grid.Row, demand, product int) {
	first, twice := d.rows[[2]int{demand, product}]
	if !twice {
		d.rows[[2]int{demand, product}] = next.Number
	}
	if !twice || d.Src.Repeats == "add" || d.Failed() {
		return
	}
	at := d.At(next.Number, d.product)
	doubt := fmt.Sprintf("The product %s is already in %s", fault.Quote(d.products.Names[product].Text), d.At(first, d.product).Place())
	earlier := new(grid.Row)
	for row := range d.PlainRows() {
		if row.Number == first {
			earlier = row.Clone()
			break
		}
	}
	adding, isOwnRow := headed.Set("repeats", "add", "to add them up"), false
	// An ignored column is still worth naming, since adding up would make one demand of several days, or of a forecast and a stock.
	for _, p := range d.Study(slices.Concat(d.passed, slices.Sorted(maps.Keys(d.Ignored)))...) {
		switch t := p.Terms; {
		case len(p.Values) == 0 || earlier.TextAt(p.Column) == next.TextAt(p.Column):
		case holdsPeriods(p) && !sense.IsStamp(t), sense.IsPlant(t), sense.IsEdition(t), !namesRows(p) && !sense.IsProse(t) && !t.Any("customer client kunde") && sense.IsText(p):
			d.Ask(at, fmt.Sprintf("%s, with another %s.", doubt, fault.Quote(d.Heading(p.Column))), append(chooseOne(d.Reader, p.Column), adding)...)
			return
		default:
			isOwnRow = isOwnRow || namesRows(p) || t.Any("customer client kunde")
		}
	}
	d.Ask(at, doubt+". Delete one row if the export lists it twice.", adding.LikelyIf(isOwnRow && !d.hasDoubledRows()))
}

// hasDoubledRows reports whether any two rows are the same in every cell.
func (d *demandReader) hasDoubledRows() bool {
	seen := map[string]bool{}
	return d.SomeRow(func(next *grid.Row) (twice bool) {
		key := strings.Join(next.Text(), "\x00")
		twice, seen[key] = seen[key], true
		return twice
	})
}

// tidyPeriods leaves out the periods in which nothing is built, and puts dates in their order.
func (d *demandReader) tidyPeriods() {
	var kept []int
	dated := true
	for i, units := range d.result.Units {
		name := d.result.Names[i].Text
		if slices.Max(units) == 0 {
			d.Note("nothing is built in %s, so it is not read as a demand", fault.Quote(name))
			continue
		}
		_, err := time.Parse(time.DateOnly, dayOf(name))
		kept, dated = append(kept, i), dated && err == nil
	}
	if dated {
		slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(dayOf(d.result.Names[a].Text), dayOf(d.result.Names[b].Text)) })
	}
	d.result.Names = lists.Map(kept, func(i int) headed.Name { return d.result.Names[i] })
	d.result.Units = lists.Map(kept, func(i int) []int { return d.result.Units[i] })
	d.result.ByPeriod = true
}

func dayOf(name string) string { return name[:min(len(name), len(time.DateOnly))] }

func namesRows(p *headed.Profile) bool {
	return p.IsUnique() && p.Terms.Any("id no number name reference")
}
