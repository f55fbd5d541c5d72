package board

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/planner"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// eachPlant runs a test on days and weeks, with lanes before the last shop and with a store.
func eachPlant(t *testing.T, test func(d *desk, scenario string)) {
	t.Parallel()
	for _, name := range []string{"shops", "shops_week", "shops_live", "shops store", "shops_week store"} {
		t.Run(name, func(t *testing.T) {
			if name != "shops" {
				testrun.Long(t)
			}
			d := newDesk(t)
			scenario, store := strings.CutSuffix(name, " store")
			if store {
				d.replace("shops_line.hcl", "lanes = 2\n    depth = 3", "places = 4")
			}
			test(d.serve(scenario+".hcl"), scenario+".hcl")
		})
	}
}

// flow is one shop's days end to end.
type flow struct {
	Names []string
	Lanes []int
}

// flows holds the buffers to the literal judge.
func (d *desk) flows() []flow {
	d.Helper()
	orders, flows := call[api.Orders](d, "orders", nil).Units, []flow(nil)
	var shops []api.ShopDay
	for day := range d.board().Days {
		for i, s := range d.day(day).Shops {
			if i == len(flows) {
				flows, shops = append(flows, flow{}), append(shops, s)
			}
			flows[i].Names = append(flows[i].Names, lists.Map(s.Units, func(unit int) string { return cmp.Or(orders[unit].Order, orders[unit].Product) })...)
			if s.Buffer != nil {
				flows[i].Lanes = append(flows[i].Lanes, s.Buffer.Lane...)
			}
		}
	}
	for i := 1; i < len(flows); i++ {
		b, done := shops[i].Buffer, shops[i].Done
		d.must(buffertest.Play(buffertest.Buffer{Lanes: b.Lanes, Depth: b.Depth, Fill: b.Fill}, flows[i-1].Names[done:], flows[i].Names[done:], flows[i].Lanes[min(done, len(flows[i].Lanes)):]))
	}
	return flows
}

// expectSound holds the plan on show to the buffers, and its scores, marks and launches to what mmsrun score makes of it.
func (d *desk) expectSound(scenario string) []flow {
	d.Helper()
	board, orders, flows := d.board(), call[api.Orders](d, "orders", nil).Units, d.flows()
	var header, rows string
	var days []int
	for day, summary := range board.Days {
		shown := d.day(day)
		if summary.Units > 0 {
			days = append(days, day)
		}
		for k, unit := range shown.Units {
			header = "scenario,demand,position,order,product"
			rows += fmt.Sprintf("\n%s,%s,%d,%s,%s", summary.Scenario, summary.Demand, k+1, orders[unit].Order, orders[unit].Product)
			for i, s := range shown.Shops {
				at := slices.Index(s.Units, unit)
				if i < len(shown.Shops)-1 {
					header, rows = header+","+s.Name+"_position", fmt.Sprint(rows, ",", at+1)
				}
				if s.Buffer != nil && s.Buffer.Lanes > 0 {
					header, rows = header+","+s.Name+"_lane", fmt.Sprint(rows, ",", s.Buffer.Lane[at])
				}
			}
		}
		d.expectStays(shown)
	}
	d.write("shown.csv", header+rows+"\n")
	var flags []string
	if board.Horizon == nil {
		flags = []string{"--partial"}
	}
	for i, result := range d.scored(scenario, "shown.csv", flags...) {
		if scores := scoresIn(board.Days[days[i]].Verdict); !maps.Equal(scores, result.Scores) {
			d.Fatalf("day %d scores %v on the board, and %v in a file", days[i], scores, result.Scores)
		}
		shown := d.day(days[i])
		var marked, broken []string
		for _, rule := range shown.Rules {
			for _, v := range rule.Violations {
				marked = append(marked, fmt.Sprint(rule.Name, cmp.Or(rule.Shop, "assembly"), v.First, v.Last))
			}
		}
		for _, v := range result.Violations {
			broken = append(broken, fmt.Sprint(v.Rule, v.Shop, v.First, v.Last))
		}
		if slices.Sort(marked); !slices.Equal(marked, slices.Sorted(slices.Values(broken))) {
			d.Fatalf("day %d is marked at %q, and broken at %q", days[i], marked, broken)
		}
		for _, station := range shown.Stations {
			d.expectWork(shown, station, orders, result.Scores["work_overload"])
		}
	}
	return flows
}

