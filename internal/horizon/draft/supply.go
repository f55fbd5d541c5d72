package draft

import (
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Stock is the supply of one part, which some lines draw on together.
type Stock struct {
	Part string
	// Deliveries are in order of time.
	Deliveries []framework.Delivery
	// Draws is by line, then by product. It is nil for a line that does not draw on this stock.
	Draws [][]float64
	// Downstream is by line: the cycles from a launch to the part's station.
	Downstream []int
}

// grain is the parts of a piece that a supply counts in, so that its sums are exact.
const grain = 1e6

func grains(pieces float64) float64 { return math.Floor(pieces*grain + 1e-3) }

// supply is the rule shortage for one part. Time is cut into steps: step j has had j deliveries.
type supply struct {
	draft *Draft
	stock Stock
	rule  string
	hard  bool
	// draws and judged are by line. The first is then by product, and the second by unit.
	draws  [][]float64
	judged [][]bool
	// cuts is by day: for each delivery, the first position that has it.
	cuts [][]int
	// arrived, used and owed are by step. The last is what judged units use.
	arrived, used, owed []float64
	greatest            float64
	strain              int
}

// newSupply returns nil if no line has a rule for it, or if the opening stock is enough for the whole bank.
func newSupply(w *Draft, stock Stock) *supply {
	s := &supply{draft: w, stock: stock, arrived: []float64{0}}
	opening := 0.0
	for j, delivery := range stock.Deliveries {
		if s.arrived = append(s.arrived, s.arrived[j]+grains(delivery.Quantity)); delivery.Time.IsZero() {
			opening = s.arrived[j+1]
		}
	}
	wanted := make([]float64, w.Empty)
	for _, line := range w.Lines {
		s.draws = append(s.draws, lists.Map(stock.Draws[line.Index], grains))
		s.judged = append(s.judged, s.judge(line))
		for u := range wanted {
			wanted[u] = max(wanted[u], s.draw(line, int32(u)))
			s.greatest = max(s.greatest, wanted[u])
		}
	}
	if s.rule == "" || sum(wanted) <= opening {
		return nil
	}
	s.used, s.owed = make([]float64, len(s.arrived)), make([]float64, len(s.arrived))
	for _, day := range w.Days {
		s.cuts = append(s.cuts, s.cut(day))
		for k, u := range day.Units() { // a frozen day's
			s.used[s.step(day, k)] += s.draw(day.Line, u)
		}
	}
	return s
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// judge marks the units that a line's hard rules hold back for this part.
func (s *supply) judge(line *Line) []bool {
	judged := make([]bool, len(line.Problem.Orders))
	for _, c := range line.Problem.Rules {
		if c.Type != "shortage" || s.stock.Draws[line.Index] == nil {
			continue
		}
		if s.rule == "" || c.Hard && !s.hard {
			s.rule, s.hard = c.Name, c.Hard
		}
		for u, unit := range line.Problem.Orders {
			judged[u] = judged[u] || c.Hard && line.selects(c, unit)
		}
	}
	return judged
}

func (s *supply) cut(day *Day) []int {
	hours, err := calendar.New(day.Blank(day.Slots).Line, day.Slots)
	downstream, last := s.stock.Downstream[day.Line.Index], 0
	return lists.Map(s.stock.Deliveries, func(delivery framework.Delivery) int {
		if err == nil && delivery.Time.After(day.Launch) && last < day.Slots {
			last = max(0, hours.LaunchedBefore(delivery.Time, day.Slots+downstream)-downstream)
		}
		return last
	})
}

func (s *supply) step(day *Day, k int) int {
	return sort.SearchInts(s.cuts[day.Index], min(k+1, day.Slots))
}

func (s *supply) draw(line *Line, u int32) float64 {
	if draws := s.draws[line.Index]; draws != nil {
		return draws[line.Problem.Orders[u].Product]
	}
	return 0
}

func (s *supply) alike(line *Line, a, b int32) bool {
	draw, judged := s.draw(line, a), s.judged[line.Index]
	return draw == s.draw(line, b) && (draw == 0 || judged[a] == judged[b])
}

func (s *supply) appendKey(key []byte, u int) []byte {
	for _, line := range s.draft.Lines {
		key = append(binary.AppendUvarint(key, uint64(min(s.draw(line, int32(u)), math.MaxInt64/2))), byte(bit(s.judged[line.Index][u])))
	}
	return key
}

func (s *supply) book(at span, sign int) int {
	day, line := at.day, at.day.Line
	if at.shifts && s.step(day, at.from-day.Start) != s.step(day, day.Slots) {
		at.to = day.End()
	}
	for i := at.from; i < at.to; i++ {
		if u := line.Units[i]; s.draw(line, u) > 0 {
			step, draw := s.step(day, i-day.Start), float64(sign)*s.draw(line, u)
			if s.used[step] += draw; s.judged[line.Index][u] {
				s.owed[step] += draw
			}
		}
	}
	if s.draft.Work += int64(4*(at.to-at.from) + len(s.used)/2); sign < 0 {
		return 0
	}
	before := s.strain
	s.strain = 0
	s.eachShort(func(_ int, short float64) { s.strain += int(math.Ceil(short * Fault / s.greatest)) })
	return s.strain - before
}

func (s *supply) eachShort(visit func(step int, short float64)) {
	used := 0.0
	for step, arrived := range s.arrived {
		if used += s.used[step]; used > arrived && s.owed[step] > 0 {
			visit(step, min(s.owed[step], used-arrived))
		}
	}
}

func (s *supply) spots(day *Day, visit func(int)) {
	var short []int
	s.eachShort(func(step int, _ float64) { short = append(short, step) })
	for k, u := range day.Units() {
		if s.draw(day.Line, u) > 0 && slices.Contains(short, s.step(day, k)) {
			visit(day.Start + k)
		}
	}
}
