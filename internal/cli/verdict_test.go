package cli

import (
	"errors"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

func TestExitCodePrecedence(t *testing.T) {
	var (
		best     = report.Result{Status: framework.StatusOK, Best: true}
		fallback = report.Result{Status: framework.StatusInfeasible, Fallback: true, Reason: framework.ReasonNotFound}
		declined = report.Result{Status: framework.StatusDeclined, Message: "too large"}
		crashed  = report.Result{Status: framework.StatusError, Message: "crashed"}
		late     = report.Result{Status: framework.StatusTimeout, Reason: framework.ReasonTimeLimit, Message: "too slow"}
	)
	for name, test := range map[string]struct {
		results                              []report.Result
		failedCheck, failedWrite, interrupts bool
		code                                 int
		reason                               string
	}{
		"one ok result is enough":  {results: []report.Result{declined, best, {Status: framework.StatusInfeasible}}},
		"all decline":              {results: []report.Result{declined}, code: 3, reason: "too large"},
		"only a fallback":          {results: []report.Result{fallback}, code: 3, reason: "may still exist"},
		"failed check":             {results: []report.Result{best}, failedCheck: true, code: 3, reason: "uneven"},
		"timeout beside a best":    {results: []report.Result{best, late}, code: 1, reason: "too slow"},
		"error before check":       {results: []report.Result{best, crashed}, failedCheck: true, code: 1, reason: "crashed"},
		"output before fallback":   {results: []report.Result{fallback}, failedWrite: true, code: 1, reason: "disk full"},
		"interrupt before the lot": {results: []report.Result{fallback, crashed}, failedWrite: true, interrupts: true, code: 130, reason: "Interrupted"},
	} {
		demand := report.Demand{Results: test.results, Checks: []report.Check{{Holds: !test.failedCheck, Message: "uneven"}}}
		var failures []error
		if test.failedWrite {
			failures = []error{errors.New("disk full")}
		}
		var stderr strings.Builder
		code, _ := conclude(judge(&report.Document{Demands: []report.Demand{demand}}, failures, test.interrupts).tell(terminal.NewConsole(&stderr)))
		if code != test.code || !strings.Contains(stderr.String(), test.reason) || (stderr.Len() == 0) != (code == 0) {
			t.Errorf("%s: exit %d with %q, want %d with %q", name, code, &stderr, test.code, test.reason)
		}
	}
}
