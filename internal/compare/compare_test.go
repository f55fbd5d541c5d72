package compare_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/stats"
	"github.com/mmsrun/mmsrun/internal/compare"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// mix is a synthetic day whose short searches end far apart.
const mix = `
variable "nothing" { default = 0 }
variable "steps" { default = 300 }
variable "each" { default = 8 }
line {
  cycle_time = 60
  window     = 80
}
station "s" {}
product "a" {
  times      = { s = 80 }
  attributes = { colour = "red", roof = "yes" }
}
product "b" {
  times      = { s = 75 }
  attributes = { colour = "blue", roof = "no" }
}
product "c" {
  times      = { s = 40 }
  attributes = { colour = "red", roof = "no" }
}
product "d" {
  times      = { s = 45 }
  attributes = { colour = "green", roof = "yes" }
}
product "e" {
  times      = { s = 62 }
  attributes = { colour = "blue", roof = "no" }
}
demand "day" { units = { a = var.each, b = 11, c = 7, d = 5, e = 9 } }
rule "colours" {
  type      = "changeover"
  attribute = "colour"
}
measure "variance" {}
measure "max_deviation" {}
measure "work_overload" {}
sequencer "local_search" { iterations = var.steps }
`

const (
	roofs = `
rule "roofs" {
  type    = "spacing"
  where   = { roof = "yes" }
  min_gap = 1
  hard    = true
}
`
	weighed = `objective {
  minimize = { colours = 9, variance = 1, work_overload = 0.1 }
}`
	days = `
horizon {
  from = "2026-03-02"
  to   = "2026-03-03"
}
line {
  shift "short" {
    from = "06:00"
    to   = var.until
  }
}
variable "until" { default = "06:12" }
`
)

func write(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "s.hcl")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func ask(t *testing.T, registry *framework.Registry, text string, options compare.Options) *compare.Question {
	t.Helper()
	q, err := compare.Load(t.Context(), registry, write(t, text), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(q.Close)
	return q
}

func answer(t *testing.T, text string, options compare.Options) *report.Comparison {
	t.Helper()
	return ask(t, builtin.NewRegistry(), text, options).Run(t.Context(), compare.Config{})
}

func cases(texts ...string) []compare.Case {
	return lists.Map(texts, func(text string) compare.Case {
		c, _ := compare.ParseCase(text)
		return c
	})
}

// meddler changes each job as its turn comes, and runs it.
type meddler func(*runner.Job)

func (m meddler) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	for i, job := range jobs {
		m(&job)
		done(i, job.Run(ctx, 1))
	}
	return nil
}

func claims(c report.Case) bool {
	for _, d := range c.Differences {
		if d.Verdict.IsReal() {
			return true
		}
	}
	return c.Overall.Verdict.IsReal()
}

// Under a time limit the same seed gives another plan each time. Here each job gets a seed of its own for that.
func TestEqualCasesAreSeldomCalledDifferent(t *testing.T) {
	t.Parallel()
	const comparisons = 200
	q, random := ask(t, builtin.NewRegistry(), mix+weighed, compare.Options{Cases: cases("same:nothing=1")}), rand.New(rand.NewPCG(2, 5))
	claimed, byRow := 0, 0
	for range comparisons {
		c := q.Run(t.Context(), compare.Config{Executor: meddler(func(job *runner.Job) { job.Seed = random.Int64() })})
		if claims(c.Cases[1]) {
			claimed++
		}
		if slices.ContainsFunc(c.Totals, func(row report.Total) bool {
			return stats.RankSum(c.Cases[0].Values[row.Name], c.Cases[1].Values[row.Name]).P <= stats.Alpha
		}) {
			byRow++
		}
	}
	// A rate of one in 20 gives 10, and seldom over 14. Any change to the search draws the lot anew.
	const most = 14
	if t.Logf("%d of %d claim a difference, and %d would row by row", claimed, comparisons, byRow); claimed > most || byRow <= most {
		t.Error("at most one in 20 may, and the searches must vary enough to need the correction")
	}
}

