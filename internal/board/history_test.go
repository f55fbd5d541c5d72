package board

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

func TestAPlanComesBackWholeAcrossRestarts(t *testing.T) {
	d := newDesk(t)
	orders := d.editWithZeros()
	d.write("orders.csv", orders[:strings.Index(orders, "0105")])
	d.serve("day.hcl").expect(0, "0101 0103 0102* 0104")
	d.mentions(strings.Join(d.act("undo", nil).Notes, " "), "keeps all of it")
	d.act("redo", nil)

	// Other orders, with an edit of their own, do not bury it either.
	d.write("orders.csv", strings.ReplaceAll(orders, "\n01", "\n1"))
	d.serve("day.hcl").act("pin", fields{"units": d.at(1)})
	d.write("orders.csv", orders)
	d.serve("day.hcl").expect(0, edited)
	for d.board().Undo != "" {
		d.act("undo", nil)
	}
	d.expect(0, "0101 0102 0103 0104 0105 0106 0107 0108 0109 0110 0111 0112")
}

func TestAnOrderThatReturnsDoesNotUndoLaterEdits(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	orders := d.read("orders.csv")
	d.replace("orders.csv", "102,VAN,blue,no\n", "")
	d.act("reread", nil)
	d.act("move", fields{"units": d.at(11), "day": 0, "position": 1})
	d.write("orders.csv", orders)
	d.act("reread", nil)
	d.expect(0, "112 101 103 104 105 106 107 108 109 110 111 102")
}

func TestTheNextDayIsOtherWorkThoughItSharesAnOrder(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.act("hold", fields{"units": d.at(1)})
	d.write("orders.csv", strings.Replace(strings.ReplaceAll(d.read("orders.csv"), "\n1", "\n2"), "\n201", "\n101", 1))
	d.serve("day.hcl").expect(0, "101 202 203 204 205 206 207 208 209 210 211 212")
	if changes := call[difference.Difference](d, "changes", nil); len(changes.Added)+len(changes.Missing) > 0 {
		t.Errorf("it is compared with the day before: %+v", changes)
	}
}

func TestTheFirstSearchAndEveryResultAreKept(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.replace("day.hcl", `"given"`, `"batch"`) // as a search by the clock would answer otherwise
	d.serve("day.hcl").expect(0, asListed)
	first := d.improve(fields{"day": 0, "sequencer": "batch"})
	d.act("drop", nil)
	d.improve(fields{"day": 0, "sequencer": "given"})
	_, err := d.try("accept", fields{"search": first.ID})
	d.mentions(fmt.Sprint(err), "409", "dropped elsewhere")
	d.act("drop", nil)
	steps := call[api.History](d.serve("day.hcl"), "history", nil).Steps
	if len(steps) != 3 || steps[1].Label != "improve with batch" || !steps[1].Aside || d.board().Search != nil {
		t.Fatalf("the history is %+v", steps)
	}
	if restored := d.act("restore", fields{"step": steps[1].Step}); evaluationOf(restored.Days[0].Verdict).Compare(evaluationOf(*first.Result)) != 0 {
		t.Errorf("the result was %+v, and comes back as %+v", first.Result, restored.Days[0])
	}
}

func TestAReadingNamesTheDeliveriesThatMoved(t *testing.T) {
	d := newDesk(t)
	d.write("day.hcl", strings.Replace(d.read("day.hcl"), "roof = 72 } }", "roof = 72 } }\ntable \"bom\" { file = \"bom.csv\" }\ntable \"supply\" { file = \"supply.csv\" }", 1))
	d.write("bom.csv", "product,part,quantity\nBUS,step,1\nVAN,door,1\n")
	d.write("supply.csv", "part,quantity,time\nstep,2,\nstep,3,2026-03-02 06:02\n")
	d.serve("day.hcl").replace("supply.csv", "06:02", "06:09")
	if board := d.act("read", nil); !board.Days[0].Buildable || board.Proposal.Days[0].Buildable {
		t.Errorf("only the proposal should be short of steps: %+v", board)
	}
	d.mentions(fmt.Sprint(call[api.Review](d, "review", nil).Findings), "step: 3 at 2026-03-02 06:02 → 3 at 2026-03-02 06:09")
}

func TestTheBoardFollowsThePlanThatTheLineHas(t *testing.T) {
	d := newDesk(t)
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"plans\"")
	d.serve("week.hcl", "--plan", "week.csv").act("publish", nil)
	d.act("hold", fields{"units": d.day(3).Units[:1]})
	if board := d.act("publish", nil); !board.Baseline.Same || filepath.Base(board.Horizon.Replan.Published) != "plan-002.csv" || len(board.Horizon.Replan.Changes) > 0 {
		t.Errorf("after two plans the board compares with %+v", board.Horizon.Replan)
	}

	// Another's plan takes the place of one that has no edits, and not of one that has.
	d.write("plans/plan-003.csv", d.read("plans/plan-001.csv"))
	d.serve("week.hcl").expect(3, "8 12")
	d.act("pin", fields{"units": d.day(3).Units[:1]})
	d.write("plans/plan-004.csv", d.read("plans/plan-002.csv"))
	d.serve("week.hcl").expect(3, "8* 12")
	if board := d.board(); board.Baseline != (api.Baseline{File: "plan-004.csv"}) {
		t.Errorf("the baseline is %+v", board.Baseline)
	}
}

