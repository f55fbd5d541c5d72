package decl

import (
	"math"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/language/expr"
)

func (d *decoder) addData(block *hcl.Block, item any) {
	if d.declare(block.Type, label(block)) {
		d.Data = append(d.Data, item)
	}
}

func (d *decoder) part(block *hcl.Block) {
	args := d.open(block, "weight", "parts", "station", "lead_time", "container")
	part := &Part{
		Name: label(block), Parts: args.amounts("parts", expr.Value.Amount),
		Station: args.name("station"), LeadTime: args.get("lead_time").Seconds(),
	}
	part.Container, _ = args.positive("container", expr.Value.Amount)
	if args.has("weight") {
		part.Weight = new(args.get("weight").Amount())
	}
	d.addData(block, part)
}

func (d *decoder) station(block *hcl.Block) {
	station := &Station{Name: label(block)}
	station.Window, station.WindowAt = d.open(block, "window").positive("window", expr.Value.Seconds)
	d.addData(block, station)
}

func (d *decoder) product(block *hcl.Block) {
	args := d.open(block, "parts", "times", "attributes")
	product := &Product{
		Name:  label(block),
		Parts: args.amounts("parts", expr.Value.Amount), Times: args.amounts("times", expr.Value.Seconds),
	}
	for _, entry := range args.get("attributes").Entries() {
		product.Attributes = append(product.Attributes, Attribute{Name{entry.Key, entry.KeyAt}, entry.Text()})
	}
	d.addData(block, product)
}

func (d *decoder) demand(block *hcl.Block) {
	args := d.open(block, "units", "previous", "frozen")
	demand := &Demand{
		Name: label(block), Previous: args.names("previous"), Frozen: args.names("frozen"),
		Units: args.amounts("units", func(units expr.Value) float64 { return float64(units.Whole(0, framework.MaxUnits)) }),
	}
	demand.Faulty = args.faulty()
	d.addData(block, demand)
}

func (d *decoder) table(block *hcl.Block) {
	table := &Table{Kind: Kind(label(block).Text), At: block.DefRange}
	d.Data = append(d.Data, table)
	kinds := []string{string(BOM), string(Times), string(Demands), string(Products), string(Orders), string(Previous)}
	if !slices.Contains(kinds, string(table.Kind)) {
		d.faults.Errorf(label(block).At, "there is no kind of table called %q.%s", table.Kind, d.faults.Hint(string(table.Kind), kinds))
		table.Faulty = true
		return
	}
	names := []string{"file!", "columns", "ignore", "where", "header_row"}
	if table.Kind == Orders || table.Kind == Previous {
		names = append(names, "demand")
	}
	for _, setting := range table.Source.Settings() {
		names = append(names, setting.Name)
	}
	args := d.open(block, names...)
	file := args.get("file")
	table.Source.Path, table.At, table.Demand = file.Path(), file.At, args.name("demand")
	table.Source.Columns, table.Source.Where = args.get("columns").TextMap(), args.get("where").TextMap()
	table.Source.Ignore, table.Source.HeaderRow = args.get("ignore").Texts(), int(args.get("header_row").Whole(1, math.MaxInt32))
	for _, setting := range table.Source.Settings() {
		value := args.get(setting.Name)
		*setting.Value = value.Text()
		if err := setting.Check(); err != nil {
			d.faults.Errorf(value.At, "%v", err)
		}
	}
	table.Faulty = args.faulty()
}
