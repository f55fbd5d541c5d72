package output

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

func joined(rows [][]string) string {
	return strings.Join(lists.Map(rows, func(row []string) string { return strings.TrimRight(strings.Join(row, "|"), "|") }), "\n")
}

func expectRows(t *testing.T, got [][]string, want string) {
	t.Helper()
	if want = strings.TrimSpace(want); joined(got) != want {
		t.Errorf("the rows are\n%s\nwant\n%s", joined(got), want)
	}
}

func TestPlanHasARowAUnitInCSVAndXLSXAlike(t *testing.T) {
	d := documentOf(t, vans(false), caseOf("none", mix(6, 6, 1), "miltenburg_1"), caseOf("bare", mix(1, 1), "batch"))
	const want = `
scenario|demand|position|product|order|launch|colour|roof
line|monday|1|van|007|2026-03-02 06:00:00|blue|high
line|monday|2|van|008|2026-03-02 06:10:00||high
line|monday|3|car|009|2026-03-02 06:35:00|red
line|monday|4|van|010|2026-03-02 06:45:00||high
line|bare|1|P1
line|bare|2|P2`
	expectRows(t, csvRows(t, d), want)
	expectRows(t, sheetRows(t, d, "Sequence"), want)
	sheets := must(excelize.OpenReader(bytes.NewReader(written(t, d, XLSX)))).GetSheetList()
	if want := []string{"Sequence", "Summary", "Comparison", "Broken rules", "Call-offs", "Buffer stock", "Stations", "Helpers"}; !slices.Equal(sheets, want) {
		t.Errorf("the sheets are %q", sheets)
	}
}

func TestPlanHasOnlyTheColumnsItNeeds(t *testing.T) {
	p := mix(1)
	expectRows(t, csvRows(t, documentOf(t, caseOf("day", p, "batch"))), "scenario|demand|position|product\nline|day|1|P1")
	p.Products[0].Attributes = map[string]string{"Position": "left", "product": "x", "size": "L"}
	expectRows(t, csvRows(t, documentOf(t, caseOf("day", p, "batch"))), `
scenario|demand|position|product|attribute:Position|attribute:product|size
line|day|1|P1|left|x|L`)
}

func TestEveryPlanOutputWarnsOfAFallback(t *testing.T) {
	const warning = "NOT BUILDABLE: this plan breaks the hard rule vans"
	d := documentOf(t, vans(true), caseOf("fine", mix(1), "batch"))
	for _, rows := range [][][]string{csvRows(t, d), sheetRows(t, d, "Sequence")} {
		last := lists.Map(rows, func(row []string) string { return row[len(row)-1] })
		if !slices.Equal(last[:5], []string{"warning", warning, warning, warning, warning}) || last[5] == warning {
			t.Errorf("the last column is %q", last)
		}
	}
	if !bytes.Contains(written(t, d, HTML), []byte(warning)) || !strings.Contains(joined(sheetRows(t, d, "Summary")), warning) {
		t.Error("the page or the summary lacks the warning")
	}
}

func TestSupplySheets(t *testing.T) {
	c := vans(false)
	// Seats go 2, 2, 4, 2 from containers of 5, one station down the line. Tea is from 06:20 to 06:35.
	expectRows(t, sheetRows(t, documentOf(t, c), "Call-offs"), `
scenario|demand|part|station|container|pieces|for position|due|order by
line|monday|ramp||1|3|1|2026-03-02 06:00:00|2026-03-02 05:59:00
line|monday|seat|trim|1|5|1|2026-03-02 06:10:00|2026-03-02 05:40:00
line|monday|seat|trim|2|5|3|2026-03-02 06:45:00|2026-03-02 06:15:00`)
	expectRows(t, sheetRows(t, documentOf(t, c), "Buffer stock"), `
scenario|demand|part|station|quantity|supply per position|buffer stock|peak stock|container|buffer in containers|lead time (s)
line|monday|seat|trim|10|2.5|0.5|1.5|5|1|1800
line|monday|ramp||3|0.75|0.5|0.75|||60
line|monday|badge||1|0.25|0.25|0.75`)
	c.Problem.Line.Start = time.Time{}
	expectRows(t, sheetRows(t, documentOf(t, c), "Call-offs")[1:], `
line|monday|ramp||1|3|1|start + 0 s|start - 60 s
line|monday|seat|trim|1|5|1|start + 600 s|start - 1200 s
line|monday|seat|trim|2|5|3|start + 1800 s|start + 0 s`)
}

