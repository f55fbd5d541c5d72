package plan

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// keepPlaces has what stands in a frozen zone's gaps take their places in the earlier shops too. Where those have built
// a cancelled unit, only an empty slot can.
func (z *frozenZone) keepPlaces(queue []entry) upstream {
	up := z.upstream[z.line]
	up.bodies, up.standIns = slices.Clone(up.bodies), map[*Row]int{}
	for _, e := range queue {
		if e.gap > 0 && (e.unit == Empty || z.gaps[e.gap-1].stage() == 0) {
			up.standIns[z.gaps[e.gap-1]] = e.unit
		}
	}
	for k, b := range up.bodies {
		if _, isKept := up.standIns[b.row]; isKept {
			up.bodies[k].unit = Empty
		} else if b.unit == Empty && b.row != nil && z.Replan.isFrozen(*b.row) {
			up.bodies[k].unit = gone
		}
	}
	return up
}

// isBuiltGap reports whether a gap is one of a unit that a shop has built.
func (z *frozenZone) isBuiltGap(gap entry) bool { return gap.gap > 0 && z.gaps[gap.gap-1].stage() > 0 }

// blocked is the strain of a queue that cannot get through the buffers.
const blocked = 1 << 40

// upstreamStrain is what the draft cannot see of a queue: whether a filler can pass the bodies that came before it, and
// how the earlier shops keep their hard rules if they follow.
func (z *frozenZone) upstreamStrain(queue []entry) (strain int) {
	bank := z.problems[z.line]
	if len(bank.Shops) < 2 {
		return 0
	}
	trial, start := *z.Horizon, make(Plan, len(z.Days))
	trial.upstream = slices.Clone(z.upstream)
	trial.upstream[z.line] = z.keepPlaces(queue)
	z.flow(queue, len(z.days), func(day, from, to int) { start[day] = lists.Map(queue[from:to], func(e entry) int { return e.unit }) })
	if trial.passes(z.line, start) != nil {
		return blocked
	}
	loose := slices.DeleteFunc(slices.Clone(bank.Rules), func(c framework.Criterion) bool { return !c.Hard || !draft.ReordersBehind(bank, bank.ShopOf(c.Shop)) })
	if len(loose) == 0 || len(z.upstream[z.line].published[0]) == 0 {
		return 0
	}
	// The first open day has to go on from them.
	days := z.days[:min(z.frozen+1, len(z.days))]
	if next := days[len(days)-1]; len(days) > z.frozen {
		queued := map[int]bool{}
		for _, e := range queue {
			queued[e.unit] = e.unit != Empty
		}
		start[next] = append(start[next], slices.DeleteFunc(slices.Clone(z.published[next]), func(u int) bool { return queued[u] })...)
	}
	for _, scores := range trial.hardScores(start, days) {
		for _, c := range loose {
			strain += draft.Fault * int(math.Ceil(min(scores[c.Name], 1e6)))
		}
	}
	return strain
}

// likes returns the fillers that can take a cancelled unit's place in the earlier shops, since those shops' hard rules about
// neighbours cannot tell the two apart. It is nil if there are no such rules.
func (z *frozenZone) likes(gap entry) []int {
	if gap.gap == 0 || z.gaps[gap.gap-1].Was == nil {
		return nil
	}
	isAlike := z.draft.Likes(z.draft.Lines[z.line], *z.gaps[gap.gap-1].Was)
	if isAlike == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Concat(z.waiting, z.planned), func(u int) bool { return !isAlike[u] })
}
