package headed

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// decimals works out whether a table's decimal mark is the point or the comma.
// 1,200 can be read both ways, but one 0,5 or 0.5 anywhere in the table settles it.
type decimals struct {
	// mark is 0 until a setting or a number settles it.
	mark byte
	// proof is the number that did.
	proof Name
	// doubtful is the first number that came before that and reads both ways.
	doubtful Name
	// assumed is set if such a number was read with a point, as a comma-separated file implies.
	assumed bool
}

// hindsight returns the mark with which to read the table again, or 0 if there is no need.
func (d decimals) hindsight() byte {
	if d.doubtful.Text != "" || d.assumed && d.mark == ',' {
		return d.mark
	}
	return 0
}

func (r *Reader) failDoubtfulNumbers() {
	if doubtful := r.decimals.doubtful; doubtful.Text != "" {
		point, _ := ParseNumber(doubtful.Text, '.')
		comma, _ := ParseNumber(doubtful.Text, ',')
		r.Ask(doubtful.At, fault.Quote(doubtful.Text)+" can be read in two ways.", Set("decimal", ".", fmt.Sprintf("if it is %g", point)), Set("decimal", ",", fmt.Sprintf("if it is %g", comma)))
	}
}

// DecimalMark is that of the numbers so far.
func (r *Reader) DecimalMark() string { return string(cmp.Or(r.decimals.mark, '.')) }

// Number reads a quantity. It gives 0 for a blank cell, and for a fault.
func (r *Reader) Number(next *grid.Row, column int) float64 {
	if whole, ok := ParseDigits(next.TextAt(column)); ok && next.Cells[column].Kind == grid.Text {
		return whole
	}
	return r.numberIn(r.At(next.Number, column), next.At(column))
}

func (r *Reader) numberIn(at fault.Position, c grid.Cell) float64 {
	value := c.Number
	switch {
	case !r.CheckValue(at, c):
		return 0
	case c.Kind == grid.Text:
		value = r.numberInText(at, c.Text)
	case c.Kind == grid.Bool:
		r.Fail(at, "The cell holds %s, where a number belongs.", strings.ToUpper(c.Text))
		return 0
	case c.Kind != grid.Number:
		r.Fail(at, "The cell holds the date or time %s, where a number belongs: a spreadsheet turns entries such as 1.5 or 1/2 into dates. Format it as a number and type it again.", c.Text)
		return 0
	}
	switch {
	case value < 0:
		r.Fail(at, "%s is negative. It must be 0 or more.", fault.Quote(c.Text))
	case value > framework.MaxNumber:
		r.Fail(at, "%s is beyond the limit of %g.", fault.Quote(c.Text), float64(framework.MaxNumber))
	case value > 0:
		return value
	}
	return 0
}

func (r *Reader) numberInText(at fault.Position, text string) float64 {
	if whole, ok := ParseDigits(text); ok || IsNothing(text) {
		return whole
	}
	d := &r.decimals
	if d.mark != 0 {
		if value, ok := ParseNumber(text, d.mark); ok {
			return value
		}
	}
	point, isPoint := ParseNumber(text, '.')
	comma, isComma := ParseNumber(text, ',')
	switch {
	case !isPoint && !isComma:
		if narrow := width.Fold.String(text); narrow != text { // typed with an East Asian keyboard
			return r.numberInText(at, narrow)
		}
		r.Fail(at, "%s is not a number.", fault.Quote(text))
	case d.mark != 0 && d.proof.Text == "":
		r.Fail(at, "%s is not a number with decimal = %q.", fault.Quote(text), string(d.mark))
	case d.mark != 0:
		r.Fail(at, "%s and %s in %s have different decimal marks. Write all numbers one way.", fault.Quote(text), fault.Quote(d.proof.Text), d.proof.At.Place())
	case !isComma:
		d.mark, d.proof = '.', Name{text, at}
		return point
	case !isPoint:
		d.mark, d.proof = ',', Name{text, at}
		return comma
	case point == comma:
		return point
	case r.Grid.Separator == ',' && !strings.Contains(text, ","):
		d.assumed = true
		return point
	case d.doubtful.Text == "":
		d.doubtful = Name{text, at}
	}
	return 0
}

// IsNothing is true of a blank, and of the dash that accounting formats show for 0.
func IsNothing(text string) bool { return text == "" || text == "-" || text == "–" || text == "—" }

// LooksNumeric is true of a number with either decimal mark, and of a clock time.
func LooksNumeric(c grid.Cell) bool {
	if c.Kind != grid.Text {
		return c.Kind == grid.Number || c.Kind == grid.Clock
	}
	_, isPoint := ParseNumber(c.Text, '.')
	_, isComma := ParseNumber(c.Text, ',')
	_, isClock := parseClock(c.Text, false)
	return isPoint || isComma || isClock
}

// IsDigit is true of 0 to 9.
func IsDigit(b byte) bool { return b-'0' <= 9 }

// ParseDigits is the quick way through for a small whole number.
func ParseDigits(text string) (float64, bool) {
	if text == "" || len(text) > 15 {
		return 0, false
	}
	whole := int64(0)
	for i := range len(text) {
		if !IsDigit(text[i]) {
			return 0, false
		}
		whole = whole*10 + int64(text[i]-'0')
	}
	return float64(whole), true
}

// ParseNumber reads a number with the given decimal mark. Its thousands may be
// parted by the other mark, by spaces or by apostrophes.
func ParseNumber(text string, mark byte) (float64, bool) {
	text, sign := cutSign(text)
	var buffer [32]byte
	plain, rest, ok := appendWhole(buffer[:0], text, mark)
	if !ok {
		return 0, false
	}
	if rest != "" && rest[0] == mark {
		plain, rest = append(plain, '.'), rest[1:]
	}
	// ParseFloat would also take "inf", hexadecimal and underscores.
	if strings.Trim(rest, "0123456789eE+-") != "" || len(plain) == 0 {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(append(plain, rest...)), 64)
	return sign * value, err == nil || value > framework.MaxNumber
}

// cutSign knows the ways in which ERP systems and accountants write a negative number.
func cutSign(text string) (string, float64) {
	for _, around := range [...][2]string{{"-", ""}, {"−", ""}, {"", "-"}, {"(", ")"}} {
		if inner, ok := strings.CutPrefix(text, around[0]); ok && strings.HasSuffix(inner, around[1]) {
			return inner[:len(inner)-len(around[1])], -1
		}
	}
	return strings.TrimPrefix(text, "+"), 1
}

// appendWhole appends the digits before the decimal mark, and checks their grouping.
func appendWhole(plain []byte, text string, mark byte) (_ []byte, rest string, ok bool) {
	var separator rune
	group := 0
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if IsDigit(text[0]) {
			plain, group = append(plain, text[0]), group+1
		} else if r == rune(mark) || !strings.ContainsRune(".,' ’\u00a0\u202f\u2009", r) {
			break
		} else {
			startsWell := separator == 0 && group >= 1 && group <= 3 && plain[0] != '0'
			if !startsWell && (r != separator || group != 3) {
				return nil, "", false
			}
			separator, group = r, 0
		}
		text = text[size:]
	}
	return plain, text, separator == 0 || group == 3
}
