package page

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

// maxProgressCards is the most searches whose progress a page plots for one demand.
const maxProgressCards = 12

// progressCard follows one search through its time.
type progressCard struct {
	Label, Of, StillGaining string
	Proven                  bool
	Plot                    chart.Plot
}

// ProgressCards has a card for each search that gained more than once.
func (v *demandView) ProgressCards() (cards []progressCard) {
	for i := range v.Results {
		if r := &v.Results[i]; len(r.Progress) > 1 && len(cards) < maxProgressCards {
			cards = append(cards, v.progressCard(r))
		}
	}
	return cards
}

// progressCard plots the first priority that changed once the sequence was buildable, or else the hard rules.
func (v *demandView) progressCard(r *report.Result) progressCard {
	card := progressCard{Label: v.Label(r), Of: "hard rules", StillGaining: v.StillGaining(r), Proven: v.Proven()}
	gains, value := r.Progress, func(g report.Gain) float64 { return g.Hard }
	if first := slices.IndexFunc(gains, func(g report.Gain) bool { return g.Hard == 0 }); first >= 0 {
		for i, priority := range v.Objective {
			if report.Gap(gains[first].Objective[i], r.Objective[i]) > 0 {
				card.Of, gains, value = report.PriorityText(priority), gains[first:], func(g report.Gain) float64 { return g.Objective[i] }
				break
			}
		}
	}
	line, last := chart.Series{Name: card.Label, Class: "series s1"}, value(gains[len(gains)-1])
	for i, gain := range gains {
		until := r.Seconds
		if i+1 < len(gains) {
			until = gains[i+1].Seconds
		}
		line.Points = append(line.Points, chart.Point{X: gain.Seconds, Y: value(gain)}, chart.Point{X: until, Y: value(gain)})
	}
	card.Plot = chart.Plot{
		Label: fmt.Sprintf("%s of %s, by seconds", card.Of, card.Label), Width: 300, Height: 130,
		X: chart.Linear(0, r.Seconds, 5), Y: chart.Linear(last, value(gains[0]), 3), Series: []chart.Series{line},
	}
	return card
}
