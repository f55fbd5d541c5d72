package builtin_test

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/builtin/internal/flow"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// shopLine returns a line of shops with an objective over all of them, and perhaps fixed units in any.
func (d dice) shopLine(size, longest int) *evaluator.Evaluator {
	for {
		p := d.aim(d.line(size), slices.Concat(kinds(), []string{"changeover", "changeover", "ratio", "ratio", "run"}))
		p.Shops = []framework.Shop{{Name: "shop0", Given: len(p.Orders) > 0 && d.chance(0.2)}}
		for i := range pick(d, 0, 1, 1, 1, 1, 2, 2) {
			b := pick(d, framework.Buffer{}, framework.Buffer{Places: 1 + d.IntN(longest)}, framework.Buffer{Places: 2}, framework.Buffer{Lanes: 1 + d.IntN(4), Depth: 1 + d.IntN(longest-1)}, framework.Buffer{Lanes: 2, Depth: 2})
			b.Fill = pick(d, 0, b.Capacity(), d.IntN(b.Capacity()+1))
			for k := 0; b.Lanes > 0 && k < pick(d, 0, 0, 9); k++ {
				b.Ahead = append(b.Ahead, 1+k%b.Lanes)
			}
			p.Shops = append(p.Shops, framework.Shop{Name: fmt.Sprint("shop", i+1), Buffer: b})
		}
		units := d.sequence(p).Units()
		for i := len(p.Shops) - 1; i > 0 && d.chance(0.3); i-- {
			b := &p.Shops[i].Buffer
			p.Shops[i-1].Buffer.Ahead = nil // those have left, if any of the day's has
			for _, u := range units[:d.IntN(1+min(len(units), b.Capacity()))] {
				b.Waiting, units = append(b.Waiting, framework.Waiting{Unit: p.Units()[u], Lane: d.IntN(b.Lanes + 1)}), units[1:]
			}
		}
		if len(p.Shops) > 1 && d.chance(0.2) {
			p.Shops[d.IntN(len(p.Shops)-1)].Frozen = lists.Map(units[:min(len(units), 1+d.IntN(size/2))], func(u int) framework.Unit { return p.Units()[u] })
		}
		for i := range p.Stations {
			p.Stations[i].Shop = pick(d, p.Shops...).Name
		}
		for _, criteria := range [][]framework.Criterion{p.Measures, p.Rules} {
			for i := range criteria {
				criteria[i].Shop = pick(d, p.Shops...).Name
			}
		}
		// Fixed units may contradict each other, or a measure's shop lack stations.
		if e, err := evaluator.New(p, builtin.NewRegistry()); err == nil {
			return e
		}
	}
}

func namesIn(p *framework.Problem, own framework.Sequence) []string {
	return lists.Map(own.Units(), func(u int) string { return cmp.Or(p.Units()[u].Order, fmt.Sprint("product ", u)) })
}

// playInto holds two neighbouring orders to the literal judge, behind the units of the days before and without those that are past the buffer.
func playInto(p *framework.Problem, shop int, before, behind framework.Sequence) error {
	b, past := p.Shops[shop].Buffer, len(p.Done(shop))
	coming, leaving, lanes := namesIn(p, before), namesIn(p, behind), behind.Lanes
	if !slices.Equal(coming[:past], leaving[:past]) {
		return fmt.Errorf("units that are past the buffer change from %v to %v", coming, leaving)
	}
	coming, leaving = coming[past:], leaving[past:]
	if b.Lanes > 0 {
		lanes = lanes[past:]
		for entry, exit := range exitsOf(coming, leaving)[:len(b.Waiting)] {
			if want := b.Waiting[entry].Lane; want > 0 && lanes[exit] != want {
				return fmt.Errorf("%s has left lane %d", coming[entry], want)
			}
		}
		ahead := b.Ahead[max(0, len(b.Ahead)-b.Held()+1):]
		names := slices.Repeat([]string{"yesterday's"}, len(ahead))
		coming, leaving, lanes = slices.Concat(names, coming), slices.Concat(names, leaving), slices.Concat(ahead, lanes)
	}
	return buffertest.Play(buffertest.Buffer{Lanes: b.Lanes, Depth: b.Depth, Fill: b.Held()}, coming, leaving, lanes)
}

