package runner_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

type runFunc = func(context.Context, framework.Request) (framework.Answer, error)

func problem() *framework.Problem {
	return &framework.Problem{Products: []framework.Product{{Name: "A"}, {Name: "B"}}, Demand: []int{2, 2}}
}

func level() framework.Sequence { return framework.Sequence{Products: []int{0, 1, 0, 1}} }
func lots() framework.Sequence  { return framework.Sequence{Products: []int{0, 0, 1, 1}} }

func entry(run runFunc) runner.Entry {
	return runner.Entry{Sequencer: framework.Sequencer{Name: "test", TimeLimit: time.Second, Run: run}}
}

func answering(answer framework.Answer, err error) runFunc {
	return func(context.Context, framework.Request) (framework.Answer, error) { return answer, err }
}

func runCase(ctx context.Context, t *testing.T, c runner.Case, config runner.Config) runner.Report {
	t.Helper()
	reports, err := runner.Run(ctx, builtin.NewRegistry(), []runner.Case{c}, config)
	if err != nil {
		t.Fatal(err)
	}
	return reports[0]
}

func summary(r runner.Result) string {
	return fmt.Sprint(r.Status, " ", r.Reason, " ", r.Sequence.Products, " ", r.Message)
}

func TestEveryWayThatAJobEnds(t *testing.T) {
	reporting := func(then func(context.Context) error, sequences ...framework.Sequence) runFunc {
		return func(ctx context.Context, request framework.Request) (framework.Answer, error) {
			for _, s := range sequences {
				request.Report(s)
			}
			return framework.Answer{}, then(ctx)
		}
	}
	obey := func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }
	overstay := func(context.Context) error { time.Sleep(time.Minute); return nil }
	for _, test := range []struct {
		run  runFunc
		want string
	}{
		{answering(framework.Answer{Sequence: level()}, nil), "ok  [0 1 0 1]"},
		{answering(framework.Decline("not %d", 4), nil), "declined not_applicable [] not 4"},
		{answering(framework.Answer{Status: framework.StatusInfeasible}, nil), "infeasible not_found [] the sequencer found no"},
		{answering(framework.Answer{}, nil), "error invalid_sequence [] the sequencer returned no sequence"},
		{answering(framework.Answer{Sequence: framework.Sequence{Products: []int{0}}}, nil), "error invalid_sequence [] the sequence of 1 units"},
		{answering(framework.Answer{Sequence: level()}, errors.New("no licence")), "error failed [] no licence"},
		{answering(framework.Answer{}, context.Canceled), "error failed [] context canceled"},
		{reporting(func(context.Context) error { panic("oops") }, level()), "error failed [] panic in runner_test.go:"},
		{reporting(obey), "timeout time_limit [] no sequence was found within the time limit of 1s"},
		{reporting(obey, lots(), level(), lots()), "ok  [0 1 0 1]"},
		{reporting(obey, level(), framework.Sequence{Products: []int{7}}), "error invalid_sequence [] position 1"},
		{reporting(overstay), "timeout time_limit"},
		{reporting(overstay, lots()), "ok  [0 0 1 1]"},
	} {
		synctest.Test(t, func(t *testing.T) {
			report := runCase(t.Context(), t, runner.Case{Problem: problem(), Entries: []runner.Entry{entry(test.run)}}, runner.Config{})
			if got := summary(report.Results[0]); !strings.HasPrefix(got, test.want) {
				t.Errorf("got %s, want %s", got, test.want)
			}
			time.Sleep(time.Hour) // lets an abandoned sequencer end
		})
	}
}

func TestAnInterruptKeepsTheBestSoFar(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	e := entry(func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		request.Report(lots())
		interrupt()
		return framework.Answer{}, ctx.Err()
	})
	e.Seeds = []int64{5, 6}
	results := runCase(ctx, t, runner.Case{Problem: problem(), Entries: []runner.Entry{e}}, runner.Config{Executor: runner.Local{Jobs: 1}}).Results
	if !results[0].Best || results[0].Seed != 5 || results[1].Reason != framework.ReasonInterrupted {
		t.Errorf("got %+v", results)
	}
}

func TestTheEarliestOfTheLeastIsBestAndIsChecked(t *testing.T) {
	c := runner.Case{Problem: problem(), Checks: []runner.Check{{Name: "tight", Judge: func(scores map[string]float64) (bool, string) {
		return false, fmt.Sprint(scores["variance"])
	}}}}
	for _, s := range []framework.Sequence{lots(), level(), level()} {
		c.Entries = append(c.Entries, entry(answering(framework.Answer{Sequence: s}, nil)))
	}
	report := runCase(t.Context(), t, c, runner.Config{})
	if report.Recommended() != &report.Results[1] || report.Results[2].Best || report.Checks[0] != (runner.Verdict{Name: "tight", Message: "1"}) {
		t.Errorf("got %+v", report)
	}
}

