package belief_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/builtin/internal/belief"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// drawnDay lists its orders so that they keep a full ratio and runs of four.
func drawnDay(t *testing.T, size int, random *rand.Rand) (*goal.Goal, []int32) {
	p := &framework.Problem{
		Products: []framework.Product{{Name: "A"}}, Demand: []int{size},
		Rules: []framework.Criterion{
			{Name: "ratio", Hard: true, Where: framework.Selector{"roof": {"0"}}, Options: framework.Options{"at_most": 1, "of": 3}},
			{Name: "run", Hard: true, Options: framework.Options{"attribute": "colour", "min": 4, "max": 4}},
		},
	}
	listed, colour := framework.Sequence{Products: make([]int, size)}, 0
	for k := range size {
		if k%4 == 0 {
			colour = (colour + 1 + random.IntN(3)) % 4
		}
		attributes := map[string]string{"roof": strconv.Itoa(k % 3), "colour": strconv.Itoa(colour)}
		p.Orders, listed.Orders = append(p.Orders, framework.Unit{Order: strconv.Itoa(k), Attributes: attributes}), append(listed.Orders, k)
	}
	judge, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	g, err := goal.New(judge.Request())
	if err != nil {
		t.Fatal(err)
	}
	return g, g.ClassesOf(listed)
}

// Both rules have one rhythm only, which the units on either side of the stretch set.
func TestAStretchIsRebuiltToFitItsNeighbours(t *testing.T) {
	const size, tries = 300, 20
	before, after := 0.0, 0.0
	for seed := range uint64(tries) {
		random := rand.New(rand.NewPCG(seed, 0))
		g, classes := drawnDay(t, size, random)
		from := random.IntN(size - 100)
		to := from + 60 + random.IntN(41)
		stretch := classes[from:to]
		random.Shuffle(len(stretch), func(i, j int) { stretch[i], stretch[j] = stretch[j], stretch[i] })
		before += g.Judge(classes).Value[0]
		rebuilt := belief.New(g, goal.NewBudget(t.Context(), 1)).Rebuild(classes, from, to, 80, goal.NewBudget(t.Context(), 1<<40), random)
		if slices.Sort(stretch); !slices.Equal(classes, slices.Concat(rebuilt[:from], slices.Sorted(slices.Values(rebuilt[from:to])), rebuilt[to:])) {
			t.Fatalf("seed %d: units have left or entered positions %d to %d", seed, from, to)
		}
		after += g.Judge(rebuilt).Value[0]
	}
	if after > before/20 {
		t.Errorf("the shuffled stretches have %v faults, and the rebuilt ones %v", before, after)
	}
}

// interrupter cancels at one of its numbers, and counts them all.
type interrupter struct {
	rand.Source
	at, drawn int
	cancel    func()
}

func (s *interrupter) Uint64() uint64 {
	if s.drawn++; s.drawn == s.at {
		s.cancel()
	}
	return s.Source.Uint64()
}

func TestAnInterruptEndsATryThatIsStillSettingUp(t *testing.T) {
	const size = 300
	g, classes := drawnDay(t, size, rand.New(rand.NewPCG(1, 0)))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	source := &interrupter{Source: rand.NewPCG(1, 0), at: 10 * size, cancel: cancel}
	rebuilt := belief.New(g, goal.NewBudget(t.Context(), 1)).Rebuild(classes, 0, size, 80, goal.NewBudget(ctx, 1<<40), rand.New(source))
	if late := source.drawn - source.at; late < 0 || late > 4*size || !slices.Equal(rebuilt, classes) {
		t.Errorf("it drew %d numbers after the interrupt, and left the day as it was: %v", late, slices.Equal(rebuilt, classes))
	}
}

// Runs of one length never reach the same states at two positions in a row.
func TestALongDayOfWholePacksIsNotTooMuchToMap(t *testing.T) {
	const size, colours = 3000, 30
	p := &framework.Problem{Rules: []framework.Criterion{{Name: "run", Hard: true, Options: framework.Options{"attribute": "product", "min": 4, "max": 4}}}}
	for colour := range colours {
		p.Products, p.Demand = append(p.Products, framework.Product{Name: strconv.Itoa(colour)}), append(p.Demand, size/colours)
	}
	judge, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	if g, err := goal.New(judge.Request()); err != nil || belief.New(g, goal.NewBudget(t.Context(), 1)) == nil {
		t.Errorf("the rule is left to moves, with the error %v", err)
	}
}
