package report

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// stationsPerBlock is how many stations one pass over the sequence follows. Their
// sums do not wait for each other, so the processor overlaps them.
const stationsPerBlock = 16

// analyseStations shows where the measures work_overload and idle_time arise. A
// test holds its sums to their scores.
func analyseStations(p *framework.Problem, sequence, stretches []int) []Station {
	stations := make([]Station, len(p.Stations))
	for l := range stations {
		stations[l] = Station{Name: p.Stations[l].Name, Window: p.Window(l), Series: new(StationSeries)}
	}
	parallel.Each(mix.CeilDiv(len(stations), stationsPerBlock), runtime.GOMAXPROCS(0), func(_, block int) {
		first := block * stationsPerBlock
		followStations(p, sequence, stretches, first, stations[first:min(first+stationsPerBlock, len(stations))])
	})
	for rank, station := range ByStrain(stations) {
		if rank >= maxChartedStations {
			station.Series = nil
		}
		for _, total := range []*float64{&station.Work, &station.Overload, &station.Idle} {
			*total = words.Rounded(*total, TotalDigits)
		}
	}
	return stations
}

// ByStrain lists the stations with the most overload first, and of equals the busiest.
func ByStrain(stations []Station) []*Station {
	ranked := make([]*Station, len(stations))
	for l := range stations {
		ranked[l] = &stations[l]
	}
	slices.SortStableFunc(ranked, func(a, b *Station) int {
		return cmp.Or(cmp.Compare(b.Overload, a.Overload), cmp.Compare(b.Work, a.Work))
	})
	return ranked
}

// followStations fills in the stations whose indexes start at first.
func followStations(p *framework.Problem, sequence, stretches []int, first int, stations []Station) {
	c := crew{cycle: p.Line.CycleTime, workers: make([]worker, len(stations))}
	for l, station := range stations {
		if c.workers[l].window = station.Window; c.cycle == 0 {
			c.workers[l].window = math.Inf(1) // an unpaced line has no overload
		}
	}
	none := make([]float64, len(stations))
	times := lists.Map(p.Products, func(product framework.Product) []float64 {
		if len(product.Times) == 0 {
			return none
		}
		return product.Times[first:]
	})
	for _, unit := range p.Previous {
		c.take(times[unit.Product])
	}
	from := 0
	for _, to := range stretches {
		for l, w := range c.workers {
			c.workers[l] = worker{window: w.window, start: w.start}
		}
		for _, product := range sequence[from:to] {
			c.take(times[product])
		}
		for l, w := range c.workers {
			s := &stations[l]
			s.Work, s.Overload, s.Idle = s.Work+w.work, s.Overload+w.overload, s.Idle+w.idle
			s.Series.Load = append(s.Series.Load, words.Rounded(w.work/float64(to-from), seriesDigits))
			s.Series.Overload = append(s.Series.Overload, words.Rounded(w.overload, seriesDigits))
		}
		from = to
	}
}

type crew struct {
	cycle   float64
	workers []worker
}

// worker starts the next unit so many seconds into the station's window, and keeps three sums.
type worker struct{ window, start, work, overload, idle float64 }

// take has each worker do one unit.
func (c crew) take(times []float64) {
	for l, seconds := range times[:len(c.workers)] {
		w := &c.workers[l]
		needed := w.start + seconds
		finish := min(needed, w.window)
		late := finish - c.cycle
		w.start = max(late, 0)
		w.work, w.overload, w.idle = w.work+seconds, w.overload+(needed-finish), w.idle+(w.start-late)
	}
}
