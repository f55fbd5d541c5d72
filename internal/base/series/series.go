// Package series keeps a folder of numbered sets of files, such as plan-007.csv with plan-007.xlsx.
// A set is never changed, and is added whole or not at all.
package series

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A set waits in the folder staging. It counts from the moment that the file committed is there too.
const (
	staging   = ".publishing"
	committed = "committed.json"
)

var numbered = regexp.MustCompile(`^(.+)-(\d{1,9})\.([^.]+)$`)

// Number returns the number of the set that a file belongs to by its name, or 0.
func Number(path string) (number int) {
	if match := numbered.FindStringSubmatch(filepath.Base(path)); match != nil {
		number, _ = strconv.Atoi(match[2]) // it is a few digits
	}
	return number
}

// Interrupted reports whether a folder has a batch that is not done with.
func Interrupted(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, staging))
	return err == nil
}

// Newest returns the last of [All], or nil.
func Newest(folder, stem string, extensions ...string) (paths []string, err error) {
	sets, err := All(folder, stem, extensions...)
	if len(sets) == 0 {
		return nil, err
	}
	return sets[len(sets)-1], nil
}

// All returns, by rising number, the files STEM-NNN.EXT of each set, in the order of the extensions.
// It changes nothing. A missing folder has no sets.
func All(folder, stem string, extensions ...string) (sets [][]string, err error) {
	paths, err := files(folder)
	byNumber := map[int][]string{}
	for _, path := range paths {
		match := numbered.FindStringSubmatch(filepath.Base(path))
		if match == nil || !strings.EqualFold(match[1], stem) {
			continue
		}
		if i := slices.Index(extensions, strings.ToLower(match[3])); i >= 0 {
			number := Number(path)
			if byNumber[number] == nil {
				byNumber[number] = make([]string, len(extensions))
			}
			byNumber[number][i] = path
		}
	}
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		sets = append(sets, slices.DeleteFunc(byNumber[number], func(path string) bool { return path == "" }))
	}
	return sets, err
}

// files lists the folder, after those files that are committed and still to be moved into it. In that order
// none is missed that moves meanwhile.
func files(folder string) (paths []string, err error) {
	folders := []string{folder}
	if _, err := os.Stat(filepath.Join(folder, staging, committed)); err == nil {
		folders = []string{filepath.Join(folder, staging), folder}
	}
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return paths, nil
}
