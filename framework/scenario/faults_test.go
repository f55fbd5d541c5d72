package scenario_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/mmsrun/mmsrun/framework/scenario"
)

// TestFaults loads each fixture as a folder, and expects exactly the diagnostics that it
// announces: in a comment "# error: TEXT" on the line, or "error FILE:LINE: TEXT" at its top.
func TestFaults(t *testing.T) {
	fixtures, _ := filepath.Glob("testdata/faults/*.txtar")
	if len(fixtures) == 0 {
		t.Fatal("no fixtures")
	}
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(fixture), func(t *testing.T) {
			contents, wanted := announced(archive)
			contents.enter(t)
			campaign, found := tryLoad(t, scenario.Options{})
			if campaign != nil {
				found = campaign.Warnings
			}
			for _, got := range found {
				i := slices.IndexFunc(wanted, func(want scenario.Diagnostic) bool {
					return got.Warning == want.Warning && filepath.ToSlash(got.File) == want.File &&
						got.Line == want.Line && strings.Contains(got.Message, want.Message)
				})
				if i < 0 {
					t.Errorf("unexpected:\n%s", got)
				} else {
					wanted = slices.Delete(wanted, i, i+1)
				}
			}
			for _, want := range wanted {
				t.Errorf("missing at %s:%d: %s", want.File, want.Line, want)
			}
		})
	}
}

func announced(archive *txtar.Archive) (contents files, wanted []scenario.Diagnostic) {
	for _, match := range regexp.MustCompile(`(?m)^(error|warning) (\S+):(\d+): (.*)$`).FindAllStringSubmatch(string(archive.Comment), -1) {
		line, _ := strconv.Atoi(match[3])
		wanted = append(wanted, scenario.Diagnostic{Warning: match[1] == "warning", File: match[2], Line: line, Message: match[4]})
	}
	contents = files{}
	for _, file := range archive.Files {
		contents[file.Name] = string(file.Data)
		for i, line := range strings.Split(string(file.Data), "\n") {
			for _, comment := range strings.Split(line, " # ")[1:] {
				kind, text, _ := strings.Cut(comment, ": ")
				wanted = append(wanted, scenario.Diagnostic{Warning: kind == "warning", File: file.Name, Line: i + 1, Message: text})
			}
		}
	}
	return contents, wanted
}

func TestDiagnosticShowsItsLine(t *testing.T) {
	files{"day.hcl": "product \"Coupé\" {}\n\tdemand \"d\" { units = { Coupé = 1, Cupe = 1 } }\nsequencer \"batch\" {}\n"}.enter(t)
	_, faults := tryLoad(t, scenario.Options{})
	equal(t, "text", faults.Error(), `Error: day.hcl:2:36: there is no product "Cupe". Did you mean "Coupé"?
    2 |   demand "d" { units = { Coupé = 1, Cupe = 1 } }
      |                                     ^^^^`)
}

func TestDiagnosticsPassNoEscapes(t *testing.T) {
	const escape = "\x1b]0;owned\a\u009b\u202e"
	files{"day.hcl": `variable "v" {
  default = 1
  validation {
    condition     = false # ` + escape + `
    error_message = "` + escape + `"
  }
}
demand "d" { units = { "` + escape + `" = 1 } }`}.enter(t)
	_, faults := tryLoad(t, scenario.Options{Sequencers: []string{"batch"}})
	if text := faults.Error(); len(faults) != 2 || strings.ContainsAny(text, "\x1b\a\u009b\u202e") || !strings.Contains(text, `\x1b]0;owned`) {
		t.Errorf("got %q", text)
	}
}

func TestFloodOfFaultsIsCut(t *testing.T) {
	var text strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&text, "product \"P%d\" { parts = { q%d = 1 } }\npart \"p%d\" {}\n", i, i, i)
	}
	files{"day.hcl": text.String()}.enter(t)
	_, faults := tryLoad(t, scenario.Options{})
	if len(faults) != 101 || !strings.Contains(faults[100].Message, "first 100") {
		t.Errorf("got %d diagnostics, the last: %s", len(faults), faults[len(faults)-1])
	}
}
