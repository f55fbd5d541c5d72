package report

import (
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Promise is the JSON of a [plan.Promise]. A date that there is none of is null.
type Promise struct {
	Like     string  `json:"like,omitempty"`
	Product  string  `json:"product,omitempty"`
	Quantity int     `json:"quantity"`
	Date     *string `json:"date"`
	Proven   bool    `json:"proven"`
	Limit    string  `json:"limit"`
	Reason   string  `json:"reason"`
	Rule     string  `json:"rule,omitempty"`
	Part     string  `json:"part,omitempty"`
	// LastDate is the last that was looked at.
	LastDate string          `json:"last_date"`
	Builds   []PromisedBuild `json:"builds"`
	Moved    []Postponement  `json:"moved"`
	// Sooner is the date that the limit rules out, and Waiting what would make way for it.
	Sooner  *string        `json:"sooner"`
	Waiting []Postponement `json:"waiting"`
}

// PromisedBuild is a [plan.Build].
type PromisedBuild struct {
	Line  string `json:"line"`
	Date  string `json:"date"`
	Units int    `json:"units"`
}

// Postponement is a [plan.Postponement].
type Postponement struct {
	Order string  `json:"order"`
	Units int     `json:"units"`
	Due   string  `json:"due,omitempty"`
	From  string  `json:"from"`
	To    *string `json:"to"`
}

// NewPromise puts a promise into words and dates.
func NewPromise(p *plan.Promise) *Promise {
	date := func(t time.Time) *string {
		if t.IsZero() {
			return nil
		}
		return new(plan.Moment(t))
	}
	postponed := func(list []plan.Postponement) []Postponement {
		return lists.OrEmpty(lists.Map(list, func(p plan.Postponement) Postponement {
			return Postponement{p.Order, p.Units, plan.Deadline(p.Due), plan.Moment(p.From), date(p.To)}
		}))
	}
	return &Promise{
		Like: p.Like, Product: p.Product, Quantity: p.Quantity, Date: date(p.Date), Proven: p.Proven, LastDate: plan.Moment(p.Last),
		Limit: p.Limit.Message, Reason: string(p.Limit.Reason), Rule: p.Limit.Rule, Part: p.Limit.Part,
		Builds: lists.OrEmpty(lists.Map(p.Builds, func(b plan.Build) PromisedBuild { return PromisedBuild{b.Line, plan.Moment(b.Date), b.Units} })),
		Moved:  postponed(p.Moved), Sooner: date(p.Sooner), Waiting: postponed(p.Waiting),
	}
}
