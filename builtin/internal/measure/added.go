package measure

import "github.com/mmsrun/mmsrun/framework"

// added returns the scorer of a measure on two sets of stations. Only the second tells orders apart.
func added(a, b *framework.Scorer) *framework.Scorer {
	scorer := &framework.Scorer{
		Score:    func(s framework.Sequence) float64 { return a.Score(s) + b.Score(s) },
		Rounding: func(score float64) float64 { return a.Rounding(score) + b.Rounding(score) },
		Floor: func() (float64, string) {
			first, _ := a.Floor()
			second, _ := b.Floor()
			return first + second, ""
		},
		Class: b.Class,
		Begin: func() framework.Prefix { return &addedPrefix{a: a.Begin(), b: b.Begin()} },
	}
	if a.Track != nil && b.Track != nil {
		scorer.Track = func(s framework.Sequence) framework.Tracker { return addedTracker{a.Track(s), b.Track(s)} }
	}
	return scorer
}

type addedPrefix struct {
	a, b    framework.Prefix
	scratch []float64
}

func (p *addedPrefix) Costs(units []int, costs []float64) {
	p.a.Costs(units, costs)
	p.scratch = append(p.scratch[:0], costs[:len(units)]...)
	p.b.Costs(units, costs)
	for i, cost := range p.scratch {
		costs[i] += cost
	}
}

func (p *addedPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*addedPrefix)
	if !ok {
		next = new(addedPrefix)
	}
	next.a, next.b = p.a.Extend(unit, next.a), p.b.Extend(unit, next.b)
	return next
}

type addedTracker struct{ a, b framework.Tracker }

func (t addedTracker) Delta(m framework.Move) float64 { return t.a.Delta(m) + t.b.Delta(m) }

func (t addedTracker) Apply(m framework.Move) {
	t.a.Apply(m)
	t.b.Apply(m)
}

func (t addedTracker) Spots(positions []int) []int {
	return t.b.(framework.Spotter).Spots(t.a.(framework.Spotter).Spots(positions))
}
