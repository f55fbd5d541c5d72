package assemble

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

// orderStations numbers the stations as the line has them. Routings give that order, however few
// stations each product passes. Blocks give it only if every station has one and no operation has a number.
func (a *assembler) orderStations() {
	var all catalogue
	var routings []*matrix.Matrix
	var blocks []int
	a.each(func(item any) {
		if block, ok := item.(*decl.Station); ok {
			blocks = append(blocks, all.add(block.Text, block.At))
		} else if c, ok := item.(*content); ok && c.Kind == decl.Times {
			routings = append(routings, c.Matrix)
			for _, name := range c.Matrix.Items {
				all.add(name.Text, name.At)
			}
		}
	})
	if a.Tasks != nil {
		if a.Tasks.blocks = lists.Map(blocks, func(block int) string { return all.names[block] }); len(a.Tasks.Stations) > 0 {
			a.orderTaskStations(&all)
			return
		}
	}
	isNumbered := slices.ContainsFunc(routings, func(m *matrix.Matrix) bool { return m.Numbered })
	routes := [][]int{blocks}
	if isNumbered || len(blocks) < len(all.names) {
		routes = nil
		for _, m := range routings {
			for _, route := range m.Routes {
				routes = append(routes, lists.Map(route, func(item int) int { return all.index[m.Items[item].Text] }))
			}
		}
	}
	order, clash := mergeRoutes(routes, len(all.names))
	if clash >= 0 && len(blocks) == len(all.names) {
		order = blocks
	} else if clash >= 0 && a.dependsOnStations() {
		a.faults.Errorf(all.places[clash], "the products pass the station %q and the others in different orders, so it is unknown when a part is needed. Give every station a block, in the line's order", all.names[clash])
	}
	for _, station := range order {
		a.stations.add(all.names[station], all.places[station])
	}
}

// stations has those that a routing or a table of tasks names.
func (c *content) stations() []headed.Name {
	switch c.Kind {
	case decl.Times:
		return c.Matrix.Items
	case decl.Tasks:
		return c.Matrix.Tasks.Stations
	}
	return nil
}

func (a *assembler) dependsOnStations() bool {
	return slices.ContainsFunc(decl.Blocks[*decl.Part](a.scenario), func(part *decl.Part) bool { return part.Station.Text != "" })
}

// mergeRoutes puts each station behind all that a route passes before its first visit, and otherwise in the order
// of their numbers. If routes contradict each other it names a station on which they do, and else -1.
func mergeRoutes(routes [][]int, stations int) (order []int, clash int) {
	before, visited := make([][]int, stations), make([]int, stations)
	for i, route := range routes {
		last := -1
		for _, station := range route {
			if visited[station] <= i && last >= 0 {
				before[station] = append(before[station], last)
			}
			if visited[station] <= i {
				visited[station], last = i+1, station
			}
		}
	}
	const open, placed = 1, 2
	state, clash := make([]int, stations), -1
	var place func(station int)
	place = func(station int) {
		if state[station] == open {
			clash = station
		} else if state[station] != placed {
			state[station] = open
			for _, earlier := range slices.Sorted(slices.Values(before[station])) {
				place(earlier)
			}
			state[station], order = placed, append(order, station)
		}
	}
	for station := range stations {
		place(station)
	}
	if clash >= 0 {
		slices.Sort(order)
	}
	return order, clash
}

func (a *assembler) orderTaskStations(all *catalogue) {
	t := a.Tasks
	order, unsure := t.lineOf(lists.Map(t.Stations, func(name headed.Name) string { return name.Text }), lists.Map(t.List, func(task matrix.Task) int { return task.Station }))
	for _, name := range t.Stations {
		all.add(name.Text, name.At)
	}
	for _, name := range slices.Concat(order, all.names) { // the rest are a routing's, which is an error
		a.stations.add(name, all.places[all.index[name]])
	}
	if unsure != "" && (a.balancing || a.dependsOnStations()) {
		a.refuseCircle(all, all.index[unsure])
	} else {
		a.warnOfBackwardTask()
	}
}

