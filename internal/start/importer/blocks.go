package importer

import (
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

func number(n int) cty.Value { return cty.NumberIntVal(int64(n)) }

func addRule(s *scaffold.Scenario, name, kind string) *hclwrite.Body {
	rule := s.Block("rule", name)
	rule.SetAttributeValue("type", cty.StringVal(kind))
	return rule
}

func addRatio(s *scaffold.Scenario, r ratio) *hclwrite.Body {
	rule := addRule(s, r.name, "ratio")
	scaffold.SetObject(rule, "where", scaffold.Pair{Key: r.name, Value: number(1)})
	rule.SetAttributeValue("at_most", number(r.atMost))
	rule.SetAttributeValue("of", number(r.of))
	return rule
}

// addObjective adds a priority in which each rule counts the same.
func addObjective(s *scaffold.Scenario, rules []string) {
	weights := make([]scaffold.Pair, len(rules))
	for i, rule := range rules {
		weights[i] = scaffold.Pair{Key: rule, Value: number(1)}
	}
	scaffold.SetObject(s.Block("objective"), "minimize", weights...)
}
