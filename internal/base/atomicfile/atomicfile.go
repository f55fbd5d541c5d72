// Package atomicfile writes files so that a failure leaves the old one whole.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write fills a temporary file beside path, syncs it and renames it over path.
// It keeps an existing file's permissions and follows a symbolic link. A device
// or a pipe cannot be replaced, so it is written in place.
func Write(path string, fill func(io.Writer) error) error {
	target, old, err := resolve(path)
	if err == nil {
		if old != nil && !old.Mode().IsRegular() {
			err = writeInPlace(target, fill)
		} else {
			err = replace(target, old, fill)
		}
	}
	return describe(path, err)
}

// Probe reports whether Write could write path, and changes nothing.
func Probe(path string) error {
	target, old, err := resolve(path)
	if err != nil || old != nil && !old.Mode().IsRegular() {
		return describe(path, err)
	}
	file, err := createBeside(target)
	if err == nil {
		err = errors.Join(file.Close(), os.Remove(file.Name()))
	}
	return describe(path, err)
}

// describe keeps the temporary file's name out of the message.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one is the caller's, and has context to keep
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func resolve(path string) (target string, old fs.FileInfo, err error) {
	old, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case old.IsDir():
		return "", nil, errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return path, old, nil
	}
	// A rename would get round a read-only or locked file.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return "", nil, err
	}
	if err := file.Close(); err != nil {
		return "", nil, err
	}
	target, err = filepath.EvalSymlinks(path)
	return target, old, err
}

func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), ".mmsrun-"+rand.Text()[:12]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func replace(target string, old fs.FileInfo, fill func(io.Writer) error) error {
	file, err := createBeside(target)
	if err != nil {
		return err
	}
	defer func() {
		// After a successful rename there is nothing left to close or remove.
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := buffered(file, fill); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), target); err != nil {
		return err
	}
	// Syncing the folder makes the rename durable. Not every system can.
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

func writeInPlace(target string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, fill), file.Close())
}

func buffered(file io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
