// Package session is one planner's work on one scenario: the plan as it stands, its history, and any search.
package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/judge"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// The kinds of error that are not the request's own fault.
var (
	// ErrConflict is for a request that does not fit what has happened meanwhile.
	ErrConflict = errors.New("nothing was changed")
	// ErrDisk is for a file that could not be written.
	ErrDisk = errors.New("nothing was changed, as the disk refused")
	// ErrPublishing is for a file or a table that could not be published to.
	ErrPublishing = errors.New("nothing was published")
)

// Session is safe for concurrent use. Changes take turns, and reading never waits.
type Session struct {
	config Config
	folder *folder.Folder
	// stored is what goes to disk, but for the plan as it stands.
	stored folder.Edits
	// foreign says that the edits on disk are not this session's, and must be set aside before its first.
	foreign bool

	changing sync.Mutex
	state    atomic.Pointer[State]
}

// State is the session at one moment. Nothing in it changes, bar the search's status.
type State struct {
	// Revision rises with every change of the plan, and Readings with every reading of the files.
	Revision, Readings int
	Bank               *bank.Bank
	Layout             layout.Layout
	Days               []*judge.Day
	Outlook            bank.Outlook
	// Before and Opened are the scores before the last change, and of the plan that was opened.
	Before, Opened Scores
	// Undo and Redo end with the step that comes next.
	Undo, Redo []Step
	// Notes say what the last change did unasked.
	Notes []string
	// Search is nil if none is running, or waiting to be accepted.
	Search *Search
	// Published lists the files and the tables that hold this revision.
	Published []string

	opened layout.Named
}

// Scores are those of a plan that is no longer at hand.
type Scores struct {
	Days []framework.Evaluation
	// Totals are the outlook's.
	Totals map[string]float64
}

// Step is a change, and the layout on its far side.
type Step struct {
	Label  string
	layout layout.Layout
}

// State returns how things stand.
func (s *Session) State() *State { return s.state.Load() }

// Close stops any search and the plugins, and frees the folder.
func (s *Session) Close() {
	s.changing.Lock()
	defer s.changing.Unlock()
	state := s.State()
	if state.Search != nil {
		state.Search.Stop()
	}
	state.Bank.Close()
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

// idle refuses to change the plan under a search, whose result would no longer fit it.
func (t *State) idle() error {
	if t.Search != nil {
		return fmt.Errorf("%w: accept or drop the search's result first", ErrConflict)
	}
	return nil
}

// score makes a layout the state's, and scores what differs from the one it had.
func (t *State) score(l layout.Layout) error {
	var dayErr, outlookErr error
	t.Layout = l
	parallel.Do(
		func() { t.Days, dayErr = judge.Days(t.Bank.Registry, l, t.Days) },
		func() { t.Outlook, outlookErr = l.Bank.Outlook(l.Days) },
	)
	return cmp.Or(dayErr, outlookErr)
}

func (t *State) scores() Scores {
	return Scores{lists.Map(t.Days, func(d *judge.Day) framework.Evaluation { return d.Evaluation }), t.Outlook.Scores}
}

// advance scores a layout and stores it.
func (s *Session) advance(next *State, l layout.Layout) error {
	next.Before = next.scores()
	if err := next.score(l); err != nil {
		return err
	}
	return s.store(next)
}

// store makes a state the next revision, and puts it on disk.
func (s *Session) store(next *State) error {
	next.Revision, next.Published = next.Revision+1, nil
	return s.keep(next)
}

// keep puts a state on disk, for the next server to open.
func (s *Session) keep(next *State) error {
	if s.foreign {
		path, err := s.folder.SetAside()
		if err != nil {
			return fmt.Errorf("%w: %w", ErrDisk, err)
		}
		s.foreign, next.Notes = false, append(slices.Clip(next.Notes), "The earlier edits are now kept as "+path+".")
	}
	edits := s.stored
	edits.Opened, edits.Current = next.opened, next.Layout.Named()
	if err := s.folder.Store(edits); err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	return nil
}

// listed names a few units.
func listed(b *bank.Bank, units []int) string {
	return tally(lists.Map(units, func(unit int) string { return b.Units[unit].Name() }))
}

// tally lists a few names, and counts those that repeat.
func tally(names []string) string {
	const few = 3
	counts := map[string]int{}
	var distinct []string
	for _, name := range names {
		if counts[name]++; counts[name] == 1 {
			distinct = append(distinct, name)
		}
	}
	for i, name := range distinct {
		if counts[name] > 1 {
			distinct[i] = fmt.Sprintf("%d × %s", counts[name], name)
		}
	}
	return words.Listed(distinct, few)
}

// shiftedPins tells of the pins that a shorter day had no position for.
func shiftedPins(from, to layout.Layout) (notes []string) {
	var shifted []int
	before, after := from.Places(), to.Places()
	for unit := range to.Pinned {
		if before[unit] != after[unit] {
			shifted = append(shifted, unit)
		}
	}
	if slices.Sort(shifted); len(shifted) > 0 {
		notes = append(notes, "The day now ends before some pins, which came forward: "+listed(to.Bank, shifted)+".")
	}
	return notes
}
