package supply

import (
	"math"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Moment is an instant that is quick to compare.
type Moment = int64

// MomentOf puts the zero time before any other.
func MomentOf(t time.Time) Moment { return t.UnixMicro() }

// Clock returns the moments at which a line has moved on by 0, 1, … cycles. Without hours, only opening stock is there at any of them.
func Clock(hours *calendar.Calendar, cycles int) []Moment {
	clock := make([]Moment, cycles)
	for k := range clock {
		if clock[k] = MomentOf(time.Time{}); hours != nil {
			clock[k] = MomentOf(hours.At(k))
		}
	}
	return clock
}

// lot is the time for which a delivery counts.
type lot struct{ from, until Moment }

func lotOf(d framework.Delivery) lot {
	if d.Expires.IsZero() {
		return lot{MomentOf(d.Time), math.MaxInt64}
	}
	return lot{MomentOf(d.Time), MomentOf(d.Expires)}
}

// Shelf is what is left of each of a stock's deliveries.
type Shelf []float64

// Fill appends the stock as nothing has yet been drawn. What has expired when it comes never counts.
func (s *Stock) Fill(shelf Shelf) Shelf {
	for j, delivery := range s.Deliveries {
		if s.lots[j].until <= s.lots[j].from {
			delivery.Quantity = 0
		}
		shelf = append(shelf, delivery.Quantity)
	}
	return shelf
}

// Need returns the pieces that a unit wants of the stock, once it has taken so many of each subassembly, by
// Stock.Number. That list may be nil if it has taken none.
func (s *Stock) Need(line, product int, taken []float64) float64 {
	need := s.Lines[line].Draws[product]
	for i := 0; i < len(s.Above) && need > 0 && taken != nil; i++ {
		if pieces := taken[s.Above[i].Number]; pieces > 0 {
			need = decimal.Denoised(need-float64(pieces*s.Above[i].Holds(line, product)), s.noise)
		}
	}
	return need
}

// Has returns the pieces that count at a moment.
func (s *Stock) Has(shelf Shelf, at Moment) (pieces float64) {
	for j := 0; j < len(s.lots) && s.lots[j].from <= at; j++ {
		if at < s.lots[j].until {
			pieces += shelf[j]
		}
	}
	return pieces
}

// HasExpired reports whether the time of any delivery is up at a moment.
func (s *Stock) HasExpired(at Moment) bool { return s.lots[s.byExpiry[0]].until <= at }

// Take gives a line the pieces that expire first, and returns how many it lacks. Unless the line
// makes those, it gets the next to arrive, which later units then go without.
func (s *Stock) Take(shelf Shelf, line int, at Moment, need float64) (lack float64) {
	take := func(j int) {
		pieces := min(need, shelf[j])
		shelf[j], need = decimal.Denoised(shelf[j]-pieces, s.noise), decimal.Denoised(need-pieces, s.noise)
	}
	for i := 0; i < len(s.lots) && need > 0; i++ {
		if j := s.byExpiry[i]; shelf[j] > 0 && s.lots[j].from <= at && at < s.lots[j].until {
			take(j)
		}
	}
	lack = need
	for j := 0; j < len(s.lots) && need > 0 && !s.Lines[line].Made; j++ {
		if s.lots[j].from > at {
			take(j)
		}
	}
	return lack
}
