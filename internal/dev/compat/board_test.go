package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/planner"
)

// serveBoard serves a copy of testdata/board, whose day.board holds edits of the first format.
func serveBoard(t *testing.T) *planner.Server {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/board")))
	must(t, os.Mkdir(filepath.Join(folder, "day.board"), 0o777))
	must(t, os.Rename(filepath.Join(folder, "edits.json"), filepath.Join(folder, "day.board", "edits.json")))
	server, err := planner.Serve("mmsrun", folder, "day.hcl")
	must(t, err)
	t.Cleanup(server.Kill)
	return server
}

func TestStoredEdits(t *testing.T) {
	var (
		day     struct{ Units, Pins []int }
		changes struct{ Moved, Missing []struct{ Name string } }
	)
	server := serveBoard(t)
	must(t, server.Call("days/0", nil, &day))
	must(t, server.Call("changes", nil, &changes))
	if got := fmt.Sprint(day, changes); got != "{[3 0 1] [2]} {[{C}] [{B}]}" {
		refuse(t, []string{"stored edits are now read as " + got})
	}
}

func TestBoardRoutes(t *testing.T) {
	const record = "testdata/board/routes.txt"
	var described json.RawMessage
	must(t, serveBoard(t).Call("openapi.json", nil, &described))
	holdFacts(t, record, routeFacts(t, string(described)))

	t.Run("can fail", func(t *testing.T) {
		for mention, change := range map[string][2]string{
			"get /api/v1/changes":        {"/v1/changes", "/v1/differences"},
			"backlog":                    {`"backlog"`, `"held"`},
			`action may be "hold"`:       {`"hold"`, `"keep"`},
			"requires [revision action]": {`["revision","action"]`, `["revision","action","day"]`},
		} {
			expectBreak(t, lostFacts(t, record, routeFacts(t, strings.ReplaceAll(string(described), change[0], change[1]))), mention)
		}
	})
}

// schema is as much of a JSON schema as is promised. The names of the schemas are not.
type schema struct {
	Ref        string `json:"$ref"`
	Type       any
	Enum       []string
	Required   []string
	Items      *schema
	Properties map[string]*schema
}

type content struct {
	Content map[string]struct{ Schema *schema }
}

// routeFacts gives each route, and each field of what it takes and answers.
func routeFacts(t *testing.T, openAPI string) (facts []string) {
	var described struct {
		Components struct{ Schemas map[string]*schema }
		Paths      map[string]map[string]struct {
			Parameters  []struct{ In, Name string }
			RequestBody content
			Responses   map[string]content
		}
	}
	must(t, json.Unmarshal([]byte(openAPI), &described))
	var describe func(path string, s *schema, isRequest bool)
	describe = func(path string, s *schema, isRequest bool) {
		if s == nil {
			return
		}
		if s.Ref != "" {
			s = described.Components.Schemas[filepath.Base(s.Ref)]
		}
		facts = append(facts, fmt.Sprintf("%s: %v", path, s.Type))
		for _, value := range s.Enum {
			facts = append(facts, fmt.Sprintf("%s may be %q", path, value))
		}
		if isRequest && s.Properties != nil {
			facts = append(facts, fmt.Sprintf("%s requires %v", path, s.Required))
		}
		describe(path+"[]", s.Items, isRequest)
		for name, field := range s.Properties {
			if describe(path+"."+name, field, isRequest); !isRequest && slices.Contains(s.Required, name) {
				facts = append(facts, path+"."+name+" is always there")
			}
		}
	}
	for path, methods := range described.Paths {
		for method, operation := range methods {
			route := method + " " + path
			for _, parameter := range operation.Parameters {
				facts = append(facts, fmt.Sprintf("%s takes %s in the %s", route, parameter.Name, parameter.In))
			}
			describe(route+" request", operation.RequestBody.Content["application/json"].Schema, true)
			describe(route+" answer", operation.Responses["200"].Content["application/json"].Schema, false)
		}
	}
	return facts
}
