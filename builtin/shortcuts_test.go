package builtin_test

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// checkSieve holds the moves that a sieve stops, but for those between near neighbours, to their price.
func checkSieve(d dice, tracker framework.Tracker, size int) (stopped int, err error) {
	sieve, anchor, from := tracker.(framework.Sieve), d.IntN(size), d.IntN(size)
	for partner := from; partner < min(size, from+64); partner++ {
		first, last := min(anchor, partner), max(anchor, partner)
		insertion := framework.Move{Start: anchor, End: partner, Head: 1}
		if partner < anchor {
			insertion = framework.Move{Start: partner, End: anchor + 1, Tail: 1}
		}
		for m, bad := range map[framework.Move]uint64{
			{Start: first, End: last + 1, Head: 1, Tail: 1}: sieve.BadSwaps(anchor, from),
			{Start: first, End: last, Reverse: true}:        sieve.BadReversals(anchor, from),
			insertion:                                       sieve.BadInsertions(anchor, from),
		} {
			if last-first < 3 || bad>>(partner-from)&1 == 0 {
				continue
			}
			if stopped++; tracker.Delta(m) <= 0 {
				return 0, fmt.Errorf("the sieve stops %+v, which breaks nothing", m)
			}
		}
	}
	return stopped, nil
}

func TestSievesStopNoMoveThatKeepsARule(t *testing.T) {
	t.Parallel()
	const size, period = 150, 10
	b := framework.Selector{"product": {"B"}}
	for kind, c := range map[string]struct {
		options framework.Options
		// fits says whether a B may come next.
		fits func(before []int) bool
	}{
		"follow":   {framework.Options{"must_not": b}, func(before []int) bool { return len(before) == 0 || before[len(before)-1] == 0 }},
		"position": {framework.Options{"earliest": 41, "latest": 110}, func(before []int) bool { return len(before) >= 40 && len(before) < 110 }},
		"quantity": {framework.Options{"every": period, "max": 2}, func(before []int) bool {
			inPeriod := before[len(before)/period*period:]
			return len(slices.DeleteFunc(slices.Clone(inPeriod), func(product int) bool { return product == 0 })) < 2
		}},
	} {
		stopped := 0
		forSeeds(t, 200, func(d dice) error {
			var s framework.Sequence
			p := lettered(0, 0)
			for range size {
				product := 0
				if c.fits(s.Products) && d.chance(0.4) {
					product = 1
				}
				s.Products = append(s.Products, product)
				p.Demand[product]++
			}
			add(p, framework.Criterion{Name: kind, Type: kind, Where: b, Options: c.options})
			count, err := checkSieve(d, must(judge(p).Scorer(kind)).Track(s), size)
			stopped += count
			return err
		})
		if stopped < 500 {
			t.Errorf("%s stopped only %d moves", kind, stopped)
		}
	}
}

func TestAQuitterPricesAMoveInFullOrNotAtAll(t *testing.T) {
	t.Parallel()
	p := aimAt(smallPlant(), "work_overload")
	scorer, quit, lost := must(judge(p).Scorer("work_overload")), 0, 0
	forSeeds(t, 10, func(d dice) error {
		tracker := scorer.Track(d.sequence(p))
		for range 300 {
			m, limit := d.move(p.Size()), pick(d, 0, 1, 10, math.Inf(1))
			got, want := tracker.(framework.Quitter).DeltaUpTo(m, limit), tracker.Delta(m)
			switch {
			case !math.IsInf(got, 1) && got != want, math.IsInf(limit, 1) && got != want:
				return fmt.Errorf("%+v up to %v costs %v, want %v", m, limit, got, want)
			case m.Reverse: // in a shuffled day a long one is a gamble, which is not worth its price
			case got != want && want <= limit:
				lost++
			case got != want:
				quit++
			case want <= 0:
				tracker.Apply(m)
			}
		}
		return nil
	})
	if quit < 100 || lost > quit/20 {
		t.Errorf("it gave up on %d bad moves and %d good ones", quit, lost)
	}
}

func TestSmoothMovesMatchTheirScores(t *testing.T) {
	smooth := 0
	forScorers(t, 100, anySize, func(t trial) error {
		if t.scorer = t.scorer.Smooth; t.scorer == nil {
			return nil
		}
		smooth++
		_, _, err := t.walk()
		return err
	})
	if smooth == 0 {
		t.Error("no scorer has a smooth form")
	}
}

// Each position's cost is held to the windows that end there, across the words of a long window's bits.
func TestLongRatiosChargeEachWindowAtItsEnd(t *testing.T) {
	t.Parallel()
	forSeeds(t, 300, func(d dice) error {
		p, window := lettered(1+d.IntN(150), 1+d.IntN(150)), pick(d, 33, 63, 64, 65, 128, 129, 1<<40)
		for range pick(d, 0, 5, 64, 200) {
			p.Previous = append(p.Previous, framework.Unit{Product: d.IntN(2)})
		}
		options := pick(d, framework.Options{"at_most": d.IntN(40), "open_end": d.chance(0.5)}, framework.Options{"at_least": d.IntN(33)})
		options["of"], options["count"] = window, pick(d, "excess", "windows")
		add(p, framework.Criterion{Name: "ratio", Type: "ratio", Where: framework.Selector{"product": {"A"}}, Options: options})
		scorer, s, want := must(judge(p).Scorer("ratio")), d.sequence(p), make([]float64, p.Size())
		for _, v := range scorer.Explain(s) {
			want[v.Last] += v.Amount
		}
		prefix, spare, cost := scorer.Begin(), framework.Prefix(nil), make([]float64, 1)
		for k, unit := range s.Products {
			if prefix.Costs([]int{unit}, cost); cost[0] != want[k] {
				return fmt.Errorf("%v: position %d costs %v, want %v", options, k, cost[0], want[k])
			}
			prefix, spare = prefix.Extend(unit, spare), prefix
		}
		return nil
	})
}

// An automaton need not see what makes a rule impossible, nor a window that is longer than the line.
func TestAutomataAcceptJustWhatKeepsARule(t *testing.T) {
	var accepted, refused atomic.Int64
	t.Cleanup(func() {
		if accepted.Load() == 0 || refused.Load() == 0 {
			t.Errorf("automata accepted %d sequences, and refused %d", accepted.Load(), refused.Load())
		}
	})
	forScorers(t, 100, []int{1, 3, 6}, func(t trial) (err error) {
		if t.scorer.Automaton == nil {
			return nil
		}
		window, _ := t.scorer.Shape.(shape.Window)
		if floor, _ := t.scorer.Floor(); floor > 0 || window.AtLeast && window.Length > len(t.problem.Previous)+t.problem.Size() {
			return nil
		}
		automaton := t.scorer.Automaton()
		everySequence(t.problem, func(s framework.Sequence) {
			state, kept := automaton.Start, true
			for k := 0; kept && k < len(s.Products); k++ {
				state, kept = automaton.Step(state, s.Units()[k])
			}
			if map[bool]*atomic.Int64{true: &accepted, false: &refused}[kept].Add(1); kept != (t.literal(s) == 0) {
				err = fmt.Errorf("%v scores %v, and the automaton says that the rule is kept: %v", s, t.literal(s), kept)
			}
		})
		return err
	})
}
