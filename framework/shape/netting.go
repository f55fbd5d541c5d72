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
)

// netting is a [Cumulative] for the parts that expire during the day, or come within subassemblies
// in stock. What is left of those depends on the order of the units, so a ledger serves each in turn.
type netting struct {
	rule   *shortage
	parts  []*supply.Stock
	ledger *supply.Ledger
}

// serve enters a unit, and returns what it adds to the score.
func (n *netting) serve(book *supply.Book, k, unit int) (short float64) {
	n.ledger.Serve(book, k, n.rule.units[unit].Product)
	for i := 0; i < len(n.parts) && n.rule.of[unit] == 1; i++ {
		short += book.Lack[n.parts[i].Number]
	}
	return short
}

func (n *netting) score(units []int) (total float64) {
	book := n.ledger.Open()
	for k, unit := range units {
		total += n.serve(book, k, unit)
	}
	return decimal.Round(total)
}

// explain has one violation for the units that wait for one delivery.
func (n *netting) explain(units []int) (violations []framework.Violation) {
	book, hours := n.ledger.Open(), n.rule.hours
	arrivals, waiting := make([][]arrival, len(n.parts)), make([][]framework.Violation, len(n.parts))
	for i, part := range n.parts {
		arrivals[i] = append(arrivalsOf(part, hours, len(units)), arrival{start: len(units)})
		waiting[i] = make([]framework.Violation, len(arrivals[i]))
	}
	for k, unit := range units {
		if n.serve(book, k, unit) == 0 {
			continue
		}
		for i, part := range n.parts {
			if lack := book.Lack[part.Number]; lack > 0 {
				v := &waiting[i][sort.Search(len(arrivals[i]), func(j int) bool { return arrivals[i][j].start > k })]
				v.Culprits, v.Amount = append(v.Culprits, k), v.Amount+lack
			}
		}
	}
	for i, part := range n.parts {
		for j, v := range waiting[i] {
			if v.Culprits != nil {
				expired := expiredBy(part, hours, slices.Max(v.Culprits))
				violations = append(violations, n.rule.describe(v, part.Part, part.Lines[0].Downstream, arrivals[i][j].time, expired))
			}
		}
	}
	return violations
}

func expiredBy(part *supply.Stock, hours *calendar.Calendar, position int) bool {
	return hours != nil && part.HasExpired(supply.MomentOf(hours.At(position+part.Lines[0].Downstream)))
}

// hopefulStock is a plain stock that has, at each position, no fewer pieces than any sequence can have had of a part.
// Each subassembly brings the most that it holds for any product.
func hopefulStock(p *framework.Problem, part *supply.Stock, hours *calendar.Calendar) *stock {
	arrivals, noise := usable(p, part, hours), part.Noise()
	for _, holder := range part.Above {
		most := 0.0
		for product, units := range p.Demand {
			most = max(most, float64(min(1, units))*holder.Holds(0, product))
		}
		for _, a := range usable(p, holder.Stock, hours) {
			a.pieces = decimal.Round(a.pieces * most)
			arrivals = append(arrivals, a)
		}
		noise += float64(most * holder.Noise())
	}
	slices.SortStableFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.start, b.start) })
	s := newStock(p, part, arrivals)
	s.hopeful, s.noise = true, s.noise+float64(noise*s.scale)
	return s
}

// usable returns a stock's arrivals, and as negative ones what expires however fast it is used.
func usable(p *framework.Problem, of *supply.Stock, hours *calendar.Calendar) []arrival {
	size, greatest := p.Size(), slices.Max(demanded(p, of.Lines[0].Draws))
	arrivals := arrivalsOf(of, hours, size)
	expired, lost := 0.0, 0.0
	for _, a := range slices.SortedFunc(slices.Values(arrivals), func(a, b arrival) int { return cmp.Compare(a.end, b.end) }) {
		expired += a.pieces
		if surplus := expired - float64(float64(a.end)*greatest); surplus > lost && a.end < size {
			arrivals, lost = append(arrivals, arrival{a.end, size, decimal.Round(lost - surplus), time.Time{}}), surplus
		}
	}
	return arrivals
}

// nettingTracker serves a move's span again, and the units behind it until the shelves are as they were.
type nettingTracker struct {
	*netting
	// line belongs to the caller, who rearranges it after each move that is kept.
	line []int
	// classes is by product. shelves has them as they are before each position, and short is what that lacks.
	classes []int32
	shelves []supply.Shelf
	short   []float64
	book    *supply.Book
}

func (n *netting) track(line []int) *nettingTracker {
	t := &nettingTracker{netting: n, line: line, short: make([]float64, len(line)), book: n.ledger.Open()}
	t.classes = supply.Classes(n.ledger.Stocks, 0, len(n.rule.problem.Products))
	t.shelves = slices.Collect(slices.Chunk(slices.Repeat(t.book.Shelves, len(line)), len(t.book.Shelves)))
	for k, unit := range line {
		copy(t.shelves[k], t.book.Shelves)
		t.short[k] = n.serve(t.book, k, unit)
	}
	return t
}

func (t *nettingTracker) alike(a, b int) bool {
	return t.rule.of[a] == t.rule.of[b] && t.classes[t.rule.units[a].Product] == t.classes[t.rule.units[b].Product]
}

// walk prices a move, and keeps the result if asked to.
func (t *nettingTracker) walk(m framework.Move, keep bool) (delta float64) {
	if isSwap(&m) && t.alike(t.line[m.Start], t.line[m.End-1]) {
		return 0
	}
	copy(t.book.Shelves, t.shelves[m.Start])
	for k := m.Start; k < len(t.line) && (k < m.End || !t.ledger.Same(t.book.Shelves, t.shelves[k])); k++ {
		if keep {
			copy(t.shelves[k], t.book.Shelves)
		}
		short := t.serve(t.book, k, t.line[m.Source(k)])
		if delta += short - t.short[k]; keep {
			t.short[k] = short
		}
	}
	return delta
}
