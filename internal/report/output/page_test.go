package output

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report"
)

func TestPageInChromium(t *testing.T) {
	testrun.Long(t)
	b := startBrowser(t)
	t.Run("the test notices noise", func(t *testing.T) {
		console, requests := b.load(t, []byte(`<link rel="icon" href="data:,"><img src="/logo.png"><script>console.error("noise")</script>`))
		if len(console) == 0 || len(requests) == 0 {
			t.Errorf("saw %q and %q", console, requests)
		}
	})
	t.Run("plant", func(t *testing.T) {
		d := &b.show(t, documentOf(t, syntheticDay())).Demands[0]
		checkSequence(t, b, d)
		checkSupplyCharts(t, b, d)
		checkRuleStrip(t, b, d)
		checkPrint(t, b)
		checkPhone(t, b)
	})
	t.Run("small day", func(t *testing.T) { checkSmallDay(t, b) })
	t.Run("study", func(t *testing.T) { checkStudy(t, b) })
	t.Run("balance", func(t *testing.T) { checkBalance(t, b) })
	t.Run("mixed outcomes", func(t *testing.T) {
		b.show(t, mixedOutcomes(t))
		expect(t, "the statuses", ask[[]string](t, b, `texts('.overview td:last-child')`),
			[]string{"✓ buildable", "✕ no sequence", "✕ not buildable", "✕ check fails"})
	})
	t.Run("hostile names", func(t *testing.T) {
		b.show(t, documentOf(t, hostileDay(), vans(false)))
		expect(t, "foreign elements", ask[int](t, b, `all('script, img').length`), 0)
		names := ask[[]string](t, b, `all('#demand-1 .box tbody:first-of-type th[title]').map(th => th.title)`)
		want := hostile()
		want[7], want[8], want[9] = "␛[31mred␛]0;title␇", "\ufffd2J\ufffd", "\ufffdgnp.exe"
		expect(t, "the products", names, want)
	})
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// expectDrawn allows for coordinates that are rounded to a tenth of a pixel.
func expectDrawn(t *testing.T, what string, got, want []float64) {
	t.Helper()
	tolerance := 0.01 * max(slices.Max(want), -slices.Min(want), 1)
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s is drawn as %.4g, want %.4g", what, got, want)
	}
}

func checkSequence(t *testing.T, b *browser, d *report.Demand) {
	best := d.Recommended()
	expect(t, "the slots", ask[[]string](t, b, `texts('.sequence .slots span')`), best.Sequence)
	expect(t, "clipped labels", ask[int](t, b, `all('.slots span').filter(s => s.scrollWidth > s.clientWidth).length`), 0)
	expectDrawn(t, "the objective", ask[[]float64](t, b, `texts('.objective strong').map(figure)`), best.Objective)
	for i, shown := range ask[[]float64](t, b, `texts('.scores td:nth-child(2)').map(figure)`) {
		expectDrawn(t, d.Measures[i].Name, []float64{shown}, []float64{best.Scores[d.Measures[i].Name]})
	}
	bound, _ := d.Bound("variance")
	expect(t, "the gap", ask[string](t, b, `texts('.scores td:last-child')[1]`), fmt.Sprintf("%.1f%%", 100*(1-bound/best.Scores["variance"])))

	rows := ask[map[string][]int](t, b,
		`Object.fromEntries(all('.box tbody tr').map(tr => [tr.cells[0].title, all('td', tr).map(td => +td.textContent)]))`)
	product, sunroofs := make([]int, 24), make([]int, 24)
	for k, name := range best.Sequence {
		if name == "V1" {
			product[k/50]++
		}
		if d.OrderAttributes["sunroof"].At(k) == "yes" {
			sunroofs[k/50]++
		}
	}
	expect(t, "a product's row of the box", rows["V1"], product)
	expect(t, "an attribute's row of the box", rows["sunroof: yes"], sunroofs)
}

func checkSupplyCharts(t *testing.T, b *browser, d *report.Demand) {
	highs := ask[[][]float64](t, b, `all('[data-series=deviation]').map(g => values(g, tops))`)
	lows := ask[[][]float64](t, b, `all('[data-series=deviation]').map(g => values(g, bottoms))`)
	for j, part := range d.Analysis.Parts[:9] {
		expectDrawn(t, part.Name+" ahead", highs[j], lists.Map(part.Series.High, func(x float64) float64 { return max(0, x) }))
		expectDrawn(t, part.Name+" behind", lows[j], lists.Map(part.Series.Low, func(x float64) float64 { return min(0, x) }))
	}
	worst := slices.MaxFunc(d.Analysis.Stations, func(a, b report.Station) int { return int(a.Overload - b.Overload) })
	expectDrawn(t, "the load", ask[[]float64](t, b, `values(all('[data-series=load]')[0], tops)`), worst.Series.Peak)
	expectDrawn(t, "the overload", ask[[]float64](t, b, `values(all('[data-series=overload]')[0], tops)`),
		slices.DeleteFunc(slices.Clone(worst.Series.Overload), func(seconds float64) bool { return seconds == 0 }))

	marked := ask[[][]bool](t, b, `all('.stations .strip').map(svg =>
		Array.from({length: 120}, (_, i) => all('.overload', svg).some(p => p.isPointInFill(new DOMPoint(10 * i + 5, 0.5)))))`)
	for l, station := range d.Analysis.Stations {
		expect(t, station.Name+"'s overloads", marked[l], lists.Map(station.Series.Overload, func(seconds float64) bool { return seconds > 0 }))
	}
}

