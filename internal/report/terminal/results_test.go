package terminal

import (
	"bufio"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/report"
)

// level makes a demand that is judged by the one measure "variance".
func level(name string, results ...report.Result) report.Demand {
	return report.Demand{
		Scenario: "line", Demand: name, Units: 3, Results: results,
		Products:  []report.Product{{Name: "A", Units: 2}, {Name: "B b", Units: 1}, {Name: "unbuilt"}},
		Objective: [][]report.Term{{{Name: "variance", Weight: 1}}},
		Measures:  []report.Measure{{Name: "variance"}},
	}
}

func scored(sequencer string, seed int64, variance float64) report.Result {
	return report.Result{
		Sequencer: sequencer, Seed: seed, Status: framework.StatusOK, Seconds: 0.25, Sequence: []string{"A", "B b", "A"},
		Scores: map[string]float64{"variance": variance}, Objective: []float64{variance},
	}
}

func best(r report.Result) report.Result {
	r.Best = true
	return r
}

func render(t *testing.T, width int, detail Detail, demands ...report.Demand) string {
	var out strings.Builder
	if err := (&page{bufio.NewWriter(&out), width}).results(&report.Document{Demands: demands}, detail); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// expectLines looks for whole lines, in order, however they are spaced.
func expectLines(t *testing.T, got string, wanted ...string) {
	t.Helper()
	lines := strings.Split(regexp.MustCompile(`(?m)^ | $`).ReplaceAllString(regexp.MustCompile(` +`).ReplaceAllString(got, " "), ""), "\n")
	for _, want := range wanted {
		i := slices.Index(lines, want)
		if i < 0 {
			t.Fatalf("no line %q, in its place, in:\n%s", want, got)
		}
		lines = lines[i+1:]
	}
}

func TestRanking(t *testing.T) {
	bounding := report.Result{Sequencer: "nearest", Status: framework.StatusInfeasible, Message: "stage 2 falls\nstack", Bounds: map[string]float64{"variance": 3}}
	d := level("monday", scored("slow", 1, 12), bounding, best(scored("first", 1, 4)), scored("tied", 1, 4), scored("third", 1, 7.5))
	d.Checks = []report.Check{{Name: "calm", Holds: true}, {Name: "tight", Message: "too uneven"}}
	d.Notes = []string{"Mind this."}
	const want = `line / monday: 3 units of 2 products
Objective: minimize variance

#    sequencer        variance    gap  seconds
---  -------------  ----------  -----  -------
1 *  first                 4.0  25.0%    0.250
1    tied                  4.0  25.0%    0.250
3    third                 7.5  60.0%    0.250
4    slow                 12.0  75.0%    0.250
-    nearest        infeasible          <0.001
     (lower bound)         3.0

nearest: infeasible: stage 2 falls
Best: first, with a gap of 25.0% to the lower bound of 3 on variance (0.250 s)
Sequence: A "B b" A
Check "calm" holds.
Check "tight" FAILED: too uneven
Note: Mind this.
`
	if got := render(t, 0, Brief, d); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestOnlyAnOptimalResultIsCalledSo(t *testing.T) {
	first, proof := best(scored("first", 1, 4)), scored("exact", 1, 4)
	expectLines(t, render(t, 0, Brief, level("d", first, proof)), "Best: first, not proven optimal (0.250 s)")
	first.Optimal, proof.Optimal = true, true
	expectLines(t, render(t, 0, Brief, level("d", first, scored("poor", 1, 5), proof)),
		"1 * first 4 optimal 0.250", "3 poor 5 20.0% 0.250", "Best: first, proven optimal (0.250 s)")
}

func TestGapIsOnTheFirstOpenPriority(t *testing.T) {
	r := best(scored("search", 1, 8))
	r.Scores["paint"], r.Objective, r.Bounds = 0, []float64{0, 16}, map[string]float64{"variance": 6}
	d := level("d", r)
	d.Rules = []report.Rule{{Name: "paint"}}
	d.Objective = [][]report.Term{{{Name: "paint", Weight: 1}}, {{Name: "variance", Weight: 2}}}
	expectLines(t, render(t, 0, Brief, d), "paint 0 priority 1", "priority 2 16 12 weighted sum", "variance 8 6 measure",
		"Best: search, with a gap of 25.0% to the lower bound of 12 on priority 2 (0.250 s)", "Every rule is kept.")
}

func TestSeeds(t *testing.T) {
	failed := report.Result{Sequencer: "search", Seed: 4, Status: framework.StatusError, Message: "crashed"}
	d := level("d", scored("search", 1, 8), best(scored("search", 2, 2)), scored("search", 3, 5), failed, scored("plain", 1, 3))
	expectLines(t, render(t, 0, Brief, d), "1 * search 2 0.250", "2 plain 3 0.250", "search variance 2 5 3 8 3 of 4",
		"search (seed 4): error: crashed", "Best: search (seed 2), not proven optimal (0.250 s)")
}

func TestSummaryComparesOnTheSameDemands(t *testing.T) {
	declined := report.Result{Sequencer: "picky", Status: framework.StatusDeclined, Message: "too large"}
	got := render(t, 0, Brief,
		level("small", scored("picky", 1, 3), best(scored("steady", 1, 2))),
		level("large", declined, best(scored("steady", 1, 100))))
	expectLines(t, got, "Summary of 2 demands", "Buildable: 2. Proven optimal: 0. With a failed check: 0.",
		"steady 2 of 2 2 0.500", "picky 1 of 2 0 0.250",
		"variance demands lowest in mean above lowest", "steady 2 2 51 0.0%", "picky 1 0 3 50.0%")
}

func TestBrokenRules(t *testing.T) {
	r := scored("given", 1, 1)
	r.Status, r.Fallback, r.Scores["sunroof"] = framework.StatusInfeasible, true, 20
	r.ViolationsOmitted = map[string]int{"sunroof": 5}
	for k := range 15 {
		r.Violations = append(r.Violations, report.Violation{
			Rule: "sunroof", First: k, Last: k + 1, Message: "2 in 2",
			Positions: []int{k, k + 1}, Products: []string{"A", "A"}, Orders: []string{"", fmt.Sprint("00", k)},
		})
	}
	d := level("d", r)
	d.Rules = []report.Rule{{Name: "sunroof", Hard: true}}
	expectLines(t, render(t, 0, Brief, d), `given: infeasible: it breaks "sunroof" by 20`, `Hard rule "sunroof" scores 20, in 20 places:`,
		"from 1 unit before the day to position 1: 2 in 2 (A at 1 before the day, order 000 at 1)", "and 10 more")
	expectLines(t, render(t, 0, Full, d), "positions 14 to 15: 2 in 2 (A at 14, order 0014 at 15)", "and 5 more")
}

func TestLongSequenceIsShortened(t *testing.T) {
	r := best(scored("s", 1, 1))
	r.Sequence = append(slices.Repeat([]string{"A"}, 999), "Z")
	expectLines(t, render(t, 0, Brief, level("d", r)), "Sequence: "+strings.Repeat("A ", 50)+"... 940 more ... "+strings.Repeat("A ", 9)+"Z")
}

func TestNarrowTerminalLosesNothing(t *testing.T) {
	d := level("d", best(scored("車車車", 1, 1)), scored("other", 1, 2))
	for i := range 12 {
		name := fmt.Sprint("measure_", i)
		d.Measures, d.Results[0].Scores[name] = append(d.Measures, report.Measure{Name: name}), float64(7000+i)
	}
	got := text.StripEscape(render(t, 50, Brief, d, d))
	for line := range strings.Lines(got) {
		if text.StringWidth(strings.TrimSuffix(line, "\n")) > 50 {
			t.Errorf("too wide: %q", line)
		}
	}
	for i := range 12 {
		if !regexp.MustCompile(fmt.Sprint(`車車車.* `, 7000+i)).MatchString(got) {
			t.Errorf("measure_%d is missing from:\n%s", i, got)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const evil = "\x1b]0;x\a\u009b\r\u202e"
	r := best(scored(evil, 1, 1))
	r.Sequence, r.Orders, r.Scores[evil] = []string{evil}, []string{evil}, 1
	r.Violations = []report.Violation{{Rule: evil, Message: evil, Positions: []int{1}, Products: []string{evil}}}
	d := level(evil, r, report.Result{Sequencer: "other" + evil, Status: framework.StatusError, Message: evil})
	d.Scenario, d.Notes, d.Rules = evil, []string{evil}, []report.Rule{{Name: evil}}
	d.Checks, d.Conflicts = []report.Check{{Name: evil, Message: evil}}, []report.Conflict{{Rules: []string{evil}, Message: evil}}
	if got := render(t, 0, Full, d, d); strings.ContainsAny(got, "\x1b\a\u009b\r\u202e") || !strings.Contains(got, `\x1b]0;x`) {
		t.Errorf("got %q", got)
	}
}

func TestNumbers(t *testing.T) {
	got := numbers([]float64{5.787603019, 1200, 0, absent(), 3e-9, 2.5e20})
	if want := []string{"5.7876", "1200.0000", "0.0000", "", "3e-09", "2.5e+20"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := number(123456789.4); got != "123456789" {
		t.Errorf("got %s", got)
	}
}

func TestGainsLeadAndChangeoversAreCosts(t *testing.T) {
	r := best(scored("search", 1, 4))
	r.Scores["paint"], r.Bounds = 2, map[string]float64{"variance": 1, "paint": 1}
	r.Violations = []report.Violation{{Rule: "paint", First: 1, Last: 2, Amount: 2, Message: "it changes"}}
	r.Progress = []report.Gain{{Seconds: 0.1, Objective: []float64{5}}, {Seconds: 0.2, Objective: []float64{4}}}
	d := level("d", r)
	d.AsListed, d.Rules = &report.Merit{Objective: []float64{16}}, []report.Rule{{Name: "paint", Type: "changeover", IsCost: true}}
	got := render(t, 0, Full, d)
	expectLines(t, got, "Best: search, 75% lower on variance than the list as it stood, at 16 (0.250 s)",
		"search was still improving: in the second half of its time, variance fell by 20%. A longer time limit may help.",
		"Every rule is kept.", `Changeovers of "paint" cost 2, where any plan needs at least 1.`)

	ruled := d
	ruled.Rules = []report.Rule{d.Rules[0], {Name: "booth", Type: "run", Hard: true}}
	expectLines(t, render(t, 0, Full, ruled), `Changeovers of "paint" cost 2, where any buildable plan needs at least 1.`)

	d.AsListed, d.Results[0].Progress[1].Seconds = &report.Merit{Hard: 1, Objective: []float64{3}}, 0.12
	settled := render(t, 0, Full, d)
	expectLines(t, settled, "Best: search, buildable, while the list as it stood broke hard rules (0.250 s)")
	if strings.Contains(got, "it changes") || strings.Contains(settled, "improving") {
		t.Errorf("a cost is listed as a fault, or a search that had settled as gaining:\n%s\n%s", got, settled)
	}
}
