package goal

import (
	"context"
	"time"
)

// Budget is what a search may spend: iterations if the user gave them, and else time.
// By iterations, the clock steers nothing, so the search repeats exactly. Either
// way it ends with its context. It is for the use of one goroutine.
type Budget struct {
	context.Context
	// Counted says that the budget is in iterations. Otherwise it is in nanoseconds.
	Counted    bool
	start, end int64
	origin     time.Time
	used       *int64
}

// moveNanoseconds is generous for a move.
const moveNanoseconds = 400

// NewBudget spends some iterations if they are above 0, and else the time up to ctx's deadline.
func NewBudget(ctx context.Context, iterations int64) Budget {
	b := Budget{Context: ctx, Counted: iterations > 0, end: iterations, origin: time.Now(), used: new(int64)}
	if deadline, _ := ctx.Deadline(); !b.Counted {
		b.end = int64(deadline.Sub(b.origin))
	}
	return b
}

// Now reads the budget's own clock.
func (b Budget) Now() int64 {
	if b.Counted {
		return *b.used
	}
	return int64(time.Since(b.origin))
}

// Left returns what remains, in the budget's unit.
func (b Budget) Left() int64 {
	if b.Err() != nil {
		return 0
	}
	return max(0, b.end-b.Now())
}

// Take returns a budget for the next so much of this one.
func (b Budget) Take(amount int64) Budget {
	b.start = b.Now()
	b.end = b.start + max(0, min(amount, b.end-b.start))
	return b
}

// Share returns a budget for a share of what remains.
func (b Budget) Share(share float64) Budget { return b.Take(int64(share * float64(b.Left()))) }

// Ending returns the budget with a context that ends with it, for steps that look only at that.
func (b Budget) Ending() (Budget, context.CancelFunc) {
	if b.Counted {
		return b, func() {}
	}
	var cancel context.CancelFunc
	b.Context, cancel = context.WithDeadline(b.Context, b.origin.Add(time.Duration(b.end)))
	return b, cancel
}

// Apart returns one of some budgets for goroutines that work side by side. Each has all of the time, or a share of the
// iterations, which it counts by itself.
func (b Budget) Apart(count int) Budget {
	if b.Counted {
		b.start, b.end = 0, b.Left()/int64(count)
	}
	b.used = new(int64)
	return b
}

// Worth turns iterations of an ordinary move into the budget's unit.
func (b Budget) Worth(iterations int64) int64 {
	if b.Counted {
		return iterations
	}
	return iterations * moveNanoseconds
}

// Progress returns how far through the budget a reading of its clock is, from 0 to 1.
func (b Budget) Progress(now int64) float64 {
	return min(1, float64(now-b.start)/float64(max(1, b.end-b.start)))
}

// Spend counts iterations.
func (b Budget) Spend(iterations int64) { *b.used += iterations }

// Spent returns the iterations counted by this budget and all its parts.
func (b Budget) Spent() int64 { return *b.used }
