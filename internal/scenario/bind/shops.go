package bind

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// cutShop reads the shop of a measure or a rule. A type with an option of that name gets it too,
// and has it to itself in a scenario without shops.
func (b *Binder) cutShop(given decl.Options, described []framework.Option) (shop string, rest decl.Options) {
	value, rest := cutArgument("shop", given, described)
	if len(b.input.Declared.Shops) > 0 {
		value, _ = cutArgument("shop", given, nil)
	}
	name := decl.ShopName(value)
	b.input.Declared.ShopNamed(name, b.faults)
	return name.Text, rest
}

// blameShops reports a fault of the shops themselves where it is written, if it is one.
func (b *Binder) blameShops(demand assemble.Demand, err error) bool {
	p := demand.Problem
	if fault, ok := errors.AsType[*evaluator.SequenceError](err); ok && fault.Shop != "" {
		b.faults.Errorf(b.fixedAt(demand, p.ShopOf(fault.Shop), fault.Position), "demand %q: %v. Change the frozen units, or the buffer", demand.Name, err)
		return true
	}
	for i := 0; i < len(p.Shops) && p.Validate() == nil; i++ {
		if _, err := shop.In(p, i); err != nil {
			b.faults.Errorf(b.input.Declared.Shops[i].At, "%v", err)
			return true
		}
	}
	return false
}

// fixedAt places the frozen unit at a shop's position, or else the nearest thing that fixes any.
func (b *Binder) fixedAt(demand assemble.Demand, shop, position int) diag.Place {
	if own, k := demand.Starts[shop].FrozenAt, position-len(demand.Problem.Done(shop)); len(own) > 0 {
		return own[min(max(k, 0), len(own)-1)]
	}
	for _, start := range slices.Concat(demand.Starts[shop:], demand.Starts[:shop]) {
		if len(start.FrozenAt) > 0 {
			return start.FrozenAt[0]
		}
	}
	return cmp.Or(append(slices.Clone(demand.Starts[shop].WaitingAt), b.input.Declared.Shops[shop].At)...)
}
