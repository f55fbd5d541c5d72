package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/suggest"
)

// findHeader returns which of a table's first rows is the header: the one with the
// most known headers, or else the first that is about as full as the rest.
func findHeader(rows []*row, src Source, k *kind) int {
	if src.HeaderRow > 0 {
		return 0
	}
	fills := make([]int, len(rows))
	for i, r := range rows {
		fills[i] = r.filled()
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
		if fills[i] >= usual || fills[i] == usual-1 && len(r.text()) >= usual {
			return i
		}
	}
	return 0
}

// knownHeaders counts the columns that a row would give a meaning.
func knownHeaders(r *row, src Source, k *kind) int {
	const mostSearched = 1000 // a wide table's products are not further right than that
	header := r.text()
	header = header[:min(len(header), mostSearched)]
	count := len(matchRoles(header, k.roles, nil))
	for _, theirs := range src.Columns {
		if theirs != "" && indexOfName(header, theirs) >= 0 {
			count += 2
		}
	}
	return count
}

// match is the columns that fit a role best.
type match struct {
	columns []int
	tier    int
}

// matchRoles gives each role the columns that fit it best and no other role better.
func matchRoles(header []string, roles []role, taken map[int]bool) map[string]match {
	keys := make([]string, len(header))
	for column, text := range header {
		if !taken[column] && strings.ContainsFunc(text, func(r rune) bool { return r > '9' }) {
			keys[column] = key(text)
		}
	}
	matches := map[string]match{}
	for tier := range tiers {
		for _, wanted := range roles {
			if _, done := matches[wanted.name]; done {
				continue
			}
			var columns []int
			for column, headerKey := range keys {
				if headerKey != "" && !endsInDigit(headerKey) && wanted.tier(headerKey) == tier {
					columns, keys[column] = append(columns, column), ""
				}
			}
			if len(columns) > 0 {
				matches[wanted.name] = match{columns, tier}
			}
		}
	}
	// Of two vague names, such as Item and Material, the parent comes first.
	if product, part := matches["product"], matches["part"]; product.tier >= vagueTier && part.tier >= vagueTier && product.columns[0] > part.columns[0] {
		matches["product"], matches["part"] = part, product
	}
	return matches
}

func endsInDigit(text string) bool { return isDigit(text[len(text)-1]) }

// readHeader finds the header and applies the settings that name columns.
func (r *reader) readHeader() {
	rows := head(r.grid.rows, r.src.HeaderRow)
	if len(rows) == 0 || r.src.HeaderRow > 0 && rows[0].number != r.src.HeaderRow {
		if r.src.HeaderRow > 0 {
			r.settle(r.at(r.src.HeaderRow, -1), "header_row", "", "header_row names this row, but it is empty.")
		} else {
			r.fail(r.grid.at, "The file is empty.")
		}
		return
	}
	index := findHeader(rows, r.src, r.kind)
	r.headerRow, r.header, r.title, r.sample = rows[index].number, rows[index].text(), rows[:index], rows[index+1:]
	if rows[index].broken != "" {
		r.fail(r.at(r.headerRow, -1), "%s", rows[index].broken)
		return
	}
	if index > 0 && mayBeData(rows[index], rows[index-1]) {
		r.settle(r.at(r.headerRow, -1), "header_row", "",
			"This row could be the header, or data under a header above it. Say which row is the header, as in header_row = %d.", r.headerRow)
	}
	for column, c := range rows[index].cells {
		r.checkValue(r.at(r.headerRow, column), c)
	}
	r.applySettings()
	r.matchHeaders()
}

// mayBeData is true of a header that could be a row of data, for a product called Model, say.
func mayBeData(header, above *row) bool {
	return above.filled() >= header.filled() && slices.ContainsFunc(header.cells, looksNumeric)
}

func (r *reader) applySettings() {
	for _, theirs := range r.src.Ignore {
		for _, column := range r.findColumns("ignore", theirs) {
			r.taken[column], r.ignored[column] = true, true
		}
	}
	for _, theirs := range slices.Sorted(maps.Keys(r.src.Where)) {
		if columns := r.findColumns("where", theirs); len(columns) > 0 {
			r.filters = append(r.filters, filter{columns[0], r.src.Where[theirs]})
		}
	}
	for _, ours := range slices.Sorted(maps.Keys(r.src.Columns)) {
		theirs := r.src.Columns[ours]
		columns := slices.DeleteFunc(r.findColumns("columns", theirs), func(column int) bool { return r.ignored[column] })
		switch {
		case len(columns) == 0:
		case len(columns) > 1:
			r.failTwins(ours, columns)
		case r.taken[columns[0]] || r.renamed[columns[0]] != "":
			r.settle(r.at(r.headerRow, columns[0]), "columns", "", "columns gives %s more than one name.", quote(theirs))
		case slices.ContainsFunc(r.kind.roles, func(known role) bool { return known.name == ours }):
			r.roles[ours], r.taken[columns[0]] = match{columns: columns}, true
		default:
			r.renamed[columns[0]] = ours
		}
	}
}

