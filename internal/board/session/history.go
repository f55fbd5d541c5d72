package session

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// child describes a step that follows the plan as it stands.
func (t *State) child(label string) folder.Step {
	return folder.Step{Label: label, Parent: t.History.Work.Current, Opened: t.History.Opened()}
}

// add puts a layout into the history, and does not go there.
func (s *Session) add(next *State, step folder.Step, l layout.Layout) (int, error) {
	step.Time = time.Now().Truncate(time.Second)
	number, err := s.folder.Add(&next.History, step, l.Named())
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ErrDisk, err)
	}
	s.atHand[number] = l
	return number, nil
}

// record makes a layout the plan, as a new step.
func (s *Session) record(next *State, step folder.Step, l layout.Layout) error {
	scored, err := next.score(l)
	if err != nil {
		return err
	}
	number, err := s.add(next, step, scored.Layout)
	if err != nil {
		return err
	}
	next.History.Work.Redo = nil
	return s.advance(next, number, scored)
}

// advance goes to a step, as the next revision, and puts that on disk.
func (s *Session) advance(next *State, step int, to Scored) error {
	from, opened := next.Scored, next.History.Opened()
	next.Scored, next.Before, next.History.Work.Current = to, from.ScoresFor(to.Bank), step
	next.Revision, next.Published = next.Revision+1, nil
	if to.Bank != from.Bank {
		next.Readings, next.other, next.History.Work.Line = next.Readings+1, from.Bank, lineChecksum(to.Bank)
	}
	if to.Bank != from.Bank || next.History.Opened() != opened {
		s.findBaseline(next)
	}
	return s.keep(next)
}

// keep puts the history on disk, for the next server to open.
func (s *Session) keep(next *State) error {
	forgotten := next.History.Forgotten
	if err := s.folder.Store(&next.History); err != nil {
		return fmt.Errorf("%w: %w", ErrDisk, err)
	}
	if count := next.History.Forgotten - forgotten; count > 0 {
		next.Notes = append(slices.Clip(next.Notes), "The history was full, so it has forgotten its oldest "+words.Counted(count, "plan")+". Published files are never removed.")
	}
	return nil
}

// byHand notes that the planner changes the plan, and what that does unasked.
func (t *State) byHand(findings []bank.Finding) {
	t.History.Work.Edited, t.History.Work.Used = true, time.Now()
	t.tell(findings)
}

// Undoing returns the step that undo takes back. Its number is 0 if there is none.
func (t *State) Undoing() folder.Step {
	if current := t.History.Current(); t.History.Step(current.Parent).Number != 0 {
		return current
	}
	return folder.Step{}
}

// Redoing returns the step that redo takes. Its number is 0 if there is none.
func (t *State) Redoing() folder.Step {
	if redo := t.History.Work.Redo; len(redo) > 0 {
		return t.History.Step(redo[len(redo)-1])
	}
	return folder.Step{}
}

// Undo takes back the last step.
func (s *Session) Undo(revision int) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		step, work := next.Undoing(), &next.History.Work
		if step.Number == 0 {
			return fmt.Errorf("%w: there is nothing to undo", ErrConflict)
		}
		work.Redo = append(slices.Clip(work.Redo), step.Number)
		return s.retrace(next, step.Parent)
	})
}

// Redo takes the step that was last undone.
func (s *Session) Redo(revision int) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		step, work := next.Redoing(), &next.History.Work
		if step.Number == 0 {
			return fmt.Errorf("%w: there is nothing to redo", ErrConflict)
		}
		work.Redo = work.Redo[:len(work.Redo)-1]
		return s.retrace(next, step.Number)
	})
}

// retrace goes to a step with the reading that it was made on, or else with the open one that it fits best.
func (s *Session) retrace(next *State, step int) error {
	l, atHand := s.atHand[step]
	if next.byHand(nil); !atHand {
		fitted, err := s.fit(next.Bank, step)
		if err != nil {
			return err
		}
		if next.other != nil {
			if other, err := s.fit(next.other, step); err == nil && other.Better(fitted) {
				fitted = other
			}
		}
		l = fitted.Layout
		next.tellOfMisfit(fitted)
	}
	scored, err := next.score(l)
	if err != nil {
		return err
	}
	return s.advance(next, step, scored)
}

// ground makes a step of what undo or redo has shown of a plan for other files, before anything is built on that.
func (s *Session) ground(next *State) error {
	from := next.History.Current()
	if _, atHand := s.atHand[from.Number]; atHand {
		return nil
	}
	if stored, err := s.folder.Plan(from.Number); err == nil && next.Layout.Is(stored) {
		return nil
	}
	step := next.child(fmt.Sprintf("fit step %d to the files", from.Number))
	step.Source = from.Whole()
	number, err := s.add(next, step, next.Layout)
	if err == nil {
		next.History.Work.Current, next.History.Work.Redo = number, nil
	}
	return err
}

// Restore makes any plan of the history the one that stands, as a new step.
func (s *Session) Restore(revision, number int) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		old := next.History.Step(number)
		if old.Number == 0 {
			return fmt.Errorf("the history has no step %d", number)
		}
		fitted, err := s.fit(next.Bank, number)
		if err != nil {
			return err
		}
		step := next.child(fmt.Sprint("go back to step ", number))
		step.Opened, step.Source = cmp.Or(old.Opened, number), old.Whole()
		next.byHand(nil)
		next.tellOfMisfit(fitted)
		return s.record(next, step, fitted.Layout)
	})
}

// fit finds a step's plan in a reading, in which every demand is to be met as far as it was.
func (s *Session) fit(b *bank.Bank, step int) (layout.Fitted, error) {
	named, err := s.folder.Plan(step)
	if err != nil {
		return layout.Fitted{}, err
	}
	return layout.Fit(b, named, true), nil
}

func (t *State) tellOfMisfit(f layout.Fitted) {
	if findings := explain(f, whereNew(f.Bank)); len(findings) > 0 {
		t.tell(findings, "That plan was made for other files, or before its days were frozen. The history keeps all of it, and the board shows the part that still fits.")
	}
}
