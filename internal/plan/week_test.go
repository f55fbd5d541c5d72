package plan_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

func loadHorizon(t *testing.T, path string) *plan.Horizon {
	t.Helper()
	campaign, err := load.Load(t.Context(), builtin.NewRegistry(), []string{path}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	h := campaign.Plant().Horizon
	for i := range h.Lines {
		h.Lines[i].Entries = []runner.Entry{entry("local_search", 2000)}
	}
	return h
}

// loadFiles writes some files, and loads the one called week.hcl.
func loadFiles(t *testing.T, files map[string]string) *plan.Horizon {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return loadHorizon(t, filepath.Join(folder, "week.hcl"))
}

func TestAShuffledPerfectWeekIsFoundAgain(t *testing.T) {
	testrun.Long(t)
	for seed, slots := range []int{10, 130} {
		bank, folder := plant.MakeWeek(slots, 5, uint64(seed)), t.TempDir()
		if err := bank.Write(folder); err != nil {
			t.Fatal(err)
		}
		h := loadHorizon(t, filepath.Join(folder, "week.hcl"))
		week := must(h.Solve(t.Context(), plan.Config{}))
		checkWhole(t, week)
		plan, byDueDate := map[[2]string][]int{}, map[[2]string][]int{}
		waiting := lists.Indexes(len(bank.Orders))
		slices.SortStableFunc(waiting, func(a, b int) int { return bank.Orders[a].Due - bank.Orders[b].Due })
		for i, day := range h.Days {
			key := [2]string{day.Scenario, day.Demand}
			plan[key], byDueDate[key] = week.Plan[i], waiting[i*slots:(i+1)*slots]
		}
		if faults := bank.Judge(plan); faults != (plant.WeekFaults{}) {
			t.Errorf("%d slots: %+v", slots, faults)
		}
		if bank.Judge(byDueDate).Broken == 0 {
			t.Errorf("%d slots: the judge finds no rule broken in the order of due dates", slots)
		}
	}
}

func TestLoadsAreEvenWhereNothingElseDecides(t *testing.T) {
	h := loadFiles(t, map[string]string{"week.hcl": `
line { cycle_time = 2160 }
part "battery" {}
station "trim" {}
product "roof" {
  attributes = { roof = "yes" }
  parts      = {}
  times      = { trim = 100 }
}
product "electric" {
  parts = { battery = 1 }
  times = { trim = 100 }
}
product "heavy" {
  parts = {}
  times = { trim = 900 }
}
product "plain" {
  parts = {}
  times = { trim = 100 }
}
demand "bank" { units = { roof = 18, electric = 21, heavy = 12, plain = 39 } }
rule "roofs" {
  type    = "spacing"
  where   = { roof = "yes" }
  min_gap = 1
}
horizon {
  from = "2026-03-02"
  to   = "2026-03-04"
}`})
	for _, day := range must(h.Solve(t.Context(), plan.Config{})).Days {
		if got := day.Report.Problem.Demand; !slices.Equal(got, []int{6, 7, 4, 13}) {
			t.Errorf("%s has %v", day.Report.Demand, got)
		}
	}
}

// loadBank returns a horizon of two days with two slots each, under a rule on the runs of a colour.
func loadBank(t *testing.T, rows string) *plan.Horizon {
	t.Helper()
	return loadFiles(t, map[string]string{"bank.csv": "order;colour;due;priority\n" + rows, "week.hcl": `
line { cycle_time = "12h" }
table "orders" { file = "bank.csv" }
rule "run" {
  attribute = "colour"
  max       = 2
}
horizon {
  from   = "2026-03-02"
  to     = "2026-03-03"
  due    = "due"
  weight = "priority"
}`})
}

func TestALoadNamesTheOnlyValueOfABank(t *testing.T) {
	week := must(loadBank(t, "A;green;;\nB;green;;\n").Score(plan.Plan{{0}, {1}}))
	if value := week.Days[0].Loads[0].Value; value != "green" {
		t.Errorf("the value has %d bytes, and is not green", len(value))
	}
}

func TestWeightsMayHaveADecimalComma(t *testing.T) {
	for rows, want := range map[string][]float64{
		"A;red;;1.000\nB;red;;0,5\nC;red;;\n": {1000, 0.5, 1},
		"A;red;;1.000\nB;red;;0.5\nC;red;;\n": {1, 0.5, 1},
	} {
		if got := lists.Map(loadBank(t, rows).Orders, func(order plan.Order) float64 { return order.Weight }); !slices.Equal(got, want) {
			t.Errorf("%q has the weights %v, want %v", rows, got, want)
		}
	}
}

func TestAnOrderThatIsLateForItsWeightOf0SaysSo(t *testing.T) {
	week := must(loadBank(t, "A;red;2026-03-02;0\nB;blue;;\n").Score(plan.Plan{{1}, {0}}))
	if len(week.Late) != 1 || !strings.Contains(week.Late[0].Message, "a weight of 0") {
		t.Errorf("got %+v", week.Late)
	}
}

func TestTheNextDeliveryIsNotOneThatIsUsedUp(t *testing.T) {
	supply := "part,quantity,time\naxle,1,2026-03-02 03:00\naxle,5,2026-03-04 08:00\n"
	h := loadFiles(t, map[string]string{"supply.csv": supply, "week.hcl": `
line { cycle_time = "6h" }
table "supply" { file = "supply.csv" }
part "axle" {}
product "lorry" { parts = { axle = 1 } }
product "van" { parts = {} }
demand "bank" { units = { lorry = 2, van = 1 } }
horizon {
  from = "2026-03-02"
  to   = "2026-03-02"
}`})
	week := must(h.Solve(t.Context(), plan.Config{}))
	if len(week.Backlog) != 1 || !strings.Contains(week.Backlog[0].Message, "the next delivery is 5 at 2026-03-04 08:00") {
		t.Errorf("got %+v", week.Backlog)
	}
}

func TestFrozenUnitsThatBreakARuleAreBlamed(t *testing.T) {
	h := loadFiles(t, map[string]string{"week.hcl": `
line { cycle_time = "6h" }
product "roof" {}
product "plain" {}
demand "bank" {
  units  = { roof = 2, plain = 1 }
  frozen = ["roof", "roof"]
}
rule "ratio" {
  where   = { product = "roof" }
  at_most = 1
  of      = 3
  hard    = true
}
horizon {
  from = "2026-03-02"
  to   = "2026-03-02"
}`})
	if week := must(h.Score(plan.Plan{{0, 1}})); !strings.Contains(week.Backlog[0].Message, "the frozen units break rule") {
		t.Errorf("got %+v", week.Backlog)
	}
}

func TestTheLateUnitsOfAnOrderAreListedByDay(t *testing.T) {
	h := loadFiles(t, map[string]string{"bank.csv": "order,quantity,due\nA,3,2026-03-01\n", "week.hcl": `
line { cycle_time = "12h" }
table "orders" { file = "bank.csv" }
horizon {
  from = "2026-03-02"
  to   = "2026-03-03"
  due  = "due"
}`})
	late := must(h.Score(plan.Plan{{0, 2}, {1}})).Late
	if got := lists.Map(late, func(d plan.Delay) int { return d.Day }); !slices.Equal(got, []int{0, 0, 1}) {
		t.Errorf("got the days %v", got)
	}
}
