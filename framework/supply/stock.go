package supply

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Stock is the supply of one part, which some lines draw on together.
type Stock struct {
	Part string
	// Number is its place among those that were gathered.
	Number int
	// Deliveries are in order of time, and then of expiry.
	Deliveries []framework.Delivery
	// Lines has nil for a line that does not draw on this stock.
	Lines []*Use
	// Above has the subassemblies in stock that hold the part.
	Above []Holder

	// lots stands beside Deliveries, and byExpiry indexes both.
	lots     []lot
	byExpiry []int
	noise    float64
}

// Use is what one line wants of a stock.
type Use struct {
	// Draws is by product. It includes the pieces within subassemblies.
	Draws []float64
	// Shop is the one that fits the part, and Lead the cycles by which that runs ahead of the last.
	Shop, Lead int
	// Downstream is the cycles from a launch in that shop to the part's station.
	Downstream int
	// Made says that the line makes what the stock lacks.
	Made bool

	// fittings is by product, for a subassembly: 0, or 1 more than an index into Problem.Subassemblies.
	fittings []int32
}

// Holder is a subassembly's stock, as one of its contents sees it.
type Holder struct {
	*Stock
	// pieces is by line, then by fitting.
	pieces []map[int32]float64
}

// Holds returns how many pieces of the part one subassembly holds for a product.
func (h Holder) Holds(line, product int) float64 {
	if h.pieces[line] == nil {
		return 0
	}
	return h.pieces[line][h.Lines[line].fittings[product]]
}

// Gather returns the stocks of some lines' valid problems, each after the subassemblies that hold it.
// Lines for which store gives a part the same name share its stock. For one line, store may be nil.
func Gather(lines []*framework.Problem, store func(line int, part string) string) []*Stock {
	var stocks []*Stock
	shared := map[[2]string]*Stock{}
	for line, p := range lines {
		p = AllParts(p)
		deliveries, own := map[string][]framework.Delivery{}, map[string]*Stock{}
		for _, delivery := range p.Supply {
			deliveries[delivery.Part] = append(deliveries[delivery.Part], delivery)
		}
		for j, part := range p.Parts {
			if deliveries[part.Name] == nil {
				continue
			}
			key := [2]string{part.Name}
			if store != nil {
				key[1] = store(line, part.Name)
			}
			if shared[key] == nil {
				shared[key] = newStock(deliveries[part.Name], len(lines))
				stocks = append(stocks, shared[key])
			}
			own[part.Name] = shared[key]
			shared[key].addLine(line, p, j)
		}
		nest(p, line, own)
	}
	stocks = WithHolders(stocks...)
	for number, s := range stocks {
		s.Number = number
	}
	return stocks
}

func (s *Stock) addLine(line int, p *framework.Problem, part int) {
	use, total := &Use{Draws: make([]float64, len(p.Products))}, 0.0
	use.locate(p, p.Parts[part].Station)
	for i, product := range p.Products {
		if at, used := slices.BinarySearchFunc(product.Parts, part, byPart); used {
			use.Draws[i] = product.Parts[at].Quantity
		}
	}
	for i, units := range p.Demand {
		total += float64(float64(units) * use.Draws[i])
	}
	// Quantities may have been cut to 15 digits, and each draw rounds once more.
	s.Lines[line], s.noise = use, max(s.noise, total*(5e-14+float64(5e-16*float64(p.Size()+len(s.lots)))))
}

// locate takes a part without a station to be fitted as the last shop launches a unit.
func (u *Use) locate(p *framework.Problem, station string) {
	u.Shop = p.ShopOf("")
	at := slices.IndexFunc(p.Stations, func(s framework.Station) bool { return s.Name == station })
	if station == "" || at < 0 {
		return
	}
	u.Shop = p.ShopOf(p.Stations[at].Shop)
	u.Lead = shop.Lead(p, u.Shop)
	for _, before := range p.Stations[:at] {
		if p.ShopOf(before.Shop) == u.Shop {
			u.Downstream++
		}
	}
}

