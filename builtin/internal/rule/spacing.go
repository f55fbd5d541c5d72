package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
)

// Spacing keeps selected units apart.
func Spacing() framework.Rule {
	return framework.Rule{
		Name:    "spacing",
		Help:    "Other units must lie between any two selected ones.",
		Options: []framework.Option{required(count("min_gap", 0, "the fewest other units between two selected ones"))},
		Prepare: func(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			r := spacing{markSelected(p, criterion.Where), criterion.Options.Int("min_gap")}
			scorer := (&lookback{r.marking, r.minGap, r.cost}).scorer()
			scorer.Explain, scorer.Floor = r.explain, r.floor
			return scorer, nil
		},
	}
}

type spacing struct {
	marking
	minGap int
}

// gap counts the units since the last selected one, up to minGap.
func (r spacing) gap(line []int32) int {
	for gap := range min(r.minGap, len(line)) {
		if line[len(line)-1-gap] == 1 {
			return gap
		}
	}
	return r.minGap
}

func (r spacing) cost(line []int32, _ int) float64 {
	last := len(line) - 1
	return float64(bit(line[last] == 1 && r.gap(line[:last]) < r.minGap))
}

func (r spacing) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	for i := len(r.before); i < len(line); i++ {
		if r.cost(line[:i+1], 0) > 0 {
			gap := r.gap(line[:i])
			violations = append(violations, r.blame(line, i-gap-1, i, marked, 1, "%d between two selected units, where at least %d are needed", gap, r.minGap))
		}
	}
	return violations
}

// floor fills the gaps with the other units, the cheapest gap first.
func (r spacing) floor() (float64, string) {
	selected := r.census()[1]
	if selected == 0 || r.minGap == 0 {
		return 0, ""
	}
	others, lead := r.size-selected, r.minGap-r.gap(r.before)
	unfilled := selected
	if others >= lead {
		unfilled = max(0, selected-1-(others-lead)/r.minGap)
	}
	needed := fmt.Sprintf("%.0f", float64(lead)+float64(selected-1)*float64(r.minGap))
	if lead > 0 {
		needed += fmt.Sprintf(" (%d of them after the previous units)", lead)
	}
	return float64(unfilled), fmt.Sprintf("with %d selected and gaps of %d, the other units must number %s, but they number %d", selected, r.minGap, needed, others)
}
