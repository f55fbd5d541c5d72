package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
)

// ReadProducts reads a table with products down, and a column for each attribute.
func ReadProducts(src Source) (*List, error) {
	return readList(src, productsKind(), func(l *listReader) { l.product = l.productsDown() })
}

// ReadOrders reads an order list, or one of our plans as such.
func ReadOrders(src Source) (*List, error) {
	return readList(src, ordersKind(), func(l *listReader) {
		l.findUnitColumns()
		if l.plan == nil {
			l.require("order")
		}
	})
}

// ReadPrevious reads what is already on the line: an order list, a list of products,
// or one of our plans. It may have no rows.
func ReadPrevious(src Source) (*List, error) {
	return readList(src, previousKind(), func(l *listReader) {
		l.findUnitColumns()
		if l.product < 0 {
			l.require("order")
		}
	})
}

func readList(src Source, k *kind, findColumns func(*listReader)) (*List, error) {
	list, warnings, err := read(src, k, func(r *reader) *List {
		l := &listReader{reader: r, order: -1, product: -1, values: map[int]*nameList{}}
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
	*reader
	// order and product are columns, or -1.
	order, product int
	// plan is set if the table is one of our plans.
	plan *planColumns
	// values has the different texts of each column, so that equal ones share memory.
	values map[int]*nameList
}

func (l *listReader) findUnitColumns() {
	if isPlanHeader(l.header) {
		l.plan = l.ownPlanColumns()
		l.order, l.product = l.plan.order, l.plan.product
		return
	}
	l.order, l.product = l.column("order"), l.column("product")
	if l.product < 0 || l.src.Columns["product"] != "" {
		return
	}
	// These stand in for the product, but a rule may well name them as attributes.
	if name := Fold(l.heading(l.product)); name == "model" || name == "variant" {
		l.taken[l.product] = false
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
	for next := range l.rows() {
		if count := len(list.Entries); count == framework.MaxUnits || count*len(columns) > maxCells {
			l.fail(l.at(next.number, -1), "The table has more than the limit of %d rows, or of %d cells.", framework.MaxUnits, maxCells)
			break
		}
		if l.plan != nil {
			slots = append(slots, l.slot(next, l.plan))
		} else if l.skipsTotalRow(next, l.keyColumn()) {
			continue
		}
		l.checkQuantity(next, quantity)
		list.Entries = append(list.Entries, l.entry(next, columns))
	}
	if l.plan != nil && !l.failed() {
		list.Entries = l.inPlanOrder(list.Entries, slots)
	}
	l.checkUnique(list.Entries)
	for _, column := range slices.Sorted(maps.Keys(l.values)) {
		if l.plan == nil && !isDescriptive(l.heading(column)) {
			l.warnOfLookalikes(l.values[column].names)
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

func (l *listReader) attributeColumns() []freeColumn {
	columns := l.freeColumns(Fold)
	for i := range columns {
		column := &columns[i]
		if l.plan != nil {
			column.Text = strings.TrimPrefix(column.Text, AttributePrefix)
		}
		if name := Fold(column.Text); name == "product" || name == "order" {
			l.settle(column.At, "ignore", "", "%s cannot be an attribute: rules use that name for the %s itself. Rename it in columns, or leave it out with %s.",
				quote(column.Text), name, l.ignoreSetting(column.index))
		}
	}
	return columns
}

// quantityColumn finds a column that may say that an order is for several units, or returns -1.
func (l *listReader) quantityColumn(columns []freeColumn) int {
	if l.kind.name == "products" || l.plan != nil {
		return -1
	}
	quantity := quantityRole()
	for _, column := range columns {
		tier := quantity.tier(key(column.Text))
		if tier >= 0 && tier < vagueTier && l.renamed[column.index] == "" {
			return column.index
		}
	}
	return -1
}

func (l *listReader) checkQuantity(next *row, column int) {
	if column < 0 || blank(next.at(column)) {
		return
	}
	text := next.at(column).Text
	if value, _ := parseNumber(strings.Replace(text, ",", ".", 1), '.'); value != 1 {
		l.settleOnce(l.at(next.number, column), "ignore", "", "The quantity is %s, but each row of this table is one unit. Give each unit a row of its own, or set %s if this is not a number of units.",
			quote(text), l.ignoreSetting(column))
	}
}

func (l *listReader) entry(next *row, columns []freeColumn) Entry {
	entry := Entry{Product: DefaultProduct, At: l.at(next.number, -1), Values: make([]string, len(columns))}
	if l.product >= 0 {
		entry.Product = l.shared(next, l.product, l.name(next, l.product, "product"))
	}
	if l.order >= 0 && (l.kind.name == "orders" && l.plan == nil || !blank(next.at(l.order))) {
		entry.Order = strings.Clone(l.name(next, l.order, "order"))
	}
	for i, column := range columns {
		if c := next.at(column.index); l.checkValue(l.at(next.number, column.index), c) {
			entry.Values[i] = l.shared(next, column.index, c.Text)
		}
	}
	return entry
}

func (l *listReader) shared(next *row, column int, text string) string {
	if text == "" {
		return ""
	}
	values := l.values[column]
	if values == nil {
		values = new(nameList)
		l.values[column] = values
	}
	number, known := values.find(text)
	if !known {
		number = values.add(Name{text, l.at(next.number, column)})
	}
	return values.names[number].Text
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
			l.settle(l.at(s.row, column), "where", "", "The plan holds more than one %s: %s. Choose one, as in where = { %[1]s = %[3]s }.", header, quoteAll(l.valuesOf(column)), quote(value))
			return nil
		}
	}
	order, doubt := sequenceOf(slots, l.at(0, l.plan.position))
	l.warnings = append(l.warnings, doubt...)
	numbered := l.kind.name == "orders" && !slices.ContainsFunc(entries, func(e Entry) bool { return e.Order != "" })
	sorted := make([]Entry, len(entries))
	for k, i := range order {
		if sorted[k] = entries[i]; numbered {
			sorted[k].Order = strconv.Itoa(k + 1)
		} else if l.kind.name == "orders" && sorted[k].Order == "" {
			l.fail(sorted[k].At, "The order is blank. Fill it in, or delete the row.")
		}
	}
	return sorted
}

func (l *listReader) checkUnique(entries []Entry) {
	if l.kind.name == "previous" {
		return
	}
	firstRows := make(map[string]int, len(entries))
	for _, entry := range entries {
		what, name := "order", entry.Order
		if l.kind.name == "products" {
			what, name = "product", entry.Product
		}
		if first, twice := firstRows[name]; twice && name != "" {
			l.fail(l.at(entry.At.Row, l.keyColumn()), "The %s %s is already in %s. Each %[1]s has one row.", what, quote(name), l.at(first, -1).place())
		} else {
			firstRows[name] = entry.At.Row
		}
	}
}
