package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mmsrun/mmsrun/internal/base/suggest"
)

// guideUsage makes every slip on the command line an error that points the way.
func guideUsage(command *cobra.Command) {
	command.SetFlagErrorFunc(explainFlagError)
	if check := command.Args; check != nil {
		command.Args = func(command *cobra.Command, args []string) error { return withUsage(command, check(command, args)) }
	}
	if !command.Runnable() {
		// Cobra would show the help and exit with 0.
		command.Args, command.RunE = cobra.ArbitraryArgs, demandSubcommand
	}
	for _, subcommand := range command.Commands() {
		guideUsage(subcommand)
	}
}

func withUsage(command *cobra.Command, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w\nUsage: %s\nSee %q", err, command.UseLine(), command.CommandPath()+" --help")
}

func explainFlagError(command *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
		// With one dash, the whole word is in the shorthands.
		typed := unknown.GetSpecifiedName()
		if shorthands := unknown.GetSpecifiedShortnames(); shorthands != "" {
			typed, _, _ = strings.Cut(shorthands, "=")
		}
		if meant := completeOrCorrect(typed, names); meant != "" {
			err = fmt.Errorf("%w. Did you mean --%s?", err, meant)
		}
	}
	return withUsage(command, err)
}

// completeOrCorrect returns the name that was probably meant, or "".
func completeOrCorrect(typed string, names []string) string {
	for _, name := range names {
		if strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name) {
			return name
		}
	}
	return suggest.Nearest(typed, names)
}

func demandSubcommand(command *cobra.Command, args []string) error {
	names := subcommandNames(command)
	if len(args) == 0 {
		return fmt.Errorf("%q needs one of: %s", command.CommandPath(), strings.Join(names, ", "))
	}
	return fmt.Errorf("%q has no command %q.%s", command.CommandPath(), args[0], suggest.Hint(args[0], names))
}

func subcommandNames(command *cobra.Command) []string {
	var names []string
	for _, subcommand := range command.Commands() {
		if !subcommand.Hidden {
			names = append(names, subcommand.Name())
		}
	}
	return names
}

// scenarioArguments tells a mistyped command from a scenario, since the root command takes both.
func scenarioArguments(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New(`name a scenario file or a folder of them; "mmsrun init" writes a first one`)
	}
	word := args[0]
	if _, err := os.Stat(word); !errors.Is(err, fs.ErrNotExist) || word == "" || strings.ContainsAny(word, `./\`) {
		return nil
	}
	unknown := fmt.Sprintf("%q is not a command, a file or a folder.", word)
	if _, err := os.Stat(word + ".hcl"); err == nil {
		return fmt.Errorf("%s Did you mean %q?", unknown, word+".hcl")
	}
	if word == "run" {
		return fmt.Errorf("%s To run a scenario, just name it", unknown)
	}
	if meant := completeOrCorrect(word, subcommandNames(root)); meant != "" {
		return fmt.Errorf("%s Did you mean %q?", unknown, "mmsrun "+meant)
	}
	return errors.New(unknown)
}

func completeScenarios(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"hcl", "json"}, cobra.ShellCompDirectiveFilterFileExt
}

func completeFlag(command *cobra.Command, flag string, values ...string) {
	// This fails only for a flag that does not exist, which the scripts would show.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}
