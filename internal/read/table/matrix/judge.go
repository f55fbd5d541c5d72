package matrix

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
		case !m.isTimes() && !m.has(levelRole) && sense.IsSpoiledOutline(p) && !m.anyParentIsPart():
			m.Settle(m.At(m.HeaderRow, p.Column), "ignore", "The column %s has dates among its numbers, as a spreadsheet makes of 1.1 and 1.2, so the levels are lost. "+
				"Export it again without opening it there, or set %s if the bill has one level.", fault.Quote(m.Heading(p.Column)), m.IgnoreSetting(p.Column))
		case sense.IsAlternativeItem(p.Terms):
			m.refuseAlternativeItems(p)
		case !m.isTimes() && !m.has(levelRole) && !m.has(topRole) && !describes(p) && !sense.IsStation(p.Terms) && !sense.IsQuantity(p.Terms) &&
			sense.Nests(m.Sample, p.Column) && !m.anyParentIsPart():
			m.offerRole(p, levelRole, "if it is each line's level in the bill", "if it is not")
		}
	}
}

// refuseAlternativeItems stops at groups of lines that stand in for each other, if a priority tells them apart.
func (m *reader) refuseAlternativeItems(groups *headed.Profile) {
	for _, p := range only(m.spare, isPriority) {
		var later []string
		for _, c := range p.Values {
			if headed.LooseNumber(c) > 1 {
				later = append(later, condition.Literal(c.Text))
			}
		}
		if later != nil {
			m.Offer(m.At(m.HeaderRow, groups.Column), fmt.Sprintf("The column %s groups lines that stand in for each other.", fault.Quote(m.Heading(groups.Column))),
				headed.Choice{Line: m.WhenLine(p.Column, "not in", later), Meaning: "for the first of each group"},
				headed.Choice{Line: m.IgnoreSetting(groups.Column), Meaning: "if they all count"})
		}
	}
}

func isPriority(p *headed.Profile) bool { return p.Terms.Any("priority prio rank rang alprf") }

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
	case sense.IsForLot(p):
		return fmt.Sprintf("A %s that is for a whole lot is read like any other. Leave such lines out with when.", m.amount)
	case sense.IsShare(t) || numeric && strings.HasSuffix(m.Heading(p.Column), "%") && t.Any("plan planning usage take share"):
		if p.All(func(c grid.Cell) bool {
			return isOne(c) && p.IsConstant() || strings.TrimRight(c.Text, "0.,% ") == "1" && strings.HasPrefix(c.Text, "100")
		}) {
			return ""
		}
		return fmt.Sprintf("Every line counts in full. If only some units take it, give it a condition, or work the share into the %s.", m.amount)
	case sense.IsAlternativeItem(t):
		if slices.ContainsFunc(m.spare, func(other *headed.Profile) bool { return m.IsFilter(other.Column) }) {
			return ""
		}
		return "Every line of a group counts. Keep one of each with where or when."
	case m.isTimes() && t.Any("hourstime"):
		return "It says how many hours each time stands for, so set time_unit to match."
	case !numeric && m.otherLines(p) != nil:
		return fmt.Sprintf("Every line counts for each unit, whatever its kind. To leave some out, set %s.", m.WhenLine(p.Column, "not in", m.otherLines(p)))
	case !numeric && len(m.Src.Attributes) > 0 && !m.has(conditionRole) && m.selectors == nil && (p.Some(m.speaksOfOptions) || !sense.IsProse(t) && m.holdsCodes(p)):
		return "If a line counts only for some units, write that in a column Condition, as in roof = 'glass'."
	case m.isTimes() && numeric && (sense.IsTime(t) || sense.IsIdleTime(t) || m.isAmountHeader(p)) && !t.Any("lead") && !sense.IsMoney(t):
		if m.AreAlike(p.Column, m.column(m.amount)) {
			return ""
		}
		if sense.IsIdleTime(t) {
			return "Only the work on each unit counts."
		}
		return fmt.Sprintf("Only %s counts as work. To read this one instead, set %s.", fault.Quote(m.Heading(m.column(m.amount))), naming(m.amount))
	case numeric && count >= sense.VagueCount && !m.isTimes():
		if count == sense.TotalCount || p.All(isOne) || m.AreAlike(p.Column, m.column(m.amount)) {
			return ""
		}
		return fmt.Sprintf("The quantity is read from %s. To read this one instead, set %s.", fault.Quote(m.Heading(m.column(m.amount))), naming(m.amount))
	case m.isTimes() && numeric && t.Only("operators workers crew size persons people men of no number") && !t.Only("no number size") && !p.All(isOne):
		return "Each time is read as how long the unit is at its station. If it is the work of them all, divide it."
	case count == sense.Base || count == sense.LotSize: // the amount's header has said what it is for
		return ""
	case m.isAttribute(p):
		return fmt.Sprintf("The units have such an attribute too. If a line counts only for those with its value, set %s.", naming(m.Heading(p.Column)))
	case t.Only("per") && p.Column > 0 && sense.IsMoney(headed.TermsOf(m.Heading(p.Column-1))):
		return ""
	case p.Most(headed.IsDate) && (!sense.IsFact(t) || t.Any("end until expiry valid structure")):
		if p.IsConstant() || sense.IsOthersDate(t) {
			return ""
		}
		return fmt.Sprintf("Set %s if a line counts from then, or %s if it counts until then.", naming(fromRole), naming(toRole))
	case sense.IsCondition(t) && !numeric && !p.All(sense.IsFlag) && len(m.Src.Attributes) > 0:
		return "If a line counts only for some units, write that in a column Condition, as in roof = 'glass'."
	case isPlain(p, numeric) || count == sense.OtherCount || m.isTimes() && sense.IsQuantity(t) && p.All(isOne):
		return ""
	case m.repeatsNames(p) || m.isTimes() && t.Only("work element") || m.countsFromZero(p):
		return ""
	case numeric && t.Any("frequency freq occurrence repetition ~haufigkeit multiplier"):
		return fmt.Sprintf("Each line counts once. If it counts that many times, multiply its %s.", m.amount)
	case numeric && mayBeBase(p):
		return fmt.Sprintf("If each %s is for that many pieces, set %s. If it changes one otherwise, work that into the %[1]s.", m.amount, naming(baseRole))
	case numeric:
		return fmt.Sprintf("If it changes a %s, work that into it. If it says which lines count, keep those with where or when.", m.amount)
	}
	return "If it says which lines count, keep those with where or when."
}

