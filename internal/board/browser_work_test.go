package board

import (
	"fmt"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"github.com/mmsrun/mmsrun/internal/dev/planner"
)

// The browser tests of what is kept, and of what the page says.

const edited = "0112* 0101 0102* 0103 0104 0105* 0106 0107 0108 0109 0111"

// editWithZeros serves orders with leading zeros, after a move, three pins and a hold, and returns their file.
func (d *desk) editWithZeros() string {
	orders := strings.ReplaceAll(d.read("orders.csv"), "\n1", "\n01")
	d.write("orders.csv", orders)
	d.serve("day.hcl").act("move", fields{"units": d.at(12), "day": 0, "position": 1})
	d.act("pin", fields{"units": d.at(1, 3, 6)})
	d.act("hold", fields{"units": d.at(11)})
	d.expect(0, edited)
	return orders
}

func workComesBack(d *desk, open opener) {
	orders := d.editWithZeros()
	tab := d.in(open)
	d.write("orders.csv", strings.Replace(orders[:strings.Index(orders, "0105")], "0103,VAN,red", "0103,VAN,green", 1))
	readAgain(tab)
	d.mentions(tab.Text("#review"), "orders.csv", "These pins are lost", "0112, 0105", "0106, 0107, 0108, 0109, 0111, 0110", "0103, colour: red → green")
	d.expect(0, edited)
	tab.ClickOn("#take")
	d.expect(0, "0101 0103 0102* 0104")
	d.omits(tab.Text("#notices"), "more")
	tab.ClickOn(".notes button")
	d.mentions(tab.Text("#review"), "0109, 0111, 0110")
	tab.ClickOn("#reviewing-close")
	tab.ClickOn("#undo")
	d.expect(0, edited)

	d.write("orders.csv", strings.ReplaceAll(orders, "\n01", "\n1"))
	readAgain(tab)
	d.mentions(tab.Text("#review"), "different orders")
	tab.ClickOn("#take")
	d.expect(0, "101 102 103 104 105 106 107 108 109 110 111 112")
	d.write("orders.csv", orders)
	readAgain(tab)
	tab.ClickOn("#take")
	d.expect(0, edited)
	d.mentions(tab.Text("#backlog"), "0110")

	tab.ClickOn("#history")
	d.mentions(tab.Text("#listed"), "Plan the scenario", "Hold back 0110", "set aside", "On the board")
	tab.ClickOn(`[data-step="2"]`)
	d.expect(0, "0112 0101 0102 0103 0104 0105 0106 0107 0108 0109 0110 0111")
}

func resultWaits(d *desk, open opener) {
	d.serve("day.hcl").write("day.hcl", d.read("day.hcl")+`sequencer "local_search" { iterations = 3000 }`+"\n")
	d.serve("day.hcl").improve(fields{"day": 0, "sequencer": "local_search"})
	tab := d.serve("day.hcl").in(open)
	d.mentions(tab.Text("#search"), "local_search", "Better than the plan")

	// The page is kept from looking, as if another tab had been quicker than its next turn.
	tab.Run(`const [real, {state}] = [fetch, await module('state')];
		window.fetch = (path, how) => (path.endsWith('board') ? Response.json(state.board) : (window.fetch = real, real(path, how)))`)
	d.act("drop", nil)
	d.improve(fields{"day": 0, "sequencer": "batch"})
	tab.ClickOn("#accept")
	d.mentions(tab.Text("#notices"), "was not made", "dropped in another tab")
	if d.mentions(tab.Text("#search"), "batch"); d.board().Undo != "" {
		d.Fatalf("%s was accepted", d.board().Undo)
	}
	tab.DoubleClickOn("#accept")
	if d.omits(tab.Text("#notices"), "othing was changed"); d.board().Undo != "improve with batch" {
		d.Fatalf("the last step is %q", d.board().Undo)
	}
}

