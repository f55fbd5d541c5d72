package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/chromium"
	"github.com/mmsrun/mmsrun/internal/dev/planner"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

const boardDay = `line {
  cycle_time = 60
  window     = 72
  start      = "2026-03-02 06:00"
}
rule "sunroofs" {
  type    = "ratio"
  where   = { sunroof = "yes" }
  at_most = 3
  of      = 4
  hard    = true
}
rule "towbars" {
  type    = "ratio"
  where   = { towbar = "yes" }
  at_most = 2
  of      = 3
}
rule "purge" {
  type      = "run"
  attribute = "colour"
  max       = 15
  hard      = true
}
rule "paint" {
  type      = "changeover"
  attribute = "colour"
}
measure "work_overload" {}
measure "part_variance" {}
objective { minimize = { towbars = 100, paint = 30, work_overload = 1, part_variance = 0.001 } }`

// stopwatch times, in the page, from an event until the frame after the one that leaves it idle.
const stopwatch = `(window.lap = new Promise(resolve => addEventListener(%q, () => {
	const start = performance.now();
	const watcher = new MutationObserver(() => {
		if (document.body.ariaBusy === 'true') return;
		watcher.disconnect();
		setTimeout(() => resolve(performance.now() - start));
	});
	watcher.observe(document.body, {attributeFilter: ['aria-busy']});
}, {once: true, capture: true}))) && true`

// board drags orders across the whole day in Chromium, as a planner would.
func (b *bench) board() {
	const moves = 21
	browser, stop, err := chromium.Start(context.Background(), 1920, 1080)
	if err != nil {
		fmt.Printf("Skipped: %v.\n", err)
		return
	}
	defer stop()
	tab := planner.Tab{Browser: planner.Chromium{Context: browser}, Fail: check}
	timed := func(event string, gesture func()) float64 {
		planner.Ask[bool](tab, fmt.Sprintf(stopwatch, event))
		gesture()
		return planner.Ask[float64](tab, "lap")
	}
	heading("Plant", "Move, median ms", "Move, slowest ms", "Marking the slots, ms", "Best places, ms", "Elements")
	for _, size := range []plant.Size{defaultPlant(1), largePlant()} {
		path := scenario(filepath.Dir(b.onPlant(size)), boardDay, tables("bom", "times", "orders"), sequencers("quick_and_dirty"))
		server := must(planner.Serve(b.binary, filepath.Dir(path), path))
		defer server.Kill()
		tab.Open(server)
		random := rand.New(rand.NewPCG(1, 0))
		var moving, marking, listing []float64
		for i := range moves {
			from, to := tab.At("[data-lane=orders]", 0.05+0.4*random.Float64()), tab.At("[data-lane=orders]", 0.55+0.4*random.Float64())
			tab.Click(from)
			marking = append(marking, timed("pointermove", func() { tab.Carry(from, to) }))
			moving = append(moving, timed("pointerup", func() { tab.Drop(to) }))
			if i >= moves-3 {
				listing = append(listing, timed("keydown", func() { tab.Press("b") }))
			}
		}
		var board struct{ Revision int }
		if check(server.Call("board", nil, &board)); board.Revision != 1+moves {
			check(fmt.Errorf("%d drags made %d changes", moves, board.Revision-1))
		}
		fmt.Printf("| %d orders | %.0f | %.0f | %.0f | %.0f | %d |\n", size.Units, middle(moving), slices.Max(moving), middle(marking), middle(listing),
			planner.Ask[int](tab, `document.querySelectorAll('*').length`))
	}
}

// edits times each kind of edit through the routes, on a week with deliveries and on ten times its slots.
func (b *bench) edits() {
	const rounds = 7
	kinds := []string{"Move within a day", "Move to another day", "Pin", "Hold", "Undo", "One reason"}
	heading(slices.Concat([]string{"Orders"}, kinds, []string{"History, kB an edit"})...)
	for _, slots := range []int{1200, 12000}[:b.cases(2, 1)] {
		folder, bank := must(os.MkdirTemp(b.scratch, "")), plant.MakeWeek(slots, 5, 1)
		check(bank.WriteSupplied(folder, 1))
		server := must(planner.Serve(b.binary, folder, "week.hcl"))
		var board struct{ Revision int }
		var orders struct{ Units []struct{} }
		check(cmp.Or(server.Call("board", nil, &board), server.Call("orders", nil, &orders)))
		seconds, stored, random := map[string][]float64{}, folderBytes(filepath.Join(folder, "week.board")), rand.New(rand.NewPCG(1, 23))
		timed := func(kind, route string, body map[string]any) {
			body["revision"] = board.Revision
			start := time.Now()
			check(server.Call(route, body, &board))
			seconds[kind] = append(seconds[kind], time.Since(start).Seconds())
		}
		for range rounds {
			var day struct{ Units, Pins []int }
			check(server.Call("days/0", nil, &day))
			free := slices.DeleteFunc(random.Perm(len(day.Units)-1), func(k int) bool { return slices.Contains(day.Pins, k+1) })
			unit := func(i int) []int { return []int{day.Units[free[i]]} }
			timed("Move within a day", "actions", map[string]any{"action": "move", "units": unit(0), "day": 0, "position": free[1] + 1})
			timed("Move to another day", "actions", map[string]any{"action": "move", "units": unit(2), "day": 2, "position": free[3] + 1})
			timed("Pin", "actions", map[string]any{"action": "pin", "units": unit(4)})
			timed("Hold", "actions", map[string]any{"action": "hold", "units": unit(5)})
			var waiting struct{ Backlog []struct{ Unit int } }
			check(server.Call("board", nil, &waiting))
			timed("One reason", "reasons", map[string]any{"units": []int{waiting.Backlog[random.IntN(len(waiting.Backlog))].Unit}})
			timed("Undo", "actions", map[string]any{"action": "undo"})
		}
		server.Kill()
		fmt.Printf("| %d ", len(orders.Units))
		for _, kind := range kinds {
			fmt.Printf("| %.2f, at most %.2f ", middle(seconds[kind]), slices.Max(seconds[kind]))
		}
		fmt.Printf("| %d |\n", (folderBytes(filepath.Join(folder, "week.board"))-stored)/(4*rounds)/1000)
	}
}

func middle(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }

func folderBytes(folder string) (size int64) {
	check(filepath.Walk(folder, func(_ string, info os.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			size += info.Size()
		}
		return err
	}))
	return size
}
