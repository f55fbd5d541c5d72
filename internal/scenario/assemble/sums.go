package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// warnOfSums finds, by their numbers, the totals of a demand table that have an unusual label.
func (a *assembler) warnOfSums() {
	for _, c := range a.tablesOf(decl.Demands) {
		if !c.Demands.ByPeriod && c.Source.Totals != "keep" && a.Complete {
			a.checkSumRow(c.Demands)
			a.checkSumColumn(c)
		}
	}
}

func (a *assembler) checkSumRow(demands *table.Demands) {
	rows, columns := len(demands.Products), len(demands.Names)
	if !endsInSum(rows, columns, func(row, column int) int { return demands.Units[column][row] }) {
		return
	}
	last, known := demands.Products[rows-1], a.productsOutside(demands)
	// In one short column, such as 3, 2, 5, a sum is common chance. Something else must speak for it.
	const fewRows = 4
	standsOut := slices.ContainsFunc(demands.Products, func(name headed.Name) bool { return known[name.Text] })
	if !known[last.Text] && (columns > 1 || rows > fewRows || standsOut || sense.SuggestsSum(last.Text)) {
		a.faults.Errorf(last.At, `the row of %q is the sum of those above. Delete it if it is a total, or set totals = "keep" if it is a product`, last.Text)
	}
}

func (a *assembler) checkSumColumn(c *content) {
	rows, columns := len(c.Demands.Products), len(c.Demands.Names)
	if !endsInSum(columns, rows, func(column, row int) int { return c.Demands.Units[column][row] }) {
		return
	}
	if last := c.Demands.Names[columns-1]; rows > 1 || sense.SuggestsSum(last.Text) {
		a.faults.Errorf(last.At, `the column %q is the sum of those before. Set ignore = [%q] if it is a total, or totals = "keep" if it is a demand`,
			last.Text, c.headerOf(last.Text))
	}
}

// endsInSum reports whether the last line, be it a row or a column, is the sum of the
// others, of which at least two are not all zeros.
func endsInSum(lines, length int, units func(line, i int) int) bool {
	terms := map[int]bool{}
	for i := range length {
		sum := 0
		for line := range lines - 1 {
			if n := units(line, i); n > 0 {
				sum, terms[line] = sum+n, true
			}
		}
		if lines == 0 || sum != units(lines-1, i) {
			return false
		}
	}
	return len(terms) >= 2
}

// productsOutside returns the products that any block or other table names.
func (a *assembler) productsOutside(demands *table.Demands) map[string]bool {
	own, known := map[diag.Place]bool{}, map[string]bool{}
	for _, name := range demands.Products {
		own[name.At] = true
	}
	a.eachProductName(func(name string, at diag.Place, _ bool) { known[name] = known[name] || !own[at] })
	for _, block := range decl.Blocks[*decl.Demand](a.scenario) {
		for _, amount := range block.Units {
			known[amount.Text] = true
		}
		for _, start := range block.Starts {
			for _, name := range slices.Concat(start.Previous, start.Frozen) {
				known[name.Text] = true
			}
		}
	}
	return known
}
