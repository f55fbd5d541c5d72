package balance_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// tinyLine has whole times, so that the brute force is exact.
func tinyLine(random *rand.Rand) (balance.Line, balance.Request) {
	p := &framework.Problem{Line: framework.Line{CycleTime: float64(10 + random.IntN(8))}}
	p.Line.Window = float64(random.IntN(2)) * (p.Line.CycleTime + float64(random.IntN(4)))
	for i := range 1 + random.IntN(3) {
		p.Products, p.Demand = append(p.Products, framework.Product{Name: fmt.Sprint("P", i)}), append(p.Demand, 1+random.IntN(2))
	}
	for l := range random.IntN(5) {
		p.Stations = append(p.Stations, framework.Station{Name: fmt.Sprint("S", l+1), Crew: 1 + random.IntN(8)/7, Skips: random.IntN(8) == 0})
		if random.IntN(8) == 0 {
			p.Setups = append(p.Setups, framework.Setup{Station: l, Attribute: "product", Time: 2})
		}
	}
	if random.IntN(3) == 0 {
		p.Previous = []framework.Unit{{Product: random.IntN(len(p.Products))}}
	}
	if random.IntN(3) == 0 {
		p.Frozen = []framework.Unit{{Product: random.IntN(len(p.Products))}}
	}
	if random.IntN(3) == 0 {
		p.Rules = []framework.Criterion{{Name: "apart", Type: "ratio", Hard: true, Where: framework.Selector{"product": {"P0"}}, Options: framework.Options{"at_most": 1, "of": 2}}}
	}
	if random.IntN(2) == 0 {
		for k, product := range p.Demanded() {
			p.Orders = append(p.Orders, framework.Unit{Order: fmt.Sprint("N", k), Product: product})
			if len(p.Frozen) > 0 && p.Frozen[0].Product == product {
				p.Frozen[0] = p.Orders[k]
			}
		}
	}
	line := balance.Line{Problem: p}
	for i := range 3 + random.IntN(5) {
		task := balance.Task{Name: fmt.Sprint(i), Time: float64(1 + random.IntN(9)), Station: balance.Nowhere}
		if random.IntN(2) == 0 {
			for range p.Products {
				task.Times = append(task.Times, float64(random.IntN(13)))
			}
		}
		for earlier := range i {
			if random.IntN(4) == 0 {
				task.After = append(task.After, earlier)
			}
		}
		if len(p.Stations) > 0 && random.IntN(8) > 0 {
			task.Station, task.Fixed = random.IntN(len(p.Stations)), random.IntN(8) == 0
		}
		if random.IntN(5) == 0 {
			task.Group = fmt.Sprint(random.IntN(2))
		}
		line.Tasks = append(line.Tasks, task)
	}
	return line, balance.Request{Stations: random.IntN(2) * (2 + random.IntN(3)), Iterations: 20_000}
}

func stationAt(p *framework.Problem, l int) framework.Station {
	if l < len(p.Stations) {
		return framework.Station{Crew: max(1, p.Stations[l].Crew), Skips: p.Stations[l].Skips}
	}
	return framework.Station{Crew: 1}
}

// inspect returns a balance's work by station and product, its least cycle, and the tasks that it moves. The cycle is infinite if it is no balance.
func inspect(line balance.Line, at []int, stations int) (work [][]float64, cycle float64, moved int) {
	p, groups := line.Problem, map[string]int{}
	for range stations {
		work = append(work, make([]float64, len(p.Products)))
	}
	for i, task := range line.Tasks {
		if l, met := groups[task.Group]; met && task.Group != "" && l != at[i] || task.Fixed && at[i] != task.Station ||
			slices.ContainsFunc(task.After, func(a int) bool { return at[a] > at[i] }) {
			return nil, math.Inf(1), 0
		}
		if groups[task.Group] = at[i]; task.Station != balance.Nowhere && task.Station != at[i] {
			moved++
		}
		for product := range p.Products {
			if task.Times != nil {
				work[at[i]][product] += task.Times[product]
			} else {
				work[at[i]][product] += task.Time
			}
		}
	}
	for l := range work {
		total := 0.0
		for product, units := range p.Demand {
			total += float64(units) * work[l][product]
		}
		cycle = max(cycle, total/float64(p.Size()*stationAt(p, l).Crew))
	}
	return work, cycle, moved
}

