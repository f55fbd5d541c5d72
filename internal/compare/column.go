package compare

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/stats"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// column is a case with its plans.
type column struct {
	*variant
	// results is by seed. counted has those that the totals are taken over: the buildable ones, or else the least bad.
	results, counted []*result
	// isSteady says that nothing has depended on the seed or the clock.
	isSteady bool
	shown    report.Case
	// step is the place in the ranking at which it differs from the base.
	step int
}

// conclude makes the answer of the seeds that every case has finished.
func (q *Question) conclude(trials []*trial) *report.Comparison {
	seeds := q.options.Seeds
	for _, t := range trials {
		if t.result == nil {
			seeds = min(seeds, int(t.seed)-1)
		}
	}
	answer := &report.Comparison{FormatVersion: report.FormatVersion, Scenario: q.title(), Seeds: seeds, Interrupted: seeds < q.options.Seeds, Totals: []report.Total{}}
	columns := lists.Map(q.variants, func(v *variant) *column { return q.newColumn(v, trials, seeds) })
	for _, c := range columns {
		for _, r := range c.counted {
			for _, row := range r.rows {
				if !slices.ContainsFunc(answer.Totals, func(known report.Total) bool { return known.Name == row.Name }) {
					answer.Totals = append(answer.Totals, row)
				}
			}
		}
	}
	for _, c := range columns[1:] {
		q.contrast(columns[0], c, answer.Totals)
	}
	if answer.Priced = q.options.PriceRules; answer.Priced {
		first := slices.IndexFunc(columns, func(c *column) bool { return c.Without != "" })
		slices.SortStableFunc(columns[first:], dearestFirst)
	}
	answer.Cases = lists.Map(columns, func(c *column) report.Case { return c.shown })
	if h := q.base().plant.Horizon; h != nil && h.Replan != nil {
		answer.Published = h.Replan.Source
	}
	return answer
}

func (q *Question) title() string {
	plant := q.base().plant
	if plant.Horizon != nil {
		return plant.Horizon.Name
	}
	return words.Listed(slices.Sorted(maps.Keys(q.objectives())), 3)
}

func (q *Question) newColumn(v *variant, trials []*trial, seeds int) *column {
	c := &column{variant: v, isSteady: !v.searches()}
	for _, t := range trials {
		if t.variant != v {
			continue
		}
		if int(t.seed) <= seeds {
			c.results = append(c.results, t.result)
		}
		c.isSteady = c.isSteady && seeds > 0 && t.result != nil && maps.Equal(t.result.totals, c.results[0].totals)
	}
	c.shown = report.Case{
		Name: v.Name, Variables: v.campaign.Masked(v.Variables), Without: v.Without, Budget: v.budget(),
		Totals: map[string]float64{}, Values: map[string][]float64{},
	}
	if h := v.plant.Horizon; h != nil {
		c.shown.From, c.shown.To = dates.Text(h.From), dates.Text(h.To)
	}
	for _, name := range slices.Sorted(maps.Keys(v.Variables)) {
		if variable, isDeclared := v.campaign.Variables()[name]; isDeclared && !variable.IsUsed {
			c.shown.Unused = append(c.shown.Unused, name)
		}
	}
	c.classify(seeds < q.options.Seeds)
	for _, r := range c.counted {
		for name := range r.totals {
			if c.shown.Values[name] == nil { // a plan that leaves a line idle lacks that line's scores, which are then 0
				c.shown.Values[name] = lists.Map(c.counted, func(r *result) float64 { return r.totals[name] })
			}
		}
		c.shown.FailedChecks = lists.AppendNew(c.shown.FailedChecks, r.failedChecks...)
	}
	for name, values := range c.shown.Values {
		c.shown.Totals[name] = words.Rounded(stats.Median(values), digits)
	}
	return c
}

// classify gives the case its status, and picks the plans that count.
func (c *column) classify(isInterrupted bool) {
	var leastBad []*result
	for i, r := range c.results {
		if r.failure != "" {
			c.shown.Status, c.shown.Message, c.shown.Buildable, c.counted = report.CaseFailed, fmt.Sprintf("seed %d: %s", i+1, r.failure), 0, nil
			return
		}
		if c.shown.Message = cmp.Or(c.shown.Message, r.unbuildable); r.unbuildable == "" {
			c.counted, c.shown.Buildable = append(c.counted, r), c.shown.Buildable+1
		} else if r.totals != nil {
			leastBad = append(leastBad, r)
		}
	}
	switch {
	case c.shown.Buildable == 0 && len(c.results) > 0:
		c.shown.Status, c.counted = report.CaseUnbuildable, leastBad
	case c.shown.Buildable < len(c.results):
		c.shown.Status = report.CasePartlyBuildable
	case isInterrupted:
		c.shown.Status = report.CaseInterrupted
	default:
		c.shown.Status = report.CaseOK
	}
}

// budget says what ends a case's searches.
func (v *variant) budget() string {
	var budgets []string
	for _, entry := range v.entries() {
		limit := entry.TimeLimit
		switch {
		case !maySearch(entry):
		case entry.Iterations > 0 && limit > 0:
			budgets = append(budgets, fmt.Sprintf("%s or %v", words.Counted(int(entry.Iterations), "iteration"), limit))
		case entry.Iterations > 0:
			budgets = append(budgets, words.Counted(int(entry.Iterations), "iteration"))
		case cmp.Or(limit, entry.Sequencer.TimeLimit) > 0:
			budgets = append(budgets, cmp.Or(limit, entry.Sequencer.TimeLimit).String())
		}
	}
	return words.Joined(lists.Distinct(budgets))
}

// dearestFirst orders cases by what dropping their rules gains: at the earliest step of the ranking, then the most.
// Those that show no gain follow, the likeliest first.
func dearestFirst(a, b *column) int {
	key := func(c *column) []float64 {
		switch o := c.shown.Overall; {
		case o == nil:
			return []float64{3}
		case o.Verdict == report.Better:
			return []float64{0, float64(c.step), -math.Abs(o.Amount)}
		case o.Amount < 0:
			return []float64{1, float64(c.step), o.Amount}
		}
		return []float64{2}
	}
	return slices.Compare(key(a), key(b))
}