// expectWork knows the booth, which is paint's only station.
func (d *desk) expectWork(day api.Sequence, station api.Station, orders []api.Order, overload float64) {
	if station.Name != "booth" {
		return
	}
	paint := day.Shops[1]
	for k, unit := range paint.Units[paint.Done:] {
		if overload -= station.Overload[paint.Done+k]; station.Shop != "paint" || station.Work[paint.Done+k] != map[string]float64{"VAN": 1500, "BUS": 2000}[orders[unit].Product] {
			d.Fatalf("paint builds %v, and the booth has %+v", paint.Units, station)
		}
	}
	if overload != 0 {
		d.Fatalf("the booth's overload is off by %g", overload)
	}
}

// expectStays counts what is drawn in each buffer just before each unit leaves.
func (d *desk) expectStays(day api.Sequence) {
	for _, s := range day.Shops {
		for leaving := s.Done; s.Buffer != nil && leaving < len(s.Units); leaving++ {
			b, rows := s.Buffer, map[[2]int]bool{}
			for k := leaving; k < len(s.Units); k++ {
				if b.Since[k] <= leaving+1 && b.Row[k] >= 1 && b.Row[k] <= cmp.Or(b.Depth, b.Fill) {
					rows[[2]int{append(b.Lane[min(k, len(b.Lane)):], 0)[0], b.Row[k]}] = true
				}
			}
			if len(rows) != min(b.Fill, len(s.Units)-leaving) {
				d.Fatalf("%d rows are taken before position %d of %s: %+v", len(rows), leaving+1, s.Name, b)
			}
		}
	}
}

func TestRandomEditsPassTheBuffersAndOutlastTheServer(t *testing.T) {
	eachPlant(t, (*desk).editAtRandom)
}

func (d *desk) editAtRandom(scenario string) {
	random, size, days := rand.New(rand.NewPCG(24, 0)), len(call[api.Orders](d, "orders", nil).Units), len(d.board().Days)
	states, told := [][]flow{d.expectSound(scenario)}, 0
	for range 30 {
		action, more := []string{"move", "move", "move", "move", "move", "hold", "pin", "unpin"}[random.IntN(8)], fields{"units": random.Perm(size)[:1+random.IntN(2)]}
		if action == "move" {
			more["day"], more["position"] = random.IntN(days), 1+random.IntN(10)
		}
		revision := d.board().Revision
		board, err := d.try(action, more)
		if err != nil && (!strings.HasPrefix(err.Error(), "422") || d.board().Revision != revision) {
			d.Fatalf("%s %v: %v", action, more, err)
		}
		if err != nil || board.Revision == revision {
			continue
		}
		before, after := states[len(states)-1], d.expectSound(scenario)
		states = append(states, after)
		for i := 0; days == 1 && i < len(after)-1; i++ {
			s := d.day(0).Shops[i]
			was, is := slices.Sorted(slices.Values(before[i].Names)), slices.Sorted(slices.Values(after[i].Names))
			if notes := strings.Join(board.Notes, " "); slices.Equal(was, is) && strings.Contains(notes, "moved in "+s.Name) == slices.Equal(before[i].Names, after[i].Names) {
				d.Fatalf("%s went from %v to %v, and the board says %q", s.Name, before[i].Names, after[i].Names, notes)
			}
		}
		told += len(board.Notes)
	}
	if len(states) < 6 || told == 0 && scenario != "shops_live.hcl" {
		d.Fatalf("there were only %d edits and %d notes", len(states)-1, told)
	}
	d.mentions(strings.Join(d.serve(scenario).board().Notes, " "), "as you left it")
	for i, want := range slices.Backward(states) {
		if got := d.flows(); !reflect.DeepEqual(got, want) {
			d.Fatalf("after edit %d the shops had %v, and now have %v", i, want, got)
		}
		if i > 0 {
			d.act("undo", nil)
		}
	}
}

