package publish

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/report"
)

// day is a demand's recommended sequence, as the line draws on it.
type day struct {
	*report.Demand
	problem  *framework.Problem
	sequence []int
	// before has, as its previous units, those that an earlier plan has left on the line. It is nil after a line's first day.
	before *framework.Problem
}

// daysOf lists the demands that have a sequence. A replan's lists replace those that had the units which are now on the line, so they take these over.
func daysOf(d *report.Document, isReplan bool) (days []day) {
	begun := map[string]bool{}
	for i := range d.Demands {
		p, sequence := d.Sequenced(i)
		if p == nil {
			continue
		}
		next := day{Demand: &d.Demands[i]}
		if next.problem, next.sequence = supply.Drawn(p, sequence); isReplan && !begun[next.Scenario] {
			next.before = supply.AllParts(p)
		}
		days, begun[next.Scenario] = append(days, next), true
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
