package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Stage is a published row in one shop.
type Stage struct {
	// Position is within its day. Lane is in the buffer before the shop, or 0.
	Position, Lane int
	// Built says that its launch there has passed. It is never set in the last shop.
	// WasBuilt says that the plan has it as built there from the start.
	Built, WasBuilt bool
}

// stage counts the shops that have built a row.
func (r *Row) stage() (shops int) {
	for i, s := range r.Shops {
		if s.Built {
			shops = i + 1
		}
	}
	return shops
}

// rowsIn returns a line's published rows in a shop's order, as far as the plan gives that.
func (h *Horizon) rowsIn(line, shop int) (rows []*Row) {
	for i := range h.Replan.Rows {
		if row := &h.Replan.Rows[i]; row.Line == line && row.Shops != nil {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b *Row) int {
		return cmp.Or(a.Date.Compare(b.Date), a.Shops[shop].Position-b.Shops[shop].Position)
	})
	return rows
}

// recallUpstream takes the earlier shops to have kept to the published plan, unless a table says what is in the buffers.
func (h *Horizon) recallUpstream() {
	for line, bank := range h.problems {
		up := &h.upstream[line]
		for shop := range bank.Shops {
			up.published = append(up.published, h.rowsIn(line, shop))
		}
		var bodies []body
		parked := h.parked(line)
		for stage := len(bank.Shops) - 1; stage > 0; stage-- {
			bodies = slices.Concat(bodies, waitingFor(stage, bank.Shops[stage].Buffer, up.published[stage-1]), parked[stage])
		}
		isListed := h.Lines[line].ListsBuffers || len(up.bodies) > 0
		up.isListed = isListed
		up.isRunning = len(bank.Shops) > 1 && h.Replan.hasBegun(line)
		for shop := range up.before {
			// A table that bears the plan out does not say where the launched units were among its own.
			if !isListed || len(bank.Shops[shop].Previous) == 0 && slices.Equal(h.numbersBehind(shop, bodies), h.numbersBehind(shop, up.bodies)) {
				up.before[shop] = h.builtBy(line, shop)
			}
		}
		if isListed {
			continue
		}
		up.bodies = bodies
		for shop := range up.before {
			up.frozen[shop] = slices.DeleteFunc(up.frozen[shop], func(u int) bool {
				return slices.ContainsFunc(up.bodies, func(b body) bool { return b.unit == u && b.stage > shop })
			})
		}
		for _, u := range up.begun() {
			h.bind(line, u)
		}
	}
	if len(h.boundTo) > 0 {
		h.goal = h.newGoal()
	}
}

// numbersBehind returns, sorted, the orders of those of some bodies that a shop has built.
func (h *Horizon) numbersBehind(shop int, bodies []body) (numbers []string) {
	for _, b := range bodies {
		if b.stage > shop && b.unit >= 0 {
			numbers = append(numbers, h.number(b.unit))
		}
	}
	slices.Sort(numbers)
	return numbers
}

// passedOver marks the units that a day can no longer get, since a shop has gone on to a later day. They would have to pass those of that day.
// It is nil for other days.
func (h *Horizon) passedOver(day int) []bool {
	d := h.Days[day]
	up := &h.upstream[d.Line]
	if !slices.ContainsFunc(up.bodies, func(b body) bool { return b.row != nil && b.row.Date.After(d.Date) }) {
		return nil
	}
	// A body that has been put off to a later day does not show that.
	if slices.ContainsFunc(up.published[0], func(row *Row) bool { return row.stage() == 0 && row.Fate != Launched && !row.Date.After(d.Date) }) {
		return nil
	}
	passed := slices.Repeat([]bool{true}, len(h.Orders))
	for _, row := range up.published[0] {
		if row.Fate == Waiting && row.Unit != Empty {
			passed[row.Unit] = row.Date.After(d.Date)
		}
	}
	return passed
}

// waitingFor takes rows in the order of the shop before a buffer. Only those that it has room for are in a lane yet,
// and no lane is known once a unit has been launched from behind another.
func waitingFor(stage int, buffer framework.Buffer, rows []*Row) (bodies []body) {
	inLane, known := make([]int, framework.MaxLanes+1), true
	for _, row := range rows {
		b := body{unit: row.Unit, stage: stage, lane: row.Shops[stage].Lane, row: row}
		switch {
		case row.Fate == Launched || row.stage() > stage:
			known = known && (b.lane == 0 || inLane[b.lane] == 0)
			continue
		case row.stage() < stage || row.Due && (row.Fate == Cancelled || row.Unit == Empty):
			continue
		case row.Fate == Cancelled:
			b.unit = gone
		}
		if len(bodies) >= buffer.Held()-1 {
			b.lane = 0
		}
		inLane[b.lane]++
		bodies, known = append(bodies, b), known && b.lane <= buffer.Lanes && (b.lane == 0 || inLane[b.lane] <= buffer.Depth)
	}
	for k := 0; k < len(bodies) && !known; k++ {
		bodies[k].lane = 0
	}
	return bodies
}

