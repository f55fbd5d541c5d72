package rule

import "github.com/mmsrun/mmsrun/framework"

// quantityTracker prices a move by what crosses each border between periods.
type quantityTracker struct {
	*quantity
	marks, spare bitLine
	// counts is by period.
	counts []int
}

func (r *quantity) track(s framework.Sequence) *quantityTracker {
	t := &quantityTracker{r, newBitLine(r.size), newBitLine(r.size), make([]int, len(r.periods))}
	for k, unit := range s.Units() {
		if r.of[unit] == 1 {
			t.marks.flip(k)
			t.counts[r.periodOf[k]]++
		}
	}
	return t
}

// change prices a move, and books it if it is to be kept.
func (t *quantityTracker) change(m framework.Move, keep bool) (delta int) {
	first, last := t.periodOf[m.Start], t.periodOf[m.End-1]
	if first == last || t.marks.unchangedBy(m) {
		return 0
	}
	gain := func(i int32, units int) {
		if delta += t.periods[i].cost(t.counts[i]+units) - t.periods[i].cost(t.counts[i]); keep {
			t.counts[i] += units
		}
	}
	if m.IsSwap() {
		units := int(t.marks.bit(m.End-1)) - int(t.marks.bit(m.Start))
		gain(first, units)
		gain(last, -units)
		return delta
	}
	for i := first; i <= last; i++ {
		from, to := max(m.Start, t.periods[i].start), min(m.End, t.periods[i].end)
		if units := t.marks.countAfter(m, from, to) - t.marks.count(from, to); units != 0 {
			gain(i, units)
		}
	}
	return delta
}

func (t *quantityTracker) Delta(m framework.Move) float64 { return float64(t.change(m, false)) }

func (t *quantityTracker) Apply(m framework.Move) {
	t.change(m, true)
	t.marks.rearrange(m, t.spare)
}

// Spots gives the selected units of a period with too many, and the others of one with too few.
func (t *quantityTracker) Spots(positions []int) []int {
	for i, selected := range t.counts {
		p := &t.periods[i]
		for k := p.start; k < p.end && p.cost(selected) > 0; k++ {
			if t.marks.bit(k) == uint64(bit(selected > p.most)) {
				positions = append(positions, k)
			}
		}
	}
	return positions
}

// strains reports whether a period would cost more with some more selected units.
func (t *quantityTracker) strains(i int32, units int) bool {
	return t.periods[i].cost(t.counts[i]+units) > t.periods[i].cost(t.counts[i])
}

func (t *quantityTracker) BadSwaps(anchor, from int) (bad uint64) {
	own, gain := t.periodOf[anchor], 1-2*int(t.marks.bit(anchor))
	stuck := t.strains(own, gain)
	for i := t.periodOf[from]; i <= t.periodOf[min(from+63, t.size-1)]; i++ {
		if i != own && (stuck || t.strains(i, -gain)) {
			bad |= partnersFrom(t.periods[i].start, from) &^ partnersFrom(t.periods[i].end, from)
		}
	}
	return bad & (t.marks.at(from) ^ -t.marks.bit(anchor))
}

// BadInsertions rules out nothing, nor does BadReversals: they change every period in their span, which Delta prices.
func (*quantityTracker) BadInsertions(int, int) uint64 { return 0 }
func (*quantityTracker) BadReversals(int, int) uint64  { return 0 }
