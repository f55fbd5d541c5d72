package session

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/report/publish"
)

// Changes compares the plan with the one that was opened.
func (t *State) Changes() *difference.Difference {
	by := "product"
	if hasOrders(t.Bank) {
		by = "order"
	}
	return difference.Of(by, t.opened.Sequences(), t.Layout.Named().Sequences())
}

// Publish does what --publish does, with the plan as it stands.
func (s *Session) Publish(ctx context.Context, revision int) (*State, error) {
	return s.change(revision, func(next *State) error {
		if err := next.idle(); err != nil {
			return err
		}
		if !slices.ContainsFunc(slices.Concat(next.Layout.Days...), func(unit int) bool { return !next.Bank.Units[unit].Empty }) {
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
		next.Bank.Publisher.Fallback = s.folder.Path
		switch err := next.Bank.Publisher.Publish(ctx, document); {
		case errors.Is(err, publish.ErrOutdated):
			return fmt.Errorf("%w: %w", ErrConflict, err)
		case errors.Is(err, series.ErrUnfinished):
			next.Notes = []string{"The plan is published, but not yet everywhere: " + err.Error() + "."}
		case err != nil:
			return fmt.Errorf("%w: %w", ErrPublishing, err)
		}
		next.Published = document.Published.Places()
		return nil
	})
}
