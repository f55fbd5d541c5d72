package runner

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// ShareProofs marks as optimal each buildable result whose objective some job has proved to be the least: by
// an optimal result that ties with it, or by bounds that it meets. [Run] does this for every report.
func (r *Report) ShareProofs() {
	var least []framework.Evaluation
	for _, result := range r.Results {
		if result.Optimal {
			least = append(least, result.Evaluation)
		}
	}
	if floor, known := r.floor(); known {
		least = append(least, floor)
	}
	// A user's own sequencer may claim too much.
	least = slices.DeleteFunc(least, r.refutes)
	for i := range r.Results {
		result := &r.Results[i]
		ties := func(other framework.Evaluation) bool { return result.Evaluation.Compare(other) == 0 }
		result.Optimal = result.Status == framework.StatusOK && slices.ContainsFunc(least, ties)
	}
}

// refutes reports whether a buildable result is better than what is said to be the least.
func (r *Report) refutes(least framework.Evaluation) bool {
	return slices.ContainsFunc(r.Results, func(result Result) bool {
		return result.Status == framework.StatusOK && result.Evaluation.Compare(least) < 0
	})
}

// floor puts the jobs' highest bounds in the place of the scores.
func (r *Report) floor() (floor framework.Evaluation, known bool) {
	bounds, first := map[string]float64{}, 0.0
	for _, result := range r.Results {
		for name, bound := range result.Bounds {
			bounds[name] = max(bounds[name], bound)
		}
		first = max(first, result.ObjectiveBound)
	}
	for _, priority := range r.Problem.Objective {
		sum := 0.0
		for _, term := range priority {
			sum += float64(term.Weight * bounds[term.Name])
		}
		floor.Objective, first = append(floor.Objective, max(sum, first)), 0
	}
	// A user's own sequencer may give any number as a bound.
	return floor, len(bounds) > 0 && !slices.ContainsFunc(floor.Objective, isNoScore)
}
