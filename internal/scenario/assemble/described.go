package assemble

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// undescribed is a demand's lots whose products neither a products table nor a block gives attributes.
type undescribed struct {
	demand *demand
	lots   []lot
}

// Use notes that a result depends on an attribute, and stops at the products that may have lost it.
func (m *Model) Use(attribute string, faults *diag.List) {
	if m.InProductsTable(attribute) && !slices.Contains(m.used, attribute) {
		m.used = append(m.used, attribute)
		for _, u := range m.undescribed {
			m.refuseUndescribed(u, attribute, faults)
		}
	}
}

// checkDescribed is the other half of [Model.Use], since either may come first.
func (a *assembler) checkDescribed(d *demand, lots []lot) {
	u := undescribed{d, slices.DeleteFunc(slices.Clone(lots), func(l lot) bool { return a.described[l.product] })}
	a.undescribed = append(a.undescribed, u)
	for _, attribute := range a.used {
		a.refuseUndescribed(u, attribute, a.faults)
	}
}

func (m *Model) refuseUndescribed(u undescribed, attribute string, faults *diag.List) {
	lacking := map[int]bool{}
	for _, unit := range u.demand.orders {
		lacking[unit.Product] = lacking[unit.Product] || unit.Attributes[attribute] == ""
	}
	for _, lot := range u.lots {
		if u.demand.list == nil || lacking[lot.product] {
			faults.Errorf(lot.at, "product %q is demanded, but missing from the products table, so its %s is unknown. Give it a row, with blanks for what it does not have",
				m.products.names[lot.product], attribute)
		}
	}
}

// InProductsTable reports whether a products table has a column for an attribute.
func (m *Model) InProductsTable(attribute string) bool {
	return slices.ContainsFunc(m.columns[heading.Fold(attribute)], func(c column) bool { return c.table != nil && c.table.Kind == decl.Products })
}

// Describes reports whether a products table lists a product, or a block gives it attributes.
func (m *Model) Describes(product string) bool { return m.described[m.products.index[product]] }
