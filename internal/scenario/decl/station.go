package decl

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

const maxCrew = 1000

func (d *decoder) station(block *hcl.Block) {
	schema := schemaOf("window", "crew", "policy", "shop")
	schema.Blocks = append(schema.Blocks, hcl.BlockHeaderSchema{Type: "setup"})
	args := d.openWith(block, schema, "")
	station := &Station{Name: label(block), Shop: ShopName(args.get("shop")), Crew: int(args.get("crew").Whole(1, maxCrew))}
	station.Window, station.WindowAt = args.positive("window", expr.Value.Seconds)
	policy := args.get("policy")
	if station.Skips = policy.IsText() && policy.Text() == "skip"; policy.Set && !station.Skips && (!policy.IsText() || policy.Text() != "alongside") {
		policy.Errorf(`must be "alongside" or "skip"`)
	}
	for _, inner := range args.Blocks {
		if setup, ok := d.setup(inner); ok {
			station.Setups = append(station.Setups, setup)
		}
	}
	d.addData(block, station)
}

func (d *decoder) setup(block *hcl.Block) (setup Setup, ok bool) {
	args := d.open(block, "attribute!", "time!", "times")
	setup = Setup{Attribute: args.name("attribute"), Time: args.get("time").Seconds(), Written: args.get("times")}
	for _, from := range setup.Written.Entries() {
		if setup.Times == nil {
			setup.Times = map[string]map[string]float64{}
		}
		setup.Times[from.Key] = map[string]float64{}
		for _, to := range from.Entries() {
			setup.Times[from.Key][to.Key] = to.Seconds()
		}
	}
	return setup, !args.faulty()
}

func (d *decoder) checkCrew(station *Station) {
	if cycle := float64(station.Crew) * d.Line.CycleTime; station.Window >= d.Line.CycleTime && station.Window > 0 && decimal.Compare(station.Window, cycle, 0) < 0 {
		d.faults.Errorf(station.WindowAt, "a window of %g s is shorter than the %g s that each of %d workers has for a unit: it must be at least as long",
			station.Window, cycle, station.Crew)
	}
}
