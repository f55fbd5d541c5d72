package wire

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// EncodeProblem returns the message for a problem whose options are decoded, as
// an evaluator's are. The two share memory.
func EncodeProblem(p *framework.Problem) (*pb.Problem, error) {
	measures, measureFault := encodeCriteria(p.Measures)
	rules, ruleFault := encodeCriteria(p.Rules)
	if err := errors.Join(measureFault, ruleFault); err != nil {
		return nil, err
	}
	return &pb.Problem{
		Line:  encodeLine(p.Line),
		Parts: lists.Map(p.Parts, encodePart),
		Stations: lists.Map(p.Stations, func(s framework.Station) *pb.Station {
			return &pb.Station{Name: s.Name, Window: s.Window, Crew: int64(s.Crew), Skips: s.Skips, Shop: s.Shop}
		}),
		Setups: lists.Map(p.Setups, func(s framework.Setup) *pb.Setup {
			return &pb.Setup{Station: int64(s.Station), Attribute: s.Attribute, Time: s.Time, Times: encodeCosts(s.Times)}
		}),
		OtherParts: lists.Map(p.OtherParts, encodePart),
		Supply: lists.Map(p.Supply, func(d framework.Delivery) *pb.Delivery {
			return &pb.Delivery{Part: d.Part, Quantity: d.Quantity, Time: encodeTime(d.Time), Expires: encodeTime(d.Expires)}
		}),
		Subassemblies:  lists.Map(p.Subassemblies, encodeSubassembly),
		Products:       lists.Map(p.Products, encodeProduct),
		Demand:         numbers[int64](p.Demand),
		Orders:         lists.Map(p.Orders, encodeUnit),
		Previous:       lists.Map(p.Previous, encodeUnit),
		Underway:       encodeUnderway(p.Underway),
		Frozen:         lists.Map(p.Frozen, encodeUnit),
		Shops:          lists.Map(p.Shops, encodeShop),
		Lead:           int64(p.Lead),
		OrderAttribute: p.OrderAttribute,
		Measures:       measures,
		Rules:          rules,
		Objective:      lists.Map(p.Objective, encodePriority),
		Conditions:     eachValue(p.Conditions, func(c framework.Condition) *pb.Condition { return &pb.Condition{Text: c.Text, Tested: c.Tested} }),
	}, nil
}

// DecodeProblem undoes [EncodeProblem].
func DecodeProblem(m *pb.Problem) (*framework.Problem, error) {
	var clock timeDecoder
	line, underway := clock.line(m.GetLine()), clock.underway(m.GetUnderway())
	supply := lists.Map(m.GetSupply(), func(d *pb.Delivery) framework.Delivery {
		return framework.Delivery{
			Part: d.GetPart(), Quantity: d.GetQuantity(),
			Time: clock.time(time.RFC3339Nano, d.GetTime()), Expires: clock.time(time.RFC3339Nano, d.GetExpires()),
		}
	})
	if clock.err != nil {
		return nil, clock.err
	}
	for _, product := range m.GetProducts() {
		if parts, quantities := len(product.GetParts()), len(product.GetQuantities()); parts != quantities {
			return nil, fmt.Errorf("product %q has %d quantities for %d parts", product.GetName(), quantities, parts)
		}
		if parts, quantities := len(product.GetOtherParts()), len(product.GetOtherQuantities()); parts != quantities {
			return nil, fmt.Errorf("product %q has %d quantities for %d other parts", product.GetName(), quantities, parts)
		}
	}
	return &framework.Problem{
		Line:  line,
		Parts: lists.Map(m.GetParts(), decodePart),
		Stations: lists.Map(m.GetStations(), func(s *pb.Station) framework.Station {
			return framework.Station{Name: s.GetName(), Window: s.GetWindow(), Crew: int(s.GetCrew()), Skips: s.GetSkips(), Shop: s.GetShop()}
		}),
		Setups: lists.Map(m.GetSetups(), func(s *pb.Setup) framework.Setup {
			return framework.Setup{Station: int(s.GetStation()), Attribute: s.GetAttribute(), Time: s.GetTime(), Times: decodeCosts(s.GetTimes())}
		}),
		OtherParts:     lists.Map(m.GetOtherParts(), decodePart),
		Supply:         supply,
		Subassemblies:  lists.Map(m.GetSubassemblies(), decodeSubassembly),
		Products:       lists.Map(m.GetProducts(), decodeProduct),
		Demand:         numbers[int](m.GetDemand()),
		Orders:         lists.Map(m.GetOrders(), decodeUnit),
		Previous:       lists.Map(m.GetPrevious(), decodeUnit),
		Underway:       underway,
		Frozen:         lists.Map(m.GetFrozen(), decodeUnit),
		Shops:          lists.Map(m.GetShops(), decodeShop),
		Lead:           int(m.GetLead()),
		OrderAttribute: m.GetOrderAttribute(),
		Measures:       lists.Map(m.GetMeasures(), decodeCriterion),
		Rules:          lists.Map(m.GetRules(), decodeCriterion),
		Objective:      lists.Map(m.GetObjective(), decodePriority),
		Conditions:     decodeConditions(m.GetConditions()),
	}, nil
}

