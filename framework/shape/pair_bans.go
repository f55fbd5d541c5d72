package shape

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
)

// asBans completes the scorer of a pair that has no attribute.
func (r *pairs) asBans(scorer *framework.Scorer) {
	counts := append(r.census(), 0, 0)
	first := banPrefix{of: r.of, left: r.size, awaited: r.awaited(), leaders: counts[IsFirst] + counts[either], followers: counts[0] + counts[IsFirst]}
	scorer.Floor = func() (float64, string) {
		return float64(first.unfollowed()), fmt.Sprintf("the day has %s that another unit must follow, but only %d that may follow them", r.units(first.wanted()), first.followers)
	}
	scorer.Begin = func() framework.Prefix { return new(first) }
	scorer.Automaton = r.automaton
	scorer.Track = func(s framework.Sequence) framework.Tracker { return r.track(s) }
}

// awaited reports whether the day's first unit follows a selected one.
func (r *pairs) awaited() bool { return len(r.before) > 0 && r.before[len(r.before)-1]&IsFirst != 0 }

// banPrefix charges a unit as soon as it uses up a follower that one to come will need.
type banPrefix struct {
	of []int32
	// These count the units to come.
	left, leaders, followers int
	// awaited says that the last unit was selected.
	awaited bool
	// foreseen is what has been charged for the units to come.
	foreseen int
}

// wanted counts the followers that are needed. One selected unit can go last, where it needs none.
func (p *banPrefix) wanted() int { return max(0, p.leaders-1) + int(bit(p.awaited && p.left > 0)) }

func (p *banPrefix) unfollowed() int { return max(0, p.wanted()-p.followers) }

func (p *banPrefix) after(mark int32) (next banPrefix, cost int) {
	leader, follower := mark&IsFirst != 0, mark&IsSecond == 0
	next = banPrefix{of: p.of, left: p.left - 1, leaders: p.leaders - int(bit(leader)), followers: p.followers - int(bit(follower)), awaited: leader}
	next.foreseen = next.unfollowed()
	return next, int(bit(p.awaited && !follower)) + next.foreseen - p.foreseen
}

func (p *banPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		_, cost := p.after(p.of[unit])
		costs[i] = float64(cost)
	}
}

func (p *banPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*banPrefix)
	if !ok {
		next = new(banPrefix)
	}
	*next, _ = p.after(p.of[unit])
	return next
}
