package assemble

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

type productAttribute struct {
	product int
	name    string
}

// declareAttribute returns the one spelling of an attribute: the first that was seen.
func (a *assembler) declareAttribute(name string, at diag.Place) string {
	key := heading.Fold(name)
	if key == "product" || key == "order" || name == "" {
		a.faults.Errorf(at, "an attribute cannot be called %q. Rename it, or leave a table's column out with ignore = [%q]", name, name)
	}
	return a.attributes.names[a.attributes.addAs(key, name, at)]
}

func (a *assembler) setAttribute(product int, name, value string, at diag.Place) {
	key := productAttribute{product, name}
	a.described[product] = true
	switch old, twice := a.productAttributes[product][name]; {
	case value == "":
	case twice && old != value:
		a.faults.Errorf(at, "duplicate attribute %q of %q: it is %q here, and %q at %s", name, a.products.names[product], value, old, diag.Cite(a.attributeAt[key]))
	default:
		if a.productAttributes[product] == nil {
			a.productAttributes[product] = map[string]string{}
		}
		a.productAttributes[product][name], a.attributeAt[key] = value, at
	}
}

// enterAttributes declares a list's attributes, and gives the products theirs.
func (a *assembler) enterAttributes(c *content) {
	for i, header := range c.List.Attributes {
		c.List.Attributes[i].Text = a.declareAttribute(header.Text, header.At)
	}
	if c.Kind != decl.Products {
		return
	}
	for _, entry := range c.List.Entries {
		if product, isProduct := a.products.index[entry.Product]; isProduct {
			a.described[product] = true
			for i, value := range entry.Values {
				a.setAttribute(product, c.List.Attributes[i].Text, value, entry.At)
			}
		}
	}
}

// units turns a list into units, and returns each one's place in [assembler.kinds].
func (a *assembler) units(list *table.List) (units []framework.Unit, kinds []int) {
	type look struct {
		product int
		values  string
	}
	attributes, numbers := a.shared.attributesOf(list), map[look]int{}
	// Kinds are told apart only if something can depend on them.
	varies := len(a.conditions) > 0 || len(a.editions) > 1 || a.traced != nil
	byOrder := slices.ContainsFunc(a.conditions, func(c matrix.Condition) bool { return c.Names("order") })
	units = make([]framework.Unit, 0, len(list.Entries))
	for i, entry := range list.Entries {
		unit := framework.Unit{Order: entry.Order, Product: a.products.index[entry.Product], Attributes: attributes[i]}
		if units = append(units, slices.Repeat([]framework.Unit{unit}, entry.Units)...); !varies {
			continue
		}
		key := strings.Join(entry.Values, "\x00")
		if byOrder {
			key += "\x00" + entry.Order
		}
		if _, seen := numbers[look{unit.Product, key}]; !seen {
			numbers[look{unit.Product, key}], a.kinds = len(a.kinds), append(a.kinds, unit)
		}
		kinds = append(kinds, slices.Repeat([]int{numbers[look{unit.Product, key}]}, entry.Units)...)
	}
	return units, kinds
}

func attributeMap(names []headed.Name, values []string) (attributes map[string]string) {
	for i, value := range values {
		if value != "" {
			if attributes == nil {
				attributes = make(map[string]string, len(values))
			}
			attributes[names[i].Text] = value
		}
	}
	return attributes
}

// Attribute returns an attribute's name as the problems spell it, and whether it exists.
func (m *Model) Attribute(name string) (string, bool) {
	key := heading.Fold(name)
	if i, known := m.attributes.index[key]; known {
		return m.attributes.names[i], true
	}
	return key, key == "product" || key == "order" && m.hasOrders
}

// Attributes lists all that a rule may select by.
func (m *Model) Attributes() []string {
	names := append(slices.Clone(m.attributes.names), "product")
	if m.hasOrders {
		names = append(names, "order")
	}
	return names
}

// built returns the units of the wanted demands, and those before them. The products of all
// demands stand in one problem, so that a value counts as met if any demand has it.
func (m *Model) built() (*framework.Problem, []framework.Unit) {
	if m.all != nil {
		return m.all, m.all.Orders
	}
	m.all = new(framework.Problem)
	for _, d := range m.Demands {
		p, previous := d.Problem, allPrevious(d.Problem)
		for i, unit := range slices.Concat(previous, p.Units()) {
			if i < len(previous) || p.Demand[unit.Product] > 0 {
				unit.Product += len(m.all.Products)
				m.all.Orders = append(m.all.Orders, unit)
			}
		}
		m.all.Products = append(m.all.Products, p.Products...)
	}
	return m.all, m.all.Orders
}

// Values returns the values that an attribute has on the units of the wanted demands,
// and on those before them. A unit without the attribute has the value "".
func (m *Model) Values(attribute string) map[string]bool {
	if m.values[attribute] == nil {
		all, units := m.built()
		m.values[attribute] = map[string]bool{}
		for _, unit := range units {
			value, _ := all.Attribute(unit, attribute)
			m.values[attribute][value] = true
		}
	}
	return m.values[attribute]
}

// HasValue reports whether a value is among [Model.Values]. Mostly one of the first units has it.
func (m *Model) HasValue(attribute, value string) bool {
	const glance = 1000
	all, units := m.built()
	return m.values[attribute] == nil && slices.ContainsFunc(units[:min(glance, len(units))], func(unit framework.Unit) bool {
		own, _ := all.Attribute(unit, attribute)
		return own == value
	}) || m.Values(attribute)[value]
}
