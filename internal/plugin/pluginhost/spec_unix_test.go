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
	"strings"
	"testing"
)

func sumOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

const shebang, elf = "#!/bin/sh\necho >started\n", "\x7fELF"

// programs makes a folder whose files each hold their own name, bar two that begin as programs do.
func programs(t *testing.T) string {
	folder := t.TempDir()
	for _, name := range strings.Fields("solver python3.11 node java nice docker tclsh direct binary x.py app.js a.jar x.tcl data.csv") {
		text, mode := cmp.Or(map[string]string{"direct": shebang, "binary": elf}[name], name), os.FileMode(0o700)
		if strings.Contains(name, ".") && name != "python3.11" {
			mode = 0o600
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), mode); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// specOf reads a command, and after a "|" the files of its code.
func specOf(folder, text string) Spec {
	command, code, _ := strings.Cut(text, "|")
	words := strings.Fields(command)
	return Spec{Path: words[0], Args: words[1:], Code: strings.Fields(code), Folder: folder}
}

func TestWhatAPinCovers(t *testing.T) {
	folder := programs(t)
	for command, covered := range map[string]string{
		"./solver":                               "solver",
		"./direct":                               shebang,
		"sh direct":                              shebang,
		"./python3.11 -u x.py":                   "x.py",
		"./python3.11 x.py --model data.csv":     "x.py",
		"./java -jar a.jar data.csv":             "a.jar",
		"./solver x.py":                          "solver" + "x.py",
		"./nice ./binary":                        "nice" + elf,
		"./solver --tool ./binary | ./solver":    "solver",
		"solver --tool ./binary | solver binary": "solver" + elf,
		"./python3.11 -m acme | x.py app.js":     "x.py" + "app.js",
		"./docker run acme | data.csv":           "data.csv",
	} {
		spec := specOf(folder, command)
		spec.Sums = map[string]string{"": strings.ToUpper(sumOf(covered))}
		if identity, err := Verify(spec); err != nil || Checksum(identity) != sumOf(covered) {
			t.Errorf("%s: got %q, %v", command, identity, err)
		}
	}
}

// Whatever the launcher is called, no sum of any of the command's files passes for a pin of the code.
func TestAPinThatMayMissTheCodeIsRefused(t *testing.T) {
	folder := programs(t)
	for _, command := range []string{
		"./solver acme", "./solver run acme", "./solver --module=acme", "./solver data.csv", "./solver --init x.py acme", "./solver ./binary -m acme",
		"./python3.11 -m acme x.py", "./python3.11 -macme x.py", "./python3.11 . data.csv", "./node --eval=1 app.js", "./docker run acme x.py",
	} {
		spec := specOf(folder, command)
		if sum, err := Pin(spec); sum != "" || err != nil {
			t.Errorf("%s is offered the pin %q, %v", command, sum, err)
		}
		sums, _ := Checksums(spec)
		for _, text := range []string{spec.Path[2:], "x.py", "app.js", "data.csv", elf} {
			sums = append(sums, sumOf(text), sumOf(spec.Path[2:]+text))
		}
		for _, sum := range sums {
			spec.Sums = map[string]string{"": sum}
			if _, err := Verify(spec); err == nil || !strings.Contains(err.Error(), `code = ["FILE"]`) {
				t.Errorf("%s: got %v", command, err)
			}
		}
	}
}

func TestAPinMustBeOfAllTheCode(t *testing.T) {
	folder := programs(t)
	for command, pinned := range map[string]string{
		"./nice ./binary": "nice", "./tclsh x.tcl": "tclsh", "./solver ./binary": elf, "./python3.11 x.py | x.py app.js": "x.py", "./solver | x.py": "solver",
	} {
		spec := specOf(folder, command)
		spec.Sums = map[string]string{"": sumOf(pinned)}
		if _, err := Verify(spec); err == nil || !strings.Contains(err.Error(), "is pinned") {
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
	if sum, err := Pin(Spec{Path: "sh", Args: []string{"../x.py"}, Code: []string{"../x.py"}, Folder: link}); err != nil || sum != sumOf("real") {
		t.Errorf("got %s, %v", sum, err)
	}
}

// Otherwise a checkpoint would keep the results of the old code.
func TestAnUnpinnedIdentityFollowsTheScript(t *testing.T) {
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
	first, _ := Verify(Spec{Path: "sh", Args: []string{"-c", "first"}, Folder: folder})
	second, _ := Verify(Spec{Path: "sh", Args: []string{"-c", "second"}, Folder: folder})
	if Checksum(first) == Checksum(second) {
		t.Error("two commands of one interpreter have the same checksum")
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
		{Spec{Path: "direct", Code: []string{"absent.py"}}, "code", "absent.py is not a file"},
		{Spec{Path: "direct", Code: []string{"."}}, "code", "is not a file"},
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
