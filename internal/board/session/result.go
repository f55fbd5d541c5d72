package session

import (
	"cmp"
	"fmt"
	"time"

	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/improve"
)

// begin makes a search the state's, and sees to its result.
func (s *Session) begin(next *State, search Search) {
	s.searches++
	search.ID, next.Search = s.searches, &search
	if !search.Running() {
		s.conclude(next)
		return
	}
	go func() {
		<-search.running.Done()
		s.changing.Lock()
		defer s.changing.Unlock()
		if next := *s.State(); next.Search == &search {
			s.endSearch(&next)
			s.state.Store(&next)
		}
	}()
}

func (s *Session) endSearch(next *State) {
	if next.Search.Running() {
		next.Search.running.Stop()
		s.conclude(next)
	}
}

// conclude scores what a search has ended with, and puts it into the history.
func (s *Session) conclude(next *State) {
	search := *next.Search
	search.last, search.running, next.Search = search.Status(), nil, &search
	l := search.start
	switch found := search.last; {
	case found.Best != nil:
		l = l.With(search.Day, found.Best.Units).WithRoute(search.Day, found.Best.Route)
	case found.Made != nil:
		l = l.WithDays(found.Made.Days)
		l.Routes = found.Made.Routes
	case search.Kind != Reading:
		return
	}
	var scored Scored
	if search.fault = s.config.Registry.Guard(func() (err error) { scored, err = next.score(l); return err }); search.fault != nil {
		search.last.Message = search.fault.Error()
		return
	}
	search.Result = &scored
	if search.Kind == Reading && search.last.Made == nil { // to read the files again gives the same
		return
	}
	kept := *next
	number, err := s.add(&kept, search.step, scored.Layout)
	if err == nil {
		kept.History.Work.Waiting = &folder.Waiting{
			Step: number, Sequencer: search.Sequencer, Day: search.Day, First: search.First, Last: search.Last,
			Seconds: search.last.Elapsed.Seconds(), Message: search.last.Message,
		}
		err = s.keep(&kept)
	}
	if err != nil {
		search.last.Message = fmt.Sprintf("this result could not be saved, and will be lost when the server stops: %v", err)
		return
	}
	*next, search.step.Number = kept, number
}

// resume takes up the result that an earlier server left waiting, if it still fits.
func (s *Session) resume(next *State, now Scored, w folder.Waiting) {
	fitted, err := s.fit(now.Bank, w.Step)
	if err != nil || !fitted.Whole() || fitted.CheckDay(w.Day) != nil {
		return
	}
	scored, err := now.score(fitted.Layout)
	if err != nil {
		return
	}
	s.searches++
	next.History.Work.Waiting, next.Search = &w, &Search{
		ID: s.searches, Kind: Replanning, Result: &scored, start: now.Layout, step: next.History.Step(w.Step),
		Brief: Brief{Day: w.Day, Sequencer: w.Sequencer, First: w.First, Last: w.Last},
		last:  improve.Status{Elapsed: time.Duration(w.Seconds * float64(time.Second)), Message: w.Message},
	}
	if w.Sequencer != "" {
		next.Search.Kind, next.Search.last.Best = Improving, scored.Days[w.Day]
	}
}

// steer acts on the search of an ID, or with 0 on any.
func (s *Session) steer(revision, id int, act func(next *State) error) (*State, error) {
	return s.change(revision, func(next *State) error {
		switch {
		case next.Search == nil:
			return fmt.Errorf("%w: there is no search", ErrConflict)
		case cmp.Or(id, next.Search.ID) != next.Search.ID:
			return fmt.Errorf("%w: that search was dropped elsewhere, and another has taken its place. Its result is in the history", ErrConflict)
		}
		return act(next)
	})
}

// StopSearch ends the search, and keeps its best for the planner to judge.
func (s *Session) StopSearch(revision, id int) (*State, error) {
	return s.steer(revision, id, func(next *State) error { s.endSearch(next); return nil })
}

// Drop ends the search, and leaves the plan as it is. A result stays in the history.
func (s *Session) Drop(revision, id int) (*State, error) {
	return s.steer(revision, id, func(next *State) error {
		s.endSearch(next)
		if next.Search = nil; next.History.Work.Waiting != nil {
			next.History.Work.Waiting = nil
			_ = s.keep(next) // or the next server offers the result again
		}
		return nil
	})
}

// Accept makes the result of a search that has ended the plan.
func (s *Session) Accept(revision, id int) (*State, error) {
	return s.steer(revision, id, func(next *State) (err error) {
		search, work := next.Search, &next.History.Work
		switch {
		case search.Running():
			return fmt.Errorf("%w: the search is still running. Stop it first", ErrConflict)
		case search.Result == nil:
			return fmt.Errorf("%w: the search found no sequence", ErrConflict)
		}
		next.Search, work.Waiting = nil, nil
		switch {
		case search.Kind == Reading:
			next.tell(search.Findings, "The files were read again.")
			work.Edited = work.Edited && search.step.Opened != 0
		case search.Result.Layout.Equal(next.Layout):
			return s.keep(next)
		default:
			if next.byHand(nil); search.Kind == Improving { // the next day's lanes may have had to give way
				found := search.Result.Layout
				next.tellOfRepairs(found.Repairs(next.Layout.WithRoute(search.Day, found.Routes.Of(search.Day)).Routes))
			}
		}
		step := search.step.Number
		if work.Redo = nil; step == 0 {
			if step, err = s.add(next, search.step, search.Result.Layout); err != nil {
				return err
			}
		}
		return s.advance(next, step, *search.Result)
	})
}
