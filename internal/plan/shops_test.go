package plan_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// twoShops has days of 12 slots. Paint is 5 cycles ahead, and 1 more for each of its stations.
const twoShops = `
line { cycle_time = "2h" }
table "orders" { file = "bank.csv" }
shop "paint" {}
shop "assembly" {
  buffer {
    lanes = 3
    depth = 3
    fill  = 6
  }
}
rule "blocks" {
  type       = "run"
  attribute  = "colour"
  min        = 3
  carry_over = true
  shop       = "paint"
  hard       = true
}
horizon {
  from = "2026-03-02"
  days = 3
  due  = "due"
}
`

// redsApart is what no order that has paint's blocks can keep.
const redsApart = `
rule "reds" {
  type    = "spacing"
  where   = { colour = "red" }
  min_gap = 1
  hard    = true
}
`

// colouredBank has a red order, and then two white ones.
func colouredBank(units int) string {
	rows := "order,product,colour,due\n"
	for u := range units {
		colour := colourOf(u)
		rows += fmt.Sprintf("N%d,%s,%s,2026-03-04\n", u, colour, colour)
	}
	return rows
}

func colourOf(unit int) string { return []string{"red", "white", "white"}[unit%3] }

// inTurn returns a shop's days end to end, with their lanes.
func inTurn(routes plan.Routes, shop int) (units, lanes []int) {
	for _, route := range routes {
		if len(route.Orders) > 0 {
			units, lanes = append(units, route.Orders[shop]...), append(lanes, route.Lanes[shop]...)
		}
	}
	return units, lanes
}

func checkLanes(t *testing.T, days plan.Plan, routes plan.Routes) {
	t.Helper()
	painted, _ := inTurn(routes, 0)
	_, lanes := inTurn(routes, 1)
	if err := buffertest.Play(buffertest.Buffer{Lanes: 3, Depth: 3, Fill: 6}, painted, slices.Concat(days...), lanes); err != nil {
		t.Fatalf("%v along %v: %v", days, routes, err)
	}
}

func checkBlocks(t *testing.T, week *plan.Outcome) {
	t.Helper()
	checkLanes(t, week.Plan, week.Routes)
	spell := func(units []int) string {
		return strings.Join(lists.Map(units, func(u int) string { return colourOf(u)[:1] }), "")
	}
	painted, _ := inTurn(week.Routes, 0)
	runs := strings.Fields(strings.NewReplacer("r", "r ", "w", "w ").Replace(spell(painted)))
	for k, length := 1, 1; k < len(runs); k++ {
		if runs[k] == runs[k-1] {
			length++
		} else if length < 3 {
			t.Fatalf("paint builds %s", spell(painted))
		} else {
			length = 1
		}
	}
	if assembled := spell(slices.Concat(week.Plan...)); strings.Contains(assembled, "rr") || len(assembled) != 36 {
		t.Fatalf("assembly builds %s", assembled)
	}
}

func TestABufferLetsAFullWeekKeepRulesThatNoOneOrderCan(t *testing.T) {
	testrun.Long(t)
	for _, sequencer := range []string{"local_search", "goal_chasing_1"} { // the second knows no shops
		h := loadFiles(t, map[string]string{"week.hcl": twoShops + redsApart, "bank.csv": colouredBank(36)})
		h.Lines[0].Entries[0] = entry(sequencer, 20_000)
		week := must(h.Solve(t.Context(), plan.Config{}))
		checkWhole(t, week)
		checkBlocks(t, week)
		chosen := h.Plant().With(plan.Choices{Routes: week.Routes})
		checkBlocks(t, must(chosen.Score(week.Plan, "given")))
		checkBlocks(t, must(chosen.Improve(t.Context(), week.Plan, "improved", plan.Config{})))
	}
}

