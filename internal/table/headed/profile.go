package headed

import (
	"iter"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// Profile is what a column holds, for judging it by its values as well as by its header.
type Profile struct {
	Column int
	Terms  Terms
	// Rows counts the rows that were looked at, and Filled those with a value here.
	Rows, Filled int
	// Values has the different values as they first appear, up to a limit.
	Values []grid.Cell

	seen map[string]bool
	last string
}

// mostValues is where a column counts as having many.
const mostValues = 500

// Glance profiles columns by the first rows alone, filtered out or not.
func (r *Reader) Glance(columns ...int) []*Profile {
	return r.profile(r.plainRows(slices.Values(r.Sample)), columns)
}

// Study profiles columns by every row that the filters keep, or until each has many values.
func (r *Reader) Study(columns ...int) []*Profile { return r.profile(r.KeptRows(), columns) }

func (r *Reader) profile(rows iter.Seq[*grid.Row], columns []int) []*Profile {
	profiles := make([]*Profile, len(columns))
	for i, column := range columns {
		profiles[i] = &Profile{Column: column, seen: map[string]bool{}}
		if name, remark := CutRemark(r.Heading(column)); IsChildTable(remark) {
			profiles[i].Terms = TermsOf(name)
		} else if !r.Src.Headerless {
			profiles[i].Terms = TermsOf(r.Heading(column))
		}
	}
	open := slices.Clone(profiles)
	for next := range rows {
		if open = slices.DeleteFunc(open, func(p *Profile) bool { return p.add(next.At(p.Column)) }); len(open) == 0 {
			break
		}
	}
	return profiles
}

// IsChildTable is true of the remark in "Qty (Items)", which is on every column of a record's lines.
func IsChildTable(remark string) bool { return TermsOf(remark).Only("bom items operations lines") }

// add reports whether the profile is full.
func (p *Profile) add(c grid.Cell) bool {
	if p.Rows++; c.Text == p.last && c.Text != "" {
		p.Filled++
	} else if !IsNull(c.Text) {
		if p.Filled, p.last = p.Filled+1, c.Text; !p.seen[c.Text] {
			p.seen[c.Text], p.Values = true, append(p.Values, c)
		}
	}
	return len(p.Values) == mostValues
}

// All reports whether there are values, and each passes a test.
func (p *Profile) All(test func(grid.Cell) bool) bool {
	return len(p.Values) > 0 && !p.Some(func(c grid.Cell) bool { return !test(c) })
}

// Most reports whether more than half of the different values pass a test.
func (p *Profile) Most(test func(grid.Cell) bool) bool { return 2*len(p.Texts(test)) > len(p.Values) }

// Some reports whether any value passes a test.
func (p *Profile) Some(test func(grid.Cell) bool) bool { return slices.ContainsFunc(p.Values, test) }

// IsConstant reports whether every row has the same value, or none has any.
func (p *Profile) IsConstant() bool {
	return len(p.Values) == 0 || len(p.Values) == 1 && p.Filled == p.Rows
}

// IsUnique reports whether every row has a value of its own.
func (p *Profile) IsUnique() bool { return len(p.Values) == p.Rows }

// Examples returns the first few values.
func (p *Profile) Examples() (texts []string) {
	for _, c := range p.Values[:min(len(p.Values), 3)] {
		texts = append(texts, c.Text)
	}
	return texts
}

// IsNull is [IsNothing], and true as well of what databases write for no value.
func IsNull(text string) bool {
	return IsNothing(text) || text == `\N` || len(text) == len("null") && strings.EqualFold(text, "null")
}

// IsDate is true of a date in a sheet, and of text that spells one. Eight digits may be any number.
func IsDate(c grid.Cell) bool {
	_, digits := ParseDigits(c.Text)
	return c.Kind == grid.Date || c.Kind == grid.Text && !digits && dates.Is(c.Text)
}

// Among returns a test for the values in a vocabulary, whatever their case.
func Among(vocabulary string) func(grid.Cell) bool {
	words := strings.Fields(vocabulary)
	return func(c grid.Cell) bool { return slices.Contains(words, strings.Join(TermsOf(c.Text), "")) }
}

// LooseNumber is a cell's value for judging a column, with either decimal mark. It is 0 for a word.
func LooseNumber(c grid.Cell) float64 {
	if c.Kind != grid.Text {
		return c.Number
	}
	if value, ok := ParseNumber(c.Text, '.'); ok && !ReadsBothWays(c.Text) {
		return value
	}
	value, _ := ParseNumber(strings.Replace(c.Text, ".", ",", 1), ',')
	return value
}

// AreAlike reports whether two columns have the same text or number in every row.
func (r *Reader) AreAlike(a, b int) bool {
	return !r.SomeRow(func(next *grid.Row) bool {
		x, y := next.At(a), next.At(b)
		return x.Text != y.Text && (!LooksNumeric(x) || !LooksNumeric(y) || LooseNumber(x) != LooseNumber(y))
	})
}

// SomeRow reports whether any row that is kept passes a test.
func (r *Reader) SomeRow(test func(*grid.Row) bool) bool {
	for next := range r.KeptRows() {
		if test(next) {
			return true
		}
	}
	return false
}

// Only returns the profiles that pass a test.
func Only(profiles []*Profile, keep func(*Profile) bool) []*Profile {
	return slices.DeleteFunc(slices.Clone(profiles), func(p *Profile) bool { return !keep(p) })
}

// ColumnsOf returns the columns of some profiles.
func ColumnsOf(profiles []*Profile) []int {
	return lists.Map(profiles, func(p *Profile) int { return p.Column })
}

// Texts returns the values that pass a test.
func (p *Profile) Texts(test func(grid.Cell) bool) (texts []string) {
	for _, c := range p.Values {
		if test(c) {
			texts = append(texts, c.Text)
		}
	}
	return texts
}

// IsIdle reports whether a column has nothing but blanks and zeros.
func (p *Profile) IsIdle() bool {
	return !p.Some(func(c grid.Cell) bool { return strings.Trim(c.Text, "0.,:% ") != "" })
}

// Best returns the profiles with the highest rank above 0.
func Best(profiles []*Profile, rank func(*Profile) int) (found []*Profile) {
	highest := 1
	for _, p := range profiles {
		if own := rank(p); own > highest {
			found, highest = []*Profile{p}, own
		} else if own == highest {
			found = append(found, p)
		}
	}
	return found
}

// WordsOf returns a column's different values. If it has too many for its profile, it looks at
// every row, and returns them all or else the short ones without a digit.
func (r *Reader) WordsOf(p *Profile, all bool) (words []string) {
	const longest = 24
	if len(p.Values) < mostValues {
		return p.Texts(func(grid.Cell) bool { return true })
	}
	seen := map[string]bool{}
	for next := range r.KeptRows() {
		if text := next.TextAt(p.Column); (all || len(text) <= longest && !strings.ContainsAny(text, "0123456789")) && !seen[text] && !IsNull(text) {
			seen[text], words = true, append(words, text)
		}
	}
	return words
}
