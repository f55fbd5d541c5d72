package command_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/cmd/command"
	"github.com/mmsrun/mmsrun/framework"
)

// plant has a rule that counts the selected units in the first half of the day, and a
// sequencer that tries the demand's lots in both directions, by that rule's score.
func plant() *framework.Registry {
	registry := builtin.NewRegistry()
	err := errors.Join(registry.AddRule(framework.Rule{
		Name: "afternoon", Help: "Selected units wait for the afternoon.",
		Prepare: func(p *framework.Problem, c framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			units := p.Units()
			return &framework.Scorer{Score: func(s framework.Sequence) (early float64) {
				for _, u := range s.Units()[:p.Size()/2] {
					if c.Where.Matches(p, units[u]) {
						early++
					}
				}
				return early
			}}, nil
		},
	}), registry.AddSequencer(framework.Sequencer{
		Name: "either_way", Help: "Lots, from the front or from the back.",
		Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			lots := framework.Sequence{Products: request.Problem.Demanded()}
			scorer, err := request.Scorer("afternoon")
			if err == nil && scorer.Score(lots) > 0 {
				slices.Reverse(lots.Products)
			}
			return framework.Answer{Sequence: lots}, err
		},
	}), addFaulty(registry))
	if err != nil {
		panic(err)
	}
	return registry
}

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"mmsrun": func() { command.Main(builtin.NewRegistry()) },
		"plant":  func() { command.Main(plant()) },
	})
}

func TestEveryCommandKnowsThePlantsOwnTypes(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata"})
}
