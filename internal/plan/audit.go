package plan

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// audit returns the hard rules that the evaluator scores worse, on any day, after a move that the draft lets pass.
// It need not ask while the draft follows every rule exactly and none is broken.
func (t *trial) audit(m Move) (blocking []draft.Objection) {
	w := t.draft
	if w.Strain == 0 && !w.Guesses {
		return nil
	}
	t.audits--
	after := t.plan.Moved(t.unit, m)
	days := t.reachOf(after, m)
	unknown := slices.DeleteFunc(slices.Clone(days), func(day int) bool { return t.scores[day] != nil })
	maps.Copy(t.scores, t.hardScores(t.plan, unknown))
	scores := t.hardScores(after, days)
	for _, day := range days {
		for _, name := range slices.Sorted(maps.Keys(scores[day])) {
			if scores[day][name] > t.scores[day][name] && blocking == nil {
				blocking = append(blocking, draft.Objection{Rule: t.ruleNamed(name), AtLast: true})
			}
		}
	}
	return blocking
}

// ruleNamed makes one up for a rule that has not objected in the draft.
func (t *trial) ruleNamed(name string) *draft.Rule {
	if i := slices.IndexFunc(t.objecting, func(rule *draft.Rule) bool { return rule.Name == name && rule.Part == "" }); i >= 0 {
		return t.objecting[i]
	}
	return &draft.Rule{Name: name, Hard: true}
}

// reachOf lists the days whose scores a move may have changed. Through the supply, that is any.
func (t *trial) reachOf(after Plan, m Move) (days []int) {
	everywhere := len(t.stocks) > 0 && (t.draft.Guesses || t.draft.PartStrain() > 0)
	// since has, by line, the units behind its last day that has changed, for as long as a rule can see past them.
	since := map[int][]framework.Unit{}
	for day, d := range t.Days {
		units, sees := since[d.Line]
		changed := day == m.Day || day == t.now.Day
		if changed || sees || everywhere {
			days = append(days, day)
		}
		if changed {
			since[d.Line] = nil
		} else if sees {
			if since[d.Line] = append(units, t.units(after, day)...); t.outreach(d.Line, since[d.Line]) {
				delete(since, d.Line)
			}
		}
	}
	return days
}

// hardScores has the evaluator score the hard rules on some days. A rule that cannot be scored counts as broken.
func (h *Horizon) hardScores(plan Plan, days []int) map[int]map[string]float64 {
	days = slices.DeleteFunc(slices.Clone(days), func(day int) bool { return len(plan[day]) == 0 })
	scores := map[int]map[string]float64{}
	for i, c := range h.Cases(plan, days...) {
		p := c.Problem
		p.Rules = slices.DeleteFunc(p.Rules, func(c framework.Criterion) bool { return !c.Hard })
		p.Measures, p.Objective = []framework.Criterion{{Name: " ", Type: "variance"}}, nil
		var judged framework.Evaluation
		judge, err := h.judge.For(p)
		if err == nil {
			judged, err = judge.Evaluate(SequenceOf(p, asListed(len(p.Orders))))
		}
		scores[days[i]] = map[string]float64{}
		for _, rule := range p.Rules {
			if scores[days[i]][rule.Name] = judged.Scores[rule.Name]; err != nil {
				scores[days[i]][rule.Name] = 1
			}
		}
	}
	return scores
}
