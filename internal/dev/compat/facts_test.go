package compat

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginrpc"
)

// lostFacts returns the lines of a record that are no longer true.
func lostFacts(t *testing.T, record string, facts []string) (lost []string) {
	for line := range strings.Lines(read(t, record)) {
		if fact := strings.TrimSpace(line); !slices.ContainsFunc(facts, func(now string) bool { return implies(now, fact) }) {
			lost = append(lost, "no longer true: "+fact)
		}
	}
	return lost
}

// implies lets an option become optional, which breaks no scenario.
func implies(now, then string) bool {
	subject, required, ok := strings.Cut(now, " requires [")
	before, isSame := strings.CutPrefix(then, subject+" requires [")
	if !ok || !isSame {
		return now == then
	}
	names := func(list string) []string { return strings.Fields(strings.TrimSuffix(list, "]")) }
	return !slices.ContainsFunc(names(required), func(name string) bool { return !slices.Contains(names(before), name) })
}

func holdFacts(t *testing.T, record string, facts []string) {
	t.Helper()
	if *recording {
		write(t, record, strings.Join(slices.Sorted(slices.Values(facts)), "\n")+"\n")
	}
	refuse(t, lostFacts(t, record, facts))
}

func TestProtocol(t *testing.T) {
	const record = "testdata/protocol.txt"
	source := read(t, "../../../plugins/proto/mmsrun_plugin_v1.proto")
	holdFacts(t, record, protocolFacts(source))

	t.Run("can fail", func(t *testing.T) {
		for mention, altered := range map[string]string{
			"rpc Run":         strings.ReplaceAll(source, "(stream ", "("),
			"cycle_time = ":   strings.Replace(source, "cycle_time = ", "cycle_time = 9", 1),
			"double window":   strings.ReplaceAll(source, "double window", "float window"),
			"message Problem": strings.Replace(source, "message Problem ", "message Task ", 1),
		} {
			expectBreak(t, lostFacts(t, record, protocolFacts(altered)), mention)
		}
	})
}

var (
	protoComment   = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	protoStatement = regexp.MustCompile(`([^{};]*)([{};])`)
)

// protocolFacts gives each statement of a .proto file with the blocks around it.
// Names count as well as numbers, since vendors' code is generated from them.
func protocolFacts(source string) []string {
	facts := []string{fmt.Sprintf("handshake version %d, %s=%s", pluginrpc.Version, pluginrpc.CookieKey, pluginrpc.CookieValue)}
	var blocks []string
	for _, match := range protoStatement.FindAllStringSubmatch(protoComment.ReplaceAllString(source, ""), -1) {
		if match[2] != "}" {
			blocks = append(blocks, strings.Join(strings.Fields(match[1]), " "))
			facts = append(facts, strings.Join(blocks, ": "))
		}
		if match[2] != "{" {
			blocks = blocks[:len(blocks)-1]
		}
	}
	return facts
}

func TestCommandLine(t *testing.T) {
	const record = "testdata/commands.txt"
	help := func(words []string) string { return output(t, words[0], append(slices.Clone(words[1:]), "--help")...) }
	holdFacts(t, record, slices.Concat(commandFacts(help, "mmsrun"), commandFacts(help, "mmsqueue")))

	t.Run("can fail", func(t *testing.T) {
		renamed := strings.NewReplacer("--jobs", "--tasks", "  validate ", "  version ", "--quiet ", "--quiet level ")
		altered := commandFacts(func(words []string) string { return renamed.Replace(help(words)) }, "mmsrun")
		for _, mention := range []string{"mmsrun --jobs", "mmsrun validate", "mmsrun score --quiet"} {
			expectBreak(t, lostFacts(t, record, altered), mention)
		}
	})
}

var (
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  `)
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][\w-]*) +[A-Z]`)
)

// commandFacts reads a command's flags and subcommands from its help, as a user would.
func commandFacts(help func([]string) string, words ...string) []string {
	command := strings.Join(words, " ")
	facts := []string{command}
	_, usage, _ := strings.Cut(help(words), "Usage:")
	for _, match := range flagLine.FindAllStringSubmatch(usage, -1) {
		for _, flag := range slices.DeleteFunc(match[1:3], func(name string) bool { return name == "" }) {
			if match[3] != "" {
				flag += " VALUE"
			}
			facts = append(facts, command+" "+flag)
		}
	}
	for _, match := range commandLine.FindAllStringSubmatch(usage, -1) {
		if match[1] != words[0] {
			facts = append(facts, commandFacts(help, append(slices.Clone(words), match[1])...)...)
		}
	}
	return facts
}

func TestBuiltIns(t *testing.T) {
	const record = "testdata/builtins.txt"
	holdFacts(t, record, registryFacts(builtin.NewRegistry()))

	t.Run("can fail", func(t *testing.T) {
		ratio, err := builtin.NewRegistry().Rule("ratio")
		must(t, err)
		ratio.Options = append(slices.Clone(ratio.Options), framework.Option{Name: "new", Kind: framework.KindInt, Required: true})
		var altered framework.Registry
		must(t, altered.AddRule(ratio))
		for _, mention := range []string{"rule ratio requires", "sequencer batch"} {
			expectBreak(t, lostFacts(t, record, registryFacts(&altered)), mention)
		}
	})
}

func registryFacts(registry *framework.Registry) (facts []string) {
	describe := func(name string, options []framework.Option) {
		var required []string
		for _, o := range options {
			facts = append(facts, fmt.Sprintf("%s takes %s: %s", name, o.Name, o.Kind))
			for _, choice := range o.Choices {
				facts = append(facts, fmt.Sprintf("%s takes %s = %q", name, o.Name, choice))
			}
			if o.Required {
				required = append(required, o.Name)
			}
		}
		facts = append(facts, fmt.Sprintf("%s requires %v", name, required))
	}
	for _, s := range registry.Sequencers() {
		describe("sequencer "+s.Name, s.Options)
	}
	for _, m := range registry.Measures() {
		describe("measure "+m.Name, m.Options)
	}
	for _, r := range registry.Rules() {
		describe("rule "+r.Name, r.Options)
	}
	return facts
}
