package load

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func TestListsGiveTheirRightValues(t *testing.T) {
	for files, want := range map[string]string{
		"51 s.hcl": "CART 5", "51 mo.csv": "CART 5", "52 s.hcl": "CART 6, TRIKE 7", "52 wo.csv": "CART 6, TRIKE 7", "53 sales.csv": "TRIKE 4; TRIKE 6",
		"58 s.hcl": "9002 2, 9003 3", "61 production.csv": "V10 12, V20 7; V10 9, V11 4, V20 8", "62 sales.csv": "CART 7, TRIKE 2; CART 5",
		"63 orders.csv": "large_box 2, small_box 5", "64 bom.csv demand.csv": "WHEEL 14", "68 s.hcl": "A 2, B 2", "72 s.hcl": "DECK 1, TYRE 4",
		"73 res.csv": "TRIM 60, WELD 90", "74 s.hcl": "RESIN 0.4, TYRE 4", "75 erpnext.hcl": "OVEN 180, TRIM 120",
		"77 sap.hcl": "CART 3", "77 oracle.hcl": "CART 3", "77 german.hcl": "T 1", "78 bc.hcl": "LABEL 1, TYRE 4", "78 sap.hcl": "TYRE 4",
		"79 alternate.hcl": "WELD 720", "79 std.hcl": "WELD 7200", "79 zh-time.hcl": "WELD 95",
		"81 cancelled.hcl": "A 1, B 1", "81 partly.hcl": "A 1, B 2", "81 uom.hcl": "glue 3",
	} {
		if got, warnings, err := totals(t, open(t, files)); got != want || warnings != "" {
			t.Errorf("%s: got %q, want %q\n%v\n%s", files, got, want, err, warnings)
		}
	}
}

func TestListsThatMustStop(t *testing.T) {
	for files, want := range map[string]string{
		"49 s.hcl": `when = "Location not in ('Scrap')"`, "50 s.hcl": "no column says when they arrive", "60 bom.csv purchase_orders.csv": "no column says when they arrive",
		"70 s.hcl": `The column "part" is blank`, "72 yymmdd.hcl": `"250630" is not a date`, "73 s.hcl": "for a whole lot", "75 odoo.hcl": `base_quantity = "Quantity"`,
		"77 erpnext.hcl": `also_open = ["Draft"]`, "81 thousand.hcl": `decimal = "," if it is 2000`,
	} {
		if _, _, err := totals(t, open(t, files)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", files, err, want)
		}
	}
}

// shortageOf scores the demand as it is listed.
func shortageOf(t *testing.T, path string) (float64, error) {
	registry := builtin.NewRegistry()
	campaign, err := Load(t.Context(), registry, []string{path}, Options{})
	if err != nil {
		return 0, err
	}
	p := campaign.Cases[0].Problem
	rule, err := registry.Rule("shortage")
	check(t, err)
	scorer, err := rule.Prepare(p, framework.Criterion{}, new(framework.Cache))
	check(t, err)
	var sequence framework.Sequence
	for product, units := range p.Demand {
		sequence.Products = append(sequence.Products, slices.Repeat([]int{product}, units)...)
	}
	return scorer.Score(sequence), nil
}

func TestShortagesOfExports(t *testing.T) {
	stores := open(t, "49 s.hcl")
	edit(t, stores, `table "supply" { file = "supply.csv" }`, "table \"supply\" {\nfile = \"supply.csv\"\nwhere = { Location = \"Stores\" }\n}")
	for path, want := range map[string]float64{open(t, "47 s.hcl"): 3, open(t, "48 s.hcl"): 4, stores: 9, open(t, "71 s.hcl"): 2} {
		if got, err := shortageOf(t, path); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: got %v, want %v: %v", path, got, want, err)
		}
	}
}

