package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// number writes a figure for people: about four significant digits, and thousands set apart.
func number(x float64) string {
	size := math.Abs(x)
	if size >= 1e12 || size > 0 && size < 1e-4 || math.IsNaN(x) {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	if short := rounded(x, 4); math.Abs(short) < 1000 {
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

func plural(count int, noun string) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

// counted writes "1 part" or "2,000 parts".
func counted(count int, noun string) string {
	return number(float64(count)) + " " + plural(count, noun)
}

// listed joins the first few names, and counts the rest.
func listed(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// shortened cuts the middle out of a long text, since codes often differ only at their ends.
func shortened(text string, most int) string {
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	runes, tail := []rune(text), (most-1)/2
	return string(runes[:most-1-tail]) + "…" + string(runes[len(runes)-tail:])
}

// appendNew appends the names that the list does not have yet.
func appendNew(list []string, names ...string) []string {
	for _, name := range names {
		if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}
