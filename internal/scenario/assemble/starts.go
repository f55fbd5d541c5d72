package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Start says where a demand's files give what one shop begins with.
type Start struct {
	// PreviousAt is nil unless the shop has previous units of its own. PreviousColumns has the attributes of
	// their table, if they have one. Listed counts them in a shop before the last, where waiting units may follow.
	PreviousAt      diag.Place
	PreviousColumns []string
	Listed          int
	// FrozenAt and WaitingAt place each of its frozen units, and each that waits before it.
	FrozenAt, WaitingAt []diag.Place
	// ListsBuffer says that a table has what waits before it, be that nothing.
	ListsBuffer bool
}

type start struct {
	Start
	previous []framework.Unit
	// previousKinds stands beside those, where [assembler.units] tells kinds apart.
	previousKinds []int
	// Either table may be nil.
	previousList, buffer *content
	frozen               []decl.Name
}

func (a *assembler) newStarts() []start { return make([]start, max(1, len(a.scenario.Shops))) }

func (a *assembler) addWrittenStarts(d *demand) {
	frozenAt := map[int]diag.Place{}
	for _, written := range d.block.Starts {
		shop := a.scenario.ShopNamed(written.Shop, a.faults)
		if shop < 0 {
			continue
		}
		s := &d.starts[shop]
		if first := frozenAt[shop]; written.Frozen != nil && first != nil {
			a.faults.Errorf(written.Shop.At, "duplicate frozen units: they are first given at %s", diag.Cite(first))
		} else if written.Frozen != nil {
			s.frozen, frozenAt[shop] = written.Frozen, written.Shop.At
			s.FrozenAt = lists.Map(s.frozen, func(name decl.Name) diag.Place { return name.At })
		}
		if written.Previous == nil || a.launched != nil || !a.claimPrevious(s, written.Shop.At) {
			continue
		}
		for _, name := range written.Previous {
			if product, known := a.lookUp(&a.products, "product", name); known {
				s.previous, s.previousKinds = append(s.previous, framework.Unit{Product: product}), append(s.previousKinds, product)
			}
		}
	}
}

func (a *assembler) claimPrevious(s *start, at diag.Place) bool {
	if s.PreviousAt != nil {
		a.faults.Errorf(at, "duplicate previous units: they are first given at %s", diag.Cite(s.PreviousAt))
		return false
	}
	s.PreviousAt = at
	return true
}

// addStartTables gives a table that names no demand to all that have nothing of their own.
func (a *assembler) addStartTables(list *demandList) {
	general := demand{starts: a.newStarts()}
	for _, c := range a.tablesOf(decl.Previous, decl.Buffer) {
		d := &general
		if c.Demand.Text != "" {
			d = a.find(list, c.Demand, fmt.Sprintf("there is no demand %q.", c.Demand.Text))
		}
		switch shop := a.shopOf(c); {
		case d == nil || shop < 0:
		case c.Kind == decl.Previous:
			a.addPreviousTable(&d.starts[shop], c)
		case d.starts[shop].buffer != nil:
			a.faults.Errorf(c.At, "duplicate table of this buffer: it is first given at %s", diag.Cite(d.starts[shop].buffer.At))
		default:
			d.starts[shop].buffer = c
		}
	}
	for _, d := range list.all {
		for i, common := range general.starts {
			s := &d.starts[i]
			if s.PreviousAt == nil {
				s.previous, s.previousKinds, s.previousList = common.previous, common.previousKinds, common.previousList
				s.PreviousAt, s.PreviousColumns = common.PreviousAt, common.PreviousColumns
			}
			s.buffer = cmp.Or(s.buffer, common.buffer)
			s.ListsBuffer = s.buffer != nil
		}
		for i, block := range a.scenario.Shops {
			if last := len(d.starts) - 1; i < last {
				d.starts[i].followPlan(block.Text, d.starts[last])
			}
		}
	}
}

// followPlan gives a shop its own order of the previous units, if they are a plan that has it: its own or else the last shop's.
func (s *start) followPlan(shop string, last start) {
	from := *s
	if s.PreviousAt == nil {
		from = last
	}
	if from.previousList != nil && from.previousList.List.InShops[shop] != nil {
		order := from.previousList.List.InShops[shop]
		s.previous = lists.Map(order, func(k int) framework.Unit { return from.previous[k] })
		s.previousKinds = lists.Map(order[:len(from.previousKinds)], func(k int) int { return from.previousKinds[k] })
		s.previousList, s.PreviousAt, s.PreviousColumns = from.previousList, from.PreviousAt, from.PreviousColumns
	}
	s.Listed = len(s.previous)
}

