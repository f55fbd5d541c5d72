package rule

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/supply"
)

// stock is the supply of one part. Its quantities are multiplied by scale, which makes them whole where it can.
type stock struct {
	name string
	// draws is by product.
	draws []float64
	// steps starts with position 0. Each later one begins with a delivery.
	steps []supplyStep
	// safeFrom is the position from which no sequence is short.
	safeFrom int
	// downstream is how many cycles after its launch a unit reaches the part's station.
	downstream   int
	scale, noise float64
	// next is the first delivery that comes too late for the whole day, or the zero time.
	next time.Time
}

// supplyStep is the positions from start up to end, for which so many pieces have arrived.
type supplyStep struct {
	start, end int
	arrived    float64
	// since is the time of its first delivery.
	since time.Time
}

// short is what a unit lacks, given all that is used up to and including it.
func (s *stock) short(draw, used, arrived float64) float64 {
	return min(draw, decimal.Denoised(used-arrived, s.noise))
}

// stepAt returns the index of the step that holds a position.
func (s *stock) stepAt(k int) int {
	return sort.Search(len(s.steps), func(i int) bool { return s.steps[i].end > k })
}

// newStocks returns the parts that some sequence could run short of. Hours is nil without launch times.
func newStocks(p *framework.Problem) (stocks []*stock, hours *calendar.Calendar, err error) {
	p = supply.AllParts(p)
	hours, err = calendar.New(p.Line, p.Size())
	deliveries := map[string][]framework.Delivery{}
	for _, delivery := range p.Supply {
		if !delivery.Time.IsZero() && err != nil {
			return nil, nil, fmt.Errorf("a delivery of %q has a time, but %w", delivery.Part, err)
		}
		deliveries[delivery.Part] = append(deliveries[delivery.Part], delivery)
	}
	for j, part := range p.Parts {
		if listed := deliveries[part.Name]; listed != nil {
			if s := newStock(p, j, listed, hours); s.canRunShort(p.Demand) {
				stocks = append(stocks, s)
			}
		}
	}
	return stocks, hours, nil
}

func newStock(p *framework.Problem, part int, deliveries []framework.Delivery, hours *calendar.Calendar) *stock {
	size := p.Size()
	s := &stock{name: p.Parts[part].Name, draws: make([]float64, len(p.Products)), steps: []supplyStep{{end: size}}}
	if name := p.Parts[part].Station; name != "" {
		s.downstream = max(0, slices.IndexFunc(p.Stations, func(station framework.Station) bool { return station.Name == name }))
	}
	for i, product := range p.Products {
		if at, used := slices.BinarySearchFunc(product.Parts, part, func(use framework.Use, part int) int { return use.Part - part }); used && p.Demand[i] > 0 {
			s.draws[i] = product.Parts[at].Quantity
		}
	}
	slices.SortStableFunc(deliveries, func(a, b framework.Delivery) int { return a.Time.Compare(b.Time) })
	pieces := lists.Map(deliveries, func(d framework.Delivery) float64 { return d.Quantity })
	scale := decimal.MakeWhole([][]float64{s.draws, pieces})
	s.scale, s.noise = scale.Factor(), scale.NoiseOf(2+(size+len(pieces))/32, s.total(p.Demand))
	for i, delivery := range deliveries {
		start := 0
		if !delivery.Time.IsZero() {
			start = max(0, hours.LaunchedBefore(delivery.Time, size+s.downstream)-s.downstream)
		}
		switch last := &s.steps[len(s.steps)-1]; {
		case pieces[i] == 0:
		case start == size:
			s.next = cmp.Or(s.next, delivery.Time)
		case start == last.start:
			last.arrived += pieces[i]
		default:
			last.end = start
			s.steps = append(s.steps, supplyStep{start, size, last.arrived + pieces[i], delivery.Time})
		}
	}
	return s
}

func (s *stock) total(demand []int) (pieces float64) {
	for product, draw := range s.draws {
		pieces += float64(float64(demand[product]) * draw)
	}
	return pieces
}

// canRunShort sets safeFrom, and reports whether any position is before it.
func (s *stock) canRunShort(demand []int) bool {
	total, greatest := s.total(demand), slices.Max(s.draws)
	for _, step := range slices.Backward(s.steps) {
		if s.short(greatest, min(total, float64(step.end)*greatest), step.arrived) > 0 {
			s.safeFrom = step.end
			break
		}
	}
	return s.safeFrom > 0
}
