package page

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

// The size of a chart that stands three abreast.
const cardWidth, cardHeight = 330, 160

type partCard struct {
	*report.Part
	Plot chart.Plot
}

// Stepwise reports whether single units can be told apart in a chart. If not,
// use would hide its ideal line, so charts show the difference between the two.
func (v *demandView) Stepwise() bool { return v.Units <= 60 }

// Stretch is the number of positions that one value of a series stands for.
func (v *demandView) Stretch() int { return v.Analysis.Stretches[0] }

// points lays a series along the sequence. Lows may be nil.
func (v *demandView) points(values, lows []float64) []chart.Point {
	points := make([]chart.Point, len(values))
	for i, end := range v.Analysis.Stretches {
		if points[i] = (chart.Point{X: float64(end), Y: values[i]}); lows != nil {
			points[i].Low = lows[i]
		}
	}
	return points[v.builtStretches():]
}

// builtStretches counts the first stretches, in which the shop has nothing left to build.
func (v *demandView) builtStretches() int {
	count, _ := slices.BinarySearch(v.Analysis.Stretches, v.Shop.Built+1)
	return count
}

// along is the axis of the positions that the shop has still to build.
func (v *demandView) along() chart.Axis {
	axis := v.Positions(6)
	axis.Min = float64(v.Shop.Built)
	axis.Ticks = slices.DeleteFunc(axis.Ticks, func(tick chart.Tick) bool { return tick.At < axis.Min })
	return axis
}

// reference is a dashed line from the middle of the first position to that of the last.
func (v *demandView) reference(name string, first, last float64) chart.Series {
	return chart.Series{Name: name, Class: "ideal", Points: []chart.Point{{X: float64(v.Shop.Built) + 0.5, Y: first}, {X: float64(v.Units) - 0.5, Y: last}}}
}

// PartCards charts the least level parts.
func (v *demandView) PartCards() []partCard {
	var cards []partCard
	for j := range v.Analysis.Parts {
		part := &v.Analysis.Parts[j]
		if part.Series == nil {
			continue
		}
		plot := chart.Plot{Label: "Use of " + part.Name + " against its ideal line", Width: cardWidth, Height: cardHeight, X: v.along()}
		if v.Stepwise() {
			plot.Y = chart.Linear(0, part.Quantity, 4)
			plot.Series = []chart.Series{
				v.reference("ideal", part.Quantity/float64(v.ToBuild()), part.Quantity),
				{Name: "used", Class: "actual", Shape: chart.Steps, Points: v.points(part.Series.Used, nil)},
			}
		} else {
			worst := cmp.Or(part.Deviation(), 1)
			ahead := lists.Map(part.Series.High, func(high float64) float64 { return max(0, high) })
			behind := lists.Map(part.Series.Low, func(low float64) float64 { return min(0, low) })
			plot.Y = chart.Linear(-worst, worst, 6)
			plot.Series = []chart.Series{
				{Name: "deviation", Class: "band", Shape: chart.Band, Points: v.points(ahead, behind)},
				v.reference("ideal", 0, 0),
			}
		}
		cards = append(cards, partCard{part, plot})
	}
	return cards
}

type stationRow struct {
	*report.Station
	// Mean is the mean work on a unit.
	Mean  float64
	Strip *chart.Strip
}

// StationRows paints the load along the day for each charted station, in the line's order.
func (v *demandView) StationRows() []stationRow {
	var rows []stationRow
	for l := range v.Analysis.Stations {
		station := &v.Analysis.Stations[l]
		if station.Series == nil {
			continue
		}
		row := stationRow{station, station.Work / float64(v.ToBuild()), chart.NewStrip("Load of "+station.Name+" along the day", v.Units)}
		starts := append([]int{0}, v.Analysis.Stretches...)
		for i, end := range v.Analysis.Stretches {
			if end > v.Shop.Built {
				row.Strip.Paint(loadClass(station.Series.Load[i]/cmp.Or(v.Line.CycleTime*station.Workers(), row.Mean, 1)), max(starts[i], v.Shop.Built), end)
			}
		}
		for i, end := range v.Analysis.Stretches {
			if station.Series.Overload[i] > 0 {
				row.Strip.Paint("overload", starts[i], end)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// loadClass grades a load, as a share of the cycle time, as the page's legend does.
func loadClass(share float64) string {
	grade, _ := slices.BinarySearch([]float64{0.85, 0.95, 1, 1.05, 1.15}, share)
	return "load" + string(rune('0'+grade))
}

// Overload is the sum over all stations.
func (v *demandView) Overload() (seconds float64) {
	for _, station := range v.Analysis.Stations {
		seconds += station.Overload
	}
	return seconds
}

type stationCard struct {
	*report.Station
	Load chart.Plot
	// Excess is nil if the station is never overloaded.
	Excess *chart.Plot
}

// StationCards charts the most strained stations. One at which no unit takes longer than the cycle is not strained.
func (v *demandView) StationCards() []stationCard {
	const most = 3
	var cards []stationCard
	for _, station := range report.ByStrain(v.Analysis.Stations) {
		if station.Series == nil || len(cards) == most {
			break
		}
		loads, cycle := station.Series.Load, v.Line.CycleTime*station.Workers()
		if station.Series.Peak != nil {
			loads = station.Series.Peak
		}
		if station.Overload == 0 && decimal.Compare(cmp.Or(station.Peak, slices.Max(loads)), cycle, 0) <= 0 {
			continue
		}
		card := stationCard{Station: station, Load: chart.Plot{
			Label: "Seconds of work on a unit at " + station.Name, Width: cardWidth, Height: cardHeight,
			X: v.along(), Y: chart.Linear(min(slices.Min(loads[v.builtStretches():]), cycle), max(slices.Max(loads), cycle), 4),
			Series: []chart.Series{{Name: "load", Class: "actual", Shape: chart.Steps, Points: v.points(loads, nil)}},
		}}
		if cycle > 0 {
			card.Load.Series = append(card.Load.Series, v.reference("cycle time", cycle, cycle))
		}
		if station.Overload > 0 {
			card.Excess = &chart.Plot{
				Label: "Seconds of overload at " + station.Name, Width: cardWidth, Height: cardHeight * 0.6,
				X: v.along(), Y: chart.Linear(0, slices.Max(station.Series.Overload), 2),
				Series: []chart.Series{{Name: "overload", Class: "excess", Shape: chart.Band, Points: v.points(station.Series.Overload, nil)}},
			}
		}
		cards = append(cards, card)
	}
	return cards
}
