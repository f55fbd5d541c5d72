package fit

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// The ends of the line, from either of which it can be filled.
const (
	front = iota
	back
)

// graph is what holds of the tasks on a line of any size. It numbers them from the longest to the shortest.
type graph struct {
	// given is the caller's number of each task.
	given []int
	time  []int64
	work  int64
	// fixed is a station or -1, and lastFixed the greatest of them.
	fixed     []int
	lastFixed int
	crews     []int
	ends      [2]view
}

// view is the precedence diagram as it is met from one end.
type view struct {
	// order has each task after those that it needs.
	order []int32
	// needs and frees are the direct neighbours, on the near and the far side.
	needs, frees [][]int32
	// beyond is all that lies on the far side, and workBeyond its time.
	beyond     []set
	workBeyond []int64
}

func newGraph(tasks Tasks) *graph {
	n := len(tasks.Time)
	g := &graph{given: make([]int, n), time: make([]int64, n), fixed: slices.Repeat([]int{-1}, n), lastFixed: -1}
	if slices.ContainsFunc(tasks.Crews, func(crew int) bool { return crew > 1 }) {
		g.crews = tasks.Crews
	}
	for i := range g.given {
		g.given[i] = i
	}
	slices.SortStableFunc(g.given, func(a, b int) int { return cmp.Compare(tasks.Time[b], tasks.Time[a]) })
	order := make([]int32, n)
	for task, given := range g.given {
		order[given], g.time[task] = int32(task), tasks.Time[given]
		g.work += g.time[task]
		if tasks.Fixed != nil {
			g.fixed[task] = tasks.Fixed[given]
			g.lastFixed = max(g.lastFixed, g.fixed[task])
		}
	}
	before, after := make([][]int32, n), make([][]int32, n)
	for given, earlier := range tasks.After {
		for _, e := range slices.Compact(slices.Sorted(slices.Values(earlier))) {
			before[order[given]] = append(before[order[given]], order[e])
			after[order[e]] = append(after[order[e]], order[given])
		}
	}
	reversed := slices.Clone(order)
	slices.Reverse(reversed)
	g.ends = [2]view{{order: order, needs: before, frees: after}, {order: reversed, needs: after, frees: before}}
	parallel.Each(2, 2, func(_, end int) { g.ends[end].close(g.time) })
	return g
}

func (v *view) close(time []int64) {
	n, words := len(time), wordsFor(len(time))
	v.beyond, v.workBeyond = make([]set, n), make([]int64, n)
	store := make(set, n*words)
	for _, task := range slices.Backward(v.order) {
		beyond := store[int(task)*words:][:words]
		for _, next := range v.frees[task] {
			if beyond.has(next) {
				continue
			}
			beyond.add(next)
			for w, word := range v.beyond[next] {
				beyond[w] |= word
			}
		}
		v.beyond[task], v.workBeyond[task] = beyond, beyond.sum(time)
	}
}

// outranks is Jackson's rule: a task that is no shorter, and frees no less, is as good a choice for the nearer station.
func (g *graph) outranks(end int, better, worse int32) bool {
	v := &g.ends[end]
	if g.fixed[better] >= 0 || g.fixed[worse] >= 0 {
		return false
	}
	// Of two that are alike, only one may outrank the other.
	if cmp.Or(cmp.Compare(g.time[better], g.time[worse]), cmp.Compare(v.workBeyond[better], v.workBeyond[worse]), cmp.Compare(worse, better)) <= 0 {
		return false
	}
	return v.beyond[better].hasAll(v.frees[worse])
}

func (g *graph) crew(station int) int64 {
	if station < len(g.crews) {
		return int64(max(g.crews[station], 1))
	}
	return 1
}

// asGiven lists a balance by the caller's numbers.
func (g *graph) asGiven(station []int) []int {
	listed := make([]int, len(station))
	for task, given := range g.given {
		listed[given] = station[task]
	}
	return listed
}

// isPlain says that the stations are all alike, so that an empty one can be left out.
func (g *graph) isPlain() bool { return g.lastFixed < 0 && g.crews == nil }

// size is what a balance takes, or what a line offers.
type size struct {
	stations int
	cycle    int64
}

// sizeOf measures a balance, and says whether it keeps the order of the tasks and their fixed stations.
func (g *graph) sizeOf(station []int) (s size, valid bool) {
	s = size{stations: 1, cycle: 1}
	loads := map[int]int64{}
	for task, at := range station {
		late := func(earlier int32) bool { return station[earlier] > at }
		if at < 0 || g.fixed[task] >= 0 && g.fixed[task] != at || slices.ContainsFunc(g.ends[front].needs[task], late) {
			return s, false
		}
		loads[at] += g.time[task]
		s = size{stations: max(s.stations, at+1), cycle: max(s.cycle, (loads[at]+g.crew(at)-1)/g.crew(at))}
	}
	return s, true
}
