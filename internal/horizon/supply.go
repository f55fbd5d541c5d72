package horizon

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/supply"
	"github.com/mmsrun/mmsrun/internal/horizon/draft"
)

// gatherStocks makes one stock of each part that is supplied, for all the lines that share its store.
func (h *Horizon) gatherStocks() (stocks []draft.Stock) {
	numbers := map[[2]string]int{}
	for line, bank := range h.problems {
		p, deliveries := supply.AllParts(bank), map[string][]framework.Delivery{}
		for _, delivery := range p.Supply {
			deliveries[delivery.Part] = append(deliveries[delivery.Part], delivery)
		}
		parts := supply.Numbers(p)
		for _, name := range slices.Sorted(maps.Keys(deliveries)) {
			key := [2]string{name, h.Lines[line].Stores[name]}
			if _, known := numbers[key]; !known {
				slices.SortStableFunc(deliveries[name], func(a, b framework.Delivery) int { return a.Time.Compare(b.Time) })
				numbers[key], stocks = len(stocks), append(stocks, draft.Stock{
					Part: name, Deliveries: deliveries[name], Draws: make([][]float64, len(h.Lines)), Downstream: make([]int, len(h.Lines)),
				})
			}
			stock, part := &stocks[numbers[key]], parts[name]
			stock.Draws[line] = drawsOf(p, part)
			stock.Downstream[line] = max(0, slices.IndexFunc(p.Stations, func(s framework.Station) bool { return s.Name == p.Parts[part].Station }))
		}
	}
	return stocks
}

func drawsOf(p *framework.Problem, part int) []float64 {
	draws := make([]float64, len(p.Products))
	for i, product := range p.Products {
		if at, used := slices.BinarySearchFunc(product.Parts, part, func(use framework.Use, part int) int { return use.Part - part }); used {
			draws[i] = product.Parts[at].Quantity
		}
	}
	return draws
}

// hours returns a day's launch times.
func (h *Horizon) hours(day int) *calendar.Calendar {
	line := h.problems[h.Days[day].Line].Line
	line.Start = h.Days[day].Launch
	hours, _ := calendar.New(line, 1) // a working day has launches
	return hours
}

// supplyFor hands the pieces out first come, first served, and returns what the other days leave.
// Whatever order the day is then put in, it takes no piece that another line was counting on.
func (h *Horizon) supplyFor(plan Plan, day int) (left []framework.Delivery) {
	if len(h.stocks) == 0 {
		return nil
	}
	line := h.Days[day].Line
	hours := make([]*calendar.Calendar, len(plan))
	for other := range plan {
		hours[other] = h.hours(other)
	}
	for _, stock := range h.stocks {
		if stock.Draws[line] == nil {
			continue
		}
		kept, next := slices.Clone(stock.Deliveries), 0
		inStore := kept[0].Quantity
		for _, d := range h.drawsUpTo(plan, day, stock, hours) {
			for d.pieces > 0 && next < len(kept) {
				taken := min(d.pieces, inStore)
				if d.pieces, inStore = d.pieces-taken, inStore-taken; !d.own {
					kept[next].Quantity -= taken
				}
				if inStore == 0 {
					if next++; next < len(kept) {
						inStore = kept[next].Quantity
					}
				}
			}
		}
		for j, delivery := range kept {
			noise := 1e-9 * stock.Deliveries[j].Quantity
			// A part with no row is never short, so one stays.
			if delivery.Quantity = decimal.Round(decimal.Denoised(delivery.Quantity, noise)); delivery.Quantity > 0 || j == 0 {
				left = append(left, delivery)
			}
		}
	}
	return left
}

// draw is some pieces that reach their station. own says that it is the day in question that takes them.
type draw struct {
	at     time.Time
	pieces float64
	own    bool
}

// drawsUpTo lists, in order of time, what is taken from a stock by the end of a day.
func (h *Horizon) drawsUpTo(plan Plan, day int, stock draft.Stock, hours []*calendar.Calendar) (draws []draw) {
	reach := func(day, k int) time.Time { return hours[day].At(k + stock.Downstream[h.Days[day].Line]) }
	begin, end := reach(day, 0), reach(day, len(plan[day])-1)
	for other, units := range plan {
		line := h.Days[other].Line
		if stock.Draws[line] == nil || len(units) == 0 || reach(other, 0).After(end) {
			continue
		}
		over := reach(other, len(units)-1).Before(begin)
		if over { // its order makes no difference
			draws = append(draws, draw{})
		}
		for k, u := range units {
			switch pieces := stock.Draws[line][h.problems[line].Orders[h.inDraft(u)].Product]; {
			case over:
				draws[len(draws)-1].pieces += pieces
			case pieces > 0 && !reach(other, k).After(end):
				draws = append(draws, draw{reach(other, k), pieces, other == day})
			}
		}
	}
	slices.SortStableFunc(draws, func(a, b draw) int { return cmp.Compare(a.at.Unix(), b.at.Unix()) })
	return draws
}
