package api

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/session"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// Board is the plan at a glance.
type Board struct {
	Revision  int             `json:"revision" doc:"It rises with every change of the plan or the pins."`
	Reading   int             `json:"reading" doc:"It rises when the plan is of another reading of the files, which gives days and units new indexes."`
	Days      []Summary       `json:"days"`
	Backlog   []Waiting       `json:"backlog" doc:"The units that no day has."`
	Late      []Waiting       `json:"late,omitempty" doc:"The units that a horizon builds after they are due."`
	Spare     *int            `json:"spare,omitempty" doc:"A unit that is an empty slot, and that no day has yet."`
	Horizon   *report.Horizon `json:"horizon,omitempty" doc:"As in the JSON of a run. Its days stand beside the board's."`
	Totals    []Score         `json:"totals,omitempty" doc:"A horizon's backlog and empty_slots, with days_late and late_orders if any order has a due time."`
	Levels    []Level         `json:"levels,omitempty" doc:"How near a load can be to its limit, the easiest first."`
	Baseline  Baseline        `json:"baseline"`
	Undo      string          `json:"undo,omitempty" doc:"What undo would take back."`
	Redo      string          `json:"redo,omitempty" doc:"What redo would do."`
	Notes     []string        `json:"notes,omitempty" doc:"What the last change did unasked, in short."`
	Findings  bool            `json:"findings,omitempty" doc:"/review has that in full."`
	CutShort  string          `json:"cut_short,omitempty" doc:"Why the order list may be only a part. Publishing then needs force."`
	Warnings  string          `json:"warnings,omitempty" doc:"The warnings of the last reading."`
	Changed   []string        `json:"changed,omitempty" doc:"The files that have changed on disk since they were read."`
	Queried   bool            `json:"queried,omitempty" doc:"Some table comes from a database's server, whose changes the board cannot see."`
	Published []string        `json:"published,omitempty" doc:"The files and the tables that this revision was last published as."`
	Search    *Search         `json:"search,omitempty" doc:"A search that is running, or whose result waits. Until it is accepted or dropped, the plan cannot change."`
	Proposal  *Proposal       `json:"proposal,omitempty" doc:"The same for a replan, or a reading of the files."`
}

// Level is a grade of a load, as in the report.
type Level struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
}

// Baseline is the plan that the line has, or else the one that was opened.
type Baseline struct {
	File string `json:"file,omitempty" doc:"The newest published plan. Without one, the baseline is the plan that was opened."`
	Same bool   `json:"same" doc:"The plan as it stands has the same sequences."`
}

// Summary is one day at a glance.
type Summary struct {
	Scenario string     `json:"scenario"`
	Demand   string     `json:"demand"`
	Units    int        `json:"units"`
	Frozen   int        `json:"frozen,omitempty" doc:"How many of the first positions the scenario fixes."`
	Launched int        `json:"launched,omitempty" doc:"How many units are known to be on the line before it."`
	Downtime []Downtime `json:"downtime,omitempty"`
	Levels   []string   `json:"levels,omitempty" doc:"For each of the loads of the horizon's day, one of the board's levels."`
	Verdict
}

// Downtime is one stop of the line.
type Downtime struct {
	Name     string `json:"name"`
	From     string `json:"from" doc:"On the plant's clock, such as 2026-03-02T06:00:00."`
	To       string `json:"to"`
	Position int    `json:"position" doc:"The first that is launched after it."`
}

// Waiting is a unit in the backlog, or one that is late.
type Waiting struct {
	Unit     int    `json:"unit"`
	Day      *int   `json:"day,omitempty" doc:"The day that builds it."`
	DaysLate int    `json:"days_late,omitempty"`
	Held     bool   `json:"held,omitempty" doc:"The planner has put it into a horizon's backlog, and no replan takes it."`
	Message  string `json:"message,omitempty" doc:"In a horizon of up to 2,000 units, why. /reasons says that for any."`
}

func (r routes) board(context.Context, *struct{}) (*Board, error) {
	return newBoard(r.session.State()), nil
}

