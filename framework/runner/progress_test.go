package runner_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// The one A starts last, and each report brings it a position nearer to the front, where it is due.
func TestProgressKeepsAHundredGainsFromFirstToLast(t *testing.T) {
	const size = 300
	p := problem()
	p.Demand = []int{1, size - 1}
	p.Rules = []framework.Criterion{{Name: "position", Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"latest": 1}}}
	p.Objective = []framework.Priority{{{Name: "position", Weight: 1}}}
	search := entry(func(_ context.Context, request framework.Request) (framework.Answer, error) {
		for k := size - 1; k >= 0; k-- {
			time.Sleep(time.Millisecond)
			s := framework.Sequence{Products: slices.Insert(slices.Repeat([]int{1}, size-1), k, 0)}
			request.Report(s)
			request.Report(s)
		}
		return framework.Answer{}, nil
	})
	synctest.Test(t, func(t *testing.T) {
		gains := runCase(t.Context(), t, runner.Case{Problem: p, Entries: []runner.Entry{search}}, runner.Config{}).Results[0].Progress
		if len(gains) != 100 || fmt.Sprint(gains[0], gains[99]) != "{1ms 0 [299]} {300ms 0 [0]}" {
			t.Fatalf("got %v", gains)
		}
		for i, gain := range gains[1:] {
			if step := gain.Elapsed - gains[i].Elapsed; step <= 0 || step > 8*time.Millisecond {
				t.Errorf("%v follows %v", gain, gains[i])
			}
		}
	})
}

func TestOnlyASearchHasProgressAndOnlyOrdersAList(t *testing.T) {
	search := entry(answering(framework.Answer{Sequence: level()}, nil))
	quick := search
	quick.Sequencer.TimeLimit = 0
	c := runner.Case{Problem: problem(), Entries: []runner.Entry{search, quick}}
	if r := runCase(t.Context(), t, c, runner.Config{}); len(r.Results[0].Progress) != 1 || r.Results[1].Progress != nil || r.AsListed != nil {
		t.Errorf("got %+v", r)
	}
	for i, product := range lots().Products {
		c.Problem.Orders = append(c.Problem.Orders, framework.Unit{Order: fmt.Sprint(i), Product: product})
	}
	if listed := runCase(t.Context(), t, c, runner.Config{}).AsListed; listed == nil || listed.Objective[0] != 3 {
		t.Errorf("A A B B is judged %+v, want a variance of 3", listed)
	}
}

func TestWhateverBettersItsOwnReportIsASearch(t *testing.T) {
	search := entry(func(_ context.Context, request framework.Request) (framework.Answer, error) {
		request.Report(lots())
		return framework.Answer{Sequence: level()}, nil
	})
	search.Sequencer.TimeLimit = 0
	if r := runCase(t.Context(), t, runner.Case{Problem: problem(), Entries: []runner.Entry{search}}, runner.Config{}); len(r.Results[0].Progress) != 2 {
		t.Errorf("got %+v, want both sequences", r.Results[0].Progress)
	}
}
