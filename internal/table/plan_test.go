package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

const (
	planHeader  = "scenario,demand,position,product\n"
	timedHeader = "scenario,demand,position,product,order,launch,colour,attribute:position,warning\n"
	twoDemands  = planHeader + "s,mon,1,A\ns,mon,2,B\ns,tue,1,C\n"
)

// timedPlan takes each row's position and launch. The orders are a, b, c and so on.
func timedPlan(rows ...string) string {
	text := timedHeader
	for i, row := range rows {
		position, launch, _ := strings.Cut(row, " ")
		text += fmt.Sprintf("s,d,%s,A,%c,%s,,,\n", position, 'a'+i, launch)
	}
	return text
}

func TestPlans(t *testing.T) {
	for name, c := range map[string]reading{
		"a name a line":               {text: "007\n\n A, large \nModel\n'=1+1\n", want: "007|A, large|Model|=1+1"},
		"names in quotes":             {text: "\"A, large\"\r\n\"5 wide\r\n", want: "A, large|\"5 wide"},
		"padded with cells":           {text: "A;;\nB;;\n", want: "A|B"},
		"under a header":              {text: "Product\nA\nB\n", want: "A|B"},
		"a product so named":          {text: "product\nA\nproduct\n", want: "product|A|product"},
		"a column of a sheet":         {rows: [][]any{{"A"}, {formatted{7, "000"}}}, want: "A|007"},
		"another tool's table":        {text: "Seq;Order No;Model\n10;1;A\n20;2;B\n", want: "1|2"},
		"ours":                        {text: twoDemands, want: "mon: A|B; tue: C"},
		"orders in one demand":        {text: "scenario,demand,position,product,order\ns,mon,1,A,\ns,tue,1,A,01\n", want: "mon: A; tue: 01"},
		"a row deleted":               {text: planHeader + "s,d,1,A\ns,d,3,B\n", want: "d: A|B"},
		"positions cleared":           {text: planHeader + "s,d,,B\ns,d,,A\n", want: "d: B|A"},
		"a product named Sum":         {text: planHeader + "s,d,1,Sum\n", want: "d: Sum"},
		"rows moved":                  {text: planHeader + "s,d,2,B\ns,d,1,A\n", want: "d: B|A"},
		"a position squeezed in":      {text: planHeader + "s,d,1,A\ns,d,2,B\ns,d,1.5,C\n", want: "d: A|C|B"},
		"one position typed over":     {text: planHeader + "s,d,1,A\ns,d,2,B\ns,d,3,C\ns,d,1,D\n", fault: words("cell C5", "sort the rows")},
		"a position typed to be last": {text: planHeader + "s,d,99,A\ns,d,2,B\ns,d,3,C\n", fault: words("cell C3", "sort the rows")},
		"squeezed in and moved":       {text: planHeader + "s,d,2,B\ns,d,1,A\ns,d,1.5,C\n", fault: words("cell C3", "sort the rows", "clear the positions")},
		"another tool's, unsorted":    {text: "Seq;Order No\n20;1\n10;2\n", fault: words("cell A3", "sort the rows")},
		"rows moved with their times": {text: timedPlan("2 2026-03-02 06:01", "1 2026-03-02 06:00"), want: "d: a|b"},
		"moved within a minute":       {text: timedPlan("2 02.03.2026 06:00", "1 02.03.2026 06:00", "3 02.03.2026 06:01"), want: "d: a|b|c"},
		"moved from the next day":     {text: timedPlan("1 2026-03-02 06:00", "2 2026-03-02 06:01", "1 2026-03-03 06:00"), want: "d: a|b|c"},
		"moved from the day before":   {text: timedPlan("9 2026-03-02 06:08", "1 2026-03-03 06:00", "2 2026-03-03 06:01"), want: "d: a|b|c"},
		"renumbered":                  {text: timedPlan("2 2026-03-02 06:00", "1 2026-03-02 06:01"), want: "d: b|a"},
		"renumbered in a spreadsheet": {text: timedPlan("2 3/2/2026 6:00", "1 3/2/2026 6:01"), want: "d: b|a"},
		"renumbered over midnight":    {text: timedPlan("2 2026-03-02 23:59", "1 2026-03-03 00:00"), fault: words("cell C3")},
		"a position typed twice":      {text: timedPlan("1 2026-03-02 06:00", "2 2026-03-02 06:01", "1 2026-03-02 06:02"), fault: words("cell C4")},
		"renumbered and moved":        {text: timedPlan("3 2026-03-02 06:02", "2 2026-03-02 06:00", "1 2026-03-02 06:01"), fault: words("cell C3")},
		"lots":                        {text: "product,qty\nA,1\nB,3\n", fault: words("cell B3", "Give each unit a row")},
		"guard kept by Excel":         {rows: [][]any{{"scenario", "demand", "position", "product"}, {"s", "d", 1, "'=1"}}, want: "d: =1"},
		"empty":                       {text: "\n", fault: words("empty")},
		"no header":                   {rows: [][]any{{1, "A"}, {2, "B"}}, fault: words("cell B1", "header")},
		"an order missing":            {text: "order,product\n1,A\n,B\n", fault: words("cell A3", "blank")},
		"a demand missing":            {text: planHeader + "s,d,1,A\n,,,B\n", fault: words("cell B3", "blank")},
	} {
		c.kind = "plan"
		t.Run(name, c.run)
	}
}

