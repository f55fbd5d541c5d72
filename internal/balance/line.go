// Package balance gives each task of a line to a station. The fewest stations or the shortest
// cycle come first, then the least overload of a sequence, and then the fewest tasks moved.
package balance

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance/fit"
)

// Line is what is to be balanced.
type Line struct {
	// Problem has the demand, the pace and the rules. Its Stations are today's, in their order along the line, and may be none.
	// A balance keeps each in its place, with its name and settings, and adds or drops stations at the end.
	Problem *framework.Problem
	// Tasks form no cycle, and one that is fixed has a station.
	Tasks []Task
	// Pace is nil unless the cycle time is set outside the line's block.
	Pace *Pace
}

// Pace is a setting that gives the line its cycle time, and may give it windows too.
type Pace struct {
	// Name is for a sentence.
	Name string
	// Windows returns the line's and, by their names, the stations' at a cycle time. One that is not given is 0.
	Windows func(cycle float64) (line float64, stations map[string]float64)
}

// At returns today's line as its scenario gives it with another cycle time.
func (l Line) At(cycle float64) *framework.Problem {
	p := *l.Problem
	if p.Stations = slices.Clone(p.Stations); l.Pace != nil && cycle != p.Line.CycleTime {
		line, stations := l.Pace.Windows(cycle)
		p.Line.Window = line
		for s, station := range p.Stations {
			p.Stations[s].Window = stations[station.Name]
		}
	}
	p.Line.CycleTime = cycle
	return &p
}

// Task is the smallest piece of work that can be given to a station.
type Task struct {
	Name string
	// Description is for people, and may be empty.
	Description string
	// Time is the seconds of work on any unit, unless Times has them by Problem.Products.
	Time  float64
	Times []float64
	// After indexes the tasks that must be done first.
	After []int
	// Station indexes Problem.Stations: it is where the task is today, or [Nowhere].
	Station int
	// Fixed keeps the task at that station.
	Fixed bool
	// Group is shared by tasks that must share a station. Empty means none.
	Group string
}

// Nowhere is the station of a task that has none today.
const Nowhere = -1

// Request says what is wanted of a balance.
type Request struct {
	// Stations asks for the shortest cycle with so many. With 0, the aim is the fewest for the line's cycle time.
	Stations int
	// MostMoves, if not nil, is the most tasks that may leave today's stations. It ranks above the overload, but below the first aim.
	MostMoves *int
	Seed      uint64
	Cores     int
	// Iterations, if not 0, limits each search by its steps in place of time, so that it repeats.
	Iterations int
}

// Balance is the answer.
type Balance struct {
	// Station has each task's place in Problem.Stations.
	Station []int
	// Problem is the line so balanced: its stations, its products' times at them, and its cycle time.
	Problem *framework.Problem
	// Bound is the fewest stations, or the shortest cycle, that any balance could have. Optimal says that this one has.
	Bound   float64
	Optimal bool
	// Sequence is the best that was found for Problem, and Overload its work_overload.
	Sequence framework.Sequence
	Overload float64
	// Breach says which hard rules Sequence breaks, and Reason whether every sequence must. Both are empty if it keeps them.
	Breach string
	Reason framework.Reason
	// Moved counts the tasks that have a station today, and now another.
	Moved int
}

// Fault is something in the tasks that rules out every balance.
type Fault struct {
	// Tasks index Line.Tasks. The first is where the fault is best shown.
	Tasks []int
	// Problem and Mend are each a sentence.
	Problem, Mend string
}

func (f *Fault) Error() string { return f.Problem + " " + f.Mend }

// The limits of a line. A cell is one product's time at one station, and a turn is one unit at one station.
const (
	MaxTasks    = fit.MostTasks
	MaxStations = 20_000
	maxCells    = 10_000_000
	maxTurns    = 100_000_000
)
