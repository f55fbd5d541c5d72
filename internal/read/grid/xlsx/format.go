package xlsx

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/nfp"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
)

// Fields is which parts of a time a number format shows.
type Fields uint8

// The ways to show a time.
const (
	HoursMinutes Fields = iota + 1
	HoursMinutesSeconds
	MinutesSeconds
)

// format is what a number format says about the meaning of a number.
type format struct {
	date  bool
	clock Fields
	// mask is set for a format that makes an identifier of a whole number, as 00000
	// or "P-"000 does. A zero byte in it stands for a digit.
	mask string
	unit string
}

func (w *Workbook) readFormats(part string) error {
	if w.parts[part] == nil {
		return nil
	}
	custom := map[string]format{}
	section := ""
	return w.walk(part, func(e *element) error {
		switch {
		case e.opens("numFmts"), e.opens("cellXfs"):
			section = e.name
		case e.closes(section):
			section = ""
		case section == "numFmts" && e.opens("numFmt"):
			custom[e.attribute("numFmtId")] = parseFormat(e.attribute("formatCode"))
		case section == "cellXfs" && e.opens("xf"):
			f, ok := custom[e.attribute("numFmtId")]
			if !ok {
				f = builtInFormat(e.attribute("numFmtId"))
			}
			w.formats = append(w.formats, f)
		}
		return nil
	})
}

func (w *Workbook) formatOf(style string) format {
	if index, err := strconv.Atoi(cmp.Or(style, "0")); err == nil && index >= 0 && index < len(w.formats) {
		return w.formats[index]
	}
	return format{}
}

// builtInFormat follows ECMA-376 part 1, 18.8.30. From 27 on, the dates and times are East Asian.
func builtInFormat(id string) format {
	switch n, _ := strconv.Atoi(id); {
	case n == 18, n == 20, n == 32:
		return format{clock: HoursMinutes}
	case n == 19, n == 21, n == 33, n == 46:
		return format{clock: HoursMinutesSeconds}
	case n == 45, n == 47:
		return format{clock: MinutesSeconds}
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 50 && n <= 58:
		return format{date: true}
	}
	return format{}
}

// parseFormat reads the section of a format code that is for positive numbers.
func parseFormat(code string) format {
	const longest = 255 // Excel's limit
	if len(code) > longest {
		return format{}
	}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	if len(sections) == 0 {
		return format{}
	}
	var mask, letters string
	isMask := true
	for _, token := range sections[0].Items {
		switch token.TType {
		case nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes:
			if !strings.Contains(token.TValue, "/") { // AM/PM
				letters += strings.ToLower(token.TValue)
			}
		case nfp.TokenTypeZeroPlaceHolder:
			mask += strings.Repeat("\x00", len(token.TValue))
		case nfp.TokenTypeLiteral:
			mask += token.TValue
		case nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeColor, nfp.TokenTypeAlignment:
		default:
			isMask = false
		}
	}
	hours, seconds := strings.Contains(letters, "h"), strings.Contains(letters, "s")
	switch {
	case strings.ContainsAny(letters, "yd"), letters != "" && !hours && !seconds && !strings.Contains(code, "[m"):
		return format{date: true}
	case hours && seconds:
		return format{clock: HoursMinutesSeconds}
	case hours:
		return format{clock: HoursMinutes}
	case letters != "":
		return format{clock: MinutesSeconds}
	case isMask && strings.Contains(mask, "\x00"):
		return format{mask: strings.TrimSpace(mask), unit: unitOf(sections[0].Items)}
	}
	return format{unit: unitOf(sections[0].Items)}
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

const secondsPerDay = 86400

// value gives a stored number its meaning. The text is the number as it was stored.
func (f format) value(number float64, text string, date1904 bool) Value {
	const lastDay = 2_958_465 // 9999-12-31
	switch inRange := math.Abs(number) <= lastDay; {
	case f.date && inRange:
		return Value{Kind: Date, Text: dateText(number, date1904)}
	case f.clock != 0 && inRange:
		return f.clockValue(number * secondsPerDay)
	}
	number = decimal.Round(number)
	// Digits are kept as stored, since a long identifier has more than a float64 holds.
	if strings.Trim(text, "0123456789") != "" {
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	if f.mask != "" && number >= 0 && number == math.Trunc(number) {
		text = fillMask(f.mask, text)
	}
	return Value{Kind: Number, Number: number, Text: text, Unit: f.unit}
}

// isoValue reads a cell of the strict format, which spells out dates and times.
func (f format) isoValue(text string) Value {
	if clock, err := time.Parse(time.TimeOnly, strings.TrimPrefix(text, "T")); err == nil && f.clock != 0 {
		return f.clockValue(clock.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Seconds())
	}
	text = strings.Replace(strings.TrimSuffix(text, "Z"), "T", " ", 1)
	return Value{Kind: Date, Text: strings.TrimSuffix(text, " 00:00:00")}
}

func (f format) clockValue(seconds float64) Value {
	seconds = math.Round(seconds*1000) / 1000 // a sheet's times are good to the millisecond
	whole := int(math.Abs(seconds))
	text := fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	switch f.clock {
	case HoursMinutes:
		text = fmt.Sprintf("%d:%02d", whole/3600, whole/60%60)
	case MinutesSeconds:
		text = fmt.Sprintf("%d:%02d", whole/60, whole%60)
	}
	return Value{Kind: Clock, Number: seconds, Text: text, Shows: f.clock}
}

func dateText(days float64, date1904 bool) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 61 { // Excel counts a 29 February 1900
		days++
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*secondsPerDay)), 0).UTC()
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}

// fillMask fills the places from the right. The first takes any digits that are left.
func fillMask(mask, digits string) string {
	places := strings.Count(mask, "\x00")
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	var filled strings.Builder
	for _, b := range []byte(mask) {
		if b != 0 {
			filled.WriteByte(b)
			continue
		}
		places--
		filled.WriteString(digits[:len(digits)-places])
		digits = digits[len(digits)-places:]
	}
	return filled.String()
}
