package framework

import "math"

// Evaluation is the judgement of one sequence.
type Evaluation struct {
	// Scores holds every measure and rule, by name. Lower is better.
	Scores map[string]float64
	// Hard is the sum of the hard rules' scores: 0 for a buildable sequence.
	Hard float64
	// Objective has a value for each priority.
	Objective []float64
}

// Compare returns -1 if e is better than other, +1 if it is worse, and 0 for a tie.
// Hard rules come first, then the priorities in turn. Values that differ by no
// more than rounding tie, so that noise never overrules a later priority.
func (e Evaluation) Compare(other Evaluation) int {
	order := compareScores(e.Hard, other.Hard)
	for i := 0; order == 0 && i < min(len(e.Objective), len(other.Objective)); i++ {
		order = compareScores(e.Objective[i], other.Objective[i])
	}
	return order
}

func compareScores(a, b float64) int {
	const rounding = 1e-13
	switch {
	case math.Abs(a-b) <= rounding*min(math.Abs(a), math.Abs(b)):
		return 0
	case a < b:
		return -1
	}
	return 1
}
