package load

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
)

// optional is a line that counts for the orders whose number has one bit and lacks another.
type optional struct {
	parent, item string
	amount       float64
	with, not    int
}

func (o optional) holds(order int) bool {
	return o.with < 0 || order>>o.with&1 == 1 && order>>o.not&1 == 0
}

func (o optional) String() string {
	if o.with < 0 {
		return fmt.Sprintf("%s,%s,%v,\n", o.parent, o.item, o.amount)
	}
	return fmt.Sprintf("%s,%s,%v,T%d and not T%d\n", o.parent, o.item, o.amount, o.with, o.not)
}

func takes(lines []optional, parent string, order int, count float64, total map[string]float64) {
	for _, line := range lines {
		if line.parent == parent && line.holds(order) && strings.HasPrefix(line.item, "SUB") {
			takes(lines, line.item, order, count*line.amount, total)
		} else if line.parent == parent && line.holds(order) {
			total[line.item] += count * line.amount
		}
	}
}

func orderList(from, to int) string {
	text := "Order,Model,Options\n"
	for order := from; order < to; order++ {
		text += fmt.Sprintf("%d,M%d,", order, order%3%2)
		for bit := range 8 {
			if order>>bit&1 == 1 {
				text += fmt.Sprint(" T", bit)
			}
		}
		text += "\n"
	}
	return text
}

// More orders than one machine word holds, against conditions on every level.
func TestEachOrderGetsItsOwnPartsAndTimes(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		var lines []optional
		bom, times := "Parent,Component,Qty,Condition\n", "Model,Station,Seconds,Condition\n"
		for i, parent := range strings.Fields("SUB1 SUB2 M0 M1") {
			for k, item := range strings.Fields("a b c a SUB1 SUB2 weld weld trim") {
				line := optional{parent, item, float64(1+random.IntN(8)) / 4, k % 4 * 2, 1 + 2*random.IntN(4)}
				if k < 3 && random.IntN(2) == 0 || k == 6 {
					line.with = -1
				}
				switch {
				case k < 4+min(i, 2):
					lines, bom = append(lines, line), bom+line.String()
				case k > 5 && i > 1:
					lines, times = append(lines, line), times+line.String()
				}
			}
		}
		folder := folderOf(t, "bom.csv", bom, "times.csv", times, "orders.csv", orderList(0, 150), "previous.csv", orderList(250, 256), "s.hcl", `
table "bom" { file = "bom.csv" }
table "times" { file = "times.csv" }
table "orders" { file = "orders.csv" }
table "previous" { file = "previous.csv" }
demand "orders" { frozen = ["77"] }
rule "spacing" {
  when    = "T1 and not T3"
  min_gap = 1
}`)
		campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folder, "s.hcl")}, Options{})
		check(t, err)
		p := campaign.Cases[0].Problem
		for _, unit := range slices.Concat(p.Orders, p.Previous, p.Frozen) {
			var order int
			_, _ = fmt.Sscan(unit.Order, &order)
			want := map[string]float64{"trim": 0}
			takes(lines, fmt.Sprint("M", order%3%2), order, 1, want)
			if got := describe(&framework.Problem{Parts: p.Parts, Stations: p.Stations, Products: p.Products[unit.Product:][:1]}); got[0] != fmt.Sprintf("M%d%v", order%3%2, want) {
				t.Fatalf("seed %d, order %d: got %v, want %v", seed, order, got, want)
			}
			if got, want := p.Rules[0].Where.Matches(p, unit), order&0b1010 == 0b0010; got != want {
				t.Fatalf("the rule selects order %d: %v", order, got)
			}
		}
		traced, err := Inspect(t.Context(), filepath.Join(folder, "s.hcl"), Options{}, "", "77")
		check(t, err)
		got, want := map[string]float64{}, map[string]float64{}
		takes(lines, "M0", 77, 1, want)
		for _, line := range slices.Concat(traced.Inspection.Unit.PartLines, traced.Inspection.Unit.TimeLines) {
			if line.Total > 0 && !strings.HasPrefix(line.Name, "SUB") {
				got[line.Name] += line.Total
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("seed %d: the trace adds up to %v, want %v", seed, got, want)
		}
	}
}

func TestWhatIsWrongWithAConditionIsTold(t *testing.T) {
	const orders = "Order,Model,Sunroof,Width,Option codes\n1,VAN,yes,wide,T01\n2,VAN,no,,\n"
	for condition, want := range map[string]string{
		"sunrof = yes":  `Error: bom.csv:3 (cell D3): the condition names "sunrof", but no order or product has that attribute. Did you mean "Sunroof"?`,
		"sunroof = ":    `Error: bom.csv:3 (cell D3): The condition "sunroof =" cannot be read`,
		"width > 2":     `Error: bom.csv:3 (cell D3): order "1": width > 2 cannot be judged for "wide"`,
		"sunroof = Yes": `Error: bom.csv:3 (cell D3): no unit has Sunroof = "Yes", but some have "yes"`,
		"sunroof":       `To ask for the attribute, compare it`,
		"T01":           "",
		"sunroof = X":   `some have "yes"`,
		"ALL":           "leave the condition blank",
		"sunroof = big": "",
	} {
		t.Chdir(folderOf(t, "orders.csv", orders, "bom.csv", "Model,Part,Qty,Condition\nVAN,seat,2,\nVAN,roof,1,"+condition+"\n",
			"s.hcl", "table \"bom\" { file = \"bom.csv\" }\ntable \"orders\" { file = \"orders.csv\" }"))
		_, got, err := totals(t, "s.hcl")
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", condition, got, want)
		}
	}
}

func TestARulesConditionMayBeAboutProducts(t *testing.T) {
	campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folderOf(t, "previous.csv", "product,doors\nA,2\nA,\n", "s.hcl", `
product "A" { attributes = { doors = 5 } }
product "B" { attributes = { doors = 3 } }
demand "d" { units = { A = 1, B = 1 } }
table "previous" { file = "previous.csv" }
rule "spacing" {
  when    = "doors > 3 or product = C"
  min_gap = 1
}`), "s.hcl")}, Options{})
	check(t, err)
	p := campaign.Cases[0].Problem
	var selected []bool
	for _, unit := range slices.Concat(p.Units(), p.Previous) {
		selected = append(selected, p.Rules[0].Where.Matches(p, unit))
	}
	if !slices.Equal(selected, []bool{true, false, false, true}) || !strings.Contains(campaign.Warnings.Error(), `no unit has product = "C"`) {
		t.Errorf("selected %v, with the warnings %v", selected, campaign.Warnings)
	}
}
