package plan_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// paintedWeek is a synthetic bank with a letter for each order's colour, of which twelve are due each day.
type paintedWeek struct {
	colours string
	// painted counts the first orders, which wait in the buffer.
	painted int
	// slack is the days by which all are due later.
	slack int
	// rules are further ones, and published is a plan's file.
	rules, published string
}

// solve wants runs of 3 or 4 in paint. A dash is an order that is cancelled.
func (w paintedWeek) solve(t *testing.T) *plan.Outcome {
	text := strings.Replace(twoShops, "min        = 3", "min = 3\nmax = 4", 1) + strings.Replace(w.rules, `"red"`, `"r"`, 1)
	bank, buffer := "order,product,colour,due\n", "order,lane\n"
	for u, colour := range w.colours {
		if colour != '-' {
			bank += fmt.Sprintf("N%d,%c,%c,2026-03-%02d\n", u, colour, colour, 2+u/12+w.slack)
		}
		if u < w.painted {
			buffer += fmt.Sprintf("N%d,%d\n", u, 1+u%3)
		}
	}
	if w.painted > 0 {
		text += `table "buffer" { file = "buffer.csv" }`
	}
	if w.published != "" {
		text = strings.Replace(text, "days = 3", "days = 3\npublished = \"plan.csv\"", 1)
	}
	h := loadFiles(t, map[string]string{"week.hcl": text, "bank.csv": bank, "buffer.csv": buffer, "plan.csv": w.published})
	h.Lines[0].Entries[0] = entry("local_search", 2000)
	h.Lines[0].Entries[0].TimeLimit = time.Second // it sets the effort of the horizon's own searches
	return must(h.Solve(t.Context(), plan.Config{}))
}

func spell(week *plan.Outcome, units []int) string {
	return strings.Join(lists.Map(units, week.Horizon.Product), "")
}

var wholeRuns = regexp.MustCompile(`^(r{3,4} |w{3,4} |b{3,4} )*(r{1,4}|w{1,4}|b{1,4})$`)

func TestDaysAreFullBehindWhatPaintHasReallyBuilt(t *testing.T) {
	testrun.Long(t)
	spare := strings.Repeat("wrwb", 8)
	for name, w := range map[string]paintedWeek{
		"too few orders part the runs":         {colours: "wrwrwrwrwwww" + "wwwwrwwwwrwr" + "wwwwwwwwwbbb" + spare, rules: redsApart},
		"a painted run is too short":           {colours: "wwwr" + "wwwwbbbb" + "wwwwbbbbwwww" + "bbbbwwwwbbbb" + spare, painted: 4},
		"its rest must be passed in the lanes": {colours: "wwwr" + "wwwwbbbb" + "wwwwbbbbwwww" + "bbbbwwwwbbbb" + spare, painted: 4, rules: redsApart},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			week := w.solve(t)
			checkLanes(t, week.Plan, week.Routes)
			order, _ := inTurn(week.Routes, 0)
			painted := w.colours[:w.painted] + spell(week, slices.DeleteFunc(order, func(u int) bool { return u < w.painted }))
			runs := regexp.MustCompile(`r+|w+|b+`).FindAllString(painted, -1)
			assembled := spell(week, slices.Concat(week.Plan...))
			if len(assembled) != 36 || !wholeRuns.MatchString(strings.Join(runs, " ")) || w.rules != "" && strings.Contains(assembled, "rr") || week.Faults != nil {
				t.Errorf("paint builds %s, and assembly %s. The faults are %q", runs, assembled, week.Faults)
			}
		})
	}
}

func TestADayThatNoOrderCanBeginIsAFault(t *testing.T) {
	week := paintedWeek{colours: strings.Repeat("w", 30), painted: 4}.solve(t)
	if len(week.Faults) == 0 || !strings.Contains(week.Faults[0], `2026-03-03: the line stands still with 26 units waiting, since rule "blocks"`) {
		t.Errorf("the plan is %v, and the faults are %q", week.Plan, week.Faults)
	}
}

// One red order would hide that the line stands still, and leave paint with a run that nothing completes.
func TestADayIsNotBegunWithARunThatStaysTooShort(t *testing.T) {
	week := paintedWeek{colours: strings.Repeat("w", 30) + "r", painted: 4}.solve(t)
	if built := spell(week, slices.Concat(week.Plan...)); built != "wwww" || len(week.Faults) == 0 {
		t.Errorf("the line builds %s, and the faults are %q", built, week.Faults)
	}
}

// withRedsApart is a plan in which paint builds some orders as they are listed, and assembly lets no red one follow another.
func withRedsApart(colours string) string {
	rows, left, last := "demand,position,order,product,colour,paint_position\n", lists.Indexes(len(colours)), byte(0)
	for k := range len(colours) {
		i := slices.IndexFunc(left, func(u int) bool { return colours[u] != 'r' || last != 'r' })
		u := left[i]
		left, last = slices.Delete(left, i, i+1), colours[u]
		rows += fmt.Sprintf("2026-03-%02d,%d,N%d,%c,%c,%d\n", 2+k/12, 1+k%12, u, last, last, 1+u%12)
	}
	return rows
}

func TestPublishedDaysStayWhereBlocksLieAcrossThem(t *testing.T) {
	// The most urgent orders of the backlog would make a day without the rest of the last block.
	const backlog = "wwwwrrrr----" + "wwwwrrrrwwww" + "rrrrwwwwbbbb"
	for _, c := range []struct {
		published, backlog string
		built              int
	}{
		{"wwwrrrwwwwbb" + "bwwwwrrrwwww", backlog, 36},
		{"wwwrrrwwwbbb" + "wwwwrrrwwwwb", backlog, 36},
		{"wwwrrrwwwwbb" + "bwwwwrrrwwwb", backlog, 36},
		// Only one of the last two colours can end the week. The other is not late, so it waits.
		{"wwwrrrwwwbbb" + "wwwrrrbbbbww", "ww----------" + "br", 27},
	} {
		colours := c.published
		week := paintedWeek{colours: colours + c.backlog, published: withRedsApart(colours), rules: redsApart, slack: 5}.solve(t)
		order, _ := inTurn(week.Routes, 0)
		painted, changes := spell(week, order), slices.DeleteFunc(week.Changes, func(c plan.Change) bool { return c.Kind == plan.ChangeAdded })
		runs := regexp.MustCompile(`r+|w+|b+`).FindAllString(painted, -1)
		if len(changes) > 0 || len(painted) != c.built || !strings.HasPrefix(painted, colours) || !wholeRuns.MatchString(strings.Join(runs, " ")) {
			t.Errorf("after %s, paint builds %s, with the changes %+v", colours, painted, changes)
		}
	}
}

func TestALikeOrderTakesTheCancelledOnesPlaceInABlock(t *testing.T) {
	colours, rows := "wwwrrrwwwbbb"+"rrrwwwrrrrww"+"wbbbwwwwrrrr", "demand,position,order,product,colour,paint_position,assembly_lane\n"
	for u, colour := range colours {
		rows += fmt.Sprintf("2026-03-%02d,%d,N%d,%c,%c,%d,%d\n", 2+u/12, 1+u%12, u, colour, colour, 1+u%12, 1+u%3)
	}
	week := paintedWeek{colours: colours[:13] + "-" + colours[14:] + "wr", published: rows}.solve(t)
	if order, _ := inTurn(week.Routes, 0); spell(week, order) != colours || week.Moved > 0 {
		t.Errorf("paint builds %s, and %d units change their day", spell(week, order), week.Moved)
	}
}
