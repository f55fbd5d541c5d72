package plan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// edited is a random week as a planner may have left it, and a literal judge of its plans.
type edited struct {
	*plan.Horizon
	plan.Choices
	registry *framework.Registry
	plan     plan.Plan
	carried  []int
	// closed is by day.
	closed []bool
}

func randomEdited(r *rand.Rand) *edited {
	s := oneOf(r, size{8, 1, 2, 3}, size{9, 1, 3, 3}, size{8, 1, 2, 4}, size{9, 2, 2, 2}, size{7, 1, 1, 5})
	e := &edited{Horizon: randomHorizon(r, s), registry: builtin.NewRegistry()}
	if r.IntN(2) == 0 {
		e.Horizon = strictHorizon(r, s)
	}
	if r.IntN(6) == 0 { // a rule that the draft does not follow
		p := e.Lines[0].Problem
		p.Rules = append(p.Rules, framework.Criterion{Name: "even", Type: "spread", Hard: true, Options: framework.Options{"attribute": "bar"}})
		if err := e.Prepare(e.registry, e.Days); err != nil {
			panic(err)
		}
	}
	if e.closed = make([]bool, len(e.Days)); r.IntN(2) == 0 {
		e.publish(r)
	}
	e.plan = e.filled(r, r.IntN(5) > 0)
	for u := range e.Orders {
		if spotOf(e.plan, u).Day < 0 && r.IntN(8) == 0 {
			e.Held = append(e.Held, u)
		}
	}
	for day, units := range e.plan {
		if len(units) > 0 && r.IntN(5) == 0 {
			e.Pinned = append(e.Pinned, plan.Spot{Day: day, Position: r.IntN(len(units))})
		}
	}
	return e
}

// publish gives the week a published plan, perhaps with a frozen day, and with units that were not launched the day before.
func (e *edited) publish(r *rand.Rand) {
	published := e.filled(r, true)
	replan := &plan.Replan{Source: "plan.csv", Frozen: slices.Repeat([]time.Time{date(r.IntN(2) - 1)}, len(e.Lines))}
	for u, order := range e.Orders {
		if spotOf(published, u).Day < 0 && mayBuild(e.Horizon, 0, u) && r.IntN(4) == 0 {
			e.carried, replan.Rows = append(e.carried, u), append(replan.Rows, plan.Row{Date: date(-1), Order: order.Number, Unit: u, Due: true})
		}
	}
	for day, units := range published {
		for k, u := range units {
			row := plan.Row{Line: e.Days[day].Line, Date: e.Days[day].Date, Position: k, Unit: u}
			if u != plan.Empty {
				row.Order = e.Orders[u].Number
			}
			replan.Rows = append(replan.Rows, row)
		}
	}
	if err := e.RollOn(replan); err != nil {
		panic(err)
	}
	for day, result := range must(e.Plant().Glance(e.Fixed())).Days {
		e.closed[day] = result.Frozen
	}
}

// filled puts units and empty slots anywhere behind the frozen ones. If it is careful, it makes no rule worse.
func (e *edited) filled(r *rand.Rand, careful bool) plan.Plan {
	schedule := e.Fixed().Clone()
	for range 3 * len(e.Orders) {
		u, day := r.IntN(len(e.Orders)+1)-1, r.IntN(len(e.Days))
		switch {
		case e.closed[day] || len(schedule[day]) == e.Days[day].Slots:
		case u == plan.Empty && (e.EmptySlots == 0 || slices.Contains(schedule[day], u)):
		case u != plan.Empty && (spotOf(schedule, u).Day >= 0 || !mayBuild(e.Horizon, day, u)):
		default:
			tried, fixed := schedule.Clone(), len(e.Fixed()[day])
			tried[day] = slices.Insert(tried[day], fixed+r.IntN(len(tried[day])+1-fixed), u)
			if !careful || !isWorse(e.scores(tried), e.scores(schedule)) {
				schedule = tried
			}
		}
	}
	return schedule
}

func spotOf(schedule plan.Plan, u int) plan.Spot {
	for day, units := range schedule {
		if k := slices.Index(units, u); k >= 0 {
			return plan.Spot{Day: day, Position: k}
		}
	}
	return plan.Spot{Day: -1}
}

type ruleOn struct {
	day  int
	rule string
}

// scores has the hard rules that the evaluator finds broken.
func (e *edited) scores(schedule plan.Plan) map[ruleOn]float64 {
	scores := map[ruleOn]float64{}
	for day, units := range schedule {
		if len(units) == 0 {
			continue
		}
		judge := literalDay(e.Horizon, e.registry, schedule, day)
		judged := must(judge.Evaluate(judge.Problem().SequenceOf(lists.Indexes(len(units)))))
		for _, rule := range judge.Problem().Rules {
			if judged.Scores[rule.Name] > 0 {
				scores[ruleOn{day, rule.Name}] = judged.Scores[rule.Name]
			}
		}
	}
	return scores
}

func isWorse(after, before map[ruleOn]float64) bool {
	for key, score := range after {
		if score > before[key]+1e-9 {
			return true
		}
	}
	return false
}

func breaks(scores map[ruleOn]float64, rule string) bool {
	for key := range scores {
		if key.rule == rule {
			return true
		}
	}
	return false
}

func (e *edited) keepsPins(schedule plan.Plan) bool {
	return !slices.ContainsFunc(e.Pinned, func(at plan.Spot) bool {
		return at.Position >= len(schedule[at.Day]) || schedule[at.Day][at.Position] != e.plan[at.Day][at.Position]
	})
}

func (e *edited) String() string {
	return fmt.Sprintf("%v, fixed %v, carried %v, %+v, split %q, %d empty%s", e.plan, e.Fixed(), e.carried, e.Choices, e.Split, e.EmptySlots, describe(e.Horizon))
}
