package builtin_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// trial is one random criterion on one random problem.
type trial struct {
	dice
	problem   *framework.Problem
	criterion framework.Criterion
	scorer    *framework.Scorer
}

func (t trial) literal(s framework.Sequence) float64 { return literalScore(t.problem, t.criterion, s) }

// forScorers checks every registered measure and rule on days of the given sizes.
func forScorers(t *testing.T, seeds int, sizes []int, check func(trial) error) {
	t.Parallel()
	for _, kind := range kinds() {
		t.Run(kind, func(t *testing.T) {
			forSeeds(t, seeds, func(d dice) error {
				p := d.line(pick(d, sizes...))
				criterion := d.criterion(p, kind)
				add(p, criterion)
				if err := check(trial{d, p, criterion, must(judge(p).Scorer(kind))}); err != nil {
					return fmt.Errorf("%v: %w", criterion, err)
				}
				return nil
			})
		})
	}
}

var anySize = []int{1, 2, 5, 12, 40, 150}

func TestScoresMatchTheirDefinitions(t *testing.T) {
	forScorers(t, 150, anySize, func(t trial) error {
		s := t.sequence(t.problem)
		if got, want := t.scorer.Score(s), t.literal(s); !near(got, want) {
			return fmt.Errorf("%v scores %v, want %v", s, got, want)
		}
		return nil
	})
}

// walk makes random moves, and holds the price of each to the full score. It returns where it ends.
func (t trial) walk() (framework.Sequence, framework.Tracker, error) {
	s := t.sequence(t.problem)
	tracker, score := t.scorer.Track(s), t.scorer.Score(s)
	for range 60 {
		m, moved := t.move(len(s.Products)), s.Clone()
		for k := range moved.Products {
			if moved.Products[k] = s.Products[m.Source(k)]; s.Orders != nil {
				moved.Orders[k] = s.Orders[m.Source(k)]
			}
		}
		if got, want := score+tracker.Delta(m), t.scorer.Score(moved); math.Abs(got-want) > 1e-5*max(1, want) {
			return s, nil, fmt.Errorf("%+v on %v gives %v, want %v", m, s, got, want)
		}
		if t.chance(0.5) {
			tracker.Apply(m)
			s, score = moved, t.scorer.Score(moved)
		}
	}
	return s, tracker, nil
}

func TestMovesMatchFullScores(t *testing.T) {
	forScorers(t, 200, anySize, func(t trial) error {
		if t.scorer.Track == nil {
			return nil
		}
		s, tracker, err := t.walk()
		if err != nil {
			return err
		}
		if spotter, ok := tracker.(framework.Spotter); ok {
			for _, k := range spotter.Spots(nil) {
				if k < 0 || k >= len(s.Products) {
					return fmt.Errorf("spot %d is outside the day", k)
				}
			}
		}
		if score, want := t.scorer.Score(s), t.literal(s); !near(score, want) {
			return fmt.Errorf("%v scores %v, want %v", s, score, want)
		}
		return nil
	})
}

// Where a sequence keeps a rule, a sieve must stop exactly the long moves that break it.
func TestSievesMatchMovesOnCleanSequences(t *testing.T) {
	t.Parallel()
	const size = 200
	forSeeds(t, 60, func(d dice) error {
		limit, window := 1+d.IntN(3), 4+d.IntN(9)
		var s framework.Sequence
		p := lettered(0, 0)
		for k := range size {
			others := len(slices.DeleteFunc(slices.Clone(s.Products[max(0, k-window+1):]), func(product int) bool { return product == 0 }))
			s.Products = append(s.Products, pick(d, 0, 1, 1, 1)*min(1, limit-others))
			p.Demand[s.Products[k]]++
		}
		add(p, framework.Criterion{Name: "ratio", Type: "ratio", Where: framework.Selector{"product": {"B"}}, Options: framework.Options{"at_most": limit, "of": window}})
		tracker := must(judge(p).Scorer("ratio")).Track(s)
		sieve, anchor, from := tracker.(framework.Sieve), 20+d.IntN(20), 70+d.IntN(40)
		for i := range 64 {
			for m, bad := range map[framework.Move]uint64{
				{Start: anchor, End: from + i + 1, Head: 1, Tail: 1}: sieve.BadSwaps(anchor, from),
				{Start: anchor, End: from + i, Head: 1}:              sieve.BadInsertions(anchor, from),
				{Start: anchor, End: from + i, Reverse: true}:        sieve.BadReversals(anchor, from),
			} {
				if got, want := bad>>i&1 == 1, tracker.Delta(m) > 0; got != want {
					return fmt.Errorf("%d of %d: the sieve says %v of %+v on %v", limit, window, got, m, s.Products)
				}
			}
		}
		return nil
	})
}

func (t trial) total(costs []float64) (total float64) {
	if t.scorer.Peak {
		return slices.Max(costs)
	}
	for _, cost := range costs {
		total += cost
	}
	return total
}

