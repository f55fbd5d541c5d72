package supply

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Drawn returns what a sequence of products has brought to the line: [AllParts], less the contents of the subassemblies
// that come from the supply. Units of one product may then differ, so it returns the sequence in new products too.
func Drawn(p *framework.Problem, products []int) (*framework.Problem, []int) {
	all := AllParts(p)
	if len(p.Subassemblies) == 0 {
		return all, products
	}
	stocks := slices.DeleteFunc(Gather([]*framework.Problem{all}, nil), func(s *Stock) bool { return s.Lines[0].fittings == nil })
	named := map[string]*Stock{}
	for _, s := range stocks {
		named[s.Part] = s
	}
	hours, _ := calendar.New(p.Line, len(products)) // without hours, only opening stock counts
	ledger, parts := NewLedger(stocks, hours, len(products)), Numbers(all)
	drawn, book, numbers := *all, ledger.Open(), map[string]int{}
	drawn.Products, drawn.Demand, products = nil, nil, slices.Clone(products)
	var key []byte
	for k, product := range products {
		ledger.Serve(book, k, product)
		key = binary.AppendUvarint(key[:0], uint64(product))
		for _, s := range stocks {
			key = binary.AppendUvarint(key, math.Float64bits(book.Taken[s.Number]))
		}
		if _, known := numbers[string(key)]; !known {
			own := all.Products[product]
			own.Parts = slices.Clone(own.Parts)
			for _, i := range own.Subassemblies {
				if s := named[p.Subassemblies[i].Part]; s != nil {
					deduct(own.Parts, p.Subassemblies[i].Contents, book.Taken[s.Number], parts)
				}
			}
			numbers[string(key)], drawn.Products, drawn.Demand = len(drawn.Products), append(drawn.Products, own), append(drawn.Demand, 0)
		}
		products[k] = numbers[string(key)]
		drawn.Demand[products[k]]++
	}
	return &drawn, products
}

// deduct takes the contents of so many subassemblies off a bill.
func deduct(uses []framework.Use, contents []framework.Content, pieces float64, parts map[string]int) {
	for _, content := range contents {
		if at, found := slices.BinarySearchFunc(uses, parts[content.Part], byPart); found {
			gross := uses[at].Quantity
			uses[at].Quantity = decimal.Round(decimal.Denoised(gross-float64(pieces*content.Quantity), 1e-9*gross))
		}
	}
}
