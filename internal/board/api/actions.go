package api

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/board/session"
)

// Action is one thing that a planner does.
type Action struct {
	Revision  int      `json:"revision"`
	Action    string   `json:"action" enum:"move,hold,release,remedy,pin,unpin,undo,redo,restore,improve,replan,read,stop,accept,drop,reread,publish"`
	Units     []int    `json:"units,omitempty" doc:"For move, hold, release, pin and unpin, and one for remedy. A move keeps them in this order."`
	Day       *int     `json:"day,omitempty" doc:"For move and improve."`
	Position  *int     `json:"position,omitempty" minimum:"1" doc:"For move: the position that the first of the units is to have."`
	Sequencer *string  `json:"sequencer,omitempty" doc:"For improve: one of the day's sequencers."`
	First     *int     `json:"first,omitempty" minimum:"1" doc:"For improve: where the stretch begins, if not with the day."`
	Last      *int     `json:"last,omitempty" minimum:"1" doc:"For improve: where the stretch ends, if not with the day."`
	Seconds   *float64 `json:"seconds,omitempty" minimum:"0.01" maximum:"86400" doc:"For improve: a time limit in place of the sequencer's budget."`
	Search    *int     `json:"search,omitempty" minimum:"1" doc:"For stop, accept and drop: the id of the search or the proposal that is meant. Without it, any is."`
	Step      *int     `json:"step,omitempty" doc:"For restore: a step of the history."`
	Force     *bool    `json:"force,omitempty" doc:"For publish: do so although the order list may be cut short."`
}

// verb is what an action needs, what else it takes, and what it does.
type verb struct {
	needs, takes []string
	do           func(revision int) (*session.State, error)
}

func (r routes) verb(ctx context.Context, a *Action) verb {
	s := r.session
	onUnits := func(do func(int, []int) (*session.State, error)) verb {
		return verb{needs: []string{"units"}, do: func(revision int) (*session.State, error) { return do(revision, a.Units) }}
	}
	onSearch := func(do func(int, int) (*session.State, error)) verb {
		return verb{takes: []string{"search"}, do: func(revision int) (*session.State, error) { return do(revision, orZero(a.Search)) }}
	}
	return map[string]verb{
		"move": {needs: []string{"units", "day", "position"}, do: func(revision int) (*session.State, error) {
			return s.Move(revision, a.Units, layout.Place{Day: *a.Day, Position: *a.Position - 1})
		}},
		"improve": {needs: []string{"day", "sequencer"}, takes: []string{"first", "last", "seconds"}, do: func(revision int) (*session.State, error) {
			limit := time.Duration(orZero(a.Seconds) * float64(time.Second))
			return s.StartSearch(revision, session.Brief{Day: *a.Day, Sequencer: *a.Sequencer, First: orZero(a.First), Last: orZero(a.Last), TimeLimit: limit})
		}},
		"hold": onUnits(s.Hold), "release": onUnits(s.Release), "remedy": onUnits(s.Remedy), "pin": onUnits(s.Pin), "unpin": onUnits(s.Unpin),
		"undo": {do: s.Undo}, "redo": {do: s.Redo}, "replan": {do: s.Replan},
		"stop": onSearch(s.StopSearch), "accept": onSearch(s.Accept), "drop": onSearch(s.Drop),
		"restore": {needs: []string{"step"}, do: func(revision int) (*session.State, error) { return s.Restore(revision, *a.Step) }},
		"read":    {do: func(revision int) (*session.State, error) { return s.Read(ctx, revision) }},
		"reread":  {do: func(revision int) (*session.State, error) { return s.Reread(ctx, revision) }},
		"publish": {takes: []string{"force"}, do: func(revision int) (*session.State, error) { return s.Publish(ctx, revision, orZero(a.Force)) }},
	}[a.Action]
}

func orZero[T any](given *T) (value T) {
	if given != nil {
		value = *given
	}
	return value
}

func (r routes) act(ctx context.Context, in *struct{ Body Action }) (*Board, error) {
	a := &in.Body
	v := r.verb(ctx, a)
	for _, field := range []struct {
		name  string
		given bool
	}{
		{"units", a.Units != nil}, {"day", a.Day != nil}, {"position", a.Position != nil}, {"sequencer", a.Sequencer != nil},
		{"first", a.First != nil}, {"last", a.Last != nil}, {"seconds", a.Seconds != nil},
		{"search", a.Search != nil}, {"step", a.Step != nil}, {"force", a.Force != nil},
	} {
		switch needed := slices.Contains(v.needs, field.name); {
		case needed && !field.given:
			return nil, fmt.Errorf("%s needs %q", a.Action, field.name)
		case field.given && !needed && !slices.Contains(v.takes, field.name):
			return nil, fmt.Errorf("%s takes no %q", a.Action, field.name)
		}
	}
	state, err := v.do(a.Revision)
	if err != nil {
		return nil, err
	}
	return newBoard(state), nil
}
