package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// refilling gives a day's free slots to further units, one behind the other. Only the evaluator can tell which fit,
// since the draft does not have the earlier shops' orders.
type refilling struct {
	*solver
	day int
	// offered has the units in the order in which they are tried. mates is by unit: those that must come with it, itself included.
	offered []int
	mates   map[int][]int32
	// inLot marks the units of orders that may not be split freely.
	inLot map[int]bool
	kinds map[int]offerKind
	// tries is how many more days may be scored.
	tries int
	// usesBacklog says that the last run may count on units that the next day does not have yet.
	usesBacklog bool
	// rivals are the other lines' days that can no longer give up a unit whose part is taken. lack is what they go without as it is.
	rivals []int
	lack   float64
	// best is the fullest sound day so far.
	best filling
	// refusal is an earlier shop's rule that has kept a unit out.
	refusal string
}

// offerKind is the same for units that fit the same places.
type offerKind struct {
	kind           int32
	product, mates int
}

// filling is a plan, and the route and the scores of the day that is being filled.
type filling struct {
	plan   Plan
	route  Route
	report *runner.Report
	// unsound counts the units since the last shop has kept its rules. Those that come next may pass them in a buffer, and mend that.
	unsound int
}

// refill goes on from a plan whose day is sound, and has the route in s.routes. lost has the units that a rescue has taken out.
// It leaves the fullest day that it finds in the draft, and returns its report, or nil if no unit was added.
func (s *solver) refill(ctx context.Context, day int, plan Plan, lost []int) *runner.Report {
	slots := s.Days[day].Slots
	r := &refilling{solver: s, day: day, best: filling{plan: plan, route: s.routes.Of(day)}}
	r.offer(plan, lost)
	r.findRivals(plan)
	// A unit of the backlog may lack a part, and a run that counted on it would stop the line.
	for _, r.usesBacklog = range slices.Compact([]bool{false, len(s.stocks) == 0}) {
		r.tries = 300 + 20_000/max(1, slots) + 20*(slots-len(r.best.plan[day]))
		r.extend(ctx, r.best)
	}
	s.draft.Restore(s.snapshotOf(r.best.plan))
	r.use(r.best.route)
	// The last few orders of a bank may well fit no block.
	if d := s.Days[day]; len(r.best.plan[day]) == empties(r.best.plan[day]) && r.refusal != "" && len(r.offered) >= slots && ctx.Err() == nil {
		s.idle[day] = fmt.Sprintf("%s / %s: the line stands still with %s waiting, since rule %q lets none of them follow the units that its shop has built before. Add orders that can follow, freeze less, or ease that rule",
			d.Scenario, d.Demand, words.Counted(len(r.offered), "unit"), r.refusal)
	}
	if r.best.report == nil || s.expected != nil && len(s.expected[day]) > 0 {
		return r.best.report
	}
	l := s.listing(r.best.plan, day)
	if found := s.polish(ctx, day, l.Problem, l.listed); found != nil {
		if polished, err := replay(s.registry, l.Case, ownName, *found); err == nil && s.standingOf(l, &polished.Results[0]).Compare(s.standingOf(l, &r.best.report.Results[0])) < 0 {
			s.take(l, *found)
			s.draft.Set(s.draft.Days[day], lists.Map(reordered(l.listed, *found), s.inDraft))
			return polished
		}
	}
	return r.best.report
}

func (r *refilling) use(route Route) {
	if r.routes != nil {
		r.routes[r.day] = route
	}
}

// findRivals is needed because the first to come gets a piece, so that the day's own score does not show what it takes from others.
func (r *refilling) findRivals(plan Plan) {
	for day, d := range r.draft.Days {
		needsParts := slices.ContainsFunc(r.problems[d.Line.Index].Rules, func(c framework.Criterion) bool { return c.Hard && r.registry.Traits(c).ByPart })
		if needsParts && d.Line.Index != r.Days[r.day].Line && d.Fixed > 0 && len(plan[day]) > 0 {
			r.rivals = append(r.rivals, day)
		}
	}
	r.lack = r.lackOn(plan, r.rivals)
}

// offer lists the units that the day may have: those that a shop has built, those that it has lost, and then the most urgent.
// One that is in time on a later day is only taken for a loss.
func (r *refilling) offer(plan Plan, lost []int) {
	days, _ := r.daysOf(plan) // a draft has no unit twice
	isFree := func(u int) bool {
		if days[u] < 0 {
			return true
		}
		own := r.draft.Days[days[u]]
		return own.Fixed < own.Slots && !slices.Contains(plan[days[u]][:min(own.Fixed, own.Len)], u) && (len(lost) > 0 || r.DaysLate(days[u], u) > 0)
	}
	r.mates, r.inLot, r.kinds = map[int][]int32{}, map[int]bool{}, map[int]offerKind{}
	isTied := map[int]bool{}
	for _, lot := range r.lots() {
		tied := slices.ContainsFunc(lot, func(u int32) bool { return r.apart(days[u], r.day) && (r.Split != SplitNever || !isFree(int(u))) })
		for _, u := range lot {
			if isTied[int(u)], r.inLot[int(u)] = tied, true; r.Split == SplitNever {
				r.mates[int(u)] = lot
			}
		}
	}
	turn := map[int]int{}
	for k, u := range slices.Backward(slices.Concat(r.upstream[r.Days[r.day].Line].begun(), lost)) {
		turn[u] = k - 2*len(days)
	}
	for u := range days {
		if r.Allows(r.day, u) && !isTied[u] && isFree(u) {
			kind := offerKind{kind: r.search.Kind(int32(u)), mates: len(r.mates[u])}
			if r.draft.Blind {
				kind.product = r.unit(r.day, u).Product
			}
			r.offered, r.kinds[u] = append(r.offered, u), kind
		}
	}
	slices.SortFunc(r.offered, func(a, b int) int { return cmp.Or(turn[a]-turn[b], int(r.goal.Urgency[a]-r.goal.Urgency[b])) })
}

