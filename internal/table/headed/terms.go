package headed

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Terms are the words of a header, in lower case and without accents. Exports make their
// headers of few words in endless combinations, as in PerAssemblyQty or "Comp. Qty (CUn)".
type Terms []string

// longestJudged is how many bytes of a header or a value are looked at for its meaning, so that a huge cell costs no time.
const longestJudged = 1000

// TermsOf parts a header at punctuation, at digits and at capitals inside a word.
func TermsOf(header string) (terms Terms) {
	letters := []rune(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(header[:min(len(header), longestJudged)])))
	start := 0
	for i := 0; i <= len(letters); i++ {
		inWord := i < len(letters) && (unicode.IsLetter(letters[i]) || unicode.IsDigit(letters[i]))
		if inWord && (i == start || !beginsWord(letters[start:], i-start)) {
			continue
		}
		if i > start {
			terms = append(terms, strings.ToLower(string(letters[start:i])))
		}
		if start = i; !inWord {
			start++
		}
	}
	return terms
}

// beginsWord parts WorkOrderID and BOMLevel, but not UoM or CUn. The letters start with the last word.
func beginsWord(letters []rune, i int) bool {
	before, r := letters[i-1], letters[i]
	if unicode.IsDigit(before) != unicode.IsDigit(r) {
		return true
	}
	lowerNext := i+1 < len(letters) && unicode.IsLower(letters[i+1])
	return unicode.IsUpper(r) && (unicode.IsLower(before) && i > 2 || lowerNext && i > 1)
}

// Any reports whether a term is in a vocabulary: words parted by spaces. A plural counts, and
// so does the whole header run together. A word marked ~ may be any part of that, as in a compound.
func (t Terms) Any(vocabulary string) bool {
	whole := strings.Join(t, "")
	for word := range strings.FieldsSeq(vocabulary) {
		if part, loose := strings.CutPrefix(word, "~"); loose && strings.Contains(whole, part) ||
			whole == word || slices.Contains(t, word) || len(word) > 2 && slices.Contains(t, word+"s") {
			return true
		}
	}
	return false
}

// Only reports whether there are terms, and each is in a vocabulary.
func (t Terms) Only(vocabulary string) bool {
	return len(t) > 0 && !slices.ContainsFunc(t, func(term string) bool { return !Terms{term}.Any(vocabulary) })
}

// AnyHeader reports whether the terms of any header pass a test.
func AnyHeader(headers []string, test func(Terms) bool) bool {
	return slices.ContainsFunc(headers, func(text string) bool { return test(TermsOf(text)) })
}

// Mentions reports whether any header has a term of a vocabulary.
func Mentions(headers []string, vocabulary string) bool {
	return AnyHeader(headers, func(t Terms) bool { return t.Any(vocabulary) })
}
