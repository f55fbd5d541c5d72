package balance

import "time"

const (
	defaultTimeLimit = 10 * time.Second
	// leastSequencing is for the first sequence when the time is up, since the answer must have one.
	leastSequencing = 30 * time.Millisecond
)

// Each share is of the time that is left, so a step that ends early hands its time on.
const (
	// The first aim outranks the others, but what it has not found in half of the time it seldom finds.
	firstAimShare = 0.5
	// Where times do not vary, the later aims need less.
	plainFirstAimShare = 0.7
)

const (
	memorySize   = 1 << 17
	longestMove  = 8
	mostPartners = 12
	stepsPerLook = 64
	farFromHome  = 1 << 20
)

var (
	longestChain   = 3
	pushOdds       = 6
	onwardOdds     = 5
	crowdedOdds    = 4
	stepsPerReview = 10
	firstPrice = 500.0
	leastPrice     = 1.0
	priceRise      = 1.05
	overloadRise   = 1.02
	priceFall = 0.006
	settling       = 0.9
	distanceWeight = 0.01
	lateShare      = 0.12
	hot, cold      = 0.3, 0.01
)

const (
	mostExhaustedUnits             = 40
	mostSequences                  = 50_000
	tinyLine                       = 12
	exhaustWork, tinyLineWork      = 100_000_000, 3_000_000_000
	choiceWork, fillWork, turnWork = 20, 1000, 8
)

var (
	overloadShare                              = 0.92
	exhaustShare                               = 0.6
	smallLine                                  = 20
	firstSequenceShare                         = 0.04
	hardRulesShare                             = 0.5
	rounds                                     = 4
	spreadShare, spreadSequenceShare, fitShare = 0.35, 0.25, 0.4
	fitHot, fitCold                            = 0.05, 0.005
	homeHot, homeCold                          = 0.4, 0.1
	homeRounds                                 = 3
	homeSequenceShare                          = 0.15
	mostWalks                                  = 16
)
