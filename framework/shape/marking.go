package shape

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// marking reduces each unit to the one small number that a rule cares about.
type marking struct {
	problem *framework.Problem
	size    int
	// of is by unit, and before is for the previous units.
	of, before []int32
	// with follows the word "units" in a message, and says in the plant's words which ones the rule is about.
	with string
}

// allUnits lists the day's units, and then the previous ones.
func allUnits(p *framework.Problem) []framework.Unit { return slices.Concat(p.Units(), p.Previous) }

// newMarking takes the marks of [allUnits].
func newMarking(p *framework.Problem, marks []int32) marking {
	own := len(marks) - len(p.Previous)
	return marking{problem: p, size: p.Size(), of: marks[:own:own], before: marks[own:]}
}

// markDay is for a shape that does not look back.
func markDay(p *framework.Problem, marks []int32) marking {
	return marking{problem: p, size: p.Size(), of: marks}
}

// about takes the words for the rule's units from its where.
func (m marking) about(c framework.Criterion) marking {
	if described := c.Where.Describe(m.problem); described != "" {
		m.with = " with " + described
	}
	return m
}

// units writes so many of the rule's units.
func (m marking) units(count int) string { return words.Count(count, "unit") + m.with }

func bit(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// markEach shares a long list out among the cores, which mostly wait for the units' attributes to come from memory.
func markEach(units []framework.Unit, mark func(framework.Unit) int32) []int32 {
	const batch = 8192
	marks := make([]int32, len(units))
	parallel.Each((len(units)+batch-1)/batch, runtime.GOMAXPROCS(0), func(_, i int) {
		for u := i * batch; u < min(len(units), (i+1)*batch); u++ {
			marks[u] = mark(units[u])
		}
	})
	return marks
}

// markValues numbers an attribute's values from 1 as they are met, and has mark turn each into a mark.
// It also returns the values by number. A missing value is "".
func markValues(p *framework.Problem, units []framework.Unit, attribute string, mark func(framework.Unit, int32) int32) (marks []int32, values []string) {
	numbers := map[string]int32{}
	marks, values = make([]int32, len(units)), []string{""}
	for u, unit := range units {
		if marks[u] = PassedOver; p.IsEmpty(unit) {
			continue
		}
		value, _ := p.Attribute(unit, attribute)
		if numbers[value] == 0 {
			numbers[value], values = int32(len(values)), append(values, value)
		}
		marks[u] = mark(unit, numbers[value])
	}
	return marks, values
}

// line returns the marks of the previous units, then of a sequence.
func (m marking) line(s framework.Sequence) []int32 {
	line := append(make([]int32, 0, len(m.before)+m.size), m.before...)
	for _, unit := range s.Units() {
		line = append(line, m.of[unit])
	}
	return line
}

// markAt is one mark of a line, without the cost of making it. Past the units that are given it is 0.
func (m *marking) markAt(units []int, i int) int32 {
	if k := uint(i - len(m.before)); k < uint(len(units)) {
		return m.of[units[k]]
	}
	if i < len(m.before) {
		return m.before[i]
	}
	return 0
}

// census returns how many of the day's units have each mark.
func (m marking) census() []int {
	counts := make([]int, max(2, slices.Max(slices.Concat(m.of, m.before))+1))
	for unit, number := range m.of {
		counts[number] += lineup.Count(m.problem, unit)
	}
	return counts
}

func (m marking) class(unit int) int { return int(m.of[unit]) }

// blame describes a fault between two indexes into a line. Its culprits are the units with a mark that guilty accepts.
func (m marking) blame(line []int32, first, last int, guilty func(mark int32) bool, amount float64, format string, args ...any) framework.Violation {
	v := framework.Violation{First: first - len(m.before), Last: last - len(m.before), Amount: amount, Message: fmt.Sprintf(format, args...)}
	for i := first; i <= last; i++ {
		if guilty(line[i]) {
			v.Culprits = append(v.Culprits, i-len(m.before))
		}
	}
	return v
}

func marked(mark int32) bool { return mark != 0 }
func always(int32) bool      { return true }

// block is a stretch of positions that a move keeps together.
type block struct{ start, length int }

// blocks returns the head, the middle and the tail of a move that is no reversal.
func blocks(m *framework.Move) (head, middle, tail block) {
	h, t := int(m.Head), int(m.Tail)
	return block{m.Start, h}, block{m.Start + h, m.End - m.Start - h - t}, block{m.End - t, t}
}

// isSwap is the move's own method without the copy, which stalls the processor for longer than most trackers take.
func isSwap(m *framework.Move) bool { return m.Head == 1 && m.Tail == 1 && !m.Reverse }
