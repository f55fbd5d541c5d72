package table

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// siftByMarks reads a flag such as Deleted or Active, and a reason for rejection. It asks about a date that
// only rows which are over may have, and about a flag whose header says more than that.
func (s *statuses) siftByMarks(p *headed.Profile) {
	standing, sure := sense.Marks(p.Terms, s.Kind.Name == "supply")
	marks, isFlag := sense.IsYes, p.All(sense.IsFlag)
	isFilled := func(c grid.Cell) bool { return !headed.IsNoDate(c) && !calendar.IsBlank(c.Text) }
	isPast := func(c grid.Cell) bool {
		moment, err := dates.Parse(c.Text, dates.DayFirst)
		return err != nil || moment.Before(s.Src.Today)
	}
	switch {
	case sense.IsQuantity(p.Terms):
		return
	case isFlag && p.Some(isBit) && (standing == sense.Finished || p.Terms.Any("open")) && sense.TallyOf(p.Terms) != sense.NoTally && s.SomeRow(func(next *grid.Row) bool {
		return next.TextAt(p.Column) == "1" && (s.read() >= 0 && headed.LooseNumber(next.At(s.read())) != 1 || s.Kind.Name == "demand")
	}):
		return // it may be a count
	case isFlag && sense.SwitchesOn(p.Terms):
		standing, marks = sense.OnHold, func(c grid.Cell) bool { return !sense.IsYes(c) }
	case standing == sense.Unknown:
		if s.Kind.Name != "orders" || p.Filled == p.Rows || !p.All(headed.IsDate) || !p.All(isPast) || p.All(headed.IsEpoch) || sense.IsPlannedDate(p.Terms) || s.isUsed(p) {
			return
		}
		s.askAboutMarked(p, "may say when a row was finished or cancelled.", p.Texts(isFilled), false)
		return
	case sure && !isFlag && (p.Terms.Any("reason abgru ~absagegrund") || standing == sense.Cancelled && p.All(headed.Among("l s x"))):
		marks = isFilled
	case isFlag && !sure && p.Some(sense.IsYes) && !s.isUsed(p) && !sense.IsFeature(p.Terms):
		s.AskAbout(p, "may mark rows that are "+standing.String()+".", s.Filtering(p.Column, "not in", p.Texts(sense.IsYes), "to leave those out"), s.harmless(p, "if they all count"))
	case p.Some(headed.IsDate) && (s.Kind.Name != "supply" || p.Filled < p.Rows && !s.isNet() && !s.isStock()):
		s.askAboutMarked(p, "may say when a row was "+standing.String()+".", p.Texts(isFilled), p.Filled < p.Rows && p.All(isPast))
		return
	case !isFlag && p.Filled < p.Rows && (sure || p.Terms.Any("by")) && (sense.IsText(p) || standing != sense.Finished && p.All(hasLeadingZero)) && !s.isUsed(p):
		s.askAboutMarked(p, "may mark rows that are "+standing.String()+".", p.Texts(isFilled), false)
		return
	case !isFlag || !sure:
		return
	}
	if s.Pass(p.Column, statusRole); s.Failed() {
		return
	}
	s.Sieve(func(next *grid.Row) string {
		if marks(next.At(p.Column)) {
			return standing.String()
		}
		return ""
	})
}

// askAboutMarked stops at a column in which any value at all may take its row out.
func (s *statuses) askAboutMarked(p *headed.Profile, doubt string, marks []string, likely bool) {
	blanks := lists.AppendNew(append([]string{""}, p.Texts(func(c grid.Cell) bool { return !slices.Contains(marks, c.Text) })...), "NULL")
	s.AskAbout(p, doubt, s.Filtering(p.Column, "in", blanks, "to leave the rows with a value there out").LikelyIf(likely), s.harmless(p, "if they all count"))
	s.Pass(p.Column, statusRole)
}

// askAboutHiddenStatus stops at a column that is not plainly a status but may be one, and reports whether it did.
func (t *tally) askAboutHiddenStatus(p *headed.Profile) bool {
	if t.IsFilter(p.Column) || t.isUsed(p) || sense.IsFeature(p.Terms) {
		return false
	}
	standing := func(c grid.Cell) sense.Standing { return sense.StandingOf(c.Text, t.Kind.Name == "supply") }
	mayBe := sense.MayBeStatus(p.Terms) && !sense.IsStatus(p.Terms) && (p.Terms.Any("~status") || sense.IsText(p))
	off := slices.DeleteFunc(t.WordsOf(p, sense.IsRemark(p.Terms)), func(word string) bool {
		c := grid.Cell{Text: word}
		if mayBe {
			return standing(c) == sense.Open
		}
		if sense.IsRemark(p.Terms) && sense.CallsOff(word) || t.Kind.Name != "supply" && sense.IsNoOrder(p.Terms, c) {
			return false
		}
		return !sense.IsOver(c) || p.Terms.Any("~status") && standing(c) == sense.Finished // a payment may well be complete
	})
	if len(off) == 0 {
		return false
	}
	choice := t.Filtering(p.Column, "not in", off[:min(len(off), headed.MostOffered)], "to leave those rows out")
	if !t.IsNamed(statusRole) && (mayBe || p.Most(func(c grid.Cell) bool { return standing(c) != sense.Unknown })) {
		choice = t.Naming(p.Column, statusRole, "if that is each row's status").LikelyIf(t.statuses == nil && !mayBe && !sense.IsTrait(p.Terms) && !p.Terms.Any("~status") && !p.All(headed.Among("open closed")))
	}
	t.Ask(t.At(t.HeaderRow, p.Column), fmt.Sprintf("The column %s has %s, so some rows may not count.", fault.Quote(t.Heading(p.Column)), fault.QuoteAll(off)),
		choice, t.harmless(p, "if they all count"))
	return true
}

// harmless is the choice that a column changes no count. In an order list it stays an attribute.
func (t *tally) harmless(p *headed.Profile, meaning string) fault.Choice {
	if t.Kind.Name == "orders" || t.Kind.Name == "previous" {
		return t.Keeping(p.Column, meaning)
	}
	return t.Ignoring(p.Column, meaning)
}
