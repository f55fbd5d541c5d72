package flow

import (
	"os"
	"strconv"
)

func tune(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return value
}

// Tune is temporary.
var Tune = tune

var (
	storeSorts, lanesSort = tune("STORE", 1.5), tune("SORT", 1)
	backwardReach         = tune("REACH", 2)
	shortestSpan, longestSpan = tune("SS", 0.5), tune("LS", 1.5)
	recentKinds = tune("RECENT", 2)
	hottest, coldest      = tune("HOT", 0.2), tune("COLD", 0.08)
	heatRise, heatFall    = tune("RISE", 1.5), tune("FALL", 0.6)
)

const (
	movesInPrefix = 20
	spans = 8
	rankedLevels                      = 3
	recentBits                        = 12
	firstWidth, widestBeam            = 16, 20_000
	beamMemory                        = 256 << 20
	mostKindings                      = 4
	streak, exchangeEvery             = 16, 4
	longestRecorded                   = 200
	stepsInDelta, relaneReach         = 8, 4
	countedChains                     = 2
	shortestSweep, longestSweep       = 300, 30_000
	allSweeps, sweepGrowth            = 1 + 4 + 16, 4
	moveNanoseconds                   = 100
	sampleShare, sampleTries          = 0.02, 4000
	smallStepRank                     = 20
	upperShare, hardShare             = 0.4, 0.9
	freshHeat, coolest                = 20, 0.25
	epochsInCooling, epochMoves       = 24, 60
	longestBatch                      = 256
	leastMargin, marginsInStretch     = 16, 4
	wholeEvery                        = 8
	scoreSteps, passSteps, mostOrders = 100, 200, 1_000_000
)

type temper struct{ foresight, reaching, closing float64 }

func tempers() []temper {
	return []temper{{tune("LOOK1", 0.5), tune("MU", 3.5), tune("NU", 0.3)}, {0.5, 2, 0.3}, {0.4, 5, 0.2}, {0.6, 1, 0.1}}[:int(tune("PASSES", 4))]
}
