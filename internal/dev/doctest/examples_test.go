package doctest

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/cli"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

const (
	repository = "../../.."
	// insideExample is set for the examples, one of which may well run these tests.
	insideExample = "MMSRUN_INSIDE_EXAMPLE"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"mmsrun": func() { os.Exit(cli.Main(builtin.NewRegistry())) }})
}

// repositoryFiles leaves out what git and the tools keep, and what was built.
func repositoryFiles(t *testing.T) []string {
	var names []string
	err := fs.WalkDir(os.DirFS(repository), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == ".git" || name == ".mypy_cache" || entry.Name() == "node_modules" || name == "dist"):
			return fs.SkipDir
		case entry.Type().IsRegular() && name != "mmsrun" && name != "mmsqueue":
			names = append(names, name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func pageNames(t *testing.T) []string {
	var names []string
	for _, name := range repositoryFiles(t) {
		if filepath.Ext(name) == ".md" && !strings.HasPrefix(name, "internal/") {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		t.Fatal("there are no pages")
	}
	return names
}

func copyRepository(t *testing.T) string {
	folder := t.TempDir()
	for _, name := range repositoryFiles(t) {
		content, readErr := os.ReadFile(filepath.Join(repository, name))
		info, statErr := os.Stat(filepath.Join(repository, name))
		if err := cmp.Or(readErr, statErr); err != nil {
			t.Fatal(err)
		}
		if err := writeFile(filepath.Join(folder, name), string(content), info.Mode()|0o200); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func writeFile(path, content string, mode fs.FileMode) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(content), mode)
}

func skipWithoutShell(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		testrun.Lack(t, "the examples need bash on a Unix system")
	}
}

func TestExamplesWork(t *testing.T) {
	testrun.Long(t)
	if os.Getenv(insideExample) != "" {
		t.Skip("an example has started these tests")
	}
	skipWithoutShell(t)
	for _, name := range pageNames(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, err := readPage(filepath.Join(repository, name))
			if err != nil {
				t.Fatal(err)
			}
			if p.runs("python") && exec.Command("/usr/bin/python3", "-c", "import grpc, cryptography, google.protobuf").Run() != nil {
				testrun.Lack(t, "this page needs Debian's python3-grpcio, python3-protobuf and python3-cryptography")
			}
			if _, err := exec.LookPath("sqlite3"); err != nil && p.runs("sqlite3") {
				testrun.Lack(t, "this page needs the program sqlite3")
			}
			folder := repository // The README's commands write nothing, and in a copy they would compile the whole program anew.
			if name != "README.md" {
				folder = copyRepository(t)
			}
			if err := (&rehearsal{t: t, folder: folder}).play(p); err != nil {
				t.Errorf("%s:%v", name, err)
			}
		})
	}
}

func (p page) runs(program string) bool {
	for _, b := range p.blocks {
		if b.language == "sh" && strings.Contains(b.text, program) {
			return true
		}
	}
	return false
}

// rehearsal does what a reader of one page would, in a folder of its own.
type rehearsal struct {
	t      *testing.T
	folder string
	// unchecked scenarios wait for the next command, since their tables may be shown after them.
	unchecked []block
	// printed is what the last command wrote.
	printed string
}

var (
	scenarioName = regexp.MustCompile(`^# +(\S+\.hcl)\n`)
	// The test command is what is running now.
	testCommand = regexp.MustCompile(`(?m)^(go test \./\.\.\.|(bash )?\.ci/run)\s*(#.*)?$`)
)

func (r *rehearsal) play(p page) error {
	for _, b := range p.blocks {
		if b.language == "sh" {
			if err := r.validate(); err != nil {
				return err
			}
		}
		if err := r.perform(b); err != nil {
			return fmt.Errorf("%d: %w", b.line, err)
		}
	}
	return r.validate()
}

func (r *rehearsal) perform(b block) error {
	switch b.language {
	case "sh":
		return r.shell(testCommand.ReplaceAllString(b.text, ""))
	case "bash", "shell":
		return fmt.Errorf("mark the block sh if it runs, or console if it cannot, not %s", b.language)
	case "hcl":
		if _, faults := hclsyntax.ParseConfig([]byte(b.text), "block", hcl.InitialPos); faults.HasErrors() {
			return faults
		}
		if named := scenarioName.FindStringSubmatch(b.text); named != nil {
			b.argument = named[1]
			r.unchecked = append(r.unchecked, b)
			return r.write(b)
		}
	case "csv":
		if b.argument != "" {
			return r.write(b)
		}
	case "text":
		if b.argument == "output" {
			return r.find(b.text)
		}
	}
	return nil
}

// find looks for whole lines in what was printed, in their order and however they are spaced.
func (r *rehearsal) find(lines string) error {
	rest := slices.Collect(strings.Lines(r.printed))
	for line := range strings.Lines(lines) {
		at := slices.IndexFunc(rest, func(printed string) bool { return slices.Equal(strings.Fields(printed), strings.Fields(line)) })
		if at < 0 {
			return fmt.Errorf("the command did not print %q, but\n%s", line, r.printed)
		}
		rest = rest[at+1:]
	}
	return nil
}

func (r *rehearsal) write(b block) error {
	if !filepath.IsLocal(b.argument) {
		return fmt.Errorf("%s is outside the repository", b.argument)
	}
	return writeFile(filepath.Join(r.folder, b.argument), b.text, 0o666)
}

func (r *rehearsal) validate() error {
	for _, b := range r.unchecked {
		if err := r.shell(`mmsrun validate "$1"`, b.argument); err != nil {
			return fmt.Errorf("%d: %w", b.line, err)
		}
	}
	r.unchecked = nil
	return nil
}

func (r *rehearsal) shell(script string, args ...string) error {
	ctx, cancel := context.WithTimeout(r.t.Context(), 8*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, "bash", append([]string{"-e", "-o", "pipefail", "-x", "-c", script, "example"}, args...)...)
	// GOBIN keeps "go install" away from the programs of whoever runs the tests.
	command.Env = append(os.Environ(), insideExample+"=1", "GOBIN="+r.t.TempDir(), "GORACE=atexit_sleep_ms=0")
	command.Dir, command.WaitDelay = r.folder, time.Second
	output, err := command.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w\n%s", err, output[max(0, len(output)-4000):])
	}
	r.printed = string(output)
	return nil
}