func answersAreLost(d *desk, open opener) {
	tab := d.serve("day.hcl").in(open)
	nextAction := func(body string) {
		tab.Run(`const real = fetch; window.fetch = async (path, how) => {
			if (!path.endsWith('actions')) return real(path, how);
			window.fetch = real;` + body + `}`)
	}
	nextAction(`throw new TypeError('lost')`)
	tab.Press(kb.End + "h")
	tab.Look()
	tab.Look()
	d.mentions(tab.Text("#notices"), "was not made")

	nextAction(`await new Promise(resolve => window.wake = resolve); return real(path, how)`)
	tab.Run(`const real = setTimeout; window.setTimeout = (work, delay) => delay === 1e9 ? void (window.losePatience = work) : real(work, delay)`)
	d.must(tab.Type("h"+kb.Home+"h", nil))
	tab.Await(`window.wake`)
	tab.Run(`losePatience()`)
	tab.Await(`document.querySelector('.stalled')`)
	d.must(tab.Type(kb.Home+"p", nil))
	tab.Run(`wake()`)
	tab.Look()
	d.expect(0, "101 102 103 104 105 106 107 108 109 110 111")
	d.omits(tab.Text("#notices"), "Waiting", "not made")

	nextAction(`await real(path, how); throw new TypeError('lost')`)
	tab.ClickOn("#publish")
	tab.ClickOn("#save")
	d.mentions(tab.Text("#published"), "Published", "plan-001.csv")
	d.mentions(tab.Text("#notices"), "was published anyway")
}

func heldOrderIsLate(d *desk, open opener) {
	d.write("orders.csv", strings.NewReplacer("sunroof\n", "sunroof,due\n", "102,VAN,blue,no\n", "102,VAN,blue,no,2026-03-02 06:05\n", ",yes\n", ",yes,\n", ",no\n", ",no,\n").Replace(d.read("orders.csv")))
	d.write("day.hcl", d.read("day.hcl")+"rule \"late\" {\ntype = \"position\"\nlatest = \"due\"\n}\ncheck \"on_time\" { condition = scores.late == 0 }\n")
	tab := d.serve("day.hcl").in(open)
	tab.Find("102", "h")
	d.mentions(tab.Text("#broken"), "Held back, though due: 102")
	d.mentions(tab.Text("#backlog"), "102 late")
	d.omits(tab.Text("#scores"), "passed")
	tab.ClickOn("#publish")
	d.mentions(tab.Text("#changes"), "A check fails: on_time", "though due: 102")
	tab.ClickOn("#save")
	// It could be launched sixth at the latest, and counts as the thirteenth.
	d.mentions(tab.Text("[data-score=late]"), "7")
	d.mentions(d.read("day.board/report-001.html"), "102&#34; is held back, though it is due")
}

func linesPlan(d *desk, open opener) {
	d.write("twice.txt", "101\n102\n103\n104\n102\n105\n106\n107\n108\n109\n110\n111\n112\n")
	tab := d.serve("day.hcl", "--plan", "twice.txt").in(open)
	d.mentions(tab.Text("#notices"), "more often than the scenario", "102")
	d.omits(tab.Text("#notices"), "lacks")
	d.mentions(tab.Text("#standing"), "Not published")
	tab.Drag(tab.Order(7, 12), tab.Order(5, 12))
	tab.ClickOn("#publish")
	tab.DoubleClickOn("#save")
	tab.ClickOn("#publishing-close")
	d.mentions(tab.Text("#standing"), "Published as plan-001")
	d.omits(d.read("day.board/report-001.html"), "best sequence that was found")

	d.act("pin", fields{"units": d.at(11)})
	d.act("move", fields{"units": d.at(12), "day": 0, "position": 10})
	tab.Open(d.serve("day.hcl").Server)
	d.mentions(tab.Text("#standing"), "Changed since plan-001")
	d.mentions(tab.Text("#scores"), "plan-001: ")
	tab.ClickOn("#publish")
	d.mentions(tab.Text("#changes"), "Against plan-001", "110\tmoved\t10\t12")
	d.omits(tab.Text("#changes"), "107", "111")
	tab.ClickOn("#publishing-close")

	tab.ClickOn("#standing")
	links := planner.Ask[[]string](tab, `Promise.all([...document.querySelectorAll('#listed a')].map(async a => (await fetch(a.href)).text()))`)
	if len(links) != 3 || links[0] != d.read("day.board/plan-001.csv") || links[2] != d.read("day.board/report-001.html") {
		d.Fatalf("the list has %d links: %s", len(links), tab.Text("#listed"))
	}
}

