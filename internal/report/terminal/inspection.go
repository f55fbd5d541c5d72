package terminal

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
)

// mostInspected is how many columns, parts or stations a list shows. JSON has them all.
const mostInspected = 40

// WriteInspection shows what was understood of a scenario, or of its one unit if it has that.
func WriteInspection(w io.Writer, i *inspection.Inspection) error {
	p := newPage(w)
	if i.Unit != nil {
		p.inspectUnit(i.Unit, len(i.Tasks) > 0)
		return p.Flush()
	}
	for _, t := range i.Tables {
		p.inspectTable(t)
	}
	if len(i.Tasks) > 0 {
		p.inspectTasks(i.Tasks)
	}
	for _, d := range i.Demands {
		p.inspectDemand(d, mostInspected)
		p.blank()
	}
	if len(i.Unmatched) > 0 {
		p.say(heading, "Conditions ask for these, which no unit has:")
		for _, u := range i.Unmatched[:min(len(i.Unmatched), mostInspected)] {
			p.say(plain, "  %s: %s, first at %s", u.Attribute, u.Value, u.At)
		}
		if more := len(i.Unmatched) - mostInspected; more > 0 {
			p.say(plain, "  and %d more", more)
		}
		p.blank()
	}
	p.say(faint, "--product NAME or --order NUMBER shows one unit, with the cell of each of its lines.")
	return p.Flush()
}

// WriteTotals shows a few totals of the first demand, for a planner to hold against what they know.
func WriteTotals(w io.Writer, i *inspection.Inspection) error {
	const few = 4
	p := newPage(w)
	p.inspectDemand(i.Demands[0], few)
	return p.Flush()
}

func (p *page) inspectTable(t inspection.Table) {
	place, header := t.File, "no header"
	if t.Sheet != "" {
		place += fmt.Sprintf(", sheet %q", t.Sheet)
	}
	if t.Query != "" {
		header = "the names that it gives its columns"
	} else if t.HeaderRow > 0 {
		header = fmt.Sprint("the header in row ", t.HeaderRow)
	}
	p.say(heading, "Table %q from %s: %s, with %s", t.Kind, place, words.Count(t.Rows, "row"), header)
	shown := t.Columns
	if len(shown) > mostInspected { // a wide table's items go without saying
		usual := shown[len(shown)/2].Role
		shown = slices.Concat(shown[:3], slices.DeleteFunc(slices.Clone(shown[3:]), func(c inspection.Column) bool { return c.Role == usual }))
		p.say(plain, "  %d further columns have the role %s.", len(t.Columns)-len(shown), usual)
	}
	p.table(nil, []column{
		textColumn("column", shown, func(c inspection.Column) string { return c.Column }),
		textColumn("header", shown, func(c inspection.Column) string { return c.Header }),
		textColumn("role", shown, func(c inspection.Column) string { return c.Role }),
	}, nil)
	if len(t.LeftOut)+len(t.Notes) > 0 {
		p.blank()
	}
	for _, o := range t.LeftOut {
		const mostListed = 50 // the JSON has them all
		rows := words.Listed(lists.Map(o.Rows, strconv.Itoa), mostListed)
		p.say(plain, "Left out, %s: %s %s", o.Reason, words.Plural(o.Count, "row"), rows)
	}
	for _, note := range t.Notes {
		p.say(plain, "Note: %s.", note)
	}
	p.blank()
}

func (p *page) inspectTasks(all []inspection.Task) {
	p.say(heading, "%s, with the mean seconds for a unit", words.Count(len(all), "task"))
	shown := all[:min(len(all), mostInspected)]
	p.table([]column{textColumn("task", shown, func(t inspection.Task) string { return t.Name })}, []column{
		numberColumn("mean", shown, func(t inspection.Task) string { return exact(t.MeanTime) }),
		textColumn("station", shown, func(t inspection.Task) string {
			if t.Fixed {
				return t.Station + ", fixed"
			}
			return t.Station
		}),
		textColumn("group", shown, func(t inspection.Task) string { return t.Group }),
		textColumn("after", shown, func(t inspection.Task) string { return strings.Join(t.After, "; ") }),
	}, nil)
	p.unlisted(len(all) - len(shown))
	p.blank()
}

