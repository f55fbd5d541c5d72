// Package buildinfo says which code the running program was built from.
package buildinfo

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// release is set by the linker when release archives are built, and never changes.
var release string

// Version names the build: a release such as v1.2.0, or else the version that Go
// derived from the commit, or else "devel".
func Version() string { return current().version }

// Describe returns the version with the commit, the Go release and the platform.
// Where no commit names the code exactly, it adds the executable's checksum.
func Describe() string {
	var details []string
	build := current()
	if build.commit != "" {
		details = append(details, fmt.Sprintf("commit %.12s", build.commit))
		if build.modified {
			details[0] += " with changes"
		}
	}
	if build.source() == "" {
		if sum, err := executableSum(); err == nil {
			details = append(details, fmt.Sprintf("executable %.6x", sum))
		}
	}
	details = append(details, runtime.Version(), runtime.GOOS+"/"+runtime.GOARCH)
	return fmt.Sprintf("%s (%s)", build.version, strings.Join(details, ", "))
}

// Identity returns a text that differs whenever the code does. Clean builds of one
// program at one commit share it on every platform. Any other build is known by the checksum of
// its executable, which takes some milliseconds to read, so keep the result.
func Identity() (string, error) {
	if source := current().source(); source != "" {
		return source, nil
	}
	sum, err := executableSum()
	if err != nil {
		return "", fmt.Errorf("cannot tell which build this is: %w", err)
	}
	return fmt.Sprintf("executable %x", sum), nil
}

type build struct {
	version   string
	commit    string
	modified  bool
	moduleSum string
	// program is the main package, since one commit may hold several.
	program string
	// unpinned says that a dependency came from a folder, which the commit may not cover.
	unpinned bool
}

func current() build {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = new(debug.BuildInfo)
	}
	return interpret(release, info)
}

func interpret(release string, info *debug.BuildInfo) build {
	b := build{version: cmp.Or(release, info.Main.Version), moduleSum: info.Main.Sum, program: info.Path}
	b.unpinned = slices.ContainsFunc(info.Deps, func(m *debug.Module) bool { return cmp.Or(m.Replace, m).Sum == "" })
	if b.version == "" || b.version == "(devel)" {
		b.version = "devel"
	}
	for _, setting := range info.Settings {
		switch setting.Key {
		case "vcs.revision":
			b.commit = setting.Value
		case "vcs.modified":
			b.modified = setting.Value == "true"
		}
	}
	return b
}

// source names the source code exactly, or is empty. A version alone would not
// do, since anyone can stamp one on changed code.
func (b build) source() string {
	switch {
	case b.unpinned:
	case b.commit != "" && !b.modified:
		return "commit " + b.commit + " of " + b.program
	case b.moduleSum != "":
		return "module " + b.moduleSum + " of " + b.program
	}
	return ""
}

func executableSum() ([]byte, error) {
	// On Linux this is the running program even after a rebuild has replaced its file.
	path := "/proc/self/exe"
	if _, err := os.Stat(path); err != nil {
		if path, err = os.Executable(); err != nil {
			return nil, err
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return sum.Sum(nil), err
}
