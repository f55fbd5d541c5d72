// Package rate finds the optimal sequence for the two measures that look at
// product rates alone, in polynomial time.
package rate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
)

// ErrTooLarge says that a demand is past what LeastVariance can price in 64 bits.
var ErrTooLarge = errors.New("the demand's shortest cycle has more than 1,000,000 units")

const mostAssigned = 1_000_000

// LeastVariance returns a sequence of products with the least variance that starts
// with the frozen ones. It solves Kubiak and Sethi's assignment of units to positions.
func LeastVariance(ctx context.Context, demand, frozen []int) ([]int, error) {
	cycle, repeats := repeatable(demand, frozen)
	a := newAssignment(cycle, frozen)
	if a.size > mostAssigned {
		return nil, ErrTooLarge
	}
	a.guessRents(ctx, cycle)
	for g := range a.groups {
		for range a.groups[g].products {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			a.augment(int32(g))
		}
	}
	products := slices.Clone(frozen)
	for _, g := range a.owner[len(frozen):] {
		// Any order within a group is optimal. Each product's units stay in order,
		// since the costs make a later unit before an earlier one strictly worse.
		products, a.groups[g].products = append(products, a.groups[g].products[0]), a.groups[g].products[1:]
	}
	return slices.Repeat(products, repeats), nil
}

// group is the u-th unit of every product with one demand. They are interchangeable.
type group struct {
	products []int
	demand   int64
	// target is (2u-1)Q, and ideal the position, from 0, where the unit costs least.
	target int64
	ideal  int
	// price is the dual value: what one of these units costs where it is, rent included.
	price int64
	// In the search numbered visit, the group was reached at this distance, by giving up this position.
	visit, leaves int32
	distance      int64
}

// cost is Q times what the unit adds to the variance at a position, beyond its least.
func (g *group) cost(position int) int64 {
	return int64(position-g.ideal) * (g.demand*int64(position+g.ideal+1) - g.target)
}

const (
	nobody    = -1
	blockSize = 16
)

// assignment is solved by shortest augmenting paths. Costs are parabolas, so a
// search looks only near a unit's ideal position, and skips whole blocks of positions.
type assignment struct {
	size, first int
	groups      []group
	// By position: its group, and its rent, which is the other dual value and never negative.
	owner []int32
	rent  []int64
	// cheapest is the least rent in each block.
	cheapest []int64

	search  int32
	queue   queue
	settled []int32
	// parent is, by group, the group that takes the position that it leaves.
	parent []int32
	// The nearest free position so far: its distance, and the group that reaches it.
	bound        int64
	exit, leaver int32
	// reached holds each position's distance, for the search numbered in seen.
	reached []int64
	seen    []int32
	touched []int32
}

func newAssignment(demand, frozen []int) *assignment {
	a := &assignment{first: len(frozen)}
	for _, units := range demand {
		a.size += units
	}
	if a.size > mostAssigned {
		return a
	}
	built := make([]int, len(demand))
	for _, product := range frozen {
		built[product]++
	}
	index := map[[2]int]int{}
	for product, units := range demand {
		for u := built[product] + 1; u <= units; u++ {
			g, known := index[[2]int{units, u}]
			if !known {
				g, index[[2]int{units, u}] = len(a.groups), len(a.groups)
				target := int64(2*u-1) * int64(a.size)
				ideal := max(a.first, int((target-1)/int64(2*units)))
				a.groups = append(a.groups, group{demand: int64(units), target: target, ideal: ideal})
			}
			a.groups[g].products = append(a.groups[g].products, product)
		}
	}
	// Units of a great demand are the dearest to move, so they go first.
	slices.SortStableFunc(a.groups, func(g, h group) int { return cmp.Compare(h.demand, g.demand) })
	a.owner, a.rent = slices.Repeat([]int32{nobody}, a.size), make([]int64, a.size)
	a.parent = make([]int32, len(a.groups))
	a.reached, a.seen = make([]int64, a.size), make([]int32, a.size)
	return a
}

// guessRents starts from the dual values of Miltenburg's points. Any rents would
// do, but these are nearly right, which keeps the searches short.
func (a *assignment) guessRents(ctx context.Context, demand []int) {
	points := level.NewPoints(demand)
	for position := 1; position < a.size && ctx.Err() == nil; position++ {
		points.Step()
		a.rent[position] = a.rent[position-1] + points.Cutoff
	}
	least := slices.Min(a.rent)
	for position := range a.rent {
		a.rent[position] -= least
	}
	for block := range slices.Chunk(a.rent, blockSize) {
		a.cheapest = append(a.cheapest, slices.Min(block))
	}
}

// augment gives one more unit of a group a position, by Dijkstra's method.
func (a *assignment) augment(root int32) {
	a.search++
	a.queue, a.settled, a.touched, a.bound = a.queue[:0], a.settled[:0], a.touched[:0], math.MaxInt64/2
	a.groups[root].visit, a.groups[root].distance = a.search, 0
	a.queue.push(queued{0, root})
	for len(a.queue) > 0 {
		next := a.queue.pop()
		if next.distance >= a.bound {
			break
		}
		if next.distance == a.groups[next.group].distance {
			a.settled = append(a.settled, next.group)
			a.scan(next.group)
		}
	}
	for _, g := range a.settled {
		a.groups[g].price += a.bound - a.groups[g].distance
	}
	for _, position := range a.touched {
		a.rent[position] += max(0, a.bound-a.reached[position])
	}
	for _, position := range a.touched {
		if block := int(position) / blockSize; a.seen[position] == a.search {
			end := min(a.size, (block+1)*blockSize)
			a.cheapest[block] = slices.Min(a.rent[block*blockSize : end])
			clear(a.seen[block*blockSize : end])
		}
	}
	for g, position := a.leaver, a.exit; ; g, position = a.parent[g], a.groups[g].leaves {
		if a.owner[position] = g; g == root {
			return
		}
	}
}

// scan relaxes a group's edges, block by block outwards from its ideal position.
func (a *assignment) scan(index int32) {
	g := &a.groups[index]
	base := g.distance - g.price
	for start := g.ideal; start < a.size && base+g.cost(start) < a.bound; {
		end := min(a.size, (start/blockSize+1)*blockSize)
		if base+g.cost(start)+a.cheapest[start/blockSize] < a.bound {
			a.relax(index, start, end)
		}
		start = end
	}
	for end := g.ideal; end > a.first && base+g.cost(end-1) < a.bound; {
		start := max(a.first, (end-1)/blockSize*blockSize)
		if base+g.cost(end-1)+a.cheapest[start/blockSize] < a.bound {
			a.relax(index, start, end)
		}
		end = start
	}
}

func (a *assignment) relax(index int32, start, end int) {
	g := &a.groups[index]
	base := g.distance - g.price
	for position := start; position < end; position++ {
		distance := base + g.cost(position) + a.rent[position]
		if distance >= a.bound {
			continue
		}
		owner := a.owner[position]
		if owner == nobody {
			a.bound, a.exit, a.leaver = distance, int32(position), index
			continue
		}
		if a.seen[position] != a.search {
			a.seen[position], a.touched = a.search, append(a.touched, int32(position))
		} else if distance >= a.reached[position] {
			continue
		}
		a.reached[position] = distance
		if holder := &a.groups[owner]; holder.visit != a.search || distance < holder.distance {
			holder.visit, holder.distance, holder.leaves, a.parent[owner] = a.search, distance, int32(position), index
			a.queue.push(queued{distance, owner})
		}
	}
}
