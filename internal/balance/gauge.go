package balance

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// gauge returns the seconds of overload at a station with some work, by product. It may change the work.
type gauge func(station int, seconds []float64) float64

// kinds sorts the stations of a bare line. Those of one kind overload alike with the same work.
type kinds struct {
	of []int
	// sample has a station of each kind.
	sample []*station.Station
}

func kindsOf(bare *framework.Problem) (k kinds) {
	type settings struct {
		framework.Station
		setups int
	}
	known, first := map[settings]int{}, map[int]bool{}
	for l, s := range bare.Stations {
		key := settings{framework.Station{Window: bare.Window(l), Crew: max(1, s.Crew), Skips: s.Skips}, -1}
		if station.HasSetup(bare, l) {
			key.setups = l
		}
		if _, met := known[key]; !met {
			known[key], first[l] = len(known), true
		}
		k.of = append(k.of, known[key])
	}
	k.sample = station.Select(bare, func(l int) bool { return first[l] })
	return k
}

func overloadOf(s *station.Station, units []int) (overload float64) {
	s.Follow(units, func(_ int, turn station.Turn) { overload += turn.Overload })
	return overload / s.Scale
}

// following gauges by one sequence of units, exactly.
func (k kinds) following(units []int) gauge {
	return func(l int, seconds []float64) float64 { return overloadOf(k.sample[k.of[l]].WithTimes(seconds), units) }
}

// estimate gauges by no sequence at all. A unit loses what exceeds the window. Some units
// find the worker late, by anything up to the window less a cycle, and then lose more.
func (k kinds) estimate(demand []int) gauge {
	units := lists.Map(demand, func(count int) float64 { return float64(count) })
	setups := lists.Map(k.sample, func(s *station.Station) float64 { return s.LeastSetups() / s.Scale / lists.Sum(units) })
	return func(l int, seconds []float64) float64 {
		s := k.sample[k.of[l]]
		cycle, room := s.Cycle/s.Scale-setups[k.of[l]], (s.Window-s.Cycle)/s.Scale
		lost, risked, skipped := 0.0, 0.0, 0.0
		for product, t := range seconds {
			over := t - cycle
			if over <= 0 {
				continue
			}
			if over > room+1e-9 {
				lost, skipped = lost+units[product]*(over-room), skipped+units[product]*t
				if over = room; s.Skips {
					continue
				}
			}
			risked += units[product] * over * over
		}
		if s.Skips {
			// The whole unit goes to the helper, and not only what is over.
			lost, risked = skipped, risked*(1+cycle/max(room, 1e-9))
		}
		return lost + lateShare*risked/max(2*room, 1e-9)
	}
}

// leastOverload is an overload that no balance and no sequence gets below: the work on a unit
// that all windows together cannot hold, or that of single blocks beyond the longest window.
func (s *search) leastOverload() (overload float64) {
	windows := lists.Map(lists.Indexes(s.stations), s.bare.Window)
	longest, all := slices.Max(windows), lists.Sum(windows)
	work, beyond := make([]float64, len(s.bare.Products)), make([]float64, len(s.bare.Products))
	s.sum(lists.Indexes(len(s.blocks)), work)
	for _, b := range s.blocks {
		for product, t := range b.times {
			beyond[product] += max(0, t-longest)
		}
	}
	for product, units := range s.bare.Demand {
		overload += float64(units) * max(beyond[product], work[product]-all)
	}
	return overload
}
