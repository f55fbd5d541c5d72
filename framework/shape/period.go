package shape

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/quota"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Period wants from Least to Most picked units in each period of a day. One that is cut short keeps Most, but not Least.
type Period struct {
	Of Pick
	// Most may be [Unlimited].
	Least, Most int
	// Every is a number of positions, "shift", "day" or a duration such as "2h". With nil, the range is one period.
	Every any
	// From and To are the range, both included: a position from 1, or from the end as -1, a time as text, or nil.
	From, To any
	// Strict makes a range that lies outside the day an error. Otherwise it is cut to the day.
	Strict bool
}

// Traits implements [framework.Shape].
func (Period) Traits() framework.Traits { return framework.Traits{} }

// Span is one period of one day: the positions from Start up to, but not including, End.
type Span struct{ Start, End, Least, Most int }

// Penalty is the picked units that the period has too many or too few.
func (p *Span) Penalty(picked int) int { return max(0, p.Least-picked, picked-p.Most) }

// Spans returns the periods of a day, of which only the line, the size and what it has launched matter. There are none if the range misses the day.
func (s Period) Spans(p *framework.Problem) ([]Span, error) {
	if p.Lead > 0 && (s.Every == "shift" || s.Every == "day") && s.From == nil && s.To == nil {
		return s.spansAhead(p)
	}
	written := options(framework.Options{"every": s.Every, "from": s.From, "to": s.To})
	if !s.Strict {
		var applies bool
		if written, applies = quota.Fit(p.WholeDay(), written); !applies {
			return nil, nil
		}
	}
	covered, err := quota.Periods(p.WholeDay(), written)
	return s.remaining(p, lists.Map(covered, func(c quota.Period) Span { return Span{c.Start, c.End, s.Least * int(bit(c.Full)), s.Most} })), err
}

// spansAhead is for a shop that runs ahead of the last. Its first shift is one with the previous units of that shift.
func (s Period) spansAhead(p *framework.Problem) ([]Span, error) {
	begun, underway := *p, new(framework.Underway)
	underway.Start, underway.Passed = calendar.Begun(p.Line)
	known := min(underway.Passed, len(p.Previous))
	for slot := underway.Passed - known; slot < underway.Passed; slot++ {
		underway.Slots = append(underway.Slots, slot)
	}
	begun.Lead, begun.Underway = 0, underway
	spans, err := s.Spans(&begun)
	// No minimum holds for a period of which some units are not known.
	if hours, _ := calendar.New(begun.WholeDay().Line, 1); err == nil && len(spans) > 0 && known < underway.Passed {
		if unknown, now := hours.ShiftAt(underway.Passed-known-1), hours.ShiftAt(underway.Passed); unknown == now || s.Every == "day" {
			spans[0].Least = 0
		}
	}
	return spans, err
}

// remaining takes what has passed off a whole day's periods. A fault that no unit can mend any more does not count.
func (s Period) remaining(p *framework.Problem, spans []Span) []Span {
	passed := p.Passed()
	spans = slices.DeleteFunc(spans, func(span Span) bool { return span.End <= passed })
	for i := range spans {
		span := &spans[i]
		if span.Start < passed {
			picked := 0
			for k, unit := range p.Launched() {
				picked += int(bit(p.Underway.Slots[k] >= span.Start && s.Of.Has(p, unit)))
			}
			span.Start, span.Least, span.Most = passed, min(max(0, span.Least-picked), span.End-passed), max(0, span.Most-picked)
		}
		span.Start, span.End = span.Start-passed, span.End-passed
	}
	return spans
}

// periods is a [Period] in one day.
type periods struct {
	marking
	declared Period
	// spans cover the whole day: those outside the range limit nothing. ahead counts those before the range.
	spans []Span
	ahead int
	// periodOf is by position.
	periodOf []int32
}

// Scorer implements [framework.Shape].
func (s Period) Scorer(p *framework.Problem, criterion framework.Criterion, _ *framework.Registry) (*framework.Scorer, error) {
	if s.Least < 0 || s.Least > s.Most {
		return nil, fmt.Errorf("a period cannot hold at least %d and at most %d units", s.Least, s.Most)
	}
	covered, err := s.Spans(p)
	if err = cmp.Or(err, checkPlace("Every", s.Every), checkPlace("From", s.From), checkPlace("To", s.To)); err != nil {
		return nil, err
	}
	r := &periods{marking: markDay(p, s.Of.Marks(p, p.Units())).about(criterion), declared: s}
	if len(covered) > 0 {
		r.add(Span{End: covered[0].Start, Most: r.size})
	}
	r.ahead = len(r.spans)
	for _, span := range covered {
		r.add(span)
	}
	r.add(Span{Start: len(r.periodOf), End: r.size, Most: r.size})
	return &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Slots: r.slots(), Hint: r.hint, Class: r.class, Automaton: r.automaton,
		Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
		Begin: func() framework.Prefix { return &periodPrefix{periods: r} },
	}, nil
}

func (r *periods) add(p Span) {
	if p.Start < p.End {
		r.periodOf = append(r.periodOf, slices.Repeat([]int32{int32(len(r.spans))}, p.End-p.Start)...)
		r.spans = append(r.spans, p)
	}
}

