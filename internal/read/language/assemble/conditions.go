package assemble

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// jury judges conditions on some units, and reports what is wrong with them.
type jury struct {
	model  *Model
	faults *diag.List
	// line has the products that the units' numbers stand for.
	line  *framework.Problem
	units []framework.Unit
	crowd *condition.Crowd
	// known and asked have the attributes and the values that were checked.
	known map[string]bool
	asked map[[2]string]bool
	// spellings has each attribute's values by [lookOf].
	spellings map[string]map[string]string
}

func newJury(m *Model, line *framework.Problem, units []framework.Unit, faults *diag.List) *jury {
	j := &jury{model: m, faults: faults, line: line, units: units, known: map[string]bool{}, asked: map[[2]string]bool{}, spellings: map[string]map[string]string{}}
	j.crowd = condition.NewCrowd(len(units), func(member int, folded string) string {
		value, _ := line.Attribute(units[member], m.spelling(folded))
		return value
	})
	return j
}

// spelling takes an attribute's folded name.
func (m *Model) spelling(folded string) string {
	if i, known := m.attributes.index[folded]; known {
		return m.attributes.names[i]
	}
	if folded == condition.Options && m.options != "" {
		return m.options
	}
	return folded
}

// meeting returns the units that meet a condition, or nil after a fault.
func (j *jury) meeting(c *condition.Condition, at diag.Place) condition.Set {
	for test := range c.Tests() {
		if !j.checkAttribute(test, at) {
			return nil
		}
	}
	set, err := j.crowd.Meeting(c)
	if bad, ok := errors.AsType[*condition.ValueError](err); ok {
		j.faults.Errorf(at, "%s: %v", j.describe(j.crowd.First(bad.Test, bad.Value)), err)
	}
	return set
}

func (j *jury) describe(member int) string {
	if order := j.units[member].Order; order != "" {
		return fmt.Sprintf("order %q", order)
	}
	return fmt.Sprintf("product %q", j.line.Products[j.units[member].Product].Name)
}

func (j *jury) checkAttribute(test *condition.Test, at diag.Place) bool {
	known, checked := j.known[test.Attribute]
	if checked {
		return known
	}
	m := j.model
	_, known = m.Attribute(test.Attribute)
	known = known || heading.Fold(test.Attribute) == condition.Options && j.findOptions(at)
	j.known[test.Attribute] = known
	switch _, isAttribute := m.Attribute(test.Values[0]); {
	case known || !m.Complete:
	case test.Operator != condition.Lists:
		j.faults.Errorf(at, "the condition names %q, but no order or product has that attribute.%s", test.Attribute, j.faults.Hint(test.Attribute, m.Attributes()))
	case isAttribute:
		j.faults.Errorf(at, "a word alone is an option code, but %q is an attribute. Compare it, as in %s = yes", test.Values[0], condition.Name(test.Values[0]))
	default:
		j.faults.Errorf(at, `%q is an option code, but no order or product has the attribute "options" to list it. Name the column that does, with columns = { options = "HEADER" } in its table`, test.Values[0])
	}
	return known
}

// findOptions looks for the one attribute that is called something like options.
func (j *jury) findOptions(at diag.Place) bool {
	m := j.model
	found := slices.DeleteFunc(slices.Clone(m.attributes.names), func(name string) bool { return !sense.ListsOptions(headed.TermsOf(name)) })
	if m.options == "" && len(found) == 1 {
		m.options = found[0]
		j.faults.Warnf(at, "option codes are looked for in the attribute %q. Confirm that with columns = { options = %[1]q } in its table", m.options)
	}
	return m.options != ""
}

// unmatched calls found for each value or code in a condition that no unit has, once, with the
// one that differs from it only in spelling.
func (j *jury) unmatched(c *condition.Condition, found func(test *condition.Test, value, alike string)) {
	for test := range c.Tests() {
		facet := test.Attribute + string(test.Operator)
		for _, value := range test.Values {
			if test.Operator != condition.OneOf && test.Operator != condition.Lists || j.asked[[2]string{facet, value}] || value == "" {
				continue
			}
			if j.asked[[2]string{facet, value}] = true; j.crowd.First(test, value) >= 0 {
				continue
			}
			if j.spellings[facet] == nil {
				j.spellings[facet] = map[string]string{}
				for _, own := range j.crowd.Values(test) {
					for _, look := range append(strings.FieldsFunc(own, func(r rune) bool { return test.Operator == condition.Lists && (r == '/' || r == '|') }), own) {
						j.spellings[facet][lookOf(look)] = own
					}
				}
			}
			found(test, value, j.spellings[facet][lookOf(value)])
		}
	}
}

// lookOf is the same for values that people take for one: Yes and yes, 2 and 2.0, yes and Y.
func lookOf(value string) string {
	if number, ok := headed.ParseNumber(value, '.'); ok && number > 1 {
		return fmt.Sprint(number)
	}
	if c := (grid.Cell{Text: value}); sense.IsFlag(c) {
		return fmt.Sprint(sense.IsYes(c))
	}
	return strings.ToLower(value)
}

// isSurelyMeantOtherwise is true of a bare word that is no option code, but an attribute or a way to say "always".
func (j *jury) isSurelyMeantOtherwise(test *condition.Test, value string) bool {
	_, isAttribute := j.model.Attribute(value)
	return test.Operator == condition.Lists && (isAttribute || headed.TermsOf(value).Only("all any always common standard std base basic default none alle serie true"))
}

// warnUnmatched says that no unit has a value, and what may have been meant.
func (j *jury) warnUnmatched(at diag.Place, test *condition.Test, value, alike string) {
	what, hint := fmt.Sprintf("%s = %q", test.Attribute, value), ""
	if test.Operator == condition.Lists {
		what = fmt.Sprintf("the option code %q", value)
	}
	if alike != "" {
		hint = fmt.Sprintf(" Some have %q, which counts as different. If they are the same, spell them alike", alike)
	} else if _, isAttribute := j.model.Attribute(value); isAttribute && test.Operator == condition.Lists {
		hint = fmt.Sprintf(" To ask for the attribute, compare it, as in %s = yes", condition.Name(value))
	} else if j.isSurelyMeantOtherwise(test, value) {
		hint = " For a line that always counts, leave the condition blank"
	}
	j.faults.Warnf(at, "no unit has %s.%s", what, hint)
}
