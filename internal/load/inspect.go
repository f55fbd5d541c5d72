package load

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/inspection"
	"github.com/mmsrun/mmsrun/internal/read/language/assemble"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// Inspected is an inspection, and the warnings that reading gave.
type Inspected struct {
	Inspection *inspection.Inspection
	Warnings   diag.Items
}

// Inspect reads one scenario's data and says what was understood, with one unit of a product or of an
// order if either is named. It leaves methods and plugins aside. If the input is at fault, the error is a [diag.Items].
func Inspect(ctx context.Context, path string, options Options, product, order string) (*Inspected, error) {
	l := &loader{options: options, faults: new(diag.List)}
	scenarios, _ := l.decode([]string{path})
	if weeks := weeksOf(scenarios); len(scenarios) > 1 && (len(weeks) != 1 || len(weeks[0].lines) < len(scenarios)) {
		return nil, fmt.Errorf("%s holds %d scenarios: name one", path, len(scenarios))
	}
	traced := product != "" || order != ""
	for _, s := range scenarios {
		if s.Model = assemble.Assemble(ctx, s.Declared, l.request(s, traced), l.faults); s.Model == nil {
			return nil, ctx.Err()
		}
	}
	if len(scenarios) > 0 {
		l.checkDemandFilter(scenarios)
	}
	if l.faults.Errors() > 0 {
		return nil, l.faults.Items()
	}
	inspected := inspectAll(scenarios)
	var err error
	// Of a horizon's lines, the first that has anything for the unit shows it.
	for i := 0; traced && i < len(scenarios) && (inspected.Unit == nil || len(inspected.Unit.Parts)+len(inspected.Unit.Stations) == 0); i++ {
		inspected.Unit, err = scenarios[i].Model.Trace(product, order)
	}
	return &Inspected{inspected, l.faults.Items()}, err
}

// inspectAll takes one scenario, or the lines of a horizon. It shows each table once, and the bank on each line.
func inspectAll(scenarios []*scenario) *inspection.Inspection {
	w := scenarios[0].week
	if w == nil || len(w.Lines) == 0 {
		return scenarios[0].Model.Inspect(scenarios[0].Name)
	}
	all := scenarios[0].Model.Inspect(w.name)
	all.Demands = nil
	for _, s := range scenarios {
		line := s.Model.Inspect(s.Name)
		all.Tables, all.Unmatched = appendUnlike(all.Tables, line.Tables), appendUnlike(all.Unmatched, line.Unmatched)
		for _, d := range line.Demands {
			d.Demand += ", if all were built on " + s.Name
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
func (c *Campaign) Inspect() *inspection.Inspection {
	return c.scenarios[0].Model.Inspect(c.scenarios[0].Name)
}
