package measure

import (
	"math"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/station"
)

// LineLength is Monden's step of sizing each station for the sequence.
func LineLength() framework.Measure {
	return paced("line_length", "How long the stations would have to be, in seconds and all together, to need no helper.", func(p *framework.Problem) *framework.Scorer {
		line := sync.OnceValue(func() windows { return station.Select(p, everyStation) })
		scorer := &framework.Scorer{
			Score: func(s framework.Sequence) float64 {
				return line().sum(func(at *station.Station) float64 { return at.LeastWindow(s.Units()) })
			},
			Rounding: func(float64) float64 { return line().sum(func(s *station.Station) float64 { return s.Noise }) },
			Floor:    sync.OnceValues(func() (float64, string) { return line().sum(shortestWindow), "" }),
			Class:    setupClasses(p),
			Sizes:    true,
			Begin:    func() framework.Prefix { return line().begin() },
		}
		if trackable(p, everyStation) {
			scorer.Track = func(s framework.Sequence) framework.Tracker { return line().track(s.Units()) }
		}
		return scorer
	})
}

type windows []*station.Station

func (line windows) sum(of func(*station.Station) float64) (seconds float64) {
	for _, s := range line {
		seconds += of(s) / s.Scale
	}
	return seconds
}

// shortestWindow holds the longest unit, and some worker's share of what the day has no time for.
func shortestWindow(s *station.Station) float64 {
	window, beyond := s.Cycle, s.LeastSetups()
	s.EachDemanded(func(work, units float64) {
		window, beyond = max(window, work), beyond+float64(units*(work-s.Cycle))
	})
	return max(window, s.Cycle+beyond/float64(len(s.First)))
}

// windowPrefix charges a unit for the length that it adds.
type windowPrefix struct {
	line   windows
	length int
	// crews holds the stations' workers one after another, and paid each station's window so far.
	crews []station.Reach
	paid  []float64
}

func (line windows) begin() *windowPrefix {
	p := &windowPrefix{line: line, paid: make([]float64, len(line))}
	for _, s := range line {
		p.crews = append(p.crews, s.Reaches()...)
	}
	return p
}

func (p *windowPrefix) Costs(units []int, costs []float64) {
	clear(costs[:len(units)])
	crew := p.crews
	for l, s := range p.line {
		w := p.length % len(s.First)
		for i, unit := range units {
			trial := crew[w]
			costs[i] += (max(p.paid[l], s.Cycle, s.Stretch(&trial, w, int32(unit))) - p.paid[l]) / s.Scale
		}
		crew = crew[len(s.First):]
	}
}

func (p *windowPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*windowPrefix)
	if !ok {
		next = &windowPrefix{line: p.line}
	}
	next.crews, next.paid, next.length = append(next.crews[:0], p.crews...), append(next.paid[:0], p.paid...), p.length+1
	crew := next.crews
	for l, s := range p.line {
		w := p.length % len(s.First)
		next.paid[l], crew = max(p.paid[l], s.Cycle, s.Stretch(&crew[w], w, int32(unit))), crew[len(s.First):]
	}
	return next
}

// windowTracker follows each station without a window. It goes through the whole day again only
// where a move may shorten the station, or meets work that the previous units have left.
type windowTracker struct {
	units, trial []int
	trails       []*trail
	// least is each station's window, and settled the position by which its crew has caught up.
	least   []float64
	settled []int
}

func (line windows) track(units []int) *windowTracker {
	t := &windowTracker{units: slices.Clone(units)}
	finish := func(end float64, turn station.Turn) float64 { return end + turn.Setup }
	for _, s := range line {
		trail := newTrail(s.WithWindow(math.Inf(1)), units, finish)
		t.trails, t.least, t.settled = append(t.trails, trail), append(t.least, s.LeastWindow(units)), append(t.settled, trail.caughtUp())
	}
	return t
}

// caughtUp returns the position by which every worker has once been without a backlog.
func (t *trail) caughtUp() (position int) {
	for w := range t.crew {
		k := w
		for k < len(t.steps) && t.steps[k].start > 0 {
			k += len(t.crew)
		}
		if k > w {
			position = max(position, k)
		}
	}
	return position
}

func (t *windowTracker) walk(m framework.Move, keep bool) (delta float64) {
	t.trial = t.trial[:0]
	for l, trail := range t.trails {
		c := trail.walk(m, t.units, keep)
		window := max(t.least[l], c.highestNew)
		// The margin is for sums that were added up in another order.
		shortens := c.highestOld >= t.least[l]-trail.Noise && c.highestNew < t.least[l] && t.least[l] > trail.Cycle
		if early := m.Start < t.settled[l]; early || shortens {
			if len(t.trial) == 0 {
				t.trial = append(t.trial, t.units...)
				framework.Rearrange(m, t.trial)
			}
			if window = trail.LeastWindow(t.trial); early && keep {
				t.settled[l] = trail.caughtUp()
			}
		}
		if delta += (window - t.least[l]) / trail.Scale; keep {
			t.least[l] = window
		}
	}
	return delta
}

func (t *windowTracker) Delta(m framework.Move) float64 { return t.walk(m, false) }

func (t *windowTracker) Apply(m framework.Move) {
	t.walk(m, true)
	framework.Rearrange(m, t.units)
}

// Spots gives the units that reach the end of a station, and their workers' last.
func (t *windowTracker) Spots(positions []int) []int {
	for l, trail := range t.trails {
		for k := 0; k < len(trail.steps) && t.least[l] > trail.Cycle; k++ {
			if trail.steps[k].cost >= t.least[l]-trail.Noise {
				positions = append(positions, max(0, k-len(trail.crew)), k)
			}
		}
	}
	return positions
}
