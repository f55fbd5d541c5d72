package page

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

const (
	// datesAbreast is the most columns in one table, and mostSupplies the most parts that get a row.
	datesAbreast, mostSupplies = 7, 8
	// mostLots is how many orders a page lists for one cause.
	mostLots = 200
)

// weekView is the view of a horizon.
type weekView struct {
	*report.Horizon
	Backlog                 []report.Delay
	Built, Waiting, Overdue report.Amount
	Slots                   int
	Tables                  []weekTable
	TotalRows               []report.TotalRow
	// Troubled lists the days that are not buildable, or fail a check.
	Troubled []*demandView
	Planned  int
}

// weekTable is some dates side by side.
type weekTable struct {
	Dates []time.Time
	Lines []weekLine
}

type weekLine struct {
	Name string
	// Days stands beside the dates, and has nil where the line does not work.
	Days   []*weekDay
	Limits []limitRow
	Scores []scoreRow
}

type weekDay struct {
	report.Day
	// View is nil for a day without units.
	View *demandView
}

type limitRow struct {
	report.Load
	Cells []*gauge
}

type scoreRow struct {
	Name  string
	Cells []string
}

// gauge is a load drawn against its limit.
type gauge struct{ report.Load }

func newWeekView(d *report.Document, views []*demandView) *weekView {
	if d.Horizon == nil {
		return nil
	}
	v := &weekView{Horizon: d.Horizon, Backlog: d.Backlog, Planned: len(views), TotalRows: d.TotalRows()}
	_, v.Slots = v.Filled()
	v.Built, v.Waiting, v.Overdue = d.Amounts()
	v.Troubled = slices.DeleteFunc(slices.Clone(views), func(view *demandView) bool { return !view.Troubled() })
	var names, dates []string
	days := map[[2]string]*weekDay{}
	for _, day := range v.Days {
		names, dates = lists.AppendNew(names, day.Scenario), lists.AppendNew(dates, day.Demand)
		days[[2]string{day.Scenario, day.Demand}] = &weekDay{Day: day}
	}
	for _, view := range views {
		if day := days[[2]string{view.Scenario, view.Demand.Demand}]; day != nil {
			day.View = view
		}
	}
	for _, dates := range weeks(dates) {
		table := weekTable{Dates: lists.Map(dates, parseDate)}
		for _, name := range names {
			line := weekLine{Name: name, Days: lists.Map(dates, func(date string) *weekDay { return days[[2]string{name, date}] })}
			line.Limits, line.Scores = limitRows(line.Days), scoreRows(line.Days)
			table.Lines = append(table.Lines, line)
		}
		v.Tables = append(v.Tables, table)
	}
	return v
}

func parseDate(text string) time.Time {
	date, _ := time.Parse(time.DateOnly, text) // reading has checked it
	return date
}

// weeks cuts dates that are too many for one table into calendar weeks.
func weeks(dates []string) (groups [][]string) {
	last := -1
	for _, date := range dates {
		if _, week := parseDate(date).ISOWeek(); last < 0 || week != last && len(dates) > datesAbreast {
			groups, last = append(groups, nil), week
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], date)
	}
	return groups
}

// limitRows has the hard rules, the parts that come nearest to running out, and the soft rules.
func limitRows(days []*weekDay) []limitRow {
	var rows []limitRow
	for column, day := range days {
		for i := 0; day != nil && i < len(day.Loads); i++ {
			load := day.Loads[i]
			row := slices.IndexFunc(rows, func(r limitRow) bool { return r.Rule == load.Rule && r.Part == load.Part })
			if row < 0 {
				row, rows = len(rows), append(rows, limitRow{load, make([]*gauge, len(days))})
			}
			if rows[row].Cells[column] = (&gauge{load}); load.Share() > rows[row].Share() {
				rows[row].Load = load
			}
		}
	}
	those := func(wanted func(limitRow) bool) []limitRow {
		return slices.DeleteFunc(slices.Clone(rows), func(r limitRow) bool { return !wanted(r) })
	}
	parts := those(func(r limitRow) bool { return r.Part != "" && r.Share() > 0 })
	slices.SortStableFunc(parts, func(a, b limitRow) int { return cmp.Compare(b.Share(), a.Share()) })
	return slices.Concat(those(func(r limitRow) bool { return r.Part == "" && r.Hard }), parts[:min(len(parts), mostSupplies)],
		those(func(r limitRow) bool { return r.Part == "" && !r.Hard }))
}

