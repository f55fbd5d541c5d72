package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/report/page"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

const balanceHelp = `Give each task of a scenario's tasks table to a station.

The first aim is the fewest stations for the line's cycle_time, or with --stations
the shortest cycle time. Of such balances it takes the one whose sequence has the
least work overload, and then the one that moves the fewest tasks.

A .csv or .xlsx output is the tasks table with its new stations, which can take the
place of the scenario's own. Ctrl-C stops early and keeps the best so far.

Exit codes:
  0    the line is balanced, and its sequence keeps the hard rules
  1    an output failed; the rest is still written
  2    a scenario, a table or the command line is wrong, or the tasks fit no balance
  3    no sequence was found for the balance that keeps the hard rules
  130  interrupted; the best so far is still written`

const balanceExamples = `  mmsrun balance line.hcl --out balanced.csv --out balance.html
  mmsrun balance line.hcl --stations 8 --time-limit 1m
  mmsrun balance line.hcl --var takt=55 --format json`

const balanceTimeLimit = 10 * time.Second

type balanceFlags struct {
	loadFlags
	outputs outputFlags
	request balance.Request
}

func newBalanceCommand(registry *framework.Registry) *cobra.Command {
	f := &balanceFlags{loadFlags: loadFlags{registry: registry}, request: balance.Request{Seed: 1, Cores: runtime.GOMAXPROCS(0)}}
	command := &cobra.Command{
		Use:     "balance [flags] SCENARIO",
		Short:   "Give tasks to stations, for the fewest stations or the shortest cycle",
		Long:    balanceHelp,
		Example: balanceExamples,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one scenario, which has a tasks table")
			}
			return nil
		},
		RunE: f.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(countValue(&f.request.Stations), "stations", "find the shortest cycle time for `N` stations")
	flags.Var(&parsedFlag{parse: func(text string) error {
		moves, err := strconv.Atoi(text)
		if f.request.MostMoves = &moves; err != nil || moves < 0 {
			return errors.New("give a whole number of 0 or more")
		}
		return nil
	}}, "max-moves", "move at most `N` tasks from today's stations, even if more would lower the overload")
	flags.Var(timeLimitValue(&f.options.TimeLimit), "time-limit", fmt.Sprintf("answer within this `time` (default %v, or none with --iterations)", balanceTimeLimit))
	addFormat(command, &f.outputs.format, "print in this `format`: table or json", formatTable, string(output.JSON))
	flags.StringArrayVarP(&f.outputs.files, "out", "o", nil, "also write a `file`: .json, .csv, .xlsx or .html (repeatable)")
	f.addTo(command)
	flags.Lookup("demand").Usage = "balance for the demand of this `name`"
	flags.Lookup("no-plugins").Usage = "start no program, as a balance never does"
	flags.Lookup("quiet").Usage += "; with --out, no table"
	flags.Var(&parsedFlag{parse: func(text string) error {
		seed, err := strconv.ParseInt(text, 10, 64)
		if f.request.Seed = uint64(seed); err != nil {
			return errors.New("give a whole number")
		}
		return nil
	}}, "seed", "search with the seed `N` (default 1)")
	flags.Var(countValue(&f.request.Iterations), "iterations", "stop each search after `N` steps, so that the answer repeats")
	flags.Var(countValue(&f.request.Cores), "jobs", "search on at most `N` cores (default: all)")
	return command
}

func (f *balanceFlags) run(command *cobra.Command, args []string) error {
	ctx, console, started := command.Context(), terminal.NewConsole(command.ErrOrStderr()), time.Now()
	if err := f.outputs.probe(); err != nil {
		return err
	}
	tasks, err := f.read(ctx, console, args[0])
	if err != nil {
		return err
	}
	if err := f.fit(tasks); err != nil {
		return err
	}
	found, err := f.solve(ctx, console, tasks, time.Since(started))
	if err != nil {
		return cmp.Or(ctx.Err(), tasks.Locate(err))
	}
	answer := report.NewBalance(tasks.Line, f.request, found)
	answer.Scenario, answer.Demand, answer.LeftOut, answer.Interrupted = tasks.Scenario, tasks.Demand, report.LeftOutOf(tasks.Tables), ctx.Err() != nil
	v := verdict{interrupted: answer.Interrupted}
	v.fail(f.outputs.deliver(command, f.quiet, func(w io.Writer, format output.Format) error {
		if isTable(format) {
			return writeTasks(w, tasks, found, format)
		}
		return writeBalance(w, answer, format)
	})...)
	if trouble := answer.Trouble(); trouble != "" {
		v.unmet = append(v.unmet, "Unmet: "+safetext.Line(trouble))
	}
	return v.tell(console)
}

func (f *balanceFlags) read(ctx context.Context, console *terminal.Console, path string) (*load.Balancing, error) {
	defer f.show(console, "Reading")()
	f.options.Inputs = f.outputs.spare
	tasks, err := untilInterrupted(ctx, func() (*load.Balancing, error) {
		return load.ForBalance(ctx, f.registry, path, f.options, f.request.Stations)
	}, func(*load.Balancing) {})
	if err == nil && len(tasks.Warnings) > 0 {
		f.warn(console, tasks.Warnings.Error()+"\n")
	}
	return tasks, err
}

// fit finds the files that cannot hold the table of tasks.
func (f *balanceFlags) fit(tasks *load.Balancing) error {
	for _, path := range f.outputs.files {
		if format, _ := output.FormatOf(path); isTable(format) {
			if err := writeTasks(io.Discard, tasks, nil, format); err != nil {
				return fmt.Errorf("cannot write %s: %w", path, err)
			}
		}
	}
	return nil
}

// solve counts the reading against the time limit, and as long again for the writing. The search keeps at least half.
func (f *balanceFlags) solve(ctx context.Context, console *terminal.Console, tasks *load.Balancing, reading time.Duration) (*balance.Balance, error) {
	defer f.show(console, "Balancing")()
	defer context.AfterFunc(ctx, func() { console.SetStatus("stopping; Ctrl-C again quits without writing") })()
	console.SetStatus("Ctrl-C keeps the best")
	if f.options.TimeLimit > 0 || f.request.Iterations == 0 {
		limit := cmp.Or(f.options.TimeLimit, balanceTimeLimit)
		console.SetStatus(fmt.Sprintf("limit %v; Ctrl-C keeps the best", limit))
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(limit/2, limit-2*reading))
		defer cancel()
	}
	return balance.Solve(ctx, f.registry, tasks.Line, f.request)
}

func isTable(format output.Format) bool { return format == output.CSV || format == output.XLSX }

func writeTasks(w io.Writer, tasks *load.Balancing, found *balance.Balance, format output.Format) error {
	table, err := tasks.Table(found)
	switch {
	case err != nil:
		return err
	case format == output.CSV:
		return table.WriteCSV(w)
	}
	return sheets.Write(w, sheets.Of(table.Name, table.Rows))
}

func writeBalance(w io.Writer, b *report.Balance, format output.Format) error {
	switch format {
	case output.JSON:
		return jsonfile.Write(w, b)
	case output.HTML:
		return page.WriteBalance(w, b)
	}
	return terminal.WriteBalance(w, b)
}
