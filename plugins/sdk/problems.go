package sdk

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// shelf holds the last few large problems, each with its evaluator and its cache.
type shelf struct {
	criteria *framework.Registry

	mutex sync.Mutex
	kept  []keptProblem
}

type keptProblem struct {
	key     string
	request framework.Request
}

var errNotKept = errors.New("the problem is no longer kept")

func (s *shelf) keep(key string, message *pb.Problem) error {
	const room = 4
	request, err := s.prepare(message)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.kept = append(s.kept, keptProblem{key, request}); len(s.kept) > room {
		s.kept = slices.Delete(s.kept, 0, 1)
	}
	return nil
}

func (s *shelf) find(key string) (framework.Request, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, kept := range s.kept {
		if kept.key == key {
			return kept.request, nil
		}
	}
	return framework.Request{}, errNotKept
}

// request returns the job as a sequencer takes it.
func (s *shelf) request(job *pb.Job) (request framework.Request, err error) {
	if job.GetProblem() != nil {
		request, err = s.prepare(job.GetProblem())
		job.Source = nil // frees the message, which may be as large as the problem
	} else {
		request, err = s.find(job.GetProblemKey())
	}
	request.Options, request.Conflicts = wire.DecodeOptions(job.GetOptions()), wire.DecodeConflicts(job.GetConflicts())
	request.Seed, request.Iterations, request.Cores = job.GetSeed(), job.GetIterations(), max(1, int(job.GetCores()))
	return request, err
}

// prepare returns what all requests for a problem have in common.
func (s *shelf) prepare(message *pb.Problem) (framework.Request, error) {
	problem, err := wire.DecodeProblem(message)
	if err != nil {
		return framework.Request{}, err
	}
	judge, err := evaluator.New(problem, s.criteria)
	if faults := criterionFaults(err); len(faults) > 0 {
		return s.prepareWithout(faults, problem)
	} else if err != nil {
		return framework.Request{}, err
	}
	return judge.Request(), nil
}

// criterionFaults returns, by name, why the plugin cannot score a measure or a rule:
// it is the host's own, or newer than this SDK.
func criterionFaults(err error) map[string]error {
	faults := map[string]error{}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			if fault, ok := errors.AsType[*evaluator.CriterionError](err); ok {
				faults[fault.Name] = fmt.Errorf("only the host can score %q: %w", fault.Name, fault.Err)
			}
		}
	}
	return faults
}

// prepareWithout scores what it can. Only asking for the rest is an error, and so
// is Evaluate if the rest bears on which sequence is better.
func (s *shelf) prepareWithout(faults map[string]error, problem *framework.Problem) (framework.Request, error) {
	var decisive error
	unknown := func(c framework.Criterion) bool {
		if c.Hard && faults[c.Name] != nil {
			decisive = faults[c.Name]
		}
		return faults[c.Name] != nil
	}
	known := *problem
	known.Measures = slices.DeleteFunc(slices.Clone(problem.Measures), unknown)
	known.Rules = slices.DeleteFunc(slices.Clone(problem.Rules), unknown)
	for _, term := range slices.Concat(problem.Objective...) {
		if faults[term.Name] != nil {
			decisive, known.Objective = faults[term.Name], nil
		}
	}
	judge, err := evaluator.New(&known, s.criteria)
	if err != nil {
		return framework.Request{}, err
	}
	request := judge.Request()
	request.Problem = problem
	request.Scorer = func(name string) (*framework.Scorer, error) {
		if faults[name] != nil {
			return nil, faults[name]
		}
		return judge.Scorer(name)
	}
	if decisive != nil {
		request.Evaluate = func(framework.Sequence) (framework.Evaluation, error) { return framework.Evaluation{}, decisive }
	}
	return request, nil
}
