package plan

import (
	"context"
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// replay scores a case's units in some order, as if a sequencer of a name had found it.
func replay(registry *framework.Registry, c runner.Case, name string, sequence framework.Sequence) (*runner.Report, error) {
	c.Entries = []runner.Entry{{Sequencer: framework.Sequencer{Name: name, Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Answer{Sequence: sequence}, nil
	}}}}
	reports, err := runner.Run(context.Background(), registry, []runner.Case{c}, runner.Config{})
	if err != nil {
		return nil, err
	}
	if result := reports[0].Results[0]; result.Sequence.Products == nil {
		return nil, fmt.Errorf("%s on %s cannot be scored: %s", c.Scenario, c.Demand, result.Message)
	}
	return &reports[0], nil
}
