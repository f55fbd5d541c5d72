package headed

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// FindHeader returns which of a table's first rows is the header: the one with the
// most known headers, or else the first that is about as full as the rest.
func FindHeader(rows []*grid.Row, src Source, k *Kind) int {
	if src.HeaderRow > 0 || rows[0].Number == 0 { // a query's names
		return 0
	}
	fills := make([]int, len(rows))
	for i, r := range rows {
		fills[i] = r.Filled()
	}
	usual := slices.Sorted(slices.Values(fills))[len(fills)/2]
	best, bestRank := -1, []int{1}
	for i, r := range rows {
		isTitle := fills[i] == 1 && usual > 1
		// A line of the type Item, in PCS, has known words too.
		isData := slices.ContainsFunc(rows[:i], func(above *grid.Row) bool {
			return (fills[i] > 2 || best >= 0 && above == rows[best]) && mayBeData(r, above) && !slices.ContainsFunc(above.Cells, LooksNumeric)
		})
		if rank := []int{knownHeaders(r, src, k), fills[i]}; !isTitle && !isData && slices.Compare(rank, bestRank) > 0 {
			best, bestRank = i, rank
		}
	}
	if best >= 0 {
		return best
	}
	for i, r := range rows {
		// The corner above the products may be blank.
		if fills[i] >= usual || fills[i] == usual-1 && len(r.Text()) >= usual {
			return i
		}
	}
	return 0
}

// knownHeaders counts the columns that a row would give a meaning.
func knownHeaders(r *grid.Row, src Source, k *Kind) int {
	const mostSearched = 1000 // a wide table's products are not further right than that
	header := r.Text()
	header = header[:min(len(header), mostSearched)]
	count := len(MatchRoles(header, k.Roles, nil))
	for _, theirs := range src.Columns {
		isLetter := len(theirs) == 1 && int(theirs[0]-'A') < len(header) // which any cell may hold by chance
		if theirs != "" && !isLetter && heading.Index(header, theirs) >= 0 {
			count += 2
		}
	}
	return count
}

// Match is the columns that fit a role best.
type Match struct {
	Columns []int
	Tier    int
}

// MatchRoles gives each role the columns that fit it best and no other role better.
func MatchRoles(header []string, roles []Role, taken map[int]bool) map[string]Match {
	keys := make([]string, len(header))
	for column, text := range header {
		if !taken[column] && strings.ContainsFunc(text, func(r rune) bool { return r > '9' }) {
			keys[column] = Key(text)
		}
	}
	matches := map[string]Match{}
	for tier := range Tiers {
		for _, wanted := range roles {
			if _, done := matches[wanted.Name]; done {
				continue
			}
			var columns []int
			for column, headerKey := range keys {
				if headerKey != "" && !endsInDigit(headerKey) && wanted.Tier(headerKey) == tier {
					columns, keys[column] = append(columns, column), ""
				}
			}
			if len(columns) > 0 {
				matches[wanted.Name] = Match{columns, tier}
			}
		}
	}
	// Of two vague names, such as Item and Material, the parent comes first.
	if product, part := matches["product"], matches["part"]; product.Tier >= VagueTier && part.Tier >= VagueTier && product.Columns[0] > part.Columns[0] {
		matches["product"], matches["part"] = part, product
	}
	return matches
}

func endsInDigit(text string) bool { return IsDigit(text[len(text)-1]) }

// readHeader finds the header and applies the settings that name columns.
func (r *Reader) readHeader() {
	rows := grid.Head(r.Grid.Rows, r.Src.HeaderRow)
	if len(rows) == 0 || r.Src.HeaderRow > 0 && rows[0].Number != r.Src.HeaderRow {
		if r.Src.HeaderRow > 0 {
			r.Fail(r.At(r.Src.HeaderRow, -1), "header_row names this row, but it is empty.")
		} else {
			r.Fail(r.Grid.At, "The file is empty.")
		}
		return
	}
	index := FindHeader(rows, r.Src, r.Kind)
	r.HeaderRow, r.Header, r.title, r.Sample = rows[index].Number, rows[index].Text(), rows[:index], rows[index+1:]
	if rows[index].Broken != "" {
		r.Fail(r.At(r.HeaderRow, -1), "%s", rows[index].Broken)
		return
	}
	if index > 0 && !r.Src.Headerless && mayBeData(rows[index], rows[index-1]) {
		r.Ask(r.At(r.HeaderRow, -1), "This row could be the header, or data under a header above it.",
			Set("header_row", strconv.Itoa(r.HeaderRow), "if it is the header"), Set("header_row", strconv.Itoa(rows[index-1].Number), "if the row above is the header"))
	}
	for column, c := range rows[index].Cells {
		r.CheckValue(r.At(r.HeaderRow, column), c)
	}
	if isData, isSure := r.startsWithData(); r.Src.Headerless || isSure {
		r.dropHeader(rows)
	} else if isData {
		r.Ask(r.At(r.HeaderRow, -1), "The first row is like the rest, so the table seems to have no header.",
			Set("header_row", "0", "if it has none").LikelyIf(true), Set("header_row", strconv.Itoa(r.HeaderRow), "if this row is the header"))
		return
	}
	if len(rows) == grid.HeadSize {
		r.widenSample()
	}
	r.readsExactly = isExact(r.Kind, r.Header) || r.isQuery()
	r.applySettings()
	r.matchHeaders()
	r.findFilters()
}

