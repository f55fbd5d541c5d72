package page

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

// A page lists about this many violations for one demand, and this many for a soft rule.
const maxBreaches, maxSoftBreaches = 40, 10

type ruleRow struct {
	report.Rule
	Score  float64
	Places int
	Strip  *chart.Strip
	// Listed has the first of the rule's violations.
	Listed []breach
}

// breach is a violation in words.
type breach struct {
	report.Violation
	Where, Clock, Units string
}

// RuleRows shows where each rule is broken, the hard ones first.
func (v *demandView) RuleRows() []ruleRow {
	byRule := map[string][]report.Violation{}
	for _, violation := range v.Plan.Violations {
		byRule[violation.Rule] = append(byRule[violation.Rule], violation)
	}
	each := max(3, maxBreaches/max(1, len(byRule)))
	var hard, soft []ruleRow
	for _, rule := range v.Rules {
		violations := byRule[rule.Name]
		row := ruleRow{Rule: rule, Score: v.Plan.Scores[rule.Name], Places: len(violations) + v.Plan.ViolationsOmitted[rule.Name]}
		class, rows, most := "soft", &soft, min(each, maxSoftBreaches)
		if rule.Hard {
			class, rows, most = "hard", &hard, each
		}
		if rule.IsCost {
			row.Strip = chart.NewStrip("The changeovers of "+rule.Name, v.Units)
		} else {
			row.Strip = chart.NewStrip("Where "+rule.Name+" is broken", v.Units)
			row.Listed = lists.Map(violations[:min(most, len(violations))], v.breach)
		}
		for _, violation := range violations {
			row.Strip.Paint(class, violation.First-1, violation.Last)
		}
		if len(violations) > 0 && row.Places > len(violations) {
			row.Strip.Paint("unlisted", violations[len(violations)-1].Last, v.Units)
		}
		*rows = append(*rows, row)
	}
	return append(hard, soft...)
}

// RulePositions has no times on a line with shops, where each has its own.
func (v *demandView) RulePositions() chart.Axis {
	untimed := *v
	if len(v.Shops) > 1 {
		untimed.hours = nil
	}
	return untimed.Positions(12)
}

// Selects says which units the rule is about, or "" for all.
func (r ruleRow) Selects() string {
	tests := lists.Map(slices.Sorted(maps.Keys(r.Where)), func(attribute string) string {
		return attribute + " = " + words.Listed(r.Where[attribute], 4)
	})
	if r.When != "" {
		tests = append(tests, r.When)
	}
	return strings.Join(tests, "; ")
}

// Unlisted counts the places that the page leaves out.
func (r ruleRow) Unlisted() int { return r.Places - len(r.Listed) }

func (v *demandView) breach(violation report.Violation) breach {
	b := breach{Violation: violation, Where: positionText(violation.First)}
	for _, own := range v.ByShop {
		if own.Shop.Name == violation.Shop {
			b.Clock = own.clock(max(own.Shop.Built+1, violation.First))
		}
	}
	if positionText(violation.Last) != b.Where {
		b.Where += " to " + positionText(violation.Last)
	}
	if violation.Shop != "" {
		b.Where += " in " + violation.Shop
	}
	units := make([]string, len(violation.Positions))
	for i, position := range violation.Positions {
		name := violation.Products[i]
		if violation.Orders != nil && violation.Orders[i] != "" {
			name = violation.Orders[i]
		}
		units[i] = fmt.Sprintf("%s (%s)", name, positionText(position))
	}
	b.Units = words.Listed(units, 6)
	return b
}

// positionText does not number the units that were already on the line.
func positionText(position int) string {
	if position < 1 {
		return "previous"
	}
	return fmt.Sprint(position)
}
