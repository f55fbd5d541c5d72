package assemble

import (
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
	"github.com/mmsrun/mmsrun/internal/read/table"
)

// declareItems lists the parts and the stations.
func (a *assembler) declareItems() {
	a.each(func(item any) {
		switch item := item.(type) {
		case *decl.Part:
			a.partBlocks[a.parts.add(item.Text, item.At)] = item
		case *decl.Station:
			a.stations.add(item.Text, item.At)
		case *content:
			if item.Matrix != nil {
				for _, name := range item.Matrix.Items {
					a.itemsOf(item).add(name.Text, name.At)
				}
			}
		}
	})
	a.subassemblies = newLedger("part", &a.parts, &a.parts)
	a.warnOfLookalikes("station", &a.stations)
	a.warnOfLookalikes("part", &a.parts)
}

func (a *assembler) itemsOf(matrix *content) *catalogue {
	if matrix.Kind == decl.BOM {
		return &a.parts
	}
	return &a.stations
}

// declareProducts lists the products. What a bill of materials names both as a parent
// and as a part is a subassembly, and a product too only if it is declared or built as one.
func (a *assembler) declareProducts() {
	notProducts := map[string]bool{}
	for _, c := range a.tables {
		if c.Kind == decl.BOM {
			for _, parent := range c.Matrix.Products {
				if a.parts.has(parent.Text) {
					notProducts[parent.Text] = true
				}
			}
		}
	}
	a.eachProductName(func(name string, _ diag.Place, built bool) {
		if built {
			delete(notProducts, name)
		}
	})
	a.eachProductName(func(name string, at diag.Place, _ bool) {
		if !notProducts[name] {
			a.products.add(name, at)
		}
	})
	a.bills, a.routings = newLedger("part", &a.products, &a.parts), newLedger("station", &a.products, &a.stations)
	a.productAttributes = make([]map[string]string, len(a.products.names))
	for product := range a.products.names {
		a.kinds = append(a.kinds, framework.Unit{Product: product})
	}
	a.warnOfLookalikes("product", &a.products)
}

func (a *assembler) eachProductName(visit func(name string, at diag.Place, built bool)) {
	a.each(func(item any) {
		if block, ok := item.(*decl.Product); ok {
			visit(block.Text, block.At, true)
		}
		switch c, _ := item.(*content); {
		case c == nil || c.Supply != nil:
		case c.Matrix != nil:
			for _, name := range c.Matrix.Products {
				visit(name.Text, name.At, false)
			}
		case c.Demands != nil:
			for i, name := range c.Demands.Products {
				visit(name.Text, name.At, isDemanded(c.Demands, i))
			}
		default:
			for i := range c.List.Entries {
				visit(c.List.Entries[i].Product, c.List.Entries[i].At, c.Kind != decl.Products)
			}
		}
	})
}

func isDemanded(demands *table.Demands, product int) bool {
	for _, units := range demands.Units {
		if units[product] > 0 {
			return true
		}
	}
	return false
}

func (a *assembler) isSubassembly(name string) bool {
	part, known := a.parts.index[name]
	return known && a.subassemblies.given[part] != nil
}

// warnOfLookalikes catches "S1" in one file and "s1" in another, which would silently be two.
func (a *assembler) warnOfLookalikes(kind string, c *catalogue) {
	first := make(map[string]int, len(c.names))
	for i, name := range c.names {
		key := strings.ToLower(strings.TrimSpace(name))
		if j, twice := first[key]; !twice {
			first[key] = i
		} else if fileOf(c.places[i]) != fileOf(c.places[j]) {
			a.faults.Warnf(c.places[i], "%s %q is taken to be another than %q at %s. If they are one, spell them alike",
				kind, name, c.names[j], diag.Cite(c.places[j]))
		}
	}
}

// fileOf is empty for a place in a scenario.
func fileOf(at diag.Place) [2]string {
	position, _ := at.(fault.Position)
	return [2]string{position.File, position.Sheet}
}
