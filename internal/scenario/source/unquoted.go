package source

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/mmsrun/mmsrun/internal/base/dates"
)

var (
	// paddedTerm is true of 2026-03 and 4711-01. Nobody writes a sum with leading zeros.
	paddedTerm = regexp.MustCompile(`^(\d+[-/])+0\d+([-/]\d+)*$|^0\d+([-/]\d+)+$`)
	// likelyYear tells 2026-12-15 and 15/12/26 from 3600/12/15.
	likelyYear = regexp.MustCompile(`^(19\d\d|20\d\d|9999|\d\d?)[-/.]`)
	// wholeDate is a date even with spaces, which a formatter may have put in.
	wholeDate = regexp.MustCompile(`^20[1-9]\d-\d\d-\d\d$|^\d\d[-/]\d\d[-/]20[1-9]\d$`)
)

// unquoted finds the dates and codes that lack their quotes. HCL would take 2026-03-02 for 2021.
func unquoted(tokens hclsyntax.Tokens) (found hcl.Diagnostics) {
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Type != hclsyntax.TokenNumberLit {
			continue
		}
		var joined strings.Builder
		joined.Write(tokens[i].Bytes)
		at := tokens[i].Range
		for ; i+2 < len(tokens) && partsDate(tokens[i+1].Type) && tokens[i+2].Type == hclsyntax.TokenNumberLit; i += 2 {
			joined.Write(tokens[i+1].Bytes)
			joined.Write(tokens[i+2].Bytes)
		}
		at.End = tokens[i].Range.End
		if text := joined.String(); needsQuotes(text, at.End.Byte-at.Start.Byte > len(text)) {
			found = append(found, &hcl.Diagnostic{Severity: hcl.DiagError, Subject: &at, Summary: fmt.Sprintf(
				`a date or a code needs quotes: write "%s". For arithmetic, put the first number in parentheses and leave out leading zeros`, text)})
		}
	}
	return found
}

func partsDate(token hclsyntax.TokenType) bool {
	return token == hclsyntax.TokenMinus || token == hclsyntax.TokenSlash
}

func needsQuotes(text string, spaced bool) bool {
	marks := func(mark string) int { return strings.Count(text, mark) }
	switch {
	case marks("-")+marks("/") == 0 && marks(".") < 2:
		return false
	case paddedTerm.MatchString(text):
		return true
	case spaced:
		return wholeDate.MatchString(text) && dates.Is(text)
	}
	return max(marks("-"), marks("/"), marks(".")) == 2 && likelyYear.MatchString(text) && dates.Is(text)
}
