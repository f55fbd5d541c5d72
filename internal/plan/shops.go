package plan

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// along returns the horizon as it sees plans that take some routes. It costs nothing, and h stays as it is.
func (h *Horizon) along(routes Routes) *Horizon {
	routed := *h
	routed.routes = routes
	return &routed
}

// shopsOf returns those of a day's line.
func (h *Horizon) shopsOf(day int) []framework.Shop { return h.problems[h.Days[day].Line].Shops }

// passage has a problem that lacks what only rules and measures need.
func (h *Horizon) passage(plan Plan, day int) passage {
	d := h.Days[day]
	bank := h.problems[d.Line]
	p := &framework.Problem{Products: bank.Products, Demand: make([]int, len(bank.Products)), Orders: h.units(plan, day), Shops: h.buffers(plan, day)}
	for _, unit := range p.Orders {
		p.Demand[unit.Product]++
	}
	return h.passageOf(p, day, plan[day], lists.Indexes(len(plan[day])))
}

func (h *Horizon) passageOf(p *framework.Problem, day int, units, indexes []int) passage {
	d := h.Days[day]
	return passage{day, d.Scenario + " / " + d.Demand, p, units, indexes, h.like, func() Route { return h.publishedRoute(day, units) }}
}

func (h *Horizon) like(unit int) likeness {
	if unit < Empty || unit >= len(h.Orders) {
		return likeness{product: -1}
	}
	return likeness{order: h.number(unit)}
}

// buffers returns a day's shops with what is in their buffers, and without previous units.
func (h *Horizon) buffers(plan Plan, day int) []framework.Shop {
	shops, _ := h.running(plan, day)
	for i := range shops {
		s := &shops[i]
		s.Previous, s.Frozen, s.Buffer.Waiting, s.Buffer.Ahead = nil, nil, nil, h.ahead(plan, day, i)
	}
	for _, b := range h.bodiesIn(plan, day) {
		buffer := &shops[b.stage].Buffer
		buffer.Waiting = append(buffer.Waiting, framework.Waiting{Unit: h.unit(day, b.unit), Lane: b.lane})
	}
	for i := range shops {
		// An empty slot of the day before may have been given the room that a body has.
		b, taken := &shops[i].Buffer, map[int]int{}
		for _, lane := range b.Ahead {
			taken[lane]++
		}
		for k, w := range b.Waiting {
			if taken[w.Lane]++; taken[w.Lane] > b.Depth {
				b.Waiting[k].Lane = 0
			}
		}
	}
	for i, frozen := range h.upstream[h.Days[day].Line].frozen {
		if len(frozen) > 0 {
			shops[i].Frozen = h.built(day, slices.DeleteFunc(slices.Clone(frozen), func(u int) bool { return u == Empty || !slices.Contains(plan[day], u) }))
		}
	}
	return shops
}

// inherit gives a day's shops their previous units. What is past, and leaves a rule no way out, is no fault of the plan.
func (h *Horizon) inherit(p *framework.Problem, plan Plan, day int) {
	up := h.upstream[h.Days[day].Line]
	p.Shops = h.buffers(plan, day)
	for i, before := range up.before {
		var isPast bool
		p.Shops[i].Previous, isPast = h.previous(plan, day, i, before)
		for k, c := range p.Rules {
			if isPast && len(up.bodies) > 0 && p.ShopOf(c.Shop) == i && h.registry.Traits(c).LooksBack && h.registry.Shape(c) != nil && !h.canGoOn(day, c, p.Shops[i].Previous) {
				p.Rules = slices.Clone(p.Rules)
				p.Rules[k].ForgivePrevious = true
			}
		}
	}
}

// ahead returns the lanes of the units that are still in a buffer when a day's first comes in. Those of a day that has no route yet are 0.
func (h *Horizon) ahead(plan Plan, day, shop int) (lanes []int) {
	b := h.shopsOf(day)[shop].Buffer
	if b.Lanes == 0 {
		return nil
	}
	for earlier := day - 1; earlier >= 0 && len(lanes) < b.Held(); earlier-- {
		if h.Days[earlier].Line != h.Days[day].Line {
			continue
		}
		own := h.routes.Of(earlier).lanes(shop)
		if len(own) != len(plan[earlier]) {
			own = make([]int, len(plan[earlier]))
		}
		lanes = slices.Concat(own[max(0, len(own)+len(lanes)-b.Held()):], lanes)
	}
	return lanes
}

// orderIn returns a day's units as a shop builds them. If the day has changed since it got its route, units that are new to it
// stand where the plan has them.
func (h *Horizon) orderIn(plan Plan, day, shop int) []int {
	route, units := h.routes.Of(day), plan[day]
	if shop >= len(route.Orders)-1 {
		return units
	}
	if slices.Equal(route.Orders[len(route.Orders)-1], units) {
		return route.Orders[shop]
	}
	left := map[int]int{}
	for _, u := range units {
		left[u]++
	}
	kept := slices.DeleteFunc(slices.Clone(route.Orders[shop]), func(u int) bool {
		left[u]--
		return left[u] < 0
	})
	order := slices.Clone(units)
	for k, u := range units {
		if left[u]--; left[u] < 0 {
			order[k], kept = kept[0], kept[1:]
		}
	}
	return order
}
