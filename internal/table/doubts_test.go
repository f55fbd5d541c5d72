package table

import (
	"runtime"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func TestPointInADemand(t *testing.T) {
	const text = "product,d\nA,2.000\n"
	runAll(t, map[string]reading{
		"in doubt":       {kind: "demand", text: text, fault: words(`cell B2`, `decimal = "," if it is 2000`)},
		"set to a point": {kind: "demand", text: text, src: headed.Source{Decimal: "."}, want: "d: A=2"},
		"set to a comma": {kind: "demand", text: text, src: headed.Source{Decimal: ","}, want: "d: A=2000"},
		"proven later":   {kind: "demand", text: text + "B,3.0\n", want: "d: A=2 B=3"},
	})
}

func TestWhatAQuantityMeans(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const header, both = "product;Base quantity;part;qty;UoM\nA;1;glue;2;KG\n", "A: glue=2; B: glue=3"
	filler := strings.Repeat("A;1;bolt;0;EA\n", 3*smallestPiece/14)
	runAll(t, map[string]reading{
		"clean":         {kind: "bom", text: header + "B;1,0;glue;3;kg\nA;;bolt;0;EA\nB;1;bolt;0;PC\n", want: both},
		"two units":     {kind: "bom", text: header + "B;1;glue;3;G\n", want: "A: glue=2; B: glue=0.003"},
		"for a hundred": {kind: "bom", text: header + "B;100;glue;3;KG\n", want: "A: glue=2; B: glue=0.03"},
		"ignored":       {kind: "bom", text: header + "B;100;glue;3;G\n", src: headed.Source{Ignore: words("UoM", "Base quantity")}, want: both},
		"in two pieces": {kind: "bom", text: header + filler + "B;1;glue;3;G\n", src: headed.Source{Ignore: words("Base quantity"), Repeats: "add"}, want: "A: glue=2; B: glue=0.003"},
	})
}

func TestDemandOverSeveralPeriods(t *testing.T) {
	const weeks = "Week;Model;Qty\n12;A;1\n13;A;2\n"
	runAll(t, map[string]reading{
		"weeks":      {kind: "demand", text: weeks, want: "12: A=1; 13: A=2"},
		"one chosen": {kind: "demand", text: weeks, src: headed.Source{Where: map[string]string{"Week": "13"}}, want: "Qty: A=2"},
		"units":      {kind: "demand", text: "Model;Day\nA;1\nA;2\n", fault: words(`repeats = "add"`)},
	})
}
