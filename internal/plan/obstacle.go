package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// The causes of one plan try so many moves in all, and at least so many each. Only a large plan with many
// delays has more. A message then says how many were tried.
const mostMoves, fewestMoves = 600_000, 200

// objection is how often a rule has blocked a unit's moves, and the day on which it did so most surely.
type objection struct {
	// share adds up, over the days, the share of their moves.
	share float64
	day   *draft.Day
	tally
}

// tally counts one day's moves: all that would be a gain, those that were tried, and those that a rule blocks.
type tally struct {
	all, tried, blocked int
	// leaving counts those that break the rule only where the unit is taken out.
	leaving int
	// shiftsPins says that some were tried only with the pins shifted, and not round them.
	shiftsPins bool
}

// trial is one unit that is tried in other places than its own.
type trial struct {
	*inquiry
	unit int
	now  Spot
	// objecting has the rules in the order in which they first did.
	objecting  []*draft.Rule
	objections map[*draft.Rule]*objection
	// caught is for the first move that no hard rule blocks, but something else.
	caught Cause
	// audits is how often the evaluator may still be asked, and doubts says that it must be for the last move that was tried.
	audits int
	doubts bool
	// unchecked says that the move which was found has those doubts left.
	unchecked bool
	// flows is how many moves may still be tried round pins.
	flows int
}

// newTrial takes a budget of moves. To ask the evaluator costs as much as a move for every few units.
func (q *inquiry) newTrial(u int, now Spot, budget int) *trial {
	const mostAudits = 50
	spare := min(mostAudits, budget/(1+len(q.Orders)/4))
	return &trial{inquiry: q, unit: u, now: now, objections: map[*draft.Rule]*objection{}, audits: 1 + spare, flows: fewestFlows + spare}
}

// obstacle finds a unit a move to one of some sooner days, or else names what most often blocks those.
func (q *inquiry) obstacle(u int, sooner []int) Cause {
	budget := max(fewestMoves, mostMoves/q.delays)
	t := q.newTrial(u, Spot{q.days[u], q.positions[u]}, budget)
	offers := lists.Map(sooner, func(day int) *offer { return q.offerOf(u, day) })
	open := slices.DeleteFunc(slices.Clone(offers), func(o *offer) bool { return len(o.moves) == 0 })
	share := 1 + budget/max(1, len(open))
	for _, o := range open {
		if m := t.try(o.moves, share); m != nil {
			return t.unexplained(*m)
		}
	}
	for _, o := range offers { // the unit that would be pushed may be pinned
		for _, m := range some(o.pushing, t.flows) {
			if t.flowsRound(m, true) {
				return t.unexplained(m)
			}
		}
	}
	if len(open) == 0 {
		return t.lackOfSlots(sooner, offers)
	}
	for _, o := range open {
		for _, m := range some(o.pushing, share) {
			if m.Day != t.now.Day && t.caught.Reason == "" && t.blocking(m) == nil && (!t.doubts || min(t.audits, t.allAudits) > 0) && t.audit(m) == nil {
				t.caught = t.pushes(m)
			}
		}
	}
	if t.caught.Reason != "" {
		return t.caught
	}
	rule := t.worst()
	return t.blame(rule, t.objections[rule])
}

// worst returns the rule that has blocked most, and of equals the one nearest its limit.
func (t *trial) worst() *draft.Rule {
	tightness := func(rule *draft.Rule) float64 {
		load := t.loadOf(rule, t.objections[rule].day)
		return (load.Amount + 1) / (load.Most + 1)
	}
	return slices.MaxFunc(t.objecting, func(a, b *draft.Rule) int {
		return cmp.Or(cmp.Compare(t.objections[a].share, t.objections[b].share), cmp.Compare(tightness(a), tightness(b)))
	})
}

// some returns at most so many items, evenly spread from the first on.
func some[T any](all []T, most int) []T {
	if len(all) <= most {
		return all
	}
	return lists.Map(lists.Indexes(most), func(i int) T { return all[i*len(all)/most] })
}

