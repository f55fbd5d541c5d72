package terminal

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// horizon shows a row for each day, and in full only the days that need attention, or the only one.
// With full detail, a broken soft rule needs attention too.
func (p *page) horizon(document *report.Document, detail Detail) {
	h := document.Horizon
	_, slots := h.Filled()
	built, backlog, late := document.Amounts()
	p.say(heading, "%s: %s: %s in %s", h.Scenario, h.Span(), built, words.Count(slots, "slot"))
	lateness := "Late orders: " + briefly(late)
	if h.NoDueTimes {
		lateness = "No order has a due date"
	}
	summary := fmt.Sprintf("Backlog: %s. %s. Unused slots: %s. Slots left empty on purpose: %d.", briefly(backlog), lateness, words.Number(float64(h.Unused())), h.EmptySlots)
	if h.DaysLate > 0 {
		summary += fmt.Sprintf(" Weighted days late: %s.", number(h.DaysLate))
	}
	if h.Moved != nil {
		summary += fmt.Sprintf(" Units moved from their published day: %d.", *h.Moved)
	}
	p.say(plain, "%s", summary)
	for _, day := range h.Days {
		if day.Waiting > 0 {
			p.say(bad, "On %s, line %s builds nothing, with %s waiting. The reasons are below.", day.Demand, word(day.Scenario), words.Count(day.Waiting, "unit"))
		}
	}
	if urgency := h.Urgency(); urgency != "" {
		p.say(plain, "%s", urgency)
	}
	p.days(document)
	p.totals(document)
	p.lineShops(document)
	p.replan(h.Replan)
	p.causes("Built late", h.Late)
	p.causes("Backlog", document.Backlog)
	var notes []string
	for i := range document.Demands {
		d := &document.Demands[i]
		if notes = lists.AppendNew(notes, d.Notes...); len(document.Demands) == 1 || d.Troubled() || detail == Full && d.HasFaults() {
			p.blank()
			p.demand(d, detail)
		}
	}
	p.blank()
	for _, fault := range h.Faults[:min(len(h.Faults), 20)] {
		p.say(bad, "Not allowed: %s", fault)
	}
	p.checks(h.Checks)
	for _, note := range notes {
		p.say(faint, "Note: %s", note)
	}
	p.leftOut(document)
	p.say(faint, "--out plan.xlsx writes every day and the backlog, and --out week.html shows them.")
}

// lineShops has a line for each shop of each line, unless the only day is shown in full.
func (p *page) lineShops(document *report.Document) {
	told := map[string]bool{}
	for _, d := range document.Demands {
		if told[d.Scenario] || len(document.Demands) == 1 {
			continue
		}
		told[d.Scenario] = true
		for i, shop := range d.Shops {
			text := fmt.Sprintf("Shop %s of %s: %s.", word(shop.Name), d.Scenario, shop)
			if own := d.In(i); shop.Lead > 0 && own.ToBuild() > 0 && !own.Launches()(shop.Built).IsZero() {
				text += own.Launches()(shop.Built).Format(" It must start on Mon 2006-01-02 at 15:04.")
			}
			p.say(plain, "%s", text)
		}
		if slices.ContainsFunc(d.Shops, func(shop report.Shop) bool { return shop.Built > 0 }) {
			p.say(faint, `The units that are taken to be through a shop wait for the next shop. A table "buffer" can say otherwise.`)
		}
	}
}

// briefly needs no noun where orders and units are one.
func briefly(a report.Amount) string {
	if a.Units == a.Orders {
		return strconv.Itoa(a.Units)
	}
	return a.String()
}

func (p *page) days(document *report.Document) {
	days := document.Horizon.Days
	unlessZero := func(count int) string {
		if count == 0 {
			return ""
		}
		return strconv.Itoa(count)
	}
	planned := func(cell func(*report.Demand, *report.Result) string) func(report.Day) string {
		return func(day report.Day) string {
			if d := document.DemandOf(day); d != nil && d.Recommended() != nil {
				return cell(d, d.Recommended())
			}
			return ""
		}
	}
	columns := []column{
		numberColumn("units", days, func(d report.Day) string { return fmt.Sprint(d.Orders, " of ", d.Slots) }),
		numberColumn("empty", days, func(d report.Day) string { return unlessZero(d.EmptySlots) }),
		numberColumn("late", days, func(d report.Day) string { return unlessZero(d.LateOrders) }),
		textColumn("nearest its limit", days, tightest),
		textColumn("from", days, planned((*report.Demand).Label)),
	}
	var scores []string
	for _, d := range document.Demands {
		scores = lists.AppendNew(scores, lists.Map(slices.Concat(d.Objective...), func(t report.Term) string { return t.Name })...)
	}
	for _, name := range scores {
		columns = append(columns, numberColumn(name, days, planned(func(_ *report.Demand, r *report.Result) string {
			if score, ok := r.Scores[name]; ok {
				return words.Number(score)
			}
			return ""
		})))
	}
	tones := lists.Map(days, func(day report.Day) tone {
		d := document.DemandOf(day)
		return badIf(d != nil && d.Troubled())
	})
	p.table([]column{textColumn("day", days, func(d report.Day) string { return d.Demand }), textColumn("line", days, func(d report.Day) string { return d.Scenario })}, columns, tones)
}

func (p *page) totals(document *report.Document) {
	rows := document.TotalRows()
	if len(rows) == 0 {
		return
	}
	p.table([]column{textColumn("in all", rows, func(r report.TotalRow) string { return r.Name })}, []column{
		numberColumn("plan", rows, func(r report.TotalRow) string { return r.Cell(r.Plan) }),
		numberColumn("list as it stood", rows, func(r report.TotalRow) string { return r.Cell(r.AsListed) }),
	}, nil)
	if unlike := document.Horizon.Unlike(); unlike != "" {
		p.say(faint, "%s", unlike)
	}
}

// tightest names the hard limit that a day comes nearest to.
func tightest(day report.Day) string {
	text, share := "", 0.0
	for _, load := range day.Loads {
		if load.Hard && load.Share() > share {
			text, share = fmt.Sprintf("%s %s %s", load.Name(), words.Number(load.Load), load.Limit()), load.Share()
		}
	}
	return text
}

func (p *page) causes(title string, delays []report.Delay) {
	if len(delays) == 0 {
		return
	}
	p.blank()
	p.say(heading, "%s: %s", title, report.Amount{Units: len(delays), Orders: report.OrdersIn(delays)})
	for _, cause := range report.Causes(delays) {
		late := ""
		if cause.Late > 0 && title == "Backlog" {
			late = fmt.Sprintf(", %s late", words.Count(cause.Late, "unit"))
		}
		numbers := slices.Compact(lists.Map(cause.Lots, func(lot report.Lot) string { return word(cmp.Or(lot.Order, lot.Product)) }))
		p.say(badIf(cause.Late > 0), "  %s %s%s: %s", briefly(cause.Amount), cause.Lots[0].Title(), late, words.Listed(numbers, 6))
		p.say(faint, "    %s: %s", numbers[0], cause.Lots[0].Message)
	}
}
