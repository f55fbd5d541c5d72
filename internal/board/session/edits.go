package session

import (
	"errors"
	"fmt"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Move puts units into a day, with the first at a position.
func (s *Session) Move(revision int, units []int, to layout.Place) (*State, error) {
	return s.edit(revision, "move", units, func(l layout.Layout) (layout.Layout, error) { return l.Move(units, to) })
}

// Hold takes units to the backlog.
func (s *Session) Hold(revision int, units []int) (*State, error) {
	return s.edit(revision, "hold back", units, func(l layout.Layout) (layout.Layout, error) { return l.Hold(units) })
}

// Release lets a replan take units that were held back.
func (s *Session) Release(revision int, units []int) (*State, error) {
	return s.edit(revision, "release", units, func(l layout.Layout) (layout.Layout, error) { return l.Release(units) })
}

// Remedy makes the move that a unit's reason offers.
func (s *Session) Remedy(revision int, units []int) (*State, error) {
	return s.edit(revision, "bring forward", units, func(l layout.Layout) (layout.Layout, error) {
		if len(units) != 1 {
			return l, errors.New("name one unit")
		}
		move := s.State().Outlook.Why(units[0]).Move
		if move == nil {
			return l, fmt.Errorf("no move of unit %d is known that would improve the plan", units[0])
		}
		return l.WithDays(plan.Plan(l.Days).MovedRound(l.Edited().Pinned, units[0], *move)), nil
	})
}

// Pin fixes units where they stand.
func (s *Session) Pin(revision int, units []int) (*State, error) {
	return s.edit(revision, "pin", units, func(l layout.Layout) (layout.Layout, error) { return l.Pin(units, true) })
}

// Unpin frees units.
func (s *Session) Unpin(revision int, units []int) (*State, error) {
	return s.edit(revision, "unpin", units, func(l layout.Layout) (layout.Layout, error) { return l.Pin(units, false) })
}

// edit makes a step, unless it changes nothing.
func (s *Session) edit(revision int, verb string, units []int, apply func(layout.Layout) (layout.Layout, error)) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		l, err := apply(next.Layout)
		if err != nil || l.Equal(next.Layout) {
			return err
		}
		if l, err = l.Follow(); err != nil {
			return fmt.Errorf("the buffers cannot do that: %w", err)
		}
		if err := s.ground(next); err != nil {
			return err
		}
		next.byHand(shiftedPins(next.Layout, l))
		next.tellOfRepairs(l.Repairs(next.Layout.Routes))
		return s.record(next, next.child(verb+" "+words.Listed(tallyUnits(l.Bank, units), few)), l)
	})
}
