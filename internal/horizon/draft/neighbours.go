package draft

import (
	"cmp"
	"math"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// markValues numbers an attribute's values from 1, has mark turn each into a mark, and returns the values by number.
func (ln *Line) markValues(c framework.Criterion, mark func(value int, selected bool) int) (marks, []string) {
	numbers, names := map[string]int{}, []string{""}
	marked := ln.mark(func(unit framework.Unit) int {
		if empty.Is(ln.Problem, unit) {
			return passedOver
		}
		name, _ := ln.Problem.Attribute(unit, c.Options.String("attribute"))
		if numbers[name] == 0 {
			numbers[name], names = len(names), append(names, name)
		}
		return mark(numbers[name], ln.selects(c, unit))
	})
	// Were the call in this statement, Go 1.26 would move names to the heap before it, and return stack memory.
	return marked, names
}

type run struct {
	chain
	names          []string
	shortest, pack int
}

func newRun(w *Draft, line *Line, c framework.Criterion) *run {
	o := c.Options
	r := &run{shortest: o.Int("min"), pack: max(1, o.Int("multiple_of"))}
	r.chain = chain{draft: w, longest: min(cmp.Or(o.Int("max"), math.MaxInt32), math.MaxInt32), carries: o.Bool("carry_over"), forgives: c.ForgivePrevious}
	r.marks, r.names = line.markValues(c, func(value int, selected bool) int { return value * bit(selected) })
	r.step = func(behind int32, length int, mark int32) float64 {
		if behind == mark || behind == 0 {
			return 0
		}
		return float64(max(0, r.shortest-length) + r.unpacked(length))
	}
	if r.pack > 1 {
		r.last = r.unpacked
	}
	return r
}

func (r *run) unpacked(length int) int {
	if r.pack == 1 {
		return 0
	}
	return (r.pack - length%r.pack) % r.pack
}

// relaxed wants enough other units to break up each value's runs, whole packs, and no value too rare for a run.
func (r *run) relaxed(line *Line) shape {
	carried, length := int32(passedOver), 0
	if r.carries {
		carried, length = r.runTo(line.Units, r.seek(line.Units, line.judged-1, -1), 0)
	}
	return newTally(r.draft, line, r.marks, 0, func(day *Day, counts []int, _ int) (strain, _ int) {
		lacking, rare := 0, 0
		for mark := 1; mark < len(counts); mark++ {
			units := counts[mark]
			if over := units - r.longest*(day.Len-day.Empties-units+1); over > 0 {
				strain += mix.CeilDiv(over*Fault, r.longest+1)
			}
			if int32(mark) == carried && day.Start == line.judged && units > 0 {
				units += length
			}
			if odd := r.unpacked(units); odd > 0 {
				strain += min(odd, r.pack-odd) * Fault
			}
			if units > 0 && units < r.shortest {
				lacking, rare = lacking+min(units, r.shortest-units), rare+1
			}
		}
		// A day's last run may be short, and so may a first one that goes on from the day before.
		if excused := 1 + bit(r.carries); rare > excused {
			strain += lacking * Fault * (rare - excused) / rare
		}
		return strain, 0
	})
}

func newChangeover(w *Draft, line *Line, c framework.Criterion) *chain {
	m, names := line.markValues(c, func(value int, selected bool) int { return value<<1 | bit(selected) })
	costs := c.Options.Costs("costs")
	return &chain{marks: m, draft: w, carries: true, forgives: c.ForgivePrevious, step: func(behind int32, _ int, mark int32) float64 {
		if behind>>1 == mark>>1 || mark&1 == 0 {
			return 0
		}
		if cost, listed := costs[names[behind>>1]][names[mark>>1]]; listed {
			return cost
		}
		return 1
	}}
}

// The bits of a mark for follow.
const (
	leads = 1 << iota
	mayNotFollow
)

type follow struct{ chain }

func newFollow(w *Draft, line *Line, c framework.Criterion) *follow {
	o, p := c.Options, line.Problem
	m := line.mark(func(unit framework.Unit) int {
		banned := !o.Selector("must").Matches(p, unit) || o.Has("must_not") && o.Selector("must_not").Matches(p, unit)
		return leads*bit(line.selects(c, unit)) | mayNotFollow*bit(banned)
	})
	return &follow{chain{marks: m, draft: w, carries: true, forgives: c.ForgivePrevious, step: func(behind int32, _ int, mark int32) float64 {
		return float64(bit(behind&leads != 0 && mark&mayNotFollow != 0))
	}}}
}

// relaxed wants a follower for each selected unit but the day's last.
func (f *follow) relaxed(line *Line) shape {
	return newTally(f.draft, line, f.marks, 0, func(_ *Day, counts []int, _ int) (strain, _ int) {
		return max(0, counts[leads|mayNotFollow]-counts[0]-1) * Fault, 0
	})
}
