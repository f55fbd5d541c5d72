package judge

import (
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// UnitsIn returns the day's units in the order of a shop. Of those that are alike, the first in is the first out.
func (d *Day) UnitsIn(i int) []int {
	if i >= len(d.Sequence.Upstream) {
		return d.Units
	}
	return lists.Map(shop.Exits(d.Sequence.Upstream[i].Units(), d.Sequence.Units()), func(k int) int { return d.Units[k] })
}

// Stays says, by position in a shop, since when each unit has stood in the buffer before it, and where. Both count from 1,
// and are 0 for one that has already left. Since is the position that leaves next when it comes. Its place is one of its
// lane's or of the store's, which no other unit has meanwhile.
func (d *Day) Stays(i int) (since, places []int) {
	b, own := shop.PassageInto(d.Case.Problem, i), d.Sequence.InShop(i)
	exits, entered := shop.Exits(d.Sequence.InShop(i-1).Units(), own.Units()), make([]int, b.Lanes+1)
	since, places = make([]int, len(exits)), make([]int, len(exits))
	for entry := b.Passed; entry < len(exits); entry++ {
		exit, left := exits[entry], entry-b.Fill
		switch since[exit] = max(b.Passed, left+1) + 1; {
		case b.Lanes > 0:
			places[exit] = entered[own.Lanes[exit]]%b.Depth + 1
			entered[own.Lanes[exit]]++
		case left < b.Passed:
			places[exit] = entry - b.Passed + 1
		default:
			places[exit] = places[left]
		}
	}
	return since, places
}
