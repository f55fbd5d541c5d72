package flow

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// propose sets the stages' moves. It returns the stage that is reordered, or -1 for an exchange.
func (c *chain) propose() (stage int, ok bool) {
	c.tried++
	for _, o := range c.orders {
		o.moving = false
	}
	if len(c.movable) == 0 || len(c.movable) == len(c.orders) && c.tried/streak%exchangeEvery == 0 {
		return -1, c.proposeExchange()
	}
	stage = c.movable[int(mix.Scramble(uint64(c.tried/streak))>>33)%len(c.movable)]
	o := c.orders[stage]
	if max(c.from, len(o.Start)) >= c.to-1 {
		return stage, false
	}
	o.move, o.moving = o.proposer.Next()
	return stage, o.moving && c.arrive(stage)
}

// proposeExchange takes a unit at a fault or anywhere, and another that is near it or that some stage cannot tell from it.
func (c *chain) proposeExchange() bool {
	o, other := c.orders[c.random.IntN(len(c.orders))], c.orders[c.random.IntN(len(c.orders))]
	k := c.from + c.random.IntN(c.to-c.from)
	if len(o.spots) > 0 && c.random.IntN(2) == 0 {
		k = o.spots[c.random.IntN(len(o.spots))]
	}
	a := o.items[k]
	alike := other.alike[other.kinds[c.units[a]]]
	b := alike[c.random.IntN(len(alike))]
	if other == o {
		reach := 2 << c.random.IntN(12)
		low, high := max(c.from, k-reach), min(c.to, k+reach)
		b = o.items[low+c.random.IntN(high-low)]
	}
	if c.twins[c.units[a]] == c.twins[c.units[b]] {
		return false
	}
	for _, o := range c.orders {
		i, j := int(min(o.position[a], o.position[b])), int(max(o.position[a], o.position[b]))
		if i < c.from || j >= c.to || i < len(o.Start) && (!o.allows(i, c.unit(o.items[j])) || !o.allows(j, c.unit(o.items[i]))) {
			return false
		}
		o.move, o.moving = framework.Move{Start: i, End: j + 1, Head: 1, Tail: 1}, true
	}
	return true
}

func (c *chain) unit(item int32) framework.Unit {
	if p := c.goal.Problem; len(p.Orders) > 0 {
		return p.Orders[c.units[item]]
	}
	return framework.Unit{Product: c.units[item]}
}

// arrive reports whether every unit would still come to the stage and the next before it has to leave.
func (c *chain) arrive(stage int) bool {
	o := c.orders[stage]
	for k, step := o.move.Start, 1; k < o.move.End; k += step {
		if o.move.IsSwap() {
			step = o.move.End - 1 - o.move.Start
		}
		item := o.items[o.move.Source(k)]
		if stage > 0 && int(c.orders[stage-1].position[item]) >= k+o.buffer.Fill {
			return false
		}
		if stage+1 < len(c.orders) && k >= int(c.orders[stage+1].position[item])+c.orders[stage+1].buffer.Fill {
			return false
		}
	}
	return true
}

// exchange has two items change places and lanes everywhere, unless one would then overtake its twin.
func (c *chain) exchange() bool {
	first := c.orders[0]
	a, b := first.items[first.move.Start], first.items[first.move.End-1]
	swap := func() {
		for _, o := range c.orders {
			o.items[o.position[a]], o.items[o.position[b]] = b, a
			o.position[a], o.position[b], o.lane[a], o.lane[b] = o.position[b], o.position[a], o.lane[b], o.lane[a]
		}
	}
	swap()
	for i := 1; c.twinned && i < len(c.orders); i++ {
		if c.orders[i].buffer.Lanes > 0 && (c.crossesTwin(i, a) || c.crossesTwin(i, b)) {
			swap()
			return false
		}
	}
	return true
}

// reorder makes a stage's move, unless no lanes are found for it.
func (c *chain) reorder(stage int) bool {
	o := c.orders[stage]
	span := o.items[o.move.Start:o.move.End]
	place := func() {
		for i, item := range span {
			o.position[item] = int32(o.move.Start + i)
		}
	}
	c.saved = append(c.saved[:0], span...)
	framework.Rearrange(o.move, o.items)
	place()
	c.changes, c.steps = c.changes[:0], 0
	entry := c.goal.Size
	for i := 0; stage > 0 && i < len(span); i++ {
		entry = min(entry, int(c.orders[stage-1].position[span[i]]))
	}
	found := (stage == 0 || c.relane(stage, entry, o.move.End+o.buffer.Fill-1)) && (stage+1 == len(c.orders) || c.relane(stage+1, o.move.Start, o.move.End))
	if o.proposer.Charge(c.steps / stepsInDelta); !found {
		c.restoreLanes()
		copy(span, c.saved)
		place()
	}
	return found
}