func TestPrefixesAndStagesAddUpToTheScore(t *testing.T) {
	forScorers(t, 100, anySize, func(t trial) error {
		if t.scorer.Begin == nil {
			return nil
		}
		s := t.sequence(t.problem)
		units, costs := s.Units(), make([]float64, len(s.Products))
		prefix, spare := t.scorer.Begin(), framework.Prefix(nil)
		for k, unit := range units {
			prefix.Costs(units[k:], costs[k:])
			if costs[k] < -1e-9 {
				return fmt.Errorf("position %d of %v costs %v, and proofs take costs to be positive", k, s, costs[k])
			}
			prefix, spare = prefix.Extend(unit, spare), prefix
		}
		if got, want := t.total(costs), t.scorer.Score(s); math.Abs(got-want) > 1e-5*max(1, want) {
			return fmt.Errorf("the prefixes of %v cost %v, want %v", s, got, want)
		}
		if t.scorer.Stage == nil {
			return nil
		}
		stage, floors, built := t.scorer.Stage(), t.scorer.StageFloor(), make([]int, len(t.problem.Products))
		for k, product := range s.Products {
			built[product]++
			if costs[k] = stage(built); costs[k] < floors[k] && !near(costs[k], floors[k]) {
				return fmt.Errorf("stage %d of %v costs %v, below its floor %v", k, s, costs[k], floors[k])
			}
		}
		if got, want := t.total(costs), t.scorer.Score(s); !near(got, want) {
			return fmt.Errorf("the stages of %v cost %v, want %v", s, got, want)
		}
		return nil
	})
}

func TestQuadraticScoresFollowFromTheirInnerProducts(t *testing.T) {
	forScorers(t, 60, []int{1, 5, 12}, func(t trial) error {
		if !t.scorer.Quadratic {
			return nil
		}
		s, got := t.sequence(t.problem), 0.0
		for i, a := range s.Products {
			for j, b := range s.Products {
				got += t.scorer.Gram(a)[b] * float64(len(s.Products)-max(i, j))
			}
		}
		if want := t.literal(s); !near(got, want) {
			return fmt.Errorf("the inner products of %v add up to %v, want %v", s, got, want)
		}
		return nil
	})
}

func TestExplanationsAddUpToTheScore(t *testing.T) {
	forScorers(t, 100, anySize, func(t trial) error {
		if len(t.problem.Rules) == 0 { // every rule must explain itself
			return nil
		}
		s, total := t.sequence(t.problem), 0.0
		for _, v := range t.scorer.Explain(s) {
			outside := func(k int) bool { return k < v.First || k > v.Last }
			if v.First < -len(t.problem.Previous) || v.Last >= len(s.Products) || v.Message == "" || slices.ContainsFunc(v.Culprits, outside) {
				return fmt.Errorf("%+v is malformed", v)
			}
			total += v.Amount
		}
		if want := t.literal(s); !near(total, want) {
			return fmt.Errorf("the violations of %v add up to %v, want %v", s, total, want)
		}
		return nil
	})
}

func TestFloorsHoldAgainstBruteForce(t *testing.T) {
	forScorers(t, 150, []int{1, 2, 3, 4, 5, 6}, func(t trial) error {
		if t.scorer.Floor == nil {
			return nil
		}
		least := math.Inf(1)
		everySequence(t.problem, func(s framework.Sequence) { least = min(least, t.scorer.Score(s)) })
		if floor, why := t.scorer.Floor(); floor > least && !near(floor, least) {
			return fmt.Errorf("the floor is %v (%s), but a sequence scores %v", floor, why, least)
		}
		return nil
	})
}

func TestSlotsHoldAgainstBruteForce(t *testing.T) {
	forScorers(t, 100, []int{1, 3, 5}, func(t trial) (err error) {
		if t.scorer.Slots == nil {
			return nil
		}
		everySequence(t.problem, func(s framework.Sequence) {
			for k, unit := range s.Units() {
				if first, last := t.scorer.Slots(unit); (k < first || k > last) && t.scorer.Score(s) == 0 {
					err = fmt.Errorf("%v keeps the rule, though unit %d is said to need %d to %d", s, unit, first, last)
				}
			}
		})
		return err
	})
}

func TestSmoothScoresKeepTheSameSequences(t *testing.T) {
	forScorers(t, 100, []int{1, 3, 5}, func(t trial) (err error) {
		if t.scorer.Smooth == nil {
			return nil
		}
		everySequence(t.problem, func(s framework.Sequence) {
			if smooth, own := t.scorer.Smooth.Score(s), t.scorer.Score(s); (smooth == 0) != (own == 0) {
				err = fmt.Errorf("%v scores %v, and %v by the smooth score", s, own, smooth)
			}
		})
		return err
	})
}

