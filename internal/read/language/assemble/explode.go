package assemble

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
)

// maxUses limits the lines of an exploded bill of materials, which can dwarf its source.
const maxUses = 100_000_000

// explode resolves the subassemblies. It returns the parts that are kept level,
// and each product's bill in terms of those.
func (a *assembler) explode() (kept []int, bills [][]framework.Use) {
	levels := a.scenario.Levels
	nested := slices.ContainsFunc(a.subassemblies.rows, func(row []framework.Use) bool { return len(row) > 0 })
	if !nested && levels.Depths == nil || !a.checkNesting() {
		kept = make([]int, len(a.parts.names))
		for part := range kept {
			kept[part] = part
		}
		return kept, a.bills.rows
	}
	e := explosion{assembler: a, total: newSum(len(a.parts.names)), next: newSum(len(a.parts.names))}
	bills = make([][]framework.Use, len(a.products.names))
	used, uses := make([]bool, len(a.parts.names)), 0
	for product := range bills {
		bills[product] = e.bill(product)
		for _, use := range bills[product] {
			used[use.Part] = true
		}
		if uses += len(bills[product]); uses > maxUses {
			a.faults.Errorf(a.bills.given[product], "the exploded bill of materials is over the limit of %d lines", maxUses)
			break
		}
	}
	if levels.Depths != nil && uses == 0 && a.Complete {
		a.faults.Errorf(*levels.At, "no product has a part at these levels. Level 1 is what a product uses directly")
	}
	numbers := make([]int, len(used))
	for part := range used {
		if numbers[part] = len(kept); used[part] || levels.Depths == nil && e.keeps(part, 0) {
			kept = append(kept, part)
		}
	}
	for _, bill := range bills {
		for i := range bill {
			bill[i].Part = numbers[bill[i].Part]
		}
	}
	return kept, bills
}

type explosion struct {
	*assembler
	total, next *sum
}

// keeps reports whether a part counts where it is found at a depth.
func (e explosion) keeps(part, depth int) bool {
	switch levels, block := e.scenario.Levels, e.partBlocks[part]; {
	case levels.Depths != nil:
		return slices.Contains(levels.Depths, depth)
	case levels.All || len(e.subassemblies.rows[part]) == 0:
		return true
	default: // with no choice made, a weight or a container shows that the subassembly matters
		return levels.At == nil && block != nil && (block.Weight != nil && *block.Weight > 0 || block.Container > 0)
	}
}

// bill goes down level by level, so a subassembly that many paths reach is opened once a level.
func (e explosion) bill(product int) []framework.Use {
	level := e.bills.rows[product]
	for depth := 1; len(level) > 0; depth++ {
		for _, use := range level {
			if e.keeps(use.Part, depth) {
				e.total.add(use.Part, use.Quantity)
			}
			for _, child := range e.subassemblies.rows[use.Part] {
				// The conversion forbids a fused multiply-add, which rounds differently by platform.
				e.next.add(child.Part, float64(use.Quantity*child.Quantity))
			}
		}
		level = e.next.take()
	}
	bill := e.total.take()
	slices.SortFunc(bill, byPart)
	for i, use := range bill {
		if use.Quantity > framework.MaxNumber {
			e.faults.Errorf(e.bills.given[product], "%q takes %g of %q in all, which is over the limit of %g",
				e.products.names[product], use.Quantity, e.parts.names[use.Part], framework.MaxNumber)
			return nil
		}
		// 3 × 0.1 becomes the 0.3 that a flat bill would state, so that both break ties alike.
		bill[i].Quantity = decimal.Round(use.Quantity)
	}
	return bill
}

// sum adds up quantities by part, in time proportional to the parts that it meets.
type sum struct {
	quantities []float64
	met        []int
}

func newSum(parts int) *sum { return &sum{quantities: make([]float64, parts)} }

func (s *sum) add(part int, quantity float64) {
	if s.quantities[part] == 0 && quantity > 0 {
		s.met = append(s.met, part)
	}
	s.quantities[part] += quantity
}

// take returns the sums and starts afresh.
func (s *sum) take() []framework.Use {
	uses := make([]framework.Use, len(s.met))
	for i, part := range s.met {
		uses[i], s.quantities[part] = framework.Use{Part: part, Quantity: s.quantities[part]}, 0
	}
	s.met = s.met[:0]
	return uses
}

// checkNesting reports the cycles, and a bill that is too deep.
func (a *assembler) checkNesting() bool {
	const open = -1
	before := a.faults.Errors()
	heights := make([]int, len(a.parts.names))
	var path []int
	var measure func(part int) int
	measure = func(part int) int {
		if heights[part] == open {
			a.reportCycle(append(slices.Clone(path[slices.Index(path, part):]), part))
		}
		if heights[part] != 0 || len(path) > decl.MaxLevels {
			return heights[part]
		}
		path, heights[part] = append(path, part), open
		below := 0
		for _, child := range a.subassemblies.rows[part] {
			below = max(below, measure(child.Part))
		}
		path, heights[part] = path[:len(path)-1], below+1
		return below + 1
	}
	for part := range heights {
		if measure(part) > decl.MaxLevels {
			a.faults.Errorf(a.subassemblies.given[part], "the bill of materials is nested too deeply below %q: the limit is %d levels, and no cycle", a.parts.names[part], decl.MaxLevels)
			break
		}
	}
	return a.faults.Errors() == before
}

func (a *assembler) reportCycle(cycle []int) {
	names := make([]string, len(cycle))
	for i, part := range cycle {
		names[i] = fmt.Sprintf("%q", a.parts.names[part])
	}
	advice := "Nothing can consist of itself"
	if a.products.has(a.parts.names[cycle[0]]) {
		advice += ". " + sharedNames
	}
	a.faults.Errorf(a.subassemblies.given[cycle[len(cycle)-2]], "the bill of materials has a cycle: %s. %s", strings.Join(names, " -> "), advice)
}
