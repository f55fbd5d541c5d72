package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// findColumns accounts for every column. A supply has no attributes, so one that does not plainly describe is a stop.
func (s *supplyReader) findColumns(r *headed.Reader) {
	r.TidyDates(r.Glance(slices.DeleteFunc(append(r.Spare(), s.date, s.time, s.expires), func(column int) bool { return column < 0 })...))
	spare := r.Study(r.Spare()...)
	total := -1
	if i := slices.IndexFunc(spare, func(p *headed.Profile) bool { return headed.Key(r.Heading(p.Column)) == actualStock }); i >= 0 && !r.IsNamed(countRole) && headed.Mentions(r.Header, "projected") {
		total = spare[i].Column
		r.Claim(total, countRole)
	}
	s.tally = findTally(r, spare, total, sense.Ordered, sense.Stock)
	s.findPart(spare)
	if s.findQuantity(spare); s.Failed() {
		return
	}
	if units := headed.Only(spare, isUnitColumn); s.unit < 0 && len(units) > 0 {
		// Of several, the first behind the quantity is its own.
		s.unit = units[max(0, slices.IndexFunc(units, func(p *headed.Profile) bool { return p.Column > s.read() }))].Column
		s.Claim(s.unit, unitRole)
	}
	s.siftByStatus(spare)
	s.findTimes(headed.Only(spare, func(p *headed.Profile) bool { return !s.Taken[p.Column] && holdsTimes(p) }))
	const onOrder = "order ordered outstanding purchase po expected incoming inbound ~bestell"
	s.isOrdered = !s.IsNamed(countRole) && !s.isStock() && (headed.TermsOf(s.Heading(s.read())).Any(onOrder+" open offen") || s.date < 0 && s.time < 0 &&
		(headed.TermsOf(s.Src.Title()).Any(onOrder) || headed.TermsOf(s.Heading(0)).Any("supplier vendor ~lieferant") && s.part != 0))
	s.listsAll = true
	for column := range s.Header {
		t := headed.TermsOf(s.Heading(column))
		isPlace := sense.IsStore(t) || sense.IsPlant(t)
		if s.IsFilter(column) && (column == s.part || !s.Taken[column] && !isPlace && sense.DescribesPart(t)) {
			s.listsAll = false
		}
		if isName := !sense.IsProse(t) && !sense.IsMoney(t) && !t.Any("supplier vendor lieferant contact email phone buyer category group"); isName || isPlace || column == s.part {
			s.identity = append(s.identity, column)
		}
	}
	for _, p := range s.Study(s.Spare()...) {
		s.accountFor(p)
		s.Pass(p.Column, headed.Descriptive)
	}
}

// actualStock is the stock in a list that has a projected one too, as ERPNext's does.
const actualStock = "actualqty"

// findPart knows headers such as "Item Number" and product_id, and takes a part's number before its name.
func (s *supplyReader) findPart(spare []*headed.Profile) {
	if s.part >= 0 {
		return
	}
	found := headed.Best(spare, func(p *headed.Profile) int {
		switch side := sense.SideOf(p.Terms); {
		case s.Taken[p.Column] || len(p.Values) == 0 && p.Rows > 0 || p.Most(headed.IsDate) || sense.TallyOf(p.Terms) != sense.NoTally:
			return 0
		case side != sense.NoSide && !sense.IsFact(p.Terms) && !sense.Counts(p):
			return 2
		case sense.IsText(p):
			return 1
		}
		return 0
	})
	if len(found) == 1 && sense.SideOf(found[0].Terms) != sense.NoSide && !sense.IsFact(found[0].Terms) {
		s.part = found[0].Column
		s.Claim(s.part, "part")
	} else {
		s.FailMissing("part", headed.ColumnsOf(found), true)
	}
}

