package publish

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/report"
)

// day is one shop's part of a demand's recommended sequence, as the line draws on it.
type day struct {
	*report.Demand
	problem *framework.Problem
	// sequence leaves out the positions that the shop has already built.
	sequence []int
	// before has, as its previous units, those that an earlier plan has left on the line. It is nil after a line's first day.
	before *framework.Problem
}

// daysOf lists the demands that have a sequence. A replan's lists replace those that had the units which are now on the line, so they take these over.
func daysOf(d *report.Document, isReplan bool) (days []day) {
	begun := map[string]bool{}
	for i := range d.Demands {
		demand, draws := &d.Demands[i], d.Draws(i)
		for shop, draw := range draws {
			next := day{Demand: demand.In(shop), problem: draw.Drawn, sequence: draw.Products}
			if isReplan && !begun[demand.Scenario] {
				next.before = supply.AllParts(draw.View.Problem)
			}
			days = append(days, next)
		}
		begun[demand.Scenario] = begun[demand.Scenario] || draws != nil
	}
	return days
}

// comingTo returns the launched units that have yet to reach a station, by the cycle in which they do. That is 0 for the first launch of the day.
func (d day) comingTo(station int) (units []framework.Unit, firstCycle int) {
	if d.before == nil {
		return nil, 0
	}
	units = d.before.Previous[max(0, len(d.before.Previous)-station):]
	return units, station - len(units)
}
