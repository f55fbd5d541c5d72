package draft

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/framework/supply"
)

// nettedSupply follows a stock that expires, or comes within subassemblies. The days are cut into
// stretches in which nothing arrives or expires, and each stretch is served as one unit would be.
type nettedSupply struct {
	shortage
	// tiers has the subassemblies from the outside in, and last the stock itself.
	tiers []*tier
	// classes is by line, then by product.
	classes [][]int32
	// cuts is by day, and has the first position of each of its stretches. They are numbered from firsts[day] on.
	cuts   [][]int
	firsts []int
	// days and owed are by stretch. The second is the grains that judged units draw.
	days []*Day
	owed []float64
}

// tier is one stock's books. Its lists are by stretch.
type tier struct {
	*supply.Stock
	// above stands beside Stock.Above, and so does held: the grains within all that is drawn of that subassembly.
	above []*tier
	held  [][]float64
	// drawn is in grains, with what is within subassemblies. need and lack are in pieces, without.
	drawn, need, lack []float64
	at                []supply.Moment
	// order lists the stretches that draw on it, by time.
	order []int
	shelf supply.Shelf
}

// finestCut is about the most stretches for subassemblies that differ by product. Within a stretch,
// they hold the mean, and which unit gets the last one makes no difference.
const finestCut = 256

func newNettedSupply(of shortage) *nettedSupply {
	s, stocks := &nettedSupply{shortage: of}, supply.WithHolders(of.stock)
	w, slots := s.draft, 0
	for _, line := range w.Lines {
		s.classes = append(s.classes, supply.Classes(stocks, line.Index, len(line.Problem.Products)))
	}
	for _, day := range w.Days {
		slots += day.Slots
	}
	longest := slots
	if slices.ContainsFunc(stocks, (*supply.Stock).IsHeldUnevenly) {
		longest = 1 + slots/finestCut
		w.Blind = w.Blind || s.hard && longest > 1
	}
	for _, day := range w.Days {
		cuts := cutsOf(day, stocks, longest)
		s.cuts, s.firsts = append(s.cuts, cuts), append(s.firsts, len(s.days))
		s.days = append(s.days, slices.Repeat([]*Day{day}, len(cuts))...)
	}
	for _, stock := range stocks {
		s.addTier(stock)
	}
	s.owed = make([]float64, len(s.days))
	for _, day := range w.Days {
		s.enter(day, day.Start, day.End(), 1) // a frozen day's
	}
	clear(s.owed)
	return s
}

