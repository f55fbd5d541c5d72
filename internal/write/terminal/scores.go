package terminal

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/write/report"
)

// figure is a score, or a priority of the objective that is a sum of scores.
type figure struct {
	name  string
	kind  string
	of    func(*report.Result) float64
	bound float64
}

// figures lists the objective's priorities first, and then the other scores.
func figures(d *report.Demand) []figure {
	var list []figure
	names := d.ScoreNames()
	for i := range d.Objective {
		list = append(list, priorityFigure(d, i))
		if name, ok := soleScore(d.Objective[i]); ok {
			names = slices.DeleteFunc(names, func(other string) bool { return other == name })
		}
	}
	for _, name := range names {
		list = append(list, scoreFigure(d, name))
	}
	return list
}

func soleScore(priority []report.Term) (name string, ok bool) {
	if len(priority) != 1 || priority[0].Weight != 1 {
		return "", false
	}
	return priority[0].Name, true
}

func priorityFigure(d *report.Demand, priority int) figure {
	f := figure{name: "objective", kind: "objective", of: func(r *report.Result) float64 { return r.Objective[priority] }}
	if len(d.Objective) > 1 {
		f.name = fmt.Sprint("priority ", priority+1)
		f.kind = f.name
	}
	if name, ok := soleScore(d.Objective[priority]); ok {
		f.name = name
	} else {
		f.kind = "weighted sum"
	}
	// An optimum bounds a later priority only among the sequences that tie before it.
	if priority == 0 || !d.Proven() {
		f.bound, _ = d.ObjectiveBound(priority)
	}
	return f
}

func scoreFigure(d *report.Demand, name string) figure {
	f := figure{name: name, kind: "measure", of: func(r *report.Result) float64 { return r.Scores[name] }}
	if i := slices.IndexFunc(d.Rules, func(rule report.Rule) bool { return rule.Name == name }); i >= 0 {
		f.kind = ruleKind(d.Rules[i])
	}
	f.bound, _ = d.Bound(name)
	return f
}

func ruleKind(rule report.Rule) string {
	if rule.Hard {
		return "hard rule"
	}
	return "soft rule"
}

func (f figure) shownBound() float64 {
	if f.bound == 0 {
		return absent()
	}
	return f.bound
}

// scoreList is the table of a demand that has one sequencer: a row for each figure.
func (p *page) scoreList(d *report.Demand, r *report.Result) {
	names, kinds := column{title: "score", isText: true}, column{title: "kind", isText: true}
	values, bounds := column{title: "value"}, column{title: "lower bound"}
	var tones []tone
	for _, f := range figures(d) {
		names.cells, kinds.cells = append(names.cells, f.name), append(kinds.cells, f.kind)
		values.cells, bounds.cells = append(values.cells, number(f.of(r))), append(bounds.cells, number(f.shownBound()))
		if tones = append(tones, plain); f.kind == "hard rule" && f.of(r) > 0 {
			tones[len(tones)-1] = bad
		}
	}
	p.table([]column{names}, []column{values, bounds, kinds}, tones)
}

// rankingTable has a row for each sequencer, and a last one for the lower bounds.
func (p *page) rankingTable(d *report.Demand, standings []standing) {
	rows, listed := len(standings), figures(d)
	if slices.ContainsFunc(listed, func(f figure) bool { return f.bound > 0 }) {
		rows++
	}
	blank := func(title string, isText bool) column { return column{title, make([]string, rows), isText} }
	ranks, names, gaps, times := blank("#", true), blank("sequencer", true), blank("gap", false), blank("seconds", false)
	tones := make([]tone, rows)
	for k, s := range standings {
		ranks.cells[k], tones[k] = s.mark()
		names.cells[k], gaps.cells[k], times.cells[k] = s.top.Sequencer, gapCell(d, s), seconds(s.top.Seconds)
	}
	if rows > len(standings) {
		names.cells[rows-1], tones[rows-1] = "(lower bound)", faint
	}
	var columns []column
	for _, f := range listed {
		values := make([]float64, 0, rows)
		for _, s := range standings {
			if values = append(values, absent()); s.top.Sequence != nil {
				values[len(values)-1] = f.of(s.top)
			}
		}
		columns = append(columns, column{title: f.name, cells: numbers(append(values, f.shownBound())[:rows])})
	}
	for k, s := range standings {
		if s.top.Sequence == nil {
			columns[0].cells[k] = string(s.top.Status)
		}
	}
	p.table([]column{ranks, names}, append(slices.Insert(columns, len(d.Objective), gaps), times), tones)
}

func (s standing) mark() (string, tone) {
	switch {
	case s.top.Best:
		return fmt.Sprint(s.rank, " *"), good
	case s.rank > 0:
		return strconv.Itoa(s.rank), plain
	case s.top.Status == framework.StatusDeclined:
		return "-", faint
	}
	return "-", bad
}

func gapCell(d *report.Demand, s standing) string {
	if s.rank == 0 {
		return ""
	}
	priority, bound, known := openPriority(d, s.top)
	switch {
	case s.rank == 1 && d.Proven():
		return "optimal"
	case !known:
		return ""
	case priority < 0:
		return percent(0)
	}
	cell := percent(report.Gap(s.top.Objective[priority], bound))
	if len(d.Objective) > 1 {
		cell += fmt.Sprint(" on priority ", priority+1)
	}
	return cell
}

// seedTable describes each priority over the seeds of the sequencers that have several.
func (p *page) seedTable(d *report.Demand, standings []standing) {
	names, priorities := column{title: "over the seeds", isText: true}, column{title: "of", isText: true}
	counts := column{title: "buildable"}
	var best, means, spreads, worst []float64
	for _, s := range standings {
		if len(s.runs) == 1 || s.rank == 0 {
			continue
		}
		for priority := range d.Objective {
			f := priorityFigure(d, priority)
			values := s.buildable(f.of)
			names.cells, priorities.cells = append(names.cells, s.top.Sequencer), append(priorities.cells, f.name)
			counts.cells = append(counts.cells, fmt.Sprint(len(values), " of ", len(s.runs)))
			best, worst = append(best, slices.Min(values)), append(worst, slices.Max(values))
			means, spreads = append(means, mean(values)), append(spreads, spread(values))
		}
	}
	if len(best) > 0 {
		p.table([]column{names, priorities}, []column{
			{title: "best", cells: numbers(best)}, {title: "mean", cells: numbers(means)},
			{title: "spread (sd)", cells: numbers(spreads)}, {title: "worst", cells: numbers(worst)}, counts,
		}, nil)
	}
}
