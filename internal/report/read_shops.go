package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func (d *Demand) checkShops() error {
	if len(d.Shops) == 0 {
		d.Shops = nil
	} else if len(d.Shops) > framework.MaxShops || d.Shops[len(d.Shops)-1].Built > 0 || d.Shops[0].Buffer != (Buffer{}) {
		return errors.New("its shops cannot be those of a line")
	}
	for i, s := range d.Shops {
		b := framework.Buffer{Lanes: s.Buffer.Lanes, Depth: s.Buffer.Depth, Places: s.Buffer.Places, Fill: s.Buffer.Fill}
		_, err := s.Line.decode()
		if s.Name == "" || d.shopOf(s.Name) != i || s.Built < 0 || s.Built > d.Units || s.Lead < 0 || s.Lead > framework.MaxUnits*framework.MaxShops {
			err = errors.New("its name, its built units or its lead cannot be")
		}
		if err = cmp.Or(err, b.Validate()); err != nil {
			return fmt.Errorf("shop %q: %w", s.Name, err)
		}
	}
	return nil
}

// checkShopAnalysis takes an analysis that is otherwise sound.
func (d *Demand) checkShopAnalysis() error {
	outside := func(shop string, positions []int) bool {
		i := d.shopOf(shop)
		return i < 0 || d.Shops != nil && (slices.ContainsFunc(positions, func(k int) bool { return k <= d.Shops[i].Built }))
	}
	for _, part := range d.Analysis.Parts {
		if outside(part.Shop, append([]int{d.Units}, part.CallOffs...)) {
			return fmt.Errorf("part %q is used where no shop has units to build", part.Name)
		}
	}
	for _, s := range d.Analysis.Stations {
		if outside(s.Shop, lists.Map(s.Calls, func(call Call) int { return call.Position })) || s.Series != nil && outside(s.Shop, []int{d.Units}) {
			return fmt.Errorf("station %q works where no shop has units to build", s.Name)
		}
	}
	return nil
}

// shopOf returns the index of a shop, or -1. A line without shops has one without a name.
func (d *Demand) shopOf(name string) int {
	if d.Shops == nil && name == "" {
		return 0
	}
	return slices.IndexFunc(d.Shops, func(s Shop) bool { return s.Name == name })
}

// checkShopOrders takes a result whose own sequence is sound.
func (d *Demand) checkShopOrders(r *Result) error {
	if len(r.Shops) != len(d.Shops) {
		return fmt.Errorf("it has orders for %d shops of %d", len(r.Shops), len(d.Shops))
	}
	if len(d.Shops) == 0 {
		r.Shops = nil
	}
	units := func(products, orders []string) []string {
		all := slices.Clone(products)
		for k, order := range orders {
			all[k] = fmt.Sprintf("%q%s", order, all[k])
		}
		slices.Sort(all)
		return all
	}
	for i, own := range r.Shops {
		lanes := d.Shops[i].Buffer.Lanes
		switch {
		case own.Name != d.Shops[i].Name:
			return fmt.Errorf("it has shop %q in place of %q", own.Name, d.Shops[i].Name)
		case len(own.Sequence) != d.Units || len(own.Orders) != len(r.Orders) || (own.Orders == nil) != (r.Orders == nil),
			!slices.Equal(units(own.Sequence, own.Orders), units(r.Sequence, r.Orders)):
			return fmt.Errorf("shop %q does not build the units of the sequence", own.Name)
		case i == len(r.Shops)-1 && (!slices.Equal(own.Sequence, r.Sequence) || !slices.Equal(own.Orders, r.Orders)):
			return fmt.Errorf("the sequence is not that of the last shop, %q", own.Name)
		case len(own.Lanes) != min(1, lanes)*d.Units || slices.ContainsFunc(own.Lanes, func(lane int) bool { return lane < 0 || lane > lanes }):
			return fmt.Errorf("the lanes of shop %q are not those of its buffer, one for each unit", own.Name)
		}
	}
	if i := slices.IndexFunc(r.Violations, func(v Violation) bool { return d.shopOf(v.Shop) < 0 }); i >= 0 {
		return fmt.Errorf("a violation of %q is in no shop of the line", r.Violations[i].Rule)
	}
	return nil
}
