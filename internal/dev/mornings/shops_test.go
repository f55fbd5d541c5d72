package mornings_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// works is a synthetic line with shops, which works round the clock at one unit an hour.
type works struct {
	*testing.T
	random *rand.Rand
	folder string
	shops  []string
	// buffers stands beside shops.
	buffers []buffertest.Buffer
	// shortest and longest are the paint shop's runs. downtime is a block of the line, and tables are further ones of the file.
	shortest, longest, frozen, days int
	downtime, tables                string
	bank                            []car
	releases                        map[string]string
	// built is by shop, and plan is the last that was published.
	built [][]car
	plan  []car
	// isWhole says that no built unit has been cancelled.
	isWhole bool
}

// car is an order, and its row in a plan. Its lists are by shop.
type car struct {
	order, colour, roof, day string
	positions, lanes         []int
	launches                 []string
	isEmpty                  bool
}

func newWorks(t *testing.T, seed int) *works {
	testrun.Long(t)
	r := rand.New(rand.NewPCG(uint64(seed), 24))
	w := &works{T: t, random: r, folder: t.TempDir(), shops: []string{"body", "paint", "assembly"}[seed/2%2:], longest: 4 + r.IntN(3), shortest: 1 + r.IntN(3), frozen: r.IntN(3), isWhole: true}
	for i := range w.shops {
		w.buffers = append(w.buffers, buffertest.Buffer{Fill: 5 + r.IntN(4)})
		if (seed+i)%2 == 0 {
			w.buffers[i].Lanes, w.buffers[i].Depth = 3+r.IntN(2), 3
		}
	}
	w.built = make([][]car, len(w.shops))
	w.addOrders(100)
	return w
}

func (w *works) addOrders(count int) {
	for range count {
		w.bank = append(w.bank, car{
			order:  fmt.Sprint("N", w.random.Int32()),
			colour: []string{"red", "blue", "white", "white"}[w.random.IntN(4)], roof: []string{"yes", "no", "no", "no", "no"}[w.random.IntN(5)],
		})
	}
}

func (w *works) scenario() string {
	text := `line {
  cycle_time = "1h"
  %s
}
table "orders" { file = "bank.csv" }
table "actuals" { file = "actuals.csv" }
rule "roofs" {
  type    = "ratio"
  where   = { roof = "yes" }
  at_most = 1
  of      = 3
  hard    = true
}
sequencer "local_search" { iterations = 30000 }
horizon {
  from      = "2026-03-02"
  days      = %d
  frozen    = %d
  published = "plans"
  release   = "release"
}
`
	text = fmt.Sprintf(text, w.downtime, cmp.Or(w.days, 3), w.frozen) + w.tables
	for i, name := range w.shops {
		switch b := w.buffers[i]; {
		case i == 0:
			text += fmt.Sprintf("shop %q {}\n", name)
		case b.Lanes == 0:
			text += fmt.Sprintf("shop %q {\n  buffer { places = %d }\n}\n", name, b.Fill)
		default:
			text += fmt.Sprintf("shop %q {\n  buffer {\n    lanes = %d\n    depth = %d\n    fill = %d\n  }\n}\n", name, b.Lanes, b.Depth, b.Fill)
		}
	}
	if len(w.shops) == 0 {
		return text
	}
	return text + fmt.Sprintf(`rule "blocks" {
  type      = "run"
  attribute = "colour"
  min       = %d
  max       = %d
  carry_over = true
  shop      = "paint"
  hard      = true
}
rule "changes" {
  type      = "changeover"
  attribute = "colour"
  shop      = "paint"
}
objective { minimize = { changes = 1 } }
`, w.shortest, w.longest)
}

