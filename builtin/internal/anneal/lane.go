package anneal

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
)

// lane is one chain of moves. It holds the levels above its focus, anneals the
// focus, and ignores the levels below.
type lane struct {
	goal  *goal.Goal
	focus int
	// pressing is for [search.press]. Its record has leastSlack, and it weighs the terms again at nextWeighing.
	pressing     bool
	leastSlack   float64
	nextWeighing int64
	mover
	terms []term
	// ends holds the index in terms at which each level ends, and tolerance its rounding.
	ends      []int
	tolerance []float64
	// gates has the levels in the order in which they are priced. That is by priority, unless reorders is set.
	gates    []gate
	reorders bool
	// record is the best that the lane has seen, and behind how much worse its focus is now.
	record []int32
	behind float64
	// unsaved says that the record is the present sequence, and not yet copied.
	unsaved bool
	tried   int64
	// These count the terms of each sort.
	measures, levelMeasures int
	_                       [64]byte // keeps the lanes of two cores off one cache line
}

type term struct {
	tracker framework.Tracker
	quitter framework.Quitter
	// weight includes the pressure, which is 1 unless the lane is pressing.
	weight, pressure float64
	// slack is the weighted score above its floor, and rest the sum of that over the level's later terms.
	slack, rest float64
	delta       float64
}

func newLane(g *goal.Goal, seed int64, index int) *lane {
	return &lane{goal: g, mover: mover{random: *rand.NewPCG(uint64(seed), uint64(index))}}
}

// start follows a sequence afresh, which also clears any rounding that has built up.
func (l *lane) start(classes []int32) {
	l.classes, l.record = append(l.classes[:0], classes...), append(l.record[:0], classes...)
	l.terms, l.ends, l.tolerance, l.gates, l.sifter = nil, nil, nil, nil, sifter{}
	l.behind, l.unsaved, l.tried, l.measures, l.levelMeasures = 0, false, 0, 0, 0
	sequence := l.goal.Sequence(classes)
	for i, level := range l.goal.Levels[:l.focus+1] {
		l.held, l.gates = len(l.sieves), append(l.gates, gate{level: i, first: len(l.terms), end: len(l.terms) + len(level)})
		tolerance, value := 1e-300, 0.0
		for _, t := range level {
			rounding := 1e-10
			if t.Counts() {
				rounding = 1e-14
			}
			// Of a hard rule that can be kept, only the way to 0 matters.
			if t.Smooth != nil && l.goal.Hard && i == 0 && t.Least == 0 && (l.pressing || t.Score(sequence) == 0) {
				t = &goal.Term{Scorer: t.Smooth, Weight: t.Weight}
			}
			score := t.Weight * l.follow(t, sequence)
			tolerance, value = tolerance+rounding*score, value+score
		}
		l.ends, l.tolerance = append(l.ends, len(l.terms)), append(l.tolerance, tolerance+level.Rounding(value))
	}
	l.leastSlack, l.nextWeighing = l.sumSlack(), 0
	l.aim()
}

// aim does without blind moves where they are a waste. They roam the plateaus, which is not worth
// a dear price, nor of use far from any fault while nothing but faults is at stake.
func (l *lane) aim() {
	dear, spotted := true, true
	for _, t := range l.terms[len(l.terms)-len(l.goal.Levels[l.focus]):] {
		_, spots := t.tracker.(framework.Spotter)
		dear, spotted = dear && t.quitter != nil, spotted && spots
	}
	l.focused = l.repairing || dear || spotted && l.goal.SumsRules() || l.focus == 0 && l.goal.Hard
}

// follow adds one term, and returns its score.
func (l *lane) follow(t *goal.Term, sequence framework.Sequence) float64 {
	score, tracker := t.Score(sequence), t.Tracker(sequence)
	quitter, _ := tracker.(framework.Quitter)
	l.terms = append(l.terms, term{tracker: tracker, quitter: quitter, weight: t.Weight, pressure: 1, slack: t.Weight * (score - t.Least)})
	if sieve, ok := tracker.(framework.Sieve); ok {
		l.sieves = append(l.sieves, sieve)
	}
	if !t.Counts() {
		l.measures++
	}
	if t.Gram != nil {
		l.levelMeasures++
	}
	return score
}

