package builtin_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// paintTrial is a day of one order, and a line of three shops in which that day is the second one's.
type paintTrial struct {
	dice
	// rest is the day without its first units, which are done. whole is one sequence of the line, and own the same for rest.
	rest       *evaluator.Evaluator
	line       *evaluator.Evaluator
	whole, own framework.Sequence
	done       int
}

func (d dice) paintTrial(kind string) paintTrial {
	day := d.line(pick(d, 2, 5, 12, 40))
	if day.Frozen = nil; len(day.Orders) > 0 && d.chance(0.3) {
		day.Orders = append(day.Orders, slices.Repeat([]framework.Unit{{Product: len(day.Products)}}, 2)...)
		day.Products, day.Demand = append(day.Products, framework.EmptySlot()), append(day.Demand, 2)
	}
	criterion, t := d.criterion(day, kind), paintTrial{dice: d, whole: d.sequence(day)}
	if t.done = pick(d, 0, 1, d.IntN(day.Size())); len(day.Orders) > 0 {
		t.whole.Orders = day.FindOrders(lists.Map(t.whole.Orders, func(u int) string { return day.Orders[u].Order }))
	}
	ticks := literalTicks(day)
	launch := func(cycles int) time.Time { return ticks[int(2*day.Line.CycleTime*float64(cycles))].at }

	rest, line := *day, *day
	rest.Demand, rest.Orders, rest.Previous = make([]int, len(day.Demand)), nil, slices.Clone(day.Previous)
	buffer := framework.Buffer{Places: 1 + d.IntN(9)}
	if t.done > 0 {
		rest.Line.Start, rest.Underway = launch(t.done), &framework.Underway{Start: dawn, Passed: t.done}
	}
	for k, u := range t.whole.Units() {
		unit := day.Units()[u]
		if k < t.done {
			rest.Previous, rest.Underway.Slots = append(rest.Previous, unit), append(rest.Underway.Slots, k)
			buffer.Waiting = append(buffer.Waiting, framework.Waiting{Unit: framework.Unit{Order: unit.Order, Product: unit.Product}})
			continue
		}
		if rest.Demand[unit.Product]++; len(day.Orders) > 0 {
			t.own.Orders, rest.Orders = append(t.own.Orders, len(rest.Orders)), append(rest.Orders, unit)
		}
		t.own.Products = append(t.own.Products, unit.Product)
	}
	if published, ok := criterion.Options["sequence"].([]string); ok { // it must name a unit that is left
		criterion.Options["sequence"] = append(published, cmp.Or(rest.Units()[t.own.Units()[0]].Order, day.Products[t.own.Products[0]].Name))
	}
	line.Shops = []framework.Shop{{Name: "body"}, {Name: "paint", Buffer: framework.Buffer{Places: 3}}, {Name: "assembly", Buffer: buffer}}
	if len(rest.Previous) > 0 && d.chance(0.5) {
		line.Shops[1].Previous, line.Previous = rest.Previous, []framework.Unit{{}}
	}
	line.Line.Start = launch(buffer.Places - 1 + len(day.Stations))
	surround(&line)
	add(&rest, criterion)
	criterion.Shop = "paint"
	add(&line, criterion)
	t.rest, t.line = judge(&rest), judge(&line)
	return t
}

// surround puts a problem's stations into paint, and gives body and assembly a station, a setup and a part each.
func surround(p *framework.Problem) {
	if len(p.Stations) == 0 {
		return
	}
	p.Stations = lists.Map(p.Stations, func(s framework.Station) framework.Station {
		s.Shop = "paint"
		return s
	})
	p.Stations = slices.Concat([]framework.Station{{Name: "weld", Shop: "body"}}, p.Stations, []framework.Station{{Name: "trim"}})
	p.Setups = append(lists.Map(p.Setups, func(s framework.Setup) framework.Setup {
		s.Station++
		return s
	}), framework.Setup{Attribute: "product", Time: 7})
	p.Parts = slices.Concat([]framework.Part{{Name: "panel", Station: "weld"}, {Name: "seat", Station: "trim"}}, p.Parts)
	if len(p.Subassemblies) > 0 { // they count in one shop with their contents, and the first station is at the launch
		p.OtherParts = lists.Map(p.OtherParts, func(part framework.Part) framework.Part {
			part.Station = cmp.Or(part.Station, p.Stations[1].Name)
			return part
		})
	}
	p.Supply = append(slices.Clone(p.Supply), framework.Delivery{Part: "seat", Quantity: 1})
	p.Products = slices.Clone(p.Products)
	for i := range p.Products {
		if product := &p.Products[i]; !product.Empty {
			product.Times = slices.Concat([]float64{float64(i)}, product.Times, []float64{9})
			product.Parts = append([]framework.Use{{Quantity: float64(i)}, {Part: 1, Quantity: 2}}, lists.Map(product.Parts, func(use framework.Use) framework.Use {
				use.Part += 2
				return use
			})...)
		}
	}
}

