// Package page writes a document as one HTML page.
package page

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

//go:embed templates
var pageFiles embed.FS

const (
	// chartBudget is the size in bytes past which further demands get no charts.
	chartBudget = 4 << 20
	// maxUnfolded is the most demands whose sections are open from the start.
	maxUnfolded = 7
)

// page is the view of a whole document. The templates in the folder templates draw it.
type page struct {
	Title    string
	Demands  []*demandView
	Sections []template.HTML
	// Week is nil unless the document is of a horizon.
	Week *weekView
	// Held has the units that plain demands hold back.
	Held []report.Lot
	// LeftOut has a line for each table of which some rows did not count.
	LeftOut  []string
	HasShops bool

	study []report.Contest
}

// demandView is the view of one demand.
type demandView struct {
	*report.Demand
	ID string
	// Plan is the recommended result, or nil.
	Plan                   *report.Result
	Alone, Folded, Charted bool

	hours *calendar.Calendar
	// ByShop has the view of each shop, or this one alone.
	ByShop []*demandView
}

func parseTemplates() (*template.Template, error) {
	return template.New("").Funcs(template.FuncMap{
		"number": words.Number, "counted": words.Counted, "listed": words.Listed, "shortened": words.Shortened, "levels": report.Levels,
		"whole":   func(count int) string { return words.Number(float64(count)) },
		"percent": func(share float64) string { return fmt.Sprintf("%.1f", 100*share) },
	}).ParseFS(pageFiles, "templates/*")
}

// draw writes the page that a template makes of a view.
func draw(w io.Writer, name string, view any) error {
	templates, err := parseTemplates()
	if err != nil {
		return err
	}
	var html strings.Builder
	if err := templates.ExecuteTemplate(&html, name, view); err != nil {
		return err
	}
	_, err = io.WriteString(w, strings.Map(visible, html.String()))
	return err
}

// Write writes a page that loads nothing from outside.
func Write(w io.Writer, d *report.Document) error {
	templates, err := parseTemplates()
	if err != nil {
		return err
	}
	p, size := &page{Title: title(d), LeftOut: d.LeftOutLines(), HasShops: d.HasShops(), study: d.Study}, 0
	for i := range d.Demands {
		view := &demandView{
			Demand: &d.Demands[i], ID: fmt.Sprintf("demand-%d", i+1), Plan: d.Demands[i].Recommended(),
			Alone: len(d.Demands) == 1 && d.Horizon == nil, Folded: len(d.Demands) > maxUnfolded || d.Horizon != nil && len(d.Demands) > 1, Charted: size < chartBudget,
		}
		view.hours, _ = view.Calendar()
		view.addShops()
		var section strings.Builder
		if err := templates.ExecuteTemplate(&section, "demand.html", view); err != nil {
			return err
		}
		size += section.Len()
		p.Demands, p.Sections = append(p.Demands, view), append(p.Sections, template.HTML(section.String()))
	}
	if p.Week = newWeekView(d, p.Demands); p.Week == nil {
		p.Held = report.Lots(d.Backlog)
	}
	return draw(w, "page.html", p)
}

// visible gives a control character, which a browser would hide or obey, a picture of its own.
func visible(r rune) rune {
	switch {
	case r == '\n' || r == '\t' || r == '\r':
		return r
	case r < ' ':
		return '␀' + r
	case unicode.IsControl(r), r >= '\u202a' && unicode.Is(unicode.Bidi_Control, r):
		return unicode.ReplacementChar
	}
	return r
}

func title(d *report.Document) string {
	scenarios := slices.Compact(lists.Map(d.Demands, func(demand report.Demand) string { return demand.Scenario }))
	switch {
	case d.Horizon != nil:
		return d.Horizon.Scenario + ": " + d.Horizon.Span()
	case len(d.Demands) == 1:
		return d.Demands[0].Scenario + ": " + d.Demands[0].Demand
	case len(scenarios) == 1:
		return scenarios[0] + ": " + words.Counted(len(d.Demands), "demand")
	}
	return words.Counted(len(d.Demands), "demand") + " in " + words.Counted(len(scenarios), "scenario")
}

// Facts lists the size and the hours of the demand.
func (v *demandView) Facts() []string {
	facts := []string{words.Counted(v.Units, "unit")}
	if products := v.ProductsBuilt(); products > 1 {
		facts = append(facts, words.Counted(products, "product"))
	}
	if a := v.Analysis; a != nil && len(a.Parts) > 0 {
		facts = append(facts, words.Counted(len(a.Parts), "part"))
	}
	if a := v.Analysis; a != nil && len(a.Stations) > 0 {
		facts = append(facts, words.Counted(len(a.Stations), "station"))
	}
	if v.Line.CycleTime > 0 {
		facts = append(facts, "cycle time "+words.Number(v.Line.CycleTime)+" s")
	}
	if v.hours != nil {
		const full = "Mon 2 Jan 2006 15:04"
		first, last, layout := v.hours.At(0), v.hours.At(v.Units-1), full
		if dates.Text(first) == dates.Text(last) {
			layout = "15:04"
		}
		facts = append(facts, "launches "+first.Format(full)+" to "+last.Format(layout))
		if v.Line.TimeZone != "" {
			facts = append(facts, v.Line.TimeZone)
		}
	}
	return facts
}

// clock returns the launch of a position, as briefly as the plan's length allows, or "".
func (v *demandView) clock(position int) string {
	if v.hours == nil || position <= v.Shop.Built || position > v.Units {
		return ""
	}
	return v.brief(v.hours.At(position - 1 - v.Shop.Built))
}

func (v *demandView) brief(t time.Time) string {
	layout := "15:04"
	if span := v.hours.At(max(0, v.ToBuild()-1)).Sub(v.hours.At(0)); span >= 6*24*time.Hour {
		layout = "2 Jan 15:04"
	} else if span >= 24*time.Hour {
		layout = "Mon 15:04"
	}
	return t.Format(layout)
}

// Positions returns an axis along the sequence, on which position k reaches from k-1 to k.
func (v *demandView) Positions(steps int) chart.Axis {
	axis := chart.Axis{Max: float64(v.Units)}
	step := int(chart.Round(max(1, float64(v.Units)/float64(steps))))
	// A label too near the end would run off the chart.
	for k := 0; k < v.Units-step/3; k += step {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(k) + 0.5, Label: words.Number(float64(k + 1)), Below: v.clock(k + 1)})
	}
	return axis
}

// Source names where the recommended sequence comes from.
func (v *demandView) Source() string { return v.Label(v.Plan) }

// MeasureStandings has the recommended result's score by each measure.
func (v *demandView) MeasureStandings() []report.Standing {
	return lists.Map(v.Measures, func(m report.Measure) report.Standing {
		bound, bounded := v.Bound(m.Name)
		return report.Standing{Name: m.Name, Value: v.Plan.Scores[m.Name], Bound: bound, Bounded: bounded}
	})
}

// ChecksHeld counts the checks that hold.
func (v *demandView) ChecksHeld() int { return report.Held(v.Checks) }
