package builtin_test

import (
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

var dawn = time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)

// equip gives a plant its hours and its supply, and perhaps crews, helpers who skip, and setups.
// The shifts last some seconds, so that even a tiny day meets their ends.
func (d dice) equip(p *framework.Problem, amounts []float64) {
	shift := func(from, to time.Duration) framework.Period {
		return framework.Period{From: 6*time.Hour + from*time.Second, To: 6*time.Hour + to*time.Second}
	}
	p.Line.Start, p.Line.Shifts = dawn, []framework.Period{shift(0, 4), shift(pick[time.Duration](d, 4, 7), 12)}
	p.Line.Closed = pick(d, nil, []time.Time{time.Date(2026, 3, 3, 0, 0, 0, 0, time.UTC)})
	for l := range p.Stations {
		station := &p.Stations[l]
		if station.Crew, station.Skips = pick(d, 0, 0, 0, 1, 2, 3), d.chance(0.2); station.Crew == 3 {
			station.Window = pick(d, 0, 6.5)
		}
		for d.chance(0.25) {
			times := pick(d, nil, map[string]map[string]float64{"red": {"blue": pick(d, 0, 3.0), "pink": 9}, "P1": {"P2": 0.1}})
			p.Setups = append(p.Setups, framework.Setup{Station: l, Attribute: pick(d, "colour", "product", "order"), Time: pick(d, 0.5, 2, 1.0/3), Times: times})
		}
	}
	d.supply(p, amounts)
}

func (d dice) supply(p *framework.Problem, amounts []float64) {
	p.OtherParts = []framework.Part{{Name: pick(d, "pack", "a0")}}
	for i := range p.Products {
		p.Products[i].OtherParts = pick(d, nil, []framework.Use{{Quantity: pick(d, amounts...)}})
	}
	if len(p.Stations) > 0 {
		p.Parts[0].Station = pick(d, p.Stations...).Name
	}
	if d.chance(0.6) {
		d.nest(p, amounts)
	}
	perishable := d.chance(0.5)
	for range d.IntN(5 + 2*len(p.OtherParts)) {
		delivery := framework.Delivery{
			Part:     pick(d, p.Parts[0], p.OtherParts[0], pick(d, p.OtherParts...), pick(d, p.OtherParts...), pick(d, p.Parts...)).Name,
			Quantity: pick(d, amounts...) * float64(1+d.IntN(p.Size())),
		}
		if d.chance(0.7) {
			delivery.Time = d.moment(p.Size())
		}
		if perishable && d.chance(0.6) {
			delivery.Expires = d.moment(p.Size())
		}
		p.Supply = append(p.Supply, delivery)
	}
}

// nest puts the first of the other parts into kits, and both into crates, which come in two fittings.
func (d dice) nest(p *framework.Problem, amounts []float64) {
	inner, kitIsMade, crateIsMade := p.OtherParts[0].Name, d.chance(0.8), d.chance(0.8)
	p.OtherParts = append(p.OtherParts, framework.Part{Name: "kit"}, framework.Part{Name: "crate"})
	if len(p.Stations) > 0 {
		p.OtherParts[1].Station = pick(d, p.Stations...).Name
	}
	for range 2 {
		inKit, kits := pick(d, amounts...), float64(d.IntN(3))
		p.Subassemblies = append(p.Subassemblies,
			framework.Subassembly{Part: "kit", Made: kitIsMade, Contents: []framework.Content{{Part: inner, Quantity: inKit}}},
			framework.Subassembly{Part: "crate", Made: crateIsMade, Contents: []framework.Content{{Part: inner, Quantity: kits*inKit + pick(d, amounts...)}, {Part: "kit", Quantity: kits}}})
	}
	for i := range p.Products {
		fitting, kits, crates := 2*d.IntN(2), pick(d, 0, 1, 0.5), pick(d, 0, 1, 2.0)
		kit, crate := p.Subassemblies[fitting].Contents, p.Subassemblies[fitting+1].Contents
		p.Products[i].Subassemblies = []int{fitting, fitting + 1}
		p.Products[i].OtherParts = []framework.Use{
			{Part: 0, Quantity: pick(d, 0, pick(d, amounts...)) + kits*kit[0].Quantity + crates*crate[0].Quantity},
			{Part: 1, Quantity: kits + crates*crate[1].Quantity}, {Part: 2, Quantity: crates},
		}
	}
}

// moment falls in or near the shifts of a day of some size.
func (d dice) moment(size int) time.Time {
	return dawn.AddDate(0, 0, d.IntN(1+size/6)).Add(time.Duration(d.IntN(15)-1) * time.Second)
}

func (d dice) time(size int) string {
	return d.moment(size).Format(pick(d, time.DateTime, time.DateTime, time.DateOnly))
}

// quota returns a range that holds a unit, and its periods.
func (d dice) quota(p *framework.Problem) framework.Options {
	size, clock := p.Size(), literalLine{problem: p, ticks: literalTicks(p)}
	first := d.IntN(size)
	end := func(k int) any {
		return pick[any](d, nil, nil, k+1, k-size, clock.launch(k).at.Format(pick(d, time.DateTime, time.DateOnly)))
	}
	return framework.Options{
		"from": end(first), "to": end(first + d.IntN(size-first)),
		"every": pick[any](d, 1, 3, 4, 20, nil, nil, "shift", "day", "5s"),
	}
}
