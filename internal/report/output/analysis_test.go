package output

import (
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/report"
)

func TestSeriesAndCallOffsAreBounded(t *testing.T) {
	p := mix(slices.Repeat([]int{500}, 20)...)
	p.Parts[0].Container, p.Parts[1].Container = 1e-300, 100
	p.Stations = make([]framework.Station, 200)
	d := documentOf(t, caseOf("day", p, "batch"))
	if size := len(written(t, d, JSON)); size > 150_000 {
		t.Errorf("the JSON has %d bytes", size)
	}
	a := d.Demands[0].Analysis
	parts := slices.DeleteFunc(slices.Clone(a.Parts), func(p report.Part) bool { return p.Series == nil })
	stations := slices.DeleteFunc(slices.Clone(a.Stations), func(s report.Station) bool { return s.Series == nil })
	if len(a.Stretches) > 120 || len(parts) != 9 || len(stations) != 60 {
		t.Errorf("%d stretches, for %d parts and %d stations", len(a.Stretches), len(parts), len(stations))
	}
	named := func(name string) report.Part {
		return a.Parts[slices.IndexFunc(a.Parts, func(p report.Part) bool { return p.Name == name })]
	}
	if !named("p1").CallOffsOmitted || !slices.Equal(named("p2").CallOffs, []int{501, 601, 701, 801, 901}) {
		t.Errorf("the call-offs are %+v and %+v", named("p1"), named("p2"))
	}
}

func TestCSVDoesNotPayForTheAnalysis(t *testing.T) {
	d := documentOf(t, vans(false))
	if written(t, d, CSV); d.Demands[0].Analysis != nil {
		t.Error("writing CSV analysed the parts")
	}
}

func TestAnUnpacedLineHasLoadButNoOverload(t *testing.T) {
	c := vans(false)
	c.Problem.Line.CycleTime, c.Problem.Measures = 0, measures("variance")
	d := documentOf(t, c)
	d.Analyse()
	body := d.Demands[0].Analysis.Stations[0]
	expect(t, "work, overload and idle time", []float64{body.Work, body.Overload, body.Idle}, []float64{2440, 0, 0})
}
