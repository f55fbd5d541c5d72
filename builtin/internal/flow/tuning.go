package flow

// The tuning numbers. They were set on the benchmarks, and none affects what is proven.

// A store sorts a stretch of about storeSorts times its fill into blocks, and lanes one of their fill.
const storeSorts = 1.5

// A step of a beam, and a move of the anchor, cost as much as the fill that they use. So on a long day
// they use only spanWork over its length, or leastSpan if that is more.
const spanWork, leastSpan = 1_000_000, 100

// The beam.
const (
	// rankedLevels is how many of a stage's levels it sees.
	rankedLevels = 3
	// Prefixes with the same units count as one if their last recentKinds are alike, as far as recentBits of each tell.
	recentKinds, recentBits = 2, 12
	// backwardReach is how many fills ahead of its turn a unit may come into a buffer.
	backwardReach = 2
	// firstWidth is for the steps that measure the pace. beamMemory is the most bytes for a pass.
	firstWidth, widestBeam, beamMemory = 16, 20_000, 256 << 20
	// waitingWidth is the least while units wait in their lanes, since no other shop can mend what those break.
	waitingWidth = 200
	// movesInPrefix is what extending a prefix counts as in a budget of iterations.
	movesInPrefix = 20
	// plainShare is the part of its time that it takes for a stage that wants no blocks, where moves gain more.
	plainShare = 0.7
	// openingShare is for ordering the anchor again behind units that wait.
	openingShare = 0.25
	// The blocks to come are a mean over so many spans, in parts of what a buffer sorts.
	spans, shortestSpan, longestSpan = 8, 0.5, 1.5
)

// temper is what a pass counts besides the costs so far.
type temper struct {
	// foresight is how much it believes of the blocks to come. It pays, in blocks or violations, for reaching ahead and for closing lanes.
	foresight, reaching, closing float64
	// unburdening is its credit for a unit that a full window picks. Such fractions leave the next level no ties to break, so blending adds that much of it.
	unburdening, blending float64
}

// tempers differ either way from day to day, by more than one pass gains from four times the width. The first is mostly the best.
func tempers(behind *stage, gathering, forward bool) []temper {
	switch {
	case !gathering: // reaching a whole fill ahead costs less than one violation
		fill := float64(behind.span)
		return []temper{{reaching: 0.8 * fill, unburdening: 0.35}, {reaching: 0.45 * fill, unburdening: 0.25, blending: 0.1}, {reaching: 0.2 * fill, unburdening: 0.1, blending: 0.25}, {}}
	case behind.buffer.Lanes == 0:
		return []temper{{foresight: 0.3}, {foresight: 0.5, reaching: 0.5, unburdening: 0.1}, {foresight: 0.5, reaching: 2}, {foresight: 0.15}}
	case forward:
		return []temper{{0.4, 9, 0.4, 0, 0}, {0.3, 7, 0.2, 0.1, 0}, {0.5, 7, 0.3, 0, 0}, {0.3, 11, 0.3, 0, 0}}
	}
	return []temper{{0.5, 3.5, 0.3, 0, 0}, {0.5, 2, 0.3, 0.1, 0}, {0.4, 5, 0.2, 0, 0}, {0.4, 8, 0.3, 0, 0}}
}

// Moves.
const (
	// mostKindings is the most ways of being alike that moves look for.
	mostKindings = 4
	// Moves come in streaks on one stage, and one streak in exchangeEvery is of exchanges.
	streak, exchangeEvery = 16, 4
	// longestBatch is the moves between two looks at the clock, and moveNanoseconds turns moves into time.
	longestBatch, moveNanoseconds = 256, 100
	// Playing a buffer for stepsInDelta units costs as much as a Delta. A play gives up relaneReach fills beyond its move.
	stepsInDelta, relaneReach = 8, 4
	// longestRecorded is the longest day on which each best plan on the way is kept.
	longestRecorded = 200
	// countedChains is for an iteration budget. It cannot follow the cores, or the result would.
	countedChains = 2
	// A chain's stretch is at least marginsInStretch times the border. One epoch in wholeEvery is not split.
	leastMargin, marginsInStretch, wholeEvery = 16, 4, 8
)

// Cooling. Temperatures are in steps: a worsening that one in smallStepRank of a sample undercuts.
const (
	sampleShare, sampleTries, smallStepRank = 0.02, 4000, 20
	hottest, coldest                        = 0.35, 0.1
	// A sweep that gains makes the next hotter by heatRise, and one that does not cooler by heatFall, down to coolest.
	heatRise, heatFall, coolest = 1.5, 0.6, 0.25
	// freshHeat is the most by which a fresh sweep is hotter.
	freshHeat = 20
	// Three sweeps, each sweepGrowth times as long as the last, fill a budget of allSweeps, within these moves for each position.
	sweepGrowth, allSweeps, shortestSweep, longestSweep = 4, 1 + 4 + 16, 300, 30_000
	// upperShare is of a sweep for a level with others below it, and hardShare for the hard rules.
	upperShare, hardShare = 0.5, 0.9
	// The chains meet epochsInCooling times, unless an epoch would have fewer than epochMoves for each position.
	epochsInCooling, epochMoves = 24, 60
)

// The complete search counts its work in steps of a few nanoseconds, and holds up to mostOrders of a day of up to longestEnumerated.
const scoreSteps, passSteps, mostOrders, longestEnumerated = 100, 200, 1_000_000, 100
