package scenario_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
)

// jobs names what is to run, as scenario:demand:sequencer.
func jobs(cases []runner.Case) (names []string) {
	for _, c := range cases {
		for _, entry := range c.Entries {
			names = append(names, c.Scenario+":"+c.Demand+":"+entry.Name)
		}
	}
	return names
}

func fails(t *testing.T, options scenario.Options, want string) {
	t.Helper()
	if _, faults := tryLoad(t, options); !strings.Contains(faults.Error(), want) {
		t.Errorf("with %+v, want %q in: %v", options, want, faults)
	}
}

func TestFoldersAndNames(t *testing.T) {
	const batch = "sequencer \"batch\" {}\n"
	files{
		"north/day.hcl": `include = ["common.hcl"]`, "north/common.hcl": tiny + batch,
		"north/notes.txt": "?", "north/.#day.hcl": "?", "north/old/day.hcl": "?",
		"south/day.hcl": tiny + batch, "south/v1.2.hcl": tiny + batch,
		"south/v1.2.hcl.json": `{"include": ["day.hcl"]}`,
	}.enter(t)
	equal(t, "folder", jobs(load(t, scenario.Options{}, "north")), []string{"day:d:batch"})
	equal(t, "named too", jobs(load(t, scenario.Options{}, "north", "north/common.hcl", "north/day.hcl")), []string{"common:d:batch", "day:d:batch"})
	equal(t, "one name", jobs(load(t, scenario.Options{}, "south/day.hcl", "north")), []string{"south/day:d:batch", "north/day:d:batch"})
	equal(t, "one folder", jobs(load(t, scenario.Options{}, "south")), []string{"v1.2.hcl:d:batch", "v1.2.hcl.json:d:batch"})
	fails(t, scenario.Options{}, "holds no .hcl")
}

func TestFiltersAndOverrides(t *testing.T) {
	files{
		"a.hcl": tiny + `
demand "e" { units = { A = 1 } }
sequencer "lots" {
  type         = "batch"
  time_limit   = 1.5
  iterations   = 7
  seeds        = [3, -4]
  repeat_cycle = true
}
sequencer "batch" {}`,
		"b.hcl": tiny + `sequencer "batch" {}`,
	}.enter(t)
	entry := load(t, scenario.Options{})[0].Entries[0]
	equal(t, "settings", []any{entry.TimeLimit, entry.Iterations, entry.Seeds, entry.RepeatCycle}, []any{1500 * time.Millisecond, int64(7), []int64{3, -4}, true})
	entry = load(t, scenario.Options{TimeLimit: time.Hour, Seeds: []int64{0}})[0].Entries[0]
	equal(t, "overridden", []any{entry.TimeLimit, entry.Seeds}, []any{time.Hour, []int64{0}})

	equal(t, "sequencer", jobs(load(t, scenario.Options{Sequencers: []string{"lots"}})), []string{"a:d:lots", "a:e:lots"})
	equal(t, "demand", jobs(load(t, scenario.Options{Demands: []string{"e"}})), []string{"a:e:lots", "a:e:batch"})
	equal(t, "registered", jobs(load(t, scenario.Options{Sequencers: []string{"miltenburg_1"}}, "b.hcl")), []string{"b:d:miltenburg_1"})
	fails(t, scenario.Options{Sequencers: []string{"lost"}}, `--sequencer: there is no sequencer "lost". Did you mean "lots"?`)
	fails(t, scenario.Options{Demands: []string{"wednesday"}}, `--demand: there is no demand "wednesday"`)
}

func TestAutoIsTheDefault(t *testing.T) {
	files{"a.hcl": tiny}.enter(t)
	registry := new(framework.Registry)
	variance, _ := builtin.NewRegistry().Measure("variance")
	auto, _ := builtin.NewRegistry().Sequencer("batch")
	auto.Name = "auto"
	if err := errors.Join(registry.AddMeasure(variance), registry.AddSequencer(auto)); err != nil {
		t.Fatal(err)
	}
	campaign, err := scenario.Load(t.Context(), registry, []string{"a.hcl"}, scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "jobs", jobs(campaign.Cases), []string{"a:d:auto"})
}

