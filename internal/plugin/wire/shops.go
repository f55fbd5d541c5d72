package wire

import (
	"google.golang.org/protobuf/proto"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

func encodeShop(s framework.Shop) *pb.Shop {
	return &pb.Shop{
		Name: s.Name, Buffer: encodeBuffer(s.Buffer), Given: s.Given,
		Previous: lists.Map(s.Previous, encodeUnit), Frozen: lists.Map(s.Frozen, encodeUnit),
	}
}

func decodeShop(m *pb.Shop) framework.Shop {
	return framework.Shop{
		Name: m.GetName(), Buffer: decodeBuffer(m.GetBuffer()), Given: m.GetGiven(),
		Previous: lists.Map(m.GetPrevious(), decodeUnit), Frozen: lists.Map(m.GetFrozen(), decodeUnit),
	}
}

func encodeBuffer(b framework.Buffer) *pb.Buffer {
	m := &pb.Buffer{
		Lanes: int64(b.Lanes), Depth: int64(b.Depth), Places: int64(b.Places), Fill: int64(b.Fill), Ahead: numbers[int64](b.Ahead),
		Waiting: lists.Map(b.Waiting, func(w framework.Waiting) *pb.Buffer_Waiting {
			return &pb.Buffer_Waiting{Unit: encodeUnit(w.Unit), Lane: int64(w.Lane)}
		}),
	}
	if proto.Size(m) == 0 {
		return nil
	}
	return m
}

func decodeBuffer(m *pb.Buffer) framework.Buffer {
	return framework.Buffer{
		Lanes: int(m.GetLanes()), Depth: int(m.GetDepth()), Places: int(m.GetPlaces()), Fill: int(m.GetFill()), Ahead: numbers[int](m.GetAhead()),
		Waiting: lists.Map(m.GetWaiting(), func(w *pb.Buffer_Waiting) framework.Waiting {
			return framework.Waiting{Unit: decodeUnit(w.GetUnit()), Lane: int(w.GetLane())}
		}),
	}
}
