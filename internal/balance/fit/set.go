package fit

import (
	"iter"
	"math/bits"
)

// set has a bit for each task.
type set []uint64

func wordsFor(tasks int) int { return (tasks + 63) / 64 }

func (s set) has(task int32) bool { return s[task>>6]>>(task&63)&1 != 0 }
func (s set) add(task int32)      { s[task>>6] |= 1 << (task & 63) }
func (s set) remove(task int32)   { s[task>>6] &^= 1 << (task & 63) }

func (s set) hasAll(tasks []int32) bool {
	for _, task := range tasks {
		if !s.has(task) {
			return false
		}
	}
	return true
}

func (s set) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(w<<6 | bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

func (s set) sum(weights []int64) (sum int64) {
	for task := range s.all() {
		sum += weights[task]
	}
	return sum
}
