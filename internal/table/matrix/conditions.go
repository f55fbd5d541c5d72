package matrix

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

func (m *reader) findCondition() {
	isWear := headed.Among("new used good fair poor refurbished neu gebraucht")
	m.take(conditionRole, func(p *headed.Profile) bool {
		return sense.IsCondition(p.Terms) && !p.All(isWear) && !p.All(sense.IsFlag) && (!p.All(isBareWord) || m.unitsListCodes() || p.Terms.Any("condition cond ~bedingung"))
	})
	if p := m.take(conditionRole, func(p *headed.Profile) bool {
		return sense.HasConditions(p) && (!sense.IsFact(p.Terms) || p.Some(m.asksAboutUnits)) || (!describes(p) || p.Terms.Any("feature option") && !sense.IsProse(p.Terms)) && m.holdsCodes(p)
	}); p != nil {
		m.assume(p, conditionRole, "the condition on which a line counts")
	}
}

func isBareWord(c grid.Cell) bool {
	parsed, err := condition.Parse(c.Text)
	return err == nil && parsed.IsCode()
}

func (m *reader) unitsListCodes() bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(m.Src.Attributes)), func(name string) bool { return sense.ListsOptions(headed.TermsOf(name)) })
}

// holdsCodes reports whether a column's cells mostly have option codes that the units list, however they are joined.
func (m *reader) holdsCodes(p *headed.Profile) bool {
	codes := map[string]bool{}
	for name, values := range m.Src.Attributes {
		if !sense.ListsOptions(headed.TermsOf(name)) {
			continue
		}
		for value := range values {
			for _, code := range condition.Codes(value) {
				codes[code] = true
			}
		}
	}
	joins := func(r rune) bool { return strings.ContainsRune(" ,;+&|!/()", r) }
	return !p.All(isNumber) && !p.All(sense.IsFlag) && p.Most(func(c grid.Cell) bool {
		return slices.ContainsFunc(strings.FieldsFunc(c.Text, joins), func(word string) bool { return codes[word] && len(word) > 1 })
	})
}

// asksAboutUnits tells a condition from a remark such as "torque = 40".
func (m *reader) asksAboutUnits(c grid.Cell) bool {
	if parsed, err := condition.Parse(c.Text); err == nil {
		for test := range parsed.Tests() {
			if m.Src.Attributes[heading.Fold(test.Attribute)] != nil || test.Operator == condition.Lists && m.unitsListCodes() {
				return true
			}
		}
	}
	return false
}

// speaksOfOptions is true of a remark such as "only with sunroof", if the units have that attribute.
func (m *reader) speaksOfOptions(c grid.Cell) bool {
	t := headed.TermsOf(c.Text)
	return (t.Any("only without if unless except nur ohne wenn") || strings.Contains(strings.ToLower(c.Text), "w/o")) && slices.ContainsFunc(t, func(term string) bool {
		return len(term) > 2 && m.isUnitAttribute(term) && !sense.IsFact(headed.Terms{term})
	})
}

// isAttribute is true of a column such as Colour, whose values the orders have too.
func (m *reader) isAttribute(p *headed.Profile) bool {
	values, t := m.Src.Attributes[heading.Fold(m.Heading(p.Column))], p.Terms
	describes := sense.IsProse(t) || sense.IsMoney(t) || sense.IsStamp(t) || sense.IsUnit(t) || sense.IsEdition(t) || sense.IsNumbering(t) || sense.IsPlace(t) || t.Any("status state")
	return !describes && !p.IsConstant() && p.Most(func(c grid.Cell) bool { return values[c.Text] })
}

// selector is a condition that is spread over cells: an attribute of the units, and the value that a line is for.
type selector struct {
	// attribute is empty if each row names it: in the column names, or before its value, as in "Legs: Steel".
	attribute string
	// values is -1 if the attributes are flags.
	names, values int
}

func (m *reader) isUnitAttribute(name string) bool {
	return m.Src.Attributes[heading.Fold(name)] != nil
}

// findSelectors finds a column for each option, or one that names the option beside one with its value.
func (m *reader) findSelectors() {
	namesAttribute := func(c grid.Cell) bool { return m.isUnitAttribute(c.Text) }
	for _, column := range slices.Sorted(maps.Keys(m.Renamed)) {
		m.selectors = append(m.selectors, selector{m.Renamed[column], none, column})
		m.Pass(column, conditionRole)
	}
	for _, p := range m.spare {
		header := m.Heading(p.Column)
		switch {
		case m.Taken[p.Column] || m.IsFilter(p.Column):
		case m.isAttribute(p) && p.Filled < p.Rows && !sense.IsFact(p.Terms) && !sense.IsCondition(p.Terms) && !sense.ListsOptions(p.Terms):
			m.Pass(p.Column, conditionRole)
			m.assume(p, header, "the value that a unit must have for a line to count")
		case p.Terms.Any("option feature characteristic attribute ~merkmal") && p.All(namesAttribute):
			m.takeNamedOptions(p)
		case p.Terms.Any("option feature characteristic attribute ~merkmal") && !m.unitsListCodes() && (p.Most(namesAttribute) || p.Terms.Only("option") && p.Some(namesAttribute)):
			m.refuseOptions(p, namesAttribute, "No order or product has the option %s.%s Name one option in each cell, or write every cell as a condition, as in roof = yes.")
		case !sense.IsProse(p.Terms) && p.All(m.listsValues):
			m.selectors = append(m.selectors, selector{"", none, p.Column})
			m.Pass(p.Column, conditionRole)
			m.Note("a line counts only for the units that have the values under %s", fault.Quote(header))
		}
	}
}