func (w *works) write(name, text string) {
	if err := os.WriteFile(filepath.Join(w.folder, name), []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
}

func (w *works) launched() []car { return w.built[len(w.built)-1] }

// run returns the plan and its changes, but for added units. It must be buildable.
func (w *works) run(arguments ...string) (plan []car, changes []string) {
	w.Helper()
	bank, actuals := "order,colour,roof,release\n", "order,time\n"
	for _, c := range w.bank {
		bank += fmt.Sprintf("%s,%s,%s,%s\n", c.order, c.colour, c.roof, cmp.Or(w.releases[c.order], "2026-03-01"))
	}
	for _, c := range w.launched() {
		if !c.isEmpty {
			actuals += fmt.Sprintf("%s,%s\n", c.order, c.launches[len(c.launches)-1])
		}
	}
	w.write("bank.csv", bank)
	w.write("actuals.csv", actuals)
	w.write("week.hcl", w.scenario())
	process := exec.CommandContext(w.Context(), "mmsrun", append(arguments, "--format", "json", "--out", "last.csv", "--quiet")...)
	var stdout, stderr bytes.Buffer
	process.Dir, process.Stdout, process.Stderr, process.Env = w.folder, &stdout, &stderr, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	var a answer
	if err := process.Run(); err != nil || json.Unmarshal(stdout.Bytes(), &a.result) != nil {
		w.Fatalf("after %d launches, %q: %v: %s", len(w.launched()), arguments, err, &stderr)
	}
	for _, change := range a.result.Horizon.Replan.Changes {
		if change.Change != "added" {
			changes = append(changes, change.Order+": "+change.Message)
		}
	}
	text, _ := os.ReadFile(filepath.Join(w.folder, "last.csv"))
	rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
	for _, row := range rows[1:] {
		cell := func(name string) string {
			if i := slices.Index(rows[0], strings.NewReplacer("assembly_position", "position", "assembly_launch", "launch").Replace(name)); i >= 0 {
				return row[i]
			}
			return ""
		}
		c := car{order: cell("order"), colour: cell("colour"), roof: cell("roof"), day: cell("demand")}
		for _, shop := range w.shops {
			position, _ := strconv.Atoi(cell(shop + "_position"))
			lane, _ := strconv.Atoi(cell(shop + "_lane"))
			c.positions, c.lanes, c.launches = append(c.positions, position), append(c.lanes, lane), append(c.launches, cell(shop+"_launch"))
		}
		if c.order == "" {
			c.order, c.isEmpty = "empty "+c.launches[len(w.shops)-1], true
		}
		plan = append(plan, c)
	}
	return plan, changes
}

func inShop(plan []car, shop int) []car {
	return slices.SortedFunc(slices.Values(plan), func(a, b car) int {
		return 1000*strings.Compare(a.day, b.day) + a.positions[shop] - b.positions[shop]
	})
}

func ordersOf(cars []car) []string { return lists.Map(cars, func(c car) string { return c.order }) }

func (w *works) hasBuilt(shop int, c car) bool {
	return slices.Contains(ordersOf(w.built[shop]), c.order)
}

// ahead returns what a shop has still to build by a plan.
func (w *works) ahead(plan []car, shop int) []car {
	return slices.DeleteFunc(inShop(plan, shop), func(c car) bool { return w.hasBuilt(shop, c) })
}

// judge holds a plan to the buffers and the hard rules, behind all that has been built.
func (w *works) judge(plan []car) {
	w.Helper()
	last := len(w.shops) - 1
	if len(w.plan) > 0 {
		w.checkTimes(plan)
	}
	for shop := range w.shops {
		waiting := slices.DeleteFunc(slices.Clone(w.built[shop]), func(c car) bool { return w.hasBuilt(last, c) || !slices.Contains(ordersOf(w.bank), c.order) })
		untimed := slices.DeleteFunc(inShop(plan, shop), func(c car) bool { return c.launches[shop] != "" || c.isEmpty })
		if got, want := slices.Sorted(slices.Values(ordersOf(untimed))), slices.Sorted(slices.Values(ordersOf(waiting))); len(w.plan) > 0 && !slices.Equal(got, want) {
			w.Fatalf("after %d launches, %s has built %v, and the plan takes it to have built %v", len(w.launched()), w.shops[shop], want, got)
		}
		if shop == 0 {
			continue
		}
		inLane := map[int]int{}
		for _, c := range plan {
			if lane := c.lanes[shop]; lane > 0 && c.launches[shop-1] == "" && c.launches[shop] != "" {
				if inLane[lane]++; inLane[lane] > w.buffers[shop].Depth {
					w.Fatalf("after %d launches, the plan takes %d units to wait in lane %d before %s", len(w.launched()), inLane[lane], lane, w.shops[shop])
				}
			}
		}
		lanes := func(cars []car) []int { return lists.Map(cars, func(c car) int { return c.lanes[shop] }) }
		coming, leaving := slices.Concat(w.built[shop-1], w.ahead(plan, shop-1)), slices.Concat(w.built[shop], w.ahead(plan, shop))
		if !w.isWhole { // the buffer is played on from what is in it
			isGone := func(c car) bool { return w.hasBuilt(shop, c) || !slices.Contains(ordersOf(plan), c.order) }
			coming, leaving = slices.DeleteFunc(coming, isGone), slices.DeleteFunc(leaving, isGone)
			if slices.ContainsFunc(leaving, func(c car) bool { return c.isEmpty }) { // only the plan knows when those came
				coming = slices.DeleteFunc(inShop(plan, shop-1), func(c car) bool { return isGone(c) || shop < last && c.launches[shop] == "" })
				leaving = slices.DeleteFunc(inShop(plan, shop), func(c car) bool { return !slices.Contains(ordersOf(coming), c.order) })
			}
		}
		if err := buffertest.Play(w.buffers[shop], ordersOf(coming), ordersOf(leaving), lanes(leaving)); err != nil {
			w.Fatalf("after %d launches, before %s: %v", len(w.launched()), w.shops[shop], err)
		}
	}
	assembled := slices.Concat(w.launched(), plan)
	for k := len(w.launched()); k < len(assembled); k++ {
		if assembled[k].roof == "yes" && slices.ContainsFunc(assembled[max(0, k-2):k], func(c car) bool { return c.roof == "yes" }) {
			w.Fatalf("after %d launches, the roof of %s comes too soon", len(w.launched()), assembled[k].order)
		}
	}
	painted := slices.DeleteFunc(slices.Concat(w.built[last-1], w.ahead(plan, last-1)), func(c car) bool { return c.isEmpty })
	for k, length := 0, 0; k < len(painted); k++ {
		isNew := k > 0 && painted[k].colour != painted[k-1].colour
		if isNew && length < w.shortest && !w.hasBuilt(last-1, painted[k]) || !isNew && length >= w.longest && !w.hasBuilt(last-1, painted[k]) {
			w.Fatalf("after %d launches, %s follows a run of %d", len(w.launched()), painted[k].order, length)
		}
		if length++; isNew {
			length = 1
		}
	}
}

// checkTimes wants a replan to launch nothing in the past, one unit at a time in each shop, and no unit before it has come.
func (w *works) checkTimes(plan []car) {
	w.Helper()
	begins := plan[0].launches[len(w.shops)-1]
	for shop, name := range w.shops {
		before := ""
		for _, c := range inShop(plan, shop) {
			at := c.launches[shop]
			if at == "" {
				continue
			}
			if at < begins || at <= before || shop > 0 && at < c.launches[shop-1] {
				w.Fatalf("in a plan that begins at %s, %s has the launches %q, and follows %q in %s", begins, c.order, c.launches, before, name)
			}
			before = at
		}
	}
}

// work keeps to the plan for so many launches.
func (w *works) work(launches int) {
	for w.plan[launches-1].isEmpty { // no actuals show that it has passed
		launches++
	}
	now := w.plan[launches].launches[len(w.shops)-1]
	for shop := range w.shops {
		w.built[shop] = append(w.built[shop], slices.DeleteFunc(w.ahead(w.plan, shop), func(c car) bool { return c.launches[shop] >= now })...)
	}
}

func (w *works) publish() (changes []string) {
	w.Helper()
	plan, changes := w.run("week.hcl", "--publish")
	w.judge(plan)
	if last, _ := time.Parse(time.DateTime, plan[len(plan)-1].launches[len(w.shops)-1]); w.isWhole && (len(plan) <= 48 || last.Hour() != 23 || (len(w.launched())+len(plan))%24 != 0) {
		w.Fatalf("after %d launches, the days are not full: they have %d units", len(w.launched()), len(plan))
	}
	w.plan = plan
	return changes
}

// checkKept wants the units of the last plan to have their order in each shop, and their lanes.
func (w *works) checkKept(was, now []car) {
	w.Helper()
	for shop := range w.shops {
		spell := func(plan, other []car) []string {
			shared := slices.DeleteFunc(inShop(plan, shop), func(c car) bool { return w.hasBuilt(shop, c) || !slices.Contains(ordersOf(other), c.order) })
			return lists.Map(shared, func(c car) string { return fmt.Sprint(c.order, " ", c.lanes[shop]) })
		}
		if before, after := spell(was, now), spell(now, was); !slices.Equal(before, after) {
			w.Fatalf("after %d launches, %s was to build\n%q, and now\n%q", len(w.launched()), w.shops[shop], before, after)
		}
	}
}

func TestMorningsWithShops(t *testing.T) {
	for seed := range 4 * *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w := newWorks(t, seed)
			w.publish()
			for _, launches := range []int{10, 11, 3, 24} {
				was := w.plan
				w.work(launches)
				w.addOrders(launches)
				if changes := w.publish(); changes != nil {
					t.Fatalf("a plant that keeps to its plan has the changes %q", changes)
				}
				w.checkKept(was, w.plan)
			}
			again, _ := w.run("week.hcl")
			w.checkKept(w.plan, again)
			plans, _ := filepath.Glob(filepath.Join(w.folder, "plans", "*.csv"))
			scored, _ := w.run("score", "week.hcl", "--sequence", plans[len(plans)-1])
			w.checkKept(w.plan, scored)

			// One order that is painted is cancelled, and one that is not.
			for range 2 {
				w.work(1 + w.random.IntN(24))
				was, paint := w.plan, len(w.shops)-2
				gone := map[string]bool{w.ahead(was, paint+1)[w.random.IntN(3)].order: true, w.ahead(was, paint)[w.random.IntN(15)].order: true}
				w.bank, w.isWhole = slices.DeleteFunc(w.bank, func(c car) bool { return gone[c.order] }), false
				w.addOrders(20)
				w.publish()
				for shop := range w.shops {
					before := slices.DeleteFunc(ordersOf(w.ahead(was, shop)), func(order string) bool { return gone[order] })
					if kept := len(lists.LongestCommon(before, ordersOf(w.ahead(w.plan, shop)))); kept < len(before)*2/3 {
						t.Errorf("without %v, %s keeps only %d of %d in their order", slices.Collect(maps.Keys(gone)), w.shops[shop], kept, len(before))
					}
				}
			}
		})
	}
}

