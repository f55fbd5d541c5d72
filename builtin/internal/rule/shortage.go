package rule

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Shortage holds units back until their parts have come.
func Shortage() framework.Rule {
	return framework.Rule{
		Name:    "shortage",
		Help:    "The pieces that have not arrived when their unit reaches the part's station. With where, other units take pieces but are not judged.",
		Needs:   framework.Needs{Parts: true},
		Prepare: prepareShortage,
	}
}

type shortage struct {
	marking
	units  []framework.Unit
	stocks []*stock
	hours  *calendar.Calendar
}

func prepareShortage(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	stocks, hours, err := newStocks(p)
	if err != nil {
		return nil, err
	}
	r := &shortage{markSelected(p, criterion.Where), p.Units(), stocks, hours}
	scorer := &framework.Scorer{
		Score: r.score, Rounding: r.rounding, Explain: r.explain, Floor: sync.OnceValues(r.floor), Slots: r.slots, Hint: r.hint, Class: r.class,
		Begin: func() framework.Prefix { return &shortagePrefix{shortage: r, used: make([]float64, len(stocks))} },
	}
	watched := 0
	for _, s := range stocks {
		watched += s.safeFrom
	}
	if watched <= mostWatched {
		scorer.Track = func(s framework.Sequence) framework.Tracker { return r.track(s.Units()) }
	}
	return scorer, nil
}

func (r *shortage) draw(s *stock, unit int) float64 { return s.draws[r.units[unit].Product] }

// eachShort visits the selected units that lack pieces of a part, with the index of their step.
func (r *shortage) eachShort(s *stock, units []int, visit func(k, step int, pieces float64)) {
	used, step := 0.0, 0
	for k, unit := range units[:s.safeFrom] {
		if k == s.steps[step].end {
			step++
		}
		draw := r.draw(s, unit)
		used += draw
		if pieces := s.short(draw, used, s.steps[step].arrived); pieces > 0 && r.of[unit] == 1 {
			visit(k, step, pieces)
		}
	}
}

func (r *shortage) score(sequence framework.Sequence) (total float64) {
	for _, s := range r.stocks {
		short := 0.0
		r.eachShort(s, sequence.Units(), func(_, _ int, pieces float64) { short += pieces })
		total += short / s.scale
	}
	return total
}

// rounding allows for one unit in each step that is only partly short.
func (r *shortage) rounding(score float64) (pieces float64) {
	for i := 0; i < len(r.stocks) && score > 0; i++ {
		pieces += float64(len(r.stocks[i].steps)) * r.stocks[i].noise / r.stocks[i].scale
	}
	return pieces
}

// explain has one violation for the units that wait for one delivery, the earliest first.
func (r *shortage) explain(sequence framework.Sequence) (violations []framework.Violation) {
	for _, s := range r.stocks {
		byStep := make([]framework.Violation, len(s.steps))
		r.eachShort(s, sequence.Units(), func(k, step int, pieces float64) {
			v := &byStep[step]
			v.Culprits, v.Amount = append(v.Culprits, k), v.Amount+pieces
		})
		for step, v := range byStep {
			if v.Amount /= s.scale; v.Culprits != nil {
				v.First, v.Last = v.Culprits[0], v.Culprits[len(v.Culprits)-1]
				v.Message = fmt.Sprintf("%q is %s short, first needed %s; %s. Waiting: %s",
					s.name, pieces(v.Amount), r.when(s, v.First), r.nextDelivery(s, step), words.Counted(len(v.Culprits), "unit"))
				violations = append(violations, v)
			}
		}
	}
	slices.SortStableFunc(violations, func(a, b framework.Violation) int { return a.First - b.First })
	return violations
}

func pieces(count float64) string {
	if count == 1 {
		return "1 piece"
	}
	return strconv.FormatFloat(words.Rounded(count, 12), 'f', -1, 64) + " pieces"
}

// when says when the unit at a position takes its pieces.
func (r *shortage) when(s *stock, k int) string {
	if r.hours == nil {
		return fmt.Sprintf("by position %d", k+1)
	}
	return "by " + r.hours.Text(r.hours.At(k+s.downstream))
}

func (r *shortage) nextDelivery(s *stock, step int) string {
	next := s.next
	if step+1 < len(s.steps) {
		next = s.steps[step+1].since
	}
	if next.IsZero() {
		return "no more are due"
	}
	return "the next delivery is at " + r.hours.Text(next)
}

// floor takes each part alone, with the units that need it least first. What is then missing
// at the end of any step has been missed by someone.
func (r *shortage) floor() (total float64, argument string) {
	for _, s := range r.stocks {
		draws := lists.Map(plan.Units(r.problem), func(unit int) float64 { return r.draw(s, unit) * float64(r.of[unit]) })
		slices.Sort(draws)
		used, worst, why := 0.0, 0.0, ""
		for _, step := range s.steps {
			for _, draw := range draws[step.start:step.end] {
				used += draw
			}
			if short := used - step.arrived; short > max(worst, 2*s.noise) {
				worst, why = short, fmt.Sprintf("in any order, the line needs %s of %q %s, and has %s by then",
					pieces(used/s.scale), s.name, r.when(s, step.end-1), pieces(step.arrived/s.scale))
			}
		}
		total, argument = total+worst/s.scale, cmp.Or(argument, why)
	}
	return total, argument
}

// slots begins where enough has come for the unit alone.
func (r *shortage) slots(unit int) (first, last int) {
	for i := 0; i < len(r.stocks) && r.of[unit] == 1; i++ {
		s := r.stocks[i]
		for _, step := range s.steps {
			if draw := r.draw(s, unit); s.short(draw, draw, step.arrived) == 0 {
				break
			}
			first = max(first, step.end)
		}
	}
	return first, r.size - 1
}

// hint holds each unit of a level sequence back until the pieces for it and for all before it have come.
func (r *shortage) hint() []int {
	used, steps := make([]float64, len(r.stocks)), make([]int, len(r.stocks))
	units := plan.SpreadOut(r.problem)
	ready := lists.Map(units, func(unit int) (first int) {
		for i, s := range r.stocks {
			draw := r.draw(s, unit)
			for used[i] += draw; steps[i]+1 < len(s.steps) && s.short(draw, used[i], s.steps[steps[i]].arrived) > 0; {
				steps[i]++
			}
			if draw > 0 {
				first = max(first, s.steps[steps[i]].start)
			}
		}
		return first
	})
	order, _ := plan.Schedule(len(units), func(i int) (int, int) { return ready[i], i })
	return lists.Map(order, func(i int) int { return units[i] })
}

type shortagePrefix struct {
	*shortage
	length int
	// used is by stock.
	used []float64
}

func (p *shortagePrefix) Costs(units []int, costs []float64) {
	clear(costs[:len(units)])
	for j, s := range p.stocks {
		if p.length >= s.safeFrom {
			continue
		}
		arrived := s.steps[s.stepAt(p.length)].arrived
		for i, unit := range units {
			draw := p.draw(s, unit)
			costs[i] += float64(p.of[unit]) * s.short(draw, p.used[j]+draw, arrived) / s.scale
		}
	}
}

func (p *shortagePrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*shortagePrefix)
	if !ok {
		next = &shortagePrefix{shortage: p.shortage, used: make([]float64, len(p.used))}
	}
	for j, s := range p.stocks {
		next.used[j] = p.used[j] + p.draw(s, unit)
	}
	next.length = p.length + 1
	return next
}
