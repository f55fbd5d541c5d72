package table

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// ReadBOM reads a bill of materials, long or wide. Repeated lines add up.
func ReadBOM(src Source) (*Matrix, error) {
	return readMatrix(src, bomKind(), "part", "quantity")
}

// ReadTimes reads a routing, long or wide. Its quantities are seconds.
func ReadTimes(src Source) (*Matrix, error) {
	return readMatrix(src, timesKind(), "station", "time")
}

func readMatrix(src Source, k *kind, item, amount string) (*Matrix, error) {
	matrix, warnings, err := read(src, k, func(r *reader) *Matrix {
		m := &matrixReader{reader: r, item: item, amount: amount}
		if m.isLong() {
			m.readLong()
		} else {
			m.readWide()
		}
		if m.tookSeconds {
			m.warnOfUnitInTitle()
		}
		m.warnOfLookalikes(m.products.names)
		m.warnOfLookalikes(m.items.names)
		mergeRows(m.uses, len(m.items.names))
		return &Matrix{Products: m.products.names, Items: m.items.names, Rows: m.uses}
	})
	if err != nil {
		return nil, err
	}
	matrix.Warnings = warnings
	return matrix, nil
}

type matrixReader struct {
	*reader
	// item and amount are roles: part and quantity, or station and time.
	item, amount    string
	products, items nameList
	// uses has each product's lines as they came.
	uses     [][]framework.Use
	measures measures
}

func (m *matrixReader) isTimes() bool { return m.amount == "time" }

// isLong refuses a header that is half of a long one: read as wide, a column of
// part numbers would pass for quantities.
func (m *matrixReader) isLong() bool {
	if m.src.Layout != "" {
		return m.src.Layout == "long"
	}
	if m.has(m.item) && m.has(m.amount) {
		return true
	}
	for found, missing := range map[string]string{m.item: m.amount, m.amount: m.item} {
		if match := m.roles[found]; m.has(found) && (match.tier < vagueTier || len(m.header) <= 3) && !m.isCorner(match.columns[0]) {
			m.settle(m.at(m.headerRow, match.columns[0]), "columns", "",
				`There is a column for the %s, but none is headed %q. Name it, as in columns = { %[2]s = %s }, or set layout = "wide" if each of %s is a %s.`,
				found, missing, quote(m.spareHeader(missing)), quoteAll(m.header[min(1, len(m.header)):]), m.item)
		}
	}
	return false
}

// isCorner is true of a wide table's top left cell, which may say what is across.
func (m *matrixReader) isCorner(column int) bool {
	return !m.has("product") && column == m.firstColumn() && len(m.header) > 3
}

// longColumns are the columns of a long table. Only unit may be -1.
type longColumns struct{ product, item, amount, unit int }

func (m *matrixReader) readLong() {
	columns := longColumns{item: m.require(m.item), amount: m.require(m.amount), unit: m.column("unit")}
	if first := m.firstColumn(); !m.has("product") && first < columns.item && len(m.header) <= first+3 {
		m.roles["product"] = match{columns: []int{first}}
	}
	columns.product = m.require("product")
	for _, column := range slices.Sorted(maps.Keys(m.renamed)) {
		m.settle(m.at(m.headerRow, column), "columns", "", "columns names %s, but a long %s table has only product, %s and %s.", quote(m.renamed[column]), m.kind.name, m.item, m.amount)
	}
	if !m.isTimes() {
		m.measures = m.findMeasures(columns.amount)
	}
	// Repeated times are found only by reading all in one.
	if !m.failed() && (m.isTimes() || !m.readPieces(columns)) {
		m.readLines(columns)
	}
	m.warnOfMeasures()
}

func (m *matrixReader) readLines(columns longColumns) {
	isTimes, unit := m.isTimes(), 0.0
	if isTimes {
		unit = m.unitOfHeader(columns.amount)
	}
	firstLines := map[[2]int]int{}
	var run []framework.Use // the lines since the product last changed
	current := -1
	for next := range m.rows() {
		product := m.lookUp(&m.products, next, columns.product, "product")
		if product < 0 {
			continue
		}
		item := m.lookUp(&m.items, next, columns.item, m.item)
		if item < 0 {
			continue
		}
		if product != current {
			m.add(current, run)
			current, run = product, run[:0]
		}
		if next.textAt(columns.amount) == "" {
			m.fail(m.at(next.number, columns.amount), "The %s is blank. Fill it in, with 0 for none, or delete the row.", m.amount)
		}
		var amount float64
		if isTimes {
			m.checkRepeat(firstLines, next, product, item)
			amount = m.seconds(next, columns.amount, m.unit(cmp.Or(m.unitOfRow(next, columns.unit), unit)))
		} else {
			amount = m.number(next, columns.amount)
			m.measures.note(next, item)
		}
		if amount > 0 {
			run = append(run, framework.Use{Part: item, Quantity: amount})
		}
	}
	m.add(current, run)
}

// add copies a run of lines, so that a product listed in one piece gets no spare room.
func (m *matrixReader) add(product int, run []framework.Use) {
	for len(m.uses) < len(m.products.names) {
		m.uses = append(m.uses, nil)
	}
	if len(run) > 0 {
		m.uses[product] = append(m.uses[product], run...)
	}
}

// checkRepeat refuses a second time at one station: it may be another operation, or a correction.
func (m *matrixReader) checkRepeat(firstLines map[[2]int]int, next *row, product, station int) {
	if m.src.Repeats != "" {
		return
	}
	if first, twice := firstLines[[2]int{product, station}]; twice {
		m.settleOnce(m.at(next.number, -1), "repeats", "add", `%s already has a time at %s, in %s. Delete one, or set repeats = "add" if they are operations that add up.`,
			quote(m.products.names[product].Text), quote(m.items.names[station].Text), m.at(first, -1).place())
	}
	firstLines[[2]int{product, station}] = next.number
}

func (m *matrixReader) readWide() {
	productColumn, unitColumn := m.productsDown(), -1
	if m.has("unit") && !m.areMostlyNumbers(m.roles["unit"].columns)[0] {
		unitColumn = m.column("unit")
	}
	columns := m.numberColumns(m.item)
	units := make([]float64, len(columns))
	for i, column := range columns {
		if name, remark := cutRemark(column.Text); m.isTimes() && name != "" && secondsPer(remark) > 0 {
			column.Text, units[i] = name, secondsPer(remark)
		}
		if _, twice := m.items.find(column.Text); twice {
			m.fail(column.At, "Two columns are for the station %s. Rename one.", quote(column.Text))
			return
		}
		m.items.add(column.Name)
	}
	var run []framework.Use
	for next := range m.rows() {
		product := m.productOfRow(&m.products, next, productColumn)
		if product < 0 {
			continue
		}
		run = run[:0]
		unit := m.unitOfRow(next, unitColumn)
		for i, column := range columns {
			var amount float64
			switch {
			case next.textAt(column.index) == "":
			case m.isTimes():
				amount = m.seconds(next, column.index, m.unit(cmp.Or(units[i], unit)))
			default:
				amount = m.number(next, column.index)
			}
			if amount > 0 {
				run = append(run, framework.Use{Part: i, Quantity: amount})
			}
		}
		m.add(product, run)
	}
}
