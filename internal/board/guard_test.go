package board

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/board/api"
)

// send makes a request of the test's own server. Headers come in pairs.
func (d *desk) send(method, path string, body io.Reader, headers ...string) (status int, header http.Header, text string) {
	d.Helper()
	request, err := http.NewRequest(method, "http://"+d.Address.Host+path, body)
	d.must(err)
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	response, err := http.DefaultClient.Do(request)
	d.must(err)
	content, err := io.ReadAll(response.Body)
	d.must(err)
	d.must(response.Body.Close())
	return response.StatusCode, response.Header, string(content)
}

func TestEveryRouteIsGuarded(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	token, before := "?"+d.Address.RawQuery, d.act("publish", nil)
	routes := call[struct{ Paths map[string]map[string]any }](d, "openapi.json", nil).Paths
	routes["/"], routes["/api/v1/published/plan-001.csv"] = map[string]any{"get": nil}, map[string]any{"get": nil}
	routes["/api/v1/comparison/page"] = map[string]any{"get": nil}
	for route, methods := range routes {
		for method := range methods {
			for _, c := range []struct {
				query   string
				headers []string
				status  int
			}{
				{"", nil, 401},
				{"?token=", nil, 401},
				{token + "x", nil, 401},
				{token, []string{"Host", "plant.example"}, 403},
				{token, []string{"Host", "localhost.plant.example"}, 403},
				{token, []string{"Origin", "http://plant.example"}, 403},
				{token, []string{"Origin", "http://127.0.0.1:1"}, 403},
				{token, []string{"Origin", "null"}, 403},
			} {
				body := strings.NewReader(`{"revision": 1, "action": "hold", "units": [0]}`)
				status, _, text := d.send(strings.ToUpper(method), strings.Replace(route, "{day}", "0", 1)+c.query, body, c.headers...)
				if status != c.status || strings.Contains(text, "101") {
					t.Errorf("%s %s%s with %q gave %d: %s", method, route, c.query, c.headers, status, text)
				}
			}
		}
	}
	status, header, _ := d.send("GET", "/"+token, nil, "Origin", "http://"+d.Address.Host)
	if policy := header.Get("Content-Security-Policy"); status != 200 || !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the page gave %d, under the policy %q", status, policy)
	}
	if status, _, text := d.send("GET", "/", nil, "Authorization", "bearer "+d.Address.Query().Get("token")); status != 200 {
		t.Errorf("a bearer in lower case got %d: %s", status, text)
	}
	if len(routes) != 16 || !reflect.DeepEqual(before, d.board()) {
		t.Errorf("after %d routes the board is %+v", len(routes), d.board())
	}
	if old := d.Address.RawQuery; d.serve("day.hcl").Address.RawQuery == old {
		t.Error("two servers have the same token")
	}
}

func TestBadRequestsChangeNothing(t *testing.T) {
	d := newDesk(t).serve("lots.hcl")
	d.act("pin", fields{"units": d.at(5)})
	token, before, stored := "?"+d.Address.RawQuery, d.board(), d.read("lots.board/edits.json")
	check := func(method, path string, body io.Reader, want int, mention string) {
		t.Helper()
		if status, _, text := d.send(method, path+token, body); status != want || !strings.Contains(text, mention) {
			t.Errorf("%s %s gave %d, not %d with %q: %.300s", method, path, status, want, mention, text)
		}
	}
	for rest, mention := range map[string]string{
		`"action": "explode"`:                                            "expected value to be one of",
		`"action": "publish", "file": "other.csv"`:                       "unexpected property",
		`"action": "undo", "Action": "explode"`:                          "unexpected property",
		`"action": "undo", "units": [1]`:                                 "undo takes no",
		`"action": "move", "units": [10], "day": 0`:                      "move needs",
		`"action": "move", "units": [10], "day": 7, "position": 3`:       "no day 7",
		`"action": "move", "units": [10], "day": 0, "position": 0`:       "body.position",
		`"action": "move", "units": [10], "day": 0, "position": 1`:       "frozen or pinned",
		`"action": "move", "units": [10], "day": 0, "position": 99`:      "too late",
		`"action": "move", "units": [10], "day": 0, "position": 1e30`:    "position",
		`"action": "hold", "units": []`:                                  "at least one",
		`"action": "hold", "units": [-1]`:                                "no unit -1",
		`"action": "hold", "units": [10, 10]`:                            "twice",
		`"action": "hold", "units": [0]`:                                 "frozen",
		`"action": "hold", "units": "all"`:                               "expected array",
		`"action": "improve", "day": 0, "sequencer": "./program"`:        "no sequencer",
		`"action": "improve", "day": 0, "sequencer": "auto", "last": 3`:  "fewer than two",
		`"action": "improve", "day": 0, "sequencer": "auto", "last": 99`: "not a range",
	} {
		check("POST", "/api/v1/actions", strings.NewReader(`{"revision": 2, `+rest+`}`), 422, mention)
	}
	check("POST", "/api/v1/actions", strings.NewReader(`{"revision": 1, "action": "undo"}`), 409, "changed elsewhere")
	check("POST", "/api/v1/actions", strings.NewReader(`{"revision": 2, "action": "accept"}`), 409, "no search")
	check("POST", "/api/v1/actions", strings.NewReader(`{"action": "undo"}`), 422, "revision")
	check("POST", "/api/v1/actions", strings.NewReader(`{"revision": 2, "act`), 400, "")
	check("POST", "/api/v1/actions", nil, 400, "body is required")
	check("POST", "/api/v1/places", strings.NewReader(`{"revision": 2, "units": [10], "day": -1}`), 422, "no day")
	large := `{"revision": 2, "action": "undo"}` + strings.Repeat(" ", api.MaxBody)
	check("POST", "/api/v1/actions", strings.NewReader(large), 413, "1048576")
	check("POST", "/api/v1/actions", io.MultiReader(strings.NewReader(large)), 413, "too large") // of no stated length
	check("GET", "/api/v1/days/1", nil, 404, "no day 1")
	check("GET", "/api/v1/actions", nil, 405, "")
	check("GET", "/assets/lots.csv", nil, 404, "")
	if !reflect.DeepEqual(before, d.board()) || stored != d.read("lots.board/edits.json") {
		t.Errorf("the board was %+v, and is %+v", before, d.board())
	}
}

func TestOnlyPublishedFilesAreServed(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.act("publish", nil)
	get := func(name string) (int, http.Header, string) {
		return d.send("GET", "/api/v1/published/"+name+"?"+d.Address.RawQuery, nil)
	}
	status, header, text := get("report-001.html")
	if policy := header.Get("Content-Security-Policy"); status != 200 || text != d.read("day.board/report-001.html") || !strings.HasPrefix(policy, "sandbox; default-src 'none'") {
		t.Errorf("the report gave %d, under the policy %q", status, policy)
	}
	if _, header, text := get("plan-001.xlsx"); text != d.read("day.board/plan-001.xlsx") || header.Get("Content-Disposition") != "attachment; filename=plan-001.xlsx" {
		t.Errorf("the workbook came with %v", header)
	}
	_ = os.Symlink(filepath.Join(d.folder, "orders.csv"), filepath.Join(d.folder, "day.board", "plan-002.csv")) // not every system can
	for _, name := range []string{"edits.json", "plan-002.csv", "..%2Forders.csv", "history%2Fstep-000001.json"} {
		if status, _, _ := get(name); status != 404 {
			t.Errorf("%s gave %d", name, status)
		}
	}
}
