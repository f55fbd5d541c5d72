package plan

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// audit is for the last move that was tried, which the draft lets pass. It returns a hard rule that the evaluator objects to, or nil.
func (t *trial) audit(m Move) []draft.Objection {
	if !t.doubts {
		return nil
	}
	t.audits, t.allAudits = t.audits-1, t.allAudits-1
	if name := t.worsened(t.plan.Moved(t.unit, m), m.Day, t.now.Day); name != "" {
		return []draft.Objection{{Rule: t.ruleNamed(name), AtLast: true}}
	}
	return nil
}

// worsened is for a change to some days that the draft lets pass. It names a hard rule that the evaluator then scores worse on any day, or is empty.
func (q *inquiry) worsened(after Plan, changed ...int) string {
	if q.draft.Strain == 0 && !q.draft.Guesses {
		return ""
	}
	days := q.reachOf(after, changed)
	unknown := slices.DeleteFunc(slices.Clone(days), func(day int) bool { return q.scores[day] != nil })
	maps.Copy(q.scores, q.hardScores(q.plan, unknown))
	scores := q.hardScores(after, days)
	for _, day := range days {
		for _, name := range slices.Sorted(maps.Keys(scores[day])) {
			if decimal.Compare(scores[day][name], q.scores[day][name], 0) > 0 {
				return name
			}
		}
	}
	return ""
}

// ruleNamed makes one up for a rule that has not objected in the draft.
func (t *trial) ruleNamed(name string) *draft.Rule {
	if i := slices.IndexFunc(t.objecting, func(rule *draft.Rule) bool { return rule.Name == name && rule.Part == "" }); i >= 0 {
		return t.objecting[i]
	}
	return &draft.Rule{Name: name, Hard: true}
}

// reachOf lists the days whose scores a change to some may have changed. Through the supply, that is any.
func (q *inquiry) reachOf(after Plan, touched []int) (days []int) {
	everywhere := len(q.stocks) > 0 && (q.draft.Guesses || q.draft.PartStrain() > 0)
	// since has, by line, the units behind its last day that has changed, for as long as a rule can see past them.
	since := map[int][]framework.Unit{}
	for day, d := range q.Days {
		units, sees := since[d.Line]
		changed := slices.Contains(touched, day)
		if changed || sees || everywhere {
			days = append(days, day)
		}
		if changed {
			since[d.Line] = nil
		} else if sees {
			if since[d.Line] = append(units, q.units(after, day)...); q.outreach(d.Line, since[d.Line]) {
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
	routes, blocked := h.Plant().Follow(plan, h.routes)
	h = h.along(routes)
	for i, c := range h.Cases(plan, days...) {
		p := c.Problem
		p.Rules = slices.DeleteFunc(p.Rules, func(c framework.Criterion) bool { return !c.Hard })
		p.Measures, p.Objective = fewestMeasures(), nil
		var judged framework.Evaluation
		judge, err := h.judge.For(p)
		if err = cmp.Or(blocked, err); err == nil {
			sequence, _ := h.Plant().sequenceFor(p, plan, routes, days[i]) // it has just been followed
			judged, err = judge.Evaluate(sequence)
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
