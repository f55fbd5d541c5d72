package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// Launch is when and where a row of actuals was launched. Only the line's clock can say what the time means.
type Launch struct {
	// Line has no text if the table has no such column.
	Time, Line headed.Name
}

type launchColumns struct {
	*headed.Reader
	// These are columns, or -1. A time may be split over date and time.
	date, time, line int
	order            dates.Order
	// firsts has the first row with each launch.
	firsts map[string]int
}

func findLaunchColumns(r *headed.Reader) *launchColumns {
	c := &launchColumns{Reader: r, date: r.Column(dateRole), time: r.Column("time"), line: r.Column("line"), firsts: map[string]int{}}
	r.Src.MayBeEmpty = true
	if c.date < 0 && c.time < 0 {
		r.FailMissing("time", headed.ColumnsOf(headed.Only(r.Study(r.Spare()...), func(p *headed.Profile) bool { return p.Most(headed.IsDate) })), true)
		return c
	}
	if c.date >= 0 && c.time >= 0 && r.Study(c.time)[0].Most(headed.IsDate) {
		c.date = -1 // it is the working day, or a repeat
	}
	if c.order = r.DateOrder(c.date, c.time); c.date >= 0 {
		r.TidyDates(r.Glance(c.date))
	}
	for _, p := range r.Study(r.Spare()...) {
		if !r.IsFilter(p.Column) && sense.IsStatus(p.Terms) && p.Some(mayBeUnlaunched) {
			r.AskAbout(p, "may say that some rows were not launched, or were taken back.",
				r.Filtering(p.Column, "not in", p.Texts(mayBeUnlaunched), "to leave those rows out"), r.Ignoring(p.Column, "if every row was launched"))
		}
	}
	return c
}

func mayBeUnlaunched(c grid.Cell) bool {
	return !headed.IsNull(c.Text) && sense.StandingOf(c.Text, false) != sense.Finished && !headed.Among("ok launched started built inprocess inprogress wip")(c)
}

// read adds a row's launch to a list, and reports whether the row counts.
func (c *launchColumns) read(list *List, next *grid.Row, entry Entry) bool {
	launch := Launch{Time: timeIn(c.Reader, next, c.order, c.date, c.time)}
	if launch.Time.Text == "" {
		column := max(c.date, c.time)
		c.Ask(c.At(next.Number, column), "The time is blank. Fill it in.", c.Filtering(column, "not in", []string{next.TextAt(column)}, "if such rows are not launched yet"))
	}
	if c.line >= 0 {
		launch.Line = headed.Name{Text: strings.Clone(c.Name(next, c.line, "line")), At: c.At(next.Number, c.line)}
	}
	key := strings.Join([]string{entry.Order, entry.Product, launch.Line.Text, launch.Time.Text}, "\x00")
	switch first, twice := c.firsts[key]; {
	case !twice:
		c.firsts[key] = next.Number
	case c.Src.Repeats == "once":
		c.LeaveOut(next.Number, "a repeat")
		return false
	case c.Src.Repeats == "" && launch.Time.Text != "":
		c.Ask(c.At(next.Number, -1), fmt.Sprintf("The launch at %s is already in %s.", fault.Quote(launch.Time.Text), c.At(first, -1).Place()),
			headed.Set("repeats", "once", "if it is only listed twice"), headed.Set("repeats", "add", "if they are further units"))
	}
	list.Launches, list.DateOrder = append(list.Launches, launch), c.order
	return true
}

// ReadActuals reads a file that no scenario names. It returns nil for one that is a plan, or has no dates of launches.
func ReadActuals(path string) (*List, error) {
	src, k := headed.Source{Path: path, Context: headed.NewContext()}, actualsKind()
	g, err := openGrid(src, k)
	if err != nil {
		return nil, nil // it is then read as a plan, which finds the fault or the sheet
	}
	isActuals := false
	list, _, err := headed.ReadGrid(g, src, k, func(r *headed.Reader) *List {
		timed := r.Study(slices.Concat(r.Roles[dateRole].Columns, r.Roles["time"].Columns)...)
		isDated := slices.ContainsFunc(timed, func(p *headed.Profile) bool { return p.Rows == 0 || p.Most(headed.IsDate) })
		if isActuals = isDated && !heading.IsPlan(r.Header) && (r.Has("order") || r.Has("product")); !isActuals {
			return nil
		}
		return readList(r)
	})
	if !isActuals {
		return nil, nil
	}
	return list, err
}
