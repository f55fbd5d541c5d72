package expr

import (
	"errors"
	"math/big"
	"slices"

	"github.com/hashicorp/hcl/v2/ext/tryfunc"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/convert"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"
)

// functions returns cty's standard functions under the names that Terraform gives
// them, and a few of Terraform's own. None reads a file, a clock or the environment.
func functions(m *meter) map[string]function.Function {
	all := map[string]function.Function{
		"abs": stdlib.AbsoluteFunc, "ceil": stdlib.CeilFunc, "floor": stdlib.FloorFunc, "int": stdlib.IntFunc,
		"log": stdlib.LogFunc, "max": stdlib.MaxFunc, "min": stdlib.MinFunc, "parseint": stdlib.ParseIntFunc,
		"pow": stdlib.PowFunc, "signum": stdlib.SignumFunc, "sum": sumFunction(),

		"chomp": stdlib.ChompFunc, "format": stdlib.FormatFunc, "formatlist": stdlib.FormatListFunc,
		"indent": stdlib.IndentFunc, "join": stdlib.JoinFunc, "lower": stdlib.LowerFunc, "regex": stdlib.RegexFunc,
		"regexall": stdlib.RegexAllFunc, "regexreplace": stdlib.RegexReplaceFunc, "replace": stdlib.ReplaceFunc,
		"split": stdlib.SplitFunc, "strlen": stdlib.StrlenFunc, "strrev": stdlib.ReverseFunc, "substr": stdlib.SubstrFunc,
		"title": stdlib.TitleFunc, "trim": stdlib.TrimFunc, "trimprefix": stdlib.TrimPrefixFunc,
		"trimspace": stdlib.TrimSpaceFunc, "trimsuffix": stdlib.TrimSuffixFunc, "upper": stdlib.UpperFunc,

		"alltrue": truthFunction(true), "anytrue": truthFunction(false), "chunklist": stdlib.ChunklistFunc,
		"coalesce": stdlib.CoalesceFunc, "coalescelist": stdlib.CoalesceListFunc, "compact": stdlib.CompactFunc,
		"concat": stdlib.ConcatFunc, "contains": stdlib.ContainsFunc, "distinct": stdlib.DistinctFunc,
		"element": stdlib.ElementFunc, "flatten": stdlib.FlattenFunc, "hasindex": stdlib.HasIndexFunc,
		"index": indexFunction(), "keys": stdlib.KeysFunc, "length": lengthFunction(), "lookup": stdlib.LookupFunc,
		"merge": stdlib.MergeFunc, "range": rangeFunction(m), "reverse": stdlib.ReverseListFunc,
		"slice": stdlib.SliceFunc, "sort": stdlib.SortFunc, "values": stdlib.ValuesFunc, "zipmap": stdlib.ZipmapFunc,

		"sethaselement": stdlib.SetHasElementFunc, "setintersection": stdlib.SetIntersectionFunc,
		"setproduct": stdlib.SetProductFunc, "setsubtract": stdlib.SetSubtractFunc,
		"setsymmetricdifference": stdlib.SetSymmetricDifferenceFunc, "setunion": stdlib.SetUnionFunc,

		"csvdecode": stdlib.CSVDecodeFunc, "jsondecode": stdlib.JSONDecodeFunc, "jsonencode": stdlib.JSONEncodeFunc,
		"formatdate": stdlib.FormatDateFunc, "timeadd": stdlib.TimeAddFunc,

		"can": tryfunc.CanFunc, "try": tryfunc.TryFunc,
		"tobool": stdlib.MakeToFunc(cty.Bool), "tonumber": stdlib.MakeToFunc(cty.Number), "tostring": stdlib.MakeToFunc(cty.String),
		"tolist": stdlib.MakeToFunc(cty.List(cty.DynamicPseudoType)), "tomap": stdlib.MakeToFunc(cty.Map(cty.DynamicPseudoType)),
		"toset": stdlib.MakeToFunc(cty.Set(cty.DynamicPseudoType)),
	}
	for name, f := range all {
		all[name] = guard(f, costOf(name), m)
	}
	return all
}

