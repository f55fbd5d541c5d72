package assemble

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// column is the values that one table or block gives an attribute.
type column struct {
	// table is nil unless it is a column of attributes.
	table *content
	size  int
	value func(row int) *string
	at    func(row int) diag.Place
}

// facet is an attribute's whole values, or the option codes in them. The name is folded.
type facet struct {
	attribute string
	codes     bool
}

// isName is true of what rules may ask about, though it is no attribute.
func (f facet) isName() bool { return f.attribute == "product" || f.attribute == "order" }

func (f facet) split(value string) []string {
	if f.codes {
		return condition.Codes(value)
	}
	return []string{value}
}

// gatherColumns finds all that gives an attribute values, and the tables' settings.
func (a *assembler) gatherColumns() {
	a.columns, a.settings, a.vocabularies = map[string][]column{}, map[setting]bool{}, map[facet]*vocabulary{}
	add := func(name string, c column) { a.columns[heading.Fold(name)] = append(a.columns[heading.Fold(name)], c) }
	names, places := a.products.names, a.products.places
	add("product", column{nil, len(names), func(i int) *string { return &names[i] }, func(i int) diag.Place { return places[i] }})
	a.each(func(item any) {
		switch item := item.(type) {
		case *decl.Product:
			for i, given := range item.Attributes {
				add(given.Text, column{nil, 1, func(int) *string { return &item.Attributes[i].Value }, func(int) diag.Place { return given.At }})
			}
		case *content:
			if a.settings[setting{item.Account.At.File, item.Account.At.Sheet, item.Source.Spellings}] = true; item.List == nil {
				return
			}
			list, entries := item.List, item.List.Entries
			add("order", column{nil, len(entries), func(row int) *string { return &entries[row].Order }, func(row int) diag.Place { return entries[row].At }})
			for i, header := range item.List.Attributes {
				add(header.Text, column{item, len(entries), func(row int) *string { return &list.Entries[row].Values[i] }, func(row int) diag.Place {
					at := entries[row].At
					at.Column = header.At.Column
					return at
				}})
			}
		}
	})
}

// settingOf returns what an attribute's tables say of its spellings, or "" if they disagree.
func (m *Model) settingOf(attribute string) (agreed string) {
	for _, c := range m.columns[attribute] {
		switch {
		case c.table == nil || c.table.Source.Spellings == "":
		case agreed != "" && agreed != c.table.Source.Spellings:
			return ""
		default:
			agreed = c.table.Source.Spellings
		}
	}
	return agreed
}

// vocabulary is the different values of a facet.
type vocabulary struct {
	all []spelling
	has map[string]bool
	// first is by look, and flags has the first way to say yes, and to say no.
	first map[string]spelling
	flags map[bool]spelling
	// onlyFlags says that each value could be a yes or a no, and surelyFlags that Y is then no code or colour.
	onlyFlags, surelyFlags bool
	// blank is the first blank cell of an order or a product, or nil.
	blank diag.Place
	// joined has the codes that stand within another, such as T01/T02.
	joined map[string]spelling
}

func (m *Model) newVocabulary(f facet) *vocabulary {
	v := &vocabulary{has: map[string]bool{}, first: map[string]spelling{}, flags: map[bool]spelling{}, joined: map[string]spelling{}, onlyFlags: true}
	for _, c := range m.columns[f.attribute] {
		for row := range c.size {
			for _, text := range f.split(*c.value(row)) {
				if text != "" && !v.has[text] {
					v.add(spelling{text, c.at(row)}, f)
				} else if text == "" && v.blank == nil && c.table != nil && c.table.Kind != decl.Previous {
					v.blank = c.at(row)
				}
			}
		}
	}
	v.surelyFlags = v.surelyFlags || v.onlyFlags && len(v.flags) == 2
	return v
}

func (v *vocabulary) add(s spelling, f facet) {
	v.all, v.has[s.text] = append(v.all, s), true
	look := lookOfValue(s.text)
	keepFirst(v.first, look, s)
	if truth, isFlag := truthOf(look); isFlag && !f.codes && !f.isName() {
		keepFirst(v.flags, truth, s)
		v.surelyFlags = v.surelyFlags || len(look) >= len("yes")
	} else {
		v.onlyFlags = false
	}
	if f.codes && strings.ContainsAny(s.text, "/|") {
		for _, code := range strings.FieldsFunc(s.text, func(r rune) bool { return r == '/' || r == '|' }) {
			keepFirst(v.joined, lookOfValue(code), s)
		}
	}
}

func keepFirst[K comparable](firsts map[K]spelling, key K, s spelling) {
	if _, known := firsts[key]; !known {
		firsts[key] = s
	}
}

