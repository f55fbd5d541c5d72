package shape

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// longestAutomatonWindow fits into a state.
const longestAutomatonWindow = 64

// automaton remembers the marks that share a window with the next position, the latest lowest. It forgets
// those behind as many unmarked units as a window needs, so that 10 in 11 has 11 states and not 1,024.
func (r *window) automaton() framework.Automaton {
	push := func(state uint64, mark int32) uint64 {
		state = (state<<1 | uint64(mark)) & (1<<(r.width-1) - 1)
		unmarked := ^state
		for range r.width - r.limit - 1 {
			unmarked &= unmarked - 1
		}
		return state & (unmarked ^ (unmarked - 1))
	}
	a := framework.Automaton{Step: func(state uint64, unit int) (uint64, bool) {
		return push(state, r.of[unit]), r.of[unit] == 0 || bits.OnesCount64(state) < r.limit
	}}
	for _, mark := range r.before {
		a.Start = push(a.Start, mark)
	}
	return a
}

// automaton remembers how many other units the next selected one must wait for.
func (r gaps) automaton() framework.Automaton {
	return framework.Automaton{Start: uint64(r.minGap - r.gap(r.before)), Step: func(state uint64, unit int) (uint64, bool) {
		if r.of[unit] == 1 {
			return uint64(r.minGap), state == 0
		}
		return max(1, state) - 1, true
	}}
}

// automaton remembers whether a Second has come.
func (r *precedence) automaton() framework.Automaton {
	return framework.Automaton{Step: func(state uint64, unit int) (uint64, bool) {
		return state | uint64(r.of[unit]&IsSecond), state == 0 || r.of[unit]&IsFirst == 0
	}}
}

// automaton remembers the last run's mark, and as much of its length as a limit asks for.
func (r *run) automaton() framework.Automaton {
	remember := func(mark int32, length int) uint64 {
		if length > r.Shortest && r.Longest >= len(r.before)+r.size {
			length = r.Shortest + (length-r.Shortest)%r.Pack
		}
		return uint64(mark)<<32 | uint64(length*int(bit(mark != 0)))
	}
	a := framework.Automaton{Step: func(state uint64, unit int) (uint64, bool) {
		mark, length := int32(state>>32), int(uint32(state))
		if r.of[unit] == mark {
			return remember(mark, length+1), mark == 0 || length < r.Longest
		}
		return remember(r.of[unit], 1), mark == 0 || r.Lacking(length) == 0
	}}
	if r.inherited() == nil { // otherwise no unit can go on with it
		a.Start = remember(r.carried(), len(r.before))
	}
	return a
}

// automaton remembers whether the last unit was a First.
func (r *pairs) automaton() framework.Automaton {
	return framework.Automaton{
		Start: uint64(bit(r.awaited() && r.inherited()[0] == 0)),
		Step: func(state uint64, unit int) (uint64, bool) {
			return uint64(r.of[unit] & IsFirst), state == 0 || r.of[unit]&IsSecond == 0
		},
	}
}

// automaton remembers the position, and the period's count for as long as a limit may still be broken.
func (r *periods) automaton() framework.Automaton {
	return framework.Automaton{Step: func(state uint64, unit int) (uint64, bool) {
		k, selected := int(state>>32), int(uint32(state))+int(r.of[unit])
		span := &r.spans[r.periodOf[k]]
		left := span.End - k - 1
		kept := selected <= span.Most && selected+left >= span.Least
		if left == 0 {
			selected = 0
		} else if selected+left <= span.Most {
			selected = min(selected, span.Least)
		}
		return uint64(k+1)<<32 | uint64(selected), kept
	}}
}

// automaton stays as it is at an empty slot.
func (r *passing) automaton() framework.Automaton {
	inner := r.inner.Automaton()
	return framework.Automaton{Start: inner.Start, Step: func(state uint64, unit int) (uint64, bool) {
		if r.numbers[unit] < 0 {
			return state, true
		}
		return inner.Step(state, r.numbers[unit])
	}}
}
