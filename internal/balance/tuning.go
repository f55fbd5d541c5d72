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
