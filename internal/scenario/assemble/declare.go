package assemble

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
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
}

func (a *assembler) itemsOf(c *content) *catalogue {
	switch c.Kind {
	case decl.BOM:
		return &a.parts
	case decl.Tasks:
		return &a.tasks
	}
	return &a.stations
}

// declareProducts lists the products. What a bill of materials names both as a parent
// and as a part is a subassembly, and a product too only if it is declared or built as one.
func (a *assembler) declareProducts() {
	notProducts := map[string]bool{}
	for _, c := range a.tablesOf(decl.BOM) {
		for _, parent := range c.Matrix.Products {
			if a.parts.has(parent.Text) {
				notProducts[parent.Text] = true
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
	a.productAttributes = make([]map[string]string, len(a.products.names))
	for product := range a.products.names {
		a.kinds = append(a.kinds, framework.Unit{Product: product})
	}
}

func (a *assembler) eachProductName(visit func(name string, at diag.Place, built bool)) {
	a.each(func(item any) {
		if block, ok := item.(*decl.Product); ok {
			visit(block.Text, block.At, true)
		}
		switch c, _ := item.(*content); {
		case c == nil || c.Supply != nil || c.Buffer != nil:
		case c.Matrix != nil:
			for _, name := range c.Matrix.Products {
				if c.Kind != decl.Tasks || name.Text != matrix.EveryProduct {
					visit(name.Text, name.At, false)
				}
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
