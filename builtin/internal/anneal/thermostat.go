package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// thermostat holds the temperatures at the start and the end of a round. The zero value accepts nothing worse.
type thermostat struct {
	hot, cold float64
	// step is a small but common worsening. It is 0 where the temperatures never change.
	step float64
	// hottest is where a round would only be a random walk.
	hottest float64
}

// newThermostat takes a sample of the amounts by which moves worsen a level.
func newThermostat(level goal.Level, steps []float64) thermostat {
	if slices.Sort(steps); !slices.ContainsFunc(level, func(t *goal.Term) bool { return !t.Counts() }) {
		// Rules have wide plateaus to roam, and do best if one more violation is only rarely accepted.
		least := slices.MinFunc(level, func(a, b *goal.Term) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
		if len(steps) >= 100 {
			least = steps[0]
		}
		return thermostat{hot: 0.145 * least, cold: 0.115 * least}
	}
	if len(steps) == 0 {
		return thermostat{}
	}
	step := steps[len(steps)/40]
	hottest := max(step, min(100*step, steps[len(steps)/2]))
	return thermostat{hot: max(step, hottest/8), step: step, hottest: hottest}
}

// adjust scales the heat for the next round. Slack is the mean cost of a position above the
// floor: much more heat than that would undo more than it could gain.
func (t *thermostat) adjust(factor, slack float64) {
	if t.step > 0 {
		t.hot = max(t.step/2, min(factor*t.hot, t.hottest, 2*slack))
		t.cold = max(t.step/10, t.hot/30)
	}
}

func (t thermostat) at(progress float64) float64 {
	if t.hot == 0 {
		return 0
	}
	return t.hot * math.Pow(t.cold/t.hot, progress)
}

// sampleSteps prices random moves that harm no level above the focus, and returns their worsenings of it.
func (l *lane) sampleSteps(classes []int32, budget goal.Budget) (steps []float64) {
	const enough = 400
	l.from, l.to = 0, len(classes)
	l.start(classes)
	for budget = budget.Share(0.02); len(steps) < enough && l.tried < 50*enough && budget.Left() > 0; l.tried++ {
		budget.Spend(1)
		m, ok := l.propose(l.draw())
		ok = ok && l.walk(m) < 200
		first := 0
		for level, end := range l.ends {
			change := 0.0
			for i := first; i < end && ok; i++ {
				change += l.terms[i].weight * l.terms[i].tracker.Delta(m)
			}
			if change > l.tolerance[level] && level == l.focus {
				steps = append(steps, change)
			}
			first, ok = end, ok && change <= l.tolerance[level]
		}
	}
	return steps
}
