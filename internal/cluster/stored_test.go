package cluster_test

import (
	"os"
	"strings"
	"testing"
)

// The folder is that of the first release's mmsqueue, killed with its submitter and its worker when
// two of four synthetic jobs were done. Only the streams' expiry was changed, or they would be empty by now.
func TestQueueOfTheFirstRelease(t *testing.T) {
	t.Parallel()
	r := &rig{tb: t, url: "nats://127.0.0.1:0", data: t.TempDir()}
	check(t, os.CopyFS(r.data, os.DirFS("testdata/released_queue")))
	r.startQueue(nil)
	js := r.inspect()
	for stream, want := range map[string]uint64{jobStream: 2, resultStream: 2, "OBJ_" + bucket: 2} {
		if got := state(t, js, stream).Msgs; got != want {
			t.Errorf("%s holds %d messages, want %d", stream, got, want)
		}
	}

	await(t, "the old run's lease to lapse", func() bool { return state(t, js, resultStream).Consumers == 0 })
	worker := r.startWorker(setup{})
	expectLocal(t, r.submit(setup{}, probeCase(3, nil)).wait(), probeCase(3, nil))
	r.awaitEmpty()
	if said := worker.stderr.String(); strings.Count(said, "has begun") != 1 || strings.Contains(said, "cannot") {
		t.Errorf("the worker met the old run:\n%s", said)
	}
}
