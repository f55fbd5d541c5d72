package starter

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/table"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

var dueHeader = regexp.MustCompile(`(?i)\bdue|due\b|deliver|request|promis|ship|deadline|finish|liefer|termin|fällig`)

// writeTime shows a line block, and a horizon if the orders look like a bank.
func writeTime(s *scaffold.Scenario, blocks []*block) {
	due, first := dueDates(blocks)
	from := cmp.Or(first, time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC))
	s.Paragraph(
		"With a cycle time in seconds and a start, the plan has launch times.",
		"line {",
		"  cycle_time = 60",
		fmt.Sprintf(`  start      = "%s 06:00"`, from.Format(time.DateOnly)),
		"}")
	if due == "" {
		return
	}
	s.Paragraph(
		"The orders are due on several dates, but are planned as one run. A horizon gives each its day.",
		"It needs the line block above, with your shifts: without any, a day has 24 hours.",
		"horizon {",
		fmt.Sprintf("  from = %q", from.Format(time.DateOnly)),
		fmt.Sprintf("  to   = %q", from.AddDate(0, 0, 6).Format(time.DateOnly)),
		"  due  = "+scaffold.Literal(cty.StringVal(due)),
		"}")
}

// dueDates names the attribute by which the only order list is due on several dates, and the first of those.
func dueDates(blocks []*block) (attribute string, first time.Time) {
	demands := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return b.kind != "orders" && b.kind != "demand" })
	if len(demands) != 1 || demands[0].List == nil {
		return "", first
	}
	list := demands[0].List
	for column, name := range list.Attributes {
		if !dueHeader.MatchString(name.Text) {
			continue
		}
		if days := daysIn(list, column); len(days) > 1 {
			return name.Text, days[0]
		}
	}
	return "", first
}

// daysIn returns a column's different dates in order, or nil if it holds anything else.
func daysIn(list *table.List, column int) (days []time.Time) {
	texts, order := map[string]bool{}, dates.Unknown
	for _, entry := range list.Entries {
		if text := entry.Values[column]; !texts[text] && !calendar.IsBlank(text) {
			texts[text], order = true, cmp.Or(order, dates.Proves(text))
		}
	}
	for text := range texts {
		moment, err := dates.Parse(text, order)
		if err != nil {
			return nil
		}
		days = append(days, dates.Day(moment.Time))
	}
	slices.SortFunc(days, time.Time.Compare)
	return slices.Compact(days)
}
