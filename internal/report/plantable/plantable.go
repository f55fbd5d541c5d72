// Package plantable lays the recommended sequences out as the table that CSV and XLSX share.
package plantable

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Plan is the table of recommended sequences, a row a unit, that CSV and XLSX share.
// A column is there if any demand has something to put in it.
type Plan struct {
	demands                    []*report.Demand
	Orders, Launches, Warnings bool
	attributes                 []string
	shopColumns                []shopColumn
	// shifts says that some day of a horizon has several, so that each row names its own.
	shifts bool
	Units  int
}

// Row is one unit. What a demand lacks is the zero value.
type Row struct {
	Scenario, Demand string
	Position         int
	Product, Order   string
	Launch           time.Time
	// Shops has an int, a time or nil for each of the shops' columns. It is reused from row to row.
	Shops []any
	// Attributes ends with the shift, if the plan has that column. It is reused from row to row.
	Attributes []string
	Warning    string
}

// New finds the columns that a document needs.
func New(document *report.Document) *Plan {
	p, attributes := new(Plan), map[string]bool{}
	for i := range document.Demands {
		d := &document.Demands[i]
		recommended := d.Recommended()
		if recommended == nil {
			continue
		}
		hours, _ := d.Calendar() // the demand's notes say why there is none
		p.demands, p.Units = append(p.demands, d), p.Units+d.Units
		p.Orders = p.Orders || recommended.Orders != nil
		p.Launches = p.Launches || hours != nil
		p.shifts = p.shifts || document.Horizon != nil && hours != nil && hours.ShiftAt(0) != hours.ShiftAt(d.Units-1)
		p.Warnings = p.Warnings || recommended.Fallback
		p.shopColumns = lists.AppendNew(p.shopColumns, shopColumnsOf(d)...)
		for _, name := range d.AttributeNames() {
			attributes[name] = true
		}
	}
	p.attributes = slices.Sorted(maps.Keys(attributes))
	return p
}

// HasShops reports whether the plan has their columns. No attribute's header is then like one of those.
func (p *Plan) HasShops() bool { return p.shopColumns != nil }

// Header names the columns.
func (p *Plan) Header() []string {
	header := []string{"scenario", "demand", "position", "product"}
	if p.Orders {
		header = append(header, "order")
	}
	if p.Launches {
		header = append(header, "launch")
	}
	for _, column := range p.shopColumns {
		header = append(header, column.shop+column.ending)
	}
	for _, name := range p.attributes {
		if _, ending := heading.OfShop(name); ending != "" && p.HasShops() {
			header = append(header, heading.AttributePrefix+name)
			continue
		}
		header = append(header, AttributeColumn(name))
	}
	if p.shifts {
		header = append(header, heading.ShiftColumn)
	}
	if p.Warnings {
		header = append(header, "warning")
	}
	return header
}

// OwnColumns are all that a plan may have beside its attributes.
func OwnColumns() []string {
	return []string{"scenario", "demand", "position", "product", "order", "launch", heading.ShiftColumn, "warning"}
}

// AttributeColumn keeps a reader, which ignores letter case and spaces, from
// taking an attribute for one of the plan's own columns.
func AttributeColumn(name string) string {
	if folded := heading.Fold(name); slices.Contains(OwnColumns(), folded) || strings.HasPrefix(folded, heading.AttributePrefix) {
		return heading.AttributePrefix + name
	}
	return name
}

// Rows yields the units of each demand in turn. It reuses the row.
func (p *Plan) Rows() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for _, d := range p.demands {
			recommended := d.Recommended()
			hours, _ := d.Calendar()
			values := lists.Map(p.attributes, d.Attribute)
			if p.shifts {
				values = append(values, func(k int) string {
					if hours == nil || len(d.Line.Shifts) == 0 {
						return ""
					}
					return d.Line.Shifts[hours.ShiftAt(k).Index].Name
				})
			}
			row := Row{Scenario: d.Scenario, Demand: d.Demand, Warning: d.Warning(), Attributes: make([]string, len(values))}
			cells := lists.Map(p.shopColumns, func(column shopColumn) func(int) any { return column.cells(d) })
			for k, product := range recommended.Sequence {
				row.Shops = row.Shops[:0]
				for _, cell := range cells {
					row.Shops = append(row.Shops, cell(k))
				}
				row.Position, row.Product, row.Order = k+1, product, recommended.Order(k)
				if hours != nil {
					row.Launch = hours.At(k)
				}
				for i, value := range values {
					row.Attributes[i] = value(k)
				}
				if !yield(&row) {
					return
				}
			}
		}
	}
}
