package page

import (
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

// These bound the page of a balance, however long the line.
const (
	maxBalancedStations = 300
	maxStacked          = 60
	maxDiagramTasks     = 400
	maxTransfers        = 500
)

// balanceView is the view of a balance.
type balanceView struct {
	*report.Balance
	Axis      chart.Axis
	Rows      []stackedStation
	Diagram   chart.Graph
	Transfers []report.Transfer
}

// stackedStation is a station with its tasks end to end: by their mean times, and on its heaviest product.
type stackedStation struct {
	report.BalancedStation
	Class string
	// Limit is the time that its crew has for a unit.
	Limit          float64
	Means, Heavies []stacked
}

type stacked struct {
	Name    string
	Seconds float64
	Moved   bool
}

// Weight is the task's share of its bar. A browser leaves a bar part empty if the shares add up to less than 1.
func (s stacked) Weight() float64 { return max(1, 1e4*s.Seconds) }

// WriteBalance writes a page that loads nothing from outside.
func WriteBalance(w io.Writer, b *report.Balance) error {
	view := balanceView{Balance: b, Diagram: diagram(b), Transfers: b.Moved[:min(maxTransfers, len(b.Moved))]}
	longest := 0.0
	for l, s := range b.Stations[:min(maxBalancedStations, len(b.Stations))] {
		row := stackedStation{
			BalancedStation: s, Class: stationClass(l), Limit: b.CycleTime * float64(max(1, s.Crew)),
			Means:   stack(b, s, func(t report.Task) float64 { return t.Mean }),
			Heavies: stack(b, s, func(t report.Task) float64 { return t.Heaviest }),
		}
		row.LeastWindow = report.RoundedUp(s.LeastWindow, 10)
		view.Rows, longest = append(view.Rows, row), max(longest, row.Limit, s.HeaviestTime)
	}
	view.Axis = chart.Linear(0, 1.02*longest, 10)
	return draw(w, "balance.html", view)
}

// stationClass gives neighbours different colours.
func stationClass(station int) string { return fmt.Sprint("c", 1+station%7) }

func stack(b *report.Balance, s report.BalancedStation, time func(report.Task) float64) (parts []stacked) {
	for k, i := range s.Own {
		if task := b.Tasks[i]; k < maxStacked {
			parts = append(parts, stacked{task.Name, time(task), task.Moved})
		} else {
			parts[maxStacked-1] = stacked{Name: words.Counted(k+2-maxStacked, "more task"), Seconds: parts[maxStacked-1].Seconds + time(task)}
		}
	}
	return slices.DeleteFunc(parts, func(part stacked) bool { return part.Seconds == 0 })
}

// diagram has the first tasks along the line, so that all which they come after are among them.
func diagram(b *report.Balance) chart.Graph {
	const character, fewestLetters, mostLetters = 6.8, 6, 20
	own := slices.Concat(lists.Map(b.Stations, func(s report.BalancedStation) []int { return s.Own })...)
	g, node, letters := chart.Graph{Label: "The precedence diagram", Width: 1000}, map[int]int{}, fewestLetters
	for k, i := range own[:min(maxDiagramTasks, len(own))] {
		task := b.Tasks[i]
		station, time := b.Stations[task.Station].Name, words.Number(task.Mean)+" s"
		n := chart.Node{
			Label: words.Shortened(task.Name, mostLetters), Below: words.Shortened(station, mostLetters-8) + " · " + time, Class: stationClass(task.Station),
			Note: fmt.Sprintf("%s: %s at station %s", task.Name, time, station), After: lists.Map(task.After, func(j int) int { return node[j] }),
		}
		if len(task.After) > 0 {
			n.Note += ", after " + words.Joined(lists.Map(task.After, func(j int) string { return b.Tasks[j].Name }))
		}
		if task.Fixed {
			n.Note += ". It is fixed"
		}
		if task.Moved {
			n.Class, n.Note = n.Class+" moved", n.Note+". It has moved"
		}
		node[i], g.Nodes = k, append(g.Nodes, n)
		letters = max(letters, utf8.RuneCountInString(n.Label), utf8.RuneCountInString(n.Below)*5/6)
	}
	g.BoxWidth = character * float64(letters+1)
	return g
}
