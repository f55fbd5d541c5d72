package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// parsedFlag is a flag whose function checks and stores each value, so that a
// wrong one is refused before any work starts.
type parsedFlag struct {
	parse func(string) error
	text  string
}

func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Type() string   { return "string" }
func (f *parsedFlag) Set(text string) error {
	f.text = text
	return f.parse(text)
}

// addFormat adds --format, which takes one of some words. The first is the default.
func addFormat(command *cobra.Command, to *string, usage string, choices ...string) {
	*to = choices[0]
	command.Flags().Var(&parsedFlag{text: *to, parse: func(text string) error {
		if *to = strings.ToLower(text); !slices.Contains(choices, *to) {
			return fmt.Errorf("there is no such format.%s", suggest.Hint(text, choices))
		}
		return nil
	}}, "format", usage)
	completeFlag(command, "format", choices...)
}

func variablesValue(to *map[string]string) *parsedFlag {
	*to = map[string]string{}
	return &parsedFlag{parse: func(text string) error {
		name, value, found := strings.Cut(text, "=")
		if !found || name == "" || strings.Contains(name, ":/") { // an address cut at an = in its password could not be masked
			return errors.New("write it as NAME=VALUE")
		}
		(*to)[name] = value
		return nil
	}}
}

func timeLimitValue(to *time.Duration) *parsedFlag {
	return &parsedFlag{parse: func(text string) (err error) {
		*to, err = dates.TimeLimit(text)
		return err
	}}
}

func seedsValue(to *[]int64) *parsedFlag {
	return &parsedFlag{parse: func(text string) error {
		seed, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return errors.New("give a whole number")
		}
		if !slices.Contains(*to, seed) {
			*to = append(*to, seed)
		}
		return nil
	}}
}

func countValue(to *int) *parsedFlag {
	return &parsedFlag{parse: func(text string) (err error) {
		if *to, err = strconv.Atoi(text); err != nil || *to < 1 {
			return errors.New("give a whole number, at least 1")
		}
		return nil
	}}
}
