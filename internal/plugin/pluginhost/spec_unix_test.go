//go:build unix

package pluginhost

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

func sumOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

const shebang, elf = "#!/bin/sh\necho >started\n", "\x7fELF"

// programs makes a folder whose files each hold their own name, bar two that begin as programs do.
func programs(t *testing.T) string {
	folder := t.TempDir()
	for _, name := range strings.Fields("solver python3.11 python3t node java uv nice docker tclsh direct binary x.py app.js a.jar x.tcl data.csv") {
		text, mode := cmp.Or(map[string]string{"direct": shebang, "binary": elf}[name], name), os.FileMode(0o700)
		if strings.Contains(name, ".") && name != "python3.11" {
			mode = 0o600
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), mode); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("python3.11", filepath.Join(folder, "alias")); err != nil {
		t.Fatal(err)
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
		"./solver --language java --fast":      "solver",
		"./solver ./binary":                    "solver" + elf,
		"./solver python3 x.py":                "solver" + "x.py",
		"./python3.11 -uB -X utf8 x.py":        "x.py",
		"./python3.11 -W data.csv x.py":        "x.py",
		"./alias x.py":                         "python3.11" + "x.py",
		"env A=b ./binary data.csv":            elf,
		"./node --stack-size=900 app.js x.py":  "app.js" + "x.py",
		"./java -Xmx2g -jar a.jar data.csv":    "a.jar",
		"./java -cp a.jar acme.Main data.csv":  "a.jar",
		"./python3t -u x.py":                   "python3t" + "x.py",
		"./uv run x.py":                        "x.py",
		"./nice -n 5 python3 x.py":             "nice" + "x.py",
		"./tclsh x.tcl":                        "tclsh" + "x.tcl",
		"./docker":                             "docker",
		"./solver --tool ./binary":             "solver" + elf,
		"./java --add-modules m -jar a.jar":    "a.jar",
		"./uv run --project . x.py":            "x.py",
		"./solver perl -I lib x.py":            "solver" + "x.py",
		"./solver direct":                      "solver" + shebang,
	} {
		words := strings.Fields(command)
		spec := Spec{Path: words[0], Args: words[1:], Folder: folder, Sums: map[string]string{"": strings.ToUpper(sumOf(covered))}}
		if identity, err := Verify(spec); err != nil || Checksum(identity) != sumOf(covered) {
			t.Errorf("%s: got %q, %v", command, identity, err)
		}
	}
}

// Each pin is the one that the first release gave.
func TestAPinMayLeaveOutAToolButNotThePlugin(t *testing.T) {
	folder := programs(t)
	for _, c := range []struct{ command, pinned, needed string }{
		{"./solver --tool ./binary", "solver", ""},
		{"./solver -t binary --hook x.py", "solver" + "x.py", ""},
		{"./solver ./binary", "solver", "solver" + elf},
		{"./solver -- ./binary", "solver", "solver" + elf},
		{"./solver env -i ./binary", "solver", "solver" + elf},
		{"./nice -5 ./binary", "nice", "nice" + elf},
		{"./tclsh x.tcl", "tclsh", "tclsh" + "x.tcl"},
	} {
		words := strings.Fields(c.command)
		identity, err := Verify(Spec{Path: words[0], Args: words[1:], Folder: folder, Sums: map[string]string{"": sumOf(c.pinned)}})
		if c.needed == "" && (err != nil || Checksum(identity) != sumOf(c.pinned)) ||
			c.needed != "" && !strings.HasSuffix(fmt.Sprint(err), fmt.Sprintf("set sha256 = %q", sumOf(c.needed))) {
			t.Errorf("%s: got %q, %v", c.command, identity, err)
		}
	}
	if _, err := Verify(Spec{Path: "./solver", Args: []string{"--tool", "binary"}, Folder: folder, Sums: map[string]string{"": sumOf(elf)}}); err == nil {
		t.Error("the tool's sum pins the plugin")
	}
}

func TestASumThatMayMissTheCodeIsRefused(t *testing.T) {
	folder := programs(t)
	for command, word := range map[string]string{
		"./python3.11 -um acme data.csv": "-um", "./python3.11 -macme x.py": "-macme", "./python3.11 -Ic pass x.py": "-Ic", "./python3.11 . data.csv": ".",
		"./python3.11 - x.py": "-", "./alias -m acme x.py": "-m", "./node app data.csv": "app", "./node --eval=1 app.js": "--eval=1", "./node -r acme app.js": "-r",
		"sh -ec direct": "-ec", "sh acme direct": "acme", "env solver data.csv": "solver", "env python3 -um acme data.csv": "-um", "env -C / ./direct": "-C",
		"./java -cp a.jar:b.jar Main data.csv": "-cp", "./java Main a.jar": "Main", "./java @data.csv a.jar": "@data.csv", "./java -cp a.jar -javaagent:b.jar Main": "-javaagent:b.jar",
		"./uv run solver x.py": "solver", "./nice acme x.py": "acme", "./docker run acme x.py": "run", "./solver python3 -m acme": "-m",
		"./solver -- python3 -m acme": "-m", "./solver --quiet node app": "app", "./solver -q node --eval 1": "--eval", "./python3t -m acme": "-m",
	} {
		words := strings.Fields(command)
		spec := Spec{Path: words[0], Args: words[1:], Folder: folder}
		identity, err := Verify(spec)
		if err != nil {
			t.Fatalf("%s, unpinned: %v", command, err)
		}
		spec.Sums = map[string]string{"": Checksum(identity)}
		if _, err := Verify(spec); err == nil || !strings.Contains(err.Error(), "would not cover") || !strings.Contains(err.Error(), strconv.Quote(word)) {
			t.Errorf("%s: got %v", command, err)
		}
	}
}

func TestASumCoversTheScriptAboveALinkedFolder(t *testing.T) {
	folder, link := programs(t), filepath.Join(programs(t), "today")
	script := filepath.Join(folder, "x.py")
	if err := errors.Join(os.Mkdir(filepath.Join(folder, "days"), 0o700), os.Symlink(filepath.Join(folder, "days"), link), os.WriteFile(script, []byte("real"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if sum, err := Pin(Spec{Path: "sh", Args: []string{"../x.py"}, Folder: link}); err != nil || sum != sumOf("real") {
		t.Errorf("got %s, %v", sum, err)
	}
}

// Otherwise a checkpoint would keep the results of the old code.
func TestADoubtfulIdentityStillFollowsTheScript(t *testing.T) {
	spec := Spec{Path: "./node", Args: []string{"--unheard-of", "app.js"}, Folder: programs(t)}
	before, _ := Verify(spec)
	if err := os.WriteFile(filepath.Join(spec.Folder, "app.js"), []byte("newer"), 0o600); err != nil {
		t.Fatal(err)
	}
	if after, err := Verify(spec); err != nil || after == before {
		t.Errorf("got %s, %v both times", after, err)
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
