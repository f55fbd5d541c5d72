package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// hours returns a day's launch times.
func (h *Horizon) hours(day int) *calendar.Calendar { return h.hoursAhead(day, 0) }

// hoursAhead returns those of a shop that runs ahead by some cycles.
func (h *Horizon) hoursAhead(day, lead int) *calendar.Calendar {
	return draft.Clock(h.problems[h.Days[day].Line].Line, h.Days[day].Launch, lead)
}

// supplyFor hands the pieces out first come, first served, and returns for each of some days what the others leave.
// Whatever order such a day is then put in, it takes no piece that another line was counting on.
func (h *Horizon) supplyFor(plan Plan, days []int) [][]framework.Delivery {
	left := make([][]framework.Delivery, len(h.Days))
	own := slices.DeleteFunc(slices.Clone(h.stocks), func(s *supply.Stock) bool { return h.drawingOn(s, days) == nil })
	if len(own) == 0 {
		return left
	}
	s := h.newHandout(plan, supply.WithHolders(own...))
	for _, stock := range s.stocks {
		for day, kept := range s.serve(stock, h.drawingOn(stock, days)) {
			for j, pieces := range kept {
				// A part with no row is never short, so one stays.
				delivery := stock.Deliveries[j]
				if delivery.Quantity = decimal.Round(decimal.Denoised(pieces, 1e-9*delivery.Quantity)); delivery.Quantity > 0 || j == 0 {
					left[day] = append(left[day], delivery)
				}
			}
		}
	}
	return left
}

// lackOn returns how many pieces some days go without.
func (h *Horizon) lackOn(plan Plan, days []int) (pieces float64) {
	if len(days) == 0 {
		return 0
	}
	s := h.newHandout(plan, supply.WithHolders(h.stocks...))
	for _, stock := range s.stocks {
		s.serve(stock, h.drawingOn(stock, days))
	}
	for _, day := range days {
		pieces += s.lacks[day]
	}
	return pieces
}

// drawingOn returns those of some days whose line has a stock.
func (h *Horizon) drawingOn(stock *supply.Stock, days []int) (drawing []int) {
	for _, day := range days {
		if stock.Lines[h.Days[day].Line] != nil {
			drawing = append(drawing, day)
		}
	}
	return drawing
}

// handout serves a plan's units from one stock after another.
type handout struct {
	*Horizon
	plan   Plan
	stocks []*supply.Stock
	// shops is by day, then by shop, and is filled in as it is needed.
	shops [][]shopDay
	// taken is by day, then by position in the plan, and has what the unit got of each holder.
	taken [][][]float64
	// holds marks the stocks that hold others, by number.
	holds []bool
	// lacks is by day: the pieces that it has not got. A holder that lacks is made from its contents.
	lacks []float64
}

// shopDay is what one shop has still to build of a day.
type shopDay struct {
	hours *calendar.Calendar
	// order has the units' positions in the plan, and -1 for those that it has built.
	order []int
	// batches has its units of each product, once they are counted.
	batches []batch
}

type batch struct{ product, units int }

func (h *Horizon) newHandout(plan Plan, stocks []*supply.Stock) *handout {
	s := &handout{Horizon: h, plan: plan, stocks: stocks, taken: make([][][]float64, len(plan)), shops: make([][]shopDay, len(plan)), lacks: make([]float64, len(plan))}
	for _, stock := range stocks {
		for _, holder := range stock.Above {
			s.holds = append(s.holds, make([]bool, max(0, holder.Number+1-len(s.holds)))...)
			s.holds[holder.Number] = true
		}
	}
	for day, units := range plan {
		if s.shops[day] = make([]shopDay, max(1, len(h.shopsOf(day)))); s.holds != nil {
			s.taken[day] = make([][]float64, len(units))
		}
	}
	return s
}

// fitting returns the day of the shop that fits a part.
func (s *handout) fitting(stock *supply.Stock, day int) *shopDay {
	use := stock.Lines[s.Days[day].Line]
	own := &s.shops[day][use.Shop]
	if own.hours == nil {
		own.hours, own.order = s.hoursAhead(day, use.Lead), s.toBuild(s.plan, day, use.Shop)
	}
	return own
}

