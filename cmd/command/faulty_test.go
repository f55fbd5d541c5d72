package command_test

import (
	"errors"
	"fmt"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// addFaulty adds code that panics: while the scenario is read, in any scoring, and only for a sequence that begins with the second product.
func addFaulty(registry *framework.Registry) error {
	return errors.Join(registry.AddRule(framework.Rule{
		Name: "bad_pick",
		Shape: func(framework.Criterion) (framework.Shape, error) {
			return shape.Window{Of: func(p *framework.Problem, _ framework.Unit) bool { return p.Parts[7].Name == "" }, Limit: 1, Length: 2}, nil
		},
	}), registry.AddRule(framework.Rule{
		Name: "bad_score",
		Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
			return &framework.Scorer{Score: func(framework.Sequence) float64 { panic("no score") }}, nil
		},
	}), registry.AddMeasure(framework.Measure{
		Name: "touchy",
		Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
			return &framework.Scorer{Score: func(s framework.Sequence) float64 { return float64(1 / (1 - s.Products[0])) }}, nil
		},
	}))
}

func TestTheBoardOutlivesAPanic(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "day.hcl", `product "van" {}
product "car" {}
demand "d" { units = { van = 1, car = 1 } }
measure "touchy" {}
sequencer "batch" {}`)
	server := exec.CommandContext(t.Context(), "plant", "serve", "day.hcl", "--no-browser")
	server.Dir, server.Stderr = folder, t.Output()
	ask := openBoard(t, server)
	var day struct {
		Revision int
		Units    []int
	}
	var problem struct{ Detail string }
	ask("GET", "days/0", nil, &day, http.StatusOK)
	ask("POST", "actions", map[string]any{"revision": day.Revision, "action": "move", "units": day.Units[1:], "day": 0, "position": 1}, &problem, http.StatusInternalServerError)
	if !strings.HasPrefix(problem.Detail, `panic in the measure "touchy", at faulty_test.go:`) {
		t.Errorf("the board says %q", problem.Detail)
	}
	before := fmt.Sprint(day)
	if ask("GET", "days/0", nil, &day, http.StatusOK); fmt.Sprint(day) != before {
		t.Errorf("the day was %s, and is %v", before, day)
	}
}
