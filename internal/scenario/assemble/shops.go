package assemble

import (
	"github.com/mmsrun/mmsrun/framework"
)

// shops returns them without the units that a demand gives them.
func (a *assembler) shops() (shops []framework.Shop) {
	for _, block := range a.scenario.Shops {
		shops = append(shops, framework.Shop{Name: block.Text, Buffer: block.Buffer, Given: block.GivenAt != nil})
	}
	return shops
}
