//go:build unix

package pluginhost

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func sumOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

const shebang = "#!/bin/sh\necho >started\n"

// programs makes a folder whose files each hold their own name, bar the one with a shebang.
func programs(t *testing.T) string {
	folder := t.TempDir()
	for name, mode := range map[string]os.FileMode{"solver": 0o700, "python3.11": 0o700, "direct": 0o700, "x.py": 0o600, "data.csv": 0o600} {
		text := name
		if name == "direct" {
			text = shebang
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), mode); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestWhatASumCovers(t *testing.T) {
	folder := programs(t)
	for command, covered := range map[string]string{
		"./solver":                             "solver",
		"solver --model data.csv":              "solver",
		"./direct":                             shebang,
		"sh -e direct":                         shebang,
		"sh direct":                            shebang,
		"./python3.11 x.py":                    "x.py",
		"./python3.11 -W ignore x.py data.csv": "x.py",
		"./python3.11 x.py -c data.csv":        "x.py",
		"env ./python3.11 x.py":                "x.py",
		"./solver x.py":                        "solver" + "x.py",
		"./solver direct":                      "solver" + shebang,
	} {
		words := strings.Fields(command)
		spec := Spec{Path: words[0], Args: words[1:], Folder: folder, Sums: map[string]string{"": strings.ToUpper(sumOf(covered))}}
		if identity, err := Verify(spec); err != nil || Checksum(identity) != sumOf(covered) {
			t.Errorf("%s: got %q, %v", command, identity, err)
		}
	}
}

func TestIdentitiesDiffer(t *testing.T) {
	folder, seen := programs(t), map[string]bool{}
	for _, spec := range []Spec{
		{Path: "solver"}, {Path: "direct"},
		{Path: "solver", Args: []string{"a b"}}, {Path: "solver", Args: []string{"a", "b"}}, {Path: "solver", Args: []string{"KEY=secret"}},
		{Path: "solver", Env: map[string]string{"KEY": "secret"}}, {Path: "solver", Env: map[string]string{"KEY": "other"}},
	} {
		spec.Folder = folder
		identity, err := Verify(spec)
		if err != nil || seen[identity] || strings.Contains(identity, "secret") {
			t.Errorf("%+v: got %q, %v", spec, identity, err)
		}
		seen[identity] = true
	}
	first, _ := Verify(Spec{Path: "python3.11", Args: []string{"-m", "first"}, Folder: folder})
	second, _ := Verify(Spec{Path: "python3.11", Args: []string{"-m", "second"}, Folder: folder})
	if Checksum(first) == Checksum(second) {
		t.Error("two modules of one interpreter have the same checksum")
	}
}

func TestSumsByPlatform(t *testing.T) {
	spec := Spec{Path: "solver", Folder: programs(t), Sums: map[string]string{
		runtime.GOOS + "_" + runtime.GOARCH: sumOf("solver"), "plan9_arm": sumOf("other"), "": sumOf("other"),
	}}
	if _, err := Verify(spec); err != nil {
		t.Error(err)
	}
}

func TestAFaultySpecStartsNothing(t *testing.T) {
	folder, wrong := programs(t), sumOf("something else")
	for _, c := range []struct {
		spec            Spec
		argument, cause string
	}{
		{Spec{Path: "direct", Sums: map[string]string{"": wrong}}, "sha256", sumOf(shebang) + ".*" + wrong},
		{Spec{Path: "sh", Args: []string{"direct"}, Sums: map[string]string{"": wrong}}, "sha256", "direct is " + sumOf(shebang)},
		{Spec{Path: "sh", Args: []string{"-c", "direct"}, Sums: map[string]string{"": wrong}}, "sha256", "would not cover"},
		{Spec{Path: "direct", Sums: map[string]string{"": ""}}, "sha256", "64 hexadecimal digits"},
		{Spec{Path: "direct", Sums: map[string]string{"plan9_arm": wrong}}, "sha256", "no sum for this platform.*plan9_arm"},
		{Spec{Path: "direct", Sums: map[string]string{"Linux": wrong}}, "sha256", "not a platform"},
		{Spec{Path: "direct", Env: map[string]string{"A=B": "c"}}, "env", `"A=B"`},
		{Spec{Path: "./missing"}, "path", "there is no program"},
		{Spec{Path: "no-such-plugin"}, "path", "on the PATH"},
		{Spec{Path: "x.py"}, "path", "not executable"},
		{Spec{Path: "./"}, "path", "not a program"},
		{Spec{}, "path", "empty"},
	} {
		c.spec.Folder = folder
		_, err := Start(t.Context(), c.spec)
		if fault, ok := errors.AsType[*SpecError](err); !ok || fault.Argument != c.argument {
			t.Errorf("%+v: got %v, want %s blamed", c.spec, err, c.argument)
		} else {
			wantMatch(t, fault.Message, c.cause)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "started")); err == nil {
		t.Error("the program ran")
	}
}
