package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Changes compares the plan with the one that was opened.
func (t *State) Changes() *difference.Difference {
	by := "product"
	if hasOrders(t.Bank) {
		by = "order"
	}
	return difference.Of(by, t.opened.Sequences(), t.Layout.Named().Sequences())
}

// Publish writes the plan and its report.
func (s *Session) Publish(revision int) (*State, error) {
	return s.change(revision, func(next *State) error {
		if err := next.idle(); err != nil {
			return err
		}
		if len(slices.Concat(next.Layout.Days...)) == 0 {
			return errors.New("every order is held back, so there is no plan to publish")
		}
		document, err := next.Bank.Document(next.Layout.Days)
		if err != nil {
			return err
		}
		// Even with no edit, or the next server would run the scenario again, and show another plan than the line has.
		if err := s.keep(next); err != nil {
			return err
		}
		if next.Published, err = s.folder.Publish(document); err != nil {
			return fmt.Errorf("%w: %w", ErrDisk, err)
		}
		return nil
	})
}
