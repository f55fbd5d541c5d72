// Package assemble reads a scenario's tables, resolves its names, and makes a
// problem of each demand. The problems share their parts, stations and products.
package assemble

import (
	"context"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

// Model is a scenario's data.
type Model struct {
	// Demands holds those that are wanted.
	Demands []Demand
	// DemandNames names all, wanted or not.
	DemandNames []string
	// Complete is false if a table could not be read. Any name may then have been declared.
	Complete bool
	// Bank is nil unless it was asked for.
	Bank *Bank
	// Stranger is nil unless a launched unit is not described.
	Stranger *Stranger
	// Tasks is nil unless the scenario has such a table.
	Tasks *Tasks
	// Suppliers is by part.
	Suppliers map[string]string

	products, attributes catalogue
	hasOrders            bool
	// options is the attribute that lists option codes, if it is not called that.
	options string
	// columns is by folded attribute, and vocabularies has those that were checked.
	columns      map[string][]column
	vocabularies map[facet]*vocabulary
	settings     map[setting]bool
	// described holds the products that a products table lists, or a block gives attributes.
	described   map[int]bool
	undescribed []undescribed
	// used has the attributes of products tables that a result depends on.
	used []string
	// What [Model.Inspect] shows. traced is nil unless a trace was asked for.
	tablesRead []inspection.Table
	unmatched  []inspection.Unmatched
	traced     *assembler
	// values caches [Model.Values], all [Model.built], and crowd has those units for the conditions of rules.
	values map[string]map[string]bool
	all    *framework.Problem
	crowd  *condition.Crowd
	// marks are the conditions that [Model.MarkUnits] has yet to apply.
	marks []mark
}

// DropCells frees the tables' cells, once nothing is left to check against them.
func (m *Model) DropCells() {
	m.columns, m.vocabularies, m.undescribed, m.all = nil, nil, nil, nil
	for i := range m.Demands {
		m.Demands[i].lists = nil
	}
}

// TablesRead says what became of each table.
func (m *Model) TablesRead() []inspection.Table { return m.tablesRead }

// Demand is a problem that has as yet no measures, rules or objective. If anything
// has been reported, the problem may lack what was faulty, and may not be valid.
type Demand struct {
	Name    string
	Problem *framework.Problem
	// Starts is by shop. A line without shops has one.
	Starts []Start
	// IsLaunched says that the previous units are a horizon's launches, which its bank describes.
	IsLaunched bool
	// Editions is nil unless the demand is a bank, and its bills or routings change between its days.
	Editions []plan.Edition

	lists []*content
	// kinds has one of the [assembler.kinds] for each of the problem's products.
	kinds []int
}

type assembler struct {
	shared *Shared
	*Model
	scenario *decl.Scenario
	faults   *diag.List
	tables   map[*decl.Table]*content
	// read has the scenario's own tables, the actuals too.
	read []*content
	// launched is the table of previous units, if that is made of launches.
	launched *content

	parts, stations, tasks catalogue
	// balancing says that units which differ in a task's time are to be told apart.
	balancing bool
	// partBlocks holds the blocks of the parts that have one, by part.
	partBlocks map[int]*decl.Part
	// editions are in order of time, and the one that is embedded is being worked on.
	editions []*edition
	*edition
	// productAttributes is by product.
	productAttributes []map[string]string
	attributeAt       map[productAttribute]diag.Place

	// kinds has a bare unit of each product, then one of each product and attributes that the lists hold.
	kinds []framework.Unit
	// conditions are those of all tables, and verdicts has a bit for each kind that meets one: by block
	// of 64 kinds, then by condition.
	conditions []matrix.Condition
	verdicts   [][]uint64
	// supplied has, by part, those that call-offs or shortages follow.
	supplied []bool
	// listed has, by part, those that have a row in a supply table.
	listed []bool
	// unlisted is that setting of the supply tables, and outOfStock has the parts that it lists with no pieces.
	unlisted   string
	outOfStock []int
	// flat says that there is nothing to explode.
	flat   bool
	wanted []*demand
}

// Request says which demands to build, and whether to keep what [Model.Trace] needs.
type Request struct {
	Wanted func(demand string) bool
	Trace  bool
	// Balancing asks for what [Tasks.Line] needs.
	Balancing bool
	// Bank has the working dates, if the demand is a horizon's.
	Bank []time.Time
	// Shared is what it has in common with the horizon's other lines, or nil.
	Shared *Shared
	// Past is nil unless the horizon has actuals or a published plan.
	Past Past
}

// Assemble builds the demands that are wanted. It returns nil if ctx ends first.
func Assemble(ctx context.Context, scenario *decl.Scenario, request Request, faults *diag.List) *Model {
	a := &assembler{
		Model:    &Model{Complete: true, described: map[int]bool{}, values: map[string]map[string]bool{}},
		scenario: scenario, faults: faults, balancing: request.Balancing, partBlocks: map[int]*decl.Part{},
		attributeAt: map[productAttribute]diag.Place{},
	}
	if a.shared = request.Shared; a.shared == nil {
		a.shared = Share(scenario)
	}
	if request.Trace {
		a.traced = a
	}
	if request.Bank != nil {
		a.Bank = &Bank{Stores: map[string][]string{}, days: request.Bank, assembler: a}
	}
	if !a.readTables(ctx, request) {
		return nil
	}
	if request.Past != nil {
		a.takeLaunches(request)
	}
	a.declareItems()
	a.declareProducts()
	a.gatherColumns()
	a.checkNames()
	a.joinSpellings()
	a.eachEdition(a.fill)
	a.finishTasks()
	a.warnOfSums()
	demands := a.gatherDemands()
	line := a.line()
	for _, demand := range demands {
		a.DemandNames = append(a.DemandNames, demand.name)
		a.edition = a.editionOf(demand.name)
		if problem := a.problem(line, demand); request.Wanted(demand.name) {
			a.checkDemand(demand, problem)
			editions := a.splitVariants(problem, demand)
			addDone(problem)
			a.wanted = append(a.wanted, demand)
			starts := lists.Map(demand.starts, func(s start) Start { return s.Start })
			a.Demands = append(a.Demands, Demand{demand.name, problem.ReadEmptySlots(), starts, a.launched != nil, editions, a.listsOf(demand), demand.variantKinds})
		}
	}
	if a.Bank == nil {
		a.checkUnlisted(a.parts.has)
	}
	return a.Model
}

// line returns the problem that all demands have in common.
func (a *assembler) line() framework.Problem {
	line := framework.Problem{Line: a.scenario.Line}
	a.addStations(&line)
	a.checkShopColumns(&line)
	a.checkStationsMeant()
	for i, name := range a.products.names {
		line.Products = append(line.Products, framework.Product{Name: name, Attributes: a.productAttributes[i]})
	}
	a.judgeConditions(&line)
	a.eachEdition(func() {
		a.opens = lists.Map(a.allParts(), func(part int) bool { return a.subassemblies.hasLines(part) && !a.sealed[part] })
	})
	a.findSupplied()
	a.findOutOfStock()
	line.Parts = lists.Map(a.makeBuilds(), a.part)
	line.OtherParts = lists.Map(a.numberOthers(), a.part)
	line.Supply, line.Subassemblies = a.supply(&line), a.numberSubassemblies()
	a.checkSubassemblyShops(line)
	if a.Bank == nil {
		a.passOverStrangers(a.parts.has)
	}
	for i := range line.Products {
		a.builds[i].give(&line.Products[i])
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
