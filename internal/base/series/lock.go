package series

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"
)

// lock keeps other writers out of a folder. It ends with its process, and leaves no file unless that is killed.
type lock struct {
	file *flock.Flock
	// made is the folder, if it had to be made.
	made string
}

func takeLock(ctx context.Context, folder string) (*lock, error) {
	const patience = 5 * time.Minute
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	l := &lock{file: flock.New(filepath.Join(folder, staging+".lock"), flock.SetPermissions(0o666))}
	for {
		if err := os.Mkdir(folder, 0o777); err == nil {
			l.made = folder
		} else if _, missing := os.Stat(folder); missing != nil {
			return nil, err
		}
		switch _, err := l.file.TryLockContext(waiting, 50*time.Millisecond); {
		case ctx.Err() != nil:
			_ = l.file.Unlock()
			return nil, ctx.Err()
		case errors.Is(err, context.DeadlineExceeded):
			return nil, fmt.Errorf("another program has been publishing there for over %v", patience)
		case errors.Is(err, fs.ErrNotExist): // the last holder has removed the folder
			continue
		case err != nil:
			return nil, err
		}
		// The last holder may have removed the file between our opening and our locking it.
		held, heldErr := l.file.Stat()
		if named, err := os.Stat(l.file.Path()); heldErr == nil && err == nil && os.SameFile(held, named) {
			return l, nil
		}
		_ = l.file.Unlock()
	}
}

// release also removes a folder that was made for nothing.
func (l *lock) release() {
	err := os.Remove(l.file.Path())
	if _ = l.file.Unlock(); err != nil && runtime.GOOS == "windows" { // which removes no file that is open
		_ = os.Remove(l.file.Path())
	}
	if l.made != "" {
		_ = os.Remove(l.made) // only if it is empty
	}
}
