package balance

import "time"

const (
	defaultTimeLimit = 10 * time.Second
	// leastSequencing is for the first sequence when the time is up, since the answer must have one.
	leastSequencing = 30 * time.Millisecond
	// scoringsLeft is the time, in scorings of a balance, that is kept back for a search to wind up and be judged.
	scoringsLeft = 3
)

// Each share is of the time that is left, so a step that ends early hands its time on.
const (
	// The first aim outranks the others, but what it has not found in half of the time it seldom finds.
	// Where times do not vary, the later aims need less.
	firstAimShare, plainFirstAimShare = 0.5, 0.7
	exhaustShare                      = 0.6
	// The first balance seldom stays, so its sequence is short work, unless it breaks a hard rule.
	firstSequenceShare, hardRulesShare = 0.04, 0.5
	// Above its floor the overload leaves few ties for the third aim.
	overloadShare = 0.92
	// Most of the gain is in spreading the work. The rounds then have equal times, and fitShare of each is the balance's.
	spreadShare, spreadSequenceShare = 0.45, 0.25
	rounds, fitShare                 = 4, 0.4
	// limitShare is for getting within a limit on the moves, before the overload has its turn.
	limitShare, refitShare        = 0.3, 0.25
	homeRounds, homeSequenceShare = 4, 0.4
)

// The exhaustive search. Work is in about nanoseconds.
const (
	// All orders of eight different units are tried.
	mostSequences, mostExhaustedUnits = 50_000, 40
	// A tiny line may take seconds and 450 MB, and a small one gets a short try.
	tinyLine, tinyLineWork = 12, 4_000_000_000
	smallLine, exhaustWork = 20, 100_000_000

	choiceWork, fillWork, turnWork = 20, 1000, 8
)

// The moves.
const (
	// Full lines gain from long chains, up to about this length. The longest move includes the blocks that are pushed along.
	longestChain, longestMove = 5, 8
	mostPartners              = 12
	// One move in so many pushes other blocks along, sends its partner on to a third station, or starts at an overfull one.
	pushOdds, onwardOdds, crowdedOdds = 6, 5, 2
	// memorySize is the stations' overloads that a walk remembers. A cool walk tries the same ones again and again.
	memorySize = 1 << 17
	mostWalks  = 16
)

// The annealing.
const (
	// lateShare is how many units find a worker late. It is low, since a good sequence avoids that.
	lateShare = 0.1
	// Fitting to a sequence starts cool, so that it keeps the spread.
	hot, cold         = 0.3, 0.01
	fitHot, fitCold   = 0.07, 0.005
	homeHot, homeCold = 0.4, 0.1
	// distanceWeight leads a task towards a home that is out of its reach. With more, many tasks move a short way.
	distanceWeight = 0.01

	// stepsPerLook is between looks at the clock, and stepsPerReview, for each station, between changes of price.
	stepsPerLook, stepsPerReview = 64, 10
	// A station's price is in temperatures for a cycle of excess. If it rises more slowly, a full line never comes to rest.
	firstPrice, leastPrice, mostPrice = 500, 1, 1e18
	priceRise, overloadRise           = 1.1, 1.05
	// Prices fall by this share at first, and by nothing once so much of the walk is over.
	priceFall, settling = 0.02, 0.9
)
