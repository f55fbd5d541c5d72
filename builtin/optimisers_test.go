package builtin_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

var levelMeasures = []string{
	"goal_chasing_d", "weighted_d", "time_spread", "variance", "part_variance", "workload_variance", "max_deviation", "max_part_deviation",
}

// aim gives a problem an objective of one to three priorities, drawn from some types. Some rules are hard.
func (d dice) aim(p *framework.Problem, types []string) *framework.Problem {
	for level := range 1 + d.IntN(3) {
		var priority framework.Priority
		for term := range 1 + d.IntN(2) {
			c := d.criterion(p, pick(d, types...))
			c.Name = fmt.Sprint(c.Type, level, term)
			rules := len(p.Rules)
			if add(p, c); len(p.Rules) > rules && c.Type != "spread" && d.chance(0.3) {
				p.Rules[rules].Hard = true
			}
			priority = append(priority, framework.Term{Name: c.Name, Weight: pick(d, 1, 1, 0.5, 30, 0)})
		}
		p.Objective = append(p.Objective, priority)
	}
	return p
}

func aimAt(p *framework.Problem, measure string) *framework.Problem {
	p.Measures = []framework.Criterion{{Name: measure}}
	return p
}

// checkClaims holds a result's proof and bounds to brute force.
func checkClaims(p *framework.Problem, result runner.Result) error {
	e, least := judge(p), map[string]float64{}
	var best framework.Evaluation
	everySequence(p, func(s framework.Sequence) {
		judged := must(e.Evaluate(s))
		if best.Scores == nil || judged.Compare(best) < 0 {
			best = judged
		}
		for name, score := range judged.Scores {
			if known, ok := least[name]; judged.Hard == 0 && (!ok || score < known) {
				least[name] = score
			}
		}
	})
	for name, bound := range result.Bounds {
		if known, ok := least[name]; ok && bound > known && !near(bound, known) {
			return fmt.Errorf("the bound on %s is %v, but a sequence scores %v", name, bound, known)
		}
	}
	if bound := result.ObjectiveBound; best.Hard == 0 && bound > best.Objective[0] && !near(bound, best.Objective[0]) {
		return fmt.Errorf("the bound on the first priority is %v, but %v is possible", bound, best.Objective)
	}
	if result.Reason == framework.ReasonProvenImpossible && best.Hard == 0 {
		return fmt.Errorf("%s, but the rules can be kept", result.Message)
	}
	if result.Optimal && !slices.EqualFunc(result.Evaluation.Objective, best.Objective, near) {
		return fmt.Errorf("%v is called optimal, but %v is possible", result.Evaluation.Objective, best.Objective)
	}
	return nil
}

func proves(p *framework.Problem, sequencer string) error {
	result := run(p, sequencer, runner.Entry{Iterations: 100})
	if !result.Optimal && result.Reason != framework.ReasonProvenImpossible {
		return fmt.Errorf("%s proved nothing: %+v", sequencer, result)
	}
	return checkClaims(p, result)
}

func (d dice) tiny() *framework.Problem {
	if d.chance(0.5) {
		return d.line(1 + d.IntN(6))
	}
	amounts := pick(d, plainAmounts...)
	p := d.plant(1+d.IntN(3), 1+d.IntN(9), amounts)
	d.equip(p, amounts)
	return p
}

func TestExactMatchesBruteForce(t *testing.T) {
	t.Parallel()
	forSeeds(t, 400, func(d dice) error { return proves(d.aim(d.tiny(), levelMeasures), "exact") })
}

func TestAutoProvesAnyTinyProblem(t *testing.T) {
	t.Parallel()
	forSeeds(t, 300, func(d dice) error { return proves(d.aim(d.tiny(), kinds()), "auto") })
}

func TestSearchesClaimOnlyWhatIsTrue(t *testing.T) {
	t.Parallel()
	forSeeds(t, 300, func(d dice) error {
		p, name := d.aim(d.tiny(), kinds()), pick(d, "beam", "local_search", "assignment", "min_max", "exact")
		result := run(p, name, runner.Entry{Iterations: 300})
		if result.Status == framework.StatusError {
			return fmt.Errorf("%s: %s", name, result.Message)
		}
		return checkClaims(p, result)
	})
}