func (s *supplyReader) findQuantity(spare []*headed.Profile) {
	if s.read() >= 0 {
		s.checkScale(s.read())
		return
	}
	numbers := headed.Only(spare, func(p *headed.Profile) bool {
		return p.Column != s.part && holdsCounts(p) && (sense.TallyOf(p.Terms) != sense.NoTally || !sense.IsTrait(p.Terms) || p.Terms.Only("amount balance due"))
	})
	s.FailMissing(countRole, headed.ColumnsOf(numbers), len(numbers) == 1 && (sense.TallyOf(numbers[0].Terms) == sense.NoTally || numbers[0].Terms.Only("balance due")) && sense.Rescaled(s.Heading(numbers[0].Column)) == "")
}

var weekOrMonth = regexp.MustCompile(`(?i)^(\d{4}\W?)?(w|wk|cw|kw|week|q)\W?\d\d?\b`)

// holdsTimes is true too of times among words such as "tbd", and of times that have lost their format.
func holdsTimes(p *headed.Profile) bool {
	isTime := func(c grid.Cell) bool {
		return calendar.IsTime(c.Text) && (!headed.LooksNumeric(c) || strings.Contains(c.Text, ":")) || weekOrMonth.MatchString(c.Text) && !sense.IsPlant(p.Terms)
	}
	isLost := func(c grid.Cell) bool {
		const year2020, year2050 = 43831, 54789 // as spreadsheets count days
		return calendar.IsTime(c.Text) || headed.LooseNumber(c) >= year2020 && headed.LooseNumber(c) < year2050
	}
	moment := sense.MomentOf(p.Terms)
	isNamed := moment != sense.UnknownMoment && moment < sense.Ordering && !p.All(sense.IsFlag) || p.Terms.Any("date datum when")
	return len(p.Values) > 0 && (isNamed && sense.TallyOf(p.Terms) == sense.NoTally && !p.Terms.Only("delivery item supplier vendor po") ||
		p.Some(isTime) && !sense.IsProse(p.Terms) && !sense.IsStore(p.Terms) || p.All(isLost) && !sense.IsTrait(p.Terms) && !sense.IsPurchase(p.Terms) && !p.Terms.Any("lot batch charge"))
}

// findTimes never passes over a column that may say when pieces arrive, since they would all be opening stock.
func (s *supplyReader) findTimes(times []*headed.Profile) {
	of := func(moments ...sense.Moment) []*headed.Profile {
		return headed.Only(times, func(p *headed.Profile) bool {
			return !s.Taken[p.Column] && slices.Contains(moments, sense.MomentOf(p.Terms))
		})
	}
	take := func(column *int, role string, found []*headed.Profile) {
		if *column >= 0 || len(found) == 0 {
			return
		} else if len(found) > 1 && !s.AreAlike(found[0].Column, found[1].Column) {
			s.FailTwins(role, headed.ColumnsOf(found))
		}
		*column = found[0].Column
		s.Claim(*column, role)
	}
	take(&s.expires, expiresRole, of(sense.Expiry))
	arrivals := of(sense.Arrival)
	isClock := func(p *headed.Profile) bool {
		return p.Most(func(c grid.Cell) bool { return calendar.IsClock(c.Text) })
	}
	take(&s.time, "time", headed.Only(of(sense.Arrival, sense.AnyMoment), isClock))
	if arrivals = headed.Only(arrivals, func(p *headed.Profile) bool { return !isClock(p) }); len(arrivals) == 0 && !s.isStock() {
		// A bare date beside a lead time, or in a list of purchases, may well be that of the order.
		arrivals = headed.Only(of(sense.AnyMoment), func(p *headed.Profile) bool { return headed.Key(s.Heading(p.Column)) == "time" || !s.listsOrders() })
	}
	if s.time < 0 || isClock(s.Glance(s.time)[0]) {
		if s.time < 0 && s.date < 0 && len(arrivals) == 1 && headed.Key(s.Heading(arrivals[0].Column)) == "time" {
			take(&s.time, "time", arrivals)
		} else {
			take(&s.date, dateRole, arrivals)
		}
	}
	for _, p := range of(sense.UnknownMoment, sense.AnyMoment, sense.Ordering) {
		moment := sense.MomentOf(p.Terms)
		switch arrives := s.Naming(p.Column, dateRole, "if the pieces arrive then"); {
		case s.IsFixed(p.Column) || (s.date >= 0 || s.time >= 0 && !isClock(s.Glance(s.time)[0])) && moment != sense.UnknownMoment, moment == sense.Ordering && s.isStock():
		case moment == sense.Ordering:
			inStock := s.Ignoring(p.Column, "if they are all in stock")
			for _, purchase := range headed.Only(s.Glance(s.Spare()...), func(other *headed.Profile) bool { return sense.IsPurchase(other.Terms) }) {
				inStock.Arguments = append(inStock.Arguments, s.Ignoring(purchase.Column, "").Arguments...)
			}
			s.AskAbout(p, "says when pieces were ordered or sent, and no column says when they arrive. Export the table with the delivery date.", inStock)
		case s.isStock() && moment == sense.AnyMoment && !p.IsConstant() && s.splitsParts(p):
			s.askAboutCounts(p)
		default:
			s.AskAbout(p, "may say when the pieces arrive or expire.", arrives, s.Naming(p.Column, expiresRole, "if they expire then"),
				s.Ignoring(p.Column, "if it says neither").LikelyIf(s.isStock() && moment == sense.AnyMoment))
		}
		s.Pass(p.Column, headed.Descriptive)
	}
	for _, p := range of(sense.Arrival, sense.Expiry, sense.Recording) {
		isCounted := sense.MomentOf(p.Terms) == sense.Recording && (sense.IsStamp(p.Terms) && !p.Terms.Any("created creation") || p.Terms.Any("snapshot asof asofdate stichtag count counted stocktake ~inventur"))
		if s.Pass(p.Column, headed.Descriptive); isCounted && s.date < 0 && s.time < 0 && !s.IsFixed(p.Column) && s.splitsParts(p, s.lots()...) {
			s.askAboutCounts(p)
		}
	}
}

