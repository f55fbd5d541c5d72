package balance

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// allSequences returns those that keep the hard rules best, less any that no station can tell
// from another. It returns none if there are too many to try, or the time runs out.
func (s *search) allSequences(ctx context.Context, judge *evaluator.Evaluator) (sequences []framework.Sequence) {
	p := judge.Problem()
	if len(p.Shops) > 0 || p.Size() > mostExhaustedUnits {
		return nil
	}
	units, byOrder := p.Demanded(), len(p.Rules)+len(p.Setups) > 0
	if !byOrder {
		units = slices.Sorted(slices.Values(p.SequenceOf(units).Products))
	}
	count, alike := 1.0, 0.0
	for k := range units {
		if alike++; k > 0 && units[k] != units[k-1] {
			alike = 1
		}
		count *= float64(k+1) / alike
	}
	if count > mostSequences {
		return nil
	}
	least, seen := math.Inf(1), map[string]bool{}
	for more := true; more; more = nextPermutation(units) {
		if ctx.Err() != nil {
			return nil
		}
		sequence := framework.Sequence{Products: slices.Clone(units)}
		if byOrder {
			sequence = p.SequenceOf(sequence.Products)
		}
		sequence, err := evaluator.Check(p, sequence)
		if err != nil {
			continue // it does not begin with the frozen units
		}
		hard := 0.0
		for _, rule := range p.Rules {
			scorer, _ := judge.Scorer(rule.Name)
			hard += scorer.Score(sequence)
		}
		if len(sequences) == 0 || decimal.Compare(hard, least, 0) < 0 {
			least, sequences, seen = hard, nil, map[string]bool{}
		}
		if key := fmt.Sprint(sequence.Products); decimal.Compare(hard, least, 0) == 0 && (!seen[key] || len(p.Setups) > 0) {
			sequences, seen[key] = append(sequences, sequence), true
		}
	}
	return sequences
}

func nextPermutation(items []int) bool {
	i := len(items) - 2
	for i >= 0 && items[i] >= items[i+1] {
		i--
	}
	if i < 0 {
		return false
	}
	slices.Reverse(items[i+1:])
	j := i + 1 + slices.IndexFunc(items[i+1:], func(x int) bool { return x > items[i] })
	items[i], items[j] = items[j], items[i]
	return true
}

// exhaustion tries every balance with every one of some sequences. A set of blocks is a bit for each.
type exhaustion struct {
	*search
	ended     func() error
	sequences []framework.Sequence
	work      int
	stages    map[[2]uint64]*stage
	overloads map[[2]uint64]*overloads
	at        []int
	best      found
	bestOrder int
}

// stage is a station with some blocks done before it. No way to go on from there has less than its overload, or fewer moved.
type stage struct {
	fills    []fill
	overload float64
	moved    int
}

// fill is a set of blocks for a station that leaves a balance of the rest.
type fill struct {
	blocks uint64
	moved  int
	*overloads
	next *stage
}

type overloads struct {
	bySequence []float64
	least      float64
}

// running is a sequence, by its number, with its overload at the stations so far.
type running struct {
	order    int
	overload float64
}

// exhaust offers the best of all balances with any of some sequences. It reports whether its work was enough to try them all.
func (s *search) exhaust(ctx context.Context, sequences []framework.Sequence) (complete bool, err error) {
	if len(s.blocks) > 64 || len(sequences) == 0 {
		return false, nil
	}
	e := &exhaustion{
		search: s, ended: ctx.Err, sequences: sequences, work: exhaustWork, at: make([]int, len(s.blocks)),
		stages: map[[2]uint64]*stage{}, overloads: map[[2]uint64]*overloads{},
	}
	if len(s.blocks) <= tinyLine {
		e.work = tinyLineWork
	}
	if first := e.stage(0, 0, s.work()); first != nil {
		e.descend(first, 0, 0, lists.Map(lists.Indexes(len(sequences)), func(order int) running { return running{order: order} }))
	}
	if e.best.at == nil {
		return false, nil
	}
	c, err := s.newCandidate(e.best.at)
	if err != nil {
		return false, err
	}
	complete = e.work > 0
	_, err = s.offer(c, sequences[e.bestOrder], complete && (s.varies || s.best.proven))
	return complete, err
}

func (e *exhaustion) spend(work int) bool {
	if e.work -= work; e.ended() != nil {
		e.work = 0
	}
	return e.work > 0
}

