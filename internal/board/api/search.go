package api

import (
	"context"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/improve"
	"github.com/mmsrun/mmsrun/internal/board/session"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Search is a sequencer at work on a day, or its result.
type Search struct {
	ID        int      `json:"id"`
	Day       int      `json:"day"`
	Sequencer string   `json:"sequencer"`
	First     int      `json:"first"`
	Last      int      `json:"last"`
	Running   bool     `json:"running"`
	Seconds   float64  `json:"seconds"`
	TimeLimit float64  `json:"time_limit,omitempty"`
	Message   string   `json:"message,omitempty" doc:"Why there is no result, or how it had to be repaired to keep the pins."`
	Progress  []Gain   `json:"progress,omitempty" doc:"At most 100 of its gains, with the latest last."`
	Result    *Verdict `json:"result,omitempty" doc:"Its best so far, which keeps the pins and the stretch."`
	Compared  string   `json:"compared,omitempty" enum:"better,equal,worse" doc:"The result against the plan as it stands."`
}

// Gain is a moment at which a search improved.
type Gain struct {
	Seconds   float64   `json:"seconds"`
	Objective []float64 `json:"objective"`
}

func newSearch(t *session.State) *Search {
	if t.Search == nil || t.Search.Kind != session.Improving {
		return nil
	}
	brief, status := t.Search.Brief, t.Search.Status()
	s := &Search{
		ID: t.Search.ID, Day: brief.Day, Sequencer: brief.Sequencer, First: brief.First, Last: brief.Last, TimeLimit: brief.TimeLimit.Seconds(),
		Running: t.Search.Running(), Seconds: status.Elapsed.Seconds(), Message: status.Message,
		Progress: lists.Map(status.Steps, func(step improve.Step) Gain { return Gain{step.Elapsed.Seconds(), step.Evaluation.Objective} }),
	}
	if now := t.Days[brief.Day].Evaluation; status.Best != nil {
		s.Result = new(newVerdict(t.Bank.Days[brief.Day], status.Best.Case, status.Best.Evaluation, now, t.Baseline.Days[brief.Day]))
		s.Compared = []string{"better", "equal", "worse"}[1+status.Best.Evaluation.Compare(now)]
	}
	return s
}

// Proposal is work on all days, or its result.
type Proposal struct {
	ID       int       `json:"id"`
	Kind     string    `json:"kind" enum:"replan,read"`
	Running  bool      `json:"running"`
	Seconds  float64   `json:"seconds"`
	Activity string    `json:"activity,omitempty" doc:"What it is working on."`
	Done     float64   `json:"done,omitempty" doc:"The share of its jobs that have ended, from 0 to 1."`
	Message  string    `json:"message,omitempty" doc:"What went wrong."`
	Days     []Summary `json:"days,omitempty" doc:"The result, if it has one. Its scores stand beside those of the plan as it stands."`
	Totals   []Score   `json:"totals,omitempty"`
}

func newProposal(t *session.State) *Proposal {
	s := t.Search
	if s == nil || s.Kind == session.Improving {
		return nil
	}
	status := s.Status()
	p := &Proposal{
		ID: s.ID, Kind: string(s.Kind), Running: s.Running(), Seconds: status.Elapsed.Seconds(), Activity: status.Activity,
		Done: float64(status.Finished) / float64(max(1, status.Total)), Message: status.Message,
	}
	if s.Result != nil {
		p.Days, p.Totals = summarise(*s.Result, t.ScoresFor(s.Result.Bank), session.Scored{}.ScoresFor(s.Result.Bank))
	}
	return p
}

// Review has every name that a change touches.
type Review struct {
	Search   int                    `json:"search,omitempty" doc:"The id of the search or the proposal that it is about."`
	Files    []string               `json:"files,omitempty" doc:"For a reading: the files that have changed."`
	Findings []bank.Finding         `json:"findings,omitempty"`
	Changes  *difference.Difference `json:"changes,omitempty" doc:"From the plan as it stands to the result."`
}

func (r routes) review(context.Context, *struct{}) (*Review, error) {
	t := r.session.State()
	if t.Search == nil {
		return &Review{Findings: t.Findings}, nil
	}
	return &Review{t.Search.ID, t.Search.Files, t.Search.Findings, t.Proposed()}, nil
}
