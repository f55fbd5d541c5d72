package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
	"github.com/mmsrun/mmsrun/internal/report/output"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

const diffHelp = `Compare two plans, or what was built with what was planned. diff lists the orders
that were moved, added and removed. It also gives the sequence adherence: the share
of the old plan that is still in sequence in the new one.

Each file has a product or an order number on each line, or is a CSV, XLSX or JSON
file that mmsrun wrote. The second may also be a table of actuals, with the order,
time and line of each launch. The adherence is then given for each line and shift.

The exit code is 0 whether or not the plans differ.`

func newDiffCommand() *cobra.Command {
	var format string
	var demands []string
	command := &cobra.Command{
		Use:     "diff OLD_PLAN NEW_PLAN",
		Short:   "Compare two plans, or what was built with what was planned",
		Long:    diffHelp,
		Example: "  mmsrun diff published.xlsx plan.xlsx\n  mmsrun diff plan.csv built.csv --format json",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("name two plans: the old one, then the new one")
			}
			return nil
		},
		RunE: func(command *cobra.Command, paths []string) error { return diff(command, paths, demands, format) },
	}
	command.Flags().StringArrayVar(&demands, "demand", nil, "compare only the demand of this `name`, or SCENARIO/NAME (repeatable)")
	addFormat(command, &format, "print in this `format`: table or json", formatTable, string(output.JSON))
	return command
}

func diff(command *cobra.Command, paths, demands []string, format string) error {
	before, oldErr := readPlan(command, paths[0])
	if oldErr == nil && isTimed(before) {
		actuals, err := untilInterrupted(command.Context(), func() (*table.List, error) { return table.ReadActuals(paths[1]) }, func(*table.List) {})
		if err != nil {
			return err
		} else if actuals != nil {
			found, err := adherence(before, actuals, demands)
			if err != nil {
				return err
			}
			showWarnings(command, found.Doubts(nil, nil))
			return writeDifference(command, found, format, len(before.Sequences) > 1)
		}
	}
	after, newErr := readPlan(command, paths[1])
	if err := errors.Join(oldErr, newErr); err != nil {
		return err
	}
	if len(demands) > 0 {
		if err := keepDemands(before, after, demands); err != nil {
			return err
		}
	}
	if len(before.Sequences) > 1 && unnamed(after) || len(after.Sequences) > 1 && unnamed(before) {
		return errors.New(`one plan has several demands, and the other does not say which it is for: give it a column "demand", or choose one with --demand`)
	}
	by, err := commonNames(before, after)
	if err != nil {
		return fmt.Errorf("cannot compare %s with %s: %w", paths[0], paths[1], err)
	}
	olds, news := namedBy(by, before), namedBy(by, after)
	// Only a plan with orders has empty slots. Among products alone, the name is a product's.
	hasSlots := func(s *table.Sequence) bool { return slices.Contains(s.Orders, "") }
	if slices.ContainsFunc(slices.Concat(before.Sequences, after.Sequences), hasSlots) {
		blankEmptySlots(slices.Concat(olds, news))
	}
	found := difference.Of(by, olds, news)
	if err := diffShops(found, [2]*table.Plan{before, after}, [2][]difference.Sequence{olds, news}); err != nil {
		return err
	}
	showWarnings(command, found.Doubts(olds, news))
	return writeDifference(command, found, format, max(len(before.Sequences), len(after.Sequences)) > 1)
}

// diffShops adds the shops that both plans have. The named sequences stand beside the plans' own.
func diffShops(found *difference.Difference, plans [2]*table.Plan, named [2][]difference.Sequence) error {
	var shops [2][]string
	for i, plan := range plans {
		for _, s := range plan.Sequences {
			shops[i] = lists.AppendNew(shops[i], s.Shops()...)
		}
	}
	for _, shop := range shops[1] {
		if heading.Index(shops[0], shop) < 0 {
			continue
		}
		var own [2][]difference.Sequence
		for i, plan := range plans {
			launches := plan.LaunchesIn(shop)
			for j, s := range plan.Sequences {
				order, orderErr := s.OrderIn(shop)
				lanes, lanesErr := s.LanesBefore(shop)
				if err := cmp.Or(orderErr, lanesErr); err != nil {
					return err
				}
				sequence := named[i][j]
				sequence.Names, sequence.Lanes = table.InOrder(sequence.Names, order), table.InOrder(lanes, order)
				for inTurn := table.InOrder(launches[s], order); sequence.Built < len(inTurn) && inTurn[sequence.Built] == ""; {
					sequence.Built++
				}
				own[i] = append(own[i], sequence)
			}
		}
		found.AddShop(shop, own[0], own[1])
	}
	return nil
}

