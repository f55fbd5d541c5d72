package assemble

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
)

// shopBehind returns the shop whose buffer a table lists, or -1 after a fault.
func (a *assembler) shopBehind(c *content) int {
	var buffered []int
	var names []string
	for i, block := range a.scenario.Shops {
		if block.Buffer.Capacity() > 0 {
			buffered, names = append(buffered, i), append(names, block.Text)
		}
	}
	switch {
	case a.scenario.FaultyData: // a buffer may have lost its sizes
	case buffered == nil:
		a.faults.Errorf(c.At, `no shop has a buffer. Declare the shops, and give one its buffer, as in shop "assembly" { buffer { places = 40 } }`)
	case c.Shop.Text == "" && len(buffered) > 1:
		a.faults.Errorf(c.At, "there are buffers before %s. Name the shop that takes units from this one, as in shop = %q", words.Joined(names), names[len(names)-1])
	case c.Shop.Text == "":
		return buffered[0]
	default:
		shop := a.scenario.ShopNamed(c.Shop, a.faults)
		if shop < 0 || slices.Contains(buffered, shop) {
			return shop
		}
		a.faults.Errorf(c.Shop.At, "there is no buffer before shop %q. Name the shop that takes units from it, which is one of %q", c.Shop.Text, names)
	}
	return -1
}

// addWaiting fills the buffers from their tables.
func (a *assembler) addWaiting(p *framework.Problem, d *demand) {
	var open *unclaimed
	for shop := range p.Shops {
		c, b := d.starts[shop].buffer, &p.Shops[shop].Buffer
		if c == nil || len(c.Buffer.Units) == 0 || !a.fits(c.Buffer, p.Shops[shop], d) {
			continue
		} else if open == nil {
			open = a.newUnclaimed(p, d)
		}
		var rows []heldRow
		for _, held := range c.Buffer.Units {
			if row, ok := open.claim(held); ok {
				rows = append(rows, row)
			}
		}
		if comesAsListed(p, shop) {
			slices.SortStableFunc(rows, func(x, y heldRow) int { return cmp.Compare(x.listed, y.listed) })
		}
		for _, row := range asTheyCame(rows) {
			b.Waiting = append(b.Waiting, framework.Waiting{Unit: row.unit, Lane: row.Lane})
			d.starts[shop].WaitingAt = append(d.starts[shop].WaitingAt, row.at)
		}
		if inside := len(slices.DeleteFunc(rows, func(row heldRow) bool { return b.Lanes > 0 && row.Lane == 0 })); inside > b.Held() {
			a.faults.Warnf(c.At, "the buffer before %q holds %d units, but its fill is %d, so the units that arrived last count as still on their way. To make them all available, set fill = %[2]d",
				p.Shops[shop].Name, inside, b.Held())
		}
	}
}

// fits reports whether a table has the columns that it needs, and the buffer the room.
func (a *assembler) fits(t *table.Buffer, shop framework.Shop, d *demand) bool {
	before, b := a.faults.Errors(), shop.Buffer
	switch {
	case d.list != nil && !t.HasOrders:
		a.faults.Errorf(t.HeaderAt, `demand %q is an order list, so each unit here needs its order. Add that column, or name it with columns = { order = "HEADER" }`, d.name)
	case d.list == nil && !t.HasProducts:
		a.faults.Errorf(t.HeaderAt, `demand %q has no orders, so each unit here needs its product. Add that column, or name it with columns = { product = "HEADER" }`, d.name)
	case b.Lanes > 0 && !t.HasLanes:
		a.faults.Errorf(t.HeaderAt, `the buffer before %q has lanes, so each unit here needs its lane. Add that column, or name it with columns = { lane = "HEADER" }`, shop.Name)
	case b.Lanes == 0 && len(t.Units) > b.Places:
		a.faults.Errorf(t.Units[b.Places].LaneAt, "the store before %q has %s, and this unit is one more. Correct the table, or the buffer's places", shop.Name, words.Count(b.Places, "place"))
	}
	counts, places := map[int]int{}, map[[2]int]diag.Place{}
	for _, unit := range t.Units {
		counts[unit.Lane]++
		switch first := places[[2]int{unit.Lane, unit.Place}]; {
		case unit.Lane == 0:
		case b.Lanes == 0:
			a.faults.Errorf(unit.LaneAt, "the buffer before %q is a store, which has no lanes. Leave this column out with ignore, or give the buffer its lanes and depth", shop.Name)
			return false
		case unit.Lane > b.Lanes:
			a.faults.Errorf(unit.LaneAt, "there is no lane %d: the buffer before %q has %s", unit.Lane, shop.Name, words.Count(b.Lanes, "lane"))
		case unit.Place > b.Depth:
			a.faults.Errorf(unit.PlaceAt, "there is no place %d in a lane with a depth of %d. If this column is not the place in the lane, leave it out with ignore", unit.Place, b.Depth)
		case unit.Place > 0 && first != nil:
			a.faults.Errorf(unit.PlaceAt, "place %d of lane %d is taken by the unit at %s", unit.Place, unit.Lane, diag.Cite(first))
		case counts[unit.Lane] == b.Depth+1:
			a.faults.Errorf(unit.LaneAt, "lane %d holds %s, and this is one more. Correct the table, or the buffer's depth", unit.Lane, words.Count(b.Depth, "unit"))
		default:
			places[[2]int{unit.Lane, unit.Place}] = unit.PlaceAt
		}
	}
	return a.faults.Errors() == before
}