func forPaintTrials(t *testing.T, check func(t paintTrial, name string, scorer *framework.Scorer) error) {
	t.Parallel()
	for _, kind := range kinds() {
		t.Run(kind, func(t *testing.T) {
			forSeeds(t, 50, func(d dice) error {
				trial := d.paintTrial(kind)
				return check(trial, kind, trial.line.ScorerIn(1, kind))
			})
		})
	}
}

func TestAnEarlierShopScoresAsALineOfItsOwn(t *testing.T) {
	forPaintTrials(t, func(t paintTrial, name string, scorer *framework.Scorer) error {
		want := must(t.rest.Evaluate(t.own)).Scores[name]
		if got := scorer.Score(t.whole); !near(got, want) {
			return fmt.Errorf("with %d done, %v scores %v, want %v by %v", t.done, t.whole, got, want, t.line.Problem().Rules)
		}
		// Assembly takes the first two the other way round, which paint must not see.
		plan := framework.InSeries([]framework.Sequence{t.whole, t.whole, t.whole.Clone()})
		if t.line.Problem().Shops[2].Buffer.Places > 1 {
			slices.Reverse(plan.Products[:2])
			slices.Reverse(plan.Orders[:min(2, len(plan.Orders))])
		}
		if other := t.line.ScorerIn(2, name); other != nil {
			want += other.Score(must(evaluator.Check(t.line.Problem(), plan)).InShop(2))
		}
		if got := must(t.line.Evaluate(plan)).Scores[name]; !near(got, want) {
			return fmt.Errorf("%v scores %v, want %v", plan, got, want)
		}
		places := func(violations []framework.Violation, shop string, shift int) (found [][2]int) {
			for _, v := range violations {
				if v.Shop == shop {
					found = append(found, [2]int{v.First + shift, v.Last + shift})
				}
			}
			return found
		}
		if got, want := places(must(t.line.Explain(plan))[name], "paint", 0), places(must(t.rest.Explain(t.own))[name], "", t.done); !slices.Equal(got, want) {
			return fmt.Errorf("it is broken at %v, want %v", got, want)
		}
		return nil
	})
}

func TestMovesAndPrefixesInAnEarlierShopMatchItsScore(t *testing.T) {
	forPaintTrials(t, func(t paintTrial, _ string, scorer *framework.Scorer) error {
		s, agree := t.whole, func(a, b float64) bool { return math.Abs(a-b) <= 1e-5*max(1, b) }
		if scorer.Hint != nil && !slices.Equal(slices.Sorted(slices.Values(scorer.Hint())), t.line.Problem().Demanded()) {
			return fmt.Errorf("the hint %v does not meet the demand", scorer.Hint())
		}
		if scorer.Begin != nil {
			prefix, costs := scorer.Begin(), make([]float64, len(s.Products))
			for k, unit := range s.Units() {
				prefix.Costs(s.Units()[k:], costs[k:])
				prefix = prefix.Extend(unit, nil)
			}
			if got, want := (trial{scorer: scorer}).total(costs), scorer.Score(s); !agree(got, want) {
				return fmt.Errorf("with %d done, the prefixes of %v cost %v, want %v", t.done, s, got, want)
			}
		}
		if scorer.Track == nil {
			return nil
		}
		tracker := scorer.Track(s)
		for range 10 {
			m, units := t.move(len(s.Products)-t.done), slices.Clone(s.Units())
			m.Start, m.End = m.Start+t.done, m.End+t.done
			for k := range units {
				units[k] = s.Units()[m.Source(k)]
			}
			moved := t.line.Problem().SequenceOf(units)
			if got, want := scorer.Score(s)+tracker.Delta(m), scorer.Score(moved); !agree(got, want) {
				return fmt.Errorf("with %d done, %+v on %v gives %v, want %v", t.done, m, s, got, want)
			}
			tracker.Apply(m)
			s = moved
		}
		return nil
	})
}