func TestAPlaceGivesWhatItPromisesInAllShops(t *testing.T) {
	eachPlant(t, func(d *desk, scenario string) {
		day := min(1, len(d.board().Days)-1)
		d.act("pin", fields{"units": d.day(day).Units[5:6]})
		for _, units := range [][]int{d.at(9), d.at(3, 7)} {
			now := d.board()
			places := call[api.Places](d, "places", fields{"revision": now.Revision, "units": units, "day": day, "best": 3})
			var blocked []int
			var tried []framework.Evaluation
			breaking, gives := map[string][]int{}, map[int]map[string]float64{}
			for _, position := range places.Slots {
				board, err := d.try("move", fields{"units": units, "day": day, "position": position})
				if err != nil {
					d.mentions(err.Error(), "422", "the buffers cannot do that", "cannot get from position")
					blocked = append(blocked, position)
					continue
				}
				verdict := board.Days[day].Verdict
				tried, gives[position] = append(tried, evaluationOf(verdict)), scoresIn(verdict)
				for _, score := range verdict.Scores {
					if score.Kind == "hard" && score.Value > scoresIn(now.Days[day].Verdict)[score.Name] {
						breaking[score.Name] = append(breaking[score.Name], position)
					}
				}
				if board.Revision != now.Revision {
					now.Revision = d.act("undo", nil).Revision
				}
			}
			if !slices.Equal(places.Blocked, blocked) || !maps.EqualFunc(places.Breaking, breaking, slices.Equal) || (blocked != nil) != (scenario == "shops_live.hcl") {
				d.Fatalf("units %v are offered %+v, but %v are refused and %v break rules", units, places, blocked, breaking)
			}
			barred := slices.Concat(append(slices.Collect(maps.Values(breaking)), blocked)...)
			if keeping := slices.DeleteFunc(places.Slots, func(k int) bool { return slices.Contains(barred, k) }); now.Days[day].Buildable && !slices.Equal(places.Keeping, keeping) {
				d.Fatalf("units %v are marked at %v, not %v", units, places.Keeping, keeping)
			}
			slices.SortFunc(tried, framework.Evaluation.Compare)
			if !slices.EqualFunc(places.Best, tried[:min(3, len(tried))], func(offer api.Offer, e framework.Evaluation) bool {
				return evaluationOf(offer.Verdict).Compare(e) == 0 && maps.Equal(scoresIn(offer.Verdict), gives[offer.Position])
			}) {
				d.Fatalf("units %v are offered %+v, but the moves give %v", units, places.Best, gives)
			}
		}
	})
}

const listed = "101\n102\n103\n104\n105\n106\n107\n108\n109\n110\n111\n112\n"

// listedShops opens a day on which all shops build the order list.
func listedShops(d *desk) *desk {
	d.write("listed.txt", listed)
	return d.serve("shops.hcl", "--plan", "listed.txt")
}

func TestAMoveIsRepairedUpstreamOnlyAsFarAsItMust(t *testing.T) {
	d := listedShops(newDesk(t))
	before := d.flows()
	// With a fill of 4 the lanes bring a unit forward by three.
	if board := d.act("move", fields{"units": d.at(4), "day": 0, "position": 1}); board.Notes != nil || !slices.Equal(d.flows()[1].Names, before[1].Names) {
		t.Errorf("paint has %v, and the board says %q", d.flows()[1], board.Notes)
	}
	d.act("undo", nil)
	board := d.act("move", fields{"units": d.at(12), "day": 0, "position": 2})
	d.mentions(strings.Join(board.Notes, " "), "1 unit moved in body: 112", "1 unit moved in paint: 112")
	changes := call[difference.Difference](d, "changes", nil)
	if len(changes.Shops) != 3 || len(changes.Shops[1].Moved) != 1 || changes.Shops[1].Moved[0].Name != "112" {
		t.Errorf("the changes are %+v", changes.Shops)
	}
	if last := changes.Shops[2]; len(changes.Moved) != 1 || len(last.Moved) > 0 {
		t.Errorf("the last shop's move must be listed once, as the plan's: %+v, %+v", changes.Moved, last)
	}
	// Body runs ahead by a station and two fills less one each, which are six cycles of half an hour.
	if got := lists.Map(d.day(0).Shops, func(s api.ShopDay) string { return s.Launches[0] }); !slices.Equal(got, []string{"2026-03-02T09:00:00", "2026-03-02T10:00:00", "2026-03-03T06:00:00"}) {
		t.Errorf("the shops begin at %q", got)
	}
}

