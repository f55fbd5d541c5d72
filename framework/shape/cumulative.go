package shape

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Cumulative limits the pieces of each part that have been used so far to those that Problem.Supply has brought.
// It scores the pieces that picked units lack. Other units take pieces, but are not judged.
type Cumulative struct{ Of Pick }

// Traits implements [framework.Shape].
func (Cumulative) Traits() framework.Traits { return framework.Traits{ByPart: true} }

// shortage is a [Cumulative] in one day.
type shortage struct {
	marking
	units []framework.Unit
	// stocks are the parts that a count of the pieces used can judge. The others are netted, which may be nil.
	stocks []*stock
	netted *netting
	// limits has a stock for each part of either kind, which is short no sooner than the part is.
	limits []*stock
	// hours is nil without launch times.
	hours *calendar.Calendar
}

// newShortage keeps the parts that some sequence could run short of.
func newShortage(p *framework.Problem, judged Pick) (*shortage, error) {
	hours, err := calendar.New(p.Line, p.Size())
	for _, delivery := range p.Supply {
		if err != nil && (!delivery.Time.IsZero() || !delivery.Expires.IsZero()) {
			return nil, fmt.Errorf("a delivery of %q has a time, but %w", delivery.Part, err)
		}
	}
	r := &shortage{marking: markDay(p, judged.Marks(p, p.Units())), units: p.Units(), hours: hours}
	var netted []*supply.Stock
	for _, part := range supply.Gather([]*framework.Problem{p}, nil) {
		arrivals := arrivalsOf(part, hours, r.size)
		lasting := slices.DeleteFunc(slices.Clone(arrivals), func(a arrival) bool { return a.end < r.size })
		switch s := newStock(p, part, lasting); {
		case part.Lines[0].Made || !s.canRunShort(p.Demand):
		case len(lasting) == len(arrivals) && len(part.Above) == 0:
			s.expired = expiredBy(part, hours, 0)
			r.stocks, r.limits = append(r.stocks, s), append(r.limits, s)
		default:
			netted, r.limits = append(netted, part), append(r.limits, hopefulStock(p, part, hours))
		}
	}
	if netted != nil {
		r.netted = &netting{r, netted, supply.NewLedger(netted, hours, r.size)}
	}
	return r, nil
}

// Scorer implements [framework.Shape].
func (c Cumulative) Scorer(p *framework.Problem, _ framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	r, err := newShortage(p, c.Of)
	if err != nil {
		return nil, err
	}
	scorer := &framework.Scorer{
		Score: r.score, Rounding: r.rounding, Explain: r.explain, Floor: sync.OnceValues(r.floor), Slots: r.slots, Hint: r.hint, Class: r.class,
		Begin: func() framework.Prefix { return r.begin() },
	}
	watched := 0
	if r.netted != nil {
		watched = r.size * (1 + len(r.netted.ledger.Open().Shelves)) / 2
	}
	for _, s := range r.stocks {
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
	if r.netted != nil {
		total += r.netted.score(sequence.Units())
	}
	return total
}

// rounding allows for one unit in each step that is only partly short.
func (r *shortage) rounding(score float64) (pieces float64) {
	for i := 0; i < len(r.limits) && score > 0; i++ {
		pieces += float64(len(r.limits[i].steps)) * r.limits[i].noise / r.limits[i].scale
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
				violations = append(violations, r.describe(v, s.name, s.downstream, s.deliveryAfter(step), s.expired))
			}
		}
	}
	if r.netted != nil {
		violations = append(violations, r.netted.explain(sequence.Units())...)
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

// describe completes a violation that has its culprits and its amount. Next may be the zero time.
func (r *shortage) describe(v framework.Violation, part string, downstream int, next time.Time, expired bool) framework.Violation {
	outlook := "no further delivery is listed"
	if !next.IsZero() {
		outlook = "the next delivery is at " + r.hours.Text(next)
	}
	if expired {
		outlook = "some have expired, and " + outlook
	}
	v.First, v.Last = v.Culprits[0], v.Culprits[len(v.Culprits)-1]
	v.Message = fmt.Sprintf("%q is %s short, first needed %s; %s. Waiting: %s",
		part, pieces(v.Amount), r.when(downstream, v.First), outlook, words.Counted(len(v.Culprits), "unit"))
	return v
}

// when says when the unit at a position takes its pieces.
func (r *shortage) when(downstream, k int) string {
	if r.hours == nil {
		return fmt.Sprintf("by position %d", k+1)
	}
	return "by " + r.hours.Text(r.hours.At(k+downstream))
}

// floor takes each part alone, with the units that need it least first. What is then missing
// at the end of any step has been missed by someone.
func (r *shortage) floor() (total float64, argument string) {
	for _, s := range r.limits {
		draws := lists.Map(r.problem.Demanded(), func(unit int) float64 { return r.draw(s, unit) * float64(r.of[unit]) })
		slices.Sort(draws)
		used, worst, why := 0.0, 0.0, ""
		for _, step := range s.steps {
			for _, draw := range draws[step.start:step.end] {
				used += draw
			}
			if short := used - step.arrived; short > max(worst, 2*s.noise) {
				worst, why = short, fmt.Sprintf("in any sequence, the line needs %s of %q %s, and has %s by then",
					pieces(used/s.scale), s.name, r.when(s.downstream, step.end-1), pieces(step.arrived/s.scale))
				if s.hopeful {
					why += ", including the pieces inside subassemblies in stock, and without those that will expire"
				}
			}
		}
		total, argument = total+worst/s.scale, cmp.Or(argument, why)
	}
	return total, argument
}

// slots begins where enough has come for the unit alone.
func (r *shortage) slots(unit int) (first, last int) {
	for i := 0; i < len(r.limits) && r.of[unit] == 1; i++ {
		s := r.limits[i]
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
	used, steps := make([]float64, len(r.limits)), make([]int, len(r.limits))
	units := lineup.SpreadOut(r.problem)
	ready := lists.Map(units, func(unit int) (first int) {
		for i, s := range r.limits {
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
	order, _ := lineup.Schedule(len(units), func(i int) (int, int) { return ready[i], i })
	return lists.Map(order, func(i int) int { return units[i] })
}

type shortagePrefix struct {
	*shortage
	length int
	// used is by stock.
	used []float64
	// book and trial are nil unless some parts are netted.
	book, trial *supply.Book
}

func (r *shortage) begin() *shortagePrefix {
	p := &shortagePrefix{shortage: r, used: make([]float64, len(r.stocks))}
	if r.netted != nil {
		p.book, p.trial = r.netted.ledger.Open(), r.netted.ledger.Open()
	}
	return p
}

func (p *shortagePrefix) Costs(units []int, costs []float64) {
	clear(costs[:len(units)])
	for i := 0; p.book != nil && i < len(units); i++ {
		copy(p.trial.Shelves, p.book.Shelves)
		costs[i] = p.netted.serve(p.trial, p.length, units[i])
	}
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
		next = p.begin()
	}
	if p.book != nil {
		copy(next.book.Shelves, p.book.Shelves)
		p.netted.serve(next.book, p.length, unit)
	}
	for j, s := range p.stocks {
		next.used[j] = p.used[j] + p.draw(s, unit)
	}
	next.length = p.length + 1
	return next
}
