package wire

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// statuses lists the statuses by their number in the protocol.
func statuses() []framework.Status {
	return []framework.Status{
		pb.Answer_STATUS_OK:         framework.StatusOK,
		pb.Answer_STATUS_INFEASIBLE: framework.StatusInfeasible,
		pb.Answer_STATUS_DECLINED:   framework.StatusDeclined,
		pb.Answer_STATUS_TIMEOUT:    framework.StatusTimeout,
		pb.Answer_STATUS_ERROR:      framework.StatusError,
	}
}

// EncodeAnswer returns the message for an answer.
func EncodeAnswer(a framework.Answer) *pb.Answer {
	return &pb.Answer{
		Sequence: EncodeSequence(a.Sequence),
		Status:   pb.Answer_Status(slices.Index(statuses(), a.Status)),
		Reason:   string(a.Reason), Message: Text(a.Message),
		Iterations: a.Iterations, Optimal: a.Optimal, Bounds: a.Bounds, ObjectiveBound: a.ObjectiveBound,
	}
}

// DecodeAnswer undoes [EncodeAnswer].
func DecodeAnswer(m *pb.Answer) (framework.Answer, error) {
	known, status := statuses(), int(m.GetStatus())
	if status < 0 || status >= len(known) {
		return framework.Answer{}, fmt.Errorf("the answer has the unknown status %d", status)
	}
	return framework.Answer{
		Sequence: DecodeSequence(m.GetSequence()),
		Status:   known[status], Reason: framework.Reason(m.GetReason()), Message: m.GetMessage(),
		Iterations: m.GetIterations(), Optimal: m.GetOptimal(), Bounds: m.GetBounds(), ObjectiveBound: m.GetObjectiveBound(),
	}, nil
}

// EncodeSequence returns a message that shares nothing with the sequence.
func EncodeSequence(s framework.Sequence) *pb.Sequence {
	return &pb.Sequence{
		Products: numbers[int64](s.Products), Orders: numbers[int64](s.Orders),
		Upstream: lists.Map(s.Upstream, EncodeSequence), Lanes: numbers[int64](s.Lanes),
	}
}

// DecodeSequence undoes [EncodeSequence].
func DecodeSequence(m *pb.Sequence) framework.Sequence {
	return framework.Sequence{
		Products: numbers[int](m.GetProducts()), Orders: numbers[int](m.GetOrders()),
		Upstream: lists.Map(m.GetUpstream(), DecodeSequence), Lanes: numbers[int](m.GetLanes()),
	}
}

// EncodeConflicts returns the messages for a request's conflicts.
func EncodeConflicts(conflicts []framework.Conflict) []*pb.Conflict {
	return lists.Map(conflicts, func(c framework.Conflict) *pb.Conflict {
		return &pb.Conflict{Rules: c.Rules, Message: Text(c.Message)}
	})
}

// DecodeConflicts undoes [EncodeConflicts].
func DecodeConflicts(messages []*pb.Conflict) []framework.Conflict {
	return lists.Map(messages, func(m *pb.Conflict) framework.Conflict {
		return framework.Conflict{Rules: m.GetRules(), Message: m.GetMessage()}
	})
}

// Text mends a message for people, since protobuf refuses a string that is not UTF-8.
func Text(message string) string { return strings.ToValidUTF8(message, "\uFFFD") }
