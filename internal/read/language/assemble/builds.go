package assemble

import (
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/inspection"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// The limits on what a few lines can be made into.
const (
	// maxUses is for the lines of all exploded bills, and maxTimes for all routings, which are held in full.
	maxUses  = 100_000_000
	maxTimes = 100_000_000
	// maxVerdicts is for conditions times different units, a bit each.
	maxVerdicts = 2_000_000_000
)

// build is the exploded parts and the times of one or more of the [assembler.kinds].
type build struct {
	// others are the parts that are supplied, but not kept level.
	parts, others []framework.Use
	times         []float64
}

func (b *build) give(product *framework.Product) {
	product.Parts, product.OtherParts, product.Times = b.parts, b.others, b.times
}

// judgeConditions finds the kinds of unit that meet each of the tables' conditions. None meets one that is at fault.
func (a *assembler) judgeConditions(line *framework.Problem) {
	a.verdicts = make([][]uint64, (len(a.kinds)+63)/64)
	if len(a.conditions)*len(a.kinds) > maxVerdicts {
		a.faults.Errorf(a.conditions[0].At, "%d conditions for %d different units are over the limit of %d pairs", len(a.conditions), len(a.kinds), maxVerdicts)
		a.verdicts = slices.Repeat([][]uint64{make([]uint64, len(a.conditions))}, len(a.verdicts))
		return
	}
	j := newJury(a.Model, line, a.kinds, a.faults)
	for block := range a.verdicts {
		a.verdicts[block] = make([]uint64, len(a.conditions))
	}
	noneIsMet := len(a.conditions) > 1
	for i, c := range a.conditions {
		meeting := j.meeting(c.Condition, c.At)
		if meeting == nil {
			noneIsMet = false
			continue
		}
		for block, word := range meeting {
			a.verdicts[block][i], noneIsMet = word, noneIsMet && word == 0
		}
		j.unmatched(c.Condition, func(test *condition.Test, value, alike string) {
			if a.unmatched = append(a.unmatched, inspection.Unmatched{Attribute: test.Attribute, Value: value, At: c.At.String()}); alike != "" || j.isSurelyMeantOtherwise(test, value) {
				j.warnUnmatched(c.At, test, value, alike)
			}
		})
	}
	if noneIsMet && len(a.unmatched) > 0 {
		a.faults.Warnf(a.conditions[0].At, "no unit meets any of the %d conditions, so none of their lines counts. Check that they name the values and codes that the orders have", len(a.conditions))
	}
}

// eachKind explodes every wanted kind of unit, side by side, and shows each to visit until that returns false.
func (a *assembler) eachKind(wanted func(kind int) bool, visit func(kind int, e *explosion) bool) {
	workers := make([]*explosion, min(runtime.GOMAXPROCS(0), 8))
	parallel.Each(len(a.verdicts), len(workers), func(worker, block int) {
		if workers[worker] == nil {
			workers[worker] = a.newExplosion()
		}
		e, members := workers[worker], uint64(0)
		for bit := range min(64, len(a.kinds)-64*block) {
			if wanted(64*block+bit) && !e.stopped {
				members |= 1 << bit
			}
		}
		if members != 0 {
			e.chooseLines(block, members)
		}
		for ; members != 0 && !e.stopped; members &= members - 1 {
			kind := 64*block + bits.TrailingZeros64(members)
			e.explode(kind)
			e.stopped = !visit(kind, e)
		}
	})
}

// survey gives the kinds that come to the same parts and times one number: that of the first. It builds
// nothing, so that it can refuse what would not fit.
func (a *assembler) survey() (firsts []int, ok bool) {
	var (
		mutex       sync.Mutex
		uses, times int
		prints      = make([]uint64, len(a.kinds))
		seen        = map[uint64]bool{}
	)
	a.eachKind(func(int) bool { return true }, func(kind int, e *explosion) bool {
		prints[kind] = e.fingerprint(a.kinds[kind].Product)
		mutex.Lock()
		defer mutex.Unlock()
		if !seen[prints[kind]] {
			seen[prints[kind]], uses, times = true, uses+len(e.total.met), times+len(e.times)
		}
		return uses <= maxUses && times <= maxTimes
	})
	switch {
	case uses > maxUses:
		a.faults.Errorf(diag.File(a.scenario.Path), "the exploded bill of materials is over the limit of %d lines", maxUses)
	case times > maxTimes:
		a.faults.Errorf(diag.File(a.scenario.Path), "%d different units at %d stations are over the limit of %d times", len(a.kinds), len(a.stations.names), maxTimes)
	default:
		first := make(map[uint64]int, len(seen))
		for kind, print := range slices.Backward(prints) {
			first[print] = kind
		}
		for _, print := range prints {
			firsts = append(firsts, first[print])
		}
	}
	return firsts, firsts != nil
}

// fingerprint is the same for equal parts and times of one product, in whatever order they were met.
func (e *explosion) fingerprint(product int) uint64 {
	sum := scramble(uint64(product))
	for _, part := range e.total.met {
		sum += scramble(scramble(math.Float64bits(e.total.quantities[part])) + uint64(part))
	}
	for station, seconds := range e.times {
		sum += scramble(scramble(math.Float64bits(seconds)) + ^uint64(station))
	}
	return sum
}

func scramble(x uint64) uint64 {
	high, low := bits.Mul64(x^0x9e3779b97f4a7c15, 0xd1342543de82ef95)
	return high ^ low
}

// makeBuilds gives each kind of unit its build, and returns the parts that are kept level.
func (a *assembler) makeBuilds() (kept []int) {
	a.builds = make([]*build, len(a.kinds))
	a.flat = a.isFlat()
	a.opens = lists.Map(a.allParts(), func(part int) bool { return a.subassemblies.hasLines(part) && !a.sealed[part] })
	firsts, ok := a.survey()
	for kind := range a.builds {
		if a.builds[kind] = new(build); ok && firsts[kind] != kind {
			a.builds[kind] = a.builds[firsts[kind]]
		}
	}
	a.eachKind(func(kind int) bool { return ok && firsts[kind] == kind }, func(kind int, e *explosion) bool {
		*a.builds[kind] = e.take(a.kinds[kind].Product)
		return true
	})
	if a.flat || !ok {
		return a.allParts()
	}
	var distinct []int
	for kind, first := range firsts {
		if kind == first {
			distinct = append(distinct, kind)
		}
	}
	return a.renumberParts(distinct)
}

func (a *assembler) allParts() []int {
	parts := make([]int, len(a.parts.names))
	for part := range parts {
		parts[part] = part
	}
	return parts
}

// renumberParts leaves the subassemblies that are not kept level out of the numbering.
func (a *assembler) renumberParts(kinds []int) (kept []int) {
	used, levels := make([]bool, len(a.parts.names)), a.scenario.Levels
	for _, kind := range kinds {
		for _, use := range a.builds[kind].parts {
			if used[use.Part] = true; use.Quantity > framework.MaxNumber {
				product := a.kinds[kind].Product
				a.faults.Errorf(a.bills.given[product], "%q takes %g of %q in all, which is over the limit of %g",
					a.products.names[product], use.Quantity, a.parts.names[use.Part], framework.MaxNumber)
				a.builds[kind].parts = nil
				break
			}
		}
	}
	if levels.Depths != nil && !slices.Contains(used, true) && a.Complete {
		a.faults.Errorf(*levels.At, "no product has a part at these levels. Level 1 is what a product uses directly")
	}
	numbers := make([]int, len(used))
	for part := range used {
		// What only a sealed subassembly holds never comes to the line.
		if numbers[part] = len(kept); used[part] || levels.Depths == nil && a.keeps(part, 0) && (len(a.sealed) == 0 || a.partBlocks[part] != nil) {
			kept = append(kept, part)
		}
	}
	for _, kind := range kinds {
		for i, use := range a.builds[kind].parts {
			a.builds[kind].parts[i].Part = numbers[use.Part]
		}
	}
	return kept
}
