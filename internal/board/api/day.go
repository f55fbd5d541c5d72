package api

import (
	"context"
	"slices"

	"github.com/danielgtaylor/huma/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/judge"
	"github.com/mmsrun/mmsrun/internal/board/session"
)

// These bound an answer, however badly a day is broken.
const (
	mostStations   = 6
	mostViolations = 20_000
	mostCulprits   = 50
)

// Sequence is one day in full.
type Sequence struct {
	Revision   int         `json:"revision"`
	Units      []int       `json:"units" doc:"The sequence."`
	Frozen     int         `json:"frozen" doc:"How many of the first positions the scenario fixes."`
	Pins       []int       `json:"pins,omitempty" doc:"The positions that are pinned."`
	Launches   []string    `json:"launches,omitempty" doc:"Each position's time on the plant's clock, such as 2026-03-02T06:00:00."`
	Launched   []Launched  `json:"launched,omitempty" doc:"The units that are on the line before it, oldest first."`
	Attributes []string    `json:"attributes,omitempty" doc:"The attributes that the rules and setups use."`
	Shops      []ShopDay   `json:"shops,omitempty" doc:"If the line has shops, each of them. The fields above are the last one's."`
	Rules      []Rule      `json:"rules,omitempty" doc:"One that judges parts in several shops comes once for each."`
	Stations   []Station   `json:"stations,omitempty" doc:"The most strained few, in the order of the line."`
	Sequencers []Sequencer `json:"sequencers,omitempty" doc:"What can improve this day: the scenario's own, then other built-ins."`
}

// Launched is a unit that is on the line.
type Launched struct {
	Order   string `json:"order,omitempty"`
	Product string `json:"product"`
	Time    string `json:"time,omitempty"`
}

// Rule is one rule along a day.
type Rule struct {
	Name       string      `json:"name"`
	Shop       string      `json:"shop,omitempty" doc:"If it is in a shop before the last, that shop, in whose order its positions are."`
	Hard       bool        `json:"hard"`
	Cost       bool        `json:"cost,omitempty" doc:"True for a soft changeover, whose violations are costs that any plan has some of, and no faults."`
	Selected   []int       `json:"selected,omitempty" doc:"If the rule selects units, their positions."`
	Violations []Violation `json:"violations,omitempty"`
	Omitted    int         `json:"omitted,omitempty" doc:"How many further violations are not listed."`
}

// Violation is one broken place. The units already on the line have the positions 0, -1 and so on.
type Violation struct {
	First     int     `json:"first"`
	Last      int     `json:"last"`
	Amount    float64 `json:"amount"`
	Message   string  `json:"message"`
	Positions []int   `json:"positions" doc:"The first 50 units at fault. Those already on the line are at 0, -1 and so on."`
}

// Station is one station along a day.
type Station struct {
	Name     string    `json:"name"`
	Shop     string    `json:"shop,omitempty" doc:"If it is in a shop before the last, that shop, in whose order its positions are."`
	Cycle    float64   `json:"cycle" doc:"A worker's seconds for one unit."`
	Work     []float64 `json:"work" doc:"The seconds that each position brings."`
	Overload []float64 `json:"overload" doc:"The seconds that a helper takes of each."`
}

// Sequencer is one way to improve a day.
type Sequencer struct {
	Name      string  `json:"name"`
	TimeLimit float64 `json:"time_limit,omitempty"`
}

type dayRequest struct {
	Day    int  `path:"day"`
	Result bool `query:"result" doc:"Show the search's best in place of the plan, if it has one for this day."`
}

func (r routes) day(_ context.Context, in *dayRequest) (*Sequence, error) {
	t := r.session.State()
	if err := t.Layout.CheckDay(in.Day); err != nil {
		return nil, huma.Error404NotFound(err.Error())
	}
	scored := t.Days[in.Day]
	if in.Result && t.Search != nil && t.Search.Day == in.Day {
		if best := t.Search.Status().Best; best != nil {
			scored = best
		}
	}
	d := &Sequence{Revision: t.Revision, Units: lists.OrEmpty(scored.Units), Frozen: t.Layout.Frozen(in.Day)}
	d.Launched = lists.Map(t.Bank.Launched[in.Day], func(l bank.Launch) Launched { return Launched{l.Order, l.Product, onClock(l.Time)} })
	if scored.Setting == nil {
		return d, nil
	}
	for k, unit := range scored.Units {
		if t.Layout.Pinned(unit) {
			d.Pins = append(d.Pins, k+1)
		}
	}
	shops := scored.Lanes().Shops
	d.Attributes, d.Launches, d.Shops = scored.Lanes().Attributes, lists.Map(shops[len(shops)-1].Launches, onClock), newShops(scored)
	for _, c := range scored.Case.Problem.Rules {
		for i := range shops {
			if scored.Evaluator.ScorerIn(i, c.Name) != nil {
				d.Rules = append(d.Rules, newRule(scored, c, i))
			}
		}
	}
	d.Stations = lists.Map(scored.Strained(mostStations), func(s judge.Strain) Station {
		return Station{s.Name, earlierShop(scored, s.Shop), s.Cycle, s.Work, s.Overload}
	})
	d.Sequencers = lists.Map(t.Entries(in.Day), func(e runner.Entry) Sequencer { return Sequencer{e.Name, session.TimeLimit(e).Seconds()} })
	return d, nil
}

func newRule(day *judge.Day, c framework.Criterion, shop int) Rule {
	all := slices.DeleteFunc(slices.Clone(day.Violations[c.Name]), func(v framework.Violation) bool { return day.Case.Problem.ShopOf(v.Shop) != shop })
	rule := Rule{Name: c.Name, Shop: earlierShop(day, shop), Hard: c.Hard, Cost: day.Lanes().Costs[c.Name], Omitted: max(0, len(all)-mostViolations)}
	if selected := day.Lanes().Selected[c.Name]; selected != nil {
		for k, u := range day.Sequence.InShop(shop).Units() {
			if selected[u] {
				rule.Selected = append(rule.Selected, k+1)
			}
		}
	}
	rule.Violations = lists.Map(all[:len(all)-rule.Omitted], func(v framework.Violation) Violation {
		return Violation{v.First + 1, v.Last + 1, v.Amount, v.Message, fromOne(v.Culprits[:min(len(v.Culprits), mostCulprits)])}
	})
	return rule
}

func fromOne(positions []int) []int {
	return lists.OrEmpty(lists.Map(positions, func(k int) int { return k + 1 }))
}
