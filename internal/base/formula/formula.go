// Package formula keeps text in a CSV file from being run as a spreadsheet formula.
//
// Writers pass every text cell of a CSV file through [Escape], and readers pass it
// through [Unescape]. An XLSX string cell is never run, so it is written as it is.
package formula

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Escape puts an apostrophe before text that a spreadsheet would take for a
// formula, or whose outer spaces a reader would trim.
func Escape(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

// Unescape undoes [Escape] exactly. It leaves any other apostrophe, as in 't Hooft.
func Unescape(cell string) string {
	if rest, guarded := strings.CutPrefix(cell, "'"); guarded && needsGuard(rest) {
		return rest
	}
	return cell
}

// needsGuard looks past apostrophes, so that text which only looks guarded gets a guard too.
func needsGuard(text string) bool {
	text = strings.TrimLeft(text, "'")
	first, _ := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text)
	return strings.ContainsRune("=+-@＝＋－＠", first) || IsPadding(first) || IsPadding(last)
}

// IsPadding reports whether readers trim a character from the ends of an unguarded cell.
func IsPadding(r rune) bool {
	const zeroWidthSpace, byteOrderMark = '\u200b', '\ufeff'
	return unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark
}
