package starter

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// found is a table in a file, and what it seems to be.
type found struct {
	// sheet is empty unless the file has several sheets in use.
	sheet string
	// query is nil unless the file is a database. The table or view is then the sheet.
	query *grid.Query
	// kind is the label of a table block, [numbers], [shifts], or empty if this is no table that we know.
	kind string
	// isTold says that the user has given the kind, and isNamed that the sheet or the file is named after it.
	isTold, isNamed bool
	// hasBOM says that a table of times is a bill of materials too.
	hasBOM bool

	header   []string
	profiles []*headed.Profile
	// These describe numbers: how many columns they fill, their median, and whether some are not whole.
	columns   int
	typical   float64
	fractions bool
}

const (
	// numbers is products down and numbers across: a wide bill of materials, wide times or a demand.
	numbers = "numbers"
	shifts  = "shifts"
	actuals = "actuals"
)

// mostSurveyed is enough rows to meet the names of other tables.
const mostSurveyed = 20_000

// survey says what each table in a file seems to be, going by its headers, then by
// the name of its sheet or file, then by its first rows.
func survey(path string) ([]found, error) {
	// Headers are mostly ASCII, so any code page will do to tell the kind.
	all, err := surveyIn(path, "")
	for _, encoding := range []string{"cp850", "utf-16le"} {
		if faults, _ := errors.AsType[fault.Faults](err); len(faults) > 0 && faults[0].Setting == "encoding" {
			if other, failed := surveyIn(path, encoding); failed == nil {
				return other, nil
			}
		}
	}
	return all, err
}

func surveyIn(path, encoding string) (all []found, err error) {
	file, err := grid.Open(path, encoding)
	if err != nil {
		return nil, err
	}
	title := textfile.Stem(path)
	if !file.HasSheets() {
		g, err := file.Text(headed.Dialect(headed.Source{Encoding: encoding}, anyKind()))
		if err != nil {
			return nil, err
		}
		return []found{surveyTable(g, title)}, nil
	}
	sheets, err := file.SheetsInUse()
	for _, sheet := range sheets {
		g, err := file.Sheet(sheet, mostSurveyed)
		if err != nil {
			return nil, err
		} else if len(sheets) == 1 {
			return []found{surveyTable(g, sheet, title)}, nil
		}
		f := surveyTable(g, sheet)
		if f.sheet = sheet; sheet == heading.PlanSheet && f.kind == "previous" {
			return []found{f}, nil // the other sheets of a plan only explain it
		}
		all = append(all, f)
	}
	return all, err
}

// anyKind knows the headers of every kind.
func anyKind() *headed.Kind {
	return &headed.Kind{Roles: slices.Concat(table.KindNamed("bom").Roles, table.KindNamed("times").Roles[1:3], table.KindNamed("orders").Roles[:1])}
}

func surveyTable(g *grid.Grid, titles ...string) found {
	const mostProfiled = 100
	rows := grid.Head(g.Rows, 0)
	if len(rows) == 0 {
		return found{}
	}
	rows = rows[headed.FindHeader(rows, headed.Source{}, anyKind()):]
	f := surveyHeader(g, rows, kindNamed(titles))
	f.header, f.isNamed = rows[0].Text(), f.kind != "" && f.kind == kindNamed(titles)
	_, _, _ = headed.ReadGrid(g, headed.Source{HeaderRow: rows[0].Number, Hidden: "keep"}, new(headed.Kind), func(r *headed.Reader) *found {
		if spare := r.Spare(); f.kind == "bom" {
			f.profiles = r.Glance(spare[:min(len(spare), mostProfiled)]...) // it may be very long
		} else {
			f.profiles = r.Study(spare[:min(len(spare), mostProfiled)]...)
		}
		return nil
	})
	return f
}

// listsSupply is true of the header of a stock list or of a list of purchases.
func listsSupply(header []string, named string) bool {
	has := func(test func(headed.Terms) bool) bool { return headed.AnyHeader(header, test) }
	tallies := func(kind sense.Tally) bool { return has(func(t headed.Terms) bool { return sense.TallyOf(t) == kind }) }
	isBuilt := has(func(t headed.Terms) bool {
		return sense.SideOf(t) == sense.Parent || sense.IsLevel(t) || t.Any("customer kunde demand forecast designator") || sense.CountOf(t) == sense.PerCount && !t.Any("uom measure pack box")
	}) || slices.ContainsFunc(header, sense.NamesPeriod)
	isBought := has(func(t headed.Terms) bool { return t.Any("supplier vendor ~lieferant fournisseur proveedor fornitore") })
	hasParent := has(func(t headed.Terms) bool { return sense.SideOf(t) == sense.Product && !sense.IsFact(t) }) &&
		has(func(t headed.Terms) bool {
			return (sense.SideOf(t) == sense.Child || sense.SideOf(t) == sense.Either) && !sense.IsFact(t) && !sense.IsNumbering(t)
		})
	switch {
	case named == "supply":
		return !has(func(t headed.Terms) bool { return sense.SideOf(t) == sense.Parent })
	case isBuilt || named != "" && named != "orders" || named == "orders" && !isBought:
		return false
	case tallies(sense.Stock) && !tallies(sense.Ordered), has(sense.IsPurchase) && (isBought || sense.OrderColumn(header) < 0 && !has(func(t headed.Terms) bool { return t.Only("order") })):
		return true
	}
	return !hasParent && (isBought && has(func(t headed.Terms) bool {
		return sense.MomentOf(t) == sense.Arrival && !t.Only("delivery") || t.Any("order")
	}) ||
		has(func(t headed.Terms) bool {
			return sense.MomentOf(t) == sense.Expiry && t.Any("~expir mhd bestbefore") || t.Any("eta stocktype bestandsart")
		}) && sense.OrderColumn(header) < 0)
}

