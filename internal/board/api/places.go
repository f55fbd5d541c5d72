package api

import (
	"cmp"
	"context"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/judge"
)

// Question asks where some units could go.
type Question struct {
	Revision int   `json:"revision"`
	Units    []int `json:"units"`
	Day      int   `json:"day"`
	Best     int   `json:"best,omitempty" minimum:"0" maximum:"20" doc:"How many of the best places to score. With none, the answer comes sooner."`
}

// Places gives positions as a move takes them.
type Places struct {
	Keeping  []int            `json:"keeping" doc:"The positions at which no hard rule of this day scores worse than it does now. If the units break one where they stand, only those of them that mend the most."`
	Slots    []int            `json:"slots" doc:"All the positions that the first of the units can take."`
	Breaking map[string][]int `json:"breaking,omitempty" doc:"By hard rule, the positions at which it scores worse than now."`
	Blocked  []int            `json:"blocked,omitempty" doc:"The positions that the buffers cannot do, as fixed units of an earlier shop are in the way."`
	Untried  []int            `json:"untried,omitempty" doc:"In a long day, the positions for which the earlier shops were not worked out. None of them is in keeping or best."`
	Best     []Offer          `json:"best,omitempty" doc:"By the hard rules, then the objective."`
}

// Offer is a position, and the day's verdict with the units there.
type Offer struct {
	Position int `json:"position"`
	Verdict
}

func (r routes) places(ctx context.Context, in *struct{ Body Question }) (*Places, error) {
	t, q := r.session.State(), in.Body
	if err := cmp.Or(t.At(q.Revision), t.Layout.CheckDay(q.Day)); err != nil {
		return nil, err
	}
	now := t.Days[q.Day]
	survey, err := judge.Places(ctx, t.Bank.Registry, t.Layout, now, q.Units, q.Day, q.Best)
	if err != nil {
		return nil, err
	}
	breaking := map[string][]int{}
	for rule, positions := range survey.Breaking {
		breaking[rule] = fromOne(positions)
	}
	return &Places{fromOne(survey.Keeping), fromOne(survey.Slots), breaking, fromOne(survey.Blocked), fromOne(survey.Untried), lists.Map(survey.Best, func(o judge.Offer) Offer {
		return Offer{o.Position + 1, newVerdict(t.Bank.Days[q.Day], survey.Case, o.Evaluation, now.Evaluation, t.Baseline.Days[q.Day])}
	})}, nil
}