func TestAServerClearsAwayWhatAKilledOneWasWriting(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.must(os.Mkdir(filepath.Join(d.folder, "day.board", ".publishing"), 0o777))
	left := []string{"day.board/.publishing/plan-001.csv", "day.board/.mmsrun-ABC.tmp", "day.board/history/.mmsrun-ABC.tmp"}
	for _, name := range left {
		d.write(name, "half")
	}
	d.serve("day.hcl")
	for _, name := range left {
		if _, err := os.Stat(filepath.Join(d.folder, name)); err == nil {
			t.Errorf("%s is still there", name)
		}
	}
}

func TestAWorkbookThatLibreOfficeHasSavedIsStillThePublishedPlan(t *testing.T) {
	testrun.Long(t)
	d, office := newDesk(t), tool(t, "soffice")
	d.write("bank.csv", strings.Replace(strings.ReplaceAll(strings.TrimSpace(d.read("bank.csv")), "\n", "\n00"), "\n008,", "\n8E1,", 1)+"\n")
	d.serve("week.hcl").act("hold", fields{"units": d.day(3).Units[:1]})
	workbook, days := d.act("publish", nil).Published[0], []string{d.names(0), d.names(1), d.names(2), d.names(3)}
	d.Kill()
	save := exec.Command(office, "-env:UserInstallation=file://"+filepath.ToSlash(t.TempDir()), "--headless", "--convert-to", "xlsx", "--outdir", "saved", workbook)
	save.Dir = d.folder
	if output, err := save.CombinedOutput(); err != nil || d.read("saved/plan-001.xlsx") == d.read(workbook) {
		t.Fatalf("it was not saved again (%v): %s", err, output)
	}
	d.must(os.RemoveAll(filepath.Join(d.folder, "week.board")))
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"saved/plan-001.xlsx\"\nfrozen = 2")
	board := d.serve("week.hcl").board()
	for day, want := range days {
		d.expect(day, want)
	}
	if board.Baseline != (api.Baseline{File: "plan-001.xlsx", Same: true}) || len(board.Horizon.Replan.Changes) > 0 || board.Days[0].Frozen != 4 {
		t.Errorf("the baseline is %+v, and the changes are %+v", board.Baseline, board.Horizon.Replan.Changes)
	}
}

func TestAnotherDemandsPlanIsNoBaseline(t *testing.T) {
	d := newDesk(t)
	d.write("products.hcl", d.read("products.hcl")+`demand "tuesday" { units = { A = 5, B = 4, C = 2 } }`+"\n")
	d.serve("products.hcl", "--demand", "monday").act("publish", nil)
	for demand, want := range map[string]string{"monday": "plan-001.csv", "tuesday": ""} {
		if got := d.serve("products.hcl", "--demand", demand).board().Baseline; got != (api.Baseline{File: want, Same: true}) {
			t.Errorf("the baseline of %s is %+v", demand, got)
		}
	}
}

func TestASearchedPlanForOtherOrdersComesBackWholeToo(t *testing.T) {
	d := newDesk(t)
	d.replace("day.hcl", `"given"`, `"batch"`)
	orders := strings.ReplaceAll(d.serve("day.hcl").read("orders.csv"), "\n1", "\n2")
	d.write("orders.csv", orders)
	d.act("reread", nil)
	planned, step := d.names(0), call[api.History](d, "history", nil).Current
	for range 2 {
		d.write("orders.csv", orders[:strings.Index(orders, "205")])
		d.act("reread", nil)
		d.write("orders.csv", orders)
		d.serve("day.hcl").expect(0, planned)
		d.act("restore", fields{"step": step})
	}
}

func TestAnUndoneReadingLosesNothingAfterARestart(t *testing.T) {
	d := newDesk(t)
	orders := d.editWithZeros()
	cut, stripped := orders[:strings.Index(orders, "0105")], strings.ReplaceAll(orders, "\n01", "\n1")
	for i, bad := range []string{cut, stripped, stripped} {
		d.write("orders.csv", bad)
		if d.serve("day.hcl").act("undo", nil); i == 2 {
			d.act("pin", fields{"units": d.at(1)})
		}
		d.write("orders.csv", orders)
		d.act("reread", nil)
		d.expect(0, edited)
	}

	// What is published of the cut plan is not the whole one.
	whole := call[api.History](d, "history", nil).Current
	d.write("orders.csv", cut)
	d.serve("day.hcl").act("undo", nil)
	d.act("publish", nil)
	if h := call[api.History](d, "history", nil); h.Current == whole || h.Steps[0].Published != 1 {
		t.Errorf("step %d is whole, and the history is %+v", whole, h)
	}
	d.write("orders.csv", orders)
	d.serve("day.hcl").expect(0, edited)
}

