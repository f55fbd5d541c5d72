package jobspec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

var reasonPattern = regexp.MustCompile(`^[a-z_]{0,40}$`)

// EncodeOutcome gives the elapsed nanoseconds as a varint, and then the answer with the progress.
func EncodeOutcome(outcome runner.Outcome) ([]byte, error) {
	message := wire.EncodeAnswer(outcome.Answer)
	for _, gain := range outcome.Progress {
		message.Progress = append(message.Progress, &pb.Gain{Nanoseconds: int64(gain.Elapsed), Hard: gain.Hard, Objective: gain.Objective})
	}
	answer, err := wire.Marshal(message)
	return append(binary.AppendVarint(nil, int64(outcome.Elapsed)), answer...), err
}

// DecodeOutcome undoes [EncodeOutcome], and refuses what no job could have given.
// The sequence is left to the evaluator.
func DecodeOutcome(data []byte) (runner.Outcome, error) {
	elapsed, size := binary.Varint(data)
	if size <= 0 || elapsed < 0 {
		return runner.Outcome{}, errors.New("it has no running time")
	}
	message := new(pb.Answer)
	if err := proto.Unmarshal(data[size:], message); err != nil {
		return runner.Outcome{}, err
	}
	answer, err := wire.DecodeAnswer(message)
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
	if bound := answer.ObjectiveBound; math.IsNaN(bound) || math.IsInf(bound, 0) {
		return runner.Outcome{}, fmt.Errorf("its bound on the objective is %g", bound)
	}
	outcome := runner.Outcome{Answer: answer, Elapsed: time.Duration(elapsed)}
	for _, gain := range message.GetProgress() {
		outcome.Progress = append(outcome.Progress, runner.Gain{Elapsed: time.Duration(gain.GetNanoseconds()), Hard: gain.GetHard(), Objective: gain.GetObjective()})
	}
	return outcome, nil
}
