package scenario_test

import (
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework/scenario"
)

func TestSumsUnderOtherNames(t *testing.T) {
	const summed = "product,Mon,Tue\nA,3,1\nB,2,5\nZ,5,6\n"
	for name, c := range map[string]struct{ table, setting, blocks, want string }{
		"a row":           {table: summed, want: `the row of "Z" is the sum`},
		"kept":            {table: summed, setting: `totals = "keep"`},
		"a known product": {table: summed, blocks: `product "Z" {}`},
		"in one column":   {table: "product,Mon,Tue\nA,3,1\nB,2,5\nZ,5,7\n"},
		"by chance":       {table: "product,Mon\nA,3\nB,2\nC,5\n"},
		"by its label":    {table: "product,Mon\nA,3\nB,2\nSum of units,5\n", want: `"Sum of units" is the sum`},
		"a column":        {table: "product,Mon,Tue,Both\nA,3,1,4\nB,2,5,7\n", want: `ignore = ["Both"]`},
		"two equal days":  {table: "product,Mon,Tue\nA,3,3\nB,2,2\n"},
	} {
		t.Run(name, func(t *testing.T) {
			files{"s.hcl": "table \"demand\" {\n file = \"d.csv\"\n" + c.setting + "\n}\n" + c.blocks, "d.csv": c.table}.enter(t)
			if _, faults := tryLoad(t, scenario.Options{}); len(faults) != min(1, len(c.want)) || !strings.Contains(faults.Error(), c.want) {
				t.Errorf("want %q, got: %v", c.want, faults)
			}
		})
	}
}

func TestEmptyColumnOffersIgnore(t *testing.T) {
	files{"s.hcl": `table "demand" { file = "d.csv" }`, "d.csv": "product,Fri,Sat\nA,1,0\n"}.enter(t)
	if _, faults := tryLoad(t, scenario.Options{}); !strings.Contains(faults.Error(), `ignore = ["Sat"]`) {
		t.Errorf("got: %v", faults)
	}
}
