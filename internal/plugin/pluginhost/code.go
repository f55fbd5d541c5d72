package pluginhost

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// cover is what one checksum stands for.
type cover struct {
	// files are summed one after the other, and then text.
	files []string
	text  string
	// pinnable says that the files are known to hold the plugin's code.
	pinnable bool
}

// covers returns each cover by which the plugin may be known. The first is its own, unless
// a pin chooses another. No command line is interpreted, since any program may be a launcher.
func (s Spec) covers(program string) []cover {
	var covers []cover
	if len(s.Code) > 0 {
		named := cover{pinnable: true}
		for _, name := range s.Code {
			if name == s.Path { // it may be on the PATH, or lack its extension
				named.files = append(named.files, program)
			} else {
				named.files = append(named.files, s.inFolder(name))
			}
		}
		covers = append(covers, named)
	}

	command := cover{files: []string{program}}
	for _, arg := range s.Args {
		if path := s.inFolder(arg); isScript(path) || isBinary(path) {
			command.files = append(command.files, path)
		}
	}
	// Any other argument might name the code.
	command.pinnable = len(s.Code) == 0 && len(command.files) == 1+len(s.Args)
	if len(command.files) == 1 && len(s.Args) > 0 && filepath.Base(s.Path) == s.Path && !isFile(s.inFolder(s.Path)) {
		command.text = fmt.Sprintf("%q", s.Args) // tells "python3 -m one" from "python3 -m other"
	}
	covers = append(covers, command)

	// A pin that is the sum of an interpreter's script has named that file.
	args := s.Args
	if len(args) > 0 && (args[0] == "-u" || args[0] == "-jar") {
		args = args[1:]
	}
	if len(args) > 0 && isScript(s.inFolder(args[0])) {
		covers = append(covers, cover{files: []string{s.inFolder(args[0])}, pinnable: len(s.Code) == 0})
	}
	return covers
}

func (c cover) sum() (string, error) {
	hash := sha256.New()
	for _, path := range c.files {
		if !isFile(path) { // opening a pipe would block
			return "", fmt.Errorf("%s is not a file", path)
		}
		file, err := os.Open(path)
		if err != nil {
			return "", err
		}
		_, err = io.Copy(hash, file)
		if err := errors.Join(err, file.Close()); err != nil {
			return "", err
		}
	}
	hash.Write([]byte(c.text))
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

var scriptName = regexp.MustCompile(`(?i)\.(py|pyc|pyz|sh|ps1|js|mjs|cjs|ts|rb|pl|php|lua|jl|r|tcl|jar|java|dll)$`)

func isScript(path string) bool {
	return scriptName.MatchString(path) && isFile(path) || textfile.BeginsWith(path, "#!")
}

// isBinary knows the programs of Linux, Windows, macOS and WebAssembly.
func isBinary(path string) bool {
	return textfile.BeginsWith(path, "\x7fELF", "MZ\x90", "MZx\x00", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe", "\x00asm")
}
