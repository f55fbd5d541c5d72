package board

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestOrdersMoveBetweenDaysAsTheHorizonAllows(t *testing.T) {
	d := newDesk(t).serve("week.hcl", "--plan", "week.csv")
	d.expect(1, "5 6 (empty) 7")
	const one, four, fourteen = 0, 3, 13
	_, err := d.try("move", fields{"units": []int{one}, "day": 1, "position": 1})
	d.mentions(err.Error(), "422", `this line cannot build order`)
	_, err = d.try("move", fields{"units": []int{fourteen}, "day": 2, "position": 1})
	d.mentions(err.Error(), "422", "not released until 2026-03-09")

	// 4 ends Monday, so a sunroof may not begin Tuesday. Moving it away mends a day that is not touched.
	if board := d.act("move", fields{"units": []int{one}, "day": 2, "position": 1}); board.Days[2].Buildable || board.Horizon.LateOrders != 1 {
		t.Errorf("the board is %+v", board)
	}
	if board := d.act("move", fields{"units": []int{four}, "day": 0, "position": 1}); !board.Days[2].Buildable {
		t.Errorf("Tuesday is %+v", board.Days[2])
	}
	board := d.act("move", fields{"units": []int{*d.board().Spare}, "day": 2, "position": 2})
	d.mentions(strings.Join(board.Horizon.Faults, " "), "5 units for 4 slots")
	d.act("hold", fields{"units": d.day(2).Units[4:]})
	d.act("hold", fields{"units": d.day(3).Units})
	d.expectPublishedScores("week.hcl")

	d.serve("week.hcl").expect(2, "1 (empty) 9 10")
	if board := d.board(); len(board.Backlog) != 5 || len(board.Horizon.Faults) > 0 || board.Horizon.EmptySlots != 2 {
		t.Errorf("after a restart the board is %+v", board)
	}
}

func TestSearchesKeepAnEmptySlotThatIsFixed(t *testing.T) {
	d := newDesk(t)
	d.replace("line.hcl", `"10:00"`, `"12:00"`)
	d.serve("week.hcl", "--plan", "week.csv")
	d.act("move", fields{"units": []int{*d.board().Spare}, "day": 2, "position": 4})
	d.act("move", fields{"units": []int{*d.board().Spare}, "day": 2, "position": 1})
	d.act("pin", fields{"units": d.day(2).Units[1:2]})
	if search := d.improve(fields{"day": 2, "sequencer": "local_search", "first": 2, "last": 4}); search.Message != "" {
		t.Errorf("the search was %+v", search)
	}
	d.act("accept", nil)
	d.expect(2, "(empty) 9* 11 10 (empty)")
}

func TestAPlanMayHaveItsDatesRespelled(t *testing.T) {
	for _, spelled := range [][2]string{{"2.3.2026", "3.3.2026"}, {"02/03/2026", "03/03/2026"}, {"3/2/2026", "3/3/2026"}} {
		t.Run(spelled[0], func(t *testing.T) {
			d := newDesk(t)
			d.write("week.csv", strings.NewReplacer("2026-03-02", spelled[0], "2026-03-03", spelled[1]).Replace(d.read("week.csv")))
			d.serve("week.hcl", "--plan", "week.csv").expect(1, "5 6 (empty) 7")
		})
	}
}

// Only one of two orders can be on time, and the day's rule for due times is about whichever is.
func TestADayIsHeldToTheDueTimesOfItsPresentOrder(t *testing.T) {
	d := newDesk(t)
	d.write("bank.csv", "order,product,colour,sunroof,ready,due\nA,VAN,red,no,,2026-03-02 06:30\nB,VAN,red,no,,2026-03-02 06:30\nC,VAN,blue,yes,,\n")
	d.write("week.csv", "scenario,demand,order\nnorth,2026-03-02,A\nnorth,2026-03-02,B\n")
	d.serve("week.hcl", "--plan", "week.csv")
	d.act("move", fields{"units": d.day(0).Units[1:], "day": 0, "position": 1})
	d.expect(0, "B A")
	d.expectPublishedScores("week.hcl")
}

