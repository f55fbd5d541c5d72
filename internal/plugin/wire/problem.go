package wire

import (
	"errors"
	"fmt"
	"time"

	"github.com/mmsrun/mmsrun/framework"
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
		Parts: each(p.Parts, encodePart),
		Stations: each(p.Stations, func(s framework.Station) *pb.Station {
			return &pb.Station{Name: s.Name, Window: s.Window}
		}),
		Products:  each(p.Products, encodeProduct),
		Demand:    numbers[int64](p.Demand),
		Orders:    each(p.Orders, encodeUnit),
		Previous:  each(p.Previous, encodeUnit),
		Frozen:    each(p.Frozen, encodeUnit),
		Measures:  measures,
		Rules:     rules,
		Objective: each(p.Objective, encodePriority),
	}, nil
}

// DecodeProblem undoes [EncodeProblem].
func DecodeProblem(m *pb.Problem) (*framework.Problem, error) {
	line, err := decodeLine(m.GetLine())
	if err != nil {
		return nil, err
	}
	for _, product := range m.GetProducts() {
		if parts, quantities := len(product.GetParts()), len(product.GetQuantities()); parts != quantities {
			return nil, fmt.Errorf("product %q has %d quantities for %d parts", product.GetName(), quantities, parts)
		}
	}
	return &framework.Problem{
		Line:  line,
		Parts: each(m.GetParts(), decodePart),
		Stations: each(m.GetStations(), func(s *pb.Station) framework.Station {
			return framework.Station{Name: s.GetName(), Window: s.GetWindow()}
		}),
		Products:  each(m.GetProducts(), decodeProduct),
		Demand:    numbers[int](m.GetDemand()),
		Orders:    each(m.GetOrders(), decodeUnit),
		Previous:  each(m.GetPrevious(), decodeUnit),
		Frozen:    each(m.GetFrozen(), decodeUnit),
		Measures:  each(m.GetMeasures(), decodeCriterion),
		Rules:     each(m.GetRules(), decodeCriterion),
		Objective: each(m.GetObjective(), decodePriority),
	}, nil
}

func encodeLine(line framework.Line) *pb.Line {
	period := func(p framework.Period) *pb.Period {
		return &pb.Period{Name: p.Name, Start: p.From.Seconds(), End: p.To.Seconds(), Days: numbers[int32](p.Days)}
	}
	m := &pb.Line{CycleTime: line.CycleTime, Window: line.Window, Shifts: each(line.Shifts, period), Breaks: each(line.Breaks, period)}
	if !line.Start.IsZero() {
		m.Start = line.Start.Format(time.RFC3339Nano)
	}
	return m
}

func decodeLine(m *pb.Line) (line framework.Line, err error) {
	period := func(p *pb.Period) framework.Period {
		return framework.Period{
			Name: p.GetName(), From: Duration(p.GetStart()), To: Duration(p.GetEnd()),
			Days: numbers[time.Weekday](p.GetDays()),
		}
	}
	line = framework.Line{
		CycleTime: m.GetCycleTime(), Window: m.GetWindow(),
		Shifts: each(m.GetShifts(), period), Breaks: each(m.GetBreaks(), period),
	}
	if m.GetStart() != "" {
		// In UTC, so that this machine's time zone plays no part.
		line.Start, err = time.ParseInLocation(time.RFC3339Nano, m.GetStart(), time.UTC)
	}
	return line, err
}

func encodePart(p framework.Part) *pb.Part {
	return &pb.Part{Name: p.Name, Weight: p.Weight, Station: p.Station, LeadTime: p.LeadTime, Container: p.Container}
}

func decodePart(m *pb.Part) framework.Part {
	return framework.Part{Name: m.Name, Weight: m.Weight, Station: m.Station, LeadTime: m.LeadTime, Container: m.Container}
}

func encodeProduct(p framework.Product) *pb.Product {
	parts, quantities := make([]uint32, len(p.Parts)), make([]float64, len(p.Parts))
	for i, use := range p.Parts {
		parts[i], quantities[i] = uint32(use.Part), use.Quantity
	}
	return &pb.Product{Name: p.Name, Parts: parts, Quantities: quantities, Times: p.Times, Attributes: p.Attributes}
}

func decodeProduct(m *pb.Product) framework.Product {
	uses := each(m.Parts, func(part uint32) framework.Use { return framework.Use{Part: int(part)} })
	for i := range uses {
		uses[i].Quantity = m.Quantities[i]
	}
	return framework.Product{Name: m.Name, Parts: uses, Times: m.Times, Attributes: m.Attributes}
}

func encodeUnit(u framework.Unit) *pb.Unit {
	return &pb.Unit{Order: u.Order, Product: int64(u.Product), Attributes: u.Attributes}
}

func decodeUnit(m *pb.Unit) framework.Unit {
	return framework.Unit{Order: m.Order, Product: int(m.Product), Attributes: m.Attributes}
}

func encodeCriteria(criteria []framework.Criterion) ([]*pb.Criterion, error) {
	messages := make([]*pb.Criterion, len(criteria))
	for i, c := range criteria {
		options, err := EncodeOptions(c.Options)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", c.Name, err)
		}
		messages[i] = &pb.Criterion{Name: c.Name, Type: c.Type, Options: options, Hard: c.Hard}
		if len(c.Where) > 0 {
			messages[i].Where = encodeSelector(c.Where)
		}
	}
	return messages, nil
}

func decodeCriterion(m *pb.Criterion) framework.Criterion {
	c := framework.Criterion{Name: m.Name, Type: m.Type, Options: DecodeOptions(m.Options), Hard: m.Hard}
	if m.Where != nil {
		c.Where = decodeSelector(m.Where)
	}
	return c
}

func encodePriority(priority framework.Priority) *pb.Priority {
	return &pb.Priority{Terms: each(priority, func(t framework.Term) *pb.Priority_Term {
		return &pb.Priority_Term{Name: t.Name, Weight: t.Weight}
	})}
}

func decodePriority(m *pb.Priority) framework.Priority {
	return each(m.GetTerms(), func(t *pb.Priority_Term) framework.Term {
		return framework.Term{Name: t.GetName(), Weight: t.GetWeight()}
	})
}
