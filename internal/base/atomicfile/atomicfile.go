// Package atomicfile writes files so that a failure leaves the old one whole.
//
// No library does this job: google/renameio does not build on Windows, and natefinch/atomic
// loses a file's owner and mode, and replaces a link where it should follow it.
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
// It keeps an existing file's owner and permissions, and follows a symbolic link.
//
// Where a rename cannot stand for the file, as when it is a mount point or its owner
// cannot be kept, the finished copy is written over it. A device or a pipe is written directly.
func Write(path string, fill func(io.Writer) error) error {
	target, old, err := resolve(path)
	if err == nil {
		if old != nil && !old.Mode().IsRegular() {
			err = stream(target, fill)
		} else {
			err = replace(target, old, fill, os.Rename)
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
	file, _, err := stage(target, old)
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
		return followLinks(path), nil, nil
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
	return followLinks(path), old, file.Close()
}

// followLinks follows a link even if it leads to no file yet. It never cleans a
// path, since ".." after a linked folder is not what it seems.
func followLinks(path string) string {
	const longestChain = 255
	for range longestChain {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return path
}

// stage creates the temporary file, and says whether it can take the target's place.
func stage(target string, old fs.FileInfo) (file *os.File, standsIn bool, err error) {
	folder, _ := filepath.Split(target)
	file, err = os.OpenFile(folder+".mmsrun-"+rand.Text()[:12]+".tmp", os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case old == nil:
		return file, true, err
	case err != nil: // a container may be given one file in a folder that it cannot write
		file, err = os.CreateTemp("", "mmsrun-*.tmp")
		return file, false, err
	}
	_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	return file, takeOwner(file, old), nil
}

func replace(target string, old fs.FileInfo, fill func(io.Writer) error, rename func(from, to string) error) error {
	file, standsIn, err := stage(target, old)
	if err != nil {
		return err
	}
	onlyWholeCopy := false
	defer func() {
		// After a successful rename there is nothing left to close or remove.
		if _ = file.Close(); !onlyWholeCopy {
			_ = os.Remove(file.Name())
		}
	}()
	if err := buffered(file, fill); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if standsIn {
		if err = rename(file.Name(), target); err == nil {
			SyncFolder(target)
		}
		if err == nil || old == nil {
			return err
		}
	}
	if onlyWholeCopy, err = overwrite(target, file.Name()); onlyWholeCopy {
		return fmt.Errorf("%w. It is damaged, and %s holds its correct contents", err, file.Name())
	}
	return err
}

// SyncFolder makes it durable that a file has come or gone. Not every system can.
func SyncFolder(target string) {
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// overwrite copies source into target. What lies past the old end goes first, so
// that a full disk shows while the old content can still be kept.
func overwrite(target, source string) (damaged bool, err error) {
	from, err := os.Open(source)
	if err != nil {
		return false, err
	}
	defer from.Close() //nolint:errcheck // it is only read
	to, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return false, err
	}
	defer to.Close() //nolint:errcheck // Sync reports a failed write
	size, err := from.Seek(0, io.SeekEnd)
	oldSize, oldErr := to.Seek(0, io.SeekEnd)
	if err := errors.Join(err, oldErr); err != nil {
		return false, err
	}
	transfer := func(start, end int64) error {
		_, err := io.Copy(io.NewOffsetWriter(to, start), io.NewSectionReader(from, start, end-start))
		return errors.Join(err, to.Sync())
	}
	shared := min(size, oldSize)
	if err := transfer(shared, size); err != nil {
		return to.Truncate(oldSize) != nil, err
	}
	err = errors.Join(to.Truncate(size), transfer(0, shared))
	return err != nil, err
}

func stream(target string, fill func(io.Writer) error) error {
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

// Sweep removes the temporary files that killed writers have left in a folder, in which no other may be at work.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder) // what cannot be cleared only takes room
	for _, entry := range entries {
		if left, _ := filepath.Match(".mmsrun-*.tmp", entry.Name()); left {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}
