package headed

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
)

// FindHeader returns which of a table's first rows is the header: the one with the
// most known headers, or else the first that is about as full as the rest.
func FindHeader(rows []*grid.Row, src Source, k *Kind) int {
	if src.HeaderRow > 0 {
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
		if rank := []int{knownHeaders(r, src, k), fills[i]}; !isTitle && slices.Compare(rank, bestRank) > 0 {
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
		if theirs != "" && heading.Index(header, theirs) >= 0 {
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
			r.Settle(r.At(r.Src.HeaderRow, -1), "header_row", "", "header_row names this row, but it is empty.")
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
	if index > 0 && mayBeData(rows[index], rows[index-1]) {
		r.Settle(r.At(r.HeaderRow, -1), "header_row", "",
			"This row could be the header, or data under a header above it. Say which row is the header, as in header_row = %d.", r.HeaderRow)
	}
	for column, c := range rows[index].Cells {
		r.CheckValue(r.At(r.HeaderRow, column), c)
	}
	r.applySettings()
	r.matchHeaders()
}

// mayBeData is true of a header that could be a row of data, for a product called Model, say.
func mayBeData(header, above *grid.Row) bool {
	return above.Filled() >= header.Filled() && slices.ContainsFunc(header.Cells, LooksNumeric)
}

func (r *Reader) applySettings() {
	for _, theirs := range r.Src.Ignore {
		for _, column := range r.findColumns("ignore", theirs) {
			r.Taken[column], r.Ignored[column] = true, true
		}
	}
	for _, theirs := range slices.Sorted(maps.Keys(r.Src.Where)) {
		if columns := r.findColumns("where", theirs); len(columns) > 0 {
			r.filters = append(r.filters, filter{columns[0], r.Src.Where[theirs]})
		}
	}
	for _, ours := range slices.Sorted(maps.Keys(r.Src.Columns)) {
		theirs := r.Src.Columns[ours]
		columns := slices.DeleteFunc(r.findColumns("columns", theirs), func(column int) bool { return r.Ignored[column] })
		switch {
		case len(columns) == 0:
		case len(columns) > 1:
			r.failTwins(ours, columns)
		case r.Taken[columns[0]] || r.Renamed[columns[0]] != "":
			r.Settle(r.At(r.HeaderRow, columns[0]), "columns", "", "columns gives %s more than one name.", fault.Quote(theirs))
		case slices.ContainsFunc(r.Kind.Roles, func(known Role) bool { return known.Name == ours }):
			r.Roles[ours], r.Taken[columns[0]] = Match{Columns: columns}, true
		default:
			r.Renamed[columns[0]] = ours
		}
	}
}

// findColumns finds what a setting names: by header, or else by letter.
func (r *Reader) findColumns(setting, theirs string) []int {
	width := len(r.Header)
	for _, below := range r.Sample {
		width = max(width, len(below.Cells))
	}
	folded := heading.Fold(theirs)
	for _, fits := range []func(int) bool{
		func(column int) bool { return r.Heading(column) == theirs },
		func(column int) bool { return heading.Fold(r.Heading(column)) == folded },
		func(column int) bool { return fault.ColumnLetters(column) == theirs },
	} {
		var columns []int
		for column := range width {
			if fits(column) {
				columns = append(columns, column)
			}
		}
		if len(columns) > 0 {
			return columns
		}
	}
	r.Settle(r.At(r.HeaderRow, -1), setting, "", "%s names %s, but no column has that header.%s", setting, fault.Quote(theirs), suggest.Hint(theirs, r.Header))
	return nil
}

// matchHeaders gives the roles that no setting has filled to the headers that fit.
func (r *Reader) matchHeaders() {
	reserved := maps.Clone(r.Taken)
	for column := range r.Renamed {
		reserved[column] = true
	}
	open := slices.DeleteFunc(slices.Clone(r.Kind.Roles), func(known Role) bool { return r.Has(known.Name) })
	maps.Copy(r.Roles, MatchRoles(r.Header, open, reserved))
}

// Has reports whether a column fits the role.
func (r *Reader) Has(role string) bool { return len(r.Roles[role].Columns) > 0 }

// Column claims the column of a role, or returns -1 if the table has none.
func (r *Reader) Column(role string) int {
	columns := r.Roles[role].Columns
	if len(columns) == 0 {
		return -1
	}
	if len(columns) > 1 {
		r.failTwins(role, columns)
	}
	r.Claim(columns[0])
	return columns[0]
}

// Require is column for a role that the table must have.
func (r *Reader) Require(role string) int {
	if !r.Has(role) {
		r.Settle(r.At(r.HeaderRow, -1), "columns", "", "No column is headed %q. The headers are %s. Name the one to use, as in columns = { %s = %s }.%s",
			role, fault.QuoteAll(r.Header), role, fault.Quote(r.SpareHeader(role)), r.separatorHint())
	}
	return r.Column(role)
}

// SpareHeader picks a header to show in an example.
func (r *Reader) SpareHeader(role string) string {
	spare := slices.Clone(r.Header)
	for _, m := range r.Roles {
		if m.Columns[0] < len(spare) {
			spare[m.Columns[0]] = ""
		}
	}
	spare = slices.DeleteFunc(spare, func(text string) bool { return text == "" })
	if nearest := suggest.Nearest(role, spare); nearest != "" {
		return nearest
	}
	return append(spare, "Header")[0]
}

func (r *Reader) separatorHint() string {
	if len(r.Header) > 1 || r.Grid.Separator == 0 {
		return ""
	}
	return ` If the file has several columns, name what parts them, as in separator = ";".`
}

// ProductsDown claims the column of products in a table whose other columns are
// free: the one so headed, or else the first.
func (r *Reader) ProductsDown() int {
	first := r.FirstColumn()
	m, found := r.Roles["product"]
	switch {
	case !found:
		m.Columns = []int{first}
		r.checkHeaderIsNotData(first)
	case m.Tier > 0 && !r.Taken[first] && (m.Columns[0] == first || r.outranks(first, m.Columns[0])):
		m.Columns = []int{first}
	}
	r.Roles["product"] = m
	return r.Column("product")
}

// outranks reports whether the first column has the products, although a later one is
// headed Model or the like: that may be the name of a part, a station or an attribute.
func (r *Reader) outranks(first, later int) bool {
	switch header := r.Heading(first); {
	case header == "" || IsBookkeeping(header):
		return false
	case r.Kind.Name == "products" || ProductRole().Tier(Key(header)) >= 0:
		return true
	}
	numbers := r.AreMostlyNumbers([]int{first, later})
	return !numbers[0] && numbers[1] && !IsDescriptive(r.Heading(first))
}

// FirstColumn skips an empty margin, and columns that a setting has taken.
func (r *Reader) FirstColumn() int {
	for column := range r.Header {
		inUse := r.Header[column] != "" || slices.ContainsFunc(r.Sample, func(below *grid.Row) bool { return !grid.Blank(below.At(column)) })
		if inUse && !r.Taken[column] && r.Renamed[column] == "" && !r.IsFilter(column) {
			return column
		}
	}
	return 0
}

// checkHeaderIsNotData keeps a table without a header from losing its first row.
func (r *Reader) checkHeaderIsNotData(products int) {
	if r.Src.HeaderRow > 0 || r.Heading(products) == "" || len(r.Header) <= products+1 {
		return
	}
	if last := r.Header[len(r.Header)-1]; LooksNumeric(grid.Cell{Text: last}) {
		r.Settle(r.At(r.HeaderRow, -1), "header_row", "",
			`The table seems to have no header: it starts with %s. Add a header row that starts with "product", or set header_row = %d if this is one.`,
			fault.QuoteAll(r.Header), r.HeaderRow)
	}
}

func (r *Reader) failTwins(role string, columns []int) {
	first, second := columns[0], columns[1]
	r.Settle(r.At(r.HeaderRow, second), "columns", "", "Both %s in column %s and %s in column %s could be the %s. Choose by letter, as in columns = { %[5]s = %[2]q }.",
		fault.Quote(r.Heading(first)), fault.ColumnLetters(first), fault.Quote(r.Heading(second)), fault.ColumnLetters(second), role)
}

// FreeColumn is a column that is named by its header: a part, a station, a demand or an attribute.
type FreeColumn struct {
	Index int
	Name
}

// FreeColumns claims the columns that are left. Two whose names are the same, as
// identity sees them, are a fault.
func (r *Reader) FreeColumns(identity func(string) string) []FreeColumn {
	var free []FreeColumn
	seen := map[string]int{}
	for column, text := range r.Header {
		if renamed := r.Renamed[column]; renamed != "" {
			text = renamed
		}
		if r.Taken[column] || text == "" {
			continue
		}
		at := r.At(r.HeaderRow, column)
		if first, twice := seen[identity(text)]; twice {
			r.Settle(at, "ignore", "", "The header %s is also in column %s. Rename one, or leave this one out with ignore = [%q].", fault.Quote(text), fault.ColumnLetters(first), fault.ColumnLetters(column))
			continue
		}
		seen[identity(text)] = column
		r.Claim(column)
		free = append(free, FreeColumn{column, Name{strings.Clone(text), at}})
	}
	return free
}

// Heading gives "" beyond the header's end.
func (r *Reader) Heading(column int) string {
	if column < len(r.Header) {
		return r.Header[column]
	}
	return ""
}

// IgnoreSetting is the setting that leaves a column out.
func (r *Reader) IgnoreSetting(column int) string {
	return fmt.Sprintf("ignore = [%s]", fault.Quote(r.Heading(column)))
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
