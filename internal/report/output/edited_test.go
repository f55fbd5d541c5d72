package output

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// editable has four slots a day, and five orders. A, B and C are due on that day.
func editable(t *testing.T, blocks string) *plan.Plant {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"orders.csv": "order,sunroof,due\nA,yes,2026-03-02\nB,no,2026-03-02\nC,yes,2026-03-02\nD,no,2026-03-09\nE,yes,2026-03-09\n",
		"plant.hcl": blocks + `
line {
  start      = "2026-03-02 06:00"
  cycle_time = "1h"
  shift "early" {
    from = "06:00"
    to   = "10:00"
  }
}
table "orders" { file = "orders.csv" }
rule "roofs" {
  type    = "ratio"
  where   = { sunroof = "yes" }
  at_most = 1
  of      = 2
  hard    = true
}
`} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return must(load.Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folder, "plant.hcl")}, load.Options{})).Plant()
}

const oneDay = `
horizon {
  from = "2026-03-02"
  to   = "2026-03-02"
}
check "on_time" { condition = scores.late_orders == 0 }`

// edited returns a plan's document as a reader of the JSON has it.
func edited(t *testing.T, plant *plan.Plant, units ...int) *report.Document {
	t.Helper()
	return must(report.Read(written(t, report.New(must(plant.Score(plan.Plan{units}, "board"))), JSON)))
}

func expectPage(t *testing.T, d *report.Document, wanted, unwanted string) {
	t.Helper()
	if page := string(written(t, d, HTML)); !strings.Contains(page, wanted) || strings.Contains(page, unwanted) {
		t.Errorf("the page lacks %q, or has %q", wanted, unwanted)
	}
}

func TestAHeldOrderThatIsDueIsLateInAHorizon(t *testing.T) {
	d := edited(t, editable(t, oneDay).With(plan.Choices{Held: []int{2}}), 0, 1, 4, 3)
	expect(t, "the late orders and the check", fmt.Sprint(d.Horizon.LateOrders, d.Horizon.Checks[0].Holds), "1 false")
	expect(t, "the backlog", sheetRows(t, d, "Backlog")[1], []string{"C", "unit", "1", "", "2026-03-02", "1", "held", "", "", plan.HeldMessage})
	expectPage(t, d, "held back by the planner", "none is late")
}

func TestAHeldOrderThatIsDueIsLateInAPlainDemand(t *testing.T) {
	plant := editable(t, `
rule "late" {
  type   = "position"
  latest = "due"
}
check "on_time" { condition = scores.late == 0 }`)
	whole, waits, due := edited(t, plant, 0, 1, 2, 3, 4), edited(t, plant, 0, 1, 2, 3), edited(t, plant, 0, 1, 4, 3)
	summary := func(d *report.Document) string {
		return fmt.Sprint(d.Results[0].Scores["late"], d.Results[0].Objective[0], d.Demands[0].Checks[0].Holds, len(d.Backlog))
	}
	expect(t, "the scores", []string{summary(whole), summary(waits), summary(due)}, []string{"0 0 true 0", "0 0 true 1", "2 2 false 1"})
	expect(t, "the days late", []int{waits.Backlog[0].DaysLate, due.Backlog[0].DaysLate}, []int{0, 1})
	expect(t, "the held order", sheetRows(t, due, "Backlog")[1][2], "C")
	expectPage(t, due, "is held back, though it is due", "Every rule is kept")
	expectPage(t, waits, "<tr><th>E</th>", "not all of them can wait")
}

func TestADayBeyondItsSlotsIsNotBuildable(t *testing.T) {
	d := edited(t, editable(t, oneDay), 0, 1, 2, 3, 4)
	const warning = "NOT BUILDABLE: the day has 5 units, but only 4 slots"
	load, rows := d.Horizon.Days[0].Loads[0], csvRows(t, d)
	expect(t, "the load", fmt.Sprint(load.Load, *load.Max, " ", load.Level()), "3 2 over")
	expect(t, "the plan's warning", rows[1][len(rows[1])-1], warning)
	expectPage(t, d, warning, "✓ buildable")
}

func TestAnEditedPlanIsNoFallbackInWords(t *testing.T) {
	d := edited(t, editable(t, oneDay), 0, 2, 1, 3)
	expect(t, "the warning", d.Demands[0].Warning(), "NOT BUILDABLE: this plan breaks the hard rule roofs")
	expect(t, "the comparison", sheetRows(t, d, "Comparison")[1][5], "not buildable")
	expectPage(t, d, "2 units with sunroof = yes in 2", "east bad")
}

func TestLoadsHaveOneSetOfLevels(t *testing.T) {
	for i, load := range []float64{94, 95, 100, 101} {
		expect(t, fmt.Sprint(load, " of 100"), report.Load{Load: load, Max: new(100.0)}.Level(), report.Levels()[i].Name)
	}
}
