package plan

import (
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
	// next counts that day's units by value.
	next map[string]int
}

func (s *solver) endings(day int) (endings []ending) {
	bank, own := s.problems[s.Days[day].Line], s.draft.Days[day]
	if own.End() == len(own.Line.Units) {
		return nil
	}
	for _, c := range bank.Rules {
		if r, isRun := s.registry.Shape(c).(shape.Run); isRun && c.Hard && r.CarryOver && r.Shortest > 1 && draft.ReordersBehind(bank, bank.ShopOf(c.Shop)) {
			next, e := own.Line.DayAt(own.End()), ending{r, c.Name, c.Shop, map[string]int{}}
			marks, values := r.Marks(bank, s.built(next.Index, lists.Map(next.Units(), s.inPlan)))
			for _, mark := range marks {
				if mark > 0 {
					e.next[values[mark]]++
				}
			}
			endings = append(endings, e)
		}
	}
	return endings
}

// strands reports whether a day ends on a run that the next cannot make long enough.
func (s *solver) strands(l listing, sequence framework.Sequence) bool {
	return slices.ContainsFunc(s.endings(l.day), func(e ending) bool {
		return e.scorer(l.Problem).Score(sequence.InShop(l.Problem.ShopOf(e.shop))) > 0
	})
}

// stray returns the last unit of such a run, by the day's problem, or -1 if there is none that the day is free to give up.
func (s *solver) stray(day int, p *framework.Problem, sequence framework.Sequence) int {
	for _, e := range s.endings(day) {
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

func (e ending) scorer(p *framework.Problem) *framework.Scorer {
	marks, values := e.Marks(p, p.Orders)
	track := func(s framework.Sequence) *endingTracker {
		return &endingTracker{e, marks, values, slices.Clone(s.Orders)}
	}
	return &framework.Scorer{
		Score: func(s framework.Sequence) float64 { return track(s).lacking(func(k int) int { return k }) },
		Class: func(unit int) int { return int(marks[unit]) },
		Track: func(s framework.Sequence) framework.Tracker { return track(s) },
	}
}

type endingTracker struct {
	ending
	marks  []int32
	values []string
	now    []int
}

// lacking is told where each position's unit stands now. A run that fills the day is taken to be long enough.
func (t *endingTracker) lacking(source func(k int) int) float64 {
	last, length := int32(0), 0
	for k := len(t.now) - 1; k >= 0 && length < t.Shortest; k-- {
		switch mark := t.marks[t.now[source(k)]]; {
		case mark == shape.PassedOver:
		case length == 0 && mark == 0:
			return 0
		case length == 0 || mark == last:
			last, length = mark, length+1
		default:
			return float64(max(0, t.Shortest-length-t.next[t.values[last]]))
		}
	}
	return 0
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
