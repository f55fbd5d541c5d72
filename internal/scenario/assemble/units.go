package assemble

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
	"github.com/mmsrun/mmsrun/internal/table/measure"
)

// convertUnits brings each part to one unit of measure in all the bills and the supply: that of the bills.
func (a *assembler) convertUnits() {
	units := map[string]*measure.Stated{}
	bills, supplies := a.tablesOf(decl.BOM), a.tablesOf(decl.Supply)
	for _, c := range bills {
		for item, unit := range c.Matrix.Units {
			name := c.Matrix.Items[item].Text
			if units[name] == nil {
				units[name] = new(measure.Stated)
			}
			a.blameUnit(unit.At, name, units[name].Add(unit))
		}
	}
	for _, c := range bills {
		a.convertBill(c.Matrix, units)
	}
	if supplies != nil {
		a.convertSupply(supplies, bills, units)
	}
}

func (a *assembler) blameUnit(at fault.Position, part string, err error) {
	if err != nil {
		a.faults.Errorf(at, "the part %q %v", part, err)
	}
}

func unitAt(units []measure.Stated, i int) measure.Stated {
	if i < len(units) {
		return units[i]
	}
	return measure.Stated{}
}

// convertBill also makes a subassembly's lines those for one of the unit that it is used in.
func (a *assembler) convertBill(m *matrix.Matrix, units map[string]*measure.Stated) {
	byItem, byProduct := slices.Repeat([]float64{1}, len(m.Items)), slices.Repeat([]float64{1}, len(m.Products))
	var err error
	for item, name := range m.Items {
		if common := units[name.Text]; common != nil {
			if byItem[item], err = common.From(unitAt(m.Units, item).Unit); !unitAt(m.Units, item).IsStated() { // a clash has been reported
				a.blameUnit(name.At, name.Text, err)
			}
		}
	}
	for product, name := range m.Products {
		makes, used := unitAt(m.Makes, product), units[name.Text]
		switch {
		case used == nil && makes.IsCounted():
			byProduct[product], _ = measure.Stated{Unit: measure.Piece()}.From(makes.Unit)
		case used == nil:
		case !makes.IsStated() && (used.Mixed || used.IsKnown() && !used.IsCounted() && !used.IsBase()):
			a.faults.Errorf(name.At, `%q is used in %q at %s, but nothing says which unit of measure its own lines are based on. Add a column with that unit, and name it with columns = { base_unit = "HEADER" }, or ignore the units if they are for one %[2]q`, name.Text, used.Name, used.At)
		default:
			byProduct[product], err = used.From(makes.Unit)
			a.blameUnit(makes.At, name.Text, err)
		}
	}
	if isOther := func(factor float64) bool { return factor != 1 }; !slices.ContainsFunc(byItem, isOther) && !slices.ContainsFunc(byProduct, isOther) {
		return
	}
	convert := func(use *framework.Use, product int) {
		use.Quantity = decimal.Round(use.Quantity * byItem[use.Part] / byProduct[product])
	}
	for product, row := range m.Rows {
		for i := range row {
			convert(&row[i], product)
		}
	}
	for i := range m.Lines {
		convert(&m.Lines[i].Use, m.Lines[i].Product)
	}
}

// convertSupply takes a part whose bill states no unit to be counted in pieces, or in the one unit of all its rows.
func (a *assembler) convertSupply(supplies, bills []*content, units map[string]*measure.Stated) {
	isPart := map[string]bool{}
	for _, c := range bills {
		for _, name := range c.Matrix.Items {
			isPart[name.Text] = true
		}
	}
	for _, part := range decl.Blocks[*decl.Part](a.scenario) {
		isPart[part.Text] = true
	}
	firsts := map[string]measure.Stated{}
	for _, c := range supplies {
		for i := range c.Supply.Deliveries {
			row := &c.Supply.Deliveries[i]
			name, unit := row.Part.Text, row.Unit
			if !isPart[name] || row.Quantity == 0 {
				continue
			}
			common := cmp.Or(units[name], new(measure.Stated))
			switch first, seen := firsts[name]; {
			case common.IsStated() || !unit.IsStated():
			case !unit.IsKnown() || !unit.IsCounted() && !unit.IsBase() || seen && (!first.IsCounted() || !unit.IsCounted()) && !first.Equal(unit.Unit):
				a.faults.Errorf(unit.At, "the part %q is in %q here, but the bill of materials does not say what it is counted in. Give the bill a column of units, or leave this one out with ignore if the two are the same", name, unit.Name)
			case unit.IsCounted():
				common = &measure.Stated{Unit: measure.Piece()}
				fallthrough
			default:
				firsts[name] = unit
			}
			factor, err := common.From(unit.Unit)
			row.Quantity = decimal.Round(row.Quantity * factor)
			a.blameUnit(unit.At, name, err)
		}
	}
}