func newBoard(t *session.State) *Board {
	b := &Board{
		Revision: t.Revision, Reading: t.Readings, Undo: t.Undoing().Label, Redo: t.Redoing().Label, Notes: t.Notes, Findings: len(t.Findings) > 0,
		Warnings: t.Bank.Warnings, Changed: t.Bank.Changed(), Queried: t.Bank.Queried(), Published: t.Published, Search: newSearch(t), Proposal: newProposal(t),
		Baseline: Baseline{t.Baseline.File, t.IsBaseline()}, Horizon: t.Outlook.Horizon,
	}
	b.Days, b.Totals = summarise(t.Scored, t.Before, t.Baseline.Scores)
	if b.Horizon != nil {
		b.Levels = lists.Map(report.Levels(), func(l report.Level) Level { return Level(l) })
	}
	if err := t.Bank.CutShort(); err != nil {
		b.CutShort = err.Error()
	}
	backlog, spare := t.Layout.Backlog()
	if b.Backlog = lists.OrEmpty(lists.Map(backlog, func(unit int) Waiting { return newWaiting(t, unit) })); len(spare) > 0 {
		b.Spare = &spare[0]
	}
	for _, unit := range slices.Sorted(maps.Keys(t.Outlook.Delays)) {
		if t.Outlook.Delays[unit].Day != plan.Anywhere {
			b.Late = append(b.Late, newWaiting(t, unit))
		}
	}
	return b
}

func newWaiting(t *session.State, unit int) Waiting {
	delay, known := t.Outlook.Delays[unit]
	w := Waiting{Unit: unit, DaysLate: delay.DaysLate, Held: t.Layout.Held[unit], Message: delay.Message}
	if known && delay.Day != plan.Anywhere {
		w.Day = &delay.Day
	}
	return w
}

// summarise sets a plan's scores beside those of two others.
func summarise(p session.Scored, before, baseline session.Scores) (days []Summary, totals []Score) {
	for _, name := range slices.Sorted(maps.Keys(p.Outlook.Scores)) {
		totals = append(totals, Score{name, "measure", p.Outlook.Scores[name], lookUp(before.Totals, name), lookUp(baseline.Totals, name)})
	}
	for i, day := range p.Bank.Days {
		scored := p.Days[i]
		summary := Summary{
			Scenario: day.Scenario, Demand: day.Demand, Units: len(scored.Units), Frozen: p.Layout.Frozen(i), Launched: len(p.Bank.Launched[i]),
			Downtime: lists.Map(p.Bank.Downtime[i], func(s bank.Stop) Downtime { return Downtime{s.Name, onClock(s.From), onClock(s.To), s.Position + 1} }),
			Verdict:  Verdict{Buildable: true, Scores: []Score{}},
		}
		if scored.Setting != nil {
			summary.Verdict = newVerdict(day, scored.Case, scored.Evaluation, before.Days[i], baseline.Days[i])
		}
		if horizon := p.Outlook.Horizon; horizon != nil {
			summary.Levels = lists.Map(horizon.Days[i].Loads, report.Load.Level)
		}
		days = append(days, summary)
	}
	return days, totals
}

func onClock(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2006-01-02T15:04:05")
}

// Orders lists the units.
type Orders struct {
	Reading int     `json:"reading"`
	Units   []Order `json:"units" doc:"A unit is known by its index here. An order for several units has as many entries, and a horizon's empty slots come last."`
}

// Order is one unit.
type Order struct {
	Order      string            `json:"order,omitempty"`
	Product    string            `json:"product"`
	Attributes map[string]string `json:"attributes,omitempty"`
	Day        *int              `json:"day,omitempty" doc:"The day that has it. Without one, it is in the backlog."`
}

func (r routes) orders(context.Context, *struct{}) (*Orders, error) {
	t := r.session.State()
	o, places := &Orders{Reading: t.Readings}, t.Layout.Places()
	for unit, u := range t.Bank.Units {
		order := Order{Order: u.Order, Product: u.Product, Attributes: u.Attributes}
		if places[unit].Day != plan.Anywhere {
			order.Day = &places[unit].Day
		}
		o.Units = append(o.Units, order)
	}
	return o, nil
}
