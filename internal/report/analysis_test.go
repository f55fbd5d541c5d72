package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// randomDay returns a problem and a shuffled sequence for it. Quantities and
// containers are in tenths, so that a simulation can count in whole numbers.
func randomDay(seed uint64) (*framework.Problem, []int) {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &framework.Problem{Line: framework.Line{CycleTime: 10, Window: 13}, Measures: []framework.Criterion{{Name: "max_part_deviation"}, {Name: "work_overload"}, {Name: "idle_time"}}}
	p.Measures = append(p.Measures, framework.Criterion{Name: "helper_calls"}, framework.Criterion{Name: "setup_time"}, framework.Criterion{Name: "line_length"})
	for j := range []int{1, 3, 7, 12, 2*partsPerBlock + 3}[seed%5] {
		p.Parts = append(p.Parts, framework.Part{Name: fmt.Sprint(j), Container: float64(1+random.IntN(40)) / 10})
	}
	for l := range 1 + random.IntN(33) {
		p.Stations = append(p.Stations, framework.Station{Name: fmt.Sprint(l), Window: float64(l % 3 * 11), Crew: l % 3, Skips: l%4 == 3})
		if l%5 == 1 {
			p.Setups = append(p.Setups, framework.Setup{Station: l, Attribute: "product", Time: 2.5})
		}
	}
	var sequence []int
	for i := range 1 + random.IntN(4) {
		product := framework.Product{Name: fmt.Sprint(i)}
		if i != 2 {
			product.Times = lists.Map(p.Stations, func(framework.Station) float64 { return 24 * random.Float64() })
		}
		for j := range p.Parts {
			if random.IntN(2) == 0 {
				product.Parts = append(product.Parts, framework.Use{Part: j, Quantity: float64(random.IntN(25)) / 10})
			}
		}
		units := random.IntN(1+random.IntN(200)) + max(0, 1-i)
		p.Products, p.Demand, p.Previous = append(p.Products, product), append(p.Demand, units), append(p.Previous, framework.Unit{Product: i})
		sequence = append(sequence, slices.Repeat([]int{i}, units)...)
	}
	random.Shuffle(len(sequence), func(a, b int) { sequence[a], sequence[b] = sequence[b], sequence[a] })
	return p, sequence
}

// draws returns the tenths of a part that each position takes, and their sum.
func draws(p *framework.Problem, sequence []int, name string) (tenths []int, total int) {
	part := slices.IndexFunc(p.Parts, func(part framework.Part) bool { return part.Name == name })
	byProduct := make([]int, len(p.Products))
	for i, product := range p.Products {
		if at := slices.IndexFunc(product.Parts, func(use framework.Use) bool { return use.Part == part }); at >= 0 {
			byProduct[i] = int(math.Round(10 * product.Parts[at].Quantity))
		}
		total += p.Demand[i] * byProduct[i]
	}
	return lists.Map(sequence, func(product int) int { return byProduct[product] }), total
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) }

func TestCallOffsMatchAWorkerWhoOpensContainers(t *testing.T) {
	for seed := range uint64(40) {
		p, sequence := randomDay(seed)
		for _, part := range analyse(p, framework.Sequence{Products: sequence}, nil).Parts {
			tenths, _ := draws(p, sequence, part.Name)
			var opened []int
			left := 0
			for k, draw := range tenths {
				for left < draw {
					left, opened = left+int(math.Round(10*part.Container)), append(opened, k+1)
				}
				left -= draw
			}
			if !slices.Equal(part.CallOffs, opened) {
				t.Fatalf("seed %d, part %s: call-offs at %v, want %v", seed, part.Name, part.CallOffs, opened)
			}
		}
	}
}

func TestBufferIsTheLeastStockThatNeverRunsOut(t *testing.T) {
	for seed := range uint64(40) {
		p, sequence := randomDay(seed)
		for _, part := range analyse(p, framework.Sequence{Products: sequence}, nil).Parts {
			tenths, total := draws(p, sequence, part.Name)
			stock, lowest, highest := part.Ahead, part.Ahead, part.Ahead
			for _, draw := range tenths {
				stock += float64(total)/10/float64(len(sequence)) - float64(draw)/10
				lowest, highest = min(lowest, stock), max(highest, stock)
			}
			if !near(lowest, 0, 1e-9) || !near(highest, part.Ahead+part.Behind, 1e-9) || !near(part.Quantity, float64(total)/10, 1e-12) {
				t.Fatalf("seed %d: stock runs from %g to %g for %+v", seed, lowest, highest, part)
			}
		}
	}
}

func TestPartSeriesKeepEveryStretchsExtremes(t *testing.T) {
	for seed := range uint64(40) {
		p, sequence := randomDay(seed)
		analysis := analyse(p, framework.Sequence{Products: sequence}, nil)
		for _, part := range analysis.Parts[:min(maxChartedParts, len(analysis.Parts))] {
			tenths, total := draws(p, sequence, part.Name)
			var used, leads []float64
			sum := 0
			for k, draw := range tenths {
				sum += draw
				used, leads = append(used, float64(sum)/10), append(leads, (float64(sum)-float64((k+1)*total)/float64(len(tenths)))/10)
			}
			from := 0
			for i, to := range analysis.Stretches {
				s := part.Series
				if !near(s.Used[i], used[to-1], 1e-9) || !near(s.Low[i], slices.Min(leads[from:to]), 1e-5) || !near(s.High[i], slices.Max(leads[from:to]), 1e-5) {
					t.Fatalf("seed %d, part %s: stretch %d is wrong in %+v", seed, part.Name, i, s)
				}
				from = to
			}
		}
	}
}

func TestAnalysisAddsUpToTheEvaluatorsScores(t *testing.T) {
	for seed := range uint64(40) {
		p, sequence := randomDay(seed)
		judge, err := evaluator.New(p, builtin.NewRegistry())
		if err != nil {
			t.Fatal(err)
		}
		judged, err := judge.Evaluate(framework.Sequence{Products: sequence})
		if err != nil {
			t.Fatal(err)
		}
		scores := judged.Scores
		analysis := analyse(p, framework.Sequence{Products: sequence}, nil)
		var overload, charted, idle, worst float64
		for _, station := range analysis.Stations {
			overload, idle = overload+station.Overload, idle+station.Idle
			for _, seconds := range station.Series.Overload {
				charted += seconds
			}
		}
		for measure, of := range map[string]func(Station) float64{
			"helper_calls": func(s Station) float64 { return float64(len(s.Calls)) },
			"setup_time":   func(s Station) float64 { return s.Setup },
			"line_length":  func(s Station) float64 { return s.LeastWindow },
		} {
			sum := 0.0
			for _, station := range analysis.Stations {
				sum += of(station)
			}
			if !near(sum, scores[measure], 1e-9) {
				t.Fatalf("seed %d: %s adds up to %g, but the scores are %v", seed, measure, sum, scores)
			}
		}
		if len(analysis.Parts) > 0 {
			worst = analysis.Parts[0].Deviation()
		}
		if !near(overload, scores["work_overload"], 1e-9) || !near(charted, overload, 1e-5) ||
			!near(idle, scores["idle_time"], 1e-9) || !near(worst, scores["max_part_deviation"], 1e-9) {
			t.Fatalf("seed %d: overload %g (%g charted), idle %g and deviation %g, but the scores are %v", seed, overload, charted, idle, worst, scores)
		}
	}
}
