package compare

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Case is a change to the scenario: other values of variables, or a rule dropped.
type Case struct {
	Name string
	// Variables are as --var gives them. Unless the scenario declares it, "time_limit" is the budget of every sequencer.
	Variables map[string]string
	Without   string
}

const baseName, timeLimitName = "base", "time_limit"

// Without returns the case that drops a rule.
func Without(rule string) Case { return Case{Name: "without " + rule, Without: rule} }

// ParseCase reads NAME:VAR=VALUE,VAR=VALUE. A comma is part of a value within brackets or double quotes.
func ParseCase(text string) (Case, error) {
	name, rest, _ := strings.Cut(text, ":")
	c := Case{Name: strings.TrimSpace(name), Variables: map[string]string{}}
	if c.Name == "" || strings.Contains(name, "=") || rest == "" {
		return c, errors.New("write it as NAME:VAR=VALUE, such as faster:takt=55")
	}
	settings, isClosed := splitAtCommas(rest)
	if !isClosed {
		return c, errors.New("its brackets or quotes do not pair up. Close them, or put the whole value in double quotes")
	}
	for _, setting := range settings {
		variable, value, found := strings.Cut(setting, "=")
		if variable = strings.TrimSpace(variable); !found || variable == "" || strings.ContainsAny(variable, `:/"`) {
			return c, errors.New(`each part between commas must be VAR=VALUE. Write a list as days=["mon","sat"], and text with a comma as label="a,b"`)
		}
		if _, twice := c.Variables[variable]; twice {
			return c, fmt.Errorf("it sets %q twice. Give each value a case of its own", variable)
		}
		if quoted, err := strconv.Unquote(value); err == nil && value[0] == '"' {
			value = quoted
		} else if strings.HasPrefix(value, `"`) {
			return c, fmt.Errorf(`the quotes must enclose the whole value of %q. Within them, write \" for a quote and \\ for a backslash`, variable)
		}
		c.Variables[variable] = value
	}
	return c, nil
}

func splitAtCommas(text string) (parts []string, isClosed bool) {
	from, depth, isQuoted := 0, 0, false
	for i := 0; i < len(text) && depth >= 0; i++ {
		switch c := text[i]; {
		case c == '"':
			isQuoted = !isQuoted
		case isQuoted && c == '\\':
			i++
		case isQuoted:
		case strings.IndexByte("[{(", c) >= 0:
			depth++
		case strings.IndexByte("]})", c) >= 0:
			depth--
		case c == ',' && depth == 0:
			parts, from = append(parts, text[from:i]), i+1
		}
	}
	return append(parts, text[from:]), depth == 0 && !isQuoted
}
