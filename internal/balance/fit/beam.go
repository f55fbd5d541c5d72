package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// state is a line whose first and last stations are filled.
type state struct {
	done set
	// ready has, for each end, the tasks that need no other.
	ready [2]set
	// left is the weight of the rest on each scale.
	left  []int64
	count int
	hash  uint64
	worth float64
}

// choice is a load for the next station of a state.
type choice struct {
	parent, from, to int32
	hash             uint64
	worth            float64
}

// layer is what one station was given, in each state that was kept.
type layer struct {
	station int
	parents []int32
	// ends has the end of each state's load in tasks.
	ends, tasks []int32
}

// beam fills a line station by station, and keeps the states that are worth most.
// If it never has to drop one, it has tried everything.
type beam struct {
	*filler
	attempt attempt
	stop    func() bool
	// worths is by end and by task.
	worths [2][]float64

	states, spare []state
	layers        []layer
	// filled counts the stations at each end.
	filled [2]int

	parent          int32
	choices         []choice
	tasks           []int32
	seen            map[uint64]float64
	least           float64
	complete        bool
	spent, nextLook int
}

// verdict is what a search has found out about a line.
type verdict struct {
	// station is nil if no balance was found. With impossible, there is none.
	station    []int
	impossible bool
	steps      int
}

func search(l *line, a attempt, stop func() bool) verdict {
	b := &beam{filler: newFiller(l), attempt: a, stop: stop, seen: map[uint64]float64{}, complete: true}
	b.offer, b.urgentFirst = b.consider, a.urgentFirst
	b.worths = [2][]float64{a.worths(l, front), a.worths(l, back)}
	for home := range l.residents {
		b.favour(home, -1)
	}
	b.states = []state{b.root()}
	var branching [2]float64
	for len(b.states) > 0 && b.filled[front]+b.filled[back] < l.stations {
		b.end = a.nextEnd(branching)
		b.station, b.worth = b.filled[b.end], b.worths[b.end]
		b.filled[b.end]++
		if a.urgentFirst {
			b.press()
		}
		before, home := b.spent, b.from(b.end, b.station)
		b.refund(home)
		b.favour(home, 2)
		if !b.choose() {
			return verdict{steps: b.spent}
		}
		b.favour(home, -1)
		branching[b.end] = float64(b.spent-before) / float64(len(b.states))
		b.advance()
		if i := slices.IndexFunc(b.states, func(s state) bool { return s.count == len(l.time) }); i >= 0 {
			return verdict{station: b.trace(i), steps: b.spent}
		}
	}
	return verdict{impossible: b.complete, steps: b.spent}
}

func (b *beam) newState() state {
	words := wordsFor(len(b.time))
	sets := make(set, 3*words)
	return state{done: sets[:words], ready: [2]set{sets[words : 2*words], sets[2*words:]}, left: make([]int64, len(b.scales))}
}

func (b *beam) root() state {
	s := b.newState()
	for i := range b.scales {
		s.left[i] = b.scales[i].total
	}
	for end, v := range b.ends {
		for task, needs := range v.needs {
			if len(needs) == 0 {
				s.ready[end].add(int32(task))
			}
		}
	}
	return s
}

// holds returns what the stations that are still empty hold.
func (b *beam) holds(s *scale) int64 {
	return s.holds[b.stations-b.filled[back]] - s.holds[b.filled[front]]
}

// press makes the tasks that are soon due worth more with each station.
func (b *beam) press() {
	for _, tasks := range b.due[b.end][b.station:min(b.station+stationsOfPressure, b.stations)] {
		for _, task := range tasks {
			gain := b.attempt.urgent * float64(b.time[task]) / float64(b.cycle) / stationsOfPressure
			b.worth[task] += gain
			b.credit(task, gain)
		}
	}
}

// credit adds to the worth of the states that have a task done.
func (b *beam) credit(task int32, worth float64) {
	for i := range b.states {
		if b.states[i].done.has(task) {
			b.states[i].worth += worth
		}
	}
}

