package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// readList reads products with their attributes, an order list, or what is already on the line:
// orders, products or both. One of our plans will do for the last two.
func readList(r *headed.Reader) *List {
	l := &listReader{tally: &tally{Reader: r, total: -1, open: -1}, order: -1, product: -1, line: -1, values: map[int]*headed.NameList{}}
	if r.Kind.Name == "actuals" {
		l.launch = findLaunchColumns(r)
	}
	if r.Kind.Name == "products" {
		l.product = l.ProductsDown()
		l.TidyDates(l.Glance(l.Spare()...))
	} else if l.findUnitColumns(); r.Kind.Name == "orders" && l.plan == nil || l.product < 0 {
		l.requireOrder()
	}
	return l.readEntries()
}

type listReader struct {
	*tally
	// These are columns, or -1. line numbers the rows of one order.
	order, product, line int
	// plan is set if the table is one of our plans.
	plan   *planColumns
	plants []Question
	// launch is set if the table is of actuals.
	launch *launchColumns
	// values has the different texts of each column, so that equal ones share memory.
	values map[int]*headed.NameList
}

func (l *listReader) readEntries() *List {
	list := &List{HasProducts: l.product >= 0, Plants: l.plants, Counts: l.counts()}
	columns := l.attributeColumns()
	for _, column := range columns {
		list.Attributes = append(list.Attributes, column.Name)
	}
	if l.HasMoreRows(min(framework.MaxUnits, maxCells/max(1, len(columns)))) {
		l.Fail(l.At(l.HeaderRow, -1), "The table has more than the limit of %d rows, or of %d cells.", framework.MaxUnits, maxCells)
	}
	var slots []slot
	var ofShops []shopCells
	if l.plan != nil && l.Kind.Name == "previous" && len(l.Src.Shops) > 0 {
		ofShops = findShopColumns(l.Reader)
	}
	units := 0
	for next, kept := range l.AllRows() {
		if !kept {
			list.Gone = l.appendGone(list.Gone, next, columns)
			continue
		} else if l.plan != nil {
			slots = append(slots, readSlot(next, l.plan))
			slots[len(slots)-1].ofShops = lists.Map(ofShops, func(column shopCells) string { return next.TextAt(column.index) })
		} else if l.SkipsTotalRow(next, l.keyColumn()) {
			continue
		}
		entry := l.entry(next, columns)
		if units += entry.Units; units > framework.MaxUnits {
			l.Fail(entry.At, "The quantities add up to more than the limit of %d units.", framework.MaxUnits)
			break
		}
		if entry.Units == 0 {
			l.LeaveOut(next.Number, l.whyNone(next))
			list.Gone = l.appendGone(list.Gone, next, columns)
		} else if l.launch == nil || l.launch.read(list, next, entry) {
			list.Entries = append(list.Entries, entry)
		}
	}
	if l.plan != nil && !l.Failed() {
		list.Entries = l.inPlanOrder(list.Entries, slots)
	}
	if len(ofShops) > 0 && len(slots) > 0 && !l.Failed() {
		list.InShops = l.inShops(readSequence(l.Reader, slots, l.plan, ofShops))
	}
	l.checkUnique(list.Entries)
	l.checkLastRow(list.Entries, units)
	return list
}

// appendGone finds no fault with a row, since it only says what a launched unit was.
func (l *listReader) appendGone(gone []GoneEntry, next *grid.Row, columns []headed.FreeColumn) []GoneEntry {
	if !l.Src.KeepsGone || l.order < 0 || l.product >= 0 && grid.Blank(next.At(l.product)) {
		return gone
	}
	entry := Entry{Order: l.numbered(next, next.TextAt(l.order)), Product: DefaultProduct, At: l.At(next.Number, -1)}
	if l.product >= 0 {
		entry.Product = l.shared(next, l.product, next.TextAt(l.product))
	}
	entry.Values = lists.Map(columns, func(column headed.FreeColumn) string { return l.shared(next, column.Index, next.TextAt(column.Index)) })
	standing := sense.Cancelled
	for standing > sense.Unknown && standing.String() != l.LastOmission {
		standing--
	}
	return append(gone, GoneEntry{entry, standing})
}

