package goal

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// Tracker follows a sequence with the term's own tracker, or else by full scores.
func (t *Term) Tracker(s framework.Sequence) framework.Tracker {
	if t.Track != nil {
		return t.Track(s)
	}
	return &rescoringTracker{score: t.Score, now: s.Clone(), trial: s.Clone(), value: t.Score(s)}
}

type rescoringTracker struct {
	score      func(framework.Sequence) float64
	now, trial framework.Sequence
	value      float64
}

func (t *rescoringTracker) Delta(m framework.Move) float64 {
	copy(t.trial.Products, t.now.Products)
	copy(t.trial.Orders, t.now.Orders)
	if framework.Rearrange(m, t.trial.Products); t.trial.Orders != nil {
		framework.Rearrange(m, t.trial.Orders)
	}
	return t.score(t.trial) - t.value
}

func (t *rescoringTracker) Apply(m framework.Move) {
	t.value += t.Delta(m)
	t.now, t.trial = t.trial, t.now
}

// Prefix returns the term's own empty prefix, or else one that prices a unit by the
// full score of the sequence in which the remaining units follow as a reference has
// them. Such costs may be negative, and add up to the score less the reference's.
// It gives up, pricing everything at 0, once stopped says so.
func (g *Goal) Prefix(t *Term, reference []int32, stopped func() bool) framework.Prefix {
	if t.Begin != nil {
		return t.Begin()
	}
	score := func(first []int32) float64 { return t.Score(g.Sequence(g.Complete(first, reference))) }
	return &rescoringPrefix{goal: g, score: score, stopped: stopped, value: score(nil)}
}

type rescoringPrefix struct {
	goal    *Goal
	score   func(first []int32) float64
	stopped func() bool
	first   []int32
	value   float64
}

func (p *rescoringPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		costs[i] = p.Extend(unit, nil).(*rescoringPrefix).value - p.value
	}
}

func (p *rescoringPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	next := *p
	next.first = append(slices.Clip(p.first), p.goal.classOf[unit])
	if !p.stopped() {
		next.value = p.score(next.first)
	}
	return &next
}
