package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// digits keeps the noise of summed decimals out of a figure, so that plans which tie do so exactly.
const digits = 12

// result is what is kept of one plan.
type result struct {
	// failure and unbuildable say what is wrong with it, or are empty.
	failure, unbuildable string
	// rows is empty if some day has no sequence.
	rows   []report.Total
	totals map[string]float64
	// priorities has each weighted score of the base's objective, added up over the days. It is nil if one was not scored.
	priorities []map[string]float64
	// daysLate, emptySlots and moved are what a horizon ranks by, beside its totals.
	daysLate, emptySlots, moved float64
	failedChecks                []string
	// isOptimal says that every plain demand's sequence is proven to be the best.
	isOptimal bool
	// isImpossible says that a plain demand, or a horizon's first date, is proven to have none. A later date may only suffer from an unlucky search before it.
	isImpossible bool
}

func (q *Question) newResult(plant *plan.Plant, w *plan.Outcome, err error) *result {
	if err != nil {
		return &result{failure: err.Error()}
	}
	r := &result{daysLate: words.Rounded(w.DaysLate, digits), emptySlots: w.Scores()[plan.ScoreEmptySlots], moved: float64(w.Moved), isOptimal: w.Horizon == nil}
	checks, isWhole := slices.Clone(w.Checks), true
	for _, day := range w.Days {
		if day.Report != nil {
			r.judge(day, day.Date.Equal(plant.Days[0].Date))
			checks, isWhole = append(checks, day.Report.Checks...), isWhole && day.Report.Recommended() != nil
		}
	}
	if len(w.Faults) > 0 {
		r.unbuildable = cmp.Or(r.unbuildable, w.Faults[0])
	}
	if !isWhole {
		return r
	}
	for _, check := range checks {
		if !check.Holds {
			r.failedChecks = lists.AppendNew(r.failedChecks, check.Name)
		}
	}
	r.addTotals(plant.Totals(w))
	r.priorities = q.priorities(w)
	return r
}

// judge notes what would keep a plain run from exiting with 0, but for its checks.
func (r *result) judge(day plan.DayResult, isFirst bool) {
	where, best := day.Scenario+" / "+day.Demand+": ", day.Report.Recommended()
	isProven := false
	for _, job := range day.Report.Results {
		if job.Status == framework.StatusError || job.Status == framework.StatusTimeout {
			r.failure = cmp.Or(r.failure, where+job.Sequencer+": "+job.Message)
		}
		r.isImpossible = r.isImpossible || job.Reason == framework.ReasonProvenImpossible && isFirst
		isProven = isProven || job.Optimal && best != nil && job.Evaluation.Compare(best.Evaluation) == 0
	}
	r.isOptimal = r.isOptimal && isProven
	switch {
	case r.unbuildable != "" || best != nil && !best.Fallback:
	case len(day.Report.Conflicts) > 0:
		r.unbuildable = where + report.Conflict(day.Report.Conflicts[0]).String()
	case best == nil:
		r.unbuildable = where + "no sequence was found: " + day.Report.Results[0].Message
	default:
		r.unbuildable = where + cmp.Or(day.Unbuildable, best.Message)
	}
}

func (r *result) addTotals(t plan.Totals) {
	r.totals = map[string]float64{}
	add := func(row report.Total, value float64) {
		if _, isTaken := r.totals[row.Name]; isTaken {
			row.Name = "scores." + row.Name
		}
		r.rows, r.totals[row.Name] = append(r.rows, row), value
	}
	add(report.Total{Name: report.TotalUnits}, float64(t.Units))
	add(report.Total{Name: report.TotalLateOrders}, float64(t.LateOrders))
	add(report.Total{Name: report.TotalBacklog}, float64(t.Backlog))
	add(report.Total{Name: report.TotalHelperHours}, t.HelperHours)
	for _, score := range t.Scores {
		add(report.Total{Name: score.Name, Score: score.Name, Greatest: score.Greatest}, score.Value)
	}
}

// objectives has the base's, by line.
func (q *Question) objectives() map[string][]framework.Priority {
	objectives := map[string][]framework.Priority{}
	for _, line := range q.base().plant.Lines {
		objectives[line.Scenario] = line.Problem.Objective
	}
	return objectives
}

func (q *Question) priorities(w *plan.Outcome) []map[string]float64 {
	objectives, sums := q.objectives(), []map[string]float64{}
	for _, objective := range objectives {
		for len(sums) < len(objective) {
			sums = append(sums, map[string]float64{})
		}
	}
	for _, day := range w.Days {
		for i := 0; day.Report != nil && i < len(objectives[day.Scenario]); i++ {
			for _, term := range objectives[day.Scenario][i] {
				score, isScored := day.Report.Recommended().Evaluation.Scores[term.Name]
				if !isScored {
					return nil
				}
				sums[i][term.Name] += float64(term.Weight * score)
			}
		}
	}
	return sums
}

// priority leaves a rule's share out.
func (r *result) priority(i int, without string) (sum float64) {
	for _, name := range slices.Sorted(maps.Keys(r.priorities[i])) {
		if name != without {
			sum += r.priorities[i][name]
		}
	}
	return words.Rounded(sum, digits)
}

// describePriority writes the sum that [result.priority] takes.
func (q *Question) describePriority(i int, without string) string {
	var sums []string
	for _, line := range q.base().plant.Lines {
		if i >= len(line.Problem.Objective) {
			continue
		}
		var terms []string
		for _, term := range line.Problem.Objective[i] {
			switch {
			case term.Name == without:
			case term.Weight == 1:
				terms = append(terms, term.Name)
			default:
				terms = append(terms, fmt.Sprintf("%v × %s", term.Weight, term.Name))
			}
		}
		sums = lists.AppendNew(sums, strings.Join(terms, " + "))
	}
	if len(sums) > 1 {
		return fmt.Sprintf("priority %d of the lines' objectives", i+1)
	}
	return sums[0]
}
