package board

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/dev/planner"
)

func (d *desk) ask(path string, body fields, answer any) error {
	body["revision"] = d.board().Revision
	return d.Call(path, body, answer)
}

func (d *desk) compared() api.Comparison {
	for ; ; time.Sleep(2 * time.Millisecond) {
		if c := call[api.Comparison](d, "comparison", nil); !c.Running {
			return c
		}
	}
}

func TestAPromiseStartsFromThePlanOnTheBoard(t *testing.T) {
	d := newDesk(t)
	d.replace("week.hcl", "empty_slots = 1", "")
	d.write("bank.csv", "order,product,colour,sunroof,ready,due\n1,VAN,red,no,,2026-03-02\n2,VAN,red,no,,2026-03-02\n3,VAN,red,no,,2026-03-02\n4,VAN,red,no,,2026-03-02\n5,VAN,blue,yes,,\n")
	d.serve("week.hcl")
	promise := func() (p api.Promised) {
		d.must(d.ask("promise", fields{"like": "1", "quantity": 1}, &p))
		return p
	}
	// Only the line north builds red, and its Monday is full of orders that are due.
	before, full := d.board(), promise()
	if *full.Date != "2026-03-03" || len(full.Waiting) != 1 || !reflect.DeepEqual(before, d.board()) {
		t.Errorf("the promise is %+v, and the board %+v", full, d.board())
	}
	d.mentions(full.Text, `1 unit like order "1" can be built by 2026-03-03`)
	if d.act("hold", fields{"units": d.at(1)}); *promise().Date != "2026-03-02" {
		t.Errorf("with an order held back, the promise is %+v", promise())
	}
	for mention, body := range map[string]fields{
		"nothing": {"like": "nothing", "quantity": 1}, "either": {"like": "1", "product": "VAN", "quantity": 1},
		"quantity": {"like": "1", "quantity": 0}, "no day": {"like": "1", "quantity": 1, "day": 9},
	} {
		d.mentions(d.ask("promise", body, new(any)).Error(), "422", mention)
	}
	d.mentions(d.Call("promise", fields{"revision": before.Revision, "like": "1", "quantity": 1}, new(any)).Error(), "409")

	var plain api.Promised
	d.must(d.serve("day.hcl").ask("promise", fields{"like": "101", "quantity": 2, "day": 0}, &plain))
	d.mentions(plain.Text, "can be built by 2026-03-02")
}

func TestAComparisonHasThePageThatTheCommandWrites(t *testing.T) {
	d := newDesk(t)
	d.replace("day.hcl", "line {\n  cycle_time = 60", "variable \"takt\" { default = 60 }\nline {\n  cycle_time = var.takt")
	page := "/api/v1/comparison/page?" + d.serve("day.hcl").Address.RawQuery
	if status, _, _ := d.send("GET", page, nil); status != 404 {
		t.Error("before any comparison, its page gives ", status)
	}
	d.mentions(d.ask("comparison", fields{}, new(any)).Error(), "422", "nothing to compare")
	d.mentions(d.ask("comparison", fields{"without": []string{"pain"}}, new(any)).Error(), "422", "paint")
	d.must(d.ask("comparison", fields{"cases": []api.Case{{Name: "<b>fast", Variables: map[string]string{"takt": "50"}}}, "without": []string{"paint"}}, new(any)))
	if c := d.compared(); c.ID != 1 || c.Done != 1 || len(c.Answers) != 2 {
		t.Errorf("the comparison is %+v", c)
	}
	command := exec.Command("mmsrun", "compare", "day.hcl", "--case", "<b>fast:takt=50", "--without", "paint", "--out", "own.html")
	command.Dir = d.folder
	d.must(command.Run())
	if _, header, text := d.send("GET", page, nil); text != d.read("own.html") || !strings.HasPrefix(header.Get("Content-Security-Policy"), "sandbox") {
		t.Errorf("the page is another than the command's, or has the headers %v", header)
	}
}

func TestAComparisonCanBeStoppedAndHoldsUpNoEdit(t *testing.T) {
	d := newDesk(t)
	d.replace("day.hcl", `sequencer "listed" { type = "given" }`, `sequencer "local_search" { iterations = 1 }
objective { minimize = { paint = 1, variance = 1, work_overload = 1 } } # whose bounds no search can meet`)
	d.serve("day.hcl")
	long := func() error {
		return d.ask("comparison", fields{"cases": []api.Case{{Name: "longer", Variables: map[string]string{"time_limit": "1h"}}}}, new(any))
	}
	d.must(long())
	d.mentions(long().Error(), "409", "is running")
	d.act("pin", fields{"units": d.at(1)})
	if other, own := call[api.Comparison](d, "comparison/stop", fields{"id": 7}), call[api.Comparison](d, "comparison/stop", fields{"id": 1}); !other.Running || own.Running || own.Message == "" {
		t.Errorf("stopping another gives %+v, and this one %+v", other, own)
	}
	d.must(long())
}

