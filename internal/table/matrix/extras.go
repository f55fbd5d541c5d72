package matrix

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// findExtras gives a role to each column that changes what a line means.
func (m *reader) findExtras() {
	m.spare = m.Study(m.Spare()...)
	for _, find := range []func(){m.findLevel, m.findPaths, m.findIndents, m.findMakes, m.findUnit, m.findScrap, m.findBase, m.fillBase, m.findValidity, m.findSelectors, m.findCondition, m.findSeal} {
		find()
		m.spare = headed.Only(m.spare, func(p *headed.Profile) bool { return !m.Taken[p.Column] })
	}
}

// take gives a role to the one column that fits it, unless a setting has. It returns that column, or nil.
func (m *reader) take(role string, fits func(*headed.Profile) bool) *headed.Profile {
	found := headed.Only(m.spare, func(p *headed.Profile) bool { return !m.Taken[p.Column] && len(p.Values) > 0 && fits(p) })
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
		m.assume(p, levelRole, "each line's level in the bill")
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
	found := headed.Best(m.spare, func(p *headed.Profile) int {
		isHeaded, fits := sense.IsUnit(p.Terms), p.All(measure.Is)
		if m.isTimes() {
			isHeaded, fits = m.isMatched(unitRole, p) && !p.All(isPiece) || isHeaded && p.Terms.Any("time ~zeit") || p.Terms.Any("stdformat"), p.Most(isTimeUnit) && (isHeaded || p.Some(headed.IsTimeUnit))
		}
		switch {
		case !isHeaded && !fits || len(p.Values) == 0 || sense.IsIdleTime(p.Terms) || !m.isTimes() && (p.Most(isNumber) || !isHeaded && describes(p)):
			return 0
		case m.isTimes() && p.Column-1 != amount && sense.IsIdleTime(headed.TermsOf(m.Heading(p.Column-1))) && !p.Terms.Any("time run") && slices.ContainsFunc(m.spare, func(other *headed.Profile) bool {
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
		m.assume(p, unitRole, "the unit of each time")
	}
}

// findMakes takes the unit between a product and its part for that of the product.
func (m *reader) findMakes() {
	if !m.isTimes() && m.has("product") {
		m.take(makesRole, func(p *headed.Profile) bool {
			isBetween := m.column("product") < p.Column && p.Column < min(m.column(m.item), m.column(m.amount))
			return sense.IsUnit(p.Terms) && !p.Most(isNumber) && (isBetween || p.Terms.Any("parent header assembly")) && !slices.ContainsFunc(m.spare, func(other *headed.Profile) bool {
				return sense.IsUnit(other.Terms) && other.Column < p.Column
			})
		})
	}
}

// findScrap asks where small numbers without a per cent sign may be fractions, or factors.
func (m *reader) findScrap() {
	if m.isTimes() {
		return
	}
	p := m.take(scrapRole, func(p *headed.Profile) bool { return sense.IsScrap(p.Terms) && p.Most(sense.IsAmount) && !p.IsIdle() })
	showsPercent := func(c grid.Cell) bool { return c.Unit == "%" || strings.HasSuffix(c.Text, "%") }
	if p == nil || strings.Contains(m.Heading(p.Column), "%") || p.Terms.Any("percent pct perc prozent ausch ~percentage") {
		return
	}
	isBare := func(c grid.Cell) bool { return !showsPercent(c) && headed.LooseNumber(c) > 0 }
	isSmall := p.All(func(c grid.Cell) bool { return headed.LooseNumber(c) < 2 }) && !p.All(sense.IsWhole)
	if p.Some(isBare) && (p.Terms.Any("factor") || p.Some(showsPercent) || isSmall) {
		m.AskAbout(p, "may not be in per cent. If 0.05 stands for 5%, export it as 5%.", m.Naming(p.Column, scrapRole, "if it is in per cent"),
			m.Naming(p.Column, factorRole, "if it multiplies the quantity, as 1.05 would"), m.Ignoring(p.Column, "to leave it out"))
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
		if m.isTimes() && p.Column-1 != m.column("product") && headed.TermsOf(m.Heading(p.Column-1)).Only("part component") {
			isParents = false // it counts the part beside it
		}
		switch {
		case count == sense.LotSize && sense.ListOf(m.Heading(p.Column)) == "times": // ERPNext divides by this and by the bill's quantity
			m.assign(batchRole, p.Column)
		case m.has(baseRole) || !p.Most(isNumber) || count != sense.LotSize && !isParents || p.All(isOne):
		case isParents && sense.ListOf(m.Heading(m.column(m.amount))) != "" && own.Any("duration"):
			m.offerRole(p, baseRole, "if each duration is for that many pieces, as in some versions of Odoo", "if it is for one, as in others")
		case isParents && sense.ListOf(m.Heading(m.column(m.amount))) != "", own.Any("batch lot los") && count == sense.LotSize:
			m.take(baseRole, func(other *headed.Profile) bool { return other == p })
			m.Note("each %s is for as many pieces as %s says", m.amount, fault.Quote(m.Heading(p.Column)))
		case own.Any("batch lot los") || isParents && slices.Contains(m.filledDown, p.Column):
			m.assume(p, baseRole, "the number of pieces that each "+m.amount+" is for")
			m.take(baseRole, func(other *headed.Profile) bool { return other == p })
		default:
			m.offerRole(p, baseRole, fmt.Sprintf("if each %s is for that many pieces", m.amount), "if it is for one")
		}
	}
	if column := m.column(m.amount); !m.has(baseRole) && !m.IsNamed(m.amount) && perLot.MatchString(m.Heading(column)) {
		m.AskAbout(m.Glance(column)[0], "may be for several pieces. Add a column Base quantity that says for how many.", m.Naming(column, m.amount, "if it is for one"))
	}
}

// offerRole stops at a column that either has a role or means nothing.
func (m *reader) offerRole(p *headed.Profile, role, ifSo, ifNot string) {
	m.AskAbout(p, "can be read in two ways.", m.Naming(p.Column, role, ifSo), m.Ignoring(p.Column, ifNot))
	m.Pass(p.Column, headed.Descriptive)
}

func (m *reader) findValidity() {
	spellsDate := func(c grid.Cell) bool { return c.Kind == grid.Date || dates.Is(c.Text) }
	for _, role := range []string{fromRole, toRole} {
		m.take(role, func(p *headed.Profile) bool {
			return sense.Validity(p.Terms) == role && (p.Some(spellsDate) || p.All(headed.IsNoDate) || p.Most(headed.IsSerialDate) || len(p.Terms) > 1 && p.Terms.Any("valid eff effective gultig"))
		})
	}
}

func (m *reader) findSeal() {
	if !m.isTimes() {
		m.take(sealedRole, func(p *headed.Profile) bool { return sense.IsSealed(p.Terms) && p.All(sense.IsFlag) })
	}
}
