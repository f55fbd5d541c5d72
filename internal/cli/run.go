package cli

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

const runHelp = `mmsrun decides the order in which a mixed-model assembly line builds its products.

A SCENARIO is a file that describes a line, what it is to build, and its rules. A
folder stands for the scenarios in it. mmsrun sequences each demand with each of the
scenario's methods, its sequencers, and recommends the best result. With a horizon
block, it also chooses the line and the day for each order. A job is one demand with
one sequencer and one seed. Ctrl-C stops early and keeps the best so far.

Exit codes:
  0    every demand has a buildable sequence, and every check holds
  1    a sequencer, a plugin or an output failed; the rest is still written
  2    a scenario, a table or the command line is wrong; nothing ran
  3    a check failed, or a demand has no sequence that keeps its hard rules
  130  interrupted; the best so far is still written`

const runExamples = `  mmsrun init                     write a first scenario.hcl
  mmsrun scenario.hcl             sequence it, and rank the sequencers
  mmsrun scenario.hcl --out plan.xlsx --out report.html
  mmsrun week.hcl --from today --publish
  mmsrun scenario.hcl --time-limit 1m --format json > results.json`

// runFlags are all that steers a run.
type runFlags struct {
	loadFlags
	outputs        outputFlags
	publish, force bool
	// open gives the executor, as executorFlags.open does.
	open func(context.Context, executorEvents) (executor runner.Executor, release func(), err error)
}

func newRunCommand(registry *framework.Registry) *cobra.Command {
	var (
		executor executorFlags
		jobs     int
	)
	f := runFlags{loadFlags: loadFlags{registry: registry}, open: func(ctx context.Context, events executorEvents) (runner.Executor, func(), error) {
		return executor.open(ctx, registry, jobs, events)
	}}
	command := &cobra.Command{
		Use:     "mmsrun [flags] SCENARIO...",
		Short:   "Sequence a mixed-model assembly line",
		Long:    runHelp,
		Example: runExamples,
		Args:    scenarioArguments,
		PreRunE: func(*cobra.Command, []string) error { return executor.check() },
		RunE:    f.run,
	}
	f.addTo(command)
	flags := command.Flags()
	flags.BoolVar(&f.publish, "publish", false, "publish the plan, if the run would exit with 0")
	flags.BoolVar(&f.force, "force", false, "publish even if many published orders have left the order list")
	flags.StringArrayVar(&f.options.Sequencers, "sequencer", nil, "run only the sequencer of this `name` (repeatable)")
	flags.Var(timeLimitValue(&f.options.TimeLimit), "time-limit", "stop each job after this `time`, such as 10s or 2m")
	flags.Var(seedsValue(&f.options.Seeds), "seed", "search with the random seed `N`, in place of the scenario's seeds (repeatable)")
	flags.Var(countValue(&jobs), "jobs", "run at most `N` jobs side by side (default: one a core)")
	executor.addTo(command)
	var sequencers []string
	for _, sequencer := range registry.Sequencers() {
		sequencers = append(sequencers, sequencer.Name)
	}
	completeFlag(command, "sequencer", sequencers...)
	return command
}

func (f *runFlags) addTo(command *cobra.Command) {
	command.Flags().SortFlags = false // the help begins with those most used
	f.outputs.addTo(command)
	f.loadFlags.addTo(command)
	f.addHorizonTo(command)
	command.Flags().Lookup("quiet").Usage += "; with --out, no table"
}

func (f *runFlags) run(command *cobra.Command, paths []string) error {
	ctx, console := command.Context(), terminal.NewConsole(command.ErrOrStderr())
	if err := f.outputs.probe(); err != nil {
		return err
	}
	f.options.Inputs = f.outputs.spare
	campaign, err := f.load(ctx, console, paths)
	if err != nil {
		return err
	}
	defer campaign.Close()
	releaseMemory()
	if err := f.countHeld(ctx, paths, campaign.Plant()); err != nil {
		return err
	}
	if err := f.outputs.fit(campaign.Plant()); err != nil {
		return err
	}
	publisher, err := f.publisher(ctx, campaign)
	if err != nil {
		return err
	}
	var failures []error
	document, err := f.solve(ctx, console, campaign.Plant(), func(err error) {
		f.warn(console, "Warning: "+safetext.Line(err.Error()))
		failures = append(failures, err)
	})
	if err != nil {
		return err
	}
	document.AddLeftOut(campaign.Tables())
	hide := f.show(console, "Writing")
	releaseMemory()
	failures = f.write(ctx, publisher, document, failures)
	hide()
	if f.outputs.prints(command, f.quiet) {
		if err := f.outputs.print(command.OutOrStdout(), document); err != nil {
			failures = append(failures, err)
		}
	}
	err = judge(document, failures, ctx.Err() != nil && document.Published == nil).tell(console)
	if f.publish && document.Published == nil {
		console.Say("Nothing was published.")
	} else if f.publish && err != nil {
		console.Say("The plan counts as published.")
	}
	return err
}

func (f *runFlags) solve(ctx context.Context, console *terminal.Console, plant *plan.Plant, failed func(error)) (*report.Document, error) {
	defer f.show(console, "Sequencing")()
	console.SetStatus(describeBudget(plant.Cases()))
	executor, release, err := f.open(ctx, executorEvents{
		status: console.SetStatus,
		notice: func(line string) { f.warn(console, safetext.Line(line)) },
		failed: failed, inBatches: plant.Horizon != nil,
	})
	if err != nil {
		return nil, err
	}
	defer release()
	defer context.AfterFunc(ctx, func() { console.SetStatus("stopping; Ctrl-C again quits without writing") })()
	outcome, err := plant.Solve(ctx, plan.Config{
		Executor: executor,
		Progress: console.SetProgress,
		// A proof of failure is worth hearing at once, even with --quiet.
		Conflict: func(c runner.Case, conflict framework.Conflict) { console.Say(conflictMessage(c, conflict)) },
		Activity: func(activity string) {
			if ctx.Err() == nil {
				console.SetStatus(activity + "; Ctrl-C keeps the days that are done")
			}
		},
	})
	switch {
	case err == nil:
		return report.New(outcome), nil
	case plant.Horizon != nil: // some days may have run
		return nil, &exitError{exitFailed, err}
	}
	return nil, err
}

// describeBudget tells someone who is waiting how long a job may take, and the way out.
func describeBudget(cases []runner.Case) string {
	var longest time.Duration
	for _, c := range cases {
		for _, entry := range c.Entries {
			if entry.Iterations <= 0 {
				longest = max(longest, cmp.Or(entry.TimeLimit, entry.Sequencer.TimeLimit))
			}
		}
	}
	if longest == 0 {
		return "Ctrl-C keeps the best"
	}
	return fmt.Sprintf("limit %v; Ctrl-C keeps the best", longest)
}

func conflictMessage(c runner.Case, conflict framework.Conflict) string {
	return safetext.Line(fmt.Sprintf("Impossible: %s / %s: %s", c.Scenario, c.Demand, report.Conflict(conflict)))
}
