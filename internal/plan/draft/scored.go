package draft

import (
	"fmt"
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Remembered is how many previous units a day gets at least, whatever its rules are known to see.
const Remembered = 50

// scored follows a hard rule that has no shape which the draft knows. It asks the rule's scorer
// about the whole of each day that a change concerns.
type scored struct {
	// marks groups the units that the rule probably cannot tell apart.
	marks
	draft     *Draft
	criterion framework.Criterion
	rule      framework.Rule
	fit       Fit
	// selected is 1 for the units that its where picks.
	selected marks
	// reach is how many previous units it is shown.
	reach int
	// strains is by a day's rank. known has those of late, by a hash of what the rule was shown, so that an undo is cheap.
	strains []int
	known   map[uint64]int
}

func newScored(w *Draft, line *Line, c framework.Criterion, registry *framework.Registry, fit Fit) (*scored, error) {
	rule, err := registry.Rule(c.Type)
	if err != nil {
		return nil, err
	}
	r, bank := &scored{draft: w, criterion: c, rule: rule, fit: fit, reach: Remembered, strains: make([]int, len(line.Days)), known: map[uint64]int{}}, line.Problem
	var whole *framework.Scorer
	if len(line.Days) > 0 {
		whole, _ = r.bind(line.Days[0], bank.Orders, bank.Previous)
	}
	if whole != nil {
		r.reach = max(r.reach, whole.Reach)
	}
	r.selected = shape.Pick(c.Where.Matches).Marks(bank, bank.Orders)
	numbers := map[string]int32{}
	for u, unit := range bank.Orders {
		key := fmt.Sprint(unit.Product, r.selected[u], unit.Attributes)
		if whole != nil && whole.Class != nil {
			key = fmt.Sprint(unit.Product, whole.Class(u))
		}
		if _, seen := numbers[key]; !seen {
			numbers[key] = int32(len(numbers))
		}
		r.marks = append(r.marks, numbers[key])
	}
	return r, nil
}

// bind returns the scorer of a day that has some units, and those as a sequence. The scorer is nil if the
// rule refuses the day, which is for the evaluator to report.
func (r *scored) bind(day *Day, units, previous []framework.Unit) (*framework.Scorer, framework.Sequence) {
	p := *day.Line.Problem
	p.Line.Start, p.Orders, p.Previous, p.Frozen, p.Demand = day.Launch, units, previous, nil, make([]int, len(p.Products))
	p.Measures, p.Rules, p.Objective, p.Underway = nil, []framework.Criterion{r.criterion}, nil, nil
	s := framework.Sequence{Products: make([]int, len(units)), Orders: make([]int, len(units))}
	for k, unit := range units {
		s.Products[k], s.Orders[k] = unit.Product, k
		p.Demand[unit.Product]++
	}
	r.draft.Work += int64(1000 + len(p.Products) + 50*(len(units)+len(previous)))
	own := &p
	if len(p.Shops) > 0 {
		own = bareShop(p, p.ShopOf(r.criterion.Shop))
	}
	fitted := r.fit(own)
	scorer, err := r.rule.Prepare(fitted, fitted.Rules[0], new(framework.Cache))
	if err != nil {
		return nil, s
	}
	return scorer, s
}

// ask is bind for a day as it stands.
func (r *scored) ask(day *Day) (*framework.Scorer, framework.Sequence) {
	line, from := day.Line, max(0, day.Start-r.reach)
	unit := func(u int32) framework.Unit {
		if u > r.draft.Empty {
			return line.Problem.Previous[u-r.draft.Empty-1]
		}
		built := line.Problem.Orders[u]
		built.Product = day.product(u)
		return built
	}
	return r.bind(day, lists.Map(day.Units(), unit), lists.Map(line.Units[from:day.Start], unit))
}

func (r *scored) strain(day *Day) int {
	const steepest, mostKnown = 1e6, 1 << 12
	if day.Len == 0 || day.Frozen {
		return 0
	}
	shown, key := day.Line.Units[max(0, day.Start-r.reach):day.End()], uint64(day.rank)<<32|uint64(day.Len)
	for _, u := range shown {
		key = bits.RotateLeft64(key*0x9e3779b97f4a7c15, 29) + uint64(u)
	}
	r.draft.Work += int64(len(shown))
	strain, known := r.known[key]
	if known {
		return strain
	}
	if scorer, sequence := r.ask(day); scorer != nil {
		if score := scorer.Score(sequence); score > 0 {
			strain = int(Fault * max(1, min(score, steepest)))
		}
	}
	if len(r.known) == mostKnown {
		clear(r.known)
	}
	r.known[key] = strain
	return strain
}

func (r *scored) book(s span, sign int) (change int) {
	for _, day := range s.day.Line.Days[s.day.rank:] {
		if sign < 0 || day.Start-s.to >= r.reach {
			break
		}
		strain := r.strain(day)
		change, r.strains[day.rank] = change+strain-r.strains[day.rank], strain
	}
	return change
}

func (r *scored) spots(day *Day, visit func(int)) {
	if r.strains[day.rank] == 0 {
		return
	}
	var blamed []int
	if scorer, sequence := r.ask(day); scorer != nil && scorer.Explain != nil {
		for _, v := range scorer.Explain(sequence) {
			blamed = append(blamed, v.Culprits...)
		}
	}
	for k := 0; k < day.Len && blamed == nil; k++ {
		visit(day.Start + k)
	}
	for _, k := range blamed {
		visit(day.Start + k)
	}
}

func (*scored) alike(_ *Line, a, b int32) bool { return a == b }

func (r *scored) tail(*Day) int { return r.reach }