func exitsOf(coming, leaving []string) []int {
	left := slices.Clone(leaving)
	return lists.Map(coming, func(name string) int {
		exit := slices.Index(left, name)
		left[exit] = ""
		return exit
	})
}

func playAll(p *framework.Problem, s framework.Sequence) error {
	for i := 1; i < len(p.Shops); i++ {
		if err := playInto(p, i, s.InShop(i-1), s.InShop(i)); err != nil {
			return err
		}
	}
	return nil
}

// someLanes tries every choice of lanes, and reports whether the judge passes one.
func someLanes(p *framework.Problem, shop int, before framework.Sequence, behind *framework.Sequence) bool {
	b := p.Shops[shop].Buffer
	if behind.Lanes = nil; buffertest.Play(buffertest.Buffer{Fill: b.Held()}, namesIn(p, before), namesIn(p, *behind), nil) != nil || b.Lanes == 0 {
		return b.Lanes == 0 && playInto(p, shop, before, *behind) == nil
	}
	for behind.Lanes = slices.Repeat([]int{1}, p.Size()); playInto(p, shop, before, *behind) != nil; {
		k := slices.IndexFunc(behind.Lanes, func(lane int) bool { return lane < b.Lanes })
		if k < 0 {
			return false
		}
		copy(behind.Lanes, slices.Repeat([]int{1}, k))
		behind.Lanes[k]++
	}
	return true
}

// everyPlan visits each combination of the shops' orders that the buffers can do.
func everyPlan(p *framework.Problem, visit func(framework.Sequence)) {
	known := map[string][]int{}
	var extend func(orders []framework.Sequence)
	extend = func(orders []framework.Sequence) {
		i, seen := len(orders), map[string]bool{}
		if i == len(p.Shops) {
			visit(framework.InSeries(orders))
			return
		}
		everySequence(p.WithFrozen(p.Start(i)), func(own framework.Sequence) {
			own, name := own.Clone(), fmt.Sprint(namesIn(p, own))
			if seen[name] {
				return
			}
			if seen[name] = true; i > 0 {
				pair := fmt.Sprint(i, namesIn(p, orders[i-1]), name)
				if _, tried := known[pair]; !tried {
					if known[pair] = nil; someLanes(p, i, orders[i-1], &own) {
						known[pair] = lists.OrEmpty(own.Lanes)
					}
				}
				if own.Lanes = known[pair]; own.Lanes == nil {
					return
				}
			}
			extend(append(slices.Clip(orders), own))
		})
	}
	extend(nil)
}

func TestAutoEqualsBruteForceOverShops(t *testing.T) {
	gains := 0
	forSeeds(t, 400, func(d dice) error {
		e := d.shopLine(pick(d, 3, 4, 4), 4)
		p, least := e.Problem(), map[string]float64{}
		var best, single framework.Evaluation
		everyPlan(p, func(s framework.Sequence) {
			judged := must(e.Evaluate(s))
			if best.Scores == nil || judged.Compare(best) < 0 {
				best = judged
			}
			if slices.Equal(s.InShop(0).Units(), s.Units()) && (single.Scores == nil || judged.Compare(single) < 0) {
				single = judged
			}
			for name, score := range judged.Scores {
				if known, ok := least[name]; judged.Hard == 0 && (!ok || score < known) {
					least[name] = score
				}
			}
		})
		if single.Scores != nil && best.Compare(single) < 0 {
			gains++
		}
		result := run(p, "auto", runner.Entry{Iterations: 20_000})
		if result.Sequence.Products == nil || result.Evaluation.Compare(best) != 0 || best.Hard == 0 && !result.Optimal {
			return fmt.Errorf("auto has %+v, optimal %v, %s, but the best is %+v", result.Evaluation, result.Optimal, result.Message, best)
		}
		for name, bound := range result.Bounds {
			if known, ok := least[name]; ok && bound > known && !near(bound, known) {
				return fmt.Errorf("the bound on %s is %v, but a plan scores %v", name, bound, known)
			}
		}
		return playAll(p, result.Sequence)
	})
	if gains < 15 {
		t.Errorf("buffers gain on only %d of the lines", gains)
	}
}

