package series

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// Further files in staging. To rename prepared to committed is the one point at which a batch takes effect.
const (
	prepared = "prepared.json"
	noteFile = "note"
)

// Writer adds sets to a folder.
type Writer struct {
	Folder string
	// Redo does, from a batch's note, what that had to do elsewhere and may not have done.
	Redo func(ctx context.Context, note []byte) error
	// Step, if set, comes before each change on disk, and its error stands for the disk's. Tests kill and fail a batch with it.
	Step func(name string) error
}

// File is one to write or, without Fill, to remove.
type File struct {
	Path string
	Fill func(io.Writer) error
}

// Content is all that a batch changes.
type Content struct {
	// Set has new files in the folder. They appear last, and in this order.
	Set []File
	// Others may be anywhere, and may replace files. Folders are made for them if need be.
	Others  []File
	Folders []string
	// Note is nil if there is nothing for [Writer.Redo].
	Note []byte
}

// ErrUnfinished is for a batch that counts, but is not yet all in place.
var ErrUnfinished = errors.New("the next run that publishes completes it")

// Batch is one change, during which no other writer gets in.
type Batch struct {
	Writer
	journal
	lock *lock
	// home is the folder behind any links.
	home string
	// counts says that what is staged is committed.
	counts bool
}

// Begin waits for any other batch, and completes or discards one that was interrupted. The caller closes the batch.
func (w Writer) Begin(ctx context.Context) (_ *Batch, err error) {
	b := &Batch{Writer: w, counts: true}
	if b.lock, err = takeLock(ctx, w.Folder); err != nil {
		return nil, fmt.Errorf("cannot write to %s: %w", w.Folder, textfile.WithoutPath(err))
	}
	if b.home, err = realPath(w.Folder); err == nil {
		err = b.recover(ctx)
	}
	if err != nil {
		b.lock.release()
		return nil, fmt.Errorf("an interrupted publication in %s cannot be completed: %w", w.Folder, err)
	}
	b.journal, b.counts = journal{ID: rand.Text()[:12]}, false
	return b, nil
}

// do makes one change on disk.
func (b *Batch) do(name string, change func() error) error {
	if b.Step != nil {
		if err := b.Step(name); err != nil {
			return err
		}
	}
	return change()
}

// Next returns the number after the highest of any file with one of the stems.
func (b *Batch) Next(stems ...string) (int, error) {
	paths, err := files(b.Folder)
	highest := 0
	for _, path := range paths {
		if match := numbered.FindStringSubmatch(filepath.Base(path)); match != nil && slices.Contains(stems, strings.ToLower(match[1])) {
			highest = max(highest, Number(path))
		}
	}
	return highest + 1, err
}

// Stage writes all the files to where no reader looks.
func (b *Batch) Stage(c Content) error {
	if err := b.plan(c); err != nil {
		return err
	}
	write := func(staged, target string, fill func(io.Writer) error) error {
		return b.do("stage "+filepath.Base(target), func() error { return atomicfile.Stage(staged, target, fill) })
	}
	err := b.do("begin", func() error { return os.Mkdir(b.inStaging(""), 0o777) })
	if err == nil {
		atomicfile.SyncFolder(b.inStaging(""))
		err = write(b.inStaging(prepared), b.inStaging(prepared), func(w io.Writer) error { return json.NewEncoder(w).Encode(b.journal) })
	}
	for i := 0; err == nil && i < len(b.Made); i++ {
		err = b.do("make a folder", func() error { return os.Mkdir(b.found(b.Made[i]), 0o777) })
	}
	for i := 0; err == nil && i < len(c.Others); i++ {
		staged, target := b.pathsOf(i)
		err = write(staged, target, func(w io.Writer) error {
			if b.Others[i].Remove {
				return nil
			}
			return c.Others[i].Fill(w)
		})
	}
	for i := 0; err == nil && i < len(c.Set); i++ {
		err = write(b.inStaging(b.Set[i]), c.Set[i].Path, c.Set[i].Fill)
	}
	if err == nil && c.Note != nil {
		err = write(b.inStaging(noteFile), b.inStaging(noteFile), func(w io.Writer) error { _, err := w.Write(c.Note); return err })
	}
	return err
}

// plan fills in the journal.
func (b *Batch) plan(c Content) error {
	for _, file := range c.Set {
		if _, err := os.Lstat(file.Path); err == nil {
			return fmt.Errorf("%s is in the way. Move it to another folder", file.Path)
		}
		b.Set = append(b.Set, filepath.Base(file.Path))
	}
	for _, folder := range c.Folders {
		if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
			if folder, err = realPath(folder); err != nil {
				return err
			}
			b.Made = append(b.Made, b.stored(folder))
		}
	}
	taken := map[string]bool{}
	for _, file := range c.Others {
		target, err := atomicfile.Target(file.Path)
		if err == nil {
			target, err = realPath(target)
		}
		switch name := strings.ToLower(filepath.Base(target)); {
		case err != nil:
			return err
		case taken[target]:
			return fmt.Errorf("%s would be written twice. Give each output its own name", file.Path)
		case filepath.Dir(target) == b.home && Number(name) > 0 && slices.ContainsFunc(b.Set, func(own string) bool { return stemOf(own) == stemOf(name) }):
			return fmt.Errorf("%s is named like the numbered files beside it, which are never replaced. Choose another name", file.Path)
		}
		taken[target], b.Others = true, append(b.Others, other{b.stored(target), file.Fill == nil})
	}
	return nil
}

func stemOf(name string) string { return numbered.FindStringSubmatch(name)[1] }

// Commit makes what is staged count, and has decide commit what belongs with it elsewhere. If that is sure that it has
// changed nothing, the batch is taken back. Any other failure from then on is an [ErrUnfinished].
func (b *Batch) Commit(decide func() (sure bool, err error)) error {
	mark := func(step, from, to string) error {
		defer atomicfile.SyncFolder(b.inStaging(to))
		return b.do(step, func() error { return os.Rename(b.inStaging(from), b.inStaging(to)) })
	}
	if err := mark("commit", prepared, committed); err != nil {
		return err
	}
	b.counts = true
	sure := true
	err := b.do("decide", func() (err error) { sure, err = decide(); return err })
	if err != nil && sure && mark("take back", committed, prepared) == nil {
		b.counts = false
		return err
	} else if err == nil {
		_ = b.do("decided", func() error { return os.Remove(b.inStaging(noteFile)) }) // at worst it is done again
	}
	if err = errors.Join(err, b.install()); err == nil {
		err = b.forget()
	}
	if err != nil {
		return fmt.Errorf("%w; %w", err, ErrUnfinished)
	}
	return nil
}

// Close discards what is not committed, and lets the next writer in.
func (b *Batch) Close() {
	if !b.counts {
		_ = b.discard() // the next batch tries again
	}
	b.lock.release()
}
