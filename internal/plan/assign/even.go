package assign

import (
	"context"
	"math"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// balance follows how far each day's loads are from their fair shares.
type balance struct {
	// lines is by line, and off by day, then by load.
	lines []*loads
	off   [][]float64
}

func (s *Search) newBalance() *balance {
	b := &balance{lines: s.loads()}
	slots, placed := 0, 0
	for _, day := range s.open {
		slots, placed = slots+day.Slots, placed+day.Len-day.Empties
	}
	for _, day := range s.Days {
		l := b.lines[day.Line.Index]
		off := make([]float64, len(l.shares))
		for i, share := range l.shares {
			off[i] = -share * float64(day.Slots) * float64(placed) / float64(slots)
		}
		b.off = append(b.off, off)
		b.add(day, day.Units(), 1)
	}
	return b
}

// add returns the change in the sum of squares.
func (b *balance) add(day *draft.Day, units []int32, sign float64) (change float64) {
	off := b.off[day.Index]
	for _, u := range units {
		for i, amount := range b.lines[day.Line.Index].of[u] {
			step := sign * float64(amount)
			change += float64(step * (2*off[i] + step))
			off[i] += step
		}
	}
	return change / float64(day.Slots)
}

// shift books a move, or with the sign -1 takes it back.
func (s *Search) shift(b *balance, sign float64) (change float64) {
	for _, e := range s.edits {
		change += b.add(e.day, e.in, sign) + b.add(e.day, e.out, -sign)
		s.Work += int64((len(e.in) + len(e.out)) * len(b.off[e.day.Index]) / 2)
		for _, u := range e.in {
			change += s.haste(u, e.day)
		}
		for _, u := range e.out {
			change -= s.haste(u, e.day)
		}
	}
	return change
}

// haste breaks ties: of two units that are alike, the more urgent comes sooner.
func (s *Search) haste(u int32, day *draft.Day) float64 {
	if u == s.Empty {
		return 0
	}
	urgency := 2 - float64(s.goal.Urgency[u])/float64(s.Empty)
	return 1e-6 * urgency * float64(s.goal.Dates[day.Index]-s.goal.After) / float64(s.Days[0].Slots)
}

// even shares the loads out over the days, by moves that cost nothing else.
func (s *Search) even(ctx context.Context, relaxed bool) {
	if len(s.open) == 0 || ctx.Err() != nil {
		return
	}
	b, n := s.newBalance(), s.size()
	// The larger the days, the smaller the share of their units that has to move.
	work := min(10_000*n+2_000*n*n, 30e6+40_000*n, 30e6+1.5e6*math.Sqrt(n))
	const stages = 10
	for stage := 0.0; stage < stages && ctx.Err() == nil; stage++ {
		// A load is scaled so that a typical unit out of place costs about one, divided by the slots.
		heat := math.Max(0, 0.7-stage/stages) / float64(s.open[0].Slots)
		for end := s.Work + int64(work/stages); s.Work < end; {
			s.aim()
			from := s.anySlot(pick(s, s.open))
			if !relaxed && !s.hasPublished(from.day) && s.random.IntN(8) == 0 {
				s.proposeLocal(from)
			} else {
				s.proposeTransfer(from)
			}
			s.settle(b, heat*s.random.ExpFloat64())
		}
	}
}

// settle makes the move if it adds no strain and no cost, and little unevenness.
func (s *Search) settle(b *balance, slack float64) {
	change, allowed := s.price()
	order := change.compare(value{})
	if !allowed || order > 0 {
		return
	}
	if wanted := s.shift(b, 1) <= slack || order < 0 || s.local; !wanted || !s.keepUnlessStrained(change) {
		s.shift(b, -1)
	}
}
