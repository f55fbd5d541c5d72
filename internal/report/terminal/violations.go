package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// limits returns how many places are listed for a rule, and how many units for a place.
func (detail Detail) limits(hard bool) (places, units int) {
	switch {
	case detail == Full:
		return 500, 50
	case hard:
		return 10, 6
	}
	return 3, 6
}

func (p *page) violations(d *report.Demand, r *report.Result, detail Detail) {
	var rules []report.Rule
	for _, hard := range []bool{true, false} {
		for _, rule := range d.Rules {
			if rule.Hard == hard && r.Scores[rule.Name] > 0 {
				rules = append(rules, rule)
			}
		}
	}
	if len(d.Rules) > 0 && !d.HasFaults() {
		p.say(plain, "Every rule is kept.")
	}
	shortened := false
	for _, rule := range rules {
		if rule.IsCost {
			p.cost(d, r, rule)
		} else {
			shortened = p.brokenRule(r, rule, detail) || shortened
		}
	}
	if shortened {
		p.say(faint, "  --out plan.xlsx or --out results.json lists more places.")
	}
}

func (p *page) cost(d *report.Demand, r *report.Result, rule report.Rule) {
	text := fmt.Sprintf("Changeovers of %q cost %s", rule.Name, number(r.Scores[rule.Name]))
	if bound, _ := d.Bound(rule.Name); bound > 0 {
		plan := "plan"
		if !r.Fallback && slices.ContainsFunc(d.Rules, func(rule report.Rule) bool { return rule.Hard }) {
			plan = "buildable plan"
		}
		text += fmt.Sprintf(", where any %s needs at least %s", plan, number(bound))
	}
	p.say(plain, "%s.", text)
}

func (p *page) brokenRule(r *report.Result, rule report.Rule, detail Detail) (shortened bool) {
	places, units := detail.limits(rule.Hard)
	var listed []report.Violation
	total := r.ViolationsOmitted[rule.Name]
	for _, v := range r.Violations {
		if v.Rule == rule.Name {
			if total++; len(listed) < places {
				listed = append(listed, v)
			}
		}
	}
	t, kind := plain, "Soft"
	if rule.Hard {
		t, kind = bad, "Hard"
	}
	title := fmt.Sprintf("%s rule %q scores %s", kind, rule.Name, number(r.Scores[rule.Name]))
	if total == 0 {
		p.say(t, "%s.", title)
		return false
	}
	p.say(t, "%s, in %s:", title, words.Count(total, "place"))
	for _, v := range listed {
		where := span(v)
		if v.Shop != "" {
			where += " in " + word(v.Shop)
		}
		p.say(plain, "  %s: %s%s", where, v.Message, culprits(v, units))
	}
	if total > len(listed) {
		p.say(plain, "  and %d more", total-len(listed))
	}
	return total > len(listed)
}

func span(v report.Violation) string {
	switch {
	case v.First == v.Last:
		return "position " + position(v.First)
	case v.First < 1 && v.Last >= 1:
		return fmt.Sprintf("from %s before the day to position %d", words.Count(1-v.First, "unit"), v.Last)
	}
	return fmt.Sprintf("positions %s to %s", position(v.First), position(v.Last))
}

func position(k int) string {
	if k < 1 {
		return fmt.Sprint(1-k, " before the day")
	}
	return fmt.Sprint(k)
}

// culprits names the units at fault by their orders, or else by their products.
func culprits(v report.Violation, limit int) string {
	if len(v.Positions) == 0 {
		return ""
	}
	var named []string
	for i, k := range v.Positions[:min(limit, len(v.Positions))] {
		name := word(v.Products[i])
		if v.Orders != nil && v.Orders[i] != "" {
			name = "order " + word(v.Orders[i])
		}
		named = append(named, fmt.Sprintf("%s at %s", name, position(k)))
	}
	if len(v.Positions) > limit {
		named = append(named, fmt.Sprintf("and %d more", len(v.Positions)-limit))
	}
	return " (" + strings.Join(named, ", ") + ")"
}
