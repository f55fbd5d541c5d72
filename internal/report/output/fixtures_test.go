package output

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func caseOf(demand string, p *framework.Problem, sequencers ...string) runner.Case {
	registry := builtin.NewRegistry()
	entries := lists.Map(sequencers, func(name string) runner.Entry { return runner.Entry{Sequencer: must(registry.Sequencer(name))} })
	return runner.Case{Scenario: "line", Demand: demand, Problem: p, Entries: entries}
}

func run(t testing.TB, cases ...runner.Case) []runner.Report {
	t.Helper()
	reports, err := runner.Run(t.Context(), builtin.NewRegistry(), cases, runner.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return reports
}

func documentOf(t testing.TB, cases ...runner.Case) *report.Document {
	t.Helper()
	return ofReports(run(t, cases...))
}

func written(t testing.TB, d *report.Document, format Format) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := Write(&data, d, format); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func csvRows(t *testing.T, d *report.Document) [][]string {
	t.Helper()
	return must(csv.NewReader(bytes.NewReader(written(t, d, CSV))).ReadAll())
}

func sheetRows(t *testing.T, d *report.Document, sheet string) [][]string {
	t.Helper()
	return must(must(excelize.OpenReader(bytes.NewReader(written(t, d, XLSX)))).GetRows(sheet))
}

func measures(names ...string) []framework.Criterion {
	return lists.Map(names, func(name string) framework.Criterion { return framework.Criterion{Name: name} })
}

// mix is a demand for products that are told apart by one part each.
func mix(demand ...int) *framework.Problem {
	p := &framework.Problem{Demand: demand}
	for i := range demand {
		p.Parts = append(p.Parts, framework.Part{Name: fmt.Sprint("p", i+1)})
		p.Products = append(p.Products, framework.Product{Name: fmt.Sprint("P", i+1), Parts: []framework.Use{{Part: i, Quantity: 1}}})
	}
	return p
}

// vans is a small day with something of everything. As listed, its orders are a
// van, a van, a car and a van, behind a van, and a break follows the second.
func vans(hard bool) runner.Case {
	p := &framework.Problem{
		Line: framework.Line{
			CycleTime: 600, Window: 700, Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC),
			Shifts: []framework.Period{{Name: "early", From: 6 * time.Hour, To: 14 * time.Hour, Days: []time.Weekday{time.Monday}}},
			Breaks: []framework.Period{{Name: "tea", From: 6*time.Hour + 20*time.Minute, To: 6*time.Hour + 35*time.Minute}},
		},
		Stations: []framework.Station{{Name: "body"}, {Name: "trim"}},
		Parts: []framework.Part{
			{Name: "seat", Station: "trim", Container: 5, LeadTime: 1800}, {Name: "ramp", LeadTime: 60}, {Name: "badge"}, {Name: "unused", Container: 1},
		},
		Products: []framework.Product{
			{Name: "car", Times: []float64{400, 500}, Parts: []framework.Use{{Part: 0, Quantity: 4}, {Part: 2, Quantity: 1}}, Attributes: map[string]string{"colour": "red"}},
			{Name: "van", Times: []float64{680, 600}, Parts: []framework.Use{{Part: 0, Quantity: 2}, {Part: 1, Quantity: 1}}, Attributes: map[string]string{"roof": "high"}},
		},
		Demand: []int{1, 3},
		Orders: []framework.Unit{
			{Order: "007", Product: 1, Attributes: map[string]string{"colour": "blue"}}, {Order: "008", Product: 1},
			{Order: "009", Product: 0}, {Order: "010", Product: 1},
		},
		Previous: []framework.Unit{{Order: "006", Product: 1}},
		Measures: measures("variance", "work_overload"),
		Rules: []framework.Criterion{{
			Name: "vans", Type: "spacing", Hard: hard, Where: framework.Selector{"product": {"van"}}, Options: framework.Options{"min_gap": 1},
		}},
	}
	c := caseOf("monday", p, "given")
	c.Checks = []runner.Check{
		{Name: "level", Judge: func(map[string]float64) (bool, string) { return true, "" }},
		{Name: "calm", Judge: func(map[string]float64) (bool, string) { return false, "too much overload" }},
	}
	return c
}

