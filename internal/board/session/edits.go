package session

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// mostSteps is how far back undo reaches.
const mostSteps = 200

// Move puts units into a day, with the first at a position.
func (s *Session) Move(revision int, units []int, to layout.Place) (*State, error) {
	return s.edit(revision, "move", units, func(l layout.Layout) (layout.Layout, error) { return l.Move(units, to) })
}

// Hold takes units to the backlog.
func (s *Session) Hold(revision int, units []int) (*State, error) {
	return s.edit(revision, "hold back", units, func(l layout.Layout) (layout.Layout, error) { return l.Hold(units) })
}

// Pin fixes units where they stand.
func (s *Session) Pin(revision int, units []int) (*State, error) {
	return s.edit(revision, "pin", units, func(l layout.Layout) (layout.Layout, error) { return l.Pin(units, true) })
}

// Unpin frees units.
func (s *Session) Unpin(revision int, units []int) (*State, error) {
	return s.edit(revision, "unpin", units, func(l layout.Layout) (layout.Layout, error) { return l.Pin(units, false) })
}

func (s *Session) edit(revision int, verb string, units []int, apply func(layout.Layout) (layout.Layout, error)) (*State, error) {
	return s.change(revision, func(next *State) error {
		if err := next.idle(); err != nil {
			return err
		}
		l, err := apply(next.Layout)
		if err != nil {
			return err
		}
		return s.record(next, verb+" "+listed(l.Bank, units), l)
	})
}

// record makes a layout the plan, as a step that can be undone. One that changes nothing is no step.
func (s *Session) record(next *State, label string, l layout.Layout) error {
	if l.Equal(next.Layout) {
		return nil
	}
	next.Undo, next.Redo, next.Notes = push(next.Undo, Step{label, next.Layout}), nil, shiftedPins(next.Layout, l)
	return s.advance(next, l)
}

// push copies, since earlier states share the steps.
func push(steps []Step, step Step) []Step {
	return slices.Concat(steps[max(0, len(steps)+1-mostSteps):], []Step{step})
}

// Undo takes back the last step.
func (s *Session) Undo(revision int) (*State, error) {
	return s.change(revision, func(next *State) error { return s.retrace(next, "undo", &next.Undo, &next.Redo) })
}

// Redo takes the step that was last undone.
func (s *Session) Redo(revision int) (*State, error) {
	return s.change(revision, func(next *State) error { return s.retrace(next, "redo", &next.Redo, &next.Undo) })
}

func (s *Session) retrace(next *State, verb string, from, to *[]Step) error {
	if err := next.idle(); err != nil {
		return err
	}
	if len(*from) == 0 {
		return fmt.Errorf("%w: there is nothing to %s", ErrConflict, verb)
	}
	step := (*from)[len(*from)-1]
	*from, *to, next.Notes = (*from)[:len(*from)-1], push(*to, Step{step.Label, next.Layout}), nil
	return s.advance(next, step.layout)
}
