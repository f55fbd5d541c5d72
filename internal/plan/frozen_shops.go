package plan

import (
	"cmp"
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
	trial, start := z.tried(queue)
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

// makeUp is for a cancelled unit that one shop has built, and that a later one needs for a block. Its place cannot be taken,
// so a like order comes as soon behind it as helps.
func (z *frozenZone) makeUp(k int, gap entry) {
	const farthest = 64
	if !z.isBuiltGap(gap) || z.gaps[gap.gap-1].Fate != Cancelled {
		return
	}
	now, upstream := z.strain(z.queue), z.upstreamStrain(z.queue)
	if upstream == 0 || upstream >= blocked {
		return
	}
	likes := z.likes(gap)
	for at := k + 1; at <= min(len(z.queue), k+farthest); at++ {
		for filler := range z.offers(z.dayAt(at-1), entry{date: z.queue[at-1].date}, likes) {
			if z.strainWith(at, 0, filler...) > now || !z.hasParts(filler) {
				continue
			}
			if z.upstreamStrain(z.with(at, 0, filler...)) < upstream {
				z.put(at, 0, filler)
				return
			}
			break
		}
	}
}

// tried returns the horizon as it would be with a queue, and what its days would begin with.
func (z *frozenZone) tried(queue []entry) (*Horizon, Plan) {
	trial, start := *z.Horizon, make(Plan, len(z.Days))
	trial.upstream = slices.Clone(z.upstream)
	trial.upstream[z.line] = z.keepPlaces(queue)
	z.flow(queue, len(z.days), func(day, from, to int) { start[day] = lists.Map(queue[from:to], func(e entry) int { return e.unit }) })
	return &trial, start
}

// delay takes each unit that the buffers cannot bring in its turn to the earliest place that it can have. It reports whether there was any.
func (z *frozenZone) delay() bool {
	passes := func(parts ...[]entry) bool {
		trial, start := z.tried(slices.Concat(parts...))
		return trial.letPass(z.line, start) == nil
	}
	if len(z.problems[z.line].Shops) < 2 || len(z.queue) == 0 || passes(z.queue) {
		return false
	}
	// A front is possible if the units behind it can at least leave as they came.
	came := lists.Map(z.upstream[z.line].bodies, func(b body) int { return b.unit })
	came = append(came, z.upstream[z.line].begun()...)
	canBegin := func(front []entry, rest ...[]entry) bool {
		behind := slices.Concat(rest...)
		slices.SortStableFunc(behind, func(a, b entry) int {
			first := numberOf(z.Days[z.days[0]].Date)
			return cmp.Or(int(max(first, a.date)-max(first, b.date)), turnOf(came, a.unit)-turnOf(came, b.unit))
		})
		return passes(front, behind)
	}
	if !canBegin(nil, z.queue) {
		return false
	}
	var front, late []entry
	rest, delayed := z.queue, map[int]bool{}
	for len(rest) > 0 {
		without := z.strain(slices.Concat(front, rest))
		k := slices.IndexFunc(late, func(e entry) bool {
			with, others := append(slices.Clip(front), e), slices.Clone(late)
			k := slices.Index(others, e)
			return z.strain(slices.Concat(with, rest)) <= without && canBegin(with, slices.Delete(others, k, k+1), rest)
		})
		switch next := rest[0]; {
		case k >= 0:
			front = append(front, late[k])
			if late = slices.Delete(late, k, k+1); len(late) == 0 && passes(front, rest) {
				front, rest = append(front, rest...), nil
			}
		case canBegin(append(slices.Clip(front), next), late, rest[1:]):
			front, rest = append(front, next), rest[1:]
		default:
			late, rest, delayed[next.unit] = append(late, next), rest[1:], next.unit != Empty
		}
	}
	z.queue, z.upstream[z.line].delayed = append(front, late...), delayed
	return true
}
