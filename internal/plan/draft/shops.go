package draft

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
)

// A draft has the last shop's order. It takes an earlier shop to build in the same order, by its own clock,
// and leaves that shop's rules about neighbours to the buffers.

// Past is what the shops before a line's last have built.
type Past struct {
	// Stages is by unit of the bank: how many shops have built it. It is nil if none has built any.
	Stages []int8
	// Before is by shop: its previous units.
	Before [][]framework.Unit
}

func (p *Past) stage(u int32) int {
	if int(u) < len(p.Stages) {
		return int(p.Stages[u])
	}
	return 0
}

func (p *Past) hasBuilt(shop int, u int32) bool { return shop < p.stage(u) }

// toBuild clears the marks of the units that a shop has built.
func (p *Past) toBuild(shop int, m marks) marks {
	for u := range p.Stages {
		if p.hasBuilt(shop, int32(u)) {
			m[u] = 0
		}
	}
	return m
}

// ReordersBehind reports whether a buffer can change a shop's order on the way to the last.
func ReordersBehind(p *framework.Problem, i int) bool {
	return len(p.Shops) > 0 && slices.ContainsFunc(p.Shops[i+1:], func(s framework.Shop) bool { return s.Buffer.Reorders() })
}

// asBuiltIn lets each unit of a frozen day look like the one that a shop has in its place, so that the open days go on from that shop's own order.
func (w *Draft) asBuiltIn(line *Line, shop int, units []framework.Unit) []framework.Unit {
	own := units
	filled := func(order []int32) []int32 {
		return slices.DeleteFunc(slices.Clone(order), func(u int32) bool { return u == w.Empty })
	}
	for _, day := range w.Days {
		if day.Line.Twin != line || shop >= len(day.InShops) {
			continue
		}
		if places, order := filled(day.Units()), filled(day.InShops[shop]); len(places) == len(order) {
			own = slices.Clone(own)
			for k, u := range places {
				own[u] = units[order[k]]
			}
		}
	}
	return own
}

// followLoosely follows an earlier shop's rule about neighbours by what each day can hold.
func (w *Draft) followLoosely(rule *Rule, of framework.Shape, c framework.Criterion, shop int) {
	line, before := rule.line, rule.line.Before[shop]
	if r, isRun := of.(shape.Run); isRun && !r.CarryOver || len(line.Days) > 0 && line.Days[0].Frozen {
		before = nil
	}
	own := &Line{Days: line.Days, judged: len(before)}
	for i := range before {
		own.Units = append(own.Units, w.Empty+1+int32(i))
	}
	if rule.ordered = newNeighbourly(w, of, line.Problem, slices.Concat(line.Problem.Orders, before), c); c.Hard {
		w.Loose, w.upstream = true, append(w.upstream, rule.ordered)
	}
	if r, isRun := rule.ordered.(*run); isRun {
		r.blind = true
	}
	if t, counts := rule.ordered.relaxed(own).(*tally); counts {
		t.loosen(line, shop)
		rule.follower, rule.remembers = t, true
		w.add(rule, t)
	}
}

// Likes marks the units of the bank that look like some unit to those of a line's hard rules that are left to the buffers.
// It is nil if there are none.
func (w *Draft) Likes(line *Line, unit framework.Unit) (alike []bool) {
	p := line.Problem
	for i, c := range p.Rules {
		if !c.Hard || !ReordersBehind(p, p.ShopOf(c.Shop)) {
			continue
		}
		marked := newNeighbourly(new(Draft), line.shapes[i], p, append(slices.Clip(p.Orders), unit), c)
		if marked == nil {
			continue
		} else if alike == nil {
			alike = slices.Repeat([]bool{true}, int(w.Empty))
		}
		for u := range alike {
			alike[u] = alike[u] && marked.alike(line, int32(u), w.Empty+1)
		}
	}
	return alike
}

// Clock returns the launch times of a working day, in a shop that runs ahead by some cycles.
func Clock(line framework.Line, launch time.Time, lead int) *calendar.Calendar {
	if line.Start = launch; lead > 0 {
		line.Start, _ = calendar.Back(line, lead) // a line without such hours is for the evaluator to refuse
	}
	hours, _ := calendar.New(line, 1) // a working day has launches
	return hours
}

// Clock is the day's [Clock].
func (d *Day) Clock(lead int) *calendar.Calendar {
	if d.clocks == nil {
		d.clocks = map[int]*calendar.Calendar{}
	}
	if d.clocks[lead] == nil {
		d.clocks[lead] = Clock(d.Line.Problem.Line, d.Launch, lead)
	}
	return d.clocks[lead]
}

// blankIn is [Day.Blank] by a shop's clock. An earlier shop's has no previous units.
func (d *Day) blankIn(i, positions int) *framework.Problem {
	p, bank := d.Blank(positions), d.Line.Problem
	if i == bank.ShopOf("") {
		return p
	}
	p.Products, p.Previous, p.Shops, p.Stations = make([]framework.Product, 1), nil, bank.Shops, bank.Stations
	p = bareShop(*p, i)
	p.Products = bank.Products
	return p
}

// bareShop returns a shop of a problem as it would be with empty buffers, behind the line's previous units.
func bareShop(p framework.Problem, i int) *framework.Problem {
	p.Shops = slices.Clone(p.Shops)
	for k, s := range p.Shops {
		s.Buffer.Waiting = nil
		p.Shops[k] = framework.Shop{Name: s.Name, Buffer: s.Buffer}
	}
	view, _ := shop.In(&p, i) // as in Clock
	return view.Problem
}
