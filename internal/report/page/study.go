package page

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

const (
	figureWidth, figureHeight = 500, 250
	// maxFigureScores is the most scores that are plotted across demands.
	maxFigureScores = 16
	// maxMarked is the most demands on one axis whose points get symbols.
	maxMarked = 150
	// thesisBound is the sequencer whose bound the thesis plots.
	thesisBound = "miltenburg_1"
)

// figureSet plots one score, in a figure for each group of demands. With only one
// group, one set has all the scores.
type figureSet struct {
	Title   string
	Figures []figure
}

type figure struct {
	Number       int
	Score, Group string
	Plot         chart.Plot
}

// group is the demands that share a figure's axis, and what they are called on it.
type group struct {
	name    string
	demands []*demandView
	labels  []string
}

// groups has a group for each scenario with several demands, and one for all the other scenarios.
func (p *page) groups() []group {
	var groups []group
	singles := group{name: "by scenario"}
	for rest := p.Demands; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Scenario == rest[0].Scenario {
			count++
		}
		if count == 1 {
			singles.demands, singles.labels = append(singles.demands, rest[0]), append(singles.labels, rest[0].Scenario)
		} else {
			groups = append(groups, group{rest[0].Scenario, rest[:count], lists.Map(rest[:count], func(v *demandView) string { return v.Demand.Demand })})
		}
		rest = rest[count:]
	}
	if len(singles.demands) > 1 {
		groups = append(groups, singles)
	}
	return groups
}

// FigureSets plots each score by demand and sequencer, numbered score by score as in the thesis.
func (p *page) FigureSets() []figureSet {
	var scores, sequencers []string
	for _, v := range p.Demands {
		scores = lists.AppendNew(scores, v.ScoreNames()...)
		for i := range v.Results {
			sequencers = lists.AppendNew(sequencers, v.Results[i].Sequencer)
		}
	}
	var sets []figureSet
	groups, count := p.groups(), 0
	for _, score := range scores {
		set := figureSet{Title: score}
		for _, g := range groups {
			if plot, ok := g.plot(score, sequencers); ok {
				count++
				set.Figures = append(set.Figures, figure{count, score, g.name, plot})
			}
		}
		if len(set.Figures) > 0 {
			sets = append(sets, set)
		}
		if len(sets) == maxFigureScores {
			break
		}
	}
	if len(groups) == 1 && len(sets) > 0 {
		return []figureSet{{"Scores", slices.Concat(lists.Map(sets, func(set figureSet) []figure { return set.Figures })...)}}
	}
	return sets
}

// plot reports false if there is nothing to compare. A sequencer looks the same in every figure.
func (g group) plot(score string, sequencers []string) (chart.Plot, bool) {
	plot := chart.Plot{Label: score + " by demand and sequencer: " + g.name, Width: figureWidth, Height: figureHeight, X: g.axis()}
	for i, sequencer := range sequencers {
		series := chart.Series{Name: sequencer, Class: fmt.Sprintf("series s%d", i%colours+1), Marker: i + 1}
		if len(g.demands) > maxMarked {
			series.Marker = 0
		}
		plot.Series = g.appendSeries(plot.Series, series, func(v *demandView) float64 { return v.meanScore(sequencer, score) })
	}
	scored := slices.DeleteFunc(slices.Clone(g.demands), func(v *demandView) bool { return !slices.Contains(v.ScoreNames(), score) })
	if len(plot.Series) == 0 || len(scored) < 2 {
		return plot, false
	}
	dodge(plot.Series)
	plot.Series = g.appendBound(plot.Series, score)
	plot.Y = scoreAxis(plot.Series)
	return plot, true
}

// dodge sets each demand's points side by side, since sequencers often tie.
func dodge(all []chart.Series) {
	step := min(0.08, 0.6/float64(len(all)))
	for i, series := range all {
		for x := range series.Points {
			series.Points[x].X += step * (float64(i) - float64(len(all)-1)/2)
		}
	}
}

// scoreAxis takes square roots where one poor sequencer would press the good ones flat.
func scoreAxis(all []chart.Series) chart.Axis {
	var highest, highestBest float64
	for x := range all[0].Points {
		values := slices.DeleteFunc(lists.Map(all, func(s chart.Series) float64 { return s.Points[x].Y }), math.IsNaN)
		if len(values) > 0 {
			highest, highestBest = max(highest, slices.Max(values)), max(highestBest, slices.Min(values))
		}
	}
	if highest > 6*highestBest {
		return chart.Root(highest)
	}
	return chart.Linear(0, highest, 5)
}

// appendBound adds the thesis's bound where there is one, or else the best known.
func (g group) appendBound(all []chart.Series, score string) []chart.Series {
	bounded := g.appendSeries(all, chart.Series{Name: thesisBound + "'s bound", Class: "bound"}, func(v *demandView) float64 {
		for i := range v.Results {
			if bound, ok := v.Results[i].Bounds[score]; ok && v.Results[i].Sequencer == thesisBound {
				return bound
			}
		}
		return math.NaN()
	})
	if len(bounded) > len(all) {
		return bounded
	}
	return g.appendSeries(all, chart.Series{Name: "lower bound", Class: "bound"}, func(v *demandView) float64 {
		if bound, ok := v.Bound(score); ok {
			return bound
		}
		return math.NaN()
	})
}

// appendSeries gives the series a point for each demand, and leaves it out if all are NaN.
func (g group) appendSeries(all []chart.Series, series chart.Series, value func(*demandView) float64) []chart.Series {
	for x, v := range g.demands {
		y := value(v)
		series.Points = append(series.Points, chart.Point{X: float64(x), Y: y, Note: fmt.Sprintf("%s, %s: %.7g", series.Name, g.labels[x], y)})
	}
	if slices.ContainsFunc(series.Points, func(p chart.Point) bool { return !math.IsNaN(p.Y) }) {
		return append(all, series)
	}
	return all
}

// axis labels as many demands as have room, each with its coefficient of variation.
func (g group) axis() chart.Axis {
	const lineLength, mostCharacters = 72, 12
	longest := len("0.00")
	for _, label := range g.labels {
		longest = max(longest, min(utf8.RuneCountInString(label), mostCharacters))
	}
	axis := chart.Axis{Min: -0.5, Max: float64(len(g.demands)) - 0.5}
	for x := 0; x < len(g.demands); x += mix.CeilDiv(len(g.demands)*(longest+1), lineLength) {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(x), Label: words.Shortened(g.labels[x], mostCharacters), Below: g.demands[x].Variation()})
	}
	return axis
}

// Variation is the coefficient of variation of the demand.
func (v *demandView) Variation() string { return fmt.Sprintf("%.2f", v.Demand.Variation()) }

// meanScore is over a sequencer's seeds. It is NaN if none gave a sequence.
func (v *demandView) meanScore(sequencer, score string) float64 {
	var sum, count float64
	for i := range v.Results {
		if value, ok := v.Results[i].Scores[score]; ok && v.Results[i].Sequencer == sequencer {
			sum, count = sum+value, count+1
		}
	}
	return sum / count
}

// Troubled counts the demands that lack a buildable sequence or fail a check.
func (p *page) Troubled() (count int) {
	for _, v := range p.Demands {
		if v.Troubled() {
			count++
		}
	}
	return count
}

// Brief is the first few slots of the sequence.
func (v *demandView) Brief() []slot {
	const characters = 52
	slots, length := v.Opening().Rows[0].Slots, 0
	for i, s := range slots {
		if length += utf8.RuneCountInString(s.Label) + 2; length > characters {
			return slots[:i]
		}
	}
	return slots
}
