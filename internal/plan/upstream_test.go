package plan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// threeShops has one day of 40 slots, and wants another order in each shop.
const threeShops = `
line { cycle_time = "36m" }
table "orders" { file = "bank.csv" }
shop "weld" {}
shop "paint" {
  buffer { places = 6 }
}
shop "assembly" {
  buffer {
    lanes = 3
    depth = 4
  }
}
rule "jigs" {
  type      = "changeover"
  attribute = "product"
  shop      = "weld"
}
rule "colours" {
  type      = "changeover"
  attribute = "colour"
  shop      = "paint"
}
rule "reds" {
  type    = "spacing"
  where   = { colour = "red" }
  min_gap = 1
  hard    = true
}
`

// republished is a synthetic day that was published, and its bank.
type republished struct {
	*testing.T
	bank  []string
	files map[string]string
	first *plan.Outcome
}

func publishDay(t *testing.T, seed uint64, weights string) *republished {
	r, d := rand.New(rand.NewPCG(seed, 24)), &republished{T: t, files: map[string]string{}}
	for u := range 40 {
		d.bank = append(d.bank, fmt.Sprintf("N%d,%c,%s", u, 'a'+r.IntN(2), []string{"red", "white", "white", "blue", "black"}[r.IntN(5)]))
	}
	d.first = d.solve("", "objective { minimize = { "+weights+" } }")
	rows, route := "demand,position,order,weld_position,paint_position,assembly_lane\n", d.first.Routes[0]
	for k, u := range d.first.Plan[0] {
		rows += fmt.Sprintf("2026-03-02,%d,N%d,%d,%d,%d\n", k+1, u, 1+slices.Index(route.Orders[0], u), 1+slices.Index(route.Orders[1], u), route.Lanes[2][k])
	}
	d.files["plan.csv"] = rows
	d.first = d.solve(`published = "plan.csv"`, "") // the earlier shops have now built its first units
	return d
}

func (d *republished) solve(horizon, more string) *plan.Outcome {
	d.files["bank.csv"] = "order,product,colour\n" + strings.Join(d.bank, "\n")
	d.files["week.hcl"] = threeShops + more + "\nhorizon {\n from = \"2026-03-02\"\n days = 1\n" + horizon + "\n}\n"
	h := loadFiles(d.T, d.files)
	h.Lines[0].Entries[0] = entry("local_search", 30000)
	day := must(h.Solve(d.Context(), plan.Config{}))
	route := day.Routes[0]
	for i, buffer := range []buffertest.Buffer{{Fill: 6}, {Lanes: 3, Depth: 4, Fill: 9}} {
		if err := buffertest.Play(buffer, route.Orders[i], route.Orders[i+1], route.Lanes[i+1]); err != nil {
			d.Fatal(err)
		}
	}
	return day
}

func colourChanges(day *plan.Outcome) float64 {
	return day.Days[0].Report.Recommended().Evaluation.Scores["colours"]
}

// moved counts the units that have left their published turn in a shop.
func (d *republished) moved(day *plan.Outcome, shop int) int {
	numbers := func(w *plan.Outcome) []string {
		units := slices.DeleteFunc(slices.Clone(w.Routes[0].Orders[shop]), func(u int) bool { return u == plan.Empty })
		return lists.Map(units, func(u int) string { return w.Horizon.Orders[u].Number })
	}
	was, now := numbers(d.first), numbers(day)
	was = slices.DeleteFunc(was, func(number string) bool { return !slices.Contains(now, number) })
	return len(was) - len(lists.LongestCommon(was, now))
}

func TestAUnitThatReplacesAnotherTakesItsPlacesUpstream(t *testing.T) {
	plant := loadFiles(t, map[string]string{"week.hcl": twoShops + redsApart, "bank.csv": colouredBank(37)}).Plant()
	week := must(plant.Solve(t.Context(), plan.Config{}))
	spare := week.Backlog[0].Unit
	for k, gone := range week.Plan[1] {
		edited := week.Plan.Moved(spare, plan.Move{Day: 1, Position: k, Exchange: true})
		routes := must(plant.Follow(edited, week.Routes))
		want := slices.Clone(week.Routes[1].Orders[0])
		if want[slices.Index(want, gone)] = spare; !slices.Equal(routes[1].Orders[0], want) || !slices.Equal(routes[1].Lanes[1], week.Routes[1].Lanes[1]) {
			t.Errorf("with %d for %d, %v becomes %v", spare, gone, week.Routes[1], routes[1])
		}
	}
}

func TestAnOpenDayKeepsItsBlocksWhenItsOrderCannotStay(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	var more float64
	for seed := range uint64(4) {
		d := publishDay(t, seed, "colours = 3, jigs = 1")
		for _, k := range []int{18, 22, 26, 30} {
			d.bank[d.first.Plan[0][k]] = ""
		}
		day := d.solve(`published = "plan.csv"`, "objective { minimize = { colours = 3, jigs = 1 } }")
		if more += colourChanges(day) - colourChanges(d.first); d.moved(day, 1) > 12 {
			t.Errorf("seed %d: %d units move in paint", seed, d.moved(day, 1))
		}
	}
	if more > 9 {
		t.Errorf("the days have %v colour changes more", more)
	}
}

func TestStabilityWithNoWeightFreesOnlyItsShop(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	for seed := range uint64(2) {
		d := publishDay(t, seed, "jigs = 1")
		day := d.solve(`published = "plan.csv"`, "measure \"stability\" { shop = \"paint\" }\nobjective { minimize = { colours = 1, stability = 0 } }")
		if colourChanges(day) > colourChanges(d.first)-4 || d.moved(day, 0)+d.moved(day, 2) > 0 {
			t.Errorf("seed %d: %v colour changes become %v, and %d units move in other shops", seed, colourChanges(d.first), colourChanges(day), d.moved(day, 0)+d.moved(day, 2))
		}
	}
}

func TestOnlyHardRulesUpstreamTellTheBacklogApart(t *testing.T) {
	h := loadFiles(t, map[string]string{"week.hcl": twoShops, "bank.csv": colouredBank(60)})
	w := must(h.Draft())
	if kinds := w.Kinds(); !w.Guesses || w.Blind || kinds[0] != kinds[3] || kinds[1] != kinds[2] || kinds[0] == kinds[1] {
		t.Errorf("the kinds are %v, and blind is %v", kinds, w.Blind)
	}
}
