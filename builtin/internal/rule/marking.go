// Package rule holds the built-in sequencing rules.
package rule

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
)

// marking reduces each unit to the one small number that a rule cares about.
type marking struct {
	problem *framework.Problem
	size    int
	// of is by unit, and before is for the previous units.
	of, before []int32
}

func mark(p *framework.Problem, number func(framework.Unit) int32) marking {
	m := marking{problem: p, size: p.Size()}
	for _, unit := range p.Units() {
		m.of = append(m.of, number(unit))
	}
	for _, unit := range p.Previous {
		m.before = append(m.before, number(unit))
	}
	return m
}

// markSelected gives 1 to the units that a selector picks, and 0 to the rest.
func markSelected(p *framework.Problem, where framework.Selector) marking {
	return mark(p, func(unit framework.Unit) int32 { return bit(where.Matches(p, unit)) })
}

func bit(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// values numbers an attribute's values from 1, as they are met. A missing value is "".
type values struct {
	problem   *framework.Problem
	attribute string
	numbers   map[string]int32
	names     []string
}

func newValues(p *framework.Problem, attribute string) *values {
	return &values{problem: p, attribute: attribute, numbers: map[string]int32{}, names: []string{""}}
}

func (v *values) number(unit framework.Unit) int32 {
	name, _ := v.problem.Attribute(unit, v.attribute)
	if v.numbers[name] == 0 {
		v.numbers[name], v.names = int32(len(v.names)), append(v.names, name)
	}
	return v.numbers[name]
}

// markValues gives each selected unit the number of its value, and 0 to the rest.
func markValues(v *values, where framework.Selector) marking {
	return mark(v.problem, func(unit framework.Unit) int32 {
		if !where.Matches(v.problem, unit) {
			return 0
		}
		return v.number(unit)
	})
}

// line returns the marks of the previous units, then of a sequence.
func (m marking) line(s framework.Sequence) []int32 {
	line := append(make([]int32, 0, len(m.before)+m.size), m.before...)
	for _, unit := range s.Units() {
		line = append(line, m.of[unit])
	}
	return line
}

// census returns how many of the day's units have each mark.
func (m marking) census() []int {
	counts := make([]int, max(2, slices.Max(slices.Concat(m.of, m.before))+1))
	for unit, number := range m.of {
		counts[number] += plan.Count(m.problem, unit)
	}
	return counts
}

func (m marking) class(unit int) int { return int(m.of[unit]) }

// blame describes a fault between two indexes into a line. Its culprits are the units with a mark that guilty accepts.
func (m marking) blame(line []int32, first, last int, guilty func(mark int32) bool, amount float64, format string, args ...any) framework.Violation {
	v := framework.Violation{First: first - len(m.before), Last: last - len(m.before), Amount: amount, Message: fmt.Sprintf(format, args...)}
	for i := first; i <= last; i++ {
		if guilty(line[i]) {
			v.Culprits = append(v.Culprits, i-len(m.before))
		}
	}
	return v
}

func marked(mark int32) bool { return mark != 0 }
func always(int32) bool      { return true }

// count describes an option that is a whole number with a least value.
func count(name string, least float64, help string) framework.Option {
	return framework.Option{Name: name, Kind: framework.KindInt, Min: &least, Help: help}
}

func required(o framework.Option) framework.Option {
	o.Required = true
	return o
}

func attributeOption(help string) framework.Option {
	return framework.Option{Name: "attribute", Kind: framework.KindAttribute, Required: true, Help: help}
}

// needEither rejects options that have neither of two.
func needEither(options framework.Options, a, b string) error {
	if options.Has(a) || options.Has(b) {
		return nil
	}
	return &framework.OptionError{Option: a, Message: fmt.Sprintf("set %q or %q", a, b)}
}

// limits reads the options min and max. A missing one limits nothing.
func limits(options framework.Options) (least, most int, err error) {
	least, most = options.Int("min"), options.Int("max")
	if !options.Has("max") {
		most = max(least, 4*framework.MaxUnits)
	}
	if least > most {
		return 0, 0, &framework.OptionError{Option: "min", Message: fmt.Sprintf("%d is more than max, which is %d", least, most)}
	}
	return least, most, nil
}

// block is a stretch of positions that a move keeps together.
type block struct{ start, length int }

// blocks returns the head, the middle and the tail of a move that is no reversal.
func blocks(m framework.Move) (head, middle, tail block) {
	h, t := int(m.Head), int(m.Tail)
	return block{m.Start, h}, block{m.Start + h, m.End - m.Start - h - t}, block{m.End - t, t}
}