// listsHours is true of a calendar, whose rows have a day or a shift and the hours from and to which it is worked.
func listsHours(header []string, named string, rows []*grid.Row) bool {
	has := func(words string) bool { return headed.Mentions(header, words) }
	speaksOfDays := slices.ContainsFunc(rows, func(row *grid.Row) bool {
		return headed.TermsOf(strings.Join(row.Text(), " ")).Any("shift schicht weekday monday montag mon dayofweek break")
	})
	return named == "" && speaksOfDays && has("from start begin von beginn") && has("to end until bis ende") &&
		!has("order qty quantity") && !headed.AnyHeader(header, func(t headed.Terms) bool { return sense.SideOf(t) != sense.NoSide })
}

// listsLaunches is true of a header that has an order, a time and a line, and no product.
func listsLaunches(header []string) bool {
	roles := headed.MatchRoles(header, table.KindNamed("actuals").Roles, nil)
	has := func(role string) bool { return len(roles[role].Columns) > 0 }
	return has("order") && has("time") && !has("product") && (has("line") || len(header) == 2)
}

// listsTasks is true of a header with tasks and their predecessors. A routing may have those too, but for each product and station.
func listsTasks(header []string) bool {
	roles := headed.MatchRoles(header, table.KindNamed("tasks").Roles, nil)
	has := func(role string) bool { return len(roles[role].Columns) > 0 }
	isCalledTask := has("task") && roles["task"].Tier <= 1
	return has("task") && has("after") && (isCalledTask || has("time") && (!has("product") || !has("station"))) || isCalledTask && has("time") && !has("product") && !has("station")
}

func surveyHeader(g *grid.Grid, rows []*grid.Row, named string) found {
	header := rows[0].Text()
	roles := headed.MatchRoles(header, anyKind().Roles, nil)
	has := func(role string, tier int) bool { return len(roles[role].Columns) > 0 && roles[role].Tier <= tier }
	isList := has("order", headed.VagueTier) || has("order", headed.Tiers) && named == "orders"
	isSurelyList := (has("order", 1) || sense.OrderColumn(header) >= 0) && (!has("part", 1) || !has("product", headed.Tiers) && slices.ContainsFunc(header, isOfProgress))
	switch {
	case heading.IsPlan(header) && named != "orders", named == "previous" && (isList || has("product", headed.Tiers)):
		return found{kind: "previous"}
	case listsHours(header, named, rows):
		return found{kind: shifts}
	case named == "" && listsLaunches(header):
		return found{kind: actuals}
	case listsTasks(header):
		return found{kind: "tasks"}
	case listsSupply(header, named):
		return found{kind: "supply"}
	case sense.HasPartsAndOperations(header):
		return found{kind: "times", hasBOM: true}
	case len(rows) > 2 && sense.IsUnitRow(rows[1]), has("station", headed.Tiers) && has("time", headed.Tiers), !isSurelyList && recognises(g, "times") && (named != "bom" || !recognises(g, "bom")):
		return found{kind: "times"}
	case isSurelyList, numbersOrders(rows, named):
		return found{kind: "orders"}
	case named != "demand" && named != "orders" && recognises(g, "bom"):
		return found{kind: "bom"}
	case has("part", headed.Tiers) && has("quantity", headed.Tiers) && (has("product", headed.Tiers) || len(header) > 2 && named != "demand" && roles["part"].Columns[0] > 0):
		return found{kind: "bom"}
	case isList:
		return found{kind: "orders"}
	case len(header) < 2 || len(rows) < 2:
		return found{}
	}
	if first := headed.TermsOf(header[0]); sense.IsPeriod(first) && !headed.LooksNumeric(rows[1].At(0)) && (named == "" || named == "orders") {
		named = "demand"
	}
	f := surveyColumns(rows)
	switch {
	case named == "" && f.kind != "times" && has("part", 1) && roles["part"].Columns[0] == 0 && f.columns > 1 && !has("quantity", headed.Tiers) && f.kind != "demand":
		f.kind = "bom" // with parts down
	case f.kind == "products" && (named == "orders" || named != "" && named != "products" && named != "previous" && f.columns > 0 || named == "bom" && len(header) <= 3):
		f.kind = named // with headers that we do not know, which reading will say
	case f.kind == "products" && named != "products" && !has("product", headed.Tiers):
		f.kind = ""
	case f.kind != "products" && (named == "bom" || named == "times" || named == "demand"), f.kind == numbers && named == "products":
		f.kind = named
	}
	return f
}

