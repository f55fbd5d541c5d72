// Package wire turns the framework's plain data into the messages of the plugin
// protocol and back. Plugins, workers and checkpoints all use it.
//
// Decoding takes any message without a panic, but does not judge what it holds:
// that is for Problem.Validate and the evaluator.
package wire

import (
	"math"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// Marshal encodes a message so that, within one build, equal messages give equal bytes.
func Marshal(message proto.Message) ([]byte, error) {
	return proto.MarshalOptions{Deterministic: true}.Marshal(message)
}

// MarshalProblem is [EncodeProblem], then [Marshal].
func MarshalProblem(p *framework.Problem) ([]byte, error) {
	message, err := EncodeProblem(p)
	if err != nil {
		return nil, err
	}
	return Marshal(message)
}

// UnmarshalProblem undoes [MarshalProblem].
func UnmarshalProblem(data []byte) (*framework.Problem, error) {
	message := new(pb.Problem)
	if err := proto.Unmarshal(data, message); err != nil {
		return nil, err
	}
	return DecodeProblem(message)
}

// MarshalOptions encodes decoded options with [Marshal], as a job that holds nothing else.
func MarshalOptions(options framework.Options) ([]byte, error) {
	values, err := EncodeOptions(options)
	if err != nil {
		return nil, err
	}
	return Marshal(&pb.Job{Options: values})
}

// UnmarshalOptions undoes [MarshalOptions].
func UnmarshalOptions(data []byte) (framework.Options, error) {
	message := new(pb.Job)
	if err := proto.Unmarshal(data, message); err != nil {
		return nil, err
	}
	return DecodeOptions(message.GetOptions()), nil
}

// Duration turns the protocol's seconds into a duration from 0 to a century.
func Duration(seconds float64) time.Duration {
	const century = 100 * 365 * 24 * time.Hour
	if !(seconds > 0) {
		return 0
	}
	return time.Duration(math.Round(min(seconds, century.Seconds()) * float64(time.Second)))
}

// eachValue converts the values of a map.
func eachValue[A, B any](from map[string]A, convert func(A) B) map[string]B {
	to := make(map[string]B, len(from))
	for key, value := range from {
		to[key] = convert(value)
	}
	return to
}

func numbers[B, A ~int | ~int32 | ~int64](from []A) []B {
	return lists.Map(from, func(n A) B { return B(n) })
}
