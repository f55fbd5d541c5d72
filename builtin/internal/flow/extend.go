package flow

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Extend orders the other stages outwards from the anchor, each by a beam through its buffer, and offers the result.
// The plan is one from [Line.Spread]. With a width of 0, the beams are as wide as the budget allows.
func (l *Line) Extend(a Anchor, plan Plan, budget goal.Budget, width int) Plan {
	l.Offer(plan)
	held, left := l.held(plan), len(l.stages)-1
	// The anchor has begun with the units that earlier stages have fixed, as they came. Its buffer may do better with them.
	if a.stage > 0 && held > len(l.stages[a.stage].Start) {
		plan = l.cross(plan, a.stage, 1, held, budget.Share(openingShare), width)
	}
	for _, direction := range []int{-1, 1} {
		for i := a.stage + direction; i >= 0 && i < len(l.stages); i, left = i+direction, left-1 {
			plan = l.cross(plan, i, direction, held, budget.Share(1/float64(left)), width)
		}
	}
	l.Offer(plan)
	return plan
}

// cross builds one stage's order from its neighbour's, in passes that look ahead differently, and keeps the best if it is a gain.
func (l *Line) cross(plan Plan, built, direction, held int, budget goal.Budget, width int) Plan {
	beyond, shared := l.stages[:built], 0
	if direction > 0 {
		beyond = l.stages[built+1:]
	}
	// The stages beyond follow this one, so it must keep what they have fixed together.
	if slices.ContainsFunc(beyond, func(s *stage) bool { return len(s.Start) > 0 }) {
		shared = held
	}
	fixed := max(shared, len(l.stages[built].Start))
	if fixed == l.goal.Size || len(l.stages[built].terms()) == 0 {
		return plan
	}
	// Each core makes its passes one after another.
	gathering := slices.ContainsFunc(l.stages[built].terms(), gathers)
	tempers, cores := tempers(l.stages[max(built, built-direction)], gathering, direction > 0), max(1, l.request.Cores)
	if width > 0 {
		tempers = tempers[:1]
	} else if !gathering {
		budget = budget.Share(plainShare)
	}
	passes, found := make([]*pass, len(tempers)), make([]Plan, len(tempers))
	parallel.Each(len(passes), cores, func(_, n int) {
		own, shares := budget, len(passes)
		if !budget.Counted {
			own, shares = budget.Share(1/float64((len(passes)-1)/cores-n/cores+1)), 1
		}
		passes[n] = l.newPass(plan, built, direction, fixed, tempers[n])
		if order, lanes := passes[n].run(own, width, shares); order != nil {
			if next, ok := l.checked(l.followedBy(plan, built, direction, shared, order, lanes)); ok {
				found[n] = next
			}
		}
	})
	best := l.stages[built].value(l.goal.Problem.SequenceOf(plan.Orders[built]))
	for n, next := range found {
		if budget.Spend(passes[n].extended * movesInPrefix); next.Orders == nil {
			continue
		}
		if value := l.stages[built].value(l.goal.Problem.SequenceOf(next.Orders[built])); l.goal.Compare(value, best) < 0 {
			plan, best = next, value
		}
	}
	return plan
}

// followedBy gives a stage a new order. Those beyond take it too, but for the first positions if any of them has fixed units.
func (l *Line) followedBy(plan Plan, built, direction, shared int, order, lanes []int) Plan {
	next := Plan{Orders: slices.Clone(plan.Orders), Lanes: slices.Clone(plan.Lanes)}
	for i := built; i >= 0 && i < len(l.stages); i += direction {
		next.Orders[i], next.Lanes[max(i, i-direction)] = slices.Concat(plan.Orders[i][:shared], order[shared:]), nil
	}
	next.Lanes[max(built, built-direction)] = lanes
	return next
}
