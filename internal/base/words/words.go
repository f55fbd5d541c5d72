// Package words writes numbers and lists for people to read.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Number writes a figure for people: about four significant digits, and thousands set apart.
func Number(x float64) string {
	size := math.Abs(x)
	if size >= 1e12 || size > 0 && size < 1e-4 || math.IsNaN(x) {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	if short := Rounded(x, 4); math.Abs(short) < 1000 {
		return strconv.FormatFloat(short, 'f', -1, 64)
	}
	text := strconv.FormatFloat(size, 'f', 0, 64)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if x < 0 {
		return "-" + text
	}
	return text
}

// Plural adds an s to a noun, unless there is one.
func Plural(count int, noun string) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

// Counted writes "1 part" or "2,000 parts".
func Counted(count int, noun string) string {
	return Number(float64(count)) + " " + Plural(count, noun)
}

// Listed joins the first few names, and counts the rest.
func Listed(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// Joined writes "a, b and c" for a sentence, which has room for only a few.
func Joined(names []string) string {
	const most = 5
	if last := len(names) - 1; last > 0 && last <= most {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return Listed(names, most)
}

// Shortened cuts the middle out of a long text, since codes often differ only at their ends.
func Shortened(text string, most int) string {
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	runes, tail := []rune(text), (most-1)/2
	return string(runes[:most-1-tail]) + "…" + string(runes[len(runes)-tail:])
}

// Rounded keeps so many significant digits.
func Rounded(x float64, digits int) float64 {
	if x == 0 {
		return 0 // never -0
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

// Count is [Counted] with plain digits, which a script can match.
func Count(count int, noun string) string { return strconv.Itoa(count) + " " + Plural(count, noun) }
