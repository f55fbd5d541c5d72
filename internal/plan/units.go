package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Anywhere is the home of a unit that belongs to no one day.
const Anywhere = -1

// Unit is one thing to build. An order for several is as many units.
type Unit struct {
	Order, Product string
	// Attributes are the user's, of the product and the order. Units may share the map.
	Attributes map[string]string
	// Home is the only day that the unit can go to, or Anywhere.
	Home  int
	Empty bool

	// variant indexes the products of the problem that describes it.
	variant int
}

// EmptySlot is what [Empty] stands for.
func EmptySlot() Unit { return Unit{Product: framework.EmptyName, Home: Anywhere, Empty: true} }

func newUnit(p *framework.Problem, unit framework.Unit, home int) Unit {
	return Unit{Order: unit.Order, Product: p.Products[unit.Product].Name, Attributes: p.Attributes(unit), Home: home, variant: unit.Product}
}

// Name is what plans call the unit.
func (u Unit) Name() string { return cmp.Or(u.Order, u.Product) }

// StandsFor reports whether u may take the place of a frozen unit. One without an order asks only for its product.
func (u Unit) StandsFor(frozen Unit) bool {
	return u.Home == frozen.Home && u.Empty == frozen.Empty && u.variant == frozen.variant && (frozen.Order == "" || frozen.Order == u.Order)
}

// Size counts the units.
func (p *Plant) Size() int {
	if p.Horizon != nil {
		return len(p.Horizon.Orders)
	}
	return p.first[len(p.Days)]
}

// Units describes each unit, by its number in a [Plan].
func (p *Plant) Units() (units []Unit) {
	if h := p.Horizon; h != nil {
		return lists.Map(lists.Indexes(len(h.Orders)), h.describe)
	}
	for day, line := range p.Lines {
		kinds := lists.Map(line.Problem.Units(), func(unit framework.Unit) Unit { return newUnit(line.Problem, unit, day) })
		units = append(units, lists.Map(line.Problem.Demanded(), func(kind int) Unit { return kinds[kind] })...)
	}
	return units
}

// describe goes by the first line that can build a unit.
func (h *Horizon) describe(unit int) Unit {
	if unit == Empty {
		return EmptySlot()
	}
	line := 0
	for line < len(h.Lines)-1 && !h.Builds(line, unit) {
		line++
	}
	p := h.Lines[line].Problem
	return newUnit(p, p.Orders[unit], Anywhere)
}

// Frozen returns the units that a day must begin with.
func (p *Plant) Frozen(day int) []Unit {
	if h := p.Horizon; h != nil {
		return lists.Map(h.fixed[day], h.describe)
	}
	problem := p.Lines[day].Problem
	return lists.Map(problem.Frozen, func(unit framework.Unit) Unit { return newUnit(problem, unit, day) })
}

// EmptySlots returns the most that a day may have.
func (p *Plant) EmptySlots(day int) int {
	switch h := p.Horizon; {
	case h == nil:
		return 0
	case h.isFrozen(day):
		return empties(h.fixed[day])
	default:
		return min(max(h.EmptySlots, empties(h.fixed[day])), p.Days[day].Slots)
	}
}

// Refusal says why a unit cannot be put into a day, if it cannot.
func (p *Plant) Refusal(day, unit int) error {
	switch h, d := p.Horizon, p.Days[day]; {
	case h == nil:
		return p.refuseStranger(day, unit)
	case h.isFrozen(day):
		return fmt.Errorf("%s is frozen as it was published", d.Demand)

	default:
		return h.Refusal(day, unit)
	}
}

func (p *Plant) refuseStranger(day, unit int) error {
	next, _ := slices.BinarySearch(p.first, unit+1)
	home := next - 1
	if home == day {
		return nil
	}
	problem := p.Lines[home].Problem
	stranger := newUnit(problem, problem.Units()[problem.Demanded()[unit-p.first[home]]], home)
	return fmt.Errorf("%s belongs to demand %q. Only a horizon lets orders change day", stranger.Name(), p.Days[home].Demand)
}
