package scenario_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

func TestBlocksBecomeAProblem(t *testing.T) {
	native := files{"a.hcl": `
line {
  cycle_time = 60
  window     = "1m12s"
  start      = "2026-03-02 06:00"
  shift "night" {
    from = "22:00"
    to   = "6:00"
    days = ["mon", "Friday"]
  }
  break "tea" {
    from = "23:45"
    to   = "24:00"
  }
}
product "Z" {
  parts      = { nut = 0.5, bolt = 4, clip = 0 }
  times      = { weld = 61.5 }
  attributes = { doors = 3, sunroof = true }
}
product "A" {
  parts = {}
  times = {}
}
part "bolt" {
  weight    = 0
  station   = "weld"
  lead_time = "2h"
  container = 50
}
part "nut" {}
part "clip" {}
station "paint" { window = 90 }
station "weld" {}
demand "d" {
  units    = { A = 0.1 * 30, Z = 1 }
  previous = ["Z", "A"]
  frozen   = ["A"]
}
rule "gap" {
  type    = "spacing"
  where   = { doors = [3], sunroof = true }
  min_gap = 2
  hard    = true
}
measure "level" { type = "variance" }
objective { minimize = { level = 2, gap = 1 } }
objective { minimize = { idle_time = 1 } }
`}.problem(t)
	equal(t, "problem", native, &framework.Problem{
		Line: framework.Line{
			CycleTime: 60, Window: 72, Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC),
			Shifts: []framework.Period{{Name: "night", From: 22 * time.Hour, To: 6 * time.Hour, Days: []time.Weekday{time.Monday, time.Friday}}},
			Breaks: []framework.Period{{Name: "tea", From: 23*time.Hour + 45*time.Minute}},
		},
		Parts:    []framework.Part{{Name: "bolt", Weight: new(0.0), Station: "weld", LeadTime: 7200, Container: 50}, {Name: "nut"}, {Name: "clip"}},
		Stations: []framework.Station{{Name: "paint", Window: 90}, {Name: "weld"}},
		Products: []framework.Product{
			{
				Name: "Z", Parts: []framework.Use{{Part: 0, Quantity: 4}, {Part: 1, Quantity: 0.5}},
				Times: []float64{0, 61.5}, Attributes: map[string]string{"doors": "3", "sunroof": "true"},
			},
			{Name: "A", Times: []float64{0, 0}},
		},
		Demand: []int{1, 3}, Previous: []framework.Unit{{Product: 0}, {Product: 1}}, Frozen: []framework.Unit{{Product: 1}},
		Measures: []framework.Criterion{{Name: "level", Type: "variance", Options: framework.Options{}}, {Name: "idle_time", Type: "idle_time"}},
		Rules: []framework.Criterion{{
			Name: "gap", Type: "spacing", Options: framework.Options{"min_gap": 2},
			Where: framework.Selector{"doors": {"3"}, "sunroof": {"true"}}, Hard: true,
		}},
		Objective: []framework.Priority{{{Name: "level", Weight: 2}, {Name: "gap", Weight: 1}}, {{Name: "idle_time", Weight: 1}}},
	})
}

func TestJSONSyntaxMeansTheSame(t *testing.T) {
	native := files{"a.hcl": `
variable "n" {
  type    = list(number)
  default = [2]
}
part "p" {}
product "Z" { parts = { p = 1.5 } }
product "A" { parts = {} }
demand "d" {
  units    = { A = var.n[0] * 2, Z = 1 }
  previous = []
}
rule "spacing" {
  where   = { product = ["Z"] }
  min_gap = 1
}
objective { minimize = { spacing = 1 } }
objective { minimize = { variance = 1 } }
`}.problem(t)
	json := files{"a.hcl.json": `{
  "//": "a comment",
  "variable": {"n": {"type": "list(number)", "default": [2]}},
  "part": {"p": {}},
  "product": {"Z": {"parts": {"p": 1.5}}, "A": {"parts": {}}},
  "demand": {"d": {"units": {"${upper(\"a\")}": "${var.n[0] * 2}", "Z": 1}, "previous": []}},
  "rule": {"spacing": {"where": {"product": ["Z"]}, "min_gap": 1}},
  "objective": [{"minimize": {"spacing": 1}}, {"minimize": {"variance": 1}}]
}`}.problem(t)
	equal(t, "problem", json, native)
}

