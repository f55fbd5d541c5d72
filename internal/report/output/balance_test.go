package output

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
	"github.com/mmsrun/mmsrun/internal/report/page"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

// dealt is a synthetic line of three products, whose tasks are dealt to stations five at a time. Every fourth was one station sooner.
func dealt(names []string) *report.Balance {
	random := rand.New(rand.NewPCG(1, 2))
	p := mix(3, 2, 1)
	p.Line.CycleTime, p.Line.Window, p.Parts = 60, 70, nil
	for l := range (len(names) + 4) / 5 {
		p.Stations = append(p.Stations, framework.Station{Name: fmt.Sprint("S", l+1)})
	}
	for i := range p.Products {
		p.Products[i].Parts, p.Products[i].Times = nil, make([]float64, len(p.Stations))
	}
	line, found := balance.Line{Problem: p}, &balance.Balance{Problem: p, Bound: 1, Sequence: framework.Sequence{Products: []int{0, 1, 0, 2, 1, 0}}}
	for i, name := range names {
		time := float64(5 + random.IntN(8))
		task := balance.Task{Name: name, Times: []float64{time, time, time + float64(random.IntN(3)*5)}, Station: i / 5}
		for range min(i, random.IntN(4)) {
			task.After = lists.AppendNew(task.After, i-1-random.IntN(min(i, 20)))
		}
		if i%4 == 0 && i >= 5 {
			task.Station--
		}
		for k, time := range task.Times {
			p.Products[k].Times[i/5] += time
		}
		line.Tasks, found.Station = append(line.Tasks, task), append(found.Station, i/5)
	}
	b := report.NewBalance(line, balance.Request{}, found)
	b.Scenario, b.Demand = names[0], names[1]
	return b
}

func numbered(count int) []string {
	return lists.Map(lists.Indexes(count), func(i int) string { return fmt.Sprint("task ", i+1) })
}

func balancePage(t *testing.T, b *report.Balance) []byte {
	var html bytes.Buffer
	if err := page.WriteBalance(&html, b); err != nil {
		t.Fatal(err)
	}
	return html.Bytes()
}

func TestBalanceKeepsToItsSchema(t *testing.T) {
	var text bytes.Buffer
	if err := jsonfile.Write(&text, dealt(hostile())); err != nil {
		t.Fatal(err)
	}
	schema, document := schemaOf(t, "balance"), decoded(text.Bytes())
	if err := schema.Validate(document); err != nil {
		t.Error(err)
	}
	if delete(document, "bound"); schema.Validate(document) == nil {
		t.Error("the schema takes a balance with no bound")
	}
}

func TestCycleTimeToSetIsNeverRoundedDown(t *testing.T) {
	tenth := 0.1
	for cycle, want := range map[float64]string{100.0 / 3: "33.334", 57: "57", 3 * tenth: "0.3", 57.0000001: "57.001", 0.001 / 3: "0.0003334", 123456.78901: "123456.79"} {
		if got := (&report.Balance{Aim: report.ShortestCycle, CycleTime: cycle}).TaktText(); got != want {
			t.Errorf("%v is written as %s, want %s", cycle, got, want)
		}
	}
}

func TestBalanceCannotSteerATerminal(t *testing.T) {
	var text bytes.Buffer
	if err := terminal.WriteBalance(&text, dealt(hostile())); err != nil || strings.ContainsAny(text.String(), "\x1b\u009b\u202e") || !strings.Contains(text.String(), "gnp.exe") {
		t.Errorf("wrote %q, with error %v", &text, err)
	}
}

func TestPageOfALongLineIsBoundedAndSaysSo(t *testing.T) {
	html := balancePage(t, dealt(numbered(10_000)))
	for _, want := range []string{"first 400 of 10,000 tasks", "first 300 of 2,000 stations", "These are the first 500,"} {
		if !bytes.Contains(html, []byte(want)) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if len(html) > 1<<20 {
		t.Errorf("the page has %d bytes", len(html))
	}
}

func checkBalance(t *testing.T, b *browser) {
	d := dealt(slices.Concat(hostile(), numbered(47)))
	if console, requests := b.load(t, balancePage(t, d)); len(console)+len(requests) > 0 {
		t.Errorf("the page logged %q and asked for %q", console, requests)
	}
	expect(t, "foreign elements", ask[int](t, b, `all('script, img').length`), 0)
	expect(t, "the page's overhang", ask[int](t, b, `Math.max(0, document.documentElement.scrollWidth - innerWidth)`), 0)

	// Where each bar's last task ends, in takts.
	ends := ask[[][]float64](t, b, `all('.stack').map(stack => all('div', stack).map(bar =>
		(bar.lastChild.getBoundingClientRect().right - stack.getBoundingClientRect().left) / parseFloat(getComputedStyle(stack, '::after').left)))`)
	for l, s := range d.Stations {
		if math.Abs(60*ends[l][0]-s.Mean) > 0.5 || math.Abs(60*ends[l][1]-s.HeaviestTime) > 0.5 {
			t.Errorf("the bars of %s end at %v takts, for %v s and %v s", s.Name, ends[l], s.Mean, s.HeaviestTime)
		}
	}
	expect(t, "the boxes", ask[int](t, b, `all('.graph rect').length`), 60)
	expect(t, "the boxes that have moved", ask[int](t, b, `all('.graph .moved').length`), 13)
	expect(t, "the moves", ask[int](t, b, `all('.moves tbody tr').length`), 13)
}
