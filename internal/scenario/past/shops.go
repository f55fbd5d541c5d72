package past

import (
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/zone"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/table"
)

func (p *Past) shopNames() (names []string) {
	for _, line := range p.Lines {
		names = append(names, line.Shops...)
	}
	return names
}

// readShops gives the line's published rows their places in its shops, and marks those that the earlier ones have got to.
func (l *Line) readShops(h *plan.Horizon) {
	bank := h.Lines[l.index].Problem
	days := slices.DeleteFunc(slices.Clone(l.days), func(d *day) bool { return d.line != l || len(bank.Shops) < 2 || !d.readStages(bank.Shops) })
	for _, r := range l.rows(l) {
		if r.Fate == plan.Cancelled && r.Shops != nil && !r.isEmpty() {
			r.Was = r.asItWas(bank)
		}
	}
	first := plan.FirstDay(h.Days, l.index)
	for i := 0; i < len(bank.Shops)-1 && first >= 0 && len(days) > 0; i++ {
		launches, now := l.Published.LaunchesIn(bank.Shops[i].Name), h.Days[first].Launch
		reached := l.calendarFrom(now).At(shop.Lead(bank, i))
		for _, d := range days {
			blank, built := 0, countBefore(d.rows, reached)
			if own := launches[d.Sequence]; own != nil {
				blank, built = d.countPassed(i, own, zone.Reading(now), built)
			}
			for _, r := range d.rows {
				r.Shops[i].Built, r.Shops[i].WasBuilt = r.Shops[i].Position < built, r.Shops[i].Position < blank
			}
		}
	}
	for i := len(bank.Shops) - 2; i >= 0 && first >= 0; i-- {
		holdUp(days, i, shop.Lead(bank, i)-shop.Lead(bank, i+1), h.Days[first].Launch)
	}
}

// holdUp stops a shop at its lead where the last has fallen behind, since the published lanes have room only up to the fill.
// It loses no more of its plan than the last has.
func holdUp(days []*day, i, room int, now time.Time) {
	var built []*row
	for _, d := range days {
		built = append(built, slices.SortedFunc(slices.Values(d.rows), func(a, b *row) int { return a.Shops[i].Position - b.Shops[i].Position })...)
	}
	built = slices.DeleteFunc(built, func(r *row) bool { return !r.Shops[i].Built })
	hasLeft := func(r *row) bool { return r.Fate == plan.Launched || r.Shops[i+1].Built }
	takesRoom := func(r *row) bool { return !r.Due || r.Fate == plan.Waiting && !r.isEmpty() }
	behind := 0
	for _, r := range built {
		if takesRoom(r) && !hasLeft(r) {
			room--
		}
		if takesRoom(r) && r.Fate != plan.Launched && r.at.Before(now.Truncate(time.Second)) {
			behind++
		}
	}
	for _, r := range slices.Backward(built) {
		if room >= 0 || behind == 0 || hasLeft(r) || r.Shops[i].WasBuilt {
			return
		}
		if r.Shops[i].Built = false; takesRoom(r) {
			room, behind = room+1, behind-1
		}
	}
}

// begun reads a sheet of units that shops have built, but for those of lines and shops that there no longer are.
func (p *Past) begun(h *plan.Horizon, sheet *table.Plan) (units []plan.Begun) {
	list := &table.List{Attributes: sheet.Attributes, HasProducts: true}
	for _, s := range sheet.Sequences {
		line := p.LineOf(s.Scenario)
		if line < 0 {
			continue
		}
		bank := h.Lines[line].Problem
		shop := bank.ShopOf(s.Demand)
		if shop < 0 || shop >= len(bank.Shops)-1 {
			continue
		}
		known := map[[2]string]*framework.Unit{}
		for _, unit := range slices.Concat(bank.Previous, bank.Orders) {
			if unit.Order != "" {
				known[[2]string{unit.Order, bank.Products[unit.Product].Name}] = &unit
			}
		}
		for k, order := range s.Names(true) {
			product, _ := s.StatedProduct(k)
			if product == framework.EmptyName {
				units = append(units, plan.Begun{Line: line, Shop: shop})
				continue
			}
			unit := known[[2]string{order, product}]
			if unit == nil {
				r := row{Row: plan.Row{Order: order, Product: product}, description: description{list, &table.Entry{Values: s.Values[k]}}}
				unit = r.asItWas(bank)
			}
			if unit != nil {
				units = append(units, plan.Begun{Line: line, Shop: shop, Unit: unit})
			}
		}
	}
	return units
}

