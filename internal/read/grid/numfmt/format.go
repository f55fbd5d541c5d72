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
	"github.com/mmsrun/mmsrun/internal/read/grid/sheet"
)

// Format is what a number format says about the meaning of a number.
type Format struct {
	date  bool
	clock sheet.Fields
	// mask is set for a format that makes an identifier of a whole number, as 00000
	// or "P-"000 does.
	mask string
	unit string
}

// The bytes that stand for digits in a mask.
const (
	digitOrZero    = "\x00"
	digitOrNothing = "\x01"
	anyPlace       = digitOrZero + digitOrNothing
)

// BuiltIn follows ECMA-376 part 1, 18.8.30. From 27 on, the dates and times are East Asian.
func BuiltIn(id string) Format {
	switch n, _ := strconv.Atoi(id); {
	case n == 18, n == 20, n == 32:
		return Format{clock: sheet.HoursMinutes}
	case n == 19, n == 21, n == 33, n == 46:
		return Format{clock: sheet.HoursMinutesSeconds}
	case n == 45, n == 47:
		return Format{clock: sheet.MinutesSeconds}
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 50 && n <= 58:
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
		case nfp.TokenTypeLiteral:
			if after += token.TValue; !digits {
				before = after
			}
		}
	}
	return cmp.Or(strings.TrimSpace(after), strings.TrimSpace(before))
}

// Number reads a number as it is stored, and reports whether it is one.
func (f Format) Number(stored string, date1904 bool) (sheet.Value, bool) {
	number, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return sheet.Value{}, false
	}
	switch inRange := math.Abs(number) <= lastDay; {
	case f.date && inRange:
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
