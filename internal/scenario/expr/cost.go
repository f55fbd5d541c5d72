package expr

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"

	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// cost foresees the steps of a call whose work or result can dwarf its arguments.
// It may instead refuse them.
type cost func(args []cty.Value) (steps float64, err error)

func costOf(name string) cost {
	switch name {
	case "format", "formatlist":
		return formatCost
	case "jsondecode":
		return func(args []cty.Value) (float64, error) { return size(args[0]), source.CheckJSON(args[0].AsString()) }
	}
	steps := map[string]func(args []cty.Value) float64{
		"csvdecode":    func(args []cty.Value) float64 { return size(args[0]) },
		"distinct":     func(args []cty.Value) float64 { return size(args[0]) * size(args[0]) / 4 },
		"join":         func(args []cty.Value) float64 { return size(args[0]) * size(args[1:]...) / bytesPerStep },
		"parseint":     func(args []cty.Value) float64 { return size(args[0]) * size(args[0]) / 1000 },
		"regex":        func(args []cty.Value) float64 { return size(args[0]) * size(args[1]) / bytesPerStep },
		"regexall":     func(args []cty.Value) float64 { return (1 + size(args[0])) * size(args[1]) },
		"regexreplace": func(args []cty.Value) float64 { return (1 + size(args[0])) * size(args[1:]...) / bytesPerStep },
		"split":        func(args []cty.Value) float64 { return occurrences(args[1], args[0].AsString()) },
		"replace": func(args []cty.Value) float64 {
			return occurrences(args[0], args[1].AsString()) * size(args[2]) / bytesPerStep
		},
		"toset": func(args []cty.Value) float64 { return size(args[0]) * 4 * stepsPerNumeral },
		"indent": func(args []cty.Value) float64 {
			spaces, _ := args[0].AsBigFloat().Float64()
			return spaces * (1 + occurrences(args[1], "\n")) / bytesPerStep
		},
		"setproduct": func(args []cty.Value) float64 {
			steps := float64(len(args))
			for _, set := range args {
				steps *= size(set)
			}
			return steps
		},
	}[name]
	if steps == nil {
		return nil
	}
	return func(args []cty.Value) (float64, error) { return steps(args), nil }
}

// size adds up the bytes of strings and the lengths of collections.
func size(values ...cty.Value) (total float64) {
	for _, value := range values {
		switch {
		case value.IsNull():
		case value.Type() == cty.String:
			total += float64(len(value.AsString()))
		case value.CanIterateElements():
			total += float64(value.LengthInt())
		}
	}
	return total
}

func occurrences(text cty.Value, part string) float64 {
	return float64(strings.Count(text.AsString(), part))
}

var (
	formatVerb  = regexp.MustCompile(`%%|%([^a-zA-Z%[]*)(?:\[([0-9]+)])?([a-zA-Z])`)
	formatWidth = regexp.MustCompile(`[0-9]+`)
)

// formatCost follows each verb to its argument. For formatlist, a list gives one item to each row.
func formatCost(args []cty.Value) (float64, error) {
	rows := 1.0
	for _, arg := range args[1:] {
		if !arg.IsNull() && arg.CanIterateElements() && !isObject(arg) {
			rows = max(rows, size(arg))
		}
	}
	bytes, next := rows*size(args[0]), 1
	for _, verb := range formatVerb.FindAllStringSubmatch(args[0].AsString(), -1) {
		if verb[2] != "" {
			next, _ = strconv.Atoi(verb[2])
		}
		if verb[0] == "%%" || next < 1 || next >= len(args) || bytes > maxSteps*bytesPerStep {
			continue
		}
		for _, digits := range formatWidth.FindAllString(verb[1], -1) {
			width, _ := strconv.ParseFloat(digits, 64)
			bytes += rows * width
		}
		if args[next].Type() == cty.String {
			bytes += rows * size(args[next])
		}
		for _, value := range cty.DeepValues(args[next]) {
			if bytes += bytesPerStep + size(value); strings.Contains("bdoxXeEfgG", verb[3]) && numeralFault(value) != "" {
				return 0, errors.New(numeralFault(value))
			}
		}
		next++
	}
	return bytes / bytesPerStep, nil
}

// guard checks a function's numbers, which HCL may have made from text, and pays its cost in advance.
func guard(f function.Function, foresee cost, m *meter) function.Function {
	isNumber := func(p function.Parameter) bool { return p.Type == cty.Number }
	if foresee == nil && !slices.ContainsFunc(f.Params(), isNumber) && (f.VarParam() == nil || !isNumber(*f.VarParam())) {
		return f
	}
	return function.New(&function.Spec{
		Params: f.Params(), VarParam: f.VarParam(),
		Type: function.StaticReturnType(cty.DynamicPseudoType),
		Impl: func(args []cty.Value, _ cty.Type) (cty.Value, error) {
			if slices.ContainsFunc(args, isPartlyUnknown) {
				return cty.DynamicVal, nil
			}
			for _, arg := range args {
				if arg.Type() != cty.Number || arg.IsNull() {
					continue
				}
				if wrong := numberFault(arg.AsBigFloat()); wrong != "" {
					return cty.NilVal, errors.New(wrong)
				}
			}
			if foresee != nil {
				steps, err := foresee(args)
				if err != nil {
					return cty.NilVal, err
				}
				m.spend(int(max(0, min(steps, 1e9))))
			}
			return f.Call(args)
		},
	})
}
