package cli

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/horizon"
	"github.com/mmsrun/mmsrun/internal/load"
	"github.com/mmsrun/mmsrun/internal/write/report"
	"github.com/mmsrun/mmsrun/internal/write/terminal"
)

// planHorizon plans a campaign's one horizon, or scores the plan that was given for it.
func planHorizon(ctx context.Context, console *terminal.Console, campaign *load.Campaign, executor runner.Executor) (*report.Document, error) {
	var week *horizon.Week
	var err error
	if h := campaign.Horizons[0]; campaign.Plan != nil {
		week, err = h.Score(campaign.Plan)
	} else {
		week, err = h.Solve(ctx, horizon.Config{Executor: executor, Progress: func(activity string, finished, total int) {
			if console.SetProgress(finished, total); ctx.Err() == nil {
				console.SetStatus(activity + "; Ctrl-C keeps the days that are done")
			}
		}})
	}
	if err != nil {
		return nil, &exitError{exitFailed, err}
	}
	return report.OfWeek(week), nil
}

func (v *verdict) addHorizon(h *report.Horizon) {
	for _, fault := range h.Faults {
		v.unmet = append(v.unmet, "Unmet: "+safetext.Line(fault))
	}
	for _, check := range h.Checks {
		if !check.Holds {
			v.unmet = append(v.unmet, safetext.Line(fmt.Sprintf("Unmet: %s: check %q failed: %s", h.Scenario, check.Name, check.Message)))
		}
	}
}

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
			return "The proof rests on the frozen units: freeze fewer, or others"
		case blamesPrevious.MatchString(conflict.Message):
			return "The proof rests on the previous units: check them, add orders that may follow them, or try forgive_previous = true in the rule"
		}
	}
	also := ""
	if d.Line.CycleTime == 0 {
		also = ", and give the line a cycle_time"
	}
	if slices.ContainsFunc(document.Demands, func(other report.Demand) bool { return other.Scenario == d.Scenario && other.Demand != d.Demand }) {
		also += fmt.Sprintf(", then run with --demand %q", d.Demand)
	}
	return "To find the fewest orders to defer, add " + d.OneDay() + also + ". With empty_slots = 10 in that block, it leaves up to 10 slots empty instead, and due names the attribute that says which orders are urgent"
}

// describeHorizons has a line for each, whose sizes show what was understood.
func describeHorizons(horizons []*horizon.Horizon) string {
	var lines strings.Builder
	for _, h := range horizons {
		dates, slots := map[string]bool{}, 0
		for _, day := range h.Days {
			dates[day.Name()], slots = true, slots+day.Slots
		}
		fmt.Fprintf(&lines, "%s is valid: a horizon of %s, %s, %s, %s\n", safetext.Line(h.Name),
			words.Count(len(dates), "working day"), words.Count(len(h.Lines), "line"), words.Count(slots, "slot"), words.Count(len(h.Orders), "unit"))
	}
	return lines.String()
}
