package session

import (
	"context"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// refit fits a layout to another reading, in which every demand is to be met as far as it was.
func refit(b *bank.Bank, named layout.Named) (layout.Fitted, []string) {
	fitted := layout.Fit(b, named, true)
	if len(fitted.New) > 0 && b.Units[fitted.New[0]].Home == plan.Anywhere {
		return fitted, explain(fitted, "New, in the backlog")
	}
	return fitted, explain(fitted, "New, at the end of the day")
}

func explain(f layout.Fitted, whereNew string) (notes []string) {
	if len(f.Gone) > 0 {
		notes = append(notes, "The scenario lacks these units, so they are left out: "+tally(f.Gone)+".")
	}
	if len(f.New) > 0 {
		notes = append(notes, whereNew+": "+listed(f.Bank, f.New)+".")
	}
	if len(f.Refused) > 0 {
		notes = append(notes, "Their day is gone, or cannot have these, so they are in the backlog: "+listed(f.Bank, f.Refused)+".")
	}
	if f.Refrozen > 0 {
		notes = append(notes, "To suit what the scenario freezes, "+words.Counted(f.Refrozen, "position")+" changed.")
	}
	if len(f.Shifted) > 0 {
		notes = append(notes, "These pins could not keep their positions: "+listed(f.Bank, f.Shifted)+".")
	}
	return notes
}

// scoreAfresh scores the layout, and the opened plan as this reading sees it.
func (t *State) scoreAfresh() error {
	t.Days = nil
	if err := t.score(t.Layout); err != nil {
		return err
	}
	t.Before, t.Opened = t.scores(), Scores{Days: make([]framework.Evaluation, len(t.Days))}
	// An opened plan that can no longer be scored only leaves nothing to compare with.
	if opened := *t; opened.score(layout.Fit(t.Bank, t.opened, false).Layout) == nil {
		t.Opened = opened.scores()
	}
	return nil
}

// Reread reads the scenario again, and keeps the edits that still apply. Units get new indexes, so the history ends.
func (s *Session) Reread(ctx context.Context, revision int) (*State, error) {
	return s.change(revision, func(next *State) error {
		if err := next.idle(); err != nil {
			return err
		}
		old := *next
		reading, err := s.config.Read(ctx)
		if err != nil {
			return err
		}
		fitted, notes := refit(reading, old.Layout.Named())
		next.Bank, next.Readings, next.Layout, next.Undo, next.Redo = reading, old.Readings+1, fitted.Layout, nil, nil
		next.Notes = append([]string{"The files were read again."}, notes...)
		if err = next.scoreAfresh(); err == nil {
			err = s.store(next)
		}
		if err != nil {
			reading.Close()
			return err
		}
		old.Bank.Close()
		next.Before.Totals = old.scores().Totals
		for day, was := range difference.Pair(fitted.Named().Sequences(), old.Layout.Named().Sequences()) {
			if was >= 0 {
				next.Before.Days[day] = old.Days[was].Evaluation
			}
		}
		return nil
	})
}
