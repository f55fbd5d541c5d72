package draft

import (
	"encoding/binary"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/empty"
)

// Rule is a line's rule, or the supply of one part, as a draft follows it.
type Rule struct {
	// Name is the rule's, and Part is empty unless it is about supply.
	Name, Part string
	Hard       bool
	Strain     int
	// Weight is the price of one Fault, for a search to set.
	Weight float64

	shape
	// line is nil for a supply, which lines may share.
	line *Line
	// remembers says that the shape keeps counts, so that an undo must be booked too.
	remembers bool
}

// shape is a kind of constraint.
type shape interface {
	// book takes a span out of the books with the sign -1, and after a change enters what stands
	// there with 1. The two results add up to the change in strain.
	book(s span, sign int) int
	// spots visits the indexes into Line.Units at which a change might ease a day.
	spots(day *Day, visit func(i int))
	// alike reports whether two units can change places for nothing.
	alike(line *Line, a, b int32) bool
}

// marks reduces each unit of a line to the number that a shape cares about.
type marks []int32

func (m marks) alike(_ *Line, a, b int32) bool { return m[a] == m[b] }

func (m marks) marking() marks { return m }

func (m marks) sum(units []int32) (total int) {
	for _, u := range units {
		total += int(m[u])
	}
	return total
}

func (ln *Line) mark(number func(framework.Unit) int) marks {
	m := make(marks, len(ln.Problem.Orders)+len(ln.Problem.Previous))
	for u := range m {
		m[u] = int32(number(ln.unit(int32(u))))
	}
	return m
}

// selects never picks an empty slot.
func (ln *Line) selects(c framework.Criterion, unit framework.Unit) bool {
	return !empty.Is(ln.Problem, unit) && c.Where.Matches(ln.Problem, unit)
}

// Follow sets the lines' rules up, once all days are added. It leaves out a type of rule that it does not know.
func (w *Draft) Follow(judge *evaluator.Evaluator, stocks []Stock) error {
	for _, line := range w.Lines {
		for _, c := range line.Problem.Rules {
			exact, relaxed, err := w.shapesOf(line, c, judge)
			if err != nil {
				return err
			}
			if exact != nil {
				w.add(&Rule{Name: c.Name, Hard: c.Hard, shape: exact, line: line}, relaxed)
			} else if c.Hard && c.Type != "shortage" {
				line.Unfollowed = c.Name
			}
		}
	}
	for _, stock := range stocks {
		if s := newSupply(w, stock); s != nil {
			w.add(&Rule{Name: s.rule, Part: stock.Part, Hard: s.hard, shape: s, remembers: true}, s)
		}
	}
	w.Relax(false)
	return nil
}

// shapesOf returns a rule's shape, and what stands for it while days are not in order. Either may be nil.
func (w *Draft) shapesOf(line *Line, c framework.Criterion, judge *evaluator.Evaluator) (exact, relaxed shape, err error) {
	switch c.Type {
	case "ratio", "spacing":
		window := newWindow(w, line, c)
		return window, window.relaxed(line), nil
	case "run":
		run := newRun(w, line, c)
		if size := max(run.pack, run.shortest); c.Hard && size > 1 {
			w.Packs = append(w.Packs, Pack{size, run.marks})
		}
		return run, run.relaxed(line), nil
	case "follow":
		follow := newFollow(w, line, c)
		return follow, follow.relaxed(line), nil
	case "changeover":
		return newChangeover(w, line, c), nil, nil
	case "precedence":
		return newPrecedence(w, line, c), nil, nil
	case "quantity":
		exact = newPeriods(w, line, c)
	case "position":
		exact, err = newPlaces(w, line, c, judge)
	}
	return exact, exact, err
}

func (w *Draft) add(rule *Rule, relaxed shape) {
	if w.all = append(w.all, rule); !rule.Hard {
		return
	}
	switch w.exact = append(w.exact, rule); relaxed {
	case nil:
	case rule.shape:
		w.relaxed = append(w.relaxed, rule)
	default:
		w.relaxed = append(w.relaxed, &Rule{Name: rule.Name, Hard: true, shape: relaxed, line: rule.line, remembers: true})
	}
}

// Spots visits the indexes into Line.Units at which a change might ease a day.
func (w *Draft) Spots(day *Day, visit func(i int)) {
	for _, rule := range day.Line.rules {
		if rule.Strain > 0 && !day.Frozen {
			rule.spots(day, visit)
			w.Work += int64(day.Len)
		}
	}
}

// Kinds gives one number to the units of the bank, and the empty slot, that no hard rule tells apart.
func (w *Draft) Kinds() []int32 {
	kinds, numbers := make([]int32, w.Empty+1), map[string]int32{}
	var key []byte
	for u := range kinds {
		key = key[:0]
		for _, rule := range w.exact {
			if marked, ok := rule.shape.(interface{ marking() marks }); ok {
				key = binary.AppendVarint(key, int64(marked.marking()[u]))
			} else {
				key = rule.shape.(*supply).appendKey(key, u)
			}
		}
		if _, seen := numbers[string(key)]; !seen {
			numbers[string(key)] = int32(len(numbers))
		}
		kinds[u] = numbers[string(key)]
	}
	return kinds
}

// Tail returns how many of a day's last units the hard rules can see from later days.
func (w *Draft) Tail(day *Day) (tail int) {
	line := day.Line
	if day.End() == len(line.Units) {
		return 0
	}
	for _, rule := range line.rules {
		switch r := rule.shape.(type) {
		case *window:
			tail = max(tail, r.length-1)
		case interface{ tail(*Day) int }:
			tail = max(tail, r.tail(day))
		}
	}
	return min(tail, day.Len)
}