func TestSheetsOfResults(t *testing.T) {
	d := documentOf(t, vans(false))
	d.Results[0].Seconds = 0.5
	for i := range d.Results[0].Violations {
		d.Results[0].Violations[i].Message = "too close"
	}
	// The body worker starts 80 s in, behind the van on the line, and runs over by 60 and 80 s.
	expectRows(t, sheetRows(t, d, "Comparison"), `
scenario|demand|sequencer|seed|status|recommended|optimal|objective 1|objective 2|variance|work_overload|vans|seconds|iterations|message
line|monday|given|1|ok|best|no|2|0.75|0.75|140|2|0.5`)
	expectRows(t, sheetRows(t, d, "Broken rules")[1:], `
line|monday|vans|no|0|1|1|too close|0, 1|006, 007|van, van
line|monday|vans|no|1|2|1|too close|1, 2|007, 008|van, van`)
	expectRows(t, sheetRows(t, d, "Summary")[1:], `
line|monday|units|4
line|monday|objective: minimise|vans, then variance
line|monday|sequence from|given
line|monday|priority 1|2: no bound is known
line|monday|priority 2|0.75: no bound is known
line|monday|check level|holds
line|monday|check calm|FAILS: too much overload
line|monday|note|No call-offs for 1 part with neither container nor lead_time.`)
}

func TestASoftChangeoverIsACostAndNoFault(t *testing.T) {
	c := vans(false)
	c.Problem.Rules = []framework.Criterion{
		{Name: "soft", Type: "changeover", Options: framework.Options{"attribute": "product"}},
		{Name: "hard", Type: "changeover", Options: framework.Options{"attribute": "product"}, Hard: true},
	}
	c.Problem.Objective, c.Checks = nil, nil
	d := documentOf(t, c)
	for i := range d.Results[0].Violations {
		d.Results[0].Violations[i].Message = "changes"
	}
	d.Results[0].ViolationsOmitted = map[string]int{"soft": 7}
	expectRows(t, sheetRows(t, d, "Broken rules")[1:], `
line|monday|hard|yes|2|3|1|changes|2, 3|008, 009|van, car
line|monday|hard|yes|3|4|1|changes|3, 4|009, 010|car, van`)
	expectRows(t, sheetRows(t, d, "Changeovers"), `
scenario|demand|rule|first position|last position|cost|change|orders|products
line|monday|soft|2|3|1|changes|008, 009|van, car
line|monday|soft|3|4|1|changes|009, 010|car, van`)
	if summary := joined(sheetRows(t, d, "Summary")); !strings.Contains(summary, "soft prices 7 more changeovers") {
		t.Errorf("the summary is %s", summary)
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	d := documentOf(t, hostileDay())
	for _, cell := range slices.Concat(csvRows(t, d)...) {
		if strings.IndexAny(cell, "=+-@") == 0 {
			t.Errorf("the CSV has the cell %q", cell)
		}
	}
	archive := must(zip.NewReader(bytes.NewReader(written(t, d, XLSX)), int64(len(written(t, d, XLSX)))))
	for _, member := range archive.File {
		if bytes.Contains(must(fs.ReadFile(archive, member.Name)), []byte("<f>")) {
			t.Errorf("%s has a formula", member.Name)
		}
	}
	if got := lists.Map(sheetRows(t, d, "Sequence")[1:], func(row []string) string { return row[3] }); !reflect.DeepEqual(got, hostile()) {
		t.Errorf("the sheet has the products %q", got)
	}
}

func TestAPlanTooLongForASheetLeavesTheOldFileWhole(t *testing.T) {
	testrun.Long(t)
	path := filepath.Join(t.TempDir(), "plan.XLSX")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	p := mix(sheets.MaxRows + 1)
	p.Parts, p.Products[0].Parts = nil, nil
	err := WriteFile(path, documentOf(t, caseOf("day", p, "batch")))
	if err == nil || !strings.Contains(err.Error(), "write a .csv instead") || string(must(os.ReadFile(path))) != "old" {
		t.Errorf("the error is %v", err)
	}
	if XLSX.Holds(nil, sheets.MaxRows) != nil || CSV.Holds(nil, sheets.MaxRows+1) != nil {
		t.Error("a plan that fits is refused")
	}
}

func TestTextTooLongForThePlanIsFoundBeforeSolving(t *testing.T) {
	long := strings.Repeat("x", 40_000)
	many := map[string]string{}
	for i := range sheets.MaxColumns {
		many[strconv.Itoa(i)] = "yes"
	}
	for cause, change := range map[string]func(*framework.Problem){
		`product "xxx`:       func(p *framework.Problem) { p.Products[0].Name = long },
		`attribute "remark"`: func(p *framework.Problem) { p.Products[0].Attributes = map[string]string{"remark": long} },
		`order "7" of`: func(p *framework.Problem) {
			p.Orders = []framework.Unit{{Order: "7", Attributes: map[string]string{long: "a"}}}
		},
		"has 16384 attributes": func(p *framework.Problem) { p.Products[0].Attributes = many },
		"":                     func(p *framework.Problem) { p.Parts[0].Name = long },
	} {
		p := mix(1)
		change(p)
		c := caseOf("day", p, "batch")
		err := XLSX.Holds([]runner.Case{c}, 1)
		if cause == "" {
			err = errors.Join(err, Write(io.Discard, documentOf(t, c), XLSX))
		}
		if (err == nil) != (cause == "") || !strings.Contains(fmt.Sprint(err), cause) {
			t.Errorf("got %.200v, want %s", err, cause)
		}
	}
}
