package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// The folder holds a marker with the format's version, and a file for each job,
// named by its key. Each file is written whole under another name and then renamed,
// so runs that share the folder need no lock. A record is the marker's line, a
// checksum of the key and the outcome, and the outcome.
const (
	formatVersion = 1
	formatLine    = "mmsrun checkpoint format %d\n"
	markerName    = "FORMAT"
	extension     = ".job"
)

// Folder is a checkpoint on disk.
type Folder struct {
	path string
}

// Open makes the folder if need be, and checks that this release can use it.
func Open(path string) (Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return Folder{}, fmt.Errorf("cannot make the checkpoint folder: %w", err)
	}
	marker := filepath.Join(path, markerName)
	content, err := os.ReadFile(marker)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Folder{}, fmt.Errorf("cannot read the checkpoint: %w", err)
	}
	var version int
	_, _ = fmt.Sscanf(string(content), formatLine, &version) // a damaged marker is written anew
	switch {
	case version > formatVersion:
		return Folder{}, fmt.Errorf("the checkpoint %s has format %d, and this mmsrun knows only format %d: use a newer mmsrun, or another folder",
			path, version, formatVersion)
	case version == formatVersion:
		err = atomicfile.Probe(filepath.Join(path, "probe"+extension))
	default:
		err = write(marker, heading())
	}
	return Folder{path}, err
}

func heading() []byte { return fmt.Appendf(nil, formatLine, formatVersion) }

// seal covers the key too, so that a record cannot pass for another job's.
func seal(key string, body []byte) []byte {
	sum := sha256.New()
	sum.Write([]byte(key))
	sum.Write(body)
	return sum.Sum(heading())
}

func (f Folder) file(key string) string { return filepath.Join(f.path, key+extension) }

func (f Folder) store(key string, outcome runner.Outcome) error {
	body, err := jobspec.EncodeOutcome(outcome)
	if err != nil {
		return err
	}
	return write(f.file(key), append(seal(key, body), body...))
}

// load returns [fs.ErrNotExist] for a job that was never stored.
func (f Folder) load(key string) (runner.Outcome, error) {
	record, err := os.ReadFile(f.file(key))
	if err != nil {
		return runner.Outcome{}, err
	}
	start := len(heading()) + sha256.Size
	if len(record) < start || !bytes.Equal(record[:start], seal(key, record[start:])) {
		return runner.Outcome{}, errors.New("the record does not match its checksum")
	}
	return jobspec.DecodeOutcome(record[start:])
}

func write(path string, content []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
