package compare

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/stats"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// figure is something in which a case may differ from the base.
type figure struct {
	name string
	// before has its values in the base, and after those in the case.
	before, after []float64
	// isCertain says that other seeds would give the same values.
	isCertain bool
	// isScore says that it may grow with the number of units.
	isScore bool
	// excuse is the sign of a difference that may only follow from another amount of work, or 0.
	excuse int
	// step is its place in the ranking, the same for all cases.
	step int
	report.Difference
}

func newFigure(name string, before, after []*result, value func(*result) float64) *figure {
	return &figure{name: name, before: lists.Map(before, value), after: lists.Map(after, value)}
}

// contrast fills in how a case differs from the base. Plans that cannot be built are never compared by their totals.
func (q *Question) contrast(base, c *column, rows []report.Total) {
	if base.shown.Status == report.CaseFailed || c.shown.Status == report.CaseFailed || len(c.results) == 0 {
		return
	}
	ranking := []*figure{newFigure(report.ByBuildable, base.results, c.results, func(r *result) float64 { return float64(min(1, len(r.unbuildable))) })}
	ranking[0].isCertain = base.knowsBuildable() && c.knowsBuildable() || base.isImpossible() || c.isImpossible()
	var totals []*figure
	if base.shown.Buildable > 0 && c.shown.Buildable > 0 {
		rows = slices.DeleteFunc(slices.Clone(rows), func(row report.Total) bool {
			return base.shown.Values[row.Name] == nil || c.shown.Values[row.Name] == nil
		})
		totals = lists.Map(rows, func(row report.Total) *figure {
			return &figure{name: row.Name, before: base.shown.Values[row.Name], after: c.shown.Values[row.Name], isCertain: base.knows(row) && c.knows(row)}
		})
		ranking = append(ranking, q.ranking(base, c)...)
	} else if base.shown.Buildable == c.shown.Buildable {
		return
	}
	test(slices.Concat(ranking, totals))
	ranking[0].Amount = float64(base.shown.Buildable - c.shown.Buildable)
	ranking[0].rate(true)
	if totals != nil {
		c.rate(base, rows, totals, ranking[1:])
	}
	// The first step that shows a difference decides. If none does, the first that may hide one is told.
	deciding := ranking[len(ranking)-1]
	for _, decides := range []func(*figure) bool{
		func(f *figure) bool { return f == ranking[0] && f.Amount != 0 }, // or the lucky seeds alone would speak for a case
		func(f *figure) bool {
			isExcused := !f.isScore && f.excuse != 0 && f.sign() == f.excuse
			return f.Verdict.IsReal() && !isExcused || f.Verdict == report.CannotTell
		},
		func(f *figure) bool { return f.Amount != 0 },
		func(f *figure) bool { return f.Verdict != report.Same },
	} {
		if i := slices.IndexFunc(ranking, decides); i >= 0 {
			deciding = ranking[i]
			break
		}
	}
	if totals != nil && !isRanked(base, c) && !deciding.Verdict.IsReal() && deciding.Amount == 0 {
		return
	}
	c.step, c.shown.Overall = deciding.step, &report.Overall{By: deciding.name, Difference: deciding.Difference}
}

// ranking has what the scenario itself ranks plans by, in turn. A dropped rule counts on neither side.
func (q *Question) ranking(base, c *column) (steps []*figure) {
	add := func(name string, value func(*result) float64) *figure {
		f := newFigure(name, base.counted, c.counted, value)
		steps = append(steps, f)
		f.step = len(steps)
		return f
	}
	if base.plant.Horizon != nil {
		if slices.Equal(plan.Dates(base.plant.Days), plan.Dates(c.plant.Days)) {
			add("weighted days late", func(r *result) float64 { return r.daysLate })
		} else { // a further working day would make the same delay a day longer
			add("late orders", func(r *result) float64 { return r.totals[report.TotalLateOrders] })
		}
		steps[0].excuse = moreDue(base, c)
		add("backlog", func(r *result) float64 { return r.totals[report.TotalBacklog] })
		add("empty slots", func(r *result) float64 { return r.emptySlots })
		add("units moved from their published day", func(r *result) float64 { return r.moved })
	}
	if !isRanked(base, c) {
		return steps
	}
	for i := range base.counted[0].priorities {
		f := add(q.describePriority(i, c.Without), func(r *result) float64 { return r.priority(i, c.Without) })
		f.isCertain, f.isScore = base.knowsPriority(base, i, c.Without) && c.knowsPriority(base, i, c.Without), true
	}
	return slices.DeleteFunc(steps, func(f *figure) bool { return f.name == "" }) // the dropped rule was all of it
}

