package page

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

// contestView is one figure's paired tests, and its performance profile.
type contestView struct {
	report.Contest
	report.Profile
	// Plot has no series if the sequencers have fewer than two demands in common.
	Plot chart.Plot
}

// Contests has those of the first figures.
func (p *page) Contests() (views []contestView) {
	for _, c := range p.study[:min(len(p.study), maxFigureScores)] {
		view := contestView{Contest: c, Profile: c.Profile()}
		if view.Demands > 1 {
			view.Plot = view.plot()
		}
		views = append(views, view)
	}
	return views
}

// HowTested explains the findings.
func (*page) HowTested() string { return report.HowTested }

// plot spaces the factors by the roots of their logarithms, since good sequencers are a few percent apart, and poor ones many times.
func (v contestView) plot() chart.Plot {
	widest := 0.01
	for _, ratios := range v.Ratios {
		if finite := sort.SearchFloat64s(ratios, math.Inf(1)); finite > 0 {
			widest = max(widest, math.Log2(ratios[finite-1]))
		}
	}
	plot := chart.Plot{
		Label: "performance profile of " + v.Figure, Width: figureWidth, Height: figureHeight,
		X: chart.Axis{Max: 1.05 * widest, Root: true}, Y: chart.Linear(0, 100, 5),
	}
	const steps = 5
	for i := range steps + 1 {
		factor := 1 + words.Rounded(math.Exp2(widest*float64(i*i)/(steps*steps))-1, 2)
		plot.X.Ticks = append(plot.X.Ticks, chart.Tick{At: math.Log2(factor), Label: fmt.Sprintf("%.6g×", factor)})
		plot.X.Max = max(plot.X.Max, math.Log2(factor))
	}
	for i, name := range v.Sequencers {
		ratios := v.Ratios[name]
		if ratios == nil {
			continue
		}
		share := func(count int) float64 { return 100 * float64(count) / float64(v.Demands) }
		within := func(x float64) float64 {
			return share(sort.Search(len(ratios), func(k int) bool { return math.Log2(ratios[k]) > x }))
		}
		line := chart.Series{Name: name, Class: fmt.Sprintf("series s%d", i%colours+1), Shape: chart.Steps}
		for _, ratio := range slices.Compact(slices.Clone(ratios)) {
			if ratio > 1 && !math.IsInf(ratio, 1) {
				line.Points = append(line.Points, chart.Point{X: math.Log2(ratio), Y: share(sort.SearchFloat64s(ratios, ratio))})
			}
		}
		line.Points = append(line.Points, chart.Point{X: plot.X.Max, Y: within(plot.X.Max)})
		// Symbols stand at the labels only, and the gaps keep them from being joined.
		marks := chart.Series{Name: name, Class: line.Class, Marker: i + 1}
		for _, tick := range plot.X.Ticks {
			note := fmt.Sprintf("%s is within %s of the best on %.3g%% of the demands", name, tick.Label, within(tick.At))
			marks.Points = append(marks.Points, chart.Point{X: tick.At, Y: within(tick.At), Note: note}, chart.Point{Y: math.NaN()})
		}
		plot.Series = append(plot.Series, line, marks)
	}
	return plot
}
