package framework

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// Kind is the type of an option's value.
type Kind string

// The kinds of option, each with the Go type of its decoded value.
const (
	KindBool      Kind = "bool"      // bool
	KindInt       Kind = "int"       // int
	KindNumber    Kind = "number"    // float64
	KindString    Kind = "string"    // string
	KindStrings   Kind = "strings"   // []string
	KindAttribute Kind = "attribute" // string: the name of an attribute
	KindPosition  Kind = "position"  // int, or a string: the attribute that holds each unit's position
	KindSelector  Kind = "selector"  // Selector
	KindCosts     Kind = "costs"     // map[string]map[string]float64: from, to, cost
	// KindPlanFile is a path in a scenario. The host reads the file, so the value
	// is a []string: its orders, or its products, position by position.
	KindPlanFile Kind = "plan_file"
)

// Option describes one setting of a sequencer, a measure or a rule.
type Option struct {
	Name string
	Help string
	Kind Kind
	// Default is the value when none is given, or nil to leave the option unset.
	Default  any
	Required bool
	// Min and Max, if set, limit a number.
	Min, Max *float64
	// Choices, if set, limits a string.
	Choices []string
	// OrTime lets a number or a position also be text that gives a time or a length of time.
	// The value is then a string, for the method to read.
	OrTime bool
}

// Options holds option values by name. After [DecodeOptions] each has the Go
// type of its [Kind]. The getters give the zero value for an option that is unset.
type Options map[string]any

// Has reports whether an option is set.
func (o Options) Has(name string) bool { return o[name] != nil }

// Bool returns an option of [KindBool].
func (o Options) Bool(name string) bool { return option[bool](o, name) }

// Int returns an option of [KindInt], or a [KindPosition] that is a number.
func (o Options) Int(name string) int { return option[int](o, name) }

// Number returns an option of [KindNumber].
func (o Options) Number(name string) float64 { return option[float64](o, name) }

// String returns an option of [KindString] or [KindAttribute], a [KindPosition] that is a name, or a time.
func (o Options) String(name string) string { return option[string](o, name) }

// Strings returns an option of [KindStrings] or [KindPlanFile].
func (o Options) Strings(name string) []string { return option[[]string](o, name) }

// Selector returns an option of [KindSelector].
func (o Options) Selector(name string) Selector { return option[Selector](o, name) }

// Costs returns an option of [KindCosts].
func (o Options) Costs(name string) map[string]map[string]float64 {
	return option[map[string]map[string]float64](o, name)
}

func option[T any](o Options, name string) T {
	value, _ := o[name].(T)
	return value
}

// OptionError blames one option, so that a host can point at its line.
type OptionError struct {
	Option  string
	Message string
}

func (e *OptionError) Error() string { return fmt.Sprintf("option %q: %s", e.Option, e.Message) }

// DecodeOptions holds given values to their descriptions, and fills in defaults.
// It takes decoded values, and those that JSON yields. An error is an [*OptionError].
func DecodeOptions(described []Option, given Options) (Options, error) {
	names := make([]string, len(described))
	for i, o := range described {
		names[i] = o.Name
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			return nil, &OptionError{name, "there is no such option." + suggest.Hint(name, names)}
		}
	}
	decoded := make(Options, len(described))
	for _, o := range described {
		value := given[o.Name]
		if value == nil {
			value = o.Default
		}
		if value == nil {
			if o.Required {
				return nil, &OptionError{o.Name, "it is required: " + o.Help}
			}
			continue
		}
		value, err := o.decode(value)
		if err != nil {
			return nil, &OptionError{o.Name, err.Error()}
		}
		decoded[o.Name] = value
	}
	return decoded, nil
}

