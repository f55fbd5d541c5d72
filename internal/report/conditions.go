package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// newRule shows a condition as the user wrote it, and not as the attribute that stands for it.
func newRule(p *framework.Problem, c framework.Criterion, traits framework.Traits) Rule {
	attributes := slices.DeleteFunc(slices.Sorted(maps.Keys(p.Conditions)), func(name string) bool { return c.Where[name] == nil })
	conditions := lists.Map(attributes, func(attribute string) string {
		condition := p.Conditions[attribute].Text
		if len(attributes) > 1 {
			return "(" + condition + ")"
		}
		return condition
	})
	return Rule{c.Name, c.Type, c.Hard, without(c.Where, attributes), strings.Join(conditions, " and "), c.ForgivePrevious, traits.Prices && !c.Hard, shopName(p, c.Shop), traits.Levels}
}

// without leaves the map as it is, since it may be the problem's.
func without[Value any](values map[string]Value, names []string) map[string]Value {
	if len(names) == 0 {
		return values
	}
	kept := maps.Clone(values)
	for _, name := range names {
		delete(kept, name)
	}
	return kept
}
