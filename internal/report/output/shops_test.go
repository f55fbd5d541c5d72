package output

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// shopsDay has a station, a part and a rule in each of three shops, and some units that wait in the lanes. Each
// shop turns round small groups of the order before it.
func shopsDay(seed uint64, units, waiting int) runner.Case {
	random, names := rand.New(rand.NewPCG(seed, 0)), []string{"=body", "<script>paint", "Final Assembly"}
	p := &framework.Problem{
		Line:  framework.Line{CycleTime: 60, Window: 70, Start: time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)},
		Shops: []framework.Shop{{Name: names[0]}, {Name: names[1], Buffer: framework.Buffer{Places: 4}}, {Name: names[2], Buffer: framework.Buffer{Lanes: 3, Depth: 4, Fill: 6}}},
		Parts: []framework.Part{{Name: "loose", Container: 2}}, Demand: make([]int, 3),
	}
	for i, name := range names {
		p.Stations = append(p.Stations, framework.Station{Name: fmt.Sprint("s", i), Shop: name})
		p.Parts = append(p.Parts, framework.Part{Name: fmt.Sprint("part", i), Station: fmt.Sprint("s", i), Container: 1})
		times := []float64{50, 50, 50}
		times[i] = 75
		p.Products = append(p.Products, framework.Product{Name: fmt.Sprint("P", i), Times: times, Parts: []framework.Use{{Quantity: 1}, {Part: i + 1, Quantity: 1}}})
		p.Measures = append(p.Measures, framework.Criterion{Name: fmt.Sprint("overload", i), Type: "work_overload", Shop: name})
		p.Rules = append(p.Rules, framework.Criterion{Name: fmt.Sprint("run", i), Type: "run", Shop: name, Options: framework.Options{"attribute": "product", "max": 1}})
	}
	var order []int
	for u := range units {
		unit := framework.Unit{Order: fmt.Sprint("o", u), Product: random.IntN(3), Attributes: map[string]string{"seat_lane": fmt.Sprint(u % 2)}}
		if p.Orders, order = append(p.Orders, unit), append(order, u); u < waiting {
			p.Shops[2].Buffer.Waiting = append(p.Shops[2].Buffer.Waiting, framework.Waiting{Unit: unit})
		}
		p.Demand[unit.Product]++
	}
	orders := []framework.Sequence{p.SequenceOf(order)}
	for _, turn := range [][2]int{{waiting, 3}, {0, 2}} {
		order = slices.Clone(order)
		for group := range slices.Chunk(order[turn[0]:], turn[1]) {
			slices.Reverse(group)
		}
		orders = append(orders, p.SequenceOf(order))
	}
	c := caseOf("monday", p)
	c.Entries = []runner.Entry{answering("turned", framework.Answer{Sequence: framework.InSeries(orders)})}
	return c
}

func eachShopsDay(t *testing.T, check func(c runner.Case, document *report.Document, waiting int)) {
	for seed, size := range [][2]int{{1, 0}, {5, 5}, {20, 0}, {20, 3}, {300, 5}} {
		c := shopsDay(uint64(seed), size[0], size[1])
		document := documentOf(t, c)
		if document.Analyse(); document.Demands[0].Recommended() == nil {
			t.Fatal(document.Results[0].Message)
		}
		check(c, document, size[1])
	}
}

func TestEachShopIsAnalysedAlongItsOwnOrder(t *testing.T) {
	eachShopsDay(t, func(_ runner.Case, document *report.Document, waiting int) {
		d := &document.Demands[0]
		plan := d.Recommended()
		for i, own := range d.ByShop() {
			order, built, lead := plan.Shops[i], []int{waiting, waiting, 0}[i], []int{10, 6, 0}[i]
			if got, want := own.Analysis.Stations[0].Overload, plan.Scores[fmt.Sprint("overload", i)]; len(own.Analysis.Stations) != 1 || math.Abs(got-want) > 1e-9 {
				t.Errorf("%s has the overload %v, and the score %v", order.Name, got, want)
			}
			// Product i alone takes part i, and overloads station i.
			var want, calls, deliveries []string
			at := func(position int, due time.Time) string { return fmt.Sprint(position, due.Format(" 15:04")) }
			for k := built; k < d.Units; k++ {
				if order.Sequence[k] == fmt.Sprint("P", i) {
					want = append(want, at(k+1, time.Date(2026, 3, 2, 6, k-lead, 0, 0, time.UTC)))
				}
			}
			for _, h := range own.Helps() {
				calls = append(calls, at(h.Position, h.At))
			}
			loose := 0
			for _, c := range own.Deliveries() {
				if c.Part.Name == "loose" {
					loose++
				} else {
					deliveries = append(deliveries, at(c.Position, c.Due))
				}
			}
			if !slices.Equal(calls, want) || !slices.Equal(deliveries, want) || loose != i/2*((d.Units+1)/2) {
				t.Errorf("%s calls a helper for %v, its part for %v and %d loose containers; want %v", order.Name, calls, deliveries, loose, want)
			}
			for _, v := range own.Recommended().Violations {
				if units := lists.Map(v.Positions, func(k int) string { return order.Orders[k-1] }); v.Rule != fmt.Sprint("run", i) || !slices.Equal(v.Orders, units) {
					t.Errorf("%s has the violation %+v, where its order has %v", order.Name, v, units)
				}
			}
		}
	})
}

