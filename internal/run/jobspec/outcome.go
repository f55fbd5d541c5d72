package jobspec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
)

var reasonPattern = regexp.MustCompile(`^[a-z_]{0,40}$`)

// EncodeOutcome gives the elapsed nanoseconds as a varint, and then the answer.
func EncodeOutcome(outcome runner.Outcome) ([]byte, error) {
	answer, err := wire.MarshalAnswer(outcome.Answer)
	return append(binary.AppendVarint(nil, int64(outcome.Elapsed)), answer...), err
}

// DecodeOutcome undoes [EncodeOutcome], and refuses what no job could have given.
// The sequence is left to the evaluator.
func DecodeOutcome(data []byte) (runner.Outcome, error) {
	elapsed, size := binary.Varint(data)
	if size <= 0 || elapsed < 0 {
		return runner.Outcome{}, errors.New("it has no running time")
	}
	answer, err := wire.UnmarshalAnswer(data[size:])
	if err != nil {
		return runner.Outcome{}, err
	}
	if answer.Status == "" || !reasonPattern.MatchString(string(answer.Reason)) {
		return runner.Outcome{}, errors.New("its status or its reason is faulty")
	}
	for name, bound := range answer.Bounds {
		if math.IsNaN(bound) || math.IsInf(bound, 0) {
			return runner.Outcome{}, fmt.Errorf("its bound on %.80q is %g", name, bound)
		}
	}
	return runner.Outcome{Answer: answer, Elapsed: time.Duration(elapsed)}, nil
}
