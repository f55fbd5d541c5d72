package session

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
	"github.com/mmsrun/mmsrun/internal/table"
)

// Config is what a session works on. No request can add to it.
type Config struct {
	Registry *framework.Registry
	// Scenario is the path of a file.
	Scenario string
	Options  load.Options
	// Plan is the plan to open, or nil.
	Plan *table.Plan
	// Progress is told of the run that makes a plan, if there is none to open.
	Progress func(finished, total int)
}

// Read reads the scenario.
func (c Config) Read(ctx context.Context) (*bank.Bank, error) {
	return bank.Read(ctx, c.Registry, c.Scenario, c.Options)
}

// Open takes up the stored edits if they are of the same work, or else the plan given, or else makes one.
// The session closes the reading, even if it fails to open.
func Open(ctx context.Context, config Config, reading *bank.Bank) (*Session, error) {
	s := &Session{config: config, stored: folder.Edits{Variables: reading.Masked(config.Options.Variables), Demands: config.Options.Demands}}
	var err error
	if s.folder, err = folder.Open(config.Scenario); err != nil {
		reading.Close()
		return nil, err
	}
	state := &State{Revision: 1, Readings: 1, Bank: reading}
	s.state.Store(state)
	if err = s.begin(ctx, state); err == nil {
		if err = state.scoreAfresh(); err != nil {
			err = fmt.Errorf("%w. Open another plan with --plan, or move any %s away to start afresh", err, s.folder.EditsPath())
		}
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) begin(ctx context.Context, state *State) error {
	b := state.Bank
	var given layout.Named
	if s.config.Plan != nil {
		given = namesIn(s.config.Plan, b)
		encoded, _ := json.Marshal(given) // it is only text and numbers
		s.stored.Plan = fmt.Sprintf("%x", sha256.Sum256(encoded))
	}
	edits, err := s.folder.Load()
	if err != nil {
		return err
	}
	if edits != nil {
		same := maps.Equal(edits.Variables, s.stored.Variables) && slices.Equal(edits.Demands, s.stored.Demands) && (s.config.Plan == nil || edits.Plan == s.stored.Plan)
		if fitted, notes := refit(b, edits.Current); same && fitted.Matched > len(fitted.Refused) {
			s.stored.Plan, state.opened, state.Layout = edits.Plan, edits.Opened, fitted.Layout
			state.Notes = append([]string{"Your edits were taken up again. To start afresh, stop the server and delete " + s.folder.EditsPath() + "."}, notes...)
			return nil
		}
		s.foreign, state.Notes = true, []string{"The edits in " + s.folder.EditsPath() + " are of another plan, other orders or other flags. Your first change sets them aside."}
	}
	if s.config.Plan != nil {
		fitted := layout.Fit(b, given, false)
		if fitted.Matched == len(fitted.Refused) {
			day := b.Days[0]
			return fmt.Errorf("the plan has nothing in common with %s, whose first demand is %q of %q: check that the plan's orders have any leading zeros, and its columns scenario and demand", s.config.Scenario, day.Demand, day.Scenario)
		}
		state.opened, state.Layout = asGiven(fitted.Layout, given), fitted.Layout
		if b.Units[0].Home == plan.Anywhere {
			fitted.New = nil // a horizon's plan is expected to leave a backlog
		}
		state.Notes = append(state.Notes, explain(fitted, "Not in the plan, so held back")...)
		return nil
	}
	plan, err := b.Solve(ctx, s.config.Progress)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err == nil {
		state.Layout = layout.Layout{Bank: b, Days: plan}
		state.opened = state.Layout.Named()
	}
	return err
}

// asGiven names a layout's days as a plan had them, so that the changes count what the scenario has lost or frozen since.
func asGiven(l layout.Layout, given layout.Named) layout.Named {
	named := l.Named()
	for i, day := range difference.Pair(given.Sequences(), named.Sequences()) {
		if day >= 0 && given.Days[i].ByProduct != hasOrders(l.Bank) {
			named.Days[day].Names = given.Days[i].Names
		}
	}
	return named
}

func hasOrders(b *bank.Bank) bool {
	return slices.ContainsFunc(b.Units, func(u plan.Unit) bool { return u.Order != "" })
}

// namesIn takes a plan's orders if both it and the bank have any, and otherwise its products. A bare list goes by what it matches.
func namesIn(plan *table.Plan, b *bank.Bank) (named layout.Named) {
	orders := map[string]bool{}
	for _, unit := range b.Units {
		if unit.Order != "" {
			orders[unit.Order] = true
		}
	}
	for _, s := range plan.Sequences {
		numbered := s.Orders != nil && !slices.Equal(s.Orders, s.Products)
		byOrder := numbered && len(orders) > 0 || slices.ContainsFunc(s.Orders, func(name string) bool { return orders[name] })
		day := layout.NamedDay{Scenario: s.Scenario, Demand: s.Demand, ByProduct: !byOrder}
		day.Names = lists.Map(s.Names(byOrder), func(name string) string { return cmp.Or(name, framework.EmptyName) })
		named.Days = append(named.Days, day)
	}
	return named
}
