package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// ReadProducts reads a table with products down, and a column for each attribute.
func ReadProducts(src headed.Source) (*List, error) {
	return readList(src, productsKind(), func(l *listReader) { l.product = l.ProductsDown() })
}

// ReadOrders reads an order list, or one of our plans as such.
func ReadOrders(src headed.Source) (*List, error) {
	return readList(src, ordersKind(), func(l *listReader) {
		l.findUnitColumns()
		if l.plan == nil {
			l.Require("order")
		}
	})
}

// ReadPrevious reads what is already on the line: an order list, a list of products,
// or one of our plans. It may have no rows.
func ReadPrevious(src headed.Source) (*List, error) {
	return readList(src, previousKind(), func(l *listReader) {
		l.findUnitColumns()
		if l.product < 0 {
			l.Require("order")
		}
	})
}

func readList(src headed.Source, k *headed.Kind, findColumns func(*listReader)) (*List, error) {
	list, warnings, err := read(src, k, func(r *headed.Reader) *List {
		l := &listReader{Reader: r, order: -1, product: -1, values: map[int]*headed.NameList{}}
		findColumns(l)
		return l.readEntries()
	})
	if err != nil {
		return nil, err
	}
	list.Warnings = warnings
	return list, nil
}

type listReader struct {
	*headed.Reader
	// order and product are columns, or -1.
	order, product int
	// plan is set if the table is one of our plans.
	plan *planColumns
	// values has the different texts of each column, so that equal ones share memory.
	values map[int]*headed.NameList
}

func (l *listReader) findUnitColumns() {
	if heading.IsPlan(l.Header) {
		l.plan = ownPlanColumns(l.Reader)
		l.order, l.product = l.plan.order, l.plan.product
		return
	}
	l.order, l.product = l.Column("order"), l.Column("product")
	if l.product < 0 || l.Src.Columns["product"] != "" {
		return
	}
	// These stand in for the product, but a rule may well name them as attributes.
	if name := heading.Fold(l.Heading(l.product)); name == "model" || name == "variant" {
		l.Taken[l.product] = false
	}
}

func (l *listReader) readEntries() *List {
	list := &List{HasProducts: l.product >= 0}
	columns := l.attributeColumns()
	for _, column := range columns {
		list.Attributes = append(list.Attributes, column.Name)
	}
	quantity := l.quantityColumn(columns)
	var slots []slot
	for next := range l.Rows() {
		if count := len(list.Entries); count == framework.MaxUnits || count*len(columns) > maxCells {
			l.Fail(l.At(next.Number, -1), "The table has more than the limit of %d rows, or of %d cells.", framework.MaxUnits, maxCells)
			break
		}
		if l.plan != nil {
			slots = append(slots, readSlot(next, l.plan))
		} else if l.SkipsTotalRow(next, l.keyColumn()) {
			continue
		}
		l.checkQuantity(next, quantity)
		list.Entries = append(list.Entries, l.entry(next, columns))
	}
	if l.plan != nil && !l.Failed() {
		list.Entries = l.inPlanOrder(list.Entries, slots)
	}
	l.checkUnique(list.Entries)
	for _, column := range slices.Sorted(maps.Keys(l.values)) {
		if l.plan == nil && !headed.IsDescriptive(l.Heading(column)) {
			l.WarnOfLookalikes(l.values[column].Names)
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
	columns := l.FreeColumns(heading.Fold)
	for i := range columns {
		column := &columns[i]
		if l.plan != nil {
			column.Text = strings.TrimPrefix(column.Text, heading.AttributePrefix)
		}
		if name := heading.Fold(column.Text); name == "product" || name == "order" {
			l.Settle(column.At, "ignore", "", "%s cannot be an attribute: rules use that name for the %s itself. Rename it in columns, or leave it out with %s.",
				fault.Quote(column.Text), name, l.IgnoreSetting(column.Index))
		}
	}
	return columns
}

// quantityColumn finds a column that may say that an order is for several units, or returns -1.
func (l *listReader) quantityColumn(columns []headed.FreeColumn) int {
	if l.Kind.Name == "products" || l.plan != nil {
		return -1
	}
	quantity := quantityRole()
	for _, column := range columns {
		tier := quantity.Tier(headed.Key(column.Text))
		if tier >= 0 && tier < headed.VagueTier && l.Renamed[column.Index] == "" {
			return column.Index
		}
	}
	return -1
}

func (l *listReader) checkQuantity(next *grid.Row, column int) {
	if column < 0 || grid.Blank(next.At(column)) {
		return
	}
	text := next.At(column).Text
	if value, _ := headed.ParseNumber(strings.Replace(text, ",", ".", 1), '.'); value != 1 {
		l.SettleOnce(l.At(next.Number, column), "ignore", "", "The quantity is %s, but each row of this table is one unit. Give each unit a row of its own, or set %s if this is not a number of units.",
			fault.Quote(text), l.IgnoreSetting(column))
	}
}

func (l *listReader) entry(next *grid.Row, columns []headed.FreeColumn) Entry {
	entry := Entry{Product: DefaultProduct, At: l.At(next.Number, -1), Values: make([]string, len(columns))}
	if l.product >= 0 {
		entry.Product = l.shared(next, l.product, l.Name(next, l.product, "product"))
	}
	if l.order >= 0 && (l.Kind.Name == "orders" && l.plan == nil || !grid.Blank(next.At(l.order))) {
		entry.Order = strings.Clone(l.Name(next, l.order, "order"))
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
			l.Settle(l.At(s.row, column), "where", "", "The plan holds more than one %s: %s. Choose one, as in where = { %[1]s = %[3]s }.", header, fault.QuoteAll(l.ValuesOf(column)), fault.Quote(value))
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
		} else if l.Kind.Name == "orders" && sorted[k].Order == "" {
			l.Fail(sorted[k].At, "The order is blank. Fill it in, or delete the row.")
		}
	}
	return sorted
}

func (l *listReader) checkUnique(entries []Entry) {
	if l.Kind.Name == "previous" {
		return
	}
	firstRows := make(map[string]int, len(entries))
	for _, entry := range entries {
		what, name := "order", entry.Order
		if l.Kind.Name == "products" {
			what, name = "product", entry.Product
		}
		if first, twice := firstRows[name]; twice && name != "" {
			l.Fail(l.At(entry.At.Row, l.keyColumn()), "The %s %s is already in %s. Each %[1]s has one row.", what, fault.Quote(name), l.At(first, -1).Place())
		} else {
			firstRows[name] = entry.At.Row
		}
	}
}