// The complete search is held to brute force above. Here it is the truth for days that are too long for that.
func TestBeamsAndMovesFindWhatBruteForceDoes(t *testing.T) {
	proven, missed := 0, 0
	forSeeds(t, 120, func(d dice) error {
		e := d.shopLine(6, 4)
		start := e.Problem().SequenceOf(e.Problem().Demanded())
		complete, line := must(flow.New(e.Request(), start)), must(flow.New(e.Request(), start))
		if complete.Enumerate(context.Background(), 1<<40); !complete.Proven {
			return nil
		}
		budget := goal.NewBudget(context.Background(), 60_000)
		line.Polish(line.Extend(line.Anchor(flow.Relaxed), line.Best, budget.Share(0.1), 0), budget)
		order := must(e.Evaluate(line.Answer().Sequence)).Compare(must(e.Evaluate(complete.Answer().Sequence)))
		if proven, missed = proven+1, missed+max(0, order); order < 0 {
			return fmt.Errorf("moves reach %v, below the proven %v", line.Best.Value, complete.Best.Value)
		}
		return nil
	})
	if proven < 100 || missed > proven/20 {
		t.Errorf("they miss %d of %d optima", missed, proven)
	}
}

func TestEveryPlanOfASearchPassesItsBuffers(t *testing.T) {
	forSeeds(t, 40, func(d dice) error {
		e := d.shopLine(pick(d, 12, 30, 30, 140), 7)
		p, name := e.Problem(), pick(d, "auto", "auto", "local_search", "beam")
		entry := runner.Entry{Iterations: pick[int64](d, 1, 3000, 20_000)}
		if name == "beam" && d.chance(0.5) {
			entry.Options = framework.Options{"width": 5}
		}
		result := run(p, name, entry)
		if result.Sequence.Products == nil {
			return fmt.Errorf("%s: %s", name, result.Message)
		}
		if listed, err := e.Evaluate(p.SequenceOf(p.Demanded())); err == nil && result.Evaluation.Compare(listed) > 0 {
			return fmt.Errorf("%s has %v, and the list as it stands %v", name, result.Evaluation, listed)
		}
		if again := run(p, name, entry); !reflect.DeepEqual(again.Sequence, result.Sequence) {
			return fmt.Errorf("%s does not repeat itself", name)
		}
		return playAll(p, result.Sequence)
	})
}

func TestALongDayUsesPartOfAHugeBuffer(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	for _, buffer := range []framework.Buffer{{Places: 3000}, {Lanes: 4, Depth: 800}} {
		p := &framework.Problem{
			Products: []framework.Product{{Name: "R"}, {Name: "B"}}, Demand: []int{2000, 2000},
			Shops:     []framework.Shop{{Name: "paint", Given: true}, {Name: "assembly", Buffer: buffer}},
			Rules:     []framework.Criterion{{Name: "changeover", Options: framework.Options{"attribute": "product"}}},
			Objective: []framework.Priority{{{Name: "changeover", Weight: 1}}},
		}
		for k := range p.Size() {
			p.Orders = append(p.Orders, framework.Unit{Order: fmt.Sprint(k), Product: k % 2})
		}
		result := run(p, "beam", runner.Entry{Iterations: 1000, Options: framework.Options{"width": 1}})
		if result.Sequence.Products == nil {
			t.Fatal(result.Message)
		}
		if err := playAll(p, result.Sequence); err != nil || result.Evaluation.Scores["changeover"] > 40 {
			t.Errorf("with %+v, got %v, %v", buffer, result.Evaluation.Scores, err)
		}
	}
}