// nest tells a line's stocks which subassemblies hold them.
func nest(p *framework.Problem, line int, stocks map[string]*Stock) {
	for i, subassembly := range p.Subassemblies {
		outer := stocks[subassembly.Part]
		if outer == nil {
			continue
		}
		use := outer.Lines[line]
		if use.Made = use.Made || subassembly.Made; use.fittings == nil {
			use.fittings = make([]int32, len(p.Products))
		}
		if !slices.ContainsFunc(outer.Deliveries, func(d framework.Delivery) bool { return d.Quantity > 0 }) {
			continue
		}
		for _, content := range subassembly.Contents {
			if inner := stocks[content.Part]; inner != nil {
				inner.piecesIn(outer, line)[int32(i+1)] += content.Quantity
			}
		}
	}
	for product := range p.Products {
		for _, i := range p.Products[product].Subassemblies {
			if outer := stocks[p.Subassemblies[i].Part]; outer != nil {
				outer.Lines[line].fittings[product] = int32(i + 1)
			}
		}
	}
}

func (s *Stock) piecesIn(outer *Stock, line int) map[int32]float64 {
	i := slices.IndexFunc(s.Above, func(h Holder) bool { return h.Stock == outer })
	if i < 0 {
		i, s.Above = len(s.Above), append(s.Above, Holder{outer, make([]map[int32]float64, len(s.Lines))})
	}
	if s.Above[i].pieces[line] == nil {
		s.Above[i].pieces[line] = map[int32]float64{}
	}
	return s.Above[i].pieces[line]
}

// WithHolders returns some stocks and all that hold them, in an order in which they can be drawn on: from the outside in.
func WithHolders(stocks ...*Stock) (ordered []*Stock) {
	seen := map[*Stock]bool{}
	var visit func(*Stock)
	visit = func(s *Stock) {
		if seen[s] {
			return
		}
		seen[s] = true
		for _, holder := range s.Above {
			visit(holder.Stock)
		}
		ordered = append(ordered, s)
	}
	for _, s := range stocks {
		visit(s)
	}
	return ordered
}

// IsPlain reports whether a count of the pieces that are used tells what is left: none expires, or comes within a subassembly.
func (s *Stock) IsPlain() bool {
	return len(s.Above) == 0 && !s.HasExpired(math.MaxInt64-1)
}

// IsHeldUnevenly reports whether one subassembly holds more of the part for some products than for others.
func (s *Stock) IsHeldUnevenly() bool {
	return slices.ContainsFunc(s.Above, func(h Holder) bool {
		amounts := map[float64]bool{}
		for line, use := range h.Lines {
			for product := 0; use != nil && product < len(use.Draws); product++ {
				if use.Draws[product] > 0 {
					amounts[h.Holds(line, product)] = true
				}
			}
		}
		return len(amounts) > 1
	})
}

// Noise is the pieces that rounding may have put a sum off by.
func (s *Stock) Noise() float64 { return s.noise }

// Classes gives one number to those of a line's products that some stocks cannot tell apart.
func Classes(stocks []*Stock, line, products int) []int32 {
	classes, numbers := make([]int32, products), map[string]int32{}
	uses := slices.DeleteFunc(lists.Map(stocks, func(s *Stock) *Use { return s.Lines[line] }), func(use *Use) bool { return use == nil })
	var key []byte
	for product := range classes {
		key = key[:0]
		for _, use := range uses {
			if key = binary.AppendUvarint(key, math.Float64bits(use.Draws[product])); use.fittings != nil {
				key = binary.AppendVarint(key, int64(use.fittings[product]))
			}
		}
		if _, seen := numbers[string(key)]; !seen {
			numbers[string(key)] = int32(len(numbers))
		}
		classes[product] = numbers[string(key)]
	}
	return classes
}

func newStock(deliveries []framework.Delivery, lines int) *Stock {
	slices.SortStableFunc(deliveries, func(a, b framework.Delivery) int {
		return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(lotOf(a).until, lotOf(b).until))
	})
	s := &Stock{Part: deliveries[0].Part, Deliveries: deliveries, Lines: make([]*Use, lines), lots: lists.Map(deliveries, lotOf), byExpiry: lists.Indexes(len(deliveries))}
	slices.SortStableFunc(s.byExpiry, func(a, b int) int { return cmp.Compare(s.lots[a].until, s.lots[b].until) })
	return s
}
