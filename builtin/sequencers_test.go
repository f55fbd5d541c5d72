package builtin_test

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

func rational(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return exact
}

func whole(x int) *big.Rat { return big.NewRat(int64(x), 1) }

// literalChase is the textbook triple loop, in exact fractions.
func literalChase(p *framework.Problem, name string) (built []int) {
	rows := partsOf(p)
	if name == "time_spread" || name == "workload_chasing" {
		rows = timesOf(p)
	}
	totals, used, divisor := make([]big.Rat, len(rows[0])), make([]big.Rat, len(rows[0])), new(big.Rat)
	for i, row := range rows {
		for j, amount := range row {
			all := new(big.Rat).Mul(rational(amount), whole(p.Demand[i]))
			totals[j].Add(&totals[j], all)
			divisor.Add(divisor, all)
		}
	}
	if name != "time_spread" || divisor.Sign() == 0 {
		divisor = whole(p.Size())
	}
	for left := slices.Clone(p.Demand); len(built) < p.Size(); {
		best, least := 0, (*big.Rat)(nil)
		for i, row := range rows {
			cost := new(big.Rat)
			for j, amount := range row {
				lag := new(big.Rat).Mul(whole(len(built)+1), &totals[j])
				lag.Sub(lag.Quo(lag, divisor), &used[j])
				if name != "goal_chasing_2" {
					lag.Sub(lag, rational(amount))
					cost.Add(cost, lag.Mul(lag, lag))
				} else if amount != 0 {
					cost.Sub(cost, lag)
				}
			}
			if left[i] > 0 && (least == nil || cost.Cmp(least) < 0) {
				best, least = i, cost
			}
		}
		left[best]--
		built = append(built, best)
		for j, amount := range rows[best] {
			used[j].Add(&used[j], rational(amount))
		}
	}
	return built
}

func TestChasersMatchTheTripleLoop(t *testing.T) {
	for _, name := range []string{"goal_chasing_1", "goal_chasing_2", "time_spread", "workload_chasing"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			forSeeds(t, 200, func(d dice) error {
				p := d.plant(1+d.IntN(9), 1+d.IntN(16), pick(d, slices.Concat(plainAmounts, wildAmounts)...))
				if d.chance(0.3) {
					d.vary(p)
				}
				if got, want := run(p, name, runner.Entry{}).Sequence.Products, literalChase(p, name); !slices.Equal(got, want) {
					return fmt.Errorf("got %v, want %v", got, want)
				}
				return nil
			})
		})
	}
}

func literalQuickAndDirty(demand []int) (built []int) {
	var units [][2]int
	for i, count := range demand {
		for u := range count {
			units = append(units, [2]int{i, u + 1})
		}
	}
	due := func(unit [2]int) *big.Rat { return big.NewRat(int64(2*unit[1]-1), int64(demand[unit[0]])) }
	slices.SortStableFunc(units, func(a, b [2]int) int { return cmp.Or(due(a).Cmp(due(b)), demand[b[0]]-demand[a[0]]) })
	for _, unit := range units {
		built = append(built, unit[0])
	}
	return built
}

// miltenburg restates the thesis's algorithms 1 and 3.
type miltenburg struct {
	demand []int
	size   int
}

func (m miltenburg) point(k int) []int {
	point, order, left := make([]int, len(m.demand)), make([]int, len(m.demand)), k
	for i, units := range m.demand {
		point[i], order[i] = k*units/m.size, i
		left -= point[i]
	}
	slices.SortStableFunc(order, func(a, b int) int { return k*m.demand[b]%m.size - k*m.demand[a]%m.size })
	for _, i := range order[:left] {
		point[i]++
	}
	return point
}

func (m miltenburg) counts(built []int) []int {
	counts := make([]int, len(m.demand))
	for _, product := range built {
		counts[product]++
	}
	return counts
}

// variation is that of one stage, times the size squared.
func (m miltenburg) variation(counts []int, k int) (sum int) {
	for i, units := range m.demand {
		sum += (m.size*counts[i] - k*units) * (m.size*counts[i] - k*units)
	}
	return sum
}

// next appends the product that heuristic 1, or else 2, chooses.
func (m miltenburg) next(built []int, twoStages bool) (best []int) {
	counts, k, least := m.counts(built), len(built)+1, math.MaxInt
	for i, units := range m.demand {
		if counts[i] == units {
			continue
		}
		longer, cost := append(slices.Clone(built), i), m.size*counts[i]-k*units
		if twoStages {
			if cost = m.variation(m.counts(longer), k); k < m.size {
				cost += m.variation(m.counts(m.next(longer, false)), k+1)
			}
		}
		if cost < least {
			best, least = longer, cost
		}
	}
	return best
}

func (m miltenburg) repaired(twoStages bool) (built []int, feasible bool) {
	for feasible = true; len(built) < m.size; {
		stage, falls, rise := len(built)+1, 0, 0
		before := m.point(stage - 1)
		for i, count := range m.point(stage) {
			if count < before[i] {
				falls++
			} else if count > before[i] {
				rise = i
			}
		}
		if falls == 0 {
			built = append(built, rise)
			continue
		}
		feasible, built = false, built[:max(1, stage-falls)-1]
		for len(built) < stage || !slices.Equal(m.counts(built), m.point(len(built))) {
			built = m.next(built, twoStages)
		}
	}
	return built, feasible
}

