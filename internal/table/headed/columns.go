package headed

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

func (r *Reader) applySettings() {
	for _, theirs := range r.Src.Ignore {
		for _, column := range r.FindColumns("ignore", theirs) {
			r.Taken[column], r.Ignored[column] = true, true
		}
	}
	for _, ours := range slices.Sorted(maps.Keys(r.Src.Columns)) {
		theirs := r.Src.Columns[ours]
		columns := slices.DeleteFunc(r.FindColumns("columns", theirs), func(column int) bool { return r.Ignored[column] })
		switch {
		case len(columns) == 0:
		case len(columns) > 1:
			r.FailTwins(ours, columns)
		case r.Taken[columns[0]] || r.Renamed[columns[0]] != "":
			r.Fail(r.At(r.HeaderRow, columns[0]), "columns gives %s more than one name.", fault.Quote(theirs))
		case r.Kind.hasRole(ours):
			r.Roles[ours], r.Taken[columns[0]] = Match{Columns: columns}, true
		default:
			r.Renamed[columns[0]] = ours
		}
	}
}

// FindColumns finds what a setting names: by header, or else by letter.
func (r *Reader) FindColumns(setting, theirs string) []int {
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
	r.Fail(r.At(r.HeaderRow, -1), "%s names %s, but no column has that header.%s", setting, fault.Quote(theirs), suggest.Hint(theirs, r.Header))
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
		r.FailTwins(role, columns)
	}
	r.Claim(columns[0], role)
	return columns[0]
}

func (r *Reader) separatorHint() string {
	if len(r.Header) > 1 || r.Grid.Separator == 0 {
		return ""
	}
	return ` If the file has several columns, name the character that separates them, as in separator = ";".`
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
		if inUse && !r.Taken[column] && r.Renamed[column] == "" && !r.IsFixed(column) {
			return column
		}
	}
	return 0
}

// checkHeaderIsNotData keeps a table without a header from losing its first row.
func (r *Reader) checkHeaderIsNotData(products int) {
	if r.Src.HeaderRow > 0 || r.Src.Headerless || r.Heading(products) == "" || len(r.Header) <= products+1 {
		return
	}
	if last := r.Header[len(r.Header)-1]; LooksNumeric(grid.Cell{Text: last}) {
		r.Ask(r.At(r.HeaderRow, -1), fmt.Sprintf("The table seems to have no header: it starts with %s.", fault.QuoteAll(r.Header)),
			Set("header_row", "0", "if it has none"), Set("header_row", strconv.Itoa(r.HeaderRow), "if this row is the header"))
	}
}

// MostOffered is the most readings of one sort in a question.
const MostOffered = 6

// FailTwins stops at columns that fit one role equally well.
func (r *Reader) FailTwins(role string, columns []int) {
	first, second := columns[0], columns[1]
	r.Ask(r.At(r.HeaderRow, second), fmt.Sprintf("Both %s in column %s and %s in column %s could be the %s.",
		fault.Quote(r.Heading(first)), fault.ColumnLetters(first), fault.Quote(r.Heading(second)), fault.ColumnLetters(second), role),
		lists.Map(columns[:min(len(columns), MostOffered)], func(column int) fault.Choice { return r.Naming(column, role, "") })...)
}

// FreeColumn is a column that is named by its header: a part, a station, a demand or an attribute.
type FreeColumn struct {
	Index int
	Name
}

// FreeColumns claims the columns that are left. Two whose names are the same, as
// identity sees them, are a fault.
func (r *Reader) FreeColumns(role string, identity func(string) string) []FreeColumn {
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
			r.Ask(at, fmt.Sprintf("The header %s is also in column %s.", fault.Quote(text), fault.ColumnLetters(first)), Set("ignore", fault.ColumnLetters(column), "to leave this one out, or rename one"))
			continue
		}
		seen[identity(text)] = column
		r.Claim(column, cmp.Or(r.uses[column], role))
		free = append(free, FreeColumn{column, Name{strings.Clone(text), at}})
	}
	return free
}

// Heading gives "" beyond the header's end, and for -1.
func (r *Reader) Heading(column int) string {
	if uint(column) < uint(len(r.Header)) {
		return r.Header[column]
	}
	return ""
}

// Label names a column in a setting: by its header, or by its letter if that is not its own.
func (r *Reader) Label(column int) string {
	header := r.Heading(column)
	if header == "" || slices.Index(r.Header, header) != column || slices.Contains(r.Header[column+1:], header) {
		return fault.ColumnLetters(column)
	}
	return header
}

// IsNamed reports whether the setting columns gives a role its column.
func (r *Reader) IsNamed(role string) bool { return r.Src.Columns[role] != "" && r.Has(role) }

// FailMissing stops for want of a column. It offers only those that could be it, so that no
// hint leads to a wrong reading. One that is alone may be likely.
func (r *Reader) FailMissing(role string, candidates []int, likely bool, others ...fault.Choice) {
	if blank := r.Roles[role].Columns; len(blank) > 0 && len(r.Study(blank[0])[0].Values) == 0 {
		r.Fail(r.At(r.HeaderRow, blank[0]), "The column %s is blank in every row. Export the table with each row's %s.", fault.Quote(r.Heading(blank[0])), role)
		return
	}
	doubt := fmt.Sprintf("No column is headed %q. The headers are %s.%s", role, fault.QuoteAll(r.Header), r.separatorHint())
	choices := append(lists.Map(candidates[:min(len(candidates), MostOffered)], func(column int) fault.Choice {
		return r.Naming(column, role, "if that is the "+role).LikelyIf(likely && len(candidates) == 1)
	}), others...)
	if choices == nil {
		doubt += fmt.Sprintf(` Add one, or name it with columns = { %s = "HEADER" }.`, role)
	}
	r.Ask(r.At(r.HeaderRow, -1), doubt, choices...)
}

// ReleaseExtras is for a layout that has no use for some of the kind's extra roles. A column
// that is given such a name is then merely renamed.
func (r *Reader) ReleaseExtras(kept ...string) {
	for _, role := range r.Kind.Extras {
		if r.IsNamed(role) && !slices.Contains(kept, role) {
			column := r.Roles[role].Columns[0]
			r.Taken[column], r.Renamed[column] = false, role
			delete(r.Roles, role)
		}
	}
}