// publishedRoute has the rows of a day, and those of the units that a plan has brought to it from others.
func (h *Horizon) publishedRoute(day int, units []int) (r Route) {
	d, up, has := h.Days[day], &h.upstream[h.Days[day].Line], map[int]bool{}
	if len(up.published) == 0 {
		return r
	}
	for _, u := range units {
		has[u] = u != Empty
	}
	unitOf := func(row *Row) int {
		if u, standsIn := up.standIns[row]; standsIn {
			return u
		}
		return row.Unit
	}
	for shop, rows := range up.published {
		rows = slices.DeleteFunc(slices.Clone(rows), func(row *Row) bool {
			_, standsIn := up.standIns[row]
			return row.Fate != Waiting && !standsIn || !has[unitOf(row)] && (row.Due || !row.Date.Equal(d.Date))
		})
		if len(rows) == 0 {
			return Route{}
		}
		r.Orders = append(r.Orders, lists.Map(rows, unitOf))
		r.Lanes = append(r.Lanes, lists.Map(rows, func(row *Row) int { return row.Shops[shop].Lane }))
		if h.shopsOf(day)[shop].Buffer.Lanes == 0 {
			r.Lanes[shop] = nil
		}
	}
	return r
}

// settleBodies sees to it that the frozen units can get through the buffers. Where what is only inferred from the published
// plan is in their way, it cannot be so: first the lanes are then taken to be unknown, and then the order in which the bodies came.
func (h *Horizon) settleBodies() error {
	for line := range h.Lines {
		if err := h.letPass(line, h.fixed); err != nil {
			mend := `Freeze fewer days with --frozen, or list what is in the buffers in a table "buffer"`
			if h.Lines[line].ListsBuffers {
				mend = `Freeze fewer days with --frozen, or correct the table "buffer" if it is wrong`
			}
			return fmt.Errorf(`the frozen units cannot follow what the earlier shops have built or frozen. %s. %w`, mend, err)
		}
	}
	return nil
}

// letPass is [Horizon.settleBodies] for one line and any start.
func (h *Horizon) letPass(line int, start Plan) error {
	up := &h.upstream[line]
	up.bodies = slices.DeleteFunc(up.bodies, func(b body) bool { return b.unit == gone })
	err := h.passes(line, start)
	if err == nil || !slices.ContainsFunc(up.bodies, func(b body) bool { return b.row != nil }) {
		return err
	}
	for k := range up.bodies {
		up.bodies[k].lane = 0
	}
	if h.passes(line, start) == nil {
		return nil
	}
	h.putInTurn(line, start)
	return h.passes(line, start)
}

// putInTurn has a line's bodies come as they are to leave, with the empty slots between them.
func (h *Horizon) putInTurn(line int, start Plan) {
	up := &h.upstream[line]
	left, stages := slices.DeleteFunc(slices.Clone(up.bodies), func(b body) bool { return b.unit == Empty }), lists.Map(up.bodies, func(b body) int { return b.stage })
	up.bodies = nil
	for day, units := range start {
		for _, u := range units {
			if k := slices.IndexFunc(left, func(b body) bool { return b.unit == u }); k >= 0 {
				up.bodies, left = append(up.bodies, left[k]), slices.Delete(left, k, k+1)
			} else if u == Empty && len(left) > 0 && h.Days[day].Line == line {
				up.bodies = append(up.bodies, body{unit: Empty, stage: stages[min(len(up.bodies), len(stages)-1)]})
			}
		}
	}
	up.bodies = append(up.bodies, left...)
	slices.SortStableFunc(up.bodies, func(a, b body) int { return b.stage - a.stage })
}

// passes returns why a line cannot begin with some units, if it cannot. Its other bodies follow them.
func (h *Horizon) passes(line int, start Plan) error {
	left, plan, last := h.upstream[line].begun(), make(Plan, len(start)), -1
	if len(left) == 0 {
		return nil
	}
	for _, b := range h.upstream[line].bodies {
		if b.isParked && !slices.Contains(slices.Concat(start...), b.unit) { // it is in no unit's way
			left = slices.DeleteFunc(left, func(u int) bool { return u == b.unit })
		}
	}
	for day, units := range start {
		if h.Days[day].Line == line && len(left) > 0 && (len(units) > 0 || last < 0) {
			plan[day], last = units, day
			left = slices.DeleteFunc(left, func(u int) bool { return slices.Contains(units, u) })
		}
	}
	if last >= 0 && len(plan[last]) < h.Days[last].Slots && !h.isFrozen(last) {
		plan[last] = slices.Concat(plan[last], lists.Distinct(left))
	}
	_, err := h.Plant().route(plan, nil, false)
	return err
}