// extend searches depth first, since a block may come to a dead end. It reports whether the search is over.
func (r *refilling) extend(ctx context.Context, f filling) bool {
	units, slots := f.plan[r.day], r.Days[r.day].Slots
	days, _ := r.daysOf(f.plan)
	if f.unsound == 0 && len(units) > len(r.best.plan[r.day]) {
		if r.draft.Restore(r.snapshotOf(f.plan)); r.stray(r.day, f.report.Problem, f.report.Results[0].Sequence, r.spare(days)...) < 0 {
			r.best = f
		}
	}
	seen := map[offerKind]bool{}
	var doubtful []filling
	for _, u := range r.offered {
		if len(units) >= slots || r.tries <= 0 || ctx.Err() != nil {
			break
		}
		if days[u] == r.day || seen[r.kinds[u]] || len(units)+len(r.mates[u]) > slots {
			continue
		}
		seen[r.kinds[u]] = true
		next, fits := r.with(f, u)
		for _, mate := range r.mates[u] {
			if fits && int(mate) != u {
				next, fits = r.with(next, int(mate))
			}
		}
		if fits && next.unsound > 0 {
			doubtful = append(doubtful, next)
		} else if fits && r.extend(ctx, next) {
			return true
		}
	}
	return slices.ContainsFunc(doubtful, func(next filling) bool { return r.extend(ctx, next) }) || r.tries <= 0 || len(r.best.plan[r.day]) >= slots
}

// spare takes each unit's day, and returns those of the backlog that the line's next day could be given.
func (r *refilling) spare(days []int) []int {
	own := r.draft.Days[r.day]
	next := own.Line.DayAt(own.End())
	if next == nil || !r.usesBacklog {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r.offered), func(u int) bool { return days[u] >= 0 || r.inLot[u] || !r.Allows(next.Index, u) })
}

// with has the earlier shops build a unit last, and the last shop as late as its rules allow. It reports whether the search can go on from that.
func (r *refilling) with(f filling, u int) (best filling, fits bool) {
	units, shops, reach := f.plan[r.day], r.shopsOf(r.day), 0
	for _, shop := range shops {
		reach += max(0, shop.Buffer.Held()-1)
	}
	rest := r.without(f.plan, u)
	for back := 0; back <= min(reach, max(0, len(units)-len(r.fixed[r.day]))); back += 1 + back/8 {
		plan, route := slices.Clone(rest), Route{}
		plan[r.day], r.tries = slices.Insert(slices.Clone(units), len(units)-back, u), r.tries-1
		for i, order := range f.route.Orders {
			at, lanes := len(order), slices.Clone(f.route.lanes(i))
			if i == len(shops)-1 {
				at -= back
			}
			if lanes != nil { // to find all lanes again would take far longer than the scores
				lanes = slices.Insert(lanes, at, 0)
			}
			route.Orders, route.Lanes = append(route.Orders, slices.Insert(slices.Clone(order), at, u)), append(route.Lanes, lanes)
		}
		r.use(route)
		l := r.listing(plan, r.day)
		report, err := r.follow(l, l.listed, ownName)
		if err != nil { // the buffers cannot do it
			continue
		}
		result := &report.Results[0]
		broken := r.mendable(l.Problem, result)
		if k := slices.IndexFunc(broken, func(c framework.Criterion) bool {
			return l.Problem.ShopOf(c.Shop) < len(shops)-1 && r.registry.Traits(c).Local
		}); k >= 0 {
			r.refusal = broken[k].Name
			break
		}
		if r.take(l, result.Sequence); decimal.Compare(r.lackOn(plan, r.rivals), r.lack, 0) > 0 {
			break
		} else if len(broken) == 0 {
			return filling{plan, r.routes.Of(r.day), report, 0}, true
		}
		mayMend := f.unsound < reach && !slices.ContainsFunc(broken, func(c framework.Criterion) bool { return !r.registry.Traits(c).Local })
		if mayMend && (!fits || result.Evaluation.Hard < best.report.Results[0].Evaluation.Hard) {
			best, fits = filling{plan, r.routes.Of(r.day), report, f.unsound + 1}, true
		}
	}
	return best, fits
}

// without takes a unit from a later day. A like one of the backlog takes its place, so that the day keeps its blocks.
func (r *refilling) without(plan Plan, u int) Plan {
	days, _ := r.daysOf(plan)
	day := days[u]
	if day < 0 {
		return plan
	}
	var like []int
	if k := slices.IndexFunc(r.offered, func(v int) bool { return days[v] < 0 && r.kinds[v] == r.kinds[u] && r.Allows(day, v) }); k >= 0 && !r.inLot[r.offered[k]] {
		like = r.offered[k : k+1]
	}
	plan, at := slices.Clone(plan), slices.Index(plan[day], u)
	plan[day] = slices.Concat(plan[day][:at], like, plan[day][at+1:])
	return plan
}
