package board

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/planner"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

func (d *desk) refusesToStart(args []string, wanted ...string) {
	d.Helper()
	server, err := planner.Serve("mmsrun", d.folder, args...)
	if err == nil {
		server.Kill()
		d.Fatalf("serve %q started", args)
	}
	d.mentions(err.Error(), append(wanted, "exit status 2")...)
}

func TestEditsOutliveAKilledServer(t *testing.T) {
	eachScenario(t, func(d *desk, scenario string) {
		d.serve(scenario).act("move", fields{"units": d.at(11), "day": 0, "position": 3})
		d.act("pin", fields{"units": d.at(3, 8)})
		d.act("hold", fields{"units": d.at(5)})
		names, changes := d.names(0), call[difference.Difference](d, "changes", nil)
		d.refusesToStart([]string{scenario}, "another mmsrun serve")

		d.serve(scenario).expect(0, names)
		if again := call[difference.Difference](d, "changes", nil); again.InSequence != changes.InSequence || len(again.Missing) != 1 || len(d.board().Backlog) != 1 {
			d.Errorf("the changes were %+v, and are %+v", changes, again)
		}
	})
}

func TestChangesCountWhatTheOpenedPlanHadAndTheScenarioLacks(t *testing.T) {
	d := newDesk(t)
	d.write("old.txt", "101\n999\n102\n103\n")
	d.serve("day.hcl", "--plan", "old.txt").act("move", fields{"units": d.at(3), "day": 0, "position": 1})
	changes := call[difference.Difference](d.serve("day.hcl"), "changes", nil)
	if changes.Planned != 4 || len(changes.Missing) != 1 || changes.Missing[0].Name != "999" || len(changes.Moved) != 1 || changes.Moved[0].From.Position != 4 {
		t.Errorf("the changes are %+v", changes)
	}
}

func TestReadingAgainKeepsTheEditsThatApply(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.act("move", fields{"units": d.at(12), "day": 0, "position": 2})
	d.act("pin", fields{"units": d.at(5, 6)})
	d.act("hold", fields{"units": d.at(9)})
	orders := d.read("orders.csv")

	d.write("orders.csv", orders+"113,TRAM,red,no\n114,VAN\"\n")
	d.write("day.hcl", d.read("day.hcl")+"oops\n")
	_, err := d.try("reread", nil)
	d.mentions(err.Error(), "422", "day.hcl")
	d.expect(0, "101 112 102 103 104* 105* 106 107 109 110 111")

	d.replace("day.hcl", "oops\n", `demand "orders" { frozen = ["110"] }`+"\n")
	d.write("orders.csv", strings.NewReplacer("102,VAN,blue,no\n", "", "105,", "115,").Replace(orders))
	if changed := d.board().Changed; !slices.Equal(changed, []string{"day.hcl", "orders.csv"}) {
		t.Errorf("the changed files are %q", changed)
	}
	board := d.act("reread", nil)
	d.expect(0, "110 101 112 103 104* 106 107 109 111 115")
	d.mentions(strings.Join(board.Notes, " "), "left out: 105, 102", "end of the day: 115", "freezes")
	if len(board.Changed) > 0 || len(board.Backlog) != 1 || board.Reading != 2 {
		t.Errorf("the board is %+v", board)
	}
	d.expectPublishedScores("day.hcl", "--partial")
}

func TestOtherFlagsHaveTheirOwnWorkAndPublishingSparesTheirPlan(t *testing.T) {
	d := newDesk(t)
	d.write("day.hcl", d.read("day.hcl")+`variable "shift" { default = "early" }`+"\n")
	d.serve("day.hcl").act("hold", fields{"units": d.at(1)})
	plan := d.act("publish", nil).Published[1]
	published := d.read(plan)
	d.serve("day.hcl", "--var", "shift=late").expect(0, asListed)
	d.act("hold", fields{"units": d.at(2)})
	d.serve("day.hcl").expect(0, strings.TrimPrefix(asListed, "101 "))

	d.mentions(strings.Join(d.serve("day.hcl", "--plan", plan).board().Notes, " "), "another plan", "held back: 101")
	d.act("pin", fields{"units": d.at(1)})
	if files := d.act("publish", nil).Published; d.read(plan) != published || filepath.Base(files[1]) != "plan-002.csv" {
		t.Errorf("something was overwritten in writing %q", files)
	}
	d.serve("day.hcl", "--plan", plan).expect(0, "102* 103 104 105 106 107 108 109 110 111 112")
	d.serve("day.hcl").expect(0, "102* 103 104 105 106 107 108 109 110 111 112")
}

