package assemble

import (
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
)

// Trace shows one unit of a product, or else of an order. The model must have been assembled with a trace.
func (m *Model) Trace(product, order string) (*inspection.Unit, error) {
	a := m.traced
	kind, err := a.findKind(product, order)
	if err != nil {
		return nil, err
	}
	var units []*inspection.Unit
	a.eachEdition(func() {
		unit := a.trace(kind, order)
		if last := len(units) - 1; last < 0 || !slices.Equal(unit.Parts, units[last].Parts) || !slices.Equal(unit.Stations, units[last].Stations) {
			if units = append(units, unit); last >= 0 {
				unit.From = dates.Text(a.from)
			}
		}
	})
	units[0].Later = units[1:]
	return units[0], nil
}

// trace shows a kind of unit in the edition that is in force.
func (a *assembler) trace(kind int, order string) *inspection.Unit {
	unit, line := a.kinds[kind], a.Demands[0].Problem
	traced := &inspection.Unit{Product: a.products.names[unit.Product], Order: order, Attributes: map[string]string{}}
	maps.Copy(traced.Attributes, a.productAttributes[unit.Product])
	maps.Copy(traced.Attributes, unit.Attributes)
	traced.Parts, traced.Stations = totals(line, []framework.Product{{Parts: a.builds[kind].parts, Times: a.builds[kind].times}}, []int{1})
	traced.TimeLines, _ = a.traceOwner(&a.routings, unit.Product, 1, 1, kind)
	for _, owner := range []int{a.everyProduct(), unit.Product} {
		lines, _ := a.traceOwner(&a.work, owner, 1, 1, kind)
		for _, line := range lines {
			line.Within = traced.Product
			traced.TimeLines = append(traced.TimeLines, line)
		}
	}
	lines, level := a.traceOwner(&a.bills, unit.Product, 1, 1, kind)
	for depth := 2; len(level) > 0; depth++ {
		next := map[int]float64{}
		for _, part := range slices.Sorted(maps.Keys(level)) {
			if !a.sealed[part] {
				own, below := a.traceOwner(&a.subassemblies, part, level[part], depth, kind)
				lines = append(lines, own...)
				for child, quantity := range below {
					next[child] += quantity
				}
			}
		}
		level = next
	}
	traced.PartLines, traced.TimeLines = lists.OrEmpty(lines), lists.OrEmpty(traced.TimeLines)
	return traced
}

func (a *assembler) findKind(product, order string) (int, error) {
	if order == "" {
		if kind, known := a.products.index[product]; known {
			return kind, nil
		}
		if a.isSubassembly(product) {
			return 0, fmt.Errorf("%q is a subassembly: name a product that takes it", product)
		}
		return 0, fmt.Errorf("there is no product %q.%s", product, suggest.Hint(product, a.products.names))
	}
	var known []string
	for _, d := range a.wanted {
		units, kinds := slices.Clone(d.orders), slices.Clone(d.orderKinds)
		for _, s := range slices.Backward(d.starts) {
			units, kinds = append(units, s.previous...), append(kinds, s.previousKinds...)
		}
		for i, unit := range units {
			if known = append(known, unit.Order); unit.Order == order {
				return kinds[i], nil
			}
		}
	}
	return 0, fmt.Errorf("there is no order %q.%s", order, suggest.Hint(order, slices.Compact(known)))
}

// traceOwner lists the lines of so many of one owner, and sums what they take.
func (a *assembler) traceOwner(l *ledger, owner int, count float64, level, kind int) (lines []inspection.Line, taken map[int]float64) {
	taken = map[int]float64{}
	for _, s := range l.sources[owner] {
		line := inspection.Line{Name: l.items.names[s.Part], Within: l.owners.names[owner], Level: level, Each: s.Quantity, At: diag.Cite(s.at)}
		if s.condition >= 0 {
			line.Condition = a.conditions[s.condition].Text
		}
		if s.condition < 0 || a.verdicts[kind/64][s.condition]>>(kind%64)&1 != 0 {
			line.Total = decimal.Round(count * s.Quantity)
			taken[s.Part] += line.Total
		}
		lines = append(lines, line)
	}
	return lines, taken
}
