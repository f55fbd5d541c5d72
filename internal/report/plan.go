package report

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/table"
)

// plan is the table of recommended sequences, a row a unit, that CSV and XLSX share.
// A column is there if any demand has something to put in it.
type plan struct {
	demands                    []*Demand
	orders, launches, warnings bool
	attributes                 []string
	units                      int
}

// planRow is one unit. What a demand lacks is the zero value.
type planRow struct {
	scenario, demand string
	position         int
	product, order   string
	launch           time.Time
	// attributes is reused from row to row.
	attributes []string
	warning    string
}

func newPlan(document *Document) *plan {
	p, attributes := new(plan), map[string]bool{}
	for i := range document.Demands {
		d := &document.Demands[i]
		recommended := d.Recommended()
		if recommended == nil {
			continue
		}
		hours, _ := d.calendar() // the demand's notes say why there is none
		p.demands, p.units = append(p.demands, d), p.units+d.Units
		p.orders = p.orders || recommended.Orders != nil
		p.launches = p.launches || hours != nil
		p.warnings = p.warnings || recommended.Fallback
		for _, name := range d.attributeNames() {
			attributes[name] = true
		}
	}
	p.attributes = slices.Sorted(maps.Keys(attributes))
	return p
}

func (p *plan) header() []string {
	header := []string{"scenario", "demand", "position", "product"}
	if p.orders {
		header = append(header, "order")
	}
	if p.launches {
		header = append(header, "launch")
	}
	for _, name := range p.attributes {
		header = append(header, attributeColumn(name))
	}
	if p.warnings {
		header = append(header, "warning")
	}
	return header
}

// attributeColumn keeps a reader, which ignores letter case and spaces, from
// taking an attribute for one of the plan's own columns.
func attributeColumn(name string) string {
	own := []string{"scenario", "demand", "position", "product", "order", "launch", "warning"}
	if folded := table.Fold(name); slices.Contains(own, folded) || strings.HasPrefix(folded, table.AttributePrefix) {
		return table.AttributePrefix + name
	}
	return name
}

func (p *plan) rows() iter.Seq[*planRow] {
	return func(yield func(*planRow) bool) {
		for _, d := range p.demands {
			recommended := d.Recommended()
			hours, _ := d.calendar()
			values := mapped(p.attributes, d.attribute)
			row := planRow{scenario: d.Scenario, demand: d.Demand, warning: d.Warning(), attributes: make([]string, len(values))}
			for k, product := range recommended.Sequence {
				row.position, row.product = k+1, product
				if recommended.Orders != nil {
					row.order = recommended.Orders[k]
				}
				if hours != nil {
					row.launch = hours.At(k)
				}
				for i, value := range values {
					row.attributes[i] = value(k)
				}
				if !yield(&row) {
					return
				}
			}
		}
	}
}

// attributeNames lists, in order, the attributes that the demand's units have.
func (d *Demand) attributeNames() []string {
	names := slices.Collect(maps.Keys(d.OrderAttributes))
	for _, product := range d.Products {
		if product.Units > 0 {
			names = slices.AppendSeq(names, maps.Keys(product.Attributes))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// attribute returns a function from an index into the recommended sequence to that unit's value.
func (d *Demand) attribute(name string) func(k int) string {
	if column, ok := d.OrderAttributes[name]; ok {
		return func(k int) string { return column[k] }
	}
	values, sequence := map[string]string{}, d.Recommended().Sequence
	for _, product := range d.Products {
		values[product.Name] = product.Attributes[name]
	}
	return func(k int) string { return values[sequence[k]] }
}
