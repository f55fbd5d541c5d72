// Package folder is the board's own: a folder beside the scenario, with the edits so far.
// It takes the published plans too, unless the scenario names a folder for those.
package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

const (
	// formatVersion is that of the stored edits. Adding a field does not raise it.
	formatVersion = 1
	maxEditsSize  = 256 << 20
)

// Edits is all that outlasts the server.
type Edits struct {
	FormatVersion int `json:"format_version"`
	// Variables and Demands are as --var and --demand gave them, but for passwords.
	Variables map[string]string `json:"variables,omitempty"`
	Demands   []string          `json:"demands,omitempty"`
	// Plan is a checksum of the sequences that --plan gave, or empty.
	Plan    string       `json:"plan,omitempty"`
	Opened  layout.Named `json:"opened"`
	Current layout.Named `json:"current"`
}

// Folder belongs to one server at a time.
type Folder struct {
	Path string
	lock *flock.Flock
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
	return f, nil
}

// Close lets another server in.
func (f *Folder) Close() { _ = f.lock.Unlock() } // the lock ends with the process in any case

// EditsPath names the file of the edits.
func (f *Folder) EditsPath() string { return filepath.Join(f.Path, "edits.json") }

// Load returns nil if no edits are stored.
func (f *Folder) Load() (*Edits, error) {
	if _, err := os.Stat(f.EditsPath()); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	data, err := textfile.ReadBytes(f.EditsPath(), maxEditsSize)
	var edits Edits
	if err == nil {
		err = json.Unmarshal(data, &edits)
	}
	switch {
	case edits.FormatVersion > formatVersion:
		return nil, fmt.Errorf("%s is of a later release (format %d): use that release, or move the file away to start afresh", f.EditsPath(), edits.FormatVersion)
	case err == nil && (edits.FormatVersion < 1 || len(edits.Current.Days) == 0 || len(edits.Opened.Days) == 0):
		err = errors.New("it holds no plan")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the edits in %s: %w. Move the file away to start afresh", f.EditsPath(), err)
	}
	return &edits, nil
}

// Store returns once the edits are safe on disk.
func (f *Folder) Store(edits Edits) error {
	edits.FormatVersion = formatVersion
	return atomicfile.Write(f.EditsPath(), func(w io.Writer) error { return json.NewEncoder(w).Encode(edits) })
}

// SetAside keeps the stored edits under another name, which it returns.
func (f *Folder) SetAside() (string, error) {
	number, err := f.nextNumber()
	if err != nil {
		return "", err
	}
	path := filepath.Join(f.Path, "edits-"+number+".json")
	return path, os.Rename(f.EditsPath(), path)
}

func (f *Folder) nextNumber() (string, error) {
	paths, err := series.Newest(f.Path, "edits", "json")
	return fmt.Sprintf("%03d", series.Number(append(paths, "")[0])+1), err
}
