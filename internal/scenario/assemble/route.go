package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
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

func (a *assembler) dependsOnStations() bool {
	return slices.ContainsFunc(a.scenario.Data, func(item any) bool {
		part, ok := item.(*decl.Part)
		return ok && part.Station.Text != ""
	})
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
