package compat

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/cli"
)

var recording = flag.Bool("record", false, "write the stored fixtures that testdata lacks; none is ever replaced")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"mmsrun": func() { os.Exit(cli.Main(builtin.NewRegistry())) }})
}

// mmsrun runs a command that must succeed, and returns its output.
func mmsrun(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command("mmsrun", args...)
	command.Env, command.Stderr = append(os.Environ(), "GORACE=atexit_sleep_ms=0"), &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, &stderr)
	}
	return string(stdout)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

// recorded lists the files that match, of which there must be some.
func recorded(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing is recorded as %s (%v)", pattern, err)
	}
	return paths
}

func refuse(t *testing.T, breaks []string) {
	t.Helper()
	if len(breaks) > 0 {
		t.Errorf("what a release stored no longer opens as it did:\n  %s\nMend the code or add a migration. A stored fixture is never changed.",
			strings.Join(breaks, "\n  "))
	}
}

// expectBreak shows that a check can fail: one of the breaks has to mention what was changed.
func expectBreak(t *testing.T, breaks []string, mention string) {
	t.Helper()
	if !strings.Contains(strings.Join(breaks, "\n"), mention) {
		t.Errorf("a change to %s went unnoticed; the breaks are %q", mention, breaks)
	}
}
