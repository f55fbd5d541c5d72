package api

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/compare"
	"github.com/mmsrun/mmsrun/internal/report/page"
)

// WhatIf starts a comparison, as mmsrun compare does. It plans from the files, and not from the plan on the board.
type WhatIf struct {
	Revision   int      `json:"revision"`
	Cases      []Case   `json:"cases,omitempty" maxItems:"200"`
	Without    []string `json:"without,omitempty" maxItems:"200" doc:"Rules, each of which is dropped in a case of its own."`
	PriceRules bool     `json:"price_rules,omitempty" doc:"Drop each rule in turn, and list the most costly first."`
	Afresh     bool     `json:"afresh,omitempty" doc:"Plan as if no plan had been published."`
	Seeds      int      `json:"seeds,omitempty" minimum:"1"`
	Seconds    float64  `json:"seconds,omitempty" minimum:"0.01" maximum:"86400" doc:"A time limit for each job."`
}

// Case is one change to the scenario.
type Case struct {
	Name      string            `json:"name" minLength:"1" maxLength:"200"`
	Variables map[string]string `json:"variables" minProperties:"1" doc:"Each value is as --var takes it."`
}

// Stopping ends a comparison.
type Stopping struct {
	ID int `json:"id" doc:"That of the comparison that is meant."`
}

// Comparison is what can be compared, and how the latest comparison goes.
type Comparison struct {
	Variables []string `json:"variables" doc:"Those that a case may set: time_limit, and the scenario's that have no say in files, databases or programs."`
	Rules     []string `json:"rules"`
	Seeds     int      `json:"seeds" doc:"How many a comparison takes, unless it is told."`
	ID        int      `json:"id" doc:"It is 0 until one is started, and rises with each."`
	Running   bool     `json:"running"`
	Done      float64  `json:"done" doc:"The share of its jobs that have ended, from 0 to 1."`
	Message   string   `json:"message,omitempty" doc:"Why it has ended without an answer."`
	Heading   string   `json:"heading,omitempty" doc:"What was compared. If there is one, /comparison/page has the answer."`
	Answers   []string `json:"answers,omitempty" doc:"A sentence for each case."`
}

func (r routes) comparison(context.Context, *struct{}) (*Comparison, error) {
	latest := r.session.Comparison()
	variables, rules := r.session.State().Bank.Changeable()
	c := &Comparison{
		Variables: lists.AppendNew(variables, "time_limit"), Rules: lists.OrEmpty(rules), Seeds: compare.DefaultSeeds,
		ID: latest.ID, Running: latest.Running, Done: float64(latest.Finished) / float64(max(1, latest.Total)),
	}
	switch answer := latest.Answer; {
	case latest.Fault != nil:
		c.Message = latest.Fault.Error()
	case answer == nil:
	case answer.Seeds == 0:
		c.Message = "It was stopped before every case had a plan, so there is nothing to compare."
	default:
		c.Heading = answer.Heading()
		for _, one := range answer.Cases[1:] {
			c.Answers = append(c.Answers, one.Name+": "+answer.Answer(one))
		}
	}
	return c, nil
}

func (r routes) compare(ctx context.Context, in *struct{ Body WhatIf }) (*Comparison, error) {
	asked := in.Body
	if err := r.session.State().At(asked.Revision); err != nil {
		return nil, err
	}
	options := compare.Options{PriceRules: asked.PriceRules, Seeds: asked.Seeds}
	options.Load.Afresh, options.Load.TimeLimit = asked.Afresh, time.Duration(asked.Seconds*float64(time.Second))
	options.Cases = lists.Map(asked.Cases, func(c Case) compare.Case { return compare.Case{Name: c.Name, Variables: c.Variables} })
	if options.Cases = append(options.Cases, lists.Map(asked.Without, compare.Without)...); len(options.Cases) == 0 && !asked.PriceRules {
		return nil, errors.New("there is nothing to compare: give a case, or a rule to drop")
	}
	if err := r.session.Compare(options); err != nil {
		return nil, err
	}
	return r.comparison(ctx, nil)
}

// stopComparison leaves alone one that another tab has started since.
func (r routes) stopComparison(ctx context.Context, in *struct{ Body Stopping }) (*Comparison, error) {
	if in.Body.ID == r.session.Comparison().ID {
		r.session.StopComparison()
	}
	return r.comparison(ctx, nil)
}

func (r routes) comparisonPage(w http.ResponseWriter, _ *http.Request) {
	answer, html := r.session.Comparison().Answer, new(bytes.Buffer)
	if answer == nil {
		refuse(w, http.StatusNotFound, "No comparison has an answer yet.")
	} else if err := page.WriteComparison(html, answer); err != nil {
		refuse(w, http.StatusInternalServerError, err.Error())
	} else {
		w.Header().Set("Content-Security-Policy", reportPolicy)
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = html.WriteTo(w) // a client that has gone cannot be told
	}
}
