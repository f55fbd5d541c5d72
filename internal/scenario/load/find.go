package load

import (
	"path/filepath"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// find parses the scenarios that the paths stand for, each once.
func find(paths []string, faults *diag.List) (scenarios []*decl.Files) {
	if len(paths) == 0 {
		faults.Errorf(nil, "no scenario is named")
	}
	var all []*decl.Files
	read, named, included := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, path := range paths {
		inside, isFolder, err := source.Expand(path)
		if err != nil {
			faults.Errorf(diag.File(path), "%v", err)
		}
		for _, file := range inside {
			identity := source.Identity(file)
			named[identity] = named[identity] || !isFolder
			if read[identity] {
				continue
			}
			files := decl.Read(file, faults)
			all, read[identity] = append(all, files), true
			for _, identity := range files.Included {
				included[identity] = true
			}
		}
	}
	return slices.DeleteFunc(all, func(files *decl.Files) bool {
		identity := source.Identity(files.Path)
		return included[identity] && !named[identity]
	})
}

// names calls each scenario after its file, and adds as many folders as tell it from the others.
func names(scenarios []*decl.Files) []string {
	names, folders := make([]string, len(scenarios)), make([]string, len(scenarios))
	plain := func(i int) string { return source.Name(scenarios[i].Path) }
	count := map[string]int{}
	for i, files := range scenarios {
		absolute, _ := filepath.Abs(files.Path)
		folders[i] = filepath.Dir(absolute)
		count[filepath.Join(folders[i], plain(i))]++
	}
	for i, files := range scenarios {
		if names[i] = plain(i); count[filepath.Join(folders[i], plain(i))] > 1 {
			names[i] = textfile.Name(files.Path) // day.hcl beside day.hcl.json
		}
	}
	for lengthened := true; lengthened; {
		clear(count)
		for _, name := range names {
			count[name]++
		}
		lengthened = false
		for i, name := range names {
			if parent := filepath.Dir(folders[i]); count[name] > 1 && parent != folders[i] {
				names[i] = textfile.Name(folders[i]) + "/" + name
				folders[i], lengthened = parent, true
			}
		}
	}
	return names
}