// heldRow is a row of a buffer's table, with the unit of the demand that it names.
type heldRow struct {
	table.Held
	unit framework.Unit
	at   diag.Place
	// listed is its index in the order list, and number its own in the table.
	listed, number int
}

// unclaimed has a demand's units that no buffer holds so far: by order, or by product if it has no orders.
type unclaimed struct {
	*assembler
	demand *demand
	what   string
	names  []string
	// units has indexes into the order list, or else the product's, once for each unit.
	units   map[string][]int
	claimed map[string]int
	firsts  map[string]diag.Place
	rows    int
}

func (a *assembler) newUnclaimed(p *framework.Problem, d *demand) *unclaimed {
	u := &unclaimed{assembler: a, demand: d, what: "order", units: map[string][]int{}, claimed: map[string]int{}, firsts: map[string]diag.Place{}}
	if d.list == nil {
		u.what = "product"
	}
	for _, index := range p.Demanded() {
		var name string
		if d.list == nil {
			name = a.products.names[index]
		} else {
			name = d.orders[index].Order
		}
		if u.units[name] == nil {
			u.names = append(u.names, name)
		}
		u.units[name] = append(u.units[name], index)
	}
	return u
}

func (u *unclaimed) claim(held table.Held) (row heldRow, ok bool) {
	name := held.Order
	if u.demand.list == nil {
		name = held.Product
	}
	units, taken := u.units[name.Text], u.claimed[name.Text]
	switch {
	case name.Text == "":
		u.faults.Errorf(name.At, "the %s is blank. Fill it in, or delete the row", u.what)
	case units == nil:
		u.faults.Errorf(name.At, "demand %q has no %s %q. It must include the units that wait in a buffer, since the last shop has still to build them.%s",
			u.demand.name, u.what, name.Text, u.faults.Hint(name.Text, u.names))
	case taken == len(units):
		u.faults.Errorf(name.At, "%s %q is listed more often than the %s that demand %q has of it, first at %s. Delete one row",
			u.what, name.Text, words.Count(taken, "unit"), u.demand.name, diag.Cite(u.firsts[name.Text]))
	default:
		row = heldRow{held, framework.Unit{Product: units[taken]}, name.At, units[taken], u.rows}
		if u.demand.list != nil {
			row.unit = u.demand.orders[row.listed]
		}
		u.firsts[name.Text] = cmp.Or(u.firsts[name.Text], row.at)
		u.claimed[name.Text]++
		u.rows++
		return row, true
	}
	return row, false
}

// comesAsListed reports whether units reach a shop's buffer in the order of the order list.
func comesAsListed(p *framework.Problem, shop int) bool {
	return p.Shops[0].Given && !slices.ContainsFunc(p.Shops[:shop], func(s framework.Shop) bool { return s.Buffer.Reorders() })
}

// asTheyCame keeps the turns in which the lanes took a unit, and gives each lane's turns to its units from the head.
// Those that have no lane yet come last.
func asTheyCame(rows []heldRow) (came []heldRow) {
	lanes := map[int][]heldRow{}
	for _, row := range rows {
		lanes[row.Lane] = append(lanes[row.Lane], row)
	}
	for lane, own := range lanes {
		if lane > 0 {
			slices.SortFunc(own, func(x, y heldRow) int { return cmp.Or(x.Place-y.Place, x.number-y.number) })
		}
	}
	for _, row := range rows {
		if row.Lane > 0 {
			came, lanes[row.Lane] = append(came, lanes[row.Lane][0]), lanes[row.Lane][1:]
		}
	}
	return append(came, lanes[0]...)
}

// changeWaiting lets a buffer's units be changed as one list, which no other problem shares.
func changeWaiting(b *framework.Buffer, change func([]framework.Unit)) {
	units := lists.Map(b.Waiting, func(w framework.Waiting) framework.Unit { return w.Unit })
	change(units)
	b.Waiting = slices.Clone(b.Waiting)
	for k, unit := range units {
		b.Waiting[k].Unit = unit
	}
}
