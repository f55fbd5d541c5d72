package shape_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// The tests of package builtin hold every shape that a built-in rule declares to a literal version. These are for the rest.

func among(products ...int) shape.Pick {
	return func(_ *framework.Problem, unit framework.Unit) bool { return slices.Contains(products, unit.Product) }
}

func eachOrder(units []int, from int, visit func(framework.Sequence)) {
	if from == len(units) {
		visit(framework.Sequence{Products: units})
	}
	for k := from; k < len(units); k++ {
		units[from], units[k] = units[k], units[from]
		eachOrder(units, from+1, visit)
		units[from], units[k] = units[k], units[from]
	}
}

func TestAPairWithAllItsFields(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := &framework.Problem{Demand: []int{1, 1, 1, 1, r.IntN(2)}}
		colours := make([]string, len(p.Demand))
		for i := range colours {
			colours[i] = string(rune('a' + r.IntN(4)))
			p.Products = append(p.Products, framework.Product{Attributes: map[string]string{"colour": colours[i]}})
		}
		var before []int
		if r.IntN(2) == 0 {
			before = []int{r.IntN(5)}
			p.Previous = []framework.Unit{{Product: before[0]}}
		}
		first, second := r.Perm(5)[r.IntN(3):], r.Perm(5)[r.IntN(2):]
		costs := map[string]map[string]float64{"a": {"b": float64(r.IntN(4)), "c": 2}}
		scorer, err := shape.Pair{First: among(first...), Second: among(second...), Attribute: "colour", Costs: costs}.Scorer(p, framework.Criterion{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		literal := func(units []int) (total float64) {
			line := slices.Concat(before, units)
			for i := 1; i < len(line); i++ {
				if from, to := line[i-1], line[i]; slices.Contains(first, from) && slices.Contains(second, to) && colours[from] != colours[to] {
					cost, listed := costs[colours[from]][colours[to]]
					if total += cost; !listed {
						total++
					}
				}
			}
			return total
		}
		floor, _ := scorer.Floor()
		eachOrder(p.Demanded(), 0, func(s framework.Sequence) {
			want, built, cost, prefix := literal(s.Products), 0.0, []float64{0}, scorer.Begin()
			for _, unit := range s.Products {
				prefix.Costs([]int{unit}, cost)
				built, prefix = built+cost[0], prefix.Extend(unit, nil)
			}
			m, moved := framework.Move{Start: r.IntN(2), End: 3 + r.IntN(2), Head: 1, Tail: r.Int32N(2), Reverse: r.IntN(2) == 0}, slices.Clone(s.Products)
			framework.Rearrange(m, moved)
			if delta := scorer.Track(s).Delta(m); scorer.Score(s) != want || built != want || max(floor, scorer.BuildableFloor()) > want || want+delta != literal(moved) {
				t.Fatalf("seed %d: %v should score %v, but has %v, a prefix of %v, a floor of %v and %v for %+v", seed, s.Products, want, scorer.Score(s), built, floor, delta, m)
			}
		})
	}
}

// twoShifts has four launches in each.
func twoShifts() *framework.Problem {
	return &framework.Problem{
		Line: framework.Line{CycleTime: 3600, Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC), Shifts: []framework.Period{
			{Name: "early", From: 6 * time.Hour, To: 10 * time.Hour}, {Name: "late", From: 14 * time.Hour, To: 18 * time.Hour},
		}},
		Products: []framework.Product{{Name: "van"}, {Name: "car"}}, Demand: []int{4, 4},
	}
}

func TestABrokenPeriodIsNamed(t *testing.T) {
	for want, period := range map[string]shape.Period{
		`4 units in shift "late" (launches from 2026-03-02 14:00 to 2026-03-02 17:00), where at most 3 are allowed`: {Most: 3, Every: "shift"},
		`2 units in period 1 (launches from 2026-03-02 16:00 to 2026-03-02 17:00), where at most 1 are allowed`:     {Most: 1, From: "16:00"},
		`2 units in period 2, where at most 1 are allowed`:                                                          {Most: 1, Every: 2, From: 3, To: 6},
		`4 units in period 1, where at most 2 are allowed`:                                                          {Most: 2, To: 20},
	} {
		period.Of = among(0)
		scorer, err := period.Scorer(twoShifts(), framework.Criterion{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := scorer.Explain(framework.Sequence{Products: []int{1, 1, 1, 1, 0, 0, 0, 0}}); len(got) != 1 || got[0].Message != want {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
}

func TestAPeriodBeyondTheDayLimitsNothing(t *testing.T) {
	p := twoShifts()
	scorer, err := shape.Period{Least: 5, Most: 5, From: 9}.Scorer(p, framework.Criterion{}, nil)
	if err != nil || scorer.Score(p.Arrange(scorer.Hint())) != 0 {
		t.Errorf("it has a score, or %v", err)
	}
}

func TestAFaultyShapeIsRefused(t *testing.T) {
	for _, s := range []framework.Shape{
		shape.Window{Limit: 1}, shape.Window{Limit: -1, Length: 2}, shape.Window{Limit: 3, Length: 2, AtLeast: true},
		shape.Window{Limit: 1, Length: 2, AtLeast: true, OpenEnd: true}, shape.Window{Limit: 2, Length: 3, Count: shape.Gaps},
		shape.Run{Shortest: 3, Longest: 2}, shape.Run{Pack: -1},
		shape.Pair{Costs: map[string]map[string]float64{"a": {"b": 1}}}, shape.Pair{Attribute: "x", Costs: map[string]map[string]float64{"a": {"b": math.NaN()}}},
		shape.Period{Least: 1}, shape.Period{Every: time.Hour}, shape.Period{Every: 0}, shape.Period{From: 9, Strict: true},
		shape.Slot{Latest: 2.5}, shape.Slot{Latest: 0}, shape.Slot{Latest: "12:00", LeadTime: time.Hour}, shape.Slot{Earliest: 3, Latest: 2},
	} {
		if _, err := s.Scorer(twoShifts(), framework.Criterion{}, nil); err == nil {
			t.Errorf("%+v is accepted", s)
		}
	}
}

func TestASearchFindsTheShape(t *testing.T) {
	registry := new(framework.Registry)
	err := registry.AddRule(framework.Rule{Name: "own", Shape: func(framework.Criterion) (framework.Shape, error) {
		return shape.Run{Attribute: "product", Longest: 2}, nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	scorer, err := registry.Rules()[0].Prepare(twoShifts(), framework.Criterion{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if run, ok := scorer.Shape.(shape.Run); !ok || run.Longest != 2 || scorer.Score(twoShifts().Arrange([]int{0, 0, 0, 0, 1, 1, 1, 1})) != 4 {
		t.Errorf("the scorer has the shape %+v", scorer.Shape)
	}
}

func TestEmptySlotsNeedAnOrderList(t *testing.T) {
	p := &framework.Problem{Products: []framework.Product{{Name: "a"}, {Name: "b"}, framework.EmptySlot()}, Demand: []int{2, 1, 0}, Previous: []framework.Unit{{Product: 2}}}
	for _, s := range []framework.Shape{shape.Run{Attribute: "product", Longest: 1}, shape.Pair{Attribute: "product"}} {
		if scorer, err := s.Scorer(p, framework.Criterion{}, nil); err == nil {
			t.Errorf("%T scores a, a, b as %g", s, scorer.Score(framework.Sequence{Products: []int{0, 0, 1}}))
		}
	}
}
