package shop

import (
	"cmp"
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Error says what a buffer cannot do.
type Error struct {
	// Shop is the one behind the buffer, and Position, from 0, is the unit's there.
	Shop, Position int
	Obstacle
	Message string
}

func (e *Error) Error() string { return e.Message }

// Check holds the orders of all shops to the buffers between them, and fills in the lanes that are not given.
// Each order must meet the demand. The error is an [*Error].
func Check(p *framework.Problem, orders []framework.Sequence) (framework.Sequence, error) {
	return check(p, numberingOf(p), orders)
}

func check(p *framework.Problem, numbers numbering, orders []framework.Sequence) (framework.Sequence, error) {
	orders = lists.Map(orders, numbers.rising)
	orders[0].Lanes = nil
	alike := lists.Map(orders, numbers.alike)
	for i := 1; i < len(orders); i++ {
		own, exits := &orders[i], Exits(alike[i-1], alike[i])
		var obstacle *Obstacle
		if own.Lanes, obstacle = PassageInto(p, i).Pass(exits, own.Lanes, nil); obstacle != nil {
			exit := exits[obstacle.Entry]
			return framework.Sequence{}, &Error{i, exit, *obstacle, describe(p, i, *own, exit, *obstacle)}
		}
	}
	return framework.InSeries(orders), nil
}

func describe(p *framework.Problem, shop int, own framework.Sequence, exit int, o Obstacle) string {
	units := p.Units()
	name := func(k int) string {
		unit := units[own.Units()[k]]
		return fmt.Sprintf("%q", cmp.Or(unit.Order, p.Products[unit.Product].Name))
	}
	before, behind, b := p.Shops[shop-1].Name, p.Shops[shop].Name, p.Shops[shop].Buffer
	var why string
	switch o.Kind {
	case NotArrived:
		if why = fmt.Sprintf("with a fill of %d, the buffer lets a unit overtake at most %d of the others", b.Held(), b.Held()-1); b.Capacity() == 0 {
			why = "there is no buffer between the two shops"
		}
	case Overtakes:
		why = fmt.Sprintf("it cannot overtake %s there", name(o.Other))
	case NoSuchLane:
		why = fmt.Sprintf("the buffer has no lane %d", o.Lane)
	case OtherLane:
		why = fmt.Sprintf("it is already waiting in lane %d", o.Lane)
	case LaneFull:
		why = fmt.Sprintf("lane %d is full when it arrives", o.Lane)
	case NotAtHead:
		why = fmt.Sprintf("%s is ahead of it in lane %d, and leaves later", name(o.Other), o.Lane)
	case NoLane:
		why = "when it arrives, each lane is full or has a unit that leaves later"
	case NoLaneFound:
		why = "no lanes were found that let it through. Some may exist: give the lanes with the plan"
	}
	return fmt.Sprintf("%s cannot get from position %d in %s to position %d in %s: %s", name(exit), o.Entry+1, before, exit+1, behind, why)
}
