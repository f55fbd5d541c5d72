package measure

import (
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// onPlainStations scores overload or idle time at the plain stations, all at once in vectors.
func onPlainStations(p *framework.Problem, plain []int, idle bool) *framework.Scorer {
	line := sync.OnceValue(func() *workers { return newWorkers(p, plain, idle) })
	scorer := &framework.Scorer{
		Score:    func(s framework.Sequence) float64 { return decimal.Denoised(line().score(s.Products), line().noise) },
		Rounding: func(float64) float64 { return line().noise },
		Floor:    func() (float64, string) { return decimal.Denoised(line().floor(p.Demand), line().noise), "" },
		Class:    func(int) int { return 0 },
		Begin:    func() framework.Prefix { return &workPrefix{line(), slices.Clone(line().first)} },
	}
	if !idle {
		scorer.Hint = func() []int { return line().hint(lineup.SpreadOut(p)) }
	}
	if p.Size()*len(plain) <= mostTracked {
		track := sync.OnceValue(func() func([]int) framework.Tracker { return line().tracking() })
		scorer.Track = func(s framework.Sequence) framework.Tracker { return track()(s.Products) }
	}
	return scorer
}

// workers is the line as its workers see it. Times are scaled to whole numbers where they can be.
type workers struct {
	units []framework.Unit
	// times is by product, for those that come by. The stations that pad it take exactly one cycle.
	times   [][]float64
	windows []float64
	// first is where the previous units leave each worker.
	first        []float64
	cycle, scale float64
	// noise is the most by which rounding puts a score off, in seconds.
	noise       float64
	whole, idle bool
}

func newWorkers(p *framework.Problem, plain []int, idle bool) *workers {
	stations := len(plain)
	padded := func() []float64 {
		row := vector.Make(stations)
		for l := stations; l < len(row); l++ {
			row[l] = p.Line.CycleTime
		}
		return row
	}
	w := &workers{units: p.Units(), times: make([][]float64, len(p.Products)), windows: padded(), first: vector.Make(stations), idle: idle}
	for i, l := range plain {
		w.windows[i] = p.Window(l)
	}
	cycle := []float64{p.Line.CycleTime}
	rows := [][]float64{cycle, w.windows}
	load := func(product int) {
		if w.times[product] != nil {
			return
		}
		w.times[product] = padded()
		rows = append(rows, w.times[product])
		if times := p.Products[product].Times; len(times) > 0 {
			for i, l := range plain {
				w.times[product][i] = times[l]
			}
		} else if len(p.Stations) == 0 {
			for _, use := range p.Products[product].Parts {
				w.times[product][use.Part] = use.Quantity
			}
		}
	}
	for product, units := range p.Demand {
		if units > 0 {
			load(product)
		}
	}
	for _, unit := range p.Previous {
		load(unit.Product)
	}
	scale, longest := decimal.MakeWhole(rows), 0.0
	for _, row := range rows {
		longest = max(longest, slices.Max(row))
	}
	w.scale, w.whole, w.cycle = scale.Factor(), scale.Whole(), cycle[0]
	w.noise = scale.NoiseOf(2*(p.Size()+len(p.Previous))*stations, longest) / w.scale
	for _, unit := range p.Previous {
		w.work(w.first, w.first, unit.Product)
	}
	return w
}

// work is [vector.Work] for one product. It returns the scaled cost that this measure counts.
func (w *workers) work(next, start []float64, product int) float64 {
	overload, idle, _ := vector.Work(next, start, w.times[product], w.windows, next, w.cycle)
	if w.idle {
		return idle
	}
	return overload
}

func (w *workers) score(products []int) float64 {
	start := slices.Clone(w.first)
	var total decimal.Sum
	for _, product := range products {
		total.Add(w.work(start, start, product))
	}
	return total.Total() / w.scale
}

// floor takes each station on its own. Work beyond the window is always lost, and
// so is work beyond the time that the day holds. What the rest leaves unfilled is idle.
func (w *workers) floor(demand []int) float64 {
	total := 0.0
	for l, window := range w.windows {
		excess, spare := 0.0, -w.first[l]
		for product, units := range demand {
			if units > 0 {
				doable := min(w.times[product][l], window)
				excess += float64(float64(units) * (w.times[product][l] - doable))
				spare += float64(float64(units) * (w.cycle - doable))
			}
		}
		if w.idle {
			total += max(0, spare)
		} else {
			total += excess + max(0, -spare-(window-w.cycle))
		}
	}
	return total / w.scale
}

type workPrefix struct {
	*workers
	start []float64
}

func (p *workPrefix) Costs(units []int, costs []float64) {
	var room [256]float64 // a line of common length stays off the heap
	next := append(room[:0], p.start...)
	for i, unit := range units {
		costs[i] = p.work(next, p.start, p.units[unit].Product) / p.scale
	}
}

func (p *workPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*workPrefix)
	if !ok {
		next = &workPrefix{p.workers, vector.Make(len(p.start))}
	}
	p.work(next.start, p.start, p.units[unit].Product)
	return next
}
