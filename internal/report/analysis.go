package report

import (
	"cmp"
	"runtime"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/parallel"
)

// These bound the chart series of a demand, however large the plant.
const (
	maxStretches       = 120
	maxChartedParts    = 9
	maxChartedStations = 60
)

// Rounding keeps the noise of summed decimals out of the figures, and the series short.
const (
	totalDigits  = 12
	seriesDigits = 6
)

func analyse(p *framework.Problem, sequence []int) *Analysis {
	stretches := cut(len(sequence))
	return &Analysis{
		Stretches: stretches,
		Parts:     analyseParts(p, sequence, stretches),
		Stations:  analyseStations(p, sequence, stretches),
	}
}

// cut returns the last positions of stretches that are equal, bar the last.
func cut(units int) []int {
	length := ceilDiv(units, maxStretches)
	ends := make([]int, ceilDiv(units, length))
	for i := range ends {
		ends[i] = min((i+1)*length, units)
	}
	return ends
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func rounded(x float64, digits int) float64 {
	if x == 0 {
		return 0 // never -0
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

func analyseStations(p *framework.Problem, sequence, stretches []int) []Station {
	stations := make([]Station, len(p.Stations))
	parallel.Each(len(stations), runtime.GOMAXPROCS(0), func(_, l int) {
		stations[l] = followStation(p, l, sequence, stretches)
	})
	for _, station := range byStrain(stations)[min(maxChartedStations, len(stations)):] {
		station.Series = nil
	}
	return stations
}

// byStrain lists the stations with the most overload first, and of equals the busiest.
func byStrain(stations []Station) []*Station {
	ranked := make([]*Station, len(stations))
	for l := range stations {
		ranked[l] = &stations[l]
	}
	slices.SortStableFunc(ranked, func(a, b *Station) int {
		return cmp.Or(cmp.Compare(b.Overload, a.Overload), cmp.Compare(b.Work, a.Work))
	})
	return ranked
}

// followStation shows where the measures work_overload and idle_time arise. A
// test holds its sums to their scores.
func followStation(p *framework.Problem, l int, sequence, stretches []int) Station {
	times := make([]float64, len(p.Products))
	for i, product := range p.Products {
		if len(product.Times) > 0 {
			times[i] = product.Times[l]
		}
	}
	w := worker{cycle: p.Line.CycleTime, window: p.Window(l)}
	for _, unit := range p.Previous {
		w.take(times[unit.Product])
	}
	station := Station{Name: p.Stations[l].Name, Window: w.window, Series: new(StationSeries)}
	from := 0
	for _, to := range stretches {
		var work, overload float64
		for _, product := range sequence[from:to] {
			over, idle := w.take(times[product])
			work, overload, station.Idle = work+times[product], overload+over, station.Idle+idle
		}
		station.Work, station.Overload = station.Work+work, station.Overload+overload
		station.Series.Load = append(station.Series.Load, rounded(work/float64(to-from), seriesDigits))
		station.Series.Overload = append(station.Series.Overload, rounded(overload, seriesDigits))
		from = to
	}
	for _, total := range []*float64{&station.Work, &station.Overload, &station.Idle} {
		*total = rounded(*total, totalDigits)
	}
	return station
}

// worker is who staffs a station, starting each unit so many seconds into its window.
type worker struct{ cycle, window, start float64 }

func (w *worker) take(seconds float64) (overload, idle float64) {
	if w.cycle == 0 {
		return 0, 0
	}
	finish := w.start + seconds
	if finish > w.window {
		overload, finish = finish-w.window, w.window
	}
	if w.start = finish - w.cycle; w.start < 0 {
		idle, w.start = -w.start, 0
	}
	return overload, idle
}
