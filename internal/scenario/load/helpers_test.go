package load

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/inspection"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
	"github.com/mmsrun/mmsrun/internal/start/starter"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folderOf writes files, given as a name and a content in turn.
func folderOf(t *testing.T, files ...string) string {
	t.Helper()
	folder := t.TempDir()
	for pair := range slices.Chunk(files, 2) {
		check(t, os.WriteFile(filepath.Join(folder, pair[0]), []byte(pair[1]), 0o600))
	}
	return folder
}

// draft does what mmsrun init does with some files of a folder, and returns the scenario's path.
func draft(t *testing.T, folder string, files ...string) string {
	t.Helper()
	drafted, err := starter.ForTables(t.Context(), lists.Map(files, func(name string) starter.Input { return starter.Input{Path: filepath.Join(folder, name)} }),
		starter.Options{Folder: folder, Today: time.Date(2026, 12, 31, 9, 0, 0, 0, time.UTC)})
	check(t, err)
	check(t, scaffold.Write(folder, drafted.Beside, false))
	path := filepath.Join(folder, "scenario.hcl")
	check(t, os.WriteFile(path, drafted.Content, 0o600))
	return path
}

func edit(t *testing.T, path, old, replacement string) {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	if !strings.Contains(string(content), old) {
		t.Fatalf("there is no %s in:\n%s", old, content)
	}
	check(t, os.WriteFile(path, []byte(strings.Replace(string(content), old, replacement, 1)), 0o600))
}

func listed(amounts []inspection.Amount) string {
	texts := lists.Map(amounts, func(a inspection.Amount) string { return fmt.Sprint(a.Name, " ", a.Amount) })
	return strings.Join(slices.Sorted(slices.Values(texts)), ", ")
}

// totals gives each demand's parts and work, or its units if it has neither.
func totals(t *testing.T, path string) (text, warnings string, err error) {
	read, err := Inspect(t.Context(), path, Options{}, "", "")
	if err != nil {
		return "", "", err
	}
	return strings.Join(lists.Map(read.Inspection.Demands, func(d inspection.Demand) string {
		if len(d.Parts)+len(d.Stations) == 0 {
			return listed(d.Products)
		}
		return listed(slices.Concat(d.Parts, d.Stations))
	}), "; "), read.Warnings.Error(), nil
}
