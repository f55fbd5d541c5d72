package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// none is no name, line or condition.
const none = -1

// line is a row of a long table. Its names index [bill.names].
type line struct {
	row              int32
	owner, item, top int32
	// above is the line that names the owner, if this one is listed under it.
	above, level, condition int32
	// from and to are days, as [dayNumber] gives them.
	from, to int32
	// unit indexes [bill.lineUnits].
	unit int32
	// factor has the scrap and the like, which multiply the amount last.
	amount, factor float64
	state          state
	sealed         bool
}

type state uint8

const (
	counted state = iota
	// filtered rows and roots do not count, but give other lines their place.
	filtered
	root
	dropped
)

// bill is the lines of a long table, on their way to the result.
type bill struct {
	*reader
	lines []line
	// names has the owners and the items together, since a subassembly is both.
	names      headed.NameList
	conditions map[string]int32
	// isTree says that a subassembly is listed anew under each line that names it.
	isTree bool
	// hasHeadings says that each subassembly's lines stand under a row that names it.
	hasHeadings bool
	// lineUnits has each unit of measure that lines have, and itemUnits the one that each part is counted in.
	lineUnits, itemUnits []measure.Stated
	unitNumbers          map[[2]string]int32
	// texts caches [bill.textsOf].
	texts map[int][]string
	validity
}

func (m *reader) newBill() *bill {
	return &bill{reader: m, conditions: map[string]int32{}, texts: map[int][]string{}, unitNumbers: map[[2]string]int32{}}
}

func (m *reader) readLong() {
	if m.identify(); m.Failed() {
		return
	}
	m.refuseSecondProduct()
	m.followKeys()
	m.settleBlankProducts(false)
	m.findExtras()
	m.refuseDoubtfulColumns()
	if !m.Failed() && !m.readFlat() {
		m.settleBlankProducts(true)
		b := m.newBill()
		for _, step := range []func(){
			b.read, b.settleIndents, b.place, b.keepValid, b.choose, b.settleQuantities, b.applyTitleBase,
			b.convertUnits, b.foldListings, b.settleRepeats, b.checkSharedPlaces, b.emit, b.emitUnits, b.emitRoutes,
		} {
			if !b.Failed() {
				step()
			}
		}
	}
	m.judgeSpareColumns()
}

func (b *bill) read() {
	amounts := b.newAmountReader()
	b.beginValidity()
	for next, kept := range b.AllRows() {
		l := line{row: int32(next.Number), owner: none, item: none, top: none, above: none, condition: none}
		if !kept {
			l.state = filtered
		}
		if item := b.column(b.item); item < len(next.Cells) && (b.indented || !b.has(levelRole)) {
			if l.level = int32(indentOf(next.Cells[item])); b.indented {
				next.Cells[item].Text = strings.TrimLeft(next.Cells[item].Text, ". ")
			}
		}
		if !b.readNames(next, &l) {
			continue
		}
		if b.has(levelRole) && !b.indented {
			b.readLevel(next, &l)
		}
		next = b.takeUnit(next, &l)
		if l.amount = headed.LooseNumber(next.At(b.column(b.amount))); kept {
			if l.amount = amounts(next); l.amount < 0 && !b.has(levelRole) && !b.hasRoots && l.owner != l.item {
				b.failBlank(&l)
			}
			b.readValidity(next, &l)
			l.condition = b.readCondition(next)
			l.sealed = b.has(sealedRole) && sense.IsYes(next.At(b.column(sealedRole)))
			l.factor = b.factorOf(next)
		}
		b.lines = append(b.lines, l)
	}
}

// readNames returns false for a row that is no line.
func (b *bill) readNames(next *grid.Row, l *line) bool {
	lookUp := func(role string) int32 {
		column := b.column(role)
		if l.state != filtered {
			return int32(b.LookUp(&b.names, next, column, role))
		}
		number, known := b.names.Find(next.TextAt(column))
		if !known {
			number = b.names.Add(headed.Name{Text: next.TextAt(column), At: b.At(next.Number, column)})
		}
		return int32(number)
	}
	item, amount := next.TextAt(b.column(b.item)), next.TextAt(b.column(b.amount))
	if item == "" && b.isTextItem(next) {
		if l.state != filtered {
			b.LeaveOut(next.Number, "a text item")
		}
		return false
	}
	if b.has("product") {
		owner := next.TextAt(b.column("product"))
		if item == "" && owner != "" && !headed.IsTotal(owner) && (amount == "" || headed.LooseNumber(next.At(b.column(b.amount))) == 0) {
			if l.state != filtered {
				b.LeaveOut(next.Number, "a heading or a comment, without a "+b.item)
			}
			return false
		}
		if !b.hasRoots || !headed.IsNull(owner) || item == "" {
			if l.owner = lookUp("product"); l.owner == none {
				return false
			}
		}
	}
	if b.has(topRole) && next.TextAt(b.column(topRole)) != "" {
		l.top = lookUp(topRole)
	}
	l.item = lookUp(b.item)
	return l.item != none
}

