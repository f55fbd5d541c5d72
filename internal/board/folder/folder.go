// Package folder is the board's own: a folder beside the scenario, with every plan that it has shown.
// It takes the published plans too, unless the scenario names a folder for those.
package folder

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// Folder belongs to one server at a time.
type Folder struct {
	Path string
	lock *flock.Flock
	// highest is the number of the last plan's file, and last has that plan's parts.
	highest int
	last    []part
}

// Open makes the folder of a scenario file if need be, and locks it. The lock ends with the process.
func Open(scenario string) (*Folder, error) {
	f := &Folder{Path: filepath.Join(filepath.Dir(scenario), source.Name(scenario)+".board")}
	f.lock = flock.New(filepath.Join(f.Path, "lock"))
	locked, err := false, os.MkdirAll(f.Path, 0o777)
	if err == nil {
		locked, err = f.lock.TryLock()
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("the board cannot keep its edits: %w. Put the scenario in a folder that you can write to", err)
	case !locked:
		return nil, fmt.Errorf("another mmsrun serve has %s open: use its address, or stop it first", f.Path)
	}
	if err := f.survey(); err != nil {
		f.Close()
		return nil, fmt.Errorf("the board cannot read its history: %w", err)
	}
	return f, nil
}

// Close lets another server in.
func (f *Folder) Close() { _ = f.lock.Unlock() } // the lock ends with the process in any case

// EditsPath names the file of the edits.
func (f *Folder) EditsPath() string { return filepath.Join(f.Path, "edits.json") }
