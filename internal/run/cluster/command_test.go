package cluster_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

// These tests use the real command line throughout.

var timing = regexp.MustCompile(`"seconds": *[-+.e0-9]+|"progress": *\[(\s*\{[^}]*\},?)*\s*\]`)

func mmsrun(t *testing.T, args ...string) *process {
	t.Helper()
	return start(t, nil, append([]string{"mmsrun"}, args...)...)
}

func (r *rig) startRealWorker(t *testing.T, flags ...string) *process {
	worker := mmsrun(t, append([]string{"worker", "--cluster", r.url}, flags...)...)
	worker.stderr.await(t, "is listening")
	return worker
}

func TestClusterAndResumedOutputsAreThoseOfALocalRun(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startRealWorker(t)
	r.startRealWorker(t, "--jobs", "1")
	folder := t.TempDir()
	output := func(flags ...string) (document, said string) {
		run := mmsrun(t, append(flags, "--format", "json", "testdata/campaign.hcl", "../../../scenarios/wu1994/structure_a.hcl")...).expectExit(0)
		return timing.ReplaceAllString(run.stdout.String(), ""), run.stderr.String()
	}
	local, _ := output()
	for _, test := range []struct {
		flags  []string
		phrase string
	}{
		{[]string{"--cluster", r.url, "--checkpoint", folder}, `resumed 0 of \d+ jobs(?s:.*)\d workers? with \d+ slots?, \d+ jobs? left`},
		{[]string{"--checkpoint", folder}, `resumed [1-9]\d* of`},
	} {
		if document, said := output(test.flags...); document != local || !regexp.MustCompile(test.phrase).MatchString(said) {
			t.Errorf("%v said %q; its output is the local one: %v", test.flags, said, document == local)
		}
	}
}

// playPlugin declines every job, with its arguments and its licence for a message.
func playPlugin() int {
	sdk.Serve(framework.Sequencer{Name: "tell", Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Decline("%q %q", os.Args[1:], os.Getenv("LICENCE")), nil
	}})
	return 0
}

func TestWorkerRunsOnlyItsOwnPlugins(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("the plugins are shell scripts")
	}
	self, err := os.Executable()
	check(t, err)
	here, there := t.TempDir(), t.TempDir()
	install := func(folder, file, version string) {
		script := fmt.Appendf(nil, "#!/bin/sh\n# %s\nexec '%s' plugin \"$@\"\n", version, self)
		check(t, os.Chmod(writeFile(t, filepath.Join(folder, file), script), 0o700))
	}
	scenario := `product "a" {}` + "\n" + `demand "d" { units = { a = 1 } }` + "\n"
	for _, name := range []string{"licensed", "bare", "changed"} {
		install(here, name, name)
		scenario += fmt.Sprintf("plugin %q {\npath = %[1]q\nargs = [%q]\nenv = { LICENCE = %[2]q }\n}\nsequencer %[1]q { type = \"%[1]s.tell\" }\n", name, secret)
	}
	install(there, "renamed", "licensed")
	install(there, "bare", "bare")
	install(there, "changed", "changed again")
	check(t, os.Chmod(writeFile(t, filepath.Join(there, "junk"), []byte("#!/bin/sh\nexit 3\n")), 0o700))
	writeFile(t, filepath.Join(there, "plugins.hcl"), []byte("plugin \"v\" {\npath = \"renamed\"\nargs = [\"fast\"]\nenv = { LICENCE = \"own\" }\n}\n"))

	r := newRig(t)
	r.startRealWorker(t, "--plugin-dir", there).stderr.await(t, "leaving out junk")
	run := mmsrun(t, "--cluster", r.url, "--cluster-ack-wait", "4s", "--format", "json", writeFile(t, filepath.Join(here, "s.hcl"), []byte(scenario)))
	var document struct{ Results []struct{ Message string } }
	check(t, json.Unmarshal([]byte(run.expectExit(1).stdout.String()), &document))
	for i, want := range []string{`["fast"] "own"`, `[] ""`, "no worker has the plugin"} {
		if got := document.Results[i].Message; !strings.Contains(got, want) {
			t.Errorf("result %d says %q, want %q", i, got, want)
		}
	}
	r.expectNoSecret()
}

func TestUnreachableServerEndsBothCommands(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.queue.kill()
	for _, command := range []string{"worker", "testdata/campaign.hcl"} {
		mmsrun(t, command, "--cluster", r.url).expectExit(2).stderr.await(t, "cannot connect to "+r.url)
	}
}