func checkRuleStrip(t *testing.T, b *browser, d *report.Demand) {
	painted := ask[[]bool](t, b, `Array.from({length: 1200}, (_, k) => all('.rules .soft')[0].isPointInFill(new DOMPoint(k + 0.5, 0.5)))`)
	for k, shown := range painted {
		within := func(slack int) bool {
			return slices.ContainsFunc(d.Recommended().Violations, func(v report.Violation) bool { return k+1 >= v.First-slack && k+1 <= v.Last+slack })
		}
		if within(0) && !shown || shown && !within(1) {
			t.Fatalf("position %d is painted: %v", k+1, shown)
		}
	}
}

func checkPrint(t *testing.T, b *browser) {
	pdf := must(chromedp.Run(b.ctx, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize())))
	if pages := len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf, -1)); pages < 2 || pages > 6 {
		t.Errorf("the default plant prints on %d pages", pages)
	}
}

func checkPhone(t *testing.T, b *browser) {
	resize := func(width, height int64) {
		if err := chromedp.Do(b.ctx, chromedp.EmulateViewport(width, height)); err != nil {
			t.Fatal(err)
		}
	}
	resize(390, 800)
	defer resize(1200, 900)
	if narrowest := ask[float64](t, b, `Math.min(...all('.strip').map(s => s.getBoundingClientRect().width))`); narrowest < 200 {
		t.Errorf("on a phone, a strip is %v px wide", narrowest)
	}
	expect(t, "the page's overhang on a phone", ask[int](t, b, `Math.max(0, document.documentElement.scrollWidth - innerWidth)`), 0)
}

func checkSmallDay(t *testing.T, b *browser) {
	b.show(t, documentOf(t, vans(true)))
	expectDrawn(t, "the use of seats", ask[[]float64](t, b, `values(all('[data-series=used]')[0], tops)`), []float64{2, 4, 8, 10})
	expectDrawn(t, "their ideal line", ask[[]float64](t, b, `values(all('[data-series=ideal]')[0], tops)`), []float64{2.5, 10})
	expect(t, "the checks", ask[[]string](t, b, `texts('.checks td')`), []string{"✓ holds", "✕ fails too much overload"})
	expect(t, "the units at fault", ask[[]string](t, b, `texts('.breaches td:nth-child(4)')`), []string{"006 (previous), 007 (1)", "007 (1), 008 (2)"})
	expect(t, "the marked slots", ask[[]bool](t, b, `all('.slots span').map(s => s.matches('.fault'))`), []bool{true, true, false, false})
}

func checkStudy(t *testing.T, b *browser) {
	d := b.show(t, documentOf(t, study()...))
	// The thesis prints 2.2, 1.5 and 0 for the first, second and last of these.
	expect(t, "the variation", ask[[]string](t, b, `texts('.figures .below').slice(0, 4)`), []string{"2.24", "1.49", "1.20", "0.00"})
	figures := ask[[]map[string][]float64](t, b,
		`all('[id^=figures-] .plot').map(svg => Object.fromEntries(all('[data-series]', svg).map(g => [g.dataset.series, values(g, tops)])))`)
	for i, score := range d.Demands[0].ScoreNames() {
		want := map[string][]float64{}
		for _, r := range d.Results {
			if value, ok := r.Scores[score]; ok {
				want[r.Sequencer] = append(want[r.Sequencer], value)
			}
			if bound, ok := r.Bounds[score]; ok {
				want[r.Sequencer+"'s bound"] = append(want[r.Sequencer+"'s bound"], bound)
			}
		}
		expect(t, score+"'s series", len(figures[i]), len(want))
		for series, values := range want {
			expectDrawn(t, score+" of "+series, figures[i][series], values)
		}
	}
	// All three score 0 on the first demand. Algorithm 1 has no sequence for two others, and is best on the last.
	profile := ask[map[string][]float64](t, b,
		`Object.fromEntries(all('[data-series]', all('#contests .plot')[0]).map(g => [g.dataset.series, values(g, tops)]))`)
	expectDrawn(t, "the profile of miltenburg_1", profile["miltenburg_1"], []float64{50, 50, 50, 50, 50, 50})
	expectDrawn(t, "the profile of batch", profile["batch"][:5], []float64{25, 25, 25, 25, 25})
}

func TestPagesStayWithinTheirSize(t *testing.T) {
	testrun.Long(t)
	reports := run(t, syntheticDay())
	if size := len(written(t, ofReports(reports), HTML)); size > 1<<20 {
		t.Errorf("one day's page has %d bytes", size)
	}
	var month []runner.Report
	for day := range 25 {
		month = append(month, reports[0])
		month[day].Demand = fmt.Sprint("day ", day)
	}
	if page := written(t, ofReports(month), HTML); len(page) > 5_000_000 || !bytes.Contains(page, []byte("no room for more charts")) {
		t.Errorf("a month's page has %d bytes", len(page))
	}
}

func TestScenariosOfOneDemandShareAFigure(t *testing.T) {
	cases := study()
	cases[0].Scenario, cases[3].Scenario = "first", "last"
	captions := regexp.MustCompile(`Figure \d+\.</b> [a-z_, ]+`).FindAllString(string(written(t, documentOf(t, cases...), HTML)), 2)
	expect(t, "the captions", lists.Map(captions, strings.TrimSpace), []string{"Figure 1.</b> goal_chasing_d, line", "Figure 2.</b> goal_chasing_d, by scenario"})
}
