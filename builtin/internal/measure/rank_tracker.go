package measure

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// rankTracker follows stability. A move changes no rank outside its span.
type rankTracker struct {
	*published
	keys  []int
	slots []rankSlot
	// seen is scratch space, by key.
	seen []int32
	// unique says that no key of the plan has two units, as with order numbers.
	unique bool
}

// rankSlot is what lies before a position, and the published rank of its unit or -1.
type rankSlot struct{ sameKey, matched, wanted int32 }

func (s rankSlot) cost() float64 { return distance(s.wanted, s.matched) }

func newRankTracker(p *published, units []int) *rankTracker {
	t := &rankTracker{published: p, keys: make([]int, len(units)), slots: make([]rankSlot, len(units)), seen: make([]int32, len(p.ranks))}
	matched := int32(0)
	for k, unit := range units {
		t.keys[k] = p.keyOf[unit]
		t.slots[k] = t.next(t.keys[k], &matched)
	}
	t.unique = slices.Max(t.seen[1:]) <= 1
	return t
}

func (t *rankTracker) next(key int, matched *int32) rankSlot {
	slot := rankSlot{t.seen[key], *matched, t.rank(key, t.seen[key])}
	if t.seen[key]++; slot.wanted >= 0 {
		*matched++
	}
	return slot
}

func (t *rankTracker) total() (total float64) {
	for _, slot := range t.slots {
		total += slot.cost()
	}
	return total
}

// walk recounts the span, and keeps the result if asked to.
func (t *rankTracker) walk(m framework.Move, keep bool) (delta float64) {
	for k := m.End - 1; k >= m.Start; k-- {
		t.seen[t.keys[k]] = t.slots[k].sameKey
	}
	matched := t.slots[m.Start].matched
	for k := m.Start; k < m.End; k++ {
		slot := t.next(t.keys[m.Source(k)], &matched)
		if delta += slot.cost() - t.slots[k].cost(); keep {
			t.slots[k] = slot
		}
	}
	return delta
}

func (t *rankTracker) Delta(m framework.Move) float64 {
	a, b := t.slots[m.Start], t.slots[m.End-1]
	if t.unique && m.IsSwap() && (a.wanted < 0) == (b.wanted < 0) {
		return distance(a.wanted, b.matched) + distance(b.wanted, a.matched) - a.cost() - b.cost()
	}
	return t.walk(m, false)
}

func (t *rankTracker) Apply(m framework.Move) {
	t.walk(m, true)
	framework.Rearrange(m, t.keys)
}