// sumSlack renews rest, and returns the focus's whole slack.
func (l *lane) sumSlack() (rest float64) {
	start := 0
	for _, end := range l.ends {
		rest = 0
		for i := end - 1; i >= start; i-- {
			l.terms[i].rest = rest
			rest += l.terms[i].slack
		}
		start = end
	}
	return rest
}

// run anneals for one epoch. Of an iteration budget, it takes one of some equal shares.
func (l *lane) run(classes []int32, budget goal.Budget, index, shares int, temperature func(int64) float64, solved *atomic.Bool) {
	l.start(classes)
	origin, quota := budget.Now(), int64(math.MaxInt64)
	if budget.Counted {
		quota = (budget.Left() + int64(index)) / int64(shares)
	}
	for batch := int64(1); l.tried < quota && budget.Err() == nil; batch = min(2*batch, longestBatch) {
		now := origin + l.tried*int64(shares)
		if !budget.Counted {
			if now = budget.Now(); budget.Progress(now) == 1 || solved.Load() {
				break
			}
		}
		if l.refreshSpots(); l.repairing && len(l.spots) == 0 {
			break
		}
		if l.learn(); l.pressing && l.tried >= l.nextWeighing {
			l.reweigh()
		} else if l.reorders && l.measures == 0 {
			l.reorder()
		}
		if l.batch(min(batch, quota-l.tried), temperature(now)) {
			solved.Store(true)
			break
		}
	}
	if l.pressing {
		l.reweigh()
	} else if l.unsaved {
		copy(l.record, l.classes)
	}
}

// refreshSpots keeps the spots up to date, in a small share of the time.
func (l *lane) refreshSpots() {
	if l.tried > 0 && (l.stale == 0 || l.tried < l.nextSpots) {
		return
	}
	l.spots = l.spots[:0]
	asked := 0
	l.near = l.repairing || l.focus == 0 && l.measures == 0
	for i, t := range l.terms {
		if i == l.ends[0] && l.goal.Hard && (len(l.spots) > 0 || l.repairing) { // a few broken hard rules would be lost among other costs
			break
		}
		if spotter, ok := t.tracker.(framework.Spotter); ok && t.slack > l.tolerance[0] {
			l.spots, asked = spotter.Spots(l.spots), asked+1
		}
	}
	l.spots = slices.DeleteFunc(l.spots, func(k int) bool { return k < l.from || k >= l.to })
	l.stale, l.nextSpots = 0, l.tried+int64(asked*len(l.classes)/4)
}

// batch tries some moves, and reports whether the focus has reached its floor.
func (l *lane) batch(moves int64, temperature float64) bool {
	var arm *arm
	for i := range moves {
		if l.tried++; i%streak == 0 {
			arm = l.draw()
		}
		m, ok := l.propose(arm)
		if !ok || m.Start < len(l.goal.Problem.Frozen) && !l.keepsFrozen(m) {
			continue
		}
		arm.work += l.walk(m)
		if l.judge(m, arm, temperature) && l.sumSlack() <= l.tolerance[l.focus] {
			return true
		}
	}
	return false
}

// walk is the work, in Deltas of a simple rule, of going through a move's span. Level
// measures always do so, and other measures for a reversal.
func (l *lane) walk(m framework.Move) int64 {
	if m.Reverse {
		return int64((m.End - m.Start) * l.measures)
	}
	return int64((m.End - m.Start) * l.levelMeasures / 16)
}

// keepsFrozen lets a frozen position change its order, where only its product is frozen.
func (l *lane) keepsFrozen(m framework.Move) bool {
	return m.IsSwap() &&
		l.goal.Allows(m.Start, l.classes[m.End-1]) && l.goal.Allows(m.End-1, l.classes[m.Start])
}