func (p *page) inspectDemand(d inspection.Demand, most int) {
	dated := ""
	if d.From != "" {
		dated = ", by the lines that are valid from " + d.From
	}
	p.say(heading, "Demand %q: %s%s", d.Demand, words.Count(d.Units, "unit"), dated)
	p.amounts("Products", d.Products, "", most)
	p.amounts("Parts", d.Parts, "", most)
	p.amounts("Work", d.Stations, " s", most)
	for _, shop := range d.Shops {
		p.inspectShop(shop, most)
	}
}

func (p *page) inspectShop(s inspection.Shop, most int) {
	if s.Lanes > 0 {
		p.say(plain, "  Buffer: %s of %d, with a fill of %d and %d waiting", words.Count(s.Lanes, "lane"), s.Depth, s.Fill, s.Waiting)
	} else if s.Places > 0 {
		p.say(plain, "  Buffer: a store of %s, with a fill of %d and %d waiting", words.Count(s.Places, "place"), s.Fill, s.Waiting)
	}
	start, stations := fmt.Sprintf("%d frozen", s.Frozen), "no stations"
	if s.Given {
		start = "its order given"
	}
	if len(s.Stations) > 0 {
		stations = words.Plural(len(s.Stations), "station") + " " + words.Listed(s.Stations, most)
	}
	p.say(plain, "  Shop %q: %s, %s, %s", s.Name, words.Count(s.Previous, "previous unit"), start, stations)
}

func (p *page) amounts(title string, amounts []inspection.Amount, unit string, most int) {
	if len(amounts) > 0 {
		p.say(plain, "  %s: %s", title, words.Listed(lists.Map(amounts, func(a inspection.Amount) string { return a.Name + " " + exact(a.Amount) + unit }), most))
	}
}

// exact shows every digit, since the number is to be checked.
func exact(amount float64) string { return strconv.FormatFloat(amount, 'f', -1, 64) }

func (p *page) inspectUnit(u *inspection.Unit, hasTasks bool) {
	timed := "station"
	if hasTasks {
		timed = "task"
	}
	if u.Order != "" {
		p.say(heading, "One unit of order %q, of product %q", u.Order, u.Product)
	} else {
		p.say(heading, "One unit of product %q", u.Product)
	}
	for _, name := range slices.Sorted(maps.Keys(u.Attributes)) {
		p.say(plain, "  %s = %s", name, u.Attributes[name])
	}
	for _, u := range append([]*inspection.Unit{u}, u.Later...) {
		if u.From != "" {
			p.blank()
			p.say(heading, "From %s", u.From)
		}
		p.amounts("Parts", u.Parts, "", len(u.Parts))
		p.amounts("Work", u.Stations, " s", len(u.Stations))
		p.lines("part", u.PartLines)
		p.lines(timed, u.TimeLines)
	}
}

// lines shows the lines that count, and counts the others.
func (p *page) lines(item string, all []inspection.Line) {
	lines := slices.DeleteFunc(slices.Clone(all), func(l inspection.Line) bool { return l.Total == 0 })
	if len(lines) > 0 {
		columns := []column{
			textColumn("in", lines, func(l inspection.Line) string { return l.Within }),
			numberColumn("each", lines, func(l inspection.Line) string { return exact(l.Each) }),
			numberColumn("total", lines, func(l inspection.Line) string { return exact(l.Total) }),
			textColumn("condition", lines, func(l inspection.Line) string { return l.Condition }),
			textColumn("from", lines, func(l inspection.Line) string { return l.At }),
		}
		if !slices.ContainsFunc(lines, func(l inspection.Line) bool { return l.Level > 1 }) {
			columns = columns[2:]
		}
		p.table([]column{textColumn(item, lines, func(l inspection.Line) string { return l.Name })}, columns, nil)
	}
	if unmet := len(all) - len(lines); unmet > 0 {
		p.say(faint, "Left out, as this unit does not meet the condition: %s. --format json lists them.", words.Count(unmet, "line"))
	}
}
