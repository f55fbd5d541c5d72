package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// mixed gives auto more and more time on days that have everything at once.
func (b *bench) mixed() {
	limits := []time.Duration{b.limit / 50, b.limit / 5, b.limit, 6 * b.limit}
	heading(slices.Concat([]string{"Day", "As listed"}, lists.Map(limits, func(limit time.Duration) string { return fmt.Sprintf("%g s", limit.Seconds()) }), []string{"Most memory, MB"})...)
	day := func(name string, units int, seed int64, tried []time.Duration) {
		folder, megabytes := filepath.Join(b.scratch, fmt.Sprint("mixed-", units, "-", seed)), 0.0
		b.writeApart("-write-mixed", folder, fmt.Sprint(units), fmt.Sprint(seed))
		cell := func(sequencer string, limit time.Duration) string {
			if !slices.Contains(tried, limit) {
				return "not run"
			}
			p, r := b.attempt(filepath.Join(folder, "day.hcl"), "--sequencer", sequencer, "--time-limit", limit.String())
			megabytes = max(megabytes, p.megabytes)
			return fmt.Sprintf("%.0f%s", r.Objective[0], map[bool]string{false: ", not buildable"}[r.Status == "ok"])
		}
		cells := lists.Map(limits, func(limit time.Duration) string { return cell("auto", limit) })
		fmt.Printf("| %s, seed %d | %s | %s | %.0f |\n", name, seed, cell("given", b.limit), strings.Join(cells, " | "), megabytes)
	}
	for seed := range int64(b.cases(3, 1)) {
		day("1,200 orders", 1200, seed+1, limits[:b.cases(4, 3)])
	}
	day("12,000 orders", 12_000, 1, limits[1:3])
}

// tight counts the days, each known to be buildable, that auto solves in a fifth of the time.
func (b *bench) tight() {
	kinds, random := plant.TightKinds(), rand.New(rand.NewPCG(1, 1))
	var alone, pairs, mixes, sixes [][]string
	for i, kind := range kinds {
		alone, sixes = append(alone, []string{kind}), append(sixes, slices.Concat(kinds[:i], kinds[i+1:]))
		for _, other := range kinds[i+1:] {
			pairs = append(pairs, []string{kind, other})
		}
	}
	for len(mixes) < 12 {
		mix := slices.DeleteFunc(slices.Clone(kinds), func(kind string) bool { return kind != "run" && random.IntN(5) < 2 })
		if len(mix) > 2 && len(mix) < 6 && !slices.ContainsFunc(mixes, func(other []string) bool { return slices.Equal(other, mix) }) {
			mixes = append(mixes, mix)
		}
	}
	heading("Rules", "Fill", "Solved", "Missed")
	b.tightRow("Each kind alone", alone, 1, b.cases(3, 1))
	b.tightRow("Each pair", pairs, 0.95, b.cases(2, 1))
	b.tightRow("Twelve mixes of three to five, each with `run`", mixes, 0.8, b.cases(2, 1))
	b.tightRow("`run`, two ratios, `spacing` and `position`", [][]string{{"run", "most", "most", "spacing", "position"}}, 0.8, b.cases(5, 1))
	b.tightRow("Each mix of six", sixes, 0.8, b.cases(3, 1))
	b.tightRow("All seven", [][]string{kinds}, 0.8, b.cases(10, 1))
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
