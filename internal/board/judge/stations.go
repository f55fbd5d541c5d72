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
	// Shop is in whose order the positions are.
	Shop int
	// Cycle is a worker's time for one unit.
	Cycle float64
	// Work and Overload are by position.
	Work, Overload []float64
}

// Strained returns the stations with the most overload, and of equals the busiest, in the order of the line.
func (d *Day) Strained(most int) (strains []Strain) {
	type post struct {
		shop, index int
		units       []int
	}
	var posts []post
	shops := d.Lanes().Shops
	for i, own := range shops {
		units := own.Sequence(d.Sequence.InShop(i)).Units()
		for l := range own.stations {
			posts = append(posts, post{i, l, units})
		}
	}
	overloads, loads, ranked := make([]float64, len(posts)), make([]float64, len(posts)), make([]int, len(posts))
	parallel.Each(len(posts), runtime.GOMAXPROCS(0), func(_, l int) {
		var overload, work float64
		model, units := shops[posts[l].shop].stations[posts[l].index], posts[l].units
		model.Follow(units, func(k int, turn station.Turn) {
			overload, work = overload+turn.Overload, work+model.Work(int32(units[k]))
		})
		overloads[l], loads[l], ranked[l] = overload/model.Scale, work/model.Cycle/float64(len(units)), l
	})
	slices.SortStableFunc(ranked, func(a, b int) int {
		return cmp.Or(cmp.Compare(overloads[b], overloads[a]), cmp.Compare(loads[b], loads[a]))
	})
	for _, l := range slices.Sorted(slices.Values(ranked[:min(most, len(ranked))])) {
		at, own := posts[l], shops[posts[l].shop]
		model := own.stations[at.index]
		s := Strain{own.Problem.Stations[at.index].Name, at.shop, model.Cycle / model.Scale, make([]float64, len(d.Units)), make([]float64, len(d.Units))}
		model.Follow(at.units, func(k int, turn station.Turn) {
			s.Work[own.Done+k], s.Overload[own.Done+k] = (model.Work(int32(at.units[k]))+turn.Setup)/model.Scale, turn.Overload/model.Scale
		})
		strains = append(strains, s)
	}
	return strains
}
