package scenario_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/scenario"
)

// outcome is the error, or else the score "r" of the orders as listed, if there is one.
func (f files) outcome(t *testing.T) string {
	t.Helper()
	f.enter(t)
	campaign, faults := tryLoad(t, scenario.Options{})
	if faults != nil {
		return faults.Error()
	}
	p := campaign.Cases[0].Problem
	if !slices.ContainsFunc(slices.Concat(p.Rules, p.Measures), func(c framework.Criterion) bool { return c.Name == "r" }) {
		return "runs"
	}
	var names []string
	for _, unit := range p.Orders {
		names = append(names, unit.Order)
	}
	sequence, err := evaluator.Resolve(p, names)
	if err != nil {
		t.Fatal(err)
	}
	e, err := evaluator.New(p, builtin.NewRegistry())
	if err != nil {
		t.Fatal(err)
	}
	scorer, err := e.Scorer("r")
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("scores %v", scorer.Score(sequence))
}

func (f files) comesTo(t *testing.T, want string) {
	t.Helper()
	got := f.outcome(t)
	if stop, stops := strings.CutPrefix(want, "stops: "); stops && (!strings.Contains(got, "Error: ") || !strings.Contains(got, stop)) || !stops && got != want {
		t.Errorf("want %s, got: %s", want, got)
	}
}

func tableBlock(kind, file, setting string) string {
	return fmt.Sprintf("table %q {\n file = %q\n %s\n}\n", kind, file, setting)
}

func TestValuesThatLookAlike(t *testing.T) {
	const (
		same, distinct = `spellings = "same"`, `spellings = "distinct"`
		changes        = "rule \"r\" {\n type = \"changeover\"\n attribute = \"c\"\n}\n"
		costly         = "rule \"r\" {\n type = \"changeover\"\n attribute = \"c\"\n costs = { blue = { RED = 7 } }\n}\n"
		setup          = "line { cycle_time = 10 }\nproduct \"unit\" { times = { s = 10 } }\nmeasure \"r\" { type = \"work_overload\" }\n" +
			"station \"s\" {\n setup {\n attribute = \"c\"\n time = 1\n times = { blue = { RED = 4 } }\n}\n}\n"
	)
	// counted scores 1 for each unit that it selects.
	counted := func(selection string) string {
		return "rule \"r\" {\n type = \"quantity\"\n max = 0\n" + selection + "\n}\n"
	}
	for name, c := range map[string]struct{ header, values, setting, blocks, want string }{
		"unused":               {"c", "Blue:blue", "", "", "runs"},
		"case":                 {"c", "Blue:blue:red", "", changes, `stops: o.csv:3 (cell B3): c "blue" differs only in spelling from "Blue" at o.csv:2 (cell B2)`},
		"a full stop":          {"c", "red:red.", "", changes, "stops: cell B3"},
		"spacing and width":    {"c", "a  b:ａ b", "", changes, "stops: cell B3"},
		"numbers":              {"c", "2:2.0", "", changes, "stops: cell B3"},
		"thousands":            {"c", "1:1.000:10:1.5", "", changes, "scores 3"},
		"flags":                {"c", "Y:no:yes", "", changes, "stops: cell B4"},
		"letters":              {"c", "X:Y", "", changes, "scores 1"},
		"same":                 {"c", "Blue:blue:red", same, changes, "scores 1"},
		"distinct":             {"c", "Blue:blue:red", distinct, changes, "scores 2"},
		"costs":                {"c", "Blue:red", "", costly, `stops: no unit has c = "blue", but some have "Blue"`},
		"costs, same":          {"c", "Blue:blue:red", same, costly, "scores 7"},
		"a setup":              {"c", "blue:Blue:RED", "", setup, "stops: cell B3"},
		"a setup, same":        {"c", "Blue:blue:red", same, setup, "scores 4"},
		"where":                {"c", "Y:N", "", counted(`where = { c = "yes" }`), `stops: some have "Y", as at o.csv:2 (cell B2)`},
		"where, same":          {"c", "Y:N:Yes:x", same, counted(`where = { c = "yes" }`), "scores 3"},
		"when":                 {"c", "2.0:3", "", counted(`when = "c = 2"`), `stops: some have "2.0"`},
		"when, same":           {"c", "2.0:3:2", same, counted(`when = "c = 2"`), "scores 2"},
		"compared as numbers":  {"c", "2.0:3:2", "", counted(`when = "c < 3"`), "scores 2"},
		"no, as a blank":       {"c", "yes:", "", counted(`where = { c = "no" }`), "stops: a blank, as at o.csv:3 (cell B3)"},
		"a product":            {"product", "Van:Bus", "", counted(`where = { product = "van" }`), `stops: some have "Van"`},
		"an order":             {"c", "a", "", counted(`where = { order = "01" }`), `stops: some have "1"`},
		"codes":                {"options", "T01 S2:t01", "", counted(`when = "T01"`), "stops: cell B3"},
		"codes, same":          {"Option codes", "S2 t01:T01:S2", same, counted(`when = "T01"`), "scores 2"},
		"joined codes":         {"options", "T01:T01/S2", "", counted(`when = "T01"`), `stops: (cell B3): "T01/S2" counts as one option code`},
		"one code, distinct":   {"options", "T01:T01/S2", distinct, counted(`when = "T01"`), "scores 1"},
		"joined, and not used": {"options", "T01:A/C", "", counted(`when = "T01"`), "scores 1"},
		"codes by a guess":     {"Sales opt", "T01", "", counted(`when = "T01"`), `stops: columns = { options = "HEADER" }`},
	} {
		t.Run(name, func(t *testing.T) {
			orders := "order," + c.header + "\n"
			for i, value := range strings.Split(c.values, ":") {
				orders += fmt.Sprintf("%d,%s\n", i+1, value)
			}
			files{"s.hcl": tableBlock("orders", "o.csv", c.setting) + c.blocks, "o.csv": orders}.comesTo(t, c.want)
		})
	}
}

func TestNamesThatLookAlike(t *testing.T) {
	const head, demand = "product,part,quantity\n", `demand "d" { units = { A = 1 } }` + "\n"
	for name, c := range map[string]struct{ bill, setting, blocks, want string }{
		"parts":         {"A,bolt,1\nA,Bolt,1\n", "", "", `stops: b.csv:3 (cell B3): part "Bolt" differs only in spelling from "bolt"`},
		"distinct":      {"A,bolt,1\nA,Bolt,1\n", `spellings = "distinct"`, "", "runs"},
		"same":          {"A,bolt,1\nA,Bolt,1\n", `spellings = "same"`, "", "stops: joins only the values of attributes"},
		"products":      {"A,bolt,1\na,nut,1\n", "", "", "stops: cell A3"},
		"a subassembly": {"A,frame,1\nFrame,tube,2\n", "", "", `stops: the parent "Frame" differs only in spelling from the part "frame"`},
		"a block":       {"A,bolt,1\n", "", `part "Bolt" { weight = 2 }`, "stops: cell B2"},
		"two blocks":    {"A,bolt,1\n", "", "part \"m8\" {}\npart \"M8\" {}", "runs"},
		"stock":         {"A,bolt,1\n", "", tableBlock("supply", "stock.csv", ""), `stops: the supply of "BOLT" differs`},
	} {
		t.Run(name, func(t *testing.T) {
			files{"s.hcl": tableBlock("bom", "b.csv", c.setting) + demand + c.blocks, "b.csv": head + c.bill, "stock.csv": "part,quantity\nBOLT,1\n"}.comesTo(t, c.want)
		})
	}
}
