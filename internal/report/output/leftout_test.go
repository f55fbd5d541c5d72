package output

import (
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
)

func withLeftOut(d *report.Document) *report.Document {
	d.AddLeftOut([]inspection.Inspection{{Scenario: "s", Tables: []inspection.Table{
		{Kind: "bom", File: "bom.csv"},
		{Kind: "orders", File: "in/erp.xlsx", Sheet: "Open", LeftOut: []inspection.LeftOut{{Reason: "cancelled", Count: 12}, {Reason: "a total", Count: 1}}},
	}}})
	return d
}

func TestSummaryCountsTheRowsLeftOut(t *testing.T) {
	rows := sheetRows(t, withLeftOut(documentOf(t, vans(false))), "Summary")
	const want = `13 rows of table "orders" in erp.xlsx, sheet "Open": cancelled (12); a total (1)`
	if rows[1][2] != "left out" || rows[1][3] != want || rows[2][2] == "left out" {
		t.Errorf("got %q", rows)
	}
}

func TestSummarySaysWhatIsWrongWithTheWholePlan(t *testing.T) {
	d := documentOf(t, vans(false))
	d.Horizon = &report.Horizon{Scenario: "week", Faults: []string{"too early"}, Checks: []report.Check{{Name: "all_built", Message: "3 wait"}}}
	want := [][]string{{"week", "", "not allowed", "too early"}, {"week", "", "check all_built", "FAILS: 3 wait"}}
	if rows := sheetRows(t, d, "Summary"); !slices.EqualFunc(rows[1:3], want, slices.Equal) {
		t.Errorf("got %q", rows)
	}
}
