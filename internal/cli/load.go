package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/crash"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// loadFlags are the flags of every command that reads scenarios.
type loadFlags struct {
	registry  *framework.Registry
	options   load.Options
	noPlugins bool
	quiet     bool
}

func (f *loadFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.Var(variablesValue(&f.options.Variables), "var", "set a variable, as `NAME=VALUE` (repeatable)")
	flags.StringArrayVar(&f.options.Demands, "demand", nil, "take only the demand of this `name` (repeatable)")
	flags.BoolVar(&f.noPlugins, "no-plugins", false, "refuse a scenario that would start a program")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress and no warnings")
	command.ValidArgsFunction = completeScenarios
}

// addHorizonTo adds the flags of the commands that plan a horizon, or judge a plan for one.
func (f *loadFlags) addHorizonTo(command *cobra.Command) {
	command.Flags().Var(&parsedFlag{parse: func(text string) (err error) {
		if f.options.Today = strings.EqualFold(text, "today"); f.options.Today {
			return nil
		}
		if f.options.From, err = time.Parse(time.DateOnly, text); err != nil || f.options.From.IsZero() {
			return errors.New("write today, or a date as in 2026-03-02")
		}
		return nil
	}}, "from", "begin a horizon no earlier than this `date`, such as 2026-03-02 or today")
	completeFlag(command, "from", "today")
	command.Flags().Var(&parsedFlag{parse: func(text string) error {
		days, err := strconv.Atoi(text)
		if f.options.Frozen = &days; err != nil || days < 0 || days > decl.MaxHorizon {
			return fmt.Errorf("give a number of working days, from 0 to %d", decl.MaxHorizon)
		}
		return nil
	}}, "frozen", "freeze `N` working days, in place of the horizon's setting")
}

// show draws progress until the function that it returns is called.
func (f *loadFlags) show(console *terminal.Console, activity string) (hide func()) {
	if f.quiet {
		return func() {}
	}
	return console.Show(activity)
}

func (f *loadFlags) warn(console *terminal.Console, message string) {
	if !f.quiet {
		console.Say(message)
	}
}

// load reads scenarios and shows their warnings. The caller closes the campaign.
func (f *loadFlags) load(ctx context.Context, console *terminal.Console, paths []string) (*load.Campaign, error) {
	if f.noPlugins {
		f.options.Plugins = load.RefusePlugins
	}
	defer f.show(console, "Reading")()
	campaign, err := untilInterrupted(ctx, func() (*load.Campaign, error) {
		return load.Load(ctx, f.registry, paths, f.options)
	}, (*load.Campaign).Close)
	if err == nil && len(campaign.Warnings) > 0 {
		f.warn(console, campaign.Warnings.Error()+"\n")
	}
	return campaign, err
}

// untilInterrupted does not wait for ever for a reader that is blocked, as on a
// pipe or a lost network drive. It gives one that is not the time to stop its plugins.
func untilInterrupted[T any](ctx context.Context, read func() (*T, error), discard func(*T)) (*T, error) {
	var (
		result *T
		err    error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		if caught := crash.Catch(func() { result, err = read() }); caught != nil {
			err = caught
		}
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	if ctx.Err() == nil {
		if caught, crashed := errors.AsType[*crash.Error](err); crashed {
			panic(caught)
		}
		return result, err
	}
	select {
	case <-done:
		if err == nil {
			discard(result)
		}
	case <-time.After(500 * time.Millisecond):
	}
	return nil, &exitError{exitInterrupted, errors.New("interrupted while reading; nothing ran, and nothing was written")}
}