func TestAnEditThatCannotBeStoredIsNotMade(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	edits := filepath.Join(d.folder, "day.board", "edits.json")
	d.must(cmp.Or(os.Remove(edits), os.Mkdir(edits, 0o777)))
	_, err := d.try("hold", fields{"units": d.at(1)})
	d.mentions(err.Error(), "500", "edits.json")
	d.expect(0, "101 102 103 104 105 106 107 108 109 110 111 112")
}

func TestBadStarts(t *testing.T) {
	d := newDesk(t)
	d.refusesToStart([]string{"day.hcl", "--listen", ":0"}, "not a loopback address")
	d.refusesToStart([]string{"."}, "is a folder")
	d.refusesToStart([]string{"lost.hcl"}, "lost.hcl")
	d.refusesToStart([]string{"day.hcl", "--plan", "lots.hcl"})
	d.write("other.txt", "x\ny\n")
	d.refusesToStart([]string{"day.hcl", "--plan", "other.txt"}, "nothing in common")
	d.write("other.csv", "order,product\n0102,VAN\n0101,VAN\n") // its products alone would fit
	d.refusesToStart([]string{"day.hcl", "--plan", "other.csv"}, "nothing in common")
	for content, mention := range map[string]string{`{"format_version": 3, "work": 7}`: "later release", `{"format_ver`: "Move the file away", `{}`: "holds no plan"} {
		d.write("day.board/edits.json", content)
		d.refusesToStart([]string{"day.hcl"}, mention)
	}
}

func TestAnOrderThatShrinksKeepsItsPins(t *testing.T) {
	d := newDesk(t)
	const shop = "product \"A\" {}\nproduct \"B\" {}\ndemand \"day\" { units = { A = 4, B = 3 } }\nsequencer \"batch\" {}\n"
	d.write("shop.hcl", shop)
	d.serve("shop.hcl").act("pin", fields{"units": d.at(4)})
	d.expect(0, "A A A A* B B B")
	d.replace("shop.hcl", "A = 4", "A = 2")
	d.mentions(strings.Join(d.act("reread", nil).Notes, " "), "left out: 2 × A.")
	d.expect(0, "A B B A* B")
}

func TestStoredEditsHaveNoPassword(t *testing.T) {
	d := newDesk(t)
	d.write("day.hcl", d.read("day.hcl")+`
variable "word" {}
variable "spare" {}
publish "plan" {
  database = "postgres://planner:${var.word}@127.0.0.1:1/mes"
  table    = "sequence"
}`)
	flags := []string{"day.hcl", "--var", "word=hush/1", "--var", "spare=mysql://planner:hush@2@127.0.0.1:1/erp"}
	d.serve(flags...).act("move", fields{"units": d.at(11), "day": 0, "position": 3})
	names := d.names(0)
	if d.serve(flags...).expect(0, names); strings.Contains(d.read("day.board/edits.json"), "hush") {
		t.Error(d.read("day.board/edits.json"))
	}
}

func TestScoreCountsAHeldOrderAsLateIfThePublishedPlanSaysItIsHeld(t *testing.T) {
	d := newDesk(t)
	d.write("orders.csv", strings.NewReplacer("sunroof\n", "sunroof,due\n", "102,VAN,blue,no\n", "102,VAN,blue,no,2026-03-02 06:05\n", ",yes\n", ",yes,\n", ",no\n", ",no,\n").Replace(d.read("orders.csv")))
	d.write("day.hcl", d.read("day.hcl")+"rule \"late\" {\ntype = \"position\"\nlatest = \"due\"\n}\n")
	d.serve("day.hcl").act("hold", fields{"units": d.at(2, 9)})
	d.expectPublishedScores("day.hcl", "--partial")
	d.write("part.csv", d.read("day.board/plan-001.csv"))
	for plan, want := range map[string]float64{"day.board/plan-001.csv": 7, "part.csv": 0} {
		if late := d.scored("day.hcl", plan, "--partial")[0].Scores["late"]; late != want {
			t.Errorf("%s scores %v, not %v", plan, late, want)
		}
	}
}
