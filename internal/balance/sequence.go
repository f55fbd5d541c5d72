package balance

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// candidate is a balance with a sequence, as the evaluator has scored them.
type candidate struct {
	at       []int
	problem  *framework.Problem
	judge    *evaluator.Evaluator
	sequence framework.Sequence
	// proven says that no sequence is better for this balance.
	proven         bool
	hard, overload float64
	// beyond counts the moves over the limit.
	moved, beyond int
	building      time.Duration
}

// tie is the difference in overload, in seconds, that counts as none.
func tie(overload float64) float64 { return 1e-7 + 1e-10*overload }

func (c *candidate) beats(other *candidate) bool {
	return other == nil || cmp.Or(c.beyond-other.beyond,
		decimal.Compare(c.hard, other.hard, 0), decimal.Compare(c.overload, other.overload, tie(other.overload)), c.moved-other.moved) < 0
}

func (m *model) hardRules() []framework.Criterion {
	return slices.DeleteFunc(slices.Clone(m.Problem.Rules), func(rule framework.Criterion) bool { return !rule.Hard })
}

// newCandidate prepares the judge of a balance. It knows only the hard rules and the overload.
func (s *search) newCandidate(at []int) (c candidate, err error) {
	start := time.Now()
	c = candidate{at: at, problem: s.loaded(s.bare, at), moved: s.moved(at), beyond: s.beyondLimit(s.moved(at))}
	p := *c.problem
	overload := framework.Criterion{Name: "work_overload", Type: "work_overload", Shop: s.shop()}
	p.Rules = s.hardRules()
	for slices.ContainsFunc(p.Rules, func(rule framework.Criterion) bool { return rule.Name == overload.Name }) {
		overload.Name += "_"
	}
	p.Measures, p.Objective = []framework.Criterion{overload}, []framework.Priority{{{Name: overload.Name, Weight: 1}}}
	c.judge, err = evaluator.New(&p, s.registry)
	c.building = time.Since(start)
	return c, err
}

// offer scores a candidate with a sequence, and keeps them if they are the best so far.
func (s *search) offer(c candidate, sequence framework.Sequence, proven bool) (_ candidate, err error) {
	start := time.Now()
	if c.sequence, err = evaluator.Check(c.judge.Problem(), sequence); err != nil {
		return c, err
	}
	judged, err := c.judge.Evaluate(c.sequence)
	if err != nil {
		return c, err
	}
	s.scoring = max(s.scoring, c.building+time.Since(start))
	if c.hard, c.overload, c.proven = judged.Hard, judged.Objective[0], proven; c.beats(s.best) || proven && !s.best.beats(&c) {
		s.best = &c
	}
	return c, nil
}

// sequence has the default sequencer order the demand for a balance, in a share of the time, and offers the two.
// The start may be empty.
func (s *search) sequence(ctx context.Context, share float64, at []int, start framework.Sequence) (c candidate, err error) {
	if c, err = s.newCandidate(at); err != nil {
		return c, err
	}
	auto, err := s.registry.Sequencer("auto")
	if err != nil {
		return c, err
	}
	ctx, cancel := s.share(ctx, share)
	defer cancel()
	if start.Products != nil {
		if c, err = s.offer(c, start, false); err != nil || c.hard+c.overload == 0 {
			return c, err
		}
		auto = hinted(auto, start)
	} else if deadline, limited := ctx.Deadline(); ctx.Err() != nil || limited && time.Until(deadline) < leastSequencing {
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), leastSequencing)
		defer cancel()
	}
	p := c.judge.Problem()
	entry, err := runner.Entry{Sequencer: auto, Iterations: int64(s.Iterations)}.Fit(p)
	if err != nil {
		return c, err
	}
	entry.TimeLimit = 0
	outcome := runner.Job{Evaluator: c.judge, Entry: entry, Seed: int64((s.Seed + s.walks) & math.MaxInt64)}.Run(ctx, s.Cores)
	switch {
	case outcome.Status == framework.StatusOK:
		return s.offer(c, outcome.Sequence, outcome.Optimal)
	case outcome.Status == framework.StatusError:
		return c, errors.New(outcome.Message)
	case start.Products != nil:
		return c, nil
	case len(p.Shops) > 0:
		return s.offer(c, framework.InSeries(shop.OneOrder(p, lineup.SpreadOut(p))), false)
	}
	return s.offer(c, lineup.FromUnits(p, lineup.SpreadOut(p)), false)
}

// hinted gives a sequencer a start, as the hint of the objective.
func hinted(sequencer framework.Sequencer, start framework.Sequence) framework.Sequencer {
	run := sequencer.Run
	sequencer.Run = func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		scorerOf := request.Scorer
		request.Scorer = func(name string) (*framework.Scorer, error) {
			scorer, err := scorerOf(name)
			if err != nil || name != request.Problem.Measures[0].Name {
				return scorer, err
			}
			own := *scorer
			own.Hint = func() []int { return slices.Clone(start.Units()) }
			return &own, nil
		}
		return run(ctx, request)
	}
	return sequencer
}

// breach has the runner say which hard rules the best sequence breaks, in the words of any other run.
func (s *search) breach(ctx context.Context) (string, framework.Reason, error) {
	if s.best.hard == 0 {
		return "", "", nil
	}
	found := framework.Sequencer{Name: "balance", Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Answer{Sequence: s.best.sequence, Optimal: s.best.proven}, nil
	}}
	cases := []runner.Case{{Problem: s.best.judge.Problem(), Entries: []runner.Entry{{Sequencer: found}}}}
	reports, err := runner.Run(context.WithoutCancel(ctx), s.registry, cases, runner.Config{})
	if err != nil {
		return "", "", err
	}
	return reports[0].Results[0].Message, reports[0].Results[0].Reason, nil
}
