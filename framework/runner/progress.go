package runner

import (
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Gain is a moment at which a search had a better sequence than before.
type Gain struct {
	// Elapsed counts from the job's start.
	Elapsed time.Duration
	// Hard and Objective are as in [framework.Evaluation].
	Hard      float64
	Objective []float64
}

const mostGains = 100

// appendGain keeps the first and the last, and makes room where gains came closest together.
func appendGain(gains []Gain, elapsed time.Duration, judged framework.Evaluation) []Gain {
	if gains = append(gains, Gain{elapsed, judged.Hard, judged.Objective}); len(gains) <= mostGains {
		return gains
	}
	hole := func(i int) time.Duration { return gains[i+1].Elapsed - gains[i-1].Elapsed }
	crowded := 1
	for i := 2; i < len(gains)-1; i++ {
		if hole(i) < hole(crowded) {
			crowded = i
		}
	}
	return slices.Delete(gains, crowded, crowded+1)
}

func isNoScore(value float64) bool { return !(value >= 0) || math.IsInf(value, 0) }

// closeProgress makes a search's gains end at its result. Those from a worker or from disk must fit the problem.
func (r *Result) closeProgress(gains []Gain) {
	var last framework.Evaluation
	for _, gain := range gains {
		if len(gain.Objective) == len(r.Evaluation.Objective) && !isNoScore(gain.Hard) && !slices.ContainsFunc(gain.Objective, isNoScore) {
			last = framework.Evaluation{Hard: gain.Hard, Objective: gain.Objective}
			r.Progress = appendGain(r.Progress, max(0, min(gain.Elapsed, r.Elapsed)), last)
		}
	}
	if r.Progress == nil || r.Evaluation.Compare(last) < 0 {
		r.Progress = appendGain(r.Progress, r.Elapsed, r.Evaluation)
	}
}

// asListed judges the order list as it stands, behind the frozen start. It is nil without orders.
func asListed(judge *evaluator.Evaluator) *framework.Evaluation {
	p := judge.Problem()
	if len(p.Orders) == 0 {
		return nil
	}
	judged, err := judge.Evaluate(p.Arrange(lists.Map(p.Orders, func(order framework.Unit) int { return order.Product })))
	if err != nil { // a scorer that fails is reported with the results
		return nil
	}
	return &judged
}
