package compare

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// MostAbreast is the most plans that are in the making at once, which bounds the memory.
const MostAbreast = 64

// Config adjusts a run. The zero value runs locally, in silence.
type Config struct {
	Executor runner.Executor
	// Abreast is how many jobs the executor can run at once. 0 means one for each core.
	Abreast int
	// Progress, if set, counts jobs, one call at a time.
	Progress func(finished, total int)
}

// trial is one case with one seed.
type trial struct {
	*variant
	seed int64
	// finished counts those of its jobs that were done before any interrupt.
	jobs, finished int
	// result is nil unless the plan has had its whole budget.
	result *result
}

// Run plans every case with every seed. When ctx ends, the answer has the seeds that all cases have finished.
func (q *Question) Run(ctx context.Context, config Config) *report.Comparison {
	if config.Executor == nil {
		config.Executor = runner.Local{}
	}
	trials, finished, total := q.trials(), 0, 0
	for _, t := range trials {
		total += t.jobs
	}
	var mutex sync.Mutex
	advance := func(t *trial, jobs int) {
		mutex.Lock()
		defer mutex.Unlock()
		if jobs = min(jobs, t.jobs); jobs >= t.finished && ctx.Err() == nil { // a horizon may begin again
			if finished, t.finished = finished+jobs-t.finished, jobs; config.Progress != nil {
				config.Progress(finished, total)
			}
		}
	}
	waves := slices.Collect(slices.Chunk(trials, q.waveSize(config)))
	cores := coresEach(waves, config)
	for _, wave := range waves {
		if ctx.Err() != nil {
			break
		}
		inStep(ctx, config.Executor, len(wave), func(i int, executor runner.Executor) {
			t := wave[i]
			plant := t.plant.WithEntries(func(_ plan.Line, entry runner.Entry) runner.Entry {
				run := entry.Sequencer.Run
				entry.Seeds, entry.Sequencer.Run = []int64{t.seed}, func(ctx context.Context, request framework.Request) (framework.Answer, error) {
					request.Cores = min(request.Cores, cores)
					return run(ctx, request)
				}
				return entry
			})
			outcome, err := plant.Solve(ctx, plan.Config{Executor: executor, Progress: func(finished, _ int) { advance(t, finished) }})
			if ctx.Err() == nil || plant.Horizon == nil && t.finished == t.jobs {
				t.result = q.newResult(plant, outcome, err)
				advance(t, t.jobs)
			}
		})
	}
	return q.conclude(trials)
}

// trials goes seed by seed, with the cases shuffled, so that a machine whose speed drifts favours none.
func (q *Question) trials() (trials []*trial) {
	shuffler := rand.New(rand.NewPCG(1, 1))
	for seed := 1; seed <= max(q.options.Seeds, DefaultSeeds); seed++ {
		for _, i := range shuffler.Perm(len(q.variants)) {
			// Further seeds cost little without a search, and show whether a sequencer heeds them.
			if v := q.variants[i]; seed <= q.options.Seeds || !v.searches() {
				t := &trial{variant: v, seed: int64(seed)}
				for _, day := range v.plant.Days {
					t.jobs += len(v.plant.Lines[day.Line].Entries)
				}
				trials = append(trials, t)
			}
		}
	}
	return trials
}

// waveSize is a number of whole seeds, if one fits. An interrupt loses a wave of horizons, and large
// plans take much memory, so a wave of those is no larger than keeps the executor busy.
func (q *Question) waveSize(config Config) int {
	const manyUnits = 5000
	cases := len(q.variants)
	seeds := MostAbreast / cases
	if q.base().plant.Horizon != nil || q.base().plant.Size() > manyUnits {
		seeds = min(seeds, (cmp.Or(config.Abreast, runtime.GOMAXPROCS(0))+cases-1)/cases)
	}
	return cmp.Or(seeds*cases, MostAbreast)
}

// coresEach is a search's share of this machine in the fullest batch. It gets no more in a smaller one,
// as on a day that only its case has, or when a checkpoint has the other cases' jobs.
func coresEach(waves [][]*trial, config Config) int {
	most, cores := 1, runtime.GOMAXPROCS(0)
	for _, wave := range waves {
		searches := 0
		for _, t := range wave {
			searches += t.searchesAtOnce()
		}
		most = max(most, searches)
	}
	return max(1, cores/min(most, cmp.Or(config.Abreast, cores)))
}

// searchesAtOnce counts those of the busiest date. Plain demands have no date, and run together.
func (v *variant) searchesAtOnce() (most int) {
	byDate := map[time.Time]int{}
	for _, day := range v.plant.Days {
		for _, entry := range v.plant.Lines[day.Line].Entries {
			if maySearch(entry) {
				byDate[day.Date]++
			}
		}
		most = max(most, byDate[day.Date])
	}
	return most
}