func TestProductsKeepTheOrderOfFirstMention(t *testing.T) {
	p := files{
		"main.hcl":       "product \"own\" {}\ndemand \"d\" { units = { own = 1, Y = 1 } }\ninclude = [\"sub/first.hcl\", \"sub/second.hcl\"]",
		"sub/first.hcl":  "product \"Z\" {}\ntable \"products\" { file = \"..\\\\data\\\\p.csv\" }\nproduct \"B\" {}",
		"sub/second.hcl": "include = [\"first.hcl\"]\nproduct \"A\" {}",
		"data/p.csv":     "product,colour\nY,red\nZ,red\nX,blue\n",
	}.problem(t)
	equal(t, "products", productNames(p), []string{"Z", "Y", "X", "B", "A", "own"})
}

func TestOrdersAndPrevious(t *testing.T) {
	files{
		"products.csv": "product,Colour\nA,white\nB,white\n",
		"monday.csv":   "order,product,COLOUR\n007,B,red\n7,A,\n",
		"tuesday.csv":  "order,product\n8,A\n",
		"before.csv":   "order,product,colour\n1,Old,green\n",
		"a.hcl": `
table "products" { file = "products.csv" }
table "orders" { file = "monday.csv" }
table "orders" {
  file   = "tuesday.csv"
  demand = "next"
}
table "previous" { file = "before.csv" }
table "previous" {
  file   = "monday.csv"
  demand = "next"
}
demand "monday" { frozen = ["7", "B"] }
rule "changeover" { attribute = "colour" }
sequencer "given" {}
`}.enter(t)
	cases := load(t, scenario.Options{})
	monday, next := cases[0].Problem, cases[1].Problem
	colours := func(p *framework.Problem, units []framework.Unit) []string {
		return each(units, func(unit framework.Unit) string {
			colour, _ := p.Attribute(unit, p.Rules[0].Options.String("attribute"))
			return unit.Order + " " + p.Products[unit.Product].Name + " " + colour
		})
	}
	equal(t, "demands", []string{cases[0].Demand, cases[1].Demand}, []string{"monday", "next"})
	equal(t, "units", monday.Demand, []int{1, 1, 0})
	equal(t, "orders", colours(monday, monday.Orders), []string{"007 B red", "7 A white"})
	equal(t, "frozen", colours(monday, monday.Frozen), []string{"7 A white", " B white"})
	equal(t, "previous", colours(monday, monday.Previous), []string{"1 Old green"})
	equal(t, "own previous", colours(next, next.Previous), []string{"007 B red", "7 A white"})
	equal(t, "changeovers", run(t, cases)[0].Results[0].Evaluation.Scores["changeover"], 2)
	if &monday.Products[0] != &next.Products[0] {
		t.Error("the demands do not share their products")
	}
}

func TestLevels(t *testing.T) {
	// The wheel is at levels 1 and 2, and the bolt at 1, 2 and 3.
	const bom = "product,part,quantity\naxle,wheel,2\nCar,axle,2\nCar,wheel,1\nCar,bolt,3\nwheel,bolt,5\nwheel,grease,0.1\n"
	for setting, want := range map[string]map[string]float64{
		``:                              {"bolt": 28, "grease": 0.5},
		`line { part_levels = "all" }`:  {"axle": 2, "wheel": 5, "bolt": 28, "grease": 0.5},
		`line { part_levels = [1] }`:    {"axle": 2, "wheel": 1, "bolt": 3},
		`line { part_levels = [2, 3] }`: {"wheel": 4, "bolt": 25, "grease": 0.5},
		`part "wheel" { weight = 2 }`:   {"wheel": 5, "bolt": 28, "grease": 0.5},
		`part "bolt" { parts = { steel = 2 } }` + "\n" + `part "steel" {}`: {"steel": 56, "grease": 0.5},
	} {
		p := files{"bom.csv": bom, "a.hcl": "table \"bom\" { file = \"bom.csv\" }\ndemand \"d\" { units = { Car = 1 } }\n" + setting}.problem(t)
		equal(t, "products", productNames(p), []string{"Car"})
		equal(t, "bill with "+setting, bill(p, 0), want)
		equal(t, "number of parts", len(p.Parts), len(want))
	}
}