// stage returns nil if the work that is left does not fit.
func (e *exhaustion) stage(l int, done uint64, left int64) *stage {
	if l == e.stations {
		if bits.OnesCount64(done) < len(e.blocks) {
			return nil
		}
		return &stage{}
	}
	key := [2]uint64{uint64(l), done}
	if known, met := e.stages[key]; met {
		return known
	}
	beyond := int64(0)
	for later := l + 1; later < e.stations && beyond < left; later++ {
		beyond += e.capacity(later)
	}
	st := &stage{overload: math.Inf(1), moved: math.MaxInt}
	// choose decides on the blocks from i on. Those passed over are left to later stations.
	var choose func(i int, chosen uint64, ticks, passed int64, moved int)
	choose = func(i int, chosen uint64, ticks, passed int64, moved int) {
		for i < len(e.blocks) && done>>i&1 == 1 {
			i++
		}
		if ticks > e.capacity(l) || passed > beyond || !e.spend(choiceWork) {
			return
		}
		if i < len(e.blocks) {
			b := &e.blocks[i]
			if b.first <= l && !slices.ContainsFunc(b.after, func(a int) bool { return (done|chosen)>>a&1 == 0 }) {
				choose(i+1, chosen|1<<i, ticks+b.ticks, passed, moved+b.moved(l))
			}
			if min(b.last, e.stations-1) > l {
				choose(i+1, chosen, ticks, passed+b.ticks, moved)
			}
		} else if next := e.stage(l+1, done|chosen, left-ticks); next != nil && e.spend(fillWork) {
			f := fill{chosen, moved, e.overloadsOf(l, chosen), next}
			st.fills, st.overload, st.moved = append(st.fills, f), min(st.overload, f.least+next.overload), min(st.moved, moved+next.moved)
		}
	}
	if choose(0, 0, 0, 0, 0); len(st.fills) == 0 {
		st = nil
	} else {
		slices.SortStableFunc(st.fills, func(a, b fill) int {
			return cmp.Or(cmp.Compare(a.least+a.next.overload, b.least+b.next.overload), a.moved+a.next.moved-b.moved-b.next.moved)
		})
	}
	e.stages[key] = st
	return st
}

func members(set uint64) (blocks []int) {
	for ; set != 0; set &= set - 1 {
		blocks = append(blocks, bits.TrailingZeros64(set))
	}
	return blocks
}

func (e *exhaustion) overloadsOf(l int, blocks uint64) *overloads {
	if !e.varies {
		blocks = 0
	}
	key := [2]uint64{uint64(e.kinds.of[l]), blocks}
	if e.overloads[key] == nil {
		seconds := make([]float64, len(e.bare.Products))
		e.sum(members(blocks), seconds)
		station := e.kinds.sample[e.kinds.of[l]].WithTimes(seconds)
		all := lists.Map(e.sequences, func(s framework.Sequence) float64 { return overloadOf(station, s.Units()) })
		e.overloads[key] = &overloads{all, slices.Min(all)}
		e.spend(len(all) * (e.bare.Size() + 1) * turnWork)
	}
	return e.overloads[key]
}

// descend keeps only the sequences that can still beat the best.
func (e *exhaustion) descend(st *stage, l, moved int, field []running) {
	if l == e.stations {
		winner := slices.MinFunc(field, func(a, b running) int { return cmp.Compare(a.overload, b.overload) })
		e.best, e.bestOrder = found{slices.Clone(e.at), winner.overload, moved}, winner.order
		return
	}
	var kept []running
	lead := slices.MinFunc(field, func(a, b running) int { return cmp.Compare(a.overload, b.overload) }).overload
	for _, f := range st.fills {
		most := math.Inf(1)
		if e.best.at != nil {
			if most = e.best.overload - tie(e.best.overload); moved+f.moved+f.next.moved < e.best.moved {
				most = e.best.overload + tie(e.best.overload)
			}
		}
		if most -= f.next.overload; lead+f.least > most || e.beyondLimit(moved+f.moved+f.next.moved) > 0 || !e.spend(choiceWork+len(field)) {
			continue
		}
		kept = kept[:0]
		for _, r := range field {
			if r.overload += f.bySequence[r.order]; r.overload <= most {
				kept = append(kept, r)
			}
		}
		if len(kept) > 0 {
			for _, i := range members(f.blocks) {
				e.at[i] = l
			}
			e.descend(f.next, l+1, moved+f.moved, kept)
		}
	}
}