func TestALineThatFallsBehindKeepsItsBodies(t *testing.T) {
	for seed := range 2 * *seeds {
		w := newWorks(t, seed+2)
		w.frozen = 0
		w.publish()
		was := w.plan
		w.work(9)
		// The last shop has launched nothing for the last two of those hours, and the others have kept their buffers at the fill.
		last := len(w.shops) - 1
		w.built[last], w.isWhole = w.built[last][:7], false
		for i := last; i > 0; i-- {
			w.built[i-1] = w.built[i-1][:min(len(w.built[i-1]), len(w.built[i])+w.buffers[i].Fill-1)]
		}
		w.downtime = `downtime "stop" {
  from = "2026-03-02 07:00"
  to   = "2026-03-02 09:00"
}`
		w.publish()
		if k := slices.IndexFunc(w.plan[15:], func(c car) bool { return w.hasBuilt(0, c) }); k >= 0 && len(w.built[0]) <= 22 || w.plan[0].order != was[7].order {
			t.Errorf("the plan goes on with %v after %v", ordersOf(w.plan), ordersOf(was))
		}
	}
}

func TestShopsAndBuffersMayChangeUnderAPublishedPlan(t *testing.T) {
	w := newWorks(t, 3)
	shops, buffers := w.shops, w.buffers
	w.shops, w.shortest, w.longest, w.frozen = nil, 1, 24, 1
	without, _ := w.run("week.hcl", "--publish")
	w.shops = shops
	w.publish()
	w.checkTimes(w.plan)
	if lead := buffers[1].Fill - 1; !w.plan[lead-1].isEmpty || !slices.Equal(ordersOf(w.plan[lead:lead+24]), ordersOf(without[:24])) {
		t.Errorf("with shops, assembly builds %v in place of %v", ordersOf(w.plan), ordersOf(without))
	}
	w.work(24)
	fill := buffers[1].Fill
	for _, buffers[1] = range []buffertest.Buffer{{Fill: 12}, {Lanes: 2, Depth: 3, Fill: 5}} {
		plan, _ := w.run("week.hcl")
		lanes, waits := lists.Map(plan, func(c car) int { return c.lanes[1] }), max(0, buffers[1].Fill-fill)
		if err := buffertest.Play(buffers[1], ordersOf(inShop(plan, 0)), ordersOf(plan), lanes); err != nil || !slices.Equal(ordersOf(plan[waits:waits+24]), ordersOf(w.plan[24:48])) {
			t.Errorf("with %+v, assembly builds %v: %v", buffers[1], ordersOf(plan), err)
		}
	}
}