func TestDriftOfTheMachineIsNoDifference(t *testing.T) {
	t.Parallel()
	steps, faster := 20.0, 1.6
	c := ask(t, builtin.NewRegistry(), mix+weighed, compare.Options{Cases: cases("same:nothing=1")}).Run(t.Context(), compare.Config{Executor: meddler(func(job *runner.Job) {
		steps *= faster
		job.Entry.Iterations = int64(steps)
	})})
	if same := c.Cases[1]; claims(same) || !slices.Equal(same.Unused, []string{"nothing"}) {
		t.Errorf("%+v", same)
	}
}

func TestRealDifferenceNeedsEnoughSeeds(t *testing.T) {
	t.Parallel()
	for seeds, want := range map[int]report.Finding{0: report.Better, 3: report.CannotTell, 1: report.CannotTell} {
		longer := answer(t, mix+weighed, compare.Options{Cases: cases("longer:steps=30000"), Seeds: seeds}).Cases[1]
		if longer.Overall.Verdict != want || claims(longer) != want.IsReal() {
			t.Errorf("%d seeds: %+v, %+v", seeds, longer.Overall, longer.Differences)
		}
	}
}

// A case must be the plain run of a scenario that was edited, seed by seed.
func TestCasesAreThePlainRuns(t *testing.T) {
	t.Parallel()
	for _, rest := range []string{weighed, weighed + days, weighed + `
shop "paint" {}
shop "assembly" {
  buffer { places = 3 }
}`} {
		text := strings.Replace(mix, "iterations = var.steps", "\niterations = var.steps\nseeds = [41, 42]\n", 1)
		c := answer(t, text+roofs+rest, compare.Options{Cases: append(cases("more:each=9"), compare.Without("roofs"), compare.Without("colours")), Seeds: 2})
		for i, edited := range []string{
			text + roofs + rest, strings.Replace(text, "default = 8", "default = 9", 1) + roofs + rest,
			text + rest, text + roofs + strings.Replace(rest, "colours = 9, ", "", 1),
		} {
			campaign, err := load.Load(t.Context(), builtin.NewRegistry(), []string{write(t, edited)}, load.Options{Seeds: []int64{2}})
			if err != nil {
				t.Fatal(err)
			}
			outcome, err := campaign.Plant().Solve(t.Context(), plan.Config{})
			if err != nil {
				t.Fatal(err)
			}
			for _, score := range campaign.Plant().Totals(outcome).Scores {
				if got := c.Cases[i].Values[score.Name]; len(got) != 2 || got[1] != score.Value {
					t.Errorf("%s\n%s: %s is %v, and %v in a plain run", rest, c.Cases[i].Name, score.Name, got, score.Value)
				}
			}
		}
		if dropped := c.Cases[2]; dropped.Status != report.CaseOK || dropped.Totals["roofs"] == 0 {
			t.Errorf("the dropped rule must be broken, and not count: %+v", dropped)
		}
	}
}

// Three reds and three blues need one change of colour. In runs of two they need three, and in turn five.
func TestPricesAreProvenWithOneSeed(t *testing.T) {
	t.Parallel()
	c := answer(t, `
product "red" {}
product "blue" {}
demand "day" { units = { red = 3, blue = 3 } }
rule "pairs" {
  type      = "run"
  attribute = "product"
  max       = 2
  hard      = true
}
rule "in_turn" {
  type      = "run"
  attribute = "product"
  max       = 1
  hard      = true
}
rule "changes" {
  type      = "changeover"
  attribute = "product"
}
measure "max_deviation" {}
objective {
  minimize = { changes = 10 }
}`, compare.Options{PriceRules: true, Cases: []compare.Case{compare.Without("pairs")}, Seeds: 1})
	if names := lists.Map(c.Cases, func(c report.Case) string { return c.Name }); !slices.Equal(names, []string{"base", "without in_turn", "without pairs", "without changes"}) {
		t.Fatal(names)
	}
	dearest := c.Cases[1]
	if want := (report.Overall{By: "10 × changes", Difference: report.Difference{Amount: -20, Verdict: report.Better}}); *dearest.Overall != want {
		t.Errorf("%+v", dearest.Overall)
	}
	// Optimal plans may differ in what is not minimised.
	if d := dearest.Differences; d["changes"].Verdict != report.Better || d["in_turn"].Verdict != report.CannotTell || c.Cases[2].Overall.Verdict != report.Same {
		t.Errorf("%+v, %+v", d, c.Cases[2].Overall)
	}
}