// shopOf returns the shop that a table is about, or -1 after a fault.
func (a *assembler) shopOf(c *content) int {
	if c.Kind == decl.Buffer {
		return a.shopBehind(c)
	}
	return a.scenario.ShopNamed(c.Shop, a.faults)
}

func (a *assembler) addPreviousTable(s *start, c *content) {
	if !a.claimPrevious(s, c.At) {
		return
	}
	s.previous, s.previousKinds = a.units(c.List)
	s.previousList, s.PreviousColumns = c, lists.Map(c.List.Attributes, func(column headed.Name) string { return column.Text })
	a.hasOrders = a.hasOrders || len(s.previous) > 0 && s.previous[0].Order != ""
}

// checkPrevious allows for the units of the demand that a shop has built, since they wait behind it.
func (a *assembler) checkPrevious(d *demand, p *framework.Problem, shop int) {
	s := d.starts[shop]
	if last := len(d.starts) - 1; shop < last && s.previousList != nil && s.previousList == d.starts[last].previousList { // they are checked there
		return
	}
	onLine, done := ordersOf(s.previous), ordersOf(p.Done(shop))
	isTwice := func(unit framework.Unit) bool { return unit.Order != "" && onLine[unit.Order] > done[unit.Order] }
	if i := slices.IndexFunc(p.Orders, isTwice); i >= 0 && s.previousList.Source.Repeats != "add" {
		mend := "Remove it from one of the two"
		if shop < len(p.Shops)-1 {
			mend += `, or list it in a table "buffer" if it waits for a later shop`
		}
		a.faults.Errorf(s.previousRow(func(e table.Entry) bool { return e.Order == p.Orders[i].Order }),
			`order %q is already on the line, but demand %q has it too. %s. If the demand lists only the order's remaining units, set repeats = "add" in the table "previous"`, p.Orders[i].Order, d.name, mend)
	}
	own := *p
	own.Previous = s.previous
	p = own.ReadEmptySlots()
	unrouted := func(unit framework.Unit) bool {
		return !p.IsEmpty(unit) && a.routings.given[unit.Product] == nil && a.work.given[unit.Product] == nil && a.work.given[a.everyProduct()] == nil
	}
	if i := slices.IndexFunc(p.Previous, unrouted); i >= 0 && (a.routings.tabled || a.work.tabled) && a.launched == nil { // a launched product may have run out
		name, mend := a.products.names[p.Previous[i].Product], "Add its times"
		if s.previousList != nil && !s.previousList.List.HasProducts {
			mend = `Give the table "previous" a column of products`
		}
		a.faults.Errorf(s.previousRow(func(e table.Entry) bool { return e.Product == name }),
			"product %q is on the line, but missing from the routing. %s. If it needs no work, say so: product %[1]q { times = {} }", name, mend)
	}
}

// ordersOf counts units by order.
func ordersOf(units []framework.Unit) map[string]int {
	counts := map[string]int{}
	for _, unit := range units {
		counts[unit.Order]++
	}
	return counts
}

// previousRow places the first previous unit of a kind, as nearly as it can.
func (s start) previousRow(wanted func(table.Entry) bool) diag.Place {
	if s.previousList == nil {
		return s.PreviousAt
	}
	entries := s.previousList.List.Entries
	return entries[slices.IndexFunc(entries, wanted)].At
}

// startOf points at where a problem keeps a shop's previous and frozen units.
func startOf(p *framework.Problem, shop int) (previous, frozen *[]framework.Unit) {
	if shop < len(p.Shops)-1 {
		return &p.Shops[shop].Previous, &p.Shops[shop].Frozen
	}
	return &p.Previous, &p.Frozen
}

// allPrevious returns the previous units of all shops.
func allPrevious(p *framework.Problem) []framework.Unit {
	return slices.Concat(append(lists.Map(p.Shops, func(s framework.Shop) []framework.Unit { return s.Previous }), p.Previous)...)
}
