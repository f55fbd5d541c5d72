package bank

import (
	"os"
	"slices"
)

// stamp tells one version of a file from another. It is zero for one that is not there, or is empty, as reading leaves SQLite's log.
type stamp struct{ size, modified int64 }

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return stamp{}
	}
	return stamp{info.Size(), info.ModTime().UnixNano()}
}

// stamps is by path.
type stamps map[string]stamp

func (s stamps) take(paths []string) error {
	for _, path := range paths {
		s[path] = stampOf(path)
	}
	return nil
}

// Changed lists the files that are no longer as they were read.
func (b *Bank) Changed() (paths []string) {
	for path, read := range b.stamps {
		if stampOf(path) != read {
			paths = append(paths, path)
		}
	}
	if b.outdated.Load() || b.Publisher.Outdated() != "" {
		paths = append(paths, b.Plans)
	}
	slices.Sort(paths)
	return paths
}

// Outdate notes that the folder of plans has a newer one than was read, although it is this reading's own.
func (b *Bank) Outdate() { b.outdated.Store(true) }

// Queried reports whether some table comes from a server, and so has no stamp.
func (b *Bank) Queried() bool { return b.campaign.ReadsServer() }
