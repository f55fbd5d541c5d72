package mornings_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/cmd/command"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

var seeds = flag.Int("seeds", 1, "how many plants to run")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"mmsrun": func() { command.Main(builtin.NewRegistry()) }})
}

// office is the planner's folder.
type office struct {
	*testing.T
	*world
	folder string
	// actualsSince is how far the actuals reach back.
	actualsSince time.Time
	published    int
}

// answer is what a run gave.
type answer struct {
	code   int
	said   string
	plan   []unit
	result struct {
		Backlog []struct{ Order string }
		Horizon struct {
			From   string
			Replan struct {
				Changes []struct{ Change, Order, Message string }
				History []struct{ Launched int }
			}
		}
	}
}

func (o *office) run(arguments ...string) *answer {
	o.Helper()
	for name, text := range o.exports(o.actualsSince) {
		if err := os.WriteFile(filepath.Join(o.folder, name), []byte(text), 0o600); err != nil {
			o.Fatal(err)
		}
	}
	process := exec.CommandContext(o.Context(), "mmsrun", append([]string{"week.hcl", "--format", "json", "--out", "last.csv", "--quiet"}, arguments...)...)
	var stdout, stderr bytes.Buffer
	process.Dir, process.Stdout, process.Stderr, process.Env = o.folder, &stdout, &stderr, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	_ = process.Run() // the exit code says it all
	a := &answer{code: process.ProcessState.ExitCode(), said: stderr.String()}
	if err := json.Unmarshal(stdout.Bytes(), &a.result); err != nil {
		o.Fatalf("%v: exit code %d: %s", o.now, a.code, a.said)
	}
	text, err := os.ReadFile(filepath.Join(o.folder, "last.csv"))
	rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 {
		o.Fatalf("%v: there is no plan: %v", o.now, err)
	}
	for _, row := range rows[1:] {
		cell := func(name string) string { return row[slices.Index(rows[0], name)] }
		u := unit{line: cell("scenario")}
		if u.at, err = time.Parse(time.DateTime, cell("launch")); err != nil {
			o.Fatal(err)
		}
		if i := slices.IndexFunc(o.orders, func(known *order) bool { return known.number == cell("order") }); i >= 0 {
			u.order = o.orders[i]
		}
		a.plan = append(a.plan, u)
	}
	return a
}

// replan is all that the scheduler does. If the frozen units cannot be built, the planner frees them.
func (o *office) replan() {
	o.Helper()
	for _, frozen := range []int{2, 0} {
		a, backlog := o.run("--publish", "--var", fmt.Sprint("frozen=", frozen)), map[string]int{}
		for _, waiting := range a.result.Backlog {
			backlog[waiting.Order]++
		}
		faults, broken := o.misplaced(a.plan, backlog), o.broken(a.plan)
		if from, _ := time.Parse(time.DateOnly, a.result.Horizon.From); frozen > 0 {
			faults = append(faults, o.unfrozen(a.plan, workday(from, frozen-1))...)
		}
		for _, rule := range broken {
			if !strings.Contains(a.said, rule) {
				faults = append(faults, "nothing says that the plan breaks "+rule)
			}
		}
		if want := 3 * min(1, len(broken)); a.code != want || frozen == 0 && want != 0 {
			faults = append(faults, fmt.Sprintf("with %d frozen days, the exit code is %d and the plan breaks %v: %s", frozen, a.code, broken, a.said))
		}
		if a.code == 0 {
			o.published++
		}
		if plans, _ := filepath.Glob(filepath.Join(o.folder, "plans", "plan-*.csv")); len(plans) != o.published {
			faults = append(faults, fmt.Sprintf("the folder has %d plans, and %d were sound", len(plans), o.published))
		}
		if len(faults) > 0 {
			o.Fatalf("%v:\n%s", o.now, strings.Join(faults, "\n"))
		}
		if a.code == 0 {
			o.checkHistory(a)
			o.plan = a.plan
			return
		}
		o.happened["frozen units break "+strings.Join(broken, " and ")]++
	}
}

func (o *office) checkHistory(a *answer) {
	launched := 0
	for _, shift := range a.result.Horizon.Replan.History {
		launched += shift.Launched
	}
	if launched != len(o.launched) {
		o.Fatalf("%v: the history has %d launches of %d", o.now, launched, len(o.launched))
	}
}

func (o *office) checkThatNothingMoves() {
	o.Helper()
	if a := o.run(); !slices.Equal(a.plan, o.plan) || len(a.result.Horizon.Replan.Changes) > 0 {
		o.Fatalf("%v: with nothing changed, a replan gives %+v", o.now, a.result.Horizon.Replan.Changes)
	}
}

// A plant exports only the launches since its last plan: from the start if its seed is odd, and else from the tenth morning on.
func TestTwentyMornings(t *testing.T) {
	testrun.Long(t)
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			first := time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)
			o := &office{T: t, folder: t.TempDir(), world: &world{random: rand.New(rand.NewPCG(uint64(seed), 22)), now: first, batteries: 6, happened: map[string]int{}}}
			if err := os.CopyFS(o.folder, os.DirFS("testdata")); err != nil {
				t.Fatal(err)
			}
			o.addOrders(250, 1, 6)
			for day := range 5 {
				o.deliveries = append(o.deliveries, delivery{11, workday(first, day).Add(5 * time.Hour)})
			}
			for morning := range 20 {
				o.morning(morning, seed%2 == 1 || morning >= 10)
			}
			t.Log(o.happened)
			for _, trouble := range []string{"missed", "swapped", "out of turn", "cancelled", "late delivery"} {
				if o.happened[trouble] == 0 {
					t.Errorf("no unit was %s", trouble)
				}
			}
		})
	}
}

func (o *office) morning(number int, forgetful bool) {
	today, breakdown := dayOf(o.now), stop{}
	replan := func() {
		if o.replan(); number%4 == 0 {
			o.checkThatNothingMoves()
		}
		if forgetful {
			o.actualsSince = o.now
		}
	}
	replan()
	switch number % 7 {
	case 2: // nobody tells the planner
		breakdown = stop{"north", today.Add(8 * time.Hour), today.Add(10 * time.Hour)}
	case 4:
		o.work(today.Add(8*time.Hour+30*time.Minute), breakdown)
		o.stops = append(o.stops, stop{"north", o.now, o.now.Add(2 * time.Hour)})
		replan()
	case 6:
		next := workday(today, 1)
		o.stops = append(o.stops, stop{"south", next.Add(6 * time.Hour), next.Add(time.Duration(7+number/4) * time.Hour)})
	}
	o.work(workday(today, 1).Add(5*time.Hour), breakdown)
	o.counted = max(o.counted, len(o.launched)-o.random.IntN(12))
	o.overnight()
}
