// Package builtin supplies mmsrun's own sequencers, measures and rules.
package builtin

import (
	"github.com/mmsrun/mmsrun/builtin/internal/construct"
	"github.com/mmsrun/mmsrun/builtin/internal/measure"
	"github.com/mmsrun/mmsrun/builtin/internal/optimise"
	"github.com/mmsrun/mmsrun/builtin/internal/rule"
	"github.com/mmsrun/mmsrun/framework"
)

// NewRegistry returns a new registry that holds every built-in. A program may add its own.
// The built-in sequencers prove things about the measures variance and max_deviation by
// those names, so a registry that borrows them must not give the names another meaning.
func NewRegistry() *framework.Registry {
	registry := new(framework.Registry)
	register(registry.AddSequencer,
		optimise.Auto(),
		construct.GoalChasing1(),
		construct.GoalChasing2(),
		construct.TimeSpread(),
		construct.QuickAndDirty(),
		construct.Miltenburg1(),
		construct.Miltenburg3H1(),
		construct.Miltenburg3H2(),
		construct.WorkloadChasing(),
		construct.Batch(),
		construct.Given(),
		optimise.Exact(),
		optimise.Assignment(),
		optimise.MinMax(),
		optimise.Beam(),
		optimise.LocalSearch(),
	)
	register(registry.AddMeasure,
		measure.GoalChasingD(),
		measure.WeightedD(),
		measure.TimeSpread(),
		measure.Variance(),
		measure.PartVariance(),
		measure.WorkloadVariance(),
		measure.MaxDeviation(),
		measure.MaxPartDeviation(),
		measure.WorkOverload(),
		measure.IdleTime(),
		measure.HelperCalls(),
		measure.SetupTime(),
		measure.Drift(),
		measure.LineLength(),
		measure.Stability(),
	)
	register(registry.AddRule,
		rule.Ratio(),
		rule.Spacing(),
		rule.Run(),
		rule.Changeover(),
		rule.Follow(),
		rule.Position(),
		rule.Quantity(),
		rule.Spread(),
		rule.Precedence(),
		rule.Shortage(),
	)
	return registry
}

// register panics on a faulty description, which any test of this package would show.
func register[T any](add func(T) error, items ...T) {
	for _, item := range items {
		if err := add(item); err != nil {
			panic(err)
		}
	}
}
