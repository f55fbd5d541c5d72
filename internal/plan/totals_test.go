package plan_test

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// A van takes 9 hours at a station that has 6 for it, so each costs a helper 3.
const vansAndCars = `
line { cycle_time = "6h" }
product "van" { times = { trim = 32400 } }
product "car" { times = { trim = 3600 } }
station "trim" {}
table "orders" { file = "bank.csv" }
measure "max_deviation" {}
measure "line_length" {}
measure "work_overload" {}
`

func scoreOf(t plan.Totals, name string) plan.Total {
	return t.Scores[slices.IndexFunc(t.Scores, func(s plan.Total) bool { return s.Name == name })]
}

func TestAWeekIsTotalledBesideItsList(t *testing.T) {
	h := loadFiles(t, map[string]string{
		"week.hcl": vansAndCars + `
rule "apart" {
  type    = "spacing"
  where   = { product = "van" }
  min_gap = 1
  hard    = true
}
horizon {
  from = "2026-03-02"
  days = 2
}`,
		"bank.csv": "order,product,due,release\nA,van,,2026-03-03\nB,van,,\nC,van,,\nD,car,,\nE,car,,\nF,car,,\nG,car,,\nH,car,,\nI,car,2026-03-02,\n",
	})
	if listed := must(h.AsListed()).Plan; !reflect.DeepEqual(listed, plan.Plan{{1, 2, 3, 4}, {0, 5, 6, 7}}) {
		t.Fatal("the list is built as ", listed)
	}
	d := report.New(must(h.Plant().Score(plan.Plan{{8, 1, 3, 2}, {4, 5, 6, 7}}, "given")))
	own, listed := d.Horizon.Totals, d.Horizon.AsListed
	for name, want := range map[string][2]float64{
		"work_overload": {2 * 10800, 3 * 10800}, "apart": {0, 1},
		"max_deviation": {0.5, 1}, "line_length": {32400, 43200}, // of the worst day
	} {
		if got := [2]float64{own.Scores[name], listed.Scores[name]}; got != want {
			t.Errorf("%s comes to %v, and not %v", name, got, want)
		}
	}
	own.Scores, listed.Scores = nil, nil
	greatest := []string{"max_deviation", "line_length"}
	if !reflect.DeepEqual(*own, report.Totals{Units: 8, Backlog: 1, HelperHours: 6, Greatest: greatest}) ||
		!reflect.DeepEqual(*listed, report.Totals{Units: 8, LateOrders: 1, Backlog: 1, UnbuildableDays: 1, HelperHours: 9, Greatest: greatest, OtherUnits: 1}) {
		t.Errorf("the plan has %+v, and the list %+v", own, listed)
	}
	if note := d.Horizon.Unlike(); !strings.Contains(note, "the plan builds 1 unit that the list does not, and the list builds 1 unit") {
		t.Error("the note is ", note)
	}
}

func TestAPlainDayIsTotalledOverItsShops(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"day.hcl": `
line { cycle_time = "6h" }
shop "body" {}
shop "assembly" {}
station "weld" { shop = "body" }
station "trim" {}
product "van" { times = { weld = 25200, trim = 32400 } }
product "car" { times = { weld = 3600, trim = 3600 } }
table "orders" { file = "bank.csv" }
measure "work_overload" { shop = "body" }
rule "due" {
  type    = "position"
  latest = "by"
  earliest = "from"
}
`,
		"bank.csv": "order,product,by,from\nA,van,4,3\nB,car,1,1\nC,van,3,1\nD,car,2,1\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	p := must(load.Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folder, "day.hcl")}, load.Options{})).Plant()
	// A is early, B is late, and D is held back though it is due.
	got := p.Totals(must(p.Score(plan.Plan{{0, 1, 2}}, "given")))
	if got.Units != 3 || got.LateOrders != 2 || got.Backlog != 1 || got.HelperHours != 2*(1+3) || scoreOf(got, "work_overload").Value != 2*3600 {
		t.Errorf("the totals are %+v", got)
	}
}
