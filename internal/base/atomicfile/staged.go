package atomicfile

import (
	"cmp"
	"errors"
	"io"
	"os"
)

// The functions here are [Write] in steps, for a caller that must have several files ready before any takes its place.

// Target returns the file that a write to path would replace, behind any links.
func Target(path string) (string, error) {
	target, old, err := resolve(path)
	if err == nil && old != nil && !old.Mode().IsRegular() {
		err = errors.New("it is a device or a pipe")
	}
	return target, describe(path, err)
}

// Stage fills and syncs a new file, with the owner and the permissions of any target.
func Stage(staged, target string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(staged, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return describe(target, err)
	}
	if old, err := os.Stat(target); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
		takeOwner(file, old)
	}
	err = cmp.Or(buffered(file, fill), file.Sync(), file.Close())
	SyncFolder(staged)
	return describe(target, err)
}

// Install puts a staged file in its target's place. After a failure it can be tried again.
func Install(staged, target string) error {
	err := os.Rename(staged, target)
	if err != nil { // it may be a mount point
		if _, failed := overwrite(target, staged); failed != nil {
			return describe(target, errors.Unwrap(err))
		}
		err = os.Remove(staged)
	}
	SyncFolder(target)
	return describe(target, err)
}