// otherLines lists, as literals, the values that mark a line as no part or no work of every unit.
func (m *reader) otherLines(p *headed.Profile) (values []string) {
	isOther := headed.Among("setup setuptime changeover teardown queue wait move rusten rustzeit")
	if !m.isTimes() {
		if !p.Terms.Any("type kind typ") {
			return nil
		}
		kinds := "alt tool resource labor labour service overhead operation"
		if !m.has(conditionRole) && m.selectors == nil {
			kinds += " option optional optionclass"
		}
		isOther = headed.Among(kinds)
	}
	for _, c := range p.Values {
		if isOther(c) && !p.IsConstant() {
			values = append(values, condition.Literal(c.Text))
		}
	}
	return values
}

// repeatsNames is true of a copy of the column of items or products.
func (m *reader) repeatsNames(p *headed.Profile) bool {
	return m.AreAlike(p.Column, m.column(m.item)) || m.has("product") && m.AreAlike(p.Column, m.column("product"))
}

// mayBeBase asks for round numbers and a power of ten, since a hint to divide by any other would likely mislead.
func mayBeBase(p *headed.Profile) bool {
	isRound := func(c grid.Cell) bool {
		value := headed.LooseNumber(c)
		return sense.IsWhole(c) && (value <= 12 || math.Mod(value, 5) == 0)
	}
	isPower := func(c grid.Cell) bool { return slices.Contains([]float64{10, 100, 1000, 10000}, headed.LooseNumber(c)) }
	return p.All(isRound) && p.Some(isPower) && !p.Terms.Any("from to factor conversion percent pct offset") && !isPriority(p)
}

// isPlain is true of a column that only describes or numbers its lines.
func isPlain(p *headed.Profile, numeric bool) bool {
	t := p.Terms
	switch {
	case t.Any("alt alternative alternate substitute") && sense.SideOf(t) != sense.NoSide && !numeric && !p.All(sense.IsFlag) && !t.Any("for of to"): // names what could stand in
		return true
	case t.Any("alt alternative alternate substitute") && !sense.IsAlternative(t) && !p.IsConstant():
		return false
	case sense.IsFact(t) || sense.IsUnit(t) || sense.IsPlace(t) || t.Any("offset") && t.Any("op operation lead") || sense.IsLevel(t) || sense.IsEdition(t) || sense.IsAlternative(t) || t.Any("status state control mandt client stlnr plnnr stlkn bomid changeno changenumber chgnoto aennr sortstring sortf") || t.Only("asm"):
		return true
	case t.Any("account unspsc flushing serialized serialised controlled controller torque treatment coating responsible reach laborgrade labourgrade milestone"):
		return true
	case sense.IsNumbering(t) && (numeric && len(t) > 0 || p.IsUnique() || t.Any("id")), sense.SideOf(t) != sense.NoSide && (!numeric || t.Only("bill of material bom routing") || t.Any("id no nr number code")):
		return true
	case numeric:
		return p.IsConstant() && (p.All(isOne) || t.Any("id no nr number code")) || t.Only("value amount rate wert betrag total line net unit ext extended hour hourly labor labour machine overhead")
	}
	isLong := func(c grid.Cell) bool { return len(c.Text) > 3 }
	return p.IsConstant() || p.Most(sense.IsSentence) && p.Filled == p.Rows || p.IsUnique() && p.All(isLong)
}
