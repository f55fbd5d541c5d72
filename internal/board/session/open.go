package session

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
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

// Open takes up the stored work of the same flags, or else the plan given, or else makes one.
// The session closes the reading, even if it fails to open.
func Open(ctx context.Context, config Config, reading *bank.Bank) (*Session, error) {
	s := &Session{config: config, atHand: map[int]layout.Layout{}}
	var err error
	if s.folder, err = folder.Open(config.Scenario); err != nil {
		reading.Close()
		return nil, err
	}
	state := new(State)
	s.state.Store(state)
	if s.adopt(reading); ctx.Err() == nil {
		err = s.open(ctx, state, reading)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) open(ctx context.Context, t *State, b *bank.Bank) (err error) {
	unfinished := b.Publisher.Finish(ctx)
	if t.History, err = s.folder.Load(); err != nil {
		return err
	}
	flags := folder.Flags{Variables: b.Masked(s.config.Options.Variables), Demands: s.config.Options.Demands}
	var given layout.Named
	if s.config.Plan != nil {
		if given, err = namesIn(s.config.Plan, b); err != nil {
			return err
		}
		flags.Plan = checksum(given)
	}
	if takeUp(&t.History, flags) {
		err = s.goOn(ctx, t, b, given)
	} else {
		if len(t.History.Steps) > 0 {
			t.Notes = []string{"The earlier work was on another plan, or with other flags. It stays in the history."}
		}
		err = s.start(ctx, t, b, given, folder.Step{Label: "plan the scenario"})
	}
	if t.Before = t.ScoresFor(b); unfinished != nil {
		t.Notes = append(t.Notes, unfinished.Error()+".")
	}
	return err
}

// takeUp turns a history to the work that was last done with some flags, or else to new work. Without --plan, any plan will do.
func takeUp(h *folder.History, flags folder.Flags) (found bool) {
	works := slices.DeleteFunc(append(h.Others, h.Work), func(w folder.Work) bool { return h.Step(w.Current).Number == 0 })
	slices.SortStableFunc(works, func(a, b folder.Work) int { return b.Used.Compare(a.Used) })
	i := slices.IndexFunc(works, func(w folder.Work) bool {
		return maps.Equal(w.Variables, flags.Variables) && slices.Equal(w.Demands, flags.Demands) && (w.Plan == flags.Plan || flags.Plan == "" && !w.Used.IsZero())
	})
	if i < 0 {
		h.Work, h.Others = folder.Work{Flags: flags}, works
		return false
	}
	h.Work = works[i]
	h.Others = slices.Delete(works, i, i+1)
	return true
}

// goOn opens the stored plan. If the files have changed it, that is a step.
func (s *Session) goOn(ctx context.Context, t *State, b *bank.Bank, given layout.Named) error {
	work := &t.History.Work
	waiting := work.Waiting
	work.Waiting = nil
	c, err := s.carry(t, b)
	if err != nil {
		return s.wayOut(err)
	}
	if work.Edited = work.Edited && c.step.Opened != 0; !c.SameWork() {
		if t.tell(c.findings[:1]); waiting != nil { // they may have been planned already
			if planned, err := s.fit(b, waiting.Step); err == nil && planned.Whole() && len(planned.New) == 0 {
				return s.wayOut(s.record(t, c.step, planned.Layout))
			}
		}
		return s.start(ctx, t, b, given, c.step)
	}
	if stored, _ := s.folder.Plan(work.Current); !c.Is(stored) { // carry has read it
		t.tell(c.findings, "The files have changed since the plan was last open. The history has it as it was.")
		return s.wayOut(s.record(t, c.step, c.Layout))
	}
	scored, err := t.score(c.Layout)
	if err != nil {
		return s.wayOut(err)
	}
	t.tell(c.findings, "The plan is as you left it.")
	if s.atHand[work.Current] = c.Layout; waiting != nil {
		s.resume(t, scored, *waiting)
	}
	return s.advance(t, work.Current, scored)
}

func (s *Session) wayOut(err error) error {
	if err != nil {
		err = fmt.Errorf("%w. Open another plan with --plan, or move any %s away to start afresh", err, s.folder.EditsPath())
	}
	return err
}

// start begins with the plan given, or else makes one.
func (s *Session) start(ctx context.Context, t *State, b *bank.Bank, given layout.Named, step folder.Step) error {
	if s.config.Plan == nil {
		made, err := b.Solve(ctx, plan.Config{Progress: s.config.Progress})
		if err != nil {
			return err
		}
		return s.wayOut(s.record(t, step, layout.Layout{Bank: b, Days: made.Days, Routes: made.Routes}))
	}
	fitted := layout.Fit(b, given, false)
	if fitted.Matched == len(fitted.Refused) {
		day := b.Days[0]
		return fmt.Errorf("the plan has nothing in common with %s, whose first demand is %q of %q: check that the plan's orders have any leading zeros, and its columns scenario and demand", s.config.Scenario, day.Demand, day.Scenario)
	}
	if b.Units[0].Home == plan.Anywhere {
		fitted.New = nil // a horizon's plan is expected to leave a backlog
	}
	t.tell(explain(fitted, "Not in the plan, so held back"), t.Notes...)
	step.Label = "open the plan given"
	if named := asGiven(fitted.Layout, given); !named.Equal(fitted.Named()) {
		var err error
		if step.Opened, err = s.folder.Add(&t.History, folder.Step{Label: "the plan as it was given", Time: time.Now()}, named); err != nil {
			return err
		}
		step.Source = step.Opened
	}
	return s.wayOut(s.record(t, step, fitted.Layout))
}
