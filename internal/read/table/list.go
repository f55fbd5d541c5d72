package table

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/empty"
	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// readList reads products with their attributes, an order list, or what is already on the line:
// orders, products or both. One of our plans will do for the last two.
func readList(r *headed.Reader) *List {
	l := &listReader{Reader: r, order: -1, product: -1, count: -1, line: -1, values: map[int]*headed.NameList{}}
	if r.Kind.Name == "products" {
		l.product = l.ProductsDown()
	} else if l.findUnitColumns(); r.Kind.Name == "orders" && l.plan == nil || l.product < 0 {
		l.requireOrder()
	}
	return l.readEntries()
}

type listReader struct {
	*headed.Reader
	// These are columns, or -1. line numbers the rows of one order.
	order, product, count, line int
	// plan is set if the table is one of our plans.
	plan *planColumns
	// values has the different texts of each column, so that equal ones share memory.
	values map[int]*headed.NameList
}

func (l *listReader) readEntries() *List {
	list := &List{HasProducts: l.product >= 0}
	columns := l.attributeColumns()
	for _, column := range columns {
		list.Attributes = append(list.Attributes, column.Name)
	}
	if l.HasMoreRows(min(framework.MaxUnits, maxCells/max(1, len(columns)))) {
		l.Fail(l.At(l.HeaderRow, -1), "The table has more than the limit of %d rows, or of %d cells.", framework.MaxUnits, maxCells)
	}
	var slots []slot
	units := 0
	for next := range l.Rows() {
		if l.plan != nil {
			slots = append(slots, readSlot(next, l.plan))
		} else if l.SkipsTotalRow(next, l.keyColumn()) {
			continue
		}
		entry := l.entry(next, columns)
		if units += entry.Units; units > framework.MaxUnits {
			l.Fail(entry.At, "The quantities add up to more than the limit of %d units.", framework.MaxUnits)
			break
		}
		if entry.Units == 0 {
			l.LeaveOut(next.Number, "its quantity is 0")
		} else {
			list.Entries = append(list.Entries, entry)
		}
	}
	if l.plan != nil && !l.Failed() {
		list.Entries = l.inPlanOrder(list.Entries, slots)
	}
	l.checkUnique(list.Entries)
	for _, column := range slices.Sorted(maps.Keys(l.values)) {
		if l.plan == nil && !headed.IsDescriptive(l.Heading(column)) {
			l.WarnOfLookalikes(l.values[column].Names)
			l.warnOfDeadOrders(column)
			l.warnOfJoinedCodes(column)
		}
	}
	return list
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
			l.Settle(column.At, "ignore", "%s cannot be an attribute: rules use that name for the %s itself. Rename it in columns, or leave it out with %s.",
				fault.Quote(column.Text), name, l.IgnoreSetting(column.Index))
		}
	}
	return columns
}

func (l *listReader) entry(next *grid.Row, columns []headed.FreeColumn) Entry {
	entry := Entry{Product: DefaultProduct, Units: 1, At: l.At(next.Number, -1), Values: make([]string, len(columns))}
	if l.product >= 0 {
		entry.Product = l.shared(next, l.product, l.Name(next, l.product, "product"))
	}
	if l.order >= 0 && (l.Kind.Name == "orders" && l.plan == nil || !grid.Blank(next.At(l.order))) {
		entry.Order = strings.Clone(l.Name(next, l.order, "order"))
	}
	if l.line >= 0 && entry.Order != "" {
		entry.Order += "/" + next.TextAt(l.line)
	}
	if l.count >= 0 && !grid.Blank(next.At(l.count)) {
		entry.Units = l.Units(next, l.count)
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
			column, header, value := l.plan.demand, "demand", first.demand
			if s.demand == first.demand {
				column, header, value = l.plan.scenario, "scenario", first.scenario
			}
			l.Settle(l.At(s.row, column), "where", "The plan holds more than one %s: %s. Choose one, as in where = { %[1]s = %[3]s }.", header, fault.QuoteAll(l.ValuesOf(column)), fault.Quote(value))
			return nil
		}
	}
	order, doubt := sequenceOf(slots, l.At(0, l.plan.position))
	l.Warnings = append(l.Warnings, doubt...)
	numbered := l.Kind.Name == "orders" && !slices.ContainsFunc(entries, func(e Entry) bool { return e.Order != "" })
	sorted := make([]Entry, len(entries))
	for k, i := range order {
		if sorted[k] = entries[i]; numbered {
			sorted[k].Order = strconv.Itoa(k + 1)
		} else if l.Kind.Name == "orders" && sorted[k].Order == "" && sorted[k].Product != empty.Product {
			l.Fail(sorted[k].At, "The order is blank. Fill it in, or delete the row.")
		}
	}
	return sorted
}

// checkUnique lets an order have several rows where each is one of its units, as in our own plans.
func (l *listReader) checkUnique(entries []Entry) {
	if l.Kind.Name == "previous" {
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
			l.Settle(at, "repeats", `%s Delete one row, or set repeats = "add" if they are further units of it.`, doubt)
		}
	}
}
