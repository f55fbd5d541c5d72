package session

import (
	"context"
	"errors"
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/difference"
	"github.com/mmsrun/mmsrun/internal/board/judge"
)

// Changes compares the plan with the one that was opened.
func (t *State) Changes() *difference.Difference {
	by := "product"
	if hasOrders(t.Reading.Bank) {
		by = "order"
	}
	return difference.Of(by, t.opened.Sequences(), t.Layout.Named().Sequences())
}

// Publish writes the plan and its report.
func (s *Session) Publish(ctx context.Context, revision int) (*State, error) {
	return s.change(revision, func(next *State) error {
		if err := next.idle(); err != nil {
			return err
		}
		var cases []runner.Case
		for _, day := range next.Days {
			if day.Setting != nil {
				cases = append(cases, replay(day))
			}
		}
		if len(cases) == 0 {
			return errors.New("every order is held back, so there is no plan to publish")
		}
		// A client that goes away must not leave a plan with days missing.
		reports, err := runner.Run(context.WithoutCancel(ctx), s.config.Registry, cases, runner.Config{})
		if err != nil {
			return err
		}
		document, err := next.Reading.Document(next.Layout.Days, reports)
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

// replay returns the day's case with one sequencer, which answers with the day as it stands.
func replay(day *judge.Day) runner.Case {
	c := day.Case
	c.Entries = []runner.Entry{{Sequencer: framework.Sequencer{Name: "board", Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Answer{Sequence: day.Sequence}, nil
	}}}}
	return c
}
