package load

import (
	"context"
	"fmt"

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
	if len(scenarios) > 1 {
		return nil, fmt.Errorf("%s holds %d scenarios: name one", path, len(scenarios))
	}
	traced := product != "" || order != ""
	for _, s := range scenarios {
		if s.Model = assemble.Assemble(ctx, s.Declared, assemble.Request{Wanted: l.wantsDemand, Trace: traced}, l.faults); s.Model == nil {
			return nil, ctx.Err()
		}
		l.checkDemandFilter(scenarios)
	}
	if l.faults.Errors() > 0 {
		return nil, l.faults.Items()
	}
	inspected := scenarios[0].Model.Inspect(scenarios[0].Name)
	var err error
	if traced {
		inspected.Unit, err = scenarios[0].Model.Trace(product, order)
	}
	return &Inspected{inspected, l.faults.Items()}, err
}

// Inspect says what was understood of the first scenario, which must have had something to run.
func (c *Campaign) Inspect() *inspection.Inspection {
	return c.scenarios[0].Model.Inspect(c.scenarios[0].Name)
}
