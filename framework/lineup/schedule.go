package lineup

// Schedule orders count units, each of which has a window of positions from 0. It
// takes them by deadline and gives each the first free position that it may have,
// which keeps every window whenever anything does. It reports whether it did.
func Schedule(count int, window func(unit int) (first, last int)) (order []int, kept bool) {
	// Units of one deadline form a list. Both slices hold a unit's number plus one.
	due, next := make([]int32, count), make([]int32, count)
	firsts := make([]int32, count)
	kept = true
	for unit := count - 1; unit >= 0; unit-- {
		first, last := window(unit)
		kept = kept && last >= 0
		last = max(0, min(last, count-1))
		firsts[unit], next[unit], due[last] = int32(max(0, min(first, count))), due[last], int32(unit+1)
	}
	// skip leads from a position towards the first free one at or after it.
	skip := make([]int32, count+1)
	free := func(k int32) int32 {
		for ; skip[k] > 0; k += skip[k] {
			skip[k] += skip[k+skip[k]]
		}
		return k
	}
	order = make([]int, count)
	for last, unit := range due {
		for ; unit > 0; unit = next[unit-1] {
			k := free(firsts[unit-1])
			if kept = kept && int(k) <= last; int(k) == count {
				k = free(0)
			}
			order[k], skip[k] = int(unit-1), 1
		}
	}
	return order, kept
}
