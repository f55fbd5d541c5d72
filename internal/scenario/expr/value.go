package expr

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/convert"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// Value is an argument, or a part of one. Each getter reports a value of the wrong
// kind and then returns its zero value, as it does silently if the value is not set.
type Value struct {
	// Set is false for an argument that is absent, or whose evaluation has failed.
	Set bool
	// Name is what messages call the value.
	Name string
	At   hcl.Range

	raw       cty.Value
	faults    *diag.List
	spellings spellings
	// node is the value's own syntax, if it has any: that places the parts of a list or an object.
	node hclsyntax.Expression
}

// Entry is one key of an object, with its value.
type Entry struct {
	Key   string
	KeyAt hcl.Range
	Value
}

// Raw returns the value as HCL gave it.
func (v Value) Raw() cty.Value { return v.raw }

// Errorf reports that the value is wrong, in a sentence that begins with its name.
func (v Value) Errorf(format string, args ...any) {
	v.faults.Errorf(v.At, "%s %s", v.Name, fmt.Sprintf(format, args...))
}

func (v Value) reject(wanted string) { v.Errorf("must be %s, not %s", wanted, describe(v.raw)) }

func describe(value cty.Value) string {
	switch {
	case value.IsNull():
		return "null"
	case value.Type() == cty.String:
		return strconv.Quote(value.AsString())
	case value.Type() == cty.Number:
		return value.AsBigFloat().Text('g', 15)
	case value.Type() == cty.Bool:
		return strconv.FormatBool(value.True())
	case isObject(value):
		return "an object"
	}
	return "a list"
}

func isObject(value cty.Value) bool { return value.Type().IsObjectType() || value.Type().IsMapType() }

// IsText reports whether the value is a string, without any conversion.
func (v Value) IsText() bool { return v.Set && v.raw.Type() == cty.String && !v.raw.IsNull() }

// IsNumber reports whether the value is a number, without any conversion.
func (v Value) IsNumber() bool { return v.Set && v.raw.Type() == cty.Number && !v.raw.IsNull() }

// IsObject reports whether the value has entries.
func (v Value) IsObject() bool { return v.Set && isObject(v.raw) }

// IsList reports whether the value has items.
func (v Value) IsList() bool { return v.Set && v.raw.CanIterateElements() && !isObject(v.raw) }

func (v Value) as(kind cty.Type, wanted string) (cty.Value, bool) {
	if !v.Set {
		return cty.NilVal, false
	}
	if kind == cty.String && v.IsNumber() {
		if err := v.spellings.lacksQuotes(v.raw); err != nil {
			v.Errorf("is text, and %v", err)
			return cty.NilVal, false
		}
		v.raw = v.spellings.text(v.raw)
	}
	if !v.raw.IsNull() && (kind != cty.Number || numeralFault(v.raw) == "") {
		if converted, err := convert.Convert(v.raw, kind); err == nil {
			return converted, true
		}
	}
	v.reject(wanted)
	return cty.NilVal, false
}

// Text returns a string. As in all HCL, true stands for "true". A number stands for its digits as they are written.
func (v Value) Text() string {
	if text, ok := v.as(cty.String, "text"); ok {
		return text.AsString()
	}
	return ""
}

// Bool returns true or false.
func (v Value) Bool() bool {
	truth, ok := v.as(cty.Bool, "true or false")
	return ok && truth.True()
}

// Number returns any finite number.
func (v Value) Number() (float64, bool) {
	value, ok := v.as(cty.Number, "a finite number")
	if !ok {
		return 0, false
	}
	number, _ := value.AsBigFloat().Float64()
	return number + 0, true // -0 becomes 0
}

// Amount returns a quantity, a time or a weight.
func (v Value) Amount() float64 {
	number, _ := v.Number()
	switch {
	case number < 0:
		v.Errorf("must not be negative, but is %s", describe(v.raw))
	case number > framework.MaxNumber:
		v.reject(fmt.Sprintf("at most %g", framework.MaxNumber))
	default:
		return number
	}
	return 0
}

// Whole returns a whole number between least and most.
func (v Value) Whole(least, most int64) int64 {
	value, ok := v.as(cty.Number, "a whole number")
	if !ok {
		return 0
	}
	number := value.AsBigFloat()
	whole, _ := number.Int64()
	if !number.IsInt() {
		// In binary, 0.1 * 30 misses 3 by far less than a float64 can show.
		rounded, _ := number.Float64()
		if whole = int64(rounded); rounded != math.Trunc(rounded) || math.Abs(rounded) > 1<<50 {
			v.reject("a whole number")
			return 0
		}
	}
	switch {
	case whole < 0 && least == 0:
		v.Errorf("must not be negative, but is %s", describe(v.raw))
	case whole < least:
		v.reject(fmt.Sprintf("at least %d", least))
	case whole > most || number.MantExp(nil) > 63:
		v.Errorf("is %s, which is over the limit of %d", describe(v.raw), most)
	default:
		return whole
	}
	return 0
}

// Seconds returns a number of seconds, which may be written as a duration such as "1h30m".
func (v Value) Seconds() float64 {
	if v.IsText() {
		text := strings.ReplaceAll(v.raw.AsString(), " ", "")
		if duration, err := time.ParseDuration(text); err == nil && duration >= 0 {
			return duration.Seconds()
		}
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			v.reject(`a number of seconds, or a duration such as "90s" or "1h30m"`)
			return 0
		}
	}
	return v.Amount()
}

// Items returns the parts of a list.
func (v Value) Items() []Value {
	if !v.Set {
		return nil
	}
	if !v.IsList() || v.raw.IsNull() {
		v.reject("a list in [ ]")
		return nil
	}
	tuple, _ := bare(v.node).(*hclsyntax.TupleConsExpr)
	items := make([]Value, v.raw.LengthInt())
	name := "each item of " + v.Name
	for i, raw := range v.raw.AsValueSlice() {
		var node hclsyntax.Expression
		if tuple != nil {
			node = tuple.Exprs[i]
		}
		items[i] = v.part(name, raw, node)
	}
	return items
}

// Texts returns a list of strings.
func (v Value) Texts() []string {
	items := v.Items()
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.Text()
	}
	return texts
}

// Entries returns the parts of an object: as they are written, or by key if the object is computed.
func (v Value) Entries() []Entry {
	if !v.Set {
		return nil
	}
	if !v.IsObject() || v.raw.IsNull() {
		v.reject("an object such as { name = value }")
		return nil
	}
	values := v.raw.AsValueMap()
	entries := make([]Entry, 0, len(values))
	add := func(key string, at hcl.Range, node hclsyntax.Expression) {
		entries = append(entries, Entry{key, at, v.part(strconv.Quote(key)+" in "+v.Name, values[key], node)})
	}
	if object, written := bare(v.node).(*hclsyntax.ObjectConsExpr); written {
		for _, item := range object.Items {
			add(keyOf(item), item.KeyExpr.Range(), item.ValueExpr)
		}
		return entries
	}
	for _, key := range sortedKeys(values) {
		add(key, v.At, nil)
	}
	return entries
}

// TextMap returns an object of strings, or nil if it is not set.
func (v Value) TextMap() map[string]string {
	var texts map[string]string
	for _, entry := range v.Entries() {
		if texts == nil {
			texts = map[string]string{}
		}
		texts[entry.Key] = entry.Text()
	}
	return texts
}

func (v Value) part(name string, raw cty.Value, node hclsyntax.Expression) Value {
	v.Name, v.raw, v.node = name, raw, node
	if node != nil {
		v.At = node.Range()
	}
	return v
}
