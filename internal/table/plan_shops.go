package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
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
			o.Units[i] = indexes(len(s.rows))
		} else if o.Units[i], err = s.OrderIn(shop.Name); err != nil {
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
			return nil, faultAt(column.at, "There are no lanes before shop %q. Delete this column, or give the shop's buffer its lanes.", shop.Name)
		case o.Units[i] == nil:
			return nil, faultAt(column.at, "The plan has lanes before shop %q, but not its order. Fill in %q, or clear this column too.", shop.Name, shop.Name+heading.ShopPosition)
		}
		o.Lanes[i] = lists.Map(o.Units[i], func(k int) int { return lanes[k] })
	}
	return o, nil
}

// Names is [Sequence.Names] for each shop whose order is given.
func (o *ShopOrders) Names(wantOrders bool) [][]string {
	names := o.sequence.Names(wantOrders)
	return lists.Map(o.Units, func(units []int) []string { return lists.Map(units, func(k int) string { return names[k] }) })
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
			return nil, faultAt(s.cell(column, k), "The position in shop %q is blank. Fill it in, or clear the whole column to have that shop follow the next.", shop)
		} else if !ok {
			return nil, faultAt(s.cell(column, k), "%s is no position in shop %q. Write a number. If the column is an attribute, head it %q.", fault.Quote(text), shop, heading.AttributePrefix+column.header)
		}
	}
	order := indexes(len(positions))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(positions[a], positions[b]) })
	for i := 1; i < len(order); i++ {
		if positions[order[i]] == positions[order[i-1]] {
			return nil, faultAt(s.cell(column, order[i]), "Position %s in shop %q is also in %s. To put a unit between two others, write a number such as 2.5.",
				column.texts[order[i]], shop, s.At(order[i-1]).Place())
		}
	}
	if s.moved && slices.IsSorted(order) {
		return nil, faultAt(column.at, `The rows are in the order of shop %q, and not of their positions. If they were sorted for reading, sort them by "position" again. If the last shop is to build them so, clear "position".`, shop)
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
			return nil, faultAt(s.cell(column, k), "%s is no lane before shop %q. Write its number, from 1, or clear the cell to have one chosen.", fault.Quote(text), shop)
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
			return nil, faultAt(c.at, "The header %s is also in column %s. Delete one.", fault.Quote(c.header), fault.ColumnLetters(found.index))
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

func faultAt(at fault.Position, format string, args ...any) error {
	return fault.Faults{{At: at, Message: fmt.Sprintf(format, args...)}}
}

func indexes(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}
