package shape

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// stock is the supply of one part. Its quantities are multiplied by scale, which makes them whole where it can.
type stock struct {
	name string
	// hopeful says that the steps only bound what can have been had: see [hopefulStock].
	hopeful bool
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
	// expired says that some pieces no longer count when the day begins.
	expired bool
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

// deliveryAfter returns the time of the first delivery that a step does not have, or the zero time.
func (s *stock) deliveryAfter(step int) time.Time {
	if step+1 < len(s.steps) {
		return s.steps[step+1].since
	}
	return s.next
}

// arrival is some pieces that count for the positions from start up to end.
type arrival struct {
	start, end int
	pieces     float64
	time       time.Time
}

// arrivalsOf places a stock's deliveries in a day. It leaves out those that count for no unit, and expire.
func arrivalsOf(s *supply.Stock, hours *calendar.Calendar, size int) (arrivals []arrival) {
	downstream := s.Lines[0].Downstream
	position := func(t time.Time, otherwise int) int {
		if t.IsZero() {
			return otherwise
		}
		return max(0, hours.LaunchedBefore(t, size+downstream)-downstream)
	}
	for j, pieces := range s.Fill(nil) {
		d := s.Deliveries[j]
		if a := (arrival{position(d.Time, 0), position(d.Expires, size), pieces, d.Time}); a.end > 0 && pieces > 0 {
			arrivals = append(arrivals, a)
		}
	}
	return arrivals
}

// newStock takes arrivals in order of their start, and counts them to the end of the day.
func newStock(p *framework.Problem, of *supply.Stock, arrivals []arrival) *stock {
	size, use := p.Size(), of.Lines[0]
	s := &stock{name: of.Part, draws: demanded(p, use.Draws), steps: []supplyStep{{end: size}}, downstream: use.Downstream}
	pieces := lists.Map(arrivals, func(a arrival) float64 { return a.pieces })
	scale := decimal.MakeWhole([][]float64{s.draws, pieces})
	s.scale, s.noise = scale.Factor(), scale.NoiseOf(2+(size+len(pieces))/32, s.total(p.Demand))
	for i, a := range arrivals {
		switch last := &s.steps[len(s.steps)-1]; a.start {
		case size:
			s.next = cmp.Or(s.next, a.time)
		case last.start:
			last.arrived += pieces[i]
		default:
			last.end = a.start
			s.steps = append(s.steps, supplyStep{a.start, size, last.arrived + pieces[i], a.time})
		}
	}
	return s
}

// demanded copies some draws, with none for the products that are not built.
func demanded(p *framework.Problem, draws []float64) []float64 {
	draws = slices.Clone(draws)
	for product, units := range p.Demand {
		if units == 0 {
			draws[product] = 0
		}
	}
	return draws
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
