package plan_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// mixedOrder has its dates as days of March.
type mixedOrder struct {
	colour                 byte
	quantity, release, due int
	isWide                 bool
}

// mixedWeek is a synthetic bank for one or two lines, of which the second builds no wide orders.
type mixedWeek struct {
	orders map[string]mixedOrder
	split  plan.Split
	// hooks is the stock of the part that each blue unit needs, or 0 if there is no supply table.
	hooks int
	files map[string]string
}

func newMixedWeek(seed uint64) mixedWeek {
	r := rand.New(rand.NewPCG(seed, 24))
	w := mixedWeek{orders: map[string]mixedOrder{}, split: []plan.Split{plan.SplitAny, plan.SplitSameLine, plan.SplitNever}[seed%3]}
	lines, bank := 1+int(seed/3%2), "order,product,colour,wide,quantity,release,due\n"
	for units := 0; units < 50*lines; {
		o := mixedOrder{"wwwrrb"[r.IntN(6)], 1 + r.IntN(3)*r.IntN(2), 2 + r.IntN(3)*r.IntN(2), min(5, 2+units/(12*lines)), r.IntN(4) == 0}
		name := fmt.Sprint("N", len(w.orders))
		bank += fmt.Sprintf("%s,%c,%c,%t,%d,2026-03-%02d,2026-03-%02d\n", name, o.colour, o.colour, o.isWide, o.quantity, o.release, max(o.release, o.due))
		w.orders[name], units = o, units+o.quantity
	}
	line, _, _ := strings.Cut(strings.NewReplacer("min        = 3", "min = 3\nmax = 4", `table "orders" { file = "bank.csv" }`, "").Replace(twoShops), "horizon {")
	line += strings.Replace(redsApart, `"red"`, `"r"`, 1)
	if seed/6%2 == 1 {
		w.hooks = 3 + r.IntN(3*lines)
		line += "table \"supply\" { file = \"supply.csv\" }\npart \"hook\" {}\nproduct \"b\" { parts = { hook = 1 } }\nproduct \"r\" { parts = {} }\nproduct \"w\" { parts = {} }\n"
	}
	blocks := []string{"line \"a\" { scenario = \"line.hcl\" }\n", "line \"b\" {\nscenario = \"line.hcl\"\nwhere = { wide = \"false\" }\n}\n"}
	w.files = map[string]string{
		"bank.csv": bank, "line.hcl": line, "supply.csv": fmt.Sprintf("part,quantity\nhook,%d\n", w.hooks),
		"week.hcl": fmt.Sprintf("table \"orders\" { file = \"bank.csv\" }\nhorizon {\nfrom = \"2026-03-02\"\ndays = 3\nsplit = %q\n%s}\n", w.split, strings.Join(blocks[:lines], "")),
	}
	return w
}

// judge goes by the generated orders, and not by what the horizon has read.
func (w mixedWeek) judge(t *testing.T, week *plan.Outcome) {
	h, built := week.Horizon, map[string][]plan.Day{}
	colours := func(units []int) (text string) {
		for _, u := range units {
			text += string(w.orders[h.Orders[u].Number].colour)
		}
		return text
	}
	for line := range h.Lines {
		var own plan.Plan
		var routes plan.Routes
		for day, d := range h.Days {
			if d.Line != line {
				continue
			}
			own, routes = append(own, week.Plan[day]), append(routes, week.Routes[day])
			for _, u := range week.Plan[day] {
				name := h.Orders[u].Number
				if built[name] = append(built[name], d); d.Date.Day() < w.orders[name].release || line == 1 && w.orders[name].isWide || len(week.Plan[day]) > 12 {
					t.Errorf("%s is among %d units of %s / %s", name, len(week.Plan[day]), d.Scenario, d.Demand)
				}
			}
		}
		checkLanes(t, own, routes)
		painted, _ := inTurn(routes, 0)
		runs, assembled := strings.Join(regexp.MustCompile(`r+|w+|b+`).FindAllString(colours(painted), -1), " "), colours(slices.Concat(own...))
		if !wholeRuns.MatchString(runs) || strings.Contains(assembled, "rr") {
			t.Errorf("line %d paints %s, and assembles %s", line, runs, assembled)
		}
	}
	for name, days := range built {
		onTwoLines := slices.ContainsFunc(days, func(d plan.Day) bool { return d.Line != days[0].Line })
		isParted := onTwoLines || len(days) < w.orders[name].quantity || !days[0].Date.Equal(days[len(days)-1].Date)
		if len(days) > w.orders[name].quantity || w.split == plan.SplitSameLine && onTwoLines || w.split == plan.SplitNever && isParted {
			t.Errorf("%s has %d units, and is built on %v", name, w.orders[name].quantity, days)
		}
	}
	// A bank may run out of the colours that part the white runs.
	faults := slices.DeleteFunc(week.Faults, func(fault string) bool { return strings.Contains(fault, "stands still with") })
	if blue := strings.Count(colours(slices.Concat(week.Plan...)), "b"); w.hooks > 0 && blue > w.hooks || len(faults) > 0 {
		t.Errorf("%d units need %d hooks, and the faults are %q", blue, w.hooks, faults)
	}
}

func TestRefilledDaysKeepLotsLinesReleasesAndStock(t *testing.T) {
	testrun.Long(t)
	// Each has a day that is cut. With 45, one line's refill could take a hook that the other line has counted on.
	for _, seed := range []uint64{2, 45} {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			w := newMixedWeek(seed)
			h := loadFiles(t, w.files)
			for i := range h.Lines {
				h.Lines[i].Entries[0] = entry("local_search", 2000)
				h.Lines[i].Entries[0].TimeLimit = time.Second // it sets the effort of the horizon's own searches
			}
			w.judge(t, must(h.Solve(t.Context(), plan.Config{})))
		})
	}
}
