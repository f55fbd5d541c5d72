package matrix

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// findExtras gives a role to each column that changes what a line means.
func (m *reader) findExtras() {
	m.spare = m.Study(m.Spare()...)
	for _, find := range []func(){m.findLevel, m.findPaths, m.findIndents, m.findUnit, m.findBase, m.fillBase, m.findValidity, m.findSelectors, m.findCondition, m.findSeal} {
		find()
		m.spare = only(m.spare, func(p *headed.Profile) bool { return !m.Taken[p.Column] })
	}
}

// take gives a role to the one column that fits it, unless a setting has. It returns that column, or nil.
func (m *reader) take(role string, fits func(*headed.Profile) bool) *headed.Profile {
	found := only(m.spare, func(p *headed.Profile) bool { return !m.Taken[p.Column] && len(p.Values) > 0 && fits(p) })
	switch {
	case m.has(role) || len(found) == 0:
		return nil
	case len(found) > 1 && !m.AreAlike(found[0].Column, found[1].Column):
		m.FailTwins(role, []int{found[0].Column, found[1].Column})
	}
	m.at[role] = found[0].Column
	m.Pass(found[0].Column, role) // a row may end before it, where it is blank
	return found[0]
}

func (m *reader) findLevel() {
	if m.isTimes() {
		return
	}
	m.take(levelRole, func(p *headed.Profile) bool { return isLevel(p) && sense.IsLevel(p.Terms) && !p.Terms.Any("recursion") })
	switch p := m.take(levelRole, isLevel); {
	case p == nil:
	case m.has("product") && sense.MayBeOutline(p) && !sense.IsOutline(p): // 10.5 may only have been put in after 10
		m.offerRole(p, levelRole, "if 1.2 is a part of 1", "if it only numbers the lines")
	case !m.has("product") && sense.MayBeOutline(p) == sense.IsOutline(p) && (sense.IsNumbering(p.Terms) || sense.IsPlace(p.Terms)):
		m.Note("the column %s gives each line's level", fault.Quote(m.Heading(p.Column)))
	default:
		m.AssumeRole(p.Column, levelRole, "each line's level in the bill")
	}
	if m.has(levelRole) {
		p := m.Study(m.column(levelRole))[0]
		m.outline = sense.MayBeOutline(p) || !p.All(sense.IsLevelValue) && !p.Some(sense.IsIndented)
	}
}

// findUnit takes, of several, the one that is named after the amount, or else the first behind it.
func (m *reader) findUnit() {
	if m.has(unitRole) {
		return
	}
	amount := m.column(m.amount)
	own := headed.TermsOf(m.Heading(amount))
	found := best(m.spare, func(p *headed.Profile) int {
		isHeaded, fits := sense.IsUnit(p.Terms), p.All(sense.IsMeasure)
		if m.isTimes() {
			isHeaded, fits = m.isMatched(unitRole, p) && !p.All(isPiece) || isHeaded && p.Terms.Any("time ~zeit") || p.Terms.Any("stdformat"), p.Most(isTimeUnit) && (isHeaded || p.Some(headed.IsTimeUnit))
		}
		switch {
		case !isHeaded && !fits || len(p.Values) == 0 || sense.IsIdleTime(p.Terms) || !m.isTimes() && (p.Most(isNumber) || !isHeaded && describes(p)):
			return 0
		case m.isTimes() && p.Column > 0 && p.Column-1 != amount && sense.IsIdleTime(headed.TermsOf(m.Heading(p.Column-1))) && !p.Terms.Any("time run") && slices.ContainsFunc(m.spare, func(other *headed.Profile) bool {
			return other != p && other.Most(isTimeUnit)
		}):
			return 0 // it is the setup's
		case len(own) > 0 && len(p.Terms) > len(own) && slices.Equal(p.Terms[:len(own)], own):
			return 4 * len(m.Header)
		case p.Column > amount:
			return 3*len(m.Header) - p.Column
		}
		return 1 + p.Column
	})
	if len(found) == 0 {
		return
	}
	p := found[0]
	m.take(unitRole, func(other *headed.Profile) bool { return other == p })
	if m.isTimes() && !sense.IsUnit(p.Terms) && !m.isMatched(unitRole, p) {
		m.AssumeRole(p.Column, unitRole, "the unit of each time")
	}
}

// doubtBlankUnit is for a plain time that falls back on seconds, while other rows have another unit.
func (m *reader) doubtBlankUnit(next *grid.Row, column int) {
	c := next.At(column)
	if !m.has(unitRole) || m.sawBlankUnit || m.Src.TimeUnit != "" || m.DefaultUnit.Known() || !isNumber(c) || headed.LooseNumber(c) == 0 || strings.Contains(c.Text, ":") {
		return
	}
	m.sawBlankUnit = true
	if m.Study(m.column(unitRole))[0].Some(func(unit grid.Cell) bool { return headed.SecondsPer(unit.Text) != 1 }) {
		m.Warn(m.At(next.Number, m.column(unitRole)), "The unit is blank, so %s is read as seconds, although other rows have another unit. Fill it in.", fault.Quote(c.Text))
	}
}

func isPiece(c grid.Cell) bool    { return headed.IsPiece(c.Text) }
func isTimeUnit(c grid.Cell) bool { return headed.IsTimeUnit(c) || headed.Among("std")(c) }
func isNumber(c grid.Cell) bool   { return headed.LooksNumeric(c) }

// isOne is true of 1 and of 0, which systems write for "not set".
func isOne(c grid.Cell) bool {
	value := headed.LooseNumber(c)
	return isNumber(c) && (value == 1 || value == 0)
}

