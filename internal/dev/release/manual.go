package main

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

var localLink = regexp.MustCompile(`\]\(([^):# ]+)[)#]`)

// readManual reads the pages, the examples that they run, and any other file that they link to.
func readManual(repository fs.FS) ([]file, error) {
	files, err := readTrees(repository, "README.md", "LICENSE", "docs", "scenarios", "plugins/python", "plugins/proto")
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(files); i++ {
		if path.Ext(files[i].name) != ".md" {
			continue
		}
		for _, link := range localLink.FindAllSubmatch(files[i].content, -1) {
			linked, err := readTrees(repository, path.Join(path.Dir(files[i].name), string(link[1])))
			if err != nil {
				return nil, err
			}
			files = append(files, slices.DeleteFunc(linked, func(f file) bool {
				return slices.ContainsFunc(files, func(known file) bool { return known.name == f.name })
			})...)
		}
	}
	return slices.DeleteFunc(files, func(f file) bool { return strings.Contains(f.name, "__pycache__") }), nil
}
