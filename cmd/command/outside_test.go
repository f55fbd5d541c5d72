package command_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// buildFromManual builds the program of docs/extending/library.md as a module of its own, from the modules that are at hand.
func buildFromManual(t *testing.T, folder string) string {
	t.Helper()
	root := must(filepath.Abs(filepath.Join("..", "..")))
	read := func(name string) string { return string(must(os.ReadFile(filepath.Join(root, name)))) }
	for i, block := range regexp.MustCompile("(?s)```go\\s+(package main.*?)```").FindAllStringSubmatch(read("docs/extending/library.md"), -1) {
		write(t, folder, fmt.Sprintf("block%d.go", i), block[1])
	}
	write(t, folder, "go.mod", read("go.mod"))
	write(t, folder, "go.sum", read("go.sum"))
	const module = "github.com/mmsrun/mmsrun"
	program := filepath.Join(folder, "plant.exe")
	for _, args := range [][]string{
		{"mod", "edit", "-module", "example.com/plant", "-require", module + "@v0.0.0", "-replace", module + "=" + root},
		{"build", "-buildvcs=false", "-o", program},
	} {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Env = folder, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, output)
		}
	}
	return program
}

const hoist = `
line { cycle_time = "4h" }
product "truck" { attributes = { kg = "2600" } }
product "van" { attributes = { kg = "1900" } }
rule "heavy" {
  above = 2000
  hard  = true
}
sequencer "local_search" { iterations = 1000 }
`

func TestARuleFromOutsideTheModule(t *testing.T) {
	folder := t.TempDir()
	program := buildFromManual(t, folder)
	write(t, folder, "day.hcl", hoist+`demand "day" { units = { truck = 3, van = 4 } }`)
	write(t, folder, "week.hcl", hoist+`demand "bank" { units = { truck = 6, van = 6 } }
horizon {
  from = "2026-03-02"
  to   = "2026-03-03"
}`)
	write(t, folder, "crowded.txt", "truck\nvan\ntruck\nvan\nvan\nvan\ntruck\n")
	const explanation = "2 units in 3 positions, where at most 1 of 3 are allowed"
	start := func(t *testing.T, args ...string) *exec.Cmd {
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Stderr = folder, t.Output()
		return command
	}
	run := func(t *testing.T, code int, args ...string) *report.Document {
		command := start(t, append(args, "--format", "json")...)
		output, err := command.Output()
		if command.ProcessState.ExitCode() != code {
			t.Fatalf("%v: %v", args, err)
		}
		return must(report.Read(output))
	}
	initials := func(d *report.Document) (line string) {
		for i := range d.Demands {
			for _, product := range d.Demands[i].Recommended().Sequence {
				line += product[:1]
			}
		}
		return line
	}

	t.Run("day", func(t *testing.T) {
		if got := initials(run(t, 0, "day.hcl")); got != "tvvtvvt" {
			t.Errorf("the day is %s", got)
		}
	})
	t.Run("week", func(t *testing.T) {
		week := run(t, 0, "week.hcl")
		if got := initials(week); got != "tvvtvvtvvt" || len(week.Backlog) != 2 {
			t.Errorf("the week is %s, with %+v left", got, week.Backlog)
		}
		for _, delay := range week.Backlog {
			if delay.Rule != "heavy" {
				t.Errorf("%+v does not blame the rule", delay)
			}
		}
	})
	t.Run("explanation", func(t *testing.T) {
		got := run(t, 3, "score", "day.hcl", "--sequence", "crowded.txt").Results[0].Violations
		if len(got) != 1 || got[0].Rule != "heavy" || got[0].Message != explanation || fmt.Sprint(got[0].Positions) != "[1 3]" {
			t.Errorf("the violations are %+v", got)
		}
	})
	t.Run("board", func(t *testing.T) {
		server := start(t, "serve", "day.hcl", "--plan", "crowded.txt", "--no-browser")
		ask := openBoard(t, server)
		type day struct {
			Revision int
			Units    []int
			Rules    []struct{ Violations []struct{ Message string } }
		}
		var before, after day
		if ask("GET", "days/0", nil, &before, http.StatusOK); fmt.Sprint(before.Rules) != "[{[{"+explanation+"}]}]" {
			t.Fatalf("the board shows %+v", before)
		}
		ask("POST", "actions", map[string]any{"revision": before.Revision, "action": "move", "units": before.Units[2:3], "day": 0, "position": 4}, new(any), http.StatusOK)
		if ask("GET", "days/0", nil, &after, http.StatusOK); len(after.Rules) != 1 || len(after.Rules[0].Violations) > 0 {
			t.Errorf("after the move, the board shows %+v", after)
		}
	})
}

// openBoard starts a server, and returns the way to ask it.
func openBoard(t *testing.T, server *exec.Cmd) func(method, route string, body, answer any, status int) {
	t.Helper()
	output := must(server.StdoutPipe())
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // the test's context ends it
	address := must(url.Parse(strings.TrimSpace(must(bufio.NewReader(output).ReadString('\n')))))
	return func(method, route string, body, answer any, status int) {
		request := must(http.NewRequestWithContext(t.Context(), method, address.JoinPath("api/v1", route).String(), bytes.NewReader(must(json.Marshal(body)))))
		request.Header.Set("Content-Type", "application/json")
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }()
		if err := json.NewDecoder(response.Body).Decode(answer); err != nil || response.StatusCode != status {
			t.Fatalf("%s: %s, %v", route, response.Status, err)
		}
	}
}