// asItWas describes a unit that has left the bank. What its row does not say, such as the conditions that it meets,
// it takes from the unit of its product that is most like it.
func (r *row) asItWas(bank *framework.Problem) (was *framework.Unit) {
	most := -1
	for _, unit := range slices.Concat(bank.Orders, bank.Previous) {
		if r.Product != "" && !isSame(r.Product, bank.Products[unit.Product].Name) {
			continue
		}
		shared := 0
		for i, value := range r.Values {
			if now, _ := bank.Attribute(unit, r.list.Attributes[i].Text); now == value {
				shared++
			}
		}
		if shared > most {
			was, most = &unit, shared
		}
	}
	if was == nil {
		return nil
	}
	attributes := map[string]string{}
	maps.Copy(attributes, was.Attributes)
	for i, value := range r.Values {
		if now, _ := bank.Attribute(*was, r.list.Attributes[i].Text); !isSame(value, now) {
			attributes[r.list.Attributes[i].Text] = value
		}
	}
	return &framework.Unit{Order: r.Order, Product: was.Product, Attributes: attributes}
}

func countBefore(rows []*row, t time.Time) int {
	count, _ := slices.BinarySearchFunc(rows, t.Truncate(time.Second), func(r *row, t time.Time) int { return r.at.Compare(t) })
	return count
}

// countPassed counts a shop's first positions whose launches are blank, and with them those before a reading of the clock. It takes a count for those that cannot be read.
func (d *day) countPassed(shop int, launches []string, now time.Time, otherwise int) (blank, passed int) {
	inTurn := make([]string, len(d.rows))
	for k, r := range d.rows {
		inTurn[r.Shops[shop].Position] = launches[k]
	}
	for passed < len(inTurn) && inTurn[passed] == "" {
		passed++
	}
	blank = passed
	for _, text := range inTurn[blank:] { // a row that is moved by hand takes its time along
		at, err := dates.Parse(text, d.dateOrder)
		if err != nil {
			return blank, max(passed, otherwise)
		}
		if zone.Reading(at.Time).Before(now.Truncate(time.Second)) {
			passed++
		}
	}
	return blank, passed
}

// readStages reports whether the day has the order of any shop before the last. One that it lacks, as if it were new, has the next one's.
// Lanes that the scenario no longer has are left out.
func (d *day) readStages(shops []framework.Shop) (hasAny bool) {
	stages := make([][]plan.Stage, len(d.rows))
	for k := range stages {
		stages[k] = slices.Repeat([]plan.Stage{{Position: k}}, len(shops))
	}
	for i, s := range slices.Backward(shops) {
		lanes, err := d.LanesBefore(s.Name)
		var order []int
		if err == nil && i < len(shops)-1 {
			order, err = d.OrderIn(s.Name)
		}
		if !assemble.ReportTable(d.line.faults, nil, err) {
			return false
		}
		for k := range stages {
			if stages[k][i].Position = stages[k][min(i+1, len(shops)-1)].Position; lanes != nil && lanes[k] <= s.Buffer.Lanes {
				stages[k][i].Lane = lanes[k]
			}
		}
		for position, k := range order {
			stages[k][i].Position, hasAny = position, true
		}
	}
	for k := 0; k < len(stages) && hasAny; k++ {
		d.rows[k].Shops = stages[k]
	}
	return hasAny
}
