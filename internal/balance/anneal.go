package balance

import (
	"context"
	"math"
	"slices"
	"time"
)

// trial says how one walk is annealed.
type trial struct {
	from  []int
	gauge gauge
	// homing aims at the fewest tasks moved, with no more overload than allowed, and ends at enough.
	// Otherwise the aim is the least overload.
	homing  bool
	allowed float64
	enough  int
	// strict never overfills a station, or goes beyond the overload that is allowed. Otherwise
	// each has a price, which rises for as long as it lasts.
	strict bool
	// hot and cold are the temperatures at either end: in tasks when homing, and else in a station's mean overload.
	hot, cold float64
	steps     int
}

// annealer keeps the totals of a walk, and the best balance that it has passed.
type annealer struct {
	*walk
	trial
	overload        float64
	moved, overfull int
	temperature     float64
	// overloadPrice is that of a second, in tasks moved.
	overloadPrice float64
	// crowded had the overfull stations at the last review.
	crowded []int

	best found
	// strayed lists the blocks that may be elsewhere than in best.
	strayed   []int
	isStrayed []bool
}

// found is a balance with no overfull station. Its overload is the gauge's, or what is allowed if that is more.
type found struct {
	at       []int
	overload float64
	moved    int
}

func (f found) beats(other found) bool {
	if f.at == nil || other.at == nil {
		return f.at != nil
	}
	return f.overload < other.overload-tie(other.overload) || f.overload <= other.overload+tie(other.overload) && f.moved < other.moved
}

// anneal runs a trial for its steps, or else until the context's deadline.
func (s *search) anneal(ctx context.Context, t trial, seed uint64) found {
	if ctx.Err() != nil {
		return found{}
	}
	a := &annealer{walk: s.newWalk(t.from, t.gauge, seed), trial: t, moved: s.moved(t.from), isStrayed: make([]bool, len(t.from))}
	a.overloadPrice = 1 / s.cycleTime()
	for l := range a.posts {
		a.posts[l].price = firstPrice
	}
	a.review(0)
	a.record()
	start, progress := time.Now(), 0.0
	deadline, _ := ctx.Deadline()
	for step := 1; progress < 1 && !a.finished(); step++ {
		a.try()
		if step%stepsPerLook == 0 {
			if progress = float64(step) / float64(t.steps); t.steps == 0 {
				progress = float64(time.Since(start)) / float64(max(1, deadline.Sub(start)))
			}
			if ctx.Err() != nil {
				break
			}
		}
		if step%max(stepsPerLook, a.stations*stepsPerReview) == 0 {
			a.review(progress)
		}
	}
	return a.best
}

func (a *annealer) finished() bool {
	return a.best.at != nil && a.best.overload <= a.allowed+tie(a.allowed) && (!a.homing || a.best.moved <= a.enough)
}

// review sets the temperature and the prices, and adds up afresh.
func (a *annealer) review(progress float64) {
	a.overload, a.crowded = 0, a.crowded[:0]
	// Prices stop falling towards the end, so that the walk comes to rest with room at every station.
	relief := 1 - priceFall*max(0, 1-progress/settling)
	for l := range a.posts {
		p := &a.posts[l]
		if a.overload += p.now.overload; p.now.ticks > p.capacity {
			p.price, a.crowded = min(p.price*priceRise, mostPrice), append(a.crowded, l)
		} else {
			p.price = max(p.price*relief, leastPrice)
		}
	}
	if a.overfull = len(a.crowded); a.overload > a.allowed+tie(a.allowed) {
		a.overloadPrice = min(a.overloadPrice*overloadRise, mostPrice)
	} else {
		a.overloadPrice = max(a.overloadPrice*relief, 1e-9)
	}
	if a.temperature = a.hot * math.Pow(a.cold/a.hot, progress); !a.homing {
		a.temperature *= a.overload/float64(a.stations) + 1e-9
	}
}

// draw chooses a block and a station for it.
func (a *annealer) draw() (block, to int) {
	block = a.random.IntN(len(a.at))
	if len(a.crowded) > 0 && a.random.IntN(crowdedOdds) == 0 {
		if blocks := a.posts[a.crowded[a.random.IntN(len(a.crowded))]].blocks; len(blocks) > 0 {
			block = blocks[a.random.IntN(len(blocks))]
		}
	}
	if homes := a.blocks[block].homes; a.homing && len(homes) > 0 && a.random.IntN(2) == 0 {
		if home := homes[a.random.IntN(len(homes))]; home != a.at[block] && home < a.stations {
			return block, home
		}
	}
	return block, a.elsewhere(block)
}

// try makes one move, and keeps it by the rule of Metropolis. What is quick to reckon comes first.
func (a *annealer) try() {
	if !a.propose(a.draw()) {
		a.end(false)
		return
	}
	crowding, overfull, relief := 0.0, a.overfull, 0.0
	for _, l := range a.touched {
		p := &a.posts[l]
		now, next := p.excess(p.now), p.excess(p.next)
		crowding, overfull, relief = crowding+p.price*float64(next-now), overfull+int(min(next, 1)-min(now, 1)), relief+p.now.overload
	}
	if a.strict && overfull > 0 {
		a.end(false)
		return
	}
	moved, distance := a.moved, 0
	for _, step := range a.trail {
		for _, home := range a.blocks[step.block].homes {
			now, next := abs(step.from-home), abs(a.at[step.block]-home)
			moved, distance = moved+min(next, 1)-min(now, 1), distance+next-now
		}
	}
	if moved > a.moved && !a.homing && a.beyondLimit(moved) > 0 {
		a.end(false)
		return
	}
	// most is the overload at which the move is still kept.
	spare := a.temperature * (a.random.ExpFloat64() - crowding/float64(max(1, a.cycle)))
	most := a.overload + spare
	if a.homing {
		spare -= float64(moved-a.moved) + distanceWeight*float64(distance)
		if most = max(a.overload, a.allowed) + spare/a.overloadPrice; most < a.allowed {
			most = -1
		} else if a.strict {
			most = min(most, max(a.overload, a.allowed+tie(a.allowed)/2))
		}
	}
	overload := a.overload - relief
	for k := len(a.touched) - 1; k >= 0 && overload <= most; k-- {
		a.weigh(a.touched[k])
		overload += a.posts[a.touched[k]].next.overload
	}
	if overload > most {
		a.end(false)
		return
	}
	for _, step := range a.trail {
		if !a.isStrayed[step.block] {
			a.isStrayed[step.block], a.strayed = true, append(a.strayed, step.block)
		}
	}
	a.end(true)
	a.overload, a.moved, a.overfull = overload, moved, overfull
	a.record()
}

func abs(x int) int { return max(x, -x) }

func (a *annealer) record() {
	now := found{a.at, max(a.overload, a.allowed), a.moved}
	if a.overfull > 0 || !now.beats(a.best) {
		return
	}
	if now.at = a.best.at; now.at == nil {
		now.at = slices.Clone(a.at)
	}
	for _, i := range a.strayed {
		now.at[i], a.isStrayed[i] = a.at[i], false
	}
	a.best, a.strayed = now, a.strayed[:0]
}
