package decl

import (
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

func (d *decoder) addData(block *hcl.Block, item any) {
	if d.declare(block.Type, label(block)) {
		d.Data = append(d.Data, item)
	}
}

func (d *decoder) part(block *hcl.Block) {
	args := d.open(block, "weight", "parts", "station", "lead_time", "container", "supplier", "explode")
	part := &Part{
		Name: label(block), Parts: args.amounts("parts", expr.Value.Amount),
		Station: args.name("station"), LeadTime: args.get("lead_time").Seconds(),
	}
	part.Supplier = strings.TrimSpace(args.get("supplier").Text())
	part.Container, _ = args.positive("container", expr.Value.Amount)
	part.Sealed = args.has("explode") && !args.get("explode").Bool()
	if args.has("weight") {
		part.Weight = new(args.get("weight").Amount())
	}
	d.addData(block, part)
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
	args := d.openWith(block, withNamedBlocks(schemaOf("units", "previous", "frozen"), "shop"), "")
	demand := &Demand{
		Name: label(block), Starts: []Start{{Name{At: label(block).At}, args.names("previous"), args.names("frozen")}},
		Units: args.amounts("units", func(units expr.Value) float64 { return float64(units.Whole(0, framework.MaxUnits)) }),
	}
	for _, inner := range args.Blocks {
		own := d.open(inner, "previous", "frozen")
		if label(inner).Text == "" {
			d.faults.Errorf(label(inner).At, "a shop needs a name")
		}
		demand.Starts = append(demand.Starts, Start{label(inner), own.names("previous"), own.names("frozen")})
	}
	demand.Faulty = args.faulty()
	d.addData(block, demand)
}
