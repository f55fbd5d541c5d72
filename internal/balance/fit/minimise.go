package fit

import (
	"context"
	"sync"

	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// aim is the one of a line's two figures that is to be small. If any value will do, most will.
type aim struct {
	least, most int64
	size        func(value int64) size
	value       func(size) int64
}

// gap closes in on the least value from both sides, with ever wider beams.
type gap struct {
	*graph
	aim
	effort Effort

	mutex sync.Mutex
	// No value below bound will do, and station is a balance with best. Until there is one, best is above most.
	bound, best int64
	station     []int
	tries       int
	steps       int
}

func minimise(ctx context.Context, g *graph, effort Effort, a aim) (Fit, error) {
	p := &gap{graph: g, aim: a, effort: effort, bound: a.least, best: a.most + 1}
	if len(effort.Start) == len(g.time) {
		station := make([]int, len(g.time))
		for task, given := range g.given {
			station[task] = effort.Start[given]
		}
		p.keep(station)
	}
	p.raiseBound()
	p.findFirst()
	workers := effort.workers()
	parallel.Each(workers, workers, func(_, _ int) {
		for p.isOpen(ctx) {
			p.try(ctx)
		}
	})
	switch {
	case p.bound > p.most:
		return Fit{}, ErrImpossible
	case p.station == nil:
		return Fit{}, ErrNotFound
	}
	return Fit{Station: g.asGiven(p.station), Value: p.best, Bound: p.bound}, nil
}

// keep takes a balance if it is sound and the best so far.
func (p *gap) keep(station []int) {
	s, valid := p.sizeOf(station)
	value := p.value(s)
	if allowed := p.size(value); valid && s.stations <= allowed.stations && s.cycle <= allowed.cycle && (value < p.best || p.station == nil) {
		p.best, p.station = value, station
	}
}

// raiseBound passes the values that need no search to be ruled out.
func (p *gap) raiseBound() {
	above := p.best
	for stride := int64(1); p.bound < above; stride = min(4*stride, p.most) {
		if value := p.bound + min(stride-1, (above-p.bound)/2); newLine(p.graph, p.size(value)) == nil {
			p.bound = value + 1
		} else {
			above = value
		}
	}
}

// findFirst cannot be stopped, so that there is an answer however short the time.
func (p *gap) findFirst() {
	for stride := p.bound/32 + 1; p.station == nil && p.bound <= p.most; stride *= 4 {
		value := min(p.bound+stride, p.most)
		p.ask(value, attempt{recipe: p.firstRecipe(), width: 1, steps: 1}, func() bool { return false })
		if value == p.most {
			return
		}
	}
}

func (p *gap) isOpen(ctx context.Context) bool {
	bound, best := p.between()
	return bound < best && ctx.Err() == nil && p.effort.allows(p.spent())
}

func (p *gap) spent() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.steps
}

func (p *gap) between() (bound, best int64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.bound, p.best
}

// try makes the next attempt. It halves the gap that is left between the values that it has met and those that it has missed.
func (p *gap) try(ctx context.Context) {
	p.mutex.Lock()
	number := p.tries
	p.tries++
	p.mutex.Unlock()
	a := p.attempt(number, p.effort)
	bound, best := p.between()
	value := best - 1
	switch number % (2 * triesForOneLow) {
	case 0:
		value = (bound + best - 1) / 2
	case triesForOneLow: // The bound is often the answer, and leaves a search the least room to stray.
		value = bound
	}
	isMoot := func() bool {
		bound, best := p.between()
		return ctx.Err() != nil || value < bound || value >= best
	}
	for failed := bound - 1; p.isOpen(ctx); value = (failed + best) / 2 {
		if !p.ask(value, a, isMoot) {
			if failed = value; failed == bound {
				return
			}
		}
		bound, best = p.between()
		if failed = max(failed, bound-1); failed+1 >= best {
			return
		}
	}
}

// ask has one beam look for a balance with a value, and says whether it has settled that.
func (p *gap) ask(value int64, a attempt, stop func() bool) (settled bool) {
	v := verdict{impossible: true}
	if l := newLine(p.graph, p.size(value)); l != nil {
		v = search(l, a, stop)
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.steps += v.steps + len(p.time)
	if v.impossible {
		p.bound = max(p.bound, value+1)
	}
	if v.station != nil {
		p.keep(v.station)
	}
	return v.impossible || v.station != nil
}
