package decl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Shop is a shop block.
type Shop struct {
	Name
	// Buffer has only its sizes.
	Buffer framework.Buffer
	// GivenAt is nil unless its order is given.
	GivenAt *hcl.Range
}

func (d *decoder) shop(block *hcl.Block) {
	schema := schemaOf("given")
	schema.Blocks = append(schema.Blocks, hcl.BlockHeaderSchema{Type: "buffer"})
	args := d.openWith(block, schema, fmt.Sprintf(" A rule, a measure or a station stands outside, with shop = %q.", block.Labels[0]))
	shop := &Shop{Name: label(block)}
	given := args.get("given")
	if isGiven := given.Bool(); isGiven && len(d.Shops) > 0 {
		given.Errorf("is only for the first shop, which is %q. To set the first units of this shop, list its frozen units", d.Shops[0].Text)
	} else if isGiven {
		shop.GivenAt = &given.At
	}
	for i, inner := range args.Blocks {
		switch {
		case i > 0:
			d.faults.Errorf(inner.DefRange, "duplicate buffer: it is first declared at %s. For two in a row, put a shop between them", diag.Cite(args.Blocks[0].DefRange))
		case len(d.Shops) == 0:
			d.faults.Errorf(inner.DefRange, "a buffer stands before its shop, and %q is the first. Move it to the shop that takes units from it, or declare the shop that fills it above", shop.Text)
		default:
			shop.Buffer = d.buffer(inner)
		}
	}
	if !d.declare("shop", shop.Name) {
		return
	}
	d.checkColumns(shop.Name)
	if d.Shops = append(d.Shops, shop); len(d.Shops) == framework.MaxShops+1 {
		d.faults.Errorf(shop.At, "a line may have %d shops, and this is one more", framework.MaxShops)
	}
}

// checkColumns stops at a name whose columns in a plan could not be told from others.
func (d *decoder) checkColumns(name Name) {
	folded := heading.Fold(name.Text)
	if i := slices.IndexFunc(d.Shops, func(other *Shop) bool { return heading.Fold(other.Text) == folded }); i >= 0 {
		d.faults.Errorf(name.At, "shops %q and %q would have the same columns in a plan, since headers ignore upper case and spaces. Rename one", d.Shops[i].Text, name.Text)
	} else if folded == "" || strings.HasPrefix(folded, heading.AttributePrefix) {
		d.faults.Errorf(name.At, "a plan's column %q would not be read as a shop's. Give the shop another name", name.Text+"_position")
	}
}

func (d *decoder) buffer(block *hcl.Block) framework.Buffer {
	args := d.open(block, "lanes", "depth", "places", "fill")
	lanes, depth, places, fill := args.get("lanes"), args.get("depth"), args.get("places"), args.get("fill")
	b := framework.Buffer{
		Lanes: int(lanes.Whole(1, framework.MaxLanes)), Depth: int(depth.Whole(1, framework.MaxPlaces)),
		Places: int(places.Whole(1, framework.MaxPlaces)), Fill: int(fill.Whole(1, framework.MaxPlaces)),
	}
	switch {
	case args.faulty():
	case places.Set && (lanes.Set || depth.Set):
		places.Errorf("is for a store, from which any unit can be taken, so it does not go with lanes or depth. Delete one or the other")
	case lanes.Set && !depth.Set:
		lanes.Errorf("needs the units that each lane holds, as in depth = 10")
	case depth.Set && !lanes.Set:
		depth.Errorf("needs the number of lanes, as in lanes = 6")
	case b.Capacity() == 0:
		d.faults.Errorf(block.DefRange, "a buffer needs lanes and their depth, or the places of a store")
	case b.Capacity() > framework.MaxPlaces:
		depth.Errorf("gives the buffer %d places, which is over the limit of %d", b.Capacity(), framework.MaxPlaces)
	case b.Fill > b.Capacity():
		fill.Errorf("is %d, but the buffer has only %d places", b.Fill, b.Capacity())
	}
	return b
}

// ShopNamed returns the index of a shop, where no text means the last. It reports a name that there is not, and returns -1.
func (s *Scenario) ShopNamed(name Name, faults *diag.List) int {
	if name.Text == "" {
		return max(0, len(s.Shops)-1)
	}
	names := lists.Map(s.Shops, func(shop *Shop) string { return shop.Text })
	i := slices.Index(names, name.Text)
	if len(names) == 0 {
		faults.Errorf(name.At, "there is no shop %q, since the scenario has none. Declare each in the order of the line, as in shop %[1]q {}", name.Text)
	} else if i < 0 {
		faults.Errorf(name.At, "there is no shop %q.%s", name.Text, faults.Hint(name.Text, names))
	}
	return i
}

// ShopName reads the argument shop. It has no text if that is absent or at fault.
func ShopName(value expr.Value) Name {
	if value.IsText() && value.Text() == "" {
		value.Errorf("must name a shop, or be left out for the last")
	}
	return Name{value.Text(), value.At}
}
