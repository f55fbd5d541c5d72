package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ncruces/go-sqlite3"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"mmsrun": func() { os.Exit(mainAt(builtin.NewRegistry(), scriptClock)) }})
}

// scriptClock stands at $NOW, or else before all dates, so that no script depends on the day on which it runs.
func scriptClock() time.Time {
	now, _ := time.Parse(time.RFC3339, cmp.Or(os.Getenv("NOW"), "1990-01-01T12:00:00Z"))
	return now
}

// TestScripts runs testdata/script, where mmsrun is a real process. $ROOT is the
// repository. These commands add to testscript's own:
//
//	exits CODE PROGRAM ARG...     run a program, and expect that exit code
//	json FILE PATH REGEXP         the value at a path such as results.0.status matches in full
//	same-results FILE FILE        two JSON documents are equal apart from timings and the rows left out
//	plant FOLDER UNITS PRODUCTS PARTS STATIONS      write a synthetic plant
//	sqlite FILE SQL-FILE          run statements in a database
//	await FILE [REGEXP]           wait until a file exists and matches
//
// FILE may be stdout or stderr. In a PATH, # (in quotes) gives a length and * maps over a list.
func TestScripts(t *testing.T) {
	testscript.Run(t, scriptParams(t, filepath.Join("testdata", "script")))
}

func scriptParams(t *testing.T, folder string) testscript.Params {
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	return testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			// The race detector would otherwise idle for a second at every exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":        scriptCommand(2, scriptExits),
			"json":         scriptJSON,
			"same-results": scriptCommand(2, scriptSameResults),
			"plant":        scriptCommand(5, scriptPlant),
			"sqlite":       scriptCommand(2, scriptSQLite),
			"await":        scriptCommand(1, scriptAwait),
		},
	}
}

func scriptCommand(least int, run func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) < least {
			ts.Fatalf("this command takes at least %d arguments, and no !", least)
		}
		run(ts, args)
	}
}

func scriptExits(ts *testscript.TestScript, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) != 3 {
		ts.Fatalf("usage: json FILE PATH REGEXP")
	}
	value := followPath(decodeScriptFile(ts, args[0]), strings.Split(args[1], "."))
	text, isText := value.(string)
	if !isText {
		encoded, err := json.Marshal(value)
		ts.Check(err)
		text = string(encoded)
	}
	if regexp.MustCompile(`^(?s:`+args[2]+`)$`).MatchString(text) == negated {
		ts.Fatalf("%s is %s", args[1], text)
	}
}

func decodeScriptFile(ts *testscript.TestScript, name string) (value any) {
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(name)), &value))
	return value
}

// followPath gives nil where there is nothing.
func followPath(value any, path []string) any {
	if len(path) == 0 {
		return value
	}
	if object, ok := value.(map[string]any); ok {
		return followPath(object[path[0]], path[1:])
	}
	list, _ := value.([]any)
	switch index, err := strconv.Atoi(path[0]); {
	case path[0] == "#":
		return len(list)
	case path[0] == "*":
		mapped := make([]any, len(list))
		for i, item := range list {
			mapped[i] = followPath(item, path[1:])
		}
		return mapped
	case err == nil && index < len(list):
		return followPath(list[index], path[1:])
	}
	return nil
}

func scriptSameResults(ts *testscript.TestScript, args []string) {
	var texts [2]string
	for i := range texts {
		document := decodeScriptFile(ts, args[i])
		results, _ := followPath(document, []string{"results"}).([]any)
		if len(results) == 0 {
			ts.Fatalf("%s has no results", args[i])
		}
		for _, result := range results {
			delete(result.(map[string]any), "seconds")
			delete(result.(map[string]any), "progress")
		}
		delete(document.(map[string]any), "left_out")
		encoded, err := json.Marshal(document)
		ts.Check(err)
		texts[i] = string(encoded)
	}
	if texts[0] != texts[1] {
		ts.Fatalf("the results differ:\n%s\n%s", texts[0], texts[1])
	}
}

func scriptPlant(ts *testscript.TestScript, args []string) {
	var size plant.Size
	for i, field := range []*int{&size.Units, &size.Products, &size.Parts, &size.Stations} {
		var err error
		*field, err = strconv.Atoi(args[i+1])
		ts.Check(err)
	}
	ts.Check(plant.Make(size).Write(ts.MkAbs(args[0])))
}

func scriptAwait(ts *testscript.TestScript, args []string) {
	wanted := regexp.MustCompile(strings.Join(args[1:], " "))
	for start := time.Now(); time.Since(start) < 2*time.Minute; time.Sleep(10 * time.Millisecond) {
		if content, err := os.ReadFile(ts.MkAbs(args[0])); err == nil && wanted.Match(content) {
			return
		}
	}
	ts.Fatalf("%s never matched %q", args[0], wanted)
}

func scriptSQLite(ts *testscript.TestScript, args []string) {
	db, err := sqlite3.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	ts.Check(errors.Join(db.Exec(ts.ReadFile(args[1])), db.Close()))
}
