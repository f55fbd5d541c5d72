package scenario_test

import (
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework/scenario"
)

// warnsOf expects one warning that holds the words, or none if they are empty.
func (f files) warnsOf(t *testing.T, words string) {
	t.Helper()
	f.enter(t)
	campaign, faults := tryLoad(t, scenario.Options{})
	if faults != nil {
		t.Fatal(faults)
	}
	if got := campaign.Warnings; len(got) != min(1, len(words)) || !strings.Contains(got.Error(), words) {
		t.Errorf("want %q, got: %v", words, got)
	}
}

func TestPreviousUnitsAsRulesSeeThem(t *testing.T) {
	const (
		rule     = "rule \"r\" {\n type = \"ratio\"\n where = { colour = \"blue\" }\n at_most = 1\n of = 2\n}\n"
		orders   = `table "orders" { file = "o.csv" }` + "\n"
		tabled   = orders + `table "previous" { file = "p.csv" }`
		products = "product \"A\" {}\nproduct \"B\" { attributes = { colour = \"blue\" } }\n"
	)
	for name, c := range map[string]struct{ blocks, previous, want string }{
		"clean":           {tabled, "product,Colour\nA,blue\n", ""},
		"a blank column":  {tabled, "product,colour\nA,\n", ""},
		"another header":  {tabled, "product,color\nA,blue\n", `columns = { "colour" = "color" }`},
		"another case":    {tabled, "product,colour\nA,Blue\n", `"Blue" on a previous unit and "blue"`},
		"only products":   {orders + `demand "o" { previous = ["A"] }`, "", `rule "r" uses the attribute "colour"`},
		"a plain product": {products + "demand \"d\" {\n units = { A = 1, B = 1 }\n previous = [\"A\"]\n}", "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			files{"s.hcl": rule + c.blocks, "o.csv": "order,product,colour\n1,A,blue\n2,A,red\n", "p.csv": c.previous}.warnsOf(t, c.want)
		})
	}
}

func TestSumsUnderOtherNames(t *testing.T) {
	const summed = "product,Mon,Tue\nA,3,1\nB,2,5\nZ,5,6\n"
	for name, c := range map[string]struct{ table, setting, blocks, want string }{
		"a row":           {table: summed, want: `"Z" is built as a product`},
		"kept":            {table: summed, setting: `totals = "keep"`},
		"a known product": {table: summed, blocks: `product "Z" {}`},
		"in one column":   {table: "product,Mon,Tue\nA,3,1\nB,2,5\nZ,5,7\n"},
		"by chance":       {table: "product,Mon\nA,3\nB,2\nC,5\n"},
		"by its label":    {table: "product,Mon\nA,3\nB,2\nSum of units,5\n", want: `"Sum of units" is built`},
		"a column":        {table: "product,Mon,Tue,Week\nA,3,1,4\nB,2,5,7\n", want: `ignore = ["Week"]`},
		"two equal days":  {table: "product,Mon,Tue\nA,3,3\nB,2,2\n"},
	} {
		t.Run(name, func(t *testing.T) {
			files{"s.hcl": "table \"demand\" {\n file = \"d.csv\"\n" + c.setting + "\n}\n" + c.blocks, "d.csv": c.table}.warnsOf(t, c.want)
		})
	}
}

func TestEmptyColumnOffersIgnore(t *testing.T) {
	files{"s.hcl": `table "demand" { file = "d.csv" }`, "d.csv": "product,Fri,Sat\nA,1,0\n"}.enter(t)
	if _, faults := tryLoad(t, scenario.Options{}); !strings.Contains(faults.Error(), `ignore = ["Sat"]`) {
		t.Errorf("got: %v", faults)
	}
}
