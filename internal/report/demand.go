package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Recommended returns the best result, or else the fallback, or nil if no result has a sequence.
func (d *Demand) Recommended() *Result {
	for i := range d.Results {
		if d.Results[i].Best || d.Results[i].Fallback {
			return &d.Results[i]
		}
	}
	return nil
}

// Order returns the order at an index of the sequence, or "".
func (r *Result) Order(k int) string {
	if r.Orders == nil {
		return ""
	}
	return r.Orders[k]
}

// Evaluation returns what the runner compared a result by.
func (d *Demand) Evaluation(r *Result) framework.Evaluation {
	judged := framework.Evaluation{Objective: r.Objective, Rounding: r.Rounding}
	for _, rule := range d.Rules {
		if rule.Hard {
			judged.Hard += r.Scores[rule.Name]
		}
	}
	return judged
}

// ScoreNames lists the measures, then the rules.
func (d *Demand) ScoreNames() []string {
	var names []string
	for _, measure := range d.Measures {
		names = append(names, measure.Name)
	}
	for _, rule := range d.Rules {
		names = append(names, rule.Name)
	}
	return names
}

// ObjectiveText writes the objective as in "2 × paint + sunroof, then variance".
func (d *Demand) ObjectiveText() string {
	priorities := make([]string, len(d.Objective))
	for i, priority := range d.Objective {
		priorities[i] = PriorityText(priority)
	}
	return strings.Join(priorities, ", then ")
}

// PriorityText writes one priority as in "2 × paint + sunroof".
func PriorityText(priority []Term) string {
	terms := make([]string, len(priority))
	for i, term := range priority {
		if terms[i] = term.Name; term.Weight != 1 {
			terms[i] = fmt.Sprintf("%.10g × %s", term.Weight, term.Name)
		}
	}
	return strings.Join(terms, " + ")
}

// Bound returns the highest lower bound on a score that any result has proven.
func (d *Demand) Bound(name string) (bound float64, known bool) {
	for i := range d.Results {
		if proven, ok := d.Results[i].Bounds[name]; ok {
			bound, known = max(bound, proven), true
		}
	}
	return bound, known
}

// ObjectiveBound returns a lower bound on one priority, counted from 0: its value
// in an optimal result, or else the weighted sum of its scores' bounds, unless a result has proven more.
func (d *Demand) ObjectiveBound(priority int) (bound float64, known bool) {
	if optimal := d.optimal(); optimal != nil {
		return optimal.Objective[priority], true
	}
	for _, term := range d.Objective[priority] {
		if proven, ok := d.Bound(term.Name); ok {
			bound, known = bound+float64(term.Weight*proven), true
		}
	}
	for i := range d.Results {
		if proven := d.Results[i].ObjectiveBound; priority == 0 && proven > bound {
			bound, known = proven, true
		}
	}
	return bound, known
}

// Proven reports whether the best result is known to be optimal.
func (d *Demand) Proven() bool { return d.Recommended() != nil && d.Recommended().Optimal }

func (d *Demand) optimal() *Result {
	if i := slices.IndexFunc(d.Results, func(r Result) bool { return r.Optimal && r.Status == framework.StatusOK }); i >= 0 {
		return &d.Results[i]
	}
	return nil
}

// Gap returns the share of a score, from 0 to 1, that a better sequence could at most save.
func Gap(score, bound float64) float64 {
	const rounding = 1e-12
	if score-bound <= rounding*score {
		return 0
	}
	return (score - bound) / score
}

// Warning says in plain words why the recommended sequence must not be built as
// it stands. It is empty unless that is a fallback.
func (d *Demand) Warning() string {
	recommended := d.Recommended()
	if recommended == nil || !recommended.Fallback {
		return ""
	}
	broken := lists.Map(d.BrokenHardRules(recommended), func(rule Rule) string { return rule.Name })
	breaks := fmt.Sprintf("plan breaks the hard %s %s", words.Plural(len(broken), "rule"), words.Joined(broken))
	switch {
	case d.Unbuildable != "" && len(broken) == 0:
		return "NOT BUILDABLE: " + d.Unbuildable
	case d.Unbuildable != "":
		return "NOT BUILDABLE: " + d.Unbuildable + ", and this " + breaks
	}
	return "NOT BUILDABLE: this " + breaks
}

