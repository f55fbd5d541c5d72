package judge

import (
	"cmp"
	"context"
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
	scores := make([][]float64, len(followed))
	parallel.Each(len(followed), runtime.GOMAXPROCS(0), func(_, i int) {
		scorer, _ := s.Evaluator.Scorer(followed[i].Name) // the problem names it
		scores[i] = walk(ctx, scorer, start, lift)
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	slots, levels := lift.Slots(), levelsOf(p, followed, scores, len(lift.Slots()))
	survey := &Survey{Case: s.Case, Slots: slots, Breaking: map[string][]int{}}
	survey.mark(now, units, followed, scores, levels[0])
	if best == 0 {
		return survey, nil
	}
	// The walk only chooses: what is shown comes from the evaluator.
	for _, nth := range rank(levels, slots, slices.Index(now.Units, units[0]))[:min(best, len(slots))] {
		evaluation, err := s.Evaluator.Evaluate(s.sequence(lift.Land(nth).Days[day]))
		if err != nil {
			return nil, err
		}
		survey.Best = append(survey.Best, Offer{slots[nth], s.charge(evaluation)})
	}
	slices.SortStableFunc(survey.Best, func(a, b Offer) int { return a.Evaluation.Compare(b.Evaluation) })
	return survey, nil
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

// mark fills in Keeping and Breaking, given the scores at each slot, and the sum of the hard ones.
func (s *Survey) mark(now *Day, units []int, followed []framework.Criterion, scores [][]float64, hard []float64) {
	var harmless []int
	least := math.Inf(1)
	for nth, position := range s.Slots {
		keeps := true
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
					culprits[d.Units[k]] = true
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
