package api

import (
	"context"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/improve"
	"github.com/mmsrun/mmsrun/internal/board/session"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// Board is the plan at a glance.
type Board struct {
	Revision  int             `json:"revision" doc:"It rises with every change of the plan or the pins."`
	Reading   int             `json:"reading" doc:"It rises when the files are read again, which gives days and units new indexes."`
	Days      []Summary       `json:"days"`
	Backlog   []Waiting       `json:"backlog" doc:"The units that no day has."`
	Spare     *int            `json:"spare,omitempty" doc:"A unit that is an empty slot, and that no day has yet."`
	Horizon   *report.Horizon `json:"horizon,omitempty" doc:"As in the JSON of a run. Its days stand beside the board's."`
	Totals    []Score         `json:"totals,omitempty" doc:"A horizon's backlog and empty_slots, with days_late and late_orders if any order has a due time."`
	Undo      string          `json:"undo,omitempty" doc:"What undo would take back."`
	Redo      string          `json:"redo,omitempty" doc:"What redo would do."`
	Notes     []string        `json:"notes,omitempty" doc:"What the last change did unasked."`
	Warnings  string          `json:"warnings,omitempty" doc:"The warnings of the last reading."`
	Changed   []string        `json:"changed,omitempty" doc:"The files that have changed on disk since they were read."`
	Queried   bool            `json:"queried,omitempty" doc:"Some table comes from a database's server, whose changes the board cannot see."`
	Published []string        `json:"published,omitempty" doc:"The files and the tables that this revision was last published as."`
	Search    *Search         `json:"search,omitempty" doc:"A search that is running, or whose result waits. Until it is accepted or dropped, the plan cannot change."`
}

// Summary is one day at a glance.
type Summary struct {
	Scenario string `json:"scenario"`
	Demand   string `json:"demand"`
	Units    int    `json:"units"`
	Verdict
}

// Waiting is a unit in the backlog.
type Waiting struct {
	Unit    int    `json:"unit"`
	Message string `json:"message,omitempty" doc:"In a horizon, what keeps it out of the days."`
}

// Search is a sequencer at work on a day, or its result.
type Search struct {
	Day       int      `json:"day"`
	Sequencer string   `json:"sequencer"`
	First     int      `json:"first"`
	Last      int      `json:"last"`
	Running   bool     `json:"running"`
	Seconds   float64  `json:"seconds"`
	TimeLimit float64  `json:"time_limit,omitempty"`
	Message   string   `json:"message,omitempty" doc:"Why there is no result, or how it had to be repaired to keep the pins."`
	Progress  []Gain   `json:"progress,omitempty" doc:"At most 100 of its gains, with the latest last."`
	Result    *Verdict `json:"result,omitempty" doc:"Its best so far, which keeps the pins and the stretch."`
	Compared  string   `json:"compared,omitempty" enum:"better,equal,worse" doc:"The result against the plan as it stands."`
}

// Gain is a moment at which a search improved.
type Gain struct {
	Seconds   float64   `json:"seconds"`
	Objective []float64 `json:"objective"`
}

func (r routes) board(context.Context, *struct{}) (*Board, error) {
	return newBoard(r.session.State()), nil
}

func newBoard(t *session.State) *Board {
	b := &Board{
		Revision: t.Revision, Reading: t.Readings, Undo: nextLabel(t.Undo), Redo: nextLabel(t.Redo), Notes: t.Notes,
		Warnings: t.Bank.Warnings, Changed: t.Bank.Changed(), Queried: t.Bank.Queried(), Published: t.Published, Search: newSearch(t),
	}
	outlook := t.Outlook
	backlog, spare := t.Layout.Backlog()
	b.Backlog = lists.OrEmpty(lists.Map(backlog, func(unit int) Waiting { return Waiting{unit, outlook.Reasons[unit]} }))
	if b.Horizon = outlook.Horizon; len(spare) > 0 {
		b.Spare = &spare[0]
	}
	for _, name := range slices.Sorted(maps.Keys(outlook.Scores)) {
		b.Totals = append(b.Totals, Score{name, "measure", outlook.Scores[name], lookUp(t.Before.Totals, name), lookUp(t.Opened.Totals, name)})
	}
	for i, day := range t.Bank.Days {
		scored := t.Days[i]
		summary := Summary{Scenario: day.Scenario, Demand: day.Demand, Units: len(scored.Units), Verdict: Verdict{Buildable: true, Scores: []Score{}}}
		if scored.Setting != nil {
			summary.Verdict = newVerdict(scored.Case, scored.Evaluation, t.Before.Days[i], t.Opened.Days[i])
		}
		b.Days = append(b.Days, summary)
	}
	return b
}

func nextLabel(steps []session.Step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].Label
}

func newSearch(t *session.State) *Search {
	if t.Search == nil {
		return nil
	}
	brief, status := t.Search.Brief, t.Search.Status()
	s := &Search{
		Day: brief.Day, Sequencer: brief.Sequencer, First: brief.First, Last: brief.Last, TimeLimit: brief.TimeLimit.Seconds(),
		Running: status.Running, Seconds: status.Elapsed.Seconds(), Message: status.Message,
		Progress: lists.Map(status.Steps, func(step improve.Step) Gain { return Gain{step.Elapsed.Seconds(), step.Evaluation.Objective} }),
	}
	if now := t.Days[brief.Day].Evaluation; status.Best != nil {
		s.Result = new(newVerdict(status.Best.Case, status.Best.Evaluation, now, t.Opened.Days[brief.Day]))
		s.Compared = []string{"better", "equal", "worse"}[1+status.Best.Evaluation.Compare(now)]
	}
	return s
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