// isRanked reports whether all plans have the scores of the base's objective. A case with another objective may lack one.
func isRanked(base, c *column) bool {
	return !slices.ContainsFunc(slices.Concat(base.counted, c.counted), func(r *result) bool { return r.priorities == nil })
}

// moreDue is the sign of the change in how many units could be late at all. A horizon that ends sooner sees fewer.
func moreDue(base, c *column) int {
	due := func(h *plan.Horizon) (units int) {
		for u := 0; h != nil && u < len(h.Orders); u++ {
			units += min(1, h.DaysLate(-1, u))
		}
		return units
	}
	return cmp.Compare(due(c.plant.Horizon), due(base.plant.Horizon))
}

// test gives each figure its amount, and a verdict that does not yet say whether that is good.
// The chance of any false claim among them all is at most [stats.Alpha].
func test(figures []*figure) {
	var ps []float64
	// Figures that order all the plans alike make one and the same test, as do helper hours and overload.
	tests := map[string]int{}
	for _, f := range figures {
		f.Amount = words.Rounded(stats.Median(f.after)-stats.Median(f.before), digits-3)
		if _, isKnown := tests[f.pattern()]; !isKnown && f.varies() && !f.isCertain {
			tests[f.pattern()], ps = len(ps), append(ps, stats.RankSum(f.after, f.before).P)
		}
	}
	adjusted := stats.Holm(ps)
	for _, f := range figures {
		if f.Verdict = report.Same; !f.varies() || slices.Equal(f.before, f.after) || f.isCertain && f.Amount == 0 {
			continue
		}
		// Where most seeds give one value the medians tie, although the others may all lie on one side.
		way := stats.RankSum(f.after, f.before).Sign
		sign := cmp.Or(cmp.Compare(f.Amount, 0), way)
		if f.Verdict = report.Lower; sign > 0 {
			f.Verdict = report.Higher
		}
		if f.isCertain {
			continue
		}
		f.P = words.Rounded(adjusted[tests[f.pattern()]], 4)
		clearest := stats.RankSum(make([]float64, len(f.before)), slices.Repeat([]float64{1}, len(f.after))).P
		switch {
		case adjusted[tests[f.pattern()]] <= stats.Alpha && sign == way:
		case clearest*float64(len(ps)) > stats.Alpha:
			f.Verdict = report.CannotTell
		default:
			f.Verdict = report.Noise
		}
	}
}

func (f *figure) varies() bool {
	all := slices.Concat(f.before, f.after)
	return slices.Min(all) < slices.Max(all)
}

// pattern is the same for figures whose values have the same ranks.
func (f *figure) pattern() string {
	distinct := slices.Compact(slices.Sorted(slices.Values(slices.Concat(f.before, f.after))))
	rank := func(value float64) int { return sort.SearchFloat64s(distinct, value) }
	return fmt.Sprint(lists.Map(f.before, rank), lists.Map(f.after, rank))
}

// rate says which of a case's differences are good or bad. Nothing is, if other orders are to be built.
func (c *column) rate(base *column, rows []report.Total, totals, ranking []*figure) {
	ordered := func(of *column) float64 {
		return of.counted[0].totals[report.TotalUnits] + of.counted[0].totals[report.TotalBacklog]
	}
	isAlike, work := ordered(base) == ordered(c), totals[0].sign()
	c.shown.Differences = map[string]report.Difference{}
	for i, f := range totals {
		f.isScore = rows[i].Score != "" || f.name == report.TotalHelperHours
		if f.name == report.TotalLateOrders {
			f.excuse = moreDue(base, c)
		}
		if c.Without != "" && rows[i].Score == c.Without && f.Verdict == report.Higher {
			f.Verdict = report.GivenUp
		}
	}
	for _, f := range slices.Concat(totals, ranking) {
		if f.isScore {
			f.excuse = work
		}
		if isAlike {
			f.rate(f != totals[0])
		}
	}
	for _, f := range totals {
		c.shown.Differences[f.name] = f.Difference
	}
}

// sign is that of a real difference that is not yet rated, and else 0.
func (f *figure) sign() int {
	return map[report.Finding]int{report.Lower: -1, report.Higher: 1}[f.Verdict]
}

// rate calls a real difference better or worse, unless it has an excuse.
func (f *figure) rate(isCost bool) {
	switch sign := f.sign(); {
	case sign == 0, sign == f.excuse:
	case sign < 0 == isCost:
		f.Verdict = report.Better
	default:
		f.Verdict = report.Worse
	}
}
