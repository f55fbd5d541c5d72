// Package pluginstarter writes a Go module for a vendor to start a plugin from.
package pluginstarter

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

// The template is a package of this module too, so it is built and tested with it.
//
//go:embed template/main.go template/main_test.go template/scenario.hcl
var template embed.FS

const module = "github.com/mmsrun/mmsrun"

const goMod = `module example.com/myplugin

go 1.26.0

require ` + module + ` v0.0.0

// mmsrun is built from a clone of its repository.
replace ` + module + ` => %q
`

// Write puts the starter in a folder, which it makes if need be. It overwrites
// nothing. It returns a text that tells the user what was written and what to do next.
func Write(folder string) (advice string, err error) {
	clone := findClone()
	files, err := contents(clone)
	if err != nil {
		return "", err
	}
	if err := scaffold.Write(folder, files, false); errors.Is(err, scaffold.ErrExists) {
		return "", fmt.Errorf("%w; start the plugin in an empty folder", err)
	} else if err != nil {
		return "", err
	}
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	advice = fmt.Sprintf("Wrote %s in the folder %q. Next, there:\n\n", strings.Join(names, ", "), folder)
	if clone == "" {
		advice += "  go mod edit -replace " + module + "=PATH_TO_YOUR_CLONE_OF_MMSRUN\n"
	}
	return advice + "  go build -mod=mod\n  mmsrun plugin check ./myplugin\n  mmsrun scenario.hcl\n", nil
}

func contents(clone string) ([]scaffold.File, error) {
	files := []scaffold.File{{Name: "go.mod", Content: fmt.Appendf(nil, goMod, filepath.ToSlash(cmp.Or(clone, "../mmsrun")))}}
	// With the clone's sums, the first build needs no checksum database.
	if sums, err := os.ReadFile(filepath.Join(clone, "go.sum")); err == nil && clone != "" {
		files = append(files, scaffold.File{Name: "go.sum", Content: sums})
	}
	for _, name := range []string{"main.go", "main_test.go", "scenario.hcl"} {
		content, err := template.ReadFile("template/" + name)
		if err != nil {
			return nil, err
		}
		files = append(files, scaffold.File{Name: name, Content: content})
	}
	return files, nil
}

// findClone returns the clone that this program was built from, or else one that
// holds the current folder, or "". The module is not published, so a plugin needs one.
func findClone() string {
	_, source, _, _ := runtime.Caller(0)
	here, _ := os.Getwd()
	for _, folder := range []string{filepath.Dir(source), here} {
		for ; filepath.IsAbs(folder) && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
			text, _ := os.ReadFile(filepath.Join(folder, "go.mod"))
			if words := strings.Fields(string(text)); len(words) > 1 && words[1] == module {
				return folder
			}
		}
	}
	return ""
}