// listsValues is true of "Legs: Steel, Colour: White", if the units have those attributes.
func (m *reader) listsValues(c grid.Cell) bool {
	return !slices.ContainsFunc(strings.Split(c.Text, ","), func(pair string) bool {
		attribute, _, paired := strings.Cut(pair, ":")
		return !paired || !m.isUnitAttribute(strings.TrimSpace(attribute))
	})
}

// testOfPairs asks for one of the listed values of each attribute.
func testOfPairs(text string) string {
	values := map[string][]string{}
	for pair := range strings.SplitSeq(text, ",") {
		attribute, value, _ := strings.Cut(pair, ":")
		attribute = strings.TrimSpace(attribute)
		values[attribute] = append(values[attribute], strings.TrimSpace(value))
	}
	return strings.Join(lists.Map(slices.Sorted(maps.Keys(values)), func(attribute string) string { return oneOf(attribute, values[attribute]) }), " and ")
}

func oneOf(attribute string, values []string) string {
	return fmt.Sprintf("%s in (%s)", condition.Name(attribute), strings.Join(lists.Map(values, condition.Literal), ", "))
}

func (m *reader) takeNamedOptions(names *headed.Profile) {
	s := selector{names: names.Column, values: names.Column + 1}
	isFlag := func(c grid.Cell) bool { return m.setFlags(c.Text) != nil }
	if headed.TermsOf(m.Heading(s.values)).Any("value choice ~wert") && !m.Taken[s.values] {
		m.Pass(s.values, conditionRole)
	} else if s.values = none; !names.All(isFlag) {
		if names.Some(isFlag) && !m.unitsListCodes() {
			m.refuseOptions(names, isFlag, "The units' attribute %s is not a yes or a no.%s Write every cell of this column as a condition, as in colour = red.")
		}
		return
	}
	m.selectors = append(m.selectors, s)
	m.Pass(names.Column, conditionRole)
	m.Note("a line with something under %s counts only for the units that have that option", fault.Quote(m.Heading(names.Column)))
}

// refuseOptions names the cells that keep a column from being one of options. Read as conditions, its sound cells would get the blame.
func (m *reader) refuseOptions(names *headed.Profile, isSound func(grid.Cell) bool, format string) {
	m.Pass(names.Column, conditionRole)
	sound, told := names.Texts(isSound), map[string]bool{}
	for next := range m.KeptRows() {
		if c := next.At(names.Column); !headed.IsNull(c.Text) && !isSound(c) && !told[c.Text] && !m.IsFull() {
			told[c.Text] = true
			m.Fail(m.At(next.Number, names.Column), format, fault.Quote(c.Text), suggest.Hint(c.Text, sound))
		}
	}
}

// setFlags returns the ways in which the units say yes to an attribute.
func (m *reader) setFlags(attribute string) []string {
	values := slices.Sorted(maps.Keys(m.Src.Attributes[heading.Fold(attribute)]))
	if m.isUnitAttribute(attribute) && !slices.ContainsFunc(values, func(value string) bool {
		c := grid.Cell{Text: value}
		return sense.IsYes(c) || !sense.IsFlag(c) && !headed.IsNull(value)
	}) {
		return []string{"yes"} // no unit has the option today
	}
	return slices.DeleteFunc(values, func(value string) bool { return !sense.IsYes(grid.Cell{Text: value}) })
}

// testOf writes what a row's cells ask of a unit, or "" if they ask nothing. A cell may list several values.
func (m *reader) testOf(s selector, next *grid.Row) string {
	attribute := s.attribute
	if s.names != none {
		attribute = next.TextAt(s.names)
	}
	var values []string
	known := m.Src.Attributes[heading.Fold(attribute)]
	switch {
	case attribute == "" && s.names == none && !headed.IsNull(next.TextAt(s.values)):
		return testOfPairs(next.TextAt(s.values))
	case headed.IsNull(attribute):
		return ""
	case s.values == none:
		values = m.setFlags(attribute)
	case headed.IsNull(next.TextAt(s.values)) || next.TextAt(s.values) == "*":
		return ""
	case known[next.TextAt(s.values)]:
		values = []string{next.TextAt(s.values)}
	case headed.Among("all any alle")(next.At(s.values)):
		return ""
	default:
		values = lists.Map(strings.Split(strings.ReplaceAll(next.TextAt(s.values), ";", ","), ","), strings.TrimSpace)
	}
	return oneOf(attribute, values)
}

// conditionOf returns all that a row asks of a unit, and the first column that asks.
func (b *bill) conditionOf(next *grid.Row) (text string, column int) {
	join := func(test string, at int) {
		if test == "" || !b.CheckValue(b.At(next.Number, at), next.At(at)) {
			return
		}
		if text == "" {
			text, column = test, at
		} else {
			text = "(" + text + ") and " + test
		}
	}
	if at := b.column(conditionRole); !headed.IsNull(next.TextAt(at)) && next.TextAt(at) != "*" {
		join(next.TextAt(at), at)
	}
	for _, s := range b.selectors {
		join(b.testOf(s, next), max(s.names, s.values))
	}
	return text, column
}

func (b *bill) readCondition(next *grid.Row) int32 {
	text, column := b.conditionOf(next)
	if text == "" {
		return none
	}
	number, known := b.conditions[text]
	if known {
		return number
	}
	if parsed, err := condition.Parse(text); err != nil {
		number = none
		b.Fail(b.At(next.Number, column), "The condition %s cannot be read: %v.", fault.Quote(text), err)
	} else {
		number, b.result.Conditions = int32(len(b.result.Conditions)), append(b.result.Conditions, Condition{parsed, b.At(next.Number, column)})
	}
	b.conditions[text] = number
	return number
}