// The shortest path, itself held to brute force, reaches demands that brute force cannot.
func TestRateMethodsMatchTheShortestPath(t *testing.T) {
	t.Parallel()
	forSeeds(t, 200, func(d dice) error {
		p := lettered(d.demand()...)
		if d.chance(0.3) {
			for _, product := range d.sequence(p).Products[:d.IntN(min(6, p.Size()+1))] {
				p.Frozen = append(p.Frozen, framework.Unit{Product: product})
			}
		}
		for sequencer, measure := range map[string]string{"assignment": "variance", "min_max": "max_deviation"} {
			got, want := run(aimAt(p, measure), sequencer, runner.Entry{}), run(p, "exact", runner.Entry{})
			if least := want.Evaluation.Scores[measure]; !got.Optimal || !want.Optimal || !near(got.Evaluation.Scores[measure], least) || !near(got.Bounds[measure], least) {
				return fmt.Errorf("%s on %v behind %v: got %+v, want %v", sequencer, p.Demand, p.Frozen, got, least)
			}
		}
		return nil
	})
}

func TestWorkedOptima(t *testing.T) {
	for want, demand := range map[float64][]int{4.615385: {6, 6, 1}, 104.375: {25, 25, 25, 25, 4, 4, 4}} {
		for _, sequencer := range []string{"assignment", "exact", "auto"} {
			if result := run(lettered(demand...), sequencer, runner.Entry{}); !result.Optimal || !near(result.Evaluation.Objective[0], want) {
				t.Errorf("%s on %v: got %+v, want a proof of %v", sequencer, demand, result, want)
			}
		}
	}
}

func TestAHeavyTermDoesNotHideALightOne(t *testing.T) {
	p := lettered(3, 3)
	p.Rules = []framework.Criterion{
		{Name: "quantity", Options: framework.Options{"every": 6, "max": 0}},
		{Name: "position", Where: framework.Selector{"product": {"B"}}, Options: framework.Options{"latest": 3}},
	}
	p.Objective = []framework.Priority{{{Name: "quantity", Weight: 1e12}, {Name: "position", Weight: 1}}}
	if result := run(p, "auto", runner.Entry{}); !result.Optimal || digits(result.Sequence.Products) != "222111" {
		t.Errorf("got %+v, want 222111", result)
	}
}

func smallPlant() *framework.Problem {
	return plant.Make(plant.Size{Units: 240, Products: 60, Parts: 300, Stations: 20}).Problem()
}

func TestExactDeclinesWhatItCannotProve(t *testing.T) {
	large := run(smallPlant(), "exact", runner.Entry{Options: framework.Options{"memory_mb": 1}})
	if large.Status != framework.StatusDeclined || large.Reason != framework.ReasonTooLarge || large.Optimal {
		t.Errorf("past its memory: got %+v", large)
	}
	unfit := run(aimAt(smallPlant(), "work_overload"), "exact", runner.Entry{})
	if unfit.Status != framework.StatusDeclined || unfit.Reason != framework.ReasonNotApplicable {
		t.Errorf("on work_overload: got %+v", unfit)
	}
}

func TestIterationsRepeatOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	forSeeds(t, 24, func(d dice) error {
		p, iterations := d.aim(d.line(pick(d, 30, 300)), kinds()), int64(3000)
		if d.chance(0.25) { // wide enough for a beam to share out its nodes
			p, iterations = aimAt(smallPlant(), pick(d, "part_variance", "part_variance", "work_overload")), 100_000
		}
		e := judge(p)
		for _, name := range []string{"auto", "beam", "local_search"} {
			entry := must(runner.Entry{Sequencer: must(builtin.NewRegistry().Sequencer(name)), Iterations: iterations}.Fit(e.Problem()))
			job := runner.Job{Evaluator: e, Entry: entry, Seed: 7}
			one, many := job.Run(context.Background(), 1).Answer, job.Run(context.Background(), 3).Answer
			if one.Status != framework.StatusOK || one.Iterations > iterations || !reflect.DeepEqual(one, many) {
				return fmt.Errorf("%s gives %+v on one core, and %+v on three", name, one, many)
			}
		}
		return nil
	})
}

