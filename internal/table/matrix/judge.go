package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// refuseDoubtfulColumns stops at a spare column that probably changes which lines count, or how.
func (m *reader) refuseDoubtfulColumns() {
	for _, p := range m.spare {
		switch off, why, likely := m.otherLines(p); {
		case m.IsFixed(p.Column):
		case off != nil:
			m.Ask(m.At(m.HeaderRow, p.Column), fmt.Sprintf("The column %s has %s, so some lines %s.", fault.Quote(m.Heading(p.Column)), fault.QuoteAll(off), why),
				m.Filtering(p.Column, "not in", off, "to leave those out").LikelyIf(likely && !p.IsConstant()), m.Ignoring(p.Column, "if they count for every unit"))
			m.Pass(p.Column, headed.Descriptive)
		case p.IsConstant():
		case !m.isTimes() && !m.has(levelRole) && sense.IsSpoiledOutline(p) && !m.anyParentIsPart():
			m.AskAbout(p, "has dates among its numbers. A spreadsheet turns levels such as 1.1 into dates, so the levels are lost. Export it again, and do not open it in a spreadsheet.",
				m.Ignoring(p.Column, "if the bill has one level"))
		case !m.isTimes() && !m.has(levelRole) && !m.has(topRole) && !describes(p) && !sense.IsStation(p.Terms) && !sense.IsQuantity(p.Terms) &&
			sense.Nests(m.Sample, p.Column) && !m.anyParentIsPart():
			m.offerRole(p, levelRole, "if it is each line's level in the bill", "if it is not")
		}
	}
}

// otherLines returns the values that may mark a line as no part or no work of every unit, and whether they plainly do.
func (m *reader) otherLines(p *headed.Profile) (values []string, why string, plainly bool) {
	const mayNot = "may not count"
	t := p.Terms
	never := headed.Among("tool tooling fixture resource labor labour service overhead operation")
	if m.isTimes() {
		never = headed.Among("setup setuptime changeover teardown queue wait move rusten rustzeit")
	}
	switch lots := sense.ForLot(p); {
	case m.IsFilter(p.Column):
	case lots != nil:
		return lots, "are for a whole lot", m.isTimes()
	case p.IsConstant():
	case sense.IsLifecycle(t) && p.All(sense.IsFlag):
		switchesOn := t.Any("active aktiv enabled default current valid populate populated fitted preferred primary") && !t.Any("not")
		if values = p.Texts(func(c grid.Cell) bool { return sense.IsYes(c) != switchesOn }); switchesOn && p.Filled < p.Rows {
			values = append(values, "")
		}
		return values, mayNot, false
	case sense.IsProse(t) && !t.Any("note comment remark ~bemerkung"):
	case p.Some(sense.IsDead):
		return p.Texts(sense.IsDead), mayNot, false
	case sense.IsStatus(t) && !m.mayChoose(p):
		return p.Texts(func(c grid.Cell) bool {
			return sense.StandingOf(c.Text, true) != sense.Open && !headed.Among("production certified current inuse effective valid standard prototype preliminary")(c)
		}), mayNot, false
	case m.isTimes() && !sense.IsPlace(t) || t.Any("type kind typ category"):
		some := headed.Among("alt option optional optionclass")
		values = p.Texts(func(c grid.Cell) bool {
			return never(c) || some(c) && !m.isTimes() && (headed.Among("alt")(c) || !m.has(conditionRole) && m.selectors == nil)
		})
		return values, "may not count for every unit", !p.Some(some)
	}
	return nil, "", false
}

func isPriority(p *headed.Profile) bool { return p.Terms.Any("priority prio rank rang alprf") }

func (m *reader) anyParentIsPart() bool {
	return m.has("product") && slices.ContainsFunc(m.Sample, func(next *grid.Row) bool {
		return slices.ContainsFunc(m.Sample, func(other *grid.Row) bool { return other.TextAt(m.column(m.item)) == next.TextAt(m.column("product")) })
	})
}

// judgeSpareColumns accounts for each column that no role has claimed: it plainly changes nothing, or it is a stop.
func (m *reader) judgeSpareColumns() {
	for _, p := range m.spare {
		if m.Taken[p.Column] || m.IsFilter(p.Column) || p.IsIdle() {
			continue
		}
		if doubt, readings := m.doubtAbout(p); doubt != "" {
			isOthers := m.isTimes() && sense.IsQuantity(p.Terms) && headed.TermsOf(m.Heading(p.Column-1)).Only("part component")
			m.AskAbout(p, doubt, append(readings, m.Ignoring(p.Column, "if it changes nothing").LikelyIf(isOthers))...)
		}
	}
}