// refuseCircle names the tasks of a shortest circle that puts a station behind itself.
func (a *assembler) refuseCircle(all *catalogue, start int) {
	// step puts one station before another. Its tasks are -1 if the stations' numbers do so.
	type step struct{ from, to, before, task int }
	t, steps := a.Tasks, make([][]step, len(all.names))
	name := func(task int) string { return t.Stations[t.List[task].Station].Text }
	for i, task := range t.List {
		for _, before := range task.After {
			if task.Station >= 0 && t.List[before].Station >= 0 && name(i) != name(before) {
				from := all.index[name(before)]
				steps[from] = append(steps[from], step{from, all.index[name(i)], before, i})
			}
		}
	}
	for _, run := range numberedRuns(all.names) {
		for k, to := range run[1:] {
			steps[run[k]] = append(steps[run[k]], step{run[k], to, -1, -1})
		}
	}
	reached := map[int]step{}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, s := range steps[queue[0]] {
			if _, seen := reached[s.to]; !seen {
				reached[s.to], queue = s, append(queue, s.to)
			}
		}
	}
	placed := func(task int) string {
		return fmt.Sprintf("%q %s %q", t.Names[task].Text, map[bool]string{false: "at", true: "fixed at"}[t.List[task].Fixed], name(task))
	}
	var reasons []string
	at := all.places[start]
	for s, more := reached[start]; more; s, more = reached[s.from], s.from != start {
		if s.task < 0 {
			reasons = append(reasons, fmt.Sprintf("%q comes after %q by its number", all.names[s.to], all.names[s.from]))
			continue
		}
		if reasons = append(reasons, fmt.Sprintf("the task %s comes after %s", placed(s.task), placed(s.before))); s.to < s.from {
			at = t.Names[s.task].At
		}
	}
	a.faults.Errorf(at, "the tasks contradict each other on the order of the stations: %s. Correct the station or the predecessors of one of these tasks. If the line really runs so today, give every station a block, in the line's order", words.Listed(reasons, 8))
}

// lineOf orders the stations that have blocks or that the rows name. at indexes the latter by task, or is -1.
// The blocks give the order if every station has one. Otherwise the numbers in the names, the tasks' precedence
// and the blocks that there are come before the rows, unless only the numbers contradict the rest.
// If the order is unknown, unsure names a station.
func (t *Tasks) lineOf(named []string, at []int) (line []string, unsure string) {
	var all catalogue
	add := func(name string) int { return all.add(name, nil) }
	rows, blocks := lists.Map(named, add), lists.Map(t.blocks, add)
	if len(blocks) == len(all.names) {
		return t.blocks, ""
	}
	var precedence [][]int
	for i, task := range t.List {
		for _, before := range task.After {
			if from, to := at[before], at[i]; from >= 0 && to >= 0 && from != to {
				precedence = append(precedence, []int{from, to})
			}
		}
	}
	numbered := numberedRuns(all.names)
	tries := [][][]int{slices.Concat(numbered, precedence, [][]int{blocks}), slices.Concat(numbered, precedence)}
	if _, clash := mergeRoutes(append(slices.Clone(numbered), blocks), len(all.names)); clash >= 0 {
		tries = slices.Insert(tries, 1, slices.Concat(precedence, [][]int{blocks, rows}))
	}
	name := func(station int) string { return all.names[station] }
	for _, routes := range tries {
		order, clash := mergeRoutes(routes, len(all.names))
		if clash < 0 {
			return lists.Map(order, name), ""
		} else if len(numbered) > 1 {
			unsure = name(clash)
		}
	}
	order, _ := mergeRoutes(numbered, len(all.names))
	return lists.Map(order, name), unsure
}

// Keeps reports whether the table, with its rows as they are and the tasks at other stations, gives the line that has these.
func (t *Tasks) Keeps(stations []string, byTask []int) bool {
	var named catalogue
	at := lists.Map(byTask, func(station int) int { return named.add(stations[station], nil) })
	line, _ := t.lineOf(named.names, at)
	return slices.Equal(line[:min(len(line), len(stations))], stations)
}

// numberedRuns gathers the names that are the same up to their first digit, with S2 before S10.
func numberedRuns(names []string) (runs [][]int) {
	var stems catalogue
	for station, name := range names {
		if digit := strings.IndexAny(name, "0123456789"); digit >= 0 {
			name = lookOf(name[:digit]) + "0"
		}
		if run := stems.add(name, nil); run < len(runs) {
			runs[run] = append(runs[run], station)
		} else {
			runs = append(runs, []int{station})
		}
	}
	for _, run := range runs {
		slices.SortStableFunc(run, func(i, j int) int { return matrix.CompareNumbered(names[i], names[j]) })
	}
	return runs
}

func (a *assembler) warnOfBackwardTask() {
	t := a.Tasks
	for i, task := range t.List {
		for _, before := range task.After {
			if from := t.List[before].Station; from >= 0 && task.Station >= 0 && a.stations.index[t.Stations[from].Text] > a.stations.index[t.Stations[task.Station].Text] {
				a.faults.Warnf(t.Names[i].At, "the task %q at %q comes after %q, which is at the later station %q. A balance moves one of them. If the stations stand in another order, give each a block, in that order",
					t.Names[i].Text, t.Stations[task.Station].Text, t.Names[before].Text, t.Stations[from].Text)
				return
			}
		}
	}
}
