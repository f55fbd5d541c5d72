//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// takeOwner gives the file the old one's user and group, and reports whether it has them.
func takeOwner(file *os.File, old fs.FileInfo) bool {
	fresh, err := file.Stat()
	if err != nil {
		return false
	}
	want, have := old.Sys().(*syscall.Stat_t), fresh.Sys().(*syscall.Stat_t)
	return want.Uid == have.Uid && want.Gid == have.Gid || file.Chown(int(want.Uid), int(want.Gid)) == nil
}
