package compare

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// These say which of a case's figures no seed and no clock could change. A difference between two such needs no test.

func (c *column) knowsBuildable() bool {
	return c.isSteady || !slices.ContainsFunc(c.results, func(r *result) bool { return !r.isOptimal && !r.isImpossible })
}

// isImpossible reports whether every plan has its proof. Any one buildable plan of another case is then a real difference.
func (c *column) isImpossible() bool {
	return !slices.ContainsFunc(c.results, func(r *result) bool { return !r.isImpossible })
}

func (c *column) knows(row report.Total) bool {
	if c.plant.Horizon == nil && (row.Name == report.TotalUnits || row.Name == report.TotalBacklog) {
		return true
	}
	return c.isSteady || c.proves(func(_ plan.Line, own framework.Priority) bool {
		return len(own) == 1 && own[0].Name == row.Score && own[0].Weight > 0
	})
}

// knowsPriority is about one of the base's, less a rule.
func (c *column) knowsPriority(base *column, i int, without string) bool {
	return c.isSteady || c.proves(func(line plan.Line, own framework.Priority) bool {
		return slices.ContainsFunc(base.plant.Lines, func(other plan.Line) bool {
			objective := other.Problem.Objective
			return other.Scenario == line.Scenario && i < len(objective) &&
				slices.Equal(own, slices.DeleteFunc(slices.Clone(objective[i]), func(t framework.Term) bool { return t.Name == without }))
		})
	})
}

// proves reports whether all plans are optimal, and each line has a figure as a priority. Optimal plans may differ in all else.
func (c *column) proves(isFigure func(plan.Line, framework.Priority) bool) bool {
	return !slices.ContainsFunc(c.results, func(r *result) bool { return !r.isOptimal }) &&
		!slices.ContainsFunc(c.plant.Lines, func(line plan.Line) bool {
			return !slices.ContainsFunc(line.Problem.Objective, func(own framework.Priority) bool { return isFigure(line, own) })
		})
}
