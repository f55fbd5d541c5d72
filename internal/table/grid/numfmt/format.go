// Package numfmt gives a stored number the meaning that its number format shows: a
// date, a time, an identifier, or an amount with a unit.
package numfmt

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/nfp"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
)

// Format is what a number format says about the meaning of a number.
type Format struct {
	// A format with both is a time in China, and a date in Japan and Korea. The number tells which.
	date  bool
	clock sheet.Fields
	// mask is set for a format that makes an identifier of a whole number, as 00000
	// or "P-"000 does.
	mask string
	unit string
}

// percent is the unit of a number that is shown a hundred times as large.
const percent = "%"

// The bytes that stand for digits in a mask.
const (
	digitOrZero    = "\x00"
	digitOrNothing = "\x01"
	anyPlace       = digitOrZero + digitOrNothing
)

// Percentage is the format 0%.
func Percentage() Format { return Format{unit: percent} }

// BuiltIn follows ECMA-376 part 1, 18.8.30. From 27 on the formats are East Asian, and from 59 on Thai.
func BuiltIn(id string) Format {
	switch n, _ := strconv.Atoi(id); {
	case n == 9, n == 10, n == 67, n == 68:
		return Percentage()
	case n == 18, n == 20, n == 32, n == 75:
		return Format{clock: sheet.HoursMinutes}
	case n == 19, n == 21, n == 33, n == 46, n == 76, n == 79:
		return Format{clock: sheet.HoursMinutesSeconds}
	case n == 45, n == 47, n == 78, n == 80:
		return Format{clock: sheet.MinutesSeconds}
	case n == 34, n == 55:
		return Format{date: true, clock: sheet.HoursMinutes}
	case n == 35, n == 56:
		return Format{date: true, clock: sheet.HoursMinutesSeconds}
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 50 && n <= 58, n >= 71 && n <= 77, n == 81:
		return Format{date: true}
	}
	return Format{}
}

// Parse reads the section of a format code that is for positive numbers.
func Parse(code string) Format {
	const longest = 255 // Excel's limit
	if len(code) > longest {
		return Format{}
	}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	if len(sections) == 0 {
		return Format{}
	}
	tokens, letters := sections[0].Items, ""
	for _, token := range tokens {
		isTime := token.TType == nfp.TokenTypeDateTimes || token.TType == nfp.TokenTypeElapsedDateTimes
		if isTime && !strings.Contains(token.TValue, "/") { // AM/PM
			letters += strings.ToLower(token.TValue)
		}
	}
	hours, seconds := strings.Contains(letters, "h"), strings.Contains(letters, "s")
	switch {
	case strings.ContainsAny(letters, "yd"), letters != "" && !hours && !seconds && !strings.Contains(code, "[m"):
		return Format{date: true}
	case hours && seconds:
		return Format{clock: sheet.HoursMinutesSeconds}
	case hours:
		return Format{clock: sheet.HoursMinutes}
	case letters != "":
		return Format{clock: sheet.MinutesSeconds}
	}
	return Format{mask: maskOf(tokens), unit: unitOf(tokens)}
}

func maskOf(tokens []nfp.Token) string {
	mask := ""
	for _, token := range tokens {
		switch token.TType {
		case nfp.TokenTypeZeroPlaceHolder:
			mask += strings.Repeat(digitOrZero, len(token.TValue))
		case nfp.TokenTypeHashPlaceHolder:
			mask += strings.Repeat(digitOrNothing, len(token.TValue))
		case nfp.TokenTypeLiteral:
			// The spaces of # ### ##0 only part thousands.
			if strings.TrimSpace(token.TValue) != "" || strings.Trim(mask, digitOrNothing) != "" {
				mask += token.TValue
			}
		case nfp.TokenTypeCurrencyLanguage:
			if slices.ContainsFunc(token.Parts, isCurrency) {
				return ""
			}
		case nfp.TokenTypeColor, nfp.TokenTypeAlignment:
		default:
			return ""
		}
	}
	// A format such as #" kg" neither pads the digits nor parts them.
	if !strings.ContainsAny(strings.TrimLeft(mask, digitOrNothing), anyPlace) {
		return ""
	}
	return strings.TrimSpace(mask)
}

func isCurrency(part nfp.Part) bool {
	return part.Token.TType == nfp.TokenSubTypeCurrencyString && part.Token.TValue != ""
}

// unitOf returns the literal text after the digits, or else that before them.
func unitOf(tokens []nfp.Token) string {
	var before, after string
	digits := false
	for _, token := range tokens {
		switch token.TType {
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder, nfp.TokenTypeGeneral:
			digits, after = true, ""
		case nfp.TokenTypePercent:
			return percent
		case nfp.TokenTypeLiteral:
			if after += token.TValue; !digits {
				before = after
			}
		}
	}
	// A per cent sign in quotes does not scale the number, so 20% is then a plain 20.
	return strings.Trim(cmp.Or(strings.TrimSpace(after), strings.TrimSpace(before)), percent)
}

// Number reads a number as it is stored, and reports whether it is one.
func (f Format) Number(stored string, date1904 bool) (sheet.Value, bool) {
	number, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return sheet.Value{}, false
	}
	switch inRange := math.Abs(number) <= lastDay; {
	case f.date && inRange && (f.clock == 0 || number > firstYear):
		return serialDate(number, date1904), true
	case f.clock != 0 && inRange:
		return clockValue(number*secondsPerDay, f.clock), true
	}
	number, text := decimal.Round(number), stored
	// Digits are kept as stored, since a long identifier has more than a float64 holds.
	if strings.Trim(text, allDigits) != "" {
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	if f.mask != "" && isNatural(number) {
		text = cmp.Or(fillMask(f.mask, text), text)
	}
	return sheet.Value{Kind: sheet.Number, Number: number, Text: text, Unit: f.unit}, true
}

const allDigits = "0123456789"

func isNatural(number float64) bool { return number >= 0 && number == math.Trunc(number) }

// fillMask fills the places from the right. The first takes any digits that are left.
func fillMask(mask, digits string) string {
	first := strings.IndexAny(mask, anyPlace)
	filled := make([]string, len(mask))
	for i := len(mask) - 1; i >= 0; i-- {
		switch place := mask[i : i+1]; {
		case !strings.Contains(anyPlace, place):
			filled[i] = place
		case digits != "" && i == first:
			filled[i] = digits
		case digits != "":
			filled[i], digits = digits[len(digits)-1:], digits[:len(digits)-1]
		case place == digitOrZero:
			filled[i] = "0"
		}
	}
	return strings.Join(filled, "")
}