// The line "short" ends in paint, and has no body shop.
func TestAMoveInAnotherLinesLastShopIsListedOnce(t *testing.T) {
	d := newDesk(t)
	d.write("short.hcl", `
line { cycle_time = "6h" }
shop "primer" {}
shop "paint" {
  buffer { places = 4 }
}
product "VAN" {}
product "BUS" {}
sequencer "given" {}`)
	d.replace("shops_week.hcl", "empty_slots = 1", `line "short" { scenario = "short.hcl" }
line "long" { scenario = "shops_line.hcl" }`)
	d.replace("shops_week.hcl", `include = ["shops_line.hcl"]`, "")
	units := d.serve("shops_week.hcl").day(0).Units
	d.act("move", fields{"units": units[2:3], "day": 0, "position": 1})
	changes := call[difference.Difference](d, "changes", nil)
	if len(changes.Moved) != 1 || len(changes.Shops) != 4 || slices.ContainsFunc(changes.Shops, func(s difference.Shop) bool { return len(s.Moved) > 0 }) {
		t.Errorf("the changes are %+v", changes)
	}
}

func TestFixedUnitsUpstreamRefuseAnEdit(t *testing.T) {
	d := newDesk(t).serve("shops_live.hcl")
	_, err := d.try("move", fields{"units": d.at(2), "day": 0, "position": 1})
	d.mentions(err.Error(), "422", "102", "101", "lane")
	_, err = d.try("hold", fields{"units": d.at(3)})
	d.mentions(err.Error(), "422", "already built")
	d.act("move", fields{"units": d.at(3), "day": 0, "position": 1})
	d.act("hold", fields{"units": d.at(4)})
	d.act("pin", fields{"units": d.at(1)})
	d.expect(0, "103* 101 102 105 106 107 108 109 110 111 112")

	// 103 has gone into the other lane after all, and 104 has come.
	d.write("shops_buffer.csv", "order,lane\n101,1\n102,2\n103,1\n104,2\n")
	d.mentions(strings.Join(d.act("reread", nil).Notes, " "), "The buffers cannot deliver the plan", "could not keep their positions: 103")
	d.expect(0, "101 102 103* 104 105 106 107 108 109 110 111 112")
	if lanes := d.expectSound("shops_live.hcl")[1].Lanes; !slices.Equal(lanes[:4], []int{1, 2, 1, 2}) {
		t.Errorf("the lanes are %v", lanes)
	}
}

func TestImprovingKeepsTheShopsOwnOrdersAndThePins(t *testing.T) {
	for name, scenario := range map[string]string{"three shops": "shops.hcl", "a given order": "shops_live.hcl", "waiting products": "shops_live.hcl"} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			d.replace("shops_live.hcl", `"listed" { type = "given" }`, `"auto" { iterations = 3000 }`)
			if d.write("listed.txt", listed); name == "waiting products" {
				d.write("listed.txt", strings.Repeat("B\nA\n", 6))
				d.write("shops_buffer.csv", "product,lane\nB,1\nA,1\nB,2\n")
				d.replace(scenario, `table "orders" { file = "orders.csv" }`, "product \"A\" {}\nproduct \"B\" {}\ndemand \"day\" { units = { A = 6, B = 6 } }")
				d.replace(scenario, "given = true", "")
				d.replace(scenario, `"colour"`, "\"product\"\nshop = \"paint\"")
			}
			d.serve(scenario, "--plan", "listed.txt")
			d.act("pin", fields{"units": d.at(1, 7)})
			before := strings.Fields(d.names(0))
			if search := d.improve(fields{"day": 0, "sequencer": "auto"}); search.Compared != "better" || search.Message != "" {
				t.Fatalf("the search ends with %+v", search)
			}
			found := call[api.Sequence](d, "days/0?result=true", nil).Shops
			d.serve(scenario).act("accept", nil)
			flows := d.expectSound(scenario)
			lanes := func(shops []api.ShopDay) []int { return shops[len(shops)-1].Buffer.Lane }
			if now := d.day(0); !slices.Equal(lanes(now.Shops), lanes(found)) || name != "waiting products" && slices.Equal(flows[0].Names, flows[len(flows)-1].Names) {
				t.Errorf("the search found %+v, and the day is %+v", found, now)
			}
			if after := strings.Fields(d.names(0)); after[0] != before[0] || after[6] != before[6] {
				t.Errorf("the day went from %q to %q", before, after)
			}
		})
	}
}

func TestPublishedShopsComeBackAsTheyWere(t *testing.T) {
	eachPlant(t, func(d *desk, scenario string) {
		d.act("move", fields{"units": d.at(3), "day": 0, "position": 1})
		d.expectPublishedScores(scenario)
		want, files := d.flows(), d.board().Published
		if !d.serve(scenario).board().Baseline.Same {
			d.Error("the plan is not the baseline after a restart")
		}
		for _, file := range files[:2] {
			if got := d.serve(scenario, "--plan", file).flows(); !reflect.DeepEqual(got, want) {
				d.Errorf("%s opens as %v, not %v", file, got, want)
			}
		}
	})
}

