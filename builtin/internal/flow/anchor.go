package flow

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Strictness is how much of what other stages ask of neighbours the anchor's order must do itself.
type Strictness int

// The degrees of strictness.
const (
	Relaxed  Strictness = iota // it leaves all that to the buffers
	Strict                     // one order for all shops would keep the hard rules
	OneOrder                   // it is judged as one order for all shops
)

// Anchor is the stage that is ordered first, with a request of one order that stands in for the line's.
type Anchor struct {
	Request    framework.Request
	Strictness Strictness
	// Gathered is the line's first level after the hard rules in which it only gathers units for another stage's blocks, or -1.
	Gathered int
	// IsFixed says that its order leaves no choice, and IsAlone that the line has no other.
	IsFixed, IsAlone bool
	// Guiding says that the stand-in's last priority is about other stages alone.
	Guiding bool

	stage int
	// exact counts the line's first levels that no plan can do better on than the stand-in's best order.
	exact int
}

// chooseAnchor takes a stage that is mostly fixed, and else the one with the foremost terms that a buffer cannot easily
// serve. It can nearly always keep the lengths of runs, and can make blocks if the order gathers their units.
func (l *Line) chooseAnchor() int {
	fixed := lists.Map(l.stages, func(s *stage) int { return len(s.Start) })
	if most := slices.Max(fixed); 2*most > l.goal.Size {
		return slices.Index(fixed, most)
	}
	for level := range l.goal.Levels {
		for _, counts := range []func(*goal.Term) bool{
			func(t *goal.Term) bool { _, isRun := t.Shape.(shape.Run); return !isRun && !gathers(t) },
			func(t *goal.Term) bool { return gathers(t) && (level > 0 || !l.goal.Hard) },
		} {
			votes := lists.Map(l.stages, func(s *stage) (votes float64) {
				for _, t := range s.levels[level] {
					if counts(t) {
						votes += t.Weight
					}
				}
				return votes
			})
			if most := slices.Max(votes); most > 0 {
				return slices.Index(votes, most)
			}
		}
	}
	return len(l.stages) - 1
}

// held counts the first positions that hold all that any stage has fixed, in a plan from [Line.Spread].
func (l *Line) held(plan Plan) (held int) {
	for i, s := range l.stages {
		wanted := map[int]int{}
		for _, u := range plan.Orders[i][:len(s.Start)] {
			wanted[u]++
		}
		for k, left := 0, len(s.Start); left > 0; k++ {
			if u := plan.Orders[0][k]; wanted[u] > 0 {
				wanted[u], left, held = wanted[u]-1, left-1, max(held, k+1)
			}
		}
	}
	return held
}