func TestLatenessIsShownOnlyWhereSomethingIsDue(t *testing.T) {
	d := newDesk(t)
	for due, want := range map[string]string{"": "backlog empty_slots", "2026-03-03": "backlog days_late empty_slots late_orders"} {
		d.write("bank.csv", "order,product,colour,sunroof,ready,due\nA,VAN,red,no,,"+due+"\nC,VAN,blue,yes,,\n")
		var names []string
		for _, total := range d.serve("week.hcl").board().Totals {
			names = append(names, total.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("with the due date %q the totals are %q, want %q", due, got, want)
		}
	}
}

func TestAHorizonIsPlannedIfNoPlanIsGiven(t *testing.T) {
	d := newDesk(t).serve("week.hcl")
	if board := d.board(); len(board.Backlog) != 1 || board.Horizon.LateOrders != 0 {
		t.Errorf("only order 14 should wait, but the board is %+v", board)
	}
	d.expectPublishedScores("week.hcl")
}

func TestFrozenDaysStay(t *testing.T) {
	d := newDesk(t)
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"week.csv\"\nfrozen = \"2026-03-02\"")
	d.serve("week.hcl").expect(1, "5 6 (empty) 7")
	_, err := d.try("hold", fields{"units": d.at(2)})
	d.mentions(err.Error(), "422", "frozen")
	_, err = d.try("move", fields{"units": d.day(2).Units[:1], "day": 0, "position": 5})
	d.mentions(err.Error(), "422", "frozen as it was published")
	d.act("pin", fields{"units": d.day(2).Units[:1]})
	if board := d.act("reread", nil); len(board.Notes) != 1 || len(board.Horizon.Faults) > 0 {
		t.Errorf("the board is %+v", board)
	}
}

func TestPublishingGoesWhereTheCommandLinesDoes(t *testing.T) {
	d := newDesk(t)
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"plans\"")
	d.write("week.hcl", d.read("week.hcl")+"publish \"plan\" {\ndatabase = \"sqlite:mes.db\"\ntable = \"sequence\"\n}\n")
	d.serve("week.hcl", "--plan", "week.csv").act("publish", nil)
	board := d.act("publish", nil)
	if d.mentions(strings.Join(board.Published, " "), filepath.Join("plans", "plan-002.csv"), `table "sequence"`); board.Changed != nil {
		t.Errorf("its own plan counts as a change: %q", board.Changed)
	}
	d.write("plans/plan-003.csv", d.read("plans/plan-002.csv"))
	_, err := d.try("publish", nil)
	d.mentions(fmt.Sprint(err, d.board().Changed), "409", "no longer the newest", "[plans]")
	d.act("reread", nil)
	d.mentions(d.act("publish", nil).Published[1], "plan-004.csv")
}

func TestAReasonKnowsThatOrdersFlowRoundPins(t *testing.T) {
	d := newDesk(t)
	d.replace("week.csv", "north,2026-03-02,VAN,2\nnorth,2026-03-02,VAN,3\nnorth,2026-03-02,VAN,4\n", "")
	d.replace("week.csv", "north,2026-03-03,VAN,9\n", "north,2026-03-03,VAN,2\nnorth,2026-03-03,VAN,9\n")
	late := d.serve("week.hcl", "--plan", "week.csv").day(2).Units[:1]
	board := d.act("pin", fields{"units": d.day(2).Units[1:2]})
	d.mentions(board.Late[0].Message, "it can be put in at position 2", "the pinned ones stay")
	d.act("remedy", fields{"units": late})
	d.expect(0, "1 2")
	d.expect(2, "10 9* 11")
}

func TestAMoveIsCheckedWhenThePlannerAsksForIt(t *testing.T) {
	d := newDesk(t)
	bank := "order,kind\n"
	for u := range 1000 {
		bank += fmt.Sprintf("A%d,van\n", u)
	}
	d.write("vans.csv", bank)
	d.write("vans.hcl", `
line { cycle_time = "6h" }
table "orders" { file = "vans.csv" }
rule "spread" {
  attribute = "kind"
  hard      = true
}
horizon {
  from = "2026-03-02"
  to   = "2026-03-02"
}`)
	board := d.serve("vans.hcl").act("hold", fields{"units": d.at(1)})
	last := board.Backlog[len(board.Backlog)-1]
	d.mentions(last.Message, "may fit")
	if board = d.act("remedy", fields{"units": []int{last.Unit}}); board.Days[0].Units != 4 {
		t.Errorf("the day is %+v", board.Days[0])
	}
}
