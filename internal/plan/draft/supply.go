package draft

import (
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// grain is the parts of a piece that a supply counts in, so that its sums are exact.
const grain = 1e6

func grains(pieces float64) float64 { return math.Floor(pieces*grain + 1e-3) }

// shortage is what the lines' rules of the shape [shape.Cumulative] make of one stock.
type shortage struct {
	draft *Draft
	stock *supply.Stock
	rule  string
	hard  bool
	// judged is by line, then by unit.
	judged [][]bool
	// greatest is the most grains that one unit draws.
	greatest float64
	strain   int
}

// followSupply adds no rule if no line has one for the stock, or if the opening stock is enough for the whole bank.
func (w *Draft) followSupply(stock *supply.Stock) {
	s := shortage{draft: w, stock: stock}
	opening, wanted := 0.0, make([]float64, w.Empty)
	for _, delivery := range stock.Deliveries {
		if delivery.Time.IsZero() && delivery.Expires.IsZero() {
			opening += grains(delivery.Quantity)
		}
	}
	for _, line := range w.Lines {
		if s.isTwin(line) {
			s.judged = append(s.judged, s.judged[line.Twin.Index])
			continue
		}
		s.judged = append(s.judged, s.judge(line))
		for u := 0; u < len(wanted) && stock.Lines[line.Index] != nil; u++ {
			for _, e := range line.allEditions() {
				wanted[u] = max(wanted[u], grains(stock.Lines[line.Index].Draws[line.product(e, int32(u))]))
			}
			s.greatest = max(s.greatest, wanted[u])
		}
	}
	if s.rule == "" || lists.Sum(wanted) <= opening {
		return
	}
	rule := &Rule{Name: s.rule, Part: stock.Part, Hard: s.hard, remembers: true}
	// The draft does not judge a frozen day, which an open one on another line may rob.
	if open := slices.IndexFunc(w.Days, func(day *Day) bool { return !day.Frozen }); open >= 0 && s.hard {
		w.Blind = w.Blind || slices.ContainsFunc(w.Days, func(day *Day) bool {
			return day.Frozen && (day.Index > open || day.Launch.YearDay() == w.Days[open].Launch.YearDay())
		})
	}
	if stock.IsPlain() && !slices.ContainsFunc(stock.Lines, func(use *supply.Use) bool { return use != nil && use.Made }) {
		rule.follower = newPlainSupply(s)
	} else {
		rule.follower = newNettedSupply(s)
	}
	w.add(rule, rule.follower)
}

// isTwin reports whether an earlier line draws on the stock just as this one does.
func (s *shortage) isTwin(line *Line) bool {
	return line.Twin != line && line.Stages == nil && line.Twin.Stages == nil && line.editions == nil && line.Twin.editions == nil && (s.stock.Lines[line.Index] == nil) == (s.stock.Lines[line.Twin.Index] == nil)
}

// strainOf prices some grains that are short.
func (s *shortage) strainOf(short float64) int { return int(math.Ceil(short * Fault / s.greatest)) }

// plainSupply follows a stock by counting. Time is cut into steps: step j has had j deliveries.
type plainSupply struct {
	shortage
	// draws is by line, then by product.
	draws [][]float64
	// cuts is by day: for each delivery, the first position that has it.
	cuts [][]int
	// arrived, used and owed are by step. The last is what judged units use.
	arrived, used, owed []float64
	// byDay is what each day uses.
	byDay []float64
	// spare is no more than the least that is left over at any step from the first that has a slot.
	spare float64
	first int
}

func newPlainSupply(of shortage) *plainSupply {
	s := &plainSupply{shortage: of, arrived: []float64{0}, spare: -1, first: len(of.stock.Deliveries), draws: make([][]float64, len(of.stock.Lines))}
	for j, delivery := range s.stock.Deliveries {
		s.arrived = append(s.arrived, s.arrived[j]+grains(delivery.Quantity))
	}
	for line, use := range s.stock.Lines {
		if use != nil {
			s.draws[line] = lists.Map(use.Draws, grains)
		}
	}
	s.used, s.owed = make([]float64, len(s.arrived)), make([]float64, len(s.arrived))
	for _, day := range s.draft.Days {
		s.cuts = append(s.cuts, s.cut(day))
		s.byDay, s.first = append(s.byDay, 0), min(s.first, s.step(day, 0))
		for k, u := range day.Units() { // a frozen day's
			s.used[s.step(day, k)] += s.draw(day, u)
			s.byDay[day.Index] += s.draw(day, u)
		}
	}
	return s
}

// judge marks the units that a line's hard rules hold back for this part.
func (s *shortage) judge(line *Line) []bool {
	judged := make([]bool, len(line.Problem.Orders))
	for i, c := range line.Problem.Rules {
		limit, limits := line.shapes[i].(shape.Cumulative)
		if use := s.stock.Lines[line.Index]; !limits || use == nil || use.Made {
			continue
		}
		if s.rule == "" || c.Hard && !s.hard {
			s.rule, s.hard = c.Name, c.Hard
		}
		for u, unit := range line.Problem.Orders {
			judged[u] = judged[u] || c.Hard && limit.Of.Has(line.Problem, unit)
		}
	}
	return judged
}

func (s *plainSupply) cut(day *Day) []int {
	lead, downstream, last := 0, 0, 0
	if use := s.stock.Lines[day.Line.Index]; use != nil {
		lead, downstream = use.Lead, use.Downstream
	}
	hours := day.Clock(lead)
	return lists.Map(s.stock.Deliveries, func(delivery framework.Delivery) int {
		if delivery.Time.After(hours.At(0)) && last < day.Slots {
			last = max(0, hours.LaunchedBefore(delivery.Time, day.Slots+downstream)-downstream)
		}
		return last
	})
}

func (s *plainSupply) step(day *Day, k int) int {
	return sort.SearchInts(s.cuts[day.Index], min(k+1, day.Slots))
}

func (s *plainSupply) draw(day *Day, u int32) float64 {
	if draws := s.draws[day.Line.Index]; draws != nil && !day.Line.hasBuilt(s.stock.Lines[day.Line.Index].Shop, u) {
		return draws[day.product(u)]
	}
	return 0
}

func (s *plainSupply) alike(line *Line, a, b int32) bool {
	draws, judged := s.draws[line.Index], s.judged[line.Index]
	return draws == nil || alwaysAlike(line, draws, a, b) && judged[a] == judged[b]
}

func (s *plainSupply) appendKey(key []byte, u int) []byte {
	for _, line := range s.draft.Lines {
		for _, e := range line.allEditions() {
			if draws := s.draws[line.Index]; draws != nil && !s.isTwin(line) {
				key = append(binary.AppendUvarint(key, uint64(min(draws[line.product(e, int32(u))], math.MaxInt64/2))), byte(bit(s.judged[line.Index][u])))
			}
		}
	}
	return key
}

func (s *plainSupply) book(at span, sign int) int {
	day := at.day
	s.enter(day, at.from-day.Start, at.to-day.Start, sign)
	if at.shift != 0 { // of the units behind, only those that pass a delivery change their step
		next, cuts := at.to-day.Start, s.cuts[day.Index]
		for _, cut := range cuts[sort.SearchInts(cuts, next+min(0, at.shift)):] {
			if cut >= day.Slots {
				break
			}
			from, to := max(next, min(cut, cut-at.shift)), min(day.Len, max(cut, cut-at.shift))
			s.enter(day, from, to, sign)
			next = max(next, to)
		}
	}
	if sign < 0 || s.spare >= 0 {
		return 0
	}
	before, used := s.strain, 0.0
	s.strain, s.spare = 0, math.Inf(1)
	for step, arrived := range s.arrived {
		if used += s.used[step]; step >= s.first {
			s.spare = min(s.spare, arrived-used)
		}
	}
	s.eachShort(func(_ int, short float64) { s.strain += s.strainOf(short) })
	s.draft.Work += int64(len(s.used))
	return s.strain - before
}

// enter books the units between two positions of a day.
func (s *plainSupply) enter(day *Day, from, to, sign int) {
	for k := from; k < to; k++ {
		u := day.Line.Units[day.Start+k]
		if draw := float64(sign) * s.draw(day, u); draw != 0 {
			step := s.step(day, k)
			s.byDay[day.Index], s.spare = s.byDay[day.Index]+draw, s.spare-max(0, draw)
			if s.used[step] += draw; s.judged[day.Line.Index][u] {
				s.owed[step] += draw
			}
		}
	}
	s.draft.Work += int64(4 + 4*max(0, to-from))
}

func (s *plainSupply) eachShort(visit func(step int, short float64)) {
	used := 0.0
	for step, arrived := range s.arrived {
		if used += s.used[step]; used > arrived && s.owed[step] > 0 {
			visit(step, min(s.owed[step], used-arrived))
		}
	}
}

func (s *plainSupply) spots(day *Day, visit func(int)) {
	var short []int
	s.eachShort(func(step int, _ float64) { short = append(short, step) })
	for k, u := range day.Units() {
		if s.draw(day, u) > 0 && slices.Contains(short, s.step(day, k)) {
			visit(day.Start + k)
		}
	}
}
