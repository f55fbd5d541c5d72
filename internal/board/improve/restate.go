package improve

import (
	"maps"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/judge"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
)

// These attributes hold a unit's first and last position. No table's header can clash with them, as headers are trimmed.
const pinFrom, pinTo = " pinned from", " pinned to"

// task is a problem for a sequencer, and the way back from its answer to the day.
type task struct {
	problem *framework.Problem
	entry   runner.Entry
	// like gives, for each of the problem's units, a position of the day at which such a unit stands.
	like []int
}

// inDay returns the shops' orders and lanes of a checked answer as they are in the day's own problem.
func (t task) inDay(day *judge.Day, answer framework.Sequence) framework.Sequence {
	if len(t.problem.Shops) == 0 {
		return framework.Sequence{}
	}
	orders, indexes := make([]framework.Sequence, len(t.problem.Shops)), day.Sequence.Units()
	for i := range orders {
		own := answer.InShop(i)
		orders[i] = day.Case.Problem.SequenceOf(lists.Map(own.Units(), func(u int) int { return indexes[t.like[u]] }))
		orders[i].Lanes = own.Lanes
	}
	return framework.InSeries(orders)
}

// plainTask says nothing of the pins, so that only repairing an answer keeps them.
func plainTask(day *judge.Day, entry runner.Entry) task {
	t := task{day.Case.Problem, entry, make([]int, len(day.Case.Problem.Units()))}
	for k, u := range day.Sequence.Units() {
		t.like[u] = k
	}
	return t
}

// restatedTask says which positions are fixed in the words that every plugin knows: those at the
// front are frozen, and a hard position rule holds the others.
func restatedTask(registry *framework.Registry, day *judge.Day, entry runner.Entry, fixed []bool) task {
	p, indexes := *day.Case.Problem, day.Sequence.Units()
	units, firstFree := p.Units(), slices.Index(fixed, false)
	// A frozen unit without a number would stand for any of its product, so the front ends before an empty slot.
	front := 0
	for front < firstFree && !day.Case.Problem.IsEmpty(units[indexes[front]]) {
		front++
	}
	t := task{entry: entry}
	for k := range indexes {
		t.like = append(t.like, k)
	}
	// Searches start from the order list, so theirs is the plan as it stands, unless the list is what the first shop builds.
	byIndex := func(a, b int) int { return indexes[a] - indexes[b] }
	if len(p.Shops) > 0 && p.Shops[0].Given {
		slices.SortStableFunc(t.like, byIndex)
	} else if entry.Sequencer.TimeLimit == 0 {
		slices.SortStableFunc(t.like[front:], byIndex)
	}
	planned := lists.Map(indexes, func(u int) framework.Unit { return units[u] })
	if len(p.Orders) == 0 {
		number(&p, day.Sequence, planned)
	}
	p.Orders, p.Frozen = lists.Map(t.like, func(k int) framework.Unit { return planned[k] }), planned[:front]
	t.problem, t.entry.RepeatCycle = &p, false
	if !slices.Contains(fixed[front:], true) {
		return t
	}
	// The units of one order must not differ, so each first gets a number of its own.
	t.entry.Options = portable.Options(&p, registry, entry.Sequencer.Options, entry.Options)
	t.problem = portable.Problem(&p, registry)
	t.problem.Orders = slices.Clone(t.problem.Orders)
	lastFree := len(fixed) - 1
	for fixed[lastFree] {
		lastFree--
	}
	for i, k := range t.like {
		// Empty slots that stay without a number must stay alike. Those outside the stretch are held by the others' keeping out.
		unit := &t.problem.Orders[i]
		if k < front || unit.Order == "" {
			continue
		}
		attributes := map[string]string{pinFrom: strconv.Itoa(firstFree + 1), pinTo: strconv.Itoa(lastFree + 1)}
		if fixed[k] {
			attributes[pinFrom], attributes[pinTo] = strconv.Itoa(k+1), strconv.Itoa(k+1)
		}
		maps.Copy(attributes, unit.Attributes)
		unit.Attributes = attributes
	}
	t.problem.Rules = slices.Clone(t.problem.Rules)
	if day.Evaluation.Hard > 0 {
		soften(t.problem)
	}
	t.problem.Rules = append(t.problem.Rules, framework.Criterion{
		Name: freeName(t.problem, "pins"), Type: "position", Hard: true,
		Options: framework.Options{"earliest": pinFrom, "latest": pinTo},
	})
	return t
}

// number makes an order of each unit of a sequence, also where it waits in a buffer.
func number(p *framework.Problem, sequence framework.Sequence, planned []framework.Unit) {
	for k := range planned {
		planned[k].Order = "unit #" + strconv.Itoa(k+1)
	}
	p.Shops = slices.Clone(p.Shops)
	for i := 1; i < len(p.Shops); i++ {
		b, exits := &p.Shops[i].Buffer, shop.Exits(sequence.InShop(i-1).Units(), sequence.Units())[len(p.Done(i)):]
		b.Waiting = slices.Clone(b.Waiting)
		for k := range b.Waiting {
			b.Waiting[k].Unit = planned[exits[k]]
		}
	}
}

// soften makes the hard rules the first priority, or else a search would give up a pin to mend one.
func soften(p *framework.Problem) {
	var first framework.Priority
	for i, rule := range p.Rules {
		if rule.Hard {
			first, p.Rules[i].Hard = append(first, framework.Term{Name: rule.Name, Weight: 1}), false
		}
	}
	p.Objective = slices.Concat([]framework.Priority{first}, p.Objective)
}

func freeName(p *framework.Problem, name string) string {
	for slices.ContainsFunc(slices.Concat(p.Measures, p.Rules), func(c framework.Criterion) bool { return c.Name == name }) {
		name += "_"
	}
	return name
}
