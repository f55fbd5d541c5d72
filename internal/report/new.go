package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// A sequence lists this much for each rule, and counts the rest. More than fullShares broken rules get fewer culprits each.
const (
	maxViolations = 10_000
	maxCulprits   = 100_000
	fullShares    = 10
)

// New makes the document of a plan, with a demand for each day that has a report. The walk along every part and
// station is put off until a format needs it, so a caller that prints a table or CSV never pays for it.
func New(outcome *plan.Outcome) *Document {
	var reports []*runner.Report
	var days []int
	for day, result := range outcome.Days {
		if result.Report != nil {
			reports, days = append(reports, result.Report), append(days, day)
		}
	}
	d := &Document{FormatVersion: FormatVersion, Results: []Result{}, Demands: make([]Demand, len(reports)), reports: reports}
	for i := range reports {
		for j := range reports[i].Results {
			d.Results = append(d.Results, newResult(reports[i], &reports[i].Results[j]))
		}
	}
	rest := d.Results
	for i := range reports {
		count := len(reports[i].Results)
		d.Demands[i] = newDemand(reports[i])
		day := outcome.Days[days[i]]
		if outcome.Horizon != nil { // its sequencers were handed an order of its own, and no list of the planner's
			d.Demands[i].AsListed = nil
		}
		d.Demands[i].Given, d.Demands[i].Unbuildable = outcome.IsGiven || day.Frozen, day.Unbuildable
		d.Demands[i].Results, rest = rest[:count:count], rest[count:]
	}
	d.analyse = sync.OnceFunc(func() {
		d.Study = d.Contests()
		open := outcome.OpenContainers()
		for i, report := range reports {
			if recommended := report.Recommended(); recommended != nil {
				d.Demands[i].Analysis = analyse(report.Problem, recommended.Sequence, open[days[i]])
			}
		}
	})
	if d.addHeld(outcome); outcome.Horizon != nil {
		d.addHorizon(outcome)
	}
	return d
}

func newResult(report *runner.Report, r *runner.Result) Result {
	p := report.Problem
	last := named(p, r.Sequence)
	result := Result{
		Scenario: report.Scenario, Demand: report.Demand, Sequencer: r.Sequencer, Seed: r.Seed,
		Status: r.Status, Reason: r.Reason, Message: r.Message,
		Best: r.Best, Fallback: r.Fallback, Optimal: r.Optimal,
		Sequence: last.Sequence, Orders: last.Orders, Shops: newShopOrders(p, r.Sequence),
		Scores: usable(r.Evaluation.Scores), Objective: lists.OrEmpty(r.Evaluation.Objective), Bounds: usable(r.Bounds),
		Rounding: r.Evaluation.Rounding, Iterations: r.Iterations, Seconds: r.Elapsed.Seconds(), Progress: lists.Map(r.Progress, newGain),
	}
	if r.ObjectiveBound > 0 && !math.IsInf(r.ObjectiveBound, 0) {
		result.ObjectiveBound = r.ObjectiveBound
	}
	for _, hard := range []bool{true, false} {
		for _, rule := range p.Rules {
			if rule.Hard == hard {
				result.explain(p, rule, r)
			}
		}
	}
	return result
}

// usable copies the values that JSON can hold: a bound from a user's own sequencer may be anything.
func usable(values map[string]float64) map[string]float64 {
	kept := make(map[string]float64, len(values))
	for name, value := range values {
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			kept[name] = max(0, value)
		}
	}
	return kept
}

