package pluginhost

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	interpreterName = regexp.MustCompile(`(?i)^(env|python|pythonw|py|pypy|uv|sh|ash|bash|dash|ksh|zsh|pwsh|powershell|` +
		`node|nodejs|deno|bun|ruby|perl|php|lua|julia|rscript|java|dotnet|mono)[0-9.]*(\.exe)?$`)
	scriptName = regexp.MustCompile(`(?i)\.(py|pyc|pyz|sh|ps1|js|mjs|cjs|ts|rb|pl|php|lua|jl|r|jar|dll)$`)
)

// codeFiles returns the files that the checksum covers: the program, and each
// argument that is a script. A known interpreter is left out, since it differs from
// machine to machine. So the list is empty for a command such as python -m module.
func (s Spec) codeFiles(program string) []string {
	var files []string
	if !isInterpreter(program) {
		files = append(files, program)
	}
	for _, arg := range s.Args {
		path := s.inFolder(arg)
		switch {
		case len(files) == 0 && (arg == "-c" || arg == "-m" || arg == "-e" && !strings.HasSuffix(program, "sh")):
			return nil // the code is in no file that the arguments name; a shell's -e means something else
		case !isFile(path) || len(files) == 0 && isInterpreter(path):
		case len(files) == 0 || isScript(path):
			files = append(files, path)
		}
	}
	return files
}

func isInterpreter(path string) bool { return interpreterName.MatchString(filepath.Base(path)) }

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isScript(path string) bool {
	if scriptName.MatchString(path) {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // it is only read
	var start strings.Builder
	_, err = io.CopyN(&start, file, 2)
	return err == nil && start.String() == "#!"
}
