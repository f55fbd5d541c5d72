package beam

import (
	"cmp"
	"math"
	"slices"
)

// pools looks after a rule whose kinds come in runs, such as colours. Within a run the beam picks the units that level
// best, and so leaves each colour a lopsided remainder, which at the day's end only short runs can level.
// So a prefix pays for the deviation that each kind's remainder adds up to, and more as that remainder shrinks.
// Without such a rule, all classes are in one pool that costs nothing.
type pools struct {
	// sorting is nil in that case.
	*sorting
	// classes lists them pool by pool, and slots their rows in the terrain. placeOf undoes classes.
	classes, slots, placeOf []int32
	// starts has each pool's first place, and the end of the last.
	starts []int
	// charges is by the units left.
	charges []float32
}

// newPools fills in the root's remainders.
func newPools(s *Search, root *node) *pools {
	p, poolOf := &pools{placeOf: make([]int32, len(s.slotOf))}, make([]int32, len(s.slotOf))
	for _, sorting := range s.sortings {
		if s.terrain != nil && sorting.lumpiness > pooledLumpiness && (p.sorting == nil || sorting.lumpiness > p.lumpiness) {
			p.sorting, poolOf = sorting, sorting.kindOf
		}
	}
	for class := range poolOf {
		p.classes = append(p.classes, int32(class))
	}
	slices.SortFunc(p.classes, func(a, b int32) int {
		return cmp.Or(cmp.Compare(poolOf[a], poolOf[b]), cmp.Compare(s.slotOf[a], s.slotOf[b]), cmp.Compare(a, b))
	})
	for place, class := range p.classes {
		if p.slots, p.placeOf[class] = append(p.slots, s.slotOf[class]), int32(place); int(poolOf[class]) == len(p.starts) {
			p.starts = append(p.starts, place)
		}
	}
	p.starts = append(p.starts, len(p.classes))
	root.remainders, root.growths = make([]float32, len(p.starts)-1), make([]float32, len(p.classes))
	for place := 0; place < len(p.classes) && p.sorting != nil; place++ {
		class, row, lean := p.classes[place], s.steer.row(int(p.slots[place])), float32(0)
		for other := p.starts[poolOf[class]]; other < p.starts[poolOf[class]+1]; other++ {
			lean += float32(row[p.slots[other]] * float32(root.left[p.classes[other]]))
		}
		root.growths[place] = row[p.slots[place]] - 2*lean
		root.remainders[poolOf[class]] += float32(lean * float32(root.left[class]))
	}
	for left := range s.goal.Size + 1 {
		p.charges = append(p.charges, poolCharge/(float32(left)+poolGrace))
	}
	return p
}

// charge returns the factors on the square of a pool's remainder: as it is, and with one unit less.
func (p *pools) charge(n *node, pool int) (now, next float32) {
	if p.sorting == nil {
		return 1, 1
	}
	left := n.kindsLeft[p.offset+pool]
	return p.charges[left], p.charges[max(0, left-1)]
}

// extend takes a unit out of its pool, and closes its class with a growth of +Inf once that is used up.
func (p *pools) extend(child, parent *node, class int32, steer matrix) {
	child.growths, child.remainders = append(child.growths[:0], parent.growths...), append(child.remainders[:0], parent.remainders...)
	if p.sorting != nil {
		pool, row := p.kindOf[class], steer.row(int(p.slots[p.placeOf[class]]))
		child.remainders[pool] += parent.growths[p.placeOf[class]]
		growths := child.growths[p.starts[pool]:p.starts[pool+1]]
		for i, slot := range p.slots[p.starts[pool]:p.starts[pool+1]] {
			growths[i] += 2 * row[slot]
		}
	}
	if child.left[class] == 0 {
		child.growths[p.placeOf[class]] = float32(math.Inf(1))
	}
}