func weekSaysAll(d *desk, open opener) {
	var more strings.Builder
	for number := 100; number < 230; number++ {
		fmt.Fprintf(&more, "%d,VAN,red,no,2026-03-09,2026-03-10\n", number)
	}
	d.write("bank.csv", d.read("bank.csv")+more.String()+"99,VAN,red,no,2026-03-09,2026-03-02\n")
	d.serve("week.hcl", "--plan", "week.csv").act("move", fields{"units": d.at(4), "day": 2, "position": 1})
	tab := d.in(open)
	d.mentions(tab.Text("#week .legend"), "within 5% of the limit")
	d.mentions(tab.Text("#week-late"), "99\tbacklog", "4\tnorth, Tue 3 Mar")
	tab.ClickOn("#week-backlog .more")
	d.mentions(tab.Text("#week-backlog tr:last-child:has(td)"), "229", "not released")
	tab.ClickOn("#week-late .chip")
	d.mentions(tab.Text("#selection"), "99", "late", "not released")

	tab.ClickOn("#week-late .remedy")
	if board := d.board(); len(board.Late) > 0 || !board.Days[0].Buildable || board.Undo != "bring forward 4" {
		d.Fatalf("after %q Monday is %s, and %d are late", board.Undo, d.names(0), len(board.Late))
	}

	// However long a chip rests over a cell, the week stays, and takes the drop.
	tab.Run(`const real = setTimeout; window.setTimeout = (work, delay) => real(work, delay === 500 ? 0 : delay)`)
	chip := tab.At(`#backlog [data-unit="12"]`, 0.5)
	cell := tab.At(`#week [data-day="0"]`, 0.5)
	tab.Carry(chip, cell)
	tab.Look()
	d.mentions(tab.Text("#title"), "week")
	tab.Drop(cell)
	d.mentions(d.names(0), "13")
	d.mentions(tab.Text("#scores"), "not buildable", "1 unit too many")

	tab.Run(`history.back()`)
	tab.Await(`!document.querySelector('#week').hidden`)
	d.mentions(tab.Text(`#week [data-day="0"]`), "1 too many")
}

// rollOn makes week.hcl a horizon that goes on from week.csv, of which each line has launched one unit, with Monday frozen.
func (d *desk) rollOn() *desk {
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"plans\"\nfrozen = 1")
	d.serve("week.hcl", "--plan", "week.csv").act("publish", nil)
	d.write("week.hcl", d.read("week.hcl")+"table \"actuals\" { file = \"launched.csv\" }\n")
	d.write("launched.csv", "order,line,time\n1,north,2026-03-02 06:00\n5,south,2026-03-02 06:00\n")
	return d
}

func morningsReplan(d *desk, open opener) {
	tab := d.rollOn().in(open)
	d.replace("line.hcl", "line {", "line {\ndowntime \"press\" {\nfrom = \"2026-03-03 07:00\"\nto = \"2026-03-03 07:30\"\n}")
	readAgain(tab)
	d.mentions(tab.Text("#review"), "Launched", "1, 5", "4 slots → downtime press from 2026-03-03 07:00 to 2026-03-03 07:30, 3 slots")
	tab.ClickOn("#take")
	d.mentions(tab.Text("#standing"), "Published as plan-001")
	tab.ClickOn(`#week [data-day="0"]`)
	d.mentions(tab.Text(`#days [data-day="0"]`), "frozen")
	d.mentions(tab.Text(`#days [data-day="2"]`), "downtime")
	tab.ClickOn("#launched")
	d.mentions(tab.Text("#list"), "06:00\t1\tVAN", "launched", "frozen")
	tab.Press(".")
	d.mentions(tab.Text("#list"), "downtime: press, 07:00 to 07:30")

	d.act("pin", fields{"units": d.day(2).Units[1:2]})
	d.act("hold", fields{"units": d.day(2).Units[2:]})
	tab.Look()
	tab.Press("w")
	tab.ClickOn("#replan")
	tab.Await(`document.querySelector('#take').checkVisibility()`)
	d.mentions(tab.Text("#review"), "13\tadded", "Backlog\n2 −1")
	d.expect(2, "9 10*")
	tab.ClickOn("#take")
	if names := d.names(2); strings.Fields(names)[1] != "10*" || !strings.Contains(names, "13") || strings.Contains(names, "11") {
		d.Fatalf("10 is pinned and 11 is held, and Tuesday is %s", names)
	}

	d.write("bank.csv", strings.Split(d.read("bank.csv"), "6,VAN")[0])
	readAgain(tab)
	d.mentions(tab.Text("#review"), "Check the export", "may be incomplete")
	tab.ClickOn("#take")
	tab.ClickOn("#publish")
	d.mentions(tab.Text("#changes"), "may be incomplete")
	tab.ClickOn("#save")
	d.omits(tab.Text("#published"), "Published")
	tab.ClickOn("#force")
	tab.ClickOn("#save")
	d.mentions(tab.Text("#published"), "plan-002.csv")
}

