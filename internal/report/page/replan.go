package page

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// mostDates is how many dates of the history a page shows.
const mostDates = 60

// changeView is a group of changes, of which so many are listed.
type changeView struct {
	report.ChangeGroup
	Listed   []report.Change
	Unlisted int
}

// Changes is empty without a published plan.
func (v *weekView) Changes() []changeView {
	if v.Replan == nil {
		return nil
	}
	return lists.Map(v.Replan.ChangeGroups(), func(group report.ChangeGroup) changeView {
		listed := min(len(group.Changes), mostLots)
		return changeView{group, group.Changes[:listed], len(group.Changes) - listed}
	})
}

// historyView has a column for each line's shift, and a row for each date, the latest first.
type historyView struct {
	// Columns has the sums over all dates, and Since that since the published plan.
	Columns  []keptView
	Since    keptView
	Rows     []historyRow
	Unlisted int
}

type historyRow struct {
	Date  string
	Cells []*keptView
}

type keptView struct{ difference.Shift }

// Percent is the share of the planned units that were launched in sequence.
func (k keptView) Percent() string { return report.Percent(k.Adherence) }

// History is nil until a line has launched anything that was planned.
func (v *weekView) History() *historyView {
	if v.Replan == nil || len(v.Replan.History) == 0 {
		return nil
	}
	h, history := new(historyView), v.Replan.History
	for _, s := range v.Replan.Adherence {
		h.Since.Shift = h.Since.Plus(s)
	}
	h.Columns = lists.Map(report.Together(history, func(s difference.Shift) difference.Shift {
		return difference.Shift{Scenario: s.Scenario, Shift: s.Shift}
	}), func(s difference.Shift) keptView { return keptView{s} })
	dates := slices.Compact(slices.Sorted(slices.Values(lists.Map(history, func(s difference.Shift) string { return s.Demand }))))
	slices.Reverse(dates)
	h.Unlisted = max(0, len(dates)-mostDates)
	for _, date := range dates[:len(dates)-h.Unlisted] {
		h.Rows = append(h.Rows, historyRow{date, lists.Map(h.Columns, func(column keptView) *keptView {
			if i := slices.IndexFunc(history, func(s difference.Shift) bool {
				return s.Demand == date && s.Scenario == column.Scenario && s.Shift == column.Shift.Shift
			}); i >= 0 {
				return &keptView{history[i]}
			}
			return nil
		})})
	}
	return h
}