func newFunction(result cty.Type, run func(args []cty.Value) (cty.Value, error), params ...cty.Type) function.Function {
	spec := &function.Spec{
		Type: function.StaticReturnType(result),
		Impl: func(args []cty.Value, _ cty.Type) (cty.Value, error) {
			if !slices.ContainsFunc(args, isPartlyUnknown) {
				return run(args)
			}
			return cty.UnknownVal(result), nil
		},
	}
	for _, kind := range params {
		spec.Params = append(spec.Params, function.Parameter{Name: "value", Type: kind})
	}
	return function.New(spec)
}

func isPartlyUnknown(value cty.Value) bool { return !value.IsWhollyKnown() }

// itemsOf converts one item at a time: cty takes quadratic time to convert a whole tuple.
func itemsOf(list cty.Value, kind cty.Type) ([]cty.Value, error) {
	if !list.CanIterateElements() || isObject(list) {
		return nil, errors.New("it needs a list")
	}
	items := list.AsValueSlice()
	for i, item := range items {
		if item.IsNull() || kind == cty.Number && numeralFault(item) != "" {
			return nil, errors.New("an item is null or out of range")
		}
		var err error
		if items[i], err = convert.Convert(item, kind); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func sumFunction() function.Function {
	return newFunction(cty.Number, func(args []cty.Value) (cty.Value, error) {
		items, err := itemsOf(args[0], cty.Number)
		sum := cty.Zero
		for _, item := range items {
			sum = sum.Add(item)
		}
		return sum, err
	}, cty.DynamicPseudoType)
}

// truthFunction is alltrue or anytrue, by what it gives for an empty list.
func truthFunction(ifEmpty bool) function.Function {
	return newFunction(cty.Bool, func(args []cty.Value) (cty.Value, error) {
		items, err := itemsOf(args[0], cty.Bool)
		deciding := func(item cty.Value) bool { return item.True() != ifEmpty }
		return cty.BoolVal(slices.ContainsFunc(items, deciding) != ifEmpty), err
	}, cty.DynamicPseudoType)
}

func indexFunction() function.Function {
	return newFunction(cty.Number, func(args []cty.Value) (cty.Value, error) {
		items, err := itemsOf(args[0], cty.DynamicPseudoType)
		i := slices.IndexFunc(items, func(item cty.Value) bool { return item.Equals(args[1]).True() })
		if err == nil && i < 0 {
			err = errors.New("the list has no such item")
		}
		return cty.NumberIntVal(int64(i)), err
	}, cty.DynamicPseudoType, cty.DynamicPseudoType)
}

func lengthFunction() function.Function {
	return newFunction(cty.Number, func(args []cty.Value) (cty.Value, error) {
		if args[0].CanIterateElements() {
			return cty.NumberIntVal(int64(args[0].LengthInt())), nil
		}
		if args[0].Type() == cty.String {
			return stdlib.Strlen(args[0])
		}
		return cty.NilVal, errors.New("it needs a list, an object or text")
	}, cty.DynamicPseudoType)
}

// rangeFunction replaces cty's, which stops at 1,024 values.
func rangeFunction(m *meter) function.Function {
	return function.New(&function.Spec{
		VarParam: &function.Parameter{Name: "bounds", Type: cty.Number},
		Type:     function.StaticReturnType(cty.List(cty.Number)),
		Impl: func(args []cty.Value, _ cty.Type) (cty.Value, error) {
			if len(args) == 1 {
				args = []cty.Value{cty.Zero, args[0]}
			}
			if len(args) == 2 {
				args = []cty.Value{args[0], args[1], cty.NumberIntVal(int64(args[1].AsBigFloat().Cmp(args[0].AsBigFloat()) | 1))}
			}
			if len(args) != 3 || args[2].AsBigFloat().Sign() == 0 {
				return cty.NilVal, errors.New("it takes a limit, or a start, a limit and a step that is not 0")
			}
			start, limit, step := args[0], args[1], args[2]
			count, _ := limit.Subtract(start).Divide(step).AsBigFloat().Float64()
			if count < 0 {
				return cty.NilVal, errors.New("the step leads away from the limit")
			}
			m.spend(int(min(4*count, 4*maxSteps)))
			var values []cty.Value
			for i := int64(0); float64(i) < count; i++ {
				value := new(big.Float).Mul(step.AsBigFloat(), new(big.Float).SetInt64(i))
				values = append(values, start.Add(cty.NumberVal(value)))
			}
			if len(values) == 0 {
				return cty.ListValEmpty(cty.Number), nil
			}
			return cty.ListVal(values), nil
		},
	})
}
