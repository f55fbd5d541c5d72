package pluginhost

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var (
	scriptName = ending(`py|pyc|pyz|sh|ps1|js|mjs|cjs|ts|rb|pl|php|lua|jl|r|jar|dll`)
	longOption = whole(`--\w[\w-]*`)
	anyOption  = whole(`--?\w[\w-]*`)
)

// code returns the files that the checksum covers. With an error, which says why, it is
// not certain that they hold what the command runs.
func (s Spec) code(program string) ([]string, error) {
	known := launcherAt(program)
	if known != nil && !known.summed {
		return s.launched(known, s.Args)
	}
	if target, err := filepath.EvalSymlinks(program); known == nil && err == nil {
		known = launcherAt(target)
	}
	if known == nil || len(s.Args) == 0 {
		return s.withArguments(program, s.Args)
	}
	files, doubt := s.launched(known, s.Args)
	return append([]string{program}, files...), doubt
}

// withArguments takes an unknown program for the plugin, but allows that it may start
// any program that its arguments name.
func (s Spec) withArguments(program string, args []string) ([]string, error) {
	files := []string{program}
	for i, arg := range args {
		if next := launcherAt(arg); next != nil && !next.summed && i+1 < len(args) && !isOptionValue(args, i) {
			more, doubt := s.launched(next, args[i+1:])
			return append(files, more...), doubt
		}
		if path := s.inFolder(arg); isScript(path) || isBinary(path) {
			files = append(files, path)
		}
	}
	return files, nil
}

// isTool is true of a compiled program that a plugin is given as an option's value, as in
// "./acme --solver /usr/bin/cbc". Behind a launcher it may be the plugin itself.
func (s Spec) isTool(file string) bool {
	i := slices.IndexFunc(s.Args, func(arg string) bool { return s.inFolder(arg) == file })
	isLauncher := func(word string) bool { return launcherAt(word) != nil }
	return i > 0 && anyOption.MatchString(s.Args[i-1]) && isBinary(file) && !isLauncher(s.Path) && !slices.ContainsFunc(s.Args[:i], isLauncher)
}

// isOptionValue is true of "java" in "--language java --fast". Anywhere else, as in
// "--quiet python3 -m acme", such a word may begin a command.
func isOptionValue(args []string, i int) bool {
	return i > 0 && longOption.MatchString(args[i-1]) && longOption.MatchString(args[i+1])
}

// launched reads a launcher's arguments up to its script. Later scripts count too.
func (s Spec) launched(l *launcher, args []string) (files []string, doubt error) {
	for i := 0; i < len(args); i++ {
		arg, path := args[i], s.inFolder(args[i])
		switch {
		case matches(l.plain, arg):
		case matches(l.valued, arg):
			i++
		case matches(l.library, arg) && i+1 < len(args) && isFile(s.inFolder(args[i+1])):
			i++
			files = append(files, s.inFolder(args[i]))
		case strings.HasPrefix(arg, "-") || strings.HasPrefix(arg, "@"):
			return s.scripts(args), fmt.Errorf("the option %q may run code that is in no file named here", arg)
		case l.chains && launcherAt(arg) != nil:
			return s.launched(launcherAt(arg), args[i+1:])
		case matches(l.file, arg) && isFile(path):
			return slices.Concat(files, []string{path}, s.scripts(args[i+1:])), nil
		case len(files) > 0:
			return append(files, s.scripts(args[i+1:])...), nil
		default:
			return s.scripts(args), fmt.Errorf("%q is not the path of a script that exists", arg)
		}
	}
	return nil, errors.New("args names no script")
}

func (s Spec) scripts(args []string) (files []string) {
	for _, arg := range args {
		if path := s.inFolder(arg); isScript(path) {
			files = append(files, path)
		}
	}
	return files
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isScript(path string) bool {
	return scriptName.MatchString(path) && isFile(path) || beginsWith(path, "#!")
}

// isBinary knows the programs of Linux, Windows, macOS and WebAssembly.
func isBinary(path string) bool {
	return beginsWith(path, "\x7fELF", "MZ\x90", "MZx\x00", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe", "\x00asm")
}

func beginsWith(path string, marks ...string) bool {
	if !isFile(path) {
		return false // opening a pipe would block
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // it is only read
	start, _ := io.ReadAll(io.LimitReader(file, 4))
	return slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(string(start), mark) })
}
