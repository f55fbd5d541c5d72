package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/improve"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Brief says what to improve, and how.
type Brief struct {
	Day int
	// Sequencer is the name of one of the day's entries.
	Sequencer string
	// First and Last are the stretch's positions, from 1. 0 leaves that end open.
	First, Last int
	// TimeLimit, unless it is 0, replaces the sequencer's budget.
	TimeLimit time.Duration
}

// Kind is what a search is after.
type Kind string

// The kinds.
const (
	// Improving orders one day anew.
	Improving Kind = "improve"
	// Replanning plans all days of a horizon round the pins.
	Replanning Kind = "replan"
	// Reading fits the plan to the files as they are now.
	Reading Kind = "read"
)

// Search is work on another plan, which waits to be accepted or dropped once it has ended.
type Search struct {
	// ID tells it from the others of this server.
	ID   int
	Kind Kind
	// Brief is for Improving, with nothing left open.
	Brief
	// Files and Findings are for Reading: those that have changed, and what follows from that.
	Files    []string
	Findings []bank.Finding
	// Result is nil until it has ended, and if it has found nothing.
	Result *Scored

	// start is the layout whose days it fills anew, and step is what the history has or gets for the result.
	start layout.Layout
	step  folder.Step
	// running is nil once it has ended as last says. fault is why a plan that it found is no result.
	running *improve.Search
	last    improve.Status
	fault   error
}

// Running is false once any result is on disk.
func (s *Search) Running() bool { return s.running != nil }

// Status says how far it has come.
func (s *Search) Status() improve.Status {
	if s.Running() {
		return s.running.Status()
	}
	return s.last
}

// Proposed compares the search's result with the plan as it stands. It is nil without one.
func (t *State) Proposed() *difference.Difference {
	if t.Search == nil || t.Search.Result == nil {
		return nil
	}
	before, _ := t.Layout.Named().Waiting(t.Search.Result.Bank)
	return differences(t.Bank, before, t.Search.Result.Layout)
}

// Entries lists the sequencers that can run on a day.
func (t *State) Entries(day int) []runner.Entry {
	if t.Days[day].Setting == nil {
		return nil
	}
	return improve.Entries(t.Bank.Registry, t.Days[day].Case)
}

// StartSearch runs a sequencer in the background. The plan stays as it is until the result is accepted.
func (s *Session) StartSearch(revision int, brief Brief) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		if err := next.Layout.CheckDay(brief.Day); err != nil {
			return err
		}
		fixed, err := next.fixed(&brief)
		if err != nil {
			return err
		}
		entries := next.Entries(brief.Day)
		names := lists.Map(entries, func(e runner.Entry) string { return e.Name })
		chosen := slices.Index(names, brief.Sequencer)
		if chosen < 0 {
			return fmt.Errorf("there is no sequencer %q for this day: choose from %s", brief.Sequencer, strings.Join(names, ", "))
		}
		entry := entries[chosen]
		if brief.TimeLimit > 0 {
			entry.TimeLimit, entry.Iterations = brief.TimeLimit, 0
		}
		brief.TimeLimit = TimeLimit(entry)
		if err := s.ground(next); err != nil {
			return err
		}
		s.begin(next, Search{
			Kind: Improving, Brief: brief, start: next.Layout, step: next.child("improve with " + brief.Sequencer),
			running: improve.Start(s.config.Registry, next.Days[brief.Day], entry, fixed),
		})
		return nil
	})
}

// Replan plans all days of a horizon in the background, round the pins.
func (s *Session) Replan(revision int) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		l := next.Layout
		if next.Outlook.Horizon == nil {
			return errors.New("only a horizon has days to choose: improve a demand instead")
		}
		if err := s.ground(next); err != nil {
			return err
		}
		s.begin(next, Search{
			Kind: Replanning, start: l, step: next.child("replan all days"),
			running: improve.StartWhole(s.config.Registry, func(ctx context.Context, config plan.Config) (*bank.Made, error) {
				return l.Bank.Replan(ctx, config, l.Edited())
			}),
		})
		return nil
	})
}

// TimeLimit returns how long an entry may run, or 0 if no clock stops it.
func TimeLimit(entry runner.Entry) time.Duration {
	if entry.Iterations > 0 {
		return entry.TimeLimit
	}
	return cmp.Or(entry.TimeLimit, entry.Sequencer.TimeLimit)
}

// fixed fills in the ends of the stretch, and says by position what a search must leave alone.
func (t *State) fixed(brief *Brief) ([]bool, error) {
	size := len(t.Layout.Days[brief.Day])
	brief.First, brief.Last = cmp.Or(brief.First, 1), cmp.Or(brief.Last, size)
	if brief.First < 1 || brief.First > brief.Last || brief.Last > size {
		return nil, fmt.Errorf("positions %d to %d are not a range within the day's %d positions", brief.First, brief.Last, size)
	}
	fixed, free := make([]bool, size), 0
	for k := range fixed {
		if fixed[k] = k < brief.First-1 || k >= brief.Last || t.Layout.Fixed(brief.Day, k); !fixed[k] {
			free++
		}
	}
	if free < 2 {
		return nil, errors.New("fewer than two units are free to move: choose a longer stretch, or unpin some")
	}
	return fixed, nil
}