// Anchor returns the stand-in.
func (l *Line) Anchor(strictness Strictness) Anchor {
	p := *l.goal.Problem
	a := Anchor{Request: l.request, Strictness: strictness, Gathered: -1, stage: l.chooseAnchor(), IsAlone: len(l.stages) == 1}
	own, spread, units := l.stages[a.stage], l.Spread(l.Best.Orders[0]), p.Units()
	p.Shops, p.Measures, p.Rules, p.Objective = nil, nil, nil, nil
	p.Frozen = append(slices.Clip(own.Start), lists.Map(spread.Orders[a.stage][len(own.Start):max(len(own.Start), l.held(spread))], func(u int) framework.Unit { return units[u] })...)
	pinned := !slices.ContainsFunc(p.Frozen, func(u framework.Unit) bool { return u.Order == "" && len(p.Orders) > 0 && !p.IsEmpty(u) })
	a.IsFixed = pinned && len(p.Frozen) == l.goal.Size

	scorers, isExact := map[string]*framework.Scorer{}, len(p.Frozen) == len(own.Start)
	// A search for an order that cannot be would take all the time. A beam mends the start later, when it is no longer held.
	hopeless := !isExact && l.goal.Hard && own.breaksRulesWithin(p.SequenceOf(spread.Orders[a.stage]), len(p.Frozen))
	var postponed framework.Priority
	for level := range l.goal.Levels {
		var priority framework.Priority
		isHard, foreign := level == 0 && l.goal.Hard, false
		for i, s := range l.stages {
			for _, t := range s.levels[level] {
				relaxed := s != own && isLocal(t) && (strictness == Relaxed || strictness == Strict && !isHard)
				if relaxed && !isHard && gathers(t) && a.Gathered < 0 {
					a.Gathered = level
				}
				c, scorer := framework.Criterion{Name: fmt.Sprint(len(scorers)), Type: t.Type, Hard: isHard && !relaxed && !hopeless}, t.Scorer
				if s != own {
					scorer, c.Type = l.standIn(t, a.stage, i, relaxed, pinned)
					foreign = foreign || !isHard || !relaxed
				} else if s.hasDone && c.Type != "" {
					c.Type = standInType
				}
				if scorer == nil {
					continue
				}
				if scorers[c.Name] = scorer; c.Type == "" {
					p.Rules = append(p.Rules, c)
				} else {
					p.Measures = append(p.Measures, c)
				}
				if term := (framework.Term{Name: c.Name, Weight: t.Weight}); isHard && relaxed {
					postponed = append(postponed, term)
				} else if !c.Hard {
					priority = append(priority, term)
				}
			}
		}
		if foreign && !isHard {
			priority, postponed = append(priority, postponed...), nil
		}
		if len(priority) > 0 {
			p.Objective, a.Guiding = append(p.Objective, priority), len(own.levels[level]) == 0
		}
		if isExact = isExact && !foreign; isExact {
			a.exact++
		}
	}
	if len(postponed) > 0 {
		p.Objective, a.Guiding = append(p.Objective, postponed), true
	}
	a.Request.Problem, a.Request.Cache = &p, new(framework.Cache)
	a.Request.Scorer = func(name string) (*framework.Scorer, error) { return scorers[name], nil }
	return a
}

// breaksRulesWithin reports whether an order has a fault on the stage's first level that lies wholly in some first positions.
func (s *stage) breaksRulesWithin(order framework.Sequence, positions int) bool {
	return slices.ContainsFunc(s.levels[0], func(t *goal.Term) bool {
		return t.Explain != nil && slices.ContainsFunc(t.Explain(order), func(v framework.Violation) bool { return v.Last < positions })
	})
}

// standInType is a measure's of which nothing is known by its name.
const standInType = "stand-in"

// standIn returns what a term of another stage asks of the anchor's order, or nil. Pinned says that no unit can leave the frozen start.
func (l *Line) standIn(t *goal.Term, anchor, other int, relaxed, pinned bool) (scorer *framework.Scorer, measureType string) {
	window := 0
	for _, s := range l.stages[min(anchor, other)+1 : max(anchor, other)+1] {
		window += s.sorts()
	}
	// Moves follow a shop's score only while the units that it has done stay in front of them.
	unfollowed := l.stages[other].hasDone && !pinned
	switch own := *t.Scorer; {
	case relaxed && gathers(t):
		return gathering{goal.UnitKinds(l.goal.Problem, []*goal.Term{t}, false), min(window, l.goal.Size)}.scorer(), standInType
	case relaxed && unfollowed:
		return nil, ""
	case unfollowed:
		return &framework.Scorer{Score: t.Score, Class: t.Class}, ""
	default: // a longest run too, or gathering would make stretches that no buffer can break up
		if own.BuildableFloor = nil; t.Type != "" {
			return &own, standInType
		}
		return &own, ""
	}
}

// sorts returns about how long a stretch the stage's buffer can sort into blocks.
func (s *stage) sorts() int {
	if s.buffer.Lanes == 0 {
		return int(storeSorts * float64(s.span))
	}
	return s.span
}

// Order returns the anchor's in a plan.
func (a Anchor) Order(plan Plan) []int { return plan.Orders[a.stage] }

// Settle takes the proof that an order is the stand-in's best. No plan beats it on the levels that are the anchor's alone.
func (l *Line) Settle(a Anchor, order []int) {
	value := l.stages[a.stage].value(l.goal.Problem.SequenceOf(order))
	// With hard rules broken, another stage might trade its own against them.
	if l.goal.Hard && value[0] > 0 && !a.IsAlone {
		return
	}
	for level := range a.exact {
		l.floors[level] = max(l.floors[level], value[level])
	}
}
