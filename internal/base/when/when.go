// Package when names the attribute that stands for a rule's condition. The loader gives it to
// the units that meet the condition, so rules and plugins need to know only selectors.
package when

import "strings"

// Holds is the attribute's value on a unit that meets the condition.
const Holds = "yes"

const prefix = "when: "

// Attribute returns the name of the attribute that stands for a condition.
func Attribute(condition string) string { return prefix + condition }

// Condition undoes [Attribute], and reports whether the attribute stands for a condition.
func Condition(attribute string) (condition string, ok bool) {
	return strings.CutPrefix(attribute, prefix)
}
