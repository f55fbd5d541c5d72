package shop

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// pulled is for a unit that is fixed so late in one shop, and so early in a later one, that several buffers must bring
// it forward. Each in turn does what it can towards the last order, which is only a wish unless it is binding.
// With stores that finds a plan if there is one, and with lanes nearly always.
func pulled(p *framework.Problem, last []int, binding bool) (framework.Sequence, error) {
	groups, numbers := Groups(p), numberingOf(p)
	exitsOf := func(before, behind []int) []int {
		return Exits(numbers.alike(p.SequenceOf(before)), numbers.alike(p.SequenceOf(behind)))
	}
	wishes := slices.Repeat([][]int{last}, len(groups))
	for n := len(groups) - 2; n >= 0; n-- {
		wishes[n] = fronted(p, groups[n].Start, wishes[n+1])
	}
	orders := make([]framework.Sequence, len(p.Shops))
	for n, g := range groups {
		var lanes []int
		if n > 0 {
			b, before, wish := PassageInto(p, g.First), wishes[n-1], wishes[n]
			var obstacle *Obstacle
			if lanes, obstacle = b.Pass(exitsOf(before, wish), nil, nil); obstacle != nil && (n < len(groups)-1 || !binding) {
				ranks, taken := b.pull(exitsOf(before, wish))
				wishes[n] = fronted(p, g.Start, lists.Map(ranks, func(rank int) int { return wish[rank] }))
				lanes, _ = b.Pass(exitsOf(before, wishes[n]), nil, taken)
			}
		}
		for i := g.First; i <= g.Last; i++ {
			orders[i] = p.SequenceOf(wishes[n])
			if !binding || i < len(orders)-1 {
				orders[i] = p.SequenceOf(fronted(p, p.Start(i), wishes[n]))
			}
		}
		orders[g.First].Lanes = lanes
	}
	return check(p, numbers, orders)
}

// pull takes the exit that is wished for each entry, its rank. It plays the buffer through, always
// working towards the lowest rank in it, and returns the ranks as they leave, with their lanes.
func (b Passage) pull(wished []int) (ranks, lanes []int) {
	inside := make([][]int, b.Lanes+1) // a store is lane 0, and stays sorted
	for i, lane := range b.Ahead {
		inside[lane] = append(inside[lane], i-len(b.Ahead))
	}
	for exit := -b.Fill; exit < len(wished); exit++ {
		if entry := exit + b.Fill - 1; entry >= b.Passed && entry < len(wished) {
			lane := b.laneFor(inside, entry, wished[entry])
			if inside[lane] = append(inside[lane], wished[entry]); lane == 0 {
				slices.Sort(inside[0])
			}
		}
		if exit < -len(b.Ahead) {
			continue
		} else if exit >= 0 && exit < b.Passed {
			ranks, lanes = append(ranks, wished[exit]), append(lanes, 0)
			continue
		}
		from, lowest := 0, len(wished)
		for lane, units := range inside {
			if len(units) > 0 && slices.Min(units) < lowest {
				from, lowest = lane, slices.Min(units)
			}
		}
		if exit >= 0 {
			ranks, lanes = append(ranks, inside[from][0]), append(lanes, from)
		}
		inside[from] = inside[from][1:]
	}
	return ranks, lanes
}

// laneFor chooses the closest fit among the lanes with room, or else the one that holds the unit up least.
func (b Passage) laneFor(inside [][]int, entry, rank int) int {
	if fixed := b.LaneOf(entry); fixed > 0 {
		return fixed
	}
	best, least := 0, 0
	for lane := 1; lane <= b.Lanes; lane++ {
		latest := -b.Fill - 1
		for _, other := range inside[lane] {
			latest = max(latest, other)
		}
		gap := rank - latest
		if gap < 0 {
			gap = latest + b.Fill + 1 // more than any that fits
		}
		if len(inside[lane]) < b.Depth && (best == 0 || gap < least) {
			best, least = lane, gap
		}
	}
	return best
}
