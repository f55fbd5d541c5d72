package supply

import (
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Ledger serves one line's units in their order, from stocks that were gathered for that line alone.
// It keeps nothing itself, so it is safe for concurrent use.
type Ledger struct {
	// Stocks are those that were asked for, and their holders.
	Stocks []*Stock

	clock []Moment
	// starts has where each stock begins in a book's shelves, and then where they end.
	starts  []int
	numbers int
}

// Book is the state of a ledger between two units.
type Book struct {
	// Shelves has those of all stocks, end to end.
	Shelves Shelf
	// Taken and Lack are what the last unit got and did not get, by Stock.Number.
	Taken, Lack []float64
}

// NewLedger is for a day of some size. Hours may be nil if no delivery has a time or expires.
func NewLedger(stocks []*Stock, hours *calendar.Calendar, size int) *Ledger {
	l, downstream := &Ledger{Stocks: WithHolders(stocks...), starts: []int{0}}, 0
	for i, s := range l.Stocks {
		l.starts = append(l.starts, l.starts[i]+len(s.lots))
		l.numbers, downstream = max(l.numbers, s.Number+1), max(downstream, s.Lines[0].Downstream)
	}
	l.clock = Clock(hours, size+downstream)
	return l
}

// Open returns the book before the first unit.
func (l *Ledger) Open() *Book {
	b := &Book{Taken: make([]float64, l.numbers), Lack: make([]float64, l.numbers)}
	for _, s := range l.Stocks {
		b.Shelves = s.Fill(b.Shelves)
	}
	return b
}

// Serve enters the unit at a position.
func (l *Ledger) Serve(b *Book, position, product int) {
	for i, s := range l.Stocks {
		need, lack := s.Need(0, product, b.Taken), 0.0
		if need > 0 {
			lack = s.Take(b.Shelves[l.starts[i]:l.starts[i+1]], 0, l.clock[position+s.Lines[0].Downstream], need)
		}
		b.Taken[s.Number], b.Lack[s.Number] = need-lack, lack
	}
}

// Same reports whether two books' shelves differ by no more than rounding.
func (l *Ledger) Same(a, b Shelf) bool {
	for i, s := range l.Stocks {
		for j := l.starts[i]; j < l.starts[i+1]; j++ {
			if a[j] != b[j] && decimal.Denoised(max(a[j]-b[j], b[j]-a[j]), s.noise) > 0 {
				return false
			}
		}
	}
	return true
}
