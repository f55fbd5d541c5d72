// Package shop has what follows from a line's shops: each one's own problem, what the buffers between
// them can do, and orders for all shops from the order of one.
package shop

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// View is one shop as a line of its own, which any rule or measure can judge.
type View struct {
	// Problem has the units that the shop has still to build, and the shop's own clock, stations, parts,
	// measures, rules, and previous and frozen units. It has no objective, and its size may be 0.
	Problem *framework.Problem
	// Done counts the first positions of the shop's order, whose units it has already built.
	Done int

	// built counts those units by their index in the line's, and numbers has each unit's index in Problem's, or -1.
	built, numbers []int
}

// Lead returns the cycles by which a shop launches a position before the last shop launches its own: one for each
// station from there on, and for each buffer one less than its fill.
func Lead(p *framework.Problem, shop int) (cycles int) {
	last := len(p.Shops) - 1
	for i := shop + 1; i <= last; i++ {
		cycles += p.Shops[i].Buffer.Held() - 1
	}
	for _, station := range p.Stations {
		if i := p.ShopOf(station.Shop); shop <= i && i < last {
			cycles++
		}
	}
	return cycles
}

// In returns a shop of a valid problem, with the parts that its stations fit and those that have no station.
// The error says that the line has no working hours in which the shop could run ahead.
func In(p *framework.Problem, shop int) (View, error) { return Fitting(p, shop, true) }

// Fitting is [In] with a choice about the parts that have no station. The last shop is the one that calls those off.
func Fitting(p *framework.Problem, shop int, unplaced bool) (View, error) {
	own, done := *Equipped(p, shop, unplaced), p.Done(shop)
	v := View{Problem: &own, Done: len(done)}
	own.Shops, own.Objective, own.Frozen = nil, nil, p.Start(shop)[v.Done:]
	own.Measures, own.Rules = criteriaOf(p, p.Measures, shop), criteriaOf(p, p.Rules, shop)
	if shop >= len(p.Shops)-1 {
		return v, nil
	}
	for k, order := range p.FindOrders(lists.Map(done, func(unit framework.Unit) string { return unit.Order })) {
		if order >= 0 {
			done[k] = p.Orders[order] // a waiting unit need not repeat its order's attributes
		}
	}
	if own.Previous, own.Lead = p.Shops[shop].Previous, Lead(p, shop); len(own.Previous) == 0 {
		own.Previous = slices.Concat(p.Previous, done)
	}
	v.leaveOut(done)
	if err := v.setClock(p); err != nil {
		return v, fmt.Errorf("shop %q works ahead of the last shop, and %w: add the shifts for that time", p.Shops[shop].Name, err)
	}
	return v, nil
}

func criteriaOf(p *framework.Problem, all []framework.Criterion, shop int) []framework.Criterion {
	return slices.DeleteFunc(slices.Clone(all), func(c framework.Criterion) bool { return p.ShopOf(c.Shop) != shop })
}

func (v *View) leaveOut(done []framework.Unit) {
	if len(done) == 0 {
		return
	}
	p := v.Problem
	indexes := lists.Map(done, func(unit framework.Unit) int { return unit.Product })
	if len(p.Orders) > 0 {
		indexes = p.FindOrders(lists.Map(done, func(unit framework.Unit) string { return unit.Order }))
	}
	v.built, v.numbers = make([]int, len(p.Units())), slices.Repeat([]int{-1}, len(p.Units()))
	for _, u := range indexes {
		v.built[u]++
	}
	left := v.toBuild(p.Demanded())
	narrowed, numbers := p.Subset(left)
	for i, u := range left {
		v.numbers[u] = numbers[i]
	}
	*p = *narrowed
}

// setClock makes the view the rest of a day whose first positions are done.
func (v *View) setClock(p *framework.Problem) (err error) {
	own, whole := v.Problem, p.WholeDay().Line
	if _, untimed := calendar.New(p.Line, 1); untimed == nil {
		if whole.Start, err = calendar.Back(whole, own.Lead); err != nil {
			return err
		}
		own.Line.Start, err = calendar.Back(p.Line, own.Lead-v.Done)
	}
	if own.Underway == nil && v.Done == 0 {
		return err
	}
	underway := &framework.Underway{Start: whole.Start, Passed: p.Passed() + v.Done}
	if p.Underway != nil {
		underway.Slots = slices.Clone(p.Underway.Slots)
	}
	for k := range v.Done {
		underway.Slots = append(underway.Slots, p.Passed()+k)
	}
	own.Underway, underway.Slots = underway, underway.Slots[max(0, len(underway.Slots)-len(own.Previous)):]
	return err
}

// toBuild leaves out the first mentions of the units that are done.
func (v View) toBuild(units []int) []int {
	skip := slices.Clone(v.built)
	return slices.DeleteFunc(slices.Clone(units), func(u int) bool {
		skip[u]--
		return skip[u] >= 0
	})
}

// Sequence turns the shop's own order, from [framework.Sequence.InShop], into one for the view's problem.
func (v View) Sequence(own framework.Sequence) framework.Sequence {
	if v.Done == 0 {
		return framework.Sequence{Products: own.Products, Orders: own.Orders}
	}
	return v.Problem.SequenceOf(lists.Map(v.toBuild(own.Units()), func(u int) int { return v.numbers[u] }))
}

// Unit turns an index into the line's units into one for the view's problem, or -1 for a unit that is done.
func (v View) Unit(u int) int {
	if v.Done == 0 {
		return u
	}
	return v.numbers[u]
}