func writeDifference(command *cobra.Command, found *difference.Difference, format string, severalDemands bool) error {
	if format == formatTable {
		return failedOutput(terminal.WriteDifference(command.OutOrStdout(), found, severalDemands))
	}
	return failedOutput(jsonfile.Write(command.OutOrStdout(), found))
}

func blankEmptySlots(plan []difference.Sequence) {
	for _, s := range plan {
		for k, name := range s.Names {
			if name == framework.EmptyName {
				s.Names[k] = ""
			}
		}
	}
}

func unnamed(plan *table.Plan) bool {
	return len(plan.Sequences) == 1 && plan.Sequences[0].Scenario == "" && plan.Sequences[0].Demand == ""
}

// keepDemands leaves the sequences that have one of some names, those that pair with them, and a bare list.
func keepDemands(before, after *table.Plan, names []string) error {
	has := func(s *table.Sequence, name string) bool { return name == s.Demand || name == s.Scenario+"/"+s.Demand }
	kept, held := map[*table.Sequence]bool{}, []string(nil)
	all := slices.Concat(before.Sequences, after.Sequences)
	for _, s := range all {
		kept[s] = slices.ContainsFunc(names, func(name string) bool { return has(s, name) })
		if s.Demand != "" {
			held = lists.AppendNew(held, s.Demand)
		}
	}
	for _, name := range names {
		switch {
		case len(held) == 0:
			return errors.New(`neither plan has a column "demand": leave out --demand`)
		case name == "" || !slices.ContainsFunc(all, func(s *table.Sequence) bool { return has(s, name) }):
			return fmt.Errorf("neither plan has the demand %q: choose from %s", name, fault.QuoteAll(held))
		}
	}
	if !unnamed(before) && !unnamed(after) {
		for i, j := range difference.Pair(namedBy("order", before), namedBy("order", after)) {
			if j >= 0 && (kept[before.Sequences[i]] || kept[after.Sequences[j]]) {
				kept[before.Sequences[i]], kept[after.Sequences[j]] = true, true
				after.Sequences[j].Demand = before.Sequences[i].Demand // the dates that tell how to read it may be left out
			}
		}
	}
	for i, plan := range []*table.Plan{before, after} {
		if unnamed(plan) {
			continue
		}
		if plan.Sequences = slices.DeleteFunc(plan.Sequences, func(s *table.Sequence) bool { return !kept[s] }); len(plan.Sequences) == 0 {
			return fmt.Errorf("the %s plan has no rows for %s", []string{"old", "new"}[i], fault.QuoteAll(names))
		}
	}
	return nil
}

// readPlan reads a file of sequences.
func readPlan(command *cobra.Command, path string) (*table.Plan, error) {
	// The lines of a report would pass for a list of names.
	if strings.EqualFold(filepath.Ext(path), ".html") {
		return nil, fmt.Errorf("%s is not a plan: write one with --out plan.csv or --out plan.xlsx", path)
	}
	return untilInterrupted(command.Context(), func() (*table.Plan, error) {
		return table.ReadPlanOrResults(headed.Source{Path: path, Context: headed.Context{Describes: true}})
	}, func(*table.Plan) {})
}

func showWarnings(command *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(command.ErrOrStderr(), "Warning: "+safetext.Line(warning))
	}
}

// commonNames chooses orders if both plans have them. A bare list may be of either, and goes by what it matches.
func commonNames(before, after *table.Plan) (by string, err error) {
	all := slices.Concat(before.Sequences, after.Sequences)
	lackOrders := func(plan *table.Plan) bool {
		return !slices.ContainsFunc(plan.Sequences, func(s *table.Sequence) bool { return s.Orders != nil })
	}
	haveOrders := !lackOrders(before) && !lackOrders(after)
	haveProducts := !slices.ContainsFunc(all, func(s *table.Sequence) bool { return s.Products == nil })
	bare := slices.ContainsFunc(all, func(s *table.Sequence) bool { return slices.Equal(s.Orders, s.Products) })
	switch {
	case haveOrders && (!bare || !haveProducts || overlap("order", before, after) || !overlap("product", before, after)):
		return "order", nil
	case haveProducts:
		return "product", nil
	}
	return "", errors.New(`one has only orders and the other only products: give both a column "order", or both a column "product"`)
}

func overlap(by string, before, after *table.Plan) bool {
	known := map[string]bool{}
	for _, s := range namedBy(by, before) {
		for _, name := range s.Names {
			known[name] = name != ""
		}
	}
	return slices.ContainsFunc(namedBy(by, after), func(s difference.Sequence) bool {
		return slices.ContainsFunc(s.Names, func(name string) bool { return known[name] })
	})
}

func namedBy(by string, plan *table.Plan) []difference.Sequence {
	return lists.Map(plan.Sequences, func(s *table.Sequence) difference.Sequence {
		return difference.Sequence{Scenario: s.Scenario, Demand: s.Demand, Names: s.Names(by == "order")}
	})
}
