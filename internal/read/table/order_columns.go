package table

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// findUnitColumns finds the order, the product and the quantity of a list of units.
func (l *listReader) findUnitColumns() {
	if heading.IsPlan(l.Header) {
		l.ReleaseExtras()
		l.plan = ownPlanColumns(l.Reader)
		l.order, l.product = l.plan.order, l.plan.product
		return
	}
	if column := findOrderColumn(l.Header); column >= 0 && !l.Taken[column] && !l.Has("order") {
		l.Roles["order"] = headed.Match{Columns: []int{column}}
	}
	l.takeOwnNumber()
	l.order, l.product = l.Column("order"), l.Column("product")
	// These stand in for the product, but a rule may well name them as attributes.
	if name := heading.Fold(l.Heading(max(l.product, 0))); l.product >= 0 && !l.IsNamed("product") && (name == "model" || name == "variant") {
		l.Taken[l.product] = false
	}
	spare := l.Study(l.Spare()...)
	if i := slices.IndexFunc(spare, namesWhatIsMade); l.product < 0 && i >= 0 {
		l.product = spare[i].Column
		l.Note("the column %s names the product", fault.Quote(l.Heading(l.product)))
	}
	l.doubtProduct(spare)
	l.findCount(spare)
	l.continueOrders(spare)
	l.findLine(spare)
}

// continueOrders is for sales orders whose number stands beside their first line only.
func (l *listReader) continueOrders(spare []*headed.Profile) {
	isOfLines := func(column int) bool {
		_, remark := headed.CutRemark(l.Heading(column))
		return strings.Contains(l.Heading(column), "/") || headed.IsChildTable(remark)
	}
	if l.order < 0 || l.product < 0 || !isOfLines(l.product) {
		return
	}
	columns := []int{l.order}
	for _, p := range spare {
		if !isOfLines(p.Column) {
			columns = append(columns, p.Column)
		}
	}
	l.FillDown(l.order, columns)
}

// isOwnNumber is true of a first column such as No. or Reference that is different in every row.
func isOwnNumber(header string, unique bool) bool {
	return unique && (headed.TermsOf(header).Only("no nr n number id reference of") || headed.Key(header) == "production")
}

// skipMargin passes the running number or the star that a list on a screen starts with.
func skipMargin(header []string, first int) int {
	if first+1 < len(header) && headed.TermsOf(header[first]).Only("sr sl priority") {
		return first + 1
	}
	return first
}

// takeOwnNumber takes such a column for the order, where no other is, or that other repeats.
func (l *listReader) takeOwnNumber() {
	first := skipMargin(l.Header, l.FirstColumn())
	if l.IsNamed("order") || l.Kind.Name != "orders" || l.Taken[first] || !isOwnNumber(l.Heading(first), l.Study(first)[0].IsUnique()) {
		return
	}
	if !l.Has("order") || headed.Key(l.Heading(l.Roles["order"].Columns[0])) == "salesorder" && !l.Study(l.Roles["order"].Columns[0])[0].IsUnique() {
		l.Roles["order"] = headed.Match{Columns: []int{first}}
	}
}

// findOrderColumn knows headers such as "Prod. Order No." and WorkOrderID. It gives -1 unless there is just one.
func findOrderColumn(header []string) int {
	const orders = "order ordre mo wo ~auftragsn document vbeln"
	found := -1
	if sense.ListsDrawings(header) {
		return found
	}
	for column, text := range header {
		if t := headed.TermsOf(text); t.Any(orders) && t.Only(orders+" prod production manufacturing mfg work shop sales customer planned process de fabrication no nr num number id code ref reference name") {
			if found >= 0 {
				return -1
			}
			found = column
		}
	}
	return found
}

func namesWhatIsMade(p *headed.Profile) bool {
	const names = "product item material part"
	return slices.Equal(p.Terms, headed.Terms{"order", "lines", "product"}) || len(p.Terms) > 1 && p.Terms.Any(names) && p.Terms.Any("production manufacture produce finished fg") &&
		p.Terms.Only(names+" production to manufacture produce finished fg no number id code")
}

func (l *listReader) requireOrder() {
	if l.order >= 0 {
		return
	}
	var unique []int
	for _, p := range l.Study(l.Spare()...) {
		if p.IsUnique() && !p.Most(headed.IsDate) && p.Column != l.product {
			unique = append(unique, p.Column)
		}
	}
	l.FailMissing("order", unique)
}

