package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// shopCells is a column whose header could be a shop's. An attribute may have such a header too, so it is
// only read when someone names the shop.
type shopCells struct {
	header, shop, ending string
	index                int
	at                   fault.Position
	// texts is by position.
	texts []string
}

func findShopColumns(r *headed.Reader) (columns []shopCells) {
	for i, header := range r.Header {
		if shop, ending := heading.OfShop(header); ending != "" && !r.Ignored[i] {
			columns = append(columns, shopCells{header: header, shop: shop, ending: ending, index: i, at: r.At(r.HeaderRow, i)})
		}
	}
	return columns
}

// claimShopColumns keeps those of the source's shops from being attributes.
func claimShopColumns(r *headed.Reader) {
	for _, column := range findShopColumns(r) {
		if heading.Index(r.Src.Shops, column.shop) >= 0 && !r.Taken[column.index] && r.Renamed[column.index] == "" {
			r.Claim(column.index, column.ending[1:]+" of a shop")
		}
	}
}

// ShopOrders is what a sequence says of a line's shops. Its lists are by shop.
type ShopOrders struct {
	// Units has, for each of a shop's positions, that unit's position in the sequence, which is the last shop's.
	// It is nil for a shop whose order the file does not give.
	Units [][]int
	// Lanes is by the shop's own positions, with 0 for a blank. It is nil where the file gives none.
	Lanes [][]int

	sequence *Sequence
	shops    []string
}

// InShops reads the columns of a line's shops. One that is blank in all the sequence's rows counts as missing.
func (s *Sequence) InShops(shops []framework.Shop) (*ShopOrders, error) {
	o := &ShopOrders{make([][]int, len(shops)), make([][]int, len(shops)), s, lists.Map(shops, func(shop framework.Shop) string { return shop.Name })}
	for i, shop := range shops {
		var err error
		if i == len(shops)-1 {
			o.Units[i], err = s.orderInLast(shop.Name)
		} else {
			o.Units[i], err = s.OrderIn(shop.Name)
		}
		if err != nil {
			return nil, err
		}
		lanes, err := s.LanesBefore(shop.Name)
		if err != nil {
			return nil, err
		} else if lanes == nil {
			continue
		}
		switch column, _ := s.column(shop.Name, heading.ShopLane); {
		case shop.Buffer.Lanes == 0:
			return nil, fault.New(column.at, "There are no lanes before shop %q. Delete this column, or give the shop's buffer its lanes.", shop.Name)
		case o.Units[i] == nil:
			return nil, fault.New(column.at, "The plan has lanes before shop %q, but not its sequence. Fill in %q, or clear this column too.", shop.Name, shop.Name+heading.ShopPosition)
		}
		o.Lanes[i] = pick(lanes, o.Units[i])
	}
	return o, nil
}

func (s *Sequence) orderInLast(shop string) ([]int, error) {
	if order, err := s.OrderIn(shop); err != nil || slices.IsSorted(order) {
		return lists.Indexes(len(s.rows)), err
	}
	column, _ := s.column(shop, heading.ShopPosition)
	return nil, fault.New(column.at, "Shop %q is the last, so the order of the rows is its sequence, but this column gives a different one. Sort the rows by it, or delete it.", shop)
}

// IsGiven reports whether the file says more than the last shop's order.
func (o *ShopOrders) IsGiven() bool {
	return len(o.Units) > 0 && len(slices.Concat(o.Units[:len(o.Units)-1]...))+len(slices.Concat(o.Lanes...)) > 0
}

// Names is [Sequence.Names] for each shop whose order is given.
func (o *ShopOrders) Names(wantOrders bool) [][]string {
	return lists.Map(o.Units, func(units []int) []string { return pick(o.sequence.Names(wantOrders), units) })
}