func cutsOf(day *Day, stocks []*supply.Stock, longest int) (cuts []int) {
	for k := 0; k < day.Slots; k += longest {
		cuts = append(cuts, k)
	}
	for _, stock := range stocks {
		use := stock.Lines[day.Line.Index]
		if use == nil {
			continue
		}
		hours := day.Clock(use.Lead)
		first, last := hours.At(use.Downstream), hours.At(use.Downstream+day.Slots-1)
		for _, delivery := range stock.Deliveries {
			for _, t := range []time.Time{delivery.Time, delivery.Expires} {
				if t.After(first) && !t.After(last) {
					cuts = append(cuts, hours.LaunchedBefore(t, day.Slots+use.Downstream)-use.Downstream)
				}
			}
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

func (s *nettedSupply) addTier(stock *supply.Stock) {
	blank := func() []float64 { return make([]float64, len(s.days)) }
	t := &tier{Stock: stock, drawn: blank(), need: blank(), lack: blank(), at: make([]supply.Moment, len(s.days))}
	for _, holder := range stock.Above {
		// Lines that nest two parts the opposite ways make a holder that comes too late to count.
		above := &tier{Stock: holder.Stock, drawn: blank()}
		if i := slices.IndexFunc(s.tiers, func(t *tier) bool { return t.Stock == holder.Stock }); i >= 0 {
			above = s.tiers[i]
		}
		t.above, t.held = append(t.above, above), append(t.held, blank())
	}
	for i, day := range s.days {
		if use := stock.Lines[day.Line.Index]; use != nil {
			t.order = append(t.order, i)
			t.at[i] = supply.MomentOf(day.Clock(use.Lead).At(s.cuts[day.Index][i-s.firsts[day.Index]] + use.Downstream))
		}
	}
	slices.SortStableFunc(t.order, func(a, b int) int { return cmp.Compare(t.at[a], t.at[b]) })
	s.tiers = append(s.tiers, t)
}

func (s *nettedSupply) own() *tier { return s.tiers[len(s.tiers)-1] }

func (s *nettedSupply) stretch(day *Day, k int) int {
	return s.firsts[day.Index] + sort.SearchInts(s.cuts[day.Index], k+1) - 1
}

// enter books the units from one index into Line.Units up to another.
func (s *nettedSupply) enter(day *Day, from, to int, sign float64) {
	line := day.Line
	for i := from; i < to; i++ {
		u := line.Units[i]
		stretch, product := s.stretch(day, i-day.Start), day.product(u)
		for _, t := range s.tiers {
			use := t.Lines[line.Index]
			if use == nil || use.Draws[product] == 0 || line.hasBuilt(use.Shop, u) {
				continue
			}
			drawn := sign * grains(use.Draws[product])
			if t.drawn[stretch] += drawn; t == s.own() && s.judged[line.Index][u] {
				s.owed[stretch] += drawn
			}
			for j, holder := range t.Above {
				if each := holder.Holds(line.Index, product); each > 0 {
					// Rounded up, so that a subassembly covers all of its contents.
					t.held[j][stretch] += sign * math.Ceil(float64(each*holder.Lines[line.Index].Draws[product]*grain)-1e-3)
				}
			}
		}
	}
}

// serve hands out the subassemblies, and then the stock itself up to some moment.
func (s *nettedSupply) serve(until supply.Moment) {
	for _, t := range s.tiers {
		t.shelf = t.Fill(t.shelf[:0])
		for _, i := range t.order {
			if t == s.own() && t.at[i] > until {
				break
			}
			need := t.drawn[i]
			for j, above := range t.above {
				if above.drawn[i] > 0 {
					need -= float64(min(1, (above.need[i]-above.lack[i])*grain/above.drawn[i]) * t.held[j][i])
				}
			}
			t.need[i], t.lack[i] = max(0, math.Round(need))/grain, 0
			if t.need[i] > 0 {
				t.lack[i] = t.Take(t.shelf, s.days[i].Line.Index, t.at[i], t.need[i])
			}
		}
		s.draft.Work += int64(len(t.order) * (4 + len(t.above) + len(t.shelf)/2))
	}
}

// short returns the grains that judged units may lack in a stretch, as it was last served.
func (s *nettedSupply) short(stretch int) float64 {
	return min(s.owed[stretch], grains(s.own().lack[stretch]))
}

func (s *nettedSupply) book(at span, sign int) int {
	day := at.day
	if at.shift != 0 && s.stretch(day, at.from-day.Start) != s.stretch(day, day.Slots) {
		at.to = day.End()
	}
	s.enter(day, at.from, at.to, float64(sign))
	if s.draft.Work += int64(8 * (at.to - at.from) * len(s.tiers)); sign < 0 {
		return 0
	}
	s.serve(math.MaxInt64)
	before := s.strain
	s.strain = 0
	for _, stretch := range s.own().order {
		s.strain += s.strainOf(s.short(stretch))
	}
	return s.strain - before
}

func (s *nettedSupply) spots(day *Day, visit func(int)) {
	s.serve(math.MaxInt64)
	use := s.stock.Lines[day.Line.Index]
	for k, u := range day.Units() {
		if s.short(s.stretch(day, k)) > 0 && use.Draws[day.product(u)] > 0 {
			visit(day.Start + k)
		}
	}
}

func (s *nettedSupply) alike(line *Line, a, b int32) bool {
	return alwaysAlike(line, s.classes[line.Index], a, b) && s.judged[line.Index][a] == s.judged[line.Index][b]
}

func (s *nettedSupply) appendKey(key []byte, u int) []byte {
	for _, line := range s.draft.Lines {
		for _, e := range line.allEditions() {
			key = append(binary.AppendVarint(key, int64(s.classes[line.Index][line.product(e, int32(u))])), byte(bit(s.judged[line.Index][u])))
		}
	}
	return key
}

// load sets what a day needs against what it gets, and what is still there at its end.
func (s *nettedSupply) load(day *Day) (load Load, applies bool) {
	own, last := s.own(), s.stretch(day, day.Slots)
	if use := own.Lines[day.Line.Index]; use == nil || use.Made {
		return load, false
	}
	s.serve(own.at[last])
	load.Most = own.Has(own.shelf, own.at[last])
	for i := s.firsts[day.Index]; i <= last; i++ {
		load.Amount, load.Most = load.Amount+own.need[i], load.Most+own.need[i]-own.lack[i]
	}
	return load, true
}