func TestUnitsOfOneClassAreInterchangeable(t *testing.T) {
	forScorers(t, 40, []int{12}, func(t trial) error {
		if t.scorer.Class == nil {
			return nil
		}
		s := t.sequence(t.problem)
		want := t.scorer.Score(s)
		for i, a := range s.Orders {
			for j, b := range s.Orders[:i] {
				swapped := s.Clone()
				swapped.Orders[i], swapped.Orders[j] = b, a
				if s.Products[i] == s.Products[j] && t.scorer.Class(a) == t.scorer.Class(b) && t.literal(swapped) != want && !near(t.literal(swapped), want) {
					return fmt.Errorf("orders %d and %d share a class, but swapping them changes the score", a, b)
				}
			}
		}
		return nil
	})
}

func TestHintsMeetTheDemand(t *testing.T) {
	forScorers(t, 40, anySize, func(t trial) error {
		if t.scorer.Hint == nil {
			return nil
		}
		got, want := slices.Sorted(slices.Values(t.scorer.Hint())), slices.Sorted(slices.Values(t.sequence(t.problem).Units()))
		if !slices.Equal(got, want) {
			return fmt.Errorf("the hint holds %v, want %v", got, want)
		}
		return nil
	})
}

// A conflict is a proof, so no sequence may keep the rules that it names.
func TestConflictsHoldAgainstBruteForce(t *testing.T) {
	t.Parallel()
	proofs := 0
	forSeeds(t, 1500, func(d dice) error {
		p := d.line(1 + d.IntN(5))
		for i := range 1 + d.IntN(2) {
			rule := d.criterion(p, pick(d, "ratio", "spacing", "run", "changeover", "follow", "position", "position", "position", "quantity", "quantity", "spread", "precedence", "shortage"))
			rule.Name, rule.Hard = fmt.Sprint("rule", i), true
			add(p, rule)
		}
		e, possible := judge(p), false
		everySequence(p, func(s framework.Sequence) { possible = possible || must(e.Evaluate(s)).Hard == 0 })
		if proofs += len(e.Conflicts()); possible && len(e.Conflicts()) > 0 {
			return fmt.Errorf("%v is claimed for %v, which can be kept", e.Conflicts(), p.Rules)
		}
		return nil
	})
	if proofs < 300 {
		t.Errorf("only %d conflicts were found, too few to test anything", proofs)
	}
}

func lettered(demand ...int) *framework.Problem {
	p := &framework.Problem{Demand: demand}
	for i := range demand {
		p.Products = append(p.Products, framework.Product{Name: string(rune('A' + i))})
	}
	return p
}

func TestWorkedRuleExamples(t *testing.T) {
	a := framework.Selector{"product": {"A"}}
	for want, rules := range map[float64][]framework.Criterion{
		1: {{Name: "quantity", Where: a, Options: framework.Options{"every": 3, "max": 1}}},
		2: {
			{Name: "ratio", Where: a, Options: framework.Options{"at_most": 1, "of": 3}},
			{Name: "spacing", Where: a, Options: framework.Options{"min_gap": 2}},
			{Name: "run", Options: framework.Options{"attribute": "product", "max": 1}},
			{Name: "follow", Where: a, Options: framework.Options{"must_not": framework.Selector{"product": {"B"}}}},
			{Name: "position", Where: a, Options: framework.Options{"latest": 2}},
		},
		3:   {{Name: "changeover", Options: framework.Options{"attribute": "product"}}},
		5.5: {{Name: "spread", Options: framework.Options{"attribute": "product"}}},
	} {
		p := lettered(3, 3)
		p.Rules = rules
		scores := must(judge(p).Evaluate(must(evaluator.Resolve(p, []string{"A", "A", "B", "A", "B", "B"})))).Scores
		for _, rule := range rules {
			if scores[rule.Name] != want {
				t.Errorf("%s scores %v, want %v", rule.Name, scores[rule.Name], want)
			}
		}
	}
}

func TestCountingGivesItsNumbers(t *testing.T) {
	sunroofs := lettered(40, 60)
	sunroofs.Rules = []framework.Criterion{{Name: "ratio", Hard: true, Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"at_most": 1, "of": 3}}}
	pinned := lettered(4)
	for _, order := range []string{"01", "02", "03", "04"} {
		pinned.Orders = append(pinned.Orders, framework.Unit{Order: order})
	}
	for _, order := range []string{"01", "03"} {
		pinned.Rules = append(pinned.Rules, framework.Criterion{
			Name: "pin" + order, Type: "position", Hard: true,
			Where: framework.Selector{"order": {order}}, Options: framework.Options{"earliest": 2, "latest": 2},
		})
	}
	for p, want := range map[*framework.Problem]string{
		sunroofs: `[{[ratio] the day has 40 units with product = A, but at most 1 of 3 leaves room for 34 in 100 positions}]`,
		pinned:   `[{[pin01 pin03] 2 units ("01", "03") must all be in position 2}]`,
	} {
		if got := fmt.Sprint(judge(p).Conflicts()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
