package table

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// findUnitColumns finds the order, the product and the quantity of a list of units, and accounts for the other columns.
func (l *listReader) findUnitColumns() {
	if heading.IsPlan(l.Header) && l.launch == nil {
		l.ReleaseExtras()
		l.plan = ownPlanColumns(l.Reader)
		l.order, l.product = l.plan.order, l.plan.product
		return
	}
	if column := sense.OrderColumn(l.Header); column >= 0 && !l.Taken[column] && !l.Has("order") {
		l.Roles["order"] = headed.Match{Columns: []int{column}}
	}
	if own := slices.DeleteFunc(slices.Clone(l.Roles["order"].Columns), func(column int) bool { return headed.TermsOf(l.Heading(column)).Any("customer") }); len(own) == 1 {
		l.Roles["order"] = headed.Match{Columns: own, Tier: l.Roles["order"].Tier}
	}
	l.takeOwnNumber()
	l.order, l.product = l.Column("order"), l.Column("product")
	l.TidyDates(l.Glance(l.Spare()...))
	spare := l.Study(l.Spare()...)
	l.findProduct(spare)
	l.continueOrders(spare)
	if l.Kind.Name == "orders" {
		l.tally = findTally(l.Reader, spare, -1, sense.Ordered)
	} else {
		l.total = l.find(spare, countRole, sense.Ordered)
	}
	if lots := headed.Only(spare, func(p *headed.Profile) bool { return sense.CountOf(p.Terms) == sense.LotSize && holdsCounts(p) }); l.read() < 0 && l.less != nil && len(lots) == 1 {
		l.total = lots[0].Column // what is built can come off nothing else
		l.Claim(l.total, countRole)
	}
	if l.read() >= 0 {
		l.checkScale(l.read())
		l.checkPieces(spare)
		l.Note("each row is as many units as %s says", fault.Quote(l.Heading(l.read())))
	}
	if l.Kind.Name == "orders" {
		l.siftByStatus(spare)
	}
	l.findLine(spare)
	for _, p := range l.Study(l.Spare()...) {
		if p.Column != l.line && (l.Kind.Name != "orders" || !l.askAboutHiddenStatus(p)) {
			l.accountForNumbers(p)
			l.accountForPlants(p)
		}
	}
	l.keepAsAttributes(spare)
}

// keepAsAttributes lets rules see the columns that have a role too, but for a quantity that is not always 1.
func (l *listReader) keepAsAttributes(spare []*headed.Profile) {
	for _, p := range spare {
		isOne := func(c grid.Cell) bool { return headed.LooseNumber(c) == 1 }
		l.Taken[p.Column] = p.Column == l.total && !p.All(isOne) || p.Column == l.product && heading.Fold(l.Heading(p.Column)) == "product"
	}
	if l.IsNamed(statusRole) {
		column := l.Roles[statusRole].Columns[0]
		l.Taken[column], l.Renamed[column] = false, statusRole
	}
	// These stand in for the product, but a rule may well name them.
	if name := heading.Fold(l.Heading(l.product)); !l.IsNamed("product") && (name == "model" || name == "variant") {
		l.Pass(l.product, "attribute")
		l.Taken[l.product] = false
	}
}

// findProduct takes a header such as "Item to Manufacture", and asks about one that may only describe the product.
func (l *listReader) findProduct(spare []*headed.Profile) {
	const (
		names  = "product item material part sku article assembly lineitem sachnummer teilenummer plnbez vyrobek polozka wyrob"
		making = "production manufacture produce finished fg"
		vague  = "type kind name description desc family"
		filler = " source order lines 2 nd 3 rd no nr num number id code cd ref"
	)
	if l.product >= 0 {
		return
	}
	found := headed.Best(spare, func(p *headed.Profile) int {
		switch t := p.Terms; {
		case p.Filled < p.Rows || !t.Any(names+" sourceno model"):
		case slices.Equal(t, headed.Terms{"order", "lines", "product"}), t.Any(making) && t.Only(names+" to "+making+filler):
			return 3
		case sense.Counts(p) || l.isUsed(p):
		case t.Only(names + " model" + filler):
			return 2
		case t.Only(names+" model"+filler+" "+vague) && !p.IsConstant():
			return 1
		}
		return 0
	})
	switch {
	case len(found) == 0:
	case len(found) == 1 && !found[0].Terms.Any(vague):
		l.product = found[0].Column
		l.Claim(l.product, "product")
	default:
		var choices []fault.Choice
		for _, p := range found {
			choices = append(choices, l.Naming(p.Column, "product", "if that is the product").LikelyIf(len(found) == 1))
		}
		l.AskAbout(found[0], "may name each order's product, and no other column does.", append(choices, l.Keeping(found[0].Column, "if it is an attribute"))...)
	}
}

