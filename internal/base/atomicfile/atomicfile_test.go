package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
)

func writing(text string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, then)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNothingElse(t *testing.T) {
	path, full := filepath.Join(t.TempDir(), "plan.csv"), errors.New("the disk is full")
	if err := errors.Join(atomicfile.Write(path, writing("old", nil)), atomicfile.Probe(path)); err != nil {
		t.Fatal(err)
	}
	if err := atomicfile.Write(path, writing(strings.Repeat("new", 1<<16), full)); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(content) != "old" || len(files) != 1 {
		t.Errorf("the file holds %q, and the folder %v", content, files)
	}
}

func TestALinkAndThePermissionsSurvive(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip("this system has no symbolic links:", err)
	}
	before, _ := os.Stat(target)
	if err := atomicfile.Write(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(target)
	if after, _ := os.Stat(target); string(content) != "new" || after.Mode() != before.Mode() {
		t.Errorf("the target holds %q, with mode %v", content, after.Mode())
	}
}

func TestProbeNamesThePath(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "missing", "plan.csv")} {
		if err := atomicfile.Probe(path); err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
