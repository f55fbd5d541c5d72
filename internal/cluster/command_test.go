package cluster_test

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

// These tests use the real command line throughout.

var (
	gains  = regexp.MustCompile(`"progress": *\[(\s*\{[^}]*\},?)*\s*\]`)
	timing = regexp.MustCompile(`"seconds": *[-+.e0-9]+|` + gains.String())
)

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
	for _, paths := range [][]string{
		{"testdata/campaign.hcl", "testdata/to_order/day.hcl", "../../scenarios/wu1994/structure_a.hcl"},
		{"testdata/to_order/week.hcl"},
		{"testdata/to_order/shops.hcl"},
	} {
		folder := t.TempDir()
		output := func(phrases []string, flags ...string) (document string, progress []string) {
			run := mmsrun(t, slices.Concat(flags, paths, []string{"--format", "json"})...).expectExit(0)
			for _, phrase := range phrases {
				if said := run.stderr.String(); !regexp.MustCompile(phrase).MatchString(said) {
					t.Errorf("%v %v said %q", paths, flags, said)
				}
			}
			return timing.ReplaceAllString(run.stdout.String(), ""), gains.FindAllString(run.stdout.String(), -1)
		}
		local, progress := output(nil)
		sent, sentProgress := output([]string{`resumed 0 of \d+ jobs`, `\d workers? with \d+ slots?, \d+ jobs? left`}, "--cluster", r.url, "--checkpoint", folder)
		resumed, resumedProgress := output([]string{`resumed [1-9]\d* of`}, "--checkpoint", folder)
		if sent != local || resumed != local {
			t.Errorf("%v: the cluster's output is the local one: %v; the resumed one is: %v", paths, sent == local, resumed == local)
		}
		if len(progress) == 0 || len(sentProgress) != len(progress) || !slices.Equal(resumedProgress, sentProgress) {
			t.Errorf("%v: the progress is %q here, %q from the cluster and %q when resumed", paths, progress, sentProgress, resumedProgress)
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

// selfForScripts returns the program that a plugin's shell script is to start.
func selfForScripts(t *testing.T) string {
	if runtime.GOOS == "windows" {
		t.Skip("the plugins are shell scripts")
	}
	self, err := os.Executable()
	check(t, err)
	return self
}

func TestWorkerRunsOnlyItsOwnPlugins(t *testing.T) {
	t.Parallel()
	self := selfForScripts(t)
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

// The machines' launchers differ, as their interpreters would.
func TestPinnedPluginOnACluster(t *testing.T) {
	t.Parallel()
	self := selfForScripts(t)
	here, there := t.TempDir(), t.TempDir()
	const blocks = `plugin "script" {
		path = "./launch"
		args = ["script.sh"]
		%s
	}
	plugin "module" {
		path = "./launch"
		args = ["module"]
		code = ["module"]
		%s
	}
	`
	var pins []any
	for _, folder := range []string{here, there} {
		check(t, os.Chmod(writeFile(t, filepath.Join(folder, "launch"), fmt.Appendf(nil, "#!/bin/sh\n# %s\n. \"./$1\"\n", folder)), 0o700))
	}
	for _, name := range []string{"script.sh", "module"} {
		code := fmt.Appendf(nil, "exec '%s' plugin %s\n", self, name)
		writeFile(t, filepath.Join(here, name), code)
		writeFile(t, filepath.Join(there, name), code)
		pins = append(pins, fmt.Sprintf(`sha256 = "%x"`, sha256.Sum256(code)))
	}
	writeFile(t, filepath.Join(there, "plugins.hcl"), fmt.Appendf(nil, blocks, "", ""))
	scenario := writeFile(t, filepath.Join(here, "s.hcl"), fmt.Appendf(nil, blocks+`product "a" {}
	demand "d" { units = { a = 1 } }
	sequencer "script.tell" {}
	sequencer "module.tell" {}
	`, pins...))

	r := newRig(t)
	r.startRealWorker(t, "--plugin-dir", there)
	run := mmsrun(t, "--cluster", r.url, "--format", "json", scenario)
	var document struct{ Results []struct{ Message string } }
	check(t, json.Unmarshal([]byte(run.expectExit(3).stdout.String()), &document))
	for i, want := range []string{`["script.sh"]`, `["module"]`} {
		if got := document.Results[i].Message; !strings.Contains(got, want) {
			t.Errorf("result %d says %q, want %q", i, got, want)
		}
	}
}

func TestUnreachableServerEndsBothCommands(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.queue.kill()
	for _, command := range []string{"worker", "testdata/campaign.hcl"} {
		mmsrun(t, command, "--cluster", r.url).expectExit(2).stderr.await(t, "cannot connect to "+r.url)
	}
}
