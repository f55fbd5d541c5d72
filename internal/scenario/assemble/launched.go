package assemble

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Past is what a horizon's line has launched.
type Past interface {
	// Left returns, by order, how many of a bank's units are still to be built.
	Left(bank *table.List) map[string]int
	// Previous returns the last launches, or nil to keep the given previous units, which may be nil.
	Previous(bank, given *table.List) (*table.List, *Stranger)
}

// Stranger is the last launched unit of which too little is known.
type Stranger struct {
	Order string
	At    diag.Place
	// Behind counts the launches after it, and IsToday says that the day on which it was launched goes on.
	Behind  int
	IsToday bool
	// Lacks has the attributes of orders that are unknown.
	Lacks      []string
	HasProduct bool
}

// takeLaunches moves the launched units from the bank to the line.
func (a *assembler) takeLaunches(request Request) {
	bank, keep := a.findBank(request.Wanted)
	if bank == nil || !a.Complete {
		return
	}
	var replaced []*content
	var givenList *table.List
	isLast := func(shop decl.Name) bool {
		return a.scenario.ShopNamed(shop, new(diag.List)) >= len(a.scenario.Shops)-1
	}
	a.each(func(item any) {
		if c, ok := item.(*content); ok && c.Kind == decl.Previous {
			if replaced = append(replaced, c); isLast(c.Shop) {
				givenList = c.List
			}
		} else if block, ok := item.(*decl.Demand); ok && request.Wanted(block.Text) {
			if i := slices.IndexFunc(block.Starts, func(s decl.Start) bool { return s.Previous != nil && isLast(s.Shop) }); i >= 0 {
				givenList = &table.List{HasProducts: true, Entries: lists.Map(block.Starts[i].Previous, func(name decl.Name) table.Entry { return table.Entry{Product: name.Text, Units: 1} })}
			}
		}
	})
	left := request.Past.Left(bank)
	launched, stranger := request.Past.Previous(bank, givenList)
	a.dropLaunched(bank, left)
	if keep(left); launched == nil {
		return
	}
	for _, given := range replaced {
		delete(a.tables, given.Table)
	}
	// An order may well have units on the line and in the bank.
	block := &decl.Table{Kind: decl.Previous, At: a.scenario.Horizon.At, Source: headed.Source{Repeats: "add"}}
	a.launched = &content{Table: block, Content: table.Content{List: launched}, unshared: true}
	a.scenario.Data, a.tables[block], a.Stranger = append(a.scenario.Data, block), a.launched, stranger
}

// dropLaunched takes the units that have left the bank off a demand's own frozen ones, which name orders or products.
func (a *assembler) dropLaunched(bank *table.List, left map[string]int) {
	for _, block := range decl.Blocks[*decl.Demand](a.scenario) {
		if !slices.ContainsFunc(block.Starts, func(s decl.Start) bool { return len(s.Frozen) > 0 }) {
			continue
		}
		gone, kept := map[string]int{}, maps.Clone(left)
		for _, entry := range bank.Entries {
			stay := min(entry.Units, kept[entry.Order])
			kept[entry.Order] -= stay
			for _, name := range slices.Compact([]string{entry.Order, entry.Product}) {
				gone[name] += entry.Units - stay
			}
		}
		for i, start := range block.Starts {
			gone := maps.Clone(gone)
			block.Starts[i].Frozen = slices.DeleteFunc(slices.Clone(start.Frozen), func(name decl.Name) bool {
				gone[name.Text]--
				return gone[name.Text] >= 0
			})
		}
	}
}

// findBank returns the demand that is wanted as an order list, and a way to leave it only so many of each order.
func (a *assembler) findBank(wanted func(string) bool) (bank *table.List, keep func(left map[string]int)) {
	byProduct := func(count int, lot func(i int) (product string, units int), set func(i, units int)) {
		bank = &table.List{HasProducts: true, IsDemand: true}
		for i := range count {
			if product, units := lot(i); units > 0 {
				bank.Entries = append(bank.Entries, table.Entry{Order: product, Product: product, Units: units})
			}
		}
		keep = func(left map[string]int) {
			for i := range count {
				product, _ := lot(i)
				set(i, left[product])
			}
		}
	}
	a.each(func(item any) {
		switch c, _ := item.(*content); {
		case c == nil:
			if block, ok := item.(*decl.Demand); ok && block.Units != nil && wanted(block.Text) {
				lots := block.Units
				byProduct(len(lots), func(i int) (string, int) { return lots[i].Text, int(lots[i].Value) }, func(i, units int) { lots[i].Value = float64(units) })
			}
		case c.Kind == decl.Orders && wanted(c.demandName()):
			bank, keep = c.List, func(left map[string]int) { c.List.Entries = a.shared.leaving(c.List.Entries, left) }
		case c.Kind == decl.Demands:
			if column := slices.IndexFunc(c.Demands.Names, func(name headed.Name) bool { return wanted(name.Text) }); column >= 0 {
				units := c.Demands.Units[column]
				byProduct(len(units), func(i int) (string, int) { return c.Demands.Products[i].Text, units[i] }, func(i, left int) { units[i] = left })
			}
		}
	})
	return bank, keep
}

// leaving returns the entries with only so many units of each order. Lines that share some entries share the result.
func (s *Shared) leaving(entries []table.Entry, left map[string]int) []table.Entry {
	if len(entries) == 0 {
		return nil
	}
	if _, known := s.left[&entries[0]]; !known {
		kept, taken := make([]table.Entry, 0, len(entries)), map[string]int{}
		for _, entry := range entries {
			if units, settled := left[entry.Order]; settled {
				entry.Units = min(entry.Units, units-taken[entry.Order])
			}
			if taken[entry.Order] += entry.Units; entry.Units > 0 {
				kept = append(kept, entry)
			}
		}
		s.left[&entries[0]] = kept
	}
	return s.left[&entries[0]]
}
