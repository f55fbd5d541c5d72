package plan

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// polish is for a day whose sequencers have found no order that will do. It improves the draft's own on the
// line's objective, but leaves units of the same kinds at its end, since the next day is drafted behind those.
// Nor does it make any unit miss its due time, or move a pinned one. It returns nil if it finds no order.
func (s *solver) polish(ctx context.Context, day int, p *framework.Problem, listed []int) *framework.Sequence {
	kinds := lists.Map(listed, func(u int) int32 { return s.search.Kind(s.inDraft(u)) })
	inTime := slices.Repeat([]int{len(listed)}, len(listed))
	for k, u := range listed {
		if k < s.inTime(day, u) {
			inTime[k] = min(len(listed), s.inTime(day, u))
		}
	}
	pinned := make([]bool, len(listed))
	for i := 0; s.pins != nil && i < len(s.pins[day]); i++ {
		pinned[s.pins[day][i]] = true
	}
	last := handover{kinds, inTime, pinned, len(listed) - s.draft.Tail(s.draft.Days[day])}.scorer()
	return s.searchWith(ctx, day, p, 1, closing{"", func(*framework.Problem) *framework.Scorer { return last }})
}

// closing is a hard rule on how a shop ends its day.
type closing struct {
	shop   string
	scorer func(*framework.Problem) *framework.Scorer
}

// searchWith is [solver.searchDay] under the hard rules that hand a day over to the next: some closings, and its endings.
func (s *solver) searchWith(ctx context.Context, day int, p *framework.Problem, share float64, closings ...closing) *framework.Sequence {
	held, registry := *p, new(framework.Registry)
	var err error
	for _, e := range s.endings(day) {
		closings = append(closings, closing{e.shop, e.scorer})
	}
	for i, c := range closings {
		kind := "handover_" + strconv.Itoa(i)
		held.Rules = append(slices.Clip(held.Rules), framework.Criterion{Name: kind + " to the next day", Type: kind, Shop: c.shop, Hard: true})
		err = errors.Join(err, registry.AddRule(framework.Rule{Name: kind, Prepare: func(p *framework.Problem, _ framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			return c.scorer(p), nil
		}}))
	}
	for _, measure := range s.registry.Measures() {
		err = errors.Join(err, registry.AddMeasure(measure))
	}
	for _, rule := range s.registry.Rules() {
		err = errors.Join(err, registry.AddRule(rule))
	}
	judge, fault := evaluator.New(&held, registry)
	if err != nil || fault != nil {
		return nil
	}
	return s.searchDay(ctx, judge, len(p.Orders), share)
}

// handover counts the positions, from one on, whose unit is of another kind than the one that is
// listed there, those whose unit is not in time, and those that a pinned unit has strayed to. Its lists are by unit, as they are listed.
type handover struct {
	kinds  []int32
	inTime []int
	pinned []bool
	from   int
}

func (h handover) wrong(k, unit int) float64 {
	if k >= h.inTime[unit] || h.pinned[unit] && k != unit || k >= h.from && h.kinds[unit] != h.kinds[k] {
		return 1
	}
	return 0
}

func (h handover) scorer() *framework.Scorer {
	return &framework.Scorer{
		Score: func(s framework.Sequence) (wrong float64) {
			for k, unit := range s.Orders {
				wrong += h.wrong(k, unit)
			}
			return wrong
		},
		Class: func(unit int) int {
			if h.pinned[unit] {
				return -1 - unit
			}
			return int(h.kinds[unit])*(len(h.inTime)+1) + h.inTime[unit]
		},
		Track: func(s framework.Sequence) framework.Tracker {
			if slices.Contains(h.pinned, true) {
				return &handoverTracker{h, slices.Clone(s.Orders), 0}
			}
			return &handoverTracker{h, slices.Clone(s.Orders), min(h.from, slices.Min(h.inTime))}
		},
	}
}

type handoverTracker struct {
	handover
	now []int
	// free is how many of the first positions may have any unit.
	free int
}

func (t *handoverTracker) Delta(m framework.Move) (change float64) {
	for k := max(t.free, m.Start); k < m.End; k++ {
		change += t.wrong(k, t.now[m.Source(k)]) - t.wrong(k, t.now[k])
	}
	return change
}

func (t *handoverTracker) Apply(m framework.Move) { framework.Rearrange(m, t.now) }