func TestAWeekWithShopsIsReplannedAndRollsOn(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	for _, frozen := range []string{"", "frozen = 1"} {
		t.Run(frozen, func(t *testing.T) { replanAndRollOn(t, frozen) })
	}
}

func replanAndRollOn(t *testing.T, frozen string) {
	d := newDesk(t)
	d.replace("shops_week.hcl", "days        = 3", "days = 3\npublished = \"plans\"\n"+frozen)
	d.write("shops_week.hcl", d.read("shops_week.hcl")+`table "actuals" { file = "launched.csv" }`+"\n")
	d.write("launched.csv", "order,time\n")
	d.serve("shops_week.hcl").act("hold", fields{"units": d.day(1).Units[2:5]})
	d.act("release", fields{"units": lists.Map(d.board().Backlog, func(w api.Waiting) int { return w.Unit })})
	pinned := d.day(2).Units[3]
	d.act("pin", fields{"units": []int{pinned}})
	d.act("replan", nil)
	proposed := d.settled().Proposal.Days
	board, flows := d.act("accept", nil), d.expectSound("shops_week.hcl")
	if len(board.Backlog) > 0 || d.day(2).Units[3] != pinned || !maps.Equal(scoresIn(proposed[1].Verdict), scoresIn(board.Days[1].Verdict)) || slices.Equal(flows[1].Names, flows[2].Names) {
		t.Fatalf("the replan has the backlog %v, and the shops %v", board.Backlog, flows)
	}
	if board = d.act("publish", nil); !board.Baseline.Same || board.Changed != nil || !reflect.DeepEqual(d.flows()[1:], flows[1:]) {
		t.Fatalf("once it is published, the plan is %v. It is the baseline: %t, and %q have changed", d.flows(), board.Baseline.Same, board.Changed)
	}
	d.mentions(strings.Join(d.serve("shops_week.hcl").board().Notes, " "), "as you left it")

	// Eight units on, the earlier shops have built some of the next day's.
	launched := "order,time\n"
	for k, name := range flows[2].Names[:8] {
		launched += name + "," + d.day(0).Launches[k] + "\n"
	}
	d.write("launched.csv", launched)
	board = d.act("reread", nil)
	if d.omits(strings.Join(board.Notes, " "), "buffers"); !board.Baseline.Same || d.day(1).Shops[0].Done == 0 {
		t.Fatalf("the board says %q, and the changes are %+v", board.Notes, call[difference.Difference](d, "changes", nil))
	}
	changes := call[difference.Difference](d, "changes", nil)
	for i, now := range d.flows() {
		built := slices.Concat(flows[2].Names[:8], now.Names[:d.day(0).Shops[i].Done+d.day(1).Shops[i].Done])
		if s := changes.Shops[i]; len(s.Moved)+len(s.Lanes) > 0 {
			t.Errorf("nothing has changed, but the board has %+v", s)
		}
		if want := withoutFirst(flows[i].Names, built); !slices.Equal(now.Names[len(built)-8:], want) {
			t.Errorf("shop %d has %v left, not %v", i, now, want)
		}
	}
	d.editAtRandom("shops_week.hcl")
}

// withoutFirst leaves out the first mention of each of some names.
func withoutFirst(names, gone []string) []string {
	names = slices.Clone(names)
	for _, name := range gone {
		k := slices.Index(names, name)
		names = slices.Delete(names, k, k+1)
	}
	return names
}

func TestWorkWithoutShopsOpensOnceTheLineHasThem(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.act("move", fields{"units": d.at(12), "day": 0, "position": 1})
	var stored struct{ Parts []map[string]any }
	d.must(json.Unmarshal([]byte(d.read("day.board/history/step-000002.json")), &stored))
	if keys := slices.Sorted(maps.Keys(stored.Parts[0])); !slices.Equal(keys, []string{"demand", "names", "scenario"}) {
		t.Errorf("a day without shops is stored with %q", keys)
	}
	d.write("day.hcl", d.read("day.hcl")+"shop \"paint\" {}\nshop \"assembly\" {\nbuffer { places = 3 }\n}\n")
	d.serve("day.hcl").expect(0, "112 101 102 103 104 105 106 107 108 109 110 111")
	if flows := d.flows(); len(flows) != 2 || !slices.Equal(flows[0].Names, flows[1].Names) {
		t.Errorf("the shops have %v", flows)
	}
}