// At returns the row of a position, from 0, in the shop of some name. It is the whole file if that has no such row.
func (o *ShopOrders) At(shop string, position int) fault.Position {
	if i := slices.Index(o.shops, shop); i >= 0 && position >= 0 && position < len(o.Units[i]) {
		position = o.Units[i][position]
	} else if i >= 0 || position < 0 || position >= len(o.sequence.rows) {
		return o.sequence.at
	}
	return o.sequence.At(position)
}

// Shops names, as the file spells them, the shops that one of our plans has columns for. It is for a reader
// that has no scenario, and goes by how we lay the columns out: a plan without shops may have such headers for attributes.
func (s *Sequence) Shops() (shops []string) {
	if !s.isSaved && !slices.ContainsFunc(s.ofShops, s.isSurelyOfShop) {
		return nil
	}
	for _, c := range s.ofShops {
		if c.ending != heading.ShopLaunch && cmp.Or(c.texts...) != "" {
			shops = lists.AppendNew(shops, c.name())
		}
	}
	return shops
}

func (s *Sequence) isSurelyOfShop(c shopCells) bool {
	if c.ending != heading.ShopPosition || !heading.IsPlan(s.header) {
		return false
	} else if s.columns.launch >= 0 {
		return c.index+1 < len(s.header) && heading.Fold(s.header[c.index+1]) == c.shop+heading.ShopLaunch
	}
	numbers := map[float64]bool{}
	for _, text := range c.texts {
		if number, ok := parsePosition(text); ok {
			numbers[number] = true
		}
	}
	first := s.ofShops[0].index
	return first == max(s.columns.product, s.columns.order)+1 && 2*len(numbers) > len(c.texts) && s.ofShops[min(len(s.ofShops)-1, c.index-first)].index == c.index
}

func (c shopCells) name() string {
	if cut := len(c.header) - len(c.ending); cut >= 0 && heading.Fold(c.header[:cut]) == c.shop {
		return c.header[:cut]
	}
	return c.shop
}

// CheckShops refuses a column of a shop that a line lacks, and one that may be either a shop's or an attribute of the line's units.
func (s *Sequence) CheckShops(shops []framework.Shop, isAttribute func(name string) bool) error {
	names, ours := lists.Map(shops, func(shop framework.Shop) string { return shop.Name }), s.Shops() != nil
	lacksOne := slices.ContainsFunc(names[:max(0, len(names)-1)], func(shop string) bool {
		column, _ := s.column(shop, heading.ShopPosition)
		return column == nil
	})
	for _, c := range s.ofShops {
		if c.ending == heading.ShopLaunch || cmp.Or(c.texts...) == "" {
			continue
		}
		known := heading.Index(names, c.shop) >= 0
		mayBeAttribute := !s.isSaved && heading.Index(s.header, heading.AttributePrefix+c.header) < 0 && isAttribute(c.header)
		switch {
		case known && mayBeAttribute && !ours:
			return fault.New(c.at, "The column %s could be the attribute of that name, or be about shop %q. Head the attribute's column %q, and add that column if it is missing.",
				fault.Quote(c.header), c.name(), heading.AttributePrefix+c.header)
		case known || mayBeAttribute:
		case len(shops) == 0 && ours:
			return fault.New(c.at, "The plan is for a line with the shop %q, and this one has no shops. Use the scenario that made the plan. "+
				"To have the whole line build in the order of the rows, delete the shops' columns.", c.name())
		case len(shops) > 0 && (ours || lacksOne || c.ending == heading.ShopLane):
			return fault.New(c.at, "The line has no shop %q.%s Rename the column, or delete it.", c.name(), suggest.Hint(c.name(), names))
		}
	}
	return nil
}