func (d dice) demand() []int {
	demand := []int{1 + d.IntN(20)}
	for range d.IntN(9) {
		demand = append(demand, pick(d, 0, 1, 1, 1, 2, demand[0], demand[0], d.IntN(30)))
	}
	d.Shuffle(len(demand), func(i, j int) { demand[i], demand[j] = demand[j], demand[i] })
	return demand
}

func TestRateSequencersMatchTheirDefinitions(t *testing.T) {
	t.Parallel()
	forSeeds(t, 400, func(d dice) error {
		p := lettered(d.demand()...)
		m := miltenburg{p.Demand, p.Size()}
		h1, feasible := m.repaired(false)
		h2, _ := m.repaired(true)
		wants := map[string][]int{"quick_and_dirty": literalQuickAndDirty(p.Demand), "miltenburg_3_h1": h1, "miltenburg_3_h2": h2, "miltenburg_1": nil}
		if feasible {
			wants["miltenburg_1"] = h1
		}
		for name, want := range wants {
			if got := run(p, name, runner.Entry{}).Sequence.Products; !slices.Equal(got, want) {
				return fmt.Errorf("%s on %v: got %v, want %v", name, p.Demand, got, want)
			}
		}
		bound := 0.0
		for k := 1; k <= m.size; k++ {
			bound += float64(m.variation(m.point(k), k)) / float64(m.size*m.size)
		}
		if got := run(p, "miltenburg_1", runner.Entry{}).Bounds["variance"]; !near(got, bound) {
			return fmt.Errorf("the bound on %v is %v, want %v", p.Demand, got, bound)
		}
		return nil
	})
}

func digits(products []int) string {
	var text strings.Builder
	for _, product := range products {
		text.WriteString(strconv.Itoa(product + 1))
	}
	return text.String()
}

func TestWorkedExamples(t *testing.T) {
	table1, table4 := lettered(2, 3, 5), lettered(3, 2, 2)
	table1.Parts, table4.Stations = make([]framework.Part, 4), make([]framework.Station, 4)
	for i, parts := range [][]int{{0, 2, 3}, {0, 1, 3}, {1, 2}} {
		for _, part := range parts {
			table1.Products[i].Parts = append(table1.Products[i].Parts, framework.Use{Part: part, Quantity: 1})
		}
		table4.Products[i].Times = [][]float64{{4, 2, 0, 5}, {5, 3, 2, 2}, {4, 6, 1, 0}}[i]
	}
	seven, overlap := lettered(25, 25, 25, 25, 4, 4, 4), lettered(14, 14, 1, 1, 1, 14)
	for _, example := range []struct {
		problem          *framework.Problem
		sequencer, start string
		variance, bound  float64
	}{
		{table1, "goal_chasing_1", "3213233123", 2.9, 0},
		{table1, "goal_chasing_2", "2313231323", 0, 0},
		{table1, "batch", "1122233333", 0, 0},
		{table4, "time_spread", "2131213", 0, 0},
		{table4, "workload_chasing", "2131231", 0, 0},
		{lettered(6, 6, 1), "quick_and_dirty", "1212123121212", 4.615385, 0},
		{lettered(6, 6, 1), "miltenburg_1", "", 0, 4.307692},
		{seven, "miltenburg_1", "", 0, 96.125},
		{seven, "miltenburg_3_h1", "1234512346", 116.375, 0},
		{seven, "miltenburg_3_h2", "1234123456", 111.125, 0},
		{overlap, "miltenburg_3_h1", "", 40.977778, 0},
		{overlap, "miltenburg_3_h2", "", 37.377778, 0},
	} {
		result := run(example.problem, example.sequencer, runner.Entry{})
		got, variance := digits(result.Sequence.Products), result.Evaluation.Scores["variance"]
		if !strings.HasPrefix(got, example.start) || example.variance > 0 && !near(variance, example.variance) || !near(result.Bounds["variance"], example.bound) {
			t.Errorf("%v: got %s, variance %v, bounds %v", example, got, variance, result.Bounds)
		}
	}
	if result := run(lettered(6, 6, 1), "miltenburg_1", runner.Entry{}); result.Status != framework.StatusInfeasible || !strings.Contains(result.Message, "stage 6") {
		t.Errorf("6, 6, 1 must be infeasible at stage 6, got %+v", result)
	}
}

func TestRepeatCycle(t *testing.T) {
	result := run(lettered(6, 0, 3), "batch", runner.Entry{RepeatCycle: true})
	if got := digits(result.Sequence.Products); got != "113113113" {
		t.Errorf("got %s, want the cycle 113 three times", got)
	}
}

// The runner checks the frozen start, so a result with a sequence has kept it.
func TestConstructionsKeepTheFrozenStart(t *testing.T) {
	t.Parallel()
	forSeeds(t, 100, func(d dice) error {
		p := d.line(1 + d.IntN(12))
		for _, name := range []string{"goal_chasing_1", "goal_chasing_2", "time_spread", "quick_and_dirty", "miltenburg_3_h1", "miltenburg_3_h2", "workload_chasing", "batch"} {
			if result := run(p, name, runner.Entry{RepeatCycle: d.chance(0.3)}); result.Status != framework.StatusOK {
				return fmt.Errorf("%s: %s", name, result.Message)
			}
		}
		return nil
	})
}
