package buildinfo

import (
	"crypto/sha256"
	"fmt"
	"os"
	"runtime/debug"
	"testing"
)

func TestInterpret(t *testing.T) {
	commit := func(modified string) []debug.BuildSetting {
		return []debug.BuildSetting{{Key: "vcs.revision", Value: "abc"}, {Key: "vcs.modified", Value: modified}}
	}
	for _, test := range []struct {
		name, release   string
		info            debug.BuildInfo
		version, source string
	}{
		{"unstamped", "", debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}, "devel", ""},
		{"clean clone", "", debug.BuildInfo{Main: debug.Module{Version: "v0.0.0-1-abc"}, Settings: commit("false")}, "v0.0.0-1-abc", "commit abc of cmd"},
		{"release", "v1.2.0", debug.BuildInfo{Main: debug.Module{Version: "v0.0.0-1-abc"}, Settings: commit("false")}, "v1.2.0", "commit abc of cmd"},
		{"release of changed code", "v1.2.0", debug.BuildInfo{Settings: commit("true")}, "v1.2.0", ""},
		{"module download", "", debug.BuildInfo{Main: debug.Module{Version: "v1.2.0", Sum: "h1:x"}}, "v1.2.0", "module h1:x of cmd"},
		{"on a clone of ours", "", debug.BuildInfo{Settings: commit("false"), Deps: []*debug.Module{{Sum: "h1:x", Replace: &debug.Module{Path: "../mmsrun"}}}}, "devel", ""},
		{"on a download of ours", "", debug.BuildInfo{Settings: commit("false"), Deps: []*debug.Module{{Sum: "h1:x"}}}, "devel", "commit abc of cmd"},
	} {
		test.info.Path = "cmd"
		got := interpret(test.release, &test.info)
		if got.version != test.version || got.source() != test.source {
			t.Errorf("%s: got %q from %q, want %q from %q", test.name, got.version, got.source(), test.version, test.source)
		}
	}
}

func TestExecutableSum(t *testing.T) {
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got, err := executableSum()
	if want := sha256.Sum256(content); err != nil || fmt.Sprintf("%x", got) != fmt.Sprintf("%x", want) {
		t.Errorf("got %x, %v; want %x", got, err, want)
	}
}