// In returns the plan with the orders and products of each sequence as a shop builds them, where the file gives that.
func (p *Plan) In(shop string) (*Plan, error) {
	own := &Plan{at: p.at}
	for _, s := range p.Sequences {
		order, err := s.OrderIn(shop)
		if err != nil {
			return nil, err
		} else if order != nil {
			s = &Sequence{Scenario: s.Scenario, Demand: s.Demand, Orders: pick(s.Orders, order), Products: pick(s.Products, order), rows: pick(s.rows, order), at: s.at, columns: s.columns}
		}
		own.Sequences = append(own.Sequences, s)
	}
	return own, nil
}

// InOrder returns items that stand beside a sequence's positions in an order from [Sequence.OrderIn], or as they are for none.
func InOrder[T any](items []T, order []int) []T {
	if order == nil {
		return items
	}
	return pick(items, order)
}

func pick[T any](items []T, order []int) []T {
	if items == nil {
		return nil
	}
	return lists.Map(order, func(k int) T { return items[k] })
}

// OrderIn returns the sequence's positions in the order of a shop before the last, or nil if the file does not give that.
func (s *Sequence) OrderIn(shop string) ([]int, error) {
	column, err := s.column(shop, heading.ShopPosition)
	if column == nil {
		return nil, err
	}
	positions := make([]float64, len(column.texts))
	for k, text := range column.texts {
		var ok bool
		if positions[k], ok = parsePosition(text); text == "" {
			return nil, fault.New(s.cell(column, k), "The position in shop %q is blank. Fill it in, or clear the whole column to give that shop the sequence of the next shop.", shop)
		} else if !ok {
			return nil, fault.New(s.cell(column, k), "%s is not a position in shop %q. Write a number. If the column is an attribute, head it %q.", fault.Quote(text), shop, heading.AttributePrefix+column.header)
		}
	}
	order := lists.Indexes(len(positions))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(positions[a], positions[b]) })
	for i := 1; i < len(order); i++ {
		if positions[order[i]] == positions[order[i-1]] {
			return nil, fault.New(s.cell(column, order[i]), "Position %s in shop %q is also in %s. To put a unit between two others, write a number such as 2.5.",
				column.texts[order[i]], shop, s.At(order[i-1]).Place())
		}
	}
	if s.moved && slices.IsSorted(order) {
		return nil, fault.New(column.at, `The rows are in the order of shop %q, and not of their positions. If they were sorted for reading, sort them by "position" again. If the last shop is to build them in this order, clear "position".`, shop)
	}
	return order, nil
}

// LanesBefore returns the lane that each of the sequence's positions takes before a shop, with 0 for a blank, or nil if the file gives none.
func (s *Sequence) LanesBefore(shop string) ([]int, error) {
	column, err := s.column(shop, heading.ShopLane)
	if column == nil {
		return nil, err
	}
	lanes := make([]int, len(column.texts))
	for k, text := range column.texts {
		lane, ok := parsePosition(text)
		if text != "" && (!ok || lane < 1 || lane > framework.MaxLanes || lane != math.Floor(lane)) {
			return nil, fault.New(s.cell(column, k), "%s is not a lane before shop %q. Write its number, from 1, or clear the cell to have one chosen.", fault.Quote(text), shop)
		} else if text != "" {
			lanes[k] = int(lane)
		}
	}
	return lanes, nil
}

// column returns nil if there is none, or it is blank.
func (s *Sequence) column(shop, ending string) (found *shopCells, err error) {
	exact := slices.ContainsFunc(s.ofShops, func(c shopCells) bool { return c.header == shop+ending })
	for i, c := range s.ofShops {
		if exact && c.header != shop+ending || c.shop+c.ending != heading.Fold(shop+ending) || cmp.Or(c.texts...) == "" {
			continue
		} else if found != nil {
			return nil, fault.New(c.at, "The header %s is also in column %s. Delete one.", fault.Quote(c.header), fault.ColumnLetters(found.index))
		}
		found = &s.ofShops[i]
	}
	return found, nil
}

func (s *Sequence) cell(column *shopCells, position int) fault.Position {
	at := s.At(position)
	at.Column = column.index + 1
	return at
}
