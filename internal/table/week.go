package table

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// Whole returns all the sequences of a plan as one. The shops' columns are a day's, so it has them only if there is one.
func (p *Plan) Whole() *Sequence {
	whole := &Sequence{at: p.at}
	for _, s := range p.Sequences {
		whole.Orders, whole.rows = append(whole.Orders, s.Names(true)...), append(whole.rows, s.rows...)
	}
	if whole.Products = slices.Clone(whole.Orders); len(p.Sequences) == 1 {
		s := p.Sequences[0]
		whole.columns, whole.ofShops, whole.moved, whole.header, whole.isSaved = s.columns, s.ofShops, s.moved, s.header, s.isSaved
	}
	return whole
}

// IsEmptySlot reports whether a position has the empty slot's name, and no order number beside it.
func (s *Sequence) IsEmptySlot(position int) bool {
	name := s.Names(true)[position]
	return name == "" || name == framework.EmptyName
}

// DateOrder says how to read the dates that are a plan's demands, which a spreadsheet may have respelled.
// Where they can be read in two ways, it goes by the first of some spans of dates that holds them all in one.
func (p *Plan) DateOrder(spans ...[2]time.Time) (order dates.Order) {
	for _, span := range spans {
		within := func(date time.Time) bool { return !date.Before(span[0]) && !date.After(span[1]) }
		order = cmp.Or(order, dates.OrderOf(lists.Map(p.Sequences, func(s *Sequence) string { return s.Demand }), within))
	}
	return order
}

// Date reads the demand of a horizon's day. A sequence that has none is of the sole date, unless that is zero.
func (s *Sequence) Date(order dates.Order, sole time.Time) (time.Time, error) {
	switch date, err := dates.Parse(s.Demand, order); {
	case s.Demand == "" && !sole.IsZero():
		return sole, nil
	case s.Demand == "":
		return time.Time{}, fault.New(s.At(0), `the plan of a horizon needs the columns "scenario" and "demand", with each row's line and date`)
	case err != nil && dates.Is(s.Demand):
		return time.Time{}, fault.New(s.DemandAt(), "the demand %q: %v. Write it as in 2026-03-02", s.Demand, err)
	case err != nil:
		return time.Time{}, fault.New(s.DemandAt(), "the demand %q is not a date such as 2026-03-02, as it is in the plan of a horizon", s.Demand)
	default:
		return dates.Day(date.Time), nil
	}
}

// LaunchesOn returns the launches of a date's sequence, or nil. Those that a spreadsheet has respelled go by that date.
func (s *Sequence) LaunchesOn(date time.Time) []time.Time {
	isNear := func(t time.Time) bool { return !t.Before(date) && t.Before(date.AddDate(0, 0, 2)) }
	launches := lists.Map(s.Launches, func(t time.Time) time.Time {
		if isNear(t) {
			return t
		}
		return time.Date(t.Year(), time.Month(t.Day()), int(t.Month()), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
	})
	if slices.ContainsFunc(launches, func(t time.Time) bool { return !isNear(t) }) {
		return nil
	}
	return launches
}