func encodeLine(line framework.Line) *pb.Line {
	period := func(p framework.Period) *pb.Period {
		return &pb.Period{Name: p.Name, Start: p.From.Seconds(), End: p.To.Seconds(), Days: numbers[int32](p.Days), Dates: lists.Map(p.Dates, dates.Text)}
	}
	return &pb.Line{
		CycleTime: line.CycleTime, Window: line.Window, Start: encodeTime(line.Start), TimeZone: line.TimeZone,
		Shifts: lists.Map(line.Shifts, period), Breaks: lists.Map(line.Breaks, period),
		Closed: lists.Map(line.Closed, dates.Text),
		Downtime: lists.Map(line.Downtime, func(stop framework.Downtime) *pb.Downtime {
			return &pb.Downtime{Name: stop.Name, Start: encodeTime(stop.From), End: encodeTime(stop.To)}
		}),
	}
}

func encodeTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}

// timeDecoder keeps the first fault in any of the times that it reads.
type timeDecoder struct{ err error }

func (d *timeDecoder) time(layout, text string) time.Time {
	if text == "" {
		return time.Time{}
	}
	// In UTC, so that this machine's time zone plays no part.
	t, err := time.ParseInLocation(layout, text, time.UTC)
	d.err = cmp.Or(d.err, err)
	return t
}

func (d *timeDecoder) date(text string) time.Time { return d.time(time.DateOnly, text) }

func (d *timeDecoder) line(m *pb.Line) framework.Line {
	period := func(p *pb.Period) framework.Period {
		return framework.Period{
			Name: p.GetName(), From: Duration(p.GetStart()), To: Duration(p.GetEnd()),
			Days: numbers[time.Weekday](p.GetDays()), Dates: lists.Map(p.GetDates(), d.date),
		}
	}
	return framework.Line{
		CycleTime: m.GetCycleTime(), Window: m.GetWindow(), Start: d.time(time.RFC3339Nano, m.GetStart()), TimeZone: m.GetTimeZone(),
		Shifts: lists.Map(m.GetShifts(), period), Breaks: lists.Map(m.GetBreaks(), period),
		Closed: lists.Map(m.GetClosed(), d.date),
		Downtime: lists.Map(m.GetDowntime(), func(stop *pb.Downtime) framework.Downtime {
			return framework.Downtime{Name: stop.GetName(), From: d.time(time.RFC3339Nano, stop.GetStart()), To: d.time(time.RFC3339Nano, stop.GetEnd())}
		}),
	}
}

func encodeUnderway(u *framework.Underway) *pb.Underway {
	if u == nil {
		return nil
	}
	return &pb.Underway{Start: encodeTime(u.Start), Passed: int64(u.Passed), Slots: numbers[int64](u.Slots)}
}

func (d *timeDecoder) underway(m *pb.Underway) *framework.Underway {
	if m == nil {
		return nil
	}
	return &framework.Underway{Start: d.time(time.RFC3339Nano, m.GetStart()), Passed: int(m.GetPassed()), Slots: numbers[int](m.GetSlots())}
}

func encodePart(p framework.Part) *pb.Part {
	return &pb.Part{Name: p.Name, Weight: p.Weight, Station: p.Station, LeadTime: p.LeadTime, Container: p.Container}
}

func decodePart(m *pb.Part) framework.Part {
	return framework.Part{Name: m.Name, Weight: m.Weight, Station: m.Station, LeadTime: m.LeadTime, Container: m.Container}
}

