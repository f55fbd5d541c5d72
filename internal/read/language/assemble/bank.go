package assemble

import (
	"fmt"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	files "github.com/mmsrun/mmsrun/internal/read/language/source"
)

// Bank is what is left to check when the demand is a horizon's, of which one line may build only a part.
type Bank struct {
	// Stores lists, by part, the supply tables that name it. Lines that read one table alike get the same text.
	Stores map[string][]string
	// Strangers are the supplied parts that this line does not know.
	Strangers []headed.Name

	assembler *assembler
}

// CheckBuilt holds the products that the line does build to its bill of materials and its routing.
func (b *Bank) CheckBuilt(builds map[string]bool) {
	a := b.assembler
	for _, d := range a.wanted {
		for _, lot := range d.lots {
			if a.Complete && builds[a.products.names[lot.product]] {
				a.checkLot(lot)
			}
		}
	}
}

func (b *Bank) noteSupply(c *content) {
	store := fmt.Sprint(files.Identity(c.Source.Path), "\x00", c.Account.At.Sheet, c.Source.Where)
	if c.Source.When != nil {
		store += c.Source.When.Text
	}
	for _, delivery := range c.Supply.Deliveries {
		b.Stores[delivery.Part.Text] = lists.AppendNew(b.Stores[delivery.Part.Text], store)
		if !b.assembler.parts.has(delivery.Part.Text) {
			b.Strangers = append(b.Strangers, delivery.Part)
		}
	}
}

// Parts names all that the line knows.
func (b *Bank) Parts() []string { return b.assembler.parts.names }
