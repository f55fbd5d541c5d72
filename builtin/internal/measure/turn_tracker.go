package measure

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/station"
)

// trackable holds the trails of some stations to the memory that the plain tracker may take.
func trackable(p *framework.Problem, wanted func(l int) bool) bool {
	const numbersPerStep = 4
	stations := 0
	for l := range station.Count(p) {
		if wanted(l) {
			stations++
		}
	}
	return numbersPerStep*p.Size()*stations <= mostTracked
}

// trail keeps how one station's workers meet each unit. It follows a change down the line
// only until the whole crew is back where it was.
type trail struct {
	*station.Station
	// cost gets when the work would end without a setup or a window, too.
	cost  func(end float64, turn station.Turn) float64
	steps []step
	// crew holds the workers during a walk. The one at index turn is next.
	crew []station.Worker
	turn int
}

type step struct {
	start, setup, cost float64
	// next is the worker afterwards.
	next station.Worker
}

// change is what a move does to the steps that it alters.
type change struct{ delta, highestOld, highestNew float64 }

func newTrail(s *station.Station, units []int, cost func(float64, station.Turn) float64) *trail {
	t := &trail{Station: s, cost: cost, steps: make([]step, len(units)), crew: slices.Clone(s.First)}
	for k, unit := range units {
		t.steps[k] = t.take(int32(unit))
	}
	return t
}

func (t *trail) take(unit int32) step {
	w := &t.crew[t.turn]
	if t.turn++; t.turn == len(t.crew) {
		t.turn = 0
	}
	start := w.Start
	turn := t.Take(w, unit)
	return step{start, turn.Setup, t.cost(start+t.Work(unit), turn), *w}
}

// resume puts the crew where it is before a position.
func (t *trail) resume(position int) {
	t.turn = 0
	for i := range t.crew {
		if k := position + i - len(t.crew); k >= 0 {
			t.crew[i] = t.steps[k].next
		} else {
			t.crew[i] = t.First[position+i]
		}
	}
}

// walk goes through the sequence after a move, and makes the move if it is to be kept.
func (t *trail) walk(m framework.Move, units []int, keep bool) (c change) {
	if m.IsSwap() && t.Alike(int32(units[m.Start]), int32(units[m.End-1])) {
		return c
	}
	t.resume(m.Start)
	if head, tail := m.Start+int(m.Head), m.End-int(m.Tail); m.Reverse {
		for k := m.End - 1; k >= m.Start; k-- {
			t.redo(&c, &t.steps[k], int32(units[k]), keep)
		}
	} else {
		t.block(&c, units, tail, m.End, keep)
		t.block(&c, units, head, tail, keep)
		t.block(&c, units, m.Start, head, keep)
	}
	if t.block(&c, units, m.End, len(units), keep); keep {
		framework.Rearrange(m, t.steps)
	}
	return c
}

// block goes through units that stay in their order.
func (t *trail) block(c *change, units []int, from, to int, keep bool) {
	for k, agreed := from, 0; k < to; k++ {
		old, w, unit := &t.steps[k], &t.crew[t.turn], int32(units[k])
		if agreed++; w.Start != old.start || t.Setup(w.Last, unit) != old.setup || t.KeepsSetup(unit) {
			agreed = 0
		} else if agreed == len(t.crew) {
			t.resume(to)
			return
		}
		t.redo(c, old, unit, keep)
	}
}

func (t *trail) redo(c *change, old *step, unit int32, keep bool) {
	now := t.take(unit)
	c.delta += now.cost - old.cost
	c.highestOld, c.highestNew = max(c.highestOld, old.cost), max(c.highestNew, now.cost)
	if keep {
		*old = now
	}
}

type turnTracker struct {
	*turns
	units  []int
	trails []*trail
}

func newTurnTracker(m *turns, units []int) *turnTracker {
	t := &turnTracker{turns: m, units: slices.Clone(units)}
	for _, s := range m.stations {
		t.trails = append(t.trails, newTrail(s, units, func(_ float64, turn station.Turn) float64 { return m.cost(turn) }))
	}
	return t
}

func (t *turnTracker) Delta(m framework.Move) (delta float64) {
	for _, trail := range t.trails {
		delta += t.unscale(trail.Station, trail.walk(m, t.units, false).delta)
	}
	return delta
}

func (t *turnTracker) Apply(m framework.Move) {
	for _, trail := range t.trails {
		trail.walk(m, t.units, true)
	}
	framework.Rearrange(m, t.units)
}

// Spots gives each unit that costs something, and its worker's last.
func (t *turnTracker) Spots(positions []int) []int {
	for i := 0; i < len(t.trails) && t.aimed; i++ {
		for k, step := range t.trails[i].steps {
			if step.cost > 0 {
				positions = append(positions, max(0, k-len(t.trails[i].crew)), k)
			}
		}
	}
	return positions
}
