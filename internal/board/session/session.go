// Package session is one planner's work on one scenario: the plan as it stands, its history, and any search.
package session

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// The kinds of error that are not the request's own fault.
var (
	// ErrConflict is for a request that does not fit what has happened meanwhile.
	ErrConflict = errors.New("nothing was changed")
	// ErrDisk is for a file that could not be written.
	ErrDisk = errors.New("nothing was changed, since writing to the disk failed")
	// ErrPublishing is for a file or a table that could not be published to.
	ErrPublishing = errors.New("nothing was published")
)

// mostAtHand is how many steps' layouts stay in memory. The others are fitted from their names.
const mostAtHand = 200

// Session is safe for concurrent use. Changes take turns, and reading never waits.
type Session struct {
	config    Config
	state     atomic.Pointer[State]
	comparing comparing

	// changing guards the rest.
	changing sync.Mutex
	folder   *folder.Folder
	// readings are those that are open, and atHand has some steps' layouts of them.
	readings []*bank.Bank
	atHand   map[int]layout.Layout
	searches int
}

// State is the session at one moment. Nothing in it changes, bar the status of a search that is running.
type State struct {
	// Revision rises with every change of the plan, and Readings whenever it is of another reading of the files.
	Revision, Readings int
	Scored
	// Before has the scores before the last change.
	Before   Scores
	Baseline Baseline
	History  folder.History
	// Notes say in short what the last change did unasked, and Findings say it in full.
	Notes    []string
	Findings []bank.Finding
	// Search is nil if none is running, or waiting to be accepted.
	Search *Search
	// Published lists the files and the tables that hold this revision.
	Published []string

	// other is the reading before this one, or the one that undo has left, or nil.
	other *bank.Bank
}

// State returns how things stand.
func (s *Session) State() *State { return s.state.Load() }

// Close stops any comparison, any search, whose best is kept, and the plugins, and frees the folder.
func (s *Session) Close() {
	s.StopComparison()
	s.changing.Lock()
	defer s.changing.Unlock()
	if last := *s.State(); last.Search != nil {
		s.endSearch(&last)
		s.state.Store(&last)
	}
	for _, reading := range s.readings {
		reading.Close()
	}
	s.readings = nil
	s.folder.Close()
}

// At refuses a revision other than this one.
func (t *State) At(revision int) error {
	if revision != t.Revision {
		return fmt.Errorf("%w: the plan was changed elsewhere, and is at revision %d, not %d. Look at it, and try again", ErrConflict, t.Revision, revision)
	}
	return nil
}

// change lets a function alter a copy of the state, which then takes its place unless that fails.
func (s *Session) change(revision int, alter func(next *State) error) (*State, error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	defer s.tidy()
	next := *s.State()
	if err := next.At(revision); err != nil {
		return nil, err
	}
	if err := alter(&next); err != nil {
		return nil, err
	}
	s.state.Store(&next)
	return &next, nil
}

// changeIdle refuses to change the plan under a search, whose result would no longer fit it.
func (s *Session) changeIdle(revision int, alter func(next *State) error) (*State, error) {
	return s.change(revision, func(next *State) error {
		if next.Search != nil {
			return fmt.Errorf("%w: accept or drop the search's result first", ErrConflict)
		}
		return alter(next)
	})
}

// read reads the files. The reading is closed once no state has it.
func (s *Session) read(ctx context.Context) (*bank.Bank, error) {
	reading, err := s.config.Read(ctx)
	if err == nil {
		s.adopt(reading)
	}
	return reading, err
}

func (s *Session) adopt(reading *bank.Bank) {
	reading.Publisher.Fallback, s.readings = s.folder.Path, append(s.readings, reading)
}

// tidy lets go of the readings and the layouts that are out of reach.
func (s *Session) tidy() {
	t := s.State()
	s.readings = slices.DeleteFunc(s.readings, func(b *bank.Bank) bool {
		unused := b != t.Bank && b != t.other && (t.Search == nil || b != t.Search.start.Bank)
		if unused {
			b.Close()
		}
		return unused
	})
	newest := t.History.Steps[len(t.History.Steps)-1].Number
	maps.DeleteFunc(s.atHand, func(step int, l layout.Layout) bool {
		return step <= newest-mostAtHand || !slices.Contains(s.readings, l.Bank)
	})
}
