package table

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/matrix"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// Found is a table in a file, and what it seems to be.
type Found struct {
	// Sheet is empty unless the file has several sheets in use.
	Sheet string
	// Kind is the label of a table block. It is [Numbers] if only other tables can
	// tell, and empty if this is no table that we know.
	Kind string
	// Columns and Typical describe Numbers: how many columns they fill, and their median.
	Columns int
	Typical float64
	// Fractions says that some are not whole, so that they are no demand.
	Fractions bool
	// IsNamed says that its sheet or its file is named after its kind.
	IsNamed bool
	// HasBOM says that a table of times is a bill of materials too.
	HasBOM bool
}

// Numbers is products down and numbers across: a wide bill of materials, wide times or a demand.
const Numbers = "numbers"

// Survey says what each table in a file seems to be, going by its headers, then by
// the name of its sheet or file, then by its first rows.
func Survey(path string) ([]Found, error) {
	file, err := grid.Open(path)
	if err != nil {
		return nil, err
	}
	k, title := anyKind(), textfile.Stem(path)
	if file.HasSheets() {
		return surveySheets(file, title)
	}
	g, err := file.Text(headed.Dialect(headed.Source{}, k))
	if err != nil {
		// Headers are mostly ASCII, so any code page will do to tell the kind.
		if g, _ = file.Text(headed.Dialect(headed.Source{Encoding: "cp850"}, k)); g == nil {
			return nil, err
		}
	}
	return []Found{survey(g, k, title)}, nil
}

func surveySheets(book *grid.File, title string) ([]Found, error) {
	sheets, err := book.SheetsInUse()
	if err != nil {
		return nil, err
	}
	var all []Found
	for _, sheet := range sheets {
		g, err := book.Sheet(sheet, grid.HeadSize)
		if err != nil {
			return nil, err
		}
		if len(sheets) == 1 {
			return []Found{survey(g, anyKind(), sheet, title)}, nil
		}
		found := survey(g, anyKind(), sheet)
		if found.Sheet = sheet; sheet == heading.PlanSheet && found.Kind == "previous" {
			return []Found{found}, nil // the other sheets of a plan only explain it
		}
		all = append(all, found)
	}
	return all, nil
}

// anyKind knows the headers of every kind.
func anyKind() *headed.Kind {
	return &headed.Kind{Roles: slices.Concat(bomKind().Roles, timesKind().Roles[1:3], []headed.Role{orderRole()})}
}

func survey(g *grid.Grid, k *headed.Kind, titles ...string) Found {
	rows := grid.Head(g.Rows, 0)
	if len(rows) == 0 {
		return Found{}
	}
	rows = rows[headed.FindHeader(rows, headed.Source{}, k):]
	header, named := rows[0].Text(), kindNamed(titles)
	roles := headed.MatchRoles(header, k.Roles, nil)
	has := func(role string, tier int) bool { return len(roles[role].Columns) > 0 && roles[role].Tier <= tier }
	isList := has("order", headed.VagueTier) || has("order", headed.Tiers) && named == "orders"
	isSurelyList := (has("order", 1) || findOrderColumn(header) >= 0) && !has("part", 1)
	switch {
	case heading.IsPlan(header) && named != "orders", named == "previous" && (isList || has("product", headed.Tiers)):
		return Found{Kind: "previous"}
	case sense.HasPartsAndOperations(header):
		return Found{Kind: "times", HasBOM: true}
	case len(rows) > 2 && sense.IsUnitRow(rows[1]), has("station", headed.Tiers) && has("time", headed.Tiers), !isSurelyList && recognises(g, timesKind()) && (named != "bom" || !recognises(g, bomKind())):
		return Found{Kind: "times"}
	case isSurelyList, numbersOrders(rows, named):
		return Found{Kind: "orders"}
	case named != "demand" && named != "orders" && recognises(g, bomKind()):
		return Found{Kind: "bom"}
	case has("part", headed.Tiers) && has("quantity", headed.Tiers) && (has("product", headed.Tiers) || len(header) > 2 && named != "demand" && roles["part"].Columns[0] > 0):
		return Found{Kind: "bom"}
	case isList:
		return Found{Kind: "orders"}
	case len(header) < 2 || len(rows) < 2:
		return Found{}
	}
	if first := headed.TermsOf(header[0]); sense.IsPeriod(first) && !headed.LooksNumeric(rows[1].At(0)) && (named == "" || named == "orders") {
		named = "demand"
	}
	found := surveyColumns(rows)
	switch {
	case named == "" && found.Kind != "times" && has("part", 1) && roles["part"].Columns[0] == 0 && found.Columns > 1 && !has("quantity", headed.Tiers) && found.Kind != "demand":
		found.Kind = "bom" // with parts down
	case found.Kind == "products" && (named == "orders" || named != "" && named != "products" && named != "previous" && found.Columns > 0 || named == "bom" && len(header) <= 3):
		found.Kind = named // with headers that we do not know, which reading will say
	case found.Kind == "products" && named != "products" && !has("product", headed.Tiers):
		found.Kind = ""
	case found.Kind != "products" && (named == "bom" || named == "times" || named == "demand"), found.Kind == Numbers && named == "products":
		found.Kind = named
	}
	found.IsNamed = found.Kind == kindNamed(titles)
	return found
}

