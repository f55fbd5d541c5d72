package cluster_test

import (
	"io"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginhost"
)

func TestRunWaitsForItsFirstWorker(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	elsewhere := r.startWorker(setup{})
	lab := setup{Server: cluster.Server{Namespace: "lab"}}
	run := r.submit(lab, probeCase(2, nil))
	run.said.await(t, "no worker is listening, 2 jobs left; start one with: mmsrun worker --cluster "+r.url+" --cluster-namespace lab")
	r.startWorker(lab)
	expectLocal(t, run.wait(), probeCase(2, nil))
	if said := elsewhere.stderr.String(); strings.Contains(said, "has begun") {
		t.Errorf("a worker of another namespace said:\n%s", said)
	}
}

func TestWorkerOfAnotherVersion(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	other := r.startWorker(setup{Build: ".7"})
	options := r.holdFrom(9)
	for _, result := range r.submit(setup{AckWait: shortWait}, probeCase(2, options)).wait() {
		expectError(t, result, "version v1.7", "incompatible with this one, v1 ", `the worker lacks the rule "own";`)
	}
	other.stderr.await(t, `refusing run \w+: its submitter is version v1 .* incompatible with this worker's, v1\.7.* lacks the rule "own"`)
	if r.starts("*") > 0 {
		t.Error("it ran a job")
	}

	r.startWorker(setup{})
	run := r.submit(setup{}, probeCase(20, options))
	run.said.await(t, `refusing the worker \S+ it is version v1\.7`)
	r.release()
	expectLocal(t, run.wait(), probeCase(20, nil))
}

func TestPluginsThatSomeOrNoWorkersHave(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	plain := r.startWorker(setup{})
	r.startWorker(setup{Plugin: "aaaa"})
	entries := []runner.Entry{probeEntry(4, nil), probeEntry(4, nil), probeEntry(1, nil), {Sequencer: pluginhost.Broken("probe", io.EOF)}}
	entries[1].Plugin, entries[2].Plugin, entries[3].Plugin = "aaaa+settings", "bbbb", "aaaa"
	results := r.submit(setup{AckWait: 2 * shortWait}, []runner.Case{{Problem: smallProblem(), Entries: entries}}).wait()
	expectOK(t, results[:8])
	expectError(t, results[8], "no worker has the plugin with the checksum bbbb", "--plugin-dir")
	// The stand-in has lost its options, so the worker that has the real plugin must not run it.
	expectError(t, results[9], "check that it also starts here")
	plain.stderr.await(t, `needs the sequencer "probe" of the plugin aaaa, which is not here`)
}
