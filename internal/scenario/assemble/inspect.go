package assemble

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/secret"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func inspectTable(c *content) inspection.Table {
	read := c.Account
	t := inspection.Table{Kind: string(c.Kind), File: read.At.File, Sheet: read.At.Sheet, HeaderRow: read.HeaderRow, Rows: read.Rows, Query: secret.Mask(c.Query)}
	t.Columns = lists.Map(read.Columns, func(use headed.Use) inspection.Column {
		return inspection.Column{Column: fault.ColumnLetters(use.Column), Header: use.Header, Role: use.Role}
	})
	t.LeftOut = lists.OrEmpty(lists.Map(read.LeftOut, func(o headed.Omission) inspection.LeftOut {
		return inspection.LeftOut{Reason: o.Reason, Count: len(o.Rows), Rows: o.Rows}
	}))
	t.Notes = append([]string{}, read.Notes...)
	return t
}

// Inspect says what was read, and what each demand comes to in the units that a selector takes.
func (m *Model) Inspect(scenario string, where framework.Selector) *inspection.Inspection {
	var demands []inspection.Demand
	for _, d := range m.Demands {
		taken := selected(d.Problem, where)
		if d.Editions == nil {
			demands = append(demands, inspectDemand(d, taken))
		}
		for _, e := range d.Editions {
			if dated := inspectEdition(d, taken, e); len(demands) == 0 || !slices.Equal(dated.Parts, demands[len(demands)-1].Parts) || !slices.Equal(dated.Stations, demands[len(demands)-1].Stations) {
				demands = append(demands, dated)
			}
		}
	}
	return &inspection.Inspection{
		FormatVersion: inspection.FormatVersion, Scenario: scenario,
		Tables: lists.OrEmpty(m.tablesRead), Demands: demands, Tasks: m.Tasks.inspect(where), Unmatched: lists.OrEmpty(m.unmatched),
	}
}

// selected says of each demanded unit whether a selector takes it.
func selected(p *framework.Problem, where framework.Selector) []bool {
	kinds := lists.Map(p.Units(), func(unit framework.Unit) bool { return where.Matches(p, unit) })
	return lists.Map(p.Demanded(), func(kind int) bool { return kinds[kind] })
}

// Selects reports whether a selector takes a demanded unit of a product, or else of an order.
func (m *Model) Selects(where framework.Selector, product, order string) bool {
	return slices.ContainsFunc(m.Demands, func(d Demand) bool {
		p := d.Problem
		return slices.ContainsFunc(p.Units(), func(unit framework.Unit) bool {
			return (p.Products[unit.Product].Name == product || order != "" && unit.Order == order) && where.Matches(p, unit)
		})
	})
}

func inspectDemand(d Demand, taken []bool) inspection.Demand {
	p, kinds := new(*d.Problem), d.Problem.Units()
	p.Demand, p.Orders, p.Frozen = make([]int, len(p.Products)), nil, nil
	for unit, kind := range d.Problem.Demanded() {
		if taken[unit] {
			p.Demand[kinds[kind].Product]++
		}
	}
	products := p.Fold()
	inspected := inspection.Demand{Demand: d.Name, Units: p.Size(), Shops: inspectShops(d.Problem)}
	inspected.Products = amounts(lists.Map(products.Demand, func(units int) float64 { return float64(units) }), func(i int) string { return products.Products[i].Name })
	inspected.Parts, inspected.Stations = totals(p, p.Products, p.Demand)
	return inspected
}

// inspect gives the means over the units of the first demand that a selector takes.
func (t *Tasks) inspect(where framework.Selector) (tasks []inspection.Task) {
	if t == nil || len(t.assembler.wanted) == 0 {
		return nil
	}
	a, size := t.assembler, 0.0
	d, p := a.wanted[0], a.Demands[0].Problem
	units, means := make([]float64, len(a.kinds)), make([]float64, len(t.List))
	for i, kind := range d.orderKinds {
		if where.Matches(p, p.Orders[i]) {
			units[kind], size = units[kind]+1, size+1
		}
	}
	for i := 0; len(d.orderKinds) == 0 && i < len(d.lots); i++ {
		units[d.lots[i].product], size = units[d.lots[i].product]+float64(d.lots[i].units), size+float64(d.lots[i].units)
	}
	for _, use := range a.work.rows[a.everyProduct()] {
		means[use.Part] = use.Quantity
	}
	for kind, count := range units {
		if count > 0 {
			t.eachOwnTime(kind, func(use framework.Use) { means[use.Part] += use.Quantity * count / size })
		}
	}
	for i, task := range t.List {
		const digits = 6
		shown := inspection.Task{Name: t.Names[i].Text, MeanTime: words.Rounded(means[i], digits), Fixed: task.Fixed, Group: task.Group}
		if shown.After = lists.OrEmpty(lists.Map(task.After, func(before int) string { return t.Names[before].Text })); task.Station >= 0 {
			shown.Station = t.Stations[task.Station].Text
		}
		tasks = append(tasks, shown)
	}
	return tasks
}

func inspectShops(p *framework.Problem) (shops []inspection.Shop) {
	for i, s := range p.Shops {
		previous, frozen := startOf(p, i)
		b := s.Buffer
		shop := inspection.Shop{
			Name: s.Name, Given: s.Given, Lanes: b.Lanes, Depth: b.Depth, Places: b.Places, Fill: min(b.Held(), b.Capacity()), Waiting: len(b.Waiting),
			Previous: cmp.Or(len(*previous), len(p.Previous)+len(p.Done(i))), Frozen: len(*frozen), Stations: []string{},
		}
		for _, station := range p.Stations {
			if p.ShopOf(station.Shop) == i {
				shop.Stations = append(shop.Stations, station.Name)
			}
		}
		shops = append(shops, shop)
	}
	return shops
}

// inspectEdition has what a bank would take if one edition built it all.
func inspectEdition(d Demand, taken []bool, e plan.Edition) inspection.Demand {
	inspected, units := inspectDemand(d, taken), make([]int, len(d.Problem.Products))
	for unit, product := range e.Products {
		if taken[unit] {
			units[product]++
		}
	}
	inspected.From = dates.Text(e.From)
	inspected.Parts, inspected.Stations = totals(d.Problem, d.Problem.Products, units)
	return inspected
}

// totals adds up so many units of each product.
func totals(p *framework.Problem, products []framework.Product, units []int) (parts, stations []inspection.Amount) {
	pieces, seconds := make([]float64, len(p.Parts)), make([]float64, len(p.Stations))
	for i, product := range products {
		for k := 0; units[i] > 0 && k < len(product.Parts); k++ {
			pieces[product.Parts[k].Part] += float64(float64(units[i]) * product.Parts[k].Quantity)
		}
		for station, time := range product.Times {
			seconds[station] += float64(float64(units[i]) * time)
		}
	}
	return amounts(pieces, func(i int) string { return p.Parts[i].Name }), amounts(seconds, func(i int) string { return p.Stations[i].Name })
}

// amounts leaves out the zeros.
func amounts(values []float64, name func(int) string) []inspection.Amount {
	const digits = 12 // a long sum has more noise than a single value
	listed := []inspection.Amount{}
	for i, value := range values {
		if value > 0 {
			listed = append(listed, inspection.Amount{Name: name(i), Amount: words.Rounded(value, digits)})
		}
	}
	return listed
}
