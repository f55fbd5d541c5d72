package shop_test

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

var errMissed = errors.New("a plan was missed")

// forFixedLines allows no plan to be missed with stores, and 1 line in 100 to have one missed with lanes.
func forFixedLines(t *testing.T, seeds int, check func(d dice, p *framework.Problem) error) {
	t.Parallel()
	for _, lanes := range []bool{false, true} {
		missed := 0
		forSeeds(t, seeds, func(d dice) error {
			p := d.line(pick(d, 1, 3, 4, 4, 4), 2+d.IntN(3), lanes)
			d.fix(p)
			err := cmp.Or(p.Validate(), check(d, p))
			if lanes && errors.Is(err, errMissed) {
				missed++
			} else if err != nil {
				return fmt.Errorf("%w\norders %v, frozen %v, shops %+v", err, p.Orders, p.Frozen, p.Shops)
			}
			return nil
		})
		if missed > seeds/100 {
			t.Errorf("with lanes, a plan was missed on %d of %d lines", missed, seeds)
		}
	}
}

func TestOneOrderIsPossibleWheneverAnyPlanIs(t *testing.T) {
	forFixedLines(t, 1000, func(d dice, p *framework.Problem) error {
		plan, err := evaluator.Check(p, lineup.FromUnits(p, d.shuffled(p).Units()))
		if err == nil {
			return judge(p, plan)
		}
		if possible := reachable(p); len(possible) > 0 {
			return fmt.Errorf("%w with %v: %w", errMissed, possible[0], err)
		}
		return nil
	})
}

func TestFollowFailsOnlyWhereFixedUnitsForbid(t *testing.T) {
	forFixedLines(t, 400, func(d dice, p *framework.Problem) error {
		possible, earlier := reachable(p), framework.Sequence{}
		for range 8 {
			last := lineup.FromUnits(p, d.shuffled(p).Units())
			same := func(s framework.Sequence) bool { return slices.Equal(namesOf(p, s), namesOf(p, last)) }
			plan, err := shop.Follow(p, last, earlier)
			switch {
			case err != nil && slices.ContainsFunc(possible, same):
				return fmt.Errorf("%w with %v: %w", errMissed, last, err)
			case err != nil:
				continue
			case !same(plan):
				return fmt.Errorf("%v has become %v", last, plan)
			}
			if err := judge(p, plan); err != nil {
				return err
			}
			earlier = plan
		}
		return nil
	})
}

func TestFollowKeepsAPlanThatStillFits(t *testing.T) {
	t.Parallel()
	forSeeds(t, 600, func(d dice) error {
		p := d.line(1+d.IntN(7), 2+d.IntN(2), true)
		d.fix(p)
		orders := make([]framework.Sequence, len(p.Shops))
		for range 30 {
			for i, s := range p.Shops {
				orders[i] = lineup.FromUnits(p.WithFrozen(p.Start(i)), d.shuffled(p).Units())
				if i > 0 && !s.Buffer.Reorders() {
					orders[i] = p.SequenceOf(orders[i-1].Units())
				}
				if i > 0 {
					orders[i].Lanes, _ = pass(p, i, orders[i-1], orders[i], d.Perm(p.Size()))
				}
			}
			earlier, err := evaluator.Check(p, framework.InSeries(orders))
			if err != nil {
				continue
			}
			if plan, err := shop.Follow(p, p.SequenceOf(earlier.Units()), earlier); err != nil || !reflect.DeepEqual(plan, earlier) {
				return fmt.Errorf("with %+v, %v has become %v, %w", p.Shops, earlier, plan, err)
			}
			return nil
		}
		return nil
	})
}

func TestFollowRepairsADayNearTheMove(t *testing.T) {
	t.Parallel()
	disturbed := 0
	forSeeds(t, 6, func(d dice) error {
		p := plant(300, framework.Buffer{Lanes: 4, Depth: 5})
		earlier := d.run(p)
		units, from := slices.Clone(earlier.Orders), d.IntN(300)
		moved := units[from]
		units = slices.Insert(slices.Delete(units, from, from+1), d.IntN(300), moved)
		plan, err := shop.Follow(p, p.SequenceOf(units), earlier)
		if err != nil {
			return err
		}
		disturbed += 300 - len(lists.LongestCommon(earlier.InShop(0).Orders, plan.InShop(0).Orders))
		return judge(p, plan)
	})
	if disturbed > 60 {
		t.Errorf("6 moves have taken %d units out of their order in paint", disturbed)
	}
}

func TestFollowGivesUpAnEarlierOrderThatIsFarAway(t *testing.T) {
	t.Parallel()
	p := plant(2000, framework.Buffer{Lanes: 4, Depth: 5})
	p.Shops[0].Frozen = p.Orders[1:3]
	last, backwards := p.SequenceOf(p.Demanded()), slices.Clone(p.Demanded())
	slices.Reverse(backwards)
	plan, err := shop.Follow(p, last, framework.InSeries([]framework.Sequence{p.SequenceOf(backwards), last}))
	if err == nil {
		err = judge(p, plan)
	}
	if err != nil || !slices.Equal(plan.InShop(0).Orders[3:], last.Orders[3:]) {
		t.Errorf("paint does not take the last shop's order behind its frozen units: %v", err)
	}
}

func TestThreeShopsBridgeTwoFixedOrdersOfAWholeDay(t *testing.T) {
	t.Parallel()
	p := plant(600, framework.Buffer{Lanes: 4, Depth: 5})
	p.Shops[0].Given, p.Frozen = true, p.Orders[25:26]
	p.Shops = append(p.Shops, framework.Shop{Name: "trim", Buffer: framework.Buffer{Lanes: 4, Depth: 5}})
	plan, err := shop.Check(p, shop.OneOrder(p, p.Demanded()))
	if err == nil {
		err = judge(p, plan)
	}
	if err != nil {
		t.Error(err)
	}
}
