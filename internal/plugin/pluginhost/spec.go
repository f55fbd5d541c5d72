package pluginhost

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// Spec is a plugin as a scenario declares it.
type Spec struct {
	// Name is what messages call the plugin.
	Name string
	// Path is the program, relative to Folder. A bare name that is not there is
	// looked for on the host's PATH.
	Path string
	Args []string
	// Env is all the environment that the plugin gets, beside the protocol's own.
	Env map[string]string
	// Code names the files that hold the plugin's code, relative to Folder.
	Code []string
	// Sums pins the code. It holds SHA-256 sums in hexadecimal, by platform such as
	// "linux_amd64". The key "" stands for any platform. Empty pins nothing.
	Sums map[string]string
	// Folder is where the plugin runs. Empty means the current one.
	Folder string
	// Registry has the measures and rules of the problems that the plugin will be sent. [Start] needs it.
	Registry *framework.Registry
	// WindUp, if set, replaces the short wait for an answer after a job's time is up.
	WindUp time.Duration
}

// SpecError blames one argument of a plugin block.
type SpecError struct {
	// Argument is "path", "env", "code" or "sha256".
	Argument string
	// Message does not name the plugin.
	Message string
}

func (e *SpecError) Error() string { return e.Message }

func blame(argument, format string, args ...any) error {
	return &SpecError{argument, fmt.Sprintf(format, args...)}
}

// Verify finds the plugin's code and holds it to the pinned sum. It starts nothing.
// An error is a [*SpecError].
//
// The identity, which is for runner.Entry.Plugin, differs if the code, the arguments
// or the environment do. [Checksum] gives the part that stands for the code alone.
func Verify(spec Spec) (identity string, err error) {
	found, err := verify(spec)
	if err != nil {
		return "", err
	}
	if len(spec.Args)+len(spec.Env) == 0 {
		return found.checksum, nil
	}
	settings := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", spec.Args, spec.environment(), found.checksums))
	return fmt.Sprintf("%s+%x", found.checksum, settings[:16]), nil
}

// Checksum returns the SHA-256 sum of the code, from an identity that [Verify] gave.
func Checksum(identity string) string {
	checksum, _, _ := strings.Cut(identity, "+")
	return checksum
}

// Checksums returns each sum that another machine's block may give for the same files.
func Checksums(spec Spec) ([]string, error) {
	found, err := verify(spec)
	return slices.Compact(found.checksums), err
}

// Pin returns the sum that pins the plugin, or "" if its code must first be named.
func Pin(spec Spec) (string, error) {
	found, err := verify(spec)
	if !found.pinnable {
		return "", err
	}
	return found.checksum, nil
}

// verified is a program that has been found and hashed.
type verified struct {
	program string
	// checksum is the plugin's own among checksums, which has one for each cover.
	checksum  string
	checksums []string
	pinnable  bool
}

func verify(spec Spec) (verified, error) {
	for name, value := range spec.Env {
		if name == "" || strings.ContainsAny(name, "=\x00") || strings.Contains(value, "\x00") {
			return verified{}, blame("env", "%q cannot be an environment variable: its name or its value is malformed", name)
		}
	}
	pinned, err := spec.pin()
	if err != nil {
		return verified{}, err
	}
	program, err := spec.locate()
	if err != nil {
		return verified{}, err
	}
	covers := spec.covers(program)
	sums := make([]string, len(covers))
	for i, cover := range covers {
		if sums[i], err = cover.sum(); err != nil && i == 0 && len(spec.Code) > 0 {
			return verified{}, blame("code", "cannot read the plugin's code: %v", err)
		} else if err != nil {
			return verified{}, blame("path", "cannot read the plugin: %v", err)
		}
	}
	if pinned == "" {
		return verified{program, sums[0], sums, covers[0].pinnable}, nil
	}
	var facts []string
	for i, cover := range covers {
		if cover.pinnable && sums[i] == pinned {
			return verified{program, pinned, sums, true}, nil
		} else if cover.pinnable {
			facts = append(facts, fmt.Sprintf("the sha256 of %s is %s", strings.Join(cover.files, " followed by "), sums[i]))
		}
	}
	mismatch := fmt.Sprintf("%s, but %s is pinned; the plugin was not started", strings.Join(facts, ", and "), pinned)
	switch {
	case len(facts) == 0:
		return verified{}, blame("sha256", "%s may only start code that its args name, which a sum of it would not cover. "+
			`Name the files of the plugin's code, as code = ["FILE"], and pin their sum. If that program is the plugin itself, add code = [%q]`, spec.Path, spec.Path)
	case len(spec.Code) == 0 && len(spec.Args) > 0:
		return verified{}, blame("sha256", `%s. If the pin is of other files, name them: code = ["FILE"]`, mismatch)
	}
	return verified{}, blame("sha256", "%s", mismatch)
}

