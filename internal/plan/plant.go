package plan

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Plant is lines and days, which a [Plan] fills with units. A plain demand is a line of one day, whose units
// can have no other. It is safe for concurrent use.
type Plant struct {
	Lines []Line
	Days  []Day
	// Horizon lets units choose their day, and has each day inherit from those before. It is nil for plain demands.
	Horizon *Horizon
	// Given, if set, is a plan that was made elsewhere. [Plant.Solve] scores it, and makes none.
	Given Plan
	// GivenRoutes are its routes, as in [Choices].
	GivenRoutes Routes
	// Replays says that the sequencers of its plain demands only replay such a plan.
	Replays bool
	// Whole, if set, has those demands with the units too that such a plan holds back.
	Whole *Plant

	registry *framework.Registry
	// first has the number of each plain demand's first unit, and then the count of all. A demand's units are in the order of Problem.Demanded.
	first   []int
	choices Choices
}

// OfDemands returns the plant of some plain demands.
func OfDemands(registry *framework.Registry, cases []runner.Case) *Plant {
	p := &Plant{registry: registry, first: []int{0}}
	for line, c := range cases {
		p.Lines = append(p.Lines, Line{Case: c})
		p.Days = append(p.Days, Day{Line: line, Scenario: c.Scenario, Demand: c.Demand, Slots: c.Problem.Size()})
		p.first = append(p.first, p.first[line]+c.Problem.Size())
	}
	return p
}

// Plant returns the plant of a horizon that is prepared.
func (h *Horizon) Plant() *Plant {
	return &Plant{Lines: h.Lines, Days: h.Days, Horizon: h, registry: h.registry}
}

// Cases has each line with all the units that it may be given.
func (p *Plant) Cases() []runner.Case {
	return lists.Map(p.Lines, func(line Line) runner.Case { return line.Case })
}

// Case returns a day of a plan, which must have a unit, and each of its units' index into the problem's.
// What a day inherits in the shops goes by the routes that are chosen.
func (p *Plant) Case(plan Plan, day int) (c runner.Case, indexes []int) {
	if p.Horizon != nil {
		return p.Horizon.along(p.choices.Routes).Case(plan, day), lists.Indexes(len(plan[day]))
	}
	// The order list keeps its order, which breaks ties.
	c, listed := p.Lines[day].Case, slices.Sorted(slices.Values(plan[day]))
	demanded := c.Problem.Demanded()
	c.Problem, indexes = c.Problem.Subset(lists.Map(listed, func(unit int) int { return demanded[unit-p.first[day]] }))
	return c, lists.Map(plan[day], func(unit int) int {
		k, _ := slices.BinarySearch(listed, unit)
		return indexes[k]
	})
}

// Config adjusts a run. The zero value runs locally, in silence.
type Config struct {
	// Executor, Progress and Conflict are as in [runner.Config]. A horizon tells of no conflict, as it defers orders instead.
	Executor runner.Executor
	Progress func(finished, total int)
	Conflict func(runner.Case, framework.Conflict)
	// Activity, if set, is told what a horizon is working on.
	Activity func(string)
}

// Solve makes a plan. When ctx ends, it is the best so far.
func (p *Plant) Solve(ctx context.Context, config Config) (*Outcome, error) {
	switch {
	case p.Given != nil:
		return p.With(Choices{Routes: p.GivenRoutes}).Score(p.Given, "given")
	case p.Horizon != nil:
		return p.Horizon.Solve(ctx, config)
	case len(p.Days) == 0:
		return new(Outcome), nil
	}
	reports, err := runner.Run(ctx, p.registry, p.Cases(), runner.Config{Executor: config.Executor, Progress: config.Progress, Conflict: config.Conflict})
	if err != nil {
		return nil, err
	}
	outcome := &Outcome{Plan: make(Plan, len(reports)), IsGiven: p.Replays}
	if p.HasShops() {
		outcome.Routes = make(Routes, len(reports))
	}
	for day := range reports {
		outcome.Days = append(outcome.Days, DayResult{Day: p.Days[day], Report: &reports[day]})
		if best := reports[day].Recommended(); best != nil {
			if outcome.Plan[day] = p.numbered(day, best.Sequence); outcome.Routes != nil {
				outcome.Routes[day] = NewRoute(p.Lines[day].Problem, best.Sequence, outcome.Plan[day])
			}
		}
	}
	if p.Whole != nil {
		p.chargeForWhole(outcome)
	}
	return outcome, nil
}

// numbered gives each mention of a product in a plain demand's sequence its next unit.
func (p *Plant) numbered(day int, sequence framework.Sequence) []int {
	problem := p.Lines[day].Problem
	demanded, taken := problem.Demanded(), make([]int, len(problem.Units()))
	return lists.Map(sequence.Units(), func(kind int) int {
		k, _ := slices.BinarySearch(demanded, kind)
		taken[kind]++
		return p.first[day] + k + taken[kind] - 1
	})
}

// Assess judges a plan as a whole, and leaves out its days' reports. The error is for
// a plan that is none for this plant, such as one that has a unit twice.
func (p *Plant) Assess(plan Plan) (*Outcome, error) {
	return explained(p.Glance(plan))
}

// Glance is [Plant.Assess] without the reasons, which take most of the time: its delays have no cause, and its
// moved and resequenced units no message. It is for answering an edit. [Outcome.Why] finds the cause for one unit.
// The plan must not change while the outcome is in use.
func (p *Plant) Glance(plan Plan) (*Outcome, error) {
	if p.Horizon != nil {
		return p.Horizon.glance(plan, make([]*runner.Report, len(plan)), len(plan), p.choices)
	}
	routes, err := p.route(plan, p.choices.Routes, true)
	if err != nil {
		return nil, err
	}
	outcome := &Outcome{Plan: plan, Routes: routes}
	for i, day := range p.Days {
		outcome.Days, outcome.Held = append(outcome.Days, DayResult{Day: day}), append(outcome.Held, p.held(plan, i)...)
	}
	return outcome, nil
}

// Score is [Plant.Assess] with a report for each day that has units, whose one result has a name.
func (p *Plant) Score(plan Plan, name string) (*Outcome, error) {
	return explained(p.score(plan, name))
}

func (p *Plant) score(plan Plan, name string) (*Outcome, error) {
	outcome, err := p.Glance(plan)
	if err != nil {
		return nil, err
	}
	days := slices.DeleteFunc(lists.Indexes(len(plan)), func(day int) bool { return len(plan[day]) == 0 })
	caseOf := func(i int) runner.Case {
		c, _ := p.Case(plan, days[i])
		return c
	}
	if p.Horizon != nil { // its stock is handed out once for all days
		cases := p.Horizon.along(outcome.Routes).Cases(plan, days...)
		caseOf = func(i int) runner.Case { return cases[i] }
	}
	faults := make([]error, len(days))
	parallel.Each(len(days), runtime.GOMAXPROCS(0), func(_, i int) {
		c, day := caseOf(i), &outcome.Days[days[i]]
		sequence, _ := p.sequenceFor(c.Problem, plan, outcome.Routes, days[i]) // the glance has checked it
		if day.Report, faults[i] = replay(p.registry, c, name, sequence); faults[i] != nil {
			return
		}
		if p.Horizon == nil {
			chargeReport(p.held(plan, days[i]), day.Report, c.Checks)
		} else if day.Unbuildable != "" {
			refuse(&day.Report.Results[0], day.Unbuildable)
		}
	})
	outcome.IsGiven = true
	return outcome, cmp.Or(faults...)
}