// numbersOrders is true of a list of production orders whose first column is only headed No. or Reference.
func numbersOrders(rows []*grid.Row, named string) bool {
	header := rows[0].Text()
	numbers, first := map[string]bool{}, skipMargin(header, 0)
	for _, next := range rows[1:] {
		numbers[next.TextAt(first)] = true
	}
	has := func(test func(headed.Terms) bool) bool {
		return slices.ContainsFunc(header, func(text string) bool { return test(headed.TermsOf(text)) })
	}
	names := func(t headed.Terms) bool { return sense.SideOf(t) != sense.NoSide || t.Any("sourceno") }
	isToBeMade := func(t headed.Terms) bool {
		return sense.IsUnitCount(t) && t.Any("produce manufacture fabriquer fabricar")
	}
	return len(header) > 2 && isOwnNumber(header[first], len(numbers) == len(rows)-1) && has(names) && (named == "orders" || has(isToBeMade) || headed.Key(header[first]) == "production")
}

// statesUnit is true of "Weld (s)" and weld_min, but not of a name such as CART-S.
func statesUnit(header string) bool {
	t := headed.TermsOf(header)
	return headed.UnitAmong(header).Known() && (len(t[len(t)-1]) > 1 || !strings.HasSuffix(strings.ToLower(header), "-"+t[len(t)-1]))
}

func recognises(g *grid.Grid, k *headed.Kind) bool {
	plain, _, _ := headed.ReadGrid(g, headed.Source{}, k, func(r *headed.Reader) *bool { return new(matrix.Recognises(r)) })
	return plain != nil && *plain
}

// kindNamed finds a kind's title among the words of a name such as "2026-03 BOM export".
func kindNamed(titles []string) string {
	for _, title := range titles {
		words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) })
		words = append(words, strings.Join(words, ""))
		for _, k := range []*headed.Kind{previousKind(), bomKind(), timesKind(), demandKind(), ordersKind(), productsKind()} {
			if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(k.Titles, word) }) {
				return k.Name
			}
		}
	}
	return ""
}

// surveyColumns judges a table with products down by what is across.
func surveyColumns(rows []*grid.Row) Found {
	stations := regexp.MustCompile(`^(station|st|ws|op|s)\d+$`)
	header, quantity := rows[0].Text(), quantityRole()
	found, words := Found{Kind: Numbers}, 0
	var values []float64
	products := slices.IndexFunc(rows[1].Cells, func(c grid.Cell) bool { return !grid.Blank(c) })
	for column := products + 1; column < len(header); column++ {
		numbers, texts, clocks := sampleColumn(rows[1:], column)
		switch name := headed.Key(header[column]); {
		case texts > len(numbers):
			if !headed.IsDescriptive(header[column]) {
				words++
			}
			continue
		case clocks || statesUnit(header[column]) && len(headed.TermsOf(header[column])) > 1 || headed.UnitAmong(header[max(products, 0)]).Known() || stations.MatchString(name):
			found.Kind = "times"
		case quantity.Tier(name) >= 0 || namesPeriod(header[column]) || sense.IsUnitCount(headed.TermsOf(header[column])):
			found.Kind = "demand"
		}
		found.Columns, values = found.Columns+1, append(values, numbers...)
	}
	if found.Columns == 0 || found.Kind == Numbers && words >= found.Columns {
		return Found{Kind: "products", Columns: found.Columns}
	}
	if slices.Sort(values); len(values) > 0 {
		found.Fractions = slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
		found.Typical = values[len(values)/2]
	}
	return found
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
