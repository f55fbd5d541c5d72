package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/publish"
)

// Publications lists the published plans, the newest first.
func (s *Session) Publications() ([]folder.Publication, error) { return s.publications(s.State().Bank) }

func (s *Session) publications(b *bank.Bank) ([]folder.Publication, error) {
	return folder.Publications(cmp.Or(b.Plans, s.folder.Path))
}

// Publish does what --publish does, with the plan as it stands. With force, the order list may seem cut short.
func (s *Session) Publish(ctx context.Context, revision int, force bool) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		if !slices.ContainsFunc(slices.Concat(next.Layout.Days...), func(unit int) bool { return !next.Bank.Units[unit].Empty }) {
			return errors.New("every order is held back, so there is no plan to publish")
		}
		if err := next.Bank.CutShort(); err != nil && !force {
			return fmt.Errorf("nothing was published: %w. Export it again. If those orders are really cancelled, publish with force", err)
		}
		if err := next.Bank.Untimely(); err != nil {
			return fmt.Errorf("nothing was published: %w", err)
		}
		document, err := next.Bank.Document(next.Layout.Edited())
		if err == nil {
			err = s.ground(next)
		}
		if err != nil {
			return err
		}
		// A page that is closed meanwhile does not take the publication back.
		ctx, unchanged := context.WithoutCancel(ctx), len(next.Bank.Changed()) == 0 // to publish may change a database that is read
		switch err := next.Bank.Publisher.Publish(ctx, document); {
		case errors.Is(err, publish.ErrOutdated):
			return fmt.Errorf("%w: %w", ErrConflict, err)
		case errors.Is(err, series.ErrUnfinished):
			next.tell(nil, "The plan is published, but not yet everywhere: "+err.Error()+".")
		case err != nil:
			return fmt.Errorf("%w: %w", ErrPublishing, err)
		}
		next.Baseline = Baseline{filepath.Base(document.Published.Files[1]), next.ScoresFor(next.Bank), next.Layout.Named(), layout.Fitted{Layout: next.Layout}}
		if next.Bank.Plans != "" && (!unchanged || !s.follow(ctx, next)) {
			next.Bank.Outdate()
		}
		s.notePublished(next, document.Published)
		return nil
	})
}

// notePublished marks the step in the history. Whatever fails here, the plan is published.
func (s *Session) notePublished(next *State, published *report.Published) {
	h := &next.History
	h.Work.Edited, h.Work.Used, h.Steps = false, time.Now(), slices.Clone(h.Steps)
	h.Steps[slices.IndexFunc(h.Steps, func(step folder.Step) bool { return step.Number == h.Work.Current })].Published = published.Number
	if err := s.keep(next); err != nil {
		next.Notes = append(slices.Clip(next.Notes), "The plan is published, but the history does not say so: "+strings.TrimPrefix(err.Error(), ErrDisk.Error()+": ")+".")
	}
	next.Published = published.Places()
}

// follow reads the files again, for a horizon to freeze and compare by the plan that it has just published.
// It leaves that to the planner if anything else would change.
func (s *Session) follow(ctx context.Context, next *State) bool {
	reading, err := s.read(ctx)
	if err != nil || !reading.SameData(next.Bank) {
		return false
	}
	fitted := layout.Fit(reading, next.Baseline.named, true)
	scored, err := next.score(fitted.Layout)
	if err != nil || !fitted.Is(next.Baseline.named) {
		return false
	}
	next.Scored, next.other, next.Readings, next.History.Work.Line = scored, nil, next.Readings+1, lineChecksum(reading)
	next.Baseline.fitted, next.Baseline.Scores = fitted, scored.ScoresFor(reading)
	return true
}
