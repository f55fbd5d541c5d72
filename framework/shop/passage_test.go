package shop_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
	"github.com/mmsrun/mmsrun/framework/shop"
)

// eachChoice visits every way to give lanes to the units from a position on.
func eachChoice(lanes []int, from, most int, visit func()) {
	if from >= len(lanes) {
		visit()
		return
	}
	for lanes[from] = 1; lanes[from] <= most; lanes[from]++ {
		eachChoice(lanes, from+1, most, visit)
	}
}

func TestPassAgreesWithTheJudgeOnEveryChoiceOfLanes(t *testing.T) {
	t.Parallel()
	verdicts, spliced := map[bool]int{}, 0
	forSeeds(t, 1200, func(d dice) (err error) {
		p := d.line(1+d.IntN(6), 3, true)
		d.wait(p)
		before := lineup.FromUnits(p.WithFrozen(p.Start(0)), d.shuffled(p).Units())
		behind := lineup.FromUnits(p.WithFrozen(p.Start(1)), d.shuffled(p).Units())
		b, possible, tried := p.Shops[1].Buffer, false, behind
		if b.Lanes > 0 {
			tried.Lanes = make([]int, p.Size())
		}
		eachChoice(tried.Lanes, len(p.Done(1)), b.Lanes, func() {
			fault := play(p, 1, before, tried)
			if _, obstacle := pass(p, 1, before, tried, nil); (obstacle == nil) != (fault == nil) {
				err = fmt.Errorf("%+v from %v to %v: got %+v, and the judge says %w", b, before, tried, obstacle, fault)
			}
			possible = possible || fault == nil
		})
		verdicts[possible]++
		for _, preferred := range [][]int{nil, d.Perm(p.Size())} {
			var obstacle *shop.Obstacle
			if tried.Lanes, obstacle = pass(p, 1, before, behind, preferred); (obstacle == nil) != possible || possible && play(p, 1, before, tried) != nil {
				err = fmt.Errorf("%+v from %v to %v: the search ends with %+v, and that lanes exist is %v", b, before, tried, obstacle, possible)
			}
		}
		if exits := shop.Exits(before.Units(), behind.Units()); possible && b.Lanes > 0 && len(p.Orders) == 0 {
			if tried.Lanes = shop.PassageInto(p, 1).Splice(exits); tried.Lanes != nil {
				spliced++
				err = cmp.Or(err, play(p, 1, before, tried))
			}
		}
		return err
	})
	if spliced < 50 || min(verdicts[true], verdicts[false]) < 200 {
		t.Errorf("the cases are too one-sided: %v, and %d spliced", verdicts, spliced)
	}
}

// run sends the order list through lanes at random.
func (d dice) run(p *framework.Problem) framework.Sequence {
	b, entered := p.Shops[1].Buffer, 0
	queues := make([][]int, b.Lanes)
	some := func(fits func(queue []int) bool) int {
		lanes := d.Perm(b.Lanes)
		return lanes[slices.IndexFunc(lanes, func(lane int) bool { return fits(queues[lane]) })]
	}
	var units, lanes []int
	for k := range p.Size() {
		for ; entered < min(p.Size(), k+b.Held()); entered++ {
			lane := some(func(queue []int) bool { return len(queue) < b.Depth })
			queues[lane] = append(queues[lane], entered)
		}
		lane := some(func(queue []int) bool { return len(queue) > 0 })
		units, lanes, queues[lane] = append(units, queues[lane][0]), append(lanes, lane+1), queues[lane][1:]
	}
	plan := p.SequenceOf(units)
	plan.Lanes, plan.Upstream = lanes, []framework.Sequence{p.SequenceOf(p.Demanded())}
	return plan
}

func plant(size int, b framework.Buffer) *framework.Problem {
	p := &framework.Problem{Products: []framework.Product{{Name: "A"}}, Demand: []int{size}, Shops: []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: b}}}
	for k := range size {
		p.Orders = append(p.Orders, framework.Unit{Order: fmt.Sprint(k)})
	}
	return p
}

func TestLanesAreFoundForAWholeDay(t *testing.T) {
	t.Parallel()
	forSeeds(t, 4, func(d dice) error {
		p := plant(1200, framework.Buffer{Lanes: 3, Depth: 4})
		ran := d.run(p)
		plan, err := shop.Check(p, []framework.Sequence{ran.InShop(0), p.SequenceOf(ran.Orders)})
		if err != nil {
			return err
		}
		return judge(p, plan)
	})
}

func TestLanesAreFoundForManySwapsInALargeBuffer(t *testing.T) {
	t.Parallel()
	forSeeds(t, 3, func(d dice) error {
		p := plant(1200, framework.Buffer{Lanes: 6, Depth: 10, Ahead: []int{1, 2, 1, 6, 6, 6}})
		p.Shops[1].Buffer.Waiting = []framework.Waiting{{Unit: p.Orders[0], Lane: 4}, {Unit: p.Orders[1]}, {Unit: p.Orders[2], Lane: 6}}
		units := p.Demanded()
		for range 300 {
			i := 3 + d.IntN(1180)
			if j := i + 1 + d.IntN(5); units[i] == i && units[j] == j {
				units[i], units[j] = j, i
			}
		}
		plan, err := shop.Check(p, []framework.Sequence{p.SequenceOf(p.Demanded()), p.SequenceOf(units)})
		if err != nil {
			return err
		}
		return judge(p, plan)
	})
}
