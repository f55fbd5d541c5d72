package scenario_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
)

// twoDays has two slots a day. Only one plan has C alone in the backlog, and every other order on time.
const twoDays = `
table "orders" { file = "bank.csv" }
line {
  cycle_time = 3600
  shift "early" {
    from = "06:00"
    to   = "08:00"
  }
}
horizon {
  from    = "2026-03-02"
  to      = "2026-03-03"
  due     = "due"
  release = "ready"
}
check "all_built" { condition = scores.backlog == 0 }
sequencer "quick_and_dirty" {}
`

func planned(t *testing.T, text, given string) *scenario.Plan {
	t.Helper()
	folder, options := t.TempDir(), scenario.Options{}
	const bank = "order,product,ready,due\nA,van,,2026-03-03\nB,car,,2026-03-02\nC,van,2026-03-04,\nD,car,,2026-03-03\nE,van,,2026-03-02\n"
	for name, content := range map[string]string{"plant.hcl": text, "bank.csv": bank, "given.csv": given} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if given != "" {
		options.SequenceFile = filepath.Join(folder, "given.csv")
	}
	campaign, err := scenario.Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folder, "plant.hcl")}, options)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = campaign.Close() }()
	plan, err := campaign.Plan(t.Context(), runner.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// contents lists each day's units, sorted, and holds their order to the day's report.
func contents(t *testing.T, plan *scenario.Plan) (days []string) {
	t.Helper()
	for _, day := range plan.Days {
		var units []string
		for k, unit := range day.Units {
			p := day.Report.Problem
			found := p.Units()[day.Report.Recommended().Sequence.Units()[k]]
			equal(t, "the report's unit", scenario.Unit{Order: found.Order, Product: p.Products[found.Product].Name}, unit)
			units = append(units, unit.Order+unit.Product)
		}
		slices.Sort(units)
		days = append(days, fmt.Sprint(day.Scenario, " ", day.Demand, ": ", strings.Join(units, " ")))
	}
	return days
}

func TestAHorizonIsPlanned(t *testing.T) {
	plan := planned(t, twoDays, "")
	equal(t, "days", contents(t, plan), []string{"plant 2026-03-02: Bcar Evan", "plant 2026-03-03: Avan Dcar"})
	equal(t, "date", plan.Days[1].Date.Format("2006-01-02"), "2026-03-03")
	if len(plan.Backlog) != 1 || plan.Backlog[0].Order != "C" || plan.Backlog[0].Reason != "release" || len(plan.Late) > 0 {
		t.Errorf("the backlog is %+v, and late are %+v", plan.Backlog, plan.Late)
	}
	if len(plan.Checks) != 1 || plan.Checks[0].Holds {
		t.Errorf("the checks are %+v", plan.Checks)
	}
}

func TestAHorizonsGivenPlanIsScored(t *testing.T) {
	plan := planned(t, twoDays, "demand,order\n2026-03-02,C\n2026-03-02,B\n2026-03-03,E\n")
	equal(t, "days", contents(t, plan), []string{"plant 2026-03-02: Bcar Cvan", "plant 2026-03-03: Evan"})
	equal(t, "faults", plan.Faults, []string{`plant / 2026-03-02: order "C" is not released until 2026-03-04`})
	if len(plan.Late) != 1 || plan.Late[0].Order != "E" || plan.Late[0].DaysLate != 1 || len(plan.Backlog) != 2 {
		t.Errorf("the backlog is %+v, and late are %+v", plan.Backlog, plan.Late)
	}
}

func TestEachPlainDemandIsADay(t *testing.T) {
	plan := planned(t, `
product "car" {}
product "van" {}
demand "monday" { units = { car = 2, van = 1 } }
demand "tuesday" { units = { van = 2 } }
sequencer "quick_and_dirty" {}
`, "")
	equal(t, "days", contents(t, plan), []string{"plant monday: car car van", "plant tuesday: van van"})
}
