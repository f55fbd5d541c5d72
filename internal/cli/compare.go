package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/compare"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/report/page"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

const compareHelp = `Plan a scenario as it is, as the case "base", and once more for each change.

Every case is planned several times, with the same time and the same seeds. The
table shows the median of each total, and says whether its difference from the base
is more than chance. Nothing is published.

A case sets variables of the scenario, or time_limit. A dropped rule is still
scored, but no longer steers the plan.

Exit codes:
  0    every case has a buildable plan with every seed
  1    a sequencer, a plugin or an output failed; the rest is still written
  2    a scenario, a case or the command line is wrong; nothing ran
  3    a case has no buildable plan, with some seed or with all
  130  interrupted; the seeds that every case had finished are still written`

const compareExamples = `  mmsrun compare week.hcl --case faster:takt=55 --case longer:time_limit=1m
  mmsrun compare week.hcl --case 'saturday:days=["mon","tue","wed","thu","fri","sat"]'
  mmsrun compare day.hcl --without sunroof_gap --out comparison.html
  mmsrun compare day.hcl --price-rules`

type compareFlags struct {
	loadFlags
	question compare.Options
	outputs  outputFlags
	executor executorFlags
	jobs     int
}

func newCompareCommand(registry *framework.Registry) *cobra.Command {
	f := &compareFlags{loadFlags: loadFlags{registry: registry}, question: compare.Options{Seeds: compare.DefaultSeeds}}
	command := &cobra.Command{
		Use:     "compare [flags] SCENARIO",
		Short:   "Show what a change would gain, or what a rule costs",
		Long:    compareHelp,
		Example: compareExamples,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one scenario, and give each change to it with --case or --without")
			}
			return f.executor.check()
		},
		RunE: f.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(&parsedFlag{parse: func(text string) error {
		c, err := compare.ParseCase(text)
		f.question.Cases = append(f.question.Cases, c)
		return err
	}}, "case", "add a case, as `NAME:VAR=VALUE,...` (repeatable)")
	flags.Func("without", "add a case without this `rule` (repeatable)", func(rule string) error {
		f.question.Cases = append(f.question.Cases, compare.Without(rule))
		return nil
	})
	flags.BoolVar(&f.question.PriceRules, "price-rules", false, "drop each rule in turn, and list the rule that costs most first")
	flags.BoolVar(&f.options.Afresh, "afresh", false, "plan every case as if no plan had been published")
	flags.Var(countValue(&f.question.Seeds), "seeds", fmt.Sprintf("plan each case with the seeds 1 to `N` (default %d)", compare.DefaultSeeds))
	addFormat(command, &f.outputs.format, "print in this `format`: table or json", formatTable, string(output.JSON))
	flags.StringArrayVarP(&f.outputs.files, "out", "o", nil, "also write a `file`: .json or .html (repeatable)")
	f.addTo(command)
	f.addHorizonTo(command)
	flags.Lookup("quiet").Usage += "; with --out, no table"
	flags.StringArrayVar(&f.options.Sequencers, "sequencer", nil, "run only the sequencer of this `name` (repeatable)")
	flags.Var(timeLimitValue(&f.options.TimeLimit), "time-limit", "stop each job after this `time`, unless its case sets another")
	flags.Var(countValue(&f.jobs), "jobs", "run at most `N` jobs side by side (default: one a core)")
	f.executor.addTo(command)
	return command
}

func (f *compareFlags) run(command *cobra.Command, args []string) error {
	ctx, console := command.Context(), terminal.NewConsole(command.ErrOrStderr())
	for _, path := range f.outputs.files {
		if format, _ := output.FormatOf(path); format != output.JSON && format != output.HTML {
			return fmt.Errorf("cannot write a comparison to %s: end its name with .json or .html", path)
		}
	}
	if err := f.outputs.probe(); err != nil {
		return err
	}
	question, err := f.read(ctx, console, args[0])
	if err != nil {
		return err
	}
	defer question.Close()
	var v verdict
	answer, err := f.solve(ctx, console, question, func(err error) { v.fail(err) })
	if err != nil {
		return err
	}
	v.fail(f.outputs.deliver(command, f.quiet, func(w io.Writer, format output.Format) error { return writeComparison(w, answer, format) })...)
	for _, c := range answer.Cases {
		if trouble := answer.Trouble(c); c.Status == report.CaseFailed {
			v.fail(errors.New(trouble))
		} else if trouble != "" {
			v.unmet = append(v.unmet, "Unmet: "+safetext.Line(trouble))
		}
	}
	if err = v.tell(console); answer.Interrupted {
		console.Say(fmt.Sprintf("Interrupted: the comparison has %d of its %d seeds.", answer.Seeds, f.question.Seeds))
		return &exitError{code: exitInterrupted}
	}
	return err
}

func (f *compareFlags) read(ctx context.Context, console *terminal.Console, path string) (*compare.Question, error) {
	if f.options.Inputs = f.outputs.spare; f.noPlugins {
		f.options.Plugins = load.RefusePlugins
	}
	f.question.Load = f.options
	defer f.show(console, "Reading")()
	question, err := untilInterrupted(ctx, func() (*compare.Question, error) { return compare.Load(ctx, f.registry, path, f.question) }, (*compare.Question).Close)
	if err == nil && len(question.Warnings) > 0 {
		f.warn(console, question.Warnings.Error()+"\n")
	}
	return question, err
}

func (f *compareFlags) solve(ctx context.Context, console *terminal.Console, question *compare.Question, failed func(error)) (*report.Comparison, error) {
	defer f.show(console, "Comparing")()
	console.SetStatus("Ctrl-C keeps the seeds that are done")
	executor, release, err := f.executor.open(ctx, f.registry, f.jobs, executorEvents{
		status: console.SetStatus, notice: func(line string) { f.warn(console, safetext.Line(line)) }, failed: failed, inBatches: true,
	})
	if err != nil {
		return nil, err
	}
	defer release()
	config := compare.Config{Executor: executor, Abreast: f.jobs, Progress: console.SetProgress}
	if f.executor.server.URL != "" {
		config.Abreast = compare.MostAbreast
	}
	return question.Run(ctx, config), nil
}

func writeComparison(w io.Writer, c *report.Comparison, format output.Format) error {
	switch format {
	case output.JSON:
		return jsonfile.Write(w, c)
	case output.HTML:
		return page.WriteComparison(w, c)
	}
	return terminal.WriteComparison(w, c)
}
