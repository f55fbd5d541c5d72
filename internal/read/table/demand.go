package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// ReadDemand reads a table with products down, and a column for each demand.
func ReadDemand(src headed.Source) (*Demands, error) {
	demands, warnings, err := read(src, demandKind(), readDemands)
	if err != nil {
		return nil, err
	}
	demands.Warnings = warnings
	return demands, nil
}

func readDemands(r *headed.Reader) *Demands {
	productColumn := r.ProductsDown()
	columns := r.NumberColumns("demand")
	demands := &Demands{Units: make([][]int, len(columns))}
	for _, column := range columns {
		demands.Names = append(demands.Names, column.Name)
	}
	var products headed.NameList
	var pointed headed.Name
	for next := range r.Rows() {
		product := productOfRow(r, &products, next, productColumn)
		if product < 0 {
			continue
		}
		if product*len(columns) > maxCells {
			r.Fail(r.At(next.Number, -1), "The table has more than the limit of %d cells.", maxCells)
			break
		}
		for i, column := range columns {
			if product == len(demands.Units[i]) {
				demands.Units[i] = append(demands.Units[i], 0)
			}
			demands.Units[i][product] += readUnits(r, next, column.Index)
			if text := next.TextAt(column.Index); r.AssumedPoint() && pointed.Text == "" && headed.ReadsBothWays(text) {
				pointed = headed.Name{Text: text, At: r.At(next.Number, column.Index)}
			}
		}
	}
	warnOfPoint(r, pointed)
	demands.Products = products.Names
	r.WarnOfLookalikes(products.Names)
	return demands
}

// warnOfPoint doubts a number such as 2.000: who counts whole units seldom writes decimals.
func warnOfPoint(r *headed.Reader, number headed.Name) {
	if number.Text != "" && r.AssumedPoint() {
		point, _ := headed.ParseNumber(number.Text, '.')
		comma, _ := headed.ParseNumber(number.Text, ',')
		r.Warn(number.At, `%s is read as %.0f. Set decimal = "," if it is %.0f, or decimal = "." if that is right.`, fault.Quote(number.Text), point, comma)
	}
}

func readUnits(r *headed.Reader, next *grid.Row, column int) int {
	units, text := r.Number(next, column), next.At(column).Text
	switch at := r.At(next.Number, column); {
	case units > framework.MaxUnits:
		r.Fail(at, "%s is beyond the limit of %d units.", fault.Quote(text), framework.MaxUnits)
	case units == math.Trunc(units):
		return int(units)
	case r.AssumedPoint():
		r.Settle(at, "decimal", "", `%s is not a whole number of units. If its point parts thousands, set decimal = ",".`, fault.Quote(text))
	case next.At(column).Kind == grid.Number:
		r.Fail(at, "%g is not a whole number of units, however the cell shows it. Round it.", units)
	default:
		r.Fail(at, "%s is not a whole number of units.", fault.Quote(text))
	}
	return 0
}

// productOfRow is lookUp for a table that has one row for each product.
func productOfRow(r *headed.Reader, products *headed.NameList, next *grid.Row, column int) int {
	known := len(products.Names)
	product := r.LookUp(products, next, column, "product")
	if product < 0 || product == known || r.Src.Repeats != "" {
		return product
	}
	first := products.Names[product]
	hint := ""
	if r.Kind.Name != "demand" {
		hint = ` If this is a long table, name its headers in columns.`
	} else if failsAsSeveralPeriods(r, r.At(next.Number, column), first) {
		return -1
	}
	r.Settle(r.At(next.Number, column), "repeats", "", `The product %s is already in %s. Delete one row, or set repeats = "add" to add them up.%s`, fault.Quote(first.Text), first.At.Place(), hint)
	return -1
}

// failsAsSeveralPeriods explains a repeated product by a column of dates or the like,
// if there is one. Adding up would make one demand of several days.
func failsAsSeveralPeriods(r *headed.Reader, at fault.Position, first headed.Name) bool {
	if slices.ContainsFunc(r.Faults, func(f fault.Fault) bool { return f.Setting == "where" }) {
		return true
	}
	for column, header := range r.Header {
		if column == at.Column-1 || header == "" || r.IsFilter(column) || !holdsPeriods(r, column) {
			continue
		}
		if periods := slices.DeleteFunc(r.ValuesOf(column), headed.IsNothing); len(periods) > 1 {
			r.Settle(at, "where", "", "The product %s is already in %s, and the column %s has %s. Choose one, as in where = { %s = %s }, or give each a column of its own.",
				fault.Quote(first.Text), first.At.Place(), fault.Quote(header), fault.QuoteAll(periods), settingKey(header), fault.Quote(periods[0]))
			return true
		}
	}
	return false
}

// holdsPeriods goes by the cells, or else by the header, unless that is over the last numbers: the units.
func holdsPeriods(r *headed.Reader, column int) bool {
	isDate := func(below *grid.Row) bool {
		c := below.At(column)
		return c.Kind == grid.Date || !grid.Blank(c) && headed.IsWrittenDate(c)
	}
	if slices.ContainsFunc(r.Sample, isDate) {
		return true
	}
	isNamed := slices.Contains(strings.Fields("date day weekday week month shift period datum tag woche kw schicht jour semaine fecha"), headed.Key(r.Header[column]))
	return isNamed && (r.Ignored[column] || column < r.Needed-1)
}

// settingKey writes a header as the key of a setting.
func settingKey(header string) string {
	if strings.ContainsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return fault.Quote(header)
	}
	return header
}
