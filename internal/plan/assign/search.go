package assign

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// A bank of up to tiny units is searched in full, and one of up to small does not rely on the relaxed rules.
const tiny, small = 14, 40

// Search moves units about a draft.
type Search struct {
	*draft.Draft
	goal   *Goal
	random *rand.Rand
	// effort scales the budgets of a large horizon.
	effort float64

	scales value
	steps  []float64
	// kinds is by unit, and twins has the bank's units by kind.
	kinds []int32
	twins [][]int32
	// wishes is by unit: the first that has its price on every day. Those few stay in the processor's cache.
	wishes []int32
	// least is by unit: its price on its best day.
	least []value
	// loads gives those of each line.
	loads func() []*loads

	// now is the draft's value. dayOf is by unit, and nil for the backlog. seenAt is where it probably is in its day.
	now    value
	dayOf  []*draft.Day
	seenAt []int32
	// missed is the part of its lateness that is from deadlines.
	missed float64
	// published has each day's units in an earlier plan, behind its fixed ones, or is nil.
	published draft.Snapshot
	// resembled has each day as it was last left, once it is as close to that as it can be.
	resembled draft.Snapshot
	// open are the days that a move may change.
	open []*draft.Day
	aims
	move
}

// New starts from a draft, whose days may have fixed units. An effort of 1 suits a search of 10 s for each day.
func New(w *draft.Draft, goal *Goal, seed int64, effort float64) *Search {
	s := &Search{Draft: w, goal: goal, random: rand.New(rand.NewPCG(uint64(seed), 15)), effort: effort, kinds: w.Kinds(), wishes: goal.wishes()}
	s.scales, s.steps = goal.scales()
	s.twins = make([][]int32, slices.Max(s.kinds)+1)
	for u := range w.Empty {
		s.twins[s.kinds[u]] = append(s.twins[s.kinds[u]], u)
	}
	s.dayOf, s.seenAt, s.least = make([]*draft.Day, w.Empty), make([]int32, w.Empty), make([]value, w.Empty)
	s.aims, s.loads = newAims(w), sync.OnceValue(s.loadsByLine)
	s.KeepRunning(goal.First)
	s.sync()
	s.weigh()
	return s
}

// weigh finds each unit's least price.
func (s *Search) weigh() {
	clear(s.least)
	firsts := map[int32]int32{}
	for u := range s.Empty {
		if day := s.dayOf[u]; day != nil && int(s.seenAt[u]) < day.Fixed {
			s.least[u] = s.goal.price(u, day)
			continue
		}
		if first, known := firsts[s.wishes[u]]; known {
			s.least[u] = s.least[first]
			continue
		}
		firsts[s.wishes[u]] = u
		for _, day := range s.open {
			if price := s.goal.price(u, day); s.goal.Allows(u, day) && price.compare(s.least[u]) < 0 {
				s.least[u] = price
			}
		}
	}
}

// sync reads the draft afresh, after it was changed other than by moves.
func (s *Search) sync() {
	clear(s.dayOf)
	s.now, s.missed, s.open = value{}, 0, s.open[:0]
	for _, day := range s.Days {
		if day.Fixed < day.Slots {
			s.open = append(s.open, day)
		}
		for k, u := range day.Units() {
			if s.now = s.now.plus(s.goal.price(u, day), 1); u != s.Empty {
				s.dayOf[u], s.seenAt[u] = day, int32(k)
			}
		}
		s.missed += s.missedIn(day, 0, day.Len)
	}
	s.now[lateness] += s.missed
	s.Work += 4 * int64(s.Empty)
	s.forget()
}

// priceAt takes nil for the backlog.
func (s *Search) priceAt(u int32, day *draft.Day) value {
	if day == nil {
		return value{}
	}
	return s.goal.price(s.wishes[u], day)
}

// floor is a value that no plan can beat: each unit on its best day, as far as the slots go.
func (s *Search) floor() (floor value) {
	slots := 0
	for _, day := range s.Days {
		slots += max(day.Len, day.Slots*bit(!day.Frozen))
		floor[empties] += float64(day.Empties * bit(day.Frozen))
	}
	for _, least := range s.least {
		floor = floor.plus(least, 1)
	}
	floor[backlog] = max(floor[backlog], -float64(slots))
	return floor
}

// standing is how good a draft is: first by its strain.
type standing struct {
	strain int
	value
}

func (s *Search) standing() standing { return standing{s.Strain, s.now} }

func (a standing) beats(b standing) bool {
	return a.strain < b.strain || a.strain == b.strain && a.compare(b.value) < 0
}

// record is the best draft that was seen.
type record struct {
	standing
	days draft.Snapshot
}

func (s *Search) record() *record { return &record{s.standing(), s.Save(nil)} }

// offer reports whether the draft was a new record.
func (s *Search) offer(best *record) bool {
	better := s.standing().beats(best.standing) && s.keepsPins(best.days)
	if better {
		best.standing, best.days = s.standing(), s.Save(best.days)
	}
	return better
}

func (s *Search) restore(best *record) {
	s.Restore(best.days)
	s.sync()
}

// size is the number of units that a budget is for. A backlog far beyond the slots counts for less.
func (s *Search) size() float64 {
	slots := 0
	for _, day := range s.open {
		slots += day.Slots
	}
	units := float64(s.Empty) * float64(1+min(1, s.goal.EmptySlots))
	return 2 + min(units, float64(slots)+units/4)
}

// sharing is the work for the choice of days under the relaxed rules.
func (s *Search) sharing() float64 {
	n := s.size()
	return min(50_000*n+8_000*n*n, (100e6+80_000*n)*max(1, s.effort))
}

// thorough is the work that a search under the exact rules can use, up to a limit.
func (s *Search) thorough(most float64) float64 {
	n := s.size()
	return min(800_000*n+40_000*n*n+400*n*n*n, most)
}

// Orderer looks for an order of a day's units that keeps the hard rules, starting from the one they are in.
type Orderer func(day *draft.Day) []int32

// Plan fills the days. It leaves them in an order that keeps the hard rules, unless fixed units break them or ctx ends.
func (s *Search) Plan(ctx context.Context, published draft.Snapshot, order Orderer) {
	s.published, s.resembled = published, make(draft.Snapshot, len(s.Days))
	defer s.breakTies(ctx)
	floor, n := s.floor(), s.size()
	s.Relax(true)
	kept := s.fill()
	s.improve(ctx, floor, s.sharing(), true)
	// A day at a rule's limit blocks exchanges that are open once the days are even.
	for pass, gained := 0, true; gained && pass < 4; pass++ {
		s.even(ctx, true)
		before := s.now
		if floor.compare(before) < 0 && len(s.open) > 0 {
			s.reroute(ctx, true, 20_000*n)
		}
		gained = s.now.compare(before) < 0
	}
	// What is best for the relaxed rules is as good as can be. A small horizon can afford not to rely on that.
	if s.Strain == 0 && n > small {
		floor = s.now
	}
	if ctx.Err() != nil {
		return
	}
	if s.arrange(ctx, order); published != nil && s.Strain == 0 {
		s.prefer(kept)
	}
	if ctx.Err() != nil || s.Strain == 0 && s.now.compare(floor) <= 0 {
		return
	}
	work := s.thorough((750e6 + 250e6*float64(len(s.open)) + 300_000*n) * s.effort)
	if s.Empty <= tiny {
		s.improve(ctx, floor, work/40, false)
	}
	if s.Empty > tiny || !s.exhaust(100e6) {
		s.improve(ctx, floor, work, false)
	}
	if published != nil {
		s.prefer(kept)
	}
	s.even(ctx, false)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
