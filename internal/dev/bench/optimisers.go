package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// study has auto prove each optimum of the thesis's 83 cases.
func (b *bench) study() {
	header, rows := readCSV("scenarios/testdata/optimum.csv")
	proven, total, slowest := 0, 0, 0.0
	for column, measure := range header[2:] {
		for _, row := range rows {
			structure := must(filepath.Abs("scenarios/wu1994/structure_" + row[0] + ".hcl"))
			p, results := b.mmsrun(scenario(b.scratch, include(structure), minimize(measure)), "--sequencer", "auto", "--demand", row[1])
			if results[0].Optimal && math.Abs(results[0].Scores[measure]-must(strconv.ParseFloat(row[2+column], 64))) < 1e-6 {
				proven++
			}
			total, slowest = total+1, max(slowest, p.seconds)
		}
	}
	fmt.Printf("%d of %d optima proven; the slowest process took %.2f s\n", proven, total, slowest)
}

// assignment runs side by side with SciPy.
func (b *bench) assignment() {
	random := rand.New(rand.NewPCG(1, 1))
	drawn := func(products, size int) []int {
		cuts := []int{0, size}
		for len(cuts) <= products {
			cuts = slices.Compact(slices.Sorted(slices.Values(append(cuts, random.IntN(size)))))
		}
		for i := range products {
			cuts[i] = cuts[i+1] - cuts[i]
		}
		return cuts[:products]
	}
	var longTail []int
	_, rows := readCSV(filepath.Join(filepath.Dir(b.onPlant(largePlant())), "demand.csv"))
	for _, row := range rows {
		longTail = append(longTail, must(strconv.Atoi(row[1])))
	}
	hasPeer := exec.Command(b.python, "-c", "import scipy").Run() == nil
	heading("Demand", "`variance`", "mmsrun", "SciPy")
	for _, test := range []struct {
		name   string
		demand []int
		peer   bool
	}{
		{"10,000 units of 20 products", drawn(20, 10_000), hasPeer},
		{"The large plant's", longTail, hasPeer},
		{"100,000 units of 50 products", drawn(50, 100_000), false}, // its matrix would take 80 GB
	} {
		lines, units, arguments := []string{sequencers("assignment")}, "", []string{"internal/dev/bench/assignment_scipy.py"}
		for i, count := range test.demand {
			lines, arguments = append(lines, fmt.Sprintf(`product "P%d" {}`, i)), append(arguments, strconv.Itoa(count))
			units += fmt.Sprintf("P%d = %d, ", i, count)
		}
		ours, results := b.mmsrun(scenario(b.scratch, append(lines, `demand "day" { units = { `+units+`} }`)...))
		variance, peer := results[0].Scores["variance"], "not run"
		if test.peer {
			var optimum, seconds float64
			theirs := measure(exec.Command(b.python, arguments...))
			if must(fmt.Sscan(string(theirs.output), &optimum, &seconds)); math.Abs(optimum-variance) > 1e-9*optimum {
				check(fmt.Errorf("%s: SciPy finds %v, and assignment %v", test.name, optimum, variance))
			}
			peer = fmt.Sprintf("%.1f s, %.0f MB", seconds, theirs.megabytes)
		}
		fmt.Printf("| %s | %.3f | %.2f s, %.0f MB | %s |\n", test.name, variance, ours.seconds, ours.megabytes, peer)
	}
}

// contest runs goal_chasing_1 and auto for one measure, on five default plants and the large one.
func (b *bench) contest(measure string, largeLimit time.Duration, row func(name string, p process, chasing, auto result)) {
	run := func(name string, size plant.Size, limit time.Duration) {
		p, results := b.mmsrun(b.onPlant(size, minimize(measure), sequencers("goal_chasing_1", "auto")), "--time-limit", limit.String())
		row(fmt.Sprintf("%s, %.0f s", name, limit.Seconds()), p, results[0], results[1])
	}
	for seed := range int64(5) {
		run(fmt.Sprint("Default, seed ", seed+1), defaultPlant(seed+1), b.limit)
	}
	run("Large", largePlant(), largeLimit)
}

func (b *bench) level() {
	heading("Plant", "`goal_chasing_1`", "`auto`", "Ratio", "Lower bound", "Memory, MB")
	b.contest("part_variance", 6*b.limit, func(name string, p process, chasing, auto result) {
		fmt.Printf("| %s | %.4g | %.4g | %.3f | %.4g | %.0f |\n",
			name, chasing.Objective[0], auto.Objective[0], auto.Objective[0]/chasing.Objective[0], auto.Bounds["part_variance"], p.megabytes)
	})
}

func (b *bench) overload() {
	heading("Plant", "`goal_chasing_1`", "`auto`", "Floor", "Gap closed", "Seconds")
	b.contest("work_overload", b.limit, func(name string, _ process, chasing, auto result) {
		start, reached, floor := chasing.Objective[0], auto.Objective[0], auto.Bounds["work_overload"]
		fmt.Printf("| %s | %.0f | %.0f | %.0f | %.1f%% | %.1f |\n", name, start, reached, floor, 100*(start-reached)/(start-floor), auto.Seconds)
	})
}
