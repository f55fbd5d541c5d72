package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

// verdict holds all the reasons why a run does not exit with 0.
type verdict struct {
	interrupted   bool
	failed, unmet []string
}

func (v *verdict) fail(failures ...error) {
	for _, err := range failures {
		v.failed = append(v.failed, "Error: "+safetext.Line(err.Error()))
	}
}

func judge(document *report.Document, outputFailures []error, interrupted bool) verdict {
	v := verdict{interrupted: interrupted}
	v.fail(outputFailures...)
	for i := range document.Demands {
		v.addDemand(document, &document.Demands[i])
	}
	if h := document.Horizon; h != nil {
		for _, fault := range h.Faults {
			if slices.ContainsFunc(h.Days, func(day report.Day) bool { return day.Frozen && isAbout(fault, day) }) {
				fault += ". " + thaw(document)
			}
			v.unmet = append(v.unmet, "Unmet: "+safetext.Line(fault))
		}
		v.addChecks(h.Scenario, h.Checks)
	}
	return v
}

func (v *verdict) addChecks(where string, checks []report.Check) {
	for _, check := range checks {
		if !check.Holds {
			v.unmet = append(v.unmet, safetext.Line(fmt.Sprintf("Unmet: %s: check %q failed: %s", where, check.Name, check.Message)))
		}
	}
}

func (v *verdict) addDemand(document *report.Document, d *report.Demand) {
	where := safetext.Line(d.Scenario + " / " + d.Demand)
	for i := range d.Results {
		r := &d.Results[i]
		if r.Status == framework.StatusError || r.Status == framework.StatusTimeout && r.Reason != framework.ReasonInterrupted {
			// A plugin's message may run to several lines, which must not pass for ours.
			message := strings.ReplaceAll(r.Message, "\n", "\n    ")
			v.failed = append(v.failed, fmt.Sprintf("Error: %s: %s: %s", where, safetext.Line(d.Label(r)), message))
		}
	}
	unmet := func(reason string) { v.unmet = append(v.unmet, "Unmet: "+where+": "+safetext.Line(reason)) }
	switch recommended := d.Recommended(); {
	case recommended == nil:
		if !v.interrupted {
			unmet("no sequence was found" + refusals(d))
		}
		return
	case recommended.Fallback && parted(document, d) != "":
		unmet(d.Warning() + ". " + parted(document, d))
	case recommended.Fallback && document.Horizon != nil && slices.ContainsFunc(document.Horizon.Days, func(day report.Day) bool { return day.Frozen && document.DemandOf(day) == d }):
		unmet(d.Warning() + ". The day is frozen, so its units were not moved. " + thaw(document))
	case recommended.Fallback && d.Given && len(d.Conflicts) == 0:
		unmet(d.Warning())
	case recommended.Fallback && document.Horizon == nil:
		unmet(d.Warning() + "; " + prospects(d) + ". " + wayOut(document, d))
	case recommended.Fallback:
		unmet(d.Warning() + "; " + prospects(d))
	}
	v.addChecks(d.Scenario+" / "+d.Demand, d.Checks)
}

func isAbout(fault string, day report.Day) bool {
	return strings.HasPrefix(fault, day.Scenario+" / "+day.Demand+": ")
}

// thaw names the most frozen days that leave all days free that cannot be built as they are frozen.
func thaw(document *report.Document) string {
	h := document.Horizon
	first := slices.IndexFunc(h.Days, func(day report.Day) bool {
		d := document.DemandOf(day)
		isBroken := d != nil && d.Recommended() != nil && d.Recommended().Fallback
		return day.Frozen && (isBroken || slices.ContainsFunc(h.Faults, func(fault string) bool { return isAbout(fault, day) }))
	})
	return fmt.Sprintf("Correct the cause, or run once with --frozen %d to let the frozen units of %s move", h.Days[first].MostFrozen, h.Days[first].Demand)
}

// parted explains an earlier shop's broken rule by the frozen units that have left a day or come to it. It is empty if there are none.
func parted(document *report.Document, d *report.Demand) string {
	broken := d.BrokenHardRules(d.Recommended())
	i := slices.IndexFunc(broken, func(rule report.Rule) bool {
		return slices.ContainsFunc(d.Shops[:max(0, len(d.Shops)-1)], func(s report.Shop) bool { return s.Name == rule.Shop })
	})
	if i < 0 || document.Horizon == nil || document.Horizon.Replan == nil {
		return ""
	}
	for _, c := range document.Horizon.Replan.Changes {
		if c.Frozen && c.From != nil && c.To != nil && c.To.Scenario == d.Scenario && c.From.Demand < c.To.Demand && (c.From.Demand == d.Demand || c.To.Demand == d.Demand) {
			return fmt.Sprintf("Frozen order %q has been pushed from %s to %s. Every shop builds the same units in a day, so that has changed the sequence of shop %q too. Run once with --frozen 0",
				c.Order, c.From.Demand, c.To.Demand, broken[i].Shop)
		}
	}
	return ""
}

func refusals(d *report.Demand) string {
	var reasons []string
	for _, r := range d.Results {
		if r.Status == framework.StatusInfeasible || r.Status == framework.StatusDeclined {
			reasons = append(reasons, fmt.Sprintf("; %s: %s: %s", r.Sequencer, r.Status, r.Message))
		}
	}
	return strings.Join(slices.Compact(reasons), "")
}

func prospects(d *report.Demand) string {
	if slices.ContainsFunc(d.Results, func(r report.Result) bool { return r.Reason == framework.ReasonProvenImpossible }) {
		return "it is proven that no sequence keeps the hard rules"
	}
	return "a sequence that keeps the hard rules may still exist"
}

func (v verdict) code() int {
	switch {
	case v.interrupted:
		return exitInterrupted
	case len(v.failed) > 0:
		return exitFailed
	case len(v.unmet) > 0:
		return exitUnmet
	}
	return exitOK
}

// tell gives the reasons on standard error, which a script's user sees whatever
// becomes of standard output, and returns the command's error.
func (v verdict) tell(console *terminal.Console) error {
	if v.code() == exitOK {
		return nil
	}
	const listed = 20
	for _, reasons := range [][]string{v.failed, v.unmet} {
		for _, reason := range reasons[:min(listed, len(reasons))] {
			console.Say(reason)
		}
		if len(reasons) > listed {
			console.Say(fmt.Sprintf("... and %d more; the results hold them all", len(reasons)-listed))
		}
	}
	if v.interrupted {
		console.Say("Interrupted: the results are the best found so far.")
	}
	return &exitError{code: v.code()}
}
