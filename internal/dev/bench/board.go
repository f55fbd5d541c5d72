package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"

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
	tab := planner.Tab{Context: browser, Fail: check}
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
		middle := func(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }
		fmt.Printf("| %d orders | %.0f | %.0f | %.0f | %.0f | %d |\n", size.Units, middle(moving), slices.Max(moving), middle(marking), middle(listing),
			planner.Ask[int](tab, `document.querySelectorAll('*').length`))
	}
}
