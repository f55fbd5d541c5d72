package textfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Locate respells a path, which may be relative to a folder, as the disk has it. Text is composed
// when it is read, but macOS names files with their accents apart, and other systems tell the two
// spellings from each other. A name that is not there stays as it is.
func Locate(folder, path string) string {
	if isASCII(path) {
		return path
	}
	if folder += "/"; filepath.IsAbs(path) {
		folder = ""
	}
	found := ""
	for step := range strings.SplitAfterSeq(filepath.ToSlash(path), "/") {
		if _, err := os.Lstat(folder + found + step); err != nil {
			name := strings.TrimSuffix(step, "/")
			entries, _ := os.ReadDir(folder + found)
			i := slices.IndexFunc(entries, func(entry os.DirEntry) bool { return Normalize(entry.Name()) == name })
			if i < 0 {
				break
			}
			step, path = entries[i].Name()+step[len(name):], found+entries[i].Name()+path[len(found)+len(name):]
		}
		found += step
	}
	return path
}
