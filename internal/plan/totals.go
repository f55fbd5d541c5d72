package plan

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/shape"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/framework/station"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// totalDigits keeps the noise of summed decimals out of a total, so that plans which tie do so exactly.
const totalDigits = 12

// Totals is what a plan comes to over all its lines, days and shops.
type Totals struct {
	// Units, LateOrders and Backlog count units, as the checks of a horizon do. In a plain demand, those
	// are late that come after the last position that a rule gives them, or are held back though due.
	Units, LateOrders, Backlog int
	// HelperHours is the work that fits no station's window, whether or not a measure scores that.
	HelperHours float64
	// Scores has the measures and then the rules, as the lines declare them. One that no day has scored is missing.
	Scores []Total
	// Unbuildable counts the days that break a hard rule, or have no sequence. Those without one add nothing to the rest.
	Unbuildable int
}

// Total is one score of a whole plan.
type Total struct {
	Name  string
	Value float64
	// Greatest says that it is that of the worst day of any line, where a sum would mean nothing.
	Greatest bool
}

// Totals adds up an outcome that was solved or scored.
func (p *Plant) Totals(w *Outcome) (t Totals) {
	seconds := 0.0
	for _, day := range w.Days {
		if day.Report == nil {
			continue
		}
		result, problem := day.Report.Recommended(), day.Report.Problem
		if result == nil || result.Fallback {
			t.Unbuildable++
		}
		if result == nil {
			continue
		}
		t.addScores(p.registry, problem, result.Evaluation.Scores)
		late := map[[2]string]int{}
		for i := range max(1, len(problem.Shops)) {
			view, _ := shop.In(problem, i) // the evaluator has checked its clock
			units := view.Sequence(result.Sequence.InShop(i)).Units()
			if seconds += overload(view.Problem, units); w.Horizon == nil {
				for order, count := range p.behindTime(view.Problem, units) {
					late[order] = max(late[order], count)
				}
			}
		}
		for _, count := range late {
			t.LateOrders += count
		}
		described := problem.Units()
		t.Units += lists.Count(result.Sequence.Units(), func(u int) bool { return !problem.IsEmpty(described[u]) })
	}
	for _, unit := range w.Held {
		t.LateOrders += min(1, len(unit.Late))
	}
	t.LateOrders += int(w.Scores()[ScoreLateOrders])
	t.Backlog, t.HelperHours = len(w.Backlog)+len(w.Held), words.Rounded(seconds/3600, totalDigits)
	for i := range t.Scores {
		t.Scores[i].Value = words.Rounded(t.Scores[i].Value, totalDigits)
	}
	return t
}

func (t *Totals) addScores(registry *framework.Registry, p *framework.Problem, scores map[string]float64) {
	var judge *evaluator.Evaluator
	for _, c := range slices.Concat(p.Measures, p.Rules) {
		i := slices.IndexFunc(t.Scores, func(total Total) bool { return total.Name == c.Name })
		isNew := i < 0
		if isNew {
			i, t.Scores = len(t.Scores), append(t.Scores, Total{Name: c.Name})
		}
		total := &t.Scores[i]
		if isNew || total.Value == 0 && scores[c.Name] > 0 { // a shop that had nothing left to build had no scorer to ask
			if judge == nil {
				judge, _ = evaluator.New(p, registry) // it has scored this very day
			}
			scorer := judge.ScorerIn(p.ShopOf(c.Shop), c.Name)
			total.Greatest = scorer != nil && (scorer.Peak || scorer.Sizes)
		}
		if total.Greatest {
			total.Value = max(total.Value, scores[c.Name])
		} else {
			total.Value += scores[c.Name]
		}
	}
}

// overload takes one shop's problem, and gives seconds.
func overload(p *framework.Problem, units []int) (seconds float64) {
	if p.Line.CycleTime == 0 || len(units) == 0 {
		return 0
	}
	for _, s := range station.Select(p, func(int) bool { return true }) {
		s.Follow(units, func(_ int, turn station.Turn) { seconds += turn.Overload / s.Scale })
	}
	return seconds
}

// behindTime counts, by order and product, the units of one shop that come after their last position.
func (p *Plant) behindTime(problem *framework.Problem, units []int) map[[2]string]int {
	var limits []func(unit int) (first, last int)
	for _, rule := range problem.Rules {
		if slot, isSlot := p.registry.Shape(rule).(shape.Slot); isSlot && len(units) > 0 {
			if scorer, err := slot.Scorer(problem, rule, p.registry); err == nil {
				limits = append(limits, scorer.Slots)
			}
		}
	}
	late, described := map[[2]string]int{}, problem.Units()
	for k, u := range units {
		if slices.ContainsFunc(limits, func(slots func(int) (int, int)) bool { _, last := slots(u); return k > last }) {
			late[[2]string{described[u].Order, problem.Products[described[u].Product].Name}]++
		}
	}
	return late
}