func TestMoreWorkIsNotCalledWorse(t *testing.T) {
	t.Parallel()
	c := answer(t, mix+weighed+days, compare.Options{Cases: cases("longer:until=06:20", "more:each=30")})
	verdicts := func(of report.Case) []report.Finding {
		return lists.Map([]string{"units", "backlog", "variance"}, func(name string) report.Finding { return of.Differences[name].Verdict })
	}
	if longer := c.Cases[1]; !slices.Equal(verdicts(longer), []report.Finding{report.Better, report.Better, report.Higher}) || longer.Totals["units"] != 40 || c.Cases[0].Totals["backlog"] != 16 {
		t.Errorf("%+v", longer)
	}
	if more := c.Cases[2]; verdicts(more)[1] != report.Higher {
		t.Errorf("%+v", more)
	}
}

// Four units are built a day, and six are due on each of the first two.
func TestAShorterHorizonIsNotCalledLessLate(t *testing.T) {
	t.Parallel()
	path := write(t, `
variable "days" { default = 2 }
line { cycle_time = "6h" }
table "orders" { file = "bank.csv" }
horizon {
  from = "2026-03-02"
  days = var.days
}
sequencer "local_search" { iterations = 10 }`)
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "bank.csv"), []byte("order,product,quantity,due\nA,van,6,2026-03-02\nB,van,6,2026-03-03\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		base, other, answer string
		late                report.Finding
	}{
		{"2", "1", "It is worse, by 4 in backlog.", report.Lower},
		{"1", "2", "It is better, by 4 in backlog.", report.Higher},
	} {
		q, err := compare.Load(t.Context(), builtin.NewRegistry(), path, compare.Options{Load: load.Options{Variables: map[string]string{"days": c.base}}, Cases: cases("other:days=" + c.other)})
		if err != nil {
			t.Fatal(err)
		}
		got := q.Run(t.Context(), compare.Config{})
		if q.Close(); got.Answer(got.Cases[1]) != c.answer || got.Cases[1].Differences["late_orders"].Verdict != c.late {
			t.Errorf("%s %+v", got.Answer(got.Cases[1]), got.Cases[1].Differences)
		}
	}
}