// firstLike returns the first value that a text may be another spelling of. That may be the text itself.
func (v *vocabulary) firstLike(text string) (first spelling, found bool) {
	look := lookOfValue(text)
	if truth, isFlag := truthOf(look); isFlag && (v.surelyFlags || v.onlyFlags && !v.has[text] && (len(look) > 1 || v.blank != nil)) {
		first, found = v.flags[truth]
	} else {
		first, found = v.first[look]
	}
	return first, found
}

// joinSpellings gives the values that look alike their first spelling, where a table asks for that.
func (a *assembler) joinSpellings() {
	for attribute, columns := range a.columns {
		if a.settingOf(attribute) != same {
			continue
		}
		if slices.Contains(optionHeaders(), attribute) {
			a.join(facet{attribute, true}, columns)
		}
		a.join(facet{attribute, false}, columns)
	}
}

func (a *assembler) join(f facet, columns []column) {
	v, firsts := a.newVocabulary(f), map[string]string{}
	for _, s := range v.all {
		if first, _ := v.firstLike(s.text); first.text != s.text {
			firsts[s.text] = first.text
		}
	}
	for _, c := range columns {
		for row := range c.size {
			texts := f.split(*c.value(row))
			for i, text := range texts {
				if first, differs := firsts[text]; differs {
					if texts[i] = first; c.table != nil {
						c.table.unshare()
					}
					*c.value(row) = strings.Join(texts, " ")
				}
			}
		}
	}
}

// CheckSpellings stops at two values of an attribute that look alike. It is for one whose values are told apart.
func (m *Model) CheckSpellings(attribute string, faults *diag.List) {
	m.vocabularyOf(attribute, false, faults)
}

func (m *Model) vocabularyOf(attribute string, codes bool, faults *diag.List) *vocabulary {
	f := facet{heading.Fold(attribute), codes}
	if m.vocabularies[f] != nil {
		return m.vocabularies[f]
	}
	v := m.newVocabulary(f)
	if m.vocabularies[f] = v; f.isName() || m.settingOf(f.attribute) == distinct {
		return v
	}
	for _, s := range v.all {
		if first, _ := v.firstLike(s.text); first.text != s.text {
			faults.Errorf(s.at, "%s %q differs only in spelling from %q at %s. %s", attribute, s.text, first.text, diag.Cite(first.at), m.mendSpelling(s.at, first.at))
		}
	}
	return v
}

func (m *Model) mendSpelling(places ...diag.Place) string {
	switch table := tableOf(places...); {
	case table == "":
		return "If they are the same, spell them alike. If not, rename one of them"
	case m.says(same, places...) || m.says(distinct, places...):
		return "Give all tables that have this column the same setting spellings"
	default:
		return fmt.Sprintf(`If they are the same, spell them alike, or set spellings = "same" in %s. If not, set spellings = "distinct" there`, table)
	}
}

// Spell returns a value that a rule asks for as the units have it. It stops if that is in doubt.
func (m *Model) Spell(attribute, value string, at diag.Place, faults *diag.List) string {
	return m.spell(attribute, false, value, at, faults)
}

func (m *Model) spell(attribute string, isCode bool, value string, at diag.Place, faults *diag.List) string {
	v, setting := m.vocabularyOf(attribute, isCode, faults), m.settingOf(heading.Fold(attribute))
	if setting == distinct || m.says(distinct, at) || value == "" {
		return value
	}
	look := lookOfValue(value)
	if whole, isJoined := v.joined[look]; isJoined {
		faults.Errorf(whole.at, `%q counts as one option code, but %s asks for %q. If it is several, separate them with spaces, commas, semicolons or plus signs. If it is one, set spellings = "distinct" in %s`,
			whole.text, diag.Cite(at), value, cmp.Or(tableOf(at, whole.at), "a table that lists it"))
	}
	truth, isFlag := truthOf(look)
	switch first, found := v.firstLike(value); {
	case v.has[value] || found && m.says(distinct, first.at):
	case found && (setting == same || m.says(same, at, first.at)):
		return first.text
	case found:
		faults.Errorf(at, "no unit has %s, but some have %q, as at %s. %s", asked(attribute, isCode, value), first.text, diag.Cite(first.at), m.mendSpelling(first.at, at))
	case isFlag && !truth && v.onlyFlags && len(v.all) > 0 && v.blank != nil:
		faults.Errorf(at, `no unit has %s, but some have a blank, as at %s. If that means %q, fill it in, or ask for "". If not, set spellings = "distinct" in %s`,
			asked(attribute, isCode, value), diag.Cite(v.blank), value, tableOf(v.blank))
	}
	return value
}

func asked(attribute string, isCode bool, value string) string {
	if isCode {
		return fmt.Sprintf("the option code %q", value)
	}
	return fmt.Sprintf("%s = %q", attribute, value)
}
