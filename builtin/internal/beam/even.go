package beam

import (
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// Even returns a plan in which the kinds of every rule of the first level come at an even pace, even if that breaks
// some. Moves mend a local fault quickly, but take very long to carry spare room from one end of the day to the other.
func Even(g *goal.Goal, best *goal.Best, budget goal.Budget) goal.Plan {
	pressure, width := float64(evenPressure), evenWidth
	if g.Hard {
		pressure, width = hardEvenPressure, hardEvenWidth
	}
	first := *g
	first.Levels = g.Levels[:1]
	s := &Search{Last: best.Plan, ranking: newRanking(budget, &first, best.Classes, directions(budget), 1), goal: g, best: best, cores: 1}
	if s.pressure = pressure * s.topStep; len(s.sortings) > 0 {
		s.look(1)
		s.Pass(budget, width)
	}
	return s.Last
}
