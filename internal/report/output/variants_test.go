package output

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/report"
)

// optioned has two variants of a van, an order for two of them, and two rules with a condition.
func optioned() runner.Case {
	wide, small := "when: width in (50, 60)", "when: not T01"
	pair := framework.Unit{Order: "9001", Product: 1, Attributes: map[string]string{wide: framework.Holds, "when: sold": "May"}}
	p := mix(1, 2, 1)
	p.Products[0].Name, p.Products[1].Name, p.Products[2].Attributes = "van", "van", map[string]string{small: framework.Holds}
	p.Conditions = map[string]framework.Condition{wide: {Text: "width in (50, 60)"}, small: {Text: "not T01"}}
	p.Orders = []framework.Unit{pair, pair, {Order: "9002"}, {Order: "9003", Product: 2}}
	p.Rules = []framework.Criterion{
		{Name: "wide", Type: "spacing", Where: framework.Selector{wide: {framework.Holds}, "product": {"van"}}, Options: framework.Options{"min_gap": 1}},
		{Name: "small", Type: "spacing", Where: framework.Selector{small: {framework.Holds}}, Options: framework.Options{"min_gap": 1}},
	}
	return caseOf("monday", p, "given")
}

func TestReportsSpeakOfTheUsersProductsAndConditions(t *testing.T) {
	d := must(report.Read(written(t, documentOf(t, optioned()), JSON)))
	demand, result := d.Demands[0], d.Results[0]
	if want := []report.Product{{Name: "van", Units: 3}, {Name: "P3", Units: 1}}; !reflect.DeepEqual(demand.Products, want) {
		t.Errorf("the products are %v, want %v", demand.Products, want)
	}
	rules := []report.Rule{
		{Name: "wide", Type: "spacing", Where: map[string][]string{"product": {"van"}}, When: "width in (50, 60)"},
		{Name: "small", Type: "spacing", When: "not T01"},
	}
	if !reflect.DeepEqual(demand.Rules, rules) {
		t.Errorf("the rules are %v, want %v", demand.Rules, rules)
	}
	if !slices.Equal(result.Orders, []string{"9001", "9001", "9002", "9003"}) || !slices.Equal(result.Violations[0].Orders, []string{"9001", "9001"}) {
		t.Errorf("the units do not keep their order's number: %+v", result)
	}
	if got, want := csvRows(t, d)[0], []string{"scenario", "demand", "position", "product", "order", "when: sold"}; !slices.Equal(got, want) {
		t.Errorf("the plan's columns are %v, want %v", got, want)
	}
	if page := written(t, d, HTML); !bytes.Contains(page, []byte("product = van; width in (50, 60)")) || bytes.Contains(page, []byte("when: width")) {
		t.Error("the page must show the condition, and not its attribute")
	}
}
