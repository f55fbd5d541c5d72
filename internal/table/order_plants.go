package table

import (
	"fmt"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// accountForPlants asks about open orders of several plants, which would all be planned on one line.
func (l *listReader) accountForPlants(p *headed.Profile) {
	if l.Kind.Name != "orders" || !sense.IsOwnPlant(p.Terms) || l.isUsed(p) || l.IsFilter(p.Column) {
		return
	}
	plants := p.Texts(func(c grid.Cell) bool { return !headed.IsNull(c.Text) })
	if len(plants) < 2 {
		return
	}
	choices := chooseAmong(l.Reader, p.Column, plants)
	doubt := fmt.Sprintf("The column %s has %s, so some orders may be for another plant.", fault.Quote(l.Heading(p.Column)), fault.QuoteAll(plants))
	question := l.Src.Question(l.At(l.HeaderRow, p.Column), doubt, append(choices, l.Keeping(p.Column, "if they are all built here"))...)
	l.plants = append(l.plants, Question{heading.Fold(l.Heading(p.Column)), question})
}
