// Package jobspec writes down jobs and their outcomes, for a checkpoint to keep or
// a worker to run.
package jobspec

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
)

// Spec is everything that determines a job. What the scenario calls the job is no
// part of it, and nor is the number of cores.
type Spec struct {
	// Code is the identity of mmsrun's build.
	Code string `json:"code"`
	// Problem is the digest of the problem, with its measures, rules and objective.
	Problem string `json:"problem"`
	// Either Builtin names the sequencer's type, or Offer is set.
	Builtin string `json:"builtin,omitempty"`
	Offer   Offer  `json:"offer,omitzero"`
	// PluginSetup stands for the plugin's arguments and environment. It is never sent.
	PluginSetup string        `json:"-"`
	Options     []byte        `json:"options,omitempty"`
	Seed        int64         `json:"seed"`
	TimeLimit   time.Duration `json:"time_limit_ns,omitempty"`
	Iterations  int64         `json:"iterations,omitempty"`
	RepeatCycle bool          `json:"repeat_cycle,omitempty"`
}

// Key is a hash of the whole spec, in hexadecimal.
func (s Spec) Key() string { return digest(fmt.Appendf(nil, "%#v", s)) }

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Describe returns the spec of each job, for the build with the given identity.
func Describe(jobs []runner.Job, code string) ([]Spec, error) {
	specs, faults := make([]Spec, len(jobs)), make([]error, len(jobs))
	parallel.Each(len(jobs), min(4, runtime.GOMAXPROCS(0)), func(_, i int) { specs[i], faults[i] = describe(jobs[i], code) })
	for i, err := range faults {
		if err != nil {
			return nil, fmt.Errorf("cannot write down the job of %q: %w", jobs[i].Entry.Name, err)
		}
	}
	return specs, nil
}

func describe(job runner.Job, code string) (spec Spec, err error) {
	entry := job.Entry
	spec = Spec{
		Code: code, Seed: job.Seed,
		TimeLimit: entry.TimeLimit, Iterations: entry.Iterations, RepeatCycle: entry.RepeatCycle,
	}
	if entry.Plugin == "" {
		spec.Builtin = entry.Sequencer.Name
	} else {
		spec.Offer, spec.PluginSetup = OfferOf(entry.Plugin, entry.Sequencer), entry.Plugin
	}
	if spec.Options, err = wire.MarshalOptions(entry.Options); err != nil {
		return spec, err
	}
	if len(spec.Options) == 0 {
		spec.Options = nil // as it comes back from JSON, so that the key stays
	}
	spec.Problem, err = problemDigest(job.Evaluator)
	return spec, err
}

// problemDigest hashes each problem once, however many jobs and executors ask.
func problemDigest(judge *evaluator.Evaluator) (string, error) {
	type hashed struct {
		digest string
		err    error
	}
	found := framework.Cached(judge.Request().Cache, hashed{}, func() hashed {
		data, err := wire.MarshalProblem(judge.Problem())
		return hashed{digest(data), err}
	})
	return found.digest, found.err
}

// DecodeProblem undoes [wire.MarshalProblem], if the data has the digest that a spec gives.
func DecodeProblem(data []byte, wanted string) (*framework.Problem, error) {
	if digest(data) != wanted {
		return nil, errors.New("it does not match its checksum")
	}
	return wire.UnmarshalProblem(data)
}

// Job undoes [Describe], given the sequencer and the problem that the spec names.
func (s Spec) Job(name string, sequencer framework.Sequencer, judge *evaluator.Evaluator) (runner.Job, error) {
	options, err := wire.UnmarshalOptions(s.Options)
	if err != nil {
		return runner.Job{}, err
	}
	entry, err := runner.Entry{
		Name: name, Sequencer: sequencer, Plugin: s.Offer.Plugin, Options: options,
		TimeLimit: s.TimeLimit, Iterations: s.Iterations, RepeatCycle: s.RepeatCycle,
	}.Fit(judge.Problem())
	return runner.Job{Evaluator: judge, Entry: entry, Seed: s.Seed}, err
}
