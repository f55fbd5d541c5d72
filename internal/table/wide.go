package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/xlsx"
)

// ReadDemand reads a table with products down, and a column for each demand.
func ReadDemand(src Source) (*Demands, error) {
	demands, warnings, err := read(src, demandKind(), (*reader).demands)
	if err != nil {
		return nil, err
	}
	demands.Warnings = warnings
	return demands, nil
}

func (r *reader) demands() *Demands {
	productColumn := r.productsDown()
	columns := r.numberColumns("demand")
	demands := &Demands{Units: make([][]int, len(columns))}
	for _, column := range columns {
		demands.Names = append(demands.Names, column.Name)
	}
	var products nameList
	var pointed Name
	for next := range r.rows() {
		product := r.productOfRow(&products, next, productColumn)
		if product < 0 {
			continue
		}
		if product*len(columns) > maxCells {
			r.fail(r.at(next.number, -1), "The table has more than the limit of %d cells.", maxCells)
			break
		}
		for i, column := range columns {
			if product == len(demands.Units[i]) {
				demands.Units[i] = append(demands.Units[i], 0)
			}
			demands.Units[i][product] += r.units(next, column.index)
			if text := next.textAt(column.index); r.decimals.assumed && pointed.Text == "" && readsBothWays(text) {
				pointed = Name{text, r.at(next.number, column.index)}
			}
		}
	}
	r.warnOfPoint(pointed)
	demands.Products = products.names
	r.warnOfLookalikes(products.names)
	return demands
}

func readsBothWays(text string) bool {
	point, isPoint := parseNumber(text, '.')
	comma, isComma := parseNumber(text, ',')
	return isPoint && isComma && point != comma
}

// warnOfPoint doubts a number such as 2.000: who counts whole units seldom writes decimals.
func (r *reader) warnOfPoint(number Name) {
	if number.Text != "" && r.decimals.mark == 0 {
		point, _ := parseNumber(number.Text, '.')
		comma, _ := parseNumber(number.Text, ',')
		r.warn(number.At, `%s is read as %.0f. Set decimal = "," if it is %.0f, or decimal = "." if that is right.`, quote(number.Text), point, comma)
	}
}

func (r *reader) units(next *row, column int) int {
	units, text := r.number(next, column), next.at(column).Text
	switch at := r.at(next.number, column); {
	case units > framework.MaxUnits:
		r.fail(at, "%s is beyond the limit of %d units.", quote(text), framework.MaxUnits)
	case units == math.Trunc(units):
		return int(units)
	case r.decimals.assumed && r.decimals.mark == 0:
		r.settle(at, "decimal", "", `%s is not a whole number of units. If its point parts thousands, set decimal = ",".`, quote(text))
	case next.at(column).Kind == xlsx.Number:
		r.fail(at, "%g is not a whole number of units, however the cell shows it. Round it.", units)
	default:
		r.fail(at, "%s is not a whole number of units.", quote(text))
	}
	return 0
}

// productOfRow is lookUp for a table that has one row for each product.
func (r *reader) productOfRow(products *nameList, next *row, column int) int {
	known := len(products.names)
	product := r.lookUp(products, next, column, "product")
	if product < 0 || product == known || r.src.Repeats != "" {
		return product
	}
	first := products.names[product]
	hint := ""
	if r.kind.name != "demand" {
		hint = ` If this is a long table, name its headers in columns.`
	} else if r.failsAsSeveralPeriods(r.at(next.number, column), first) {
		return -1
	}
	r.settle(r.at(next.number, column), "repeats", "", `The product %s is already in %s. Delete one row, or set repeats = "add" to add them up.%s`, quote(first.Text), first.At.place(), hint)
	return -1
}

// failsAsSeveralPeriods explains a repeated product by a column of dates or the like,
// if there is one. Adding up would make one demand of several days.
func (r *reader) failsAsSeveralPeriods(at Position, first Name) bool {
	if slices.ContainsFunc(r.faults, func(f Fault) bool { return f.Setting == "where" }) {
		return true
	}
	for column, header := range r.header {
		if column == at.Column-1 || header == "" || r.isFilter(column) || !r.holdsPeriods(column) {
			continue
		}
		if periods := slices.DeleteFunc(r.valuesOf(column), isNothing); len(periods) > 1 {
			r.settle(at, "where", "", "The product %s is already in %s, and the column %s has %s. Choose one, as in where = { %s = %s }, or give each a column of its own.",
				quote(first.Text), first.At.place(), quote(header), quoteAll(periods), settingKey(header), quote(periods[0]))
			return true
		}
	}
	return false
}

