package bind

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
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
