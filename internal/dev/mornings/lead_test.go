package mornings_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/buffertest"
)

// newTwoShops has paint before lanes with a fill of 8, and a plan that is kept to for five launches.
func newTwoShops(t *testing.T, frozen int) *works {
	t.Parallel()
	w := newWorks(t, 3)
	w.frozen, w.shortest, w.longest = frozen, 1, 24
	w.publish()
	w.work(5)
	return w
}

func TestAnEmptySlotStandsForACancelledBody(t *testing.T) {
	for frozen, place := range []int{0, 3} {
		t.Run(fmt.Sprint("frozen ", frozen), func(t *testing.T) {
			w := newTwoShops(t, frozen)
			gone := w.plan[5+3]
			if !w.hasBuilt(0, gone) {
				t.Fatalf("%s is not painted", gone.order)
			}
			w.bank, w.isWhole = slices.DeleteFunc(w.bank, func(c car) bool { return c.order == gone.order }), false
			w.publish()
			if k := slices.IndexFunc(w.plan, func(c car) bool { return c.isEmpty }); k != place {
				t.Errorf("the empty slot is at %d of %v", k, ordersOf(w.plan))
			}
			again, _ := w.run("week.hcl")
			if fmt.Sprint(again) != fmt.Sprint(w.plan) {
				t.Errorf("after\n%v, a second run gives\n%v", w.plan, again)
			}
		})
	}
}

func TestBodiesThatAStopPushesIntoTheNextDayTakeUpRoom(t *testing.T) {
	w := newTwoShops(t, 2)
	for slots := 2; slots < 8; slots++ {
		w.downtime = fmt.Sprintf("downtime \"stop\" {\n  from = \"2026-03-02 %02d:00\"\n  to = \"2026-03-03 00:00\"\n}", 5+slots)
		plan, _ := w.run("week.hcl")
		w.checkTimes(plan)
	}
}

func TestAFrozenBodyThatIsSentBackComesAsSoonAsItCan(t *testing.T) {
	w := newTwoShops(t, 1)
	// Paint does the next unit again, and five others wait. In a single lane, it can pass none of them.
	w.buffers[1] = buffertest.Buffer{Lanes: 1, Depth: 9, Fill: 8}
	was, table := ordersOf(w.plan[5:24]), "order,lane\n"
	for _, order := range was[1:6] {
		table += order + ",1\n"
	}
	w.write("lanes.csv", table)
	w.tables = "table \"buffer\" { file = \"lanes.csv\" }\n"
	for k := range w.bank {
		w.bank[k].roof = "no"
	}
	plan, changes := w.run("week.hcl")
	w.checkTimes(plan)
	if got, want := ordersOf(plan[:19]), slices.Concat(was[1:6], was[:1], was[6:]); !slices.Equal(got, want) {
		t.Errorf("assembly builds\n%v in place of\n%v", got, want)
	}
	if !slices.ContainsFunc(changes, func(change string) bool { return strings.HasPrefix(change, was[0]+": the buffers cannot deliver") }) {
		t.Errorf("the changes do not name %s: %q", was[0], changes)
	}
}

func TestNoShopLaunchesInThePastWhenAPlanHasRunOut(t *testing.T) {
	for _, launches := range []int{20, 23, 24} {
		w := newWorks(t, 0)
		w.frozen, w.shortest, w.days, w.isWhole = 0, 1, 1, false
		w.publish()
		for shop := range w.shops {
			w.built[shop] = inShop(w.plan, shop)
		}
		w.built[2], w.days = w.built[2][:launches], 2
		plan, _ := w.run("week.hcl")
		w.checkTimes(plan)
		if launches < 24 {
			continue
		}
		// Actuals alone show the past too.
		if err := os.RemoveAll(filepath.Join(w.folder, "plans")); err != nil {
			t.Fatal(err)
		}
		again, _ := w.run("week.hcl")
		w.checkTimes(again)
		if lead := w.buffers[1].Fill + w.buffers[2].Fill - 2; !again[lead-1].isEmpty || again[lead].isEmpty || !plan[lead-1].isEmpty || plan[lead].isEmpty {
			t.Errorf("with a lead of %d, the plans are %v and %v", lead, ordersOf(plan), ordersOf(again))
		}
	}
}

func TestADayThatWasNotBuiltFillsTheBuffersAndNoMore(t *testing.T) {
	w := newTwoShops(t, 0)
	w.downtime = "downtime \"stop\" {\n  from = \"2026-03-02 05:00\"\n  to = \"2026-03-04 00:00\"\n}"
	w.built[0], w.isWhole = inShop(w.plan, 0)[:5+w.buffers[1].Fill-1], false
	w.publish()
}

func TestAnOrderThatFitsNoBlockStopsNoShop(t *testing.T) {
	w := newWorks(t, 3)
	w.shortest, w.bank[0].colour = 3, "gold"
	if w.publish(); slices.Contains(ordersOf(w.plan), w.bank[0].order) {
		t.Errorf("the plan %v has the only gold order, %s", ordersOf(w.plan), w.bank[0].order)
	}
}
