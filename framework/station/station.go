// Package station follows the workers of a station from unit to unit. The measures and the
// reports both work from it.
package station

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Station is one station of a problem. Its times are multiplied by Scale, which makes them
// whole where it can. Units are numbered as in Problem.Units, and the previous ones after those.
type Station struct {
	// Cycle is a worker's: the line's, times the crew.
	Cycle, Window, Scale float64
	// Noise is the most that rounding adds to a worker's time in the whole day.
	Noise float64
	Skips bool
	// First is the crew as the previous units leave it. Position k goes to worker k mod the crew.
	First []Worker

	*line
	// times is by product.
	times  []float64
	setups []setup
	// past holds, by worker, the times of the previous units.
	past [][]float64
}

// line is what the stations of a problem share.
type line struct {
	problem *framework.Problem
	// units has the day's, and from the index previous on those before it.
	units    []framework.Unit
	previous int
	products []int32
	// empty is by unit. An empty slot needs no setup, and leaves its worker set up as before.
	empty []bool
	// values is by attribute.
	values map[string]*values
}

// Worker is a worker between two units.
type Worker struct {
	// Start is how long after its arrival the next unit is begun.
	Start float64
	// Last is the unit of the worker's last turn, or -1.
	Last int32
}

// Count returns the number of stations. Without any, each part is one.
func Count(p *framework.Problem) int { return cmp.Or(len(p.Stations), len(p.Parts)) }

// IsPlain reports whether a station has one worker, a helper alongside, and no setup.
func IsPlain(p *framework.Problem, l int) bool {
	return l >= len(p.Stations) || p.Stations[l].Crew <= 1 && !p.Stations[l].Skips && !HasSetup(p, l)
}

// HasSetup reports whether a station has a setup.
func HasSetup(p *framework.Problem, l int) bool {
	return slices.ContainsFunc(p.Setups, func(setup framework.Setup) bool { return setup.Station == l })
}

// Select returns the stations of a valid problem that are wanted, in the order of the line.
func Select(p *framework.Problem, wanted func(l int) bool) (stations []*Station) {
	units := p.Units()
	shared := &line{problem: p, units: slices.Concat(units, p.Previous), previous: len(units), values: map[string]*values{}}
	for _, unit := range shared.units {
		shared.products, shared.empty = append(shared.products, int32(unit.Product)), append(shared.empty, p.IsEmpty(unit))
	}
	for l := range Count(p) {
		if wanted(l) {
			stations = append(stations, shared.station(l))
		}
	}
	return stations
}

func (ln *line) station(l int) *Station {
	p, crew := ln.problem, 1
	s := &Station{line: ln, times: make([]float64, len(p.Products))}
	if l < len(p.Stations) {
		crew, s.Skips = max(1, p.Stations[l].Crew), p.Stations[l].Skips
	}
	for product, units := range p.Demand {
		if units > 0 {
			s.times[product] = timeAt(p, product, l)
		}
	}
	for _, unit := range p.Previous {
		s.times[unit.Product] = timeAt(p, unit.Product, l)
	}
	for _, described := range p.Setups {
		if described.Station == l {
			s.setups = append(s.setups, ln.setup(described))
		}
	}
	// The window is scaled as it is written, since the cycles that a crew adds to it may not be exact.
	pace := []float64{p.Line.CycleTime, decimal.Round(p.Window(l))}
	rows := [][]float64{pace, s.times}
	for _, setup := range s.setups {
		rows = append(append(rows, setup.usual), setup.times...)
	}
	scale := decimal.MakeWhole(rows)
	s.Scale, s.Cycle = scale.Factor(), float64(crew)*pace[0]
	s.Window = max(s.Cycle, pace[1])
	s.Noise = scale.NoiseOf(2*(p.Size()+len(p.Previous)), s.Window+slices.Max(s.times)+s.LongestSetup())
	s.takePrevious(crew)
	return s
}

func timeAt(p *framework.Problem, product, l int) float64 {
	if len(p.Stations) > 0 {
		if times := p.Products[product].Times; len(times) > 0 {
			return times[l]
		}
		return 0
	}
	uses := p.Products[product].Parts
	if i, used := slices.BinarySearchFunc(uses, l, func(use framework.Use, l int) int { return use.Part - l }); used {
		return uses[i].Quantity
	}
	return 0
}

func (s *Station) takePrevious(crew int) {
	s.First, s.past = slices.Repeat([]Worker{{Last: -1}}, crew), make([][]float64, crew)
	for unit := s.previous; unit < len(s.units); unit++ {
		w := crew - 1 - (len(s.units)-1-unit)%crew
		turn := s.Take(&s.First[w], int32(unit))
		s.past[w] = append(s.past[w], s.Work(int32(unit))+turn.Setup)
	}
}

// WithWindow returns the station as it would be with another window.
func (s *Station) WithWindow(window float64) *Station {
	other := *s
	other.Window = window
	other.takePrevious(len(s.First))
	return &other
}

// Work returns a unit's time, without any setup.
func (s *Station) Work(unit int32) float64 { return s.times[s.products[unit]] }

// Turn is what comes of one unit. With a fifth field it would no longer be kept in registers.
type Turn struct{ Setup, Overload, Idle, Drift float64 }

// Take has a worker do a unit.
func (s *Station) Take(w *Worker, unit int32) Turn {
	work, setup := s.Work(unit), 0.0
	if len(s.setups) > 0 {
		setup = s.Setup(w.Last, unit)
	}
	start := w.Start
	finish, overload := start+work+setup, 0.0
	if over := finish - s.Window; over > s.Noise && s.Skips {
		finish, overload = start, work+setup
	} else if over > 0 {
		finish, overload = s.Window, decimal.Denoised(over, s.Noise)
	}
	// Whether a worker is late is hard to predict, so nothing branches on it.
	late := finish - s.Cycle
	if s.Noise > 0 && math.Abs(late) <= s.Noise {
		late = 0
	}
	size := math.Abs(late)
	next, idle := (size+late)/2, (size-late)/2
	*w = Worker{next, s.lastAfter(w.Last, unit)}
	if start > s.Cycle {
		return Turn{setup, overload, idle, finish - start}
	}
	return Turn{setup, overload, idle, next}
}

// Follow takes the crew through a sequence of units.
func (s *Station) Follow(units []int, visit func(k int, turn Turn)) {
	crew, w := slices.Clone(s.First), 0
	for k, unit := range units {
		visit(k, s.Take(&crew[w], int32(unit)))
		if w++; w == len(crew) {
			w = 0
		}
	}
}

// EachDemanded visits the times of the day's products, with their demands.
func (s *Station) EachDemanded(visit func(work, units float64)) {
	for product, units := range s.problem.Demand {
		if units > 0 {
			visit(s.times[product], float64(units))
		}
	}
}

// WithTimes returns the station as it would be with other work: seconds by product, which it scales in place and keeps.
func (s *Station) WithTimes(seconds []float64) *Station {
	other, longest := *s, 0.0
	for i, t := range seconds {
		if seconds[i] = t * s.Scale; seconds[i] > longest {
			longest = seconds[i]
		}
	}
	// The scale was not chosen for these times, so they may not be whole.
	other.times, other.Noise = seconds, max(s.Noise, 1e-11*(s.Window+longest))
	other.takePrevious(len(s.First))
	return &other
}
