package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// body is a unit that some shops have built, and the last has not.
type body struct {
	// unit may be Empty, or gone.
	unit int
	// stage counts those shops, and so is the index of the one that it waits for.
	stage, lane int
	// row is the published one that it is known from, or nil.
	row *Row
	// isParked says that the published plan has left it in the backlog, so it has been taken out of its lane.
	isParked bool
}

// gone is the unit of a body whose order is cancelled. A frozen day may keep its place as an empty slot.
const gone = -2

// upstream is where the shops before a line's last stand as the horizon begins.
type upstream struct {
	// bodies has the furthest first, and then is in the order in which they came.
	bodies []body
	// before and frozen are by shop: all that it has built, and what it is to build next.
	before [][]framework.Unit
	frozen [][]int
	// published is by shop too, the last included: the published rows in its order.
	published [][]*Row
	// standIns has what has taken the places of some of those.
	standIns map[*Row]int
	// isListed says that a table has the bodies. isRunning says that the shops are at work, and so have only the lead that they have built.
	isListed, isRunning bool
	// travels marks the rows whose places must stay empty, and waits counts the empty slots that the line must begin with: see [Horizon.refill].
	travels map[*Row]bool
	waits   int
	// delayed marks the frozen units that the buffers cannot bring in their turn.
	delayed map[int]bool
}

// readUpstream takes what the lines' banks say, which a replan may add to.
func (h *Horizon) readUpstream() error {
	h.upstream, h.boundTo = make([]upstream, len(h.Lines)), map[int]int{}
	for line, bank := range h.problems {
		up := &h.upstream[line]
		for i, s := range slices.Backward(bank.Shops) {
			units := findUnits(bank, bank.Start(max(0, i-1)))[len(bank.Done(i)):]
			for k, w := range s.Buffer.Waiting {
				up.bodies = append(up.bodies, body{unit: h.inPlan(int32(units[k])), stage: i, lane: w.Lane})
			}
		}
		for i, s := range bank.Shops[:max(0, len(bank.Shops)-1)] {
			before, done := s.Previous, bank.Done(i)
			if len(before) == 0 {
				before = slices.Concat(bank.Previous, done)
			}
			frozen := lists.Map(findUnits(bank, bank.Start(i))[len(done):], func(u int) int { return h.inPlan(int32(u)) })
			up.before, up.frozen = append(up.before, before), append(up.frozen, frozen)
		}
		for _, u := range up.begun() {
			if h.isBoundElsewhere(line, u) {
				return fmt.Errorf("order %q is in a buffer or frozen on both line %q and line %q. List such units in each line's own file", h.number(u), h.Lines[h.boundTo[u]].Scenario, h.Lines[line].Scenario)
			}
			h.bind(line, u)
		}
	}
	return nil
}

// findUnits gives each of some units of a valid start the first of the bank's that it may stand for.
func findUnits(bank *framework.Problem, units []framework.Unit) []int {
	found, taken := bank.WithFrozen(units).FrozenOrders(), map[int]bool{}
	for _, u := range found {
		taken[u] = true
	}
	for k, unit := range units {
		for u := 0; found[k] < 0; u++ {
			if last := u == len(bank.Orders)-1; last || !taken[u] && bank.Orders[u].Product == unit.Product {
				found[k], taken[u] = u, true
			}
		}
	}
	return found
}

// begun lists the units of the bank that a shop has built or frozen.
func (up *upstream) begun() []int {
	units := append(lists.Map(up.bodies, func(b body) int { return b.unit }), slices.Concat(up.frozen...)...)
	return slices.DeleteFunc(units, func(u int) bool { return u < 0 })
}

// bind keeps a unit on a line, if that can build it.
func (h *Horizon) bind(line, unit int) {
	if h.Builds(line, unit) {
		h.boundTo[unit] = line
	}
}

// isBuilt reports whether any shop has built a unit.
func (h *Horizon) isBuilt(unit int) bool {
	return h.isBound(unit) && slices.ContainsFunc(h.upstream[h.boundTo[unit]].bodies, func(b body) bool { return b.unit == unit })
}

// pastOf is what a draft needs to know of a line's shops.
func (h *Horizon) pastOf(line int) draft.Past {
	up := h.upstream[line]
	past := draft.Past{Before: up.before}
	for _, b := range up.bodies {
		if b.unit >= 0 {
			past.Stages = append(past.Stages, make([]int8, len(h.Orders)-len(past.Stages))...)
			past.Stages[b.unit] = int8(b.stage)
		}
	}
	return past
}

// bodiesIn returns those that a plan has on a day. One that a later unit has passed must have been taken out of its lane.
func (h *Horizon) bodiesIn(plan Plan, day int) (own []body) {
	line := h.Days[day].Line
	left, inTurn := slices.Clone(h.upstream[line].bodies), true
	for d := 0; d <= day && len(left) > 0; d++ {
		if h.Days[d].Line != line {
			continue
		}
		counts := map[likeness]int{} // an order's first units on the line are its bodies, as in a file
		for _, u := range plan[d] {
			if u != Empty || inTurn {
				counts[h.like(u)]++
			}
		}
		left = slices.DeleteFunc(left, func(b body) bool {
			if counts[h.like(b.unit)]--; counts[h.like(b.unit)] >= 0 && d == day {
				own = append(own, b)
			}
			return counts[h.like(b.unit)] >= 0
		})
		for like, unbuilt := range counts {
			inTurn = inTurn && (d == day || like == h.like(Empty) || unbuilt <= 0)
		}
	}
	for k := 0; k < len(own) && !inTurn; k++ {
		own[k].lane = 0
	}
	return own
}

// toBuild returns the positions in the plan of a day's units, as a shop builds them, with -1 for those that it has built.
func (h *Horizon) toBuild(plan Plan, day, shop int) []int {
	if shop >= len(h.shopsOf(day))-1 {
		return lists.Indexes(len(plan[day]))
	}
	built, order := map[string]int{}, positionsIn(plan[day], h.orderIn(plan, day, shop))
	for _, b := range h.bodiesIn(plan, day) {
		if b.stage > shop {
			built[h.number(b.unit)]++
		}
	}
	for turn, k := range order {
		if number := h.number(plan[day][k]); built[number] > 0 {
			order[turn], built[number] = -1, built[number]-1
		}
	}
	return order
}

// WithBodiesFirst numbers a plan's like units so that a line's first mentions of an order are those that its shops have begun.
// A file cannot tell them apart.
func (h *Horizon) WithBodiesFirst(plan Plan) Plan {
	plan = plan.Clone()
	spots := map[int]*int{}
	for _, units := range plan {
		for k, u := range units {
			spots[u] = &units[k]
		}
	}
	for line := range h.Lines {
		open := map[string][]int{}
		for _, u := range lists.Distinct(h.upstream[line].begun()) {
			open[h.number(u)] = append(open[h.number(u)], u)
		}
		for day := 0; day < len(plan) && len(open) > 0; day++ {
			for k, u := range plan[day] {
				if begun := open[h.like(u).order]; h.Days[day].Line == line && len(begun) > 0 {
					*cmp.Or(spots[begun[0]], new(int)), plan[day][k] = u, begun[0]
					spots[u], spots[begun[0]], open[h.number(u)] = spots[begun[0]], &plan[day][k], begun[1:]
				}
			}
		}
	}
	return plan
}