// moody has a sequencer that is no search, but heeds the seed: it builds in turn up to a seed, and then in lots.
func moody(t *testing.T) *framework.Registry {
	registry := builtin.NewRegistry()
	err := registry.AddSequencer(framework.Sequencer{
		Name: "moody", Options: []framework.Option{{Name: "last", Kind: framework.KindInt}},
		Run: func(_ context.Context, r framework.Request) (framework.Answer, error) {
			switch last := int64(r.Options.Int("last")); {
			case last < 0 && r.Seed == 2:
				return framework.Answer{}, errors.New("out of licences")
			case last >= 0 && r.Seed > last:
				return framework.Answer{Sequence: r.Problem.Arrange([]int{0, 0, 1, 1})}, nil
			}
			return framework.Answer{Sequence: r.Problem.Arrange([]int{0, 1, 0, 1})}, nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return registry
}

func TestSeedsThatFailOrCannotBeBuiltAreNotMixedIn(t *testing.T) {
	t.Parallel()
	registry := moody(t)
	const text = `
variable "last" { default = 99 }
product "a" {}
product "b" {}
demand "day" { units = { a = 2, b = 2 } }
rule "in_turn" {
  type      = "run"
  attribute = "product"
  max       = 1
  hard      = true
}
rule "units" {
  type      = "changeover"
  attribute = "product"
}
sequencer "moody" { options = { last = var.last } }`
	c := ask(t, registry, text, compare.Options{Cases: cases("some:last=3", "none:last=0", "broken:last=-1")}).Run(t.Context(), compare.Config{})
	some, none, broken := c.Cases[1], c.Cases[2], c.Cases[3]
	if some.Status != report.CasePartlyBuildable || some.Buildable != 3 || some.Totals["scores.units"] != 3 || some.Totals["units"] != 4 || some.Overall.By != report.ByBuildable || claims(some) {
		t.Errorf("%+v", some)
	}
	if none.Status != report.CaseUnbuildable || none.Differences != nil || none.Overall.Verdict != report.Worse || !strings.Contains(none.Message, "in_turn") {
		t.Errorf("%+v", none)
	}
	if broken.Status != report.CaseFailed || len(broken.Totals) > 0 || broken.Overall != nil || broken.Message != "seed 2: s / day: moody: out of licences" {
		t.Errorf("%+v", broken)
	}
	// One seed is proof only for a sequencer that ignores it.
	c = ask(t, registry, text, compare.Options{Load: load.Options{Variables: map[string]string{"last": "3"}}, Cases: cases("none:last=0"), Seeds: 1}).Run(t.Context(), compare.Config{})
	if claims(c.Cases[1]) {
		t.Errorf("%+v", c.Cases[1].Overall)
	}
}

func TestInterruptKeepsTheSeedsThatAllCasesHaveFinished(t *testing.T) {
	t.Parallel()
	for _, text := range []string{mix + weighed, mix + weighed + days} {
		options := compare.Options{Cases: cases("more:each=9")}
		ctx, cancel := context.WithCancel(t.Context())
		begun := 0
		cut := ask(t, builtin.NewRegistry(), text, options).Run(ctx, compare.Config{Abreast: 1, Executor: meddler(func(job *runner.Job) {
			if job.Seed == 3 {
				if begun++; begun == 2 {
					cancel()
				}
			}
		})})
		cancel()
		options.Seeds = 2
		if whole := answer(t, text, options); !cut.Interrupted || cut.Seeds != 2 || cut.Cases[1].Status != report.CaseInterrupted || !reflect.DeepEqual(cut.Cases[1].Values, whole.Cases[1].Values) {
			t.Errorf("%+v", cut)
		}
	}
}

// With 21 seeds, ten that go one way and none the other are no chance, although the medians tie.
func TestTiedMediansHideNoRealDifference(t *testing.T) {
	t.Parallel()
	const text = `
variable "hard" { default = false }
variable "moody" { default = false }
product "a" {}
product "b" {}
demand "day" { units = { a = 2, b = 2 } }
rule "in_turn" {
  type      = "run"
  attribute = "product"
  max       = 1
  hard      = var.hard
}
sequencer "moody" { options = { last = var.moody ? 11 : 99 } }`
	c := ask(t, moody(t), text, compare.Options{Cases: cases("soft:moody=true", "hard:moody=true,hard=true"), Seeds: 21}).Run(t.Context(), compare.Config{})
	for i, want := range []string{
		"It is worse in in_turn with some seeds, although the medians are the same.",
		"It is worse: it has a buildable plan with 11 of 21 seeds, and the base with 21.",
	} {
		if got := c.Answer(c.Cases[i+1]); got != want {
			t.Error(got)
		}
	}
}

func TestACaseThatLacksTheBasesObjectiveIsNotCalledTheSame(t *testing.T) {
	t.Parallel()
	c := answer(t, mix+`
variable "goal" { default = "line_length" }
objective { minimize = { (var.goal) = 1 } }`, compare.Options{Cases: cases("other:goal=colours")})
	if other := c.Cases[1]; other.Overall != nil || other.Differences["colours"].Verdict != report.Better || !strings.Contains(c.Answer(other), "lacks a score") {
		t.Errorf("%s %+v", c.Answer(other), other.Differences)
	}
}

// batches notes how many jobs each has.
type batches struct{ sizes []int }

func (b *batches) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	b.sizes = append(b.sizes, len(jobs))
	return runner.Local{}.Execute(ctx, jobs, done)
}

func TestLargePlansAreNotAllInMemoryAtOnce(t *testing.T) {
	t.Parallel()
	const text = `
variable "units" { default = 20000 }
product "a" {}
demand "day" { units = { a = var.units } }
sequencer "batch" {}`
	seen := new(batches)
	ask(t, builtin.NewRegistry(), text, compare.Options{Cases: cases("few:units=1")}).Run(t.Context(), compare.Config{Executor: seen, Abreast: 4})
	if !slices.Equal(seen.sizes, []int{4, 4, 4, 2}) {
		t.Error("the batches have ", seen.sizes)
	}
	_, err := compare.Load(t.Context(), builtin.NewRegistry(), write(t, text), compare.Options{Cases: make([]compare.Case, 101)})
	if err == nil || !strings.Contains(err.Error(), "at most 100 cases") {
		t.Error(err)
	}
}

// week builds four units on each weekday and two on a Saturday, and never runs out of them.
const week = `
variable "from" { default = "2026-03-02" }
variable "days" { default = 5 }
variable "saturdays" { default = [] }
variable "closed" { default = [] }
product "van" {}
demand "bank" { units = { van = 40 } }
line {
  cycle_time = "1h"
  closed     = var.closed
  shift "weekday" {
    from = "06:00"
    to   = "10:00"
    days = ["mon", "tue", "wed", "thu", "fri"]
  }
  shift "saturday" {
    from  = "06:00"
    to    = "08:00"
    dates = var.saturdays
  }
}
horizon {
  from = var.from
  days = var.days
}
`

func TestCasesCoverTheBasesPeriod(t *testing.T) {
	t.Parallel()
	asked := cases(`saturday:saturdays=["2026-03-07"]`, `closed:closed=["2026-03-05"]`, `later:saturdays=["2026-03-14"]`, "longer:days=6")
	for from, want := range map[string][]string{
		"2026-03-02": {"20 by 2026-03-06", "22 by 2026-03-07", "16 by 2026-03-06", "20 by 2026-03-06", "24 by 2026-03-09"},
		"2026-03-04": {"20 by 2026-03-10", "22 by 2026-03-10", "16 by 2026-03-10", "20 by 2026-03-10", "24 by 2026-03-11"},
	} {
		c := answer(t, week+`sequencer "batch" {}`, compare.Options{Load: load.Options{Variables: map[string]string{"from": from}}, Cases: asked, Seeds: 1})
		if got := lists.Map(c.Cases, func(c report.Case) string { return fmt.Sprint(c.Totals["units"], " by ", c.To) }); !slices.Equal(got, want) {
			t.Errorf("from %s: %q", from, got)
		}
		for _, write := range []func(io.Writer, *report.Comparison) error{terminal.WriteComparison, page.WriteComparison} {
			if text := new(strings.Builder); write(text, c) != nil || !strings.Contains(text.String(), from+" to "+c.Cases[4].To) {
				t.Error("the dates are missing from ", text)
			}
		}
	}
}

func TestEqualValuesSeedForSeedAreTheSame(t *testing.T) {
	t.Parallel()
	c := answer(t, mix+weighed, compare.Options{Cases: cases("same:each=8")})
	same := c.Cases[1]
	if values := same.Values["variance"]; slices.Min(values) == slices.Max(values) || same.Differences["variance"].Verdict != report.Same || c.Answer(same) != "It ranks the same as the base." {
		t.Errorf("%s %+v", c.Answer(same), same)
	}
}

func TestAProvenImpossibilityIsNoChance(t *testing.T) {
	t.Parallel()
	for _, rest := range []string{"", days} {
		text := mix + weighed + rest + `
variable "hard" { default = false }
rule "level" {
  type      = "spread"
  attribute = "colour"
  hard      = var.hard
}`
		for base, want := range map[bool]report.Finding{false: report.Worse, true: report.Better} {
			c := answer(t, text, compare.Options{Load: load.Options{Variables: map[string]string{"hard": fmt.Sprint(base)}}, Cases: cases(fmt.Sprint("other:hard=", !base)), Seeds: 2})
			if other := c.Cases[1]; other.Overall.By != report.ByBuildable || other.Overall.Verdict != want {
				t.Errorf("%s: %s", rest, c.Answer(other))
			}
		}
	}
}

// It sets the number of cores, so it cannot run beside others.
func TestADayOfOneCaseGetsNoMoreCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	registry, seen := builtin.NewRegistry(), make(chan int, 100)
	if err := registry.AddSequencer(framework.Sequencer{Name: "counting", TimeLimit: time.Minute, Run: func(_ context.Context, r framework.Request) (framework.Answer, error) {
		seen <- r.Cores
		return framework.Answer{Sequence: r.Problem.Arrange([]int{0, 0, 0, 0}[:r.Problem.Demand[0]])}, nil
	}}); err != nil {
		t.Fatal(err)
	}
	ask(t, registry, week+`sequencer "counting" {}`, compare.Options{Cases: cases(`saturday:saturdays=["2026-03-07"]`), Seeds: 1}).Run(t.Context(), compare.Config{})
	var cores []int
	for len(seen) > 0 {
		cores = append(cores, <-seen)
	}
	if !slices.Equal(cores, slices.Repeat([]int{4}, 11)) {
		t.Error("the searches had these cores: ", cores)
	}
}