func carefulWeek(d *desk, open opener) {
	// An order for three units, which is due before its release, and so has a warning.
	d.write("bank.csv", strings.Replace(strings.ReplaceAll(d.read("bank.csv"), "\n", ",1\n"), ",1\n", ",quantity\n", 1)+"99,BUS,red,no,2026-03-09,2026-03-02,3\n")
	d.replace("week.hcl", "empty_slots = 1", "empty_slots = 1\npublished = \"plans\"")
	tab := d.serve("week.hcl", "--plan", "week.csv").in(open)
	if late := tab.Text("#week-late"); !strings.Contains(late, "99 × 3") || strings.Count(late, "backlog") != 1 {
		d.Fatalf("the three units of 99 should share a row: %s", late)
	}
	tab.ClickOn(".warnings button")

	// In the week no day is open, so the first is named like any other.
	tab.ClickOn(`#week [data-day="0"]`)
	tab.Press(kb.Home + kb.ArrowRight + "h")
	tab.ClickOn("#undo")
	tab.Press("w")
	tab.ClickOn("#redo")
	d.mentions(tab.Text(".toast"), "That breaks a hard rule: north, Mon 2 Mar")

	tab.Press("s", kb.ModifierCtrl)
	d.mentions(tab.Text("#publishing"), "cannot correct it here", "Publish anyway")
	tab.Press(kb.Enter)
	d.mentions(tab.Text("#standing"), "Not published")
	tab.ClickOn("#undo")
	tab.Press("s", kb.ModifierCtrl)
	tab.Press(kb.Enter)
	tab.ClickOn("#publishing-close")
	d.mentions(tab.Text("#standing"), "Published as plan-001")
	d.omits(tab.Text("#notices"), "before its release")

	// A product keeps its colour when another becomes the most frequent.
	hue := func() string {
		return planner.Ask[string](tab, `document.querySelector('#backlog [title=BUS] i').className`)
	}
	before := hue()
	d.replace("bank.csv", "2026-03-02,3", "2026-03-02,30")
	readAgain(tab)
	if tab.ClickOn("#take"); hue() != before {
		d.Fatalf("the buses were %s, and are now %s", before, hue())
	}
}

func listOfADay(d *desk, open opener) {
	var more strings.Builder
	for number := 1000; number < 1400; number++ {
		fmt.Fprintf(&more, "%d,VAN,green,no\n", number)
	}
	d.write("orders.csv", d.read("orders.csv")+more.String())
	tab := d.serve("day.hcl").in(open)
	column := func() string {
		return planner.Ask[string](tab, `[...document.querySelectorAll('#list tbody tr')].map(row => row.cells[2].textContent).join(' ')`)
	}
	tab.ClickOn("#to-list")
	tab.Run(`dispatchEvent(new Event('beforeprint'))`)
	if rows := strings.Fields(column()); len(rows) != 412 {
		d.Fatalf("%d rows would be printed", len(rows))
	}
	tab.ClickOn("#list-filter")
	tab.Press("bus colour=red")
	tab.ClickOn("[data-column=sunroof]")
	if got := column(); got != "111 101 107" {
		d.Fatalf("the red buses by their sunroofs are %s", got)
	}
	d.mentions(tab.Text("#list-facts"), "3 of 412")
	tab.ClickOn("#list tbody tr")
	tab.Press("p")
	d.mentions(tab.Text("#list tbody tr"), "11\t06:10\t111\tBUS\tpinned")

	d.write("orders.csv", d.read("orders.csv")+"201,VAN,red wine,no\n202,BUS,red wine,no\n203,BUS,Sky  & sea,no\n")
	readAgain(tab)
	tab.ClickOn("#take")
	tab.ClickOn("[data-column=Position]")
	for filter, want := range map[string]string{
		"colour=red wine": "201 202", "Colour = red wine bus": "202", "colour=red bus": "101 107 111", "colour=sky & sea": "203", "colour=win product=van": "201",
	} {
		tab.Run(fmt.Sprintf(`Object.assign(document.querySelector('#list-filter'), {value: %q}).dispatchEvent(new Event('input'))`, filter))
		tab.Look()
		if got := column(); got != want {
			d.Fatalf("%q keeps %q, and should keep %s", filter, got, want)
		}
	}
}