// accountForNumbers stops at numbers that may say how many units a row is, or how many of them are left.
func (l *listReader) accountForNumbers(p *headed.Profile) {
	const overbuilt = 1.25 // numbers beyond that many times the quantity are no part of it
	counts := sense.TallyOf(p.Terms) != sense.NoTally
	if l.read() < 0 {
		counts = counts || p.Terms.Only("amount volume demand") || sense.CountOf(p.Terms) == sense.LotSize || l.isForeign() && !sense.IsTrait(p.Terms)
	}
	isFlag := p.All(isBit) && !sense.IsQuantity(p.Terms) && (sense.TallyOf(p.Terms) == sense.NoTally || sense.TallyOf(p.Terms) == sense.OtherTally)
	switch {
	case !holdsCounts(p) || p.IsIdle() || isFlag || sense.IsFeature(p.Terms) || l.isUsed(p) && !sense.IsQuantity(p.Terms) || l.IsFilter(p.Column) && !counts:
	case l.read() < 0:
		if counts && p.All(sense.IsWhole) && !p.All(headed.Among("1")) {
			l.AskAbout(p, "may say how many units each row is.", l.Naming(p.Column, countRole, "if it is the quantity"), l.Keeping(p.Column, "if it is an attribute"))
		}
	case l.Kind.Name != "orders" || l.total >= 0 && l.AreAlike(p.Column, l.total) && counts:
	case l.open >= 0 && (!counts || !p.Terms.Any("per pack box pallet")): // the open quantity has allowed for the rest
	case l.IsNamed(countRole) && sense.TallyOf(p.Terms) == sense.Ordered, p.Terms.Any("per") && p.All(headed.Among("1")), p.Terms.Any("invoiced billed") && l.isNet():
	case sense.TallyOf(p.Terms) == sense.Stock || p.Terms.Any("available stock"), l.isOtherThanPieces(p) && !p.Terms.Any("complete completed done progress built"):
	case counts && (sense.IsQuantity(p.Terms) || l.isOtherThanPieces(p) || p.Terms.Any("per")),
		(counts || !sense.IsTrait(p.Terms)) && p.All(sense.IsWhole) && !p.Some(hasLeadingZero) && l.liesWithin(p.Column, l.read(), overbuilt):
		l.askAbout(p, l.Keeping(p.Column, "if it changes nothing"))
	}
}

// hasLeadingZero is true of a code such as 001, which counts nothing.
func hasLeadingZero(c grid.Cell) bool {
	return len(c.Text) > 1 && c.Text[0] == '0' && headed.IsDigit(c.Text[1])
}

// isForeign reports whether the order or the product is under a header of which we know no word, so that a quantity may be too.
func (l *listReader) isForeign() bool {
	return slices.ContainsFunc([]int{l.order, l.product}, func(column int) bool {
		t := headed.TermsOf(l.Heading(column))
		return len(t) > 0 && !sense.IsTrait(t) && !t.Any("car unit job vehicle order") && orderRole().Tier(headed.Key(l.Heading(column))) < 0 && sense.OrderColumn(l.Header) != column
	})
}

// continueOrders is for sales orders whose number stands beside their first line only.
func (l *listReader) continueOrders(spare []*headed.Profile) {
	isOfLines := func(column int) bool {
		_, remark := headed.CutRemark(l.Heading(column))
		return strings.Contains(l.Heading(column), "/") || headed.IsChildTable(remark)
	}
	if l.order >= 0 && l.product >= 0 && isOfLines(l.product) {
		l.FillDown(l.order, append(slices.DeleteFunc(headed.ColumnsOf(spare), isOfLines), l.order))
	}
}

// takeOwnNumber takes a first column such as No. for the order, where no other is, or that other repeats.
func (l *listReader) takeOwnNumber() {
	first := sense.SkipMargin(l.Header, l.FirstColumn())
	if l.IsNamed("order") || l.Kind.Name != "orders" || l.Taken[first] || !sense.IsOwnNumber(l.Heading(first)) || !l.Study(first)[0].IsUnique() {
		return
	}
	if !l.Has("order") || headed.Key(l.Heading(l.Roles["order"].Columns[0])) == "salesorder" && !l.Study(l.Roles["order"].Columns[0])[0].IsUnique() {
		l.Roles["order"] = headed.Match{Columns: []int{first}}
	}
}

func (l *listReader) requireOrder() {
	if l.order >= 0 {
		return
	}
	unique := headed.Only(l.Study(l.Spare()...), func(p *headed.Profile) bool {
		return p.IsUnique() && !p.Most(headed.IsDate) && p.Column != l.product && sense.TallyOf(p.Terms) == sense.NoTally
	})
	l.FailMissing("order", headed.ColumnsOf(unique), true)
}

// findLine finds the item numbers of sales orders that have several rows.
func (l *listReader) findLine(spare []*headed.Profile) {
	const lines = "item line detail pos posnr position"
	i := slices.IndexFunc(spare, func(p *headed.Profile) bool {
		return !l.Taken[p.Column] && p.Filled == p.Rows && sense.Counts(p) && p.Terms.Any(lines) && p.Terms.Only(lines+" order sales document no nr num number id")
	})
	line := l.product // of orders with quantities, which have a row for each
	if i >= 0 {
		line = spare[i].Column
	}
	if i < 0 && l.read() < 0 || line < 0 || l.order < 0 || l.Kind.Name != "orders" {
		return
	}
	// Every row is looked at, so that an order keeps its number when its other items are finished.
	firsts := map[string]string{}
	for next := range l.PlainRows() {
		if first, seen := firsts[next.TextAt(l.order)]; seen && (i >= 0 || first != next.TextAt(line)) && l.IsChosen(next) {
			l.line = line
			l.Note("an order has several rows, so each is numbered with its %s, as in %s", fault.Quote(l.Heading(l.line)), next.TextAt(l.order)+"/"+next.TextAt(l.line))
			return
		} else if l.IsChosen(next) {
			firsts[next.TextAt(l.order)] = next.TextAt(line)
		}
	}
}
