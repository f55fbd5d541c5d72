package framework

import "github.com/mmsrun/mmsrun/internal/base/decimal"

// Evaluation is the judgement of one sequence.
type Evaluation struct {
	// Scores holds every measure and rule, by name. Lower is better.
	Scores map[string]float64
	// Hard is the sum of the hard rules' scores: 0 for a buildable sequence.
	Hard float64
	// Objective has a value for each priority.
	Objective []float64
	// Rounding has, for each priority, the most by which floating point may have put it
	// off, as [Scorer.Rounding] says. It is nil if that is nothing.
	Rounding []float64
}

// Compare returns -1 if e is better than other, +1 if it is worse, and 0 for a tie.
// Hard rules come first, then the priorities in turn. Values that differ by no
// more than rounding tie, so that noise never overrules a later priority.
func (e Evaluation) Compare(other Evaluation) int {
	order := decimal.Compare(e.Hard, other.Hard, 0)
	for i := 0; order == 0 && i < min(len(e.Objective), len(other.Objective)); i++ {
		order = decimal.Compare(e.Objective[i], other.Objective[i], e.rounding(i)+other.rounding(i))
	}
	return order
}

func (e Evaluation) rounding(priority int) float64 {
	if priority < len(e.Rounding) {
		return e.Rounding[priority]
	}
	return 0
}
