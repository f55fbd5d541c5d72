package starter

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

const (
	shiftSeconds = 8 * 60 * 60
	// longestHorizon is in days. Orders that are due later stay in the backlog, or fill the slots that are left.
	longestHorizon = 28
)

// writeTime writes a horizon for orders that are due on several dates, and a line wherever times need one.
// No table gives its pace, so that is the one at which a shift a day builds what is due.
func (d *Draft) writeTime(s *scaffold.Scenario, blocks []*block, today time.Time) {
	due, units, undated := dueDates(blocks)
	days := slices.SortedFunc(maps.Keys(units), time.Time.Compare)
	from := dates.Day(today)
	for _, b := range blocks {
		if b.Demands != nil && len(b.Demands.Names) > 0 {
			first, err := dates.Parse(b.Demands.Names[0].Text, dates.Unknown)
			if err == nil {
				from = dates.Day(first.Time)
			}
		}
	}
	if len(days) > 0 && from.Before(days[0]) {
		from = days[0]
	} else if len(days) > 0 && from.After(days[len(days)-1]) { // an old list is planned up to its end
		from = days[slices.IndexFunc(days, days[len(days)-1].AddDate(0, 0, -longestHorizon).Before)]
	}
	start := fmt.Sprintf(`start      = "%s 06:00"`, from.Format(time.DateOnly))
	switch {
	case len(days) > 1:
		d.writeHorizon(s, due, from, days, units, undated)
	case slices.ContainsFunc(blocks, hasTimes):
		most := 1
		for _, b := range blocks {
			if b.kind == "orders" || b.kind == "demand" {
				most = slices.Max(append(b.sizes(), most))
			}
		}
		d.assume(s, fmt.Sprintf("The supply has times, and no table says when the line starts or how fast it runs. The line block assumes that it builds %s in 8 hours from 06:00 on %s. Put in your own start and cycle time (takt).",
			words.Count(most, "unit"), from.Format(time.DateOnly)))
		s.Lines("line {", cycleTime(most), start, "}")
	default:
		s.Paragraph("With a cycle time in seconds and a start, the plan has launch times.", "line {", "  cycle_time = 60", "  "+start, "}")
	}
}

func hasTimes(b *block) bool {
	return b.Supply != nil && slices.ContainsFunc(b.Supply.Deliveries, func(d table.Delivery) bool { return d.Time.Text != "" || d.Expires.Text != "" })
}

func cycleTime(slots int) string {
	return fmt.Sprint("cycle_time = ", max(1, shiftSeconds/slots))
}

// writeHorizon takes the units by due date. Those that are overdue or have no date have the whole horizon.
func (d *Draft) writeHorizon(s *scaffold.Scenario, due string, from time.Time, days []time.Time, units map[time.Time]int, undated int) {
	to := slices.MinFunc([]time.Time{days[len(days)-1], from.AddDate(0, 0, longestHorizon-1)}, time.Time.Compare)
	isWeekend := func(day time.Time) bool { return day.Weekday() == time.Saturday || day.Weekday() == time.Sunday }
	weekdays := !slices.ContainsFunc(days, isWeekend)
	slots, worked, built := 1, 0, 0
	for day := from; !day.After(to); day = day.AddDate(0, 0, 1) {
		if !weekdays || !isWeekend(day) {
			worked, built = worked+1, built+units[day]
			slots = max(slots, (built+worked-1)/worked)
		}
	}
	for _, day := range days {
		if day.Before(from) {
			built += units[day]
		}
	}
	slots = max(slots, (built+undated+worked-1)/worked)
	d.assume(s, fmt.Sprintf("The orders are due on several dates, so a horizon gives each its day, from %s to %s. No table says how fast the line runs. The line block has one shift of %s a day, which is what those dates need. Put in your own shifts and cycle time (takt).",
		from.Format(time.DateOnly), to.Format(time.DateOnly), words.Count(slots, "unit")))
	s.Lines("line {", cycleTime(slots), "", `shift "day" {`, `from = "06:00"`, `to = "14:00"`)
	if weekdays {
		s.Lines(`days = ["mon", "tue", "wed", "thu", "fri"]`)
	}
	s.Lines("}", "}", "", "horizon {", fmt.Sprintf("from = %q", from.Format(time.DateOnly)), fmt.Sprintf("to = %q", to.Format(time.DateOnly)), "due = "+scaffold.Literal(cty.StringVal(due)), "}")
}

// assume tells the user what stands in for something that no table gives.
func (d *Draft) assume(s *scaffold.Scenario, note string) {
	d.Notes = append(d.Notes, note)
	s.Paragraph(strings.SplitAfter(note, ". ")...)
}

// dueDates names the attribute by which the only order list is due, and counts the units of each date, and those without one.
func dueDates(blocks []*block) (attribute string, units map[time.Time]int, undated int) {
	demands := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return b.kind != "orders" && b.kind != "demand" })
	if len(demands) != 1 || demands[0].List == nil {
		return "", nil, 0
	}
	list := demands[0].List
	for _, header := range dueHeaders() {
		for column, name := range list.Attributes {
			if t := headed.TermsOf(name.Text); t.Any(header) && !t.Any("start actual shipped delivered finished") {
				if units, undated = unitsByDay(list, column); len(units) > 0 {
					return name.Text, units, undated
				}
			}
		}
	}
	return "", nil, 0
}

// dueHeaders has the words for a due date, the surest first.
func dueHeaders() []string {
	return []string{"due ~duedate deadline ~fallig", "~deliver ~request ~promis required need ~liefer ~termin livraison entrega consegna", "ship finish completion"}
}

// unitsByDay returns nil if a column holds anything but dates that can be read in one way.
func unitsByDay(list *table.List, column int) (units map[time.Time]int, undated int) {
	byText, order := map[string]int{}, dates.Unknown
	for _, entry := range list.Entries {
		text := entry.Values[column]
		if byText[text] == 0 {
			order = cmp.Or(order, dates.Proves(text))
		}
		byText[text] += entry.Units
	}
	units = map[time.Time]int{}
	for text, count := range byText {
		if moment, err := dates.Parse(text, order); calendar.IsBlank(text) {
			undated += count
		} else if err != nil || moment.HasOffset {
			return nil, 0
		} else {
			units[dates.Day(moment.Time)] += count
		}
	}
	return units, undated
}
