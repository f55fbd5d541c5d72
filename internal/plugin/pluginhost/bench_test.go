package pluginhost

import (
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// BenchmarkSmallJob runs one job of ten units. The difference is a plugin's overhead.
func BenchmarkSmallJob(b *testing.B) {
	local, err := builtin.NewRegistry().Sequencer("quick_and_dirty")
	if err != nil {
		b.Fatal(err)
	}
	for i, sequencer := range []framework.Sequencer{local, offered(b, startSelf(b), local.Name)} {
		job := runner.Job{Evaluator: judgeOf(b, smallProblem()), Entry: runner.Entry{Sequencer: sequencer}}
		b.Run([]string{"in_process", "plugin"}[i], func(b *testing.B) {
			for b.Loop() {
				wantOK(b, job.Run(b.Context(), 1))
			}
		})
	}
}

// BenchmarkLargePlant gives the 12,000-unit plant to a sequencer that does next to
// nothing. A problem's first job carries it to the plugin.
func BenchmarkLargePlant(b *testing.B) {
	problem := largePlant()
	job := jobOf(b, startSelf(b), "good", 0)
	b.Run("first_job", func(b *testing.B) {
		for b.Loop() {
			b.StopTimer()
			job.Evaluator = judgeOf(b, problem)
			b.StartTimer()
			wantOK(b, job.Run(b.Context(), 1))
		}
	})
	b.Run("later_job", func(b *testing.B) {
		job.Evaluator = judgeOf(b, problem)
		wantOK(b, job.Run(b.Context(), 1))
		for b.Loop() {
			wantOK(b, job.Run(b.Context(), 1))
		}
	})
}

// BenchmarkStart hashes, starts and closes a plugin.
func BenchmarkStart(b *testing.B) {
	spec := selfSpec(b, "plugin")
	for b.Loop() {
		mustStart(b, spec, defaultLimits()).Close()
	}
}