func isOfProgress(header string) bool {
	return sense.IsStatus(headed.TermsOf(header)) || sense.TallyOf(headed.TermsOf(header)) == sense.Done
}

// numbersOrders is true of a list of production orders whose first column is only headed No. or Reference.
func numbersOrders(rows []*grid.Row, named string) bool {
	header := rows[0].Text()
	seen, first := map[string]bool{}, sense.SkipMargin(header, 0)
	for _, next := range rows[1:] {
		seen[next.TextAt(first)] = true
	}
	has := func(test func(headed.Terms) bool) bool { return headed.AnyHeader(header, test) }
	names := func(t headed.Terms) bool { return sense.SideOf(t) != sense.NoSide || t.Any("sourceno") }
	isToBeMade := func(t headed.Terms) bool {
		return sense.TallyOf(t) == sense.Ordered && t.Any("produce manufacture fabriquer fabricar")
	}
	return len(header) > 2 && sense.IsOwnNumber(header[first]) && len(seen) == len(rows)-1 && has(names) && (named == "orders" || has(isToBeMade) || headed.Key(header[first]) == "production")
}

// statesUnit is true of "Weld (s)" and weld_min, but not of a name such as CART-S.
func statesUnit(header string) bool {
	t := headed.TermsOf(header)
	return headed.UnitAmong(header).Known() && (len(t[len(t)-1]) > 1 || !strings.HasSuffix(strings.ToLower(header), "-"+t[len(t)-1]))
}

func recognises(g *grid.Grid, kind string) bool {
	plain, _, _ := headed.ReadGrid(g, headed.Source{Hidden: "keep"}, table.KindNamed(kind), func(r *headed.Reader) *bool { return new(matrix.Recognises(r)) })
	return plain != nil && *plain
}

// kindNamed finds a kind's title among the words of a name such as "2026-03 BOM export".
func kindNamed(titles []string) string {
	for _, title := range titles {
		words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) })
		words = append(words, strings.Join(words, ""))
		for _, k := range table.Kinds() {
			if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(k.Titles, word) }) {
				return k.Name
			}
		}
	}
	return ""
}

// surveyColumns judges a table with products down by what is across.
func surveyColumns(rows []*grid.Row) found {
	stations := regexp.MustCompile(`^(station|st|ws|op|s)\d+$`)
	header := rows[0].Text()
	f, words := found{kind: numbers}, 0
	var values []float64
	products := slices.IndexFunc(rows[1].Cells, func(c grid.Cell) bool { return !grid.Blank(c) })
	for column := products + 1; column < len(header); column++ {
		sampled, texts, clocks := sampleColumn(rows[1:], column)
		switch name := headed.Key(header[column]); {
		case texts > len(sampled):
			if !headed.IsDescriptive(header[column]) {
				words++
			}
			continue
		case clocks || statesUnit(header[column]) && len(headed.TermsOf(header[column])) > 1 || headed.UnitAmong(header[max(products, 0)]).Known() || stations.MatchString(name):
			f.kind = "times"
		case sense.NamesPeriod(header[column]) || sense.IsDemand(headed.TermsOf(header[column])) && !headed.TermsOf(header[column]).Any("volume") || headed.Among("amount count usage")(rows[0].At(column)):
			f.kind = "demand"
		}
		f.columns, values = f.columns+1, append(values, sampled...)
	}
	if f.columns == 0 || f.kind == numbers && words >= f.columns {
		return found{kind: "products", columns: f.columns}
	}
	if slices.Sort(values); len(values) > 0 {
		f.fractions = slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
		f.typical = values[len(values)/2]
	}
	return f
}

func sampleColumn(rows []*grid.Row, column int) (numbers []float64, texts int, clocks bool) {
	for _, r := range rows {
		switch c := r.At(column); {
		case headed.LooksNumeric(c):
			value, _ := headed.ParseNumber(strings.Replace(c.Text, ",", ".", 1), '.')
			numbers, clocks = append(numbers, value), clocks || strings.Contains(c.Text, ":")
		case !headed.IsNothing(c.Text) && c.Kind != grid.Uncalculated:
			texts++
		}
	}
	return numbers, texts, clocks
}
