package board

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/cli"
	"github.com/mmsrun/mmsrun/internal/dev/planner"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"mmsrun": func() { os.Exit(cli.Main(builtin.NewRegistry())) }, "moody": serveMoodyPlugin})
}

// tool finds one of some programs, or else skips the test, unless tools are required.
func tool(t *testing.T, names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testrun.Lack(t, "there is no ", names[0], " on PATH")
	return ""
}

// desk is a copy of testdata, and a server on it.
type desk struct {
	*testing.T
	*planner.Server
	folder string
}

type fields = map[string]any

func newDesk(t *testing.T) *desk {
	t.Parallel()
	return copyTestdata(t)
}

func copyTestdata(t *testing.T) *desk {
	d := &desk{T: t, folder: t.TempDir()}
	d.must(os.CopyFS(d.folder, os.DirFS("testdata")))
	return d
}

func (d *desk) must(err error) {
	if d.Helper(); err != nil {
		d.Fatal(err)
	}
}

// serve kills any server that is running, and starts another.
func (d *desk) serve(args ...string) *desk {
	if d.Helper(); d.Server != nil {
		d.Kill()
	}
	var err error
	d.Server, err = planner.Serve("mmsrun", d.folder, args...)
	d.must(err)
	d.Cleanup(d.Kill)
	return d
}

func (d *desk) read(name string) string {
	content, err := os.ReadFile(filepath.Join(d.folder, name))
	d.must(err)
	return string(content)
}

func (d *desk) write(name, content string) {
	d.must(os.WriteFile(filepath.Join(d.folder, name), []byte(content), 0o666))
}

func (d *desk) replace(name, old, text string) {
	d.write(name, strings.Replace(d.read(name), old, text, 1))
}

func call[T any](d *desk, path string, body any) (answer T) {
	d.Helper()
	d.must(d.Call(path, body, &answer))
	return answer
}

func (d *desk) board() api.Board         { return call[api.Board](d, "board", nil) }
func (d *desk) day(day int) api.Sequence { return call[api.Sequence](d, fmt.Sprint("days/", day), nil) }

// try acts on the latest revision.
func (d *desk) try(action string, more fields) (board api.Board, err error) {
	body := fields{"action": action, "revision": d.board().Revision}
	maps.Copy(body, more)
	err = d.Call("actions", body, &board)
	return board, err
}

func (d *desk) act(action string, more fields) api.Board {
	d.Helper()
	board, err := d.try(action, more)
	d.must(err)
	return board
}

// at returns the units at some positions of the first day.
func (d *desk) at(positions ...int) []int {
	units := d.day(0).Units
	return lists.Map(positions, func(position int) int { return units[position-1] })
}

// names writes a day, with a * after each pin.
func (d *desk) names(day int) string {
	orders, shown := call[api.Orders](d, "orders", nil), d.day(day)
	names := lists.Map(shown.Units, func(unit int) string {
		if orders.Units[unit].Order == "" {
			return orders.Units[unit].Product
		}
		return orders.Units[unit].Order
	})
	for _, position := range shown.Pins {
		names[position-1] += "*"
	}
	return strings.Join(names, " ")
}

func (d *desk) expect(day int, want string) {
	d.Helper()
	if got := d.names(day); got != want {
		d.Fatalf("day %d is\n%s, not\n%s", day, got, want)
	}
}

func (d *desk) mentions(text string, wanted ...string) {
	d.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			d.Fatalf("%q does not mention %q", text, want)
		}
	}
}

func (d *desk) omits(text string, unwanted ...string) {
	d.Helper()
	for _, part := range unwanted {
		if strings.Contains(text, part) {
			d.Fatalf("%q mentions %q", text, part)
		}
	}
}

// settled returns the board once no search or proposal is running.
func (d *desk) settled() api.Board {
	for ; ; time.Sleep(2 * time.Millisecond) {
		if b := d.board(); (b.Search == nil || !b.Search.Running) && (b.Proposal == nil || !b.Proposal.Running) {
			return b
		}
	}
}

// improve returns the search once it has ended.
func (d *desk) improve(brief fields) *api.Search {
	d.Helper()
	d.act("improve", brief)
	return d.settled().Search
}

// scored returns what mmsrun score makes of a plan, whether or not it is buildable.
func (d *desk) scored(scenario, plan string, flags ...string) []report.Result {
	d.Helper()
	var complaints strings.Builder
	command := exec.Command("mmsrun", append([]string{"score", scenario, "--sequence", plan, "--format", "json"}, flags...)...)
	command.Dir, command.Stderr, command.Env = d.folder, &complaints, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	output, _ := command.Output() // there is none if the plan is refused
	var document report.Document
	if err := json.Unmarshal(output, &document); err != nil {
		d.Fatalf("%v: %s", err, &complaints)
	}
	return document.Results
}

func scoresIn(verdict api.Verdict) map[string]float64 {
	scores := map[string]float64{}
	for _, score := range verdict.Scores {
		if score.Kind != "priority" {
			scores[score.Name] = score.Value
		}
	}
	return scores
}

// expectPublishedScores holds the board's scores to those of the files that it writes.
func (d *desk) expectPublishedScores(scenario string, flags ...string) {
	d.Helper()
	board := d.act("publish", nil)
	for _, plan := range board.Published[:2] {
		results := d.scored(scenario, plan, flags...)
		for _, day := range board.Days {
			if day.Units == 0 {
				continue
			}
			if !maps.Equal(scoresIn(day.Verdict), results[0].Scores) {
				d.Fatalf("%s scores %v on the board, and %v in %s", day.Demand, scoresIn(day.Verdict), results[0].Scores, plan)
			}
			results = results[1:]
		}
	}
}
