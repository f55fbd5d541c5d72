package fit

import (
	"math"

	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// bothEnds fills a station at the end that has the fewer loads to choose from.
const bothEnds = 2

// recipe says from where a beam fills the line, and which states it likes. Each likes little idle time.
type recipe struct {
	fills int
	// long prefers to have long tasks done, since short ones fill gaps. urgent prefers those that much comes after.
	long, urgent float64
	// urgentFirst tries the tasks by their furthest station, and not by their length, and presses those that are soon due. Fixed tasks need that.
	urgentFirst bool
}

// attempt is one run of a beam.
type attempt struct {
	recipe
	// steps is for the loads of each state.
	width, steps int
	seed         uint64
}

func (g *graph) firstRecipe() recipe {
	return recipe{fills: front, long: 1, urgent: 1, urgentFirst: g.lastFixed >= 0}
}

// attempt goes round the recipes, each time with more effort.
func (g *graph) attempt(number int, e Effort) attempt {
	all := recipes()
	a := attempt{recipe: all[number%len(all)], seed: mix.Scramble(e.Seed) + uint64(number)}
	a.urgentFirst = g.lastFixed >= 0 && number/len(all)%2 == 0
	effort := math.Pow(2, min(float64(number)/triesToDouble, 40))
	a.width = int(min(effort, float64(mostBytes/max(e.workers(), 2)/(bytesOfAState+bytesOfATask*len(g.time))+1)))
	a.steps = int(firstSteps * math.Pow(effort, stepsPower))
	return a
}

func (r recipe) nextEnd(branching [2]float64) int {
	switch {
	case r.fills != bothEnds:
		return r.fills
	case branching[back] < branching[front]:
		return back
	}
	return front
}

// worths says how much it is worth to have each task done, in cycles.
func (a attempt) worths(l *line, end int) []float64 {
	worths := make([]float64, len(l.time))
	for task, time := range l.time {
		share := float64(time) / float64(l.cycle)
		// An S, since two tasks of under half a cycle can share a station, and two of over half cannot.
		bulk := (min(share, 1)*(min(share, 1)-1) + 0.5 + 0.5*math.Tanh(10*(share-0.5)) - min(share, 1)) / 3
		urgency := float64(l.nearest[1-end][task]) / float64(l.stations)
		chance := float64(mix.Scramble(a.seed<<20+uint64(task))>>11) / (1 << 53)
		worths[task] = share + a.long*bulk + a.urgent*share*(urgency+chanceShare*chance)
	}
	return worths
}