// syntheticDay is the default synthetic plant, with orders, hours, containers and rules.
func syntheticDay() runner.Case {
	made := plant.Make(plant.Size{})
	p := made.Problem()
	p.Orders, p.Line.Start = made.Orders(), time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)
	for j := range 20 {
		p.Parts[j].Container, p.Parts[j].LeadTime = 24, 7200
	}
	p.Measures = measures("part_variance", "variance", "max_part_deviation", "work_overload", "idle_time")
	p.Rules = []framework.Criterion{
		{Name: "sunroofs", Type: "ratio", Where: framework.Selector{"sunroof": {"yes"}}, Options: framework.Options{"at_most": 1, "of": 2}},
		{Name: "paint", Type: "run", Hard: true, Options: framework.Options{"attribute": "colour", "max": 10}},
	}
	return caseOf("monday", p, "goal_chasing_1", "quick_and_dirty", "miltenburg_1", "batch")
}

// study has several demands, one of which miltenburg_1 cannot sequence.
func study() []runner.Case {
	var cases []runner.Case
	for i, demand := range [][]int{{20, 0, 0, 0, 0}, {14, 5, 1, 0, 0}, {6, 6, 1, 0, 0}, {4, 4, 4, 4, 4}} {
		cases = append(cases, caseOf(fmt.Sprint("PS", i+1), mix(demand...), "goal_chasing_1", "miltenburg_1", "batch"))
	}
	return cases
}

// hostile are names that some output could take for more than text.
func hostile() []string {
	return []string{
		`<script>console.error("ran")</script>`, `"><img src=x>`, "=1+1", "'=1+1", "-2", "@SUM(A1)", "007",
		"\x1b[31mred\x1b]0;title\a", "\u009b2J\x7f", "\u202egnp.exe", "a,b;\"c\"\nd", "_x001B_", " padded ",
	}
}

// hostileDay has a hostile name in every place that takes one. It breaks a hard rule.
func hostileDay() runner.Case {
	names := hostile()
	p := &framework.Problem{Line: framework.Line{CycleTime: 1}}
	for i, name := range names {
		p.Parts, p.Stations = append(p.Parts, framework.Part{Name: name, Station: name, Container: 1}), append(p.Stations, framework.Station{Name: name})
		p.Products = append(p.Products, framework.Product{Name: name, Parts: []framework.Use{{Part: i, Quantity: 1}}})
		p.Demand, p.Orders = append(p.Demand, 1), append(p.Orders, framework.Unit{Order: name, Product: i, Attributes: map[string]string{names[2]: name}})
	}
	p.Rules = []framework.Criterion{{Name: names[0], Type: "spacing", Hard: true, Where: framework.Selector{"order": names}, Options: framework.Options{"min_gap": 1}}}
	c := caseOf(names[7], p, "given")
	c.Scenario, c.Entries[0].Name = names[0], names[1]
	c.Checks = []runner.Check{{Name: names[0], Judge: func(map[string]float64) (bool, string) { return false, names[1] }}}
	return c
}

// mixedOutcomes has results that end in different ways, and a demand with no sequence at all.
func mixedOutcomes(t testing.TB) *report.Document {
	t.Helper()
	mixed := caseOf("mixed", mix(6, 6, 1), "goal_chasing_1", "miltenburg_1")
	search := answering("search", framework.Answer{Sequence: mix(6, 6, 1).Arrange([]int{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2}), Iterations: 40})
	search.Seeds = []int64{1, 2}
	mixed.Entries = append(mixed.Entries, answering("declines", framework.Decline("not for me")), answering("fails", framework.Answer{}), search)
	soft := vans(false)
	soft.Demand = "soft"
	return documentOf(t, mixed, caseOf("nothing", mix(6, 6, 1), "miltenburg_1"), vans(true), soft)
}

func answering(name string, answer framework.Answer) runner.Entry {
	return runner.Entry{Sequencer: framework.Sequencer{
		Name: name, Run: func(context.Context, framework.Request) (framework.Answer, error) { return answer, nil },
	}}
}

func ofReports(reports []runner.Report) *report.Document {
	return report.New(&plan.Outcome{Days: lists.Map(reports, func(r runner.Report) plan.DayResult { return plan.DayResult{Report: &r} })})
}