// findCount finds how many units each row stands for. A column that only ever says 1 stays an attribute.
func (l *listReader) findCount(spare []*headed.Profile) {
	if l.IsNamed(countRole) {
		l.count = l.Column(countRole)
		return
	}
	isOne := func(c grid.Cell) bool { return headed.LooseNumber(c) == 1 && !headed.ReadsBothWays(c.Text) }
	var sure, vague []*headed.Profile
	for _, p := range spare {
		switch t := p.Terms; {
		case len(p.Values) == 0 || !p.Some(sense.IsAmount) || p.Column == l.product:
		case sense.IsUnitCount(t) || quantityRole().Tier(headed.Key(l.Heading(p.Column))) == 1:
			sure = append(sure, p)
		case !p.All(isOne) && p.All(sense.IsWhole) && (sense.IsQuantity(t) && !sense.IsMoney(t) ||
			t.Only("units pieces pcs stuck count amount number of no total ordered released open planned demand volume") && !t.Only("number no") || sense.CountOf(t) == sense.LotSize):
			vague = append(vague, p)
		}
	}
	switch {
	case len(sure) == 0:
		l.doubtCounts(vague)
	case slices.ContainsFunc(sure, func(p *headed.Profile) bool { return !p.All(isOne) }):
		l.takeCount(sure)
		l.warnOfBuiltUnits(spare)
		for _, p := range spare {
			sense.WarnOfPacks(l.Reader, p)
		}
	}
}

func (l *listReader) takeCount(sure []*headed.Profile) {
	for _, other := range sure[1:] {
		if !l.AreAlike(sure[0].Column, other.Column) {
			l.FailTwins(countRole, []int{sure[0].Column, other.Column})
			return
		}
		l.Pass(other.Column, headed.Descriptive)
	}
	l.count = sure[0].Column
	l.Claim(l.count, countRole)
	if sure[0].Filled < sure[0].Rows {
		l.Assume(l.At(l.HeaderRow, l.count), "an order whose quantity is blank is read as one unit", headed.Argument{Setting: "columns", Key: countRole, Value: l.Label(l.count)})
	}
	l.Note("each row is as many units as %s says", fault.Quote(l.Heading(l.count)))
}

func (l *listReader) doubtCounts(vague []*headed.Profile) {
	for _, p := range vague {
		if p.Terms.Only("units pieces pcs stuck number of no total") && p.Terms.Any("units pieces pcs stuck") && l.count < 0 {
			l.count = p.Column
			l.Claim(l.count, countRole)
			l.AssumeRole(p.Column, countRole, "the number of units in each order")
		} else if l.count < 0 {
			l.Warn(l.At(l.HeaderRow, p.Column), "The column %s is read as an attribute, and each row as one unit. If it is the number of units, set %s. If not, set columns = { %[1]s = %[1]s }.",
				fault.Quote(l.Heading(p.Column)), headed.ObjectLine("columns", headed.With(l.Src.Columns, countRole, l.Label(p.Column))))
		}
	}
}

// findLine finds the item numbers of sales orders that have several rows.
func (l *listReader) findLine(spare []*headed.Profile) {
	const lines = "item line detail pos posnr position"
	i := slices.IndexFunc(spare, func(p *headed.Profile) bool {
		return !l.Taken[p.Column] && p.Column != l.product && p.Filled == p.Rows && sense.Counts(p) &&
			p.Terms.Any(lines) && p.Terms.Only(lines+" order sales document no nr num number id")
	})
	line := l.product // of orders with quantities, which have a row for each
	if i >= 0 {
		line = spare[i].Column
	}
	if i < 0 && l.count < 0 || line < 0 || l.order < 0 || l.Kind.Name != "orders" {
		return
	}
	firsts := map[string]string{}
	for next := range l.KeptRows() {
		if first, seen := firsts[next.TextAt(l.order)]; seen && (i >= 0 || first != next.TextAt(line)) {
			l.line = line
			l.Note("an order has several rows, so each is numbered with its %s, as in %s", fault.Quote(l.Heading(l.line)), next.TextAt(l.order)+"/"+next.TextAt(l.line))
			return
		}
		firsts[next.TextAt(l.order)] = next.TextAt(line)
	}
}
