package compat

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/cluster/checkpoint"
)

// The scenarios are written by hand and never recorded. They use only sequencers whose results are defined exactly,
// since a search may get better. These are the first release's, and a later one adds a pair with a suffix.
const (
	scenarios = "testdata/scenarios"
	stored    = "testdata/stored/"
)

// unrecorded reports whether a record is to be written. What a release stored is never replaced.
func unrecorded(path string) bool {
	_, err := os.Stat(path)
	return *recording && errors.Is(err, fs.ErrNotExist)
}

// store writes a command's results and plans into a folder.
func store(t *testing.T, folder string, arguments ...string) {
	must(t, os.MkdirAll(folder, 0o777))
	mmsrun(t, append(arguments, "--out", folder+"results.json", "--out", folder+"plan.csv", "--out", folder+"plan.xlsx")...)
}

func TestScenariosGiveTheirStoredResults(t *testing.T) {
	for _, folder := range recorded(t, scenarios+"*") {
		kept := strings.Replace(folder, "scenarios", "stored", 1) + "/"
		if unrecorded(kept) {
			store(t, kept, folder)
		}
		refuse(t, jsonBreaks(t, read(t, kept+"results.json"), mmsrun(t, folder, "--format", "json")))
		if plan := mmsrun(t, folder, "--format", "csv"); plan != read(t, kept+"plan.csv") {
			refuse(t, []string{"the plan of " + folder + " is now:\n" + plan})
		}
		reopen(t, folder, kept)
	}

	t.Run("can fail", func(t *testing.T) {
		record, now := read(t, stored+"results.json"), mmsrun(t, scenarios, "--format", "json")
		for mention, change := range map[string][2]string{
			"results.0.optimal":   {`"optimal"`, `"proven"`},
			"results.0.seed":      {`"seed": 1`, `"seed": 2`},
			"results.0.sequence":  {`"sequence": [`, `"sequence": ["extra",`},
			"demands.0.objective": {`"weight":1`, `"weight":"1"`},
		} {
			expectBreak(t, jsonBreaks(t, record, strings.Replace(now, change[0], change[1], 1)), mention)
		}
	})
}

// reopen redraws stored results, and scores stored plans.
func reopen(t *testing.T, scenario, kept string) {
	folder := t.TempDir() + "/"
	store(t, folder, "report", kept+"results.json", "--out", folder+"report.html")
	refuse(t, jsonBreaks(t, read(t, kept+"results.json"), read(t, folder+"results.json")))
	plan := read(t, kept+"plan.csv")
	if redrawn := read(t, folder+"plan.csv"); redrawn != plan {
		refuse(t, []string{kept + "results.json now gives the plan:\n" + redrawn})
	}
	for _, name := range []string{"plan.csv", "plan.xlsx"} {
		if scored := mmsrun(t, "score", scenario, "--sequence", kept+name, "--format", "csv"); scored != plan {
			refuse(t, []string{kept + name + " is now read as:\n" + scored})
		}
	}
}

// The choice of days is a search, so the record is that of a plan which is given. With shops, the results also hold what the published workbook hands on.
func TestStoredHorizonKeepsItsScores(t *testing.T) {
	for _, folder := range []string{"testdata/horizon/", "testdata/shops/"} {
		week, kept := folder+"week.hcl", folder+"stored/"
		score := []string{"score", week, "--sequence", folder + "chosen.csv"}
		if unrecorded(kept) {
			store(t, kept, score...)
		}
		// A day's as_listed was not that of the list. It still opens, but a new run leaves it out.
		breaks := jsonBreaks(t, read(t, kept+"results.json"), mmsrun(t, append(score, "--format", "json")...))
		refuse(t, slices.DeleteFunc(breaks, regexp.MustCompile(`^\.demands\.\d+\.as_listed was `).MatchString))
		reopen(t, week, kept)
	}
}

// Tuesday's actuals lack Monday, so only the published workbook knows its launches and its adherence.
func TestStoredPlansRollOn(t *testing.T) {
	const want = `{
		"horizon": {"from": "2026-03-04", "replan": {
			"history": [{"demand": "2026-03-02", "planned": 4, "in_sequence": 3}, {"demand": "2026-03-03", "planned": 4, "in_sequence": 4}],
			"launched": [{"order": "01"}, {"order": "01"}, {"order": "02"}, {"order": "02"}, {"order": "03"}, {"order": "03"}, {"order": "03"}],
			"changes": []}},
		"results": [{"orders": ["03", "04", "04", "04"]}]}`
	refuse(t, jsonBreaks(t, want, mmsrun(t, "testdata/published/week.hcl", "--format", "json")))
}

