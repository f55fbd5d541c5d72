package beam

// The beam's tuning numbers. They were set on the benchmarks level, mixed and hard, and none affects what is proven.

// Sizes.
const (
	// memoryBudget is about what the prefixes of two positions may take.
	memoryBudget = 512 << 20
	widest       = 1 << 16
	// mostProducts keeps a search's three matrices under 450 MB.
	mostProducts = 6000
	// A terrain tells this many directions apart, as the time allows.
	fewestDirections, mostDirections = 300, 1200
	// worthACore is the work, in classes priced by the terrain, that repays waking another core.
	worthACore = 100_000
	// batchSize is how many children are priced in one call. The limit tightens between calls, which spares later ones.
	batchSize = 16
	// classesForASum is how many must share a sum of rules, on average, to repay making it for each prefix.
	classesForASum = 5
	// kindChecks is at how many positions a rule must show that it prices by kind.
	kindChecks = 32
)

// Spending the budget.
const (
	// probeWidth is that of the passes that choose the foresight and the pressure.
	probeWidth = 12
	// clearWin is what less foresight must score to be chosen: a narrow pass is noisy, and a wide one likes more.
	clearWin = 0.97
	// widening is the growth from pass to pass. It is steep, since only the last pass counts and the others are insurance.
	widening = 8
	// lastPassRatio is the time left, in passes like the latest, below which the next pass takes it all.
	lastPassRatio = 100
	// usableShare keeps a little of a pass's budget back, to finish and score the sequence in time.
	usableShare = 0.97
	// limitMargin is how far beyond its usual rise the worst rank is guessed. A low guess costs a second look at every node.
	limitMargin = 1.15
)

// Ranking.
const (
	// levelRatio is how many typical steps of a level one step of the level above outweighs.
	levelRatio = 1e3
	// horizon is how many positions early a unit may come where neither a terrain nor a pace steers.
	horizon = 32
	// ruledForesight replaces 1 where rules narrow the choice, so that a deviation takes longer to undo.
	ruledForesight = 2
	// terrainPressure is in a unit's squared lengths. Less leaves the day's end unbuildable, and more buys changeovers.
	// A day of more than commonDay units has longer to fall behind, so it grows by the power lengthPower.
	terrainPressure, commonDay, lengthPower = 150, 1200.0, 0.4
	// rulePressure is in steps of the first level, where there is no terrain to weigh against.
	rulePressure = 2
	// evenPressure and evenWidth are for a start that need only be even, and should take next to no time.
	evenPressure, evenWidth = 50, 4
	// Under hard rules that start keeps them first and the pace second, since moves mend a tight rule's faults slowly.
	hardEvenPressure, hardEvenWidth = 1, 16
	// pressureRise follows each pass that breaks a hard rule, at most pressureRises times.
	pressureRise, pressureRises = 1.4, 3
	// lumpinessPower is above 1 because a kind that comes in runs also pays a changeover to catch up.
	lumpinessPower = 1.9
	// Kinds of pooledLumpiness come in runs of two or more. A pool pays poolCharge times its remainder's square, over its
	// units and poolGrace. Less brings back the short runs at the day's end, and more narrows the choice all day.
	pooledLumpiness, poolCharge, poolGrace = 6, 17, 10
	// grace is added to the positions left, which keeps a pace's charge finite at its end.
	grace = 10
	// deadlinePull is the charge on a waiting unit, in pressures, times the positions left to it and deadlineGrace.
	deadlinePull, deadlineGrace = 12, 3
	// timedStiffness leaves little of the pace to units with deadlines: an even flow of them only narrows the choice.
	timedStiffness = 0.05
)