func TestEditsAreRepairedUpstreamAcrossShortAndEmptyDays(t *testing.T) {
	plant, r := loadFiles(t, map[string]string{"week.hcl": twoShops + redsApart, "bank.csv": colouredBank(36)}).Plant(), rand.New(rand.NewPCG(24, 1))
	week := must(plant.Solve(t.Context(), plan.Config{}))
	if same := must(plant.Follow(week.Plan, week.Routes)); fmt.Sprint(same) != fmt.Sprint(week.Routes) {
		t.Fatalf("with no edit, %v becomes %v", week.Routes, same)
	}
	days, routes := week.Plan, week.Routes
	for range 150 {
		day, unit := r.IntN(3), r.IntN(36)
		if len(days[1]) > 0 && r.IntN(2) == 0 {
			day, unit = 2*r.IntN(2), days[1][0]
		}
		edited := days.Moved(unit, plan.Move{Day: day, Position: r.IntN(max(1, len(days[day])))})
		_, err := plant.With(plan.Choices{Routes: routes}).Glance(edited)
		if _, isRefused := errors.AsType[*plan.RouteError](err); !isRefused && len(routes[day].Orders) > 0 && fmt.Sprint(edited) != fmt.Sprint(days) {
			t.Fatalf("%v passes with the routes of %v: %v", edited, days, err)
		}
		days, routes = edited, must(plant.Follow(edited, routes))
		checkLanes(t, days, routes)
	}
}

func TestAPartIsNeededWhenItsOwnShopFitsIt(t *testing.T) {
	// Paint launches its 12 positions of the second day from 12:00 on the first, so only the last 3 are after the delivery.
	files := map[string]string{"bank.csv": colouredBank(36), "supply.csv": "part,quantity,time\nlacquer,99,2026-03-03 05:00\n", "week.hcl": twoShops + `
table "supply" { file = "supply.csv" }
station "booth" { shop = "paint" }
part "lacquer" { station = "booth" }
product "red" {
  parts = { lacquer = 1 }
  times = { booth = 60 }
}
product "white" {
  parts = {}
  times = { booth = 60 }
}
`}
	week := must(loadFiles(t, files).Solve(t.Context(), plan.Config{}))
	checkWhole(t, week)
	checkLanes(t, week.Plan, week.Routes)
	painted, _ := inTurn(week.Routes, 0)
	first := slices.IndexFunc(week.Routes[1].Orders[0], func(u int) bool { return colourOf(u) == "red" })
	if slices.ContainsFunc(week.Plan[0], func(u int) bool { return colourOf(u) == "red" }) || first >= 0 && first < 9 || len(painted) != 36 {
		t.Errorf("paint builds %v", week.Routes)
	}
}

func TestBodiesInATableGoFirstInTheirLanes(t *testing.T) {
	testrun.Long(t)
	bank := strings.Replace(colouredBank(60), "N1,white,white,2026-03-04", "N1,white,white,2026-03-02", 1)
	bank = strings.NewReplacer("N55,white,white,2026-03-04", "N55,white,white,", "N56,white,white,2026-03-04", "N56,white,white,").Replace(bank)
	h := loadFiles(t, map[string]string{"bank.csv": bank, "buffer.csv": "order,lane\nN56,2\nN55,2\nN58,3\n", "week.hcl": twoShops + redsApart + `table "buffer" { file = "buffer.csv" }`})
	week := must(h.Solve(t.Context(), plan.Config{}))
	checkBlocks(t, week)
	route := week.Routes[0]
	lanes := lists.Map([]int{56, 55, 58}, func(u int) int { return route.Lanes[1][max(0, slices.Index(week.Plan[0], u))] })
	if !slices.Equal(route.Orders[0][:3], []int{56, 55, 58}) || !slices.Equal(lanes, []int{2, 2, 3}) {
		t.Errorf("the first day is %v", route)
	}
	_, err := h.Plant().Follow(plan.Plan{{55, 56}, nil, nil}, nil)
	if _, isRefused := errors.AsType[*plan.RouteError](err); !isRefused {
		t.Errorf("a body passes another in its lane: %v", err)
	}
}

func TestAnOrderThatFitsNoBlockDoesNotCostTheNextDay(t *testing.T) {
	testrun.Long(t)
	// The first day has a body, so the draft leaves its blocks to the buffer.
	h := loadFiles(t, map[string]string{
		"bank.csv": colouredBank(24) + "R,blue,blue,2026-03-02\n", "buffer.csv": "order,lane\nN1,1\n",
		"week.hcl": twoShops + redsApart + `table "buffer" { file = "buffer.csv" }`,
	})
	h.Lines[0].Entries[0] = entry("local_search", 20_000)
	h.Lines[0].Entries[0].TimeLimit = 2 * time.Second // it sets the effort of the horizon's own searches
	week := must(h.Solve(t.Context(), plan.Config{}))
	checkLanes(t, week.Plan, week.Routes)
	if len(week.Backlog) > 1 {
		t.Errorf("the plan is %v", week.Plan)
	}
}
