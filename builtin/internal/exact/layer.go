package exact

import "slices"

// layer holds the states after some number of units, and the labels that reach them.
type layer struct {
	classes, width int

	states []state
	// By state: its counts, and the costs of its own position.
	counts []int32
	stages []float64
	// table finds a state by its hash. It holds indexes plus one.
	table []int32

	// By label: its costs, its last step, and the next label of its state or -1.
	costs   []float64
	steps   []step
	sibling []int32
}

type state struct {
	hash uint64
	// label is the first of its labels, or -1.
	label int32
}

// step is a unit of a class, added to a label of the layer before.
type step struct{ from, class int32 }

func newLayer(classes, width int) *layer {
	return &layer{classes: classes, width: width, table: make([]int32, 16)}
}

func (l *layer) clear() {
	l.states, l.counts, l.stages = l.states[:0], l.counts[:0], l.stages[:0]
	l.costs, l.steps, l.sibling = l.costs[:0], l.steps[:0], l.sibling[:0]
	clear(l.table)
}

func (l *layer) bytes() int64 {
	return int64(16*cap(l.states) + 4*(cap(l.counts)+len(l.table)+cap(l.sibling)) + 8*(cap(l.stages)+cap(l.costs)+cap(l.steps)))
}

func (l *layer) countsOf(state int) []int32    { return l.counts[state*l.classes:][:l.classes] }
func (l *layer) stageOf(state int) []float64   { return l.stages[state*l.width:][:l.width] }
func (l *layer) costsOf(label int32) []float64 { return l.costs[int(label)*l.width:][:l.width] }

// find returns the state with some counts, which it adds if it is fresh. The counts
// are compared too, since a proof cannot rest on a hash.
func (l *layer) find(hash uint64, counts []int32) (index int, fresh bool) {
	slot := l.slot(hash, func(i int) bool { return l.states[i].hash == hash && slices.Equal(l.countsOf(i), counts) })
	if *slot != 0 {
		return int(*slot - 1), false
	}
	l.states, l.counts = append(l.states, state{hash, -1}), append(l.counts, counts...)
	l.stages = append(l.stages, make([]float64, l.width)...)
	if *slot = int32(len(l.states)); 2*len(l.states) > len(l.table) {
		l.table = make([]int32, 2*len(l.table))
		for i, s := range l.states {
			*l.slot(s.hash, func(int) bool { return false }) = int32(i + 1)
		}
	}
	return len(l.states) - 1, true
}

// slot returns the first place in the table for a hash that is empty or holds a match.
func (l *layer) slot(hash uint64, matches func(state int) bool) *int32 {
	for i := int(hash >> 33); ; i++ {
		if slot := &l.table[i&(len(l.table)-1)]; *slot == 0 || matches(int(*slot-1)) {
			return slot
		}
	}
}

func (l *layer) addLabel(state int, costs []float64, last step) {
	l.costs, l.steps, l.sibling = append(l.costs, costs...), append(l.steps, last), append(l.sibling, l.states[state].label)
	l.states[state].label = int32(len(l.steps) - 1)
}

// offer adds a label unless one dominates it. It takes the place of one that it dominates.
func (l *layer) offer(state int, costs []float64, last step, dominates func(a, b []float64) bool) {
	for label := l.states[state].label; label >= 0; label = l.sibling[label] {
		if dominates(l.costsOf(label), costs) {
			return
		}
	}
	placed := false
	for link := &l.states[state].label; *link >= 0; {
		switch label := *link; {
		case !dominates(costs, l.costsOf(label)):
			link = &l.sibling[label]
		case placed:
			*link = l.sibling[label]
		default:
			copy(l.costsOf(label), costs)
			l.steps[label], placed, link = last, true, &l.sibling[label]
		}
	}
	if !placed {
		l.addLabel(state, costs, last)
	}
}
