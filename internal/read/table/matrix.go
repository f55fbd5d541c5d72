package table

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// ReadBOM reads a bill of materials, long or wide. Repeated lines add up.
func ReadBOM(src headed.Source) (*Matrix, error) {
	return readMatrix(src, bomKind(), "part", "quantity")
}

// ReadTimes reads a routing, long or wide. Its quantities are seconds.
func ReadTimes(src headed.Source) (*Matrix, error) {
	return readMatrix(src, timesKind(), "station", "time")
}

func readMatrix(src headed.Source, k *headed.Kind, item, amount string) (*Matrix, error) {
	matrix, warnings, err := read(src, k, func(r *headed.Reader) *Matrix {
		m := &matrixReader{Reader: r, item: item, amount: amount}
		if m.isLong() {
			m.readLong()
		} else {
			m.readWide()
		}
		if m.TookSeconds {
			m.WarnOfUnitInTitle()
		}
		m.WarnOfLookalikes(m.products.Names)
		m.WarnOfLookalikes(m.items.Names)
		mergeRows(m.uses, len(m.items.Names))
		return &Matrix{Products: m.products.Names, Items: m.items.Names, Rows: m.uses}
	})
	if err != nil {
		return nil, err
	}
	matrix.Warnings = warnings
	return matrix, nil
}

type matrixReader struct {
	*headed.Reader
	// item and amount are roles: part and quantity, or station and time.
	item, amount    string
	products, items headed.NameList
	// uses has each product's lines as they came.
	uses     [][]framework.Use
	measures measures
}

func (m *matrixReader) isTimes() bool { return m.amount == "time" }

// isLong refuses a header that is half of a long one: read as wide, a column of
// part numbers would pass for quantities.
func (m *matrixReader) isLong() bool {
	if m.Src.Layout != "" {
		return m.Src.Layout == "long"
	}
	if m.Has(m.item) && m.Has(m.amount) {
		return true
	}
	for found, missing := range map[string]string{m.item: m.amount, m.amount: m.item} {
		if match := m.Roles[found]; m.Has(found) && (match.Tier < headed.VagueTier || len(m.Header) <= 3) && !m.isCorner(match.Columns[0]) {
			m.Settle(m.At(m.HeaderRow, match.Columns[0]), "columns", "",
				`There is a column for the %s, but none is headed %q. Name it, as in columns = { %[2]s = %s }, or set layout = "wide" if each of %s is a %s.`,
				found, missing, fault.Quote(m.SpareHeader(missing)), fault.QuoteAll(m.Header[min(1, len(m.Header)):]), m.item)
		}
	}
	return false
}

// isCorner is true of a wide table's top left cell, which may say what is across.
func (m *matrixReader) isCorner(column int) bool {
	return !m.Has("product") && column == m.FirstColumn() && len(m.Header) > 3
}

// longColumns are the columns of a long table. Only unit may be -1.
type longColumns struct{ product, item, amount, unit int }

func (m *matrixReader) readLong() {
	columns := longColumns{item: m.Require(m.item), amount: m.Require(m.amount), unit: m.Column("unit")}
	if first := m.FirstColumn(); !m.Has("product") && first < columns.item && len(m.Header) <= first+3 {
		m.Roles["product"] = headed.Match{Columns: []int{first}}
	}
	columns.product = m.Require("product")
	for _, column := range slices.Sorted(maps.Keys(m.Renamed)) {
		m.Settle(m.At(m.HeaderRow, column), "columns", "", "columns names %s, but a long %s table has only product, %s and %s.", fault.Quote(m.Renamed[column]), m.Kind.Name, m.item, m.amount)
	}
	if !m.isTimes() {
		m.measures = findMeasures(m.Reader, columns.amount)
	}
	// Repeated times are found only by reading all in one.
	if !m.Failed() && (m.isTimes() || !m.readPieces(columns)) {
		m.readLines(columns)
	}
	m.warnOfMeasures()
}

func (m *matrixReader) readLines(columns longColumns) {
	isTimes, unit := m.isTimes(), 0.0
	if isTimes {
		unit = m.UnitOfHeader(columns.amount)
	}
	firstLines := map[[2]int]int{}
	var run []framework.Use // the lines since the product last changed
	current := -1
	for next := range m.Rows() {
		product := m.LookUp(&m.products, next, columns.product, "product")
		if product < 0 {
			continue
		}
		item := m.LookUp(&m.items, next, columns.item, m.item)
		if item < 0 {
			continue
		}
		if product != current {
			m.add(current, run)
			current, run = product, run[:0]
		}
		if next.TextAt(columns.amount) == "" {
			m.Fail(m.At(next.Number, columns.amount), "The %s is blank. Fill it in, with 0 for none, or delete the row.", m.amount)
		}
		var amount float64
		if isTimes {
			m.checkRepeat(firstLines, next, product, item)
			amount = m.Seconds(next, columns.amount, m.Unit(cmp.Or(m.UnitOfRow(next, columns.unit), unit)))
		} else {
			amount = m.Number(next, columns.amount)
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
	for len(m.uses) < len(m.products.Names) {
		m.uses = append(m.uses, nil)
	}
	if len(run) > 0 {
		m.uses[product] = append(m.uses[product], run...)
	}
}

// checkRepeat refuses a second time at one station: it may be another operation, or a correction.
func (m *matrixReader) checkRepeat(firstLines map[[2]int]int, next *grid.Row, product, station int) {
	if m.Src.Repeats != "" {
		return
	}
	if first, twice := firstLines[[2]int{product, station}]; twice {
		m.SettleOnce(m.At(next.Number, -1), "repeats", "add", `%s already has a time at %s, in %s. Delete one, or set repeats = "add" if they are operations that add up.`,
			fault.Quote(m.products.Names[product].Text), fault.Quote(m.items.Names[station].Text), m.At(first, -1).Place())
	}
	firstLines[[2]int{product, station}] = next.Number
}

func (m *matrixReader) readWide() {
	productColumn, unitColumn := m.ProductsDown(), -1
	if m.Has("unit") && !m.AreMostlyNumbers(m.Roles["unit"].Columns)[0] {
		unitColumn = m.Column("unit")
	}
	columns := m.NumberColumns(m.item)
	units := make([]float64, len(columns))
	for i, column := range columns {
		if name, remark := headed.CutRemark(column.Text); m.isTimes() && name != "" && headed.SecondsPer(remark) > 0 {
			column.Text, units[i] = name, headed.SecondsPer(remark)
		}
		if _, twice := m.items.Find(column.Text); twice {
			m.Fail(column.At, "Two columns are for the station %s. Rename one.", fault.Quote(column.Text))
			return
		}
		m.items.Add(column.Name)
	}
	var run []framework.Use
	for next := range m.Rows() {
		product := productOfRow(m.Reader, &m.products, next, productColumn)
		if product < 0 {
			continue
		}
		run = run[:0]
		unit := m.UnitOfRow(next, unitColumn)
		for i, column := range columns {
			var amount float64
			switch {
			case next.TextAt(column.Index) == "":
			case m.isTimes():
				amount = m.Seconds(next, column.Index, m.Unit(cmp.Or(units[i], unit)))
			default:
				amount = m.Number(next, column.Index)
			}
			if amount > 0 {
				run = append(run, framework.Use{Part: i, Quantity: amount})
			}
		}
		m.add(product, run)
	}
}