// doubtAbout says how a column might matter, with the settings for that. It returns "" if it plainly does not.
func (m *reader) doubtAbout(p *headed.Profile) (string, []fault.Choice) {
	const ofOptions = "may say that a line counts only for some units. Write that in a column Condition, as in roof = 'glass'."
	t, numeric, own := p.Terms, p.Most(sense.IsAmount), fault.Quote(m.Heading(m.column(m.amount)))
	as := func(role, meaning string) []fault.Choice { return []fault.Choice{m.Naming(p.Column, role, meaning)} }
	times, over := as(factorRole, "to multiply each "+m.amount+" by it"), as(baseRole, "to divide each "+m.amount+" by it")
	isFull := p.All(func(c grid.Cell) bool {
		return isOne(c) && p.IsConstant() || strings.TrimRight(c.Text, "0.,% ") == "1" && strings.HasPrefix(c.Text, "100")
	})
	switch count := sense.CountOf(t); {
	case t.Any("scrap ~ausschuss waste wastage loss shrinkage yield attrition") && numeric && !sense.IsMoney(t):
		if m.isTimes() || t.Any("yield") && (isFull || p.All(isOne)) { // a unit that is sequenced takes its time once
			return "", nil
		}
		return "is an allowance that is not read. Export it as a column Scrap %.", as(scrapRole, "if it is the per cent to add")
	case sense.IsShare(t) || numeric && strings.HasSuffix(m.Heading(p.Column), "%") && t.Any("plan planning usage take share"):
		if isFull {
			return "", nil
		}
		return "may be the share of the units that take a line. Give such lines a condition, if the orders say which do.", times
	case sense.IsAlternativeItem(t):
		return m.doubtAboutAlternatives()
	case !numeric && len(m.Src.Attributes) > 0 && !m.has(conditionRole) && m.selectors == nil && (p.Some(m.speaksOfOptions) || !sense.IsProse(t) && m.holdsCodes(p)):
		return ofOptions, nil
	case m.isTimes() && t.Any("hourstime"):
		return "says how many hours each time stands for. Give the unit with time_unit.", nil
	case m.isTimes() && numeric && (sense.IsIdleTime(t) || t.Any("inverse")):
		m.Note("only the work on each unit counts, and not %s", fault.Quote(m.Heading(p.Column)))
	case numeric && (m.isTimes() && (sense.IsTime(t) || m.isAmountHeader(p)) && !sense.IsMoney(t) || !m.isTimes() && count >= sense.VagueCount):
		if count != sense.TotalCount && (m.isTimes() || !p.All(isOne)) && !m.AreAlike(p.Column, m.column(m.amount)) && (!m.IsNamed(m.amount) || count == sense.PlainCount && p.Column < m.column(m.item)) {
			return "is a second " + m.amount + " beside " + own + ".", as(m.amount, "to read it instead")
		}
	case m.isTimes() && numeric && t.Only("operators workers crew size persons people men of no number") && !t.Only("no number size") && !p.All(isOne):
		return "is a number of workers, so each time may be the work of them all together.", over
	case count == sense.Base || count == sense.LotSize: // the amount's header has said what it is for
	case m.isAttribute(p):
		return "is an attribute of the units too.", as(m.Heading(p.Column), "if a line counts only for the units with its value")
	case t.Only("per") && sense.IsMoney(headed.TermsOf(m.Heading(p.Column-1))):
	case (p.Most(headed.IsDate) || p.All(sense.IsPackedDate)) && (!sense.IsFact(t) || t.Any("end until expiry valid structure")):
		if (!p.IsConstant() || t.Any("end until off ~enddat")) && !sense.IsOthersDate(t) {
			return "may say when a line counts.", slices.Concat(as(fromRole, "if the line counts from that date"), as(toRole, "if it counts until that date"))
		}
	case sense.IsCondition(t) && !numeric && !p.All(sense.IsFlag) && len(m.Src.Attributes) > 0:
		return ofOptions, nil
	case isPlain(p, numeric) || count == sense.OtherCount || m.isTimes() && sense.IsQuantity(t) && p.All(isOne):
	case m.repeatsNames(p) || m.isTimes() && t.Only("work element") || m.countsFromZero(p):
	case numeric && t.Any("frequency freq occurrence repetition ~haufigkeit multiplier"):
		return "may say how often a line counts.", []fault.Choice{times[0].LikelyIf(t.Any("occurrence repetition multiplier") || !p.All(sense.IsWhole) && p.All(func(c grid.Cell) bool { return isNumber(c) && headed.LooseNumber(c) < 50 }))}
	case numeric:
		return "has numbers that may change the " + m.amount + ", or say which lines count.", slices.Concat(m.freeRoles(p), times, over)
	case m.freeRoles(p) != nil:
		return "may be a constraint on the tasks. If it says which rows count, keep those with the setting where or when.", m.freeRoles(p)
	default:
		return "may say which lines count. Keep those with the setting where or when.", nil
	}
	return "", nil
}

// doubtAboutAlternatives is for groups of lines that stand in for each other. A priority may tell them apart.
func (m *reader) doubtAboutAlternatives() (doubt string, readings []fault.Choice) {
	if slices.ContainsFunc(m.spare, func(other *headed.Profile) bool { return m.IsFilter(other.Column) }) {
		return "", nil
	}
	for _, p := range headed.Only(m.spare, isPriority) {
		if later := p.Texts(func(c grid.Cell) bool { return headed.LooseNumber(c) > 1 }); later != nil {
			readings = append(readings, m.Filtering(p.Column, "not in", later, "for the first of each group"))
			m.Pass(p.Column, headed.Descriptive)
		}
	}
	return "groups lines that are alternatives. Keep one line of each group with the setting where or when.", readings
}

// repeatsNames is true of a copy of the column of items or products.
func (m *reader) repeatsNames(p *headed.Profile) bool {
	return m.AreAlike(p.Column, m.column(m.item)) || m.has("product") && m.AreAlike(p.Column, m.column("product"))
}

// isPlain is true of a column that only describes or numbers its lines.
func isPlain(p *headed.Profile, numeric bool) bool {
	t := p.Terms
	switch {
	case t.Any("alt alternative alternate substitute") && sense.SideOf(t) != sense.NoSide && !numeric && !p.All(sense.IsFlag) && !t.Any("for of to"): // names what could stand in
		return true
	case t.Any("alt alternative alternate substitute") && !sense.IsAlternative(t) && !p.IsConstant():
		return false
	case sense.IsFact(t) || sense.IsUnit(t) || sense.IsPlace(t) || t.Any("offset") && t.Any("op operation lead") || sense.IsLevel(t) || sense.IsEdition(t) || sense.IsAlternative(t) || t.Any("status state control mandt client stlnr plnnr stlkn bomid changeno changenumber chgnoto aennr sortstring sortf") || t.Any("asm bgr bulk spare strategy"):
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
