package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// thesis runs the seven sequencers and the four measures on the large plant.
func (b *bench) thesis() {
	p, _ := b.mmsrun(b.onPlant(largePlant(), sequencers(
		"goal_chasing_1", "goal_chasing_2", "time_spread", "quick_and_dirty", "miltenburg_1", "miltenburg_3_h1", "miltenburg_3_h2")))
	fmt.Printf("All seven on the large plant: %.1f s, %.0f MB\n", p.seconds, p.megabytes)
}

// million runs the rate sequencers on a million units of 100 products, with the default plant's parts and stations.
func (b *bench) million() {
	size := defaultPlant(1)
	size.Units, size.Products = 1_000_000, 100
	heading("Sequencer", "Sequencing, s", "Whole process, s")
	for _, name := range []string{"quick_and_dirty", "miltenburg_1", "miltenburg_3_h1", "miltenburg_3_h2"} {
		// miltenburg_1 is infeasible here, and a run with no sequence would exit with 3.
		names := slices.Compact([]string{name, map[bool]string{true: "batch", false: name}[name == "miltenburg_1"]})
		p, results := b.mmsrun(b.onPlant(size, sequencers(names...)))
		fmt.Printf("| `%s` | %.2f | %.2f |\n", name, results[0].Seconds, p.seconds)
	}
}

// textbook holds the whole goal_chasing_1 process against the triple loop alone, by the median of five turns each.
func (b *bench) textbook() {
	size := plant.Size{Units: 2400, Products: 600, Parts: 4000, Stations: 60, Seed: 1}
	path, problem := b.onPlant(size, sequencers("goal_chasing_1")), plant.Make(size).Problem()
	var ours, theirs []float64
	for range 5 {
		p, _ := b.mmsrun(path)
		products, seconds := tripleLoop(problem)
		ours, theirs = append(ours, p.seconds), append(theirs, seconds)
		var document struct{ Results []struct{ Sequence []string } }
		check(json.Unmarshal(p.output, &document))
		if !slices.EqualFunc(document.Results[0].Sequence, products, func(name string, i int) bool { return problem.Products[i].Name == name }) {
			check(errors.New("goal_chasing_1 and the triple loop disagree"))
		}
	}
	slices.Sort(ours)
	slices.Sort(theirs)
	fmt.Printf("The process takes %.3f s and the triple loop %.2f s: %.1f times as fast\n", ours[2], theirs[2], theirs[2]/ours[2])
}

// tripleLoop is Goal Chasing I over positions, products and parts. It works in Q times
// the deviations, which are whole numbers here, so that its ties are exact too.
func tripleLoop(p *framework.Problem) (products []int, seconds float64) {
	size, totals, needs := float64(p.Size()), make([]float64, len(p.Parts)), make([][]float64, len(p.Products))
	for i, product := range p.Products {
		needs[i] = make([]float64, len(p.Parts))
		for _, use := range product.Parts {
			needs[i][use.Part] = size * use.Quantity
			totals[use.Part] += float64(p.Demand[i]) * use.Quantity
		}
	}
	start, left, lag := time.Now(), slices.Clone(p.Demand), make([]float64, len(p.Parts))
	for range p.Size() {
		for j := range lag {
			lag[j] += totals[j]
		}
		best, least := 0, math.Inf(1)
		for i, row := range needs {
			if left[i] == 0 {
				continue
			}
			distance := 0.0
			for j, need := range row {
				distance += (lag[j] - need) * (lag[j] - need)
			}
			if distance < least {
				best, least = i, distance
			}
		}
		for j, need := range needs[best] {
			lag[j] -= need
		}
		left[best]--
		products = append(products, best)
	}
	return products, time.Since(start).Seconds()
}
