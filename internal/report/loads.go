package report

import (
	"cmp"
	"math"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Load is what a day asks of a rule, or of a part's supply, beside what that allows.
type Load struct {
	Rule string `json:"rule"`
	Hard bool   `json:"hard"`
	Part string `json:"part,omitempty"`
	// Value is the one that a run rule has most units of.
	Value string  `json:"value,omitempty"`
	Load  float64 `json:"load"`
	Min   float64 `json:"min,omitempty"`
	// Max is nil if there is no upper limit.
	Max *float64 `json:"max,omitempty"`
}

func newLoad(l plan.Load) Load {
	load := Load{Rule: l.Rule, Hard: l.Hard, Part: l.Part, Value: l.Value, Load: words.Rounded(l.Amount, 9), Min: l.Least}
	if !math.IsInf(l.Most, 1) {
		load.Max = new(words.Rounded(l.Most, 9))
	}
	return load
}

// Name is the rule's, or the part's.
func (l Load) Name() string { return cmp.Or(l.Part, l.Rule) }

// Share is how much of its limit a load takes. For a lower limit, it is the share of the load that is needed.
func (l Load) Share() float64 {
	switch {
	case l.Max != nil && l.Load > 0 && l.Load >= l.Min:
		return min(l.Load / *l.Max, 9)
	case l.Min > 0:
		return min(l.Min/l.Load, 9)
	}
	return 0
}

// Level is a grade of how near a load is to its limit.
type Level struct{ Name, Meaning string }

// Levels lists the grades, the easiest first, for a legend.
func Levels() []Level {
	return []Level{{"easy", "room to spare"}, {"near", "within 5% of the limit"}, {"full", "at the limit"}, {"over", "beyond it"}}
}

// Level returns the name of one of the [Levels]. The report and the board both go by it.
func (l Load) Level() string {
	switch share := l.Share(); {
	case share > 1:
		return "over"
	case share == 1:
		return "full"
	case share >= 0.95:
		return "near"
	}
	return "easy"
}

// Limit writes what a load is held against, as in "of 34".
func (l Load) Limit() string {
	switch {
	case l.Max == nil:
		return "for at least " + words.Number(l.Min)
	case l.Min > 0:
		return "of " + words.Number(l.Min) + " to " + words.Number(*l.Max)
	}
	return "of " + words.Number(*l.Max)
}
