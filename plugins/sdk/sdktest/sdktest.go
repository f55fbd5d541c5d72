// Package sdktest holds a sequencer to what mmsrun expects of every one, from a Go
// test. "mmsrun plugin check" runs the same checks on a built plugin.
package sdktest

import (
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/conformance"
)

// Check runs a subtest for each promise: the sequencer meets the demand, survives
// edge cases, repeats with a seed and a budget of iterations, keeps a deadline and
// stops when cancelled. It may decline any problem, or report it infeasible.
//
// The sequencer runs in the test's own process. The options may be nil.
func Check(t *testing.T, sequencer framework.Sequencer, options framework.Options) {
	t.Helper()
	subject := conformance.Subject{Sequencer: sequencer, Options: options}
	if err := subject.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, check := range conformance.Checks() {
		t.Run(check.Name, func(t *testing.T) {
			note, err := check.Run(t.Context(), subject)
			if err != nil {
				t.Error(err)
			} else if note != "" {
				t.Log(note)
			}
		})
	}
}