// perLot matches a header such as "Qty per batch", or Qty/M for a thousand.
var perLot = regexp.MustCompile(`(?i)(/|per|pro|je)[ _]*(batch|lot|los|charge|m|k)$`)

// findBase finds the number of pieces that an amount is for. A lot size, or a second quantity, may
// be that or may only say how many are usually made.
func (m *reader) findBase() {
	own := headed.TermsOf(m.Heading(m.column(m.amount)))
	if sense.IsPerPiece(own) || headed.PerMany(m.Heading(m.column(m.amount))) > 1 {
		return
	}
	m.take(baseRole, func(p *headed.Profile) bool {
		isPer := p.Terms.Only("per je pro qty quantity pcs pieces") && p.Terms[:1].Any("per je pro") && (p.Column == m.column(m.amount)+1 || p.Column == m.column(m.amount)+2 && p.Column == m.column(unitRole)+1)
		return (isPer || sense.CountOf(p.Terms) == sense.Base) && p.Most(isNumber)
	})
	for _, p := range m.spare {
		count := sense.CountOf(p.Terms)
		isParents := count == sense.PlainCount && (p.Column < m.column(m.item) || m.isTimes() || slices.Contains(m.filledDown, p.Column)) && sense.CountOf(own) != sense.PerCount
		if m.isTimes() && p.Column > 0 && p.Column-1 != m.column("product") && headed.TermsOf(m.Heading(p.Column-1)).Only("part component") {
			isParents = false // it counts the part beside it
		}
		switch {
		case m.has(baseRole) || !p.Most(isNumber) || count != sense.LotSize && !isParents || p.All(isOne):
		case own.Any("batch lot los") || isParents && slices.Contains(m.filledDown, p.Column):
			m.take(baseRole, func(other *headed.Profile) bool { return other == p })
			m.AssumeRole(p.Column, baseRole, "the number of pieces that each "+m.amount+" is for")
		default:
			m.offerRole(p, baseRole, fmt.Sprintf("if each %s is for that many pieces", m.amount), "if it is for one")
		}
	}
	if column := m.column(m.amount); !m.has(baseRole) && !m.IsNamed(m.amount) && perLot.MatchString(m.Heading(column)) {
		m.Warn(m.At(m.HeaderRow, column), "%s may be for several pieces, but is read as for one. Add a column Base quantity, or set %s if that is right.",
			fault.Quote(m.Heading(column)), headed.ObjectLine("columns", headed.With(m.Src.Columns, m.amount, m.Label(column))))
	}
}

// offerRole stops at a column that either has a role or means nothing.
func (m *reader) offerRole(p *headed.Profile, role, ifSo, ifNot string) {
	m.Offer(m.At(m.HeaderRow, p.Column), fmt.Sprintf("The column %s, with %s, can be read in two ways.", fault.Quote(m.Heading(p.Column)), fault.QuoteAll(p.Examples())),
		headed.Choice{Line: headed.ObjectLine("columns", headed.With(m.Src.Columns, role, m.Label(p.Column))), Meaning: ifSo},
		headed.Choice{Line: m.IgnoreSetting(p.Column), Meaning: ifNot})
}

func (m *reader) findValidity() {
	spellsDate := func(c grid.Cell) bool { return c.Kind == grid.Date || dates.Is(c.Text) }
	for _, role := range []string{fromRole, toRole} {
		m.take(role, func(p *headed.Profile) bool {
			return sense.Validity(p.Terms) == role && (p.Some(spellsDate) || p.All(headed.IsNoDate) || p.Most(headed.IsSerialDate))
		})
	}
	for _, role := range []string{fromRole, toRole} {
		found := only(m.spare, func(p *headed.Profile) bool {
			return !m.Taken[p.Column] && sense.MayBeValidity(p.Terms, m.Header) == role && p.Some(spellsDate) && p.All(func(c grid.Cell) bool { return spellsDate(c) || headed.IsNoDate(c) })
		})
		if len(found) == 1 && m.take(role, func(p *headed.Profile) bool { return p == found[0] }) != nil {
			m.AssumeRole(found[0].Column, role, meaningOf(role))
		}
	}
	dated := only(m.spare, func(p *headed.Profile) bool {
		return !m.Taken[p.Column] && p.Most(spellsDate) && !sense.IsFact(p.Terms)
	})
	if m.has(fromRole) || m.has(toRole) {
		return
	}
	// Whatever they are called, two columns of dates side by side are a validity if the second is open-ended.
	never := func(c grid.Cell) bool {
		moment, err := dates.Parse(c.Text, dates.Unknown)
		return err == nil && moment.Year() >= 2099
	}
	for i := 1; i < len(dated) && !m.has(toRole); i++ {
		from, to := dated[i-1], dated[i]
		if isOpen := to.Some(never) || to.Filled < to.Rows && from.Filled == from.Rows && len(to.Terms) == 0; !isOpen || from.Some(never) || to.Column != from.Column+1 {
			continue
		}
		m.take(fromRole, func(p *headed.Profile) bool { return p == from })
		m.AssumeRole(from.Column, fromRole, meaningOf(fromRole))
		m.take(toRole, func(p *headed.Profile) bool { return p == to })
		m.AssumeRole(to.Column, toRole, meaningOf(toRole))
	}
}

func meaningOf(validity string) string {
	if validity == fromRole {
		return "the first day on which a line counts"
	}
	return "the last day on which a line counts"
}

func (m *reader) findSeal() {
	if !m.isTimes() {
		m.take(sealedRole, func(p *headed.Profile) bool { return sense.IsSealed(p.Terms) && p.All(sense.IsFlag) })
	}
}
