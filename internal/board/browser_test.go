package board

import (
	"context"
	"fmt"
	"maps"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/mmsrun/mmsrun/internal/dev/chromium"
	"github.com/mmsrun/mmsrun/internal/dev/planner"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// opener gives a desk a tab.
type opener func(*desk) planner.Browser

func (d *desk) in(open opener) planner.Tab {
	tab := planner.Tab{Browser: open(d), Fail: d.must}
	tab.Open(d.Server)
	return tab
}

// chromiumTab must raise no error, and ask nothing of any other server.
func (d *desk) chromiumTab(browser context.Context) planner.Browser {
	ctx, closeTab := chromedp.NewContext(browser)
	var (
		mutex  sync.Mutex
		faults []string
	)
	d.Cleanup(func() {
		closeTab()
		mutex.Lock()
		defer mutex.Unlock()
		if len(faults) > 0 {
			d.Errorf("the page was at fault: %q", faults)
		}
	})
	d.must(chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(event.Request.URL, "http://127.0.0.1:") {
				faults = append(faults, event.Request.URL)
			}
		case *log.EventEntryAdded:
			if event.Entry.Source != "network" { // a refusal is logged there
				faults = append(faults, event.Entry.Text)
			}
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprint(event.ExceptionDetails.Text, event.ExceptionDetails.Exception))
		}
	}))
	return planner.Chromium{Context: ctx}
}

type browserTests = map[string]func(*desk, opener)

// mainTests run in both browsers.
func mainTests() browserTests {
	return browserTests{
		"a morning": morning, "by keys alone": keysAlone, "a week": week, "work comes back": workComesBack,
		"the hand is read aright": handIsReadAright, "a list": listOfADay,
	}
}

