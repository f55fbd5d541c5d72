// Package fit packs tasks of one time each into a row of stations, in the order that they need:
// the simple assembly line balancing problem.
package fit

import (
	"context"
	"errors"
)

// MostTasks keeps the table of all that comes before and after each task within 100 MB.
const MostTasks = 20_000

// Tasks are numbered so that each comes after all that it needs.
type Tasks struct {
	// Time is in whole ticks, of any length. It may be 0. The sum is at most 2^46.
	Time []int64
	// After lists the tasks that must be at the same station or an earlier one.
	After [][]int
	// Fixed is the station that a task must be at, or -1. It may be nil.
	Fixed []int
	// Crews says how many cycles of work each of the first stations holds. All others hold one.
	Crews []int
}

// Effort says how to search. The context ends the search, and the best so far is returned.
type Effort struct {
	// Start is a balance to improve on, or nil. It is passed over if it breaks a constraint.
	Start []int
	Seed  uint64
	Cores int
	// Steps, if not 0, limits the search so that it repeats on any number of cores.
	Steps int
}

// workers is one for counted steps, so that they repeat.
func (e Effort) workers() int {
	if e.Steps > 0 {
		return 1
	}
	return max(e.Cores, 1)
}

func (e Effort) allows(spent int) bool { return e.Steps == 0 || spent/stepsInOne < e.Steps }

// Fit is a balance.
type Fit struct {
	// Station is by task, from 0.
	Station []int
	// Value is the number of stations or the cycle, whichever was the aim. No balance has less than Bound.
	Value, Bound int64
}

// The errors of a search without a balance, which only fixed tasks can cause.
var (
	ErrImpossible = errors.New("no balance keeps the fixed tasks at their stations")
	ErrNotFound   = errors.New("no balance was found that keeps the fixed tasks at their stations")
)

// FewestStations balances for a cycle.
func FewestStations(ctx context.Context, tasks Tasks, cycle int64, effort Effort) (Fit, error) {
	g := newGraph(tasks)
	return minimise(ctx, g, effort, aim{
		least: int64(max(g.lastFixed+1, 1)),
		most:  int64(max(g.lastFixed+1, len(tasks.Crews)) + len(tasks.Time) + 1),
		size:  func(stations int64) size { return size{stations: int(stations), cycle: cycle} },
		value: func(s size) int64 { return int64(s.stations) },
	})
}

// ShortestCycle balances for a number of stations.
func ShortestCycle(ctx context.Context, tasks Tasks, stations int, effort Effort) (Fit, error) {
	g := newGraph(tasks)
	return minimise(ctx, g, effort, aim{
		least: 1,
		most:  max(g.work, 1),
		size:  func(cycle int64) size { return size{stations: stations, cycle: cycle} },
		value: func(s size) int64 { return s.cycle },
	})
}
