package plan

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// ending is about an earlier shop's last run of a day. That may be too short, if the next day has the units to go on with it.
// The draft sees to that in the last shop.
type ending struct {
	shape.Run
	rule, shop string
	// next counts that day's units by value, or after the last day those of the backlog.
	next map[string]int
}

// carriedRun is for a hard rule that wants runs of some length across days.
func (h *Horizon) carriedRun(c framework.Criterion) (shape.Run, bool) {
	r, isRun := h.registry.Shape(c).(shape.Run)
	return r, isRun && c.Hard && r.CarryOver && r.Shortest > 1
}

// endingOf is for such a rule, and the units that may come next.
// hasRun says that those could begin a run of their own.
func (h *Horizon) endingOf(line int, c framework.Criterion, next func() []framework.Unit) (e ending, hasRun bool) {
	r, carries := h.carriedRun(c)
	if !carries {
		return e, false
	}
	e = ending{r, c.Name, c.Shop, map[string]int{}}
	marks, values := r.Marks(h.problems[line], next())
	for _, mark := range marks {
		if mark > 0 {
			e.next[values[mark]]++
		}
		hasRun = hasRun || mark == 0 || mark > 0 && e.next[values[mark]] >= r.Shortest
	}
	return e, hasRun
}

// endings counts on the next day's units, and on some more that it could be given.
func (s *solver) endings(day int, more ...int) (endings []ending) {
	bank, own := s.problems[s.Days[day].Line], s.draft.Days[day]
	for _, c := range bank.Rules {
		if !draft.ReordersBehind(bank, bank.ShopOf(c.Shop)) {
			continue
		}
		if e, hasRun := s.endingOf(own.Line.Index, c, func() []framework.Unit { return append(s.behind(own), s.built(day, more)...) }); hasRun || e.next != nil && own.End() < len(own.Line.Units) {
			endings = append(endings, e)
		}
	}
	return endings
}

// standstills returns the faults of a replan that leaves a line's last day empty, since no order can make the run before it long enough.
// A search begins no such run, but launched or frozen units may have lost the rest of theirs.
func (h *Horizon) standstills(plan Plan, days []int) (faults []string) {
	lastDays := map[int]int{}
	for day, d := range h.Days {
		lastDays[d.Line] = day
	}
	for day, d := range h.Days {
		if h.Replan == nil || day != lastDays[d.Line] || len(plan[day]) > empties(plan[day]) || h.isFrozen(day) {
			continue
		}
		bank, up := h.problems[d.Line], h.upstream[d.Line]
		for _, c := range bank.Rules {
			e, hasRun := h.endingOf(d.Line, c, func() []framework.Unit {
				return h.built(day, slices.DeleteFunc(lists.Indexes(len(days)), func(u int) bool { return days[u] >= 0 || !h.Allows(day, u) }))
			})
			if !hasRun || c.ForgivePrevious {
				continue
			}
			shop, before := bank.ShopOf(c.Shop), bank.Previous
			if shop < len(up.before) {
				before = up.before[shop]
			}
			before, _ = h.previous(plan, day, shop, before)
			if e.falls(bank, before) {
				marks, values := e.Marks(bank, before)
				last := slices.DeleteFunc(slices.Clone(marks), func(mark int32) bool { return mark == shape.PassedOver })
				faults = append(faults, fmt.Sprintf("%s / %s: the line stands still. Its last run of %q is too short for rule %q, and too few orders can continue that run. Add such orders, freeze less, or set forgive_previous = true in that rule",
					d.Scenario, d.Demand, values[last[len(last)-1]], c.Name))
			}
		}
	}
	return faults
}

// falls reports whether the last run of some units stays too short.
func (e ending) falls(p *framework.Problem, units []framework.Unit) bool {
	marks, values := e.Marks(p, units)
	t := endingTracker{ending: e, marks: marks, values: values, now: lists.Indexes(len(marks))}
	return t.lacking(func(k int) int { return k }) > 0
}

