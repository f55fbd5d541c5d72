// Package flow orders the shops of a line together. Like the other searches it knows rules only by their scorers and shapes.
//
// One stage, the anchor, is ordered by an ordinary search, on a stand-in for the whole objective. A beam then orders
// its neighbours through the buffers, and moves on all the orders at once polish the result.
package flow

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Line is a request with shops, and the best plan for it so far. It is for the use of one goroutine.
type Line struct {
	Best Plan
	// Proven says that a complete search found nothing better.
	Proven bool

	// goal has the terms of all stages, and no classes.
	goal    *goal.Goal
	request framework.Request
	stages  []*stage
	// floors is by level. Each holds where those above are at theirs.
	floors goal.Value
	// reported is the value of the last plan that the host has.
	reported goal.Value
	// twins is by unit, and twinned says that some of the demand's share a number.
	twins   []int
	twinned bool
}

// stage is the shops that build in one order.
type stage struct {
	shop.Group
	// buffer stands before it, unless it is the first.
	buffer shop.Passage
	// span is how much of the buffer's fill the anchor and the beams count on.
	span int
	// levels stands beside the goal's, and has its own terms.
	levels []goal.Level
	// kinds is by unit: what those cannot tell apart.
	kinds []int32
	// hasDone says that some of its shops have already built units.
	hasDone bool
}

// Plan is by stage. Nothing may change it once it is judged.
type Plan struct {
	// Orders has indexes into Problem.Units, and Lanes stands beside it where there are lanes.
	Orders, Lanes [][]int
	Value         goal.Value
}

// New starts from one order for all shops.
func New(request framework.Request, first framework.Sequence) (*Line, error) {
	p := request.Problem
	l := &Line{request: request, twins: shop.Twins(p)}
	for _, group := range shop.Groups(p) {
		buffer := shop.PassageInto(p, group.First)
		span := min(buffer.Fill, max(leastSpan, spanWork/max(1, p.Size())))
		l.stages = append(l.stages, &stage{Group: group, buffer: buffer, span: span, hasDone: len(p.Done(group.First)) > 0})
	}
	stageOf := map[*framework.Scorer]*stage{}
	var err error
	l.goal, err = goal.Levelled(request, func(name string) (scorers []*framework.Scorer, _ error) {
		for _, s := range l.stages {
			for i := s.First; i <= s.Last; i++ {
				if scorer := request.ScorerIn(i, name); scorer != nil {
					scorers, stageOf[scorer] = append(scorers, scorer), s
				}
			}
		}
		return scorers, nil
	})
	if err != nil {
		return nil, err
	}
	for _, s := range l.stages {
		for _, level := range l.goal.Levels {
			s.levels = append(s.levels, slices.DeleteFunc(slices.Clone(level), func(t *goal.Term) bool { return stageOf[t.Scorer] != s }))
		}
		s.kinds = goal.UnitKinds(p, s.terms(), s.seesProducts())
	}
	l.floors = lists.Map(l.goal.Levels, goal.Level.Floor)
	l.twinned = len(lists.Distinct(lists.Map(p.Demanded(), func(u int) int { return l.twins[u] }))) < l.goal.Size
	checked, err := shop.Check(p, shop.OneOrder(p, first.Units()))
	if err == nil {
		l.Best = l.planOf(checked)
	}
	return l, err
}

func (s *stage) terms() []*goal.Term { return slices.Concat(s.levels...) }

// seesProducts is false only if every term is known to go by its classes alone.
func (s *stage) seesProducts() bool {
	return slices.ContainsFunc(s.terms(), func(t *goal.Term) bool { return t.Reach == 0 && !isLocal(t) })
}

// allows reports whether the stage's fixed start lets a unit take a position.
func (s *stage) allows(k int, unit framework.Unit) bool {
	return k >= len(s.Start) || s.Start[k].Product == unit.Product && (s.Start[k].Order == "" || s.Start[k].Order == unit.Order)
}

func (s *stage) value(sequence framework.Sequence) goal.Value {
	return lists.Map(s.levels, func(level goal.Level) (value float64) {
		for _, t := range level {
			value += float64(t.Weight * t.Score(sequence))
		}
		return value
	})
}

func (l *Line) planOf(checked framework.Sequence) Plan {
	var plan Plan
	for _, s := range l.stages {
		own := checked.InShop(s.First)
		plan.Orders, plan.Lanes = append(plan.Orders, own.Units()), append(plan.Lanes, own.Lanes)
	}
	return l.judged(plan)
}

func (l *Line) judged(plan Plan) Plan {
	plan.Value = make(goal.Value, len(l.goal.Levels))
	for i, s := range l.stages {
		for level, value := range s.value(l.goal.Problem.SequenceOf(plan.Orders[i])) {
			plan.Value[level] += value
		}
	}
	return plan
}