func literalOverload(p *framework.Problem, work [][]float64, cycle float64, products []int) (overload float64) {
	for l := range work {
		s := stationAt(p, l)
		window := max(p.Line.Window, cycle) + float64(s.Crew-1)*cycle
		start, last := make([]float64, s.Crew), slices.Repeat([]int{-1}, s.Crew)
		for k := -len(p.Previous); k < len(products); k++ {
			w, product := (k+s.Crew*len(p.Previous))%s.Crew, 0
			if k < 0 {
				product = p.Previous[len(p.Previous)+k].Product
			} else {
				product = products[k]
			}
			time := work[l][product]
			for _, setup := range p.Setups {
				if setup.Station == l && last[w] >= 0 && last[w] != product {
					time += setup.Time
				}
			}
			over := max(0, start[w]+time-window)
			if s.Skips && over > 1e-9 {
				over = time
			}
			if start[w], last[w] = max(0, start[w]+time-over-float64(s.Crew)*cycle), product; k >= 0 {
				overload += over
			}
		}
	}
	return overload
}

// each visits all lists of so many numbers below a limit.
func each(length, limit int, visit func([]int)) {
	list := make([]int, length)
	for i := 0; i < length; {
		visit(list)
		for i = 0; i < length; i++ {
			if list[i] = (list[i] + 1) % limit; list[i] > 0 {
				break
			}
		}
	}
}

// bestSequences returns those that break the rule least, and how often.
func bestSequences(p *framework.Problem) (sequences [][]int, least int) {
	least = math.MaxInt
	each(p.Size(), len(p.Products), func(products []int) {
		counts, broken, after := make([]int, len(p.Products)), 0, len(p.Previous) > 0 && p.Previous[0].Product == 0
		for _, product := range products {
			if counts[product]++; after && product == 0 {
				broken += len(p.Rules)
			}
			after = product == 0
		}
		if !slices.Equal(counts, p.Demand) || len(p.Frozen) > 0 && products[0] != p.Frozen[0].Product || broken > least {
			return
		} else if broken < least {
			sequences, least = nil, broken
		}
		sequences = append(sequences, slices.Clone(products))
	})
	return sequences, least
}

type aims struct {
	stations        int
	cycle, overload float64
	moved           int
}

func (a aims) compare(b aims) int {
	for _, difference := range []float64{float64(a.stations - b.stations), a.cycle - b.cycle, a.overload - b.overload, float64(a.moved - b.moved)} {
		if math.Abs(difference) > 1e-6 {
			return int(math.Copysign(1, difference))
		}
	}
	return 0
}

const mostTried = 5

func bruteForce(line balance.Line, request balance.Request, sequences [][]int) (best aims) {
	for stations := max(1, request.Stations); best.stations == 0 && stations <= mostTried; stations++ {
		each(len(line.Tasks), stations, func(at []int) {
			work, cycle, moved := inspect(line, at, stations)
			if request.Stations == 0 && cycle <= line.Problem.Line.CycleTime {
				cycle = line.Problem.Line.CycleTime
			} else if request.Stations == 0 || work == nil || best.stations > 0 && cycle > best.cycle+1e-6 {
				return
			}
			for _, products := range sequences {
				if a := (aims{stations, cycle, literalOverload(line.Problem, work, cycle, products), moved}); best.stations == 0 || a.compare(best) < 0 {
					best = a
				}
			}
		})
		if request.Stations > 0 {
			break
		}
	}
	return best
}

func TestTinyLinesEqualBruteForceInAllThreeAims(t *testing.T) {
	registry := builtin.NewRegistry()
	for seed := range uint64(testrun.Cases(200)) {
		line, request := tinyLine(rand.New(rand.NewPCG(seed, 27)))
		sequences, broken := bestSequences(line.Problem)
		want := bruteForce(line, request, sequences)
		b, err := balance.Solve(t.Context(), registry, line, request)
		if _, blamed := errors.AsType[*balance.Fault](err); want.stations == 0 && (blamed || err == nil && len(b.Problem.Stations) > mostTried) {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v, want %+v", seed, err, want)
		}
		got := aims{len(b.Problem.Stations), b.Problem.Line.CycleTime, b.Overload, b.Moved}
		work, cycle, moved := inspect(line, b.Station, got.stations)
		literal := aims{got.stations, max(cycle, got.cycle), literalOverload(line.Problem, work, got.cycle, b.Sequence.Products), moved}
		if got.compare(want) != 0 || got.compare(literal) != 0 || !b.Optimal || (b.Breach != "") != (broken > 0) {
			t.Errorf("seed %d: got %+v (optimal %v, breach %q), which is really %+v; want %+v with %d broken", seed, got, b.Optimal, b.Breach, literal, want, broken)
		}
	}
}
