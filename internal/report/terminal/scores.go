package terminal

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report"
)

func shownBound(f report.Figure) float64 {
	if f.Bound == 0 {
		return absent()
	}
	return f.Bound
}

// scoreList is the table of a demand that has one sequencer: a row for each figure.
func (p *page) scoreList(d *report.Demand, r *report.Result) {
	figures := d.Figures()
	tones := lists.Map(figures, func(f report.Figure) tone { return badIf(f.Kind == "hard rule" && f.Of(r) > 0) })
	p.table([]column{textColumn("score", figures, func(f report.Figure) string { return f.Name })}, []column{
		numberColumn("value", figures, func(f report.Figure) string { return number(f.Of(r)) }),
		numberColumn("lower bound", figures, func(f report.Figure) string { return number(shownBound(f)) }),
		textColumn("kind", figures, func(f report.Figure) string { return f.Kind }),
	}, tones)
}

// rankingTable has a row for each sequencer, and a last one for the lower bounds.
func (p *page) rankingTable(d *report.Demand, standings []standing) {
	rows, listed := len(standings), d.Figures()
	if slices.ContainsFunc(listed, func(f report.Figure) bool { return f.Bound > 0 }) {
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
				values[len(values)-1] = f.Of(s.top)
			}
		}
		columns = append(columns, column{title: f.Name, cells: numbers(append(values, shownBound(f))[:rows])})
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
	case s.top.Optimal:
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
		for _, f := range d.Figures()[:len(d.Objective)] {
			values := s.buildable(f.Of)
			names.cells, priorities.cells = append(names.cells, s.top.Sequencer), append(priorities.cells, f.Name)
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
