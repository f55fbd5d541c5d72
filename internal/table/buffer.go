package table

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// Buffer is a table of the units that are in a buffer now. Only the scenario knows its lanes and its orders.
type Buffer struct {
	Units []Held
	// HeaderAt places the header, and the rest says which columns it has.
	HeaderAt                         fault.Position
	HasOrders, HasProducts, HasLanes bool
}

// Held is one unit in a buffer. A name has no text, and a number is 0, if its cell is blank or there is no such column.
type Held struct {
	Order, Product headed.Name
	// Lane and Place count from 1. Place 1 is the lane's head.
	Lane, Place     int
	LaneAt, PlaceAt fault.Position
}

type bufferReader struct {
	*headed.Reader
	// These are columns, or -1.
	order, product, lane, place int
}

func readBuffer(r *headed.Reader) *Buffer {
	r.Src.MayBeEmpty = true
	b := bufferReader{r, r.Column("order"), r.Column("product"), r.Column("lane"), -1}
	if b.lane >= 0 { // a store's places say nothing of what can leave
		b.place = r.Column("place")
	}
	if b.order < 0 && b.product < 0 {
		r.FailMissing("order", headed.ColumnsOf(headed.Only(r.Study(r.Spare()...), func(p *headed.Profile) bool { return p.IsUnique() && !p.Most(headed.IsDate) })), true)
	}
	for _, p := range r.Study(r.Spare()...) {
		b.accountFor(p)
	}
	buffer := &Buffer{HeaderAt: r.At(r.HeaderRow, -1), HasOrders: b.order >= 0, HasProducts: b.product >= 0, HasLanes: b.lane >= 0}
	for next := range r.Rows() {
		if key := b.key(); r.SkipsTotalRow(next, key) {
			continue
		} else if len(buffer.Units) == framework.MaxPlaces {
			r.Fail(r.At(next.Number, -1), "The table has more than the limit of %d units.", framework.MaxPlaces)
			break
		}
		unit := Held{Order: b.name(next, b.order, "order"), Product: b.name(next, b.product, "product")}
		unit.Lane, unit.LaneAt = b.number(next, b.lane, "lane")
		unit.Place, unit.PlaceAt = b.number(next, b.place, "place")
		buffer.Units = append(buffer.Units, unit)
		b.checkBlanks(buffer.Units)
	}
	return buffer
}

func (b bufferReader) key() int {
	if b.order >= 0 {
		return b.order
	}
	return b.product
}

func (b bufferReader) name(next *grid.Row, column int, what string) headed.Name {
	name := headed.Name{At: b.At(next.Number, column)}
	if !grid.Blank(next.At(column)) {
		name.Text = strings.Clone(b.Name(next, column, what))
	}
	return name
}

func (b bufferReader) number(next *grid.Row, column int, what string) (int, fault.Position) {
	at := b.At(next.Number, column)
	if grid.Blank(next.At(column)) {
		return 0, at
	}
	number, ok := countedIn(next.At(column))
	if b.CheckValue(at, next.At(column)) && (!ok || number < 1) {
		b.Fail(at, "%s is not a %s. Write a whole number, counting from 1.", fault.Quote(next.TextAt(column)), what)
	}
	return max(1, number), at
}

// countedIn takes 1.000 for neither one nor a thousand.
func countedIn(c grid.Cell) (int, bool) {
	number, ok := c.Number, c.Kind == grid.Number
	if !ok && !headed.ReadsBothWays(c.Text) {
		number, ok = parsePosition(c.Text)
	}
	if !ok || number != math.Trunc(number) || number < 0 || number > framework.MaxPlaces {
		return 0, false
	}
	return int(number), true
}

// checkBlanks looks at the last row. A blank lane above others may well mean "as above".
func (b bufferReader) checkBlanks(units []Held) {
	switch unit := units[len(units)-1]; {
	case unit.Lane == 0 && unit.Place > 0:
		b.Fail(unit.LaneAt, "The lane is blank, but the unit has a place. Fill it in.")
	case unit.Lane > 0 && unit.Place == 0 && b.place >= 0:
		b.Ask(unit.PlaceAt, "The place is blank. Fill it in.", b.Ignoring(b.place, "if the first row of each lane is the next unit to leave"))
	case unit.Lane > 0 && len(units) > 1 && units[len(units)-2].Lane == 0:
		b.Fail(units[len(units)-2].LaneAt, "The lane is blank. Fill it in. If the unit is still on its way to the buffer, move its row below all that have a lane.")
	}
}

// accountFor stops at a column which may say that a row is not one unit in this buffer, or that the rows are not in the lanes' order.
func (b bufferReader) accountFor(p *headed.Profile) {
	const (
		buffers = "buffer buffers shop store puffer speicher"
		comings = "enter entered entry arrived arrival came since in timestamp einfahrt eingang"
	)
	switch isOrderless := b.lane >= 0 && b.place < 0; {
	case b.IsFilter(p.Column) || p.Filled == 0:
	case sense.IsQuantity(p.Terms) && !p.All(headed.Among("1")):
		b.AskAbout(p, "may say how many units each row is, but a row here is one unit. Give each unit its own row.", b.Ignoring(p.Column, "if each row is already one unit"))
	case p.Terms.Any(buffers) && p.Terms.Only(buffers+" name no nr id") && len(p.Values) > 1:
		b.AskAbout(p, "may say that the units are in several buffers.", append(chooseOne(b.Reader, p.Column), b.Ignoring(p.Column, "if all units are in this buffer"))...)
	case isOrderless && b.mayBePlaces(p.Column):
		b.AskAbout(p, "may give each unit's place in its lane, and the rows are not in that order.",
			b.Naming(p.Column, "place", "if the unit with the lowest number leaves first"), b.Ignoring(p.Column, "if the first row of each lane is the next unit to leave"))
	case isOrderless && p.Terms.Any(comings) && p.All(headed.IsDate) && b.fallsInLane(p.Column):
		b.AskAbout(p, "may say when each unit came, and a lane's rows are not in that order. Sort them by it, oldest first.", b.Ignoring(p.Column, "if the first row of each lane is the next unit to leave"))
	}
}

func (b bufferReader) byLane(column int) map[string][]grid.Cell {
	lanes := map[string][]grid.Cell{}
	for next := range b.KeptRows() {
		if lane := next.TextAt(b.lane); lane != "" {
			lanes[lane] = append(lanes[lane], next.At(column))
		}
	}
	return lanes
}

// mayBePlaces reports whether a column numbers each lane's units from 0 or 1, and not as the rows stand.
func (b bufferReader) mayBePlaces(column int) (falls bool) {
	for _, cells := range b.byLane(column) {
		numbers := make([]int, len(cells))
		for i, c := range cells {
			var ok bool
			if numbers[i], ok = countedIn(c); !ok || numbers[i] > len(cells) {
				return false
			}
		}
		if len(slices.Compact(slices.Sorted(slices.Values(numbers)))) < len(cells) {
			return false
		}
		falls = falls || !slices.IsSorted(numbers)
	}
	return falls
}

func (b bufferReader) fallsInLane(column int) bool {
	for _, cells := range b.byLane(column) {
		times := launchesOf(lists.Map(cells, func(c grid.Cell) slot { return slot{launch: c.Text} }))
		if !slices.IsSortedFunc(slices.DeleteFunc(times, time.Time.IsZero), time.Time.Compare) {
			return true
		}
	}
	return false
}