func encodeSubassembly(s framework.Subassembly) *pb.Subassembly {
	return &pb.Subassembly{Part: s.Part, Made: s.Made, Contents: lists.Map(s.Contents, func(c framework.Content) *pb.Subassembly_Content {
		return &pb.Subassembly_Content{Part: c.Part, Quantity: c.Quantity}
	})}
}

func decodeSubassembly(m *pb.Subassembly) framework.Subassembly {
	return framework.Subassembly{Part: m.GetPart(), Made: m.GetMade(), Contents: lists.Map(m.GetContents(), func(c *pb.Subassembly_Content) framework.Content {
		return framework.Content{Part: c.GetPart(), Quantity: c.GetQuantity()}
	})}
}

func encodeProduct(p framework.Product) *pb.Product {
	m := &pb.Product{Name: p.Name, Empty: p.Empty, Times: p.Times, Attributes: p.Attributes, Subassemblies: numbers[int64](p.Subassemblies)}
	m.Parts, m.Quantities = encodeUses(p.Parts)
	m.OtherParts, m.OtherQuantities = encodeUses(p.OtherParts)
	return m
}

func encodeUses(uses []framework.Use) (parts []uint32, quantities []float64) {
	parts, quantities = make([]uint32, len(uses)), make([]float64, len(uses))
	for i, use := range uses {
		parts[i], quantities[i] = uint32(use.Part), use.Quantity
	}
	return parts, quantities
}

func decodeProduct(m *pb.Product) framework.Product {
	return framework.Product{
		Name: m.Name, Empty: m.Empty, Parts: decodeUses(m.Parts, m.Quantities), OtherParts: decodeUses(m.OtherParts, m.OtherQuantities),
		Subassemblies: numbers[int](m.Subassemblies), Times: m.Times, Attributes: m.Attributes,
	}
}

func decodeUses(parts []uint32, quantities []float64) []framework.Use {
	uses := lists.Map(parts, func(part uint32) framework.Use { return framework.Use{Part: int(part)} })
	for i := range uses {
		uses[i].Quantity = quantities[i]
	}
	return uses
}

func encodeUnit(u framework.Unit) *pb.Unit {
	return &pb.Unit{Order: u.Order, Product: int64(u.Product), Attributes: u.Attributes}
}

func decodeUnit(m *pb.Unit) framework.Unit {
	return framework.Unit{Order: m.GetOrder(), Product: int(m.GetProduct()), Attributes: m.GetAttributes()}
}

func encodeCriteria(criteria []framework.Criterion) ([]*pb.Criterion, error) {
	messages := make([]*pb.Criterion, len(criteria))
	for i, c := range criteria {
		options, err := EncodeOptions(c.Options)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", c.Name, err)
		}
		messages[i] = &pb.Criterion{Name: c.Name, Type: c.Type, Options: options, Hard: c.Hard, ForgivePrevious: c.ForgivePrevious, Shop: c.Shop}
		if len(c.Where) > 0 {
			messages[i].Where = encodeSelector(c.Where)
		}
	}
	return messages, nil
}

func decodeCriterion(m *pb.Criterion) framework.Criterion {
	c := framework.Criterion{Name: m.Name, Type: m.Type, Options: DecodeOptions(m.Options), Hard: m.Hard, ForgivePrevious: m.ForgivePrevious, Shop: m.Shop}
	if m.Where != nil {
		c.Where = decodeSelector(m.Where)
	}
	return c
}

func decodeConditions(messages map[string]*pb.Condition) map[string]framework.Condition {
	if len(messages) == 0 {
		return nil
	}
	return eachValue(messages, func(m *pb.Condition) framework.Condition {
		return framework.Condition{Text: m.GetText(), Tested: m.GetTested()}
	})
}

func encodePriority(priority framework.Priority) *pb.Priority {
	return &pb.Priority{Terms: lists.Map(priority, func(t framework.Term) *pb.Priority_Term {
		return &pb.Priority_Term{Name: t.Name, Weight: t.Weight}
	})}
}

func decodePriority(m *pb.Priority) framework.Priority {
	return lists.Map(m.GetTerms(), func(t *pb.Priority_Term) framework.Term {
		return framework.Term{Name: t.GetName(), Weight: t.GetWeight()}
	})
}
