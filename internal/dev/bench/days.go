package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// mixed runs the searches on days that have everything at once.
func (b *bench) mixed() {
	heading("Day", "As listed", "`auto`, a tenth of the time", "`auto`", "`beam`", "`local_search`", "Memory of `auto`, MB")
	day := func(name string, units int, seed int64, limit time.Duration, rivals bool) {
		folder := filepath.Join(b.scratch, fmt.Sprint("mixed-", units, "-", seed))
		b.writeApart("-write-mixed", folder, fmt.Sprint(units), fmt.Sprint(seed))
		cell := func(sequencer string, limit time.Duration) (string, process) {
			p, r := b.attempt(filepath.Join(folder, "day.hcl"), "--sequencer", sequencer, "--time-limit", limit.String())
			return fmt.Sprintf("%.0f%s", r.Objective[0], map[bool]string{false: ", not buildable"}[r.Status == "ok"]), p
		}
		listed, _ := cell("given", limit)
		brief, _ := cell("auto", limit/10)
		auto, p := cell("auto", limit)
		beam, moves := "not run", "not run"
		if rivals {
			beam, _ = cell("beam", limit)
			moves, _ = cell("local_search", limit)
		}
		fmt.Printf("| %s, %.0f s | %s | %s | %s | %s | %s | %.0f |\n", name, limit.Seconds(), listed, brief, auto, beam, moves, p.megabytes)
	}
	for seed := range int64(b.cases(3, 1)) {
		day(fmt.Sprint("1,200 orders, seed ", seed+1), 1200, seed+1, b.limit, true)
	}
	if !b.sample {
		day("12,000 orders, seed 1", 12_000, 1, 6*b.limit, false)
	}
}

// tight counts the days, each known to be buildable, that auto solves in a fifth of the time.
func (b *bench) tight() {
	kinds, random := plant.TightKinds(), rand.New(rand.NewPCG(1, 1))
	var alone, pairs, mixes [][]string
	for i, kind := range kinds {
		alone = append(alone, []string{kind})
		for _, other := range kinds[i+1:] {
			pairs = append(pairs, []string{kind, other})
		}
	}
	runless := slices.DeleteFunc(slices.Clone(kinds), func(kind string) bool { return kind == "run" })
	for mixes = append(mixes, runless); len(mixes) < 12; {
		mix := slices.DeleteFunc(slices.Clone(runless), func(string) bool { return random.IntN(4) == 0 })
		if len(mix) > 2 && !slices.ContainsFunc(mixes, func(other []string) bool { return slices.Equal(other, mix) }) {
			mixes = append(mixes, mix)
		}
	}
	heading("Rules", "Fill", "Solved", "Missed")
	b.tightRow("Each kind alone", alone, 1, b.cases(3, 1))
	b.tightRow("Each pair", pairs, 0.95, b.cases(2, 1))
	b.tightRow("Twelve mixes of three to six, without `run`", mixes, 0.8, b.cases(2, 1))
	b.tightRow("All seven", [][]string{kinds}, 0.8, b.cases(3, 1))
}

func (b *bench) tightRow(name string, mixes [][]string, fill float64, seeds int) {
	var missed []string
	days, folder := 0, filepath.Join(b.scratch, "tight")
	for i, mix := range mixes {
		sizes := []int{60, 200, 600, 1200}
		if b.sample {
			sizes = sizes[i%4:][:1]
		}
		for _, units := range sizes {
			for seed := 1; seed <= seeds; seed++ {
				check(plant.TightDay{Kinds: mix, Units: units, Fill: fill, Seed: seed}.Write(folder))
				days++
				if _, r := b.attempt(filepath.Join(folder, "day.hcl"), "--time-limit", (b.limit / 5).String()); r.Status != "ok" {
					missed = append(missed, fmt.Sprintf("%s of %d, seed %d", strings.Join(mix, "+"), units, seed))
				}
			}
		}
	}
	fmt.Printf("| %s | %g | %d of %d | %s |\n", name, fill, days-len(missed), days, strings.Join(missed, "; "))
}
