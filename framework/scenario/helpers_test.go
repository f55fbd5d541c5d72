package scenario_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
)

// files holds contents by path.
type files map[string]string

// enter writes the files into a new folder, and makes that the current one.
func (f files) enter(t testing.TB) {
	t.Helper()
	t.Chdir(t.TempDir())
	f.write(t)
}

func (f files) write(t testing.TB) {
	t.Helper()
	for path, content := range f {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

// tryLoad loads the paths, or else the current folder.
func tryLoad(t testing.TB, options scenario.Options, paths ...string) (*scenario.Campaign, scenario.Diagnostics) {
	t.Helper()
	if len(paths) == 0 {
		paths = []string{"."}
	}
	campaign, err := scenario.Load(t.Context(), builtin.NewRegistry(), paths, options)
	if err == nil {
		t.Cleanup(func() { _ = campaign.Close() })
		return campaign, nil
	}
	faults, ok := errors.AsType[scenario.Diagnostics](err)
	if !ok {
		t.Fatalf("the error is not a Diagnostics: %v", err)
	}
	return nil, faults
}

func load(t testing.TB, options scenario.Options, paths ...string) []runner.Case {
	t.Helper()
	campaign, faults := tryLoad(t, options, paths...)
	if faults != nil {
		t.Fatal(faults)
	}
	return campaign.Cases
}

// problem loads files that hold one scenario, and returns its first problem.
func (f files) problem(t testing.TB) *framework.Problem {
	t.Helper()
	f.enter(t)
	return load(t, scenario.Options{Sequencers: []string{"batch"}})[0].Problem
}

func run(t testing.TB, cases []runner.Case) []runner.Report {
	t.Helper()
	reports, err := runner.Run(t.Context(), builtin.NewRegistry(), cases, runner.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return reports
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func each[T, U any](items []T, pick func(T) U) (picked []U) {
	for _, item := range items {
		picked = append(picked, pick(item))
	}
	return picked
}

func productNames(p *framework.Problem) []string {
	return each(p.Products, func(product framework.Product) string { return product.Name })
}

// bill returns what a product consumes, by the names of the parts.
func bill(p *framework.Problem, product int) map[string]float64 {
	quantities := map[string]float64{}
	for _, use := range p.Products[product].Parts {
		quantities[p.Parts[use.Part].Name] = use.Quantity
	}
	return quantities
}

const tiny = `
product "A" {}
product "B" {}
demand "d" { units = { A = 2, B = 1 } }
`
