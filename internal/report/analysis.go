package report

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// These bound the chart series of a demand, however large the plant.
const (
	maxStretches       = 120
	maxChartedParts    = 9
	maxChartedStations = 60
)

// Rounding keeps the noise of summed decimals out of the figures, and the series short.
const (
	TotalDigits  = 12
	seriesDigits = 6
)

// Draw is what one shop has still to build, as it draws on its parts.
type Draw struct {
	// View has the shop's own problem. Drawn and Products are as from [supply.Drawn].
	View     shop.View
	Drawn    *framework.Problem
	Products []int

	units []int
}

// drawsOf has one for each shop, or the one of a line without shops.
func drawsOf(p *framework.Problem, sequence framework.Sequence) []Draw {
	draws := make([]Draw, max(1, len(p.Shops)))
	for i := range draws {
		view, _ := shop.Fitting(p, i, i == len(draws)-1) // only its clock can be at fault
		own := view.Sequence(sequence.InShop(i))
		if draws[i] = (Draw{View: view, Drawn: view.Problem, units: own.Units()}); len(own.Products) > 0 {
			draws[i].Drawn, draws[i].Products = supply.Drawn(view.Problem, own.Products)
		}
	}
	return draws
}

// analyse takes each station and each part once, along the order of its own shop.
func analyse(p *framework.Problem, sequence framework.Sequence, open map[string]float64) *Analysis {
	a := &Analysis{Stretches: cut(len(sequence.Products)), Parts: []Part{}, Stations: []Station{}}
	shopOf := partShops(p)
	for i, draw := range drawsOf(p, sequence) {
		name, built := "", draw.View.Done
		if len(p.Shops) > 0 {
			name = p.Shops[i].Name
		}
		if len(draw.units) == 0 {
			a.Stations = append(a.Stations, lists.Map(draw.Drawn.Stations, func(s framework.Station) Station { return Station{Name: s.Name, Shop: name} })...)
			continue
		}
		stretches := lists.Map(a.Stretches, func(end int) int { return max(0, end-built) })
		for _, part := range analyseParts(draw.Drawn, draw.Products, stretches, open) {
			for k := range part.CallOffs {
				part.CallOffs[k] += built
			}
			// A shop also sees another's subassembly that holds a part of its own.
			if part.Shop = shopOf(part.Station); part.Shop == name {
				a.Parts = append(a.Parts, part)
			}
		}
		for _, station := range analyseStations(draw.View.Problem, draw.units, stretches) {
			for k := range station.Calls {
				station.Calls[k].Position += built
			}
			station.Shop = name
			a.Stations = append(a.Stations, station)
		}
	}
	if len(p.Shops) > 1 {
		slices.SortStableFunc(a.Parts, func(x, y Part) int { return cmp.Compare(y.Deviation(), x.Deviation()) })
	}
	return a
}

// partShops returns a function from a part's station to the name of the shop that calls it off.
func partShops(p *framework.Problem) func(station string) string {
	shops := map[string]string{}
	for _, station := range p.Stations {
		shops[station.Name] = station.Shop
	}
	return func(station string) string { return shopName(p, shops[station]) }
}

// cut returns the last positions of stretches that are equal, bar the last.
func cut(units int) []int {
	length := mix.CeilDiv(units, maxStretches)
	ends := make([]int, mix.CeilDiv(units, length))
	for i := range ends {
		ends[i] = min((i+1)*length, units)
	}
	return ends
}

// Draws stands beside a demand's [Demand.ByShop]. It is nil if there is no sequence, and in a document that was read.
func (d *Document) Draws(demand int) []Draw {
	if d.reports == nil || d.reports[demand].Recommended() == nil {
		return nil
	}
	return drawsOf(d.reports[demand].Problem, d.reports[demand].Recommended().Sequence)
}
