package measure

import (
	"fmt"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// turns is a measure that adds up a cost of each unit at each station, of whatever kind.
type turns struct {
	cost func(station.Turn) float64
	// least returns a station's floor.
	least func(*station.Station) float64
	// recast, if set, gives a station with the same costs that is quicker to follow.
	recast func(*station.Station) *station.Station
	// counts says that a cost is no time, and so is not scaled.
	counts bool
	// aimed says that costs are rare enough for a search to aim at them.
	aimed bool

	stations []*station.Station
}

func (m turns) scorer(p *framework.Problem, wanted func(l int) bool) *framework.Scorer {
	line := sync.OnceValue(func() *turns {
		if m.stations = station.Select(p, wanted); m.recast != nil {
			m.stations = lists.Map(m.stations, m.recast)
		}
		return &m
	})
	scorer := &framework.Scorer{
		Score:    func(s framework.Sequence) float64 { return line().score(s.Units()) },
		Rounding: func(float64) float64 { return line().noise() },
		Floor:    sync.OnceValues(func() (float64, string) { return line().floor(), "" }),
		Class:    setupClasses(p),
		Begin:    func() framework.Prefix { return line().begin() },
	}
	if trackable(p, wanted) {
		scorer.Track = func(s framework.Sequence) framework.Tracker { return newTurnTracker(line(), s.Units()) }
	}
	return scorer
}

// setupClasses tells orders apart by the values that setups go by.
func setupClasses(p *framework.Problem) func(unit int) int {
	classes := sync.OnceValue(func() []int {
		var attributes []string
		for _, setup := range p.Setups {
			attributes = lists.AppendNew(attributes, setup.Attribute)
		}
		known := map[string]int{}
		return lists.Map(p.Units(), func(unit framework.Unit) int {
			key := fmt.Sprintf("%q", lists.Map(attributes, func(name string) string {
				value, _ := p.Attribute(unit, name)
				return value
			}))
			if _, seen := known[key]; !seen {
				known[key] = len(known)
			}
			return known[key]
		})
	})
	return func(unit int) int { return classes()[unit] }
}

// unscale turns a station's cost into the score's unit.
func (m *turns) unscale(s *station.Station, cost float64) float64 {
	if m.counts {
		return cost
	}
	return cost / s.Scale
}

func (m *turns) score(units []int) (total float64) {
	for _, s := range m.stations {
		var sum decimal.Sum
		s.Follow(units, func(_ int, turn station.Turn) { sum.Add(m.cost(turn)) })
		total += m.unscale(s, sum.Total())
	}
	return total
}

func (m *turns) noise() (seconds float64) {
	for i := 0; i < len(m.stations) && !m.counts; i++ {
		seconds += m.stations[i].Noise / m.stations[i].Scale
	}
	return seconds
}

func (m *turns) floor() (total float64) {
	for _, s := range m.stations {
		total += m.unscale(s, m.least(s))
	}
	return decimal.Denoised(total, m.noise())
}

type turnPrefix struct {
	*turns
	length int
	// workers holds the stations' crews, one after another.
	workers []station.Worker
}

func (m *turns) begin() *turnPrefix {
	p := &turnPrefix{turns: m}
	for _, s := range m.stations {
		p.workers = append(p.workers, s.First...)
	}
	return p
}

// each visits the stations, with the worker whose turn it is.
func (p *turnPrefix) each(visit func(*station.Station, *station.Worker)) {
	crew := p.workers
	for _, s := range p.stations {
		visit(s, &crew[p.length%len(s.First)])
		crew = crew[len(s.First):]
	}
}

func (p *turnPrefix) Costs(units []int, costs []float64) {
	clear(costs[:len(units)])
	p.each(func(s *station.Station, w *station.Worker) {
		for i, unit := range units {
			trial := *w
			costs[i] += p.unscale(s, p.cost(s.Take(&trial, int32(unit))))
		}
	})
}

func (p *turnPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*turnPrefix)
	if !ok {
		next = &turnPrefix{turns: p.turns}
	}
	next.workers, next.length = append(next.workers[:0], p.workers...), p.length
	next.each(func(s *station.Station, w *station.Worker) { s.Take(w, int32(unit)) })
	next.length++
	return next
}
