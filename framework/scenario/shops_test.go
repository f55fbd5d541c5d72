package scenario_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/scenario"
)

const paintAndAssembly = `
table "orders" { file = "orders.csv" }
shop "paint" { given = var.given }
shop "assembly" {
  buffer {
    lanes = 2
    depth = 3
  }
}
variable "given" { default = false }
`

const colouredOrders = "order,product,colour\n1,A,red\n2,B,blue\n3,A,blue\n4,B,red\n5,A,red\n6,A,blue\n"

func spelled(p *framework.Problem, units []framework.Unit) string {
	return strings.Join(each(units, func(unit framework.Unit) string { return cmp.Or(unit.Order, p.Products[unit.Product].Name) }), " ")
}

func waitingIn(p *framework.Problem, shop int) string {
	return strings.Join(each(p.Shops[shop].Buffer.Waiting, func(w framework.Waiting) string {
		return fmt.Sprint(spelled(p, []framework.Unit{w.Unit}), "/", w.Lane)
	}), " ")
}

func TestUnitsInABuffer(t *testing.T) {
	for _, c := range []struct{ name, given, table, want string }{
		{"head first", "false", "order,lane\n4,2\n1,1\n2,2\n", "4/2 1/1 2/2"},
		{"by place", "false", "Lane No.;Position;VIN;Colour\n2;3;4;red\n1;1;1;red\n2;2;2;blue\n", "2/2 1/1 4/2"},
		{"on the way", "false", "order,lane\n4,2\n3,\n1,\n", "4/2 3/0 1/0"},
		{"as the given order has them", "true", "order,lane\n2,1\n3,1\n1,2\n", "1/2 2/1 3/1"},
		{"lanes before the given order", "true", "order,lane\n3,1\n1,1\n2,2\n", "3/1 2/2 1/1"},
		{"empty", "true", "order,lane\n", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			files{"s.hcl": paintAndAssembly + `table "buffer" { file = "buffer.csv" }`, "orders.csv": colouredOrders, "buffer.csv": c.table}.enter(t)
			p := load(t, scenario.Options{Variables: map[string]string{"given": c.given}})[0].Problem
			equal(t, "the waiting units", waitingIn(p, 1), c.want)
		})
	}
}

func TestAStoreByProduct(t *testing.T) {
	files{"s.hcl.json": `{
  "product": {"A": {}, "B": {}},
  "shop": [{"paint": {}}, {"assembly": {"buffer": {"places": 3, "fill": 2}}}],
  "demand": {"d": {"units": {"A": 2, "B": 2}, "shop": {"paint": {"frozen": ["B"], "previous": ["B"]}}}},
  "table": {"buffer": {"file": "buffer.csv"}}
}`, "buffer.csv": "product,place\nB,X-4\nA,X-1\nA,Y-2\n"}.enter(t)
	campaign, faults := tryLoad(t, scenario.Options{})
	if faults != nil {
		t.Fatal(faults)
	}
	p := campaign.Cases[0].Problem
	equal(t, "the waiting units", waitingIn(p, 1), "B/0 A/0 A/0")
	equal(t, "paint's start", spelled(p, p.Start(0)), "B A A B")
	equal(t, "paint's previous units", spelled(p, p.Shops[0].Previous), "B B A A")
	if !strings.Contains(campaign.Warnings.Error(), "set fill = 3") {
		t.Errorf("nothing says that a unit is beyond the fill: %v", campaign.Warnings)
	}
}