var (
	platformName = regexp.MustCompile(`^[a-z0-9]+_[a-z0-9]+$`)
	hexSum       = regexp.MustCompile(`^[0-9a-fA-F]{64}$`)
)

// pin returns the sum for this platform, or "" if the code is not pinned.
func (s Spec) pin() (string, error) {
	const here = runtime.GOOS + "_" + runtime.GOARCH
	platforms := slices.Sorted(maps.Keys(s.Sums))
	for _, platform := range platforms {
		if platform != "" && !platformName.MatchString(platform) {
			return "", blame("sha256", "%q is not a platform: write it like %s", platform, here)
		}
		if !hexSum.MatchString(s.Sums[platform]) {
			return "", blame("sha256", "%q is not a SHA-256 sum, which has 64 hexadecimal digits", s.Sums[platform])
		}
	}
	for _, platform := range []string{here, ""} {
		if pinned, ok := s.Sums[platform]; ok {
			return strings.ToLower(pinned), nil
		}
	}
	if len(platforms) > 0 {
		return "", blame("sha256", "there is no sum for this platform, %s, but only for %s", here, strings.Join(platforms, ", "))
	}
	return "", nil
}

// locate returns the absolute path of the program.
func (s Spec) locate() (string, error) {
	if s.Path == "" {
		return "", blame("path", "the path is empty")
	}
	local, err := filepath.Abs(s.inFolder(s.Path))
	if err != nil {
		return "", blame("path", "cannot find %s: %v", s.Path, err)
	}
	program, err := Program(local)
	bare := filepath.Base(s.Path) == s.Path
	if err != nil && bare && !isFile(local) {
		if program, err = Program(s.Path); err != nil {
			return "", blame("path", "there is no program %q in %s or on the PATH", s.Path, filepath.Dir(local))
		}
	}
	switch {
	case err == nil:
		return program, nil
	case isFile(local):
		return "", blame("path", "%s is not executable: make it so (chmod +x), or give its interpreter as path and the script in args", local)
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, exec.ErrNotFound):
		return "", blame("path", "there is no program %s: build or install it, or correct the path", local)
	}
	return "", blame("path", "%s is not a program: %v", local, errors.Unwrap(err))
}

// Program finds a file that the system can start, as [exec.LookPath] would, but for
// Windows, where that takes any file with an extension.
func Program(path string) (string, error) {
	program, err := exec.LookPath(path)
	if err == nil && !startable(runtime.GOOS, program) {
		return "", &exec.Error{Name: path, Err: fs.ErrPermission}
	}
	return program, err
}

var windowsProgram = regexp.MustCompile(`(?i)\.(exe|com|bat|cmd)$`)

func startable(system, program string) bool {
	return system != "windows" || windowsProgram.MatchString(program)
}

// inFolder returns the file that the plugin would open. It does not clean the path,
// since ".." leads elsewhere from a folder that is a link.
func (s Spec) inFolder(path string) string {
	if filepath.IsAbs(path) || filepath.Clean(s.Folder) == "." {
		return path
	}
	return s.Folder + string(filepath.Separator) + path
}

func (s Spec) environment() []string {
	var variables []string
	for _, name := range slices.Sorted(maps.Keys(s.Env)) {
		variables = append(variables, name+"="+s.Env[name])
	}
	return variables
}
