package bind

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

// eachSetup visits the stations' setups, with their attributes as the problems spell them.
func (b *Binder) eachSetup(visit func(station *decl.Station, attribute string, setup decl.Setup)) {
	for _, item := range b.input.Declared.Data {
		if station, ok := item.(*decl.Station); ok {
			for _, setup := range station.Setups {
				attribute, _ := b.input.Model.Attribute(setup.Attribute.Text)
				visit(station, attribute, setup)
			}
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
	table := slices.IndexFunc(declared.Data, func(item any) bool {
		block, ok := item.(*decl.Table)
		return ok && block.Kind == decl.Supply
	})
	switch {
	case rule >= 0 && table < 0 && b.input.Sound:
		b.faults.Warnf(declared.Criteria[rule].At, `no part is ever short without a table "supply"`)
	case rule < 0 && len(demands) > 0 && len(demands[0].Problem.Supply) > 0:
		at := declared.Data[table].(*decl.Table).At
		if named := slices.IndexFunc(declared.Criteria, func(c *decl.Criterion) bool { return c.Text == kind }); named >= 0 {
			b.faults.Errorf(declared.Criteria[named].At, "the supply table needs the name %q for its rule: give this block another", kind)
			return
		}
		name := decl.Name{Text: kind, At: at}
		declared.Criteria = append(declared.Criteria, &decl.Criterion{Name: name, Type: name, IsRule: true, Hard: true})
	}
}
