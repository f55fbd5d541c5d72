package belief

// The tuning numbers. They were set on the benchmark tight, and none affects what is proven.

// Sizes.
const (
	// mostSteps is for one rule at one position. Once all rules together have mostLargeChains times that, the rest are left to moves.
	mostSteps, mostLargeChains = 4000, 4
	// A rule may have mostMarks, and mostStepsInAll at the positions that differ. Mapping more would take a good part of a second.
	mostMarks, mostStepsInAll = 64, 1_000_000
	// longestCycle is after how many positions a rule's states are still seen to come round, as they do with runs in whole packs.
	longestCycle = 32
	// margin is how many positions are read on each side of a stretch. It covers the longest window.
	margin = 64
	// fewestSweeps is what settles even an easy day. Every readEvery sweeps, it looks whether the rules are already kept.
	fewestSweeps, readEvery = 10, 4
	// Work is counted in a chain's steps: lotWork for a lot at a position, besides one for each chain, and markWork for a mark.
	lotWork, markWork, workInIteration = 10, 10, 200
)

// A claim is slight if it is less than that share of its lot's bids. The want that such claims see is renewed every refresh positions.
const slight, refresh = 0.03, 32

// Floors, which keep the arithmetic finite.
const (
	// doubt is the least weight of a mark. Far more lets rules be broken too lightly, and far less leaves no way out of a dead end.
	doubt = 1e-7
	// sure is how near a belief gets to 0 or 1, and faint the least weight of a state.
	sure, faint = 1e-12, 1e-80
)

// Leaning. In each sweep a position keeps memory of its leanings, and adds a share of its beliefs' logarithms.
const (
	// That share grows from firstLeaning to lastLeaning. Past 1 - memory, beliefs harden by themselves.
	// Few sweeps must lean more to get there, so both grow by haste over their number.
	firstLeaning, lastLeaning, memory, haste = 0.09, 0.33, 0.7, 6.0
	// firmest is the greatest difference between two leanings, and noise makes one try differ from the next.
	firmest, noise = 20, 0.5
)

// Tolls.
const (
	// A fit draws so many paths, and more for each mark. It ends after mostFits steps, or after one that is shorter than closeFit.
	drawnPaths, drawnForMark, mostFits, closeFit = 16, 6, 12, 0.1
	highestToll                                  = 15
)

// pace says how tolls close a gap: by which share, how far at most, and with what added to a variance, which may be 0.
type pace struct{ share, longest, slack float64 }

// fitting is for a chain on its own. Following is for the sweeps, in which the claims push too, and a bold step overshoots.
func fitting() pace   { return pace{1, 1.5, 0.05} }
func following() pace { return pace{0.4, 0.5, 1} }
