// Package shape has what rules are declared with. A rule's Shape function turns its options into a
// [Window], [Run], [Pair], [Period], [Slot], [Precedence] or [Cumulative]. Its score, moves, prefixes,
// floors and explanations follow from that, and so does what a horizon's day can hold.
//
// A shape reduces each unit to a mark: the one small number that it cares about. A search finds the
// shape as its scorer's Shape. A horizon asks it for the marks of a whole order bank.
package shape

import (
	"fmt"
	"maps"

	"github.com/mmsrun/mmsrun/framework"
)

// Pick says whether a unit is meant. A selector's method Matches is one. Nil picks every unit.
// It must give the same answer for a unit whatever else the problem holds, and be safe for concurrent use.
type Pick func(p *framework.Problem, unit framework.Unit) bool

// Has reports whether a unit is picked, which an empty slot never is.
func (pick Pick) Has(p *framework.Problem, unit framework.Unit) bool {
	return !p.IsEmpty(unit) && pick.admits(p, unit)
}

// admits asks about an empty slot too.
func (pick Pick) admits(p *framework.Problem, unit framework.Unit) bool {
	return pick == nil || pick(p, unit)
}

// Marks gives 1 to each unit that is picked, and 0 to the rest.
func (pick Pick) Marks(p *framework.Problem, units []framework.Unit) []int32 {
	return markEach(units, func(unit framework.Unit) int32 { return bit(pick.Has(p, unit)) })
}

// Unlimited is a greatest number of units that no day reaches.
const Unlimited = 4 * framework.MaxUnits

// PassedOver is the mark of an empty slot, where the units on both sides of it count as neighbours.
const PassedOver = -1

// The bits of a mark for a [Pair] or a [Precedence], which say that the unit is picked as First and as Second.
const (
	IsFirst = 1 << iota
	IsSecond
)

// options leaves out the fields of a shape that are not set.
func options(fields framework.Options) framework.Options {
	maps.DeleteFunc(fields, func(_ string, value any) bool { return value == nil })
	return fields
}

// checkPlace holds a field that is a position or a time to the types that it may have.
func checkPlace(field string, value any) error {
	switch value.(type) {
	case nil, int, string:
		if value != 0 {
			return nil
		}
	}
	return fmt.Errorf("a shape's %s is an int other than 0, or a string, but not the %T %[2]v", field, value)
}
