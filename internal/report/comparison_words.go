package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Title is what a table calls the total.
func (t Total) Title() string {
	switch {
	case t.Greatest:
		return t.Score + " (worst day)"
	case t.Name == TotalUnits:
		return "units built"
	}
	return cmp.Or(t.Score, strings.ReplaceAll(t.Name, "_", " "))
}

// Words is what a table says.
func (f Finding) Words() string { return strings.ReplaceAll(string(f), "_", " ") }

// Change writes the amount with its sign, or nothing if there is none.
func (d Difference) Change() string {
	switch {
	case d.Amount > 0:
		return "+" + words.Number(d.Amount)
	case d.Amount < 0:
		return words.Number(d.Amount)
	}
	return ""
}

// Median writes a total, in brackets if no plan can be built, or nothing if the case lacks it.
func (c Case) Median(total string) string {
	switch value, isKnown := c.Totals[total]; {
	case !isKnown:
		return ""
	case c.Status == CaseUnbuildable:
		return "(" + words.Number(value) + ")"
	default:
		return words.Number(value)
	}
}

// Changes lists how the case differs from the scenario.
func (c Case) Changes() []string {
	return lists.Map(slices.Sorted(maps.Keys(c.Variables)), func(name string) string { return name + " = " + c.Variables[name] })
}

// State says in a few words whether a case can be built.
func (c *Comparison) State(of Case) string {
	switch {
	case of.Status == CaseFailed:
		return "FAILED"
	case of.Status == CaseUnbuildable:
		return "NOT BUILDABLE"
	case of.Status == CasePartlyBuildable:
		return fmt.Sprintf("only %d of %d seeds", of.Buildable, c.Seeds)
	case c.Seeds == 0:
		return "interrupted"
	}
	return "yes"
}

// Trouble says why a case has failed or cannot be built, or is empty.
func (c *Comparison) Trouble(of Case) string {
	switch of.Status {
	case CaseFailed:
		return fmt.Sprintf("Case %q failed: %s", of.Name, of.Message)
	case CaseUnbuildable:
		return fmt.Sprintf("Case %q has no buildable plan: %s", of.Name, of.Message)
	case CasePartlyBuildable:
		return fmt.Sprintf("Case %q has a buildable plan with only %d of %d seeds, and its totals count only those seeds: %s", of.Name, of.Buildable, c.Seeds, of.Message)
	}
	return ""
}

// Heading says what the figures are.
func (c *Comparison) Heading() string {
	budgets := slices.Compact(lists.Map(c.Cases, func(of Case) string { return of.Budget }))
	heading := fmt.Sprintf("%s, each the median of %s", words.Counted(len(c.Cases), "case"), words.Counted(c.Seeds, "seed"))
	if len(budgets) == 1 && budgets[0] != "" {
		heading += ", at " + budgets[0] + " a search"
	}
	return heading
}

// Condition is one under which the cases were planned, with a cell for each.
type Condition struct {
	Title string
	Cells []string
}

// Conditions lists those in which any case differs from the base.
func (c *Comparison) Conditions() []Condition {
	return slices.DeleteFunc([]Condition{
		{"dates", lists.Map(c.Cases, func(of Case) string { return of.From + " to " + of.To })},
		{"each search", lists.Map(c.Cases, func(of Case) string { return of.Budget })},
	}, func(t Condition) bool { return len(lists.Distinct(t.Cells)) < 2 })
}

// Answer says in a sentence how a case ranks against the base.
func (c *Comparison) Answer(of Case) string {
	o := of.Overall
	switch {
	case of.Status == CaseFailed:
		return "It failed."
	case o == nil && of.Status == CaseUnbuildable:
		return "It has no buildable plan."
	case o == nil && of.Differences != nil:
		return "It cannot be ranked, since it lacks a score of the base's objective. Give that score a measure block."
	case o == nil:
		return "It cannot be compared with the base."
	case o.By == ByBuildable && o.Amount != 0:
		built := fmt.Sprintf("has a buildable plan with %d of %s, and the base with %d", of.Buildable, words.Counted(c.Seeds, "seed"), c.Cases[0].Buildable)
		if o.Verdict.IsReal() {
			return fmt.Sprintf("It is %s: it %s.", o.Verdict, built)
		}
		return "It " + built + ", which may be chance."
	case o.Verdict == Same && c.Published != "":
		return "Its replan ranks the same as the base's."
	case o.Verdict == Same:
		return "It ranks the same as the base."
	case o.Verdict == CannotTell:
		return "There are too few seeds to tell."
	case o.Verdict == Noise && o.Amount == 0:
		return "It differs from the base only by noise."
	case o.Amount == 0:
		return fmt.Sprintf("It is %s in %s with some seeds, although the medians are the same.", o.Verdict, o.By)
	}
	amount, way := words.Number(math.Abs(o.Amount)), Higher
	if o.Amount < 0 {
		way = Lower
	}
	switch o.Verdict {
	case Noise:
		return fmt.Sprintf("It is %s %s in %s, but that is within the noise.", amount, way, o.By)
	case way:
		return fmt.Sprintf("It is %s %s in %s, but it has a different amount of work than the base.", amount, way, o.By)
	}
	return fmt.Sprintf("It is %s, by %s in %s.", o.Verdict, amount, o.By)
}

// Notes say what a reader must know to read the table rightly. A page names no flags, since the board shows it too.
func (c *Comparison) Notes(namesFlags bool) (notes []string) {
	var afresh, seeds string
	if namesFlags {
		afresh, seeds = ", with --afresh", ", by --seeds"
	}
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = lists.AppendNew(notes, fmt.Sprintf(format, args...))
		}
	}
	note(c.Interrupted, "The comparison was interrupted. It has only the seeds that every case had finished.")
	note(c.Published != "", "Every case is a replan of %s, which keeps the frozen zone and moves no unit only to lower a score. To see all that a change could gain, plan as if nothing had been published%s.", c.Published, afresh)
	note(c.Priced, "A rule costs most if the plan improves most without it. A buildable plan counts first. Days late and backlog come next in a horizon, and then each priority of the objective. The rule's own score is left out.")
	for _, of := range c.Cases {
		found := lists.Map(slices.Collect(maps.Values(of.Differences)), func(d Difference) Finding { return d.Verdict })
		if of.Overall != nil {
			found = append(found, of.Overall.Verdict)
		}
		note(len(of.Unused) > 0, "In case %q, %s changes nothing, since nothing in the scenario refers to it.", of.Name, words.Joined(of.Unused))
		note(len(of.FailedChecks) > 0, "In case %q, a plan fails the %s %s.", of.Name, words.Plural(len(of.FailedChecks), "check"), words.Joined(of.FailedChecks))
		note(of.Status == CaseUnbuildable && len(of.Totals) > 0, "Figures in brackets belong to plans that cannot be built. They are the best plans that were found.")
		note(slices.Contains(found, Higher) || slices.Contains(found, Lower), `"higher" and "lower" are real differences, but the only cause may be that the case has more or less work than the base.`)
		note(slices.Contains(found, Noise), `"noise" is a difference that may be chance. With more seeds, smaller differences can be told from chance.`)
		note(slices.Contains(found, CannotTell), `"cannot tell" means that there are too few seeds to show any difference. Run again with more seeds%s.`, seeds)
	}
	return notes
}