// widenSample adds a stretch of rows for each column that the first rows leave blank, as those of a bill's roots do.
func (r *Reader) widenSample() {
	const mostSought = 200 // a table with more columns has one for each part or station, and is mostly blank
	var blank []int
	for column, text := range r.Header {
		if len(r.Header) <= mostSought && text != "" && !slices.ContainsFunc(r.Sample, func(next *grid.Row) bool { return !IsNull(next.TextAt(column)) }) {
			blank = append(blank, column)
		}
	}
	wanted := 0
	for next := range r.PlainRows() {
		before := len(blank)
		if blank = slices.DeleteFunc(blank, func(column int) bool { return !IsNull(next.TextAt(column)) }); len(blank) < before {
			wanted = grid.HeadSize
		}
		if wanted > 0 {
			wanted, r.Sample = wanted-1, append(r.Sample, next.Clone())
		} else if len(blank) == 0 {
			return
		}
	}
}

// mayBeData is true of a header that could be a row of data, for a product called Model, say.
func mayBeData(header, above *grid.Row) bool {
	return above.Filled() >= header.Filled() && slices.ContainsFunc(header.Cells, LooksNumeric)
}

// Dialect says how to read a text file as a table of some kind. It favours the separator that
// yields the most known headers, and then the most rows as wide as the header.
func Dialect(src Source, k *Kind) grid.Dialect {
	return grid.Dialect{Encoding: src.Encoding, Separator: src.Separator, Fit: func(all iter.Seq[*grid.Row]) []int {
		rows := grid.Head(all, src.HeaderRow)
		if len(rows) == 0 {
			return nil
		}
		rows = rows[FindHeader(rows, src, k):]
		header, alike, parted := rows[0], 0, 0
		for _, r := range rows {
			if len(r.Cells) > 1 && len(r.Cells) == len(header.Cells) {
				alike++
			}
		}
		if len(header.Text()) > 1 {
			parted = 1
		}
		return []int{parted, knownHeaders(header, src, k), alike}
	}}
}

// startsWithData reports whether the row that was taken for the header is like those below it,
// where no header could be: all along a long table, or surely over a quantity or a part that is named by its letter.
func (r *Reader) startsWithData() (isData, isSure bool) {
	if len(r.Sample) == 0 || r.Src.HeaderRow > 0 || r.isQuery() || knownHeaders(&grid.Row{Cells: lists.Map(r.Header, textCell)}, r.Src, r.Kind) > 0 {
		return false, false
	}
	var byLetter bool
	var numbers, names, unlike int
	for column, text := range r.Header {
		isNumber := LooksNumeric(textCell(text))
		switch below := r.Sample[0].At(column); {
		case IsNull(text) || IsNull(below.Text):
		case isNumber != LooksNumeric(below) || IsDescriptive(text):
			unlike++
			continue
		case isNumber:
			numbers++
		case text == below.Text && numbers > 1: // such as EA, which no header would repeat
			names += 2
		default:
			names++
		}
		for ours, theirs := range r.Src.Columns {
			byLetter = byLetter || theirs == fault.ColumnLetters(column) && ours != "product" && r.Kind.hasRole(ours) && strings.ContainsAny(text, "0123456789")
		}
	}
	return unlike == 0 && (byLetter || r.Kind.MayBeLong && names >= 2 && numbers > 0), unlike == 0 && byLetter
}

func textCell(text string) grid.Cell { return grid.Cell{Text: text} }

// dropHeader heads each column by its letter, and starts the data below any title.
func (r *Reader) dropHeader(rows []*grid.Row) {
	first := max(0, slices.IndexFunc(rows, func(row *grid.Row) bool { return row.Filled() > 1 }))
	r.Src.Headerless = true
	r.HeaderRow, r.Header, r.title, r.Sample = rows[first].Number-1, nil, rows[:first], rows[first:]
	for _, row := range r.Sample {
		for column := len(r.Header); column < len(row.Text()); column++ {
			r.Header = append(r.Header, fault.ColumnLetters(column))
		}
	}
}

// Title returns the cells above the header that are not blank, row by row.
func (r *Reader) Title() (texts []string) {
	for _, above := range r.title {
		texts = append(texts, slices.DeleteFunc(above.Text(), func(text string) bool { return text == "" })...)
	}
	return texts
}

func (r *Reader) isQuery() bool { return r.Grid.At.Names != nil }
