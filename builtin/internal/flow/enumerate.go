package flow

import (
	"context"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// reachedOrder is a stage's order, with the best way to it through the stages before.
type reachedOrder struct {
	units, lanes []int
	// value is of this stage and those before.
	value  goal.Value
	before *reachedOrder
}

// Enumerate tries every order of every stage, if that takes no more than some steps. Stages meet only at
// their buffers, so each order needs just the best one before it that the buffer can turn into it.
func (l *Line) Enumerate(ctx context.Context, work int64) {
	size, orders := l.goal.Size, 0.0
	for i := range l.stages {
		orders += l.countOrders(i)
	}
	if size > longestEnumerated || orders > mostOrders {
		return
	}
	if work -= int64(orders) * int64((scoreSteps+4*size)*(1+len(l.goal.Terms()))); work <= 0 {
		return
	}
	var layer []*reachedOrder
	for i, s := range l.stages {
		before, rest := layer, make(goal.Value, len(l.floors))
		for _, later := range l.stages[i+1:] {
			rest = sum(rest, lists.Map(later.levels, func(level goal.Level) (floor float64) {
				for _, t := range level {
					floor += t.Weight * t.Bound(false)
				}
				return floor
			}))
		}
		layer = nil
		for units := range l.eachOrder(s) {
			o := &reachedOrder{units: units, value: s.value(l.goal.Problem.SequenceOf(units))}
			if i == 0 {
				layer = append(layer, o)
				continue
			}
			least := sum(o.value, rest)
			// Only those are worth trying that could still beat the best plan.
			worth, _ := slices.BinarySearchFunc(before, least, func(b *reachedOrder, least goal.Value) int { return l.goal.Compare(sum(b.value, least), l.Best.Value) })
			for n := 0; n < worth && o.before == nil; n++ {
				if work -= int64(size); !arrives(before[n].units, units, s.buffer.Fill) {
					continue
				}
				lanes, obstacle := s.buffer.Pass(shop.Exits(before[n].units, units), nil, nil)
				if work -= passSteps; obstacle == nil {
					o.before, o.lanes, o.value = before[n], lanes, sum(o.value, before[n].value)
					layer = append(layer, o)
				} else if obstacle.Kind == shop.NoLaneFound {
					return
				}
			}
			if o.before != nil && i == len(l.stages)-1 {
				l.Offer(o.plan())
			}
			if work < 0 || ctx.Err() != nil {
				return
			}
		}
		slices.SortStableFunc(layer, func(a, b *reachedOrder) int { return l.goal.Compare(a.value, b.value) })
	}
	if l.Proven = true; len(layer) > 0 {
		l.Offer(layer[0].plan())
	}
}

func sum(a, b goal.Value) goal.Value {
	total := slices.Clone(a)
	for i := range total {
		total[i] += b[i]
	}
	return total
}

func (o *reachedOrder) plan() Plan {
	plan := Plan{Value: o.value}
	for ; o != nil; o = o.before {
		plan.Orders, plan.Lanes = slices.Insert(plan.Orders, 0, o.units), slices.Insert(plan.Lanes, 0, o.lanes)
	}
	return plan
}

// arrives is a quick test, which a pass would make too: the first units to leave must be among the first to come.
func arrives(before, behind []int, fill int) bool {
	for k := 0; k+fill < len(before); k++ {
		if !slices.Contains(before[:k+fill], behind[k]) {
			return false
		}
	}
	return true
}

// lots returns the demand by twins.
func (l *Line) lots() (lots [][]int) {
	byTwin := map[int]int{}
	for _, u := range l.goal.Problem.Demanded() {
		if _, seen := byTwin[l.twins[u]]; !seen {
			byTwin[l.twins[u]], lots = len(lots), append(lots, nil)
		}
		lots[byTwin[l.twins[u]]] = append(lots[byTwin[l.twins[u]]], u)
	}
	return lots
}

// countOrders counts a stage's orders, or more if it has frozen products that leave a choice of order.
func (l *Line) countOrders(stage int) float64 {
	s, left, logarithm, size := l.stages[stage], map[int]int{}, 0.0, 0
	for k, u := range l.Best.Orders[stage] {
		if k >= len(s.Start) || s.Start[k].Order == "" && len(l.goal.Problem.Orders) > 0 {
			left[l.twins[u]]++
			size++
			logarithm += math.Log(float64(size) / float64(left[l.twins[u]]))
		}
	}
	return math.Exp(min(logarithm, 100))
}

// eachOrder yields the orders that a stage's start allows, with twins as they are listed.
func (l *Line) eachOrder(s *stage) func(yield func([]int) bool) {
	lots, units, order := l.lots(), l.goal.Problem.Units(), make([]int, 0, l.goal.Size)
	return func(yield func([]int) bool) {
		var extend func() bool
		extend = func() bool {
			if len(order) == l.goal.Size {
				return yield(slices.Clone(order))
			}
			for i, lot := range lots {
				if len(lot) > 0 && s.allows(len(order), units[lot[0]]) {
					if order, lots[i] = append(order, lot[0]), lot[1:]; !extend() {
						return false
					}
					order, lots[i] = order[:len(order)-1], lot
				}
			}
			return true
		}
		extend()
	}
}
