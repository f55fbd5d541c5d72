package terminal

import (
	"fmt"
	"io"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// WriteBalance writes the question, the answer, the stations and the moves.
func WriteBalance(w io.Writer, b *report.Balance) error {
	p := newPage(w)
	p.say(heading, "%s / %s: %s", b.Scenario, b.Demand, b.Question())
	p.blank()
	p.say(map[bool]tone{true: good}[b.Optimal], "%s", b.Answer())
	p.say(plain, "Its efficiency is %s. The best sequence found for %s has %s s of work overload.",
		percent(b.Efficiency), words.Counted(len(b.Sequence), "unit"), number(b.WorkOverload))
	for _, sentence := range slices.Concat(b.Remarks, b.Settings) {
		p.say(plain, "%s", sentence)
	}
	p.balancedStations(b.Stations)
	if moves := b.Moves(); moves != "" {
		p.blank()
		p.say(plain, "%s", moves)
		p.transfers(b.Moved)
	}
	for _, line := range b.LeftOutLines() {
		p.say(plain, "%s", line)
	}
	return p.Flush()
}

func (p *page) balancedStations(all []report.BalancedStation) {
	const most, mostTasks = 100, 12
	type row = report.BalancedStation
	rows := all[:min(most, len(all))]
	times := func(title string, of func(row) float64) column {
		return numberColumn(title, rows, func(r row) string { return fmt.Sprintf("%.1f", of(r)) })
	}
	p.table([]column{textColumn("station", rows, func(r row) string { return r.Name })}, []column{
		numberColumn("crew", rows, func(r row) string { return map[bool]string{true: fmt.Sprint(r.Crew)}[r.Crew > 1] }),
		times("mean", func(r row) float64 { return r.Mean }),
		times("heaviest", func(r row) float64 { return r.HeaviestTime }),
		textColumn("on", rows, func(r row) string { return words.Shortened(r.Heaviest(), 32) }),
		times("window", func(r row) float64 { return r.Window }),
		numberColumn("least window", rows, func(r row) string { return fmt.Sprintf("%.1f", report.RoundedUp(r.LeastWindow, 10)) }),
		times("overload", func(r row) float64 { return r.Overload }),
	}, nil)
	p.blank()
	for _, r := range rows {
		tasks := lists.Map(r.Tasks, func(name string) string { return words.Shortened(name, 40) })
		if len(tasks) == 0 {
			tasks = []string{"no tasks"}
		}
		p.say(plain, "%s: %s", r.Name, words.Listed(tasks, mostTasks))
	}
	if len(all) > most {
		p.say(faint, "--format json lists the other %s.", words.Counted(len(all)-most, "station"))
	}
	p.blank()
	p.say(faint, "Times are in seconds. The least window is the shortest window in which that sequence needs no utility work.")
}

func (p *page) transfers(all []report.Transfer) {
	const most = 40
	type row = report.Transfer
	if rows := all[:min(most, len(all))]; len(rows) > 0 {
		p.table([]column{textColumn("task", rows, func(r row) string { return r.Task })}, []column{
			textColumn("from", rows, func(r row) string { return r.From }),
			textColumn("to", rows, func(r row) string { return r.To }),
			textColumn("description", rows, func(r row) string { return words.Shortened(r.Description, 40) }),
		}, nil)
	}
	if len(all) > most {
		p.say(faint, "--format json lists the other %d.", len(all)-most)
	}
}
