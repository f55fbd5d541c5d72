package matrix

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// emitRoutes lists each product's stations by their operation numbers, or else as its rows stand.
func (b *bill) emitRoutes() {
	if !b.isTimes() {
		return
	}
	numbers := headed.Only(b.spare, func(p *headed.Profile) bool {
		const operation = "op oper operation opr opac ac vornr vorgang vrg arbeitsgang ag step seq sequence"
		return p.Terms.Any(operation) && p.Terms.Only(operation+" no nr num number id activity routing") && p.Filled == p.Rows && p.All(isNumber) && !p.IsConstant()
	})
	var lines []int
	for i, l := range b.lines {
		if l.state == counted {
			lines = append(lines, i)
		}
	}
	if b.result.Numbered = len(numbers) > 0; b.result.Numbered {
		texts := b.textsOf(numbers[0].Column)
		slices.SortStableFunc(lines, func(i, j int) int {
			return cmp.Compare(headed.LooseNumber(grid.Cell{Text: texts[i]}), headed.LooseNumber(grid.Cell{Text: texts[j]}))
		})
	}
	b.result.Routes = make([][]int, len(b.products.Names))
	for _, i := range lines {
		product, _ := b.products.Find(b.names.Names[b.lines[i].owner].Text)
		station, _ := b.items.Find(b.names.Names[b.lines[i].item].Text)
		b.result.Routes[product] = append(b.result.Routes[product], station)
	}
}
