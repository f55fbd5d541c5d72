package output

import (
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/report"
)

func TestThePageLeadsWithTheGainAndCallsNoCostAFault(t *testing.T) {
	day := syntheticDay()
	day.Problem.Rules = []framework.Criterion{{Name: "paint", Type: "changeover", Options: framework.Options{"attribute": "colour"}}}
	d := documentOf(t, day)
	d.Demands[0].AsListed = &report.Merit{Objective: []float64{54321, 1e9}}
	page := string(written(t, d, HTML))
	if !strings.Contains(page, "the list as it stood: 54,321") || !strings.Contains(page, "<h2>Every rule is kept") || strings.Contains(page, "paint is broken") {
		t.Error("the page hides what was gained, or lists changeovers as broken")
	}
}

func TestSavedProgressIsPlottedOrRefused(t *testing.T) {
	d := documentOf(t, syntheticDay())
	r := d.Demands[0].Recommended()
	earlier := report.Gain{Hard: d.Demands[0].Evaluation(r).Hard}
	for _, value := range r.Objective {
		earlier.Objective = append(earlier.Objective, 2*value)
	}
	r.Seconds, r.Progress = 1, []report.Gain{earlier, {Seconds: 0.9, Hard: earlier.Hard, Objective: r.Objective}}
	page := string(written(t, must(report.Read(written(t, d, JSON))), HTML))
	if !strings.Contains(page, "Would more time help?") || !strings.Contains(page, "fell by 50%") {
		t.Error("the page does not show that the search was still gaining")
	}
	if r.Progress[0].Seconds = 0.6; !strings.Contains(string(written(t, d, HTML)), "fell by 50%") {
		t.Error("a search whose first sequence came late is said to have gained nothing")
	}
	r.Progress[0].Objective = nil
	if _, err := report.Read(written(t, d, JSON)); err == nil {
		t.Error("a gain without its objective was read")
	}
}
