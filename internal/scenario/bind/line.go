package bind

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

// eachSetup visits the stations' setups, with their attributes as the problems spell them.
func (b *Binder) eachSetup(visit func(station *decl.Station, attribute string, setup decl.Setup)) {
	for _, station := range decl.Blocks[*decl.Station](b.input.Declared) {
		for _, setup := range station.Setups {
			attribute, _ := b.input.Model.Attribute(setup.Attribute.Text)
			visit(station, attribute, setup)
		}
	}
}

// holdToSupply adds the hard rule shortage to a scenario that draws on a supply and has no such rule.
func (b *Binder) holdToSupply() {
	const kind = "shortage"
	declared, demands := b.input.Declared, b.input.Model.Demands
	rule := slices.IndexFunc(declared.Criteria, func(c *decl.Criterion) bool {
		_, limits := b.registry.Shape(framework.Criterion{Type: c.Type.Text}).(shape.Cumulative)
		return limits
	})
	tables := decl.Blocks[*decl.Table](declared)
	table := slices.IndexFunc(tables, func(block *decl.Table) bool { return block.Kind == decl.Supply })
	switch {
	case rule >= 0 && table < 0 && b.input.Sound:
		b.faults.Warnf(declared.Criteria[rule].At, `no part is ever short without a table "supply"`)
	case rule < 0 && len(demands) > 0 && len(demands[0].Problem.Supply) > 0:
		at := tables[table].At
		if named := slices.IndexFunc(declared.Criteria, func(c *decl.Criterion) bool { return c.Text == kind }); named >= 0 {
			b.faults.Errorf(declared.Criteria[named].At, "the supply table needs the name %q for its rule: give this block another", kind)
			return
		}
		name := decl.Name{Text: kind, At: at}
		declared.Criteria = append(declared.Criteria, &decl.Criterion{Name: name, Type: name, IsRule: true, Hard: true})
	}
}

// failsUnplaced stops what needs the stations' times while some tasks have no station.
func (b *Binder) failsUnplaced(why string) bool {
	tasks := b.input.Model.Tasks
	if tasks == nil || tasks.Unplaced == nil || b.input.Balancing {
		return false
	}
	if !b.toldUnplaced {
		b.faults.Errorf(tasks.Unplaced[0].At, "%s, but the task %q has no station (tasks without one: %d of %d). Give every task a station, or let mmsrun balance choose them",
			why, tasks.Unplaced[0].Text, len(tasks.Unplaced), len(tasks.Names))
	}
	b.toldUnplaced, b.input.Sound = true, false
	return true
}

// checkDefaultsPlaced is for the measures that a problem gets by default, which depend on whether it has times.
func (b *Binder) checkDefaultsPlaced(p *framework.Problem) {
	needsTimes := func(c framework.Criterion) bool {
		measure, err := b.registry.Measure(c.Type)
		return err == nil && measure.Needs.Times
	}
	if declared := b.input.Declared; len(declared.Criteria)+len(declared.Objective) == 0 || slices.ContainsFunc(p.Measures, needsTimes) {
		b.failsUnplaced("a run scores the stations' times")
	}
}
