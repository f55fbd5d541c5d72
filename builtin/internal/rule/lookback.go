package rule

import "github.com/mmsrun/mmsrun/framework"

// lookback is a rule whose cost at a position depends on the marks of a few
// positions up to it. That is enough to score it, build with it and track it.
type lookback struct {
	marking
	// reach is how many earlier positions matter.
	reach int
	// cost gets the line up to the position, which is its last mark. The line may be
	// cut to reach+1 marks. k is the position in the day: it may matter near the day's
	// start and at its last position, and nowhere else.
	cost func(line []int32, k int) float64
}

func (r *lookback) scorer() *framework.Scorer {
	r.reach = min(r.reach, len(r.before)+r.size)
	return &framework.Scorer{
		Score: func(s framework.Sequence) (total float64) {
			line := r.line(s)
			for k := range r.size {
				total += r.cost(line[:len(r.before)+k+1], k)
			}
			return total
		},
		Class: r.class,
		Track: func(s framework.Sequence) framework.Tracker { return &lookbackTracker{lookback: r, line: r.line(s)} },
		Begin: func() framework.Prefix {
			return &lookbackPrefix{lookback: r, recent: append(append([]int32(nil), r.cut(r.before)...), 0)}
		},
	}
}

func (r *lookback) cut(line []int32) []int32 { return line[max(0, len(line)-r.reach):] }

type lookbackPrefix struct {
	*lookback
	// recent holds the last marks, and a place for the next.
	recent []int32
	length int
}

func (p *lookbackPrefix) Costs(units []int, costs []float64) {
	// Marks are few, so most are priced only once.
	var known [64]float64
	var priced uint64
	for i, unit := range units {
		mark := p.of[unit]
		if mark < 64 && priced>>mark&1 == 1 {
			costs[i] = known[mark]
			continue
		}
		p.recent[len(p.recent)-1] = mark
		if costs[i] = p.cost(p.recent, p.length); mark < 64 {
			known[mark], priced = costs[i], priced|1<<mark
		}
	}
}

func (p *lookbackPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*lookbackPrefix)
	if !ok {
		next = &lookbackPrefix{lookback: p.lookback}
	}
	next.recent, next.length = append(append(next.recent[:0], p.cut(p.recent)...), 0), p.length+1
	if len(next.recent) > 1 {
		next.recent[len(next.recent)-2] = p.of[unit]
	}
	return next
}

// lookbackTracker recounts the positions whose view a move changes.
type lookbackTracker struct {
	*lookback
	line, scratch []int32
}

func (t *lookbackTracker) Delta(m framework.Move) float64 {
	day, end := t.line[len(t.before):], min(t.size, m.End+t.reach)
	if m.Reverse {
		return t.recount(m, m.Start, end) - t.recount(framework.Move{}, m.Start, end)
	}
	if m.IsSwap() && day[m.Start] == day[m.End-1] {
		return 0
	}
	// Deep inside the middle every position sees what it saw. Its last is recounted
	// all the same, since it may become the day's last.
	head, middle, tail := blocks(m)
	if middle.length <= t.reach+1 {
		return t.recount(m, m.Start, end) - t.recount(framework.Move{}, m.Start, end)
	}
	return t.recount(m, m.Start, m.Start+tail.length+t.reach) + t.recount(m, m.End-head.length-1, end) -
		t.recount(framework.Move{}, m.Start, middle.start+t.reach) - t.recount(framework.Move{}, tail.start-1, end)
}

// recount returns the cost of some positions after a move.
func (t *lookbackTracker) recount(m framework.Move, from, to int) (total float64) {
	t.scratch = t.scratch[:0]
	for k := max(-len(t.before), from-t.reach); k < to; k++ {
		if t.scratch = append(t.scratch, t.line[len(t.before)+m.Source(k)]); k >= from {
			total += t.cost(t.scratch, k)
		}
	}
	return total
}

func (t *lookbackTracker) Apply(m framework.Move) { framework.Rearrange(m, t.line[len(t.before):]) }

func (t *lookbackTracker) Spots(positions []int) []int {
	for k := range t.size {
		if t.cost(t.line[:len(t.before)+k+1], k) > 0 {
			positions = append(positions, k)
		}
	}
	return positions
}
