// Package measure converts between units of measure.
package measure

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Unit is a unit of measure. The zero Unit is that of a quantity which states none.
type Unit struct {
	// Name is as the table writes it.
	Name string
	// kind is what it measures. A unit that we do not know is a kind of its own.
	kind string
	size float64
}

// Stated is a unit, and the cell that states it.
type Stated struct {
	Unit
	At fault.Position
	// Mixed says that some quantities were converted to it, so that one without a unit could be in either.
	Mixed bool
}

const pieces = "pieces"

// Piece is the unit of what is counted.
func Piece() Unit { return Unit{"pieces", pieces, 1} }

// Parse reads a unit. Those that differ by country, such as the ton and the gallon, convert only to themselves.
func Parse(text string) Unit {
	if headed.IsNull(text) {
		return Unit{}
	}
	name := strings.Clone(text)
	if headed.IsPiece(text) {
		return Unit{name, pieces, 1}
	}
	text, _ = headed.CutRemark(text) // as in "Liter(s)"
	key := strings.Join(headed.TermsOf(norm.NFKC.String(text)), "")
	for _, known := range []struct {
		kind  string
		size  float64
		names string
	}{
		{pieces, 2, "pair pr paar paa paire"}, {pieces, 12, "dozen doz dz dzn dutzend"}, {pieces, 100, "hundred"}, {pieces, 1000, "thousand tsd"},
		{"mass", 1e-3, "mg milligram"}, {"mass", 1, "g gr grm gram gramm gramme gramo grammi"}, {"mass", 1e3, "kg kgm kilo kilogram kilogramm kilogramme kilogramo"},
		{"mass", 1e6, "t to tne tonne tonnen metricton"}, {"mass", 453.59237, "lb lbr pound"}, {"mass", 28.349523125, "oz onz ounce"},
		{"length", 1, "mm mmt millimeter millimetre"}, {"length", 10, "cm cmt centimeter centimetre zentimeter"}, {"length", 100, "dm"},
		{"length", 1e3, "m mtr lfm meter metre metro"}, {"length", 1e6, "km kilometer kilometre"},
		{"length", 25.4, "in inh inch inches"}, {"length", 304.8, "ft fot foot feet"}, {"length", 914.4, "yd yard"},
		{"area", 1, "mm2"}, {"area", 100, "cm2"}, {"area", 1e6, "m2 qm sqm mtk squaremeter squaremetre"}, {"area", 92_903.04, "ft2 sqft squarefoot squarefeet"},
		{"volume", 1, "ml mlt cm3 ccm cc milliliter millilitre"}, {"volume", 10, "cl"}, {"volume", 100, "dl"},
		{"volume", 1e3, "l lt ltr dm3 liter litre litro litri"}, {"volume", 1e5, "hl"}, {"volume", 1e6, "m3 cbm mtq cubicmeter cubicmetre"},
	} {
		if names := strings.Fields(known.names); slices.Contains(names, key) || len(key) > 2 && slices.Contains(names, strings.TrimSuffix(key, "s")) {
			return Unit{name, known.kind, known.size}
		}
	}
	return Unit{name, "in " + key, 1}
}

// IsStated is false of the zero Unit.
func (u Unit) IsStated() bool { return u.size > 0 }

// IsKnown is true of the units that convert to others.
func (u Unit) IsKnown() bool { return u.IsStated() && !strings.HasPrefix(u.kind, "in ") }

// IsCounted is true of pieces, and of pairs, dozens and the like.
func (u Unit) IsCounted() bool { return u.kind == pieces }

// IsBase is true of the kilogram, the metre and the litre, and of the pound and the foot, which a bill may leave unsaid.
func (u Unit) IsBase() bool {
	return slices.ContainsFunc([]string{"kg", "m", "m2", "l", "lb", "ft"}, func(name string) bool { return u.Equal(Parse(name)) })
}

// Equal reports whether two units are the same, however they are spelled.
func (u Unit) Equal(other Unit) bool { return u.kind == other.kind && u.size == other.size }

// Add widens the unit in which a part is counted to a further quantity's: pieces, or else the larger.
// Its error, as that of From, ends a sentence about the part.
func (s *Stated) Add(other Stated) error {
	switch {
	case !other.IsStated():
	case !s.IsStated():
		*s = other
	case s.kind != other.kind:
		return s.clash(other.Unit)
	case s.size == other.size:
		s.Mixed = s.Mixed || other.Mixed
	default:
		if s.size < other.size != s.IsCounted() {
			*s = other
		}
		s.Mixed = true
	}
	return nil
}

// From returns what a quantity in some unit is multiplied by to be in this one. One without a unit stands as it is.
func (s Stated) From(unit Unit) (float64, error) {
	switch {
	case !unit.IsStated() && s.Mixed:
		return 1, fmt.Errorf("has no unit here, but several elsewhere, such as %s at %s. Give it one", fault.Quote(s.Name), s.At)
	case !unit.IsStated() || !s.IsStated():
		return 1, nil
	case unit.kind != s.kind:
		return 1, s.clash(unit)
	}
	return unit.size / s.size, nil
}

func (s Stated) clash(other Unit) error {
	return fmt.Errorf("is in %s here, but in %s at %s, and the two cannot be converted. Export both in one unit, or leave the column of units out with ignore if they are the same",
		fault.Quote(other.Name), fault.Quote(s.Name), s.At)
}

// Cut parts "4 PC" or "250g" into its number and its unit. Any other text has no unit.
func Cut(text string) (number, unit string) {
	i := strings.LastIndexByte(text, ' ')
	if i < 0 || i == len(text)-1 || headed.IsDigit(text[i+1]) {
		i = len(strings.TrimRightFunc(text, unicode.IsLetter))
	}
	number, unit = text[:i], strings.TrimSpace(text[i:])
	if unit == "" || !headed.LooksNumeric(grid.Cell{Text: number}) || !Is(grid.Cell{Text: unit}) {
		return text, ""
	}
	return number, unit
}

// Is is true of the common units of measure, packs among them.
func Is(c grid.Cell) bool {
	return Parse(c.Text).IsKnown() || headed.IsTimeUnit(c) || headed.Among("gal set roll box boxes carton ctn pallet pal pack")(c)
}

// OfQuantity takes the unit off a row's quantity. It stands behind the number, in its format, or in a
// column of units if that is not -1.
func OfQuantity(next *grid.Row, quantity, units int) (number grid.Cell, unit string, column int) {
	number = next.At(quantity)
	if number.Text, unit = Cut(number.Text); unit != "" {
		return number, unit, quantity
	}
	if number.Unit != "" && Is(grid.Cell{Text: number.Unit}) {
		return number, number.Unit, quantity
	}
	if !headed.IsNull(next.TextAt(units)) {
		return number, next.TextAt(units), units
	}
	return number, "", quantity
}

// OfHeader finds the unit in "Qty (kg)" or qty_kg, or gives "".
func OfHeader(header string) string {
	_, remark := headed.CutRemark(header)
	if t := headed.TermsOf(header); remark == "" && len(t) > 1 && t[len(t)-1:].Any("kg g ml l mm cm litres liters metres meters grams lbs") {
		remark = t[len(t)-1]
	}
	if Is(grid.Cell{Text: remark}) {
		return remark
	}
	return ""
}