// canGoOn reports whether a shop has left a run too short, and a day is free to take the orders that make it long enough.
func (h *Horizon) canGoOn(day int, c framework.Criterion, before []framework.Unit) bool {
	line := h.Days[day].Line
	bank := h.problems[line]
	r, carries := h.carriedRun(c)
	if !carries || h.isFrozen(day) || !(ending{Run: r}).falls(bank, before) {
		return false
	}
	up, shop, isTaken := h.upstream[line], bank.ShopOf(c.Shop), h.fixedUnits()
	isBuilt := map[int]bool{Empty: true}
	for _, b := range up.bodies {
		isBuilt[b.unit] = isBuilt[b.unit] || b.stage > shop
	}
	if slices.ContainsFunc(slices.Concat(h.fixed[day], up.begun()), func(u int) bool { return !isBuilt[u] }) { // what comes next is settled
		return false
	}
	e, _ := h.endingOf(line, c, func() []framework.Unit {
		return h.built(day, slices.DeleteFunc(lists.Indexes(len(h.Orders)), func(u int) bool { return isBuilt[u] || isTaken[u] || !h.Allows(day, u) }))
	})
	return !e.falls(bank, before)
}

// behind returns the units of the next day that has any, and else those of the backlog that the line can build.
func (s *solver) behind(day *draft.Day) []framework.Unit {
	if next := day.Line.DayAt(day.End()); next != nil {
		return s.built(next.Index, lists.Map(next.Units(), s.inPlan))
	}
	days, _ := s.daysOf(s.planOf(s.draft)) // a draft has no unit twice
	return s.built(day.Index, slices.DeleteFunc(lists.Indexes(len(days)), func(u int) bool { return days[u] >= 0 || !s.Builds(day.Line.Index, u) }))
}

// strands reports whether a day ends on a run that the next cannot make long enough.
func (s *solver) strands(l listing, sequence framework.Sequence) bool {
	return slices.ContainsFunc(s.endings(l.day), func(e ending) bool {
		return e.scorer(l.Problem).Score(sequence.InShop(l.Problem.ShopOf(e.shop))) > 0
	})
}

// stray returns the last unit of such a run, by the day's problem, or -1 if there is none that the day is free to give up.
func (s *solver) stray(day int, p *framework.Problem, sequence framework.Sequence, more ...int) int {
	for _, e := range s.endings(day, more...) {
		shop := p.ShopOf(e.shop)
		own := sequence.InShop(shop)
		if e.scorer(p).Score(own) == 0 {
			continue
		}
		marks, _ := e.Marks(p, p.Orders)
		for _, order := range slices.Backward(own.Orders[len(p.Start(shop)):]) {
			if marks[order] == shape.PassedOver {
				continue
			} else if order >= len(p.Frozen) {
				return order
			}
			break
		}
	}
	return -1
}

// scorer takes a day's whole problem, or the part that the evaluator gives the rule's shop.
func (e ending) scorer(p *framework.Problem) *framework.Scorer {
	before := p.Previous
	if shop := p.ShopOf(e.shop); shop >= 0 && len(p.Shops[shop].Previous) > 0 {
		before = p.Shops[shop].Previous
	}
	marks, values := e.Marks(p, slices.Concat(p.Orders, before))
	track := func(s framework.Sequence) *endingTracker {
		return &endingTracker{e, marks, marks[len(p.Orders):], values, slices.Clone(s.Orders)}
	}
	return &framework.Scorer{
		Score: func(s framework.Sequence) float64 { return track(s).lacking(func(k int) int { return k }) },
		Class: func(unit int) int { return int(marks[unit]) },
		Track: func(s framework.Sequence) framework.Tracker { return track(s) },
	}
}

type endingTracker struct {
	ending
	// marks is by unit, and before has those of the shop's previous units.
	marks, before []int32
	values        []string
	now           []int
}

// lacking is told where each position's unit stands now. A run that fills the day goes on from the units before it.
func (t *endingTracker) lacking(source func(k int) int) float64 {
	last, length := int32(0), 0
	for k := len(t.now) - 1; k >= -len(t.before) && length < t.Shortest && (k >= 0 || length > 0); k-- {
		var mark int32
		if k >= 0 {
			mark = t.marks[t.now[source(k)]]
		} else {
			mark = t.before[len(t.before)+k]
		}
		if mark == shape.PassedOver {
			continue
		} else if mark == 0 || length > 0 && mark != last {
			break
		}
		last, length = mark, length+1
	}
	if length == 0 {
		return 0
	}
	return float64(max(0, t.Shortest-length-t.next[t.values[last]]))
}

func (t *endingTracker) Delta(m framework.Move) float64 {
	return t.lacking(func(k int) int {
		if k < m.Start || k >= m.End {
			return k
		}
		return m.Source(k)
	}) - t.lacking(func(k int) int { return k })
}

func (t *endingTracker) Apply(m framework.Move) { framework.Rearrange(m, t.now) }