func TestPlansWithShopsAreReadBack(t *testing.T) {
	eachShopsDay(t, func(c runner.Case, document *report.Document, _ int) {
		saved, want := must(report.Read(written(t, document, JSON))), document.Results[0].Shops
		if page := written(t, document, HTML); bytes.Contains(page, []byte("<script")) || bytes.Contains(page, []byte("NaN")) || !bytes.Equal(page, written(t, saved, HTML)) {
			t.Error("the page has a script or no number, or differs when redrawn")
		}
		for _, format := range []Format{CSV, XLSX, JSON} {
			path, data := filepath.Join(t.TempDir(), "plan."+string(format)), written(t, document, format)
			if err := os.WriteFile(path, data, 0o666); err != nil || !bytes.Equal(data, written(t, saved, format)) {
				t.Fatalf("the %s differs when redrawn: %v", format, err)
			}
			s := must(table.ReadPlanOrResults(headed.Source{Path: path})).Sequences[0]
			read := must(s.InShops(c.Problem.Shops))
			names := read.Names(true)
			for i, shop := range c.Problem.Shops {
				if !slices.Equal(names[i], want[i].Orders) || !slices.Equal(read.Lanes[i], want[i].Lanes) || s.Shops()[i] != shop.Name {
					t.Fatalf("%s: shop %q has %v in the lanes %v, want %+v", format, s.Shops()[i], names[i], read.Lanes[i], want[i])
				}
				if b := shop.Buffer; i > 0 {
					if err := buffertest.Play(buffertest.Buffer{Lanes: b.Lanes, Depth: b.Depth, Fill: b.Held()}, names[i-1], names[i], read.Lanes[i]); err != nil {
						t.Error(err)
					}
				}
			}
		}
	})
}

// Time 0 is the last shop's first launch, and the picture begins 10 cycles before. The store gets o0 to o3 from -9
// to -6, and gives them back as o2, o1, o0, o3 from -6 on.
func TestThePageDrawsEachStayInABuffer(t *testing.T) {
	c := shopsDay(1, 4, 0)
	for u := range c.Problem.Orders {
		c.Problem.Orders[u].Attributes = nil
	}
	_, store, _ := strings.Cut(string(written(t, documentOf(t, c), HTML)), "The units in store")
	store, _, _ = strings.Cut(store, "</svg>")
	for _, bar := range []string{"M1 0h5.7", "M2 1h3.7", "M3 2h1.7", "M4 3h3.7"} {
		if !strings.Contains(store, bar) || strings.Count(store, "M") != 4 {
			t.Errorf("the store lacks %s: %s", bar, store)
		}
	}
}

// The first shop has built five units, which a plan lists as they wait. The three that are left are alike.
func TestThePageCountsNoChangesAmongBuiltUnits(t *testing.T) {
	c := shopsDay(1, 8, 5)
	p := c.Problem
	if products := lists.Map(p.Orders[:5], func(u framework.Unit) int { return u.Product }); slices.Min(products) == slices.Max(products) {
		t.Fatal("the built units must differ")
	}
	for u := 5; u < len(p.Orders); u++ {
		p.Demand[p.Orders[u].Product]--
		p.Orders[u].Product, p.Demand[0] = 0, p.Demand[0]+1
	}
	for u := range p.Orders {
		p.Orders[u].Attributes = nil
	}
	c.Entries = []runner.Entry{answering("listed", framework.Answer{Sequence: p.SequenceOf(p.Demanded())})}
	_, row, _ := strings.Cut(string(written(t, documentOf(t, c), HTML)), "<tr><th>=body</th>")
	if row, _, _ = strings.Cut(row, "</tr>"); !strings.HasSuffix(row, `<td class="n">0</td>`) {
		t.Errorf("the first shop has the row %s", row)
	}
}

func TestThePictureOfALongDayStaysSmall(t *testing.T) {
	testrun.Long(t)
	if size := len(written(t, documentOf(t, shopsDay(1, 12_000, 0)), HTML)); size > 700_000 {
		t.Errorf("the page has %d bytes", size)
	}
}

func TestReadRefusesDamagedShops(t *testing.T) {
	good := string(written(t, documentOf(t, shopsDay(3, 20, 3)), JSON))
	for _, c := range [][3]string{
		{`"lanes":[`, `"lanes":[1,`, "one for each unit"},
		{`"lanes":3`, `"lanes":1`, "only 4 places"},
		{`"orders":["o0"`, `"orders":["o1"`, "does not build the units"},
		{`{"name":"=body","sequence"`, `{"name":"x","sequence"`, `shop "x" in place of`},
		{`"built":3`, `"built":21`, "cannot be"},
		{`"built":3`, `"built":20`, "no shop has units to build"},
		{`"rule":"run0","shop":"=body"`, `"rule":"run0"`, "in no shop of the line"},
	} {
		if _, err := report.Read([]byte(strings.Replace(good, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s the error is %v, want one with %q", c[1], err, c[2])
		}
	}
}

func TestDamagedShopsAreRefusedOrDrawn(t *testing.T) {
	testrun.Long(t)
	tree := decoded(written(t, documentOf(t, shopsDay(2, 6, 1)), JSON))
	for _, list := range []string{"results", "demands"} {
		holder := tree[list].([]any)[0].(map[string]any)
		shops := holder["shops"].([]any)
		for i := range shops {
			damage(shops[i], func(v any) { shops[i] = v }, func() { drawIfRead(t, must(json.Marshal(tree)), CSV, HTML) })
		}
	}
}
