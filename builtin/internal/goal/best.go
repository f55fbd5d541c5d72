package goal

import (
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
)

// Best holds the best plan so far. It is for the use of one goroutine.
type Best struct {
	Plan
	// Proven says that a complete search found nothing better.
	Proven bool

	goal  *Goal
	trunk *Best
	// unsent is what [Best.Relay] has yet to pass on.
	unsent *atomic.Pointer[[]int32]
}

// NewBest starts from one sequence.
func NewBest(g *Goal, start framework.Sequence) *Best {
	return &Best{Plan: g.Judge(g.ClassesOf(start)), Proven: len(g.Classes) == 1, goal: g}
}

// Branch starts again from another plan, and passes what it finds on to b.
func (b *Best) Branch(from Plan) *Best { return &Best{Plan: from, goal: b.goal, trunk: b} }

// Offer keeps a plan if it is better. Nothing may change its classes afterwards.
func (b *Best) Offer(plan Plan) {
	if b.goal.Compare(plan.Value, b.Value) >= 0 {
		return
	}
	if b.Plan = plan; b.trunk != nil {
		b.trunk.Offer(plan)
	}
	if b.unsent != nil {
		b.unsent.Store(&plan.Classes)
	}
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

// KeepsRules is [Goal.KeepsRules] for the best plan.
func (b *Best) KeepsRules() bool { return b.goal.KeepsRules(b.Value) }

// Answer returns the plan with all that is proven about it.
func (b *Best) Answer() framework.Answer {
	answer := framework.Answer{Sequence: b.goal.Sequence(b.Classes), Optimal: b.Optimal(), Bounds: map[string]float64{}}
	levels, values := b.goal.Levels, b.Value
	if b.goal.Hard {
		levels, values = levels[1:], values[1:]
	}
	buildable := !b.goal.Hard || b.Value[0] == 0
	for i, level := range levels {
		floor, shared := 0.0, false
		for _, term := range level {
			score, least := term.Score(answer.Sequence), term.Bound(buildable)
			floor, shared = floor+float64(term.Weight*least)+term.Shared, shared || term.Shared > 0
			// With hard rules, the optimum is that of the buildable sequences.
			if answer.Optimal && i == 0 && len(level) == 1 && buildable {
				least = score
			}
			answer.Bounds[term.Name] = max(answer.Bounds[term.Name], min(least, score))
		}
		if shared {
			answer.ObjectiveBound = min(floor, values[i])
		}
	}
	return answer
}
