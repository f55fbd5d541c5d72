package headed

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// With returns the settings with further arguments. A list, an object or a condition gains an item.
func (s Source) With(arguments ...fault.Argument) Source {
	wider := func(object map[string]string, a fault.Argument) map[string]string {
		copied := map[string]string{}
		maps.Copy(copied, object)
		copied[a.Key] = a.Value
		return copied
	}
	for _, a := range arguments {
		switch a.Setting {
		case "ignore":
			s.Ignore = lists.AppendNew(slices.Clip(s.Ignore), a.Value)
		case "open":
			s.Open = lists.AppendNew(slices.Clip(s.Open), a.Value)
		case "also_open":
			s.AlsoOpen = lists.AppendNew(slices.Clip(s.AlsoOpen), a.Value)
		case "columns":
			s.Columns = wider(s.Columns, a)
		case "where":
			s.Where = wider(s.Where, a)
		case "choose":
			s.Choose = wider(s.Choose, a)
		case "when":
			if s.When != nil {
				a.Value = "(" + s.When.Text + ") and " + a.Value
			}
			if both, err := condition.Parse(a.Value); err == nil {
				s.When = both
			}
		case "header_row":
			s.HeaderRow, _ = strconv.Atoi(a.Value)
			s.Headerless = s.HeaderRow == 0
		}
		for _, setting := range s.Settings() {
			if setting.Name == a.Setting {
				*setting.Value = a.Value
			}
		}
	}
	return s
}

// Line writes one of the settings as a scenario does.
func (s Source) Line(setting string) string {
	if list, isList := map[string][]string{"ignore": s.Ignore, "open": s.Open, "also_open": s.AlsoOpen}[setting]; isList {
		return setting + " = [" + strings.Join(lists.Map(list, literal), ", ") + "]"
	}
	if object, isObject := map[string]map[string]string{"columns": s.Columns, "where": s.Where, "choose": s.Choose}[setting]; isObject {
		items := lists.Map(slices.Sorted(maps.Keys(object)), func(key string) string { return Item(fault.Argument{Key: key, Value: object[key]}) })
		return setting + " = { " + strings.Join(items, ", ") + " }"
	}
	for _, own := range s.Settings() {
		if own.Name == setting {
			return setting + " = " + literal(*own.Value)
		}
	}
	if setting == "when" && s.When != nil {
		return "when = " + literal(s.When.Text)
	}
	return fmt.Sprint(setting, " = ", s.HeaderRow)
}

// Item writes an argument as an item of a list or an object.
func Item(a fault.Argument) string {
	switch {
	case a.Key == "":
		return literal(a.Value)
	case a.Key == "for" || a.Key == "null" || strings.ContainsFunc(a.Key, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' }):
		a.Key = literal(a.Key)
	}
	return a.Key + " = " + literal(a.Value)
}

// literal keeps a user's text from starting an HCL template.
func literal(text string) string { return string(hclwrite.TokensForValue(cty.StringVal(text)).Bytes()) }