func TestOtherDocumentsKeepTheirShapes(t *testing.T) {
	for record, arguments := range map[string][]string{
		stored + "list.json":              {"list", "spacing"},
		"testdata/stored-2/inspect.json":  {"inspect", scenarios + "-2/to_order.hcl", "--order", "502"},
		"testdata/stored-2/diff.json":     {"diff", "testdata/horizon/chosen.csv", "testdata/horizon/built.csv"},
		"testdata/questions/compare.json": {"compare", "testdata/questions/week.hcl", "--case", "slow:takt=12h", "--price-rules", "--seeds", "5"},
		"testdata/questions/promise.json": {"promise", "testdata/questions/week.hcl", "--like", "1", "--quantity", "2"},
	} {
		now := mmsrun(t, append(arguments, "--format", "json")...)
		if unrecorded(record) {
			write(t, record, now)
		}
		refuse(t, jsonBreaks(t, read(t, record), now))
	}
}

func TestStoredBalanceGoesBackIntoItsScenario(t *testing.T) {
	const line, kept = "testdata/balance/line.hcl", "testdata/balance/stored/"
	if unrecorded(kept) {
		must(t, os.MkdirAll(kept, 0o777))
		mmsrun(t, "balance", line, "--out", kept+"balance.json", "--out", kept+"tasks.csv", "--out", kept+"tasks.xlsx")
	}
	refuse(t, jsonBreaks(t, read(t, kept+"balance.json"), mmsrun(t, "balance", line, "--format", "json")))
	const want = `{"demands": [{"analysis": {"stations": [{"name": "A", "work": 18}, {"name": "B", "work": 18}]}}]}`
	for _, table := range []string{"stored/tasks.csv", "stored/tasks.xlsx"} {
		refuse(t, jsonBreaks(t, want, mmsrun(t, "score", line, "--var", "tasks="+table, "--sequence", kept+"balance.json", "--format", "json")))
	}
}

func jsonBreaks(t *testing.T, record, current string) []string {
	var then, now any
	must(t, json.Unmarshal([]byte(record), &then))
	must(t, json.Unmarshal([]byte(current), &now))
	return differences("", then, now)
}

// differences allows new fields. Timings, words for people and what is proven may
// get better, so they must keep only their type.
func differences(path string, then, now any) (breaks []string) {
	if fmt.Sprintf("%T", then) != fmt.Sprintf("%T", now) {
		return []string{fmt.Sprintf("%s was %v, and is %v", path, then, now)}
	}
	if slices.Contains([]string{".seconds", ".message", ".notes", ".help", ".by", ".budget", ".bounds", ".optimal"}, filepath.Ext(path)) || path == ".limit" {
		return nil
	}
	same := true
	switch then := then.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(then)) {
			breaks = append(breaks, differences(path+"."+key, then[key], now.(map[string]any)[key])...)
		}
	case []any:
		// An objective may gain a last priority, which only breaks ties.
		gained := len(now.([]any)) - len(then)
		same = gained == 0 || gained == 1 && filepath.Ext(path) == ".objective"
		for i := 0; same && i < len(then); i++ {
			breaks = append(breaks, differences(fmt.Sprint(path, ".", i), then[i], now.([]any)[i])...)
		}
	case float64:
		same = math.Abs(then-now.(float64)) <= 1e-9*max(1, math.Abs(then))
	default:
		same = then == now
	}
	if !same {
		breaks = append(breaks, fmt.Sprintf("%s was %v, and is %v", path, then, now))
	}
	return breaks
}

// A checkpoint's keys hold the identity of the build, so the command would run
// every job again. With that pinned, every stored job has to be found and read.
func TestStoredCheckpointResumes(t *testing.T) {
	for record, file := range map[string]string{stored + "checkpoint": scenarios + "/tables.hcl", "testdata/stored-3/checkpoint": scenarios + "-3/shops.hcl"} {
		if unrecorded(record) {
			jobsRunAgain(t, file, record)
		}
		folder := t.TempDir()
		must(t, os.CopyFS(folder, os.DirFS(record)))
		refuse(t, jobsRunAgain(t, file, folder))

		t.Run("can fail", func(t *testing.T) {
			write(t, recorded(t, folder+"/*.job")[0], "another format")
			expectBreak(t, jobsRunAgain(t, file, folder), "ran again")
		})
	}
}

func jobsRunAgain(t *testing.T, file, path string) []string {
	registry := builtin.NewRegistry()
	campaign, err := scenario.Load(t.Context(), registry, []string{file}, scenario.Options{})
	must(t, err)
	folder, err := checkpoint.Open(path)
	must(t, err)
	var inner witness
	_, err = runner.Run(t.Context(), registry, campaign.Cases, runner.Config{Executor: &checkpoint.Executor{
		Folder: folder, Code: "recorded", Inner: &inner, Notice: func(string) {},
	}})
	must(t, err)
	return inner.ran
}

// witness runs jobs, and remembers which.
type witness struct{ ran []string }

func (w *witness) Execute(ctx context.Context, jobs []runner.Job, done func(int, runner.Outcome)) error {
	for _, job := range jobs {
		w.ran = append(w.ran, "the stored job of "+job.Entry.Name+" ran again")
	}
	return runner.Local{}.Execute(ctx, jobs, done)
}