// findColumns finds what a setting names: by header, or else by letter.
func (r *reader) findColumns(setting, theirs string) []int {
	width := len(r.header)
	for _, below := range r.sample {
		width = max(width, len(below.cells))
	}
	folded := Fold(theirs)
	for _, fits := range []func(int) bool{
		func(column int) bool { return r.heading(column) == theirs },
		func(column int) bool { return Fold(r.heading(column)) == folded },
		func(column int) bool { return columnLetters(column) == theirs },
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
	r.settle(r.at(r.headerRow, -1), setting, "", "%s names %s, but no column has that header.%s", setting, quote(theirs), suggest.Hint(theirs, r.header))
	return nil
}

// matchHeaders gives the roles that no setting has filled to the headers that fit.
func (r *reader) matchHeaders() {
	reserved := maps.Clone(r.taken)
	for column := range r.renamed {
		reserved[column] = true
	}
	open := slices.DeleteFunc(slices.Clone(r.kind.roles), func(known role) bool { return r.has(known.name) })
	maps.Copy(r.roles, matchRoles(r.header, open, reserved))
}

func (r *reader) has(role string) bool { return len(r.roles[role].columns) > 0 }

// column claims the column of a role, or returns -1 if the table has none.
func (r *reader) column(role string) int {
	columns := r.roles[role].columns
	if len(columns) == 0 {
		return -1
	}
	if len(columns) > 1 {
		r.failTwins(role, columns)
	}
	r.claim(columns[0])
	return columns[0]
}

// require is column for a role that the table must have.
func (r *reader) require(role string) int {
	if !r.has(role) {
		r.settle(r.at(r.headerRow, -1), "columns", "", "No column is headed %q. The headers are %s. Name the one to use, as in columns = { %s = %s }.%s",
			role, quoteAll(r.header), role, quote(r.spareHeader(role)), r.separatorHint())
	}
	return r.column(role)
}

// spareHeader picks a header to show in an example.
func (r *reader) spareHeader(role string) string {
	spare := slices.Clone(r.header)
	for _, m := range r.roles {
		if m.columns[0] < len(spare) {
			spare[m.columns[0]] = ""
		}
	}
	spare = slices.DeleteFunc(spare, func(text string) bool { return text == "" })
	if nearest := suggest.Nearest(role, spare); nearest != "" {
		return nearest
	}
	return append(spare, "Header")[0]
}

func (r *reader) separatorHint() string {
	if len(r.header) > 1 || r.grid.separator == 0 {
		return ""
	}
	return ` If the file has several columns, name what parts them, as in separator = ";".`
}

// productsDown claims the column of products in a table whose other columns are
// free: the one so headed, or else the first.
func (r *reader) productsDown() int {
	first := r.firstColumn()
	m, found := r.roles["product"]
	switch {
	case !found:
		m.columns = []int{first}
		r.checkHeaderIsNotData(first)
	case m.tier > 0 && !r.taken[first] && (m.columns[0] == first || r.outranks(first, m.columns[0])):
		m.columns = []int{first}
	}
	r.roles["product"] = m
	return r.column("product")
}

// outranks reports whether the first column has the products, although a later one is
// headed Model or the like: that may be the name of a part, a station or an attribute.
func (r *reader) outranks(first, later int) bool {
	switch header := r.heading(first); {
	case header == "" || isBookkeeping(header):
		return false
	case r.kind.name == "products" || productRole().tier(key(header)) >= 0:
		return true
	}
	numbers := r.areMostlyNumbers([]int{first, later})
	return !numbers[0] && numbers[1] && !isDescriptive(r.heading(first))
}

// firstColumn skips an empty margin, and columns that a setting has taken.
func (r *reader) firstColumn() int {
	for column := range r.header {
		inUse := r.header[column] != "" || slices.ContainsFunc(r.sample, func(below *row) bool { return !blank(below.at(column)) })
		if inUse && !r.taken[column] && r.renamed[column] == "" && !r.isFilter(column) {
			return column
		}
	}
	return 0
}

// checkHeaderIsNotData keeps a table without a header from losing its first row.
func (r *reader) checkHeaderIsNotData(products int) {
	if r.src.HeaderRow > 0 || r.heading(products) == "" || len(r.header) <= products+1 {
		return
	}
	if last := r.header[len(r.header)-1]; looksNumeric(cell{Text: last}) {
		r.settle(r.at(r.headerRow, -1), "header_row", "",
			`The table seems to have no header: it starts with %s. Add a header row that starts with "product", or set header_row = %d if this is one.`,
			quoteAll(r.header), r.headerRow)
	}
}

func (r *reader) failTwins(role string, columns []int) {
	first, second := columns[0], columns[1]
	r.settle(r.at(r.headerRow, second), "columns", "", "Both %s in column %s and %s in column %s could be the %s. Choose by letter, as in columns = { %[5]s = %[2]q }.",
		quote(r.heading(first)), columnLetters(first), quote(r.heading(second)), columnLetters(second), role)
}

// freeColumn is a column that is named by its header: a part, a station, a demand or an attribute.
type freeColumn struct {
	index int
	Name
}

// freeColumns claims the columns that are left. Two whose names are the same, as
// identity sees them, are a fault.
func (r *reader) freeColumns(identity func(string) string) []freeColumn {
	var free []freeColumn
	seen := map[string]int{}
	for column, text := range r.header {
		if renamed := r.renamed[column]; renamed != "" {
			text = renamed
		}
		if r.taken[column] || text == "" {
			continue
		}
		at := r.at(r.headerRow, column)
		if first, twice := seen[identity(text)]; twice {
			r.settle(at, "ignore", "", "The header %s is also in column %s. Rename one, or leave this one out with ignore = [%q].", quote(text), columnLetters(first), columnLetters(column))
			continue
		}
		seen[identity(text)] = column
		r.claim(column)
		free = append(free, freeColumn{column, Name{strings.Clone(text), at}})
	}
	return free
}

// heading gives "" beyond the header's end.
func (r *reader) heading(column int) string {
	if column < len(r.header) {
		return r.header[column]
	}
	return ""
}

// ignoreSetting is the setting that leaves a column out.
func (r *reader) ignoreSetting(column int) string {
	return fmt.Sprintf("ignore = [%s]", quote(r.heading(column)))
}
