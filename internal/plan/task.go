package plan

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// task is what one day's sequencers are asked. In a replan that is only to find places for the units that are new to the day.
type task struct {
	// listing is the day as it is scored, and held as the sequencers get it. Both list the same units.
	listing
	held runner.Case
	// kept is nil, or by shop: the orders that are to stay in this order among themselves.
	kept [][]string
	// settled is what the result is called if no sequencer has anything to do.
	settled string
}

// keep puts a priority in front that holds each shop to an order of some units, and the last most of all. It reports whether there are any.
func keep(p *framework.Problem, kept [][]string) bool {
	first := addStability(p, " ", kept)
	if first != nil {
		p.Objective = slices.Concat([]framework.Priority{first}, p.Objective)
	}
	return first != nil
}

// stayNear puts a priority behind the others that draws each shop to a sequence. The searches start from that.
func stayNear(p *framework.Problem, sequence framework.Sequence) {
	names := namesUpstream(p, sequence, func(int, int) bool { return true })
	names[len(names)-1] = lists.Map(sequence.Orders, func(order int) string { return p.Orders[order].Order })
	p.Objective = append(slices.Clip(p.Objective), addStability(p, "\t", names))
}

// addStability adds a measure for each shop that has an order. Their names are blanks, which no scenario can give.
func addStability(p *framework.Problem, blank string, orders [][]string) (terms framework.Priority) {
	for i, numbers := range orders {
		c, weight := framework.Criterion{Name: strings.Repeat(blank, 1+i), Type: "stability", Options: framework.Options{"sequence": numbers}}, 1.0
		if i < len(orders)-1 {
			c.Shop, weight = p.Shops[i].Name, 1.0/16
		}
		if len(numbers) > 0 {
			p.Measures, terms = append(slices.Clip(p.Measures), c), append(terms, framework.Term{Name: c.Name, Weight: weight})
		}
	}
	return terms
}

func (s *solver) newTask(ctx context.Context, day int, c runner.Case, listed []int) *task {
	t := &task{listing: listing{day, c, listed}, held: c}
	if s.isFrozen(day) {
		t.settled = publishedName
	}
	if s.expected == nil || s.isFrozen(day) {
		return t
	}
	p, front := *c.Problem, len(c.Problem.Frozen)
	for k, u := range listed {
		if s.isCarried(u) {
			front = max(front, k+1)
		}
	}
	t.held.Problem, p.Frozen = &p, frozenFront(p.Orders, front)
	published := map[int]bool{}
	for _, u := range s.expected[day] {
		published[u] = u != Empty
	}
	staying := slices.DeleteFunc(slices.Clone(listed[front:]), func(u int) bool { return !published[u] })
	if _, err := s.registry.Measure("stability"); err != nil || len(staying) == 0 || len(p.Shops) < 2 && s.weighsStability(day, 0) {
		return t
	}
	own, err := s.complete(ctx, t.listing, listed, ownName)
	if err != nil {
		return t
	}
	kept, isWeighed := make([][]string, max(1, len(p.Shops))), false
	if len(s.publishedRoute(day, listed).Orders) > 0 {
		kept = namesUpstream(&p, own.Results[0].Sequence, func(_, k int) bool { return k < front || published[listed[k]] })
	}
	kept[len(kept)-1] = slices.DeleteFunc(lists.Map(slices.Concat(listed[:front], staying), s.number), func(number string) bool { return number == "" })
	for shop := range kept {
		if s.weighsStability(day, shop) {
			kept[shop], isWeighed = nil, true
		}
	}
	if s.take(t.listing, own.Results[0].Sequence); keep(&p, kept) {
		t.kept = kept
	}
	if t.kept != nil && draft.ReordersBehind(&p, 0) { // a search seldom finds by itself how the buffers can do the kept orders
		stayNear(&p, own.Results[0].Sequence)
	}
	fresh := len(listed) - front - len(staying) - empties(listed[front:])
	switch {
	case isWeighed || own.Results[0].Evaluation.Hard > 0:
	case fresh > 0:
		t.shorten(min(1, 0.1+4*float64(fresh)/float64(len(listed))))
	case len(lists.LongestCommon(s.expected[day], listed)) == len(listed):
		t.settled = publishedName
	default:
		t.settled = ownName
	}
	return t
}

// weighsStability reports whether a line's own objective says what a move from an earlier plan costs in a shop.
func (h *Horizon) weighsStability(day, shop int) bool {
	line := h.Lines[h.Days[day].Line]
	p := line.Problem
	return slices.ContainsFunc(slices.Concat(p.Measures, p.Rules), func(c framework.Criterion) bool {
		return p.ShopOf(c.Shop) == shop && slices.ContainsFunc(line.References, func(r *Reference) bool { return r.Criterion == c.Name }) &&
			slices.ContainsFunc(slices.Concat(p.Objective...), func(term framework.Term) bool { return term.Name == c.Name })
	})
}

// shorten gives the sequencers a share of their budgets.
func (t *task) shorten(share float64) {
	t.held.Entries = lists.Map(t.held.Entries, func(entry runner.Entry) runner.Entry {
		if entry.Iterations > 0 {
			entry.Iterations = 1 + int64(share*float64(entry.Iterations))
		} else if entry.Sequencer.TimeLimit > 0 {
			entry.TimeLimit = time.Duration(share * float64(cmp.Or(entry.TimeLimit, entry.Sequencer.TimeLimit)))
		}
		return entry
	})
}

// release makes a report on the held day one on the day itself. What was proven of the one says nothing of the other.
func (t *task) release(report *runner.Report) *runner.Report {
	p := *report.Problem
	report.Problem, p.Frozen = &p, t.Problem.Frozen
	if t.kept == nil && len(t.held.Problem.Frozen) == len(p.Frozen) {
		return report
	}
	end := 1 + len(t.Problem.Objective)
	isKept := func(name string) bool { return strings.TrimSpace(name) == "" }
	drop := func(e *framework.Evaluation) {
		if t.kept != nil && e != nil && len(e.Objective) > 0 {
			maps.DeleteFunc(e.Scores, func(name string, _ float64) bool { return isKept(name) })
			e.Objective, e.Rounding = e.Objective[1:end], e.Rounding[min(1, len(e.Rounding)):min(end, len(e.Rounding))]
		}
	}
	for i := range report.Results {
		r := &report.Results[i]
		r.Optimal, r.Bounds, r.ObjectiveBound, r.Progress = false, nil, 0, nil
		drop(&r.Evaluation)
	}
	if drop(report.AsListed); t.kept != nil {
		p.Objective, p.Measures = p.Objective[1:end], slices.DeleteFunc(slices.Clone(p.Measures), func(c framework.Criterion) bool { return isKept(c.Name) })
	}
	return report
}

// strays reports whether a result that is no nearer to keeping the hard rules leaves the kept order, or gains nothing.
func (t *task) strays(found, own *runner.Result) bool {
	if t.kept == nil || found.Evaluation.Hard < own.Evaluation.Hard {
		return false
	}
	for shop, kept := range t.kept {
		numbers := lists.Map(found.Sequence.InShop(shop).Orders, func(order int) string { return t.Problem.Orders[order].Order })
		if len(lists.LongestCommon(kept, numbers)) < len(kept) {
			return true
		}
	}
	return found.Evaluation.Compare(own.Evaluation) > 0
}