// BrokenHardRules lists those that a result breaks.
func (d *Demand) BrokenHardRules(r *Result) []Rule {
	return slices.DeleteFunc(slices.Clone(d.Rules), func(rule Rule) bool { return !rule.Hard || r.Scores[rule.Name] == 0 })
}

// RulesKept counts the rules that the recommended sequence never breaks, and those that are costs.
func (d *Demand) RulesKept() int {
	scores := d.Recommended().Scores
	return lists.Count(d.Rules, func(rule Rule) bool { return scores[rule.Name] == 0 || rule.IsCost })
}

// HasFaults reports whether the recommended sequence breaks a rule that is more than a cost.
func (d *Demand) HasFaults() bool { return d.RulesKept() < len(d.Rules) }

// Troubled reports whether the demand lacks a buildable sequence or fails a check.
func (d *Demand) Troubled() bool {
	return d.Recommended() == nil || d.Recommended().Fallback || Held(d.Checks) < len(d.Checks)
}

// Held counts the checks that hold.
func Held(checks []Check) int {
	return lists.Count(checks, func(c Check) bool { return c.Holds })
}

// ProductsBuilt counts the products that have any unit.
func (d *Demand) ProductsBuilt() int {
	return lists.Count(d.Products, func(product Product) bool { return product.Units > 0 })
}

// Variation returns the coefficient of variation of the products' demands. As in
// the thesis, it takes the sample standard deviation and counts zero demands.
func (d *Demand) Variation() float64 {
	mean, squares := float64(d.Units)/float64(len(d.Products)), 0.0
	for _, product := range d.Products {
		squares += math.Pow(float64(product.Units)-mean, 2)
	}
	return math.Sqrt(squares/float64(max(1, len(d.Products)-1))) / mean
}

// Label names a result, with its seed if its sequencer ran with several.
func (d *Demand) Label(r *Result) string {
	if slices.ContainsFunc(d.Results, func(other Result) bool { return other.Sequencer == r.Sequencer && other.Seed != r.Seed }) {
		return fmt.Sprintf("%s (seed %d)", r.Sequencer, r.Seed)
	}
	return r.Sequencer
}

// Standing is one of the recommended result's values, beside what is proven about it.
type Standing struct {
	Name         string
	Value, Bound float64
	Bounded      bool
}

// Standings has the recommended result's value of each priority.
func (d *Demand) Standings() []Standing {
	standings := make([]Standing, len(d.Objective))
	for i, value := range d.Recommended().Objective {
		bound, bounded := d.ObjectiveBound(i)
		standings[i] = Standing{PriorityText(d.Objective[i]), value, bound, bounded}
	}
	return standings
}

// Gap is in percent.
func (s Standing) Gap() string { return percent(Gap(s.Value, s.Bound)) }

func percent(share float64) string {
	gap := 100 * share
	if gap > 0 && gap < 0.1 {
		return "under 0.1%"
	}
	return fmt.Sprintf("%.3g%%", math.Round(10*gap)/10)
}

// Proven reports whether the value meets its bound. No score is below 0.
func (s Standing) Proven() bool { return Gap(s.Value, s.Bound) == 0 }

// Verdict says how far the value may be from the best possible.
func (s Standing) Verdict() string {
	switch {
	case s.Proven():
		return "proven best possible"
	case s.Bounded:
		return fmt.Sprintf("gap %s to the bound %s", s.Gap(), words.Number(s.Bound))
	}
	return "no bound is known"
}

func (s Standing) String() string { return words.Number(s.Value) + ": " + s.Verdict() }

func (c Conflict) String() string {
	return fmt.Sprintf(`no sequence can keep "%s": %s`, strings.Join(c.Rules, `" and "`), c.Message)
}

// AttributeNames lists, in order, the attributes that the demand's units have.
func (d *Demand) AttributeNames() []string {
	names := slices.Collect(maps.Keys(d.OrderAttributes))
	for _, product := range d.Products {
		if product.Units > 0 {
			names = slices.AppendSeq(names, maps.Keys(product.Attributes))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Attribute returns a function from an index into the recommended sequence to that unit's value.
func (d *Demand) Attribute(name string) func(k int) string {
	if column, ok := d.OrderAttributes[name]; ok {
		return column.At
	}
	values, sequence := map[string]string{}, d.Recommended().Sequence
	for _, product := range d.Products {
		values[product.Name] = product.Attributes[name]
	}
	return func(k int) string { return values[sequence[k]] }
}
