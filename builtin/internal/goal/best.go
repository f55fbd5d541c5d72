package goal

import (
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// reportEvery spaces the reports, since the host scores each of them in full.
const reportEvery = 200 * time.Millisecond

// Best holds the best plan so far, and passes it on to the host now and then.
// It is for the use of one goroutine.
type Best struct {
	Plan
	// Proven says that a complete search found nothing better.
	Proven bool

	goal       *Goal
	trunk      *Best
	report     func(framework.Sequence)
	nextReport time.Time
}

// NewBest starts from one sequence.
func NewBest(g *Goal, start framework.Sequence, report func(framework.Sequence)) *Best {
	return &Best{
		Plan: g.Judge(g.ClassesOf(start)), Proven: len(g.Classes) == 1,
		goal: g, report: report, nextReport: time.Now().Add(reportEvery / 4),
	}
}

// Branch starts again from another plan, and passes what it finds on to b.
func (b *Best) Branch(from Plan) *Best { return &Best{Plan: from, goal: b.goal, trunk: b} }

// Offer keeps a plan if it is better, and says whether it was.
func (b *Best) Offer(plan Plan) bool {
	if plan.Value.Compare(b.Value) >= 0 {
		return false
	}
	b.Plan = plan
	if start := time.Now(); b.trunk != nil {
		b.trunk.Offer(plan)
	} else if start.After(b.nextReport) {
		b.report(b.goal.Sequence(b.Classes))
		b.nextReport = start.Add(max(reportEvery, 100*time.Since(start)))
	}
	return true
}

// Optimal reports whether no plan can be better.
func (b *Best) Optimal() bool {
	for i, level := range b.goal.Levels {
		if !level.Reached(b.Value[i]) {
			return b.Proven
		}
	}
	return true
}

// Answer returns the plan with all that is proven about it.
func (b *Best) Answer() framework.Answer {
	answer := framework.Answer{Sequence: b.goal.Sequence(b.Classes), Optimal: b.Optimal(), Bounds: map[string]float64{}}
	levels := b.goal.Levels
	if b.goal.Hard {
		levels = levels[1:]
	}
	for i, level := range levels {
		for _, term := range level {
			score, least := term.Score(answer.Sequence), term.Least
			// With hard rules, the optimum is that of the buildable sequences.
			if answer.Optimal && i == 0 && len(level) == 1 && (!b.goal.Hard || b.Value[0] == 0) {
				least = score
			}
			answer.Bounds[term.Name] = max(answer.Bounds[term.Name], min(least, score))
		}
	}
	return answer
}
