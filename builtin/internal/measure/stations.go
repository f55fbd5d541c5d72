package measure

import (
	"cmp"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/framework"
)

// WorkOverload is the work that does not fit into the stations' windows.
func WorkOverload() framework.Measure {
	return onWorkers("work_overload", "Seconds of work that workers cannot finish within their stations' windows.", false)
}

// IdleTime is the time for which workers wait.
func IdleTime() framework.Measure {
	return onWorkers("idle_time", "Seconds for which workers wait for the next unit.", true)
}

func onWorkers(name, help string, idle bool) framework.Measure {
	return framework.Measure{
		Name: name, Help: help, Needs: framework.Needs{Times: true, CycleTime: true},
		Prepare: func(p *framework.Problem, _ framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			line := sync.OnceValue(func() *workers { return newWorkers(p, idle) })
			scorer := &framework.Scorer{
				Score: func(s framework.Sequence) float64 { return line().score(s.Products) },
				Floor: func() (float64, string) { return line().floor(p.Demand), "" },
				Class: func(int) int { return 0 },
				Begin: func() framework.Prefix { return &workPrefix{line(), slices.Clone(line().first)} },
			}
			if p.Size()*stationCount(p) <= mostTracked {
				track := sync.OnceValue(func() func([]int) framework.Tracker { return line().tracking() })
				scorer.Track = func(s framework.Sequence) framework.Tracker { return track()(s.Products) }
			}
			return scorer, nil
		},
	}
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
	whole, idle  bool
}

func stationCount(p *framework.Problem) int { return cmp.Or(len(p.Stations), len(p.Parts)) }

func newWorkers(p *framework.Problem, idle bool) *workers {
	stations := stationCount(p)
	padded := func() []float64 {
		row := vector.Make(stations)
		for l := stations; l < len(row); l++ {
			row[l] = p.Line.CycleTime
		}
		return row
	}
	w := &workers{units: p.Units(), times: make([][]float64, len(p.Products)), windows: padded(), first: vector.Make(stations), idle: idle}
	for l := range stations {
		w.windows[l] = p.Window(l)
	}
	cycle := []float64{p.Line.CycleTime}
	rows := [][]float64{cycle, w.windows}
	load := func(product int) {
		if w.times[product] != nil {
			return
		}
		w.times[product] = padded()
		rows = append(rows, w.times[product])
		if copy(w.times[product], p.Products[product].Times); len(p.Stations) == 0 {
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
	w.scale, w.whole = makeWhole(rows)
	w.cycle = cycle[0]
	for _, unit := range p.Previous {
		w.work(w.first, w.first, unit.Product)
	}
	return w
}

// makeWhole scales the rows in place, and returns by how much, and whether that made them whole.
func makeWhole(rows [][]float64) (float64, bool) {
	scale := level.NewScale()
	for _, row := range rows {
		for _, seconds := range row {
			scale.Fit(seconds)
		}
	}
	for _, row := range rows {
		for l := range row {
			row[l] = scale.Apply(row[l])
		}
	}
	return scale.Factor(), scale.Whole()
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
	var total level.Sum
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
	next := vector.Make(len(p.start))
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
