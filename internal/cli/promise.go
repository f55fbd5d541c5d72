package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

const promiseHelp = `Find the earliest day by which some more units can be built, without making another
order late, or later than it is. Say what keeps it from being sooner, and which orders
would have to wait for that.

It starts from the published plan if there is one, and leaves the frozen zone as it is.
No file is changed.

Exit codes:
  0    the question is answered, with a date or with none
  2    a scenario, a table or the command line is wrong
  3    the plan cannot be built even without the new units
  130  interrupted; there is no answer`

type promiseFlags struct {
	loadFlags
	request plan.Request
	format  string
	force   bool
}

func newPromiseCommand(registry *framework.Registry) *cobra.Command {
	f := promiseFlags{loadFlags: loadFlags{registry: registry}}
	command := &cobra.Command{
		Use:     "promise SCENARIO (--like ORDER | --product NAME) --quantity N",
		Short:   "Find the earliest date for more units of an order or a product",
		Long:    promiseHelp,
		Example: "  mmsrun promise week.hcl --like 4711 --quantity 20\n  mmsrun promise week.hcl --product van --quantity 5 --format json",
		Args: func(_ *cobra.Command, args []string) error {
			switch {
			case len(args) != 1:
				return errors.New("name one scenario")
			case (f.request.Like == "") == (f.request.Product == ""):
				return errors.New("say what the units are, with either --like ORDER or --product NAME")
			case f.request.Quantity == 0:
				return errors.New("say how many units are wanted, with --quantity")
			}
			return nil
		},
		RunE: f.promise,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.request.Like, "like", "", "ask for units like those of the order of this `number`")
	flags.StringVar(&f.request.Product, "product", "", "ask for units of the product of this `name`")
	flags.Var(countValue(&f.request.Quantity), "quantity", "ask for `N` units")
	for _, name := range []string{"like", "product", "quantity"} {
		flag := flags.Lookup(name)
		set := flag.Value.Set
		flag.Value = &parsedFlag{parse: func(text string) error {
			if flag.Changed {
				return errors.New("it is given twice, but a promise is for one order or product, and one quantity. Ask for each in turn")
			}
			return set(text)
		}}
	}
	addFormat(command, &f.format, "print in this `format`: table or json", formatTable, string(output.JSON))
	flags.BoolVar(&f.force, "force", false, "answer even if many published orders have left the order list")
	f.addTo(command)
	f.addHorizonTo(command)
	return command
}

func (f *promiseFlags) promise(command *cobra.Command, paths []string) error {
	ctx, console := command.Context(), terminal.NewConsole(command.ErrOrStderr())
	campaign, err := f.load(ctx, console, paths)
	if err != nil {
		return err
	}
	defer campaign.Close()
	if err := campaign.Plant().Horizon.CutShort(); err != nil && !f.force {
		return fmt.Errorf("cannot promise: %w. Export it again. If those orders are really cancelled, add --force", err)
	}
	hide := f.show(console, "Looking for a date")
	promise, err := campaign.Plant().Promise(ctx, nil, f.request)
	switch hide(); {
	case errors.Is(err, plan.ErrWhichOrder):
		return fmt.Errorf("%w, with --like", err)
	case errors.Is(err, plan.ErrWhichDemand):
		return fmt.Errorf("%w with --demand", err)
	case err != nil:
		return err
	}
	if f.format == formatTable {
		err = terminal.WritePromise(command.OutOrStdout(), report.NewPromise(promise))
	} else {
		err = jsonfile.Write(command.OutOrStdout(), report.NewPromise(promise))
	}
	if err == nil && promise.Limit.Reason == plan.ReasonUnbuildable {
		return &exitError{code: exitUnmet}
	}
	return failedOutput(err)
}