// holdsPeriods goes by the cells, or else by the header, unless that is over the last numbers: the units.
func (r *reader) holdsPeriods(column int) bool {
	isDate := func(below *row) bool {
		c := below.at(column)
		return c.Kind == xlsx.Date || !blank(c) && isWrittenDate(c)
	}
	if slices.ContainsFunc(r.sample, isDate) {
		return true
	}
	isNamed := slices.Contains(strings.Fields("date day weekday week month shift period datum tag woche kw schicht jour semaine fecha"), key(r.header[column]))
	return isNamed && (r.ignored[column] || column < r.needed-1)
}

// settingKey writes a header as the key of a setting.
func settingKey(header string) string {
	if strings.ContainsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return quote(header)
	}
	return header
}

// numberColumns claims the columns that are each one part, station or demand, and
// leaves out descriptions and sums.
func (r *reader) numberColumns(what string) []freeColumn {
	open := r.dropDescriptions()
	for _, column := range open {
		switch text, at := r.header[column], r.at(r.headerRow, column); {
		case len(open) == 1: // it cannot be a sum of the others, nor beside the point
		case r.skipsTotal(at, text):
			r.taken[column] = true
		case isBookkeeping(text):
			r.settle(at, "ignore", text, "The column %s may not be a %s. Leave it out with %s, or keep it with columns = { %[1]s = %[1]s }.", quote(text), what, r.ignoreSetting(column))
		}
	}
	columns := r.freeColumns(func(name string) string { return name })
	for _, column := range columns {
		if example := r.onlyWordsIn(column.index); example != "" {
			r.settle(column.At, "ignore", r.heading(column.index), "The column %s would be a %s, but it holds text such as %s. Leave it out with %s, or say what it is in columns.",
				quote(column.Text), what, quote(example), r.ignoreSetting(column.index))
		}
	}
	if len(columns) == 0 && !r.failed() {
		r.fail(r.at(r.headerRow, -1), "There is no column for a %s beside the products. The headers are %s.%s", what, quoteAll(r.header), r.separatorHint())
	}
	return columns
}

// dropDescriptions returns the columns that are still open. A part may be called
// "control unit", so the cells have the last word.
func (r *reader) dropDescriptions() (open []int) {
	var suspects []int
	for column, text := range r.header {
		if r.isFilter(column) {
			r.taken[column] = true
		} else if !r.taken[column] && r.renamed[column] == "" && isDescriptive(text) {
			suspects = append(suspects, column)
		}
	}
	for i, numbers := range r.areMostlyNumbers(suspects) {
		r.taken[suspects[i]] = !numbers
	}
	for column, text := range r.header {
		if !r.taken[column] && r.renamed[column] == "" && text != "" {
			open = append(open, column)
		}
	}
	return open
}

func (r *reader) areMostlyNumbers(columns []int) []bool {
	if len(columns) == 0 {
		return nil
	}
	balance, mostly := make([]int, len(columns)), make([]bool, len(columns))
	for next := range r.grid.rows {
		for i, column := range columns {
			switch c := next.at(column); {
			case next.number <= r.headerRow || isNothing(c.Text):
			case looksNumeric(c) || c.Kind == xlsx.Error || c.Kind == xlsx.Uncalculated:
				balance[i]++
			default:
				balance[i]--
			}
			mostly[i] = balance[i] > 0
		}
	}
	return mostly
}

// onlyWordsIn returns an example if a column starts with several words or dates, and nothing else.
func (r *reader) onlyWordsIn(column int) string {
	var words []string
	for _, below := range r.sample {
		switch c := below.at(column); {
		case isNothing(c.Text):
		case c.Kind == xlsx.Date || isWrittenDate(c):
			words = append(words, c.Text)
		case c.Kind != xlsx.Text || isDigit(c.Text[0]) || looksNumeric(c):
			return ""
		default:
			words = append(words, c.Text)
		}
	}
	if len(words) < 2 || slices.Contains(words, r.heading(column)) {
		return ""
	}
	return words[0]
}

func isWrittenDate(c cell) bool {
	marks := strings.Count(c.Text, "-") + strings.Count(c.Text, "/") + strings.Count(c.Text, ".")
	return isDigit(c.Text[0]) && marks == 2 && !looksNumeric(c)
}
