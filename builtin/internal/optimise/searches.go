package optimise

import (
	"errors"
	"fmt"

	"github.com/mmsrun/mmsrun/builtin/internal/anneal"
	"github.com/mmsrun/mmsrun/builtin/internal/beam"
	"github.com/mmsrun/mmsrun/builtin/internal/construct"
	"github.com/mmsrun/mmsrun/builtin/internal/exact"
	"github.com/mmsrun/mmsrun/framework"
)

// Beam builds sequences from the front.
func Beam() framework.Sequencer {
	width := framework.Option{
		Name: "width", Kind: framework.KindInt, Min: new(1.0),
		Help: "how many sequences it keeps; without it, it starts again with more for as long as it has time",
	}
	return search("beam", "Beam search: builds many sequences side by side, and keeps the most promising. It is strongest at levelling parts or work.",
		[]framework.Option{width}, func(j *job) {
			j.start(construct.GoalChasing1(), construct.WorkloadChasing())
			passes := beam.New(j.goal, j.best, j.budget, j.Cores)
			if j.Options.Has("width") {
				passes.Pass(j.budget, j.Options.Int("width"))
				return
			}
			passes.Probe(j.budget.Share(beamProbeShare))
			passes.Widen(j.budget)
		})
}

// LocalSearch improves a sequence by moves.
func LocalSearch() framework.Sequencer {
	return search("local_search", "Simulated annealing: improves a sequence by moving its units. It is strongest on rules and overload.",
		nil, func(j *job) {
			j.start(construct.GoalChasing1(), construct.WorkloadChasing())
			anneal.Improve(j.goal, j.best, j.budget, j.Seed, j.Cores)
		})
}

const defaultMegabytes = 512

// Exact is the shortest path over count vectors.
func Exact() framework.Sequencer {
	return framework.Sequencer{
		Name: "exact",
		Help: "Finds the best sequence for measures that level products, parts or work, and proves it. It is for small demands.",
		Options: []framework.Option{{
			Name: "memory_mb", Kind: framework.KindInt, Default: defaultMegabytes, Min: new(1.0), Max: new(16384.0),
			Help: "the megabytes that it may use; it declines a demand that needs more",
		}},
		Run: optimiser(runExact),
	}
}

func runExact(j *job) *framework.Answer {
	if name := exact.Obstacle(j.goal); name != "" {
		return new(framework.Decline("exact proves only level measures, and %q depends on more than the counts built so far: use auto", name))
	}
	if j.start(construct.GoalChasing1(), construct.TimeSpread(), construct.Miltenburg3H2()); j.done() {
		return nil
	}
	megabytes := j.Options.Int("memory_mb")
	err := exact.ShortestPath(j.budget, j.goal, j.best, exact.Limits{Memory: int64(megabytes) << 20})
	if !errors.Is(err, exact.ErrTooLarge) {
		return nil
	}
	return &framework.Answer{
		Status: framework.StatusDeclined, Reason: framework.ReasonTooLarge, Bounds: j.best.Answer().Bounds,
		Message: fmt.Sprintf("a proof needs more than the memory budget of %d MB: raise memory_mb, or use auto", megabytes),
	}
}
