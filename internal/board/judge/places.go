package judge

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// Offer is a slot for some units, and how the day scores with them there.
type Offer struct {
	Position   int
	Evaluation framework.Evaluation
}

// Survey is about all the slots that some units could take in a day.
type Survey struct {
	// Case is the day with those units in it.
	Case runner.Case
	// Keeping lists the positions at which no hard rule scores worse than it does now. If the
	// units break one where they stand, it has only those of them that mend the most.
	Keeping []int
	// Slots lists all the positions, and Breaking by hard rule those at which it scores worse than now.
	Slots    []int
	Breaking map[string][]int
	// Blocked lists the positions that the buffers cannot do, and Untried those for which the earlier shops were not worked out.
	Blocked, Untried []int
	// Best has the best slots first.
	Best []Offer
}

// drift is more than the sums of a tracker stray over one walk, as a share of the score.
const drift = 1e-9

// Places walks units through a day, of which now is the scoring. Asked for none of the best, it follows only the hard rules.
func Places(ctx context.Context, registry *framework.Registry, l layout.Layout, now *Day, units []int, day, best int) (*Survey, error) {
	lift, err := l.Lift(units, day)
	if err != nil {
		return nil, err
	}
	if err := lift.Follow(); err != nil {
		return nil, err
	}
	first := lift.Land(0)
	s, err := setUp(registry, first, day, now)
	if err != nil {
		return nil, err
	}
	p, start := s.Case.Problem, s.sequence(first.Days[day])
	followed := slices.DeleteFunc(slices.Concat(p.Rules, p.Measures), func(c framework.Criterion) bool {
		weighs := func(term framework.Term) bool { return term.Name == c.Name }
		return !c.Hard && (best == 0 || !slices.ContainsFunc(slices.Concat(p.Objective...), weighs))
	})
	slots, near := lift.Slots(), slices.Index(now.Units, units[0])
	scores := make([][]float64, len(followed))
	parallel.Each(len(followed), runtime.GOMAXPROCS(0), func(_, i int) {
		if scorer := s.Evaluator.ScorerIn(p.ShopOf(""), followed[i].Name); scorer != nil {
			scores[i] = walk(ctx, scorer, start, lift)
		} else {
			scores[i] = make([]float64, len(slots))
		}
	})
	faults := make([]error, len(slots))
	if s.looksUpstream(followed) {
		turns := inTurns(rank(levelsOf(p, followed, scores, len(slots)), slots, near), rank(nil, slots, near))
		s.addUpstream(ctx, lift, day, turns, followed, scores, faults)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	levels := levelsOf(p, followed, scores, len(slots))
	survey := &Survey{Case: s.Case, Slots: slots, Breaking: map[string][]int{}}
	survey.mark(now, units, followed, scores, levels[0], faults)
	if best == 0 {
		return survey, nil
	}
	// The walk only chooses: what is shown is scored as the move would be.
	known, refusal := &Day{Setting: s}, error(nil)
	ranked := slices.DeleteFunc(rank(levels, slots, near), func(nth int) bool { return faults[nth] != nil })
	for _, nth := range ranked[:min(best, len(ranked))] {
		var evaluation framework.Evaluation
		if evaluation, refusal = offer(registry, lift.Land(nth), day, known); refusal == nil {
			survey.Best = append(survey.Best, Offer{slots[nth], evaluation})
		}
	}
	if len(survey.Best) == 0 {
		return nil, cmp.Or(refusal, faults[rank(nil, slots, near)[0]])
	}
	slices.SortStableFunc(survey.Best, func(a, b Offer) int { return a.Evaluation.Compare(b.Evaluation) })
	return survey, nil
}

// offer scores a day after a move. With shops, its setting may depend on how the other days are repaired.
func offer(registry *framework.Registry, l layout.Layout, day int, known *Day) (framework.Evaluation, error) {
	s, sequence := known.Setting, known.sequence(l.Days[day])
	if len(s.shops) > 0 {
		l, err := l.Follow()
		if err == nil {
			s, err = setUp(registry, l, day, known)
		}
		if err == nil {
			sequence, err = s.along(l.Routes[day])
		}
		if err != nil {
			return framework.Evaluation{}, err
		}
	}
	evaluation, err := s.Evaluator.Evaluate(sequence)
	if err != nil {
		return evaluation, err
	}
	return s.charge(evaluation), nil
}

// walk returns a score at each slot. From one to the next, the unit behind the lifted ones is swapped through them.
func walk(ctx context.Context, scorer *framework.Scorer, start framework.Sequence, lift *layout.Lift) []float64 {
	scores, free := make([]float64, len(lift.Slots())), lift.Frame.Free
	scores[0] = scorer.Score(start)
	sequence := start.Clone()
	var tracker framework.Tracker
	if scorer.Track != nil {
		tracker = scorer.Track(start)
	}
	for nth := 1; nth < len(scores) && ctx.Err() == nil; nth++ {
		scores[nth] = scores[nth-1]
		for i := nth - 1 + len(lift.Units); i >= nth; i-- {
			swap := framework.Move{Start: free[i-1], End: free[i] + 1, Head: 1, Tail: 1}
			if tracker != nil {
				scores[nth] += tracker.Delta(swap)
				tracker.Apply(swap)
			} else if framework.Rearrange(swap, sequence.Products); sequence.Orders != nil {
				framework.Rearrange(swap, sequence.Orders)
			}
		}
		if tracker == nil {
			scores[nth] = scorer.Score(sequence)
		}
	}
	return scores
}

// mark fills in the lists of positions, given the scores at each slot, the sum of the hard ones, and why any slot is none to take.
func (s *Survey) mark(now *Day, units []int, followed []framework.Criterion, scores [][]float64, hard []float64, faults []error) {
	var harmless []int
	least := math.Inf(1)
	for nth, position := range s.Slots {
		keeps := faults[nth] == nil
		if errors.Is(faults[nth], errUntried) {
			s.Untried = append(s.Untried, position)
		} else if !keeps {
			s.Blocked = append(s.Blocked, position)
			continue
		}
		for i, c := range followed {
			if c.Hard && scores[i][nth] > now.uncharged[c.Name]+drift*(1+scores[i][0]) {
				keeps, s.Breaking[c.Name] = false, append(s.Breaking[c.Name], position)
			}
		}
		if keeps {
			harmless, least = append(harmless, nth), min(least, hard[nth])
		}
	}
	atFault := now.blames(units)
	for _, nth := range harmless {
		if !atFault || hard[nth] <= least+drift*(1+hard[0]) {
			s.Keeping = append(s.Keeping, s.Slots[nth])
		}
	}
}

// blames reports whether any of some units is at fault where a hard rule is broken.
func (d *Day) blames(units []int) bool {
	if d.Evaluation.Hard == 0 {
		return false
	}
	culprits := map[int]bool{}
	for _, rule := range d.Case.Problem.Rules {
		for _, violation := range d.Violations[rule.Name] {
			for _, k := range violation.Culprits {
				if rule.Hard && k >= 0 {
					culprits[d.UnitsIn(d.Case.Problem.ShopOf(violation.Shop))[k]] = true
				}
			}
		}
	}
	return slices.ContainsFunc(units, func(unit int) bool { return culprits[unit] })
}

// levelsOf sums the scores at each slot: first those of the hard rules, and then each priority's.
func levelsOf(p *framework.Problem, followed []framework.Criterion, scores [][]float64, slots int) [][]float64 {
	levels := make([][]float64, 1+len(p.Objective))
	for level := range levels {
		levels[level] = make([]float64, slots)
	}
	add := func(level int, weight float64, scores []float64) {
		for nth, score := range scores {
			levels[level][nth] += weight * score
		}
	}
	for i, c := range followed {
		if c.Hard {
			add(0, 1, scores[i])
		}
		for level, priority := range p.Objective {
			for _, term := range priority {
				if term.Name == c.Name {
					add(level+1, term.Weight, scores[i])
				}
			}
		}
	}
	return levels
}

// rank orders the slots as the objective does. Of equals, the nearest to a position comes first.
func rank(levels [][]float64, slots []int, near int) []int {
	order := make([]int, len(slots))
	for nth := range order {
		order[nth] = nth
	}
	distance := func(nth int) int { return max(slots[nth]-near, near-slots[nth]) }
	slices.SortStableFunc(order, func(a, b int) int {
		for _, values := range levels {
			if gap := values[a] - values[b]; max(gap, -gap) > drift*(1+values[0]) {
				return cmp.Compare(gap, 0)
			}
		}
		return distance(a) - distance(b)
	})
	return order
}
