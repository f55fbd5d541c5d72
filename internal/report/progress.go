package report

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Merit is what sequences are compared by.
type Merit struct {
	// Hard is the sum of the hard rules' scores.
	Hard      float64   `json:"hard,omitempty"`
	Objective []float64 `json:"objective"`
}

// Gain is a moment at which a search had a better sequence than before.
type Gain struct {
	Seconds float64 `json:"seconds"`
	// Hard and Objective are as in Merit.
	Hard      float64   `json:"hard,omitempty"`
	Objective []float64 `json:"objective"`
}

func (g Gain) merit() Merit { return Merit{g.Hard, g.Objective} }

func newGain(g runner.Gain) Gain { return Gain{g.Elapsed.Seconds(), g.Hard, g.Objective} }

// fall returns the first priority on which a result differs from an earlier merit, and the share of that which it saves.
func fall(earlier Merit, r *Result) (priority int, share float64) {
	for i, value := range r.Objective {
		before, after := framework.Evaluation{Objective: earlier.Objective[:i+1]}, framework.Evaluation{Objective: r.Objective, Rounding: r.Rounding}
		if after.Compare(before) != 0 {
			return i, Gap(earlier.Objective[i], value)
		}
	}
	return 0, 0
}

func (d *Demand) priorityName(priority int) string {
	switch terms := d.Objective[priority]; {
	case len(terms) == 1:
		return terms[0].Name
	case len(d.Objective) == 1:
		return "the objective"
	}
	return fmt.Sprint("priority ", priority+1)
}

// Gained says what the recommended sequence gains over the order list as it stood. It is empty if that is nothing.
func (d *Demand) Gained() string {
	r := d.Recommended()
	if d.AsListed == nil || d.inHorizon || r == nil || r.Fallback {
		return ""
	}
	priority, share := fall(*d.AsListed, r)
	switch {
	case share == 0 && d.AsListed.Hard > 0:
		return "buildable, while the list as it stood broke hard rules"
	case share == 0:
		return ""
	}
	text := fmt.Sprintf("%s lower on %s than the list as it stood", percent(share), d.priorityName(priority))
	if d.AsListed.Hard > 0 {
		return text + ", which broke hard rules"
	}
	return text + fmt.Sprintf(", at %s", words.Number(d.AsListed.Objective[priority]))
}

// StillGaining says what the second half of a search's time gained, if that is enough for more time to be worth trying.
func (d *Demand) StillGaining(r *Result) string {
	const worthMentioning = 0.005
	half := slices.IndexFunc(r.Progress, func(g Gain) bool { return g.Seconds > r.Seconds/2 })
	if half < 0 || d.optimal() != nil {
		return ""
	}
	earlier := r.Progress[max(0, half-1)].merit() // on a long day, even the first sequence may come late
	if hard := d.Evaluation(r).Hard; Gap(earlier.Hard, hard) > 0 {
		return fmt.Sprintf("in the second half of its time, the score of the hard rules fell from %s to %s", words.Number(earlier.Hard), words.Number(hard))
	}
	if priority, share := fall(earlier, r); share >= worthMentioning {
		return fmt.Sprintf("in the second half of its time, %s fell by %s", d.priorityName(priority), percent(share))
	}
	return ""
}

func (d *Demand) checkMerits() error {
	misfit := func(m Merit) bool { return len(m.Objective) != len(d.Objective) }
	if d.AsListed != nil && misfit(*d.AsListed) {
		return errors.New(`"as_listed" does not fit the objective`)
	}
	for _, r := range d.Results {
		if slices.ContainsFunc(r.Progress, func(g Gain) bool { return misfit(g.merit()) || r.Sequence == nil }) {
			return fmt.Errorf("the progress of %q does not fit its objective", r.Sequencer)
		}
	}
	return nil
}
