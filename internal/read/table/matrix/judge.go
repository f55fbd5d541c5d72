package matrix

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// refuseDoubtfulColumns stops at a spare column that probably changes which lines count, or how.
func (m *reader) refuseDoubtfulColumns() {
	for _, p := range m.spare {
		switch {
		case p.IsConstant() || m.IsFixed(p.Column) || sense.RefusesStatus(m.Reader, p):
		case !m.isTimes() && !m.has(levelRole) && !m.has(topRole) && !describes(p) && !sense.IsStation(p.Terms) && !sense.IsQuantity(p.Terms) &&
			sense.Nests(m.Sample, p.Column) && !m.anyParentIsPart():
			m.offerRole(p, levelRole, "if it is each line's level in the bill", "if it is not")
		}
	}
}

func (m *reader) anyParentIsPart() bool {
	return m.has("product") && slices.ContainsFunc(m.Sample, func(next *grid.Row) bool {
		return slices.ContainsFunc(m.Sample, func(other *grid.Row) bool { return other.TextAt(m.column(m.item)) == next.TextAt(m.column("product")) })
	})
}

// judgeSpareColumns accounts for each column that no role has claimed: it is plainly descriptive,
// or the user is told.
func (m *reader) judgeSpareColumns() {
	for _, p := range m.spare {
		doubt := m.doubtAbout(p)
		if doubt == "" || m.IsFilter(p.Column) {
			m.Pass(p.Column, headed.Descriptive)
			continue
		}
		m.Pass(p.Column, headed.Unused)
		m.Warn(m.At(m.HeaderRow, p.Column), "The column %s, with %s, is not used. %s If it means nothing here, set %s.",
			fault.Quote(m.Heading(p.Column)), fault.QuoteAll(p.Examples()), doubt, m.IgnoreSetting(p.Column))
	}
}

// doubtAbout says how a column might matter, or returns "" if it plainly does not.
func (m *reader) doubtAbout(p *headed.Profile) string {
	t, numeric := p.Terms, p.Most(sense.IsAmount)
	naming := func(role string) string {
		return headed.ObjectLine("columns", headed.With(m.Src.Columns, role, m.Label(p.Column)))
	}
	switch count := sense.CountOf(t); {
	case len(p.Values) == 0 || p.All(func(c grid.Cell) bool { return isNumber(c) && headed.LooseNumber(c) == 0 }):
		return ""
	case t.Any("scrap ~ausschuss waste wastage loss shrinkage yield attrition") && numeric && !sense.IsMoney(t):
		if p.All(func(c grid.Cell) bool { return t.Any("yield") && (isOne(c) || headed.LooseNumber(c) == 100) }) {
			return ""
		}
		return fmt.Sprintf("No allowance is added to a %s.", m.amount)
	case m.isTimes() && numeric && sense.IsTime(t) && !t.Any("lead"):
		if sense.IsIdleTime(t) {
			return "Only the work on each unit counts."
		}
		return fmt.Sprintf("Only %s counts as work. To read this one instead, set %s.", fault.Quote(m.Heading(m.column(m.amount))), naming(m.amount))
	case numeric && count >= sense.VagueCount && !m.isTimes():
		if count == sense.TotalCount || p.All(isOne) || m.AreAlike(p.Column, m.column(m.amount)) {
			return ""
		}
		return fmt.Sprintf("The quantity is read from %s. To read this one instead, set %s.", fault.Quote(m.Heading(m.column(m.amount))), naming(m.amount))
	case count == sense.Base || count == sense.LotSize: // the amount's header has said what it is for
		return ""
	case m.isAttribute(p):
		return fmt.Sprintf("The units have such an attribute too. If a line counts only for those with its value, write that in a column Condition, as in %s = %s.",
			condition.Name(m.Heading(p.Column)), condition.Literal(p.Values[0].Text))
	case t.Only("per") && p.Column > 0 && sense.IsMoney(headed.TermsOf(m.Heading(p.Column-1))):
		return ""
	case p.Most(headed.IsDate) && !sense.IsFact(t):
		if p.IsConstant() {
			return ""
		}
		return fmt.Sprintf("If it says from when or until when a line counts, set %s, or valid_to.", naming(fromRole))
	case isPlain(p, numeric) || count == sense.OtherCount || m.isTimes() && sense.IsQuantity(t) && p.All(isOne):
		return ""
	case numeric:
		return fmt.Sprintf("If each %s is for that many pieces, set %s. If it changes one otherwise, work that into the %[1]s.", m.amount, naming(baseRole))
	}
	return "If it says which lines count, keep those with where or when."
}

// isAttribute is true of a column such as Colour, whose values the orders have too.
func (m *reader) isAttribute(p *headed.Profile) bool {
	values, t := m.Src.Attributes[heading.Fold(m.Heading(p.Column))], p.Terms
	describes := sense.IsProse(t) || sense.IsMoney(t) || sense.IsStamp(t) || sense.IsUnit(t) || sense.IsEdition(t) || sense.IsNumbering(t) || sense.IsPlace(t) || t.Any("status state")
	return !describes && !p.IsConstant() && p.Most(func(c grid.Cell) bool { return values[c.Text] })
}

// isPlain is true of a column that only describes or numbers its lines.
func isPlain(p *headed.Profile, numeric bool) bool {
	t := p.Terms
	switch {
	case t.Any("alt alternative alternate substitute probability") && !sense.IsAlternative(t) && !p.IsConstant():
		return false
	case sense.IsFact(t) || sense.IsUnit(t) || sense.IsPlace(t) || sense.IsLevel(t) || sense.IsEdition(t) || sense.IsAlternative(t) || t.Any("status state mandt client stlnr plnnr stlkn bomid"):
		return true
	case sense.IsNumbering(t) && (numeric && len(t) > 0 || p.IsUnique() || t.Any("id")), sense.SideOf(t) != sense.NoSide && (!numeric || t.Any("id no nr number code")):
		return true
	case numeric:
		return p.IsConstant() && (p.All(isOne) || t.Any("id no nr number code")) || t.Only("value amount rate wert betrag total line net unit ext extended hour hourly")
	}
	isLong := func(c grid.Cell) bool { return len(c.Text) > 3 }
	return p.IsConstant() || p.Most(sense.IsSentence) && p.Filled == p.Rows || p.IsUnique() && p.All(isLong)
}
