package assemble

import (
	"maps"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/heading"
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
	// subassemblies has the numbers that [assembler.numberSubassemblies] gives the fittings.
	fittings      []*fitting
	subassemblies []int
}

func (b *build) give(product *framework.Product) {
	product.Parts, product.OtherParts, product.Subassemblies, product.Times = b.parts, b.others, b.subassemblies, b.times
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
	// foreign is the first value that no unit has, and that is more than a yes or a no.
	var foreign *inspection.Unmatched
	for i, c := range a.conditions {
		meeting := j.meeting(c.Condition, c.At)
		if meeting == nil {
			noneIsMet = false
			continue
		}
		for block, word := range meeting {
			a.verdicts[block][i], noneIsMet = word, noneIsMet && word == 0
		}
		j.unmatched(c.Condition, func(test *condition.Test, value string) {
			a.unmatched = append(a.unmatched, inspection.Unmatched{Attribute: test.Attribute, Value: value, At: c.At.String()})
			if _, isFlag := truthOf(lookOf(value)); foreign == nil && test.Operator == condition.OneOf && !isFlag &&
				!a.says(distinct, c.At) && a.settingOf(heading.Fold(test.Attribute)) != distinct {
				foreign = new(a.unmatched[len(a.unmatched)-1])
			}
		})
	}
	if noneIsMet && foreign != nil {
		a.faults.Errorf(a.conditions[0].At, `no unit meets any of the %d conditions, and none has %s = %q. Write the conditions with the values that the units have. `+
			`If no unit takes any of these lines, set spellings = "distinct" in their table`, len(a.conditions), foreign.Attribute, foreign.Value)
	} else if noneIsMet && len(a.unmatched) > 0 {
		a.checkNoneMet()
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

// survey returns, by edition and kind, a number that is the same for equal parts and times. It builds
// nothing, so that it can refuse what would not fit.
func (a *assembler) survey() (prints map[*edition][]uint64, ok bool) {
	var (
		mutex       sync.Mutex
		uses, times int
		seen        = map[uint64]bool{}
	)
	prints = map[*edition][]uint64{}
	a.eachEdition(func() {
		own := make([]uint64, len(a.kinds))
		prints[a.edition] = own
		a.eachKind(func(int) bool { return true }, func(kind int, e *explosion) bool {
			own[kind] = e.fingerprint(a.kinds[kind].Product)
			mutex.Lock()
			defer mutex.Unlock()
			if !seen[own[kind]] {
				seen[own[kind]], uses, times = true, uses+len(e.total.met)+e.ownContents(), times+len(e.times)
			}
			return uses <= maxUses && times <= maxTimes
		})
	})
	switch {
	case uses > maxUses:
		a.faults.Errorf(diag.File(a.scenario.Path), "the exploded bill of materials is over the limit of %d lines", maxUses)
	case times > maxTimes:
		a.faults.Errorf(diag.File(a.scenario.Path), "%d different units at %d stations are over the limit of %d times", len(a.kinds), len(a.stations.names), maxTimes)
	}
	return prints, uses <= maxUses && times <= maxTimes
}

// fingerprint is the same for equal parts and times of one product, in whatever order they were met.
func (e *explosion) fingerprint(product int) uint64 {
	sum := mix.Scramble(uint64(product)) + e.taskPrint
	for _, part := range e.total.met {
		sum += mix.Scramble(mix.Scramble(math.Float64bits(e.total.quantities[part])) + uint64(part))
	}
	for _, f := range e.fittings {
		sum += f.print
	}
	for station, seconds := range e.times {
		sum += mix.Scramble(mix.Scramble(math.Float64bits(seconds)) + ^uint64(station))
	}
	return sum
}

// makeBuilds gives each kind of unit its build, and returns the parts that are kept level.
func (a *assembler) makeBuilds() (kept []int) {
	a.flat = a.isFlat()
	prints, ok := a.survey()
	made, used := map[uint64]*build{}, make([]bool, len(a.parts.names))
	a.eachEdition(func() {
		isNew := make([]bool, len(a.kinds))
		for kind, print := range prints[a.edition] {
			if isNew[kind] = made[print] == nil && ok; isNew[kind] || !ok {
				made[print] = new(build)
			}
			a.builds = append(a.builds, made[print])
		}
		a.eachKind(func(kind int) bool { return isNew[kind] }, func(kind int, e *explosion) bool {
			*a.builds[kind] = e.take(a.kinds[kind].Product)
			return true
		})
		for kind := range isNew {
			if isNew[kind] && !a.flat {
				a.noteUses(kind, used)
			}
		}
	})
	if a.flat || !ok {
		return a.allParts()
	}
	return a.renumberParts(slices.Collect(maps.Values(made)), used)
}

// noteUses marks the parts that a kind takes.
func (a *assembler) noteUses(kind int, used []bool) {
	for _, use := range a.builds[kind].parts {
		if used[use.Part] = true; use.Quantity > framework.MaxNumber {
			product := a.kinds[kind].Product
			a.faults.Errorf(a.bills.given[product], "%q takes %g of %q in all, which is over the limit of %g",
				a.products.names[product], use.Quantity, a.parts.names[use.Part], framework.MaxNumber)
			a.builds[kind].parts = nil
			return
		}
	}
}

func (a *assembler) allParts() []int {
	parts := make([]int, len(a.parts.names))
	for part := range parts {
		parts[part] = part
	}
	return parts
}

// renumberParts leaves the subassemblies that are not kept level out of the numbering.
func (a *assembler) renumberParts(builds []*build, used []bool) (kept []int) {
	levels := a.scenario.Levels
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
	for _, b := range builds {
		for i, use := range b.parts {
			b.parts[i].Part = numbers[use.Part]
		}
	}
	return kept
}
