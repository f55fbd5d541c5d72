package assemble

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/heading"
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
}

func newJury(m *Model, line *framework.Problem, units []framework.Unit, faults *diag.List) *jury {
	j := &jury{model: m, faults: faults, line: line, units: units, known: map[string]bool{}, asked: map[[2]string]bool{}}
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
		j.checkValues(test, at)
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
	known = known || heading.Fold(test.Attribute) == condition.Options && m.findOptions()
	j.known[test.Attribute] = known
	switch _, isAttribute := m.Attribute(test.Values[0]); {
	case known || !m.Complete:
	case test.Operator != condition.Lists:
		j.faults.Errorf(at, "the condition names %q, but no order or product has that attribute.%s", test.Attribute, j.faults.Hint(test.Attribute, m.Attributes()))
	case isAttribute:
		j.faults.Errorf(at, "a single word in a condition is read as an option code, but %q is an attribute. Compare it, as in %s = yes", test.Values[0], condition.Name(test.Values[0]))
	default:
		j.faults.Errorf(at, `%q is an option code, but no order or product has the attribute "options" to list it. Name the column that does, with columns = { options = "HEADER" } in its table`, test.Values[0])
	}
	return known
}

// optionHeaders are the folded names of an attribute that lists option codes.
func optionHeaders() []string {
	return strings.Fields(condition.Options + " option option_code option_codes option_list features feature_codes equipment optionen ausstattung sonderausstattung sa-codes pr-nummern")
}

// findOptions looks for the one attribute that has such a name.
func (m *Model) findOptions() bool {
	found := slices.DeleteFunc(optionHeaders(), func(name string) bool { return !m.attributes.has(name) })
	if len(found) == 1 {
		m.options = m.spelling(found[0])
	}
	return m.options != ""
}

// checkValues respells what a test asks for as the units have it, or stops where that is in doubt.
func (j *jury) checkValues(test *condition.Test, at diag.Place) {
	m, isCode := j.model, test.Operator == condition.Lists
	attribute := m.spelling(heading.Fold(test.Attribute))
	m.Use(attribute, j.faults)
	if test.Operator != condition.OneOf && !isCode {
		return
	}
	for i, value := range test.Values {
		test.Values[i] = m.spell(attribute, isCode, value, at, j.faults)
	}
	word := test.Values[0]
	if !isCode || m.vocabularyOf(attribute, true, j.faults).has[word] || m.trustsCodes(at) {
		return
	}
	const orCode = `If it is a code, set spellings = "distinct" in the table that lists the units' codes`
	if _, isAttribute := m.Attribute(word); isAttribute {
		j.faults.Errorf(at, "no unit has the option code %q. To ask for the attribute, compare it, as in %s = yes. %s", word, condition.Name(word), orCode)
	} else if slices.Contains(strings.Fields("all any always common standard std base basic default none alle serie true"), lookOf(word)) {
		j.faults.Errorf(at, "no unit has the option code %q. For a line that always counts, leave the condition blank. %s", word, orCode)
	}
}

// trustsCodes reports whether a setting says that the codes of a condition are meant as they stand.
func (m *Model) trustsCodes(at diag.Place) bool {
	return m.says(distinct, at) || m.settingOf(heading.Fold(m.spelling(condition.Options))) == distinct
}

// unmatched calls found for each value or code in a condition that no unit has, once.
func (j *jury) unmatched(c *condition.Condition, found func(test *condition.Test, value string)) {
	for test := range c.Tests() {
		facet := test.Attribute + string(test.Operator)
		for _, value := range test.Values {
			if test.Operator != condition.OneOf && test.Operator != condition.Lists || j.asked[[2]string{facet, value}] || value == "" {
				continue
			}
			if j.asked[[2]string{facet, value}] = true; j.crowd.First(test, value) < 0 {
				found(test, value)
			}
		}
	}
}

// checkNoneMet is for tables none of whose conditions any unit meets. That may be a plain day. But if
// the units list codes, and the conditions ask only for others, they may well not be codes at all.
func (a *assembler) checkNoneMet() {
	at, codes := a.conditions[0].At, a.vocabularies[facet{heading.Fold(a.spelling(condition.Options)), true}]
	strange := codes != nil && len(codes.all) > 0 && !a.trustsCodes(at)
	for _, c := range a.conditions {
		for test := range c.Tests() {
			strange = strange && test.Operator == condition.Lists && !codes.has[test.Values[0]]
		}
	}
	if strange {
		a.faults.Errorf(at, `no unit meets any of the %d conditions: the units have only other codes, such as %q. Write the conditions with those codes. If no unit takes any of these lines, set spellings = "distinct" in %s`,
			len(a.conditions), codes.all[0].text, tableOf(at))
	} else {
		a.faults.Warnf(at, "no unit meets any of the %d conditions, so none of their lines counts. Check that they name the values and codes that the orders have", len(a.conditions))
	}
}
