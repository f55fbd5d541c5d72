package draft

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// neighbourly follows a shape that is about units near each other. It keeps no counts, so lines may share it.
type neighbourly interface {
	follower
	// relaxed may return nil.
	relaxed(line *Line) follower
}

// newNeighbourly returns nil for a shape that has no such follower.
func newNeighbourly(w *Draft, of framework.Shape, p *framework.Problem, units []framework.Unit, c framework.Criterion) neighbourly {
	switch s := of.(type) {
	case shape.Window:
		return newWindow(w, s, s.Marks(p, units), c.ForgivePrevious)
	case shape.Run:
		return newRun(w, s, p, units, c)
	case shape.Pair:
		return newPair(w, s, p, units, c.ForgivePrevious)
	}
	return nil
}

// run follows a [shape.Run].
type run struct {
	chain
	shape.Run
	names []string
	// blind says that the draft does not have the order that the rule is about.
	blind bool
}

func newRun(w *Draft, s shape.Run, p *framework.Problem, units []framework.Unit, c framework.Criterion) *run {
	r := &run{Run: s, chain: chain{draft: w, longest: min(s.Most(), shape.Unlimited), carries: s.CarryOver, forgives: c.ForgivePrevious}}
	r.marks, r.names = s.Marks(p, units)
	r.step = func(behind int32, length int, mark int32) float64 {
		if behind == mark || behind == 0 {
			return 0
		}
		return float64(r.Lacking(length))
	}
	if s.Pack > 1 {
		r.last = r.Unpacked
	}
	if size := max(s.Pack, s.Shortest); c.Hard && size > 1 {
		w.Packs = append(w.Packs, Pack{size, r.marks})
	}
	return r
}

// relaxed wants enough other units to break up each value's runs, whole packs, and no value too rare for a run.
func (r *run) relaxed(line *Line) follower {
	carried, length := int32(shape.PassedOver), 0
	if last := r.seek(line.Units, line.judged-1, -1); r.carries {
		carried, length = r.runTo(line.Units, last, 0)
	} else if len(line.Days) > 0 && !line.Days[0].Frozen {
		carried, length = r.runTo(line.Units, last, line.Days[0].opening())
	}
	var t *tally
	t = newTally(r.draft, line, r.marks, 0, func(day *Day, counts []int, _ int) (strain, _ int) {
		lacking, rare := 0, 0
		owed, begun := r.leftOpen(t, day)
		for mark := 1; mark < len(counts); mark++ {
			units := counts[mark]
			if over := units - r.longest*(day.Len-day.Empties-units+1); over > 0 {
				strain += mix.CeilDiv(over*Fault, r.longest+1)
			}
			if int32(mark) == carried && units > 0 && (day.rank == 0 || line.Days[day.rank-1].Frozen) {
				units += length
			}
			if int32(mark) == owed {
				strain, units = strain+max(0, r.Shortest-begun-counts[mark])*Fault, max(r.Shortest, counts[mark]+begun)
			}
			if odd := r.Unpacked(units); odd > 0 {
				strain += min(odd, r.Pack-odd) * Fault
			}
			if units > 0 && units < r.Shortest {
				lacking, rare = lacking+min(units, r.Shortest-units), rare+1
			}
		}
		// A day's last run may be short, and so may a first one that goes on from the day before.
		excused := 1 + bit(r.carries)
		if r.blind { // it cannot see to it that the next day goes on with that run
			excused = bit(!r.carries || day.rank == len(line.Days)-1 || day.Len < day.Slots)
		}
		if rare > excused {
			strain += lacking * Fault * (rare - excused) / rare
		}
		return strain, 0
	})
	return t
}

// leftOpen returns the run that a day has to go on with, if the open day before it is as proven and ends too short. Else the mark is 0.
func (r *run) leftOpen(t *tally, day *Day) (mark int32, length int) {
	if !r.carries || day.rank == 0 || day.Len == day.Empties || !t.days[day.rank-1].isProven || day.Line.Days[day.rank-1].Frozen {
		return 0, 0
	}
	order := day.Line.Days[day.rank-1].Proven[t.shop]
	if mark, length = r.runTo(order, r.seek(order, len(order)-1, -1), 0); length >= r.Shortest {
		return 0, 0
	}
	return mark, length
}

// bans follows a [shape.Pair] that has no attribute.
type bans struct{ chain }

func newPair(w *Draft, s shape.Pair, p *framework.Problem, units []framework.Unit, forgives bool) neighbourly {
	m, prices := s.Marks(p, units)
	c := chain{marks: m, draft: w, carries: true, forgives: forgives, step: func(behind int32, _ int, mark int32) float64 {
		return prices.Price(behind, mark)
	}}
	if s.Attribute != "" {
		return &c
	}
	return &bans{c}
}

func (*chain) relaxed(*Line) follower { return nil }

// relaxed wants a unit that may follow for each first one but the day's last.
func (f *bans) relaxed(line *Line) follower {
	return newTally(f.draft, line, f.marks, 0, func(_ *Day, counts []int, _ int) (strain, _ int) {
		return max(0, counts[shape.IsFirst|shape.IsSecond]-counts[0]-1) * Fault, 0
	})
}
