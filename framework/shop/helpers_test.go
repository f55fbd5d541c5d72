package shop_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

type dice struct{ *rand.Rand }

func forSeeds(t *testing.T, seeds int, check func(d dice) error) {
	t.Helper()
	for seed := range testrun.Cases(seeds) {
		if err := check(dice{rand.New(rand.NewPCG(uint64(seed), 1))}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	testrun.Long(t) // what a test goes on to count needs all the cases
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// buffer is a store or none unless lanes are allowed.
func (d dice) buffer(lanes bool) (b framework.Buffer) {
	switch kind := d.IntN(6); {
	case kind == 0:
		return b
	case kind == 1 || !lanes:
		b.Places = 1 + d.IntN(3)
	default:
		b.Lanes, b.Depth = pick(d, 1, 2, 2, 2, 3), 1+d.IntN(3)
		for _, place := range d.Perm(b.Capacity())[:pick(d, 0, d.IntN(b.Capacity()+1))] {
			b.Ahead = append(b.Ahead, 1+place%b.Lanes)
		}
	}
	b.Fill = pick(d, 0, b.Capacity(), d.IntN(b.Capacity()+1))
	return b
}

// line has nothing fixed. Its units are of products, of orders, or of orders for several.
func (d dice) line(size, shops int, lanes bool) *framework.Problem {
	p := &framework.Problem{Products: []framework.Product{{Name: "A"}, {Name: "B"}, {Name: "C"}}, Demand: make([]int, 3)}
	kind := d.IntN(4)
	for k := range size {
		unit := framework.Unit{Order: fmt.Sprint(k), Product: d.IntN(3)}
		if kind == 1 && k > 0 && d.IntN(2) == 0 {
			unit = pick(d, p.Orders...)
		}
		if p.Demand[unit.Product]++; kind > 0 {
			p.Orders = append(p.Orders, unit)
		}
	}
	p.Shops = []framework.Shop{{Name: "shop 1"}}
	for i := 1; i < shops; i++ {
		p.Shops = append(p.Shops, framework.Shop{Name: fmt.Sprint("shop ", i+1), Buffer: d.buffer(lanes)})
	}
	return p
}

func (d dice) shuffled(p *framework.Problem) framework.Sequence {
	units := p.Demanded()
	d.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
	return p.SequenceOf(units)
}

func unitsOf(p *framework.Problem, s framework.Sequence) []framework.Unit {
	return lists.Map(s.Units(), func(u int) framework.Unit { return p.Units()[u] })
}

// wait puts some units into the buffers.
func (d dice) wait(p *framework.Problem) {
	units := unitsOf(p, d.shuffled(p))
	for i := len(p.Shops) - 1; i > 0; i-- {
		b := &p.Shops[i].Buffer
		places := d.Perm(b.Capacity())
		for _, place := range places[:min(len(places), len(units), pick(d, 0, 0, 1, 2, 3))] {
			w := framework.Waiting{Unit: units[0]}
			if b.Lanes > 0 && d.IntN(4) > 0 {
				w.Lane = 1 + place%b.Lanes
			}
			b.Waiting, units = append(b.Waiting, w), units[1:]
		}
	}
}

// fix has units wait, and freezes or gives some. They need not fit together.
func (d dice) fix(p *framework.Problem) {
	d.wait(p)
	for i := range p.Shops {
		left := unitsOf(p, d.shuffled(p))
		for _, done := range p.Done(i) {
			at := slices.IndexFunc(left, func(unit framework.Unit) bool { return nameOf(unit) == nameOf(done) })
			left = slices.Delete(left, at, at+1)
		}
		switch frozen := left[:min(len(left), pick(d, 0, 0, 1, 1, 2))]; {
		case i == len(p.Shops)-1:
			p.Frozen = frozen
		case i == 0 && len(p.Orders) > 0 && d.IntN(2) == 0:
			p.Shops[i].Given = true
		default:
			p.Shops[i].Frozen = frozen
		}
	}
}

func nameOf(unit framework.Unit) string { return fmt.Sprintf("%c%s", 'A'+unit.Product, unit.Order) }

func namesOf(p *framework.Problem, s framework.Sequence) []string {
	return lists.Map(unitsOf(p, s), nameOf)
}

// play holds the buffer before a shop to the literal judge, with the day before in front of this one.
func play(p *framework.Problem, i int, before, behind framework.Sequence) error {
	b, passed := p.Shops[i].Buffer, len(p.Done(i))
	coming, leaving, lanes := namesOf(p, before), namesOf(p, behind), slices.Clone(behind.Lanes)
	if !slices.Equal(coming[:passed], leaving[:passed]) {
		return errors.New("units that have left the buffer have changed places")
	}
	literal := buffertest.Buffer{Fill: b.Held()}
	if b.Lanes > 0 {
		// Units that have left take no room, so each has a lane of its own.
		literal.Lanes, literal.Depth = b.Lanes+passed, b.Depth
		for k := range passed {
			lanes[k] = b.Lanes + 1 + k
		}
		if slices.ContainsFunc(lanes[passed:], func(lane int) bool { return lane > b.Lanes }) {
			return errors.New("there is no such lane")
		}
		unseen := slices.Clone(leaving)
		for k, name := range coming {
			turn := slices.Index(unseen, name)
			if unseen[turn] = ""; k >= passed && k-passed < len(b.Waiting) && !slices.Contains([]int{0, lanes[turn]}, b.Waiting[k-passed].Lane) {
				return fmt.Errorf("%s has changed lanes", name)
			}
		}
	}
	ahead := slices.Repeat([]string{"yesterday's"}, len(b.Ahead))
	return buffertest.Play(literal, slices.Concat(ahead, coming), slices.Concat(ahead, leaving), slices.Concat(b.Ahead, lanes))
}

func begins(p *framework.Problem, i int, s framework.Sequence) bool {
	start := lists.Map(p.Start(i), nameOf)
	return slices.Equal(namesOf(p, s)[:len(start)], start)
}

func judge(p *framework.Problem, plan framework.Sequence) error {
	for i := range p.Shops {
		if !begins(p, i, plan.InShop(i)) {
			return fmt.Errorf("%v has moved fixed units in shop %d", plan, i+1)
		}
		if i == 0 {
			continue
		}
		if err := play(p, i, plan.InShop(i-1), plan.InShop(i)); err != nil {
			return fmt.Errorf("%v, before shop %d: %w", plan, i+1, err)
		}
	}
	return nil
}

// everyOrder lists those that differ in more than units that are alike.
func everyOrder(p *framework.Problem) (orders []framework.Sequence) {
	var extend func(chosen, left []int)
	extend = func(chosen, left []int) {
		if len(left) == 0 {
			orders = append(orders, p.SequenceOf(chosen))
		}
		names := namesOf(p, p.SequenceOf(left))
		for k, u := range left {
			if slices.Index(names, names[k]) == k {
				extend(append(slices.Clone(chosen), u), slices.Delete(slices.Clone(left), k, k+1))
			}
		}
	}
	extend(nil, p.Demanded())
	return orders
}

func pass(p *framework.Problem, i int, before, behind framework.Sequence, preferred []int) ([]int, *shop.Obstacle) {
	twins := shop.Twins(p)
	alike := func(s framework.Sequence) []int { return lists.Map(s.Units(), func(u int) int { return twins[u] }) }
	return shop.PassageInto(p, i).Pass(shop.Exits(alike(before), alike(behind)), behind.Lanes, preferred)
}

// reachable lists every order that the last shop can have. It relies on Pass, which has a test of its own.
func reachable(p *framework.Problem) (reached []framework.Sequence) {
	all := everyOrder(p)
	for i := range p.Shops {
		before := reached
		reached = slices.DeleteFunc(slices.Clone(all), func(behind framework.Sequence) bool {
			return !begins(p, i, behind) || i > 0 && !slices.ContainsFunc(before, func(s framework.Sequence) bool {
				_, obstacle := pass(p, i, s, behind, nil)
				return obstacle == nil
			})
		})
	}
	return reached
}
