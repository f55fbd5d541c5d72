//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func wantAlone(t *testing.T, path, want string) {
	t.Helper()
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(content) != want || len(files) != 1 {
		t.Errorf("the file holds %.20q, and the folder %v", content, files)
	}
}

func TestAMountPointIsWrittenOver(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.csv")
	if err := Write(path, text("the old plan")); err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{"short", strings.Repeat("longer ", 20_000), ""} {
		old, _ := os.Stat(path)
		if err := replace(path, old, text(content), func(_, _ string) error { return syscall.EBUSY }); err != nil {
			t.Fatal(err)
		}
		wantAlone(t, path, content)
	}
}

func TestRootLeavesAFileToItsOwner(t *testing.T) {
	const user, group = 4242, 4343
	path := filepath.Join(t.TempDir(), "plan.csv")
	if err := errors.Join(os.WriteFile(path, nil, 0o640), os.Chown(path, user, group)); err != nil {
		t.Skip("it takes root to give a file away:", err)
	}
	if err := Write(path, text("new")); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, path, "new")
	info, _ := os.Stat(path)
	if owner := info.Sys().(*syscall.Stat_t); owner.Uid != user || owner.Gid != group || info.Mode() != 0o640 {
		t.Errorf("it belongs to %d:%d, with mode %v", owner.Uid, owner.Gid, info.Mode())
	}
}

func TestALinkToNoFileYetIsFollowed(t *testing.T) {
	root := t.TempDir()
	at := func(path string) string { return filepath.Join(root, path) }
	// From the linked folder, ".." is deep and not root.
	if err := errors.Join(os.MkdirAll(at("deep/links"), 0o700), os.Mkdir(at("deep/plans"), 0o700), os.Symlink("deep/links", at("alias")),
		os.Symlink("second", at("alias/first")), os.Symlink("../plans/plan.csv", at("alias/second")), os.Symlink("nowhere/plan.csv", at("lost"))); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(Probe(at("alias/first")), Write(at("alias/first"), text("new"))); err != nil {
		t.Fatal(err)
	}
	wantAlone(t, at("deep/plans/plan.csv"), "new")
	if err := Probe(at("lost")); err == nil {
		t.Error("a link into a missing folder passes the probe")
	}
}
