package terminal

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/write/report"
)

// horizon shows a row for each day, and in full only the days that need attention, or the only one.
func (p *page) horizon(document *report.Document, detail Detail) {
	h := document.Horizon
	orders, slots := h.Totals()
	p.say(heading, "%s: %s: %s in %s", h.Scenario, h.Span(), words.Count(orders, "order"), words.Count(slots, "slot"))
	summary := fmt.Sprintf("Backlog: %d. Late orders: %d. Empty slots: %d.", len(document.Backlog), h.LateOrders, h.EmptySlots)
	if h.DaysLate > 0 {
		summary += fmt.Sprintf(" Weighted days late: %s.", number(h.DaysLate))
	}
	if h.Moved != nil {
		summary += fmt.Sprintf(" Moved from their published day: %d.", *h.Moved)
	}
	p.say(plain, "%s", summary)
	p.days(document)
	p.causes("Built late", h.Late)
	p.causes("Backlog", document.Backlog)
	var notes []string
	for i := range document.Demands {
		d := &document.Demands[i]
		if notes = lists.AppendNew(notes, d.Notes...); len(document.Demands) == 1 || isTroubled(d) {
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
	p.say(faint, "--out plan.xlsx writes every day and the backlog, and --out week.html shows them.")
}

func isTroubled(d *report.Demand) bool {
	return d.Recommended() == nil || d.Recommended().Fallback || slices.ContainsFunc(d.Checks, func(c report.Check) bool { return !c.Holds })
}

func (p *page) days(document *report.Document) {
	days := document.Horizon.Days
	of := func(title string, isText bool, cell func(report.Day) string) column {
		return column{title, lists.Map(days, cell), isText}
	}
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
		of("orders", false, func(d report.Day) string { return fmt.Sprint(d.Orders, " of ", d.Slots) }),
		of("empty", false, func(d report.Day) string { return unlessZero(d.EmptySlots) }),
		of("late", false, func(d report.Day) string { return unlessZero(d.LateOrders) }),
		of("nearest its limit", true, tightest),
		of("from", true, planned((*report.Demand).Label)),
	}
	var scores []string
	for _, d := range document.Demands {
		scores = lists.AppendNew(scores, lists.Map(slices.Concat(d.Objective...), func(t report.Term) string { return t.Name })...)
	}
	for _, name := range scores {
		columns = append(columns, of(name, false, planned(func(_ *report.Demand, r *report.Result) string {
			if score, ok := r.Scores[name]; ok {
				return words.Number(score)
			}
			return ""
		})))
	}
	tones := lists.Map(days, func(day report.Day) tone {
		if d := document.DemandOf(day); d != nil && isTroubled(d) {
			return bad
		}
		return plain
	})
	p.table([]column{of("day", true, func(d report.Day) string { return d.Demand }), of("line", true, func(d report.Day) string { return d.Scenario })}, columns, tones)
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
	p.say(heading, "%s: %s", title, words.Count(len(delays), "order"))
	for _, cause := range report.Causes(delays) {
		t, late := plain, ""
		if cause.Late > 0 {
			t = bad
		}
		if cause.Late > 0 && cause.Lots[0].Demand == "" {
			late = fmt.Sprintf(", %d of them late", cause.Late)
		}
		numbers := slices.Compact(lists.Map(cause.Lots, func(lot report.Lot) string { return word(lot.Order) }))
		p.say(t, "  %d %s%s: %s", cause.Units, cause.Lots[0].Title(), late, words.Listed(numbers, 6))
		p.say(faint, "    %s: %s", numbers[0], cause.Lots[0].Message)
	}
}
