// Package bank is what the board plans: some units, the days that they can go to, and the case
// that each day then is. Units and days are known by their indexes.
package bank

import (
	"cmp"
	"context"
	"maps"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/when"
	"github.com/mmsrun/mmsrun/internal/write/report"
)

// Anywhere is the home of a unit that belongs to no one day.
const Anywhere = -1

// Unit is one thing to build. An order for several is as many units.
type Unit struct {
	Order, Product string
	// Attributes are the user's, of the product and the order. Units may share the map.
	Attributes map[string]string
	// Home is the only day that the unit can go to, or Anywhere.
	Home int
	// Empty marks an empty slot. Those that no day has are spare, and no backlog.
	Empty bool
}

// Name is what plans call the unit.
func (u Unit) Name() string { return cmp.Or(u.Order, u.Product) }

// Day is one sequence of a plan.
type Day struct {
	Scenario, Demand string
	// Frozen has, for each of the first positions, the test of the unit that must stand there.
	Frozen []Frozen
}

// Frozen says which units may take a frozen position.
type Frozen struct {
	// ByOrder says that it asks for one order, and not for any of a product.
	ByOrder bool
	Takes   func(unit int) bool
}

// Bank is one reading of a scenario. Where a method takes a plan, that is each day's units in order.
type Bank interface {
	Days() []Day
	Units() []Unit
	// Admits says why a day cannot build a unit, if it cannot.
	Admits(unit, day int) error
	// Case returns a day's case, and each of its units' index into the problem's. Other days
	// bear on it only through its previous units and its supply.
	Case(plan [][]int, day int) (c runner.Case, indexes []int)
	// Solve makes a plan as a run would.
	Solve(ctx context.Context, progress func(finished, total int)) ([][]int, error)
	// Outlook judges a plan as a whole. It is nil if the days have nothing to do with each other.
	Outlook(plan [][]int) (*Outlook, error)
	// Document describes a plan, given the reports of the days that have units.
	Document(plan [][]int, reports []runner.Report) (*report.Document, error)
}

// Outlook is what a horizon says of a plan.
type Outlook struct {
	Horizon *report.Horizon
	Scores  map[string]float64
	// Reasons says by unit why it is in the backlog.
	Reasons map[int]string
}

// standsFor reports whether a unit may take the place of an entry of Problem.Frozen.
func standsFor(frozen, unit framework.Unit) bool {
	return unit.Product == frozen.Product && (frozen.Order == "" || frozen.Order == unit.Order)
}

// describe leaves out the attributes that stand for conditions.
func describe(p *framework.Problem, unit framework.Unit, home int) Unit {
	product, attributes := p.Products[unit.Product], map[string]string{}
	maps.Copy(attributes, product.Attributes)
	maps.Copy(attributes, unit.Attributes)
	maps.DeleteFunc(attributes, func(name, _ string) bool {
		_, hidden := when.Condition(name)
		return hidden
	})
	return Unit{Order: unit.Order, Product: product.Name, Attributes: attributes, Home: home}
}
