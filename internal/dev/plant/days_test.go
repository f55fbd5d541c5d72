package plant_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// loadDay writes a day, and returns it with its folder.
func loadDay(t *testing.T, write func(folder string) error, sequencers ...string) (runner.Case, string) {
	folder := t.TempDir()
	if err := write(folder); err != nil {
		t.Fatal(err)
	}
	paths := []string{filepath.Join(folder, "day.hcl")}
	return must(scenario.Load(t.Context(), builtin.NewRegistry(), paths, scenario.Options{Sequencers: sequencers})).Cases[0], folder
}

// The sums, too, are those of generators written in Python.
func TestDaysMatchThePythonGenerators(t *testing.T) {
	for want, write := range map[string]func(string) error{
		"dadccb17c5cdcfd2d3f618008942a4055f00342f24c17a2ace6d4acecaae7ccc": func(folder string) error { return plant.WriteMixedDay(folder, 1200, 2) },
		"ac7784a03838751131f455188db6be82a3ba9064c8711d84a1794ec985ea3bc3": plant.TightDay{Kinds: plant.TightKinds(), Units: 200, Fill: 0.8, Seed: 1}.Write,
	} {
		_, folder := loadDay(t, write)
		if got := fmt.Sprintf("%x", sha256.Sum256(must(os.ReadFile(filepath.Join(folder, "orders.csv"))))); got != want {
			t.Errorf("the orders sum to %s, want %s", got, want)
		}
	}
}

func TestATightDayIsBuildableAsDrawn(t *testing.T) {
	for seed := range 10 {
		day, folder := loadDay(t, plant.TightDay{Kinds: plant.TightKinds(), Units: 55 + seed, Fill: 1, Seed: seed}.Write)
		drawn := must(evaluator.Resolve(day.Problem, strings.Fields(string(must(os.ReadFile(filepath.Join(folder, "drawn.txt")))))))
		if judged := must(must(evaluator.New(day.Problem, builtin.NewRegistry())).Evaluate(drawn)); judged.Hard > 0 {
			t.Errorf("seed %d: the drawn sequence scores %v", seed, judged.Scores)
		}
	}
}

func TestTheBeamBuildsAMixedDayAlikeOnAnyCores(t *testing.T) {
	day, _ := loadDay(t, func(folder string) error { return plant.WriteMixedDay(folder, 400, 1) }, "beam")
	judge := must(evaluator.New(day.Problem, builtin.NewRegistry()))
	job := runner.Job{Evaluator: judge, Entry: day.Entries[0]}
	job.Entry.Iterations, job.Entry.TimeLimit = 100_000, 0
	one, many := job.Run(t.Context(), 1).Sequence, job.Run(t.Context(), 3).Sequence
	if judged := must(judge.Evaluate(one)); judged.Hard > 0 || judged.Scores["colours"] > 100 || fmt.Sprint(one) != fmt.Sprint(many) {
		t.Errorf("it scores %v on one core, and %v on three", judged.Scores, must(judge.Evaluate(many)).Scores)
	}
}

// Moves alone leave several faults in such a day.
func TestAutoBuildsATightDayAlikeOnAnyCores(t *testing.T) {
	day, folder := loadDay(t, plant.TightDay{Kinds: plant.TightKinds(), Units: 200, Fill: 0.8, Seed: 1}.Write, "auto")
	drawn := must(evaluator.Resolve(day.Problem, strings.Fields(string(must(os.ReadFile(filepath.Join(folder, "drawn.txt")))))))
	for _, order := range drawn.Orders[:20] {
		day.Problem.Frozen = append(day.Problem.Frozen, day.Problem.Orders[order])
	}
	judge := must(evaluator.New(day.Problem, builtin.NewRegistry()))
	job := runner.Job{Evaluator: judge, Entry: day.Entries[0]}
	job.Entry.Iterations, job.Entry.TimeLimit = 8_000_000, 0
	one, many := job.Run(t.Context(), 1).Sequence, job.Run(t.Context(), 3).Sequence
	if judged := must(judge.Evaluate(one)); judged.Hard > 0 || fmt.Sprint(one) != fmt.Sprint(many) {
		t.Errorf("it scores %v on one core, and %v on three", judged.Scores, must(judge.Evaluate(many)).Scores)
	}
}

// A beam that leaves each colour a lopsided remainder ends in short runs, and has some 145 changes.
func TestAMixedDayKeepsItsRunsToTheEnd(t *testing.T) {
	testrun.Long(t)
	day, _ := loadDay(t, func(folder string) error { return plant.WriteMixedDay(folder, 1200, 2) }, "beam")
	judge := must(evaluator.New(day.Problem, builtin.NewRegistry()))
	job := runner.Job{Evaluator: judge, Entry: day.Entries[0]}
	job.Entry.Iterations, job.Entry.TimeLimit = 150_000, 0
	if judged := must(judge.Evaluate(job.Run(t.Context(), 2).Sequence)); judged.Hard > 0 || judged.Scores["colours"] > 130 {
		t.Errorf("it scores %v", judged.Scores)
	}
}