// twoShifts launches 8 units in each of two shifts on weekdays. Paint runs 3 cycles ahead, so Monday's first are painted on Friday.
func twoShifts(demand ...int) *framework.Problem {
	p, weekdays := lettered(demand...), []time.Weekday{1, 2, 3, 4, 5}
	p.Line = framework.Line{CycleTime: 3600, Start: dawn, Shifts: []framework.Period{
		{Name: "early", From: 6 * time.Hour, To: 14 * time.Hour, Days: weekdays}, {Name: "late", From: 14 * time.Hour, To: 22 * time.Hour, Days: weekdays},
	}}
	p.Shops = []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: framework.Buffer{Places: 4}}}
	return p
}

func spelled(letters string) (s framework.Sequence) {
	for _, letter := range letters {
		s.Products = append(s.Products, int(letter-'A'))
	}
	return s
}

func scoreOf(p *framework.Problem, rule framework.Criterion, shops ...string) float64 {
	p.Rules = []framework.Criterion{rule}
	return must(judge(p).Evaluate(framework.InSeries(lists.Map(shops, spelled)))).Scores[rule.Name]
}

func TestAShortageIsJudgedWhereAndWhenThePartIsFitted(t *testing.T) {
	p := twoShifts(1, 1, 4)
	p.Stations = []framework.Station{{Name: "prime", Shop: "paint"}, {Name: "coat", Shop: "paint"}, {Name: "trim"}}
	p.Parts = []framework.Part{{Name: "lacquer", Station: "coat"}, {Name: "seat", Station: "trim"}}
	p.Products[0].Parts, p.Products[1].Parts = []framework.Use{{Quantity: 1}}, []framework.Use{{Part: 1, Quantity: 10}}
	// Paint leads by 5 and coats a cycle later: on Friday at 18:00, 19:00 and so on. Assembly fits seats from Monday 06:00 on.
	p.Supply = []framework.Delivery{{Part: "lacquer", Quantity: 1, Time: dawn.Add(-58 * time.Hour)}, {Part: "seat", Quantity: 10, Time: dawn.Add(3 * time.Hour)}}
	for _, c := range []struct {
		paint, assembly string
		want            float64
	}{{"BCACCC", "ACCBCC", 0}, {"CACBCC", "CCCBCA", 1}, {"CCACCB", "ACBCCC", 10}, {"ABCCCC", "ABCCCC", 11}} {
		for _, shop := range []string{"", "paint"} {
			if got := scoreOf(p, framework.Criterion{Name: "shortage", Shop: shop}, c.paint, c.assembly); got != c.want {
				t.Errorf("%s, then %s: %v pieces are short, want %v", c.paint, c.assembly, got, c.want)
			}
		}
	}
}

// Days end to end must score as the shifts of the one long sequence do.
func TestAShiftQuotaInAnEarlierShopCountsAcrossTheBorderOfTheDay(t *testing.T) {
	t.Parallel()
	forSeeds(t, 100, func(d dice) error {
		every, least := pick(d, "shift", "day"), d.IntN(6)
		length, most := map[string]int{"shift": 8, "day": 16}[every], least+d.IntN(3)
		var built []framework.Unit
		got, want := 0.0, 0
		for date := range 4 {
			p := twoShifts(0, 0)
			p.Line.Start, p.Shops[0].Previous = dawn.AddDate(0, 0, []int{3, 4, 7, 8}[date]), slices.Clone(built)
			letters := ""
			for range 16 {
				product := d.IntN(2)
				p.Demand[product]++
				letters, built = letters+string(rune('A'+product)), append(built, framework.Unit{Product: product})
			}
			rule := framework.Criterion{Name: "quantity", Shop: "paint", Where: framework.Selector{"product": {"A"}}, Options: framework.Options{"every": every, "min": least, "max": most}}
			got += scoreOf(p, rule, letters)
		}
		for start := 3 - length; start < len(built); start += length {
			picked := 0
			for _, unit := range built[max(0, start):min(len(built), start+length)] {
				picked += 1 - unit.Product
			}
			if want += max(0, picked-most); start >= 0 && start+length <= len(built) {
				// A day is charged only for what its own units could have mended.
				want += min(max(0, least-picked), couldMend(built, start, length))
			}
		}
		if got != float64(want) {
			return fmt.Errorf("from %d to %d in each %s, %v score %v, want %v", least, most, every, built, got, want)
		}
		return nil
	})
}