// isTextItem is true of a line whose category says that it is only a remark or a document.
func (b *bill) isTextItem(next *grid.Row) bool {
	return slices.ContainsFunc(b.spare, func(p *headed.Profile) bool {
		return p.Terms.Any("ict ptp postp category type") && headed.Among("t text comment d document")(next.At(p.Column))
	})
}

func (b *bill) readLevel(next *grid.Row, l *line) {
	text := next.TextAt(b.column(levelRole))
	level, ok := sense.Level(text, b.outline)
	if !ok && text != "" && l.state != filtered {
		b.Ask(b.At(next.Number, b.column(levelRole)), fault.Quote(text)+" is not a level such as 2, ..2 or 1.3. Correct it.", b.Ignoring(b.column(levelRole), "if the column has no levels"))
	}
	if l.level = int32(level); text == "" {
		l.level = none
	}
}

func (b *bill) failBlank(l *line) {
	b.Fail(b.At(int(l.row), b.column(b.amount)), "The %s is blank. Fill it in, with 0 for none, or delete the row.", b.amount)
}

// drop takes a line out of the bill, and says why.
func (b *bill) drop(l *line, reason string) {
	l.state = dropped
	b.LeaveOut(int(l.row), reason)
}

// textsOf returns each line's cell in a column.
func (b *bill) textsOf(column int) []string {
	if b.texts[column] == nil {
		texts := make([]string, 0, len(b.lines))
		for next := range b.Grid.Rows {
			for len(texts) < len(b.lines) && next.Number == int(b.lines[len(texts)].row) {
				texts = append(texts, next.TextAt(column))
			}
		}
		b.texts[column] = texts
	}
	return b.texts[column]
}

func (b *bill) nameOf(number int32) string {
	if b.isTasks() && b.names.Names[number].Text == EveryProduct {
		return "The table"
	}
	return fault.Quote(b.names.Names[number].Text)
}

// emit lists the products and the items as the lines that count name them.
func (b *bill) emit() {
	number := func(list *headed.NameList, name int32, row int32, role string) int {
		text := b.names.Names[name].Text
		if known, ok := list.Find(text); ok {
			return known
		}
		return list.Add(headed.Name{Text: text, At: b.At(int(row), b.column(role))})
	}
	owns, lost, sealed := make([]bool, len(b.names.Names)), make([]bool, len(b.names.Names)), map[int32]bool{}
	for _, l := range b.lines {
		if l.state == counted {
			owns[l.owner] = true
			b.put(Line{
				Product:   number(&b.products, l.owner, l.row, "product"),
				Use:       framework.Use{Part: number(&b.items, l.item, l.row, b.item), Quantity: decimal.Round(l.amount * l.factor)},
				Condition: int(l.condition), Row: int(l.row), Column: b.column(b.amount) + 1,
			})
		} else if l.state == dropped && l.owner != none && !b.isTree && b.has("product") {
			lost[l.owner] = true
		}
	}
	for _, l := range b.lines {
		switch was, seen := sealed[l.item]; {
		case b.isTimes():
		case l.state == dropped && owns[l.item]: // or it would pass for a product
			number(&b.items, l.item, l.row, b.item)
		case l.state != counted:
		case lost[l.item] && !owns[l.item] && !l.sealed:
			b.Ask(b.At(int(l.row), b.column(b.item)), fmt.Sprintf("No line of the subassembly %s counts on this day, so its parts are unknown. Export those that do.", b.nameOf(l.item)),
				b.Filtering(b.column("product"), "not in", []string{b.names.Names[l.item].Text}, "if it arrives complete"))
			lost[l.item] = false
		case seen && was != l.sealed && owns[l.item]:
			b.Fail(b.At(int(l.row), b.column(sealedRole)), "%s is to be exploded in one line and not in another. Flag all its lines alike.", b.nameOf(l.item))
		case !seen && b.has(sealedRole):
			if sealed[l.item] = l.sealed; l.sealed {
				b.result.Sealed = append(b.result.Sealed, b.names.Names[l.item].Text)
			}
		}
	}
	ofProduct := func(l line) bool {
		return l.state == dropped && l.owner != none && b.Src.Products[b.names.Names[l.owner].Text]
	}
	forOtherDays := b.Src.MayBeEmpty && len(b.result.Changes) > 0 && slices.ContainsFunc(b.lines, ofProduct)
	if len(b.products.Names) == 0 && !forOtherDays {
		b.Fail(b.At(b.HeaderRow, -1), "No line counts: every row is a heading, names a product alone, or is not valid on the day.")
	}
	mergeRows(b.result.Rows, len(b.items.Names))
}
