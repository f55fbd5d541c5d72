package rule

import "github.com/mmsrun/mmsrun/framework"

// lookback is a rule whose cost at a position depends on the marks of a few
// positions up to it. That is enough to score it and to build with it.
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