func TestNoCaseOfTheBoardChoosesAFile(t *testing.T) {
	d := newDesk(t)
	d.write("week.hcl", `
variable "bank" { default = "bank" }
variable "number" { default = 1 }
variable "north" { default = "line.hcl" }
variable "plans" { default = "plans" }
variable "mes" { default = "mes.db" }
variable "first" { default = "2026-03-02" }
locals {
  name = var.number == 1 ? var.bank : "other"
  path = "${local.name}.csv"
}
table "orders" { file = local.path }
horizon {
  from      = var.first
  days      = 1
  release   = "ready"
  published = var.plans
  line "north" { scenario = var.north }
}
publish "plan" {
  database = "sqlite:${var.mes}"
  table    = "sequence"
}
`)
	d.write("line.hcl", d.read("line.hcl")+`
variable "gap" { default = 1 }
variable "before" { default = "week.csv" }
variable "options" { default = {} }
rule "spacing" { min_gap = var.gap }
measure "stability" { file = var["before"] }
sequencer "given" { options = var.options }
`)
	d.replace("line.hcl", `rule "spacing" { min_gap = var.gap }`, "rule \"spacing\" {\nmin_gap = var.gap\nwhere = { colour = \"red\" }\n}")
	d.write("other.csv", d.read("bank.csv"))
	d.must(os.Mkdir(filepath.Join(d.folder, "plans"), 0o777))
	if offered := d.serve("week.hcl").compared().Variables; !slices.Equal(offered, []string{"first", "gap", "time_limit"}) {
		t.Error("the board offers ", offered)
	}
	set := func(name, value string) error {
		return d.ask("comparison", fields{"cases": []api.Case{{Name: "x", Variables: map[string]string{name: value}}}, "seeds": 1}, new(any))
	}
	for name, value := range map[string]string{"bank": "other", "number": "2", "north": "day.hcl", "plans": ".", "mes": "other.db", "before": "other.csv", "options": `{ file = "other.csv" }`} {
		d.mentions(set(name, value).Error(), "422", name, "affects which files")
	}
	d.must(set("gap", "2"))
	d.compared()
	// What counts is the scenario as it is now, and not as the board has read it.
	d.replace("line.hcl", `var["before"]`, `"${var.before}${var.gap == 1 ? "" : ".old"}"`)
	d.mentions(set("gap", "2").Error(), "422", "gap", "affects which files")
}

func questions(d *desk, open opener) {
	d.replace("line.hcl", "line {\n  cycle_time = 3600", "variable \"takt\" { default = 3600 }\nline {\n  cycle_time = var.takt")
	tab := d.serve("week.hcl").in(open)
	tab.Find("2")
	tab.ClickOn("#promise")
	tab.Press("3" + kb.Enter)
	d.mentions(tab.Text("#promised"), `3 units like order "2"`, " Mar")
	tab.ClickOn("#wish-name")
	tab.Press("<i>")
	d.omits(tab.Text("#promised"), "3 units")
	tab.Press(kb.Enter)
	d.mentions(tab.Text("#promised"), "2<i>")
	tab.ClickOn("#promising-close")

	tab.ClickOn("#compare")
	tab.ClickOn("#what-cases .value")
	tab.Press("soon" + kb.Enter)
	d.mentions(tab.Text("#compared"), "takt = soon", "nothing ran")
	tab.Run(`document.querySelector('#what-cases .value').value = '7200'`)
	tab.ClickOn("#what-cases .name")
	tab.Press("<i>slow")
	tab.ClickOn("#what-rules input")
	tab.ClickOn("#what-run")
	tab.Await(`document.querySelector('#compared a')`)
	d.mentions(tab.Text("#compared"), "3 cases", "<i>slow: It is worse", "without roof_gap")
	_, _, page := d.send("GET", planner.Ask[string](tab, `document.querySelector('#compared a').getAttribute('href')`), nil)
	d.mentions(page, "&lt;i&gt;slow")
}

func TestTheBoardsAnswersNameNoFlag(t *testing.T) {
	d := newDesk(t)
	d.replace("day.hcl", "line {\n  cycle_time = 60", "variable \"list\" { default = [] }\nline {\n  cycle_time = 60 + length(var.list)")
	d.replace("day.hcl", `sequencer "listed" { type = "given" }`, `sequencer "local_search" { iterations = 1 }`)
	page := "/api/v1/comparison/page?" + d.serve("day.hcl").Address.RawQuery
	d.must(d.ask("comparison", fields{"without": []string{"paint"}, "seeds": 1}, new(any)))
	d.compared()
	_, _, html := d.send("GET", page, nil)
	_, notes, _ := strings.Cut(html, `class="note"`)
	for mention, text := range map[string]string{
		"Run again with more": notes,
		"the case's list":     d.ask("comparison", fields{"cases": []api.Case{{Name: "a", Variables: map[string]string{"list": "[1"}}}}, new(any)).Error(),
		"to drop":             d.ask("comparison", fields{"without": []string{"pain"}}, new(any)).Error(),
		"name the order":      d.serve("week.hcl").ask("promise", fields{"product": "VAN", "quantity": 1}, new(any)).Error(),
	} {
		if d.mentions(text, mention); strings.Contains(text, " --") {
			t.Error("a flag is named in ", text)
		}
	}
}
