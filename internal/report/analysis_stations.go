package report

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// MaxHelperCalls is the most calls that one demand lists. Each station has an equal share.
const MaxHelperCalls = 100_000

// analyseStations shows where the measures of stations arise. A test holds its sums to their scores.
func analyseStations(p *framework.Problem, units, stretches []int) []Station {
	stations := make([]Station, len(p.Stations))
	models := station.Select(p, func(l int) bool { return l < len(stations) })
	parallel.Each(len(stations), runtime.GOMAXPROCS(0), func(_, l int) {
		s := &stations[l]
		*s = Station{Name: p.Stations[l].Name, Window: p.Window(l), Series: new(StationSeries)}
		if p.Stations[l].Crew > 1 {
			s.Crew = p.Stations[l].Crew
		}
		if p.Stations[l].Skips {
			s.Policy = "skip"
		}
		s.follow(models[l], units, stretches, max(1, MaxHelperCalls/len(stations)))
	})
	for rank, station := range ByStrain(stations) {
		if rank >= maxChartedStations {
			station.Series = nil
		}
	}
	return stations
}

// ByStrain lists the stations with the most overload first, and of equals the one with the heaviest unit, then the busiest.
func ByStrain(stations []Station) []*Station {
	ranked := make([]*Station, len(stations))
	for l := range stations {
		ranked[l] = &stations[l]
	}
	slices.SortStableFunc(ranked, func(a, b *Station) int {
		return cmp.Or(cmp.Compare(b.Overload, a.Overload), cmp.Compare(b.Peak/b.Workers(), a.Peak/a.Workers()), cmp.Compare(b.Work/b.Workers(), a.Work/a.Workers()))
	})
	return ranked
}

// Workers returns the size of the crew.
func (s *Station) Workers() float64 { return float64(max(1, s.Crew)) }

func (s *Station) follow(model *station.Station, units, stretches []int, mostListed int) {
	if model.Cycle == 0 { // an unpaced line has no overload
		model = model.WithWindow(math.Inf(1))
	}
	seconds := func(scaled float64, digits int) float64 { return words.Rounded(scaled/model.Scale, digits) }
	crew, w, k := slices.Clone(model.First), 0, 0
	for _, end := range stretches {
		var work, setup, overload, idle, peak float64
		from := k
		for ; k < end; k++ {
			turn := model.Take(&crew[w], int32(units[k]))
			work, setup, overload, idle = work+model.Work(int32(units[k])), setup+turn.Setup, overload+turn.Overload, idle+turn.Idle
			if peak = max(peak, model.Work(int32(units[k]))+turn.Setup); turn.Overload > 0 {
				if s.HelperCalls++; len(s.Calls) < mostListed {
					s.Calls = append(s.Calls, Call{k + 1, seconds(turn.Overload, seriesDigits)})
				}
			}
			if w++; w == len(crew) {
				w = 0
			}
		}
		s.Work, s.Setup, s.Overload, s.Idle = s.Work+work, s.Setup+setup, s.Overload+overload, s.Idle+idle
		s.Series.Load = append(s.Series.Load, seconds((work+setup)/float64(max(1, end-from)), seriesDigits))
		s.Series.Overload = append(s.Series.Overload, seconds(overload, seriesDigits))
		if s.Peak = max(s.Peak, peak); len(stretches) < len(units) {
			s.Series.Peak = append(s.Series.Peak, seconds(peak, seriesDigits))
		}
	}
	if model.Cycle > 0 {
		s.Efficiency = words.Rounded(min(math.MaxFloat32, s.Work/(float64(len(units))*model.Cycle)), seriesDigits)
		s.LeastWindow = seconds(model.LeastWindow(units), TotalDigits)
	}
	for _, total := range []*float64{&s.Work, &s.Setup, &s.Peak, &s.Overload, &s.Idle} {
		*total = seconds(*total, TotalDigits)
	}
}

// Help is one call for a helper.
type Help struct {
	Call
	Station *Station
	// Cycles is how far the line has moved since the last shop began when the unit reaches the station, and At when that is, or zero.
	Cycles int
	At     time.Time
}

// Helps lists the calls for a helper in the order in which they come. It takes one of [Demand.ByShop].
func (d *Demand) Helps() []Help {
	var all []Help
	for l := range d.Analysis.Stations {
		s := &d.Analysis.Stations[l]
		for _, call := range s.Calls {
			all = append(all, Help{Call: call, Station: s, Cycles: call.Position - 1 + l - d.Shop.Lead})
		}
	}
	slices.SortStableFunc(all, func(a, b Help) int { return a.Cycles - b.Cycles })
	if hours, _ := d.Calendar(); hours != nil {
		for i := range all {
			all[i].At = hours.At(all[i].Cycles + d.Shop.Lead - d.Shop.Built)
		}
	}
	return all
}

// HelperCalls counts the calls at all stations, listed or not.
func (a *Analysis) HelperCalls() (count int) {
	for _, s := range a.Stations {
		count += s.HelperCalls
	}
	return count
}
