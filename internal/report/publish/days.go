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
	// before has, as its previous units, those that an earlier plan has left on the line. It is nil
	// but on the first day on which the shop has anything to build.
	before *framework.Problem
}

// daysOf lists the demands that have a sequence. A replan's lists replace those that had the units which are now on the line, so they take these over.
func daysOf(d *report.Document, isReplan bool) (days []day) {
	// open has, for a line's shop, the last of the days so far while none had anything left to build there. It is -1 after that.
	open := map[[2]string]int{}
	for i := range d.Demands {
		for shop, draw := range d.Draws(i) {
			next := day{Demand: d.Demands[i].In(shop), problem: draw.Drawn, sequence: draw.Products}
			key := [2]string{next.Scenario, next.Shop.Name}
			if earlier, begun := open[key]; isReplan && earlier >= 0 {
				if begun {
					days[earlier].before = nil
				}
				if next.before, open[key] = supply.AllParts(draw.View.Problem), len(days); next.ToBuild() > 0 {
					open[key] = -1
				}
			}
			days = append(days, next)
		}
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
