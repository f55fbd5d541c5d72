package anneal

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// gate is a level's terms, with how many Deltas they have taken and how many moves they have refused.
type gate struct{ level, first, end, priced, refused int }

// reorder prices those levels first that refuse most for their work. A move that would gain on a level is then lost
// if it harms a lower one, so this is only for levels of rules that have had their own turn.
func (l *lane) reorder() {
	slices.SortStableFunc(l.gates, func(a, b gate) int { return cmp.Compare(b.refused*a.priced, a.refused*b.priced) })
}

// judge makes a move if it is acceptable. It stops pricing as soon as the terms still
// to come cannot make up for the loss so far, even by falling to their floors.
func (l *lane) judge(m framework.Move, arm *arm, temperature float64) bool {
	gainedAt, change, priced := l.focus+1, 0.0, 0
	for g := range l.gates {
		gate := &l.gates[g]
		allowed, sum, binding := l.tolerance[gate.level], 0.0, gate.level < gainedAt
		if gate.level == l.focus {
			allowed += temperature * l.exponential()
		}
		for i := gate.first; i < gate.end; i++ {
			t := &l.terms[i]
			if t.quitter == nil || !binding {
				t.delta = t.weight * t.tracker.Delta(m)
			} else {
				t.delta = t.weight * t.quitter.DeltaUpTo(m, (allowed+t.rest-sum)/t.weight)
			}
			if sum, priced, gate.priced = sum+t.delta, priced+1, gate.priced+1; sum-t.rest > allowed && binding {
				arm.work, gate.refused = arm.work+int64(priced), gate.refused+1
				return false
			}
		}
		if gate.level == l.focus {
			change = sum
		} else if sum < -allowed {
			gainedAt = min(gainedAt, gate.level)
		}
	}
	gained := gainedAt < l.focus
	arm.reward(m, math.Abs(change) > l.tolerance[l.focus], len(l.terms))
	if l.behind += change; gained || l.behind <= l.tolerance[l.focus] {
		l.behind, l.unsaved = 0, true
	} else if l.unsaved {
		copy(l.record, l.classes)
		l.unsaved = false
	}
	for i := range l.terms {
		t := &l.terms[i]
		t.tracker.Apply(m)
		t.slack += t.delta
	}
	framework.Rearrange(m, l.classes)
	l.stale, l.passed = l.stale+1, 0
	return true
}

// exponential returns a random number with nearly the distribution of -ln(u).
func (l *lane) exponential() float64 {
	r := l.random.Uint64()
	return (float64(bits.TrailingZeros64(r)) + float64(r>>48)/(1<<16)) * math.Ln2
}
