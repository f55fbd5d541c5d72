package balance

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance/fit"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// search pursues the later aims, once the first is settled.
type search struct {
	*model
	registry *framework.Registry
	bare     *framework.Problem
	kinds    kinds
	best     *candidate
	// floor is an overload that no balance gets below.
	floor float64
	// scoring is the longest that it has taken to build and score a candidate.
	scoring time.Duration
	// walks counts those begun, so that each has its own random numbers.
	walks uint64
}

// Solve balances a line. The context's deadline is the time limit. When the context ends, the best
// balance so far is returned with no error. The error is a [*Fault] if some tasks are to blame.
func Solve(ctx context.Context, registry *framework.Registry, line Line, request Request) (*Balance, error) {
	if _, limited := ctx.Deadline(); !limited && request.Iterations <= 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, defaultTimeLimit)
		defer cancel()
	}
	m, err := newModel(line, request)
	if err != nil {
		return nil, err
	}
	first, err := m.settle(ctx)
	if err != nil {
		return nil, err
	}
	s := &search{model: m, registry: registry, bare: m.bareLine()}
	s.kinds = kindsOf(s.bare)
	if today := m.today(); m.allows(today) {
		first.Station = today
	}
	if err := registry.Guard(func() error { return s.improve(ctx, first.Station) }); err != nil {
		return nil, err
	}
	if s.best.beyond > 0 {
		return nil, fmt.Errorf("no balance with %s and a cycle time of %s s was found that moves at most %s. The best moves %d. Allow more moves, or give the search more time",
			words.Counted(m.stations, "station"), strconv.FormatFloat(m.cycleTime(), 'g', 6, 64), words.Counted(*m.MostMoves, "task"), s.best.moved)
	}
	b := &Balance{
		Station: lists.Map(m.blockOf, func(block int) int { return s.best.at[block] }), Problem: s.best.problem,
		Bound: float64(first.Bound), Optimal: first.Bound >= first.Value,
		Sequence: s.best.sequence, Overload: s.best.overload, Moved: s.best.moved,
	}
	if m.Stations > 0 {
		b.Bound = m.seconds(first.Bound)
	}
	b.Breach, b.Reason, err = s.breach(ctx)
	return b, err
}

// settle pursues the first aim.
func (m *model) settle(ctx context.Context) (first fit.Fit, err error) {
	share := 1.0
	if m.varies {
		share = firstAimShare
	} else if len(m.hardRules()) > 0 || m.hasToday() {
		share = plainFirstAimShare
	}
	ctx, cancel := m.share(ctx, share)
	defer cancel()
	if m.Stations > 0 {
		first, err = fit.ShortestCycle(ctx, m.fitTasks(), m.Stations, m.effort())
		m.cycle = first.Value
	} else {
		first, err = fit.FewestStations(ctx, m.fitTasks(), max(1, m.cycle), m.effort())
		m.stations = int(first.Value)
	}
	if errors.Is(err, fit.ErrImpossible) || errors.Is(err, fit.ErrNotFound) {
		return first, m.unfit(errors.Is(err, fit.ErrImpossible))
	} else if err != nil {
		return first, err
	}
	return first, m.checkSize(m.stations)
}

func (m *model) effort() fit.Effort {
	return fit.Effort{Start: m.today(), Seed: m.Seed, Cores: m.Cores, Steps: m.Iterations}
}

// share gives a step its part of the time that is left. Steps that are counted need none.
func (m *model) share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited && m.Iterations <= 0 {
		return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}
