package bind

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// readPlan returns nil if the file is at fault.
func readPlan(path string, namedAt diag.Place, ofHorizon bool, faults *diag.List) *table.Plan {
	plan, err := table.ReadPlanOrResults(headed.Source{Path: path, Context: headed.Context{MayBeEmpty: ofHorizon}})
	if !assemble.ReportTable(faults, namedAt, err) {
		return nil
	}
	return plan
}

func namesIn(sequence *table.Sequence, c runner.Case) []string {
	return sequence.Names(len(c.Problem.Orders) > 0)
}

// Replay returns the cases that a plan file is meant for, each with one entry that
// replays it. Those are the demands that the file names, or else those that it meets.
// With partial, each case keeps only the units that the plan has.
func Replay(path string, partial bool, given framework.Sequencer, binders []*Binder, faults *diag.List) (replayed []runner.Case) {
	option := slices.IndexFunc(given.Options, func(o framework.Option) bool { return o.Kind == framework.KindPlanFile })
	if option < 0 {
		faults.Errorf(nil, "a sequence cannot be scored: sequencer %q takes no file", given.Name)
	}
	plan := readPlan(path, nil, false, faults)
	if faults.Errors() > 0 {
		return nil
	}
	var targets []target
	for _, b := range binders {
		name, own := b.nameIn(plan)
		if own {
			b.checkPlannedDemands(plan, name)
		}
		for _, c := range b.Cases {
			targets = append(targets, target{c, name, own})
		}
	}
	if faults.Errors() > 0 {
		return nil
	}
	for _, t := range meantFor(plan, targets, path, faults) {
		c := t.Case
		sequence, err := plan.Select(t.planned, c.Demand)
		if !assemble.ReportTable(faults, nil, err) {
			continue
		}
		if partial {
			c.Problem = c.Problem.SubsetNamed(namesIn(sequence, c))
		}
		options, orders := framework.Options{given.Options[option].Name: namesIn(sequence, c)}, ShopOrders(c.Problem, sequence, faults)
		if orders == nil {
			continue
		} else if at, err := resolve(c, sequence, orders); err != nil {
			faults.Errorf(at, "demand %q: %v%s", c.Demand, err, ShopsMend(orders, err))
		}
		CheckProducts(c.Problem, faults, sequence)
		addShopOrders(options, orders)
		c.Entries = []runner.Entry{{Name: given.Name, Sequencer: given, Options: options}}
		replayed = append(replayed, c)
	}
	return replayed
}

// target is a case that a plan may be meant for.
type target struct {
	runner.Case
	// planned is what the plan calls the scenario, and own says that it has rows of that name.
	planned string
	own     bool
}

func (t target) isIn(plan *table.Plan) bool {
	return slices.ContainsFunc(plan.Sequences, func(s *table.Sequence) bool {
		return s.Demand == t.Demand && (!t.own || s.Scenario == t.planned || s.Scenario == "")
	})
}

// nameIn returns what a plan calls this scenario, and whether it has it at all. A run
// names a scenario by as much of its path as tells it from the others in that run.
func (b *Binder) nameIn(plan *table.Plan) (name string, found bool) {
	path, _ := filepath.Abs(b.input.Declared.Path) // without it, the name alone is matched
	withEnding, bare := filepath.ToSlash(path), filepath.ToSlash(filepath.Join(filepath.Dir(path), source.Name(path)))
	for _, s := range plan.Sequences {
		fits := s.Scenario == b.input.Name || strings.HasSuffix(bare, "/"+s.Scenario) || strings.HasSuffix(withEnding, "/"+s.Scenario)
		if fits && len(s.Scenario) > len(name) {
			name = s.Scenario
		}
	}
	return cmp.Or(name, b.input.Name), name != ""
}

// sequenceFor returns the part of a plan that is meant for one of this scenario's cases.
func (b *Binder) sequenceFor(plan *table.Plan, c runner.Case) (*table.Sequence, error) {
	if b.input.AsDay != nil {
		return plan.Whole(), nil
	}
	name, _ := b.nameIn(plan)
	return plan.Select(name, c.Demand)
}

// checkPlannedDemands refuses rows of this scenario that would be scored for no demand.
func (b *Binder) checkPlannedDemands(plan *table.Plan, name string) {
	known := b.input.Model.DemandNames
	for _, s := range plan.Sequences {
		if s.Scenario == name && s.Demand != "" && !slices.Contains(known, s.Demand) {
			b.faults.Errorf(s.DemandAt(), "scenario %q has no demand %q.%s", name, s.Demand, b.faults.Hint(s.Demand, known))
		}
	}
}

// CheckProducts finds a product that is not that of the order beside it. A name that is
// no product at all only draws a warning: a spreadsheet may have dropped its leading zeros.
func CheckProducts(p *framework.Problem, faults *diag.List, sequences ...*table.Sequence) {
	productOf, isProduct := make(map[string]string, len(p.Orders)), map[string]bool{}
	for _, unit := range p.Orders {
		productOf[unit.Order] = p.Products[unit.Product].Name
	}
	for _, product := range p.Products {
		isProduct[product.Name] = true
	}
	warned := false
	for _, sequence := range sequences {
		for position, order := range sequence.Orders {
			stated, at := sequence.StatedProduct(position)
			switch actual, known := productOf[order]; {
			case !known || stated == "" || stated == actual || actual == table.DefaultProduct:
			case isProduct[stated]:
				faults.Errorf(at, "order %q is of product %q, not %q. If one column was sorted alone, undo that and move whole rows. If the order has changed, correct this cell", order, actual, stated)
				return
			case !warned:
				warned = true
				faults.Warnf(at, "order %q is of product %q, and there is no product %q. The order numbers were used, and not the products", order, actual, stated)
			}
		}
	}
}

// meantFor returns all the cases if nothing singles any out, so that each says what is wrong.
func meantFor(plan *table.Plan, cases []target, path string, faults *diag.List) []target {
	if named := slices.DeleteFunc(slices.Clone(cases), func(t target) bool { return !t.isIn(plan) }); len(named) > 0 {
		for _, t := range cases {
			if !t.isIn(plan) {
				faults.Warnf(diag.File(path), "the plan has no rows for demand %q of scenario %q, so that is not scored. To score only some demands, name them with --demand", t.Demand, t.Scenario)
			}
		}
		return named
	}
	if len(plan.Sequences) > 1 || len(cases) == 1 {
		return cases
	}
	met := slices.DeleteFunc(slices.Clone(cases), func(t target) bool {
		return meets(t.Case, plan.Sequences[0]) != nil
	})
	if len(met) == 0 {
		return cases
	}
	if len(met) < len(cases) {
		faults.Warnf(nil, "the sequence fits %d of the %d demands, such as %q. The others are not scored", len(met), len(cases), met[0].Demand)
	}
	return met
}
