package terminal

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/report"
)

// standing is how one sequencer did on one demand, over all its seeds.
type standing struct {
	runs []*report.Result
	// top is the earliest of the best runs.
	top *report.Result
	// rank counts from 1, and equals share it. It is 0 without a buildable sequence.
	rank int
}

// rank returns the standings of a demand's sequencers, the best first.
func rank(d *report.Demand) []standing {
	var standings []standing
	for i := range d.Results {
		run := &d.Results[i]
		if i == 0 || run.Sequencer != d.Results[i-1].Sequencer {
			standings = append(standings, standing{top: run})
		}
		s := &standings[len(standings)-1]
		if s.runs = append(s.runs, run); compareResults(d, run, s.top) < 0 {
			s.top = run
		}
	}
	slices.SortStableFunc(standings, func(a, b standing) int { return compareResults(d, a.top, b.top) })
	for i := range standings {
		switch s := &standings[i]; {
		case s.top.Status != framework.StatusOK:
		case i > 0 && compareResults(d, s.top, standings[i-1].top) == 0:
			s.rank = standings[i-1].rank
		default:
			s.rank = i + 1
		}
	}
	return standings
}

// compareResults orders results as the runner does, with those that have no sequence last.
func compareResults(d *report.Demand, a, b *report.Result) int {
	if a.Sequence == nil || b.Sequence == nil {
		return cmp.Compare(len(b.Sequence), len(a.Sequence))
	}
	return d.Evaluation(a).Compare(d.Evaluation(b))
}

// buildable collects a figure from each of the runs whose status is ok.
func (s standing) buildable(figure func(*report.Result) float64) []float64 {
	var values []float64
	for _, run := range s.runs {
		if run.Status == framework.StatusOK {
			values = append(values, figure(run))
		}
	}
	return values
}

// openPriority finds the first priority on which a result might still be bettered.
// It is -1 if the result meets the bound of every one. A bound of 0 is no news.
func openPriority(d *report.Demand, r *report.Result) (priority int, bound float64, known bool) {
	for priority, value := range r.Objective {
		if bound, _ := d.ObjectiveBound(priority); report.Gap(value, bound) > 0 {
			return priority, bound, bound > 0
		}
	}
	return -1, 0, true
}
