package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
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

func prepareFollow(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	o := criterion.Options
	if err := needEither(o, "must", "must_not"); err != nil {
		return nil, err
	}
	r := &pairs{
		marking: mark(p, func(unit framework.Unit) int32 {
			banned := o.Has("must_not") && o.Selector("must_not").Matches(p, unit)
			return leads*bit(criterion.Where.Matches(p, unit)) | mayFollow*bit(o.Selector("must").Matches(p, unit) && !banned)
		}),
		price:    func(from, to int32) float64 { return float64(bit(from&leads != 0 && to&mayFollow == 0)) },
		describe: func(_, _ int32) string { return "a selected unit is followed by one that may not follow it" },
	}
	scorer := r.scorer()
	scorer.Floor = func() (float64, string) {
		counts := append(r.census(), 0, 0)
		// One of the day's selected units can go last, where it needs no follower.
		judged, followers := max(0, counts[leads]+counts[leads|mayFollow]-1), counts[mayFollow]+counts[leads|mayFollow]
		if len(r.before) > 0 {
			judged += int(r.before[len(r.before)-1] & leads)
		}
		return float64(max(0, judged-followers)), fmt.Sprintf("%d selected units need a follower, but only %d units may be one", judged, followers)
	}
	return inherit(scorer, criterion, r.inherited), nil
}