func (l *Line) orders(plan Plan) (orders []framework.Sequence) {
	for i, s := range l.stages {
		own := l.goal.Problem.SequenceOf(plan.Orders[i])
		orders = append(orders, slices.Repeat([]framework.Sequence{own}, s.Last+1-s.First)...)
		orders[s.First].Lanes = plan.Lanes[i]
	}
	return orders
}

// checked holds a plan to the buffers, fills in its lanes, and judges it.
func (l *Line) checked(plan Plan) (Plan, bool) {
	sequence, err := shop.Check(l.goal.Problem, l.orders(plan))
	if err != nil {
		return plan, false
	}
	return l.planOf(sequence), true
}

// Offer keeps a judged plan if it is better.
func (l *Line) Offer(plan Plan) {
	if l.goal.Compare(plan.Value, l.Best.Value) < 0 {
		l.Best = plan
	}
}

// Report hands the best plan to the host, if it is new.
func (l *Line) Report() {
	if l.reported == nil || l.goal.Compare(l.Best.Value, l.reported) < 0 {
		l.reported = l.Best.Value
		l.request.Report(framework.InSeries(l.orders(l.Best)))
	}
}

// Spread returns the plan in which all shops build in one order, as far as their fixed units allow.
func (l *Line) Spread(units []int) Plan {
	p := l.goal.Problem
	if checked, err := shop.Check(p, shop.OneOrder(p, units)); err == nil {
		return l.planOf(checked)
	}
	return l.Best
}

// TryHints offers the plan that is nearest to the orders that each stage's foremost hint asks for, as where all are held to a published plan.
func (l *Line) TryHints() { l.tryHints((*stage).terms) }

// TryWhole does so for the last level, if that has a hint for every stage that is not fixed, and so knows a whole plan. It reports whether none is better.
func (l *Line) TryWhole() bool {
	last := func(s *stage) []*goal.Term { return s.levels[len(s.levels)-1] }
	if len(l.stages) < 2 || len(l.floors) < 2 || slices.ContainsFunc(l.stages, func(s *stage) bool {
		return len(s.Start) < l.goal.Size && !slices.ContainsFunc(last(s), hasHint)
	}) {
		return false
	}
	value := l.tryHints(last)
	return value != nil && l.goal.Compare(value, l.Best.Value) <= 0
}

func hasHint(t *goal.Term) bool { return t.Hint != nil }

// tryHints returns the value of the plan that it has offered, or nil.
func (l *Line) tryHints(terms func(*stage) []*goal.Term) goal.Value {
	p, wish, wished := l.goal.Problem, l.Best, 0
	wish.Orders, wish.Lanes = slices.Clone(wish.Orders), make([][]int, len(l.stages))
	for i, s := range l.stages {
		if at := slices.IndexFunc(terms(s), hasHint); at >= 0 {
			wish.Orders[i], wished = lineup.FromUnits(p.WithFrozen(s.Start), terms(s)[at].Hint()).Units(), wished+1
		}
	}
	if earlier := framework.InSeries(l.orders(wish)); wished > 0 {
		if followed, err := shop.Follow(p, earlier, earlier); err == nil {
			plan := l.planOf(followed)
			l.Offer(plan)
			return plan.Value
		}
	}
	return nil
}

func (l *Line) reached(level int, value goal.Value) bool {
	return l.goal.Levels[level].Compare(value[level], l.floors[level]) <= 0
}

// KeepsRules reports whether the best plan keeps the hard rules as well as they can be kept.
func (l *Line) KeepsRules() bool { return l.goal.KeepsRules(l.Best.Value) }

// Optimal reports whether no plan can be better than the best.
func (l *Line) Optimal() bool {
	for level := range l.floors {
		if !l.reached(level, l.Best.Value) {
			return l.Proven
		}
	}
	return true
}

// Answer returns the best plan with all that is proven about it.
func (l *Line) Answer() framework.Answer {
	answer := framework.Answer{Sequence: framework.InSeries(l.orders(l.Best)), Optimal: l.Optimal(), Bounds: map[string]float64{}}
	first, buildable := l.goal.FirstAim(), !l.goal.Hard || l.Best.Value[0] == 0
	for level := first; level < len(l.floors); level++ {
		bounds := map[string]float64{}
		for i, s := range l.stages {
			for _, t := range s.levels[level] {
				least, score := t.Bound(buildable), t.Score(l.goal.Problem.SequenceOf(l.Best.Orders[i]))
				if answer.Optimal && buildable && level == first && len(l.goal.Levels[level]) == 1 {
					least = score
				}
				bounds[t.Name] += min(least, score)
			}
		}
		for name, least := range bounds {
			answer.Bounds[name] = max(answer.Bounds[name], least)
		}
	}
	return answer
}
