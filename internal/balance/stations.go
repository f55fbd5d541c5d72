package balance

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// bareLine returns the problem with the stations and the cycle that are settled, and no work at them yet.
// A window that is too short for the cycle grows to hold it.
func (m *model) bareLine() *framework.Problem {
	p := m.At(m.cycleTime())
	today := p.Stations
	if p.Line.Window > 0 {
		p.Line.Window = max(p.Line.Window, p.Line.CycleTime)
	}
	p.Stations = slices.Clone(today[:min(m.stations, len(today))])
	for s, station := range p.Stations {
		if station.Window > 0 && m.Stations > 0 {
			p.Stations[s].Window = max(station.Window, float64(m.crew(s))*p.Line.CycleTime)
		}
	}
	for _, name := range newNames(lists.Map(today, func(s framework.Station) string { return s.Name }), m.stations) {
		p.Stations = append(p.Stations, framework.Station{Name: name, Shop: m.shop()})
	}
	p.Setups = slices.DeleteFunc(slices.Clone(p.Setups), func(setup framework.Setup) bool { return setup.Station >= m.stations })
	dropped := map[string]bool{}
	for _, station := range today[min(m.stations, len(today)):] {
		dropped[station.Name] = true
	}
	refit := func(part framework.Part) framework.Part {
		if dropped[part.Station] {
			part.Station = p.Stations[m.stations-1].Name
		}
		return part
	}
	p.Parts, p.OtherParts = lists.Map(p.Parts, refit), lists.Map(p.OtherParts, refit)
	p.Products = slices.Clone(p.Products)
	for i := range p.Products {
		p.Products[i].Times = nil
	}
	return p
}

// loaded returns a bare line with the times of a balance.
func (m *model) loaded(bare *framework.Problem, at []int) *framework.Problem {
	p := *bare
	p.Products = slices.Clone(p.Products)
	for i, product := range p.Products {
		if !product.Empty {
			p.Products[i].Times = make([]float64, m.stations)
		}
	}
	seconds := make([]float64, len(p.Products))
	for s, blocks := range m.byStation(at) {
		m.sum(blocks, seconds)
		for i := range p.Products {
			if times := p.Products[i].Times; times != nil {
				times[s] = m.tidy(seconds[i])
			}
		}
	}
	return &p
}

func (m *model) byStation(at []int) [][]int {
	blocks := make([][]int, m.stations)
	for i, s := range at {
		blocks[s] = append(blocks[s], i)
	}
	return blocks
}

// sum sets some seconds by product to those of some blocks.
func (m *model) sum(blocks []int, seconds []float64) {
	clear(seconds)
	var common block
	for _, i := range blocks {
		if b := &m.blocks[i]; b.times != nil {
			b.addTo(seconds)
		} else {
			common.time += b.time
		}
	}
	common.addTo(seconds)
}

var numbered = regexp.MustCompile(`^(.*?)(\d{1,15})(\D*)$`)

// newNames continues today's names, as S7 follows S6 and 070 follows 050 and 060, until there are so many.
func newNames(today []string, count int) (names []string) {
	prefix, suffix, number, width, step := "S", "", len(today), 0, 1
	taken, before := map[string]bool{}, []string(nil)
	for _, name := range today {
		taken[strings.ToLower(name)] = true
		parts := numbered.FindStringSubmatch(name)
		if parts == nil {
			continue
		}
		last := number
		number, _ = strconv.Atoi(parts[2])
		prefix, suffix, width, step = parts[1], parts[3], len(parts[2]), 1
		if before != nil && before[1] == prefix && number > last && number%(number-last) == 0 && (number-last)%5 == 0 {
			step = number - last
		} else if before == nil && number%10 == 0 && number > 0 {
			step = 10
		}
		before = parts
	}
	for len(today)+len(names) < count {
		number += step
		if name := fmt.Sprintf("%s%0*d%s", prefix, width, number, suffix); !taken[strings.ToLower(name)] {
			names = append(names, name)
		}
	}
	return names
}
