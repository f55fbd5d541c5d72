package report_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/report"
)

// These stand for runs that have no score to go by.
const (
	broke = -1 - iota
	unbuildable
	stopped
)

// studyOf takes, for each demand, the scores of the seeds of the sequencers a, b and so on.
func studyOf(demands ...[][]float64) *report.Document {
	d := new(report.Document)
	for _, sequencers := range demands {
		demand := report.Demand{Measures: []report.Measure{{Name: "m"}}}
		for s, scores := range sequencers {
			for _, score := range scores {
				r := report.Result{Sequencer: string(rune('a' + s)), Status: framework.StatusOK, Sequence: []string{"x"}, Scores: map[string]float64{"m": max(0, score)}}
				switch score {
				case broke:
					r.Status, r.Sequence = framework.StatusError, nil
				case unbuildable:
					r.Status = framework.StatusInfeasible
				case stopped:
					r.Status, r.Reason, r.Sequence = framework.StatusTimeout, framework.ReasonInterrupted, nil
				}
				demand.Results = append(demand.Results, r)
			}
		}
		d.Demands, d.Results = append(d.Demands, demand), append(d.Results, demand.Results...)
	}
	return d
}

func TestAStudyCountsEachDemandOnceAndAFailureAsALoss(t *testing.T) {
	c := studyOf(
		[][]float64{{9, 9, 0}, {8}},         // one lucky seed is not the median
		[][]float64{{unbuildable}, {1e6}},   // a low score is no use if it cannot be built
		[][]float64{{1, broke, broke}, {2}}, // nor is one run in three
		[][]float64{{3}, {2, 2, broke}},     // but two are
		[][]float64{{5}, {0}},               // no factor takes 0 to 5
		[][]float64{{4}, {1, stopped}},      // a run that was stopped is left out
		[][]float64{{1}, {stopped}},         // and so is its demand, if it was the only one
		[][]float64{{broke}, {unbuildable}}, // the rest tie
		[][]float64{{0}, {0}},
		[][]float64{{0.30000000000000004}, {0.3}},
	).Contests()[0]
	// Six demands of six go one way in 2 of 64 tosses.
	if want := []report.Pair{{First: "b", Second: "a", Wins: 6, Ties: 3, P: 2.0 / 64, Adjusted: 2.0 / 64, Differs: true}}; !reflect.DeepEqual(c.Pairs, want) {
		t.Errorf("the pairs are %+v", c.Pairs)
	}
	if said := strings.Join(c.Findings(), " "); !strings.HasPrefix(said, "b is better than a. It counts against a that it has no buildable sequence for 3 demands.") {
		t.Error(said)
	}
	never := math.Inf(1)
	want := report.Profile{Demands: 9, AtZero: 2, Ratios: map[string][]float64{
		"a": {1, 1, 1.125, 1.5, 4, never, never, never, never}, "b": {1, 1, 1, 1, 1, 1, 1, 1, never},
	}}
	if got := c.Profile(); !reflect.DeepEqual(got, want) {
		t.Errorf("the profile is %v", got)
	}
}

func TestMorePairsTakeMoreDemands(t *testing.T) {
	findings := func(demands int) string {
		return studyOf(slices.Repeat([][][]float64{{{1}, {2}, {3}}}, demands)...).Contests()[0].Findings()[0]
	}
	if six, seven := findings(6), findings(7); six != "There are too few demands to tell: the test needs at least 7." || seven != "a is better than b and c." {
		t.Errorf("six demands give %q, and seven %q", six, seven)
	}
}

func TestEqualSequencersSeldomDiffer(t *testing.T) {
	const studies = 400
	chance, claims := rand.New(rand.NewPCG(1, 2)), 0
	for range studies {
		demands := make([][][]float64, 25)
		for k := range demands {
			for range 5 {
				demands[k] = append(demands[k], []float64{float64(k * chance.IntN(9)), float64(k*chance.IntN(9) - 1), float64(k)})
			}
		}
		if slices.ContainsFunc(studyOf(demands...).Contests()[0].Pairs, func(p report.Pair) bool { return p.Differs }) {
			claims++
		}
	}
	if claims > studies/20 {
		t.Errorf("%d studies of %d claim a difference", claims, studies)
	}
}
