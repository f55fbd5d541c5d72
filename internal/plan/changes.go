package plan

import (
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Change is one way in which a unit differs from the published plan.
type Change struct {
	Kind           ChangeKind
	Order, Product string
	// From is its published row, and To its place now. Either may be nil.
	From, To *Place
	// Frozen says that one of the two is in the frozen zone.
	Frozen     bool
	Message    string
	Rule, Part string
}

// Place is a position, from 0, in a line's day.
type Place struct {
	Line     int
	Date     time.Time
	Position int
}

// ChangeKind tells a script what has happened.
type ChangeKind string

// The kinds of change, in the order in which they are listed.
const (
	ChangeChanged     ChangeKind = "changed"     // the order has another product or other attributes
	ChangeCancelled   ChangeKind = "cancelled"   // it has left the bank
	ChangeUnplanned   ChangeKind = "unplanned"   // it was launched, though the plan did not have it
	ChangeEarly       ChangeKind = "early"       // it was launched before its turn
	ChangeCarried     ChangeKind = "carried"     // it should have been launched, and was not
	ChangeMoved       ChangeKind = "moved"       // it has another day or line, or none
	ChangeResequenced ChangeKind = "resequenced" // it has left its place among the others of its day
	ChangeAdded       ChangeKind = "added"       // the published plan did not have it
	ChangeRerouted    ChangeKind = "rerouted"    // it is the first of its day to leave its place in an earlier shop, or its lane
)

// comparison holds a plan against the published one. The units of an order are all alike, so it goes by numbers.
type comparison struct {
	*Outcome
	h     *Horizon
	draft *draft.Draft
	// places has, by row of the published plan, where the plan has its unit. A day of -1 is the backlog.
	places map[*Row]Spot
	// rows is by day and position, and nil for a unit that is new.
	rows [][]*Row
	// waiting has the published rows that wait for each day.
	waiting [][]*Row
	// These are by day, as far as they are known.
	incomers    map[int][]string
	resequenced map[int]Cause
}

// compare fills in the changes. The draft has the plan.
func (w *Outcome) compare(d *draft.Draft) {
	h := w.Horizon
	if h.published == nil {
		return
	}
	c := &comparison{Outcome: w, h: h, draft: d, places: map[*Row]Spot{}, waiting: make([][]*Row, len(h.Days)), incomers: map[int][]string{}, resequenced: map[int]Cause{}}
	stayed := c.match()
	for i := range h.Replan.Rows {
		if row := &h.Replan.Rows[i]; row.Order != "" && !row.Date.After(h.To) {
			c.follow(row, stayed[row])
		}
	}
	for _, launch := range h.Replan.Launches {
		if launch.IsNew && !launch.IsPlanned {
			w.Changes = append(w.Changes, Change{Kind: ChangeUnplanned, Order: launch.Order, Product: launch.Product,
				Message: fmt.Sprintf("line %s launched it on %s, though the published plan did not have it", h.Lines[launch.Line].Scenario, dates.Text(launch.Time))})
		}
	}
	for day, units := range w.Plan {
		for k, u := range units {
			if u != Empty && c.rows[day][k] == nil {
				why := c.whyAdded(day, k)
				w.Changes = append(w.Changes, Change{Kind: ChangeAdded, Order: h.number(u), Product: h.Product(u), To: c.place(Spot{day, k}), Frozen: k < len(h.fixed[day]), Message: why.Message, Rule: why.Rule})
			}
		}
	}
	for day := range w.Plan {
		c.followRoute(day)
	}
	kinds := []ChangeKind{ChangeChanged, ChangeCancelled, ChangeUnplanned, ChangeEarly, ChangeCarried, ChangeMoved, ChangeResequenced, ChangeAdded, ChangeRerouted}
	slices.SortStableFunc(w.Changes, func(a, b Change) int { return slices.Index(kinds, a.Kind) - slices.Index(kinds, b.Kind) })
}

// match gives each waiting row a place of its order: first those that keep their day and their order, then their day,
// and then their date. It returns the first.
func (c *comparison) match() (stayed map[*Row]bool) {
	stayed = map[*Row]bool{}
	var all []*Row
	for i := range c.h.Replan.Rows {
		if row := &c.h.Replan.Rows[i]; row.Fate == Waiting && row.Unit != Empty {
			if all = append(all, row); !row.Due && c.h.DayOf(row.Line, row.Date) >= 0 {
				c.waiting[c.h.DayOf(row.Line, row.Date)] = append(c.waiting[c.h.DayOf(row.Line, row.Date)], row)
			}
		}
	}
	c.matchFrozen(all, stayed)
	free := map[string][]Spot{}
	for day, units := range c.Plan {
		numbers := lists.Map(units, c.h.number)
		for k, row := range c.rows[day] {
			if row != nil {
				numbers[k] = ""
			}
		}
		rows := slices.DeleteFunc(slices.Clone(c.waiting[day]), c.isPlaced)
		for _, pair := range lists.LongestCommon(lists.Map(rows, func(row *Row) string { return row.Order }), numbers) {
			row := rows[pair[0]]
			c.places[row], c.rows[day][pair[1]], stayed[row] = Spot{day, pair[1]}, row, true
		}
		for k, number := range numbers {
			if c.rows[day][k] == nil {
				free[number] = append(free[number], Spot{day, k})
			}
		}
	}
	for _, key := range []func(line int, date time.Time) Place{
		func(line int, date time.Time) Place { return Place{Line: line, Date: date} },
		func(_ int, date time.Time) Place { return Place{Date: date} },
		func(int, time.Time) Place { return Place{} },
	} {
		open := map[string]map[Place][]Spot{}
		for number, spots := range free {
			open[number] = map[Place][]Spot{}
			for _, s := range spots {
				if near := key(c.h.Days[s.Day].Line, c.h.Days[s.Day].Date); c.rows[s.Day][s.Position] == nil {
					open[number][near] = append(open[number][near], s)
				}
			}
		}
		for _, row := range all {
			if spots := open[row.Order][key(row.Line, row.Date)]; !c.isPlaced(row) && len(spots) > 0 {
				c.places[row], c.rows[spots[0].Day][spots[0].Position], open[row.Order][key(row.Line, row.Date)] = spots[0], row, spots[1:]
			}
		}
	}
	return stayed
}

// matchFrozen gives the frozen and carried rows the places to which they have flowed, whatever other units their orders have.
func (c *comparison) matchFrozen(all []*Row, stayed map[*Row]bool) {
	rowOf := map[int]*Row{}
	for _, row := range all {
		if row.Due || c.h.Replan.isFrozen(*row) {
			rowOf[row.Unit] = row
		}
	}
	for day, units := range c.Plan {
		c.rows = append(c.rows, make([]*Row, len(units)))
		for k, u := range c.h.fixed[day][:min(len(units), len(c.h.fixed[day]))] {
			if row := rowOf[u]; row != nil && row.Order == c.h.number(units[k]) {
				c.places[row], c.rows[day][k], stayed[row] = Spot{day, k}, row, !c.h.upstream[row.Line].delayed[u]
			}
		}
	}
}

func (c *comparison) isPlaced(row *Row) bool {
	_, placed := c.places[row]
	return placed
}

func (c *comparison) place(s Spot) *Place {
	if s.Day < 0 {
		return nil
	}
	return &Place{c.h.Days[s.Day].Line, c.h.Days[s.Day].Date, s.Position}
}

// follow says what has become of a published unit.
func (c *comparison) follow(row *Row, stayed bool) {
	now, placed := c.places[row]
	if !placed {
		now.Day = -1
	}
	change := Change{Order: row.Order, Product: row.Product, From: &Place{row.Line, row.Date, row.Position}, To: c.place(now), Frozen: c.h.Replan.isFrozen(*row)}
	add := func(kind ChangeKind, cause Cause) {
		change.Kind, change.Message, change.Rule, change.Part = kind, cause.Message, cause.Rule, cause.Part
		c.Changes = append(c.Changes, change)
	}
	switch {
	case row.Fate == Cancelled && row.Unlisted:
		add(ChangeCancelled, Cause{Message: "the order list no longer has it"})
	case row.Fate == Cancelled && row.Standing != "":
		add(ChangeCancelled, Cause{Message: "the order list now shows it as " + row.Standing})
	case row.Fate == Cancelled:
		add(ChangeCancelled, Cause{Message: "the order list has fewer units of it left to build, or none"})
	case row.Fate == Launched && !row.Due:
		add(ChangeEarly, Cause{Message: "it was launched earlier than planned"})
	}
	if row.Fate != Waiting {
		return
	}
	if change.Product = c.h.Product(row.Unit); row.Changed != "" {
		add(ChangeChanged, Cause{Message: row.Changed})
	}
	if !row.Due && (!placed || !c.h.Days[now.Day].Date.Equal(row.Date)) {
		c.Moved++
	}
	switch day := c.h.DayOf(row.Line, row.Date); {
	case row.Due:
		add(ChangeCarried, Cause{Message: "it was to be launched at " + Moment(row.Launch) + ", but it was not"})
	case now.Day != day || day < 0:
		add(ChangeMoved, c.whyMoved(row, day, now))
	case !stayed && (now.Position != row.Position || c.h.upstream[row.Line].delayed[row.Unit]):
		add(ChangeResequenced, c.whyResequenced(day))
	}
}

func (c *comparison) whyAdded(day, position int) Cause {
	switch {
	case position < len(c.h.fixed[day]):
		return c.h.whyFilled(c.Plan[day][position])
	case len(c.waiting[day]) == 0:
		return Cause{Message: "the published plan had nothing for that day"}
	}
	return Cause{Message: "it is new to the plan, and comes from the order bank"}
}
