package shape

import "math/bits"

const (
	// longestBitWindow lets both sides of a position fit into one word.
	longestBitWindow = 32
	// longestTableWindow keeps the tables within the processor's nearest cache.
	longestTableWindow = 6
)

// windowTables prices a few windows at once, from a view: the bits that they cover, the earliest lowest.
type windowTables struct {
	// penalties is by the number of marks in a window.
	penalties [65]int8
	// These hold the results of the methods of like name. They are nil for long windows.
	seams, flips, joins []int8
	// reach is the window less one. side has that many bits, whole one more, and both twice as many.
	reach             uint
	side, whole, both uint64
	limit             int
}

func newWindowTables(r *window) *windowTables {
	t := &windowTables{reach: uint(r.width - 1), limit: r.limit}
	t.side, t.whole, t.both = 1<<t.reach-1, 2<<t.reach-1, 1<<(2*t.reach)-1
	for marks := range t.penalties {
		t.penalties[marks] = int8(r.penalty(marks))
	}
	tabulate := func(price func(uint64) int) (table []int8) {
		for view := range 2*t.both + 2 {
			table = append(table, int8(price(view)))
		}
		return table
	}
	if r.width <= longestTableWindow {
		t.seams, t.flips, t.joins = tabulate(t.seam), tabulate(t.flip), tabulate(t.join)
	}
	return t
}

// windows is the cost of the windows that start at the lowest count bits of a view.
func (t *windowTables) windows(view uint64, count int) (cost int) {
	if bits.OnesCount64(view) <= t.limit {
		return 0
	}
	for ; count > 0; count, view = count-1, view>>1 {
		cost += int(t.penalties[bits.OnesCount64(view&t.whole)])
	}
	return cost
}

// seam is the cost of the windows that cross the middle of a view of two sides.
func (t *windowTables) seam(view uint64) int {
	if t.seams != nil {
		return int(t.seams[view])
	}
	return t.windows(view, int(t.reach))
}

// flip is the change from flipping the bit between two sides.
func (t *windowTables) flip(view uint64) int {
	if t.flips != nil {
		return int(t.flips[view])
	}
	return t.windows(view^1<<t.reach, int(t.reach)+1) - t.windows(view, int(t.reach)+1)
}

// join is the change from putting that bit between the two sides.
func (t *windowTables) join(view uint64) int {
	if t.joins != nil {
		return int(t.joins[view])
	}
	return t.windows(view, int(t.reach)+1) - t.windows(view&t.side|view>>1&^t.side, int(t.reach))
}
