package rule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/quota"
)

// Quantity limits the selected units in each period of the day.
func Quantity() framework.Rule {
	return framework.Rule{
		Name: "quantity",
		Help: "How many selected units a stretch of the day, or each period of it such as a shift, must hold.",
		Options: []framework.Option{
			{
				Name: "every", Kind: framework.KindInt, Min: new(1.0), OrTime: true,
				Help: `the positions in a period, or "shift", "day" or a duration; without it the range is one period`,
			},
			count("min", 0, "the fewest selected units in a full period"),
			count("max", 0, "the most selected units in a period"),
			{Name: "from", Kind: framework.KindInt, OrTime: true, Help: "the first position or time that is covered; -1 is the last position"},
			{Name: "to", Kind: framework.KindInt, OrTime: true, Help: "the last position or time that is covered"},
		},
		Prepare: prepareQuantity,
	}
}

type quantity struct {
	marking
	// periods cover the whole day: those outside the rule's range limit nothing.
	periods []period
	// periodOf is by position.
	periodOf []int32
}

type period struct {
	start, end, fewest, most int
	// number counts the rule's own periods from 1, and is 0 outside its range.
	number int
}

func (p *period) cost(selected int) int { return max(0, p.fewest-selected, selected-p.most) }

func prepareQuantity(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
	fewest, most, err := limits(criterion.Options)
	if err = cmp.Or(err, needEither(criterion.Options, "max", "min")); err != nil {
		return nil, err
	}
	covered, err := quota.Periods(p, criterion.Options)
	if err != nil {
		return nil, err
	}
	r := &quantity{marking: markSelected(p, criterion.Where)}
	r.before = nil
	r.add(period{end: covered[0].Start, most: r.size})
	for i, c := range covered {
		r.add(period{c.Start, c.End, fewest * int(bit(c.Full)), most, i + 1})
	}
	r.add(period{start: len(r.periodOf), end: r.size, most: r.size})
	return &framework.Scorer{
		Score: r.score, Explain: r.explain, Floor: r.floor, Slots: r.slots(), Hint: r.hint, Class: r.class,
		Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
		Begin: func() framework.Prefix { return &quantityPrefix{quantity: r} },
	}, nil
}

func (r *quantity) add(p period) {
	if p.start < p.end {
		r.periodOf = append(r.periodOf, slices.Repeat([]int32{int32(len(r.periods))}, p.end-p.start)...)
		r.periods = append(r.periods, p)
	}
}

func (r *quantity) score(s framework.Sequence) (total float64) {
	for i, selected := range r.track(s).counts {
		total += float64(r.periods[i].cost(selected))
	}
	return total
}

func (r *quantity) explain(s framework.Sequence) (violations []framework.Violation) {
	line := r.line(s)
	for i, selected := range r.track(s).counts {
		p := &r.periods[i]
		if p.cost(selected) == 0 {
			continue
		}
		limit := fmt.Sprintf("at most %d are allowed", p.most)
		if selected < p.fewest {
			limit = fmt.Sprintf("at least %d are needed", p.fewest)
		}
		violations = append(violations, r.blame(line, p.start, p.end-1, marked, float64(p.cost(selected)),
			"%d selected in period %d, where %s", selected, p.number, limit))
	}
	return violations
}

// floor is exact: a unit can go to any period.
func (r *quantity) floor() (float64, string) {
	selected, room, needed, possible := r.census()[1], 0, 0.0, 0
	for _, p := range r.periods {
		room, needed, possible = room+min(p.most, p.end-p.start), needed+float64(p.fewest), possible+min(p.fewest, p.end-p.start)
	}
	if selected > room {
		return float64(selected-room-possible) + needed, fmt.Sprintf("%d units are selected, but its maximum leaves room for %d in %d positions", selected, room, r.size)
	}
	available := min(selected, possible)
	return needed - float64(available), fmt.Sprintf("its minimum needs %.0f selected units in all, but its periods can have %d", needed, available)
}

// slots keeps a unit out of the periods at either end of the day that have no place for its like.
func (r *quantity) slots() func(unit int) (first, last int) {
	var byMark [2]slots
	for mark := range byMark {
		open := func(p period) bool { return mark == 1 && p.most > 0 || mark == 0 && p.fewest < p.end-p.start }
		byMark[mark].last = r.size - 1
		if first := slices.IndexFunc(r.periods, open); first >= 0 {
			last := len(r.periods) - 1
			for !open(r.periods[last]) {
				last--
			}
			byMark[mark] = slots{r.periods[first].start, r.periods[last].end - 1}
		}
	}
	return func(unit int) (int, int) { return byMark[r.of[unit]].first, byMark[r.of[unit]].last }
}

// hint gives each period its minimum, deals out the other selected units as evenly as the maxima
// allow, and spreads them within the periods. That keeps the rule whenever anything does.
func (r *quantity) hint() []int {
	var byMark [2][]int
	byMark[0], byMark[1] = r.split()
	// Each position stands for one more selected unit in its period, and the most wanted are taken.
	shares, positions := make([]int, len(r.periods)), make([]int, r.size)
	for k := range positions {
		positions[k] = k
	}
	for _, k := range plan.SortedBy(positions, func(k int) float64 {
		p := &r.periods[r.periodOf[k]]
		nth := k - p.start + 1
		return float64(bit(nth > p.fewest)+bit(nth > p.most)) + (float64(nth)-0.5)/float64(p.end-p.start)
	})[:len(byMark[1])] {
		shares[r.periodOf[k]]++
	}
	units := make([]int, r.size)
	for k := range units {
		p, share := &r.periods[r.periodOf[k]], shares[r.periodOf[k]]
		due := func(k int) int { return (2*(k-p.start)*share + p.end - p.start) / (2 * (p.end - p.start)) }
		mark := due(k+1) - due(k)
		units[k], byMark[mark] = byMark[mark][0], byMark[mark][1:]
	}
	return units
}

type quantityPrefix struct {
	*quantity
	// selected counts within the current period.
	length, selected int
}

// Costs charges a unit as soon as it is one too many, or takes a place that the minimum needs.
func (p *quantityPrefix) Costs(units []int, costs []float64) {
	now := &p.periods[p.periodOf[p.length]]
	left := now.end - p.length
	byMark := [2]float64{float64(bit(p.selected+left <= now.fewest)), float64(bit(p.selected >= now.most))}
	for i, unit := range units {
		if costs[i] = byMark[p.of[unit]]; p.length == now.start {
			costs[i] += float64(max(0, now.fewest-left))
		}
	}
}

func (p *quantityPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	next := &quantityPrefix{p.quantity, p.length + 1, p.selected + int(p.of[unit])}
	if next.length == p.periods[p.periodOf[p.length]].end {
		next.selected = 0
	}
	return next
}
