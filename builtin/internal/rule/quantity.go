package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
)

// Quantity limits the selected units in each period of the day.
func Quantity() framework.Rule {
	return framework.Rule{
		Name: "quantity",
		Help: "How many selected units each period of the day, such as a shift, must hold.",
		Options: []framework.Option{
			required(count("every", 1, "the positions in a period")),
			count("min", 0, "the fewest selected units in a full period"),
			count("max", 0, "the most selected units in a period"),
		},
		Prepare: func(p *framework.Problem, criterion framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			fewest, most, err := limits(criterion.Options)
			if err != nil {
				return nil, err
			}
			r := &quantity{markSelected(p, criterion.Where), criterion.Options.Int("every"), fewest, most}
			r.before = nil
			return &framework.Scorer{
				Score: r.score, Explain: r.explain, Floor: r.floor, Class: r.class,
				Track: func(s framework.Sequence) framework.Tracker { return r.track(s) },
				Begin: func() framework.Prefix { return &quantityPrefix{quantity: r} },
			}, nil
		},
	}
}

type quantity struct {
	marking
	every, fewest, most int
}

func (r *quantity) cost(period, selected int) int {
	if period < r.size/r.every && selected < r.fewest {
		return r.fewest - selected
	}
	return max(0, selected-r.most)
}

func (r *quantity) score(s framework.Sequence) (total float64) {
	for period, selected := range r.track(s).counts {
		total += float64(r.cost(period, selected))
	}
	return total
}

func (r *quantity) explain(s framework.Sequence) (violations []framework.Violation) {
	t := r.track(s)
	for period, selected := range t.counts {
		amount := r.cost(period, selected)
		if amount == 0 {
			continue
		}
		limit := fmt.Sprintf("at most %d are allowed", r.most)
		if selected < r.fewest {
			limit = fmt.Sprintf("at least %d are needed", r.fewest)
		}
		violations = append(violations, r.blame(t.marks, period*r.every, min(r.size, (period+1)*r.every)-1, marked, float64(amount),
			"%d selected in period %d, where %s", selected, period+1, limit))
	}
	return violations
}

func (r *quantity) floor() (float64, string) {
	selected, full := r.census()[1], r.size/r.every
	if room := full*min(r.most, r.every) + min(r.most, r.size%r.every); selected > room {
		return float64(selected - room), fmt.Sprintf("%d units are selected, but at most %d in every %d leaves room for %d in %d positions",
			selected, r.most, r.every, room, r.size)
	}
	needed, available := float64(full)*float64(r.fewest), min(selected, full*r.every)
	return max(0, needed-float64(available)), fmt.Sprintf("at least %d in each of %d periods of %d needs %.0f selected units, but they can have %d",
		r.fewest, full, r.every, needed, available)
}

type quantityPrefix struct {
	*quantity
	// selected counts within the current period.
	length, selected int
}

// Costs charges a unit as soon as it is one too many, or takes a place that the minimum needs.
func (p *quantityPrefix) Costs(units []int, costs []float64) {
	full, left := p.length/p.every < p.size/p.every, p.every-p.length%p.every
	byMark := [2]float64{float64(bit(full && p.selected+left <= p.fewest)), float64(bit(p.selected >= p.most))}
	for i, unit := range units {
		if costs[i] = byMark[p.of[unit]]; full && left == p.every {
			costs[i] += float64(max(0, p.fewest-p.every))
		}
	}
}

func (p *quantityPrefix) Extend(unit int, _ framework.Prefix) framework.Prefix {
	next := &quantityPrefix{p.quantity, p.length + 1, p.selected + int(p.of[unit])}
	if next.length%p.every == 0 {
		next.selected = 0
	}
	return next
}

type quantityTracker struct {
	*quantity
	marks []int32
	// counts is by period.
	counts []int
}

func (r *quantity) track(s framework.Sequence) *quantityTracker {
	t := &quantityTracker{r, r.line(s), make([]int, (r.size+r.every-1)/r.every)}
	for k, mark := range t.marks {
		t.counts[k/r.every] += int(mark)
	}
	return t
}

// eachChange visits the periods that a move touches, with the change in their counts.
func (t *quantityTracker) eachChange(m framework.Move, visit func(period, change int)) {
	period, change := m.Start/t.every, 0
	end := (period + 1) * t.every
	if m.End <= end {
		return
	}
	eachMoved(m, func(k, source int) {
		if k >= end {
			visit(period, change)
			period, change = k/t.every, 0
			end = (period + 1) * t.every
		}
		change += int(t.marks[source] - t.marks[k])
	})
	visit(period, change)
}

func (t *quantityTracker) Delta(m framework.Move) float64 {
	delta := 0
	t.eachChange(m, func(period, change int) {
		delta += t.cost(period, t.counts[period]+change) - t.cost(period, t.counts[period])
	})
	return float64(delta)
}

func (t *quantityTracker) Apply(m framework.Move) {
	t.eachChange(m, func(period, change int) { t.counts[period] += change })
	framework.Rearrange(m, t.marks)
}

// Spots gives the selected units of a period with too many, and the others of one with too few.
func (t *quantityTracker) Spots(positions []int) []int {
	for k, mark := range t.marks {
		if period := k / t.every; t.cost(period, t.counts[period]) > 0 && mark == bit(t.counts[period] > t.most) {
			positions = append(positions, k)
		}
	}
	return positions
}
