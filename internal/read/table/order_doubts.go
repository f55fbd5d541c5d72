package table

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// doubtProduct tells of a column that may name the product, in a list that has none.
func (l *listReader) doubtProduct(spare []*headed.Profile) {
	const names = "product item material part sku article assembly lineitem sachnummer teilenummer plnbez"
	for _, p := range spare {
		t := p.Terms
		isNamed := t.Any(names+" sourceno") && t.Only(names+" source order lines 2 nd 3 rd no nr num number id code")
		if l.product < 0 && isNamed && !l.Taken[p.Column] && p.Filled == p.Rows && !sense.Counts(p) {
			setting := headed.Argument{Setting: "columns", Key: "product", Value: l.Label(p.Column)}
			l.Doubt(setting.Settles(l.At(l.HeaderRow, p.Column), fmt.Sprintf("the column %s is read as the product", fault.Quote(l.Heading(p.Column))),
				fmt.Sprintf("The column %s is read as an attribute, and every order as of one product. If it names the product, set %s. If not, set columns = { %[1]s = %[1]s }.", fault.Quote(l.Heading(p.Column)), setting)))
			return
		}
	}
}

// warnOfBuiltUnits tells of orders that are partly done.
func (l *listReader) warnOfBuiltUnits(spare []*headed.Profile) {
	for _, p := range spare {
		isDone := p.Terms.Any("delivered shipped finished produced manufactured completed ~geliefert ~gutmenge") && sense.IsQuantity(p.Terms)
		if l.count >= 0 && isDone && !l.IsFilter(p.Column) && !headed.TermsOf(l.Heading(l.count)).Any("open remaining outstanding") && p.Some(func(c grid.Cell) bool { return headed.LooseNumber(c) > 0 }) {
			l.Warn(l.At(l.HeaderRow, p.Column), "The column %s says that some units are done, but all that %s gives are sequenced. Export the open quantity, or set %s if that is right.",
				fault.Quote(l.Heading(p.Column)), fault.Quote(l.Heading(l.count)), l.IgnoreSetting(p.Column))
		}
	}
}

func (l *listReader) warnOfDeadOrders(column int) {
	const mostStatuses = 50 // beyond that, it is free text
	t := headed.TermsOf(l.Heading(column))
	isFlag := t.Any("deleted deletion cancelled canceled loekz ~loschk") || t.Any("closed") && t.Only("closed is job order wo")
	isReason := t.Any("rejection abgru ~absagegrund")
	if l.Kind.Name != "orders" || l.IsFilter(column) || !isFlag && !isReason && !t.Any("status state stage") {
		return
	}
	isOver := func(name headed.Name) bool {
		c := grid.Cell{Text: name.Text}
		if isReason {
			return !headed.IsNull(c.Text)
		}
		if isFlag && sense.IsFlag(c) {
			return sense.IsYes(c)
		}
		return sense.IsDead(c) || headed.Among("finished completed complete closed ended done abgeschlossen")(c) ||
			headed.TermsOf(c.Text).Any("teco clsd dlfl tabg abgs lovm") // SAP lists several in a cell
	}
	names := l.values[column].Names
	if i := slices.IndexFunc(names, isOver); i >= 0 {
		var over []string
		for _, name := range names[:min(len(names), i+mostStatuses)] {
			if isOver(name) {
				over = append(over, condition.Literal(name.Text))
			}
		}
		l.Warn(names[i].At, "This order has %s under %s, but is sequenced like any other. Set %s to leave such orders out, or %s to keep them.",
			fault.Quote(names[i].Text), fault.Quote(l.Heading(column)), l.WhenLine(column, "not in", over), l.IgnoreSetting(column))
	}
}

// warnOfJoinedCodes spots option codes that are parted by a sign which conditions take for part of a code.
func (l *listReader) warnOfJoinedCodes(column int) {
	if !sense.ListsOptions(headed.TermsOf(l.Heading(column))) {
		return
	}
	for _, name := range l.values[column].Names {
		if joinedCodes.MatchString(name.Text) {
			l.Warn(name.At, "%s counts as one option code. If it is several, part them with spaces, commas, semicolons or plus signs.", fault.Quote(name.Text))
			return
		}
	}
}

var joinedCodes = regexp.MustCompile(`\w\w[/|]\w\w`)
