package matrix

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// widestLong is the most columns that are weighed for a role. A table with more is wide, or says otherwise.
const widestLong = 200

// candidates sorts a table's open columns by what their headers and first rows allow them to be.
type candidates struct {
	all []*headed.Profile
	// amounts are headed as the line's quantity or time. numbers could be it by their values, and include them.
	amounts, numbers []*headed.Profile
	// names could be the product or the item.
	names    []*headed.Profile
	hasLevel bool
}

func (m *reader) candidates() (c candidates) {
	spare := m.Spare()
	c.all, c.hasLevel = m.Glance(spare[:min(len(spare), widestLong)]...), m.IsNamed(levelRole) || m.has(levelRole)
	for _, p := range c.all {
		isLevel := !m.isTimes() && isLevel(p)
		c.hasLevel = c.hasLevel || isLevel
		switch {
		case isLevel || len(p.Values) == 0 && !m.isMatched(m.amount, p), sense.IsScrap(p.Terms):
		case m.isAmountHeader(p):
			c.amounts, c.numbers = append(c.amounts, p), append(c.numbers, p)
		case sense.CountOf(p.Terms) > sense.NoCount && p.Most(headed.LooksNumeric) || p.Most(headed.IsDate) || sense.HasConditions(p):
		default:
			if m.IsFilter(p.Column) && !m.isNamedAsName(p) && sense.SideOf(p.Terms) == sense.NoSide {
				continue
			}
			if p.Most(sense.IsAmount) && !describes(p) && !m.isNamedAsName(p) {
				c.numbers = append(c.numbers, p)
			}
			if mayName(p) || m.isNamedAsName(p) || m.holdsProducts(p) {
				c.names = append(c.names, p)
			}
		}
	}
	if len(c.amounts) == 0 && !m.isTimes() { // "BoM Quantity" is what the bill makes only beside another quantity
		c.amounts = headed.Only(c.all, func(p *headed.Profile) bool {
			return p.Terms.Only("bom qty quantity") && sense.IsQuantity(p.Terms) && p.Most(isNumber)
		})
		c.numbers = append(c.numbers, c.amounts...)
	}
	return c
}

// isMatched reports whether a column's header is one of a role's own spellings.
func (m *reader) isMatched(role string, p *headed.Profile) bool {
	return slices.Contains(m.Roles[role].Columns, p.Column)
}

func (m *reader) isAmountHeader(p *headed.Profile) bool {
	switch {
	case m.isMatched(m.amount, p):
		return true
	case m.isTimes():
		// Systems give a machine's time, or a resource's usage, beside a column of units.
		isWork := sense.IsTime(p.Terms) || p.Terms.Any("~runrate") && headed.UnitAmong(m.Heading(p.Column)).Known() || (p.Terms.Only("machine maschine personal usage") || p.Terms.Any("usagerateoramount usagerate")) && m.isBesideTimeUnits(p.Column)
		return isWork && !sense.IsIdleTime(p.Terms) && p.Most(sense.IsAmount) || headed.UnitAmong(m.Heading(p.Column)).Rate
	}
	return sense.CountOf(p.Terms) >= sense.VagueCount && p.Most(sense.IsAmount)
}

func (m *reader) isBesideTimeUnits(column int) bool {
	return slices.ContainsFunc(m.Glance(max(0, column-2), max(0, column-1), column+1), func(p *headed.Profile) bool { return p.All(isTimeUnit) })
}

func (m *reader) isNamedAsName(p *headed.Profile) bool {
	isIdentifier := len(p.Terms) > 1 && p.Terms[len(p.Terms)-1:].Any("id no nr number code") && !sense.IsNumbering(p.Terms) && !describes(p)
	return m.followsType(p) || m.isMatched("product", p) || m.isMatched(m.item, p) || isIdentifier && (sense.SideOf(p.Terms) != sense.NoSide || sense.IsStation(p.Terms))
}

// followsType is true of the No. in Type, No.: a part or a work centre, as the type says.
func (m *reader) followsType(p *headed.Profile) bool {
	return headed.Key(m.Heading(p.Column)) == "no" && headed.Key(m.Heading(p.Column-1)) == "type"
}

func isLevel(p *headed.Profile) bool {
	isPriced := sense.IsFact(p.Terms) || sense.IsQuantity(p.Terms) || sense.IsEdition(p.Terms) || sense.IsStation(p.Terms) || p.Terms.Any("op operation")
	return sense.IsLevel(p.Terms) && p.Most(sense.IsLevelValue) || !isPriced && (sense.MayBeOutline(p) || sense.HasIndents(p))
}

// describes is true of a header that stands for neither a name nor an amount.
func describes(p *headed.Profile) bool {
	t := p.Terms
	return sense.IsFact(t) || sense.IsUnit(t) || sense.IsEdition(t) || sense.IsAlternative(t) || sense.IsLifecycle(t) || sense.IsCondition(t) ||
		sense.IsIdleTime(t) || sense.IsPlace(t) && !sense.IsStation(t) || t.Any("scrap status state level") || numbersRows(p)
}

// numbersRows asks more of the values where no header speaks for it.
func numbersRows(p *headed.Profile) bool {
	rises := func(a, b grid.Cell) int { return cmp.Compare(headed.LooseNumber(a), headed.LooseNumber(b)) }
	return sense.IsNumbering(p.Terms) && sense.Counts(p) && (len(p.Terms) > 0 || p.IsUnique() && slices.IsSortedFunc(p.Values, rises))
}

// mayName lets a header such as "Component name" or "Stock code" through, as a last resort.
func mayName(p *headed.Profile) bool {
	fractional := p.All(headed.LooksNumeric) && !p.All(sense.IsWhole)
	if sense.SideOf(p.Terms) != sense.NoSide || sense.IsStation(p.Terms) {
		return !fractional && (p.Terms.Any("name stockcode") || !describes(p))
	}
	return !fractional && !p.All(measure.Is) && !p.All(sense.IsFlag) && !describes(p)
}

// holdsProducts reports whether a column names what the rest of the scenario builds.
func (m *reader) holdsProducts(p *headed.Profile) bool {
	isKnown := func(c grid.Cell) bool { return m.Src.Products[c.Text] }
	// A product called 1 or 10 may be any count by chance.
	return p.Some(isKnown) && (!p.All(headed.LooksNumeric) || p.All(isKnown) || !sense.Counts(p))
}

func isText(p *headed.Profile) bool { return !p.Most(sense.IsAmount) }