// The unit that paint has built last may be launched, or cancelled, and is then in no row of the next plan.
func TestAShopGoesOnFromWhatItHasReallyBuilt(t *testing.T) {
	w := newWorks(t, 3)
	w.frozen, w.shortest = 0, 3
	w.publish()
	w.work(12)
	gone := w.built[0][len(w.built[0])-2].order
	w.bank, w.isWhole = slices.DeleteFunc(w.bank, func(c car) bool { return c.order == gone }), false
	for range 2 {
		w.publish()
		w.work(1)
	}
	w.run("week.hcl", "--out", "result.json")
	var result struct {
		Horizon struct {
			Replan struct{ Built []struct{ Order string } }
		}
	}
	text, _ := os.ReadFile(filepath.Join(w.folder, "result.json"))
	if err := json.Unmarshal(text, &result); err != nil {
		t.Fatal(err)
	}
	w.built[0] = slices.DeleteFunc(w.built[0], func(c car) bool { return c.isEmpty })
	if got := lists.Map(result.Horizon.Replan.Built, func(b struct{ Order string }) string { return b.Order }); !slices.Equal(got, ordersOf(w.built[0])) {
		t.Errorf("paint has built\n%v, and is taken to have built\n%v", ordersOf(w.built[0]), got)
	}
}

func TestABuiltUnitInTheBacklogStaysBuilt(t *testing.T) {
	w := newWorks(t, 3)
	w.frozen, w.shortest = 0, 1
	w.publish()
	w.work(5)
	held := w.ahead(w.built[0], 1)[1].order
	w.releases, w.isWhole = map[string]string{held: "2026-04-01"}, false
	for range 2 {
		if w.plan, _ = w.run("week.hcl", "--publish"); slices.Contains(ordersOf(w.plan), held) {
			t.Fatalf("%s is planned before its release", held)
		}
		w.work(3)
	}
	// While it is put off to the last day, the days before still take orders.
	w.releases[held] = "2026-03-04"
	w.plan, _ = w.run("week.hcl", "--publish")
	gone := w.plan[len(w.plan)-30].order
	w.bank = slices.DeleteFunc(w.bank, func(c car) bool { return c.order == gone })
	plan, _ := w.run("week.hcl")
	if k := slices.Index(ordersOf(plan), held); k < 0 || plan[k].launches[0] != "" || len(plan) != len(w.plan) {
		t.Errorf("after %d units, the plan with %s is %v", len(w.plan), held, plan)
	}
}
