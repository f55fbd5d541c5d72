package output

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/report"
)

// helped builds H H N H from the second 02:58 of a night on which the clock is put back.
func helped() runner.Case {
	p := &framework.Problem{
		Line:     framework.Line{CycleTime: 60, Window: 75, TimeZone: "Europe/Prague", Start: time.Date(2026, 10, 25, 1, 58, 0, 0, time.UTC)},
		Stations: []framework.Station{{Name: "body", Crew: 2, Window: 150, Skips: true}, {Name: "<b>trim"}},
		Setups:   []framework.Setup{{Station: 1, Attribute: "product", Time: 8}},
		Products: []framework.Product{{Name: "H", Times: []float64{140, 70}}, {Name: "N", Times: []float64{100, 50}}}, Demand: []int{3, 1},
	}
	c := caseOf("night", p, "given")
	c.Entries[0].Options = framework.Options{"sequence": []string{"H", "H", "N", "H"}}
	return c
}

func TestStationsAndHelpersInEveryFormat(t *testing.T) {
	d := must(report.Read(written(t, documentOf(t, helped()), JSON)))
	expect(t, "the stations", sheetRows(t, d, "Stations")[1:], [][]string{
		{"line", "night", "body", "2", "skip", "520", "0", "108.3", "150", "160", "140", "1", "100"},
		{"line", "night", "<b>trim", "1", "alongside", "260", "16", "108.3", "75", "96", "21", "2", "0"},
	})
	expect(t, "the calls", sheetRows(t, d, "Helpers")[1:], [][]string{
		{"line", "night", "2026-10-25 03:00:00", "<b>trim", "2", "H", "", "5"},
		{"line", "night", "2026-10-25 03:01:00", "body", "4", "H", "", "140"},
		{"line", "night", "2026-10-25 03:02:00", "<b>trim", "4", "H", "", "16"},
	})
	page := string(written(t, d, HTML))
	for _, want := range []string{"<td>03:00</td><th>&lt;b&gt;trim</th>", `108.3%</td><td class="n">75</td><td class="n">96</td>`, "crew of 2"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestTheChartOfWorkShowsTheHeaviestUnitAndOnlyStrainedStations(t *testing.T) {
	p := &framework.Problem{
		Line:     framework.Line{CycleTime: 200, Window: 400},
		Stations: []framework.Station{{Name: "steady"}, {Name: "axles"}},
		Products: []framework.Product{{Name: "van", Times: []float64{200, 60}}, {Name: "bus", Times: []float64{200, 300}}}, Demand: []int{239, 1},
	}
	d := must(report.Read(written(t, documentOf(t, caseOf("monday", p, "miltenburg_3_h1")), JSON)))
	axles := d.Demands[0].Analysis.Stations[1]
	expect(t, "the peaks and the highest mean", []float64{axles.Peak, slices.Max(axles.Series.Peak), slices.Max(axles.Series.Load)}, []float64{300, 300, 180})
	page := string(written(t, d, HTML))
	expect(t, "the charts", regexp.MustCompile(`Seconds of work on a unit at \w+`).FindAllString(page, -1), []string{"Seconds of work on a unit at axles"})
}