// choose finds the best loads over all states. It returns false if it was stopped.
func (b *beam) choose() bool {
	b.choices, b.tasks, b.least = b.choices[:0], b.tasks[:0], math.Inf(-1)
	clear(b.seen)
	room := b.capacity(b.from(b.end, b.station)) + b.holds(&b.scales[0])
	steps := b.attempt.steps * max(1, min(b.attempt.width/len(b.states), mostStepsShared))
	for i, s := range b.states {
		if b.spent >= b.nextLook {
			if b.nextLook = b.spent + stepsBetweenLooks; b.stop() {
				return false
			}
		}
		b.parent, b.floor = int32(i), b.least-s.worth
		spent, all := b.fill(s, room-s.left[0], steps)
		b.spent, b.complete = b.spent+spent, b.complete && all
	}
	b.trim()
	return true
}

func (b *beam) consider(load []int32, worth float64) {
	parent := &b.states[b.parent]
	hash := parent.hash
	for _, task := range load {
		hash += mix.Scramble(uint64(task))
	}
	if known, seen := b.seen[hash]; seen && (b.residents == nil || parent.worth+worth <= known) {
		return
	}
	for i := 1; i < len(b.scales); i++ {
		s, left := &b.scales[i], parent.left[i]
		for _, task := range load {
			left -= s.weight[task]
		}
		if left > b.holds(s) {
			return
		}
	}
	b.seen[hash] = parent.worth + worth
	from := int32(len(b.tasks))
	b.tasks = append(b.tasks, load...)
	b.choices = append(b.choices, choice{parent: b.parent, from: from, to: int32(len(b.tasks)), hash: hash, worth: parent.worth + worth})
	if len(b.choices) >= 2*b.attempt.width {
		b.trim()
		b.floor = b.least - parent.worth
	}
}

func (b *beam) trim() {
	if b.residents != nil { // only then can one set of tasks be reached with different worths
		b.choices = slices.DeleteFunc(b.choices, func(c choice) bool { return c.worth < b.seen[c.hash] })
	}
	slices.SortFunc(b.choices, func(x, y choice) int {
		if x.worth != y.worth {
			return cmp.Compare(y.worth, x.worth)
		}
		return cmp.Compare(x.hash, y.hash)
	})
	if len(b.choices) > b.attempt.width {
		b.choices, b.complete = b.choices[:b.attempt.width], false
		b.least = b.choices[b.attempt.width-1].worth
	}
}

// advance makes states of the choices.
func (b *beam) advance() {
	l := layer{station: b.from(b.end, b.station), parents: make([]int32, len(b.choices)), ends: make([]int32, len(b.choices))}
	next := b.spare[:cap(b.spare)]
	if len(next) < len(b.choices) {
		next = append(next, make([]state, len(b.choices)-len(next))...)
	}
	v := &b.ends[b.end]
	for i, c := range b.choices {
		parent, s, load := &b.states[c.parent], &next[i], b.tasks[c.from:c.to]
		if s.done == nil {
			*s = b.newState()
		}
		copy(s.done[:cap(s.done)], parent.done[:cap(parent.done)])
		copy(s.left, parent.left)
		s.count, s.hash, s.worth = parent.count+len(load), c.hash, c.worth
		for _, task := range load {
			s.done.add(task)
			s.ready[front].remove(task)
			s.ready[back].remove(task)
			for k := range b.scales {
				s.left[k] -= b.scales[k].weight[task]
			}
			for _, freed := range v.frees[task] {
				if !s.done.has(freed) && s.done.hasAll(v.needs[freed]) {
					s.ready[b.end].add(freed)
				}
			}
		}
		l.tasks = append(l.tasks, load...)
		l.parents[i], l.ends[i] = c.parent, int32(len(l.tasks))
	}
	b.states, b.spare, b.layers = next[:len(b.choices)], b.states, append(b.layers, l)
}

// trace follows a finished state back through the layers.
func (b *beam) trace(index int) []int {
	station := make([]int, len(b.time))
	for _, l := range slices.Backward(b.layers) {
		at, from := l.station, int32(0)
		if b.isPlain() && at >= b.filled[front] {
			at -= b.stations - len(b.layers) // the stations between the ends were not needed
		}
		if index > 0 {
			from = l.ends[index-1]
		}
		for _, task := range l.tasks[from:l.ends[index]] {
			station[task] = at
		}
		index = int(l.parents[index])
	}
	return station
}