func (s *supplyReader) listsOrders() bool {
	return slices.ContainsFunc(s.Spare(), func(column int) bool {
		t := headed.TermsOf(s.Heading(column))
		return t.Any("lead leadtime wbz ~lieferzeit") || t.Any("po purchase bestellung")
	})
}

// lots returns the columns by which a part's rows are plainly different pieces.
func (s *supplyReader) lots() (columns []int) {
	for column, text := range s.Header {
		if t := headed.TermsOf(text); sense.IsStore(t) || sense.IsPlant(t) || sense.IsPurchase(t) || t.Any("lot batch charge serial bin shelf rack pallet") {
			columns = append(columns, column)
		}
	}
	return columns
}

// splitsParts reports whether any part has rows with different values in a column, and the same in some others.
func (s *supplyReader) splitsParts(p *headed.Profile, others ...int) bool {
	firsts := map[string]string{}
	others = append(others, s.part)
	return s.SomeRow(func(next *grid.Row) bool {
		key := strings.Join(lists.Map(others, next.TextAt), "\x00")
		first, seen := firsts[key]
		firsts[key] = next.TextAt(p.Column)
		return seen && first != next.TextAt(p.Column)
	})
}

// accountFor stops at a column that has no role, unless it plainly changes nothing.
func (s *supplyReader) accountFor(p *headed.Profile) {
	t, kind := p.Terms, sense.TallyOf(p.Terms)
	isCode := func(c grid.Cell) bool { return strings.ContainsFunc(c.Text, unicode.IsDigit) }
	switch {
	case p.IsIdle():
	case (sense.IsPurchase(t) || sense.OrderColumn(s.Header) == p.Column) && !s.isStock():
		s.purchase = p.Column
	case holdsCounts(p) && kind != sense.NoTally:
		s.accountForCount(p, kind)
	case s.IsFilter(p.Column) || s.askAboutHiddenStatus(p) || p.IsConstant() && !holdsCounts(p):
	case t.Any("~shelflife ~haltbarkeit"):
		if s.expires < 0 && headed.Mentions(s.Header, "mfg manufacture manufactured production received ~herstell") {
			s.AskAbout(p, "says that pieces expire, but no column says when. Export the expiry date.", s.Ignoring(p.Column, "if none expires within the plan"))
		}
	case (sense.IsPlant(t) || sense.IsStore(t)) && !sense.IsProse(t):
		s.accountForPlaces(p)
	case t.Any("consignment specialstock sonderbestand") || t.Any("owner") && s.isStock() || t.Any("owner rev revision") && s.splitsParts(p):
		if !p.IsConstant() {
			s.askAboutRows(p)
		}
	case t.Any("bin shelf rack bay aisle lagerplatz"):
		if p.Some(func(c grid.Cell) bool {
			return headed.TermsOf(c.Text).Any("mrb ncr ncm rma rtv qc qa qs hold scrap reject rework return quarantine blocked ~sperr schrott")
		}) {
			s.askAboutRows(p)
		}
	case t.Any("lot batch charge serial carrier truck tracking order invoice reference invoiced billed days dock gate"), isUnitColumn(p):
	case t.Any("type kind category class flag") && !t.Any("item material product part") && s.splitsParts(p), (sense.IsLifecycle(t) || p.All(sense.IsFlag) && !sense.IsFact(t) && !sense.IsNumbering(t) && sense.IsText(p)) && !p.IsConstant():
		s.askAboutRows(p)
	case s.isStock() && isPlanned(t), t.Any("wert usage consumption"), sense.IsTrait(t) && (!t.Any("size") || !t.Any("pack package box") || !holdsCounts(p)):
	case holdsCounts(p):
		if !p.All(headed.Among("1")) && !p.Some(hasLeadingZero) {
			s.askAbout(p, s.Ignoring(p.Column, "if it changes nothing"))
		}
	case p.All(isCode) && p.IsUnique(), p.Most(sense.IsSentence) && len(p.Values) > headed.MostOffered && !s.splitsParts(p):
	default:
		s.askAboutRows(p)
	}
}

