package past

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// Replan returns what a horizon is planned on top of, or nil if it names neither actuals nor a published plan.
// The bank must be settled, and the horizon's days laid out.
func (p *Past) Replan(h *plan.Horizon) *plan.Replan {
	if p.IsEmpty() && p.horizon.Published.Text == "" {
		return nil
	}
	r := &plan.Replan{From: p.From, Source: p.source, Basis: p.record.Basis, HasActuals: p.hasActuals, Shifts: lists.Map(p.record.Shifts, func(s table.Shift) plan.Shift { return plan.Shift(s) })}
	r.Built, r.Waiting = p.begun(h, &p.record.Built), p.begun(h, &p.record.Waiting)
	r.IsBare = p.record.Basis == "" && strings.EqualFold(filepath.Ext(p.horizon.Published.Text), ".csv")
	free := h.UnitsByOrder()
	for _, line := range p.Lines {
		line.readShops(h)
	}
	for _, row := range p.rows(nil) {
		if units := free[row.Order]; row.Fate == plan.Waiting && row.isEmpty() {
			row.Unit = plan.Empty
		} else if row.Fate == plan.Waiting {
			row.Unit, free[row.Order] = units[0], units[1:]
			row.Changed = changeOf(row, h.Lines[row.Line].Problem)
		}
		if standing, listed := p.listed[row.Order]; row.Fate == plan.Cancelled && !row.isEmpty() {
			if row.Unlisted = !listed; standing >= sense.Finished {
				row.Standing = standing.String()
			}
		}
		r.Rows = append(r.Rows, row.Row)
	}
	for _, line := range p.Lines {
		r.Launches = append(r.Launches, line.handOn()...)
	}
	if p.Published != nil {
		r.Frozen = p.frozenDates(h)
		p.warnOfRows(r.Frozen)
	}
	return r
}

// handOn returns the launches that are new, and those that the next run needs if its actuals do not reach back to them.
func (l *Line) handOn() (launches []plan.Launch) {
	tail := len(l.launches) - len(l.tail())
	for k, made := range l.launches {
		isOwed := l.hasActuals && slices.Contains([]sense.Standing{sense.Open, sense.OnHold, sense.Blocked}, l.listed[made.order])
		if k < tail && !made.isNew && !isOwed {
			continue
		}
		d := cmp.Or(made.described, made.stated)
		launch := plan.Launch{
			Line: l.index, Time: zone.Reading(made.at.In(l.location)).Truncate(time.Second), IsDated: made.dated, IsNew: made.isNew, IsPlanned: made.isMatched,
			Order: made.order, Attributes: map[string]string{},
		}
		if d.list.HasProducts || made.described.Entry != nil {
			launch.Product = d.Product
		}
		for i, value := range d.Values {
			if value != "" {
				launch.Attributes[d.list.Attributes[i].Text] = value
			}
		}
		launches = append(launches, launch)
	}
	return launches
}

// changeOf says how a row's unit now differs from it, or is "".
func changeOf(r *row, p *framework.Problem) string {
	var changes []string
	unit := p.Orders[r.Unit]
	if now := p.Products[unit.Product].Name; r.Product != "" && !isSame(r.Product, now) {
		changes = append(changes, fmt.Sprintf("its product is now %q, and was %q", now, r.Product))
	}
	isOther := changes != nil
	for i, was := range r.Values {
		name := r.list.Attributes[i].Text
		// Another product has other attributes, and an order's status and counts change as it is built.
		if now, _ := p.Attribute(unit, name); !isSame(was, now) && (!isOther || unit.Attributes[name] != "") && !table.IsProgress(name) {
			changes = append(changes, fmt.Sprintf("its %s is now %q, and was %q", name, now, was))
		}
	}
	return strings.Join(changes, "; ")
}

// isSame allows for what a spreadsheet does to numbers, dates and truth values when it saves a plan.
func isSame(was, now string) bool {
	if was == now || heading.Fold(was) == heading.Fold(now) {
		return true
	}
	if a, err := strconv.ParseFloat(was, 64); err == nil {
		b, err := strconv.ParseFloat(now, 64)
		return err == nil && a == b
	}
	return slices.ContainsFunc([]dates.Order{dates.DayFirst, dates.MonthFirst}, func(order dates.Order) bool {
		a, wasErr := dates.Parse(was, order)
		b, nowErr := dates.Parse(now, order)
		return wasErr == nil && nowErr == nil && a.Equal(b.Time)
	})
}

// warnOfRows names the orders that a planner would not expect to find changed.
func (p *Past) warnOfRows(frozen []time.Time) {
	warn := func(concerns func(*row) bool, format string, describe func(*row) string) {
		rows := slices.DeleteFunc(p.rows(nil), func(r *row) bool { return r.isEmpty() || !concerns(r) })
		if names := lists.Distinct(lists.Map(rows, describe)); len(rows) > 0 {
			p.faults.Warnf(rows[0].At, format, words.Counted(len(names), "order"), words.Listed(names, 5))
		}
	}
	named := func(r *row) string { return strconv.Quote(r.Order) }
	isFrozen := func(r *row) bool { return !r.Due && !r.Date.After(frozen[r.Line]) }
	warn(func(r *row) bool { return isFrozen(r) && r.Fate == plan.Cancelled }, "the order bank no longer has %s of the frozen days: %s", func(r *row) string {
		if r.Standing != "" {
			return named(r) + " (" + r.Standing + ")"
		}
		return named(r)
	})
	warn(func(r *row) bool { return isFrozen(r) && r.Changed != "" }, "since the plan was published, the order bank has changed %s of the frozen days: %s",
		func(r *row) string { return named(r) + " (" + r.Changed + ")" })
	warn(func(r *row) bool { return !p.hasActuals && r.Due && r.Fate == plan.Waiting },
		`the order bank still has %s from days before the horizon, which will be planned again: %s. Remove those that are built from the order bank, or list them in a table "actuals"`, named)
}