func (r *Result) explain(p *framework.Problem, rule framework.Criterion, found *runner.Result) {
	violations, before := found.Violations[rule.Name], len(r.Violations)
	culprits, unitsIn := 0, map[string]func(int) (string, string, bool){}
	for i, v := range violations {
		if i == maxViolations || culprits >= maxCulprits*fullShares/max(fullShares, len(found.Violations)) {
			break
		}
		culprits += len(v.Culprits)
		violation := Violation{
			Rule: rule.Name, Shop: shopName(p, cmp.Or(v.Shop, rule.Shop)), Hard: rule.Hard, First: v.First + 1, Last: v.Last + 1, Amount: v.Amount, Message: v.Message,
			Positions: []int{}, Products: []string{},
		}
		if unitsIn[violation.Shop] == nil {
			unitsIn[violation.Shop] = r.unitsIn(p, p.ShopOf(violation.Shop))
		}
		for _, k := range v.Culprits {
			if product, order, ok := unitsIn[violation.Shop](k); ok {
				violation.Positions = append(violation.Positions, k+1)
				violation.Products, violation.Orders = append(violation.Products, product), append(violation.Orders, order)
			}
		}
		if cmp.Or(violation.Orders...) == "" {
			violation.Orders = nil
		}
		r.Violations = append(r.Violations, violation)
	}
	if omitted := len(violations) + found.ViolationsOmitted[rule.Name] - (len(r.Violations) - before); omitted > 0 {
		if r.ViolationsOmitted == nil {
			r.ViolationsOmitted = map[string]int{}
		}
		r.ViolationsOmitted[rule.Name] = omitted
	}
}

// unitsIn looks up a shop's positions as a rule gives them: from 0, and negative among its previous units.
func (r *Result) unitsIn(p *framework.Problem, i int) func(k int) (product, order string, ok bool) {
	own, previous, built := r.In(i), p.Previous, 0
	if i < len(p.Shops)-1 {
		view, _ := shop.In(p, i) // only its clock can be at fault
		previous, built = view.Problem.Previous, view.Done
	}
	return func(k int) (product, order string, ok bool) {
		switch back := len(previous) + k - built; {
		case back < 0 || k >= len(own.Sequence):
			return "", "", false
		case k < built:
			return p.Products[previous[back].Product].Name, previous[back].Order, true
		}
		return own.Sequence[k], own.Order(k), true
	}
}

func newDemand(report *runner.Report) Demand {
	p := report.Problem
	d := Demand{
		Scenario: report.Scenario, Demand: report.Demand, Units: p.Size(), Line: newLine(p), Shops: newShops(p),
		Objective: lists.OrEmpty(lists.Map(p.Objective, func(priority framework.Priority) []Term {
			return lists.OrEmpty(lists.Map(priority, func(t framework.Term) Term { return Term{t.Name, t.Weight} }))
		})),
		Measures:  lists.OrEmpty(lists.Map(p.Measures, func(c framework.Criterion) Measure { return Measure{c.Name, c.Type, shopName(p, c.Shop)} })),
		Rules:     lists.OrEmpty(lists.Map(p.Rules, func(c framework.Criterion) Rule { return newRule(p, c, report.Traits[c.Name]) })),
		Checks:    newChecks(report.Checks),
		Conflicts: lists.OrEmpty(lists.Map(report.Conflicts, func(c framework.Conflict) Conflict { return Conflict{lists.OrEmpty(c.Rules), c.Message} })),
	}
	folded, hidden := p.Fold(), slices.Collect(maps.Keys(p.Conditions))
	for i, product := range folded.Products {
		d.Products = append(d.Products, Product{product.Name, folded.Demand[i], without(product.Attributes, hidden)})
	}
	d.Notes = d.notes(p)
	if listed := report.AsListed; listed != nil {
		d.AsListed = &Merit{listed.Hard, listed.Objective}
	}
	if recommended := report.Recommended(); recommended != nil {
		d.OrderAttributes = orderAttributes(p, recommended.Sequence.Orders)
	}
	return d
}

func newChecks(verdicts []runner.Verdict) []Check {
	return lists.OrEmpty(lists.Map(verdicts, func(v runner.Verdict) Check { return Check(v) }))
}

// Analyse fills in Study and each demand's Analysis, unless that is done.
func (d *Document) Analyse() {
	if d.analyse != nil {
		d.analyse()
	}
}
