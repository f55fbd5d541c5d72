package assemble

import (
	"math/bits"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// explosion works out the parts and the times of one kind of unit at a time, for one goroutine.
type explosion struct {
	*assembler
	// total and times are those of the last kind that was exploded. What is only supplied comes after all the parts.
	total, next *sum
	times       []float64
	level       []framework.Use
	// taskPrint is the same for kinds of one product whose tasks take the same times. It is 0 unless they are to be balanced.
	taskPrint uint64
	// chosen has, for each kind of a block of 64, the optional lines that it meets.
	chosen  [64]choice
	stopped bool
	// fittings are those of the last kind. fixed has, by part, those that no condition changes, and inner is for adding one up.
	fittings []*fitting
	fixed    map[int]*fitting
	inner    *sum
}

// choice is some optional lines, in the order of their ledger.
type choice struct{ parts, times, tasks, nested []chosenLine }

// chosenLine is an [option] that holds, small enough for a block's to stay in the cache.
type chosenLine struct {
	owner, part int32
	quantity    float64
}

func (a *assembler) newExplosion() *explosion {
	parts := len(a.parts.names)
	return &explosion{assembler: a, total: newSum(2 * parts), next: newSum(parts), inner: newSum(parts), fixed: map[int]*fitting{}}
}

// isFlat reports whether every product's bill can stand as it was given. A bill with a cycle is left so too.
func (a *assembler) isFlat() bool {
	cyclic := false
	a.eachEdition(func() { cyclic = !a.checkNesting() || cyclic })
	nested := slices.ContainsFunc(a.allParts(), a.subassemblies.hasLines)
	return cyclic || len(a.editions) == 1 && !nested && a.scenario.Levels.Depths == nil && !slices.ContainsFunc(a.bills.optional, func(own []option) bool { return own != nil })
}

// chooseLines goes through the optional lines once for a whole block, so that a unit pays only for those that it meets.
func (e *explosion) chooseLines(block int, members uint64) {
	byProduct := map[int]uint64{}
	for left := members; left != 0; left &= left - 1 {
		bit := bits.TrailingZeros64(left)
		c := &e.chosen[bit]
		c.parts, c.times, c.tasks, c.nested = c.parts[:0], c.times[:0], c.tasks[:0], c.nested[:0]
		byProduct[e.kinds[64*block+bit].Product] |= 1 << bit
	}
	verdicts := e.verdicts[block]
	deal := func(lines []option, among uint64, to func(*choice) *[]chosenLine) {
		for _, line := range lines {
			for met := verdicts[line.condition] & among; met != 0; met &= met - 1 {
				list := to(&e.chosen[bits.TrailingZeros64(met)])
				*list = append(*list, chosenLine{int32(line.owner), int32(line.Part), line.Quantity})
			}
		}
	}
	for product, among := range byProduct {
		deal(e.bills.optional[product], among, func(c *choice) *[]chosenLine { return &c.parts })
		deal(e.routings.optional[product], among, func(c *choice) *[]chosenLine { return &c.times })
		deal(e.work.optional[product], among, func(c *choice) *[]chosenLine { return &c.tasks })
	}
	deal(e.work.optional[e.everyProduct()], members, func(c *choice) *[]chosenLine { return &c.tasks })
	for part := 0; len(e.conditions) > 0 && part < len(e.parts.names); part++ {
		deal(e.subassemblies.optional[part], members, func(c *choice) *[]chosenLine { return &c.nested })
	}
}

// keeps reports whether a part counts where it is found at a depth.
func (a *assembler) keeps(part, depth int) bool {
	switch levels := a.scenario.Levels; {
	case levels.Depths != nil:
		return slices.Contains(levels.Depths, depth)
	case levels.All || !a.opens[part]:
		return true
	default: // with no choice made, a weight or a container shows that the subassembly matters
		block := a.partBlocks[part]
		return levels.At == nil && block != nil && (block.Weight != nil && *block.Weight > 0 || block.Container > 0)
	}
}

func (e *explosion) explode(kind int) {
	product, chosen := e.kinds[kind].Product, &e.chosen[kind%64]
	e.addTimes(product, chosen.times)
	e.addTasks(product, chosen.tasks)
	if e.total.clear(); e.flat {
		return
	}
	e.level = append(e.level[:0], e.bills.rows[product]...)
	for _, line := range chosen.parts {
		e.level = append(e.level, framework.Use{Part: int(line.part), Quantity: line.quantity})
	}
	e.descend(chosen.nested, func(use framework.Use, depth int) {
		if e.keeps(use.Part, depth) {
			e.total.add(use.Part, use.Quantity)
		} else if e.supplied[use.Part] {
			e.total.add(len(e.supplied)+use.Part, use.Quantity)
		}
	})
	e.fitOut(chosen.nested)
}

// descend goes down from e.level one level at a time, so a subassembly that many paths reach is opened once a level.
func (e *explosion) descend(chosen []chosenLine, visit func(use framework.Use, depth int)) {
	for depth := 1; len(e.level) > 0; depth++ {
		for _, use := range e.level {
			if visit(use, depth); e.opens[use.Part] {
				e.open(use, chosen)
			}
		}
		e.level = e.next.appendTo(e.level[:0])
		e.next.clear()
	}
}

func (e *explosion) open(use framework.Use, chosen []chosenLine) {
	// The conversions forbid a fused multiply-add, which rounds differently by platform.
	for _, child := range e.subassemblies.rows[use.Part] {
		e.next.add(child.Part, float64(use.Quantity*child.Quantity))
	}
	if e.subassemblies.optional[use.Part] == nil {
		return
	}
	i, _ := slices.BinarySearchFunc(chosen, use.Part, func(line chosenLine, owner int) int { return int(line.owner) - owner })
	for ; i < len(chosen) && int(chosen[i].owner) == use.Part; i++ {
		e.next.add(int(chosen[i].part), float64(use.Quantity*chosen[i].quantity))
	}
}

func (e *explosion) addTimes(product int, chosen []chosenLine) {
	if e.times = e.times[:0]; e.routings.given[product] == nil {
		return
	}
	e.times = append(e.times, make([]float64, len(e.stations.names))...)
	for _, use := range e.routings.rows[product] {
		e.times[use.Part] = use.Quantity
	}
	for _, line := range chosen {
		e.times[line.part] = decimal.Round(e.times[line.part] + line.quantity)
	}
}

// take returns the last kind's build.
func (e *explosion) take(product int) (b build) {
	if len(e.times) > 0 {
		b.times = slices.Clone(e.times)
	}
	if e.flat {
		b.parts = e.bills.rows[product]
		return b
	}
	e.total.sort()
	b.fittings = slices.Clone(e.fittings)
	b.parts = e.total.appendTo(make([]framework.Use, 0, len(e.total.met)))
	for i, use := range b.parts {
		// 3 × 0.1 becomes the 0.3 that a flat bill would state, so that both break ties alike.
		b.parts[i].Quantity = decimal.Round(use.Quantity)
		if use.Part >= len(e.supplied) {
			b.others = append(b.others, framework.Use{Part: use.Part - len(e.supplied), Quantity: b.parts[i].Quantity})
		}
	}
	b.parts = b.parts[:len(b.parts)-len(b.others)]
	return b
}
