package cli

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

// listing is the JSON of the list command.
type listing struct {
	FormatVersion int          `json:"format_version"`
	Sequencers    []listedType `json:"sequencers"`
	Measures      []listedType `json:"measures"`
	Rules         []listedType `json:"rules"`
}

type listedType struct {
	Name  string   `json:"name"`
	Help  string   `json:"help"`
	Needs []string `json:"needs"`
	// TimeLimit is a search's default, in seconds.
	TimeLimit float64        `json:"time_limit,omitempty"`
	Options   []listedOption `json:"options"`
}

type listedOption struct {
	Name     string         `json:"name"`
	Help     string         `json:"help"`
	Kind     framework.Kind `json:"kind"`
	Required bool           `json:"required"`
	Default  any            `json:"default,omitempty"`
	Min      *float64       `json:"min,omitempty"`
	Max      *float64       `json:"max,omitempty"`
	Choices  []string       `json:"choices,omitempty"`
}

func newListCommand(registry *framework.Registry) *cobra.Command {
	var format string
	command := &cobra.Command{
		Use:   "list [sequencers|measures|rules|TYPE]...",
		Short: "List the sequencers, measures and rules, with their options",
		Long: `List the sequencers, measures and rules, with their options.

A sequencer takes its own options inside options = { ... }. A measure or a rule
takes them directly in its block.`,
		Example: `  mmsrun list rules
  mmsrun list ratio beam
  mmsrun list --format json`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return newListing(registry).names(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(command *cobra.Command, wanted []string) error {
			l := newListing(registry)
			if err := l.keep(wanted); err != nil {
				return err
			}
			if format == formatTable {
				return failedOutput(terminal.WriteGlossary(command.OutOrStdout(), l.topics()))
			}
			encoder := json.NewEncoder(command.OutOrStdout())
			encoder.SetIndent("", "  ")
			return failedOutput(encoder.Encode(l))
		},
	}
	addFormat(command, &format, "print in this `format`: table or json", formatTable, "json")
	return command
}

func newListing(registry *framework.Registry) *listing {
	l := &listing{FormatVersion: 1}
	for _, s := range registry.Sequencers() {
		listed := newListedType(s.Name, s.Help, s.Needs, s.Options)
		listed.TimeLimit = s.TimeLimit.Seconds()
		l.Sequencers = append(l.Sequencers, listed)
	}
	for _, m := range registry.Measures() {
		l.Measures = append(l.Measures, newListedType(m.Name, m.Help, m.Needs, m.Options))
	}
	for _, r := range registry.Rules() {
		l.Rules = append(l.Rules, newListedType(r.Name, r.Help, r.Needs, r.Options))
	}
	return l
}

func newListedType(name, help string, needs framework.Needs, options []framework.Option) listedType {
	listed := listedType{Name: name, Help: help, Needs: []string{}, Options: []listedOption{}}
	for i, needed := range []bool{needs.Parts, needs.Times, needs.CycleTime} {
		if needed {
			listed.Needs = append(listed.Needs, []string{"parts", "times", "cycle_time"}[i])
		}
	}
	for _, o := range options {
		listed.Options = append(listed.Options, listedOption{o.Name, o.Help, o.Kind, o.Required, o.Default, o.Min, o.Max, o.Choices})
	}
	return listed
}

type listSection struct {
	name, title string
	types       *[]listedType
}

func (l *listing) sections() []listSection {
	return []listSection{{"sequencers", "Sequencers", &l.Sequencers}, {"measures", "Measures", &l.Measures}, {"rules", "Rules", &l.Rules}}
}

// names returns what can be asked for.
func (l *listing) names() []string {
	var sections, types []string
	for _, section := range l.sections() {
		sections = append(sections, section.name)
		for _, listed := range *section.types {
			types = append(types, listed.Name)
		}
	}
	return append(sections, types...)
}

// keep drops the sections and types that are not wanted, unless none is.
func (l *listing) keep(wanted []string) error {
	known := l.names()
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no %q to list.%s", name, suggest.Hint(name, known))
		}
	}
	for _, section := range l.sections() {
		if len(wanted) > 0 && !slices.Contains(wanted, section.name) {
			*section.types = slices.DeleteFunc(*section.types, func(t listedType) bool { return !slices.Contains(wanted, t.Name) })
		}
	}
	return nil
}

func (l *listing) topics() []terminal.Topic {
	var topics []terminal.Topic
	for _, section := range l.sections() {
		topic := terminal.Topic{Name: section.title}
		for _, listed := range *section.types {
			topic.Subtopics = append(topic.Subtopics, listed.topic())
		}
		if len(topic.Subtopics) > 0 {
			topics = append(topics, topic)
		}
	}
	return topics
}

func (t listedType) topic() terminal.Topic {
	var facts []string
	if len(t.Needs) > 0 {
		facts = append(facts, "needs "+strings.Join(t.Needs, " and "))
	}
	if t.TimeLimit > 0 {
		facts = append(facts, fmt.Sprintf("searches for up to %g s by default", t.TimeLimit))
	}
	topic := terminal.Topic{Name: t.Name, Aside: strings.Join(facts, ", "), Text: t.Help}
	for _, option := range t.Options {
		topic.Subtopics = append(topic.Subtopics, option.topic())
	}
	return topic
}

func (o listedOption) topic() terminal.Topic {
	facts := []string{string(o.Kind)}
	if len(o.Choices) > 0 {
		facts[0] = `"` + strings.Join(o.Choices, `" or "`) + `"`
	}
	if o.Required {
		facts = append(facts, "required")
	}
	if o.Min != nil {
		facts = append(facts, fmt.Sprintf("at least %.15g", *o.Min))
	}
	if o.Max != nil {
		facts = append(facts, fmt.Sprintf("at most %.15g", *o.Max))
	}
	if value, err := json.Marshal(o.Default); err == nil && o.Default != nil {
		facts = append(facts, "default "+string(value))
	}
	return terminal.Topic{Name: o.Name, Aside: strings.Join(facts, ", "), Text: o.Help}
}