func TestAutoIsNeverWorseThanTheThesis(t *testing.T) {
	t.Parallel()
	forSeeds(t, 60, func(d dice) error {
		p := d.aim(d.line(40), kinds())
		auto := run(p, "auto", runner.Entry{Iterations: 1})
		for _, name := range []string{"goal_chasing_1", "goal_chasing_2", "time_spread", "quick_and_dirty", "miltenburg_1", "miltenburg_3_h1", "miltenburg_3_h2"} {
			if other := run(p, name, runner.Entry{}); other.Sequence.Products != nil && other.Evaluation.Compare(auto.Evaluation) < 0 {
				return fmt.Errorf("%s reaches %v, and auto only %v", name, other.Evaluation, auto.Evaluation)
			}
		}
		return nil
	})
}

func TestSearchesBeatGoalChasing(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		sequencer, measure string
		iterations         int64
		ratio              float64
	}{
		{"beam", "part_variance", 20_000, 0.75},
		{"beam", "work_overload", 20_000, 0.7},
		{"local_search", "part_variance", 1_000_000, 0.9},
		{"local_search", "work_overload", 100_000, 0.5},
		{"auto", "max_part_deviation", 5_000, 0.9},
	} {
		p := aimAt(smallPlant(), test.measure)
		got, baseline := run(p, test.sequencer, runner.Entry{Iterations: test.iterations}), run(p, "goal_chasing_1", runner.Entry{})
		if ratio := got.Evaluation.Objective[0] / baseline.Evaluation.Objective[0]; !(ratio <= test.ratio) {
			t.Errorf("%+v: the ratio is %v", test, ratio)
		}
	}
}

func TestSearchesWorkWithAFullScoreAlone(t *testing.T) {
	registry := builtin.NewRegistry()
	jumps := func(s framework.Sequence) (total float64) {
		for k := 1; k < len(s.Products); k++ {
			total += math.Abs(float64(s.Products[k] - s.Products[k-1]))
		}
		return total
	}
	err := registry.AddMeasure(framework.Measure{
		Name: "jumps",
		Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
			return &framework.Scorer{Score: jumps}, nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	e := must(evaluator.New(aimAt(lettered(5, 5, 5, 5), "jumps"), registry))
	// The searches start at 31, and one lot of each product makes 3. A beam never moves a unit far.
	for name, want := range map[string]float64{"auto": 3, "local_search": 3, "beam": 10} {
		request := e.Request()
		request.Iterations = 20_000
		answer := must(must(registry.Sequencer(name)).Run(context.Background(), request))
		if got := jumps(answer.Sequence); got > want {
			t.Errorf("%s reaches %v, want %v at most", name, got, want)
		}
	}
}

func TestLikeOrdersKeepTheirListedOrder(t *testing.T) {
	p := lettered(30)
	for i := range 30 {
		attributes := map[string]string{"sunroof": fmt.Sprint(i < 10), "customer": fmt.Sprint(i)}
		p.Orders = append(p.Orders, framework.Unit{Order: fmt.Sprintf("%03d", i), Attributes: attributes})
	}
	p.Rules = []framework.Criterion{{Name: "ratio", Where: framework.Selector{"sunroof": {"true"}}, Options: framework.Options{"at_most": 1, "of": 3}}}
	result := run(p, "auto", runner.Entry{Iterations: 100_000})
	sunroofs := slices.DeleteFunc(slices.Clone(result.Sequence.Orders), func(order int) bool { return order >= 10 })
	others := slices.DeleteFunc(slices.Clone(result.Sequence.Orders), func(order int) bool { return order < 10 })
	if !result.Optimal || result.Iterations == 100_000 || !slices.IsSorted(sunroofs) || !slices.IsSorted(others) {
		t.Errorf("got %+v, want an early score of 0 with each class in its listed order", result)
	}
}
