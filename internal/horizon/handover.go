package horizon

import (
	"context"
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// polish is for a day whose sequencers have found no order that will do. It improves the draft's own on the
// line's objective, but leaves units of the same kinds at its end, since the next day is drafted behind those.
func (s *solver) polish(ctx context.Context, day int, p *framework.Problem, listed []int) []int {
	kinds := lists.Map(listed, func(u int) int32 { return s.search.Kind(s.inDraft(u)) })
	const name = "hand-over to the next day"
	registry := new(framework.Registry)
	err := registry.AddRule(framework.Rule{Name: "handover", Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
		return handover{kinds, len(listed) - s.draft.Tail(s.draft.Days[day])}.scorer(), nil
	}})
	for _, measure := range s.registry.Measures() {
		err = errors.Join(err, registry.AddMeasure(measure))
	}
	for _, rule := range s.registry.Rules() {
		err = errors.Join(err, registry.AddRule(rule))
	}
	held := *p
	held.Rules = append(slices.Clip(p.Rules), framework.Criterion{Name: name, Type: "handover", Hard: true})
	judge, fault := evaluator.New(&held, registry)
	if err != nil || fault != nil {
		return listed
	}
	return s.searchDay(ctx, judge, listed, 1)
}

// handover counts the positions, from one on, whose unit is of another kind than the one that is listed there.
type handover struct {
	kinds []int32
	from  int
}

func (h handover) scorer() *framework.Scorer {
	track := func(s framework.Sequence) *handoverTracker {
		return &handoverTracker{h, lists.Map(s.Orders, func(order int) int32 { return h.kinds[order] })}
	}
	return &framework.Scorer{
		Score: func(s framework.Sequence) float64 { return track(s).after(framework.Move{}) },
		Class: func(unit int) int { return int(h.kinds[unit]) },
		Track: func(s framework.Sequence) framework.Tracker { return track(s) },
	}
}

type handoverTracker struct {
	handover
	now []int32
}

func (t *handoverTracker) after(m framework.Move) (wrong float64) {
	for k := t.from; k < len(t.now); k++ {
		if t.now[m.Source(k)] != t.kinds[k] {
			wrong++
		}
	}
	return wrong
}

func (t *handoverTracker) Delta(m framework.Move) float64 {
	if m.End <= t.from {
		return 0
	}
	return t.after(m) - t.after(framework.Move{})
}

func (t *handoverTracker) Apply(m framework.Move) { framework.Rearrange(m, t.now) }