// numbered adds a row's item to the number of an order that has several.
func (l *listReader) numbered(next *grid.Row, order string) string {
	if l.line >= 0 && order != "" {
		return order + "/" + next.TextAt(l.line)
	}
	return strings.Clone(order)
}

// ordered reads a row's whole quantity, which beside an open one is only of use with actuals.
func (l *listReader) ordered(next *grid.Row) float64 {
	if !l.Src.KeepsGone || isBlank(next.At(l.total)) {
		return 0
	}
	return l.Units(next, l.total)
}

func (l *listReader) counts() Counts {
	switch {
	case !l.isNet():
		return CountsAll
	case l.total < 0 && l.open >= 0 || l.totalIs(sense.Remaining):
		return CountsLeft
	}
	return CountsBuilt
}

func (l *listReader) whyNone(next *grid.Row) string {
	if l.total >= 0 && headed.LooseNumber(next.At(l.total)) == 0 {
		return "of quantity 0"
	}
	return sense.Finished.String()
}

// checkLastRow stops at a last row that has the sum of the others' units, and lacks what they have.
func (l *listReader) checkLastRow(entries []Entry, units int) {
	if len(entries) < 3 || l.Src.Totals == "keep" || 2*entries[len(entries)-1].Units != units {
		return
	}
	last, others := entries[len(entries)-1], entries[:len(entries)-1]
	isAlone := !slices.ContainsFunc(last.Values, func(value string) bool { return value != "" }) && !slices.ContainsFunc(others, func(e Entry) bool { return slices.Equal(e.Values, last.Values) })
	isWord := func(e Entry) bool { return !strings.ContainsFunc(e.Order, unicode.IsDigit) }
	if isAlone || isWord(last) && !slices.ContainsFunc(others, isWord) || sense.SuggestsSum(last.Order) || sense.SuggestsSum(last.Product) && last.Product != others[0].Product {
		l.Ask(last.At, fmt.Sprintf("The last row has %d units, which is the sum of all the others.", last.Units),
			l.Filtering(l.keyColumn(), "not in", []string{cmp.Or(last.Order, last.Product)}, "if it is a total"), headed.Set("totals", "keep", "if it is an order"))
	}
}

func (l *listReader) keyColumn() int {
	if l.order >= 0 {
		return l.order
	}
	return l.product
}

func (l *listReader) attributeColumns() []headed.FreeColumn {
	columns := l.FreeColumns("attribute", heading.Fold)
	for i := range columns {
		column := &columns[i]
		if l.plan != nil {
			column.Text = strings.TrimPrefix(column.Text, heading.AttributePrefix)
		}
		if name := heading.Fold(column.Text); name == "product" || name == "order" {
			l.Ask(column.At, fmt.Sprintf("%s cannot be an attribute: rules use that name for the %s itself.", fault.Quote(column.Text), name),
				l.Ignoring(column.Index, "to leave it out, or rename it in columns").LikelyIf(true))
		}
	}
	return columns
}

func (l *listReader) entry(next *grid.Row, columns []headed.FreeColumn) Entry {
	entry := Entry{Product: DefaultProduct, Units: int(l.net(next, l.Units)), At: l.At(next.Number, -1), Values: make([]string, len(columns))}
	if l.product >= 0 {
		entry.Product = l.shared(next, l.product, l.Name(next, l.product, "product"))
	}
	if l.order >= 0 && (l.Kind.Name == "orders" && l.plan == nil || !grid.Blank(next.At(l.order))) {
		entry.Order = l.numbered(next, l.Name(next, l.order, "order"))
	}
	if l.total >= 0 && l.isNet() {
		entry.Built = max(0, int(l.ordered(next))-entry.Units)
	}
	for i, column := range columns {
		if c := next.At(column.Index); l.CheckValue(l.At(next.Number, column.Index), c) {
			entry.Values[i] = l.shared(next, column.Index, c.Text)
		}
	}
	return entry
}

