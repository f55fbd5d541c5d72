package judge

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Strain is what a day asks of one station. Times are in seconds.
type Strain struct {
	Name string
	// Cycle is a worker's time for one unit.
	Cycle float64
	// Work and Overload are by position.
	Work, Overload []float64
}

// Strained returns the stations with the most overload, and of equals the busiest, in the order of the line.
func (d *Day) Strained(most int) (strains []Strain) {
	stations, units := d.Lanes().stations, d.Sequence.Units()
	overloads, loads, ranked := make([]float64, len(stations)), make([]float64, len(stations)), make([]int, len(stations))
	parallel.Each(len(stations), runtime.GOMAXPROCS(0), func(_, l int) {
		var overload, work float64
		stations[l].Follow(units, func(k int, turn station.Turn) {
			overload, work = overload+turn.Overload, work+stations[l].Work(int32(units[k]))
		})
		overloads[l], loads[l], ranked[l] = overload/stations[l].Scale, work/stations[l].Cycle, l
	})
	slices.SortStableFunc(ranked, func(a, b int) int {
		return cmp.Or(cmp.Compare(overloads[b], overloads[a]), cmp.Compare(loads[b], loads[a]))
	})
	for _, l := range slices.Sorted(slices.Values(ranked[:min(most, len(ranked))])) {
		model := stations[l]
		s := Strain{d.Case.Problem.Stations[l].Name, model.Cycle / model.Scale, make([]float64, len(units)), make([]float64, len(units))}
		model.Follow(units, func(k int, turn station.Turn) {
			s.Work[k], s.Overload[k] = (model.Work(int32(units[k]))+turn.Setup)/model.Scale, turn.Overload/model.Scale
		})
		strains = append(strains, s)
	}
	return strains
}