// couldMend counts the units that are not picked in the part of a period that lies in its last day of 16.
func couldMend(built []framework.Unit, start, length int) (others int) {
	for _, unit := range built[max(start, (start+length-1)/16*16) : start+length] {
		others += unit.Product
	}
	return others
}

func TestATimeOfDayInAnEarlierShopIsOnTheDayOfTheLine(t *testing.T) {
	// Paint launches on Friday at 19:00, 20:00 and 21:00, and on Monday from 06:00 to 18:00.
	const painted = "ABBBAABBBBBBBBBA"
	for _, c := range []struct {
		kind    string
		options framework.Options
		want    float64
	}{
		{"position", framework.Options{"latest": "07:00"}, 1 + 11},
		{"position", framework.Options{"latest": "20:00"}, 0},
		{"quantity", framework.Options{"from": "07:00", "to": "09:00", "max": 0}, 2},
		{"quantity", framework.Options{"to": "07:30", "max": 0}, 2},
		{"quantity", framework.Options{"from": "08:00", "max": 0}, 2},
		{"quantity", framework.Options{"from": "19:00", "to": "22:00", "max": 0}, 1},
	} {
		rule := framework.Criterion{Name: c.kind, Shop: "paint", Where: framework.Selector{"product": {"A"}}, Options: c.options}
		if got := scoreOf(twoShifts(4, 12), rule, painted); got != c.want {
			t.Errorf("%s with %v scores %v, want %v", c.kind, c.options, got, c.want)
		}
	}
}

func TestOneOrderForAllShopsProvesNothing(t *testing.T) {
	t.Parallel()
	p := twoShifts(2, 2)
	p.Parts = []framework.Part{{Name: "bolt"}}
	p.Products[0].Parts = []framework.Use{{Quantity: 1}}
	p.Rules = []framework.Criterion{
		{Name: "changeover", Shop: "paint", Options: framework.Options{"attribute": "product"}},
		{Name: "run", Options: framework.Options{"attribute": "product", "max": 1}},
	}
	best := must(judge(p).Evaluate(framework.InSeries([]framework.Sequence{spelled("AABB"), spelled("ABAB")})))
	for _, sequencer := range builtin.NewRegistry().Sequencers() {
		for _, repeat := range []bool{false, true} {
			entry := runner.Entry{Sequencer: sequencer, Iterations: 50, RepeatCycle: repeat}
			if _, err := entry.Fit(p); err != nil {
				continue
			}
			result := run(p, sequencer.Name, entry)
			if result.Status == framework.StatusDeclined {
				continue
			}
			one := slices.Equal(result.Sequence.InShop(0).Products, result.Sequence.Products)
			switch {
			case result.Status != framework.StatusOK || len(result.Sequence.Upstream) != 1:
				t.Errorf("%s ends as %s with %v: %s", sequencer.Name, result.Status, result.Sequence, result.Message)
			case one && result.Optimal, result.ObjectiveBound > best.Objective[0]:
				t.Errorf("%s claims too much of %v: %v, and the bound %v", sequencer.Name, result.Sequence, result.Optimal, result.ObjectiveBound)
			case !one && (repeat || sequencer.TimeLimit == 0 && !result.Optimal):
				t.Errorf("%s gives %v, want one order", sequencer.Name, result.Sequence)
			}
		}
	}
}
