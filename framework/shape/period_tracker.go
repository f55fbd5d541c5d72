package shape

import "github.com/mmsrun/mmsrun/framework"

// periodTracker prices a move by what crosses each border between periods.
type periodTracker struct {
	*periods
	marks, spare bitLine
	// counts is by period.
	counts []int
}

func (r *periods) track(s framework.Sequence) *periodTracker {
	t := &periodTracker{r, newBitLine(r.size), newBitLine(r.size), make([]int, len(r.spans))}
	for k, unit := range s.Units() {
		if r.of[unit] == 1 {
			t.marks.flip(k)
			t.counts[r.periodOf[k]]++
		}
	}
	return t
}

// change prices a move, and books it if it is to be kept.
func (t *periodTracker) change(m framework.Move, keep bool) (delta int) {
	first, last := t.periodOf[m.Start], t.periodOf[m.End-1]
	if first == last || t.marks.unchangedBy(&m) {
		return 0
	}
	gain := func(i int32, units int) {
		if delta += t.spans[i].Penalty(t.counts[i]+units) - t.spans[i].Penalty(t.counts[i]); keep {
			t.counts[i] += units
		}
	}
	if isSwap(&m) {
		units := int(t.marks.bit(m.End-1)) - int(t.marks.bit(m.Start))
		gain(first, units)
		gain(last, -units)
		return delta
	}
	for i := first; i <= last; i++ {
		from, to := max(m.Start, t.spans[i].Start), min(m.End, t.spans[i].End)
		if units := t.marks.countAfter(m, from, to) - t.marks.count(from, to); units != 0 {
			gain(i, units)
		}
	}
	return delta
}

func (t *periodTracker) Delta(m framework.Move) float64 { return float64(t.change(m, false)) }

func (t *periodTracker) Apply(m framework.Move) {
	t.change(m, true)
	t.marks.rearrange(m, t.spare)
}

// Spots gives the selected units of a period with too many, and the others of one with too few.
func (t *periodTracker) Spots(positions []int) []int {
	for i, selected := range t.counts {
		p := &t.spans[i]
		for k := p.Start; k < p.End && p.Penalty(selected) > 0; k++ {
			if t.marks.bit(k) == uint64(bit(selected > p.Most)) {
				positions = append(positions, k)
			}
		}
	}
	return positions
}

// strains reports whether a period would cost more with some more selected units.
func (t *periodTracker) strains(i int32, units int) bool {
	return t.spans[i].Penalty(t.counts[i]+units) > t.spans[i].Penalty(t.counts[i])
}

func (t *periodTracker) BadSwaps(anchor, from int) (bad uint64) {
	own, gain := t.periodOf[anchor], 1-2*int(t.marks.bit(anchor))
	stuck := t.strains(own, gain)
	for i := t.periodOf[from]; i <= t.periodOf[min(from+63, t.size-1)]; i++ {
		if i != own && (stuck || t.strains(i, -gain)) {
			bad |= partnersFrom(t.spans[i].Start, from) &^ partnersFrom(t.spans[i].End, from)
		}
	}
	return bad & (t.marks.at(from) ^ -t.marks.bit(anchor))
}

// BadInsertions rules out nothing, nor does BadReversals: they change every period in their span, which Delta prices.
func (*periodTracker) BadInsertions(int, int) uint64 { return 0 }
func (*periodTracker) BadReversals(int, int) uint64  { return 0 }
