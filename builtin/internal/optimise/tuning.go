package optimise

// How the optimisers share out a budget. Each share is of what is left at the time.
const (
	// ratesShare is the most that one measure's optimum may take, where other terms need time too.
	ratesShare = 0.5
	// blindStartShare is the most for sequencers that know nothing of the hard rules, and will hardly keep them by chance.
	blindStartShare = 0.1
	// The probes take milliseconds on a common day. These only stop them from eating a short budget on a long one.
	autoProbeShare, beamProbeShare = 0.1, 0.2
	// trialShare is for the beam and for moves each to show what they can do.
	trialShare = 0.04
	// A repair mostly takes milliseconds. The first is kept short since it may be hopeless, and the last saves the widest pass.
	// A long day's first may need more than its share, and gets up to the last's.
	firstRepairShare, lastRepairShare = 0.1, 0.5
	// wholeShare is for polishing a plan for all shops that the hints give.
	wholeShare = 0.5
	// pairsShare is the part of a proof's work for bounds from pairs of rules. Their steps are quick, so it is some 3% of the time.
	pairsShare = 0.15
	// clearWin is what moves must score, against the beam's plan that they start from, to keep the time.
	// They polish any pass by a few percent, and a wider pass gains more than that.
	clearWin = 0.95
	// beamShare leaves moves the time to mend and polish what the beam's ranking only guesses at.
	beamShare = 0.5
	// beamShareOfSquares is for sums of squares, which the beam sees exactly, and where moves add next to nothing.
	beamShareOfSquares = 0.9
	// nanosecondsForProofStep is about twice what a step takes, so that a failed proof costs half the time at most.
	nanosecondsForProofStep = 8
	// countedProofWork is a second or so, since a count of iterations says little about patience.
	countedProofWork = 300_000_000
)

// How a line with shops shares it out.
const (
	// firstRoundShare gives a whole plan early, and strictShare is for one order that keeps all shops' hard rules.
	firstRoundShare, strictShare = 0.03, 0.3
	// restartShare is for a second round, where the first has broken hard rules.
	restartShare = 0.15
	// firstRoundLimit cuts that round off, where even the narrowest beam would take all the time.
	firstRoundLimit = 0.25
	// oneOrderShare is for each trial of one order for all shops. It leads, or gains fast, if it scores clearLead times as much or less.
	oneOrderShare, clearLead = 0.03, 0.7
	// leaderShare is for a round from that order. The buffers may still do better from one that only gathers.
	leaderShare = 0.5
	// Within a round, the anchor has the foremost priorities and the hardest task. Moves get what the beams leave.
	anchorShare, crossingShare = 0.85, 0.8
)

// Keeping the hard rules.
const (
	// rebuildShare is for finding a buildable plan, and hopelessShare where there is none. The rest is for the least bad one.
	rebuildShare, hopelessShare = 0.93, 0.3
	// Where the beam's first pass, times passMargin for mending it, would take over dearPassShare of the time,
	// any buildable plan comes first. That gets the rest of the time, or nearly all if the pass cannot fit.
	dearPassShare, passMargin = 0.35, 1.4
	// evenShare is the most for a start in which every rule's units come evenly.
	evenShare = 0.03
	// beliefShare leaves a try some time to mend its plan.
	beliefShare = 0.8
	// A plan is mended for fewestMendingMoves, and mendingMoves more for each position. Beyond that, a fresh one has a better chance.
	fewestMendingMoves, mendingMoves = 200_000, 150
	// Moves go on for as long as each turn leaves less than fastGain of the faults.
	fastGain = 0.6
	// countedTries is for an iteration budget. It cannot follow the cores, or the result would.
	// A try may take some 100 MB, so mostTries run at once.
	countedTries, mostTries = 2, 8
	// A try's work grows with the square of its length, so on a day above longestWholeDay it takes a rebuiltStretch.
	longestWholeDay, rebuiltStretch = 1600, 800
)

// sweeps is for one round after another. Most days need few, and the tightest do best with many.
func sweeps() []int { return []int{50, 70, 120, 200, 300} }