func TestAPinThatCameForwardStaysWhereTheBoardShowedIt(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.act("pin", fields{"units": d.at(11, 12)})
	d.act("hold", fields{"units": d.at(1)})
	d.act("unpin", fields{"units": d.at(11)})
	shown := d.names(0)
	d.serve("day.hcl").expect(0, shown)

	d.serve("week.hcl", "--plan", "week.csv").act("pin", fields{"units": d.day(2).Units[2:]})
	first := fields{"units": d.day(2).Units[:1]}
	for _, action := range []string{"hold", "release", "remedy"} {
		d.act(action, first)
	}
	if shown = d.names(2); len(d.day(2).Units) < 3 {
		t.Fatalf("the day has not grown: %s", shown)
	}
	d.serve("week.hcl").expect(2, shown)
}

func TestHoldsOutlastAnothersPlan(t *testing.T) {
	d := newDesk(t)
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"plans\"")
	held := d.serve("week.hcl", "--plan", "week.csv").day(2).Units[:2]
	d.act("hold", fields{"units": held})
	d.act("publish", nil)
	d.write("plans/plan-002.csv", strings.Replace(d.read("week.csv"), "north,2026-03-03,VAN,9\n", "", 1))
	board := d.act("reread", nil)
	d.mentions(strings.Join(board.Notes, " "), "held back, and that plan builds them: 10.")
	if first := board.Backlog[0]; first.Unit != held[0] || !first.Held {
		t.Errorf("the backlog is %+v", board.Backlog)
	}
}

func TestAnOrderOfAnotherDemandOrADoubledRowIsNotCalledLacking(t *testing.T) {
	d := newDesk(t)
	d.write("shop.hcl", `table "orders" { file = "mon.csv" }`+"\n"+`table "orders" { file = "tue.csv" }`+"\n")
	d.write("mon.csv", "order,product\n1,A\n2,B\n")
	d.write("tue.csv", "order,product\n3,A\n4,B\n5,B\n")
	d.write("plan.csv", "demand,order\nmon,1\nmon,2\nmon,2\nmon,3\nmon,9\ntue,4\ntue,5\n")
	d.mentions(strings.Join(d.serve("shop.hcl", "--plan", "plan.csv").board().Notes, " "),
		"lacks these units, so they are left out: 9.", "another demand, so they lose their places: 3.", "the extra ones are left out: 2.")
}

func TestTwoTabsMayAskAndActAtOnce(t *testing.T) {
	d := newDesk(t).serve("week.hcl", "--plan", "week.csv")
	var tabs sync.WaitGroup
	for tab := range 3 {
		tabs.Go(func() {
			random := rand.New(rand.NewPCG(23, uint64(tab)))
			for range 40 {
				units := []int{random.IntN(14)}
				var answer any
				_, edit := d.try([]string{"hold", "pin", "unpin", "remedy"}[random.IntN(4)], fields{"units": units})
				_, step := d.try([]string{"undo", "redo", "replan", "read", "accept", "accept", "drop", "drop"}[random.IntN(8)], nil)
				revision := d.board().Revision
				for _, err := range []error{
					edit, step, d.Call("review", nil, &answer), d.Call("days/2", nil, &answer), d.Call("changes", nil, &answer),
					d.Call("reasons", fields{"revision": revision, "units": units}, &answer),
					d.Call("places", fields{"revision": revision, "units": units, "day": 2, "best": 2}, &answer),
				} {
					if err != nil && !strings.HasPrefix(err.Error(), "409") && !strings.HasPrefix(err.Error(), "422") {
						t.Error(err)
					}
				}
			}
		})
	}
	tabs.Wait()
	shown := lists.Map([]int{0, 1, 2, 3}, d.names)
	d.serve("week.hcl", "--plan", "week.csv")
	for day, want := range shown {
		d.expect(day, want)
	}
}

func TestAPlanForOtherOrdersOutlastsTheServerBeforeItIsAccepted(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.write("orders.csv", strings.ReplaceAll(d.read("orders.csv"), "\n1", "\n2"))
	d.act("read", nil)
	d.settled()
	d.replace("day.hcl", `"given"`, `"batch"`) // as a search by the clock would answer otherwise
	d.serve("day.hcl").expect(0, "201 202 203 204 205 206 207 208 209 210 211 212")
}
