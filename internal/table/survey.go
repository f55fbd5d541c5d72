package table

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/xlsx"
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
}

// Numbers is products down and numbers across: a wide bill of materials, wide times or a demand.
const Numbers = "numbers"

// Survey says what each table in a file seems to be, going by its headers, then by
// the name of its sheet or file, then by its first rows.
func Survey(path string) ([]Found, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	k, title := anyKind(), strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if !xlsx.Is(data) {
		g, err := openText(data, Source{Path: path}, k)
		if err != nil {
			// Headers are mostly ASCII, so any code page will do to tell the kind.
			if g, _ = openText(data, Source{Path: path, Encoding: "cp850"}, k); g == nil {
				return nil, err
			}
		}
		return []Found{g.survey(k, title)}, nil
	}
	book, err := xlsx.Open(data)
	if err != nil {
		return nil, unreadable(Position{File: path}, err)
	}
	return surveySheets(book, path, title)
}

func surveySheets(book *xlsx.Workbook, path, title string) ([]Found, error) {
	sheets, err := book.SheetsInUse()
	if err != nil {
		return nil, unreadable(Position{File: path}, err)
	}
	var all []Found
	for _, sheet := range sheets {
		g := &grid{at: Position{File: path, Sheet: sheet}}
		rows, err := book.Read(sheet, headSize)
		if err != nil {
			return nil, unreadable(g.at, err)
		}
		if g.fill(rows); len(sheets) == 1 {
			return []Found{g.survey(anyKind(), sheet, title)}, nil
		}
		found := g.survey(anyKind(), sheet)
		if found.Sheet = sheet; sheet == planSheet && found.Kind == "previous" {
			return []Found{found}, nil // the other sheets of a plan only explain it
		}
		all = append(all, found)
	}
	return all, nil
}

// anyKind knows the headers of every kind.
func anyKind() *kind {
	return &kind{roles: slices.Concat(bomKind().roles, timesKind().roles[1:3], []role{orderRole()})}
}

func (g *grid) survey(k *kind, titles ...string) Found {
	rows := head(g.rows, 0)
	if len(rows) == 0 {
		return Found{}
	}
	rows = rows[findHeader(rows, Source{}, k):]
	header, named := rows[0].text(), kindNamed(titles)
	roles := matchRoles(header, k.roles, nil)
	has := func(role string, tier int) bool { return len(roles[role].columns) > 0 && roles[role].tier <= tier }
	isList := has("order", vagueTier) || has("order", tiers) && named == "orders"
	switch {
	case isPlanHeader(header) && named != "orders", named == "previous" && (isList || has("product", tiers)):
		return Found{Kind: "previous"}
	case has("station", tiers) && has("time", tiers):
		return Found{Kind: "times"}
	case has("part", tiers) && has("quantity", tiers) && (has("product", tiers) || len(header) > 2 && named != "demand" && roles["part"].columns[0] > 0):
		return Found{Kind: "bom"}
	case isList:
		return Found{Kind: "orders"}
	case len(header) < 2 || len(rows) < 2:
		return Found{}
	}
	found := surveyColumns(rows)
	switch {
	case named == "bom" && found.Kind == "products" && len(header) <= 3, named == "orders" && found.Kind == "products":
		found.Kind = named // with headers that we do not know, which reading will say
	case found.Kind == "products" && named != "products" && !has("product", tiers):
		found.Kind = ""
	case found.Kind != "products" && (named == "bom" || named == "times" || named == "demand"), found.Kind == Numbers && named == "products":
		found.Kind = named
	}
	return found
}

// kindNamed finds a kind's title among the words of a name such as "2026-03 BOM export".
func kindNamed(titles []string) string {
	for _, title := range titles {
		words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) })
		words = append(words, strings.Join(words, ""))
		for _, k := range []*kind{previousKind(), bomKind(), timesKind(), demandKind(), ordersKind(), productsKind()} {
			if slices.ContainsFunc(words, func(word string) bool { return slices.Contains(k.titles, word) }) {
				return k.name
			}
		}
	}
	return ""
}

// surveyColumns judges a table with products down by what is across.
func surveyColumns(rows []*row) Found {
	periods := regexp.MustCompile(`^((mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(day)?|(day|week|wk|kw|cw|shift)\d+|\d{6,8}|today|demand|forecast|volume|bedarf)$`)
	stations := regexp.MustCompile(`^(station|st|ws|op|s)\d+$`)
	header, quantity := rows[0].text(), quantityRole()
	found, words := Found{Kind: Numbers}, 0
	var values []float64
	products := slices.IndexFunc(rows[1].cells, func(c cell) bool { return !blank(c) })
	for column := products + 1; column < len(header); column++ {
		numbers, texts, clocks := sampleColumn(rows[1:], column)
		_, remark := cutRemark(header[column])
		switch name := key(header[column]); {
		case texts > len(numbers):
			if !isDescriptive(header[column]) {
				words++
			}
			continue
		case clocks || secondsPer(remark) > 0 || stations.MatchString(name):
			found.Kind = "times"
		case quantity.tier(name) >= 0 || periods.MatchString(name) && (!isDigit(name[0]) || name != header[column]):
			found.Kind = "demand"
		}
		found.Columns, values = found.Columns+1, append(values, numbers...)
	}
	if found.Columns == 0 || found.Kind == Numbers && words >= found.Columns {
		return Found{Kind: "products"}
	}
	if slices.Sort(values); len(values) > 0 {
		found.Typical = values[len(values)/2]
	}
	return found
}

func sampleColumn(rows []*row, column int) (numbers []float64, texts int, clocks bool) {
	for _, r := range rows {
		switch c := r.at(column); {
		case looksNumeric(c):
			value, _ := parseNumber(strings.Replace(c.Text, ",", ".", 1), '.')
			numbers, clocks = append(numbers, value), clocks || strings.Contains(c.Text, ":")
		case !isNothing(c.Text) && c.Kind != xlsx.Uncalculated:
			texts++
		}
	}
	return numbers, texts, clocks
}
