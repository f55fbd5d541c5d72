package wire

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// EncodeOptions takes options as [framework.DecodeOptions] returns them.
func EncodeOptions(options framework.Options) (map[string]*pb.Value, error) {
	values := make(map[string]*pb.Value, len(options))
	for name, option := range options {
		if option == nil {
			continue
		}
		if values[name] = encodeValue(option); values[name] == nil {
			return nil, &framework.OptionError{Option: name, Message: fmt.Sprintf("a %T is not a decoded value", option)}
		}
	}
	return values, nil
}

// DecodeOptions undoes [EncodeOptions].
func DecodeOptions(values map[string]*pb.Value) framework.Options {
	return eachValue(values, decodeValue)
}

// encodeValue returns nil for a type that no kind of option has.
func encodeValue(value any) *pb.Value {
	switch v := value.(type) {
	case bool:
		return &pb.Value{Kind: &pb.Value_Flag{Flag: v}}
	case int:
		return &pb.Value{Kind: &pb.Value_Integer{Integer: int64(v)}}
	case float64:
		return &pb.Value{Kind: &pb.Value_Number{Number: v}}
	case string:
		return &pb.Value{Kind: &pb.Value_Text{Text: v}}
	case []string:
		return &pb.Value{Kind: &pb.Value_Texts{Texts: encodeTexts(v)}}
	case framework.Selector:
		return &pb.Value{Kind: &pb.Value_Selector{Selector: encodeSelector(v)}}
	case map[string]map[string]float64:
		return &pb.Value{Kind: &pb.Value_Costs{Costs: encodeCosts(v)}}
	}
	return nil
}

func decodeValue(m *pb.Value) any {
	switch v := m.GetKind().(type) {
	case *pb.Value_Flag:
		return v.Flag
	case *pb.Value_Integer:
		return int(v.Integer)
	case *pb.Value_Number:
		return v.Number
	case *pb.Value_Text:
		return v.Text
	case *pb.Value_Texts:
		return decodeTexts(v.Texts)
	case *pb.Value_Selector:
		return decodeSelector(v.Selector)
	case *pb.Value_Costs:
		return decodeCosts(v.Costs)
	}
	return nil
}

func encodeTexts(texts []string) *pb.Texts { return &pb.Texts{Values: texts} }

// decodeTexts never returns nil, since an empty list is not the same as none.
func decodeTexts(m *pb.Texts) []string { return append([]string{}, m.GetValues()...) }

func encodeSelector(selector framework.Selector) *pb.Selector {
	return &pb.Selector{Attributes: eachValue(selector, encodeTexts)}
}

func decodeSelector(m *pb.Selector) framework.Selector {
	return eachValue(m.GetAttributes(), decodeTexts)
}

func encodeCosts(costs map[string]map[string]float64) *pb.Costs {
	return &pb.Costs{Rows: eachValue(costs, func(to map[string]float64) *pb.Costs_Row { return &pb.Costs_Row{To: to} })}
}

func decodeCosts(m *pb.Costs) map[string]map[string]float64 {
	return eachValue(m.GetRows(), (*pb.Costs_Row).GetTo)
}
