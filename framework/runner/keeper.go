package runner

import (
	"slices"
	"sync"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// keeper holds the best sequence that a sequencer has reported.
type keeper struct {
	evaluator *evaluator.Evaluator

	mutex  sync.Mutex
	best   framework.Sequence
	judged framework.Evaluation
	fault  error
	// gains count from start.
	start time.Time
	gains []Gain
}

func (k *keeper) offer(sequence framework.Sequence) { k.keep(sequence) }

// keep reports whether the sequence is now the one held. The later of two equals wins.
func (k *keeper) keep(sequence framework.Sequence) bool {
	var judged framework.Evaluation
	err := k.evaluator.Guard(func() (err error) {
		judged, err = k.evaluator.Evaluate(sequence)
		return err
	})
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if err != nil && k.fault == nil {
		k.fault = err
	}
	if err != nil || k.best.Products != nil && judged.Compare(k.judged) > 0 {
		return false
	}
	if k.best.Products == nil || judged.Compare(k.judged) < 0 {
		k.gains = appendGain(k.gains, time.Since(k.start), judged)
	}
	k.best, k.judged = sequence.Clone(), judged
	return true
}

func (k *keeper) progress() []Gain {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return slices.Clone(k.gains)
}

func (k *keeper) held() (framework.Sequence, error) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return k.best, k.fault
}

// settle gives the answer the best sequence seen, and its status. The status
// stays empty if there is neither a sequence nor a refusal.
func (k *keeper) settle(answer framework.Answer) (framework.Answer, error) {
	best, fault := k.held()
	if returned := answer.Sequence; len(returned.Products)+len(returned.Orders) > 0 {
		if best.Products == nil {
			best = returned
		} else {
			answer.Optimal = k.keep(returned) && answer.Optimal
			best, fault = k.held()
		}
	}
	switch {
	case fault != nil:
		return answer, fault
	case best.Products != nil || best.Orders != nil:
		var err error
		answer.Status, answer.Reason, answer.Message = framework.StatusOK, "", ""
		if len(best.Upstream) == 0 && len(k.evaluator.Problem().Shops) > 1 { // what holds for one order says nothing of several
			answer.Optimal, answer.Bounds, answer.ObjectiveBound = false, nil, 0
		}
		answer.Sequence, err = evaluator.Check(k.evaluator.Problem(), best)
		return answer, err
	}
	answer.Sequence, answer.Optimal = framework.Sequence{}, false
	switch answer.Status {
	case framework.StatusDeclined:
		explain(&answer, framework.ReasonNotApplicable, "the sequencer does not apply to this problem")
	case framework.StatusInfeasible:
		if answer.Reason == framework.ReasonProvenImpossible && len(k.evaluator.Problem().Shops) > 1 {
			answer.Reason = framework.ReasonNotFound
		}
		explain(&answer, framework.ReasonNotFound, "the sequencer found no buildable sequence")
	default:
		answer.Status = ""
	}
	return answer, nil
}

func explain(answer *framework.Answer, reason framework.Reason, message string) {
	if answer.Reason == "" {
		answer.Reason = reason
	}
	if answer.Message == "" {
		answer.Message = message
	}
}
