package bind

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/read/language/decl"
)

// eachSetup visits the stations' setups, with their attributes as the problems spell them.
func (b *Binder) eachSetup(visit func(owner, attribute string, setup decl.Setup)) {
	for _, item := range b.input.Declared.Data {
		if station, ok := item.(*decl.Station); ok {
			for _, setup := range station.Setups {
				attribute, _ := b.input.Model.Attribute(setup.Attribute.Text)
				visit(fmt.Sprintf("the setup of station %q", station.Text), attribute, setup)
			}
		}
	}
}

// checkSupply warns of a supply or a rule shortage without the other, since neither does anything alone.
func (b *Binder) checkSupply() {
	declared := b.input.Declared
	rule := slices.IndexFunc(declared.Criteria, func(c *decl.Criterion) bool { return c.Type.Text == "shortage" })
	table := slices.IndexFunc(declared.Data, func(item any) bool {
		block, ok := item.(*decl.Table)
		return ok && block.Kind == decl.Supply
	})
	switch {
	case !b.input.Sound:
	case rule >= 0 && table < 0:
		b.faults.Warnf(declared.Criteria[rule].At, `no part is ever short without a table "supply"`)
	case rule < 0 && table >= 0 && b.input.AsDay == nil:
		b.faults.Warnf(declared.Data[table].(*decl.Table).At, `no rule looks at the supply. To hold orders back for it, add rule "shortage" { hard = true }`)
	}
}
