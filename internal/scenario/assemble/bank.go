package assemble

import (
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	files "github.com/mmsrun/mmsrun/internal/scenario/source"
)

// Bank is what is left to check when the demand is a horizon's, of which one line may build only a part.
type Bank struct {
	// Stores lists, by part, the supply tables that name it. Lines that read one table alike get the same text.
	Stores map[string][]string

	days      []time.Time
	assembler *assembler
}

// CheckBuilt holds the products that the line does build to its bill of materials and its routing.
func (b *Bank) CheckBuilt(builds map[string]bool) {
	a := b.assembler
	for _, d := range a.wanted {
		if a.Complete {
			a.checkLots(d, slices.DeleteFunc(slices.Clone(d.lots), func(l lot) bool { return !builds[a.products.names[l.product]] }))
		}
	}
}

func (b *Bank) noteSupply(c *content) {
	store := fmt.Sprint(files.Identity(c.Source.Path), "\x00", c.Account.At.Sheet, c.Source.Where)
	if c.Source.Query != nil { // lines share a query that they have in common
		store += fmt.Sprintf("%p", c.Source.Query)
	}
	if c.Source.When != nil {
		store += c.Source.When.Text
	}
	for _, use := range c.Account.Columns { // a table may have a column for each line's store
		if use.Role == "quantity" || use.Role == "open_quantity" {
			store += fmt.Sprint("\x00", use.Column)
		}
	}
	for _, delivery := range c.Supply.Deliveries {
		b.Stores[delivery.Part.Text] = lists.AppendNew(b.Stores[delivery.Part.Text], store)
	}
}

// PassOverStrangers deals with the supply of the items that none of a horizon's lines knows.
func PassOverStrangers(lines []*Model) {
	if slices.ContainsFunc(lines, func(m *Model) bool { return !m.Complete }) {
		return
	}
	known := func(name string) bool {
		return slices.ContainsFunc(lines, func(m *Model) bool { return m.Bank.assembler.parts.has(name) })
	}
	for _, line := range lines {
		line.Bank.assembler.passOverStrangers(known)
		line.Bank.assembler.checkUnlisted(known)
	}
}