// roomyDay has colours for paint, and three ratios for assembly that are filled to 80%.
func roomyDay(buffer framework.Buffer) *framework.Problem {
	const size = 1000
	p, random := &framework.Problem{
		Shops:    []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: buffer}},
		Products: []framework.Product{{Name: "car"}}, Demand: []int{size}, Orders: make([]framework.Unit, size),
		Rules:     []framework.Criterion{{Name: "changeover", Shop: "paint", Options: framework.Options{"attribute": "colour"}}},
		Objective: []framework.Priority{{{Name: "changeover", Weight: 1}}},
	}, rand.New(rand.NewPCG(1, 2))
	for k := range p.Orders {
		p.Orders[k] = framework.Unit{Order: fmt.Sprint(k), Attributes: map[string]string{"colour": fmt.Sprint(random.IntN(8))}}
	}
	for _, of := range []int{2, 3, 5} {
		name := fmt.Sprint("option", of)
		for _, order := range p.Orders {
			order.Attributes[name] = fmt.Sprint(random.IntN(100*of) < 80)
		}
		p.Rules = append(p.Rules, framework.Criterion{Name: name, Type: "ratio", Where: framework.Selector{name: {"true"}}, Options: framework.Options{"at_most": 1, "of": of}})
		p.Objective[0] = append(p.Objective[0], framework.Term{Name: name, Weight: 3})
	}
	return p
}

func TestASmallBufferDoesNoWorseThanOneOrder(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	score := func(buffer framework.Buffer) float64 {
		return run(roomyDay(buffer), "auto", runner.Entry{Iterations: 1_000_000}).Evaluation.Objective[0]
	}
	if single, buffered := score(framework.Buffer{}), score(framework.Buffer{Places: 8}); buffered > 1.5*single {
		t.Errorf("a store scores %v, and one order %v", buffered, single)
	}
}

func TestHardRulesAreKeptBehindUnitsThatWaitInABadOrder(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	p := roomyDay(framework.Buffer{Lanes: 6, Depth: 6})
	for i := 1; i < len(p.Rules); i++ {
		p.Rules[i].Hard = true
	}
	for k, unit := range p.Orders[:12] {
		p.Shops[1].Buffer.Waiting = append(p.Shops[1].Buffer.Waiting, framework.Waiting{Unit: unit, Lane: 1 + k%6})
	}
	result := run(p, "auto", runner.Entry{Iterations: 8_000_000})
	if err := playAll(p, result.Sequence); err != nil || result.Evaluation.Hard > 0 || result.Evaluation.Scores["changeover"] > 40 {
		t.Errorf("got %v, %v", result.Evaluation.Scores, err)
	}
}

// In full lanes, a unit has to take the one that was just freed, whichever has the nearest unit at its back.
func TestTheBeamRestoresAnOrderThroughFullLanes(t *testing.T) {
	forSeeds(t, 30, func(d dice) error {
		const size, lanes, depth = 60, 3, 3
		p := &framework.Problem{Products: []framework.Product{{Name: "car"}}, Demand: []int{size}}
		p.Shops = []framework.Shop{{Name: "paint", Given: true}, {Name: "assembly", Buffer: framework.Buffer{Lanes: lanes, Depth: depth, Fill: lanes * depth}}}
		// The planned order is one that the lanes can give.
		var planned []string
		queues := make([][]string, lanes)
		for k := 0; len(planned) < size; k++ {
			lane := k % lanes
			if k >= lanes*depth {
				for lane = d.IntN(lanes); len(queues[lane]) == 0; {
					lane = d.IntN(lanes)
				}
				planned, queues[lane] = append(planned, queues[lane][0]), queues[lane][1:]
			}
			if k < size {
				p.Orders, queues[lane] = append(p.Orders, framework.Unit{Order: fmt.Sprint(k)}), append(queues[lane], fmt.Sprint(k))
				if k < lanes*depth {
					p.Shops[1].Buffer.Waiting = append(p.Shops[1].Buffer.Waiting, framework.Waiting{Unit: p.Orders[k], Lane: lane + 1})
				}
			}
		}
		p.Measures = []framework.Criterion{{Name: "stability", Options: framework.Options{"sequence": planned}}}
		// Without its hint, which would be the answer.
		e := judge(p)
		line := must(flow.New(e.Request(), p.SequenceOf(p.Demanded())))
		if plan := line.Extend(line.Anchor(flow.Relaxed), line.Best, goal.NewBudget(context.Background(), 1), 0); plan.Value[0] != 0 {
			return fmt.Errorf("beams of one are %v from the planned order", plan.Value)
		}
		return playAll(p, line.Answer().Sequence)
	})
}
