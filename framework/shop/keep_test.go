package shop_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
)

// A searched plan uses its lanes to the full, as one does in which any lane may be next.
func TestOneMoveInATightPlanMovesFewUnitsUpstream(t *testing.T) {
	const size, moves = 600, 30
	b, random := buffertest.Buffer{Lanes: 6, Depth: 10, Fill: 45}, rand.New(rand.NewPCG(24, 0))
	p := &framework.Problem{
		Products: []framework.Product{{Name: "A"}}, Demand: []int{size},
		Shops: []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: framework.Buffer{Lanes: b.Lanes, Depth: b.Depth}}},
	}
	var coming, leaving, lanes []int
	for inside := make([][]int, b.Lanes); len(leaving) < size; {
		switch lane, unit := random.IntN(b.Lanes), len(coming); {
		case unit < min(size, len(leaving)+b.Fill):
			if len(inside[lane]) < b.Depth {
				inside[lane], coming, p.Orders = append(inside[lane], unit), append(coming, unit), append(p.Orders, framework.Unit{Order: strconv.Itoa(unit)})
			}
		case len(inside[lane]) > 0:
			leaving, lanes, inside[lane] = append(leaving, inside[lane][0]), append(lanes, lane+1), inside[lane][1:]
		}
	}
	earlier, moved := p.SequenceOf(leaving), 0
	earlier.Upstream, earlier.Lanes = []framework.Sequence{p.SequenceOf(coming)}, lanes
	for range moves {
		from := random.IntN(size)
		order := slices.Insert(slices.Delete(slices.Clone(leaving), from, from+1), random.IntN(size), leaving[from])
		followed, err := shop.Follow(p, p.SequenceOf(order), earlier)
		if err == nil {
			err = buffertest.Play(b, followed.Upstream[0].Orders, order, followed.Lanes)
		}
		if err != nil {
			t.Fatal(err)
		}
		moved += size - len(lists.LongestCommon(coming, followed.Upstream[0].Orders))
	}
	if moved > 6*moves {
		t.Errorf("%d moves have moved %d units in paint", moves, moved)
	}
}
