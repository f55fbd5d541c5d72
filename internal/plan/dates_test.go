package plan_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// twoShifts has one slot a day at 22:00 and one at 06:00, in that order in a plan, on 2 and 3 March.
func twoShifts(t *testing.T, rows string) *plan.Horizon {
	t.Helper()
	line := "line {\ncycle_time = \"4h\"\nshift \"only\" {\nfrom = %q\nto = %q\n}\n}"
	return loadFiles(t, map[string]string{
		"night.hcl": fmt.Sprintf(line, "22:00", "02:00"), "day.hcl": fmt.Sprintf(line, "06:00", "10:00"), "bank.csv": "order,ready,due\n" + rows,
		"week.hcl": `
table "orders" { file = "bank.csv" }
horizon {
  from    = "2026-03-02"
  to      = "2026-03-03"
  release = "ready"
  due     = "due"
  line "night" { scenario = "night.hcl" }
  line "day" { scenario = "day.hcl" }
}`,
	})
}

func TestALineThatBeginsAfterTheDueTimeIsLate(t *testing.T) {
	for due, want := range map[string][]int{
		"2026-03-02":       {0, 0, 1, 1, 2},
		"2026-03-02 05:59": {1, 1, 2, 2, 3},
		"2026-03-02 06:00": {1, 0, 1, 1, 2},
		"2026-03-02 22:00": {0, 0, 1, 1, 2},
		"2026-03-03 12:00": {0, 0, 1, 0, 1},
		"00.00.0000":       {0, 0, 0, 0, 0},
		"1900-01-01":       {0, 0, 0, 0, 0},
		"01/01/1753":       {0, 0, 0, 0, 0},
		"NULL":             {0, 0, 0, 0, 0},
	} {
		h := twoShifts(t, "A,,"+due+"\n")
		if got := lists.Map([]int{0, 1, 2, 3, -1}, func(day int) int { return h.DaysLate(day, 0) }); !slices.Equal(got, want) {
			t.Errorf("due by %s, it is late by %v, want %v", due, got, want)
		}
	}
}

func TestOrdersDueAtNoonGoToTheDayShift(t *testing.T) {
	week := must(twoShifts(t, "A,,2026-03-02 12:00\nB,,2026-03-02\nC,,2026-03-03 12:00\nD,,2026-03-03\n").Solve(t.Context(), plan.Config{}))
	if got := slices.Concat(week.Plan...); !slices.Equal(got, []int{1, 0, 3, 2}) || week.DaysLate != 0 {
		t.Errorf("got %v, with %v days late", week.Plan, week.DaysLate)
	}
}

func TestReasonsTellTheLinesOfOneDateApart(t *testing.T) {
	h := twoShifts(t, "A,,2026-03-02 12:00\nB,,2026-03-02 12:00\nC,2026-03-02 07:00,2026-03-02 12:00\n")
	week := must(h.Score(plan.Plan{{1}, {0}, {2}, nil}))
	got := lists.Map(week.Late, func(d plan.Delay) plan.Reason { return d.Reason })
	if !slices.Equal(got, []plan.Reason{plan.ReasonCapacity, plan.ReasonRelease}) || !strings.Contains(week.Late[0].Message, "the 1 slot ") {
		t.Errorf("got %+v", week.Late)
	}
	// Both may have the first night, and only one the morning before it.
	week = must(twoShifts(t, "A,,\nB,2026-03-02 07:00,\nC,,\nD,,\nE,,\nF,,\n").Score(plan.Plan{{2}, {3}, {4}, {5}}))
	if !strings.Contains(week.Backlog[0].Message, "the 4 slots") || !strings.Contains(week.Backlog[1].Message, "the 3 slots") {
		t.Errorf("got %+v", week.Backlog)
	}
}
