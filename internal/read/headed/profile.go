package headed

import (
	"iter"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/grid"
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
	return len(p.Values) > 0 && p.count(test) == len(p.Values)
}

// Most reports whether more than half of the different values pass a test.
func (p *Profile) Most(test func(grid.Cell) bool) bool { return 2*p.count(test) > len(p.Values) }

// Some reports whether any value passes a test.
func (p *Profile) Some(test func(grid.Cell) bool) bool { return slices.ContainsFunc(p.Values, test) }

func (p *Profile) count(test func(grid.Cell) bool) (count int) {
	for _, c := range p.Values {
		if test(c) {
			count++
		}
	}
	return count
}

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
	for next := range r.KeptRows() {
		x, y := next.At(a), next.At(b)
		if x.Text != y.Text && !(LooksNumeric(x) && LooksNumeric(y) && LooseNumber(x) == LooseNumber(y)) {
			return false
		}
	}
	return true
}
