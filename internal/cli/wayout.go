package cli

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/report"
)

// These know the proofs that deferring orders does not answer. A conflict has its cause only in words.
var (
	blamesFrozen   = regexp.MustCompile(`^(whatever follows )?the frozen units`)
	blamesPrevious = regexp.MustCompile(`^(whatever follows )?the previous |forgive_previous = true`)
)

// wayOut says how a day that cannot be built becomes one that can.
func wayOut(document *report.Document, d *report.Demand) string {
	for _, conflict := range d.Conflicts {
		switch {
		case blamesFrozen.MatchString(conflict.Message):
			return "The frozen units are the cause: freeze fewer units, or different ones"
		case blamesPrevious.MatchString(conflict.Message):
			return "The previous units are the cause: check them, add orders that may follow them, or try forgive_previous = true in the rule"
		}
	}
	also := ""
	if d.Line.CycleTime == 0 {
		also = ", and give the line a cycle_time"
	}
	if slices.ContainsFunc(document.Demands, func(other report.Demand) bool { return other.Scenario == d.Scenario && other.Demand != d.Demand }) {
		also += fmt.Sprintf(", then run with --demand %q", d.Demand)
	}
	return "To find the fewest orders to defer, add " + d.OneDay() + also + ". With empty_slots = 10 in that block, it leaves up to 10 slots empty instead. The setting due names the attribute that says which orders are urgent"
}
