// Package assign chooses each order's line and day. It first fills the days by what they may hold,
// then puts each in an order that keeps the hard rules, and exchanges units where there is none.
// Its budgets count work and not time, so the same input gives the same plan.
package assign

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// Goal is what the orders ask for. Dates are numbered by working day.
type Goal struct {
	// Orders is by unit.
	Orders []Order
	// Dates is by day, and After is the date on which the backlog counts as built.
	Dates []int
	After int
	// Turns is by day: how many days begin before it, by the clock.
	Turns []int
	// Earliest is by line, then by unit: the index of the first day that may have it.
	Earliest [][]int32
	// Builds reports whether a line can build a unit at all, be that after the last day.
	Builds func(line, unit int) bool
	// Barred is by day, then by unit: those that it may not have for all that. A day may have nil.
	Barred [][]bool
	// Deadlines is by line, then by unit. A line has nil if no unit falls due within one of its days.
	Deadlines [][]Deadline
	// Urgency is by unit: its place among all, which breaks ties.
	Urgency []int32
	// Lots lists the units that must be built on one line. With OneDay, each is also built whole on one day, or not at all.
	Lots   [][]int32
	OneDay bool
	// EmptySlots is the most in one day.
	EmptySlots int
	// Pins is nil, or by day: the positions that keep what they have, rising.
	Pins [][]int
}

// Order is what one unit asks for.
type Order struct {
	// Weight is a whole number, so that sums are exact.
	Weight float64
	// Due is the last date on which it can be on time, and Begun is how many days have begun by its due time.
	Due, Begun int
	// Published is the index of its day in an earlier plan, or -1.
	Published int
	// Carried says that it should have been launched already.
	Carried bool
	// Lot is the number of its lot from 1, or 0.
	Lot int
}

// The levels of a value, in strict order.
const (
	lateness = iota
	backlog
	empties
	moves
	levels
)

// value counts from the plan that builds nothing.
type value [levels]float64

func (v value) plus(other value, times float64) value {
	for i := range v {
		v[i] += times * other[i]
	}
	return v
}

func (v value) compare(other value) int { return slices.Compare(v[:], other[:]) }

// Allows reports whether a unit of the bank may be built on a day.
func (g *Goal) Allows(u int32, day *draft.Day) bool {
	return g.AllowsOn(int(u), day.Line.Index, day.Index)
}

// AllowsOn is [Goal.Allows] by the indexes of a line and of one of its days.
func (g *Goal) AllowsOn(u, line, day int) bool {
	return int(g.Earliest[line][u]) <= day && (g.Barred[day] == nil || !g.Barred[day][u])
}

// First returns the index of a line's first day for a unit, which is beyond the last if it is released later, or -1 if the line cannot build it.
func (g *Goal) First(line, u int) int {
	if !g.Builds(line, u) {
		return -1
	}
	return int(g.Earliest[line][u])
}

// Late returns the working days by which a unit is late on a day, leaving its deadline aside, or with the day -1 in the backlog.
func (g *Goal) Late(u int32, day int) int {
	order := &g.Orders[u]
	if day < 0 {
		return max(0, g.After-order.Due)
	}
	// On the date that it is due, one line may begin in time and another too late.
	return max(g.Dates[day]-order.Due, bit(g.Turns[day] >= order.Begun))
}

// price is what it changes to build a unit on a day, and not to leave it.
func (g *Goal) price(u int32, day *draft.Day) (v value) {
	if int(u) == len(g.Orders) {
		return value{empties: 1}
	}
	order, date := &g.Orders[u], g.Dates[day.Index]
	v[lateness], v[backlog] = order.Weight*float64(g.Late(u, day.Index)-g.Late(u, -1)), -1
	switch {
	case order.Published == day.Index:
		v[moves] = -2
	case order.Published >= 0 && g.Dates[order.Published] == date: // another line is half a move
		v[moves] = -1
	}
	return v
}

// wishes gives, for each unit and then the empty slot, the first that the same days allow at the same prices.
func (g *Goal) wishes() []int32 {
	type wish struct {
		Order
		days string
	}
	var barred [][]bool
	for _, units := range g.Barred {
		if units != nil && !slices.ContainsFunc(barred, func(known []bool) bool { return &known[0] == &units[0] }) {
			barred = append(barred, units)
		}
	}
	wishes, numbers := make([]int32, len(g.Orders)), map[wish]int32{}
	var days []byte
	for u, order := range g.Orders {
		days, order.Lot = days[:0], 0
		for _, earliest := range g.Earliest {
			days = binary.AppendVarint(days, int64(earliest[u]))
		}
		for _, units := range barred {
			days = append(days, byte(bit(units[u])))
		}
		number, known := numbers[wish{order, string(days)}]
		if !known {
			number = int32(u)
			numbers[wish{order, string(days)}] = number
		}
		wishes[u] = number
	}
	return append(wishes, int32(len(wishes)))
}

// scales turns a value into one number. A step of each level outweighs many of the next,
// and a level that cannot vary takes up no range. It also returns the sizes of those steps, rising.
func (g *Goal) scales() (scales value, steps []float64) {
	const ratio = 32
	weights, published := []float64{0}, false
	for _, order := range g.Orders {
		if published = published || order.Published >= 0; order.Due < g.After {
			weights = append(weights, order.Weight)
		}
	}
	slices.Sort(weights)
	weights = slices.Compact(weights)
	heaviest, finest := weights[len(weights)-1], math.Inf(1)
	for i := 1; i < len(weights); i++ {
		finest = min(finest, weights[i]-weights[i-1])
	}
	step := 1.0
	for level, live := range slices.Backward([]bool{lateness: heaviest > 0, backlog: true, empties: g.EmptySlots > 0, moves: published}) {
		if live {
			scales[level], steps, step = step, append(steps, step), step*ratio
		}
	}
	if heaviest > 0 {
		scales[lateness] /= max(finest, min(weights[1], heaviest/1000))
		steps = append(steps, scales[lateness]*heaviest)
	}
	return scales, slices.Compact(steps)
}