func TestSparePartIsAlsoAProduct(t *testing.T) {
	p := files{
		"bom.csv":    "product,part,quantity\nCar,wheel,4\nCar,seat,1\nwheel,bolt,5\nseat,bolt,1\n",
		"demand.csv": "product,day\nCar,1\nwheel,2\nseat,0\n",
		"a.hcl":      "table \"bom\" { file = \"bom.csv\" }\ntable \"demand\" { file = \"demand.csv\" }",
	}.problem(t)
	equal(t, "products", productNames(p), []string{"Car", "wheel"})
	equal(t, "bills", []map[string]float64{bill(p, 0), bill(p, 1)}, []map[string]float64{{"bolt": 21}, {"bolt": 5}})
}

func TestProductsAndPartsMayShareNames(t *testing.T) {
	const scenarioText = "table \"bom\" { file = \"bom.csv\" }\ndemand \"d\" { units = { 1 = 1, 2 = 1 } }\nproduct \"1\" {}\nproduct \"2\" {}\n"
	contents := files{"bom.csv": "product,part,quantity\n1,1,3\n1,2,4\n2,1,5\n", "a.hcl": scenarioText}
	refused(t, contents, "set part_levels = [1]")
	contents["a.hcl"] += "line { part_levels = [1] }"
	equal(t, "bill", bill(contents.problem(t), 0), map[string]float64{"1": 3, "2": 4})
}

// Item 0 is the product. An item consists only of later ones, so there is no cycle.
func TestExplosionMatchesAWalkOfEveryPath(t *testing.T) {
	files{"a.hcl": "table \"bom\" { file = \"bom.csv\" }\ndemand \"d\" { units = { i0 = 1 } }\nline { part_levels = \"all\" }"}.enter(t)
	structures := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, 3), 7, 7), 7, 7)
	for seed := range 50 {
		uses := structures.Example(seed)
		want, rows := map[string]float64{}, ""
		var walk func(item int, quantity float64)
		walk = func(item int, quantity float64) {
			for child := item + 1; child < len(uses); child++ {
				if each := quantity * float64(uses[item][child]); each > 0 {
					want[fmt.Sprint("i", child)] += each
					walk(child, each)
				}
			}
		}
		uses[0][1]++
		walk(0, 1)
		for item := range uses {
			for child := item + 1; child < len(uses); child++ {
				rows = fmt.Sprintf("i%d,i%d,%d\n", item, child, uses[item][child]) + rows
			}
		}
		files{"bom.csv": "product,part,quantity\n" + rows}.write(t)
		if got := bill(load(t, scenario.Options{Sequencers: []string{"batch"}})[0].Problem, 0); !maps.Equal(got, want) {
			t.Fatalf("got %v, want %v, from\n%s", got, want, rows)
		}
	}
}

func TestLatticeOfSubassembliesIsNotWalkedPathByPath(t *testing.T) {
	lattice := func(depth int) files {
		var bom strings.Builder
		bom.WriteString("product,part,quantity\nCar,a0,1\nCar,b0,1\n")
		for i := range depth {
			fmt.Fprintf(&bom, "a%[1]d,a%[2]d,0.5\na%[1]d,b%[2]d,0.5\nb%[1]d,a%[2]d,0.5\nb%[1]d,b%[2]d,0.5\n", i, i+1)
		}
		return files{"bom.csv": bom.String(), "a.hcl": "table \"bom\" { file = \"bom.csv\" }\ndemand \"d\" { units = { Car = 1 } }"}
	}
	equal(t, "bill", bill(lattice(90).problem(t), 0), map[string]float64{"a90": 1, "b90": 1})
	refused(t, lattice(5000), "too deeply")
}

func TestSyntheticPlantLoads(t *testing.T) {
	made, folder := plant.Make(plant.Size{Units: 200, Products: 40, Parts: 150, Stations: 6}), t.TempDir()
	if err := made.Write(folder); err != nil {
		t.Fatal(err)
	}
	got, want := load(t, scenario.Options{Sequencers: []string{"batch"}}, folder)[0].Problem, made.Problem()
	got.Measures, got.Objective = nil, nil
	equal(t, "problem", got, want)
}

func BenchmarkLoad(b *testing.B) {
	for name, size := range map[string]plant.Size{
		"2400":  {Units: 2400, Products: 600, Parts: 4000},
		"12000": {Units: 12000, Products: 3000, Parts: 20000, Stations: 200},
	} {
		b.Run(name, func(b *testing.B) {
			folder := b.TempDir()
			if err := plant.Make(size).Write(folder); err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				load(b, scenario.Options{Sequencers: []string{"goal_chasing_1"}}, filepath.Join(folder, "plant.hcl"))
			}
		})
	}
}
