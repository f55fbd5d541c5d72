package fit

import (
	"slices"
)

// line is one question: do the tasks fit so many stations at such a cycle?
type line struct {
	*graph
	size
	// scales begin with time.
	scales []scale
	// nearest is the first station from each end that a task can be at, counted from that end.
	nearest [2][]int
	// due lists, by end and by station from it, the tasks that can be at no further one.
	due [2][][]int32
	// residents lists, by station, the tasks that should stay there. It is nil if any balance will do.
	residents [][]int32
}

// newLine returns nil if the bounds alone show that the tasks do not fit.
func newLine(g *graph, s size) *line {
	l := &line{graph: g, size: s}
	l.scales = []scale{l.newScale(func(task int) int64 { return g.time[task] }, l.capacity)}
	if l.isOverweight() || g.lastFixed >= s.stations {
		return nil
	}
	if g.crews == nil && len(g.time) > 0 {
		if g.time[0] > s.cycle {
			return nil
		}
		for _, r := range strongestRoundings(g.time, s.cycle) {
			l.scales = append(l.scales, l.newScale(func(task int) int64 { return r.weigh(g.time[task]) }, func(int) int64 { return r.full }))
		}
	}
	if l.isOverweight() {
		return nil
	}
	l.findNearest(front)
	l.findNearest(back)
	for end := range l.due {
		l.due[end] = make([][]int32, s.stations)
		for task := range int32(len(g.time)) {
			if l.furthest(end, task) < l.nearest[end][task] {
				return nil
			}
			l.due[end][l.furthest(end, task)] = append(l.due[end][l.furthest(end, task)], task)
		}
	}
	l.weighAroundFixed()
	if l.isOverweight() {
		return nil
	}
	return l
}

func (l *line) capacity(station int) int64 { return l.crew(station) * l.cycle }

// from counts a station from the other end if that is the back. It is its own inverse.
func (l *line) from(end, station int) int {
	if end == back {
		return l.stations - 1 - station
	}
	return station
}

func (l *line) furthest(end int, task int32) int { return l.stations - 1 - l.nearest[1-end][task] }

func (l *line) isOverweight() bool {
	return slices.ContainsFunc(l.scales, func(s scale) bool { return s.total > s.holds[l.stations] })
}

// findNearest gives each task room for all that it needs, both by weight and along each chain.
func (l *line) findNearest(end int) {
	v, other := &l.ends[end], &l.ends[1-end]
	nearest := make([]int, len(l.time))
	// used is the least work at that station, up to and with the task, if it is there.
	used := make([]int64, len(l.time))
	for _, task := range v.order {
		at := l.scales[0].stationsFor(end, other.workBeyond[task]+l.time[task]) - 1
		if len(l.time) <= mostTasksWeighedByAll {
			for _, s := range l.scales[1:] {
				at = max(at, s.stationsFor(end, other.beyond[task].sum(s.weight)+s.weight[task])-1)
			}
		}
		if l.fixed[task] >= 0 {
			at = max(at, l.from(end, l.fixed[task]))
		}
		at = max(at, 0)
		for _, needed := range v.needs[task] {
			at = max(at, nearest[needed])
		}
		for _, needed := range v.needs[task] {
			if nearest[needed] == at {
				used[task] = max(used[task], used[needed])
			}
		}
		for at < l.stations && used[task]+l.time[task] > l.capacity(l.from(end, at)) {
			at, used[task] = at+1, 0
		}
		nearest[task], used[task] = at, used[task]+l.time[task]
	}
	l.nearest[end] = nearest
}

// weighAroundFixed adds, for stations with fixed tasks, a scale of the work that cannot lie beyond them.
func (l *line) weighAroundFixed() {
	stations := slices.Compact(slices.Sorted(slices.Values(l.fixed)))
	stations = slices.DeleteFunc(stations, func(station int) bool { return station < 0 })
	for i := 0; i < len(stations); i += len(stations)/mostFixedScales + 1 {
		for end := range l.ends {
			limit := l.from(end, stations[i])
			l.scales = append(l.scales, l.newScale(func(task int) int64 {
				if l.furthest(end, int32(task)) > limit {
					return 0
				}
				return l.time[task]
			}, func(station int) int64 {
				if l.from(end, station) > limit {
					return 0
				}
				return l.capacity(station)
			}))
		}
	}
}