func TestOurWorkbookIsReadExactly(t *testing.T) {
	path := workbookFile(t,
		testSheet{"Sequence", [][]any{{"scenario", "demand", "position", "product"}, {"s", "d", 1, "'=1"}, {"s", "d", 2, " A"}}},
		testSheet{"Summary", [][]any{{"product"}, {"B"}}})
	runAll(t, map[string]reading{
		"plan":     {kind: "plan", src: headed.Source{Path: path}, want: "d: '=1| A"},
		"previous": {kind: "previous", src: headed.Source{Path: path}, want: "'=1;  A"},
	})
}

func TestPlanAsATable(t *testing.T) {
	const timed = timedHeader + "s,d,1,A,01,2026-03-02 06:00:00,red,left,breaks a rule\n"
	runAll(t, map[string]reading{
		"orders":          {kind: "orders", text: timed, want: "01/A colour=red position=left"},
		"previous":        {kind: "previous", text: timed, want: "01/A colour=red position=left"},
		"without numbers": {kind: "orders", text: planHeader + "s,d,1,B\ns,d,2,B\n", want: "1/B; 2/B"},
		"renumbered":      {kind: "previous", text: planHeader + "s,d,1,A\ns,d,0.5,B\n", want: "B; A"},
		"two demands":     {kind: "previous", text: twoDemands, fault: words("cell B4", `where = { demand = "mon" }`)},
		"one chosen":      {kind: "previous", text: twoDemands, src: headed.Source{Where: map[string]string{"demand": "tue"}}, want: "C"},
	})
}

func TestSelect(t *testing.T) {
	plan, err := ReadPlan(headed.Source{Path: textFile(t, twoDemands+"other,mon,1,D\n")})
	check(t, err)
	for _, c := range []struct{ scenario, demand, first string }{
		{"s", "mon", "A"}, {"other", "mon", "D"}, {"renamed", "tue", "C"}, {"other", "renamed", "D"},
		{"renamed", "mon", ""}, {"s", "wed", ""}, {"x", "y", ""},
	} {
		got := ""
		if sequence, err := plan.Select(c.scenario, c.demand); err == nil {
			got = sequence.Products[0]
		}
		if got != c.first {
			t.Errorf("%s/%s starts with %q, want %q", c.scenario, c.demand, got, c.first)
		}
	}
}

func TestAnyNameSurvivesOurCSV(t *testing.T) {
	name := rapid.OneOf(
		rapid.StringOfN(rapid.SampledFrom([]rune("'\"=+-@,;| \t\n\r\x1b\u00a0\ufeffaé0")), 1, 6, -1),
		rapid.SampledFrom(words("product", "order", "Total", `="007"`, "sep=;")),
	)
	folder := t
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfN(name, 1, 5).Draw(t, "names")
		records := [][]string{{"scenario", "demand", "position", "product"}}
		for i, name := range names {
			names[i] = textfile.Normalize(name)
			records = append(records, []string{"s", "d", strconv.Itoa(i + 1), formula.Escape(name)})
		}
		var text bytes.Buffer
		check(folder, csv.NewWriter(&text).WriteAll(records))
		plan, err := ReadPlan(headed.Source{Path: textFile(folder, text.String())})
		if err != nil || !slices.Equal(plan.Sequences[0].Products, names) {
			t.Fatalf("%q came back as %+v, %v", names, plan, err)
		}
	})
}