func (r *periods) score(s framework.Sequence) (total float64) {
	for i, selected := range r.track(s).counts {
		total += float64(r.spans[i].Penalty(selected))
	}
	return total
}

func (r *periods) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	hours, _ := calendar.New(r.problem.Line, r.size) // nil for a line without times
	for i, selected := range r.track(s).counts {
		p := &r.spans[i]
		if p.Penalty(selected) == 0 {
			continue
		}
		limit := fmt.Sprintf("at most %d are allowed", p.Most)
		if selected < p.Least {
			limit = fmt.Sprintf("at least %d are needed", p.Least)
		}
		violations = append(violations, r.blame(line, p.Start, p.End-1, marked, float64(p.Penalty(selected)),
			"%s in %s, where %s", r.units(selected), r.name(i, hours), limit))
	}
	return violations
}

// name says which period is meant, and when its units are launched if the rule goes by the clock.
func (r *periods) name(i int, hours *calendar.Calendar) string {
	name, p := fmt.Sprintf("period %d", i+1-r.ahead), r.spans[i]
	isText := func(value any) bool {
		_, ok := value.(string)
		return ok
	}
	if hours == nil || !slices.ContainsFunc([]any{r.declared.Every, r.declared.From, r.declared.To}, isText) {
		return name
	}
	if r.declared.Every == "shift" {
		name = fmt.Sprintf("shift %q", r.problem.Line.Shifts[hours.ShiftAt(p.Start).Index].Name)
	}
	return fmt.Sprintf("%s (launches from %s to %s)", name, hours.Text(hours.At(p.Start)), hours.Text(hours.At(p.End-1)))
}

// floor is exact: a unit can go to any period.
func (r *periods) floor() (float64, string) {
	selected, room, needed, possible := r.census()[1], 0, 0.0, 0
	for _, p := range r.spans {
		room, needed, possible = room+min(p.Most, p.End-p.Start), needed+float64(p.Least), possible+min(p.Least, p.End-p.Start)
	}
	if selected > room {
		return float64(selected-room-possible) + needed, fmt.Sprintf("the day has %s, but the rule's maximum leaves room for %d in %d positions", r.units(selected), room, r.size)
	}
	available := min(selected, possible)
	return needed - float64(available), fmt.Sprintf("the rule's minimum needs %.0f %s%s in all, but its periods can have only %d", needed, words.Plural(int(min(needed, 2)), "unit"), r.with, available)
}

// slots keeps a unit out of the periods at either end of the day that have no place for its like.
func (r *periods) slots() func(unit int) (first, last int) {
	var byMark [2]slots
	for mark := range byMark {
		open := func(p Span) bool { return mark == 1 && p.Most > 0 || mark == 0 && p.Least < p.End-p.Start }
		byMark[mark].last = r.size - 1
		if first := slices.IndexFunc(r.spans, open); first >= 0 {
			last := len(r.spans) - 1
			for !open(r.spans[last]) {
				last--
			}
			byMark[mark] = slots{r.spans[first].Start, r.spans[last].End - 1}
		}
	}
	return func(unit int) (int, int) { return byMark[r.of[unit]].first, byMark[r.of[unit]].last }
}

// hint gives each period its minimum, deals out the other selected units as evenly as the maxima
// allow, and spreads them within the periods. That keeps the rule whenever anything does.
func (r *periods) hint() []int {
	var byMark [2][]int
	byMark[0], byMark[1] = r.split()
	// Each position stands for one more selected unit in its period, and the most wanted are taken.
	shares := make([]int, len(r.spans))
	for _, k := range lineup.SortedBy(lists.Indexes(r.size), func(k int) float64 {
		p := &r.spans[r.periodOf[k]]
		nth := k - p.Start + 1
		return float64(bit(nth > p.Least)+bit(nth > p.Most)) + (float64(nth)-0.5)/float64(p.End-p.Start)
	})[:len(byMark[1])] {
		shares[r.periodOf[k]]++
	}
	units := make([]int, r.size)
	for k := range units {
		p, share := &r.spans[r.periodOf[k]], shares[r.periodOf[k]]
		due := func(k int) int { return (2*(k-p.Start)*share + p.End - p.Start) / (2 * (p.End - p.Start)) }
		mark := due(k+1) - due(k)
		units[k], byMark[mark] = byMark[mark][0], byMark[mark][1:]
	}
	return units
}

type periodPrefix struct {
	*periods
	// selected counts within the current period.
	length, selected int
}

// Costs charges a unit as soon as it is one too many, or takes a place that the minimum needs.
func (p *periodPrefix) Costs(units []int, costs []float64) {
	now := &p.spans[p.periodOf[p.length]]
	left := now.End - p.length
	byMark := [2]float64{float64(bit(p.selected+left <= now.Least)), float64(bit(p.selected >= now.Most))}
	for i, unit := range units {
		if costs[i] = byMark[p.of[unit]]; p.length == now.Start {
			costs[i] += float64(max(0, now.Least-left))
		}
	}
}

func (p *periodPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	next := &periodPrefix{p.periods, p.length + 1, p.selected + int(p.of[unit])}
	if next.length == p.spans[p.periodOf[p.length]].End {
		next.selected = 0
	}
	return next
}