func TestUnitsAcrossTables(t *testing.T) {
	const scenario = `table "bom" { file = "bom.csv" }
table "bom" { file = "more.csv" }
table "supply" { file = "supply.csv" }
demand "d" { units = { A = 10 } }`
	for name, c := range map[string]struct {
		bill, more, supply, fault string
		short                     float64
	}{
		"stock in tonnes":       {bill: "A,x,500,g", supply: "x,0.002,t", short: 3000},
		"two bills":             {bill: "A,s,1,pc\nA,x,500,g", more: "s,x,1,kg", supply: "x,9000,g", short: 6},
		"no unit in the bill":   {bill: "A,x,1,", supply: "x,2,pair\nx,1,EA", short: 5},
		"no unit in the supply": {bill: "A,x,1,kg", supply: "x,4,", short: 6},
		"an unused item":        {bill: "A,x,1,", supply: "x,4,\npaper,3,ream", short: 6},
		"boxes":                 {bill: "A,x,1,pc", supply: "x,2,box", fault: `is in "box" here, but in "pc"`},
		"boxes of what":         {bill: "A,x,1,", supply: "x,2,box", fault: "does not say what it is counted in"},
		"grams of what":         {bill: "A,x,0.5,", supply: "x,2000,g", fault: "does not say what it is counted in"},
		"which of two":          {bill: "A,s,1,pc\nA,x,500,g", more: "s,x,1,kg", supply: "x,9,", fault: "has no unit here"},
		"a recipe for what":     {bill: "A,glue,500,g\nglue,x,0.8,kg", supply: "x,9,kg", fault: "base_unit"},
	} {
		const header = "product,part,quantity,unit\n"
		folder := folderOf(t, "s.hcl", scenario, "bom.csv", header+c.bill, "more.csv", header+cmp.Or(c.more, "B,y,1,"), "supply.csv", "part,quantity,unit\n"+c.supply)
		got, err := shortageOf(t, filepath.Join(folder, "s.hcl"))
		if got != c.short || (err != nil) != (c.fault != "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: got %v and %v, want %v and %q", name, got, err, c.short, c.fault)
		}
	}
}

func TestStationsStandAsTheRoutingsPassThem(t *testing.T) {
	const numbered, plain = "product,operation,station,time\n", "product,station,time\n"
	for name, c := range map[string]struct{ blocks, routing, want string }{
		"one is skipped":  {routing: plain + "K,a,9\nK,c,9\nT,a,9\nT,b,9\nT,c,9\n", want: "a b c"},
		"by number":       {routing: numbered + "K,30,a,9\nK,10,c,9\nT,20,b,9\nT,10,c,9\nT,30,a,9\n", want: "c b a"},
		"one block":       {blocks: `station "c" {}`, routing: "product,a,b,c\nK,9,9,9\n", want: "a b c"},
		"every block":     {blocks: "station \"c\" {}\nstation \"a\" {}", routing: plain + "K,a,9\nK,c,9\n", want: "c a"},
		"blocks, numbers": {blocks: "station \"c\" {}\nstation \"a\" {}", routing: numbered + "K,10,a,9\nK,20,c,9\n", want: "a c"},
		"a second visit":  {routing: numbered + "K,10,a,9\nK,20,b,9\nK,30,a,9\n", want: "a b"},
		"both ways":       {routing: numbered + "K,10,a,9\nK,20,b,9\nT,10,b,9\nT,20,a,9\n", want: "a b"},
		"and it matters":  {blocks: `part "x" { station = "a" }`, routing: numbered + "K,10,a,9\nK,20,b,9\nT,10,b,9\nT,20,a,9\n", want: "in different orders"},
	} {
		folder := folderOf(t, "r.csv", c.routing, "s.hcl", c.blocks+"\ntable \"times\" { file = \"r.csv\" }\ndemand \"d\" { units = { K = 1 } }")
		campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folder, "s.hcl")}, Options{})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", name, err)
			}
		} else if got := strings.Join(lists.Map(campaign.Cases[0].Problem.Stations, func(s framework.Station) string { return s.Name }), " "); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