func TestPreviousUnitsOfAShop(t *testing.T) {
	const (
		ofLine  = `table "previous" { file = "before.csv" }` + "\n"
		ofPaint = "table \"previous\" {\n file = \"before.csv\"\n shop = \"paint\"\n}\n"
		buffer  = `table "buffer" { file = "buffer.csv" }`
		plan    = "scenario,demand,position,product,order,paint_position,assembly_lane,colour\ns,d,1,A,7,3,1,red\ns,d,2,A,8,1,2,red\ns,d,3,B,9,2,2,blue\n"
	)
	for _, c := range []struct{ name, blocks, table, paint, line string }{
		{"the line's", ofLine, "order,product\n8,A\n9,B\n", "", "8 9"},
		{"its own", ofPaint, "order,product\n8,A\n9,B\n", "8 9", ""},
		{"then the waiting ones", ofPaint + buffer, "order,product\n9,B\n", "9 2 1", ""},
		{"with the waiting ones", ofPaint + buffer, "order,product\n1,A\n9,B\n2,B\n", "1 9 2", ""},
		{"a plan for all", ofLine, plan, "8 9 7", "7 8 9"},
		{"a plan for one", ofPaint, plan, "8 9 7", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := files{"s.hcl": paintAndAssembly + c.blocks, "orders.csv": colouredOrders, "before.csv": c.table, "buffer.csv": "order,lane\n2,1\n1,2\n"}.problem(t)
			equal(t, "paint's", spelled(p, p.Shops[0].Previous), c.paint)
			equal(t, "the line's", spelled(p, p.Previous), c.line)
			for _, unit := range p.Shops[0].Previous {
				equal(t, "a shop's column as an attribute", unit.Attributes["paint_position"], "")
			}
		})
	}
}

func TestShopsUnitsFollowVariantsAndConditions(t *testing.T) {
	p := files{
		"s.hcl": paintAndAssembly + `
table "bom" { file = "bom.csv" }
table "buffer" { file = "buffer.csv" }
table "previous" {
  file = "before.csv"
  shop = "paint"
}
demand "orders" {
  shop "paint" { frozen = ["6", "4"] }
}
rule "spacing" {
  when    = "colour = blue"
  min_gap = 2
  shop    = "paint"
}`,
		"orders.csv": colouredOrders, "buffer.csv": "order,lane\n1,1\n", "before.csv": "order,product,colour\n9,B,blue\n",
		"bom.csv": "product,part,quantity,condition\nA,red,1,colour = red\nA,blue,1,colour = blue\nB,red,2,colour = red\nB,blue,2,colour = blue\n",
	}.problem(t)
	bills := func(units []framework.Unit) string {
		return fmt.Sprint(each(units, func(unit framework.Unit) map[string]float64 { return bill(p, unit.Product) }))
	}
	equal(t, "the previous units' parts", bills(p.Shops[0].Previous), "[map[blue:2] map[red:1]]")
	equal(t, "the waiting and frozen units' parts", bills(p.Start(0)), "[map[red:1] map[blue:1] map[red:2]]")

	// Paint builds blue 9 and red 1, and then blue, red, red, blue and blue: two of those are too close.
	judge, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	sequence, err := evaluator.Resolve(p, strings.Fields("1 6 4 5 2 3"))
	if err != nil {
		t.Fatal(err)
	}
	evaluation, err := judge.Evaluate(sequence)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "the units that are too close", evaluation.Scores["spacing"], 2)
}

func TestATypesOwnOptionCalledShop(t *testing.T) {
	registry := builtin.NewRegistry()
	err := registry.AddMeasure(framework.Measure{
		Name: "own", Help: "A plant's own.", Options: []framework.Option{{Name: "shop", Kind: framework.KindString, Help: "Any text."}},
		Prepare: func(*framework.Problem, framework.Criterion, *framework.Cache) (*framework.Scorer, error) {
			return &framework.Scorer{Score: func(framework.Sequence) float64 { return 0 }}, nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	for shops, want := range map[string]string{"": "", "shop \"north\" {}\nshop \"south\" {}\n": "north"} {
		files{"s.hcl": tiny + shops + `measure "own" { shop = "north" }`}.enter(t)
		campaign, err := scenario.Load(t.Context(), registry, []string{"s.hcl"}, scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		measure := campaign.Cases[0].Problem.Measures[0]
		equal(t, "the option and the shop", []string{measure.Options.String("shop"), measure.Shop}, []string{"north", want})
	}
}