func TestInFirefox(t *testing.T) {
	testrun.Long(t)
	t.Parallel()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	defer cancel()
	firefox, err := planner.StartFirefox(ctx, tool(t, "firefox-esr", "firefox"), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer firefox.Close()
	for name, test := range mainTests() {
		t.Run(name, func(t *testing.T) {
			test(copyTestdata(t), func(d *desk) planner.Browser {
				d.must(firefox.Resize(1400, 900))
				return firefox
			})
		})
	}
}

// TestInChromium has one browser for all its parts, as starting one is the slow step.
func TestInChromium(t *testing.T) {
	t.Parallel()
	browser := chromium.ForTest(t, 1400, 900)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	tests := browserTests{
		"others at work": othersAtWork, "names stay text": namesStayText, "keys act on what shows": keysActOnWhatShows,
		"orders with quantities": quantities, "only a demand": onlyADemand, "a result waits": resultWaits, "answers are lost": answersAreLost,
		"a held order is late": heldOrderIsLate, "the line's plan": linesPlan, "the week says all": weekSaysAll, "a morning's replan": morningsReplan,
		"keys and the mouse": keysAndMouse, "a small screen": smallScreen, "a careful week": carefulWeek, "shops": shopsOnThePage,
		"questions": questions,
	}
	maps.Copy(tests, mainTests())
	for name, test := range tests {
		// Only the tab in front draws, so they take turns.
		t.Run(name, func(t *testing.T) {
			if name != "a morning" && name != "others at work" {
				testrun.Long(t)
			}
			test(copyTestdata(t), func(d *desk) planner.Browser { return d.chromiumTab(browser) })
		})
	}
}

func (d *desk) expectShownScores(tab planner.Tab, scenario, plan string, day int) {
	d.Helper()
	shown := planner.Ask[map[string]float64](tab, `Object.fromEntries([...document.querySelectorAll(':is(#scores, #lanes) [data-score]')].map(e => [e.dataset.score, Number(e.dataset.value)]))`)
	if scored := d.scored(scenario, plan)[day].Scores; !maps.Equal(shown, scored) {
		d.Fatalf("the page shows %v, and mmsrun score %v", shown, scored)
	}
}

func morning(d *desk, open opener) {
	tab := d.serve("day.hcl").in(open)
	d.mentions(tab.Text("#lanes"), "sunroof", "colour", "roof_gap", "paint", "1 call")

	tab.ClickOn("#lanes h3 button")
	if lanes := tab.Text("#lanes"); strings.Contains(lanes, "roof_gap") {
		d.Fatalf("the rules are folded away, and the lanes are %q", lanes)
	}
	tab.ClickOn("#lanes h3 button")
	planner.Ask[bool](tab, `document.querySelector('.orders select').focus() ?? true`)
	tab.Press("c")
	d.mentions(tab.Text("#legend"), "red", "blue")

	tab.Drag(tab.Order(12, 12), tab.Order(9, 12))
	d.expect(0, "101 102 103 104 105 106 107 108 112 109 110 111")
	d.mentions(tab.Text(".lane:has([data-name=paint])"), "10", "−1")

	tab.Carry(tab.Order(7, 12), tab.Order(11, 12))
	d.mentions(tab.Text("#hint"), "Position 11 · 06:10: ✓", "6 of 12 slots")
	tab.Hover(tab.Order(5, 12))
	d.mentions(tab.Text("#hint"), "breaks roof_gap")
	tab.Drop(tab.Order(5, 12))
	d.mentions(tab.Text("#scores"), "not buildable", "breaks roof_gap")
	tab.Click(tab.At("[data-name=roof_gap]", 4.5/12))
	d.mentions(tab.Text("#why"), "roof_gap", "104", "107", "sunroof = yes")
	tab.Press("z", kb.ModifierCtrl)
	d.expect(0, "101 102 103 104 105 106 107 108 112 109 110 111")
	d.mentions(tab.Text("#verdict"), "✓ buildable")

	tab.Click(tab.Order(2, 12))
	tab.Click(tab.Order(3, 12), kb.ModifierShift)
	tab.Drag(tab.Order(2, 12), tab.At("#backlog", 0.5))
	tab.ClickOn(".chip")
	tab.Click(tab.At(".chip:last-child", 0.5), kb.ModifierCtrl)
	tab.Carry(tab.At(".chip", 0.5), tab.Order(6, 12))
	tab.Hover(tab.Order(2, 12))
	tab.Drop(tab.Order(2, 12))
	tab.Click(tab.Order(6, 12))
	tab.ClickOn("#pin")
	tab.Open(d.Server)
	d.expect(0, "101 102 103 104 105 106* 107 108 112 109 110 111")
	d.mentions(tab.Text("#facts"), "1 pinned")

	tab.ClickOn("#improve")
	planner.Ask[string](tab, `document.querySelector('#brief-sequencer').value = 'local_search'`)
	tab.ClickOn("#brief-seconds")
	tab.Press("3600" + kb.Enter)
	tab.Await(`document.querySelector('#search-text').innerText.includes('Better')`)
	tab.ClickOn("#stop")
	tab.ClickOn("#accept")
	if names := strings.Fields(d.names(0)); names[5] != "106*" || d.board().Undo != "improve with local_search" {
		d.Fatalf("after the search the day is %q", names)
	}

	tab.ClickOn("#publish")
	d.mentions(tab.Text("#changes"), "moved")
	tab.ClickOn("#save")
	d.mentions(tab.Text("#published"), "plan-001.xlsx", "plan-001.csv", "report-001.html")
	d.expectShownScores(tab, "day.hcl", "day.board/plan-001.xlsx", 0)
	d.mentions(d.read("day.board/report-001.html"), "buildable")
}

func keysAlone(d *desk, open opener) {
	d.write("day.hcl", d.read("day.hcl")+`rule "position" { latest = 10 }`+"\n")
	tab := d.serve("day.hcl").in(open)
	tab.Find("104")
	d.mentions(tab.Text("#selection"), "104", "position 4", "blue")
	tab.Press(" ")
	tab.Press(kb.ArrowRight, kb.ModifierShift)
	tab.Press(kb.Enter)
	d.expect(0, "101 102 103 105 106 107 108 109 104 110 111 112")

	tab.Press(kb.End + "h" + kb.Home + "p" + kb.ArrowRight + " " + kb.ArrowRight + kb.Escape)
	d.expect(0, "101* 102 103 105 106 107 108 109 104 110 111")
	tab.Press("z", kb.ModifierCtrl)
	tab.Press("z", kb.ModifierCtrl)
	tab.Press("y", kb.ModifierCtrl)
	tab.Find("112")
	tab.Press("b")
	if offers := planner.Ask[int](tab, `document.querySelectorAll('#offers .row').length`); offers != 5 {
		d.Fatalf("there are %d best places", offers)
	}
	tab.Press(kb.Enter)
	tab.Press("n")
	d.mentions(tab.Text("#why"), "position")
	d.mentions(tab.Text("#broken"), "0 hard, 2 soft") // the changes of paint are costs
	tab.Press("s", kb.ModifierCtrl)
	tab.Press(kb.Enter)
	d.expectShownScores(tab, "day.hcl", "day.board/plan-001.csv", 0)
}

func othersAtWork(d *desk, open opener) {
	tab := d.serve("day.hcl").in(open)
	tab.Carry(tab.Order(2, 12), tab.Order(9, 12))
	d.act("hold", fields{"units": d.at(12)}) // as another tab would
	tab.Drop(tab.Order(9, 12))
	d.mentions(tab.Text("#notices"), "changed in another tab")
	d.expect(0, "101 102 103 104 105 106 107 108 109 110 111")

	d.write("orders.csv", d.read("orders.csv")+"113,VAN,red,no\n")
	readAgain(tab)
	tab.ClickOn("#take")
	d.mentions(tab.Text("#notices"), "New, at the end of the day: 113")
	d.mentions(tab.Text("#backlog"), "112")

	d.Kill()
	tab.Look()
	d.mentions(tab.Text(".lost"), "cannot be reached")
}

func namesStayText(d *desk, open opener) {
	const markup = "<script>alert(1)</script><img src=x>"
	d.write("orders.csv", strings.NewReplacer("103", markup, "blue", "<b>blue").Replace(d.read("orders.csv")))
	d.replace("day.hcl", `"listed"`, `"<i>listed"`)
	// Every JavaScript object has a constructor, and these orders have none.
	d.write("orders.csv", strings.NewReplacer("sunroof\n", "sunroof,constructor\n", ",yes\n", ",yes,Acme\n", ",no\n", ",no,\n").Replace(d.read("orders.csv")))
	d.write("day.hcl", d.read("day.hcl")+`rule "changeover" { attribute = "constructor" }`+"\n"+"rule \"run\" {\nattribute = \"colour\"\nmin = 9\n}\n")
	tab := d.serve("day.hcl").in(open)
	tab.Click(tab.Order(3, 12))
	tab.Press("hi")
	tab.ClickOn("#publish")
	for _, part := range []string{"#selection", "#backlog", "#changes"} {
		d.mentions(tab.Text(part), markup)
	}
	d.mentions(tab.Text("#broken"), "<b>blue")
	if planner.Ask[int](tab, `document.querySelectorAll('body script, img').length`) > 0 {
		d.Error("a name was read as markup")
	}
}

func week(d *desk, open opener) {
	tab := d.serve("week.hcl", "--plan", "week.csv").in(open)
	d.mentions(tab.Text("#week"), "north", "south", "Tue 3 Mar", "4 of 4", "roof_gap", "not released until 2026-03-09")
	tab.ClickOn(`#week [data-day="0"]`)

	// Over another day's card, that day opens.
	tab.Carry(tab.Order(2, 4), tab.At(`#days [data-day="2"]`, 0.5))
	tab.Await(`document.querySelector('#title').innerText === 'Tue 3 Mar'`)
	tab.Hover(tab.Order(1, 4))
	tab.Drop(tab.Order(1, 4))
	d.expect(2, "2 9 10 11")
	d.mentions(tab.Text("#notices"), "breaks a hard rule on another day: north, Mon 2 Mar")
	d.mentions(tab.Text(".totals"), "Late units\n1\n+1")

	tab.Find("13")
	tab.Press(" ,")
	tab.Press(kb.Home)
	tab.Press(kb.ArrowRight, kb.ModifierShift)
	tab.Press(" ")
	d.expect(0, "1 13 3 4")

	tab.Press("s", kb.ModifierCtrl)
	tab.Press(kb.Enter)
	d.expectShownScores(tab, "week.hcl", "week.board/plan-001.xlsx", 0)
}

func keysActOnWhatShows(d *desk, open opener) {
	tab := d.serve("week.hcl", "--plan", "week.csv").in(open)
	tab.Press(kb.Home + "hp")
	d.expect(0, "1 2 3 4")
	tab.Press("w" + kb.Home + kb.ArrowRight + "h")
	d.expect(0, "1 3 4")
	tab.Press("s", kb.ModifierCtrl)
	d.mentions(tab.Text("#changes"), "Not buildable: north, Mon 2 Mar")
	planner.Ask[bool](tab, `document.activeElement.blur() ?? true`)
	tab.Press("z", kb.ModifierCtrl)
	d.expect(0, "1 3 4")
	tab.ClickOn("#publishing-close")

	tab.Press(".")
	address := planner.Ask[string](tab, `location.href`)
	d.must(tab.Navigate("http://" + d.Address.Host + "/assets/icon.svg"))
	d.must(tab.Navigate(address))
	tab.Await(`document.body?.ariaBusy === 'false'`)
	d.mentions(tab.Text("#title"), "Tue 3 Mar")
	tab.Press("z", kb.ModifierCtrl)
	d.mentions(tab.Text("#notices"), "Undone, with no change to this day: hold back 2.")

	d.replace("week.hcl", `"2026-03-02"`, `"2026-03-01"`)
	d.write("south.hcl", strings.Replace(d.read("line.hcl"), "line {", "line {\nclosed = [\"2026-03-01\"]", 1))
	d.replace("week.hcl", "    scenario = \"line.hcl\"", "    scenario = \"south.hcl\"")
	readAgain(tab)
	tab.ClickOn("#take")
	d.mentions(tab.Text("#days"), "Sun 1 Mar", "closed")
	d.mentions(tab.Text("#title"), "Tue 3 Mar")
}

func quantities(d *desk, open opener) {
	tab := d.serve("lots.hcl").in(open)
	tab.Press(kb.End)
	tab.ClickOn("#namesakes")
	d.mentions(tab.Text("#selection"), "3 units", "9004")
	tab.Press("h")
	if names := d.names(0); strings.Contains(names, "9004") {
		d.Fatalf("9004 is held back, and the day is %s", names)
	}
	tab.ClickOn(".chip")
	tab.Press("a " + kb.End + " ")
	d.mentions(d.names(0), "9004 9004 9004")
}

func onlyADemand(d *desk, open opener) {
	d.write("shop.hcl", "product \"A\" {}\nproduct \"B\" {}\ndemand \"day\" { units = { A = 4, B = 4 } }\nsequencer \"batch\" {}\n")
	tab := d.serve("shop.hcl").in(open)
	d.mentions(tab.Text(".lane.product"), "A", "within 2")
	tab.Drag(tab.Order(8, 8), tab.Order(2, 8))
	d.mentions(tab.Text(".lane.product"), "within 1.5")
}

func readAgain(tab planner.Tab) {
	tab.Look()
	tab.ClickOn(".changed button")
	tab.Await(`document.querySelector('#take').checkVisibility()`)
}
