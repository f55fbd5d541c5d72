package wire

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// kinds lists the kinds of option by their number in the protocol.
func kinds() []framework.Kind {
	return []framework.Kind{
		pb.Option_KIND_BOOL:      framework.KindBool,
		pb.Option_KIND_INT:       framework.KindInt,
		pb.Option_KIND_NUMBER:    framework.KindNumber,
		pb.Option_KIND_STRING:    framework.KindString,
		pb.Option_KIND_STRINGS:   framework.KindStrings,
		pb.Option_KIND_ATTRIBUTE: framework.KindAttribute,
		pb.Option_KIND_POSITION:  framework.KindPosition,
		pb.Option_KIND_SELECTOR:  framework.KindSelector,
		pb.Option_KIND_COSTS:     framework.KindCosts,
		pb.Option_KIND_PLAN_FILE: framework.KindPlanFile,
	}
}

// EncodeSequencer returns the description of a sequencer that a registry has accepted.
func EncodeSequencer(s framework.Sequencer) *pb.Sequencer {
	return &pb.Sequencer{
		Name: s.Name, Help: s.Help, Options: lists.Map(s.Options, encodeOption),
		NeedsParts: s.Needs.Parts, NeedsTimes: s.Needs.Times, NeedsCycleTime: s.Needs.CycleTime,
		TimeLimit: s.TimeLimit.Seconds(), HasCheck: s.Check != nil,
	}
}

// DecodeSequencer undoes [EncodeSequencer], and leaves the functions to the caller.
func DecodeSequencer(m *pb.Sequencer) framework.Sequencer {
	return framework.Sequencer{
		Name: m.GetName(), Help: m.GetHelp(), Options: lists.Map(m.GetOptions(), decodeOption),
		Needs:     framework.Needs{Parts: m.GetNeedsParts(), Times: m.GetNeedsTimes(), CycleTime: m.GetNeedsCycleTime()},
		TimeLimit: Duration(m.GetTimeLimit()),
	}
}

func encodeOption(o framework.Option) *pb.Option {
	// A default may be written loosely, such as 1 for 1.0. Without one, nothing is decoded.
	defaults, _ := framework.DecodeOptions([]framework.Option{o}, nil)
	return &pb.Option{
		Name: o.Name, Help: o.Help, Kind: pb.Option_Kind(slices.Index(kinds(), o.Kind)),
		DefaultValue: encodeValue(defaults[o.Name]), Required: o.Required,
		Min: o.Min, Max: o.Max, Choices: o.Choices, OrTime: o.OrTime,
	}
}

func decodeOption(m *pb.Option) framework.Option {
	kind := framework.Kind(m.Kind.String()) // for the registry to refuse by name
	if known := kinds(); m.Kind > 0 && int(m.Kind) < len(known) {
		kind = known[m.Kind]
	}
	return framework.Option{
		Name: m.Name, Help: m.Help, Kind: kind, Default: decodeValue(m.DefaultValue),
		Required: m.Required, Min: m.Min, Max: m.Max, Choices: m.Choices, OrTime: m.OrTime,
	}
}
