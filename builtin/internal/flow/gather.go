package flow

import (
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// isLocal reports whether a term is about neighbours, which a buffer can change.
func isLocal(t *goal.Term) bool { return t.Shape != nil && t.Shape.Traits().Local }

// gathers reports whether a term wants like units in blocks.
func gathers(t *goal.Term) bool {
	switch s := t.Shape.(type) {
	case shape.Pair:
		return s.Attribute != ""
	case shape.Run:
		return s.Shortest > 1 || s.Pack > 1
	}
	return false
}

// gathering stands in for such a term in another shop's order. It counts the kinds in each window of the length that
// the buffers can sort, over the length: the blocks that there would be if the order were sorted window by window.
type gathering struct {
	// kinds is by unit.
	kinds  []int32
	window int
}

func (g gathering) scorer() *framework.Scorer {
	return &framework.Scorer{
		Score: func(s framework.Sequence) float64 {
			t := g.track(s)
			return float64(t.count(framework.Move{}, 1-g.window, len(t.now))) / float64(g.window)
		},
		Class: func(unit int) int { return int(g.kinds[unit]) },
		Track: func(s framework.Sequence) framework.Tracker { return g.track(s) },
		Begin: func() framework.Prefix {
			return &gatheringPrefix{gathering: g, ends: make([]int32, slices.Max(g.kinds)+1)}
		},
	}
}

// gatheringPrefix charges a unit for the windows in which it is the first of its kind.
type gatheringPrefix struct {
	gathering
	length int32
	// ends has, by kind, the first position that no longer shares a window with its last unit.
	ends []int32
}

func (p *gatheringPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		costs[i] = 1 - float64(max(0, p.ends[p.kinds[unit]]-p.length))/float64(p.window)
	}
}

func (p *gatheringPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*gatheringPrefix)
	if !ok {
		next = &gatheringPrefix{gathering: p.gathering}
	}
	next.length, next.ends = p.length+1, append(next.ends[:0], p.ends...)
	next.ends[p.kinds[unit]] = p.length + int32(p.window)
	return next
}

type gatheringTracker struct {
	window int
	// now is by position. counts, by kind, and span are scratch space.
	now, counts, span []int32
}

func (g gathering) track(s framework.Sequence) *gatheringTracker {
	t := &gatheringTracker{window: g.window, now: make([]int32, len(s.Products)), counts: make([]int32, len(g.kinds))}
	for k, unit := range s.Units() {
		t.now[k] = g.kinds[unit]
	}
	return t
}

// count adds up the kinds in the windows that begin from one position up to before another, once a move is made.
func (t *gatheringTracker) count(m framework.Move, from, to int) (total int) {
	first, end := max(0, from), min(len(t.now), to+t.window-1)
	t.span = append(t.span[:0], t.now[first:end]...)
	for k := max(first, m.Start); k < min(end, m.End); k++ {
		t.span[k-first] = t.now[m.Source(k)]
	}
	// A unit counts in the windows in which it is the first of its kind. counts has each kind's last position, plus 1.
	for i, kind := range t.span {
		k := first + i
		earliest := max(from, k-t.window+1)
		if behind := int(t.counts[kind]); behind > 0 {
			earliest = max(earliest, behind)
		}
		total, t.counts[kind] = total+max(0, min(to, k+1)-earliest), int32(k+1)
	}
	for _, kind := range t.span {
		t.counts[kind] = 0
	}
	return total
}

// across counts in the windows that span any of some seams, which rise. The others are the same before and after a move.
func (t *gatheringTracker) across(m framework.Move, seams ...int) (total int) {
	for i := 0; i < len(seams); i++ {
		from := seams[i] - t.window + 1
		for i+1 < len(seams) && seams[i+1]-t.window+1 <= seams[i] {
			i++
		}
		total += t.count(m, from, seams[i])
	}
	return total
}

// alone counts the windows in which a position would have the only unit of a kind.
func (t *gatheringTracker) alone(k int, kind int32) int {
	behind, ahead := 1, 1
	for behind < t.window && (k < behind || t.now[k-behind] != kind) {
		behind++
	}
	for ahead < t.window && (k+ahead >= len(t.now) || t.now[k+ahead] != kind) {
		ahead++
	}
	return max(0, behind+ahead-t.window)
}

func (t *gatheringTracker) Delta(m framework.Move) float64 {
	var change int
	switch i, j := m.Start, m.End-1; {
	case m.IsSwap() && t.now[i] == t.now[j]:
	case m.IsSwap():
		a, b := t.now[i], t.now[j]
		change, t.now[i] = t.alone(i, b)-t.alone(i, a), b
		change, t.now[i] = change+t.alone(j, a)-t.alone(j, b), a
	case m.Reverse:
		change = t.across(m, m.Start, m.End) - t.across(framework.Move{}, m.Start, m.End)
	default:
		head, tail := int(m.Head), int(m.Tail)
		change = t.across(m, m.Start, m.Start+tail, m.End-head, m.End) - t.across(framework.Move{}, m.Start, m.Start+head, m.End-tail, m.End)
	}
	return float64(change) / float64(t.window)
}

func (t *gatheringTracker) Apply(m framework.Move) { framework.Rearrange(m, t.now) }