func (s *handout) batches(stock *supply.Stock, day int) []batch {
	own := s.fitting(stock, day)
	if own.batches != nil {
		return own.batches
	}
	positions := slices.DeleteFunc(slices.Clone(own.order), func(k int) bool { return k < 0 })
	for _, product := range slices.Sorted(slices.Values(lists.Map(positions, func(k int) int { return s.unit(day, s.plan[day][k]).Product }))) {
		if last := len(own.batches) - 1; last >= 0 && own.batches[last].product == product {
			own.batches[last].units++
		} else {
			own.batches = append(own.batches, batch{product, 1})
		}
	}
	return own.batches
}

// draw is the pieces that a position wants when it reaches their station.
type draw struct {
	at            supply.Moment
	day, position int
	pieces        float64
}

// serve returns, by day, what the other days leave of a stock by the end of each of some.
func (s *handout) serve(stock *supply.Stock, days []int) []supply.Shelf {
	endOf := func(day int) supply.Moment { return s.reach(stock, day, len(s.plan[day])-1) }
	slices.SortFunc(days, func(a, b int) int { return cmp.Compare(endOf(a), endOf(b)) })
	ends, kept := lists.Map(days, endOf), make([]supply.Shelf, len(s.plan))
	start, end := supply.Moment(math.MaxInt64), supply.Moment(0)
	for i, day := range days {
		start, end, kept[day] = min(start, s.reach(stock, day, 0)), ends[i], make(supply.Shelf, len(stock.Deliveries))
	}
	holds, shelf, before := stock.Number < len(s.holds) && s.holds[stock.Number], stock.Fill(nil), stock.Fill(nil)
	// A day has what it takes itself, and what is on the shelf when it ends.
	endBefore := func(at supply.Moment) {
		for ; len(days) > 0 && ends[0] < at; days, ends = days[1:], ends[1:] {
			for j, pieces := range shelf {
				kept[days[0]][j] += pieces
			}
		}
	}
	for _, d := range s.draws(stock, holds, start, end) {
		endBefore(d.at)
		copy(before, shelf)
		lack := stock.Take(shelf, s.Days[d.day].Line, d.at, d.pieces)
		if !holds {
			s.lacks[d.day] += lack
		} else if lack < d.pieces {
			if s.taken[d.day][d.position] == nil {
				s.taken[d.day][d.position] = make([]float64, len(s.holds))
			}
			s.taken[d.day][d.position][stock.Number] = d.pieces - lack
		}
		for j := range kept[d.day] {
			kept[d.day][j] += before[j] - shelf[j]
		}
	}
	endBefore(math.MaxInt64)
	return kept
}

func (s *handout) reach(stock *supply.Stock, day, position int) supply.Moment {
	return supply.MomentOf(s.fitting(stock, day).hours.At(position + stock.Lines[s.Days[day].Line].Downstream))
}

// draws lists, in order of time, what is wanted of a stock by some end. Of a holder it lists
// all, since a unit may reach the station of its contents sooner.
func (s *handout) draws(stock *supply.Stock, holds bool, start, end supply.Moment) (draws []draw) {
	for day, units := range s.plan {
		line := s.Days[day].Line
		if stock.Lines[line] == nil || len(units) == 0 || !holds && s.reach(stock, day, 0) > end {
			continue
		}
		// The order of a day that is over by the start makes no difference to a plain stock.
		if !holds && stock.IsPlain() && s.reach(stock, day, len(units)-1) < start {
			all := draw{at: s.reach(stock, day, 0), day: day}
			for _, b := range s.batches(stock, day) {
				all.pieces += float64(float64(b.units) * stock.Need(line, b.product, nil))
			}
			draws = append(draws, all)
			continue
		}
		for turn, k := range s.fitting(stock, day).order {
			if k < 0 {
				continue
			}
			var taken []float64
			if s.holds != nil {
				taken = s.taken[day][k]
			}
			if pieces := stock.Need(line, s.unit(day, units[k]).Product, taken); pieces > 0 {
				draws = append(draws, draw{s.reach(stock, day, turn), day, k, pieces})
			}
		}
	}
	slices.SortStableFunc(draws, func(a, b draw) int { return cmp.Compare(a.at, b.at) })
	return draws
}
