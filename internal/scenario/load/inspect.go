package load

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
)

// Inspected is an inspection, and the warnings that reading gave.
type Inspected struct {
	Inspection *inspection.Inspection
	Warnings   diag.Items
}

// Inspect reads one scenario's data and says what was understood, with one unit of a product or of an
// order if either is named. It leaves methods and plugins aside. If the input is at fault, the error is a [diag.Items].
func Inspect(ctx context.Context, path string, options Options, product, order string) (*Inspected, error) {
	l := &loader{registry: new(framework.Registry), options: options, faults: new(diag.List), variables: map[string]Variable{}, readyQueries: queriesOf(ctx), periods: map[period]time.Time{}}
	scenarios, _ := l.decode([]string{path})
	if weeks := weeksOf(scenarios); len(scenarios) > 1 && (len(weeks) != 1 || len(weeks[0].lines) < len(scenarios)) {
		return nil, fmt.Errorf("%s holds %d scenarios: name one", path, len(scenarios))
	}
	scenarios, _ = l.openWeeks(scenarios)
	traced := product != "" || order != ""
	for _, s := range scenarios {
		if s.Model = assemble.Assemble(ctx, s.Declared, l.request(s, traced), l.faults); s.Model == nil {
			return nil, ctx.Err()
		}
		if s.line != nil && l.faults.Errors() == 0 {
			s.where = bind.Selector(s.Input, s.line.Where, l.faults)
		}
	}
	for _, w := range weeksOf(scenarios) {
		w.passOverStrangers()
	}
	if len(scenarios) > 0 {
		l.checkDemandFilter(scenarios)
	}
	if l.faults.Errors() > 0 {
		return nil, l.faults.Items()
	}
	inspected := inspectAll(scenarios)
	var err error
	// Of a horizon's lines that can build the unit, or else of all, the first that has anything for it shows it.
	if able := slices.DeleteFunc(slices.Clone(scenarios), func(s *scenario) bool { return s.where != nil && !s.Model.Selects(s.where, product, order) }); len(able) > 0 {
		scenarios = able
	}
	for i := 0; traced && i < len(scenarios) && (inspected.Unit == nil || len(inspected.Unit.Parts)+len(inspected.Unit.Stations) == 0); i++ {
		inspected.Unit, err = scenarios[i].Model.Trace(product, order)
	}
	return &Inspected{inspected, l.faults.Items()}, err
}

// inspectAll takes one scenario, or the lines of a horizon. It shows each table once, and on each line what it can build of the bank.
func inspectAll(scenarios []*scenario) *inspection.Inspection {
	w := scenarios[0].week
	if w == nil || len(w.Lines) == 0 {
		return scenarios[0].Model.Inspect(scenarios[0].Name, nil)
	}
	all := scenarios[0].Model.Inspect(w.name, nil)
	all.Demands, all.Tasks = nil, nil
	for _, s := range scenarios {
		line := s.Model.Inspect(s.Name, s.where)
		all.Tables, all.Unmatched = appendUnlike(all.Tables, line.Tables), appendUnlike(all.Unmatched, line.Unmatched)
		for _, task := range line.Tasks {
			task.Line = s.Name
			all.Tasks = append(all.Tasks, task)
		}
		for _, d := range line.Demands {
			if s.where == nil {
				d.Demand += ", if all were built on " + s.Name
			} else {
				d.Demand += ", if " + s.Name + " built all that it can"
			}
			all.Demands = append(all.Demands, d)
		}
	}
	return all
}

func appendUnlike[T any](list, items []T) []T {
	for _, item := range items {
		if !slices.ContainsFunc(list, func(listed T) bool { return reflect.DeepEqual(listed, item) }) {
			list = append(list, item)
		}
	}
	return list
}

// Inspect says what was understood of the first scenario, which must have had something to run.
func (c *Campaign) Inspect() *inspection.Inspection { return inspectAll(c.scenarios) }

// Tables says what became of the tables of each scenario that has something to run. A horizon is one scenario, whatever its lines.
func (c *Campaign) Tables() (scenarios []inspection.Inspection) {
	hasCases := map[string]bool{}
	for _, run := range c.Cases {
		hasCases[run.Scenario] = true
	}
	for _, s := range c.scenarios {
		name := s.Name
		if s.week != nil {
			name = s.week.name
		} else if !hasCases[name] {
			continue
		}
		if len(scenarios) == 0 || scenarios[len(scenarios)-1].Scenario != name {
			scenarios = append(scenarios, inspection.Inspection{Scenario: name})
		}
		last := &scenarios[len(scenarios)-1]
		last.Tables = appendUnlike(last.Tables, s.Model.TablesRead())
	}
	return scenarios
}
