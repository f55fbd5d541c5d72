package plan

import (
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// problem returns a day of a plan with all that it inherits: the bills that are valid, the units
// that are on the line, the stock that the rest of the plan leaves it, and its units' rows in earlier plans.
func (h *Horizon) problem(plan Plan, day int, stock []framework.Delivery) *framework.Problem {
	d := h.Days[day]
	p := *h.problems[d.Line]
	p.Line.Start, p.Supply = d.Launch, stock
	p.Orders = h.units(plan, day)
	p.Previous, _ = h.previous(plan, day, p.ShopOf(""), p.Previous)
	h.inherit(&p, plan, day)
	if !d.Launch.Equal(h.problems[d.Line].Line.Start) {
		p.Underway = nil
	}
	keepBuilt(&p)
	if fixed := h.fixed[day]; h.isFrozen(day) || len(plan[day]) < len(fixed) || !slices.Equal(plan[day][:len(fixed)], fixed) {
		p.Frozen = nil
	} else {
		p.Frozen = frozenFront(p.Orders, len(fixed))
	}
	for _, reference := range h.Lines[d.Line].References {
		reference.narrow(&p, day)
	}
	h.holdToDueTimes(&p, plan[day], day)
	return &p
}

// OpenContainers returns, by day and then by part, the pieces that the line's earlier days have left in a container.
func (w *Outcome) OpenContainers() []map[string]float64 {
	byDay, byLine := make([]map[string]float64, len(w.Days)), map[int]map[string]float64{}
	for day, result := range w.Days {
		line := result.Line
		if byDay[day] = byLine[line]; w.Horizon == nil || result.Report == nil || result.Report.Recommended() == nil {
			continue
		}
		byLine[line] = map[string]float64{}
		whole, sequence := result.Report.Problem, result.Report.Recommended().Sequence
		for i := range max(1, len(whole.Shops)) {
			view, _ := shop.Fitting(whole, i, i >= len(whole.Shops)-1) // the evaluator has had it
			leaveOpen(view.Problem, view.Sequence(sequence.InShop(i)).Products, byDay[day], byLine[line])
		}
	}
	return byDay
}

// leaveOpen takes what is in a shop's containers before it builds some products, and sets what is left in them.
func leaveOpen(p *framework.Problem, products []int, before, after map[string]float64) {
	if len(products) > 0 {
		p, _ = supply.Drawn(p, products)
	}
	used := make([]float64, len(p.Parts))
	for i, product := range p.Products {
		for _, use := range product.Parts {
			used[use.Part] += float64(float64(p.Demand[i]) * use.Quantity)
		}
	}
	for j, part := range p.Parts {
		if open := before[part.Name]; part.Container > 0 {
			full := float64(supply.Containers(used[j], open, part.Container) * part.Container)
			after[part.Name] = decimal.Round(decimal.Denoised(open+full-used[j], 1e-11*(open+full)))
		}
	}
}

// Edition is what the bank's units are on a line from one date on, by the lines of its bills and routings that are then valid.
type Edition struct {
	From time.Time
	// Products is by unit, and indexes those of the line's problem.
	Products []int
	// Lacks marks the units whose product has no valid bill, or no valid routing.
	Lacks []bool
}

// editionOf returns nil for a line whose bills never change.
func (h *Horizon) editionOf(day Day) *Edition {
	editions := h.Lines[day.Line].Editions
	for i := range slices.Backward(editions) {
		if !editions[i].From.After(day.Date) {
			return &editions[i]
		}
	}
	return nil
}

// unit returns a unit of a plan as a day builds it.
func (h *Horizon) unit(day, u int) framework.Unit {
	unit := h.problems[h.Days[day].Line].Orders[h.inDraft(u)]
	if edition := h.editions[day]; edition != nil && u != Empty {
		unit.Product = edition.Products[u]
	}
	return unit
}

func (h *Horizon) units(plan Plan, day int) []framework.Unit { return h.built(day, plan[day]) }

func (h *Horizon) built(day int, units []int) []framework.Unit {
	return lists.Map(units, func(u int) framework.Unit { return h.unit(day, u) })
}

// previous returns the line's last day as a shop builds it, and as many before it as its rules can see.
// It takes what the shop has built before the horizon, and reports whether that is all.
func (h *Horizon) previous(plan Plan, day, shop int, before []framework.Unit) (units []framework.Unit, isPast bool) {
	line := h.Days[day].Line
	for earlier := day - 1; earlier >= 0; earlier-- {
		if h.Days[earlier].Line != line {
			continue
		}
		positions := slices.DeleteFunc(h.toBuild(plan, earlier, shop), func(k int) bool { return k < 0 })
		if units = append(lists.Map(positions, func(k int) framework.Unit { return h.unit(earlier, plan[earlier][k]) }), units...); h.outreach(line, units) {
			return units, false
		}
	}
	return slices.Concat(before, units), len(units) == 0
}

// keepBuilt leaves out the products that a day does not have, since a bank may have thousands of variants.
// It changes the problem's lists of units, and sets its demand.
func keepBuilt(p *framework.Problem) {
	numbers, all := map[int]int{}, p.Products
	for _, unit := range slices.Concat(p.Orders, p.Previous) {
		numbers[unit.Product] = 0
	}
	for _, s := range p.Shops {
		for _, unit := range s.Previous { // its other units are among the orders
			numbers[unit.Product] = 0
		}
	}
	p.Products, p.Demand = nil, make([]int, len(numbers))
	for number, product := range slices.Sorted(maps.Keys(numbers)) {
		numbers[product], p.Products = number, append(p.Products, all[product])
	}
	p.Shops = p.MapShopUnits(func(unit framework.Unit) framework.Unit {
		unit.Product = numbers[unit.Product]
		return unit
	})
	for i := range p.Previous {
		p.Previous[i].Product = numbers[p.Previous[i].Product]
	}
	for i := range p.Orders {
		p.Orders[i].Product = numbers[p.Orders[i].Product]
		p.Demand[p.Orders[i].Product]++
	}
}

// frozenFront is Problem.Frozen for a day that begins with so many fixed units.
func frozenFront(orders []framework.Unit, fixed int) []framework.Unit {
	if fixed == 0 {
		return nil
	}
	return orders[:fixed:fixed]
}
