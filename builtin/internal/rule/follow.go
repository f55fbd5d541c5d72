package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Follow says what may come straight after a selected unit.
func Follow() framework.Rule {
	return framework.Rule{
		Name: "follow",
		Help: "What must, or must not, come straight after a selected unit.",
		Options: []framework.Option{
			{Name: "must", Kind: framework.KindSelector, Help: "the units that may come next"},
			{Name: "must_not", Kind: framework.KindSelector, Help: "the units that may not come next"},
		},
		Prepare: prepareFollow,
	}
}

// The bits of a mark for follow.
const (
	leads = 1 << iota
	mayFollow
)

type follow struct{ marking }

func prepareFollow(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	o := criterion.Options
	if err := needEither(o, "must", "must_not"); err != nil {
		return nil, err
	}
	r := follow{mark(p, func(unit framework.Unit) int32 {
		banned := o.Has("must_not") && o.Selector("must_not").Matches(p, unit)
		return leads*bit(criterion.Where.Matches(p, unit)) | mayFollow*bit(o.Selector("must").Matches(p, unit) && !banned)
	})}
	neighbours := &pairs{
		marking:  r.marking,
		price:    func(from, to int32) float64 { return float64(bit(from&leads != 0 && to&mayFollow == 0)) },
		describe: func(_, _ int32) string { return "a selected unit is followed by one that may not follow it" },
	}
	scorer, counts := neighbours.scorer(), append(r.census(), 0, 0)
	first := followPrefix{
		of: r.of, left: r.size, awaited: r.awaited(),
		leaders: counts[leads] + counts[leads|mayFollow], followers: counts[mayFollow] + counts[leads|mayFollow],
	}
	scorer.Floor = func() (float64, string) {
		return float64(first.unfollowed()), fmt.Sprintf("a follower is needed for %s, and the day has only %d that may be one", words.Count(first.wanted(), "selected unit"), first.followers)
	}
	scorer.Begin = func() framework.Prefix { return new(first) }
	scorer.Track = func(s framework.Sequence) framework.Tracker { return r.track(s) }
	return inherit(scorer, criterion, neighbours.inherited), nil
}

// awaited reports whether the day's first unit follows a selected one.
func (r follow) awaited() bool { return len(r.before) > 0 && r.before[len(r.before)-1]&leads != 0 }

// followPrefix charges a unit as soon as it uses up a follower that one to come will need.
type followPrefix struct {
	of []int32
	// These count the units to come.
	left, leaders, followers int
	// awaited says that the last unit was selected.
	awaited bool
	// foreseen is what has been charged for the units to come.
	foreseen int
}

// wanted counts the followers that are needed. One selected unit can go last, where it needs none.
func (p *followPrefix) wanted() int { return max(0, p.leaders-1) + int(bit(p.awaited && p.left > 0)) }

func (p *followPrefix) unfollowed() int { return max(0, p.wanted()-p.followers) }

func (p *followPrefix) after(mark int32) (next followPrefix, cost int) {
	leader, follower := mark&leads != 0, mark&mayFollow != 0
	next = followPrefix{of: p.of, left: p.left - 1, leaders: p.leaders - int(bit(leader)), followers: p.followers - int(bit(follower)), awaited: leader}
	next.foreseen = next.unfollowed()
	return next, int(bit(p.awaited && !follower)) + next.foreseen - p.foreseen
}

func (p *followPrefix) Costs(units []int, costs []float64) {
	for i, unit := range units {
		_, cost := p.after(p.of[unit])
		costs[i] = float64(cost)
	}
}

func (p *followPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*followPrefix)
	if !ok {
		next = new(followPrefix)
	}
	*next, _ = p.after(p.of[unit])
	return next
}
