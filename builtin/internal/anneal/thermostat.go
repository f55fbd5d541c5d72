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

// newThermostat takes a sample of the amounts by which moves worsen a level. Focused is for a level of rules on which all moves start around faults.
func newThermostat(level goal.Level, steps []float64, focused bool) thermostat {
	if slices.Sort(steps); !slices.ContainsFunc(level, func(t *goal.Term) bool { return !t.Counts() }) {
		least := slices.MinFunc(level, func(a, b *goal.Term) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
		if len(steps) >= fewestSteps {
			least = steps[0]
		}
		if focused {
			return thermostat{hot: focusedHot * least, cold: focusedCold * least}
		}
		return thermostat{hot: ruleHot * least, cold: ruleCold * least}
	}
	if len(steps) == 0 {
		return thermostat{}
	}
	step := steps[len(steps)/smallStepRank]
	hottest := max(step, min(hottestSteps*step, steps[len(steps)/2]))
	return thermostat{hot: max(step, firstHeat*hottest), step: step, hottest: hottest}
}

// adjust scales the heat for the next round. Slack is the mean cost of a position above the
// floor: much more heat than that would undo more than it could gain.
func (t *thermostat) adjust(factor, slack float64) {
	if t.step > 0 {
		t.hot = max(coolestStart*t.step, min(factor*t.hot, t.hottest, 2*slack))
		t.cold = max(coldestEnd*t.step, t.hot/cooling)
	}
}

func (t *thermostat) at(progress float64) float64 {
	if t.hot == 0 {
		return 0
	}
	return t.hot * math.Pow(t.cold/t.hot, progress)
}

// sampleSteps prices random moves that harm no level above the focus, and returns their worsenings of it.
func (l *lane) sampleSteps(classes []int32, budget goal.Budget) (steps []float64) {
	l.from, l.to = 0, len(classes)
	l.start(classes)
	for budget = budget.Share(sampleShare); len(steps) < enoughSteps && l.tried < sampleTries && budget.Left() > 0; l.tried++ {
		budget.Spend(1)
		m, ok := l.propose(l.draw())
		ok = ok && l.walk(m) < dearestSample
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
