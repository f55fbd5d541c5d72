package plan_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// checkWhole holds that every unit is once in the days' recommended sequences or the backlog, on a day that may have it.
func checkWhole(t *testing.T, week *plan.Outcome) {
	t.Helper()
	h, left := week.Horizon, map[string]int{}
	for _, order := range h.Orders {
		left[order.Number]++
	}
	for _, delay := range week.Backlog {
		if left[h.Orders[delay.Unit].Number]--; delay.Reason == "" || delay.Message == "" {
			t.Errorf("%+v has no reason", delay)
		}
	}
	for day, units := range week.Plan {
		report := week.Days[day].Report
		if (report == nil) != (len(units) == 0) || len(units) > h.Days[day].Slots {
			t.Fatalf("day %d has %d units, and the report %v", day, len(units), report)
		}
		for k, u := range units {
			number := report.Problem.Orders[report.Recommended().Sequence.Orders[k]].Order
			if u == plan.Empty && number == "" {
				continue
			}
			if left[number]--; number != h.Orders[u].Number || !mayBuild(h, day, u) {
				t.Errorf("day %d has %q at %d, and the plan %+v", day, number, k, h.Orders[u])
			}
		}
		if report != nil && !report.Recommended().Best {
			t.Errorf("day %d is not buildable: %s", day, report.Recommended().Message)
		}
	}
	for number, units := range left {
		if units != 0 {
			t.Errorf("%d units of %s are lost", units, number)
		}
	}
	if len(week.Faults) > 0 {
		t.Error(week.Faults)
	}
}

// unreliable fails in every way that a plugin can, and may interrupt the run.
func unreliable(seed uint64, interruptAt int64, interrupt func()) runner.Entry {
	var calls atomic.Int64
	return runner.Entry{Plugin: "sum", Sequencer: framework.Sequencer{Name: "unreliable", Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
		call := calls.Add(1)
		if call == interruptAt {
			interrupt()
		}
		r, p := rand.New(rand.NewPCG(seed, uint64(call))), request.Problem
		s := framework.Sequence{Orders: r.Perm(len(p.Orders))}
		switch r.IntN(7) {
		case 0:
			return framework.Answer{}, errors.New("it broke down")
		case 1:
			panic("it crashed")
		case 2:
			return framework.Decline("not today"), nil
		case 3:
			s.Orders[0] = s.Orders[len(s.Orders)-1]
		case 4:
			s.Orders = s.Orders[1:]
		}
		for _, order := range s.Orders {
			s.Products = append(s.Products, p.Orders[order].Product)
		}
		return framework.Answer{Sequence: s}, nil
	}}}
}

func TestNoOrderIsLostOrPlannedTwice(t *testing.T) {
	interrupted := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		ctx, cancel := context.WithCancel(t.Context())
		shape := size{5 + r.IntN(6), 1 + r.IntN(2), 2 + r.IntN(2), 2 + r.IntN(4)}
		h := randomHorizon(r, shape, unreliable(seed, r.Int64N(6), cancel))
		if seed%10 == 0 {
			cancel()
		}
		week := must(h.Solve(ctx, plan.Config{}))
		cancel()
		if checkWhole(t, week); !isBuildable(h, builtin.NewRegistry(), week.Plan) {
			t.Errorf("seed %d: %v breaks a rule%s", seed, week.Plan, describe(h))
		}
		if slices.ContainsFunc(week.Backlog, func(d plan.Delay) bool { return d.Reason == plan.ReasonUnplanned }) {
			t.Errorf("seed %d: an order was left for no reason: %+v", seed, week.Backlog)
		}
		if slices.ContainsFunc(week.Backlog, func(d plan.Delay) bool { return d.Reason == plan.ReasonInterrupted }) {
			interrupted++
		}
	}
	if interrupted < 5 {
		t.Errorf("only %d runs were cut short", interrupted)
	}
}

func TestASeedRepeatsAndItsPlanScoresAlike(t *testing.T) {
	for seed := range uint64(3) {
		h := randomHorizon(rand.New(rand.NewPCG(seed, 3)), size{16, 2, 2, 4}, entry("local_search", 500))
		first, second := must(h.Solve(t.Context(), plan.Config{})), must(h.Solve(t.Context(), plan.Config{Executor: runner.Local{Jobs: 1}}))
		if !reflect.DeepEqual(first.Plan, second.Plan) {
			t.Errorf("seed %d gave %v, then %v", seed, first.Plan, second.Plan)
		}
		scored := must(h.Score(first.Plan))
		for day, result := range first.Days {
			if result.Report != nil && !reflect.DeepEqual(result.Report.Recommended().Evaluation, scored.Days[day].Report.Recommended().Evaluation) {
				t.Errorf("seed %d, day %d: the scores differ", seed, day)
			}
		}
		if !reflect.DeepEqual(first.Backlog, scored.Backlog) || !reflect.DeepEqual(first.Late, scored.Late) {
			t.Errorf("seed %d: the delays differ", seed)
		}
	}
}

func TestAnUnchangedBankKeepsItsPublishedDays(t *testing.T) {
	for seed := range uint64(12) {
		h := randomHorizon(rand.New(rand.NewPCG(seed, 4)), size{9, 1, 3, 3}, entry("local_search", 200))
		first := must(h.Solve(t.Context(), plan.Config{}))
		h.Lines[0].Entries[0].Seeds = []int64{7}
		if err := h.Publish(first.Plan, date(0)); err != nil {
			t.Fatal(err)
		}
		again := must(h.Solve(t.Context(), plan.Config{}))
		checkWhole(t, again)
		gain := slices.Compare(worth(h, again.Plan), worth(h, first.Plan))
		if !slices.Equal(again.Plan[0], first.Plan[0]) || gain > 0 || gain == 0 && again.Moved > 0 {
			t.Errorf("seed %d: %v became %v", seed, first.Plan, again.Plan)
		}
	}
}

// Spread is 0 only for a day of one colour, which is not what anyone means by it.
func TestAHardSpreadDefersNoOrder(t *testing.T) {
	for seed := range uint64(5) {
		h := randomHorizon(rand.New(rand.NewPCG(seed, 5)), size{10, 1, 2, 5}, entry("local_search", 200))
		solve := func(hard bool) *plan.Outcome {
			h.Lines[0].Problem.Rules = []framework.Criterion{{Name: "spread", Hard: hard, Options: framework.Options{"attribute": "colour"}}}
			if err := h.Prepare(builtin.NewRegistry(), h.Days); err != nil {
				t.Fatal(err)
			}
			return must(h.Solve(t.Context(), plan.Config{}))
		}
		if soft, hard := worth(h, solve(false).Plan), worth(h, solve(true).Plan); !slices.Equal(soft, hard) {
			t.Errorf("seed %d: the plan is worth %v, and with a soft rule %v", seed, hard, soft)
		}
	}
}

func TestScoreRefusesWhatIsNoPlan(t *testing.T) {
	h := randomHorizon(rand.New(rand.NewPCG(1, 6)), size{4, 1, 2, 3})
	for _, schedule := range []plan.Plan{{{0}}, {{0}, {0}}, {{4}, nil}, {{-2}, nil}} {
		if _, err := h.Score(schedule); err == nil {
			t.Errorf("%v was scored", schedule)
		}
	}
}
