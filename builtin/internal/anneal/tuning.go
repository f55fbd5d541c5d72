package anneal

// The annealer's tuning numbers. They were set on the benchmarks, and none affects what is proven.

// Sharing out the budget. Each share is of what is left at the time.
const (
	// openingShare is for mending the start, and again for a first sweep through the levels.
	openingShare = 0.03
	// upperShare is the most for a level with others below it, and hardShare for the hard rules, without which nothing counts.
	upperShare, hardShare = 0.8, 0.9
	// guidedShare is for a level that has only a guiding one below it. It keeps that share however long it stalls.
	guidedShare = 0.85
	// pressShare is how long broken hard rules are pressed, by their smooth scores. The rest is for the least bad plan.
	pressShare = 0.7
	// patienceShare is how long such a level may go without a gain, if that is more than twice what its last gain took.
	patienceShare = 0.1
	// sampleShare is the most for measuring the steps that set the temperature.
	sampleShare = 0.02
	// Five rounds, each roundGrowth times as long as the last, fill a budget of allRounds. The short ones find the heat.
	roundGrowth, allRounds = 4, 1 + 4 + 16 + 64 + 256
	// epochsInRound is how often the lanes meet, unless an epoch would have fewer than epochMoves for each position.
	// Scoring in full and tracking afresh would then cost more than a few percent.
	epochsInRound, epochMoves = 64, 50
)

// Temperatures. Those of rules are in the least worsening, and the others follow a sample of worsenings.
const (
	// Rules have wide plateaus to roam, and do best if one more violation is accepted once in thousands of tries.
	ruleHot, ruleCold = 0.135, 0.09
	// On hard rules, and in one sum of rules with spots, all moves start around faults. They often trade one for another, which stirs the day with less heat.
	focusedHot, focusedCold = 0.09, 0.07
	// enoughSteps is the size of the sample, for which at most sampleTries moves are tried. Below fewestSteps it is not trusted.
	enoughSteps, sampleTries, fewestSteps = 400, 20_000, 100
	// A small but common worsening is one that one in smallStepRank undercuts.
	smallStepRank = 40
	// Beyond the median worsening, or hottestSteps small ones, a round is a random walk. The first starts at firstHeat of that.
	hottestSteps, firstHeat = 100, 1.0 / 8
	// A round starts no colder than coolestStart small steps, and cools by cooling, down to coldestEnd small steps.
	coolestStart, cooling, coldestEnd = 0.15, 30, 0.04
	// A round that gains roughGain of the slack had a rough start, which wants melting: the next is hotter by heatRise.
	// One that gains less is polishing, and one that gains nothing melted too much: the next is cooler by heatFall.
	roughGain, heatRise, heatFall = 0.03, 2.5, 0.25
)

// Every weighEvery moves, a broken rule's pressure grows by pressureRise, and all lose pressureFade of their distance
// from 1. An epoch starts afresh, so it has pressMoves at least, in which they settle several times over.
const weighEvery, pressureRise, pressureFade, pressMoves = 1000, 1.15, 0.03, 200_000

// A day of pressedDay units is pressed at the heat of other rules. A longer one takes longer to lose a new fault, so it
// must be colder in proportion. A shorter one is hotter, up to hottestPress times.
const pressedDay, hottestPress = 230, 1.8

// A repair starts at the mean cost of a position, and heats by repairRise after each epoch that mends nothing.
// At hottestRepair times that cost nearly every move is accepted, so it gives up.
const repairRise, hottestRepair = 2, 500

// repairEpochs covers setting up, which takes about one, and the two or so that mend a beam's plan.
const repairEpochs = 4

// Lanes.
const (
	// countedLanes is for an iteration budget. It cannot follow the cores, or the result would.
	countedLanes = 4
	// shortestStretch leaves a unit room to travel, and margin keeps most windows from seeing two lanes' work.
	shortestStretch, margin = 220, 16
	// One epoch in wholeEvery is not split, so that units can cross the whole day.
	wholeEvery = 8
	// longestBatch is the moves between two looks at the clock.
	longestBatch = 512
	// streak moves of one shape in a row let the processor predict its branches.
	streak = 16
)

// Choosing moves. Work is counted in Deltas of a simple rule.
const (
	// mostKindings is the most ways of being alike that get arms. More would thin out the wheel.
	mostKindings = 8
	// likeReach is how far a move looks for a like unit, and longestBlock about the most units that it takes at once.
	likeReach, longestBlock = 32, 12
	// On a first level of rules, nearPercent of aimed moves start up to nearReach from their spot. A fault goes
	// when its surroundings have been stirred into a lucky state, which blind moves do too rarely on a long day.
	nearPercent, nearReach = 62, 16
	// An accepted move earns plateauGain, since roaming helps too, and changeGain more if it changes the focus.
	plateauGain, changeGain = 4, 64
	// With no level above to hold, acceptance undervalues a long sifted move, which changes much,
	// and overvalues blocks, which are slow to price.
	siftedFavour, blockFavour = 6, 0.2
	// The wheel is dealt after firstDeal batches and then every dealEvery, and each time the past fades to fade.
	firstDeal, dealEvery, fade = 16, 64, 0.9
	// commonShare goes to all arms alike, so that none is forgotten. An arm is drawn less if its moves take more than dearWork.
	commonShare, dearWork = 0.15, 32
	// dearestSample is the most work that a sampled move may take.
	dearestSample = 200
)
