package bank

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Launch is a unit that is on the line already. Its time is zero if the scenario does not say.
type Launch struct {
	Order, Product string
	Time           time.Time
}

// Stop is downtime. Position is that of the first launch after it, from 0.
type Stop struct {
	Name     string
	From, To time.Time
	Position int
}

func (b *Bank) past() *plan.Replan {
	if h := b.plant.Horizon; h != nil && h.Replan != nil {
		return h.Replan
	}
	return new(plan.Replan)
}

// launchedBefore gives a line's actuals, or else its previous units, oldest first.
func (b *Bank) launchedBefore(day int) (launches []Launch) {
	line := b.Days[day].Line
	if plan.FirstDay(b.Days, line) != day {
		return nil
	}
	for _, l := range b.past().Launches {
		if l.Line == line && l.IsDated {
			launches = append(launches, Launch{Order: l.Order, Product: l.Product})
		} else if l.Line == line {
			launches = append(launches, Launch{l.Order, l.Product, l.Time})
		}
	}
	if p := b.plant.Lines[line].Problem; launches == nil {
		for _, unit := range p.Previous {
			launches = append(launches, Launch{Order: unit.Order, Product: p.Products[unit.Product].Name})
		}
	}
	return launches
}

// downtimeOf gives the stops on the date of a day's first launch, and those until its last.
func (b *Bank) downtimeOf(day int) (stops []Stop) {
	d := b.Days[day]
	line := b.plant.Lines[d.Line].Problem.Line
	if len(line.Downtime) == 0 {
		return nil
	}
	if !d.Launch.IsZero() {
		line.Start = d.Launch
	}
	hours, err := calendar.New(line, d.Slots)
	if err != nil {
		return nil
	}
	first, last := hours.At(0), hours.At(d.Slots-1)
	midnight := time.Date(first.Year(), first.Month(), first.Day(), 0, 0, 0, 0, first.Location())
	for _, stop := range line.Downtime {
		if stop.To.After(midnight) && (stop.From.Before(last) || stop.From.Before(midnight.AddDate(0, 0, 1))) {
			stops = append(stops, Stop{stop.Name, stop.From.In(first.Location()), stop.To.In(first.Location()), hours.LaunchedBefore(stop.To, d.Slots)})
		}
	}
	return stops
}

// PublishedDay is one day of the plan that a horizon follows. A checksum of its JSON is stored.
type PublishedDay struct {
	Scenario, Demand string
	Names            []string
	// Shops is empty if the plan has no order for the earlier ones.
	Shops []NamedShop `json:",omitempty"`
}

// Published returns the file of the plan that the horizon follows, if it has one, and its days. With waiting,
// the names of the units that are launched are blank.
func (b *Bank) Published(waiting bool) (source string, days []PublishedDay) {
	indexes := map[[2]string]int{}
	var rows [][]plan.Row
	for _, row := range b.past().Rows {
		key := [2]string{b.plant.Lines[row.Line].Scenario, dates.Text(row.Date)}
		if _, known := indexes[key]; !known {
			indexes[key], days, rows = len(days), append(days, PublishedDay{Scenario: key[0], Demand: key[1]}), append(rows, nil)
		}
		name := plan.Unit{Order: row.Order, Product: plan.EmptySlot().Product}.Name()
		if waiting && (row.Fate == plan.Launched || row.Due && row.Order == "") {
			name = ""
		}
		day := indexes[key]
		if days[day].Names = append(days[day].Names, name); row.Shops != nil {
			rows[day] = append(rows[day], row)
		}
	}
	for day, own := range rows {
		if len(own) == len(days[day].Names) {
			days[day].Shops = publishedShops(b.plant.Lines[own[0].Line].Problem.Shops, own)
		}
	}
	return b.past().Source, days
}

// IsLaunched returns a test for the orders of which the line has launched any unit.
func (b *Bank) IsLaunched() func(order string) bool {
	launched := map[string]bool{}
	for _, launch := range slices.Concat(b.Launched...) {
		launched[launch.Order] = true
	}
	for _, row := range b.past().Rows {
		launched[row.Order] = launched[row.Order] || row.Fate == plan.Launched
	}
	return func(order string) bool { return launched[order] }
}