// accountForCount knows the figures that a stock list or a purchase has beside its quantity.
func (s *supplyReader) accountForCount(p *headed.Profile, kind sense.Tally) {
	t := p.Terms
	isFree := s.open >= 0 || headed.TermsOf(s.Heading(s.total)).Any("unrestricted labst ~freiverwendbar")
	switch isPack := t.Any("per pack box pallet carton case container"); {
	case s.AreAlike(p.Column, s.read()) || s.total >= 0 && s.AreAlike(p.Column, s.total), isPack && (p.All(headed.Among("1")) || s.unit >= 0):
	case t.Any("safety reorder min max minimum maximum moq invoiced billed sicherheitsbestand meldebestand mindestbestand"), isFree && !isPack, s.isStock() && isPlanned(t):
	case s.IsNamed(countRole) && (kind == sense.Ordered || kind == sense.Stock):
	default:
		s.askAbout(p, s.Ignoring(p.Column, "if it changes nothing").LikelyIf(s.isStock() && t.Any("open transit")))
	}
}

// accountForPlaces adds up the stock of several places only if they are plainly one plant's stores.
func (s *supplyReader) accountForPlaces(p *headed.Profile) {
	isStores := func(c grid.Cell) bool {
		return !slices.ContainsFunc(headed.TermsOf(c.Text), func(term string) bool {
			return len(term) > 1 && !headed.IsDigit(term[0]) && !headed.Terms{term}.Any("wh store stores stock main warehouse whs raw material line side lineside supermarket shelf bin rack aisle loc lager hauptlager")
		})
	}
	isBin := func(c grid.Cell) bool {
		return len(headed.TermsOf(c.Text)) > 2 || !strings.ContainsFunc(c.Text, unicode.IsDigit) && len(c.Text) > 3
	}
	if !p.IsConstant() && (sense.IsPlant(p.Terms) || !p.All(isStores) || !p.All(isBin) && s.splitsParts(p)) {
		s.askAboutRows(p)
	}
}

func (s *supplyReader) askAboutRows(p *headed.Profile) {
	s.AskAbout(p, "may mean that some rows are not for this line.", append(chooseOne(s.Reader, p.Column), s.Ignoring(p.Column, "if they all count"))...)
}

func (s *supplyReader) askAboutCounts(p *headed.Profile) {
	s.AskAbout(p, "may be the day on which each stock was counted. A part has several, which would be added up.", append(chooseOne(s.Reader, p.Column), s.Ignoring(p.Column, "if they add up"))...)
}
