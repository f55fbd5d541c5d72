// Package testrun says how much a run of the tests is to do.
package testrun

import (
	"os"
	"testing"
)

// Cases returns how many of its random cases a test is to try. With -short, as under the race detector, that is a tenth.
func Cases(all int) int {
	if testing.Short() {
		return (all + 9) / 10
	}
	return all
}

// Long leaves a test out of a run with -short. It is for one that is slow, in code that quicker tests run too.
func Long(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes long")
	}
}

// Lack skips a test for want of a tool, or fails it where all tools are required.
func Lack(t testing.TB, reason ...any) {
	t.Helper()
	if os.Getenv("MMSRUN_REQUIRE_TOOLS") == "1" {
		t.Fatal(append([]any{"MMSRUN_REQUIRE_TOOLS is set: "}, reason...)...)
	}
	t.Skip(reason...)
}
