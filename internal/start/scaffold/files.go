package scaffold

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// File is a file to be written.
type File struct {
	Name    string
	Content []byte
}

// ErrExists is the error for a file that is in the way.
var ErrExists = errors.New("already exists")

// Write puts files in a folder, which it makes if need be. Unless replace is set,
// it writes none of them if one would replace a file with other content.
func Write(folder string, files []File, replace bool) error {
	for _, file := range files {
		if path := filepath.Join(folder, file.Name); !replace && isInTheWay(path, file.Content) {
			return fmt.Errorf("%s %w", path, ErrExists)
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, file := range files {
		err := atomicfile.Write(filepath.Join(folder, file.Name), func(w io.Writer) error {
			_, err := w.Write(file.Content)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func isInTheWay(path string, content []byte) bool {
	info, err := os.Lstat(path)
	if err != nil {
		return false
	}
	if !info.Mode().IsRegular() {
		return true
	}
	old, err := textfile.ReadBytes(path, int64(len(content)))
	return err != nil || !bytes.Equal(old, content)
}
