package cluster_test

import (
	"fmt"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

func pluginCase(seeds int, options framework.Options) []runner.Case {
	cases := probeCase(seeds, options)
	cases[0].Entries[0].Plugin = "aaaa"
	return cases
}

// The sound worker is held in its first job until the others have failed all the rest.
func TestFailingPluginCostsNoJobThatAnotherWorkerCanDo(t *testing.T) {
	t.Parallel()
	for _, failing := range []int{1, 3} {
		t.Run(fmt.Sprint(failing), func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.startWorker(setup{Plugin: "aaaa", Slots: 1})
			run := r.submit(setup{}, pluginCase(24, r.holdFrom(1)))
			r.awaitStarts("*", 1)
			r.startWorker(setup{Plugin: "aaaa", Slots: 2, Fault: "no licence", Copies: failing})
			js := r.inspect()
			await(t, "the failures", func() bool { jobs := state(t, js, jobStream); return jobs.Msgs == 1 || jobs.LastSeq > 24 })
			r.release()
			expectLocal(t, run.wait(), pluginCase(24, nil))
			run.said.await(t, `on the worker \S+: no licence`)
			if r.starts("*") != 24 {
				t.Errorf("%d jobs started on the sound worker, want 24", r.starts("*"))
			}
		})
	}
}

func TestJobThatFailsEverywhereKeepsItsOwnError(t *testing.T) {
	t.Parallel()
	for workers, most := range map[int]int{1: 1, 2: 2, 8: 5} {
		t.Run(fmt.Sprint(workers), func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.startWorker(setup{Plugin: "aaaa", Slots: 1, Copies: workers})
			cases := pluginCase(1, framework.Options{"folder": r.folder, "fail": true})
			cases = append(cases, pluginCase(3, nil)...)
			results := r.submit(setup{}, cases).wait()
			expectError(t, results[0], "on the worker ", "invalid argument")
			expectOK(t, results[1:])
			if r.starts("*") > most {
				t.Errorf("the job started %d times, want at most %d", r.starts("*"), most)
			}
		})
	}
}

func TestInterruptKeepsTheErrorOfAJobThatWaitsForAnotherWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startWorker(setup{Plugin: "aaaa", Slots: 1})
	run := r.submit(setup{}, pluginCase(2, r.holdFrom(1)))
	r.awaitStarts(1, 1)
	r.startWorker(setup{Plugin: "aaaa", Fault: "no licence"})
	run.said.await(t, "no licence")
	run.interrupt()
	expectError(t, run.wait()[1], "no licence")
}