func TestBrokenHardRules(t *testing.T) {
	for gap, want := range map[int]framework.Reason{1: framework.ReasonNotFound, 3: framework.ReasonProvenImpossible} {
		p := problem()
		p.Rules = []framework.Criterion{{Name: "spacing", Hard: true, Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"min_gap": gap}}}
		c := runner.Case{Problem: p, Entries: []runner.Entry{entry(answering(framework.Answer{Sequence: lots()}, nil))}}
		result := runCase(t.Context(), t, c, runner.Config{}).Results[0]
		if result.Status != framework.StatusInfeasible || result.Reason != want || result.Best || !result.Fallback || len(result.Violations["spacing"]) != 1 {
			t.Errorf("a gap of %d gives %+v", gap, result)
		}
	}
}

func TestAPluginsClaimsAreDropped(t *testing.T) {
	boast := entry(answering(framework.Answer{Sequence: lots(), Optimal: true, Bounds: map[string]float64{"variance": 3}, ObjectiveBound: 3}, nil))
	despair := entry(answering(framework.Answer{Status: framework.StatusInfeasible, Reason: framework.ReasonProvenImpossible}, nil))
	boast.Plugin, despair.Plugin = "sum", "sum"
	results := runCase(t.Context(), t, runner.Case{Problem: problem(), Entries: []runner.Entry{boast, despair}}, runner.Config{}).Results
	if results[0].Optimal || results[0].Bounds != nil || results[0].ObjectiveBound != 0 || results[1].Reason != framework.ReasonNotFound {
		t.Errorf("got %+v", results)
	}
}

func TestSearchesGetEqualSharesOfAllCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(6))
	search := entry(func(_ context.Context, request framework.Request) (framework.Answer, error) {
		return framework.Answer{Sequence: level(), Iterations: int64(request.Cores)}, nil
	})
	quick := entry(answering(framework.Answer{Sequence: level()}, nil))
	quick.Sequencer.TimeLimit = 0
	for _, test := range []struct{ seeds, jobs, cores int64 }{{1, 0, 6}, {2, 0, 3}, {4, 0, 1}, {9, 0, 1}, {4, 2, 3}, {9, 9, 1}} {
		search.Seeds = make([]int64, test.seeds)
		c := runner.Case{Problem: problem(), Entries: []runner.Entry{quick, search}}
		for _, result := range runCase(t.Context(), t, c, runner.Config{Executor: runner.Local{Jobs: int(test.jobs)}}).Results[1:] {
			if result.Iterations != test.cores {
				t.Errorf("%+v: a job got %d cores", test, result.Iterations)
			}
		}
	}
}

// lyingExecutor answers the first job wrongly, and fails before the rest.
type lyingExecutor struct{}

func (lyingExecutor) Execute(_ context.Context, _ []runner.Job, done func(int, runner.Outcome)) error {
	done(0, runner.Outcome{Answer: framework.Answer{Status: framework.StatusOK, Sequence: framework.Sequence{Products: []int{0, 0, 0, 0}}}})
	return errors.New("the queue is gone")
}

func TestAnExecutorsOutcomesAreCheckedAgain(t *testing.T) {
	c := runner.Case{Problem: problem(), Entries: []runner.Entry{entry(nil), entry(nil)}}
	results := runCase(t.Context(), t, c, runner.Config{Executor: lyingExecutor{}}).Results
	if results[0].Reason != framework.ReasonInvalidSequence || summary(results[1]) != "error failed [] the queue is gone" {
		t.Errorf("got %+v", results)
	}
}

func TestAHopelessDayGetsOnlyTheTimeThatIsAskedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := problem()
		p.Rules = []framework.Criterion{{Name: "quantity", Hard: true, Options: framework.Options{"max": 3}}}
		search := entry(func(ctx context.Context, _ framework.Request) (framework.Answer, error) {
			<-ctx.Done()
			return framework.Answer{Sequence: level()}, nil
		})
		search.Sequencer.TimeLimit = 10 * time.Second
		for limit, want := range map[time.Duration]time.Duration{0: time.Second, 10 * time.Second: 10 * time.Second} {
			search.TimeLimit = limit
			if got := runCase(t.Context(), t, runner.Case{Problem: p, Entries: []runner.Entry{search}}, runner.Config{}).Results[0]; got.Elapsed != want || !got.Fallback {
				t.Errorf("with a limit of %v: got %+v, want a fallback after %v", limit, got, want)
			}
		}
	})
}

func TestARunOfNothingIsRefused(t *testing.T) {
	if _, err := runner.Run(t.Context(), new(framework.Registry), nil, runner.Config{}); err == nil {
		t.Error("a program that is given a horizon would get no report and no error")
	}
}