func (l *listReader) shared(next *grid.Row, column int, text string) string {
	if text == "" {
		return ""
	}
	values := l.values[column]
	if values == nil {
		values = new(headed.NameList)
		l.values[column] = values
	}
	number, known := values.Find(text)
	if !known {
		number = values.Add(headed.Name{Text: text, At: l.At(next.Number, column)})
	}
	return values.Names[number].Text
}

// inPlanOrder checks that a plan's rows are of one demand, and puts them in its order.
// A plan without order numbers serves as an order list by its positions.
func (l *listReader) inPlanOrder(entries []Entry, slots []slot) []Entry {
	for _, s := range slots {
		if first := slots[0]; s.demand != first.demand || s.scenario != first.scenario {
			column, header := l.plan.demand, "demand"
			if s.demand == first.demand {
				column, header = l.plan.scenario, "scenario"
			}
			l.Ask(l.At(s.row, column), fmt.Sprintf("The plan holds more than one %s.", header), chooseOne(l.Reader, column)...)
			return nil
		}
	}
	order := sequenceOf(l.Reader, slots, l.plan.position)
	numbered := l.Kind.Name == "orders" && !slices.ContainsFunc(entries, func(e Entry) bool { return e.Order != "" })
	sorted := make([]Entry, len(entries))
	for k, i := range order {
		if sorted[k] = entries[i]; numbered {
			sorted[k].Order = strconv.Itoa(k + 1)
		} else if l.Kind.Name == "orders" && sorted[k].Order == "" && sorted[k].Product != framework.EmptyName {
			l.Fail(sorted[k].At, "The order is blank. Fill it in, or delete the row.")
		}
	}
	return sorted
}

func (l *listReader) inShops(s *Sequence) map[string][]int {
	orders := map[string][]int{}
	for _, shop := range l.Src.Shops {
		var err error
		orders[shop], err = s.OrderIn(shop)
		faults, _ := errors.AsType[fault.Faults](err)
		l.Faults = append(l.Faults, faults...)
	}
	return orders
}

// checkUnique lets an order have several rows where each is one of its units, as in our own plans.
func (l *listReader) checkUnique(entries []Entry) {
	if l.Kind.Name == "previous" || l.launch != nil {
		return
	}
	firsts := make(map[string]int, len(entries))
	for i, entry := range entries {
		what, name := "order", entry.Order
		if l.Kind.Name == "products" {
			what, name = "product", entry.Product
		}
		number, twice := firsts[name]
		if !twice || name == "" {
			firsts[name] = i
			continue
		}
		first, at := entries[number], l.At(entry.At.Row, l.keyColumn())
		doubt := fmt.Sprintf("The %s %s is already in %s.", what, fault.Quote(name), first.At.Place())
		switch {
		case what == "product" || first.Product != entry.Product || !slices.Equal(first.Values, entry.Values):
			l.Fail(at, "%s Each %s has one row.", doubt, what)
		case l.plan == nil && l.Src.Repeats != "add":
			l.Ask(at, doubt+" Delete one row if the export lists it twice.", headed.Set("repeats", "add", "if they are further units of it"))
		}
	}
}

// chooseOne offers to keep the rows with each of a column's first values.
func chooseOne(r *headed.Reader, column int) []fault.Choice {
	return chooseAmong(r, column, r.ValuesOf(column))
}

func chooseAmong(r *headed.Reader, column int, values []string) []fault.Choice {
	return lists.Map(values[:min(len(values), headed.MostOffered)], func(value string) fault.Choice { return headed.SetItem("where", r.Label(column), value, "") })
}
