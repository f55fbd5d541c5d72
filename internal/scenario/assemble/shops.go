package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// shops returns them without the units that a demand gives them.
func (a *assembler) shops() (shops []framework.Shop) {
	for _, block := range a.scenario.Shops {
		shops = append(shops, framework.Shop{Name: block.Text, Buffer: block.Buffer, Given: block.GivenAt != nil})
	}
	return shops
}

// checkShops holds the shops to one demand.
func (a *assembler) checkShops(d *demand, p *framework.Problem) {
	for i, block := range a.scenario.Shops {
		s := d.starts[i]
		switch {
		case block.GivenAt == nil:
		case a.Bank != nil:
			a.faults.Errorf(*block.GivenAt, "a horizon chooses each day's orders, so a shop's sequence cannot be given. Remove this setting, or use a scenario without a horizon")
		case d.list == nil:
			a.faults.Errorf(*block.GivenAt, `given needs an order list, and demand %q is not one. List the units as they come, in a table "orders"`, d.name)
		case len(s.frozen) > 0:
			a.faults.Errorf(s.FrozenAt[0], "the whole sequence of shop %q is given, at %s, so it cannot have frozen units too. Remove one of the two", block.Text, diag.Cite(*block.GivenAt))
		}
		if i < len(p.Shops)-1 && s.PreviousAt != nil && len(s.previous)+len(p.Done(i)) == 0 && len(p.Previous) > 0 {
			a.faults.Errorf(s.PreviousAt, "this gives shop %q no previous units, but the previous units of the last shop have passed through it. List the last units that it built, or remove this to use those of the last shop", block.Text)
		}
	}
}

// addDone puts the units that wait behind a shop at the end of its own previous ones, unless those name any of them.
func addDone(p *framework.Problem) {
	for i := range p.Shops {
		s, done := &p.Shops[i], p.Done(i)
		waits := ordersOf(done)
		if len(s.Previous) > 0 && !slices.ContainsFunc(s.Previous, func(unit framework.Unit) bool { return unit.Order != "" && waits[unit.Order] > 0 }) {
			s.Previous = slices.Concat(s.Previous, done)
		}
	}
}

// checkShopColumns stops at a routing that seems to give shops to stations which then stand in the last.
func (a *assembler) checkShopColumns(line *framework.Problem) {
	for _, c := range a.tablesOf(decl.Times, decl.Tasks) {
		column := slices.IndexFunc(c.Account.Columns, func(use headed.Use) bool { return use.Role == headed.Descriptive && headed.Key(use.Header) == "shop" })
		unplaced := slices.IndexFunc(c.stations(), func(name headed.Name) bool { return line.Stations[a.stations.index[name.Text]].Shop == "" })
		if len(a.scenario.Shops) > 1 && column >= 0 && unplaced >= 0 {
			a.faults.Errorf(c.At, `a station's shop is not read from the column %q, but from its block, as in station %q { shop = %q }. `+
				"When every station before the last shop has such a block, set ignore = [%[1]q]", c.Account.Columns[column].Header, c.stations()[unplaced].Text, a.scenario.Shops[0].Text)
		}
	}
}

// checkStationsMeant stops at a block that gives a shop to a station with no work, while one of nearly that name stays in the last.
func (a *assembler) checkStationsMeant() {
	if len(a.scenario.Shops) < 2 {
		return
	}
	blocks := decl.Blocks[*decl.Station](a.scenario)
	var routed []string
	for _, c := range a.tablesOf(decl.Times, decl.Tasks) {
		routed = append(routed, lists.Map(c.stations(), func(name headed.Name) string { return name.Text })...)
	}
	blockless := slices.DeleteFunc(slices.Clone(routed), func(name string) bool {
		return slices.ContainsFunc(blocks, func(block *decl.Station) bool { return block.Text == name })
	})
	for _, block := range blocks {
		if block.Shop.Text == "" || slices.Contains(routed, block.Text) {
			continue
		} else if meant := suggest.Nearest(block.Text, blockless); meant != "" {
			a.faults.Errorf(block.At, "no routing has the station %q. Did you mean %q? If they are different stations, give that one a block too", block.Text, meant)
		}
	}
}

// checkSubassemblyShops blames the station that puts a subassembly, or one of its contents, in an earlier shop than the other.
func (a *assembler) checkSubassemblyShops(line framework.Problem) {
	line.Shops = a.shops()
	if part, err := line.CheckSubassemblies(line.ShopOf("")); err != nil {
		a.faults.Errorf(a.partBlocks[a.parts.index[part]].Station.At, "%s", err)
	}
}
