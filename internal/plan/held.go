package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// Held is a unit of a plain demand that a plan lacks.
type Held struct {
	Unit, Day      int
	Order, Product string
	// Late has, by name, the rules by which it is due within its day, and the positions that they charge for it.
	Late map[string]float64
}

// held lists the units that a plain demand's day lacks. One that is due counts as built behind all the others.
func (p *Plant) held(plan Plan, day int) (held []Held) {
	problem := p.Lines[day].Problem
	if len(plan[day]) == problem.Size() {
		return nil
	}
	planned, described := slices.Sorted(slices.Values(plan[day])), problem.Units()
	var units []framework.Unit
	for k, kind := range problem.Demanded() {
		if _, has := slices.BinarySearch(planned, p.first[day]+k); !has && !problem.IsEmpty(described[kind]) {
			unit := described[kind]
			units, held = append(units, unit), append(held, Held{p.first[day] + k, day, unit.Order, problem.Products[unit.Product].Name, map[string]float64{}})
		}
	}
	end := endOfDay(problem)
	longer := &framework.Problem{Line: problem.Line, Products: problem.Products, Demand: []int{end + 1}}
	for _, rule := range problem.Rules {
		slot, isSlot := p.registry.Shape(rule).(shape.Slot)
		for i := 0; isSlot && i < len(units); i++ {
			if !slot.Of.Has(problem, units[i]) {
				continue
			}
			if limits, err := slot.Limits(longer, units[i:i+1]); err == nil && limits[0][1] < end {
				held[i].Late[rule.Name] = float64(max(1, problem.Size()-limits[0][1]))
			}
		}
	}
	return held
}

// endOfDay returns the first position beyond a demand that is launched on a later date. Without a clock, it is the next.
func endOfDay(p *framework.Problem) int {
	hours, err := calendar.New(p.Line, p.Size())
	if err != nil || p.Line.Start.IsZero() {
		return p.Size()
	}
	last, reach := hours.ShiftAt(p.Size()-1).Date, min(framework.MaxUnits, 2*24*3600/p.Line.CycleTime)
	return p.Size() + sort.Search(int(reach), func(k int) bool { return hours.ShiftAt(p.Size() + k).Date.After(last) })
}

// Charge adds, to the evaluation of a day's case, what the day's rules charge for the due units that the plan lacks.
// It takes the evaluator's problem. A horizon has nothing to add, since its backlog counts as a whole.
func (p *Plant) Charge(plan Plan, day int, problem *framework.Problem, e framework.Evaluation) framework.Evaluation {
	if p.Horizon != nil {
		return e
	}
	return charged(p.held(plan, day), problem, e)
}

func charged(held []Held, p *framework.Problem, e framework.Evaluation) framework.Evaluation {
	e.Scores, e.Objective = maps.Clone(e.Scores), slices.Clone(e.Objective)
	for _, rule := range p.Rules {
		late := 0.0
		for _, unit := range held {
			late += unit.Late[rule.Name]
		}
		if e.Scores[rule.Name] += late; rule.Hard {
			e.Hard += late
		}
		for i, priority := range p.Objective {
			for _, term := range priority {
				if term.Name == rule.Name {
					e.Objective[i] += float64(term.Weight * late)
				}
			}
		}
	}
	return e
}

// chargeReport is [Plant.Charge] for the one result of a day that was scored, with its violations and its checks.
func chargeReport(held []Held, report *runner.Report, checks []runner.Check) {
	result, last := &report.Results[0], report.Problem.Size()-1
	result.Evaluation = charged(held, report.Problem, result.Evaluation)
	for _, rule := range report.Problem.Rules {
		for _, unit := range held {
			if late := unit.Late[rule.Name]; late > 0 {
				message := fmt.Sprintf("%q is held back, though it is due", cmp.Or(unit.Order, unit.Product))
				result.Violations[rule.Name] = append(result.Violations[rule.Name], framework.Violation{First: last, Last: last, Amount: late, Message: message})
				if report.AsListed = nil; rule.Hard { // the list without them is no measure of a gain
					refuse(result, message)
				}
			}
		}
	}
	for i, check := range checks {
		report.Checks[i].Holds, report.Checks[i].Message = check.Judge(result.Evaluation.Scores)
	}
}

// chargeForWhole has a replayed plan answer for the units that it holds back, as [Plant.Score] does.
func (p *Plant) chargeForWhole(w *Outcome) {
	type kind struct {
		day, variant int
		order        string
	}
	free := map[kind][]int{}
	for number, u := range p.Whole.Units() {
		k := kind{u.Home, u.variant, u.Order}
		free[k] = append(free[k], number)
	}
	units, plan := p.Units(), make(Plan, len(p.Whole.Days))
	for day, d := range p.Days {
		home := slices.IndexFunc(p.Whole.Days, func(other Day) bool { return other.Scenario == d.Scenario && other.Demand == d.Demand })
		if home < 0 || len(w.Plan[day]) == 0 {
			continue
		}
		for _, unit := range w.Plan[day] {
			if k := (kind{home, units[unit].variant, units[unit].Order}); len(free[k]) > 0 {
				plan[home], free[k] = append(plan[home], free[k][0]), free[k][1:]
			}
		}
		held := p.Whole.held(plan, home)
		chargeReport(held, w.Days[day].Report, p.Lines[day].Checks)
		for _, unit := range held {
			unit.Day = day
			w.Held = append(w.Held, unit)
		}
	}
}

// refuse marks a result that the evaluator has let pass as not buildable.
func refuse(result *runner.Result, why string) {
	if result.Best {
		result.Best, result.Fallback, result.Optimal = false, true, false
		result.Status, result.Reason, result.Message = framework.StatusInfeasible, framework.ReasonNotFound, why
	}
}
