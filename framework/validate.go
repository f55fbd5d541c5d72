package framework

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/zone"
)

const (
	// MaxUnits is the most units that one problem may demand.
	MaxUnits = 10_000_000
	// MaxNumber is the greatest quantity, time or weight.
	MaxNumber = 1e18
)

// Validate reports the first way in which the problem's data contradicts itself.
// Package evaluator checks the measures, the rules and the objective.
func (p *Problem) Validate() error {
	for _, check := range []func() error{p.Line.Validate, p.validateStations, p.validateParts, p.validateProducts, p.validateDemand, p.validateUnits, p.validateShops} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// inRange is false for NaN too.
func inRange(x float64) bool { return x >= 0 && x <= MaxNumber }

// Validate reports the first fault in a line's pace or hours.
func (l Line) Validate() error {
	if !inRange(l.CycleTime) || !inRange(l.Window) {
		return fmt.Errorf("the cycle time and the window must be between 0 and %g", MaxNumber)
	}
	if l.Window > 0 && l.Window < l.CycleTime {
		return errors.New("the line's window is shorter than its cycle time")
	}
	for _, period := range slices.Concat(l.Shifts, l.Breaks) {
		if !slices.IsSortedFunc(period.Dates, dates.CompareDays) {
			return fmt.Errorf("the dates of %q must be in rising order", period.Name)
		}
	}
	for i, stop := range l.Downtime {
		if stop.From.IsZero() || !stop.To.After(stop.From) {
			return fmt.Errorf("the downtime %q must have a beginning, and end after it", stop.Name)
		}
		if i > 0 && stop.From.Before(l.Downtime[i-1].To) {
			return fmt.Errorf("the downtime %q begins before %q ends: list them in order of time, and join those that overlap", stop.Name, l.Downtime[i-1].Name)
		}
	}
	_, err := zone.Load(l.TimeZone)
	return err
}

func (p *Problem) validateStations() error {
	for l, station := range p.Stations {
		if station.Crew < 0 || station.Crew > MaxUnits {
			return fmt.Errorf("station %q: the crew must be between 1 and %d", station.Name, MaxUnits)
		}
		if !inRange(station.Window) || p.Window(l) < p.Line.CycleTime {
			return fmt.Errorf("station %q: the window must be between the cycle time and %g", station.Name, MaxNumber)
		}
		if decimal.Compare(p.Window(l), float64(station.Crew)*p.Line.CycleTime, 0) < 0 {
			return fmt.Errorf("station %q: the window must hold a cycle for each of its %d workers", station.Name, station.Crew)
		}
	}
	for _, setup := range p.Setups {
		if setup.Station < 0 || setup.Station >= len(p.Stations) {
			return fmt.Errorf("a setup has station number %d, but there are %d stations", setup.Station, len(p.Stations))
		}
		if _, err := decodeCosts(setup.Times); err != nil || !inRange(setup.Time) {
			return fmt.Errorf("station %q: the times of a setup must be between 0 and %g", p.Stations[setup.Station].Name, MaxNumber)
		}
	}
	return nil
}

func (p *Problem) validateParts() error {
	known := map[string]bool{}
	for _, part := range slices.Concat(p.Parts, p.OtherParts) {
		known[part.Name] = true
		if part.Weight != nil && !inRange(*part.Weight) || !inRange(part.LeadTime) || !inRange(part.Container) {
			return fmt.Errorf("part %q: weight, lead time and container must be between 0 and %g", part.Name, MaxNumber)
		}
	}
	for _, delivery := range p.Supply {
		if !known[delivery.Part] || !inRange(delivery.Quantity) {
			return fmt.Errorf("the supply of %q: it must name a part, and a quantity between 0 and %g", delivery.Part, MaxNumber)
		}
	}
	for _, s := range p.Subassemblies {
		if !known[s.Part] || slices.ContainsFunc(s.Contents, func(c Content) bool { return !known[c.Part] || c.Part == s.Part || !inRange(c.Quantity) }) {
			return fmt.Errorf("subassembly %q: it must name a part, and its contents other parts, with quantities between 0 and %g", s.Part, MaxNumber)
		}
	}
	return nil
}

func validateUses(uses []Use, parts []Part) error {
	last := -1
	for _, use := range uses {
		if use.Part <= last || use.Part >= len(parts) {
			return fmt.Errorf("its parts must index the %d parts, in rising order", len(parts))
		}
		if !inRange(use.Quantity) {
			return fmt.Errorf("the quantity of %q must be between 0 and %g", parts[use.Part].Name, MaxNumber)
		}
		last = use.Part
	}
	return nil
}

func (p *Problem) validateProducts() error {
	for _, product := range p.Products {
		if err := cmp.Or(validateUses(product.Parts, p.Parts), validateUses(product.OtherParts, p.OtherParts)); err != nil {
			return fmt.Errorf("product %q: %w", product.Name, err)
		}
		if slices.ContainsFunc(product.Subassemblies, func(i int) bool { return i < 0 || i >= len(p.Subassemblies) }) {
			return fmt.Errorf("product %q: its subassemblies must index the %d that there are", product.Name, len(p.Subassemblies))
		}
		if len(product.Times) != 0 && len(product.Times) != len(p.Stations) {
			return fmt.Errorf("product %q has %d times for %d stations", product.Name, len(product.Times), len(p.Stations))
		}
		for l, seconds := range product.Times {
			if !inRange(seconds) {
				return fmt.Errorf("product %q: the time at %q must be between 0 and %g", product.Name, p.Stations[l].Name, MaxNumber)
			}
		}
	}
	return nil
}

func (p *Problem) validateDemand() error {
	if len(p.Demand) != len(p.Products) {
		return fmt.Errorf("the demand has %d entries for %d products", len(p.Demand), len(p.Products))
	}
	for i, units := range p.Demand {
		if units < 0 || units > MaxUnits {
			return fmt.Errorf("the demand for %q must be between 0 and %d", p.Products[i].Name, MaxUnits)
		}
	}
	if size := p.Size(); size == 0 || size > MaxUnits {
		return fmt.Errorf("the demand is %d units; it must be between 1 and %d", size, MaxUnits)
	}
	return nil
}

func (p *Problem) validateUnits() error {
	for _, units := range [][]Unit{p.Orders, p.Previous, p.Frozen} {
		for _, unit := range units {
			if unit.Product < 0 || unit.Product >= len(p.Products) {
				return fmt.Errorf("a unit has product number %d, but there are %d products", unit.Product, len(p.Products))
			}
		}
	}
	if err := p.validateUnderway(); err != nil {
		return err
	}
	p = p.ReadEmptySlots()
	ordered := make([]int, len(p.Products))
	firstOf := make(map[string]int, len(p.Orders))
	for i, unit := range p.Orders {
		if first, repeated := firstOf[unit.Order]; unit.Order == "" && !p.IsEmpty(unit) {
			return fmt.Errorf("order %q: every order needs a number of its own", unit.Order)
		} else if !repeated {
			firstOf[unit.Order] = i
		} else if other := p.Orders[first]; other.Product != unit.Product || !maps.Equal(other.Attributes, unit.Attributes) {
			return fmt.Errorf("order %q: its units differ in product or attributes, so each needs a number of its own", unit.Order)
		}
		ordered[unit.Product]++
	}
	frozen := make([]int, len(p.Products))
	for k, order := range p.FrozenOrders() {
		unit := p.Frozen[k]
		frozen[unit.Product]++
		if unit.Order != "" && (order < 0 || p.Orders[order].Product != unit.Product) {
			return fmt.Errorf("frozen order %q is not in the order list, or is frozen more often than it has units", unit.Order)
		}
	}
	for i, units := range p.Demand {
		if len(p.Orders) > 0 && ordered[i] != units {
			return fmt.Errorf("the demand for %q is %d, but it has %d orders", p.Products[i].Name, units, ordered[i])
		}
		if frozen[i] > units {
			return fmt.Errorf("%d units of %q are frozen, but the demand is %d", frozen[i], p.Products[i].Name, units)
		}
	}
	return nil
}
