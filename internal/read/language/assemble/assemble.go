// Package assemble reads a scenario's tables, resolves its names, and makes a
// problem of each demand. The problems share their parts, stations and products.
package assemble

import (
	"context"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// Model is a scenario's data.
type Model struct {
	// Demands holds those that are wanted.
	Demands []Demand
	// DemandNames names all, wanted or not.
	DemandNames []string
	// Complete is false if a table could not be read. Any name may then have been declared.
	Complete bool

	products, attributes catalogue
	hasOrders            bool
	// values caches [Model.Values].
	values map[string]map[string]bool
}

// Demand is a problem that has as yet no measures, rules or objective. If anything
// has been reported, the problem may lack what was faulty, and may not be valid.
type Demand struct {
	Name    string
	Problem *framework.Problem
	// PreviousAt is where the previous units are given, and PreviousColumns the
	// attributes of their table, if they have one.
	PreviousAt      diag.Place
	PreviousColumns []string
}

type assembler struct {
	*Model
	scenario *decl.Scenario
	faults   *diag.List
	tables   map[*decl.Table]*content

	parts, stations catalogue
	// described holds the products that a products table lists. It is nil if there is none.
	described map[int]bool
	// partBlocks holds the blocks of the parts that have one, by part.
	partBlocks map[int]*decl.Part
	// bills and routings are by product, and subassemblies by part.
	bills, routings, subassemblies ledger
	// productAttributes is by product.
	productAttributes []map[string]string
	attributeAt       map[productAttribute]diag.Place
}

// Assemble builds the demands for which wanted is true. It returns nil if ctx ends first.
func Assemble(ctx context.Context, scenario *decl.Scenario, wanted func(demand string) bool, faults *diag.List) *Model {
	a := &assembler{
		Model:    &Model{Complete: true, values: map[string]map[string]bool{}},
		scenario: scenario, faults: faults, partBlocks: map[int]*decl.Part{},
		attributeAt: map[productAttribute]diag.Place{},
	}
	if !a.readTables(ctx) {
		return nil
	}
	a.declareItems()
	a.declareProducts()
	a.fill()
	a.warnOfSums()
	line := a.line()
	for _, demand := range a.gatherDemands() {
		a.DemandNames = append(a.DemandNames, demand.name)
		if problem := a.problem(line, demand); wanted(demand.name) {
			a.checkDemand(demand, problem)
			a.Demands = append(a.Demands, Demand{demand.name, problem, demand.previousAt, demand.previousColumns})
		}
	}
	return a.Model
}

// line returns the problem that all demands have in common.
func (a *assembler) line() framework.Problem {
	line := framework.Problem{Line: a.scenario.Line}
	windows := map[string]float64{}
	for _, item := range a.scenario.Data {
		if station, ok := item.(*decl.Station); ok {
			windows[station.Text] = station.Window
		}
	}
	for _, name := range a.stations.names {
		line.Stations = append(line.Stations, framework.Station{Name: name, Window: windows[name]})
	}
	kept, bills := a.explode()
	for _, part := range kept {
		line.Parts = append(line.Parts, a.part(part))
	}
	times := a.times()
	for i, name := range a.products.names {
		line.Products = append(line.Products, framework.Product{Name: name, Parts: bills[i], Times: times[i], Attributes: a.productAttributes[i]})
	}
	return line
}

func (a *assembler) part(index int) framework.Part {
	block := a.partBlocks[index]
	if block == nil {
		return framework.Part{Name: a.parts.names[index]}
	}
	return framework.Part{
		Name: block.Text, Weight: block.Weight,
		Station: block.Station.Text, LeadTime: block.LeadTime, Container: block.Container,
	}
}

// maxTimes limits products × stations, since a routing is held in full.
const maxTimes = 100_000_000

func (a *assembler) times() [][]float64 {
	times := make([][]float64, len(a.products.names))
	if len(times)*len(a.stations.names) > maxTimes {
		a.faults.Errorf(diag.File(a.scenario.Path), "%d products at %d stations are over the limit of %d times", len(times), len(a.stations.names), maxTimes)
		return times
	}
	for product, row := range a.routings.rows {
		if a.routings.given[product] != nil && len(a.stations.names) > 0 {
			times[product] = make([]float64, len(a.stations.names))
			for _, use := range row {
				times[product][use.Part] = use.Quantity
			}
		}
	}
	return times
}