func TestVariables(t *testing.T) {
	files{"a.hcl": `
variable "size" { default = 1 }
variable "code" { default = "x" }
variable "more" {
  type    = map(number)
  default = {}
}
locals {
  units = merge({ A = local.twice }, var.more)
  twice = var.size == 5 ? 10 : 2
}
product "A" { attributes = { code = var.code } }
product "B" {}
demand "d" { units = local.units }
sequencer "batch" {}
`}.enter(t)
	equal(t, "defaults", load(t, scenario.Options{})[0].Problem.Demand, []int{2, 0})
	p := load(t, scenario.Options{Variables: map[string]string{"size": "5", "code": "007", "more": "{ B = 3 }"}})[0].Problem
	equal(t, "demand", p.Demand, []int{10, 3})
	equal(t, "text", p.Products[0].Attributes["code"], "007")
	fails(t, scenario.Options{Variables: map[string]string{"sise": "5"}}, `Did you mean "size"?`)
	fails(t, scenario.Options{Variables: map[string]string{"size": "big"}}, `--var size does not fit`)
	fails(t, scenario.Options{Variables: map[string]string{"size": "1e99999999"}}, `too large`)
	fails(t, scenario.Options{Variables: map[string]string{"more": strings.Repeat("(", 100_000)}}, `too deeply`)
}

func TestFunctions(t *testing.T) {
	for expression, want := range map[string]string{
		`length(range(5000))`:                                                  "5000",
		`join(",", range(5, 0, -2))`:                                           "5,3,1",
		`join(",", range(3, 1))`:                                               "3,2",
		`length(join(",", [for i in range(2000) : "a"]))`:                      "3999",
		`length(range(0))`:                                                     "0",
		`sum([for i in range(2000) : i % 2])`:                                  "1000",
		`length({ a = 1, b = 2 }) + length("né")`:                              "4",
		`index(["a", "b"], "b")`:                                               "1",
		`"${alltrue([true, false])} ${anytrue([false, true])} ${alltrue([])}"`: "false true true",
		`format("%03d-%s", 7, "12E45678")`:                                     "007-12E45678",
		`true ? 1 : 1 / 0`:                                                     "1",
		`try({ a = 1 }.b, "none")`:                                             "none",
		`join("", [{ n = 1 }, { n = 2 }][*].n)`:                                "12",
		`"%{for k, v in { b = 1, a = 2 } }${k}${v}%{endfor}"`:                  "a2b1",
		`max([1, 3, 2]...)`:                                                    "3",
	} {
		p := files{"a.hcl": tiny + `product "C" { attributes = { value = ` + expression + ` } }`}.problem(t)
		equal(t, expression, p.Products[2].Attributes["value"], want)
	}
}

func TestChecks(t *testing.T) {
	files{"a.hcl": tiny + `
variable "measure" { default = "max_deviation" }
sequencer "batch" {}
check "plain" { condition = scores.variance <= 0.1 }
check "worded" {
  condition = scores[var.measure] < 0.5
  message   = "${format("%.2f", scores[var.measure])} is too uneven"
}
check "ratio" { condition = 1 / scores.variance > 1 }
`}.enter(t)
	cases := load(t, scenario.Options{})
	verdicts := run(t, cases)[0].Checks
	equal(t, "message", verdicts[1], runner.Verdict{Name: "worded", Message: "0.67 is too uneven"})
	judge := func(check int, variance float64) []any {
		holds, message := cases[0].Checks[check].Judge(map[string]float64{"variance": variance})
		return []any{holds, message}
	}
	equal(t, "at the limit", judge(0, 0.1), []any{true, ""})
	equal(t, "over the limit", judge(0, 0.25), []any{false, "scores.variance <= 0.1 does not hold; variance is 0.25"})
	equal(t, "no answer", judge(2, 0)[0], any(false))
}

func TestSequenceFile(t *testing.T) {
	files{
		"a.hcl":     tiny + "demand \"e\" { units = { A = 1 } }\nsequencer \"absent.plugin\" {}",
		"names.txt": "A\nB\nA\n", "wrong.txt": "A\n\nC\nA\n",
		"plan.csv": "scenario,demand,position,product\nother,e,1,A\nother,gone,1,B\n",
	}.enter(t)
	cases := load(t, scenario.Options{SequenceFile: "names.txt"})
	equal(t, "met", jobs(cases), []string{"a:d:given"})
	equal(t, "sequence", run(t, cases)[0].Results[0].Sequence.Products, []int{0, 1, 0})
	equal(t, "named", jobs(load(t, scenario.Options{SequenceFile: "plan.csv"})), []string{"a:e:given"})
	fails(t, scenario.Options{SequenceFile: "wrong.txt"}, "wrong.txt:3")
}

func TestCancelledLoad(t *testing.T) {
	files{"a.hcl": tiny}.enter(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := scenario.Load(ctx, builtin.NewRegistry(), []string{"a.hcl"}, scenario.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
