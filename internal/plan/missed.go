package plan

import (
	"fmt"

	"github.com/mmsrun/mmsrun/internal/base/words"
)

// late returns the working days by which a unit is late where the plan has it.
func (q *inquiry) late(u int) int { return q.lateAt(q.days[u], q.positions[u], u) }

// gains reports whether a position makes no unit miss a due time: not this one, nor those that it pushes back.
func (q *inquiry) gains(u, day, position int, inserted bool) bool {
	return (position < q.inTime(day, u) || q.days[u] < 0 || q.late(u) > 1) && (!inserted || position >= q.tight[day])
}

// missedCause is for a unit that is launched after its time, on a day that began before it. It tries the earlier positions.
func (q *inquiry) missedCause(u, index int) Cause {
	const mostPlaces = 40
	day, at, inTime := q.draft.Days[index], q.positions[u], q.inTime(index, u)
	if day.Frozen || at < day.Fixed {
		return Cause{Reason: ReasonCapacity, Message: "it stays in the frozen position that it was given"}
	}
	cause := Cause{Reason: ReasonCapacity, Message: fmt.Sprintf("the %s launched by %s went to orders that are no less urgent, or frozen", words.Counted(inTime, "slot"), Deadline(q.Orders[u].Due))}
	for k, tried := inTime-1, 0; k >= day.Fixed && tried < mostPlaces; k-- {
		holder := day.Units()[k]
		if v := q.inPlan(holder); at >= q.inTime(index, v) && k < q.inTime(index, v) && q.Orders[v].Weight >= q.Orders[u].Weight {
			continue
		}
		q.draft.Splice(day, at, 1, []int32{holder})
		objecting := q.draft.Objections(day, k, 1, int32(u)) // which undoes both
		if tried++; len(objecting) == 0 {
			return q.unexplained(u, index, k)
		}
		rule := objecting[0]
		cause = Cause{ReasonRule, fmt.Sprintf("rule %q leaves it no place by %s", rule.Name, Deadline(q.Orders[u].Due)), rule.Name, rule.Part}
		if rule.Part != "" {
			cause = q.shortOf(rule, day)
		}
	}
	return cause
}
