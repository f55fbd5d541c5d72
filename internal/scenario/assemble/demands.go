package assemble

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// demand is one demand, as its block and its tables give it together.
type demand struct {
	name  string
	at    diag.Place
	lots  []lot
	block *decl.Demand
	// list is its order list, or nil.
	list *content
	// faulty says that some of its units could not be read.
	faulty bool
	// header is that of its column, if it is one of a table's several demands.
	header string

	orders []framework.Unit
	// orderKinds stands beside those, where [assembler.units] tells kinds apart.
	orderKinds []int
	// variantKinds has a kind for each of the problem's products. It is nil if they have no variants.
	variantKinds []int
	// starts is by shop. A line without shops has one.
	starts []start
}

// lot is a number of units of one product.
type lot struct {
	product, units int
	at             diag.Place
}

// demandList holds the demands in the order in which they are declared.
type demandList struct {
	catalogue
	all []*demand
}

func (a *assembler) gatherDemands() []*demand {
	var list demandList
	add := func(d *demand, advice string) {
		if i, twice := list.index[d.name]; twice {
			a.faults.Errorf(d.at, "duplicate demand %q: it is first declared at %s.%s", d.name, diag.Cite(list.places[i]), advice)
			return
		}
		list.add(d.name, d.at)
		d.starts = a.newStarts()
		list.all = append(list.all, d)
	}
	a.each(func(item any) {
		if block, ok := item.(*decl.Demand); ok && block.Units != nil {
			add(a.writtenDemand(block), " To add to a table's demand, leave units out")
		} else if c, ok := item.(*content); ok && c.Kind == decl.Orders {
			add(a.orderedDemand(c), ` Give this one another name, with demand = "NAME"`)
		} else if ok && c.Kind == decl.Demands {
			for column := range c.Demands.Names {
				add(a.tabledDemand(c, column), "")
			}
		}
	})
	before := a.faults.Errors()
	a.addBlocks(&list)
	a.addStartTables(&list)
	if len(list.all) == 0 && a.Complete && a.faults.Errors() == before {
		a.faults.Errorf(diag.File(a.scenario.Path), `the scenario has no demand. Add one, as in demand "monday" { units = { A = 2, B = 3 } }, or a table "demand" or "orders"`)
	}
	return list.all
}

func (a *assembler) writtenDemand(block *decl.Demand) *demand {
	d := &demand{name: block.Text, at: block.At, block: block, faulty: block.Faulty}
	for _, amount := range block.Units {
		if product, known := a.lookUp(&a.products, "product", amount.Name); !known {
			d.faulty = true
		} else if amount.Value > 0 {
			d.lots = append(d.lots, lot{product, int(amount.Value), amount.At})
		}
	}
	return d
}

func (a *assembler) tabledDemand(c *content, column int) *demand {
	demands := c.Demands
	d := &demand{name: demands.Names[column].Text, at: demands.Names[column].At}
	if len(demands.Names) > 1 && !demands.ByPeriod {
		d.header = c.headerOf(d.name)
	}
	for row, units := range demands.Units[column] {
		if name := demands.Products[row]; units > 0 {
			d.lots = append(d.lots, lot{a.products.index[name.Text], units, name.At})
		}
	}
	return d
}

// demandName is that of an order list.
func (c *content) demandName() string {
	if c.Source.Query != nil {
		return cmp.Or(c.Demand.Text, string(c.Kind))
	}
	return cmp.Or(c.Demand.Text, c.Source.Title())
}

func (a *assembler) orderedDemand(c *content) *demand {
	d := &demand{name: c.demandName(), at: c.At, list: c}
	d.orders, d.orderKinds = a.units(c.List)
	a.hasOrders = true
	lotOf := map[int]int{}
	for _, entry := range c.List.Entries {
		product := a.products.index[entry.Product]
		if _, seen := lotOf[product]; !seen {
			lotOf[product] = len(d.lots)
			d.lots = append(d.lots, lot{product: product, at: entry.At})
		}
		d.lots[lotOf[product]].units += entry.Units
	}
	return d
}

// find matches a header in any letter case, unless there is an exact match.
func (a *assembler) find(list *demandList, name decl.Name, complaint string) *demand {
	if i, known := list.index[name.Text]; known {
		return list.all[i]
	}
	if a.Bank != nil && len(list.all) == 1 { // a line's scenario need not know what the bank is called
		return list.all[0]
	}
	for _, d := range list.all {
		if _, isHeader := d.at.(fault.Position); isHeader && heading.Fold(d.name) == heading.Fold(name.Text) {
			return d
		}
	}
	if a.Complete {
		a.faults.Errorf(name.At, "%s%s", complaint, a.faults.Hint(name.Text, list.names))
	}
	return nil
}

// addBlocks joins the blocks without units to the tables' demands, and takes their starts.
func (a *assembler) addBlocks(list *demandList) {
	for _, block := range decl.Blocks[*decl.Demand](a.scenario) {
		if block.Units == nil && !block.Faulty {
			d := a.find(list, block.Name, fmt.Sprintf("demand %q has no units, and no table has a demand of that name.", block.Text))
			if d != nil && d.block != nil {
				a.faults.Errorf(block.At, "duplicate demand %q: it is first declared at %s", block.Text, diag.Cite(d.block.At))
			} else if d != nil {
				d.block = block
			}
		}
	}
	for _, d := range list.all {
		if d.block != nil {
			a.addWrittenStarts(d)
		}
	}
}
