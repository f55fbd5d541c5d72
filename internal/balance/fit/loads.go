package fit

import (
	"cmp"
	"slices"
)

// filler finds the loads that the next station can be given. It leaves out a load that has room
// for a further task, or for one that outranks one of its own, since another is then as good.
type filler struct {
	*line
	worth []float64
	// offer is given each load that is worth more than floor.
	offer func(load []int32, worth float64)
	floor float64
	// urgentFirst tries the tasks by their furthest station, and not by their length.
	urgentFirst bool

	end, station int
	// steps is what is left for this station.
	steps int
	// slack is the most room that a load may leave.
	slack int64
	// ready lists the tasks that need no other, in the order in which they became so.
	ready, load []int32
	loaded      []bool
	// firstLoad is the first that was outranked.
	firstLoad  []int32
	firstWorth float64

	// reached lists the tasks that might be in a load. The rest is by task, and holds only for them.
	reached []int32
	waiting []int32
	// chain is the longest row of tasks that leads to it, and owner the last of that row.
	chain []int64
	owner []int32
	// leads is its own time and that of all that it owns, which no load has without it.
	leads []int64
	// met lists the tasks whose waiting is set.
	met []int32
}

func newFiller(l *line) *filler {
	n := len(l.time)
	return &filler{line: l, loaded: make([]bool, n), waiting: make([]int32, n), chain: make([]int64, n), owner: make([]int32, n), leads: make([]int64, n)}
}

// fill offers the loads of the station behind a state, and says whether the steps were enough for all.
func (f *filler) fill(s state, slack int64, steps int) (spent int, all bool) {
	room := f.capacity(f.from(f.end, f.station))
	work := f.reach(s, room)
	// Each step looks through the ready tasks, so many of them need more.
	steps = min(steps+steps*len(f.ready)/readyForTwiceTheSteps, mostSteps)
	f.slack, f.steps, f.firstLoad = slack, steps, f.firstLoad[:0]
	if time, worth, complete := f.loadDue(s); complete && time <= room {
		if f.residents != nil {
			f.sortByWorth(f.ready)
		}
		f.extend(0, room-time, work-time, room+1, worth)
	}
	// The load that outranks the first may not have been reached.
	if f.steps < 0 && len(f.firstLoad) > 0 && f.firstWorth > f.floor {
		f.offer(f.firstLoad, f.firstWorth)
	}
	for _, task := range f.met {
		f.waiting[task] = 0
	}
	for _, task := range f.load {
		f.loaded[task] = false
	}
	f.load = f.load[:0]
	return steps - f.steps + len(f.reached), f.steps >= 0
}

// loadDue begins the load with the tasks that can be at no further station, and says whether all were within reach.
func (f *filler) loadDue(s state) (time int64, worth float64, complete bool) {
	due := 0
	for _, task := range f.due[f.end][f.station] {
		if !s.done.has(task) {
			due++
		}
	}
	if due == 0 {
		return 0, 0, true
	}
	for i := 0; i < len(f.ready); i++ {
		if task := f.ready[i]; f.furthest(f.end, task) == f.station {
			f.take(task)
			time, worth = time+f.time[task], worth+f.worth[task]
		}
	}
	f.ready = slices.DeleteFunc(f.ready, func(task int32) bool { return f.loaded[task] })
	return time, worth, len(f.load) == due
}

func (f *filler) sortByWorth(tasks []int32) {
	f.steps -= len(tasks) / 2
	slices.SortStableFunc(tasks, func(a, b int32) int { return cmp.Compare(f.worth[b], f.worth[a]) })
}

func (f *filler) take(task int32) {
	f.load, f.loaded[task] = append(f.load, task), true
	for _, next := range f.ends[f.end].frees[task] {
		if f.waiting[next]--; f.waiting[next] == 0 {
			f.ready = append(f.ready, next)
		}
	}
}

// reach finds the tasks that might be in a load, and returns their time.
func (f *filler) reach(s state, room int64) (work int64) {
	v, nearest := &f.ends[f.end], f.nearest[f.end]
	f.ready, f.met = f.ready[:0], f.met[:0]
	for task := range s.ready[f.end].all() {
		if nearest[task] <= f.station && f.time[task] <= room {
			f.ready = append(f.ready, task)
			f.chain[task], f.owner[task] = f.time[task], -1
		}
	}
	if f.urgentFirst {
		far := f.nearest[1-f.end]
		slices.SortStableFunc(f.ready, func(a, b int32) int { return cmp.Compare(far[b], far[a]) })
	}
	f.reached = append(f.reached[:0], f.ready...)
	for i := 0; i < len(f.reached); i++ {
		task := f.reached[i]
		f.leads[task] = f.time[task]
		work += f.time[task]
		for _, next := range v.frees[task] {
			if f.waiting[next] == 0 {
				f.met = append(f.met, next)
				f.chain[next] = -1
				for _, needed := range v.needs[next] {
					if !s.done.has(needed) {
						f.waiting[next]++
					}
				}
				// One more than it needs keeps it out, until it is known to be within reach.
				f.waiting[next]++
			}
			if chain := f.chain[task] + f.time[next]; chain > f.chain[next] {
				f.chain[next], f.owner[next] = chain, task
			}
			if f.waiting[next]--; f.waiting[next] == 1 && f.chain[next] <= room && nearest[next] <= f.station && !s.done.has(next) {
				f.waiting[next] = 0
				f.reached = append(f.reached, next)
			}
		}
	}
	for _, task := range slices.Backward(f.reached) {
		if owner := f.owner[task]; owner >= 0 {
			f.leads[owner] += f.leads[task]
		}
		for _, next := range v.frees[task] {
			f.waiting[next]++
		}
	}
	return work
}

// extend adds tasks from a place in ready on. work is the most that they could add, and passed the shortest that was left out.
func (f *filler) extend(from int, room, work, passed int64, worth float64) {
	f.steps -= 1 + (len(f.ready)-from)/8
	for i, count := from, len(f.ready); i < count; i++ {
		task := f.ready[i]
		if time := f.time[task]; time <= room {
			if max(room-work, 0) > min(f.slack, passed-1) {
				return
			}
			f.take(task)
			var undecided []int32
			if f.residents != nil && len(f.ready) > count { // a freed task may be at home here
				undecided = slices.Clone(f.ready[i+1 : count])
				f.sortByWorth(f.ready[i+1:])
			}
			f.extend(i+1, room-time, work-time, passed, worth+f.worth[task])
			copy(f.ready[i+1:], undecided)
			for _, next := range f.ends[f.end].frees[task] {
				f.waiting[next]++
			}
			f.load, f.loaded[task], f.ready = f.load[:len(f.load)-1], false, f.ready[:count]
			if f.steps < 0 {
				return
			}
			passed = min(passed, time)
		}
		work -= f.leads[task]
	}
	if room >= passed || room > f.slack || worth <= f.floor {
		return
	}
	if f.steps < 0 || f.residents != nil || !f.isOutranked(room) {
		f.offer(f.load, worth)
	} else if len(f.firstLoad) == 0 {
		f.firstLoad, f.firstWorth = append(f.firstLoad, f.load...), worth
	}
}

func (f *filler) isOutranked(room int64) bool {
	f.steps -= len(f.load) * len(f.ready) / 16
	for _, task := range f.load {
		time := f.time[task]
		for _, other := range f.ready {
			if uint64(f.time[other]-time) <= uint64(room) && !f.loaded[other] && f.outranks(f.end, other, task) {
				return true
			}
		}
	}
	return false
}
