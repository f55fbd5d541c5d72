package doctest

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/cli"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the reference")

const reference = repository + "/docs/reference/"

func readReference(t *testing.T, name string) string {
	content, err := os.ReadFile(reference + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func TestGeneratedPartsAreCurrent(t *testing.T) {
	registry := builtin.NewRegistry()
	keep(t, "commands.md", "the commands", describeCommand(cli.NewRootCommand(registry)))
	var sequencers, measures string
	for _, s := range registry.Sequencers() {
		if s.TimeLimit > 0 {
			s.Help += fmt.Sprintf(" By default it searches for up to %g s.", s.TimeLimit.Seconds())
		}
		sequencers += "### " + s.Name + "\n\n" + describeType(s.Help, s.Needs, s.Options)
	}
	keep(t, "sequencers.md", "the sequencers", sequencers)
	for _, m := range registry.Measures() {
		measures += "### " + m.Name + "\n\n" + describeType(m.Help, m.Needs, m.Options)
	}
	keep(t, "measures.md", "the measures", measures)
	for _, r := range registry.Rules() {
		keep(t, "rules.md", "the rule "+r.Name, describeType(r.Help, r.Needs, r.Options))
	}
}

// TestExamplesWork holds each example to the score that it shows.
func TestEveryRuleHasAWorkedExample(t *testing.T) {
	content := readReference(t, "rules.md")
	for _, r := range builtin.NewRegistry().Rules() {
		_, section, _ := strings.Cut(content, "\n## "+r.Name+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		if !regexp.MustCompile(`(?s)type += "` + r.Name + "\".*\nmmsrun score .*```text output").MatchString(section) {
			t.Errorf("rules.md needs a section %q with a scenario, mmsrun score and its output", r.Name)
		}
	}
}

// keep checks or rewrites the marked part of a page.
func keep(t *testing.T, name, subject, text string) {
	opening, closing := "<!-- generated from "+subject+" -->\n\n", "<!-- end -->\n"
	before, rest, _ := strings.Cut(readReference(t, name), opening)
	old, after, marked := strings.Cut(rest, closing)
	switch {
	case !marked:
		t.Errorf("%s lacks the marks %q", name, opening+closing)
	case *update:
		if err := os.WriteFile(reference+name, []byte(before+opening+text+closing+after), 0o666); err != nil {
			t.Error(err)
		}
	case old != text:
		t.Errorf("%s is out of date on %s: run go test ./internal/dev/doctest -run Generated -update", name, subject)
	}
}

func describeCommand(command *cobra.Command) string {
	text := "## " + command.CommandPath() + "\n\n```text\n" + command.UseLine() + "\n```\n\n"
	for paragraph := range strings.SplitSeq(cmp.Or(command.Long, command.Short+"."), "\n\n") {
		if strings.Contains(paragraph, "  ") { // laid out in columns
			paragraph = "```text\n" + paragraph + "\n```"
		}
		text += paragraph + "\n\n"
	}
	if command.Example != "" {
		text += "```console\n" + strings.ReplaceAll("\n"+command.Example, "\n  ", "\n")[1:] + "\n```\n\n"
	}
	var flags [][]string
	command.Flags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		if !strings.Contains(value, "|") { // such choices are typed as they stand
			value = strings.ToUpper(value)
		}
		name := "`" + strings.TrimSpace("--"+f.Name+" "+value) + "`"
		if f.Shorthand != "" {
			name += ", `-" + f.Shorthand + "`"
		}
		if strings.Trim(f.DefValue, "[]0") != "" && f.DefValue != "false" {
			usage += " (default: `" + f.DefValue + "`)"
		}
		flags = append(flags, []string{name, usage})
	})
	text += table("Flag | Meaning", flags)
	index := [][]string{{"[`mmsrun`](#mmsrun)", command.Short}}
	var below string
	for _, c := range command.Commands() {
		if c.Name() != "completion" { // cobra's own, whose help is a page for each shell
			index = append(index, []string{fmt.Sprintf("[`%s`](#%s)", c.CommandPath(), strings.ReplaceAll(c.CommandPath(), " ", "-")), c.Short})
			below += describeCommand(c)
		}
	}
	if command.HasParent() {
		return text + below
	}
	return table("Command | What it does", index) + text + below
}

func describeType(help string, needs framework.Needs, options []framework.Option) string {
	if needs.Parts {
		help += " It needs a bill of materials."
	}
	if needs.CycleTime {
		help += " It needs station times and a cycle time."
	} else if needs.Times {
		help += " It needs station times."
	}
	var rows [][]string
	for _, o := range options {
		rows = append(rows, []string{"`" + o.Name + "`", describeValue(o), o.Help})
	}
	return help + "\n\n" + table("Option | Value | Meaning", rows)
}

func describeValue(o framework.Option) string {
	text := cmp.Or(map[framework.Kind]string{
		framework.KindBool: "`true` or `false`", framework.KindInt: "whole number", framework.KindString: "text",
		framework.KindStrings: "list", framework.KindSelector: "selection, like `where`", framework.KindPlanFile: "path",
	}[o.Kind], string(o.Kind))
	if len(o.Choices) > 0 {
		text = "`\"" + strings.Join(o.Choices, "\"` or `\"") + "\"`"
	}
	if o.Min != nil {
		text += " from " + strconv.FormatFloat(*o.Min, 'f', -1, 64)
	}
	if o.Max != nil {
		text += " up to " + strconv.FormatFloat(*o.Max, 'f', -1, 64)
	}
	if o.OrTime {
		text += ", or a time"
	}
	if o.Required {
		text += "; required"
	}
	if o.Default != nil {
		text += fmt.Sprintf("; default `%#v`", o.Default)
	}
	return text
}

func table(header string, rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	text := "| " + header + " |\n|" + strings.Repeat(" --- |", len(rows[0])) + "\n"
	for _, row := range rows {
		for _, cell := range row {
			text += "| " + strings.ToUpper(cell[:1]) + strings.ReplaceAll(cell[1:], "|", `\|`) + " "
		}
		text += "|\n"
	}
	return text + "\n"
}
