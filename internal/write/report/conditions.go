package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/when"
)

// newRule shows a condition as the user wrote it, and not as the attribute that stands for it.
func newRule(c framework.Criterion) Rule {
	attributes := conditionsIn(c.Where)
	conditions := lists.Map(attributes, func(attribute string) string {
		condition, _ := when.Condition(attribute)
		if len(attributes) > 1 {
			return "(" + condition + ")"
		}
		return condition
	})
	return Rule{c.Name, c.Type, c.Hard, without(c.Where, attributes), strings.Join(conditions, " and "), c.ForgivePrevious}
}

// conditionAttributes lists the attributes that are the loader's, and not the user's.
func conditionAttributes(p *framework.Problem) (attributes []string) {
	for _, rule := range p.Rules {
		attributes = append(attributes, conditionsIn(rule.Where)...)
	}
	return attributes
}

func conditionsIn(where framework.Selector) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(where)), func(attribute string) bool {
		_, is := when.Condition(attribute)
		return !is || !slices.Equal(where[attribute], []string{when.Holds})
	})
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