// scoreRows has the scores that the days' objectives are made of.
func scoreRows(days []*weekDay) (rows []scoreRow) {
	for column, day := range days {
		if day == nil || day.View == nil || day.View.Plan == nil {
			continue
		}
		for _, term := range slices.Concat(day.View.Objective...) {
			row := slices.IndexFunc(rows, func(r scoreRow) bool { return r.Name == term.Name })
			if row < 0 {
				row, rows = len(rows), append(rows, scoreRow{term.Name, make([]string, len(days))})
			}
			rows[row].Cells[column] = words.Number(day.View.Plan.Scores[term.Name])
		}
	}
	return rows
}

// Width is the share of the bar that is filled.
func (g *gauge) Width() float64 { return min(1, g.Share()) }

// Filled and Emptied are shares of the day's slots.
func (d *weekDay) Filled() float64  { return min(1, float64(d.Orders)/float64(d.Slots)) }
func (d *weekDay) Emptied() float64 { return min(1, float64(d.EmptySlots)/float64(d.Slots)) }

// Facts lists the size of the horizon.
func (v *weekView) Facts() []string {
	dates := 0
	for _, table := range v.Tables {
		dates += len(table.Dates)
	}
	facts := []string{words.Counted(dates, "working day"), words.Counted(v.Built.Units+v.Waiting.Units, "unit") + " in the bank"}
	if len(v.Tables) > 0 {
		facts = slices.Insert(facts, 1, words.Counted(len(v.Tables[0].Lines), "line"))
	}
	return facts
}

// Heading writes the horizon's dates for people.
func (v *weekView) Heading() string {
	if v.From == v.To {
		return parseDate(v.To).Format("Monday 2 January 2006")
	}
	return parseDate(v.From).Format("2 January") + " to " + parseDate(v.To).Format("2 January 2006")
}

// Noun says how long the horizon is.
func (v *weekView) Noun() string {
	switch {
	case v.From == v.To:
		return "day"
	case len(v.Tables) > 1:
		return "weeks"
	}
	return "week"
}

// ChecksHeld counts the horizon's checks that hold.
func (v *weekView) ChecksHeld() int { return report.Held(v.Checks) }

// LateInBacklog counts the units of the backlog that are already late on the next working day.
func (v *weekView) LateInBacklog() int { return v.LateOrders - len(v.Late) }

// delayList is the late orders or the backlog, by cause.
type delayList struct {
	ID, Title, Lead string
	Built           bool
	Causes          []causeView
}

type causeView struct {
	report.Cause
	Listed   []report.Lot
	Unlisted int
}

// Delays has the lists that are not empty.
func (v *weekView) Delays() (all []delayList) {
	add := func(list delayList, delays []report.Delay) {
		for _, cause := range report.Causes(delays) {
			listed := min(len(cause.Lots), mostLots)
			list.Causes = append(list.Causes, causeView{cause, cause.Lots[:listed], len(cause.Lots) - listed})
		}
		if len(delays) > 0 {
			all = append(all, list)
		}
	}
	add(delayList{ID: "late", Title: "Built late", Lead: "These orders are planned, but later than they are due.", Built: true}, v.Late)
	add(delayList{ID: "backlog", Title: "Backlog", Lead: "These orders are not planned. Their days late are counted as if they were built on the first working day after the plan."}, v.Backlog)
	return all
}
