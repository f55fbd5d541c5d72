package headed

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/read/fault"
)

// Argument is a value for one setting of a table block. Key is for the settings that are objects.
type Argument struct{ Setting, Key, Value string }

// String writes the argument as a scenario does.
func (a Argument) String() string {
	switch {
	case a.Setting == "ignore":
		return IgnoreLine(a.Value)
	case a.Setting == "header_row":
		return "header_row = " + a.Value
	case a.Key != "":
		return ObjectLine(a.Setting, map[string]string{a.Key: a.Value})
	}
	return a.Setting + " = " + literal(a.Value)
}

// Settles makes a fault or a warning for which the table itself suggests this argument.
func (a Argument) Settles(at fault.Position, reading, message string) fault.Fault {
	return fault.Fault{At: at, Message: message, Setting: a.Setting, Key: a.Key, Likely: a.Value, Reading: reading}
}

// ObjectLine writes a setting such as where or columns.
func ObjectLine(setting string, object map[string]string) string {
	var items []string
	for _, key := range slices.Sorted(maps.Keys(object)) {
		written := key
		if key == "for" || key == "null" || strings.ContainsFunc(key, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' }) {
			written = literal(key)
		}
		items = append(items, written+" = "+literal(object[key]))
	}
	return fmt.Sprintf("%s = { %s }", setting, strings.Join(items, ", "))
}

// IgnoreLine writes the setting that leaves columns out.
func IgnoreLine(headers ...string) string {
	var items []string
	for _, header := range headers {
		items = append(items, literal(header))
	}
	return "ignore = [" + strings.Join(items, ", ") + "]"
}

// literal keeps a user's text from starting an HCL template.
func literal(text string) string {
	return strings.NewReplacer("${", "$${", "%{", "%%{").Replace(strconv.Quote(text))
}

// Adopt adds an argument to the settings, and reports whether they had nothing in its place.
func (s *Source) Adopt(a Argument) bool {
	switch a.Setting {
	case "ignore":
		fresh := !slices.Contains(s.Ignore, a.Value)
		if fresh {
			s.Ignore = append(s.Ignore, a.Value)
		}
		return fresh
	case "header_row":
		fresh := s.HeaderRow == 0 && !s.Headerless
		if fresh {
			s.HeaderRow, _ = strconv.Atoi(a.Value)
			s.Headerless = s.HeaderRow == 0
		}
		return fresh
	case "columns":
		_, taken := s.Columns[a.Key]
		if !taken {
			s.Columns = With(s.Columns, a.Key, a.Value)
		}
		return !taken
	}
	for _, setting := range s.Settings() {
		if setting.Name == a.Setting && *setting.Value == "" {
			*setting.Value = a.Value
			return true
		}
	}
	return false
}

// With returns a copy of an object, with one more item.
func With(object map[string]string, key, value string) map[string]string {
	wider := map[string]string{key: value}
	for other, value := range object {
		if other != key {
			wider[other] = value
		}
	}
	return wider
}