// try returns the first of so many of a day's moves that nothing blocks, or nil.
func (t *trial) try(moves []Move, most int) *Move {
	counts, tried, shiftsPins := map[*draft.Rule]tally{}, 0, false
	for _, m := range some(moves, most) {
		blocking := t.blocking(m)
		shiftsPins = shiftsPins || t.shiftsPin(m) && !t.mayFlow(blocking != nil)
		if t.flowsRound(m, blocking != nil) {
			return &m
		}
		if blocking == nil {
			if t.unchecked = t.doubts && t.allAudits <= 0; t.unchecked {
				return &m
			}
			catch := t.catch(m)
			if t.doubts && t.audits == 0 || catch.Reason != "" && t.caught.Reason != "" {
				continue
			}
			if blocking = t.audit(m); blocking == nil && catch.Reason == "" {
				return &m
			} else if blocking == nil {
				t.caught = catch
			}
		}
		if tried++; len(blocking) == 1 && blocking[0].Rule.Stalls() && t.caught.Reason == "" {
			t.caught = t.stalls(m, blocking[0].Rule.Name)
		}
		for _, b := range blocking {
			if t.objections[b.Rule] == nil {
				t.objecting, t.objections[b.Rule] = append(t.objecting, b.Rule), new(objection)
			}
			count := counts[b.Rule]
			if count.blocked++; !b.AtLast && b.Rule.Part == "" && m.Day != t.now.Day {
				count.leaving++
			}
			counts[b.Rule] = count
		}
	}
	for rule, count := range counts {
		o := t.objections[rule]
		count.all, count.tried, count.shiftsPins = len(moves), tried, shiftsPins
		if o.share += float64(count.blocked) / float64(tried); count.blocked*o.tried >= o.blocked*tried {
			o.tally, o.day = count, t.draft.Days[moves[0].Day]
		}
	}
	return nil
}

// blocking makes the whole of a move in the draft, and takes it back.
func (t *trial) blocking(m Move) []draft.Objection {
	defer t.draft.Undo()
	var making []int32
	if m.Exchange {
		making = []int32{t.inDraft(t.plan[m.Day][m.Position])}
	}
	if t.now.Day >= 0 {
		t.draft.Splice(t.draft.Days[t.now.Day], t.now.Position, 1, making)
	}
	t.draft.Splice(t.draft.Days[m.Day], m.Position, len(making), []int32{int32(t.unit)})
	t.doubts = t.draft.Doubts()
	return t.draft.Strained()
}

// catch returns what forbids a move besides the hard rules, or the zero cause.
func (t *trial) catch(m Move) Cause {
	only := func(reason Reason, rule, format string, args ...any) Cause {
		return Cause{Reason: reason, Rule: rule, Message: fmt.Sprintf("it could take position %d %s only by ", m.Position+1, t.where(m.Day)) + fmt.Sprintf(format, args...)}
	}
	from, other := t.now.Day, Empty
	if m.Exchange {
		other = t.plan[m.Day][m.Position]
	}
	switch {
	case t.shiftsPin(m):
		return only(ReasonPinned, "", "shifting a pinned unit")
	case t.overtakes(m):
		return only(ReasonFrozen, "", "passing units that an earlier shop has already built, which the buffers do not allow")
	case from == m.Day:
	case t.parts(t.unit, m.Day):
		return only(ReasonRule, "split", "splitting order %q, and %s", t.number(t.unit), t.describeSplit())
	case t.parts(other, from):
		return only(ReasonRule, "split", "splitting order %q, and %s", t.number(other), t.describeSplit())
	case m.Exchange && other == Empty && from >= 0 && t.draft.Days[from].Empties >= t.EmptySlots:
		return only(ReasonRule, "empty_slots", "changing places with an empty slot, but empty_slots allows no more of those on its present day")
	}
	return Cause{}
}

// overtakes reports whether what the earlier shops have begun is in the way of a move.
func (t *trial) overtakes(m Move) bool {
	if !slices.ContainsFunc(t.upstream, func(up upstream) bool { return len(up.begun()) > 0 }) {
		return false
	}
	after := t.plan.Moved(t.unit, m)
	return slices.ContainsFunc([]int{m.Day, t.now.Day}, func(day int) bool {
		if day < 0 || len(after[day]) == 0 {
			return false
		}
		way := t.passage(after, day)
		if len(way.problem.Shops) == 0 || len(way.problem.Start(0)) == 0 {
			return false
		}
		_, err := way.through(t.routes.Of(day), false)
		return err != nil
	})
}

// stalls is for a move that only [draft.Draft.KeepRunning] objects to.
func (t *trial) stalls(m Move, rule string) Cause {
	return Cause{Reason: ReasonRule, Rule: rule, Message: fmt.Sprintf("it could take position %d %s only if the line then stood still, after a run that is too short for rule %q. Add orders to that run, or relax the rule",
		m.Position+1, t.where(m.Day), rule)}
}

// pushes is for a move that would make a unit behind it late.
func (t *trial) pushes(m Move) Cause {
	back, k := t.shiftsOf(m.Day).back, m.Position
	for back[k] == back[k+1] {
		k++
	}
	return Cause{Reason: ReasonRule, Rule: dueRule, Message: fmt.Sprintf("it could take position %d %s only by making order %q miss its due time", m.Position+1, t.where(m.Day), t.number(t.plan[m.Day][k]))}
}
