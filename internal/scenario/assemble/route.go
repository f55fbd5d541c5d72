package assemble

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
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
	if a.Tasks != nil && len(a.Tasks.Stations) > 0 {
		a.orderTaskStations(&all)
		return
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

// orderTaskStations takes the order of the blocks if every station has one. Otherwise it goes by the numbers in
// the stations' names, then by the tasks' precedence, then by the blocks that there are, and last by the rows.
func (a *assembler) orderTaskStations(all *catalogue) {
	t, blocks := a.Tasks, lists.Indexes(len(all.names))
	stations := lists.Map(t.Stations, func(name headed.Name) int { return all.add(name.Text, name.At) })
	var precedence [][]int
	for _, task := range t.List {
		for _, before := range task.After {
			if from := t.List[before].Station; from >= 0 && task.Station >= 0 && from != task.Station {
				precedence = append(precedence, []int{stations[from], stations[task.Station]})
			}
		}
	}
	order := blocks
	if numbered := numberedRuns(all.names); len(blocks) < len(all.names) {
		clash := -1
		for _, routes := range [][][]int{slices.Concat(numbered, precedence, [][]int{blocks}), slices.Concat(numbered, precedence)} {
			if order, clash = mergeRoutes(routes, len(all.names)); clash < 0 {
				break
			}
		}
		if clash >= 0 {
			order, _ = mergeRoutes(numbered, len(all.names))
		}
		if clash >= 0 && len(numbered) > 1 && (a.balancing || a.dependsOnStations()) {
			a.faults.Errorf(all.places[clash], "the tasks' predecessors put the station %q both before and after another, so the order of the stations is unknown. Give every station a block, in the line's order", all.names[clash])
		}
	}
	for _, station := range order {
		a.stations.add(all.names[station], all.places[station])
	}
	a.warnOfBackwardTask()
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
