package series

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
)

// journal lets a later batch complete or discard this one. Its paths are relative to the folder, which may be mounted elsewhere by then.
type journal struct {
	ID     string   `json:"id"`
	Set    []string `json:"set"`
	Others []other  `json:"others"`
	Made   []string `json:"made"`
}

// other is only acted on while its staged file stands beside it. That of a removal is empty.
type other struct {
	Path   string `json:"path"`
	Remove bool   `json:"remove,omitempty"`
}

// realPath makes a path absolute, and resolves its links as far as it exists.
func realPath(path string) (string, error) {
	resolved, err := filepath.EvalSymlinks(path)
	if errors.Is(err, fs.ErrNotExist) && filepath.Dir(path) != path {
		resolved, err = realPath(filepath.Dir(filepath.Clean(path)))
		return filepath.Join(resolved, filepath.Base(path)), err
	} else if err != nil || filepath.IsAbs(resolved) {
		return resolved, err
	}
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	return filepath.Join(here, resolved), err
}

func (b *Batch) inStaging(name string) string { return filepath.Join(b.Folder, staging, name) }

func (b *Batch) stored(path string) string {
	if relative, err := filepath.Rel(b.home, path); err == nil {
		return filepath.ToSlash(relative)
	}
	return path
}

func (b *Batch) found(stored string) string {
	if filepath.IsAbs(stored) {
		return stored
	}
	return filepath.Join(b.home, stored)
}

func (b *Batch) pathsOf(i int) (staged, target string) {
	target = b.found(b.Others[i].Path)
	return filepath.Join(filepath.Dir(target), fmt.Sprintf(".mmsrun-%s-%d.tmp", filepath.Base(b.ID), i)), target
}

func (b *Batch) recover(ctx context.Context) error {
	data, err := os.ReadFile(b.inStaging(committed))
	if errors.Is(err, fs.ErrNotExist) {
		data, _ = os.ReadFile(b.inStaging(prepared))
		_ = json.Unmarshal(data, &b.journal) // if it is not whole, nothing else was staged
		return b.discard()
	} else if err == nil {
		err = json.Unmarshal(data, &b.journal)
	}
	if err != nil {
		return err
	}
	if err := b.install(); err != nil {
		return err
	}
	if note, err := os.ReadFile(b.inStaging(noteFile)); err == nil {
		if err := b.Redo(ctx, note); err != nil {
			return err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return b.forget()
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// install moves what is still staged, and as much of it as it can.
func (b *Batch) install() (err error) {
	for i, o := range b.Others {
		if staged, target := b.pathsOf(i); exists(staged) {
			err = errors.Join(err, b.do("install "+filepath.Base(target), func() error {
				if !o.Remove {
					return atomicfile.Install(staged, target)
				} else if err := os.Remove(target); exists(target) {
					return err
				}
				return os.Remove(staged)
			}))
		}
	}
	for _, name := range b.Set {
		staged, target := b.inStaging(filepath.Base(name)), filepath.Join(b.Folder, filepath.Base(name))
		if exists(staged) && exists(target) {
			err = errors.Join(err, fmt.Errorf("%s is in the way. Move it to another folder", target))
		} else if exists(staged) {
			err = errors.Join(err, b.do("install "+name, func() error { return atomicfile.Install(staged, target) }))
		}
	}
	return err
}

func (b *Batch) forget() error {
	return b.do("forget", func() error { return os.RemoveAll(b.inStaging("")) })
}

func (b *Batch) discard() error {
	for i := range b.Others {
		staged, _ := b.pathsOf(i)
		_ = os.Remove(staged) // it may not have been made
	}
	for _, folder := range b.Made {
		if entries, err := os.ReadDir(b.found(folder)); err == nil && len(entries) == 0 {
			_ = os.Remove(b.found(folder))
		}
	}
	return os.RemoveAll(b.inStaging(""))
}
