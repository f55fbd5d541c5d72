package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/improve"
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

// Search is a search and its brief, with nothing left open.
type Search struct {
	Brief
	*improve.Search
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
	return s.change(revision, func(next *State) error {
		if err := cmp.Or(next.idle(), next.Layout.CheckDay(brief.Day)); err != nil {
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
		next.Search = &Search{brief, improve.Start(s.config.Registry, next.Days[brief.Day], entry, fixed)}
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
		return nil, fmt.Errorf("positions %d to %d are no stretch of a day of %d", brief.First, brief.Last, size)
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

func (t *State) stopSearch() error {
	if t.Search == nil {
		return fmt.Errorf("%w: there is no search", ErrConflict)
	}
	t.Search.Stop()
	return nil
}

// StopSearch ends the search, and keeps its best for the planner to judge.
func (s *Session) StopSearch(revision int) (*State, error) {
	return s.change(revision, (*State).stopSearch)
}

// Drop ends the search, and forgets it.
func (s *Session) Drop(revision int) (*State, error) {
	return s.change(revision, func(next *State) error {
		err := next.stopSearch()
		next.Search = nil
		return err
	})
}

// Accept makes the result of a search that has ended the plan.
func (s *Session) Accept(revision int) (*State, error) {
	return s.change(revision, func(next *State) error {
		search := next.Search
		if search == nil {
			return next.stopSearch()
		}
		status := search.Status()
		switch {
		case status.Running:
			return fmt.Errorf("%w: the search is still running. Stop it first", ErrConflict)
		case status.Best == nil:
			return fmt.Errorf("%w: the search found no sequence", ErrConflict)
		}
		next.Search = nil
		return s.record(next, "improve with "+search.Sequencer, next.Layout.With(search.Day, status.Best.Units))
	})
}