func (o Option) decode(value any) (any, error) {
	if text, ok := value.(string); ok && o.OrTime {
		return text, nil
	}
	switch o.Kind {
	case KindBool:
		return expect[bool](value, "true or false")
	case KindInt:
		return o.decodeInt(value)
	case KindNumber:
		return o.decodeNumber(value)
	case KindString, KindAttribute:
		text, err := decodeText(value)
		if err == nil && len(o.Choices) > 0 && !slices.Contains(o.Choices, text) {
			err = fmt.Errorf("%q is not one of %s", text, strings.Join(o.Choices, ", "))
		}
		return text, err
	case KindPosition:
		if name, ok := value.(string); ok {
			return name, nil
		}
		return o.decodeInt(value)
	case KindStrings, KindPlanFile:
		return decodeTexts(value)
	case KindSelector:
		return decodeSelector(value)
	case KindCosts:
		return decodeCosts(value)
	}
	return nil, fmt.Errorf("its kind %q is unknown", o.Kind)
}

func expect[T any](value any, wanted string) (T, error) {
	typed, ok := value.(T)
	if !ok {
		return typed, fmt.Errorf("it must be %s", wanted)
	}
	return typed, nil
}

func (o Option) decodeNumber(value any) (float64, error) {
	switch whole := value.(type) {
	case int:
		value = float64(whole)
	case int64:
		value = float64(whole)
	}
	number, err := expect[float64](value, "a number")
	switch {
	case err != nil:
		return 0, err
	case !inRange(math.Abs(number)):
		return 0, fmt.Errorf("it must be a finite number, at most %g in size", MaxNumber)
	case o.Min != nil && number < *o.Min:
		return 0, fmt.Errorf("it must be at least %g, not %g", *o.Min, number)
	case o.Max != nil && number > *o.Max:
		return 0, fmt.Errorf("it must be at most %g, not %g", *o.Max, number)
	}
	return number, nil
}

func (o Option) decodeInt(value any) (int, error) {
	number, err := o.decodeNumber(value)
	if err == nil && (number != math.Trunc(number) || math.Abs(number) >= 1<<53) {
		err = fmt.Errorf("it must be a whole number below 2^53, not %g", number)
	}
	return int(number), err
}

// decodeText lets 1 and true stand for "1" and "true", as they do in attributes.
func decodeText(value any) (string, error) {
	switch v := value.(type) {
	case bool, int, int64:
		return fmt.Sprint(v), nil
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64), nil
	}
	return expect[string](value, "a string")
}

func decodeTexts(value any) ([]string, error) {
	if texts, ok := value.([]string); ok {
		return texts, nil
	}
	list, err := expect[[]any](value, "a list of strings")
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(list))
	for i, item := range list {
		if texts[i], err = decodeText(item); err != nil {
			return nil, fmt.Errorf("item %d: %w", i+1, err)
		}
	}
	return texts, nil
}

func decodeSelector(value any) (Selector, error) {
	switch selector := value.(type) {
	case Selector:
		return selector, nil
	case map[string][]string:
		return selector, nil
	}
	return decodeMap(value, `a selector such as { colour = ["red", "blue"] }`, func(wanted any) ([]string, error) {
		if text, err := decodeText(wanted); err == nil {
			return []string{text}, nil
		}
		return decodeTexts(wanted)
	})
}

func decodeCosts(value any) (map[string]map[string]float64, error) {
	const shape = `a table such as { red = { white = 5 } }`
	cost := Option{Min: new(0.0)}
	if costs, ok := value.(map[string]map[string]float64); ok {
		for _, row := range costs {
			for _, amount := range row {
				if _, err := cost.decodeNumber(amount); err != nil {
					return nil, err
				}
			}
		}
		return costs, nil
	}
	return decodeMap(value, shape, func(row any) (map[string]float64, error) {
		return decodeMap(row, shape, cost.decodeNumber)
	})
}

func decodeMap[T any](value any, shape string, decodeItem func(any) (T, error)) (map[string]T, error) {
	items, err := expect[map[string]any](value, shape)
	if err != nil {
		return nil, err
	}
	decoded := make(map[string]T, len(items))
	for _, key := range slices.Sorted(maps.Keys(items)) {
		if decoded[key], err = decodeItem(items[key]); err != nil {
			return nil, fmt.Errorf("%q: %w", key, err)
		}
	}
	return decoded, nil
}
