package past

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// few is how many units the plant's systems may disagree about, as when an order is closed by hand.
const few = 3

// checkBuilt stops if the bank counts units as built that the actuals lack. If the line would go on with them, its plan would begin in the past.
// If their time has passed, those beside them that seem to be carried over may be on the line. Further on, a finished order was merely closed.
func (l *Line) checkBuilt(accounts map[string]*account) {
	var due, next []*row
	unlaunched, carried, waiting := map[string]int{}, 0, 0
	for _, r := range l.rows(l) {
		if r.isEmpty() || r.Fate == plan.Launched || waiting > few {
			continue
		}
		if _, known := unlaunched[r.Order]; !known {
			unlaunched[r.Order] = accounts[r.Order].builtUnlaunched(l.listed[r.Order])
		}
		switch unlaunched[r.Order]--; {
		case unlaunched[r.Order] >= 0 && r.Due:
			due = append(due, r)
		case unlaunched[r.Order] >= 0:
			next = append(next, r)
		case r.Fate == plan.Waiting && r.Due:
			carried++
		case r.Fate == plan.Waiting:
			waiting++
		}
	}
	if built := slices.Concat(due, next); len(next) > few || len(due) > few && carried > 0 {
		l.faults.Errorf(built[0].At, "the order list counts %s of line %q as built, and the actuals have no launch of them: %s. So the actuals may be old or incomplete. Export them again. If those units were never launched, mark them as cancelled",
			words.Counted(len(built), "published unit"), l.Name, words.Listed(lists.Distinct(lists.Map(built, func(r *row) string { return strconv.Quote(r.Order) })), 5))
	}
}

// builtUnlaunched counts the published units that have left the bank as built, with no launch. An order that was begun may have been closed short.
func (a *account) builtUnlaunched(standing sense.Standing) int {
	gone := lists.Count(a.rows, func(r *row) bool { return r.Fate == plan.Cancelled })
	if standing == sense.Finished && len(a.launches) == 0 {
		return gone
	}
	return min(gone, a.built-len(a.launches))
}

// checkUnreported stops at a published day that the actuals begin after, and lack most of. What the bank still has of it might be built a second time.
func (l *Line) checkUnreported() {
	first := l.reportedFrom
	for _, d := range l.days {
		if d.line != l || len(d.rows) == 0 || !first.After(d.rows[len(d.rows)-1].at) || !l.dateOf(&launch{at: first}).After(d.date) {
			continue
		}
		lacking := slices.DeleteFunc(slices.Clone(d.rows), func(r *row) bool { return r.isEmpty() || !r.Due || r.Fate == plan.Launched })
		waiting := slices.IndexFunc(lacking, func(r *row) bool { return r.Fate == plan.Waiting })
		if _, slots := l.wholeDay(d.date); slots > 0 && waiting >= 0 && len(lacking) > max(few, len(d.rows)/2) {
			l.faults.Errorf(lacking[waiting].At, "the actuals begin at %s, and say nothing of %s that line %q was to launch on %s, so some might be built twice. Export the actuals from that day on. If the line stood still, enter the day as downtime",
				plan.Moment(zone.Reading(first.In(l.location))), words.Counted(len(lacking), "unit"), l.Name, dates.Text(d.date))
			return
		}
	}
}

// checkStrangers stops at a launch that misses its order by a spelling, since that order would be built twice.
func (p *Past) checkStrangers(bank *table.List) {
	look := func(order string) string {
		return strings.TrimLeft(strings.ToLower(strings.TrimSuffix(order, ".0")), "0")
	}
	var looks map[string]string
	for _, line := range p.Lines {
		for _, made := range line.launches {
			if p.isListed(made.order) || made.described.Entry != nil || made.order == "" {
				continue
			}
			if looks == nil {
				looks = map[string]string{}
				for _, entry := range bank.Entries {
					whole, _, _ := strings.Cut(entry.Order, "/")
					looks[look(entry.Order)], looks[look(whole)] = entry.Order, entry.Order
				}
			}
			if like, found := looks[look(made.order)]; found && made.stated.list.Launches != nil {
				p.faults.Errorf(made.stated.At, "the order %q is launched, and the order bank has no such order, but it has %q. Spell them alike, or that order would be built twice. A spreadsheet drops leading zeros unless the column is text", made.order, like)
				return // a spreadsheet has done the same to them all
			}
		}
	}
}
