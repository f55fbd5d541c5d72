package fit

// Bounds. Each scale costs a sum for every state, and few beyond the strongest ever decide.
const (
	mostParts          = 12
	mostLengths        = 40
	roundingsOfAFamily = 2
	mostFixedScales    = 16
	// Weighing all that comes before each task grows with the square of the tasks. Above this, it is done by time alone.
	mostTasksWeighedByAll = 1500
)

// The effort of an attempt. Width pays more than the loads of each state do, except where a load must fill the cycle exactly.
const (
	triesToDouble         = 4
	firstSteps            = 500
	stepsPower            = 0.3
	mostSteps             = 1 << 22
	readyForTwiceTheSteps = 128
	// A task that is due within so many stations is pressed.
	stationsOfPressure = 10
	// Near the ends of a line there are few states, and each may have the steps of so many that are missing.
	mostStepsShared = 64
	// One attempt in so many aims below the next better value. It shares no factor with the number of recipes.
	triesForOneLow = 3
	// chanceShare is enough to break ties differently in each attempt.
	chanceShare = 0.02
	// homeWorth, in cycles, is for a task that stays. From 0.1 to 1 it makes little difference.
	homeWorth = 0.5
)

// All beams together take about mostBytes.
const (
	mostBytes     = 300 << 20
	bytesOfAState = 600
	bytesOfATask  = 12
)

const (
	// stepsInOne makes a step of [Effort] about as long as a move of a sequencer.
	stepsInOne = 64
	// stepsBetweenLooks is about a tenth of a millisecond.
	stepsBetweenLooks = 1 << 14
)

// recipes has strong likings for lines that must leave much idle time, and faint ones for those that may leave almost none.
// Which end is the easier differs from line to line.
func recipes() []recipe {
	return []recipe{
		{fills: bothEnds, long: 1, urgent: 1},
		{fills: back, long: 0.03, urgent: 0.02},
		{fills: front, long: 1, urgent: 1},
		{fills: bothEnds, long: 0.15, urgent: 0.3},
		{fills: back, long: 1, urgent: 1},
		{fills: front, long: 0.03, urgent: 0.02},
		{fills: bothEnds, long: 0.01, urgent: 0.01},
	}
}