func shopsOnThePage(d *desk, open opener) {
	d.replace("shops_line.hcl", "max       = 3", "max = 1")
	tab := listedShops(d).in(open)
	d.mentions(tab.Text("#lanes"), "From paint", "2 lanes of 3", "From body", "3 places", "booth")
	tab.Drag(tab.Order(4, 12), tab.Order(1, 12))
	tab.Drag(tab.Order(12, 12), tab.Order(6, 12))
	d.mentions(tab.Text("#notices"), "1 unit moved in paint: 112")
	paint := d.day(0).Shops[1]
	if names := strings.Join(d.flows()[1].Names, " "); names != "101 102 103 104 105 112 106 107 108 109 110 111" {
		d.Fatalf("paint builds %s", names)
	}

	// A click in an earlier shop goes by its order.
	tab.Click(tab.At(`[data-lane=shop][data-shop=paint]`, 3.5/12))
	lane := d.day(0).Shops[2].Buffer.Lane[0]
	d.mentions(tab.Text("#selection"), "104", "position 4 · Mon 11:30", fmt.Sprint("position 1 · 06:00 · from lane ", lane))
	tab.Click(tab.At(`[data-name=batch]`, 6.5/12))
	d.mentions(tab.Text("#why"), "batch", "in paint", "106")
	if selected := planner.Ask[string](tab, `document.querySelector('#selection h2').firstChild.data`); selected != "106" && selected != "112" {
		d.Fatalf("112 and 106 are both blue in paint, but %s is selected: %v", selected, paint.Units)
	}
	tab.Press("l")
	d.mentions(tab.Text("#list"), "body position", "paint launch", "assembly lane", fmt.Sprint("1\t06:00\t104\tBUS\t✕ roof_gap\t4\tMon 10:30\t4\tMon 11:30\t", lane))
}

func TestARemedyAndAShortageWithShops(t *testing.T) {
	testrun.Long(t)
	d := newDesk(t)
	d.replace("shops_line.hcl", `product "BUS" { times = { booth = 2000, roof = 1900 } }`, `
part "primer" { station = "booth" }
part "bench" { station = "roof" }
product "BUS" {
  times = { booth = 2000, roof = 1900 }
  parts = { primer = 1, bench = 1 }
}
table "supply" { file = "supply.csv" }
rule "parts" { type = "shortage" }`)
	d.replace("shops_line.hcl", "{ times = { booth = 1500, roof = 1700 } }", "{\ntimes = { booth = 1500, roof = 1700 }\nparts = {}\n}")
	d.write("supply.csv", "part,quantity,time\nprimer,1,\nbench,1,\nprimer,4,2026-03-03 08:00\nbench,4,2026-03-03 09:00\nprimer,40,2026-03-04 08:00\nbench,40,2026-03-04 09:00\n")
	shops := lists.Map(listedShops(d).day(0).Rules, func(r api.Rule) string { return fmt.Sprintf("%s in %q: %t", r.Name, r.Shop, len(r.Violations) > 0) })
	if d.expectSound("shops.hcl"); !slices.Contains(shops, `parts in "paint": true`) || !slices.Contains(shops, `parts in "": true`) {
		t.Errorf("both shops are short of a part, but the rules are %q", shops)
	}

	first := d.serve("shops_week.hcl").at(2)
	d.act("hold", fields{"units": first})
	board := d.act("release", fields{"units": first})
	remedy := call[api.Reasons](d, "reasons", fields{"revision": board.Revision, "units": first}).Reasons[0].Remedy
	if remedy == nil {
		t.Fatal("a day has room for the unit, which has no remedy")
	}
	after := d.act("remedy", fields{"units": first})
	if d.expectSound("shops_week.hcl"); d.day(remedy.Day).Units[remedy.Position-1] != first[0] {
		t.Errorf("the remedy %+v gives %v", remedy, d.day(remedy.Day).Units)
	}
	for day := range after.Days {
		if evaluationOf(after.Days[day].Verdict).Hard > evaluationOf(board.Days[day].Verdict).Hard {
			t.Errorf("the remedy %+v breaks a hard rule on day %d", remedy, day)
		}
	}
	d.editAtRandom("shops_week.hcl")
}
