package board

import (
	"fmt"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"github.com/mmsrun/mmsrun/internal/dev/planner"
)

// The browser tests of how the mouse and the keys are read, and of the page's finish.

const asListed = "101 102 103 104 105 106 107 108 109 110 111 112"

func handIsReadAright(d *desk, open opener) {
	tab := d.serve("day.hcl").in(open)
	// A broken place selects the order that was moved, although another is its last.
	tab.Drag(tab.Order(1, 12), tab.Order(6, 12))
	tab.Click(tab.At("[data-name=roof_gap]", 6.5/12))
	d.mentions(tab.Text("#selection h2"), "101")
	tab.Press("b" + kb.Enter)
	d.mentions(tab.Text("#verdict"), "✓ buildable")
	tab.ClickOn("#undo")
	tab.Press("z", kb.ModifierCtrl)
	d.expect(0, asListed)

	// A block follows the order that is grabbed.
	tab.Click(tab.Order(8, 12))
	tab.Click(tab.Order(11, 12), kb.ModifierShift)
	tab.Drag(tab.Order(11, 12), tab.Order(10, 12))
	d.expect(0, "101 102 103 104 105 106 108 109 110 111 107 112")

	// A click that slips over the edge of a cell is a click.
	edge := tab.At("[data-lane=orders]", 2.0/12)
	tab.Drag(planner.Point{X: edge.X - 3, Y: edge.Y}, planner.Point{X: edge.X + 4, Y: edge.Y})
	d.mentions(d.names(0), "101 102 103")

	// A pin that has come forward goes back.
	tab.Press(kb.End + "p" + kb.ArrowLeft + "h")
	d.expect(0, "101 102 103 104 105 106 108 109 110 111 112*")
	tab.Open(d.serve("day.hcl").Server)
	tab.Find("107", " ", kb.End, " ")
	d.expect(0, "101 102 103 104 105 106 108 109 110 111 107 112*")
}

func keysAndMouse(d *desk, open opener) {
	tab := d.serve("day.hcl").in(open)
	tab.Drag(tab.Order(12, 12), tab.Order(9, 12))
	const moved = "101 102 103 104 105 106 107 108 112 109 110 111"

	// While the keys carry an order, buttons do nothing.
	tab.Find("102", " ", kb.ArrowRight)
	tab.ClickOn("#hold")
	tab.ClickOn("#undo")
	d.expect(0, moved)
	tab.Press(kb.Escape)

	// Space picks up, whatever was clicked last.
	tab.ClickOn("#zoom-day")
	tab.ClickOn("#pin")
	tab.ClickOn("#pin")
	tab.Press(" " + kb.ArrowRight + " ")
	d.mentions(d.names(0), "101 103 102 104")

	// After a hold, the cursor is between the neighbours.
	tab.Find("106", "h", kb.ArrowRight)
	d.mentions(tab.Text("#selection h2"), "107")

	// Matches come as they are built.
	tab.Find("11")
	for _, want := range []string{"112", "110", "111", "112"} {
		d.mentions(tab.Text("#selection h2"), want)
		tab.Press(kb.Enter)
	}
}

func smallScreen(d *desk, open opener) {
	var orders strings.Builder
	for number := range 40 {
		fmt.Fprintf(&orders, "PLANT-NORTH-2026-%04d-VAN-STANDARD,VAN,red,no,,2026-03-02\n", number)
	}
	d.write("bank.csv", d.read("bank.csv")+orders.String())
	d.replace("line.hcl", "3600", "600")
	tab := d.serve("week.hcl").in(open)
	d.must(tab.Resize(1280, 610))
	expectLegible := func() {
		if small := planner.Ask[[]string](tab, `[...document.querySelectorAll('body *')].filter(e => e.checkVisibility() && e.innerText && parseFloat(getComputedStyle(e).fontSize) < 11).map(e => e.innerText)`); len(small) > 0 {
			d.Fatalf("these are under 11 px: %q", small)
		}
	}
	expectLegible()
	tab.Find("0017", "b")
	expectLegible()
	if shown := planner.Ask[int](tab, `[...document.querySelectorAll('#offers .row')].filter(e => e.getBoundingClientRect().bottom <= document.querySelector('aside').getBoundingClientRect().bottom).length`); shown != 5 {
		d.Fatalf("%d of the best places fit", shown)
	}
	if distinct := planner.Ask[int](tab, `import('/assets/names.js').then(({shortName}) => new Set(Array.from({length: 40}, (_, i) => shortName(14 + i))).size)`); distinct != 40 {
		d.Fatalf("40 long numbers are written in %d ways", distinct)
	}

	tab.Press("i")
	tab.ClickOn("#brief-seconds")
	tab.Press("99999" + kb.Enter)
	if d.omits(tab.Text("#notices"), "expected", "body."); !planner.Ask[bool](tab, `document.querySelector('#brief-seconds').validity.rangeOverflow`) {
		d.Fatal("the field takes any number of seconds")
	}

	address := d.Address.String()
	d.must(tab.Navigate(address[:len(address)-3]))
	d.mentions(tab.Text("main"), "This address does not open the board")
}
