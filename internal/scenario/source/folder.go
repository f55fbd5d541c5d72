package source

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// Name returns a scenario's name: its file's, without the extension.
func Name(path string) string {
	name := textfile.Name(path)
	if strings.HasSuffix(strings.ToLower(name), ".hcl.json") {
		name = name[:len(name)-len(".json")]
	}
	if bare := strings.TrimSuffix(name, filepath.Ext(name)); bare != "" {
		return bare
	}
	return name
}

// Expand returns the scenario files directly inside a folder, in the order of their
// names. Any other path stands for itself.
func Expand(path string) (files []string, isFolder bool, err error) {
	if info, statErr := os.Stat(path); statErr != nil || !info.IsDir() {
		return []string{path}, false, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, true, err
	}
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if strings.HasPrefix(name, ".") || !strings.HasSuffix(strings.TrimSuffix(name, ".json"), ".hcl") {
			continue
		}
		// A broken link stays in, so that reading it says what is wrong.
		file := filepath.Join(path, entry.Name())
		if info, err := os.Stat(file); err != nil || info.Mode().IsRegular() {
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return nil, true, ErrNoScenarios
	}
	return files, true, nil
}

// ErrNoScenarios is the error of [Expand] for a folder with nothing to read.
var ErrNoScenarios = errors.New("the folder holds no .hcl or .hcl.json file")

// Identity is the same for every path that leads to one file.
func Identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
