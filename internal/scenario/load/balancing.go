package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

// Balancing is a scenario's tasks, for one demand.
type Balancing struct {
	Scenario, Demand string
	// Line has no cycle time if the scenario has none, and its products have no times unless every task has a station.
	Line     balance.Line
	Warnings diag.Items
	// Tables is as from [Campaign.Tables].
	Tables []inspection.Inspection

	tasks *assemble.Tasks
}

// Unbalanced is a scenario of which some tasks have no station.
type Unbalanced struct {
	Scenario        string
	Tasks, Unplaced int
}

// ForBalance reads one scenario with a table of tasks. Stations is the number that is asked for, or 0, and then
// the line must have a cycle time. Of the options it takes Variables, Demands and Inputs. It starts no plugin.
// If the input is at fault, the error is a [diag.Items].
func ForBalance(ctx context.Context, registry *framework.Registry, path string, options Options, stations int) (*Balancing, error) {
	l := &loader{registry: registry, options: options, faults: new(diag.List), variables: map[string]Variable{}, readyQueries: queriesOf(ctx), periods: map[period]time.Time{}}
	scenarios, _ := l.decode([]string{path})
	if options.Inputs != nil {
		if err := options.Inputs(l.inputs); err != nil {
			return nil, err
		}
	}
	scenarios = slices.DeleteFunc(scenarios, func(s *scenario) bool { return !s.hasTasks() })
	switch {
	case l.faults.Errors() > 0:
	case len(scenarios) == 0:
		l.faults.Errorf(diag.File(path), `there are no tasks to balance. Add a table with the columns task, time and after, as in table "tasks" { file = "tasks.csv" }`)
	case scenarios[0].week != nil:
		l.faults.Errorf(scenarios[0].week.At, "a balance is made for one line and one demand, so it cannot use a horizon. Copy the line's scenario without a horizon block, give the copy the orders of a typical day, and balance that. This scenario can then use the new tasks table")
	case len(scenarios) > 1:
		return nil, fmt.Errorf("%s holds %d scenarios with tasks. Name the file of one of them", path, len(scenarios))
	default:
		b := l.balancing(ctx, scenarios[0], stations)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if l.faults.Errors() == 0 {
			b.Warnings, b.Tables = l.faults.Items(), []inspection.Inspection{{Scenario: b.Scenario, Tables: scenarios[0].Model.TablesRead()}}
			return b, nil
		}
	}
	return nil, l.faults.Items()
}

func (s *scenario) hasTasks() bool {
	return slices.ContainsFunc(s.Declared.Data, func(item any) bool {
		block, ok := item.(*decl.Table)
		return ok && block.Kind == decl.Tasks
	})
}

// balancing returns nil only after a fault, or if ctx has ended.
func (l *loader) balancing(ctx context.Context, s *scenario, stations int) *Balancing {
	l.openWeeks([]*scenario{s})
	if stations == 0 && s.Declared.Line.CycleTime == 0 {
		l.faults.Errorf(diag.File(s.Declared.Path), "the line has no cycle time. To find the fewest stations, add your takt in seconds, as in line { cycle_time = 60 }. To find the shortest cycle time, give --stations")
	}
	if s.Model = assemble.Assemble(ctx, s.Declared, assemble.Request{Wanted: l.wantsDemand, Balancing: true}, l.faults); s.Model == nil {
		return nil
	}
	if l.checkDemandFilter([]*scenario{s}); len(s.Model.Demands) > 1 {
		l.faults.Errorf(diag.File(s.Declared.Path), "a balance is made for one demand, but there are %q. Choose one with --demand", lists.Map(s.Model.Demands, func(d assemble.Demand) string { return d.Name }))
	}
	if l.faults.Errors() > 0 {
		return nil
	}
	d := s.Model.Demands[0]
	today := d.Problem.Stations
	s.standIn()
	p := bind.New(s.Input, l.registry, l.faults).Cases[0].Problem
	p.Stations, p.Line.CycleTime = today, s.Declared.Line.CycleTime
	line := balance.Line{Problem: p, Tasks: s.Model.Tasks.Line(d)}
	if pace := s.Declared.Pace; pace != nil {
		line.Pace = &balance.Pace{Name: fmt.Sprintf("the %s %q", map[bool]string{false: "variable", true: "local"}[pace.IsLocal], pace.Name), Windows: pace.Windows}
	}
	return &Balancing{Scenario: s.Name, Demand: d.Name, Line: line, tasks: s.Model.Tasks}
}

// standIn gives the problems the station and the cycle time that a balance would, so that their measures can be checked.
func (s *scenario) standIn() {
	s.Balancing = true
	for _, d := range s.Model.Demands {
		p := d.Problem
		if p.Line.CycleTime == 0 {
			p.Line.CycleTime = cmp.Or(p.Line.Window, 60)
			for _, station := range p.Stations {
				p.Line.CycleTime = min(p.Line.CycleTime, cmp.Or(station.Window/float64(max(1, station.Crew)), p.Line.CycleTime))
			}
		}
		if len(p.Stations) == 0 {
			p.Stations = []framework.Station{{Name: "1"}}
		}
	}
}

// Locate shows each [*balance.Fault] in an error at the row of its first task, as a [diag.Items]. It returns any other error as it is.
func (b *Balancing) Locate(err error) error {
	causes := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		causes = joined.Unwrap()
	}
	var faults diag.List
	for _, cause := range causes {
		fault, ok := errors.AsType[*balance.Fault](cause)
		if !ok {
			return err
		}
		at := b.tasks.At
		if len(fault.Tasks) > 0 {
			at = b.tasks.Names[fault.Tasks[0]].At
		}
		faults.Errorf(at, "%v", fault)
	}
	return faults.Items()
}

// Table returns the table of tasks with the stations of a balance. It can take the place of the scenario's own.
// It writes itself as CSV. In a workbook it is one sheet of its Name, with exactly its Rows: the first need not be the header.
// With nil it only says whether such a table can be made, which is best known before the search.
func (b *Balancing) Table(answer *balance.Balance) (*matrix.TaskSheet, error) {
	if answer == nil {
		return b.tasks.Sheet.WithStations([]string{""}, make([]int, len(b.Line.Tasks)), false)
	}
	names := lists.Map(answer.Problem.Stations, func(s framework.Station) string { return s.Name })
	return b.tasks.Sheet.WithStations(names, answer.Station, !b.tasks.Keeps(names, answer.Station))
}
