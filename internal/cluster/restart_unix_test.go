//go:build unix

package cluster_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// licensedPlugin installs a plugin that starts only while its folder has a licence.
func licensedPlugin(t *testing.T) (folder string) {
	self, err := os.Executable()
	check(t, err)
	folder = t.TempDir()
	script := fmt.Appendf(nil, "#!/bin/sh\ncd \"${0%%/*}\"\n[ -e licence ] || { [ -e slow ] && rm slow && sleep 3; echo no licence >&2; exit 3; }\necho $$ >pid\nexec '%s' plugin\n", self)
	check(t, os.Chmod(writeFile(t, filepath.Join(folder, "acme"), script), 0o700))
	writeFile(t, filepath.Join(folder, "licence"), nil)
	return folder
}

func revoke(t *testing.T, folder string) {
	check(t, os.Remove(filepath.Join(folder, "licence")))
	text, err := os.ReadFile(filepath.Join(folder, "pid"))
	check(t, err)
	pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
	check(t, err)
	check(t, syscall.Kill(pid, syscall.SIGKILL))
	await(t, "the worker to reap its plugin", func() bool { return syscall.Kill(pid, 0) != nil })
}

func TestWorkerWhosePluginCannotRestart(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	here, there := licensedPlugin(t), licensedPlugin(t)
	scenario := writeFile(t, filepath.Join(here, "s.hcl"), []byte(`product "a" {}
demand "d" { units = { a = 1 } }
plugin "acme" { path = "acme" }
sequencer "acme.tell" { seeds = [1, 2, 3, 4, 5, 6] }
`))
	name := regexp.MustCompile(`worker (\S+) is listening`).FindStringSubmatch(r.startRealWorker(t, "--plugin-dir", there).stderr.String())[1]
	revoke(t, there)
	submit := func(ackWait, timeLimit string) *process {
		return mmsrun(t, "--cluster", r.url, "--cluster-ack-wait", ackWait, "--time-limit", timeLimit, "--format", "json", scenario)
	}
	expect := func(run *process, status, message string) {
		t.Helper()
		await(t, "the run", run.hasExited)
		var document struct {
			Results []struct{ Status, Message string }
		}
		check(t, json.Unmarshal([]byte(run.stdout.String()), &document))
		for _, result := range document.Results {
			if result.Status != status || !regexp.MustCompile(message).MatchString(result.Message) {
				t.Errorf("got %+v, want %s with %q", result, status, message)
			}
		}
		if len(document.Results) != 6 {
			t.Errorf("got %d results, want 6", len(document.Results))
		}
	}
	cause := "(?s)the worker " + regexp.QuoteMeta(name) + " handed a job back.*no licence"
	// The first start outlasts the jobs. Were they handed back before it failed, they would lose their tries to it.
	writeFile(t, filepath.Join(there, "slow"), nil)
	run := submit("2s", "10ms")
	if expect(run, "error", cause); strings.Contains(run.stderr.String(), "time ran out") {
		t.Errorf("the worker did not wait for the start:\n%s", run.stderr.String())
	}

	run = submit("1h", "1m")
	run.stderr.await(t, cause)
	r.startRealWorker(t, "--plugin-dir", licensedPlugin(t))
	expect(run, "declined", "says")
}
